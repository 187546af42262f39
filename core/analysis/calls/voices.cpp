#include "core/analysis/calls/voices.h"

#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/harmonics.h"

#include <cmath>
#include <map>

namespace chirpscope {

namespace {

/// This share of a call is not counted at each end, where it may overlap the same animal's next
/// note or its own echo.
constexpr double uncountedEnds = 0.15;
/// A call does not count as a voice if it lies this far under another for most of its length. A
/// larger value counts more distant animals, and more false detections.
constexpr double backgroundDb = 15;
/// A weaker call does not count either if it lasts less than this share of the other. A larger
/// value leaves out yips during a howl.
constexpr double briefShare = 0.07;
/// A call needs this confidence to count as a voice during a more confident one.
constexpr double secondVoiceConfidence = 0.8;
/// A track lies on a harmonic if it is within this share of its frequency.
constexpr double onHarmonic = 0.03;

/// Returns the share of `call` during which `other` has more than `gain` times its amplitude.
double shareUnder(const Track& call, const Track& other, double gain) {
    const auto count = std::ranges::count_if(call.points, [&](const TrackPoint& point) {
        return other.time().contains(point.timeS) &&
               pointAt(other.points, point.timeS).amplitude > gain * point.amplitude;
    });
    return static_cast<double>(count) / static_cast<double>(call.points.size());
}

/// Returns the harmonic of `call` on which most points of `track` lie, and how many points do.
std::pair<int, int> harmonicOf(const Track& track, const Track& call) {
    std::map<int, int> votes{{0, 0}};
    for (const TrackPoint& point : track.points) {
        if (call.time().contains(point.timeS)) {
            const double fundamental = pointAt(call.points, point.timeS).freqHz;
            const double harmonic = std::round(point.freqHz / fundamental);
            if (harmonic >= 1 && harmonic <= 2 * call.voice->harmonics + 4 &&
                std::abs(point.freqHz / fundamental - harmonic) <
                    std::min(onHarmonic * harmonic, 0.2)) {
                ++votes[static_cast<int>(harmonic)];
            }
        }
    }
    return *std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; });
}

} // namespace

std::vector<VoiceCount> voicesOverTime(std::span<const Track> calls) {
    std::vector<bool> counts(calls.size());
    for (std::size_t i = 0; i < calls.size(); ++i) {
        counts[i] = calls[i].voice && calls[i].voice->kind == SoundKind::Call;
    }
    const std::vector<bool> isCall = counts;
    const double gain = std::pow(10, backgroundDb / 20);
    for (const auto& [a, b] : simultaneousPairs(calls, 0)) {
        if (!isCall[a] || !isCall[b]) {
            continue;
        }
        for (const auto& [one, other] : {std::pair(a, b), std::pair(b, a)}) {
            const double confidence = calls[one].voice->confidence;
            const bool isBrief = calls[one].time().size() < briefShare * calls[other].time().size();
            // A noisy call may be the same animal as any call beside it.
            const bool isDoubtful = calls[one].isNoisy() && (!calls[other].isNoisy() || one == b);
            if (isDoubtful || shareUnder(calls[one], calls[other], isBrief ? 1 : gain) > 0.5 ||
                (confidence < secondVoiceConfidence &&
                 confidence < calls[other].voice->confidence &&
                 calls[other].time().contains(calls[one].time().centre()))) {
                counts[one] = false;
            }
        }
    }
    std::map<double, int> changes;
    for (std::size_t i = 0; i < calls.size(); ++i) {
        if (counts[i]) {
            const Interval time = calls[i].time().widened(-uncountedEnds * calls[i].time().size());
            ++changes[time.low];
            --changes[time.high];
        }
    }
    std::vector<VoiceCount> steps;
    steps.reserve(changes.size());
    int voices = 0;
    for (const auto& [time, change] : changes) {
        voices += change;
        steps.push_back({time, voices});
    }
    return steps;
}

Chorus chorusOfCalls(std::span<const Track> calls) {
    Chorus chorus;
    for (const VoiceCount& step : voicesOverTime(calls)) {
        if (step.voices > chorus.callers) {
            chorus = {step.voices, step.timeS};
        }
    }
    return chorus;
}

void groupByCalls(std::span<Track> tracks, std::span<const Track> calls) {
    std::map<const Track*, std::vector<Track*>> tracksOfCall;
    std::vector<Track*> unassigned;
    for (Track& track : tracks) {
        const Track* owner = nullptr;
        // A track may outlast its call as an echo, or run on into the next.
        double best = 0.3 * static_cast<double>(track.points.size());
        for (const Track& call : calls) {
            if (call.voice && !call.isNoisy() && call.time().overlaps(track.time())) {
                const auto [harmonic, points] = harmonicOf(track, call);
                // High harmonics count a little less, because any frequency lies near one of them.
                if (const double fit = points * (1 - 0.01 * harmonic) *
                                       (call.voice->kind == SoundKind::Call ? 1 : 0.5);
                    fit > best) {
                    best = fit;
                    owner = &call;
                    track.harmonic = harmonic;
                }
            }
        }
        (owner != nullptr ? tracksOfCall[owner] : unassigned).push_back(&track);
    }
    for (const auto& [call, members] : tracksOfCall) {
        const Track* lowest = std::ranges::min(
            members, {}, [](const Track* track) { return std::pair(track->harmonic, track->id); });
        for (Track* member : members) {
            member->group = lowest->id;
        }
    }
    std::vector<Track> rest;
    rest.reserve(unassigned.size());
    for (Track* track : unassigned) {
        rest.push_back(std::move(*track));
    }
    groupHarmonics(rest);
    for (std::size_t i = 0; i < rest.size(); ++i) {
        *unassigned[i] = std::move(rest[i]);
    }
}

} // namespace chirpscope
