#include "core/analysis/removal/echo_fit.h"

#include "core/dsp/kernels.h"

#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

namespace chirpscope::removing {
namespace {

// These were tuned on the calls of tests/benchmarks/degraded_calls.py that are not kept aside.

/// The reverberation times that are tried for audible sound, in seconds.
constexpr double shortestDecay = 0.1;
constexpr double longestDecay = 3.2;
/// What dies away faster than this is taken for the call's own ending. A longer time spares more
/// calls that fade, and leaves the echoes of more small rooms.
constexpr double ownEndingDecay = 0.22;
/// The shares that are tried, in dB. Weaker echoes move no value and hardly show in a picture.
constexpr double weakestShareDb = -24;
constexpr double strongestShareDb = 6;
/// Rooms and forests decay more slowly as time goes on, so this part of the tail's energy decays
/// lateSlowing times more slowly than the rest.
constexpr double lateShare = 0.06;
constexpr double lateSlowing = 3;

/// The fit pools frames to about this step, in seconds for audible sound, and bins in pairs.
constexpr double fitStep = 0.01;
constexpr std::int64_t fitPooledBins = 2;
/// It takes the loudest bins until it has this many cells. More take longer, and add little.
constexpr std::int64_t fitCells = 6000;
/// A sound has ended in the cells that lie this far under their bin's recent peak, in dB. With
/// less, the dips of a steady note pass for echoes; with more, loud echoes are seen too late.
constexpr double endedDb = 9;
/// A new sound begins in a cell that comes back to within resumedDb of the peak, or that lies
/// onsetDb over the cells before it.
constexpr double resumedDb = 5;
constexpr double onsetDb = 10;
/// A peak counts if it is this far over the noise, in dB.
constexpr double telltalePeakDb = 13;
/// The cells after a sound's end count less by the factor e in this many seconds, since the early
/// tail holds the energy.
constexpr double evidenceSeconds = 0.2;
/// The shape of the gamma distribution of a pooled cell of noise or echo.
constexpr double pooledShape = 1.5;
/// The cost of a cell that holds far more than the tail, and so holds some other sound.
constexpr double otherSoundCost = 3;
/// Echoes are accepted if they lower the cost by this much.
constexpr double leastGain = 25;
/// Echoes as loud as the call add this much to the cost of each cell that counts, so that weaker
/// echoes win where the evidence allows either.
constexpr double sharePenalty = 0.025;

/// The tail that the direct sound so far has left in each bin.
class Tail {
public:
    Tail(const EchoModel& model, double step, std::size_t bins) : early_(bins), late_(bins) {
        const double kept = std::pow(10, -6 * step / model.decaySeconds);
        const double keptLate = std::pow(kept, 1 / lateSlowing);
        earlyKept_ = static_cast<float>(kept);
        lateKept_ = static_cast<float>(keptLate);
        // The first half step of the tail falls in the frame of the direct sound itself.
        const double own = model.share * (1 - std::sqrt(kept));
        const double share = (model.share - own) / (1 + own);
        earlyGain_ = static_cast<float>(share * (1 - lateShare) * (1 - kept));
        lateGain_ = static_cast<float>(share * lateShare * (1 - keptLate));
    }

