#include "ui/panels/measurement_panel.h"

#include "core/reports/measured_table.h"
#include "ui/panels/settings_form.h"
#include "ui/panels/value_text.h"
#include "ui/style/theme.h"
#include "ui/style/widgets.h"

#include <QBoxLayout>
#include <QEvent>
#include <QHeaderView>
#include <QStackedLayout>
#include <QToolButton>
#include <QTreeWidget>

namespace chirpscope::ui {
namespace {

enum Column { Title, Value, Unit };

QString namesOf(const Measurement& measurement) {
    QString names =
        MeasurementPanel::tr("%1: column %2").arg(qs(measurement.title), qs(measurement.key));
    if (!measurement.ravenNames.empty()) {
        names += MeasurementPanel::tr("\nRaven's “%1”, with the default settings")
                     .arg(qs(measurement.ravenNames[0].name));
    }
    return names;
}

QString summaryOf(const EnergySettings& settings) {
    QStringList parts{QString("FFT %1").arg(settings.stft.fftSize),
                      choiceTitle(windowName(settings.stft.window)),
                      qs("P " + exactText(settings.energyFraction))};
    if (settings.denoiseFraction) {
        parts << MeasurementPanel::tr("denoised");
    }
    if (settings.standardBand) {
        parts << MeasurementPanel::tr("one band");
    }
    return MeasurementPanel::tr("Settings: %1").arg(parts.join(", "));
}

} // namespace

MeasurementPanel::MeasurementPanel(Workspace& workspace)
    : workspace_(workspace), title_(new ElidedLabel), warning_(new QLabel), plots_(new EnergyPlots),
      values_(new QTreeWidget), help_(faintLabel()), pages_(new QStackedLayout),
      job_(workspace.jobs, Lane::Interactive, tr("Measuring")) {
    title_->setForegroundRole(QPalette::WindowText);
    title_->setFont(bold(font()));
    warning_->setTextFormat(Qt::PlainText);
    warning_->setWordWrap(true);
    help_->setWordWrap(true);
    help_->setAlignment(Qt::AlignTop);
    help_->setFixedHeight(3 * fontMetrics().lineSpacing() + 2);
    makeValueList();

    QLabel* invitation =
        faintLabel(tr("Drag a box around a call to measure it,\nor select an event."));
    invitation->setAlignment(Qt::AlignCenter);
    auto* page = new QWidget;
    auto* results = packed<QVBoxLayout>(page);
    results->setSpacing(4);
    results->addWidget(title_);
    results->addWidget(plots_, 2);
    results->addWidget(values_, 3);
    results->addWidget(warning_);
    results->addWidget(help_);
    pages_->addWidget(invitation);
    pages_->addWidget(page);

    QWidget* settings = makeSettings();
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(8, 4, 8, 0);
    column->setSpacing(4);
    column->addWidget(settingsButton_);
    column->addWidget(settings);
    column->addLayout(pages_, 1);

    for (const auto change :
         {&EventList::changed, &EventList::selectionChanged, &EventList::draftChanged}) {
        connect(&workspace.events, change, this, &MeasurementPanel::measure);
    }
    workspace.measurementSettings.watch(this, [this] { measure(); });
    const auto explain = [this](const QString& message) {
        EnergyDistribution none;
        none.warnings.push_back(message.toStdString());
        display({std::make_shared<EnergyDistribution>(none), {}});
    };
    job_.onFailure = explain;
    job_.onCancelled = [explain] { explain(tr("Measuring was cancelled.")); };
    measure();
    pointAt(nullptr);
}

QWidget* MeasurementPanel::makeSettings() {
    auto* form = new SettingsForm(MeasureOptions::declarations(), workspace_.measurementSettings,
                                  EnergySettings::from, false);
    form->setObjectName("measurementSettings");
    settingsButton_ = disclosure({}, form);
    settingsButton_->setToolTip(
        plainToolTip(tr("The only settings that change measured values. They apply to every "
                        "event, and have nothing to do with zoom or display.")));
    // In a short window the plots make way, so that values can be watched as settings change.
    connect(settingsButton_, &QToolButton::clicked, this, [this, form] {
        plots_->setVisible(form->isHidden() || height() > 50 * fontMetrics().height());
    });
    return form;
}

void MeasurementPanel::makeValueList() {
    values_->setColumnCount(3);
    values_->setHeaderHidden(true);
    values_->setFrameShape(QFrame::NoFrame);
    values_->setIndentation(12);
    values_->setUniformRowHeights(true);
    values_->setMouseTracking(true);
    values_->setSelectionMode(QAbstractItemView::NoSelection);
    values_->header()->setStretchLastSection(false);
    values_->header()->setSectionResizeMode(Title, QHeaderView::Stretch);
    values_->header()->resizeSection(Value, fontMetrics().horizontalAdvance("-00000000.00"));
    values_->header()->resizeSection(Unit, fontMetrics().horizontalAdvance("FS²/Hz") + 10);
    QTreeWidgetItem* group = nullptr;
    for (const Measurement& measurement : measurements()) {
        if (group == nullptr || group->text(Title) != qs(measurement.group)) {
            group = new QTreeWidgetItem(values_, {qs(measurement.group)});
            group->setFont(Title, bold(font()));
            group->setFirstColumnSpanned(true);
        }
        auto* item = new QTreeWidgetItem(group, {qs(measurement.title), "", qs(measurement.unit)});
        item->setTextAlignment(Value, Qt::AlignRight | Qt::AlignVCenter);
        item->setToolTip(Title, namesOf(measurement));
        items_.push_back(item);
    }
    values_->expandAll();
    values_->viewport()->installEventFilter(this);
    values_->installEventFilter(this);
    connect(values_, &QTreeWidget::itemEntered, this, &MeasurementPanel::pointAt);
    connect(values_, &QTreeWidget::currentItemChanged, this, &MeasurementPanel::pointAt);
}

bool MeasurementPanel::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() == QEvent::Leave || event->type() == QEvent::FocusOut) {
        pointAt(nullptr);
    }
    return QWidget::eventFilter(watched, event);
}

