#include "core/analysis/calls/bursts.h"

#include "core/analysis/calls/burst_cells.h"
#include "core/analysis/calls/envelope.h"
#include "core/analysis/calls/steady_trains.h"
#include "core/analysis/removal/sound_mask.h"
#include "core/dsp/decibels.h"
#include "core/dsp/statistics.h"

#include <cmath>
#include <numeric>

namespace chirpscope::calling {

namespace {

// These were tuned on the clips of the field recordings, and on the calls of
// tests/benchmarks/degraded_calls.py that are not kept aside.

/// The window decides what a silence is: gaps of less than about two windows are not seen. Voices
/// above `ultrasoundHz` have shorter notes and shorter echoes, and get a shorter one.
constexpr double audibleWindowS = 0.006;
constexpr double ultrasonicWindowS = 0.001;
constexpr double ultrasoundHz = 18000;
/// A burst whose centre lies under this many bins could be any rumble.
constexpr double leastCentreBins = 1.8;
constexpr int leastBurstWindow = 64;
/// An island with less contrast is a chance peak of the noise.
constexpr double leastBurstContrast = 60;
/// A valley of the envelope is a silence if it lies this far under the sound on both sides.
constexpr double silenceDepthDb = 16;
/// But modulation and echoes make brief dips in a long sound. So unless one side is as short as a
/// pulse, the valley must be as deep as `sureSilenceDb`, or else keep `lastingSilenceDb` in a mean
/// over `briefDipFrames` on each side.
constexpr std::int64_t mostPulseFrames = 10;
constexpr double sureSilenceDb = 24;
constexpr double lastingSilenceDb = 12;
constexpr std::size_t briefDipFrames = 3;
/// The sound before a silence is sought within this many frames. A slower dip is a fade.
constexpr std::int64_t silenceReach = 30;
/// A burst begins and ends where its envelope passes these levels under its peak.
constexpr double burstStartDb = 25;
constexpr double burstEndDb = 20;
/// A cell's power counts from this many times its noise.
constexpr float noiseMargin = 3;
/// An island's top is its loudest cell, of those that have about this many times their noise.
constexpr float clearRatio = 100;
/// Two kinds of cell are not part of the sound. One lies in louder noise than the top does, and has
/// under `surgeRatio` times that noise. The other lies an octave or more below the top, and has
/// under `rumbleShare` of its power.
constexpr float surgeRatio = 15;
constexpr float rumbleShare = 0.03F;
/// A lower burst than this within a steady train is a part of it.
constexpr double pulseHeightDb = 18;
/// This share of a burst's energy lies outside its band on each side.
constexpr double outsideBandShare = 0.005;
/// Two bursts are bands of one sound if the weaker lies within the stronger for this share of its
/// time, and lasts at least the second share as long.
constexpr double withinShare = 0.7;
constexpr double alikeLengthShare = 0.4;

/// The cells of a burst, before it is described.
struct Patch {
    IndexRange frames;
    std::vector<std::int32_t> cells{};
    double energy = 0;
};

/// Returns the valleys of `powers` that are silences, and then its size.
std::vector<std::int64_t> silencesOf(std::span<const double> powers) {
    const std::vector<double> smooth = movingMeans(powers, 1);
    const std::vector<double> slow = movingMeans(powers, briefDipFrames);
    const std::vector<std::int64_t> valleys = valleysOf(smooth, powerRatio(silenceDepthDb));
    std::vector<std::int64_t> silences;
    for (std::size_t i = 0; i + 1 < valleys.size(); ++i) {
        const std::int64_t first = i > 0 ? valleys[i - 1] : 0;
        // A faint click in a long gap has valleys on both sides, so look past it.
        const std::int64_t from =
            std::min(first, std::max<std::int64_t>(valleys[i] - 2 * silenceReach, 0));
        const IndexRange near{
            from, std::clamp(valleys[i] + 2 * silenceReach, valleys[i + 1], valleys.back()) - from};
        const auto isDeep = [&](const std::vector<double>& envelope, double depthDb) {
            const auto at = envelope.begin() + valleys[i];
            return std::min(*std::max_element(envelope.begin() + near.first, at),
                            *std::max_element(at, envelope.begin() + near.end())) >
                   powerRatio(depthDb) * *at;
        };
        if (std::min(valleys[i] - first, valleys[i + 1] - valleys[i]) < mostPulseFrames ||
            isDeep(smooth, sureSilenceDb) || isDeep(slow, lastingSilenceDb)) {
            silences.push_back(valleys[i]);
        }
    }
    silences.push_back(valleys.back());
    return silences;
}

class BurstSearch {
public:
    explicit BurstSearch(const BurstCells& cells) : cells_(cells), bins_(cells.power.bins) {}