    /// Writes the tail under one frame to `echoes`, and moves on to the next frame. What the frame
    /// has over the tail and the noise is direct sound, and feeds the tail as far as `drive` says.
    void step(std::span<const float> power, std::span<const float> noise,
              std::span<const float> drive, std::span<float> echoes) {
        for (std::size_t bin = 0; bin < power.size(); ++bin) {
            const float tail = early_[bin] + late_[bin];
            const float direct = drive[bin] * (power[bin] - noise[bin] - tail);
            // The floor keeps the tail positive, and clear of denormal numbers, which are slow.
            const float least = 1e-6F * noise[bin];
            early_[bin] = std::max(least, earlyKept_ * early_[bin] + earlyGain_ * direct);
            late_[bin] = std::max(least, lateKept_ * late_[bin] + lateGain_ * direct);
            echoes[bin] = tail;
        }
    }

private:
    std::vector<float> early_;
    std::vector<float> late_;
    float earlyKept_;
    float lateKept_;
    float earlyGain_;
    float lateGain_;
};

/// The cells that the model is fitted to, in units of their noise.
struct DecayEvidence {
    Cells power;
    /// Holds 0 where a sound has ended, so that the tail decays freely there, and otherwise 1.
    Cells drive;
    /// How much each cell counts. It is 0 except where a sound has ended.
    Cells weight;
    double step = 0;
};

/// The loudest of `bins`, pooled and divided by their noise.
Cells pooledLoudBins(const Cells& power, std::span<const float> noise, IndexRange bins,
                     std::int64_t pooledFrames) {
    const std::int64_t groups = (bins.count + fitPooledBins - 1) / fitPooledBins;
    Cells pooled(power.frames / pooledFrames, groups);
    std::vector<float> groupNoise(groups);
    for (std::int64_t bin = 0; bin < bins.count; ++bin) {
        groupNoise[bin / fitPooledBins] +=
            noise[bins.first + bin] * static_cast<float>(pooledFrames);
    }
    for (std::int64_t frame = 0; frame < pooled.frames * pooledFrames; ++frame) {
        const auto cells = power[frame].subspan(bins.first);
        const auto sums = pooled[frame / pooledFrames];
        for (std::int64_t bin = 0; bin < bins.count; ++bin) {
            sums[bin / fitPooledBins] += cells[bin];
        }
    }
    std::vector<float> peaks(groups);
    for (std::int64_t frame = 0; frame < pooled.frames; ++frame) {
        kernels::raiseTo(pooled[frame], peaks);
    }
    std::vector<std::int64_t> loudest;
    for (std::int64_t group = 0; group < groups; ++group) {
        if (peaks[group] > std::pow(10, telltalePeakDb / 10) * groupNoise[group]) {
            loudest.push_back(group);
        }
    }
    std::ranges::sort(loudest, std::greater(),
                      [&](std::int64_t group) { return std::pair(peaks[group], group); });
    const std::int64_t room = std::max<std::int64_t>(8, fitCells / (pooled.frames + 1));
    Cells chosen(pooled.frames, std::min<std::int64_t>(room, std::ssize(loudest)));
    for (std::int64_t frame = 0; frame < chosen.frames; ++frame) {
        for (std::int64_t i = 0; i < chosen.bins; ++i) {
            chosen[frame][i] = pooled[frame][loudest[i]] / groupNoise[loudest[i]];
        }
    }
    return chosen;
}

DecayEvidence decayEvidence(const PowerCells& cells, std::span<const float> noise, IndexRange bins,
                            double timeScale) {
    const auto pooledFrames =
        std::max<std::int64_t>(1, std::llround(fitStep * timeScale / cells.times.step));
    DecayEvidence evidence;
    evidence.power = pooledLoudBins(cells.power, noise, bins, pooledFrames);
    evidence.step = cells.times.step * static_cast<double>(pooledFrames);
    const Cells& power = evidence.power;
    evidence.drive = Cells(power.frames, power.bins);
    evidence.weight = Cells(power.frames, power.bins);

    const auto peakKept =
        static_cast<float>(std::pow(10, -6 * evidence.step / (longestDecay * timeScale)));
    const auto weightKept =
        static_cast<float>(std::exp(-evidence.step / (evidenceSeconds * timeScale)));
    const auto endedRatio = static_cast<float>(std::pow(10, -endedDb / 10));
    const auto telltalePeak = static_cast<float>(std::pow(10, telltalePeakDb / 10));
    const auto resumedRatio = static_cast<float>(std::pow(10, -resumedDb / 10));
    const auto onsetRatio = static_cast<float>(std::pow(10, onsetDb / 10));
    struct BinState {
        float peak = 0;
        /// The mean of the last few cells.
        float level = 0;
        float weight = 0;
        bool ended = false;
    };
    std::vector<BinState> states(power.bins);
    for (std::int64_t frame = 0; frame < power.frames; ++frame) {
        for (std::int64_t bin = 0; bin < power.bins; ++bin) {
            const float cell = power[frame][bin];
            BinState& state = states[bin];
            state.peak = std::max(cell, state.peak * peakKept);
            if (state.ended && cell > std::min(resumedRatio * state.peak,
                                               std::max(telltalePeak, onsetRatio * state.level))) {
                state.ended = false;
                state.peak = cell;
            }
            if (state.ended) {
                evidence.weight[frame][bin] = state.weight;
                state.weight = state.weight > 0.01F ? state.weight * weightKept : 0;
            } else {
                // The cell that shows the end does not count, since it was chosen for being low.
                evidence.drive[frame][bin] = 1;
                state.ended = cell < endedRatio * state.peak;
                state.weight = state.peak > telltalePeak ? 1 : 0;
            }
            state.level += (cell - state.level) / 3;
        }
    }
    return evidence;
}

/// The negative log-likelihood of a cell, by how far it lies over the power expected. The cell is
/// either gamma distributed about that power or holds some other sound, so the cost forgives a cell
/// that has more than expected, but not one that has less.
class CellCost {
public:
    CellCost() {
        for (std::size_t i = 0; i < costs_.size(); ++i) {
            const double excess =
                (static_cast<double>(i) / stepsPerDb - reachDb) * std::numbers::ln10 / 10;
            const double asExpected = std::exp(pooledShape * (1 + excess - std::exp(excess)));
            const double otherSound = std::exp(-otherSoundCost) / (1 + std::exp(-3 * excess));
            costs_[i] = static_cast<float>(-std::log(asExpected + otherSound));
        }
    }

