#pragma once

#include "core/document/project.h"

#include <span>

// Edits that change which events are elements of which. A place is an index in `recording.events`.
namespace chirpscope {

/// New elements for the event at a place.
struct Division {
    int place = 0;
    /// In order of time, and not overlapping.
    std::vector<Region> elements{};
};

/// Gives each event its new elements in place of those that it had. An old element that lies mostly
/// where a new one does takes its box, and so keeps its id, label, columns, track and elements.
void divideEvents(ProjectRecording& recording, std::span<const Division> divisions);

/// Makes the events at `places` elements of the event with that id, or of none if it is empty.
/// Throws Error if there is no such event, or if it lies within one of them.
void setParent(ProjectRecording& recording, std::span<const int> places, const QString& parent);

/// Makes the events at `places` the elements of one. That is the longest of them if the others lie
/// in it, and otherwise a new event around them. Returns its place.
int groupEvents(ProjectRecording& recording, std::vector<int> places);

/// The place of the innermost event that has elements and lies around the new box `drawn`.
std::optional<int> parentForNewBox(const ProjectRecording& recording, const Event& drawn);

/// Takes out each event from the place `firstNew` on that has elements and repeats an earlier
/// event, which gets those elements. Returns how many went.
int foldRepeatedParents(ProjectRecording& recording, int firstNew);

/// Clears each parent that is not among the events, or that closes a loop. Returns how many.
int cutBrokenLinks(ProjectRecording& recording);

} // namespace chirpscope
