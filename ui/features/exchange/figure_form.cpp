#include "ui/features/exchange/figure_form.h"

#include "core/base/number_text.h"
#include "core/views/registry.h"
#include "ui/frame/panels/settings_form.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/main_window.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFontDatabase>
#include <QFormLayout>
#include <QLineEdit>
#include <QSettings>
#include <QSpinBox>
#include <QToolButton>

namespace chirpscope::ui {
namespace {

/// What a figure can show, besides one pane, which goes by its index.
enum Subject { MainView = -1, PanesInARow = -2, PanesInAColumn = -3, SelectedEvents = -4 };

/// The group of the project's settings that holds the title and the limits.
constexpr auto figureGroup = "figure";
constexpr auto printColours = "print";
constexpr Interval paperMillimetres{20, 1200};
constexpr int pageWidthMm = 170;

QString figureKey(const QObject& control) {
    return "figure/" + control.objectName();
}

std::optional<double> numberTypedIn(const QLineEdit& field, double unit = 1) {
    const auto number =
        parseNumber(field.text().trimmed().replace(',', '.').replace(u'−', '-').toStdString());
    return number ? std::optional(*number * unit) : std::nullopt;
}

QFormLayout* figureRows(QWidget* section) {
    auto* form = new QFormLayout(section);
    form->setContentsMargins({});
    form->setHorizontalSpacing(10);
    form->setVerticalSpacing(5);
    return form;
}

/// The labels of all sections are equally wide, so that their fields line up.
void addFigureRow(QFormLayout& form, const QString& title, const QList<QWidget*>& parts) {
    auto* label = new QLabel(title);
    label->setMinimumWidth(label->fontMetrics().horizontalAdvance(FigureForm::tr("Resolution")) +
                           4);
    label->setBuddy(parts.front());
    if (parts.size() == 1) {
        form.addRow(label, parts.front());
        return;
    }
    auto* row = new QHBoxLayout;
    row->setSpacing(8);
    for (QWidget* part : parts) {
        row->addWidget(part, qobject_cast<QLabel*>(part) != nullptr ? 0 : 1);
    }
    form.addRow(label, row);
}

} // namespace

FigureForm::FigureForm(MainWindow& window) : window_(window) {
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(makeBasics());
    const auto addSection = [&](const QString& name, const QString& title, QWidget* section) {
        QToolButton* button = disclosure(title, section);
        button->setObjectName(name);
        button->setFocusPolicy(Qt::StrongFocus);
        column->addWidget(button, 0, Qt::AlignLeft);
        column->addWidget(section);
        return button;
    };
    QToolButton* limits = addSection("limits", tr("Limits of the axes"), makeLimits());
    addSection("details", tr("Font, resolution and parts"), makeDetails());
    column->addStretch();
    setFocusProxy(subject_);
    restore();
    if (const FigureOptions kept = options();
        kept.time.any() || kept.hertz.any() || kept.levelsDb.any()) {
        limits->click(); // a limit must not act unseen
    }
    connect(subject_, &QComboBox::currentIndexChanged, this,
            [this, wasPlate = options().events]() mutable {
                // The times of a plate are not those of the recording.
                if (const bool isPlate = options().events;
                    isPlate != std::exchange(wasPlate, isPlate)) {
                    time_.low->clear();
                    time_.high->clear();
                }
            });
    connect(this, &FigureForm::changed, this, &FigureForm::follow);
    follow();
}

QWidget* FigureForm::makeBasics() {
    auto* section = new QWidget;
    basics_ = figureRows(section);
    subject_ = newChoice("subject");
    addSubjects();
    addFigureRow(*basics_, tr("&Show"), {subject_});
    method_ = newChoice("plateMethod");
    for (const ViewMethod& method : viewMethods()) {
        method_->addItem(translated(method.title), qs(method.key));
        method_->setItemData(method_->count() - 1, plainToolTip(translated(method.help)),
                             Qt::ToolTipRole);
    }
    addFigureRow(*basics_, tr("&View"), {method_});
    title_ = new QLineEdit;
    title_->setObjectName("title");
    title_->setMaxLength(300);
    title_->setPlaceholderText(tr("Use *asterisks* for italics"));
    connect(title_, &QLineEdit::textChanged, this, &FigureForm::changed);
    addFigureRow(*basics_, tr("&Title"), {title_});
    colours_ = newChoice("colours");
    colours_->addItem(tr("As in the window"), "");
    colours_->addItem(tr("Print style: black on white"), printColours);
    for (const std::string& name : display_setting::colourMap.choices) {
        colours_->addItem(choiceTitle(name), qs(name));
    }
    addFigureRow(*basics_, tr("&Colours"), {colours_});
    width_ = newField("width", tr("Width"), paperMillimetres);
    width_->setPlaceholderText(QString::number(pageWidthMm));
    height_ = newField("height", tr("Height"), paperMillimetres);
    addFigureRow(*basics_, tr("Si&ze"), {width_, faintLabel("×"), height_, faintLabel(tr("mm"))});
    waveform_ = newSwitch("waveform", tr("&Waveform"), false);
    spectrum_ = newSwitch("spectrum", tr("Spectru&m"), false);
    addFigureRow(*basics_, {}, {waveform_, spectrum_});
    fromZero_ = newSwitch("timeFromZero", tr("Time starts at &0"), false);
    addFigureRow(*basics_, {}, {fromZero_});
    italicNames_ = newSwitch("italicNames", tr("Scientific names in &italics"), false);
    italicNames_->setToolTip(plainToolTip(
        tr("Sets labels such as Myotis myotis in italics, and leaves “sp.” upright.")));
    addFigureRow(*basics_, {}, {italicNames_});
    return section;
}

QWidget* FigureForm::makeLimits() {
    auto* section = new QWidget;
    QFormLayout* form = figureRows(section);
    time_ = addLimits(*form, "time", tr("Time"), tr("s"), {0, 1e8});
    kilohertz_ = addLimits(*form, "frequency", tr("Frequency"), tr("kHz"), {0, 1e4});
    levels_ = addLimits(*form, "level", tr("Level"), tr("dB"), {-300, 300});
    return section;
}

QWidget* FigureForm::makeDetails() {
    auto* section = new QWidget;
    QFormLayout* form = figureRows(section);
    font_ = newChoice("font");
    font_->addItem(tr("As in the window"), "");
    for (const QString& family : QFontDatabase::families(QFontDatabase::Latin)) {
        if (QFontDatabase::isSmoothlyScalable(family) && !QFontDatabase::isPrivateFamily(family)) {
            font_->addItem(family, family);
        }
    }
    text_ = newNumber("text", " pt", {4, 48}, 8);
    text_->setAccessibleName(tr("Size of the text"));
    addFigureRow(*form, tr("&Font"), {font_});
    addFigureRow(*form, tr("Te&xt size"), {text_});
    resolution_ = newNumber("resolution", " dpi", {50, 2400}, 300);
    resolution_->setSingleStep(50);
    addFigureRow(*form, tr("&Resolution"), {resolution_});
    axes_ = newSwitch("axes", tr("&Axes"));
    boxes_ = newSwitch("boxes", tr("Eve&nts"));
    addFigureRow(*form, tr("Parts"), {axes_, boxes_});
    titles_ = newSwitch("titles", tr("Titles"));
    tracks_ = newSwitch("tracks", tr("Trac&ks"));
    addFigureRow(*form, {}, {titles_, tracks_});
    colourBar_ = newSwitch("colourBar", tr("Colour &bar"));
    labels_ = newSwitch("labels", tr("&Labels"));
    addFigureRow(*form, {}, {colourBar_, labels_});
    return section;
}

void FigureForm::addSubjects() {
    SpectrogramArea& area = window_.area();
    subject_->addItem(tr("The main spectrogram"), MainView);
    subject_->addItem(tr("The three views, side by side"), PanesInARow);
    subject_->addItem(tr("The three views, stacked"), PanesInAColumn);
    for (int index = 0; index < std::ssize(area.panes()); ++index) {
        subject_->addItem(tr("View %1: %2")
                              .arg(index + 1)
                              .arg(translated(area.panes()[index]->model().method().title)),
                          index);
    }
    if (const auto selected = window_.workspace().events.selectedRows().size(); selected > 0) {
        subject_->addItem(selected == 1 ? tr("The selected event")
                                        : tr("The %1 selected events").arg(selected),
                          SelectedEvents);
    }
    if (*window_.workspace().place == Place::Study) {
        const QSignalBlocker quiet(subject_);
        subject_->setCurrentIndex(
            subject_->findData(area.views().isStacked() ? PanesInAColumn : PanesInARow));
    }
}

QComboBox* FigureForm::newChoice(const QString& key) {
    auto* box = new QComboBox;
    box->setObjectName(key);
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setMinimumContentsLength(22);
    connect(box, &QComboBox::currentIndexChanged, this, &FigureForm::changed);
    return box;
}

QSpinBox* FigureForm::newNumber(const QString& key, const QString& unit, Interval limits,
                                int usual) {
    auto* box = new QSpinBox;
    box->setObjectName(key);
    box->setRange(static_cast<int>(limits.low), static_cast<int>(limits.high));
    box->setSuffix(unit);
    box->setValue(QSettings().value(figureKey(*box), usual).toInt());
    connect(box, &QSpinBox::valueChanged, this, &FigureForm::changed);
    return box;
}

QCheckBox* FigureForm::newSwitch(const QString& key, const QString& title, bool usual) {
    auto* box = new QCheckBox(title);
    box->setObjectName(key);
    box->setChecked(QSettings().value(figureKey(*box), usual).toBool());
    connect(box, &QCheckBox::toggled, this, &FigureForm::changed);
    return box;
}

QLineEdit* FigureForm::newField(const QString& key, const QString& name, Interval limits) {
    auto* field = new QLineEdit;
    field->setObjectName(key);
    field->setAccessibleName(name);
    field->setToolTip(name);
    field->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    connect(field, &QLineEdit::textChanged, this, &FigureForm::changed);
    numberFields_.emplace_back(field, limits);
    return field;
}

FigureForm::LimitFields FigureForm::addLimits(QFormLayout& form, const QString& key,
                                              const QString& title, const QString& unit,
                                              Interval limits) {
    const LimitFields fields{newField(key + "-from", tr("%1 from").arg(title), limits),
                             newField(key + "-to", tr("%1 to").arg(title), limits)};
    QLabel* after = faintLabel(unit);
    after->setMinimumWidth(fontMetrics().horizontalAdvance(tr("kHz")) + 2);
    addFigureRow(form, title, {fields.low, faintLabel(tr("to")), fields.high, after});
    return fields;
}

std::string FigureForm::scene() const {
    const Workspace& workspace = window_.workspace();
    std::string text = subject_->currentData() == SelectedEvents
                           ? "events"
                           : workspace.recording()->info().fileName().toStdString();
    for (const Interval span : {workspace.view.region().time, workspace.focus.region().time}) {
        text += ' ' + roundedText(span.low, 9) + ' ' + roundedText(span.high, 9);
    }
    return text;
}

void FigureForm::restore() {
    const QSettings settings;
    for (QComboBox* box : findChildren<QComboBox*>()) {
        if (const QVariant kept = settings.value(figureKey(*box)); kept.isValid()) {
            box->setCurrentIndex(std::max(0, box->findData(box == subject_ ? kept.toInt() : kept)));
        }
    }
    if (const auto selected = window_.workspace().events.selectedRows().size();
        selected > 1 && selected <= FigurePlan::mostEvents) {
        subject_->setCurrentIndex(subject_->findData(SelectedEvents));
    }
    for (QLineEdit* field : {width_, height_}) {
        field->setText(settings.value(figureKey(*field)).toString());
    }
    // Earlier versions had a switch for the print style, and kept a height that nobody had typed.
    if (const QVariant print = settings.value("figure/printStyle"); print.isValid()) {
        colours_->setCurrentIndex(print.toBool() ? colours_->findData(printColours) : 0);
        if (height_->text() == "70" || height_->text() == "140") {
            height_->clear();
        }
    }
    SettingGroups groups = window_.workspace().document.project().settings;
    auto& kept = groups[figureGroup];
    for (QLineEdit* field : {title_, time_.low, time_.high, kilohertz_.low, kilohertz_.high,
                             levels_.low, levels_.high}) {
        if ((field != time_.low && field != time_.high) || kept["time-of"] == scene()) {
            field->setText(qs(kept[field->objectName().toStdString()]));
        }
    }
}

void FigureForm::remember() const {
    QSettings settings;
    settings.remove("figure/printStyle");
    for (const QComboBox* box : findChildren<QComboBox*>()) {
        settings.setValue(figureKey(*box), box->currentData());
    }
    for (const QSpinBox* box : findChildren<QSpinBox*>()) {
        settings.setValue(figureKey(*box), box->value());
    }
    for (const QCheckBox* box : findChildren<QCheckBox*>()) {
        settings.setValue(figureKey(*box), box->isChecked());
    }
    for (const QLineEdit* field : {width_, height_}) {
        settings.setValue(figureKey(*field), field->text());
    }
    SettingGroups::mapped_type kept;
    for (const QLineEdit* field : {title_, time_.low, time_.high, kilohertz_.low, kilohertz_.high,
                                   levels_.low, levels_.high}) {
        if (!field->text().isEmpty()) {
            kept[field->objectName().toStdString()] = field->text().toStdString();
        }
    }
    if (options().time.any()) {
        kept["time-of"] = scene();
    }
    window_.workspace().document.setSettings(figureGroup, kept);
}

int FigureForm::automaticHeight() const {
    constexpr int oneRowMm = 70;
    constexpr int furtherRowMm = 36;
    constexpr int waveformMm = 8;
    const int subject = subject_->currentData().toInt();
    int rows = subject == PanesInAColumn ? static_cast<int>(window_.area().panes().size()) : 1;
    if (subject == SelectedEvents) {
        const auto events = static_cast<int>(std::clamp<std::size_t>(
            window_.workspace().events.selectedRows().size(), 1, FigurePlan::mostEvents));
        rows = (events - 1) / FigureStyle().columns(events) + 1;
    }
    const int waveforms = !waveform_->isChecked() ? 0 : subject == SelectedEvents ? rows : 1;
    return oneRowMm + (rows - 1) * furtherRowMm + waveforms * waveformMm;
}

FigureOptions FigureForm::options() const {
    const int subject = subject_->currentData().toInt();
    std::vector<std::size_t> panes;
    for (int index = 0; index < std::ssize(window_.area().panes()); ++index) {
        if (subject == index || subject == PanesInARow || subject == PanesInAColumn) {
            panes.push_back(index);
        }
    }
    const auto limitsIn = [](const LimitFields& fields, double unit = 1) {
        return TypedLimits{numberTypedIn(*fields.low, unit), numberTypedIn(*fields.high, unit)};
    };
    const std::string colours = colours_->currentData().toString().toStdString();
    FigureOptions chosen;
    chosen.panes = panes;
    chosen.stacked = subject == PanesInAColumn;
    chosen.paper = {{paperMillimetres.clamp(numberTypedIn(*width_).value_or(pageWidthMm)),
                     paperMillimetres.clamp(numberTypedIn(*height_).value_or(automaticHeight()))},
                    resolution_->value(),
                    static_cast<double>(text_->value())};
    chosen.printStyle = colours == printColours;
    chosen.colourMap =
        colours.empty() || chosen.printStyle ? window_.workspace().look->colourMap : colours;
    chosen.axes = axes_->isChecked();
    chosen.titles = titles_->isChecked();
    chosen.boxes = boxes_->isChecked();
    chosen.labels = labels_->isChecked();
    chosen.tracks = tracks_->isChecked();
    chosen.events = subject == SelectedEvents;
    chosen.colourBar = colourBar_->isChecked();
    chosen.waveform = waveform_->isChecked() && chosen.axes;
    chosen.spectrum = spectrum_->isChecked() && chosen.axes;
    chosen.title = title_->text().trimmed();
    chosen.plateMethod = method_->currentData().toString().toStdString();
    chosen.time = limitsIn(time_);
    chosen.hertz = limitsIn(kilohertz_, 1000);
    chosen.levelsDb = limitsIn(levels_);
    chosen.timeFromZero = fromZero_->isChecked();
    chosen.italicNames = italicNames_->isChecked();
    chosen.fontFamily = font_->currentData().toString();
    return chosen;
}

QString FigureForm::problem() const {
    for (const auto& [field, limits] : numberFields_) {
        const auto number = numberTypedIn(*field);
        if (!field->text().trimmed().isEmpty() && !(number && limits.contains(*number))) {
            return tr("“%1” must be empty, or a number from %2 to %3.")
                .arg(field->accessibleName(), qs(roundedText(limits.low, 9)),
                     qs(roundedText(limits.high, 9)));
        }
    }
    return {};
}

void FigureForm::follow() {
    const FigureOptions chosen = options();
    basics_->setRowVisible(method_, chosen.events);
    basics_->setRowVisible(fromZero_, !chosen.events);
    for (QCheckBox* part : {titles_, colourBar_, waveform_, spectrum_, fromZero_}) {
        part->setEnabled(chosen.axes);
    }
    time_.low->setEnabled(!chosen.events);
    tracks_->setEnabled(!chosen.events && !window_.workspace().tracks.all().empty());
    height_->setPlaceholderText(QString::number(automaticHeight()));
}

void FigureForm::showAutomatic(const Region& region, std::optional<Interval> levelsDb) {
    const auto offer = [](const LimitFields& fields, Interval span) {
        const double decimals = std::ceil(1.5 - std::log10(std::max(span.size(), 1e-6)));
        const int shown = std::max(0, static_cast<int>(decimals));
        fields.low->setPlaceholderText(qs(fixedText(span.low, shown)));
        fields.high->setPlaceholderText(qs(fixedText(span.high, shown)));
    };
    offer(time_, region.time);
    offer(kilohertz_, {region.freq.low / 1000, region.freq.high / 1000});
    if (levelsDb) {
        offer(levels_, *levelsDb);
    }
}

} // namespace chirpscope::ui
