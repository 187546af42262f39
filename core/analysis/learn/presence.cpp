#include "core/analysis/learn/presence.h"

#include "core/dsp/kernels.h"

#include <cmath>
#include <deque>

namespace chirpscope::learn {
namespace {

/// In usual durations: how far levels are smoothed, and how near the nearby maximum is.
constexpr double shortReach = 0.04;
constexpr double longReach = 0.12;
constexpr double maximumReach = 0.25;

} // namespace

CueReader::CueReader(const Strip& strip, const Lens& lens)
    : strip_(strip),
      reaches_{0, lens.rowsIn(shortReach * lens.usualS), lens.rowsIn(longReach * lens.usualS)},
      nearbyMaximum_(strip.times.count) {
    const auto energy = strip.energy.values();
    const std::int64_t reach = lens.rowsIn(lens.usualS * maximumReach);
    std::deque<std::int64_t> falling;
    for (std::int64_t row = -reach; row < strip.size(); ++row) {
        if (const std::int64_t next = row + reach; next < strip.size()) {
            while (!falling.empty() && energy[falling.back()] <= energy[next]) {
                falling.pop_back();
            }
            falling.push_back(next);
        }
        if (falling.front() < row - reach) {
            falling.pop_front();
        }
        if (row >= 0) {
            nearbyMaximum_[row] = energy[falling.front()];
        }
    }
}

Cues CueReader::at(std::int64_t row, float stretch) const {
    // Levels are compressed, so that a call far louder than the examples stays within reach of
    // what they taught.
    const auto compressed = [&](float db) {
        return stretch * db / std::sqrt(25 + 5 * std::abs(stretch * db));
    };
    Cues cues{1, compressed(strip_.energy.values()[row] - nearbyMaximum_[row])};
    std::size_t next = 2;
    for (const Curve* curve : {&strip_.energy, &strip_.peak, &strip_.breadth}) {
        for (const std::int64_t reach : reaches_) {
            cues[next++] = compressed(curve->mean(row - reach, row + reach + 1));
        }
    }
    const float mean = strip_.breadth.mean(row - reaches_[1], row + reaches_[1] + 1);
    // The spectrum's shape is scaled down, so that it counts only where level does not suffice.
    const float scale = 0.5F / (5 + std::abs(mean));
    for (const float level : strip_.levels(static_cast<double>(row - reaches_[1]),
                                           static_cast<double>(row + reaches_[1] + 1))) {
        cues[next++] = scale * (level - mean);
    }
    return cues;
}

void markPresence(Strip& strip, const Lens& lens, std::span<const float> weights) {
    const CueReader reader(strip, lens);
    std::vector<float> logits(strip.times.count);
    for (std::int64_t row = 0; row < strip.size(); ++row) {
        logits[row] = kernels::dot(reader.at(row), weights);
    }
    strip.presence = Curve(std::move(logits));
}

} // namespace chirpscope::learn
