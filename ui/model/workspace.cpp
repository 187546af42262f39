#include "ui/model/workspace.h"

#include "core/analysis/suited_window.h"
#include "core/base/number_text.h"
#include "core/dsp/stft_settings.h"
#include "core/operations/project_audio.h"
#include "core/reports/measure_options.h"
#include "core/views/standard/auto_window.h"
#include "ui/model/surroundings.h"

#include <QSettings>
#include <QTimer>

#include <cmath>

namespace chirpscope::ui {

namespace {

/// Narrow, because the background is removed for the sake of faint sounds.
constexpr Interval levelsOverBackground{-1, 27};
/// Close up, noise has a grain that hides detail, and the sharper methods peak higher.
constexpr double focusLiftDb = 3;

Interval levelsOfFocus(const Signal& signal, const Region& region, const Task& task) {
    const SparseScan scan(signal, region, task);
    const Interval levels = scan.prominence.levelsFor(region.freq, scan.scores.loudest);
    return {std::max(levels.low + focusLiftDb, levels.high - 50), levels.high + 2};
}

} // namespace

ColourScale Look::scaleFor(Interval automaticDb) const {
    const double centre = automaticDb.centre() - 40 * brightness;
    return {colourMap, Interval::around(centre, automaticDb.size() * std::pow(3.0, -contrast))};
}

AutoDisplay displayFor(const Signal& signal, const Preset& preset, const Task& task) {
    Region region = signal.bounds();
    const Interval band = preset.band.value_or(Interval{}).clippedTo(region.freq);
    if (band.size() > 0) {
        region.freq = band;
    }
    AutoDisplay display = autoDisplay(signal, region, task);
    if (band.size() > 0) {
        display.band = band;
    }
    if (preset.windowS) {
        display.windowSize = roundWindowSize(*preset.windowS * signal.sampleRate());
    }
    return display;
}

Workspace::Workspace() : audio_(std::make_shared<ProjectAudio>()) {
    // The window relies on these two groups to hold no conflict.
    measurementSettings.declare(MeasureOptions::declarations());
    measurementSettings.check = MeasureOptions::from;
    spectrogramSettings().check = [](const Settings& values) { resolveStft(values); };
    const auto reportFailure = [this](const QString& message) { emit noticed({.text = message}); };
    connect(&jobs, &JobPool::failed, this, reportFailure);
    connect(&tiles, &TileFiller::failed, this, reportFailure);
    connect(&tiles, &TileFiller::tileReady, this, &Workspace::reportNewWarnings);
    // Playing, measuring and exporting may be the first to read a damaged stretch.
    auto* warningTimer = new QTimer(this);
    warningTimer->callOnTimeout(this, &Workspace::reportNewWarnings);
    warningTimer->start(std::chrono::seconds(2));
    connect(&view, &RegionModel::changed, &tiles, &TileFiller::resume);
    connect(&focus, &RegionModel::changed, this, [this] {
        focusJob_.drop();
        chooseFocusLevels();
    });
    connect(&events, &EventList::selectionChanged, this, &Workspace::focusOnCurrentEvent);
    connect(&document, &Document::changed, this, &Workspace::follow);
    measurementSettings.watch(this, [this] { followRemoval(); });
    showsRemoved.watch(this, [this] { followRemoval(); });
    automatic.watch(this, [this] {
        if (signal_ && cleaning_.removal().any()) { // the band of interest may be another
            makePictured();
            emit picturedChanged();
        }
    });
    nextFoci.watch(this, [this] { prepareFocusLevels(); });
    focusLevelsJob_.delayMs = 60;
    pinnedColumns.set(usualPinnedColumns());
}

QStringList Workspace::usualPinnedColumns() const {
    const QStringList forAnySound{"time_range_s",         "spectrum_peak_freq_hz",
                                  "center_freq_hz",       "p1_freq_hz",
                                  "p2_freq_hz",           "freq_range_hz",
                                  "time_concentration_s", "center_contour_median_slope_hz_per_s"};
    // Version 0.2 kept the user's pins with the program's settings, and not in the project.
    return !preset->values.empty() ? preset->values
                                   : QSettings().value("pinnedColumns", forAnySound).toStringList();
}

void Workspace::showValues(const Setting& group, const QStringList& keys) {
    measurementSettings.set(Settings(*measurementSettings).set(group, "on"));
    QStringList lacking = keys;
    lacking.removeIf([this](const QString& key) { return pinnedColumns->contains(key); });
    pinnedColumns.set(lacking + *pinnedColumns);
}

Workspace::~Workspace() = default;

SettingsGroup& Workspace::settingsOf(const std::string& key) {
    const auto [group, isNew] = settings_.try_emplace(key, document, key);
    if (isNew) {
        connect(&group->second, &Notifier::changed, this, &Workspace::settingsChanged);
    }
    return group->second;
}

QStringList Workspace::loadSettings() {
    QStringList warnings;
    for (auto& [key, group] : settings_) {
        group.load(warnings);
    }
    return warnings;
}

void Workspace::follow(const DocumentChange& change) {
    bool losesShown = false;
    for (std::size_t& index : sequence_.recordings) {
        const auto after = change.indexAfter(index);
        losesShown = losesShown || !after;
        index = after.value_or(0);
    }
    if (losesShown) {
        sequence_ = {};
    }
    events.follow(change);
    tracks.follow(change);
    if (change.isNew || change.changesLabels()) {
        emit labels_.changed();
    }
    if (losesShown) {
        close();
    }
}

void Workspace::setSequence(Sequence sequence) {
    sequence_ = std::move(sequence);
    events.showAnew();
    tracks.showAnew();
}

Recipe Workspace::recipeOf(Analysis analysis) {
    Settings settings = *settingsOf(settingsGroupOf(analysis));
    Recipe recipe = Recipe::of(analysis, settings.set(removeSetting, removal().settingText()));
    if (const auto own = recipeOptions.find(analysis); own != recipeOptions.end()) {
        own->second(recipe);
    }
    return recipe;
}

void Workspace::close() {
    emit aboutToShowOther();
    setSequence({});
    audio_ = std::make_shared<ProjectAudio>();
    for (Job* job : {&displayJob_, &focusJob_, &focusLevelsJob_}) {
        job->drop();
    }
    recording_.reset();
    signal_.reset();
    nextLevels_.forget();
    part_.reset();
    makePictured();
    cursor.set({});
    emit signalChanged();
    emit recordingChanged();
}

void Workspace::show(const Recording& recording, const AutoDisplay& display,
                     const std::vector<std::size_t>& indices) {
    emit aboutToShowOther();
    audio_ = std::make_shared<ProjectAudio>(
        recording, document.project().recordings[indices.front()].timeExpansion);
    displayJob_.drop();
    recording_ = recording;
    reportedWarnings_.clear();
    // Widgets see no signal while the rest changes, and then hear of it all at once.
    signal_.reset();
    nextLevels_.forget();
    nextFoci.set({});
    cleaned_.reset();
    part_.reset();
    view.setBounds(recording.channel(1)->bounds());
    focus.setBounds(view.bounds());
    automatic.set(display);
    focusLevelsDb.set(display.levelsDb);
    view.set(home());
    focus.set(display.focus);
    useChannel(recording.firstChannelWithSound());
    Sequence sequence{indices};
    std::ranges::transform(recording.parts(), std::back_inserter(sequence.offsets),
                           &RecordingPart::offset);
    setSequence(std::move(sequence));
    emit recordingChanged();
}

ColourScale Workspace::coloursFor(const Viewport& viewport) const {
    // A spectrogram has about two independent cells for each second and hertz, whatever its window.
    const double cells =
        2 * viewport.secondsPerPixel() * viewport.region.freq.size() / viewport.height;
    const double frames = viewport.secondsPerPixel() * 4 * view.bounds().freq.high /
                          static_cast<double>(automatic->windowSize);
    const Interval levels = showsOverBackground() ? levelsOverBackground : automatic->levelsDb;
    ColourScale colours = look->scaleFor(levelsAfterPooling(levels, std::max(cells, frames)));
    colours.overBackground = showsOverBackground();
    return colours;
}

ColourScale Workspace::focusColours() const {
    ColourScale colours = look->scaleFor(
        showsOverBackground() ? levelsOverBackground.shifted(focusLiftDb) : *focusLevelsDb);
    colours.overBackground = showsOverBackground();
    return colours;
}

void Workspace::picture(std::shared_ptr<const Signal> part) {
    if (signal_ && part != part_) {
        part_ = std::move(part);
        makePictured();
        emit picturedChanged();
    }
}

void Workspace::setRemoval(Removal removal) {
    measurementSettings.set(
        Settings(*measurementSettings).set(removeSetting, removal.settingText()));
}

void Workspace::followRemoval() {
    if (!removal().any()) {
        showsRemoved.set(false);
    }
    const SoundPart part = *showsRemoved ? SoundPart::TakenOut : SoundPart::Cleaned;
    if (removal() != cleaning_.removal() || part != cleaning_.part()) {
        cleaning_ = {removal(), part};
        if (signal_) {
            makePictured();
            emit picturedChanged();
        }
    }
}

void Workspace::makePictured() {
    cleaning_ = {cleaning_.removal(), cleaning_.part()}; // lets go of earlier sounds
    cleaned_ = cleaning_.of(signal_, home());
    tiles.setSource(signal_ ? std::make_shared<TileSource>(part_ ? part_ : signal_, pictured())
                            : nullptr);
}

Workspace::CloseUp Workspace::picturedCloseUp() const {
    return [part = part_, recorded = signal_, cleaning = cleaning_](const Region& region) {
        return part ? part : cleaning.of(recorded, region);
    };
}

void Workspace::useChannel(int channel) {
    part_.reset();
    channel_ = channel;
    signal_ = recording_->channel(channel);
    nextLevels_.forget();
    makePictured();
    chooseFocusLevels();
    emit signalChanged();
}

void Workspace::setChannel(int channel) {
    if (recording_ && channel != channel_ && channel >= 1 &&
        channel <= recording_->info().channels) {
        if (const auto event = events.shownEvent(); event && event->channel != channel) {
            events.select(EventList::noRow);
        }
        useChannel(channel);
        chooseDisplay(false);
    }
}

void Workspace::applyPreset(const Preset& chosen) {
    const Preset before = *preset;
    preset.set(chosen);
    spectrogramSettings().set(chosen.spectrogram);
    look.set({look->colourMap});
    measureAs(chosen, before);
    pinnedColumns.set(usualPinnedColumns());
    emit presetApplied(before);
    if (!signal_) {
        return;
    }
    if (chosen.band && chosen.band->low >= view.bounds().freq.high) {
        emit noticed(
            {Notice::Kind::Warning, tr("This recording does not reach the band of “%1”, so all of "
                                       "its frequencies are shown.")
                                        .arg(chosen.name)});
    }
    chooseDisplay(true);
}

void Workspace::measureAs(const Preset& chosen, const Preset& before) {
    if (!signal_) {
        return;
    }
    const auto withWindow = [this](const Preset& of, const Settings& settings) {
        return withWindowOf(*of.measuringWindowS * signal_->sampleRate(), settings);
    };
    Settings settings = *measurementSettings;
    if (chosen.measuringWindowS) {
        settings = withWindow(chosen, settings);
    } else if (before.measuringWindowS && settings == withWindow(before, settings)) {
        for (const Setting* setting : stftSettings()) { // it was the last preset's, not the user's
            settings.set(*setting, "");
        }
    }
    for (const auto& [group, word] :
         {std::pair{&column_setting::contour, "f0"}, {&column_setting::elements, "element_"}}) {
        const bool isWanted = !chosen.values.filter(word).empty();
        if (isWanted || !before.values.filter(word).empty()) {
            settings.set(*group, isWanted ? "on" : "");
        }
    }
    const Stft stft = resolveStft(settings);
    if (stft != resolveStft(*measurementSettings)) {
        emit succeeded(tr("Events are now measured with a window of %1 (%2 samples).")
                           .arg(QString::fromStdString(durationText(
                               static_cast<double>(stft.windowSize) / signal_->sampleRate())))
                           .arg(stft.windowSize));
    }
    measurementSettings.set(settings);
}

void Workspace::chooseDisplay(bool showItsBand) {
    displayJob_.start([signal = signal_, chosen = *preset](
                          const Task& task) { return displayFor(*signal, chosen, task); },
                      [this, showItsBand](const AutoDisplay& display) {
                          automatic.set(display);
                          if (showItsBand) {
                              view.set({view.region().time, display.band});
                              if (events.currentRow() == EventList::noRow &&
                                  !display.band.contains(focus.region().freq)) {
                                  focusOnProminentSound();
                              }
                          }
                      });
}

void Workspace::chooseFocusLevels() {
    if (!signal_) {
        return;
    }
    if (const Interval* ready = nextLevels_.find(focus.region())) {
        focusLevelsJob_.drop();
        focusLevelsDb.set(*ready);
        return;
    }
    focusLevelsJob_.start([signal = signal_, region = focus.region()](
                              const Task& task) { return levelsOfFocus(*signal, region, task); },
                          [this](Interval levels) {
                              focusLevelsDb.set(levels);
                              reportNewWarnings();
                              prepareFocusLevels();
                          });
}

void Workspace::prepareFocusLevels() {
    if (signal_ && !focusLevelsJob_.isRunning()) {
        nextLevels_.prepare(focus.region(), *focusLevelsDb, *nextFoci,
                            [signal = signal_](const Region& region, const Task& task) {
                                return levelsOfFocus(*signal, region, task);
                            });
    }
}

void Workspace::reportNewWarnings() {
    for (const QString& warning : recording_ ? recording_->warnings() : QStringList()) {
        if (!reportedWarnings_.contains(warning)) {
            reportedWarnings_ << warning;
            emit noticed({Notice::Kind::Warning, recording_->info().fileName() + ": " + warning});
        }
    }
}

void Workspace::focusOnCurrentEvent() {
    if (const Event* event = events.currentEvent()) {
        setChannel(event->channel);
        focus.set(surroundingsOf(*this, *event));
    }
}

void Workspace::revealCurrentEvent() {
    if (events.currentEvent() == nullptr) {
        return;
    }
    const Region& wanted = focus.region();
    const Region box = boxOf(*events.currentEvent());
    Region shown = view.region();
    if (shown.time.size() > 150 * wanted.time.size()) {
        shown.time = Interval::around(wanted.time.centre(), 25 * wanted.time.size());
    } else if (!shown.time.contains(box.time)) {
        shown.time =
            Interval::around(wanted.time.centre(), std::max(shown.time.size(), wanted.time.size()));
    }
    if (!shown.freq.contains(box.freq.centre())) {
        shown.freq = {std::min(shown.freq.low, wanted.freq.low),
                      std::max(shown.freq.high, wanted.freq.high)};
    }
    view.set(shown);
}

void Workspace::focusOnProminentSound() {
    focusJob_.start([signal = signal_, region = view.region()](
                        const Task& task) { return autoDisplay(*signal, region, task).focus; },
                    [this](const Region& sound) { focus.set(sound); });
}

} // namespace chirpscope::ui
