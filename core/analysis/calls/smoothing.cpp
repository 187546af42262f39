#include "core/analysis/calls/smoothing.h"

#include <cmath>

namespace chirpscope::calling {

namespace {

/// A longer mean is used if it moves the frequencies by less than this share, as an RMS. This was
/// tuned on the cricket, the mice and synthetic warbles.
constexpr double mostJitterShare = 0.012;

/// The loud frames count most, because a rough piece strays furthest where it is faint.
std::vector<double> meanFrequencies(std::span<const ContourFrame> frames, double reachS) {
    std::vector<double> means(frames.size());
    std::size_t first = 0;
    for (std::size_t i = 0; i < frames.size(); ++i) {
        const double timeS = frames[i].point.timeS;
        // It narrows towards the ends, so that a sweep keeps its extent.
        const double ownS = std::min({reachS, timeS - frames.front().point.timeS + reachS / 4,
                                      frames.back().point.timeS - timeS + reachS / 4});
        while (frames[first].point.timeS <= timeS - ownS) {
            ++first;
        }
        double weights = 0;
        for (std::size_t j = first; j < frames.size() && frames[j].point.timeS < timeS + ownS;
             ++j) {
            const TrackPoint& point = frames[j].point;
            const double weight = point.amplitude * (1 - std::abs(point.timeS - timeS) / ownS);
            means[i] += weight * point.freqHz;
            weights += weight;
        }
        means[i] /= weights;
    }
    return means;
}

} // namespace

void smoothFrequencies(std::span<ContourFrame> frames, double leastReachS) {
    if (frames.size() < 2) {
        return;
    }
    const std::vector<double> finest = meanFrequencies(frames, leastReachS);
    std::vector<double> means = finest;
    for (const double factor : {2, 4, 8}) {
        std::vector<double> longer = meanFrequencies(frames, factor * leastReachS);
        double squares = 0;
        for (std::size_t i = 0; i < frames.size(); ++i) {
            squares += std::pow(longer[i] / finest[i] - 1, 2);
        }
        if (std::sqrt(squares / static_cast<double>(frames.size())) > mostJitterShare) {
            break;
        }
        means = std::move(longer);
    }
    for (std::size_t i = 0; i < frames.size(); ++i) {
        const std::size_t before = i - (i > 0 ? 1 : 0);
        const std::size_t after = std::min(i + 1, frames.size() - 1);
        frames[i].point.freqHz = means[i];
        frames[i].point.rateHzPerS = (means[after] - means[before]) /
                                     (frames[after].point.timeS - frames[before].point.timeS);
    }
}

} // namespace chirpscope::calling
