#pragma once

#include "core/analysis/calls/settings.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"
#include "core/operations/recipe.h"

#include <memory>
#include <set>

namespace chirpscope::ui {

/// What a worker needs to find calls, or single tracks, and to enter them among those of a channel.
struct TrackSearch {
    /// Without what the recipe removes.
    std::shared_ptr<const Signal> signal;
    /// For calls or for tracks, with the channel of `signal`.
    Recipe recipe;
    /// They say which calls are shown, whichever of the two is sought.
    CallSettings calls;
    /// The ids of the tracks that events have, which are always shown.
    std::set<int> owned;

    bool shows(const Track& known) const { return owned.contains(known.id) || calls.shows(known); }

    /// What lies in the regions, once each, with ids and groups of its own. Hidden calls come last.
    std::vector<Track> find(const std::vector<Region>& regions, const Task& task) const;
    /// What passes through `spot`. A single track is followed only within `band`.
    std::optional<Track> trace(const Region& spot, Interval band, const Task& task) const;

    /// Adds those of `found` that are not shown already. They replace what was hidden there.
    void enterFound(std::vector<Track> found, const std::vector<Region>& regions,
                    std::vector<Track>& known, int& nextId) const;
    /// Adds `traced` in place of any pieces of it, unless it is there already. If one of them was
    /// an event's, it becomes that event's. Returns its id.
    int enterTraced(Track traced, std::vector<Track>& known, int nextId) const;
};

/// Names each group after its lowest track. A call is a group of its own.
void renameGroups(std::vector<Track>& tracks);

} // namespace chirpscope::ui
