#include "core/analysis/elements/pieces.h"

#include "core/analysis/elements/division.h"
#include "core/analysis/elements/edges.h"
#include "core/dsp/statistics.h"

#include <cmath>
#include <iterator>

namespace chirpscope::splitting {
namespace {

constexpr double pastFinest = 2;

// The first part of the way to the finest lowers the threshold, and the second opens the notes.
// These were chosen by eye on the finches, the toad, the frog and the bats.
constexpr int nearMissSteps = 8;
constexpr double nearMissFineness = 0.4;
/// The threshold falls between these shares of the elements' median depth.
constexpr Interval nearMissShares{0.2, 0.5};
/// It stays so many standard deviations over chance, or noise would break into elements.
constexpr double nearMissChances = 5;
constexpr double firstPulseFineness = 0.5;
/// Pulses with lower Division::odds never show. The second is for a box that was left whole.
constexpr double lowestPulseOdds = -6;
constexpr double lowestWholeOdds = -3;
/// Such a box may be noise or a whistle, and has no parts unless its level varies by this much.
constexpr double leastWholeContrastDb = 6;

/// One sound is delimited on the plain envelope, unless it stands out this far only on the other.
constexpr double plainContrastDb = 10;

/// An envelope, and its best division.
struct Reading {
    Envelope envelope;
    std::vector<Scale> scales;
    Division division;
};

Reading readingOf(Envelope envelope, const Task& task) {
    std::vector<Scale> scales = scalesOf(envelope, task);
    Division division = bestDivision(scales, task);
    return {std::move(envelope), std::move(scales), std::move(division)};
}

/// The better of the plain envelope and one that favours the bands with little noise.
Reading betterReading(const BandPowers& powers, std::span<const double> quiet, const Task& task) {
    Reading plain = readingOf(envelopeOf(powers, std::vector(quiet.size(), 1.0), quiet), task);
    Reading weighted = readingOf(envelopeOf(powers, contrastWeights(powers, quiet), quiet), task);
    const Division& division = weighted.division;
    if (!division.humps.empty() &&
        onlyMovesPower(division, weighted.scales[division.scale], powers)) {
        return plain;
    }
    const double odds = std::max(plain.division.odds, division.odds);
    const bool isBetter = odds > 0 ? division.merit > plain.division.merit
                                   : contrastDb(plain.scales) < plainContrastDb &&
                                         contrastDb(weighted.scales) > plainContrastDb;
    Reading& better = isBetter ? weighted : plain;
    if (!better.division.humps.empty()) {
        better.division.odds = odds;
    }
    return std::move(better);
}

/// What one automatic element and its surroundings hold, from some fineness on.
struct Stage {
    double from = 0;
    std::vector<Interval> elements;
};

/// The deepest hump alone, on the scale where a second one is the least likely to be chance.
Division loneHump(std::span<const Scale> scales) {
    Division lone;
    double clearest = 0;
    for (std::size_t index = 0; index < scales.size(); ++index) {
        std::vector<Hump> humps = humpsOf(scales[index].level, scales[index].floorDb, 0);
        if (humps.size() < 2) {
            continue;
        }
        std::ranges::partial_sort(humps, humps.begin() + 2, std::greater(), &Hump::depthDb);
        const double clear = humps[1].depthDb - nearMissChances * scales[index].chanceDb;
        if (clear > clearest) {
            clearest = clear;
            lone = {index, {humps.front()}};
        }
    }
    return lone;
}

/// Adds a stage to each element where a lower threshold on the same scale finds more.
void addNearMisses(std::vector<std::vector<Stage>>& stages, const Reading& reading,
                   const Division& division, const Series& whole, Interval bounds,
                   const Task& task) {
    const Scale& scale = reading.scales[division.scale];
    const std::vector<Hump> all = humpsOf(scale.level, scale.floorDb, 0);
    std::vector<std::ptrdiff_t> ends = valleysBetween(scale.level, division.humps);
    ends.push_back(scale.level.size());
    std::vector<double> depths(division.humps.size());
    std::ranges::transform(division.humps, depths.begin(), &Hump::depthDb);
    const double typicalDb = medianOf(std::span(depths));
    // A box that was left whole needs more, or a whistle would break up where it wavers.
    const double leastDb =
        nearMissChances * scale.chanceDb + (stages.size() == 1 ? leastWholeContrastDb : 0);
    for (int step = 1; step <= nearMissSteps; ++step) {
        task.checkpoint();
        const double share = static_cast<double>(step) / nearMissSteps;
        const double threshold = std::max(
            leastDb, typicalDb * std::lerp(nearMissShares.high, nearMissShares.low, share));
        std::vector<Hump> humps;
        std::ranges::copy_if(all, std::back_inserter(humps), [&](const Hump& hump) {
            return hump.depthDb > threshold ||
                   std::ranges::binary_search(division.humps, hump.top, {}, &Hump::top);
        });
        const std::vector<Interval> edges =
            edgesOf(humps, reading.scales, division.scale, whole, bounds);
        std::size_t next = 0;
        for (std::size_t i = 0; i < stages.size(); ++i) {
            Stage stage{share * nearMissFineness, {}};
            for (; next < humps.size() && humps[next].top < ends[i]; ++next) {
                stage.elements.push_back(edges[next]);
            }
            if (stage.elements.size() > stages[i].back().elements.size()) {
                stages[i].push_back(std::move(stage));
            }
        }
    }
}

/// Divides the automatic element as the box was divided. The less it seems to have pulses, the
/// higher is the fineness at which they show.
void addPulses(std::vector<Stage>& stages, const Envelope& envelope, const Series& whole,
               double lowestOdds, const Task& task) {
    const Interval note = stages.front().elements.front();
    const Reading inner =
        readingOf({envelope.power.within(note), envelope.widthHz, envelope.quiet}, task);
    const Division& division = inner.division;
    if (division.odds < lowestOdds) {
        return;
    }
    const double doubtful = std::max(0.0, division.odds / lowestOdds);
    Stage stage{std::lerp(firstPulseFineness, 1.0, doubtful),
                edgesOf(division.humps, inner.scales, division.scale, whole, note)};
    std::ranges::copy_if(
        stages.back().elements, std::back_inserter(stage.elements),
        [&](Interval other) { return other.high <= note.low || other.low >= note.high; });
    std::ranges::sort(stage.elements, {}, &Interval::low);
    if (stage.elements.size() > stages.back().elements.size()) {
        stages.push_back(std::move(stage));
    }
}

} // namespace

std::vector<Piece> piecesOf(const BandPowers& powers, std::span<const double> quiet,
                            Interval bounds, const Task& task) {
    const Reading reading = betterReading(powers, quiet, task);
    const Division& division = reading.division;
    const bool isDivided = division.odds > 0;
    const bool mayHaveParts = isDivided || contrastDb(reading.scales) > leastWholeContrastDb;
    std::vector<std::vector<Stage>> stages;
    if (isDivided) {
        for (const Interval time :
             edgesOf(division.humps, reading.scales, division.scale, powers.whole, bounds)) {
            stages.push_back({Stage{0, {time}}});
        }
        addNearMisses(stages, reading, division, powers.whole, bounds, task);
    } else {
        stages.push_back({Stage{0, {edgesOfOne(reading.scales, powers.whole, bounds)}}});
        if (const Division lone = loneHump(reading.scales); mayHaveParts && !lone.humps.empty()) {
            addNearMisses(stages, reading, lone, powers.whole, bounds, task);
        }
    }

    std::vector<Piece> pieces;
    for (std::vector<Stage>& own : stages) {
        task.report(0.5 + (own.front().elements.front().low - bounds.low) / bounds.size() / 2);
        if (mayHaveParts) {
            addPulses(own, reading.envelope, powers.whole,
                      isDivided ? lowestPulseOdds : lowestWholeOdds, task);
        }
        for (std::size_t i = 0; i < own.size(); ++i) {
            for (const Interval time : own[i].elements) {
                pieces.push_back(
                    {time, own[i].from, i + 1 < own.size() ? own[i + 1].from : pastFinest});
            }
        }
    }
    return pieces;
}

} // namespace chirpscope::splitting
