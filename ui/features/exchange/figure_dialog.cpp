#include "ui/features/exchange/figure_dialog.h"

#include "ui/frame/panels/settings_form.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/main_window.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QPushButton>
#include <QSettings>
#include <QSpinBox>

namespace chirpscope::ui {
namespace {

/// What a figure can show, besides one pane, which goes by its index.
enum Subject { MainView = -1, PanesInARow = -2, PanesInAColumn = -3, SelectedEvents = -4 };

QString figureKey(const QObject& control) {
    return "figure/" + control.objectName();
}

} // namespace

FigureDialog::FigureDialog(MainWindow& window)
    : QDialog(&window), window_(window), form_(new QFormLayout), subject_(new QComboBox),
      colourMap_(new QComboBox), preview_(faintLabel()), remark_(faintLabel()),
      picturesJob_(window.workspace().jobs, Lane::Foreground, tr("Computing the figure")),
      previewJob_(window.workspace().jobs, Lane::Interactive) {
    setWindowTitle(tr("Export Figure"));
    addSubjects();
    for (const std::string& name : display_setting::colourMap.choices) {
        colourMap_->addItem(choiceTitle(name), qs(name));
    }
    colourMap_->setCurrentIndex(colourMap_->findData(qs(window.workspace().look->colourMap)));
    form_->addRow(tr("&Show"), subject_);
    title_ = new QLineEdit;
    title_->setObjectName("title");
    title_->setPlaceholderText(tr("Automatic"));
    connect(title_, &QLineEdit::textChanged, this, &FigureDialog::refresh);
    form_->addRow(tr("Titl&e"), title_);
    printStyle_ = addSwitch("printStyle", tr("&Print style: dark on white"), false);
    form_->addRow(tr("&Colours"), colourMap_);
    width_ = addNumber("width", tr("&Width"), " mm", {20, 1200}, 170);
    height_ = addNumber("height", tr("&Height"), " mm", {20, 1200}, 70);
    resolution_ = addNumber("resolution", tr("&Resolution"), " dpi", {50, 2400}, 300);
    resolution_->setSingleStep(50);
    text_ = addNumber("text", tr("Te&xt"), " pt", {4, 48}, 8);
    axes_ = addSwitch("axes", tr("&Axes"));
    colourBar_ = addSwitch("colourBar", tr("Colo&ur bar"));
    waveform_ = addSwitch("waveform", tr("Wave&form"), false);
    spectrum_ = addSwitch("spectrum", tr("Spectru&m"), false);
    titles_ = addSwitch("titles", tr("T&itles"));
    boxes_ = addSwitch("boxes", tr("&Boxes"));
    labels_ = addSwitch("labels", tr("&Labels"));
    tracks_ = addSwitch("tracks", tr("Calls and &tracks"));

    preview_->setObjectName("preview");
    preview_->setAlignment(Qt::AlignCenter);
    preview_->setWordWrap(true);
    preview_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    preview_->setMinimumSize(360, 240);
    preview_->setBackgroundRole(QPalette::Base);
    preview_->setAutoFillBackground(true);
    picturesJob_.onFailure =
        previewJob_.onFailure = [this](const QString& message) { preview_->setText(message); };
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel, this);
    export_ = buttons->addButton(tr("Export…"), QDialogButtonBox::AcceptRole);
    export_->setDefault(true);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(subject_, &QComboBox::currentIndexChanged, this,
            [this, wasStacked = options().stacked]() mutable {
                if (const bool stacked = options().stacked;
                    stacked != std::exchange(wasStacked, stacked)) {
                    height_->setValue(stacked ? 2 * height_->value() : height_->value() / 2);
                }
                refresh();
            });
    connect(colourMap_, &QComboBox::currentIndexChanged, this, &FigureDialog::refresh);

    auto* grid = new QGridLayout(this);
    grid->addLayout(form_, 0, 0);
    grid->addWidget(preview_, 0, 1, 1, 2);
    grid->addWidget(remark_, 1, 0, 1, 2);
    grid->addWidget(buttons, 1, 2);
    grid->setColumnStretch(1, 1);
    grid->setHorizontalSpacing(14);
    form_->setHorizontalSpacing(10);
    resize(QSize(1040, 540).boundedTo(window.size()));
    subject_->setFocus();
    refresh();
}

void FigureDialog::addSubjects() {
    SpectrogramArea& area = window_.area();
    subject_->setObjectName("subject");
    subject_->addItem(tr("The main spectrogram"), MainView);
    for (int index = 0; index < std::ssize(area.panes()); ++index) {
        subject_->addItem(
            tr("Pane %1: %2").arg(index + 1).arg(qs(area.panes()[index]->model().method().title)),
            index);
    }
    subject_->addItem(tr("The panes, side by side"), PanesInARow);
    subject_->addItem(tr("The panes, stacked"), PanesInAColumn);
    subject_->setCurrentIndex(
        std::max(0, subject_->findData(QSettings().value(figureKey(*subject_), MainView).toInt())));
    if (const auto selected = window_.workspace().events.selectedRows().size(); selected > 0) {
        subject_->addItem(selected == 1 ? tr("The selected event")
                                        : tr("The %1 selected events").arg(selected),
                          SelectedEvents);
        if (selected > 1 && selected <= FigurePlan::mostEvents) {
            subject_->setCurrentIndex(subject_->count() - 1);
        }
    }
}

