#include "core/analysis/removal/call_alone.h"

#include "core/analysis/removal/echo_fit.h"
#include "core/analysis/removal/faint_bands.h"
#include "core/analysis/removal/noise_estimate.h"
#include "core/analysis/removal/sound_mask.h"
#include "core/dsp/density_frames.h"

#include <cmath>
#include <numeric>

namespace chirpscope {
namespace removing {
namespace {

// These were tuned on the calls of tests/benchmarks/degraded_calls.py that are not kept aside.

/// The recording is read for half of the box's duration on each side, but at least this many frames
/// and this many seconds of audible sound. More steadies the estimates, and follows change less.
constexpr std::int64_t leastContextFrames = 48;
constexpr double leastContextSeconds = 0.6;
/// Where that shows no call, the box may lie within a long note, and this many seconds are read.
/// What then stands out is the call if it has this much contrast for each frame of the box.
constexpr double wideContextSeconds = 3;
constexpr double longNoteContrast = 20;
constexpr std::int64_t contextBins = 12;
/// A box is taken in pieces of at most this many cells, and at most this many frames.
constexpr std::int64_t pieceCells = 1 << 19;
constexpr std::int64_t pieceFrames = 2048;
/// This is low, since a tail that stays in an island is subtracted without bias.
constexpr float measuredEchoWeight = 0.3F;
/// An island is dropped if it has less than this share of the energy of the clearest. A higher
/// share drops more gusts and distant animals, and more faint parts of the call.
constexpr double leastIslandShare = 0.01;
/// An island of this much contrast is no chance of the noise, and is always kept.
constexpr double sureContrast = 500;
/// A gust in rumble can outweigh the call, though it hardly stands out. So an island whose noise is
/// rumbleRatio times that under the clearest is dropped, unless it has one of these two contrasts.
constexpr double rumbleRatio = 30;
constexpr double sureContrastInRumble = 3000;
constexpr double leastContrastShareInRumble = 0.1;
/// A call is too faint to measure if the contrast of its islands is under this.
constexpr double leastContrast = 60;
/// Steady tones are the call if the box's other bins have less than the first of these shares of
/// their energy, and their own bins no louder sound that adds the second.
constexpr double restBesideTones = 0.25;
constexpr double restUponTones = 2;
/// A frame has a point of the contours if its power is this many standard deviations over chance.
constexpr double contourDeviations = 2;
/// With fewer frames than this in and around the box, the call cannot be told from the noise.
constexpr std::int64_t leastTellingFrames = 24;

/// What was estimated for one piece of a box, on the estimation grid around it.
struct Piece {
    PowerCells cells;
    CellRange box;
    std::vector<float> noise;
    std::optional<EchoModel> model;
    /// Holds zeros unless the echoes are removed.
    Cells echoes;
    /// The cells that hold the call.
    CellMask call;
    double contrast = 0;
    bool steadyTone = false;
};

IndexRange cellsUnder(const Grid& grid, const Grid& other) {
    const auto first = static_cast<std::int64_t>(grid.nearest(other.start));
    return {first, static_cast<std::int64_t>(grid.nearest(other.at(other.count - 1))) + 1 - first};
}

IndexRange widenedBy(IndexRange range, std::int64_t margin) {
    return {range.first - margin, range.count + 2 * margin};
}

PowerCells cellsAround(const Signal& signal, const Stft& stft, const Grid& times,
                       const Grid& frequencies, double contextSeconds, const Task& task) {
    const Grid allTimes = stft.times(signal);
    const IndexRange frames = cellsUnder(allTimes, times);
    const IndexRange bins = cellsUnder(stft.frequencies(signal.sampleRate()), frequencies);
    const double seconds = contextSeconds * echoTimeScale(frequencies.extent().centre());
    const std::int64_t wanted = std::max(
        {frames.count / 2, leastContextFrames, static_cast<std::int64_t>(seconds / allTimes.step)});
    const std::int64_t context =
        std::min(wanted, std::max(leastContextFrames, pieceCells / bins.count));
    return readCells(signal, stft, {widenedBy(frames, context), widenedBy(bins, contextBins)},
                     task);
}

/// A hum or an insect that never pauses is noise, unless the box holds little else.
void keepSteadyTones(Piece& piece) {
    const std::vector<float> floor = withoutSteadyTones(piece.noise, piece.cells);
    double tones = 0;
    double upon = 0;
    double beside = 0;
    for (std::int64_t frame = piece.box.frames.first; frame < piece.box.frames.end(); ++frame) {
        for (std::int64_t bin = piece.box.bins.first; bin < piece.box.bins.end(); ++bin) {
            const double tone = piece.noise[bin] - floor[bin];
            tones += tone;
            (tone > 0 ? upon : beside) += piece.cells.power[frame][bin] - piece.noise[bin];
        }
    }
    if (tones > 0 && beside < restBesideTones * (tones + upon) && upon < restUponTones * tones) {
        piece.noise = floor;
        piece.steadyTone = true;
    }
}

void dropStrayIslands(std::vector<Island>& islands) {
    if (islands.empty()) {
        return;
    }
    const auto clearest = std::ranges::max_element(islands, {}, &Island::contrast);
    const double noiseUnderCall = clearest->energy / clearest->contrast;
    const double leastEnergy = leastIslandShare * clearest->energy;
    const double leastInRumble =
        std::min(sureContrastInRumble, leastContrastShareInRumble * clearest->contrast);
    std::erase_if(islands, [&](const Island& island) {
        return island.energy > rumbleRatio * noiseUnderCall * island.contrast
                   ? island.contrast < leastInRumble
                   : island.contrast < sureContrast && island.energy < leastEnergy;
    });
}

void findCall(Piece& piece, const Task& task) {
    const Cells& power = piece.cells.power;
    std::vector<Island> islands =
        islandsOfSound(power, piece.noise, piece.echoes, measuredEchoWeight, piece.box, task);
    dropStrayIslands(islands);
    for (const Island& island : islands) {
        piece.contrast += island.contrast;
    }
    piece.call = maskOf(islands, power);
    addFaintBands(power, piece.noise, piece.echoes, piece.box, piece.call);
}

Piece estimateFrom(PowerCells around, const Grid& times, const Grid& frequencies, Removal removal,
                   const Task& task) {
    Piece piece;
    piece.cells = std::move(around);
    const PowerCells& cells = piece.cells;
    piece.box = {cellsUnder(cells.times, times), cellsUnder(cells.frequencies, frequencies)};
    piece.noise = estimateNoise(cells.power, piece.box.frames, task);
    keepSteadyTones(piece);
    piece.model = fitEchoes(cells, piece.noise, piece.box.bins, 0, task);
    piece.echoes = removal.echoes && piece.model ? expectedEchoes(cells, piece.noise, *piece.model)
                                                 : Cells(cells.power.frames, cells.power.bins);
    findCall(piece, task);
    return piece;
}

Piece estimatePiece(const Signal& signal, const Stft& stft, const Grid& times,
                    const Grid& frequencies, Removal removal, const Task& task) {
    const auto withContext = [&](double seconds) {
        return estimateFrom(
            cellsAround(signal, estimationStft(stft), times, frequencies, seconds, task), times,
            frequencies, removal, task);
    };
    Piece piece = withContext(leastContextSeconds);
    if (piece.contrast < leastContrast && times.extent().size() < wideContextSeconds) {
        Piece wide = withContext(wideContextSeconds);
        if (wide.contrast > longNoteContrast * static_cast<double>(wide.box.frames.count)) {
            return wide;
        }
    }
    return piece;
}

/// Sums over the pieces of a box. The echo model's values are weighted by the call's energy.
struct Totals {
    double call = 0;
    double noise = 0;
    double contrast = 0;
    double callAmongEchoes = 0;
    double echoShare = 0;
    double echoDecay = 0;
    bool steadyTone = false;
    bool tooShort = false;