    /// Adds a patch for each stretch of `island` between its valleys.
    void addIsland(removing::Island island) {
        const auto ratioOf = [&](std::int32_t cell) {
            return cells_.power.values[cell] / cells_.noise[cell % bins_];
        };
        const std::int32_t top = std::ranges::max(island.cells, {}, [&](std::int32_t cell) {
            return cells_.power.values[cell] * std::pow(std::min(ratioOf(cell), clearRatio), 2.0F);
        });
        // Surges of the noise and rumble would fill the valleys.
        std::erase_if(island.cells, [&](std::int32_t cell) {
            const bool isSurge = cells_.noise[cell % bins_] > 2 * cells_.noise[top % bins_] &&
                                 ratioOf(cell) < surgeRatio;
            return isSurge || (2 * (cell % bins_) < top % bins_ &&
                               cells_.power.values[cell] < rumbleShare * cells_.power.values[top]);
        });
        const auto [lowest, highest] = std::ranges::minmax(island.cells);
        const IndexRange frames{lowest / bins_, highest / bins_ - lowest / bins_ + 1};
        const std::vector<double> powers = envelopeOf({frames, island.cells});
        // Valleys are judged with the noise in them, so that its estimate does not move them.
        std::vector<double> withNoise(frames.count, cells_.noise[top % bins_]);
        for (const std::int32_t cell : island.cells) {
            withNoise[cell / bins_ - frames.first] += cells_.power.values[cell];
        }
        std::vector<std::size_t> owners(frames.count, SIZE_MAX);
        std::int64_t first = 0;
        for (const std::int64_t valley : silencesOf(withNoise)) {
            const double peak = *std::max_element(powers.begin() + first, powers.begin() + valley);
            std::int64_t end = valley;
            while (powers[first] * powerRatio(burstStartDb) < peak) {
                ++first;
            }
            while (powers[end - 1] * powerRatio(burstEndDb) < peak) {
                --end;
            }
            std::fill(owners.begin() + first, owners.begin() + end, patches_.size());
            patches_.push_back(
                {.frames = {frames.first + first, end - first},
                 .energy = std::accumulate(powers.begin() + first, powers.begin() + end, 0.0)});
            first = valley;
        }
        for (const std::int32_t cell : island.cells) {
            if (const std::size_t owner = owners[cell / bins_ - frames.first]; owner != SIZE_MAX) {
                patches_[owner].cells.push_back(cell);
            }
        }
    }

    std::vector<Burst> bursts() {
        std::erase_if(patches_, [](const Patch& patch) { return patch.energy <= 0; });
        std::ranges::stable_sort(patches_, std::greater(), &Patch::energy);
        std::vector<Patch> wholes;
        for (Patch& patch : patches_) {
            const auto holder = std::ranges::find_if(wholes, [&](const Patch& whole) {
                const auto shared =
                    static_cast<double>(std::min(whole.frames.end(), patch.frames.end()) -
                                        std::max(whole.frames.first, patch.frames.first));
                return shared >= withinShare * static_cast<double>(patch.frames.count) &&
                       shared >= alikeLengthShare * static_cast<double>(whole.frames.count);
            });
            if (holder == wholes.end()) {
                wholes.push_back(std::move(patch));
                continue;
            }
            std::ranges::copy_if(patch.cells, std::back_inserter(holder->cells),
                                 [&](std::int32_t cell) {
                                     return cell / bins_ >= holder->frames.first &&
                                            cell / bins_ < holder->frames.end();
                                 });
        }
        std::vector<Burst> found;
        found.reserve(wholes.size());
        for (const Patch& whole : wholes) {
            found.push_back(burstOf(whole));
        }
        return found;
    }

private:
    double excessOf(std::int32_t cell) const {
        return std::max(cells_.power.values[cell] - noiseMargin * cells_.noise[cell % bins_], 0.0F);
    }

    std::vector<double> envelopeOf(const Patch& patch) const {
        std::vector<double> powers(patch.frames.count);
        for (const std::int32_t cell : patch.cells) {
            powers[cell / bins_ - patch.frames.first] += excessOf(cell);
        }
        return powers;
    }

    Burst burstOf(const Patch& patch) const {
        Burst burst;
        burst.stepS = cells_.stepS;
        std::int64_t frame = patch.frames.first;
        for (const double power : envelopeOf(patch)) {
            burst.frames.push_back({cells_.timesS[frame++], power});
        }
        std::vector<double> sums(bins_);
        double heights = 0;
        for (const std::int32_t cell : patch.cells) {
            sums[cell % bins_] += excessOf(cell);
            heights += excessOf(cell) * std::log10(1 + excessOf(cell) / cells_.noise[cell % bins_]);
        }
        std::partial_sum(sums.begin(), sums.end(), sums.begin());
        const auto binAt = [&](double share) {
            return std::ranges::lower_bound(sums, share * sums.back()) - sums.begin();
        };
        const auto binsWithin = [&](double outside) {
            return IndexRange{binAt(outside), binAt(1 - outside) - binAt(outside) + 1};
        };
        burst.band = cells_.bandOf(binsWithin(outsideBandShare));
        burst.centreHz = static_cast<double>(binAt(0.5)) * cells_.binHz;
        burst.heightDb = 10 * heights / sums.back();
        burst.colourDb = colourOf(patch.frames, binsWithin(0.25));
        burst.silence = silenceBefore(patch.frames, binsWithin(0.05));
        return burst;
    }

