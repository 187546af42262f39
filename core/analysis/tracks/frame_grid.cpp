#include "core/analysis/tracks/frame_grid.h"

#include <algorithm>
#include <cmath>

namespace chirpscope::tracking {

namespace {

/// A landmark is the largest of this many samples on each side.
constexpr std::int64_t landmarkReach = 512;

} // namespace

Landmarks::Landmarks(std::span<const float> samples) : length_(std::ssize(samples)) {
    const auto highestIn = [&](std::int64_t first, std::int64_t end) {
        Landmark highest{first, -1};
        for (std::int64_t n = std::max<std::int64_t>(first, 0); n < std::min(end, length_); ++n) {
            if (std::abs(samples[n]) > highest.height) {
                highest = {n, std::abs(samples[n])};
            }
        }
        return highest;
    };
    // Only the highest sample of a stretch of that length can be a landmark.
    for (std::int64_t first = 0; first < length_; first += landmarkReach) {
        const std::int64_t end = first + landmarkReach;
        const Landmark top = highestIn(first, end);
        if (highestIn(top.sample - landmarkReach, first).height < top.height &&
            highestIn(end, top.sample + landmarkReach + 1).height <= top.height) {
            all_.push_back(top);
        }
    }
    std::vector<Landmark*> unbeaten;
    for (Landmark& mark : all_) {
        for (; !unbeaten.empty() && unbeaten.back()->height < mark.height; unbeaten.pop_back()) {
            Landmark& lower = *unbeaten.back();
            lower.isolation = std::min(lower.isolation, mark.sample - lower.sample);
        }
        if (!unbeaten.empty()) {
            mark.isolation = mark.sample - unbeaten.back()->sample;
        }
        unbeaten.push_back(&mark);
    }
}

std::int64_t Landmarks::highest() const {
    return all_.empty() ? 0 : std::ranges::max(all_, {}, &Landmark::isolation).sample;
}

FrameGrid Landmarks::grid(std::int64_t hop, std::int64_t reachHops) const {
    FrameGrid grid;
    std::vector<std::int64_t>& centres = grid.centres;
    for (const Landmark& mark : all_) {
        if (mark.isolation < reachHops * hop) {
            continue;
        }
        if (centres.empty()) {
            centres.push_back(mark.sample % hop);
        }
        const std::int64_t from = centres.back();
        const std::int64_t steps = (mark.sample - from + hop / 2) / hop;
        for (std::int64_t step = 1; step <= steps; ++step) {
            centres.push_back(from + (mark.sample - from) * step / steps);
        }
        if (mark.isolation == INT64_MAX) {
            grid.anchor = centres.size() - 1;
        }
    }
    while (!centres.empty() && centres.back() + hop <= length_) {
        centres.push_back(centres.back() + hop);
    }
    return grid;
}

} // namespace chirpscope::tracking
