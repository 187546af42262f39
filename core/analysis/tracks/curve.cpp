#include "core/analysis/tracks/curve.h"

#include "core/dsp/statistics.h"

#include <array>
#include <cmath>

namespace chirpscope {

TrackPoint pointBetween(const TrackPoint& a, const TrackPoint& b, double time) {
    const double length = b.timeS - a.timeS;
    const double x = (time - a.timeS) / length;
    const double chord = (b.freqHz - a.freqHz) / length;
    const double square = 3 * chord - 2 * a.rateHzPerS - b.rateHzPerS;
    const double cube = a.rateHzPerS + b.rateHzPerS - 2 * chord;
    return {.timeS = time,
            .freqHz = a.freqHz + length * x * (a.rateHzPerS + x * (square + x * cube)),
            .rateHzPerS = a.rateHzPerS + x * (2 * square + 3 * x * cube),
            .amplitude = std::lerp(a.amplitude, b.amplitude, x),
            .snrDb = std::lerp(a.snrDb, b.snrDb, x),
            .sigmaS = std::lerp(a.sigmaS, b.sigmaS, x)};
}

TrackPoint pointAt(std::span<const TrackPoint> points, double time) {
    const auto next = std::ranges::upper_bound(points, time, {}, &TrackPoint::timeS);
    if (next != points.begin() && next != points.end()) {
        return pointBetween(*(next - 1), *next, time);
    }
    TrackPoint point = next == points.begin() ? points.front() : points.back();
    point.freqHz += point.rateHzPerS * (time - point.timeS);
    point.timeS = time;
    return point;
}

double straightHzAt(std::span<const TrackPoint> points, double time) {
    const auto next = std::ranges::upper_bound(points.begin() + 1, points.end() - 1, time, {},
                                               &TrackPoint::timeS);
    const TrackPoint& last = *(next - 1);
    const double step = next->timeS - last.timeS;
    return std::lerp(last.freqHz, next->freqHz, step > 0 ? (time - last.timeS) / step : 0);
}

std::vector<TrackPoint> pointsWithin(std::span<const TrackPoint> points, Interval time) {
    const Interval kept = time.clippedTo({points.front().timeS, points.back().timeS});
    if (kept.size() <= 0) {
        return {};
    }
    std::vector<TrackPoint> part{pointAt(points, kept.low)};
    part.insert(part.end(), std::ranges::upper_bound(points, kept.low, {}, &TrackPoint::timeS),
                std::ranges::lower_bound(points, kept.high, {}, &TrackPoint::timeS));
    part.push_back(pointAt(points, kept.high));
    return part;
}

void bridgeTo(std::vector<TrackPoint>& points, const TrackPoint& next) {
    const TrackPoint last = points.back();
    const double gap = next.timeS - last.timeS;
    const int steps = static_cast<int>(std::min(4 * gap / (last.sigmaS + next.sigmaS), 1e4));
    for (int step = 1; step < steps; ++step) {
        points.push_back(pointBetween(last, next, last.timeS + gap * step / steps));
    }
}

double medianAlong(std::span<const TrackPoint> points, double TrackPoint::* member) {
    std::vector<double> values(points.size());
    std::ranges::transform(points, values.begin(), member);
    return medianOf(std::span(values));
}

double usualSigmaS(const Track& track) {
    std::array<double, 15> sigmas{};
    for (std::size_t i = 0; i < sigmas.size(); ++i) {
        const double share = (static_cast<double>(i) + 0.5) / sigmas.size();
        sigmas[i] = pointAt(track.points, track.time().low + share * track.time().size()).sigmaS;
    }
    return medianOf<double>(sigmas);
}

Region boxAround(std::span<const TrackPoint> points) {
    const auto [lowest, highest] = std::ranges::minmax(points, {}, &TrackPoint::freqHz);
    return {{points.front().timeS, points.back().timeS}, {lowest.freqHz, highest.freqHz}};
}

void numberByStart(std::span<Track> tracks) {
    std::ranges::stable_sort(tracks, {}, [](const Track& track) {
        return std::pair(track.points.front().timeS, track.points.front().freqHz);
    });
    int id = 0;
    for (Track& track : tracks) {
        track.id = track.group = ++id;
    }
}

std::vector<std::pair<std::size_t, std::size_t>> simultaneousPairs(std::span<const Track> tracks,
                                                                   double reach) {
    std::vector<std::pair<double, std::size_t>> starts;
    for (std::size_t i = 0; i < tracks.size(); ++i) {
        const TrackPoint& first = tracks[i].points.front();
        starts.emplace_back(first.timeS - reach * first.sigmaS, i);
    }
    std::ranges::sort(starts);
    std::vector<std::pair<std::size_t, std::size_t>> pairs;
    for (auto one = starts.begin(); one != starts.end(); ++one) {
        const TrackPoint& last = tracks[one->second].points.back();
        for (auto other = one + 1;
             other != starts.end() && other->first < last.timeS + reach * last.sigmaS; ++other) {
            pairs.emplace_back(one->second, other->second);
        }
    }
    return pairs;
}

} // namespace chirpscope
