#include "core/analysis/learn/band_features.h"

#include "core/analysis/detect/scan.h"
#include "core/dsp/kernels.h"
#include "core/dsp/statistics.h"

#include <cmath>
#include <numeric>

namespace chirpscope::learn {
namespace {

/// An example of median duration should span between these numbers of rows. Fewer rows blur its
/// edges, and more only cost time.
constexpr double fewestUsualRows = 10;
constexpr double mostUsualRows = 64;
/// A cell's level is 10 log10(1 + power / background), so that the dips of noise do not count as
/// shape. The background itself therefore has this level.
constexpr float backgroundDb = 3;

struct Framing {
    Stft stft;
    std::int64_t framesPerRow;
};

Framing framingOf(const FrontEnd& frontEnd, double rate) {
    const auto window =
        static_cast<std::int64_t>(2 * fastFftSize(static_cast<std::size_t>(
                                          std::clamp(frontEnd.windowS * rate / 2, 4.0, 32768.0))));
    const double step = std::max(1.0, frontEnd.stepS * rate);
    const std::int64_t frames =
        std::max<std::int64_t>(1, std::llround(2 * step / static_cast<double>(window)));
    return {{window, window, std::llround(step / static_cast<double>(frames))}, frames};
}

/// Returns the plan's bins that each cell pools. A cell outside the recording's frequencies has
/// none.
template <std::size_t count>
std::array<IndexRange, count> binsOfCells(Interval band, const Grid& frequencies, double rate) {
    std::array<IndexRange, count> bins{};
    const double cellHz = band.size() / count;
    for (std::size_t cell = 0; cell < count; ++cell) {
        const double low = band.low + cellHz * static_cast<double>(cell);
        if (low < rate / 2 && low + cellHz > 0) {
            bins[cell] = frequencies.insideOrNearest({low, low + cellHz});
        }
    }
    return bins;
}

/// Returns `scale` times the mean of each cell's bins, or `ifNone` for a cell without any.
template <std::size_t count>
std::array<float, count> pooledCells(std::span<const float> values,
                                     const std::array<IndexRange, count>& bins, float scale,
                                     float ifNone) {
    std::array<float, count> cells{};
    for (std::size_t cell = 0; cell < count; ++cell) {
        const auto own = values.subspan(bins[cell].first, bins[cell].count);
        cells[cell] = own.empty() ? ifNone
                                  : scale * std::reduce(own.begin(), own.end()) /
                                        static_cast<float>(own.size());
    }
    return cells;
}

} // namespace

FrontEnd FrontEnd::suiting(std::vector<double> durations, Interval band) {
    const auto usual = medianOf<double>(durations);
    // This window gives the band as many bins as a call has half windows, which suits a sweep from
    // one edge of the band to the other.
    const double window = 2 * std::sqrt(usual / band.size());
    const double step = std::min(window / 2, std::max(window / 4, usual / fewestUsualRows));
    return {band,
            window,
            step * std::max(1.0, std::round(usual / mostUsualRows / step)),
            std::ranges::min(durations),
            usual,
            std::ranges::max(durations),
            true};
}

Grid WideBand::cellsFor(Interval band) {
    const double cellHz = band.size() / (cellCount - 2 * marginCells);
    return {band.low - (marginCells - 0.5) * cellHz, cellHz, cellCount};
}

std::int64_t FrontEnd::rowsIn(double seconds) const {
    return std::max<std::int64_t>(1, std::llround(seconds / stepS));
}

Grid FrontEnd::rowsOf(const Signal& signal) const {
    const auto [stft, framesPerRow] = framingOf(*this, signal.sampleRate());
    const Grid frames = ScanPlan{signal, stft, {}}.times();
    const auto pooled = static_cast<double>(framesPerRow);
    return {frames.start + frames.step * (pooled - 1) / 2, frames.step * pooled,
            frames.count / static_cast<std::size_t>(framesPerRow)};
}

void subtractMean(std::span<float> values) {
    const float mean =
        std::reduce(values.begin(), values.end()) / static_cast<float>(values.size());
    for (float& value : values) {
        value -= mean;
    }
}

Curve::Curve(std::vector<float> values) : values_(std::move(values)), sums_(values_.size() + 1) {
    std::inclusive_scan(values_.begin(), values_.end(), sums_.begin() + 1, std::plus(), 0.0);
}

float Curve::mean(std::int64_t first, std::int64_t end) const {
    first = std::clamp<std::int64_t>(first, 0, std::ssize(values_) - 1);
    end = std::clamp<std::int64_t>(end, first + 1, std::ssize(values_));
    return static_cast<float>(sums_[end] - sums_[first]) / static_cast<float>(end - first);
}

std::vector<float> Curve::smoothed(std::int64_t reach) const {
    std::vector<float> result(values_.size());
    for (std::int64_t row = 0; row < std::ssize(result); ++row) {
        result[row] = mean(row - reach, row + reach + 1);
    }
    return result;
}

BandFeatures::BandFeatures(const Signal& signal, const FrontEnd& frontEnd, IndexRange rows,
                           const Task& task)
    : times(frontEnd.rowsOf(signal).part(rows)), levelSums_(rows.count + 1),
      fluxSums_(rows.count + 1) {
    const Framing framing = framingOf(frontEnd, signal.sampleRate());
    const Grid frequencies = framing.stft.frequencies(signal.sampleRate());
    const Interval wideBand = WideBand::cellsFor(frontEnd.band).extent();
    const IndexRange own = frequencies.insideOrNearest(frontEnd.band);
    const IndexRange scanned = frontEnd.hasWideBand
                                   ? frequencies.insideOrNearest(wideBand.widened(frequencies.step))
                                   : own;
    const ScanPlan plan{signal, framing.stft, scanned,
                        std::max(usualNoiseWindowS(frontEnd.windowS), 8 * frontEnd.longestS), true};
    const auto binsOf =
        binsOfCells<cellCount>(frontEnd.band, frequencies.part(own), signal.sampleRate());
    const auto wideBinsOf =
        binsOfCells<WideBand::cellCount>(wideBand, plan.frequencies(), signal.sampleRate());
    wide.rows.reserve(frontEnd.hasWideBand ? rows.count : 0);

    std::vector<float> energies(rows.count);
    std::vector<float> peaks(rows.count);
    std::vector<float> breadths(rows.count);
    std::vector<float> scannedSum(scanned.count);
    const auto sum = std::span(scannedSum).subspan(own.first - scanned.first, own.count);
    const auto bins = static_cast<float>(own.count);
    const float share = 1 / static_cast<float>(framing.framesPerRow);
    // The strongest pair of bins reaches about this ratio in noise alone.
    const float noisePeak = 1 + 0.55F * std::log(bins) * std::sqrt(share);
    Cells previous{};
    std::int64_t frames = 0;
    std::size_t row = 0;
    const auto addFrame = [&](const ScannedFrame& frame) {
        std::ranges::transform(scannedSum, frame.ratio, scannedSum.begin(), std::plus());
        if (++frames % framing.framesPerRow != 0) {
            return;
        }
        if (frontEnd.hasWideBand) {
            wide.rows.push_back(pooledCells(scannedSum, wideBinsOf, share, 1));
            if (row == 0) {
                wide.background = pooledCells(frame.background, wideBinsOf, 1, 0);
            }
        }
        Cells cells = pooledCells(sum, binsOf, share, 1);
        for (float& cell : cells) {
            cell += 1;
        }
        kernels::toDecibels(cells, cells);
        for (std::size_t cell = 0; cell < cellCount; ++cell) {
            levelSums_[row + 1][cell] = levelSums_[row][cell] + (cells[cell] - backgroundDb);
            fluxSums_[row + 1][cell] =
                fluxSums_[row][cell] + (row > 0 ? std::abs(cells[cell] - previous[cell]) : 0);
        }
        previous = cells;
        float strongest = sum.front();
        for (std::size_t bin = 1; bin < sum.size(); ++bin) {
            strongest = std::max(strongest, sum[bin - 1] + sum[bin]);
        }
        constexpr float least = 0.1F;
        energies[row] = least + share * std::reduce(sum.begin(), sum.end()) / bins;
        peaks[row] = least + share * strongest / 2 / noisePeak;
        breadths[row] = std::reduce(cells.begin(), cells.end()) / cellCount - backgroundDb;
        std::ranges::fill(scannedSum, 0.0F);
        ++row;
    };
    forEachScannedFrame(plan,
                        {rows.first * framing.framesPerRow, rows.count * framing.framesPerRow},
                        task, addFrame);
    kernels::toDecibels(energies, energies);
    kernels::toDecibels(peaks, peaks);
    energy = Curve(std::move(energies));
    peak = Curve(std::move(peaks));
    breadth = Curve(std::move(breadths));
}

IndexRange BandFeatures::rowsOf(Interval time) const {
    return times.insideOrNearest(time);
}

BandFeatures::Cells BandFeatures::levels(double from, double to) const {
    const auto placeOf = [&](double row) {
        const double inside = std::clamp(row, 0.0, static_cast<double>(size()));
        const std::int64_t whole = std::min(static_cast<std::int64_t>(inside), size() - 1);
        return std::pair(whole, inside - static_cast<double>(whole));
    };
    const auto [first, firstPart] = placeOf(from);
    const auto [last, lastPart] = placeOf(to);
    const double share = 1 / (to - from);
    Cells cells{};
    for (std::size_t cell = 0; cell < cellCount; ++cell) {
        cells[cell] = static_cast<float>(
            share *
            (levelSums_[last][cell] * (1 - lastPart) + levelSums_[last + 1][cell] * lastPart -
             levelSums_[first][cell] * (1 - firstPart) - levelSums_[first + 1][cell] * firstPart));
    }
    return cells;
}

BandFeatures::Cells BandFeatures::spectralFlux(IndexRange rows) const {
    const double share = 1 / static_cast<double>(rows.count);
    Cells cells{};
    for (std::size_t cell = 0; cell < cellCount; ++cell) {
        cells[cell] =
            static_cast<float>(share * (fluxSums_[rows.end()][cell] - fluxSums_[rows.first][cell]));
    }
    return cells;
}

} // namespace chirpscope::learn
