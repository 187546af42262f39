#pragma once

#include "core/analysis/energy_settings.h"
#include "core/operations/run.h"
#include "core/reports/event_sound.h"

// Tracing and splitting for some chosen events of a project, whichever recordings they are in.
namespace chirpscope {

template <typename Result>
struct EventResults {
    /// One for each event. It is empty if nothing was found, or if the sound could not be read.
    std::vector<std::optional<Result>> each{};
    /// Why sounds could not be read. Each cause stands once.
    QStringList failures{};
};

EventResults<Track> traceEvents(const Project& project, ProjectAudio& audio,
                                std::span<const PlacedEvent> events, const EnergySettings& settings,
                                const Task& task);

EventResults<Splitter> splittersOf(const Project& project, ProjectAudio& audio,
                                   std::span<const PlacedEvent> events,
                                   const EnergySettings& settings, const Task& task);

/// Where each of `events` now stands in the list of its recording, if it is there with the same id
/// and times.
std::vector<std::optional<int>> placesOf(std::span<const PlacedEvent> events,
                                         const Project& project);

} // namespace chirpscope
