#pragma once

#include "core/document/project.h"

// A track belongs to one event, or else is loose, in its recording's own list.
namespace chirpscope {

/// The loose tracks and those of events.
std::size_t trackCountOf(const ProjectRecording& recording);

/// Higher than the id of any of them.
int freeTrackId(const ProjectRecording& recording);

/// Makes `track` that of `event`, on its channel and under an `id` that is free in its recording.
void giveTrack(Event& event, Track track, int id);

/// The place of the shortest event whose box the middle of `track` passes through.
std::optional<int> eventOnTrack(const ProjectRecording& recording, const Track& track);

/// Takes the track off `event`, which is one of the recording's or is to replace one, and keeps it
/// as a loose track.
void releaseTrack(Event& event, ProjectRecording& recording);

/// Gives each event the strongest of the loose calls that lie within its box and no other's.
void adoptCalls(ProjectRecording& recording);

} // namespace chirpscope
