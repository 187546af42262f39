#include "core/analysis/elements/groups.h"

#include "core/analysis/elements/envelope.h"
#include "core/dsp/statistics.h"

#include <cmath>
#include <numeric>

namespace chirpscope::splitting {
namespace {

// These were chosen by eye on the canary's phrases, the Bengalese finch's song and the fly's bouts.
/// A change of kind is judged on so many elements on each side of a gap.
constexpr std::size_t kindReach = 4;
/// Elements of one kind differ by at least about this squared distance.
constexpr double leastKindScatter = 0.01;
/// Elements that drift evenly, as in a falling trill, have a change of up to about this much.
constexpr double driftChange = 4;
/// A gap between groups is at least this many times as strong as the usual one within them.
constexpr double groupGapRatio = 2.5;
/// A cut among the gaps counts by its jump, times the number of gaps above it to this power.
constexpr double moreGroupsExponent = 0.7;
/// The gaps within groups close between these, the weakest first.
constexpr Interval closingRange{-0.8, -0.05};
constexpr double neverCloses = -2;

using Kind = std::vector<double>;

/// A point for the element's spectrum and duration, which is near those of similar elements.
Kind kindOf(Interval element, const BandPowers& powers) {
    Kind kind;
    for (const BandPowers::Band& band : powers.bands) {
        kind.push_back(meanPower(band.power.within(element)));
    }
    const double sum = std::accumulate(kind.begin(), kind.end(), 1e-300);
    for (double& value : kind) {
        value = std::sqrt(value / sum);
    }
    kind.push_back(std::log(element.size() + powers.whole.step) / 2);
    return kind;
}

/// Fisher's ratio: the squared distance between the means of two runs, over their scatter.
double changeOfKind(std::span<const Kind> before, std::span<const Kind> after) {
    double distance = 0;
    double scatter = leastKindScatter;
    for (std::size_t axis = 0; axis < before.front().size(); ++axis) {
        const auto meanOf = [&](std::span<const Kind> run) {
            double mean = 0;
            double square = 0;
            for (const Kind& kind : run) {
                mean += kind[axis] / static_cast<double>(run.size());
                square += kind[axis] * kind[axis] / static_cast<double>(run.size());
            }
            scatter += square - mean * mean;
            return mean;
        };
        const double first = meanOf(before);
        distance += std::pow(meanOf(after) - first, 2);
    }
    return distance / scatter;
}

/// The logarithm of each gap's length, raised where the elements change in kind, since a canary
/// goes from one phrase to the next without a pause.
std::vector<double> gapStrengths(std::span<const Interval> elements, const BandPowers& powers) {
    std::vector<Kind> kinds;
    std::vector<double> durations;
    for (const Interval element : elements) {
        kinds.push_back(kindOf(element, powers));
        durations.push_back(element.size());
    }
    const std::size_t gaps = elements.size() - 1;
    std::vector<double> changes(gaps);
    for (std::size_t next = kindReach; next + kindReach <= kinds.size(); ++next) {
        changes[next - 1] = changeOfKind(std::span(kinds).subspan(next - kindReach, kindReach),
                                         std::span(kinds).subspan(next, kindReach));
    }
    // Without this, the ratios between gaps that are next to nothing would decide.
    const double leastGap = medianOf(std::span(durations)) / 4 + powers.whole.step;
    std::vector<double> strengths;
    for (std::size_t i = 0; i < gaps; ++i) {
        const std::size_t first = i - std::min(i, kindReach - 1);
        const std::size_t end = std::min(gaps, i + kindReach);
        const double greatest = std::ranges::max(std::span(changes).subspan(first, end - first));
        strengths.push_back(
            std::log(elements[i + 1].low - elements[i].high + leastGap) +
            (changes[i] == greatest ? std::log(std::max(1.0, changes[i] / driftChange)) : 0));
    }
    return strengths;
}

/// The strength of the strongest gap within groups. It is cut where the sorted strengths jump, with
/// a preference for more groups, so that one long pause does not hide the others.
double strongestInnerGap(std::span<const double> sorted) {
    double strongest = sorted.back();
    double bestJump = 0;
    for (std::size_t inner = (sorted.size() + 1) / 2; inner < sorted.size(); ++inner) {
        const double jump =
            (sorted[inner] - sorted[inner - 1]) *
            std::pow(static_cast<double>(sorted.size() - inner), moreGroupsExponent);
        if (jump > bestJump && sorted[inner] - sorted[inner / 2] > std::log(groupGapRatio)) {
            bestJump = jump;
            strongest = sorted[inner - 1];
        }
    }
    return strongest;
}

} // namespace

std::vector<double> closingFineness(std::span<const Interval> elements, const BandPowers& powers) {
    if (elements.size() < 2) {
        return {};
    }
    std::vector<double> gaps = gapStrengths(elements, powers);
    std::vector<double> sorted = gaps;
    std::ranges::sort(sorted);
    const Interval inner{sorted.front(), strongestInnerGap(sorted)};
    for (double& gap : gaps) {
        const double share = inner.size() > 0 ? (gap - inner.low) / inner.size() : 0.5;
        gap =
            gap > inner.high ? neverCloses : std::lerp(closingRange.high, closingRange.low, share);
    }
    return gaps;
}

} // namespace chirpscope::splitting
