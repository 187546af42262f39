#include "ui/features/calls/track_search.h"

#include "core/analysis/calls/finder.h"
#include "core/analysis/calls/tracing.h"
#include "core/analysis/calls/voices.h"
#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/edits.h"
#include "core/analysis/tracks/finder.h"
#include "core/operations/trace.h"

#include <cmath>
#include <map>
#include <utility>

namespace chirpscope::ui {

namespace {

/// Sounds with less confidence are not kept for a lower threshold to show. They are many, and
/// would swell the project.
constexpr double leastKeptConfidence = 0.1;

/// Whether two tracks are harmonics of one fundamental while both sound.
bool shareAFundamental(const Track& one, const Track& other) {
    const Interval time = one.time().clippedTo(other.time());
    const auto agreeAt = [&](double share) {
        const double at = std::lerp(time.low, time.high, share);
        const double ratio = pointAt(one.points, at).freqHz / pointAt(other.points, at).freqHz;
        return std::abs(ratio * other.harmonic / one.harmonic - 1) < 0.02;
    };
    return time.size() > 0 && agreeAt(0.2) && agreeAt(0.5) && agreeAt(0.8);
}

} // namespace

std::vector<Track> TrackSearch::find(const std::vector<Region>& regions, const Task& task) const {
    std::vector<Track> all;
    int lastId = 0;
    const auto count = static_cast<double>(regions.size());
    for (double done = 0; const Region& region : regions) {
        const Task own = task.slice(done / count, (done + 1) / count);
        ++done;
        std::vector<Track> found = traceRegion(*signal, region, recipe, true, own).tracks;
        const int offset = std::exchange(lastId, lastId + static_cast<int>(found.size()));
        std::erase_if(found, [&](const Track& sound) {
            return sound.voice && (sound.voice->confidence <
                                       std::min(leastKeptConfidence, calls.leastConfidence) ||
                                   !reachesInto(sound, region.freq));
        });
        for (Track& track : found) {
            track.id += offset;
            track.group += offset;
        }
        std::ranges::move(withoutKnown(std::move(found), all), std::back_inserter(all));
    }
    std::ranges::stable_partition(all, [this](const Track& track) { return calls.shows(track); });
    return all;
}

std::optional<Track> TrackSearch::trace(const Region& spot, Interval band, const Task& task) const {
    std::optional<Track> traced =
        recipe.analysis == Analysis::Calls
            ? traceCall(*signal, spot, calls, task)
            : traceTrack(*signal, {signal->bounds().time, band}, spot,
                         TrackSettings::from(recipe.settings), task.slice(0, 0.7));
    if (traced) {
        if (!traced->voice) {
            groupByCalls({&*traced, 1}, findCalls(*signal, traced->time(), {}, task.slice(0.7, 1)));
        }
        traced->channel = recipe.channel().value_or(1);
    }
    return traced;
}

void TrackSearch::enterFound(std::vector<Track> found, const std::vector<Region>& regions,
                             std::vector<Track>& known, int& nextId) const {
    const bool areCalls = recipe.analysis == Analysis::Calls;
    std::erase_if(known, [&](const Track& track) {
        const auto holds = [&](const Region& region) {
            return region.time.contains(track.time()) && reachesInto(track, region.freq);
        };
        return areCalls && !shows(track) && track.voice->label.empty() &&
               std::ranges::any_of(regions, holds);
    });
    std::vector<Track> alike;
    std::ranges::copy_if(known, std::back_inserter(alike), [&](const Track& track) {
        return track.voice.has_value() == areCalls && shows(track);
    });
    std::map<int, int> groups;
    for (Track& track : withoutKnown(std::move(found), alike)) {
        track.id = nextId++;
        track.group = groups.try_emplace(track.group, track.id).first->second;
        known.push_back(std::move(track));
    }
}

int TrackSearch::enterTraced(Track traced, std::vector<Track>& known, int nextId) const {
    const auto isAlike = [&](const Track& track) {
        return track.voice.has_value() == traced.voice.has_value();
    };
    for (const Track& track : known) {
        if (isAlike(track) && shows(track) && shareOn(traced, track) > 0.9) {
            return track.id;
        }
    }
    std::erase_if(known, [&](const Track& track) {
        const bool isLabelled = track.voice && !track.voice->label.empty();
        const bool isOwned = owned.contains(track.id);
        if (!isAlike(track) || isLabelled || shareOn(track, traced) <= 0.9 ||
            (isOwned && (track.edited || traced.edited))) {
            return false;
        }
        if (isOwned) {
            nextId = track.id;
            traced.edited = true;
        }
        return true;
    });
    const auto kin = std::ranges::find_if(known, [&](const Track& track) {
        return !track.voice && !traced.voice && shareAFundamental(track, traced);
    });
    traced.id = nextId;
    traced.group = kin == known.end() ? nextId : kin->group;
    known.push_back(std::move(traced));
    return nextId;
}

void renameGroups(std::vector<Track>& tracks) {
    std::map<int, std::pair<int, int>> lowest;
    for (const Track& track : tracks) {
        if (!track.voice) {
            const std::pair rank(track.harmonic, track.id);
            auto& least = lowest.try_emplace(track.group, rank).first->second;
            least = std::min(least, rank);
        }
    }
    for (Track& track : tracks) {
        track.group = track.voice ? track.id : lowest.at(track.group).second;
    }
}

} // namespace chirpscope::ui
