// The half of a FigurePlan that runs on the GUI thread, and copies what it needs from the window.
#include "core/analysis/calls/settings.h"
#include "core/base/qt/files.h"
#include "core/operations/project_audio.h"
#include "core/tables/project_file.h"
#include "core/views/registry.h"
#include "ui/features/exchange/figure_plan.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/surroundings.h"

namespace chirpscope::ui {
namespace {

/// Of boxes in the print style.
constexpr QColor printInk(0x70, 0x70, 0x70);

QString recordingName(const Recording& recording, int channel) {
    QString name = recording.info().fileName();
    if (recording.parts().size() > 1) {
        name += QObject::tr(" and %1 more").arg(recording.parts().size() - 1);
    }
    if (recording.info().channels > 1) {
        name += QObject::tr(", channel %1").arg(channel);
    }
    return printableText(name);
}

/// A method's settings without those that hold only for the focus, such as dragged boundaries.
Settings lastingSettings(const Workspace& workspace, const ViewMethod& method) {
    QStringList ignored;
    return storedSettings(workspace.document.project(), method.key, method.settings, ignored);
}

} // namespace

FigurePlan::FigurePlan(MainWindow& window, const FigureOptions& options) : options_(options) {
    Workspace& workspace = window.workspace();
    settings_ = *workspace.spectrogramSettings();
    windowS_ =
        static_cast<double>(workspace.automatic->windowSize) / workspace.signal()->sampleRate();
    look_ = *workspace.look;
    cache_ = workspace.viewCache;
    cleaning_ = workspace.cleaning();
    isSeparated_ = !options.events && workspace.picturesPart();
    style_.setPrint(options.paper);
    style_.logFrequency = *workspace.logFrequency;
    style_.bare = !options.axes;
    style_.stacked = options.stacked;
    style_.withColourBar = options.colourBar;
    style_.withWaveform = options.waveform;
    style_.withSpectrum = options.spectrum;
    style_.ofOneSound = !options.events;
    style_.fontFamily = options.fontFamily;
    style_.colours = workspace.focusColours();

    const std::string map = options.printStyle ? "inverted-grey" : options.colourMap;
    const QColor boxColour = options.printStyle ? printInk : markColours(map).box;
    marks_.shade = markColours(map).shade;
    marks_.blackAndWhite = options.printStyle;
    if (options.events) {
        addEvents(window, boxColour);
    } else {
        automatic_ = (options.panes.empty() ? workspace.view : workspace.focus).region();
        marks_.region =
            Region{options.time.over(automatic_.time), options.hertz.over(automatic_.freq)}
                .clippedTo(workspace.view.bounds());
        marks_.timeOrigin = options.timeFromZero ? marks_.region.time.low : 0;
        if (hasArea()) {
            addViews(window);
            addMarks(window, boxColour);
        }
    }
    style_.colours.map = map;
    if (sources_.size() > 1) {
        style_.heading = withRemoval(StyledText::marked(options.title));
    }
}

void FigurePlan::addMarks(MainWindow& window, const QColor& boxColour) {
    const Workspace& workspace = window.workspace();
    const auto isInView = [&](int channel, Interval time) {
        return channel == workspace.channel() && time.overlaps(marks_.region.time);
    };
    for (const int row : workspace.events.shownRows()) {
        const Event& event = workspace.events.at(row);
        if (options_.boxes && !event.isCandidate() && isInView(event.channel, event.time)) {
            marks_.boxes.push_back({workspace.boxOf(event), labelOf(event.label),
                                    options_.printStyle
                                        ? boxColour
                                        : workspace.labels().colourOf(event.label, boxColour)});
        }
    }
    const CallSettings calls = CallSettings::from(*window.workspace().settingsOf("calls"));
    for (const Track& track : workspace.tracks.all()) {
        if (options_.tracks && (workspace.tracks.isOwned(track.id) || calls.shows(track)) &&
            isInView(track.channel, track.time())) {
            const StyledText label = labelOf(track.voice ? qs(track.voice->label) : "");
            if (const auto band = track.voice ? track.voice->noisyBand : std::nullopt) {
                marks_.boxes.push_back({{track.time(), *band}, label, boxColour});
            } else {
                marks_.tracks.push_back({track, label});
            }
        }
    }
}

StyledText FigurePlan::labelOf(const QString& label) const {
    constexpr qsizetype mostLetters = 200;
    return options_.labels ? StyledText::label(label.left(mostLetters), options_.italicNames)
                           : StyledText();
}

void FigurePlan::addViews(MainWindow& window) {
    const Workspace& workspace = window.workspace();
    Source source;
    source.sound = [sound = Sound{workspace.signal(),
                                  recordingName(*workspace.recording(), workspace.channel())}](
                       const Task&) { return sound; };
    source.region = marks_.region;
    if (options_.panes.empty()) {
        const QSize pixels = style_.plotPixels();
        style_.colours = workspace.coloursFor(
            {marks_.region, pixels.width(), pixels.height(), style_.logFrequency});
        source.name = recordingName(*workspace.recording(), workspace.channel());
        source.shown = [signal = workspace.pictured()](const auto&) { return signal; };
        sources_.push_back(source);
    }
    for (const std::size_t pane : options_.panes) {
        addPane(window, pane, source);
    }
}

void FigurePlan::addPane(MainWindow& window, std::size_t index, Source source) {
    Workspace& workspace = window.workspace();
    const PaneModel& pane = window.area().panes()[index]->model();
    const ViewMethod& method = pane.method();
    auto shown = workspace.picturedCloseUp()(marks_.region);
    const std::size_t columns = style_.plotPixels(static_cast<int>(options_.panes.size())).width();
    source.name = translated(method.title);
    source.method = method.key;
    source.shown = [shown](const auto&) { return shown; };
    if (const auto picture = pane.picture();
        pane.state() == PaneModel::State::Done && picture && picture->region == marks_.region &&
        !pane.showsMeasuredCells() &&
        (columns <= PaneModel::columns || picture->result.image.time.count < PaneModel::columns)) {
        source.view = [picture](const Signal&, const Region&, const Task&) {
            return std::shared_ptr<const ViewResult>(picture, &picture->result);
        };
    } else if (pane.showsMeasuredCells()) {
        source.view = [view = viewBy(method, *workspace.settingsOf(method.key), columns),
                       recorded = workspace.signal()](const Signal&, const Region& region,
                                                      const Task& task) {
            return view(*recorded, region, task);
        };
    } else {
        source.view = viewBy(method,
                             options_.time.any() ? lastingSettings(workspace, method)
                                                 : *workspace.settingsOf(method.key),
                             columns);
    }
    sources_.push_back(std::move(source));
}

FigurePlan::View FigurePlan::viewBy(const ViewMethod& method, const Settings& settings,
                                    std::size_t columns) const {
    return [compute = method.compute, settings, cache = cache_,
            most = std::max(columns, PaneModel::columns)](const Signal& signal,
                                                          const Region& region, const Task& task) {
        return std::make_shared<const ViewResult>(
            compute({signal, region, settings, most, cache.get()}, task));
    };
}

void FigurePlan::addEvents(MainWindow& window, const QColor& boxColour) {
    const Workspace& workspace = window.workspace();
    std::vector<int> rows = workspace.events.selectedRows();
    std::ranges::stable_sort(rows, {},
                             [&](int row) { return window.table().events().placeOf(row); });
    rows.resize(std::min(rows.size(), mostEvents + 1));
    if (rows.empty()) {
        return;
    }
    double duration = 0;
    Interval band{std::numeric_limits<double>::max(), 0};
    for (const int row : rows) {
        const Event& event = workspace.events.refAt(row).event;
        const Interval own =
            event.lowHz || event.highHz ? workspace.boxOf(event).freq : workspace.automatic->band;
        duration = std::max(duration, event.time.size());
        band = {std::min(band.low, own.low), std::max(band.high, own.high)};
    }
    automatic_ =
        surroundingsOf({{0, duration}, band}, windowS_,
                       {{-1e9, 1e9}, {0, std::max(band.high, workspace.view.bounds().freq.high)}});
    automatic_.time = {0, automatic_.time.size()};
    marks_.region = {{0, options_.time.high.value_or(automatic_.time.high)},
                     options_.hertz.over(automatic_.freq)};
    const ViewMethod& method = viewMethod(options_.plateMethod);
    // The standard pictures all have the main spectrogram's window, so that they can be compared.
    const View view = method.key == "standard"
                          ? View()
                          : viewBy(method, lastingSettings(workspace, method),
                                   style_.plotPixels(static_cast<int>(rows.size())).width());
    for (const int row : rows) {
        const EventRef ref = workspace.events.refAt(row);
        const Event& event = ref.event;
        Source source;
        source.name = labelOf(event.label);
        source.method = method.key;
        source.view = view;
        source.sound = [audio = workspace.audio(), project = workspace.document.snapshot(),
                        index = ref.recording, event](const Task& task) {
            const Recording recording = audio->under(*project, index, event.time, task);
            if (event.channel > recording.info().channels) {
                throw fileError(recording.info().path,
                                QObject::tr("there is no channel %1.").arg(event.channel));
            }
            return Sound{recording.channel(event.channel), recordingName(recording, event.channel)};
        };
        const double start = std::max(0.0, event.time.centre() - marks_.region.time.high / 2);
        source.region = {marks_.region.time.shifted(start), marks_.region.freq};
        source.shown = [cleaning = cleaning_, region = source.region](const auto& recorded) {
            return cleaning.of(recorded, region);
        };
        source.event = {{event.time.shifted(-start), workspace.boxOf(event).freq},
                        {},
                        options_.printStyle ? boxColour
                                            : workspace.labels().colourOf(event.label, boxColour)};
        sources_.push_back(std::move(source));
    }
}

} // namespace chirpscope::ui
