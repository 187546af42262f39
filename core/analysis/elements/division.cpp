#include "core/analysis/elements/division.h"

#include "core/dsp/kernels.h"
#include "core/dsp/statistics.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace chirpscope::splitting {
namespace {

constexpr double leastHumpDb = 0.5;
/// The thresholds that are tried. None is under leastThresholdChances standard deviations.
constexpr Interval thresholdsDb{2, 45};
constexpr double thresholdRatio = 1.2;
constexpr double leastThresholdChances = 2;

/// What speaks for or against a division. None depends on the sound's speed, pitch or gain.
struct Evidence {
    /// The mean and the standard deviation of the logarithms of the humps' depths in dB.
    double depth = 0;
    double spread = 0;
    /// The logarithm of the typical depth over chance's standard deviation.
    double clearness = 0;
    /// The logarithm of the count.
    double count = 0;
    /// The logarithm of the shallowest hump's depth over that of the deepest that is left out.
    double margin = 0;
    /// The 4-norm of the depths that are left out, over the typical depth.
    double rest = 0;
    /// From rhythmOf().
    double rhythm = 0;
    /// The logarithm of the typical interval over the smoothing. It is high for brief dips.
    double spacing = 0;
    /// The share of the time from the first hump to the last in which the level is low.
    double idle = 0;
};

// The weights of these two functions were fitted by logistic regression to the songs, pulse trains,
// single calls and noises that docs/elements.md names.
double meritFrom(const Evidence& e) {
    return 7.7 * e.depth - 6.7 * e.spread + 4.0 * e.clearness + 7.0 * e.count + 3.5 * e.margin -
           8.5 * e.rest + 6.1 * e.rhythm;
}

/// The weight of rhythm was then raised by a sixth, since the trains that it missed were steady.
double oddsFrom(const Evidence& e) {
    return -18.8 + 10.7 * e.depth - 4.7 * e.spacing + 5.4 * e.rhythm + 12.5 * e.idle;
}

// The rest were tuned on the same sounds.
/// Beyond these, more clearness and more margin count for nothing.
constexpr double clearestChances = 12;
constexpr double widestMargin = 3;
/// The level is low where it lies this share of the typical depth under the typical top.
constexpr double idleShare = 0.7;
/// The mean slip of the humps of noise, of the steadiest train, and of the least steady.
constexpr double chanceSlip = 0.35;
constexpr Interval steadySlips{0.05, 0.15};
/// The share of a steady train's slips that are like those of noise.
constexpr double offBeatShare = 0.2;
/// A longer train must gain this much evidence for each hump, and make up for this share of the
/// merit that it loses.
constexpr double beatCost = 0.7;
constexpr double beatMeritWeight = 0.3;
/// Two divisions are of one train if the logarithms of their intervals differ by less.
constexpr double sameTrainSlip = 0.25;
/// A train is followed on the scales whose smoothing is such a share of its interval.
constexpr Interval beatSmoothings{0.03, 0.25};
/// Power has only moved if the bands lose this share of what others gain.
constexpr double movedShare = 0.5;

void findIntervals(Division& division, const Series& level) {
    std::vector<double> intervals;
    double last = middleOf(level, division.humps.front(), division.thresholdDb);
    for (const Hump& hump : std::span(division.humps).subspan(1)) {
        const double middle = middleOf(level, hump, division.thresholdDb);
        const double interval = std::max(1.0, middle - last) * level.step;
        if (!intervals.empty()) {
            division.slips.push_back(std::abs(std::log(interval / intervals.back())));
        }
        intervals.push_back(interval);
        last = middle;
    }
    division.intervalS = medianOf(std::span(intervals));
}

/// The logarithm of how much steadier than chance the intervals are. Few of them count for less.
double rhythmOf(std::span<const double> slips) {
    constexpr double steadiest = 0.03;
    constexpr double byChance = 0.4;
    constexpr double wildest = 0.5;
    constexpr double halfBelieved = 4;
    const auto count = static_cast<double>(slips.size());
    double mean = 0;
    for (const double slip : slips) {
        mean += std::min(wildest, slip) / count;
    }
    return count / (count + halfBelieved) * std::log(byChance / (mean + steadiest));
}

double idleTime(const Series& level, std::span<const Hump> humps, double typicalDb) {
    std::vector<float> tops;
    for (const Hump& hump : humps) {
        tops.push_back(level.values[hump.top]);
    }
    const double line = medianOf(std::span(tops)) - idleShare * typicalDb;
    const auto train =
        std::span(level.values).subspan(humps.front().top, humps.back().top - humps.front().top);
    const auto low = std::ranges::count_if(train, [line](float value) { return value < line; });
    return static_cast<double>(low) / static_cast<double>(train.size());
}

Evidence evidenceFor(const Division& division, const Scale& scale, std::span<const Hump> all) {
    std::vector<double> depths;
    double deepestLeft = leastHumpDb;
    double fourthsLeft = 0;
    for (const Hump& hump : all) {
        if (depths.size() < division.humps.size() &&
            division.humps[depths.size()].top == hump.top) {
            depths.push_back(std::log(hump.depthDb));
        } else {
            deepestLeft = std::max(deepestLeft, hump.depthDb);
            const double square = hump.depthDb * hump.depthDb;
            fourthsLeft += square * square;
        }
    }
    // The deepest stands on what is around the whole sound, and says nothing about its parts.
    std::ranges::sort(depths);
    depths.back() = depths[depths.size() - 2];
    const auto count = static_cast<double>(depths.size());
    const double mean = std::accumulate(depths.begin(), depths.end(), 0.0) / count;
    const double square =
        std::inner_product(depths.begin(), depths.end(), depths.begin(), 0.0) / count;
    const double typicalDb = std::exp(mean);
    return {.depth = mean,
            .spread = std::sqrt(std::max(0.0, square - mean * mean)),
            .clearness = std::log(std::min(clearestChances, typicalDb / scale.chanceDb)),
            .count = std::log(count),
            .margin = std::min(std::log(widestMargin), depths.front() - std::log(deepestLeft)),
            .rest = std::pow(fourthsLeft, 0.25) / typicalDb,
            .rhythm = rhythmOf(division.slips),
            .spacing = std::log(division.intervalS / scale.smoothingS),
            .idle = idleTime(scale.level, division.humps, typicalDb)};
}

/// Adds the divisions of one scale, one for each threshold that changes the count.
void addDivisions(std::vector<Division>& divisions, std::size_t index, const Scale& scale,
                  double floorDb, const Task& task) {
    const std::vector<Hump> all = humpsOf(scale.level, floorDb, leastHumpDb);
    std::size_t lastCount = 0;
    for (double threshold = thresholdsDb.low; threshold < thresholdsDb.high;
         threshold *= thresholdRatio) {
        if (threshold < leastThresholdChances * scale.chanceDb) {
            continue;
        }
        task.checkpoint();
        Division division{index, chainOf(scale.level, all, threshold), threshold};
        if (division.humps.size() < 2) {
            break;
        }
        if (division.humps.size() != lastCount) {
            lastCount = division.humps.size();
            findIntervals(division, scale.level);
            const Evidence evidence = evidenceFor(division, scale, all);
            division.odds = oddsFrom(evidence);
            division.merit = meritFrom(evidence);
            divisions.push_back(std::move(division));
        }
    }
}

/// Merit favours deep humps, and so loses the end of a train that fades into noise. If `best` keeps
/// time, this finds the division that carries its beat furthest.
Division wholeTrain(const Division& best, std::span<const Scale> scales, const Task& task) {
    constexpr std::size_t fewestSlips = 4;
    std::vector<double> slips = best.slips;
    if (slips.size() < fewestSlips) {
        return best;
    }
    // Slips are taken to be exponentially distributed, so their median gives their mean.
    const double own = std::max(steadySlips.low, medianOf(std::span(slips)) / std::numbers::ln2);
    if (own > steadySlips.high) {
        return best;
    }
    // On the beat, even a hump that hardly rises over the noise may be a pulse.
    std::vector<Division> divisions{best};
    for (std::size_t index = 0; index < scales.size(); ++index) {
        if (beatSmoothings.contains(scales[index].smoothingS / best.intervalS)) {
            addDivisions(divisions, index, scales[index], kernels::silenceDb, task);
        }
    }
    return *std::ranges::max_element(divisions, {}, [&](const Division& other) {
        if (other.humps.size() < best.humps.size() ||
            std::abs(std::log(other.intervalS / best.intervalS)) > sameTrainSlip) {
            return -std::numeric_limits<double>::infinity();
        }
        double evidence = beatMeritWeight * other.merit;
        for (const double slip : other.slips) {
            const double likelihoodRatio =
                chanceSlip / own * std::exp(slip / chanceSlip - slip / own);
            evidence += std::log(std::lerp(likelihoodRatio, 1.0, offBeatShare)) - beatCost;
        }
        return evidence;
    });
}

} // namespace

