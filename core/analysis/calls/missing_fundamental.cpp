#include "core/analysis/calls/missing_fundamental.h"

#include "core/dsp/statistics.h"

#include <array>
#include <cmath>
#include <utility>

namespace chirpscope::calling {

namespace {

/// Two contours must overlap for this share of the longer one's duration. A smaller value joins
/// harmonics that fade early, but also more chance neighbours.
constexpr double leastOverlapShare = 0.7;
/// At most moments, their frequency ratio must be within this share of a ratio of whole numbers.
constexpr double ratioTolerance = 0.004;
/// Their frequency must vary by this share, because two steady voices may simply be in tune.
constexpr double leastModulationShare = 0.03;
/// A call of fewer cycles than this, such as a bat's, is measured less finely, and its harmonics
/// swell one after the other. So it has looser limits, but must sweep further. They were tuned on
/// the labelled bats.
constexpr double briefCycles = 200;
constexpr double briefOverlapShare = 0.4;
constexpr double briefRatioTolerance = 0.025;
constexpr double briefModulationShare = 0.08;
/// Three brief contours that are harmonics in a row need no sweep, as in a zebra finch's stack.
/// They must overlap for this share, keep their ratios to within this share, and start at no higher
/// a harmonic than this. These were set on one zebra finch's note.
constexpr double stackOverlapShare = 0.6;
constexpr double stackRatioTolerance = 0.012;
constexpr int highestStackBase = 6;
constexpr std::array<std::pair<int, int>, 5> ratios{{{2, 3}, {3, 4}, {3, 5}, {2, 5}, {4, 5}}};

/// Returns the harmonic numbers of the two contours, if they belong to one voice.
std::optional<std::pair<int, int>> harmonicsOf(const Contour& lower, const Contour& upper) {
    const Interval shared = lower.time().clippedTo(upper.time());
    const double longer = std::max(lower.time().size(), upper.time().size());
    const TrackPoint middle = lower.at(shared.centre());
    const bool isBrief = longer * middle.freqHz < briefCycles;
    if (shared.size() < (isBrief ? briefOverlapShare : leastOverlapShare) * longer) {
        return std::nullopt;
    }
    constexpr std::size_t moments = 24;
    std::array<double, moments> own{};
    std::array<double, moments> other{};
    for (std::size_t i = 0; i < moments; ++i) {
        const double time = shared.low + shared.size() * (static_cast<double>(i) + 0.5) / moments;
        own[i] = lower.at(time).freqHz;
        other[i] = upper.at(time).freqHz;
    }
    for (const auto& [below, above] : ratios) {
        std::array<double, moments> errors{};
        for (std::size_t i = 0; i < moments; ++i) {
            errors[i] = std::abs(other[i] * below / (own[i] * above) - 1);
        }
        if (isBrief && above == below + 1 && above <= 4
                ? quantileOf<double>(errors, 0.6) < briefRatioTolerance
                : quantileOf<double>(errors, 0.75) < ratioTolerance) {
            const auto top = quantileOf<double>(own, 0.9);
            const bool bends = top > (1 + (isBrief ? briefModulationShare : leastModulationShare)) *
                                         quantileOf<double>(own, 0.1);
            return bends ? std::optional(std::pair(below, above)) : std::nullopt;
        }
    }
    return std::nullopt;
}

void lowerToFundamental(Contour& lower, const Contour& upper, int below, int above) {
    for (ContourFrame& frame : lower.frames) {
        TrackPoint& point = frame.point;
        point.freqHz /= below;
        point.rateHzPerS /= below;
        frame.harmonics *= below;
        if (upper.time().contains(point.timeS)) {
            const ContourFrame& other = upper.frames[upper.indexAt(point.timeS)];
            frame.harmonics = std::max(frame.harmonics, other.harmonics * above);
            point.amplitude = std::hypot(point.amplitude, other.point.amplitude);
        }
    }
    // The upper harmonic adds its evidence, and may begin earlier or last longer.
    const Interval own = lower.time();
    std::vector<ContourFrame> earlier;
    for (ContourFrame frame : upper.frames) {
        frame.point.freqHz /= above;
        frame.point.rateHzPerS /= above;
        frame.harmonics *= above;
        lower.frames.front().evidence += std::exchange(frame.evidence, 0);
        if (!own.widened(frame.point.sigmaS / 2).contains(frame.point.timeS)) {
            (frame.point.timeS < own.low ? earlier : lower.frames).push_back(frame);
        }
    }
    lower.frames.insert(lower.frames.begin(), earlier.begin(), earlier.end());
}

/// Returns whether `upper` lies at `above` / `below` times `lower`, through most of the time of
/// both.
bool keepsRatio(const Contour& lower, const Contour& upper, int below, int above) {
    const Interval shared = lower.time().clippedTo(upper.time());
    if (shared.size() < stackOverlapShare * std::max(lower.time().size(), upper.time().size())) {
        return false;
    }
    constexpr int moments = 12;
    int hits = 0;
    for (int i = 0; i < moments; ++i) {
        const double time = shared.low + shared.size() * (i + 0.5) / moments;
        const double ratio = upper.at(time).freqHz * below / (lower.at(time).freqHz * above);
        hits += std::abs(ratio - 1) < stackRatioTolerance ? 1 : 0;
    }
    return 4 * hits >= 3 * moments;
}

/// Joins a brief `lowest` with two of `others` that are the next harmonics of one fundamental.
void joinStack(Contour& lowest, std::span<Contour* const> others) {
    if (lowest.time().size() * lowest.at(lowest.time().centre()).freqHz >= briefCycles) {
        return;
    }
    for (int harmonic = 2; harmonic <= highestStackBase; ++harmonic) {
        const auto find = [&](int above) {
            return std::ranges::find_if(others, [&](const Contour* other) {
                return !other->frames.empty() && keepsRatio(lowest, *other, harmonic, above);
            });
        };
        const auto second = find(harmonic + 1);
        const auto third = second == others.end() ? second : find(harmonic + 2);
        if (third != others.end()) {
            lowerToFundamental(lowest, **second, harmonic, harmonic + 1);
            lowerToFundamental(lowest, **third, 1, harmonic + 2);
            (*second)->frames.clear();
            (*third)->frames.clear();
            return;
        }
    }
}

/// `calls` are in order of their start. Those that become part of another lose their frames.
void joinStacks(std::span<Contour* const> calls) {
    std::vector<Contour*> near;
    auto next = calls.begin();
    for (Contour* call : calls) {
        if (call->frames.empty()) {
            continue;
        }
        const Interval time = call->time();
        for (; next != calls.end() &&
               ((*next)->frames.empty() || (*next)->time().low < time.centre());
             ++next) {
            near.push_back(*next);
        }
        std::erase_if(near, [&](const Contour* other) {
            return other->frames.empty() || other->time().high < time.low;
        });
        joinStack(*call, near);
    }
}

} // namespace

void joinUnderMissingFundamental(std::vector<Contour>& contours) {
    std::vector<Contour*> calls;
    for (Contour& contour : contours) {
        if (contour.kind == SoundKind::Call) {
            calls.push_back(&contour);
        }
    }
    std::ranges::stable_sort(calls, {}, [](const Contour* call) { return call->time().low; });
    joinStacks(calls);
    for (auto first = calls.begin(); first != calls.end(); ++first) {
        for (auto second = first + 1; second != calls.end() && !(*first)->frames.empty();
             ++second) {
            if ((*second)->frames.empty()) {
                continue;
            }
            if ((*second)->time().low > (*first)->time().high) {
                break;
            }
            for (const auto& [lower, upper] : {std::pair(*first, *second), {*second, *first}}) {
                if (const auto harmonics = harmonicsOf(*lower, *upper)) {
                    lowerToFundamental(*lower, *upper, harmonics->first, harmonics->second);
                    upper->frames.clear();
                    break;
                }
            }
        }
    }
    std::erase_if(contours, [](const Contour& contour) { return contour.frames.empty(); });
}

} // namespace chirpscope::calling