    float operator()(float excessDb) const {
        const float place = (std::clamp<float>(excessDb, -reachDb, reachDb) + reachDb) * stepsPerDb;
        return costs_[static_cast<int>(place)];
    }

private:
    static constexpr int reachDb = 40;
    static constexpr int stepsPerDb = 8;
    std::array<float, 2 * reachDb * stepsPerDb + 1> costs_{};
};

double costOf(const EchoModel& model, const DecayEvidence& evidence) {
    static const CellCost cellCost;
    const Cells& power = evidence.power;
    const std::vector<float> noise(power.bins, 1);
    Tail tail(model, evidence.step, power.bins);
    Cells excess(power.frames, power.bins);
    for (std::int64_t frame = 0; frame < power.frames; ++frame) {
        tail.step(power[frame], noise, evidence.drive[frame], excess[frame]);
    }
    std::ranges::transform(power.values, excess.values, excess.values.begin(),
                           [](float cell, float echo) { return cell / (1 + echo); });
    kernels::toDecibels(excess.values, excess.values);
    std::ranges::transform(excess.values, excess.values.begin(), std::cref(cellCost));
    return kernels::dot(excess.values, evidence.weight.values);
}

} // namespace

double echoTimeScale(double hertz) {
    constexpr double highestAudibleHz = 9000;
    return std::clamp(std::pow(highestAudibleHz / std::max(hertz, 1.0), 2.5), 0.1, 1.0);
}

LoudSound loudSoundIn(const PowerCells& cells, std::span<const float> noise, IndexRange bins) {
    // Gaussian noise passes this many times its mean in one cell of half a million.
    constexpr float standsOut = 13;
    std::vector<float> sums(bins.count);
    for (std::int64_t frame = 0; frame < cells.power.frames; ++frame) {
        const auto power = cells.power[frame].subspan(bins.first);
        for (std::int64_t bin = 0; bin < bins.count; ++bin) {
            sums[bin] += std::max(0.0F, power[bin] - standsOut * noise[bins.first + bin]);
        }
    }
    const Grid band = cells.frequencies.part(bins);
    double total = 0;
    double moment = 0;
    for (std::size_t bin = 0; bin < band.count; ++bin) {
        total += sums[bin];
        moment += sums[bin] * band.at(bin);
    }
    return {total, total > 0 ? moment / total : band.extent().centre()};
}

std::optional<EchoModel> fitEchoes(const PowerCells& cells, std::span<const float> noise,
                                   IndexRange bins, double harmlessShare, const Task& task) {
    const double timeScale = echoTimeScale(loudSoundIn(cells, noise, bins).centreHz);
    const DecayEvidence evidence = decayEvidence(cells, noise, bins, timeScale);
    if (evidence.power.values.empty()) {
        return std::nullopt;
    }
    // A grid search in dB and octaves, which then halves its steps around the best point.
    const Interval sharesDb{weakestShareDb, strongestShareDb};
    const double shortest = std::max(shortestDecay * timeScale, 4 * cells.times.step);
    const Interval octaves{0, std::log2(longestDecay / shortestDecay)};
    const auto modelAt = [&](double shareDb, double octave) {
        return EchoModel{std::pow(10, shareDb / 10), shortest * std::exp2(octave)};
    };
    const double weights =
        std::reduce(evidence.weight.values.begin(), evidence.weight.values.end());
    double bestCost = INFINITY;
    std::pair<double, double> best;
    const auto consider = [&](double shareDb, double octave) {
        task.checkpoint();
        if (sharesDb.contains(shareDb) && octaves.contains(octave)) {
            if (const double cost = costOf(modelAt(shareDb, octave), evidence) +
                                    sharePenalty * weights * std::pow(10, shareDb / 10);
                cost < bestCost) {
                bestCost = cost;
                best = {shareDb, octave};
            }
        }
    };
    double stepDb = 6;
    double stepOctaves = 1;
    for (double shareDb = sharesDb.low; shareDb <= sharesDb.high; shareDb += stepDb) {
        for (double octave = octaves.low; octave <= octaves.high; octave += stepOctaves) {
            consider(shareDb, octave);
        }
    }
    while (stepDb > 0.5) {
        stepDb /= 2;
        stepOctaves /= 2;
        const auto [shareDb, octave] = best;
        for (const int place : {0, 1, 2, 3, 5, 6, 7, 8}) {
            const auto [row, column] = std::div(place, 3);
            consider(shareDb + (row - 1) * stepDb, octave + (column - 1) * stepOctaves);
        }
    }
    const double dryCost = costOf({0, shortest}, evidence);
    const EchoModel model = modelAt(best.first, best.second);
    const bool isOwnEnding =
        model.decaySeconds < ownEndingDecay * timeScale && model.share > harmlessShare;
    if (best.first == sharesDb.low || isOwnEnding || dryCost - bestCost < leastGain) {
        return std::nullopt;
    }
    return model;
}

Cells expectedEchoes(const PowerCells& cells, std::span<const float> noise,
                     const EchoModel& model) {
    const Cells& power = cells.power;
    std::vector<float> drive(power.bins, 1);
    Tail tail(model, cells.times.step, power.bins);
    Cells echoes(power.frames, power.bins);
    for (std::int64_t frame = 0; frame < power.frames; ++frame) {
        tail.step(power[frame], noise, drive, echoes[frame]);
    }
    return echoes;
}

} // namespace chirpscope::removing
