#include "ui/features/calls/track_card.h"

#include "core/reports/track_tables.h"
#include "ui/features/calls/track_plots.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/commands.h"

#include "core/analysis/calls/untraced_calls.h"
#include "core/analysis/tracks/settings.h"
#include "core/analysis/tracks/summary.h"
#include "ui/features/calls/tracing_settings.h"
#include "ui/frame/panels/value_list.h"
#include <QBoxLayout>
#include <QMenu>
#include <QRadioButton>
#include <QToolButton>

namespace chirpscope::ui {

namespace {

QWidget* makeHarmonicChoice(const Commands& commands) {
    auto* choice = new QWidget;
    auto* row = packed<QHBoxLayout>(choice);
    row->setSpacing(4);
    row->addWidget(faintLabel(TrackCard::tr("Wrong harmonic?")));
    for (const auto& [name, title] : {std::pair{"thriceDown", "÷3"},
                                      {"octaveDown", "÷2"},
                                      {"octaveUp", "×2"},
                                      {"thriceUp", "×3"}}) {
        auto* button = new CommandButton(*commands[name], title);
        button->setMinimumWidth(1);
        row->addWidget(button, 1);
    }
    return choice;
}

} // namespace

TrackCard::TrackCard(TrackEditor& editor, const Commands& commands, QMenu& menu)
    : CardFace(tr("Click a call to trace it, or click a track to see its values here.")),
      editor_(editor), workspace_(editor.workspace()), settings_(makeTracingSettings(editor)),
      plots_(new TrackPlots), figures_(new ValueList), alone_(new ValueList),
      planeJob_(workspace_.jobs, Lane::Interactive),
      measureJob_(workspace_.jobs, Lane::Foreground) {
    figures_->setObjectName("trackValues");
    alone_->setObjectName("aloneValues");
    auto* more = new QPushButton(tr("Edit"));
    more->setFocusPolicy(Qt::TabFocus);
    more->setMenu(&menu);
    auto* make = new CommandButton(*commands["eventsFromTracks"], tr("Make Event"));
    auto* back = new CommandButton(*commands["eventOfTrack"], tr("Back to Event"));
    addButtons({new CommandButton(*commands["playTracks"], tr("Play Alone")), make, back, more});
    back->hide();
    connect(commands["eventOfTrack"], &QAction::enabledChanged, this, [make, back](bool owned) {
        make->setHidden(owned);
        back->setVisible(owned);
    });
    details().addWidget(makeHarmonicChoice(commands));
    details().addWidget(figures_);
    details().addWidget(makeSoloChoice());
    details().addWidget(faintParagraph(
        tr("To mend it with the Trace tool, drag along the call, or drag an end inwards.")));
    details().addWidget(plots_);
    QToolButton* measured =
        disclosure(tr("All %1 values, of its sound alone").arg(measurements().size()), alone_);
    measured->setObjectName("aloneButton");
    connect(measured, &QToolButton::clicked, this, &TrackCard::measure);
    details().addWidget(measured);
    details().addWidget(alone_);
    details().addStretch();

    QToolButton* plane = disclosure(tr("Chirp-rate plane"), &plots_->planePart());
    plane->setObjectName("planeButton");
    connect(plane, &QToolButton::clicked, this, &TrackCard::followCursor);
    for (QWidget* part : std::initializer_list<QWidget*>{
             &plots_->voicesPart(), plane, &plots_->planePart(),
             disclosure(tr("Tracing settings"), settings_), settings_}) {
        footer().addWidget(part);
    }

    for (const auto change : {&TrackList::changed, &TrackList::selectionChanged}) {
        connect(&workspace_.tracks, change, this, &TrackCard::followSelection);
    }
    connect(&workspace_.view, &RegionModel::changed, this, &TrackCard::showVoices);
    workspace_.measurementSettings.watch(this, [this] { measure(); });
    workspace_.cursor.watch(this, [this] { followCursor(); });
    editor.mark.watch(this, [this] { followCursor(); });
}

QWidget* TrackCard::makeSoloChoice() {
    using Solo = TrackEditor::Solo;
    auto* choice = new QWidget;
    auto* row = packed<QHBoxLayout>(choice);
    row->setSpacing(6);
    row->addWidget(faintLabel(tr("Show")));
    for (const auto& [part, title] : {std::pair{Solo::Off, tr("All")},
                                      {Solo::Tracks, tr("It alone")},
                                      {Solo::Rest, tr("The rest")}}) {
        auto* button = new QRadioButton(title);
        button->setFocusPolicy(Qt::TabFocus);
        button->setChecked(*editor_.solo == part);
        connect(button, &QRadioButton::clicked, this,
                [this, own = part] { editor_.solo.set(own); });
        editor_.solo.watch(
            button, [this, button, own = part] { button->setChecked(*editor_.solo == own); });
        row->addWidget(button);
    }
    return choice;
}

void TrackCard::showCount(const TrackCensus& census) {
    // A plot that only says when one voice sounds would repeat the spectrogram.
    const bool several =
        std::ranges::any_of(census.voices, [](const VoiceCount& step) { return step.voices > 1; });
    voices_ = several ? census.voices : std::vector<VoiceCount>();
    showVoices();
}

void TrackCard::showVoices() {
    if (isVisible()) {
        plots_->showVoices(voices_, workspace_.view.region().time);
    }
}

void TrackCard::showEvent(QShowEvent* /*event*/) {
    showVoices();
    followSelection();
}

void TrackCard::followSelection() {
    constexpr std::size_t mostCurves = 24;
    if (!isVisible()) {
        return;
    }
    const std::size_t count = workspace_.tracks.selection().size();
    const Track* track = editor_.only();
    if (track == nullptr) {
        setHeading(count == 0 ? QString() : countText(static_cast<std::ptrdiff_t>(count)));
    } else if (track->isNoisy()) {
        setHeading(tr("Track %1").arg(track->id), tr("noisy, with no fundamental"));
    } else if (const auto owner = workspace_.tracks.ownerOf(track->id)) {
        const Event& event =
            workspace_.document.project().recordings[owner->first].events[owner->second];
        setHeading(tr("Track of event %1").arg((event.id + ' ' + event.label).simplified()),
                   track->edited ? tr("edited") : tr("traced"));
    } else if (const QString label = eventOf(*track).label.simplified(); !label.isEmpty()) {
        setHeading(label, tr("Track %1").arg(track->id));
    } else {
        setHeading(tr("Track %1").arg(track->id));
    }
    showFigures(track);
    plots_->showTracks(count <= mostCurves ? workspace_.tracks.selected() : std::vector<Track>());
    followCursor();
    measure();
}

void TrackCard::showFigures(const Track* track) {
    constexpr std::size_t leading = 8;
    std::vector<TrackFigure> figures;
    if (track != nullptr) {
        figures = track->voice ? callFigures() : trackFigures();
        figures.resize(std::min(figures.size(), leading));
    }
    std::vector<ValueTitle> titles;
    std::ranges::transform(figures, std::back_inserter(titles), [this](const TrackFigure& figure) {
        return ValueTitle{qs(figure.key),
                          {},
                          translated(figure.title),
                          translated(figure.help),
                          UnitChoice::of(workspace_).unitOf(qs(figure.key), figure.unit)};
    });
    figures_->setTitles(titles);
    for (std::size_t i = 0; i < figures.size(); ++i) {
        const std::optional<double> value = figures[i].of(*track);
        figures_->setReading(
            titles[i].key,
            {value, titles[i].unit.text(value, 2 * workspace_.view.bounds().freq.high)});
    }
}

void TrackCard::followCursor() {
    const Track* track = editor_.only();
    const auto& cursor = *workspace_.cursor;
    const bool isPointing = cursor && cursor->hertz;
    if (!plots_->planePart().isVisible() || !workspace_.signal() ||
        (track == nullptr && !isPointing)) {
        planeJob_.drop();
        plots_->clearPlane();
        return;
    }
    const auto show = [this](const ChirpPlane& plane) {
        plots_->showPlane(plane, workspace_.look->colourMap);
    };
    const TrackSettings settings = TrackSettings::from(*editor_.settings());
    const auto& signal = workspace_.signal();
    if (track != nullptr && (!isPointing || track->time().contains(cursor->time))) {
        const double time =
            isPointing ? cursor->time : editor_.mark->value_or(track->time().centre());
        planeJob_.start(
            [=, copy = *track](const Task& task) {
                return planeOnTrack(*signal, copy, time, settings.bend.value_or(0), task);
            },
            show);
    } else {
        // About the Gaussian that the picture's own Hann window is.
        const double sigma = settings.sigmaS.value_or(
            static_cast<double>(workspace_.automatic->windowSize) / 5 / signal->sampleRate());
        planeJob_.start(
            [=, at = *cursor](const Task& task) {
                return planeAt(*signal, at.time, *at.hertz, sigma, task);
            },
            show);
    }
}

void TrackCard::measure() {
    measureJob_.drop();
    if (!alone_->isVisible()) {
        return;
    }
    const EnergySettings settings = EnergySettings::from(*workspace_.measurementSettings);
    const auto titles =
        ValueTitle::ofMeasurements(UnitChoice::of(workspace_), settings.energyFraction);
    alone_->setTitles(editor_.only() != nullptr ? titles : std::vector<ValueTitle>());
    if (editor_.only() == nullptr) {
        return;
    }
    measureJob_.start(
        [signal = editor_.search().signal, tracks = editor_.onChannel(),
         ids = workspace_.tracks.selection(), settings](const Task& task) {
            return valuesOf(measureAlone(*signal, withUntracedCalls(*signal, tracks, ids, task),
                                         ids, settings, task)
                                .front());
        },
        [this, titles, rate = workspace_.signal()->sampleRate()](const MeasuredValues& measured) {
            for (std::size_t i = 0; i < titles.size(); ++i) {
                alone_->setReading(titles[i].key,
                                   {measured[i], titles[i].unit.text(measured[i], rate)});
            }
        });
}

} // namespace chirpscope::ui
