#include "core/operations/compare.h"
#include "core/analysis/removal/cleaned_sound.h"
#include "core/analysis/tracks/curve.h"

namespace chirpscope {

ComparedSounds compare(const Project& project, const Recipe& recipe, Run run, const Task& task) {
    constexpr double openingShare = 0.2;
    run.audio = run.audio ? run.audio : std::make_shared<ProjectAudio>();
    const auto signalOf = [&](const PlacedEvent& placed, const Task& own) {
        return run.audio->under(project, placed.recording, placed.event.time, own)
            .channel(placed.event.channel);
    };
    std::vector<std::vector<ComparedEvent>> byRecording(project.recordings.size());
    forEachRecording(project, run, task.slice(0, openingShare),
                     [&](std::size_t index, const Recording&, batch::Part& part, const Task& own) {
                         for (const Event& event : part.table.events) {
                             ComparedEvent& one = byRecording[index].emplace_back();
                             one.recording = index;
                             one.event = event;
                             one.event.file = part.name;
                             const Region bounds = signalOf(one, own.inner())->bounds();
                             one.box = event.box(bounds.freq.high).clippedTo(bounds);
                             one.nyquistHz = bounds.freq.high;
                         }
                     });
    std::vector<ComparedEvent> events;
    for (const std::size_t index : run.recordings) {
        std::ranges::move(byRecording[index], std::back_inserter(events));
    }
    std::vector<BoxedSound> sounds(events.size());
    for (std::size_t i = 0; i < events.size(); ++i) {
        sounds[i].box = events[i].box;
        if (const EventTrack& track = events[i].event.track; track.hasFundamental()) {
            sounds[i].contour = {track->time(), [track](double time) {
                                     return pointAt(track->points, time).freqHz;
                                 }};
        }
        sounds[i].open = [&, i](const Task& own) {
            return CleanedSound(signalOf(events[i], own), Removal::from(recipe.settings),
                                events[i].box)
                .signal(SoundPart::Cleaned, own.stop);
        };
    }
    Comparison comparison(sounds, CompareSettings::from(recipe.settings),
                          task.slice(openingShare, 1));
    return {std::move(events), std::move(comparison)};
}

std::vector<SoundName> namesOf(const std::vector<ComparedEvent>& events) {
    std::vector<SoundName> names(events.size());
    std::ranges::transform(events, names.begin(), [](const ComparedEvent& one) {
        return SoundName{one.event.file, one.event.id, one.event.label};
    });
    return names;
}

} // namespace chirpscope