QSpinBox* FigureDialog::addNumber(const QString& key, const QString& title, const QString& unit,
                                  Interval limits, int usual) {
    auto* box = new QSpinBox;
    box->setObjectName(key);
    box->setRange(static_cast<int>(limits.low), static_cast<int>(limits.high));
    box->setSuffix(unit);
    box->setValue(QSettings().value(figureKey(*box), usual).toInt());
    connect(box, &QSpinBox::valueChanged, this, &FigureDialog::refresh);
    form_->addRow(title, box);
    return box;
}

QCheckBox* FigureDialog::addSwitch(const QString& key, const QString& title, bool usual) {
    auto* box = new QCheckBox(title);
    box->setObjectName(key);
    box->setChecked(QSettings().value(figureKey(*box), usual).toBool());
    connect(box, &QCheckBox::toggled, this, &FigureDialog::refresh);
    form_->addRow(QString(), box);
    return box;
}

FigureOptions FigureDialog::options() const {
    const int subject = subject_->currentData().toInt();
    std::vector<std::size_t> panes;
    for (int index = 0; index < std::ssize(window_.area().panes()); ++index) {
        if (subject == index || subject == PanesInARow || subject == PanesInAColumn) {
            panes.push_back(index);
        }
    }
    return {panes,
            subject == PanesInAColumn,
            {QSize(width_->value(), height_->value()), resolution_->value(),
             static_cast<double>(text_->value())},
            colourMap_->currentData().toString().toStdString(),
            axes_->isChecked(),
            titles_->isChecked(),
            boxes_->isChecked(),
            labels_->isChecked(),
            tracks_->isChecked(),
            subject == SelectedEvents,
            printStyle_->isChecked(),
            colourBar_->isChecked(),
            waveform_->isChecked() && axes_->isChecked(),
            spectrum_->isChecked() && axes_->isChecked(),
            title_->text().trimmed()};
}

void FigureDialog::accept() {
    QSettings settings;
    settings.setValue(figureKey(*subject_), subject_->currentData());
    for (const QSpinBox* box : findChildren<QSpinBox*>()) {
        settings.setValue(figureKey(*box), box->value());
    }
    for (const QCheckBox* box : findChildren<QCheckBox*>()) {
        settings.setValue(figureKey(*box), box->isChecked());
    }
    QDialog::accept();
}

void FigureDialog::resizeEvent(QResizeEvent* event) {
    QDialog::resizeEvent(event);
    drawPreview();
}

void FigureDialog::refresh() {
    const FigureOptions chosen = options();
    const FigurePlan plan(window_, chosen);
    const QSize pixels = chosen.paper.pixels();
    for (QWidget* part : QList<QWidget*>{title_, titles_, colourBar_, waveform_, spectrum_}) {
        part->setEnabled(chosen.axes);
    }
    colourMap_->setEnabled(!chosen.printStyle);
    tracks_->setEnabled(!chosen.events && !window_.workspace().tracks.all().empty());
    labels_->setEnabled(chosen.boxes || chosen.events);
    export_->setEnabled(plan.problem().isEmpty());
    remark_->setText(tr("%1 × %2 pixels. In SVG and PDF, text and lines stay sharp at any size.")
                         .arg(pixels.width())
                         .arg(pixels.height()));
    if (plan.problem().isEmpty() && !(pictured_ && pictured_->hasPicturesOf(chosen))) {
        pictured_ = chosen;
        pictures_.clear();
        picturesJob_.start([plan](const Task& task) { return plan.pictures(task); },
                           [this](FigurePlan::Pictures pictures) {
                               pictures_ = std::move(pictures);
                               drawPreview();
                           });
    }
    drawPreview();
}

void FigureDialog::drawPreview() {
    const FigurePlan plan(window_, options());
    previewJob_.drop();
    if (const QString problem = plan.problem(); !problem.isEmpty() || pictures_.empty()) {
        if (!problem.isEmpty() || picturesJob_.isRunning()) { // else it tells why there are none
            preview_->setText(problem.isEmpty() ? tr("Computing…") : problem);
        }
        return;
    }
    const double ratio = devicePixelRatioF();
    previewJob_.start(
        [plan, pictures = pictures_, room = (preview_->size() - QSize(16, 16)) * ratio](
            const Task& task) { return plan.preview(pictures, room, task); },
        [this, ratio](QImage image) {
            image.setDevicePixelRatio(ratio);
            preview_->setPixmap(QPixmap::fromImage(std::move(image)));
        });
}

} // namespace chirpscope::ui
