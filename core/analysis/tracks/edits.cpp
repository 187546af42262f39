#include "core/analysis/tracks/edits.h"

#include "core/analysis/tracks/chirplet.h"
#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/reestimation.h"
#include "core/base/error.h"

#include <cmath>

namespace chirpscope {

namespace {

void append(std::vector<TrackPoint>& points, std::span<const TrackPoint> more) {
    if (!points.empty() && !more.empty()) {
        bridgeTo(points, more.front());
    }
    points.insert(points.end(), more.begin(), more.end());
}

/// Returns the point on the strongest ridge within `snapHz` of `drawn`, preferring nearer ones. If
/// there is no ridge, it returns `drawn` with its amplitude measured.
TrackPoint snapped(const Signal& signal, TrackPoint drawn, double snapHz, double noise) {
    const double width = windowWidthHz(drawn.sigmaS);
    const int reach = static_cast<int>(std::min(snapHz / (2 * width), 12.0));
    tracking::ChirpletTransform transform;
    transform.centreOn(signal, drawn);
    drawn.amplitude = std::max(transform.amplitude(), silentAmplitude);
    TrackPoint best = drawn;
    double bestScore = 3 * noise;
    for (int i = -reach; i <= reach; ++i) {
        TrackPoint trial = drawn;
        trial.freqHz += 2 * width * i;
        transform.centreOn(signal, trial);
        const TrackPoint found =
            transform.findPeak({1.5 * width, 2 * width / drawn.sigmaS}, 0.1).point;
        const double score =
            found.amplitude /
            (1 + std::pow((found.freqHz - drawn.freqHz) / (snapHz / 2 + width), 2));
        if (score > bestScore) {
            bestScore = score;
            best = found;
        }
    }
    best.timeS = drawn.timeS;
    best.snrDb = 20 * std::log10(best.amplitude / noise);
    return best;
}

} // namespace

std::optional<Track> trimmed(const Track& track, Interval time) {
    Track part = track;
    part.points = pointsWithin(track.points, time);
    return part.points.empty() ? std::nullopt : std::optional(part);
}

Track joined(std::vector<Track> tracks) {
    std::ranges::sort(tracks, {}, [](const Track& track) { return track.time().low; });
    Track whole = tracks.front();
    for (const Track& next : std::span(tracks).subspan(1)) {
        if (next.time().high <= whole.time().high || next.time().low == whole.time().low) {
            throw Error("Track " + std::to_string(next.id) +
                        " sounds together with another of them from end to end, so neither "
                        "continues the other.");
        }
        if (next.voice.has_value() != whole.voice.has_value()) {
            throw Error("A whole call cannot be joined to a single track.");
        }
        if (next.isNoisy() != whole.isNoisy()) {
            throw Error("A noisy call cannot be joined to one that has a fundamental.");
        }
        if (whole.isNoisy()) {
            Interval& band = *whole.voice->noisyBand;
            band = {std::min(band.low, next.voice->noisyBand->low),
                    std::max(band.high, next.voice->noisyBand->high)};
        }
        if (whole.voice) {
            whole.voice->harmonics = std::max(whole.voice->harmonics, next.voice->harmonics);
            whole.voice->confidence = std::max(whole.voice->confidence, next.voice->confidence);
            if (whole.voice->label.empty()) {
                whole.voice->label = next.voice->label;
            }
        }
        auto first = next.points.begin();
        if (first->timeS <= whole.time().high) {
            const auto past =
                std::ranges::upper_bound(next.points, whole.time().high, {}, &TrackPoint::timeS);
            first = std::ranges::min_element(first, past, {}, [&](const TrackPoint& point) {
                return std::abs(pointAt(whole.points, point.timeS).freqHz - point.freqHz);
            });
            whole.points = pointsWithin(whole.points, {whole.time().low, first->timeS});
            ++first;
        }
        append(whole.points, {first, next.points.end()});
    }
    return whole;
}

double shareOn(const Track& track, const Track& other) {
    if (track.channel != other.channel || !track.time().overlaps(other.time())) {
        return 0;
    }
    const auto on = std::ranges::count_if(track.points, [&](const TrackPoint& point) {
        const TrackPoint there = pointAt(other.points, point.timeS);
        return other.time().contains(point.timeS) &&
               std::abs(there.freqHz - point.freqHz) <
                   1.5 * windowWidthHz(std::min(point.sigmaS, there.sigmaS));
    });
    return static_cast<double>(on) / static_cast<double>(track.points.size());
}

std::vector<Track> withoutKnown(std::vector<Track> found, std::span<const Track> known) {
    std::vector<Track> both(known.begin(), known.end());
    both.insert(both.end(), found.begin(), found.end());
    std::vector<double> shares(both.size());
    for (const auto& [a, b] : simultaneousPairs(both, 0)) {
        if (std::min(a, b) < known.size() && std::max(a, b) >= known.size()) {
            shares[std::max(a, b)] += shareOn(both[std::max(a, b)], both[std::min(a, b)]);
        }
    }
    found.clear();
    for (std::size_t i = known.size(); i < both.size(); ++i) {
        if (shares[i] < 0.5) {
            found.push_back(std::move(both[i]));
        }
    }
    return found;
}

void sortStroke(std::vector<TrackPoint>& stroke) {
    std::ranges::stable_sort(stroke, {}, &TrackPoint::timeS);
    stroke.erase(std::ranges::unique(stroke, {}, &TrackPoint::timeS).begin(), stroke.end());
}

std::vector<TrackPoint> pointsAlong(std::span<const TrackPoint> stroke, Interval time,
                                    double sigmaS, double leverS) {
    const int steps = static_cast<int>(std::clamp(2 * time.size() / sigmaS, 1.0, 1e5));
    std::vector<TrackPoint> points;
    for (int step = 0; step <= steps; ++step) {
        const double at = std::lerp(time.low, time.high, static_cast<double>(step) / steps);
        const Interval around = Interval::around(at, 2 * leverS).movedInto(time);
        const double rate =
            (straightHzAt(stroke, around.high) - straightHzAt(stroke, around.low)) / around.size();
        points.push_back({at, straightHzAt(stroke, at), rate, 0, 0, sigmaS});
    }
    return points;
}

Track redrawn(const Signal& signal, const Track& track, std::vector<TrackPoint> stroke,
              double snapHz, const Task& task) {
    sortStroke(stroke);
    const Interval time =
        stroke.size() < 2 ? Interval() : boxAround(stroke).time.clippedTo(signal.bounds().time);
    if (time.size() <= 0) {
        return track;
    }
    const double sigma = usualSigmaS(track);
    const double noise = medianAlong(track.points, &TrackPoint::amplitude) *
                             std::pow(10.0, -medianAlong(track.points, &TrackPoint::snrDb) / 20) +
                         silentAmplitude;

    const double lever = std::min(
        std::max(sigma, 2 * time.size() / static_cast<double>(stroke.size())), time.size() / 2);
    const std::vector<TrackPoint> drawn = pointsAlong(stroke, time, sigma, lever);
    Track stretch{.points = drawn};
    double done = 0;
    for (TrackPoint& point : stretch.points) {
        task.report(done++ / static_cast<double>(stretch.points.size() - 1));
        point = snapped(signal, point, snapHz, noise);
    }

    tracking::reestimate(signal, {&stretch, 1}, task);
    // Where the sound is faint or crowded, the estimate can stray from what the user has drawn.
    for (TrackPoint& point : stretch.points) {
        if (const TrackPoint own = pointAt(drawn, point.timeS);
            std::abs(point.freqHz - own.freqHz) > snapHz) {
            point.freqHz = own.freqHz;
            point.rateHzPerS = own.rateHzPerS;
        }
    }

    Track result = track;
    result.points = pointsWithin(track.points, {-HUGE_VAL, time.low - sigma / 2});
    append(result.points, stretch.points);
    append(result.points, pointsWithin(track.points, {time.high + sigma / 2, HUGE_VAL}));
    return result;
}

} // namespace chirpscope