void MeasurementPanel::pointAt(const QTreeWidgetItem* item) {
    const auto found = std::ranges::find(items_, item);
    const Measurement* measurement =
        found == items_.end() ? nullptr : &measurements()[found - items_.begin()];
    help_->setText(measurement != nullptr ? qs(measurement->help)
                                          : tr("Point at a value to see it on the spectrogram."));
    workspace_.pointedValue.set(
        measurement != nullptr && energy_ ? PointedValue{measurement, energy_} : PointedValue{});
}

void MeasurementPanel::measure() {
    const EnergySettings settings = EnergySettings::from(*workspace_.measurementSettings);
    const std::optional<Event> event = workspace_.events.shownEvent();
    const bool dragging = workspace_.events.draft().has_value();
    settingsButton_->setText(summaryOf(settings));
    pages_->setCurrentIndex(event ? 1 : 0);
    if (!event) {
        job_.drop();
        subject_.reset();
        display({});
        return;
    }
    title_->setFullText((event->id.isEmpty() ? tr("New box") : tr("Event %1").arg(event->id)) +
                        (event->label.isEmpty() ? "" : "  ·  " + event->label.simplified()));
    // During a drag a running job finishes first, or the values would never catch up.
    if (subject_ == std::pair(*event, settings) || (dragging && job_.isRunning())) {
        return;
    }
    if (!dragging && subject_ &&
        (subject_->first.time != event->time || subject_->second != settings)) {
        values_->setEnabled(false); // these values are of something else
    }
    subject_ = {*event, settings};
    job_.start(
        [recording = *workspace_.recording(), event = *event, settings](const Task& task) {
            const auto energy = std::make_shared<const EnergyDistribution>(
                measureEvent(recording, event, settings, task));
            return Measured{energy, EnergyCurves(*energy)};
        },
        [this](const Measured& measured) {
            display(measured);
            measure();
        });
}

void MeasurementPanel::display(const Measured& measured) {
    energy_ = measured.energy;
    plots_->display(*energy_, measured.curves);
    const MeasuredValues values = valuesOf(*energy_);
    const double sampleRate = 2 * workspace_.view.bounds().freq.high;
    for (std::size_t i = 0; i < items_.size(); ++i) {
        items_[i]->setText(Value, valueText(values[i], measurements()[i].unit, sampleRate));
        items_[i]->setData(Value, Qt::UserRole, values[i] ? QVariant(*values[i]) : QVariant());
        items_[i]->setToolTip(Value,
                              values[i] ? qs(exactText(*values[i])) : tr("Undefined for this box"));
    }
    values_->setEnabled(true);
    QStringList warnings;
    std::ranges::transform(energy_->warnings, std::back_inserter(warnings), qs);
    QPalette colours;
    colours.setColor(QPalette::WindowText, amber(palette()));
    warning_->setPalette(colours);
    warning_->setText(warnings.join(' '));
    warning_->setVisible(!warnings.empty());
    if (const Measurement* pointed = workspace_.pointedValue->measurement) {
        workspace_.pointedValue.set({pointed, energy_});
    }
}

} // namespace chirpscope::ui
