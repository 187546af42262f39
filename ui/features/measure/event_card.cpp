#include "ui/features/measure/event_card.h"

#include "core/analysis/suited_window.h"
#include "core/base/number_text.h"
#include "core/operations/project_audio.h"
#include "core/reports/measured_table.h"
#include "ui/features/measure/event_value_lists.h"
#include "ui/frame/panels/settings_form.h"
#include "ui/frame/plot/box_layer.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"
#include "ui/model/suited_settings.h"

#include "core/reports/measured_view.h"
#include "core/views/registry.h"
#include "ui/features/measure/removal_offer.h"
#include "ui/frame/panes/focus_pane.h"
#include "ui/frame/window/commands.h"
#include <QBoxLayout>
#include <QCheckBox>
#include <QPushButton>
#include <QTimer>
#include <QToolButton>

namespace chirpscope::ui {
namespace {

QString summaryOf(const MeasureOptions& options) {
    const EnergySettings& settings = options.settings;
    QStringList parts{
        QString("FFT %1").arg(settings.stft.fftSize), choiceTitle(windowName(settings.stft.window)),
        EventCard::tr("%1% energy").arg(qs(roundedText(100 * settings.energyFraction, 4)))};
    if (settings.stft.windowSize != settings.stft.fftSize) {
        parts[1] += QString(" %1").arg(settings.stft.windowSize);
    }
    if (settings.denoiseFraction) {
        parts << EventCard::tr("denoised");
    }
    if (settings.standardBand) {
        parts << EventCard::tr("one band");
    }
    if (options.calibration) {
        parts << EventCard::tr("calibrated");
    }
    return EventCard::tr("Measuring: %1").arg(parts.join(", "));
}

/// Empty if the window suits `box`.
QString coarsenessOf(const Region& box, double windowS) {
    switch (windowSuits(box, windowS)) {
    case WindowSuits::TooLong:
        return EventCard::tr("The %1 window is too long for this box: durations read long.")
            .arg(qs(durationText(windowS, 2)));
    case WindowSuits::TooShort:
        return EventCard::tr("The %1 window is too short for this box: bandwidths read wide.")
            .arg(qs(durationText(windowS, 2)));
    case WindowSuits::Yes:
        break;
    }
    return {};
}

/// Gives a worker the event in the panel with its sound, which may run on into files that are not
/// shown.
std::function<OwnEvent(const Task&)> ownEventOf(const Workspace& workspace, const Event& shown) {
    const OwnEvent asShown(*workspace.recording(), shown);
    if (workspace.events.draft() || workspace.events.currentEvent() == nullptr) {
        return [asShown](const Task&) { return OwnEvent(asShown); };
    }
    const EventRef ref = workspace.events.refAt(workspace.events.currentRow());
    const Sequence& sequence = workspace.sequence();
    return [asShown, index = ref.recording, event = ref.event, audio = workspace.audio(),
            offset = sequence.offsets[*sequence.partOf(ref.recording)],
            project = workspace.document.snapshot()](const Task& task) {
        OwnEvent own = asShown;
        own.recording = audio->under(*project, index, event.time, task);
        own.offset = offset;
        own.event = event;
        return own;
    };
}

} // namespace

EventCard::EventCard(Workspace& workspace, const Commands& commands, ValueHighlight& highlight,
                     FocusPane& firstView, const QList<QWidget*>& rows)
    : CardFace(tr("Drag a box around a call, or select an event, to see its values here.\n\nThe "
                  "animal preset in the toolbar chooses the values that suit your animal.")),
      workspace_(workspace), highlight_(highlight), warning_(faintParagraph()),
      suit_(new QPushButton(tr("Use a Window That Suits These Events"))), plots_(new EnergyPlots),
      values_(new EventValueLists(workspace.pinnedColumns, this)),
      offer_(new RemovalOffer(workspace)), job_(workspace.jobs, Lane::Interactive, tr("Measuring")),
      restJob_(workspace.jobs, Lane::Foreground), optionalJob_(workspace.jobs, Lane::Foreground),
      interferenceJob_(workspace.jobs, Lane::Background) {
    setWarningColour(*warning_, true);
    for (const ValueList* list : {&values_->leading(), &values_->all()}) {
        connect(list, &ValueList::pointedAt, this, &EventCard::pointAt);
    }
    addButtons({new CommandButton(*commands["label"], tr("Label…")),
                new CommandButton(*commands["splitEvents"], tr("Split")),
                new CommandButton(*commands["traceEvents"], tr("Trace")),
                new CommandButton(*commands["findSimilar"], tr("Find More"))});
    for (QWidget* row : rows) {
        details().addWidget(row);
    }
    details().addWidget(&values_->leading());
    details().addWidget(offer_);
    details().addWidget(warning_);
    details().addWidget(suit_);
    details().addWidget(plots_, 1);
    details().addWidget(allButton_ = disclosure(tr("All values"), &values_->all()));
    allButton_->setObjectName("allValuesButton");
    details().addWidget(&values_->all());
    makeSettings(firstView);

    for (const auto change :
         {&EventList::changed, &EventList::selectionChanged, &EventList::draftChanged}) {
        connect(&workspace.events, change, this, &EventCard::measure);
    }
    workspace.measurementSettings.watch(this, [this] { measure(); });
    workspace.automatic.watch(this, [this] {
        subject_.reset(); // the units may be others
        measure();
    });

    warning_->setObjectName("measureWarning");
    suit_->setObjectName("suitSettings");
    suit_->setFocusPolicy(Qt::TabFocus);
    connect(suit_, &QPushButton::clicked, this, [this] { useSuitedSettings(workspace_); });
    connect(&workspace.events, &EventList::changed, this, &EventCard::offerSettings);
    workspace.measurementSettings.watch(this, [this] { offerSettings(); });
    offerSettings();
    const auto explain = [this](const QString& message) {
        EnergyDistribution none;
        none.warnings.push_back(message.toStdString());
        display({std::make_shared<EnergyDistribution>(none), {}});
    };
    job_.onFailure = explain;
    job_.onCancelled = [explain] { explain(tr("Measuring was cancelled.")); };
    restJob_.onFailure = [this](const QString& message) {
        warning_->setText(message);
        warning_->show();
    };
    interferenceJob_.onFailure = optionalJob_.onFailure = restJob_.onFailure;
    measure();
}

void EventCard::showEvent(QShowEvent* /*event*/) {
    offerSettings();
    measure();
}

void EventCard::offerSettings() {
    const auto suited = isVisible() ? suitedSettings(workspace_) : std::nullopt;
    suit_->setVisible(suited.has_value());
    if (suited) {
        suit_->setToolTip(plainToolTip(tr("The present window blurs most of the project's events. "
                                          "This measures all of them with:\n%1")
                                           .arg(summaryOf(MeasureOptions::from(*suited)))));
    }
}

void EventCard::makeSettings(FocusPane& firstView) {
    auto* settings = new QWidget;
    auto* column = packed<QVBoxLayout>(settings);
    settings->setObjectName("measurementSettings");
    column->setSpacing(4);
    auto* showCells = new QCheckBox(tr("Show what is measured in the first view"));
    showCells->setObjectName("showMeasured");
    connect(showCells, &QCheckBox::clicked, &firstView, [&firstView](bool on) {
        firstView.setShownKey(on ? measuredMethod().key : viewMethods().front().key);
    });
    connect(&firstView, &FocusPane::contentChanged, showCells, [showCells, &firstView] {
        showCells->setChecked(firstView.shownKey() == measuredMethod().key);
    });
    column->addWidget(faintParagraph(
        tr("These settings change the values of every event. The views have their own.")));
    column->addWidget(showCells);
    const auto addForm = [&](const QString& title, const SettingList& declared, bool folded) {
        auto* fields = new SettingsForm(title, declared, workspace_.measurementSettings,
                                        MeasureOptions::from, false);
        if (folded) {
            column->addWidget(disclosure(title, fields));
        }
        column->addWidget(fields);
    };
    addForm(tr("Measuring"), EnergySettings::declarations(), false);
    addForm(tr("More values"), MeasureOptions::columnSettings(), true);
    addForm(tr("Calibration"), Calibration::declarations(), true);
    footer().addWidget(settingsButton_ = disclosure(tr("Settings"), settings));
    settingsButton_->setObjectName("measurementSettingsButton");
    settingsButton_->setSizePolicy(QSizePolicy::Maximum, QSizePolicy::Fixed);
    settingsButton_->setMinimumWidth(1);
    footer().addWidget(settings);
}

void EventCard::pointAt(const QString& key) {
    const auto found = std::ranges::find(measurements(), key.toStdString(), &Measurement::key);
    highlight_.show(found == measurements().end() ? nullptr : &*found, energy_);
}

void EventCard::measure() {
    MeasureOptions settings = MeasureOptions::from(*workspace_.measurementSettings);
    settings.withFragility = false; // it is always shown, beside each value

    const std::optional<Event> event = isVisible() ? workspace_.events.shownEvent() : std::nullopt;
    const bool dragging = workspace_.events.draft().has_value();
    settingsButton_->setText(summaryOf(settings));
    if (!event) {
        setHeading({});
        job_.drop();
        restJob_.drop();
        optionalJob_.drop();
        interferenceJob_.drop();
        subject_.reset();
        display({});
        return;
    }
    const QString name = event->id.isEmpty()    ? tr("New box")
                         : event->isCandidate() ? tr("Candidate %1").arg(event->id)
                         : !event->parent.isEmpty()
                             ? tr("Element %1 of event %2").arg(event->id, event->parent)
                             : tr("Event %1").arg(event->id);
    setHeading(event->label.isEmpty() ? name : event->label.simplified(),
               event->label.isEmpty() ? BoxLayer::sizeText(workspace_.boxOf(*event)) : name);
    // During a drag a running job finishes first, or the values would never catch up.
    if (std::exchange(subjectSound_, workspace_.audio()).lock() != workspace_.audio()) {
        subject_.reset(); // another recording may have the very same box
    }
    if (subject_ == std::pair(*event, settings) || (dragging && job_.isRunning())) {
        if (!dragging && !job_.isRunning()) {
            measureTheRest();
        }
        return;
    }
    if (!dragging && subject_ &&
        (subject_->first.time != event->time || subject_->second != settings)) {
        // These values are of something else. New ones mostly come before the eye could tell, and
        // emptying the list for them would only make it flicker.
        constexpr int unnoticedMs = 60;
        QTimer::singleShot(unnoticedMs, this, [this] {
            if (job_.isRunning() && !workspace_.events.draft()) {
                values_->showValues({});
            }
        });
    }
    subject_ = {*event, settings};
    askedForRest_ = false;
    restJob_.drop();
    optionalJob_.drop();
    interferenceJob_.drop();
    values_->setOptions(settings, UnitChoice::of(workspace_),
                        2 * workspace_.view.bounds().freq.high);
    allButton_->setText(tr("All %1 values").arg(values_->all().keys().size()));
    plots_->setEnergyShare(settings.settings.energyFraction);
    job_.start(
        [place = ownEventOf(workspace_, *event), settings](const Task& task) {
            const OwnEvent own = place(task);
            const auto energy = std::make_shared<const EnergyDistribution>(
                measureEvent(own.recording, own.event, settings.settings, task)
                    .delayed(own.offset));
            return Measured{energy, EnergyCurves(*energy)};
        },
        [this](const Measured& measured) {
            display(measured);
            measure();
        });
}

void EventCard::measureOptionalValues() {
    optionalJob_.start(
        [place = ownEventOf(workspace_, subject_->first), shown = energy_, elements = elements_,
         wanted = subject_->second](const Task& task) {
            const OwnEvent own = place(task);
            MeasuredValues more = optionalValues(
                *own.recording.channel(own.event.channel), own.recording.info().integerBits,
                own.event, elements, shown->delayed(-own.offset), wanted, task);
            delayMoments(more, measurementColumns(wanted), own.offset);
            return more;
        },
        [this](const MeasuredValues& more) { values_->showOptionalValues(more); });
}

void EventCard::measureTheRest() {
    if (!energy_->peak) {
        return;
    }
    const EventList& events = workspace_.events;
    const std::vector<Interval> elements =
        events.timesOfElements(events.refAt(events.currentRow()));
    if (std::exchange(elements_, elements) != elements || !askedForRest_) {
        measureOptionalValues();
    }
    if (std::exchange(askedForRest_, true)) {
        return;
    }
    const auto& [event, options] = *subject_;
    restJob_.start(
        [place = ownEventOf(workspace_, event), shown = energy_,
         settings = options.settings](const Task& task) {
            const OwnEvent own = place(task);
            const auto signal = own.recording.channel(own.event.channel);
            return measureFragility(*signal, own.event.box(signal->sampleRate() / 2),
                                    shown->delayed(-own.offset), settings, task);
        },
        [this](const std::vector<Fragility>& fragility) { values_->showFragility(fragility); });
    interferenceJob_.start(
        [place = ownEventOf(workspace_, event), shown = energy_,
         settings = options.settings](const Task& task) {
            const OwnEvent own = place(task);
            const auto signal = own.recording.channel(own.event.channel);
            Interference found =
                measureInterference(*signal, own.event.box(signal->sampleRate() / 2),
                                    shown->delayed(-own.offset), settings, task);
            delayMoments(found.callAlone, measurementColumns({settings}), own.offset);
            return found;
        },
        [this, removed = options.settings.removal](const Interference& found) {
            offer_->display(found, removed);
            values_->showInterference(found);
        });
}

void EventCard::display(const Measured& measured) {
    energy_ = measured.energy;
    plots_->display(*energy_, measured.curves);
    values_->showValues(valuesOf(*energy_));

    offer_->clear();

    QStringList warnings;
    std::ranges::transform(energy_->warnings, std::back_inserter(warnings), qs);
    if (subject_ && energy_->peak) {
        const auto& [event, options] = *subject_;
        Region box = workspace_.boxOf(event);
        box.freq = options.settings.standardBand.value_or(box.freq);
        const double windowS = static_cast<double>(options.settings.stft.windowSize) /
                               (2 * workspace_.view.bounds().freq.high);
        warnings.prepend(coarsenessOf(box, windowS));
        warnings.removeAll(QString());
    }
    warning_->setText(warnings.join(' '));
    warning_->setVisible(!warnings.empty());
    highlight_.show(highlight_.measurement(), energy_);
}

} // namespace chirpscope::ui