    void add(const Piece& piece, double callEnergy) {
        callEnergy = std::max(callEnergy, 0.0);
        call += callEnergy;
        contrast += piece.contrast;
        steadyTone |= piece.steadyTone;
        tooShort |= piece.cells.power.frames < leastTellingFrames;
        if (piece.model) {
            callAmongEchoes += callEnergy;
            echoShare += callEnergy * piece.model->share;
            echoDecay += callEnergy * piece.model->decaySeconds;
        }
    }

    CallStanding standing() const {
        // Noise further down than this is only the floor that stands in for digital silence.
        constexpr double silentShare = 1e-15;
        CallStanding result{.tooFaint = call <= 0 || contrast < leastContrast,
                            .steadyTone = steadyTone,
                            .tooShort = tooShort};
        if (!result.tooFaint && noise > silentShare * call) {
            result.overNoiseDb = 10 * std::log10(call / noise);
        }
        if (!result.tooFaint && callAmongEchoes > 0) {
            result.overEchoesDb = 10 * std::log10(call / echoShare);
            result.echoDecaySeconds = echoDecay / callAmongEchoes;
        }
        return result;
    }
};

void cleanPiece(const Signal& signal, const Stft& stft, CellRange range, Removal removal,
                Totals& totals, const Task& task, const OnCallFrame& onFrame) {
    const Grid times = stft.times(signal).part(range.frames);
    const Grid frequencies = stft.frequencies(signal.sampleRate()).part(range.bins);
    const Piece piece = estimatePiece(signal, stft, times, frequencies, removal, task.inner());
    std::vector<std::size_t> nearestBins(frequencies.count);
    for (std::size_t bin = 0; bin < frequencies.count; ++bin) {
        nearestBins[bin] = piece.cells.frequencies.nearest(frequencies.at(bin));
    }
    std::vector<double> cleaned(frequencies.count);
    std::size_t done = 0;
    double callEnergy = 0;
    // About this many neighbouring bins rise and fall together.
    const double sharingBins = 2 * piece.cells.frequencies.step / frequencies.step;
    const auto clean = [&](std::span<const double> density) {
        const auto frame = static_cast<std::int64_t>(piece.cells.times.nearest(times.at(done++)));
        const auto echoes = piece.echoes[frame];
        const auto isCall = piece.call[frame];
        double callPower = 0;
        double variance = 0;
        for (std::size_t bin = 0; bin < density.size(); ++bin) {
            const std::size_t nearest = nearestBins[bin];
            const double noise = piece.noise[nearest];
            const double echo = echoes[nearest];
            totals.noise += noise;
            if (isCall[nearest] != 0) {
                cleaned[bin] = density[bin] - echo - (removal.noise ? noise : 0);
                callPower += density[bin] - echo - noise;
                variance += sharingBins * (noise + echo) * (noise + echo);
            } else {
                // Away from the call, only the share of a cell that is noise can stay.
                cleaned[bin] = removal.noise ? 0 : density[bin] * (noise / (noise + echo));
            }
        }
        callEnergy += callPower;
        onFrame(cleaned, !removal.noise || callPower > contourDeviations * std::sqrt(variance));
    };
    forEachDensityFrame(signal, stft, range.frames, range.bins, task, clean);
    totals.add(piece, callEnergy);
}

} // namespace
} // namespace removing

CallStanding forEachCallFrame(const Signal& signal, const Stft& stft, removing::CellRange box,
                              Removal removal, const Task& task, const OnCallFrame& onFrame) {
    using namespace removing;
    const Stft coarse = estimationStft(stft);
    const std::int64_t coarseBins = 1 + box.bins.count * coarse.fftSize / stft.fftSize;
    const std::int64_t coarseFrames =
        std::clamp(pieceCells / coarseBins, leastContextFrames, pieceFrames);
    const std::int64_t mostFrames = std::max<std::int64_t>(1, coarseFrames * coarse.hop / stft.hop);
    const std::int64_t pieces = (box.frames.count + mostFrames - 1) / mostFrames;
    const auto share = [&](std::int64_t piece) {
        return static_cast<double>(piece) / static_cast<double>(pieces);
    };
    Totals totals;
    for (std::int64_t piece = 0; piece < pieces; ++piece) {
        const std::int64_t first = box.frames.count * piece / pieces;
        const std::int64_t end = box.frames.count * (piece + 1) / pieces;
        cleanPiece(signal, stft, {{box.frames.first + first, end - first}, box.bins}, removal,
                   totals, task.slice(share(piece), share(piece + 1)), onFrame);
    }
    return totals.standing();
}

void poolNegativeEnergy(std::vector<double>& energy) {
    if (std::ranges::none_of(energy, [](double value) { return value < 0; })) {
        return;
    }
    // The pool-adjacent-violators algorithm, on the running sum.
    struct Pool {
        double level;
        std::size_t count;
    };
    std::vector<Pool> pools;
    double total = 0;
    for (const double value : energy) {
        Pool pool{total += value, 1};
        for (; !pools.empty() && pools.back().level > pool.level; pools.pop_back()) {
            const Pool& before = pools.back();
            pool.count += before.count;
            pool.level += (before.level - pool.level) * static_cast<double>(before.count) /
                          static_cast<double>(pool.count);
        }
        pools.push_back(pool);
    }
    std::ranges::fill(energy, 0.0);
    double reached = 0;
    for (std::size_t first = 0; const Pool& pool : pools) {
        const double level = std::clamp(pool.level, 0.0, std::max(total, 0.0));
        energy[first] = level - reached;
        reached = level;
        first += pool.count;
    }
}

} // namespace chirpscope