Division bestDivision(std::span<const Scale> scales, const Task& task) {
    std::vector<Division> divisions;
    for (std::size_t index = 0; index < scales.size(); ++index) {
        addDivisions(divisions, index, scales[index], scales[index].floorDb, task);
    }
    if (divisions.empty()) {
        return {};
    }
    const Division& best = *std::ranges::max_element(divisions, {}, &Division::merit);
    Division chosen = wholeTrain(best, scales, task);
    chosen.merit = best.merit;
    chosen.odds = std::ranges::max_element(divisions, {}, &Division::odds)->odds;
    return chosen;
}

bool onlyMovesPower(const Division& division, const Scale& scale, const BandPowers& powers) {
    const std::vector<std::ptrdiff_t> valleys = valleysBetween(scale.level, division.humps);
    const auto count = static_cast<double>(valleys.size());
    double gained = 0;
    double lost = 0;
    for (const auto& [widthHz, power] : powers.bands) {
        const auto powerAt = [&, &series = power](std::ptrdiff_t index) {
            const double time = scale.level.timeAt(static_cast<double>(index));
            return meanPower(series.within(Interval::around(time, 2 * scale.smoothingS)));
        };
        double onHumps = 0;
        double inValleys = 0;
        for (std::size_t i = 0; i < valleys.size(); ++i) {
            onHumps += (powerAt(division.humps[i].top) + powerAt(division.humps[i + 1].top)) / 2;
            inValleys += powerAt(valleys[i]);
        }
        // Loud rumble differs between any two sets of times, by up to about this much.
        const double chance = 3 * std::hypot(onHumps, inValleys) /
                              std::sqrt(count * (1 + 2 * scale.smoothingS * widthHz));
        gained += std::max(0.0, onHumps - inValleys);
        lost += inValleys - onHumps > chance ? inValleys - onHumps : 0;
    }
    return lost > movedShare * gained;
}

} // namespace chirpscope::splitting