    double colourOf(IndexRange frames, IndexRange core) const {
        std::vector<double> ratios(bins_);
        for (std::int64_t frame = frames.first; frame < frames.end(); ++frame) {
            for (std::int64_t bin = 0; bin < bins_; ++bin) {
                ratios[bin] += cells_.power[frame][bin] / cells_.noise[bin];
            }
        }
        const double inCore =
            std::accumulate(ratios.begin() + core.first, ratios.begin() + core.end(), 0.0) /
            static_cast<double>(core.count);
        return 10 * std::log10(inCore / quantileOf(std::span(ratios), 0.1));
    }

    std::optional<Silence> silenceBefore(IndexRange frames, IndexRange bins) const {
        const std::int64_t first = std::max<std::int64_t>(frames.first - silenceReach, 0);
        const std::int64_t end = std::min(frames.end(), frames.first + silenceReach / 2);
        std::vector<double> powers;
        for (std::int64_t frame = first; frame < end; ++frame) {
            powers.push_back(cells_.powerIn(frame, bins));
        }
        const std::vector<std::int64_t> valleys = silencesOf(powers);
        const auto after =
            std::upper_bound(valleys.begin(), valleys.end() - 1, frames.first + 1 - first);
        if (after == valleys.begin()) {
            return std::nullopt;
        }
        const std::int64_t valley = *(after - 1);
        return Silence{
            {Interval::around(cells_.timesS[first + valley], cells_.stepS), cells_.bandOf(bins)},
            movingMeans(powers, 1)[valley]};
    }

    const BurstCells& cells_;
    std::int64_t bins_;
    std::vector<Patch> patches_;
};

} // namespace

double Burst::sum() const {
    return std::accumulate(frames.begin(), frames.end(), 0.0,
                           [](double total, const Frame& frame) { return total + frame.power; });
}

double Burst::peak() const {
    return std::ranges::max(frames, {}, &Frame::power).power;
}

std::vector<Burst> findBursts(const Clip& clip, Interval band, const Task& task) {
    std::vector<Burst> bursts;
    const bool hasUltrasound = clip.rate / 2 > 1.5 * ultrasoundHz;
    for (const double windowS : {audibleWindowS, ultrasonicWindowS}) {
        const int size = std::max(
            leastBurstWindow,
            2 * static_cast<int>(fastFftSize(static_cast<std::size_t>(windowS * clip.rate / 2))));
        const double seamHz = hasUltrasound ? ultrasoundHz : clip.rate / 2;
        const Interval centres = windowS == audibleWindowS
                                     ? Interval{leastCentreBins * clip.rate / size, seamHz}
                                     : Interval{seamHz, clip.rate / 2};
        const Interval searched = band.clippedTo({0, std::min(clip.rate / 2, 1.5 * centres.high)});
        if (searched.clippedTo(centres).size() <= 0) {
            continue;
        }
        const BurstCells cells(clip, size, searched.high, task);
        const removing::Cells& power = cells.power;
        const auto lowest = std::llround(std::max(searched.low, centres.low / 2) / cells.binHz);
        const auto highest =
            std::min<std::int64_t>(std::llround(searched.high / cells.binHz), power.bins - 1);
        if (power.frames == 0 || highest < lowest) {
            continue;
        }
        BurstSearch search(cells);
        for (removing::Island& island : removing::islandsOfSound(
                 power, cells.noise, removing::Cells(power.frames, power.bins), 0,
                 {{0, power.frames}, {lowest, highest - lowest + 1}}, task)) {
            if (island.contrast >= leastBurstContrast) {
                search.addIsland(std::move(island));
            }
        }
        std::vector<Burst> found = search.bursts();
        for (Burst& train : steadyTrainsIn(cells, {lowest, highest - lowest + 1})) {
            // The train's louder pulses may have made islands.
            std::erase_if(found, [&](const Burst& burst) {
                return train.band.contains(burst.centreHz) && burst.heightDb < pulseHeightDb &&
                       train.time().contains(burst.time().centre());
            });
            found.push_back(std::move(train));
        }
        for (Burst& burst : found) {
            if (centres.contains(burst.centreHz)) {
                bursts.push_back(std::move(burst));
            }
        }
    }
    std::ranges::stable_sort(bursts, {}, [](const Burst& burst) { return burst.time().low; });
    return bursts;
}

void appendBursts(std::vector<Burst>& bursts, std::vector<Burst> later, double seamS) {
    const auto known = std::ssize(bursts);
    for (Burst& burst : later) {
        const auto isHead = [&](const Burst& head) {
            return head.stepS == burst.stepS && head.band.contains(burst.centreHz) &&
                   std::abs(head.time().high - seamS) < burst.stepS;
        };
        const auto head = burst.time().low < seamS + burst.stepS
                              ? std::find_if(bursts.begin(), bursts.begin() + known, isHead)
                              : bursts.begin() + known;
        if (head == bursts.begin() + known) {
            bursts.push_back(std::move(burst));
        } else {
            head->frames.insert(head->frames.end(), burst.frames.begin(), burst.frames.end());
        }
    }
}

} // namespace chirpscope::calling
