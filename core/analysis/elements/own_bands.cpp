#include "core/analysis/elements/own_bands.h"

#include "core/analysis/elements/band_powers.h"
#include "core/dsp/baseband.h"
#include "core/dsp/fft.h"
#include "core/dsp/statistics.h"
#include "core/dsp/window.h"

#include <bit>
#include <cmath>

namespace chirpscope::splitting {
namespace {

/// 30 dB keeps the harmonics that can be seen, and is above the side lobes of Hann's window.
constexpr float ownRangeShare = 0.001F;
/// A bin must exceed the noise by so many of the noise's standard deviations.
constexpr double ownBandChances = 5;
/// In samples of the baseband signal.
constexpr Interval frameSizes{16, 256};
/// Frames are pooled to keep a long box within this many cells.
constexpr std::int64_t mostOwnCells = 1 << 21;
constexpr std::int64_t framesPerRead = 256;

} // namespace

OwnBands::OwnBands(const Signal& signal, const Region& box, std::span<const Interval> elements,
                   const Task& task)
    : box_(box) {
    const Interval band = resolvableBand(signal, box.freq, box.time.size());
    const Baseband baseband(signal, band, Baseband::largestDecimation(signal.sampleRate(), band));
    const double rate = baseband.sampleRate();
    std::vector<double> durations(elements.size());
    std::ranges::transform(elements, durations.begin(), &Interval::size);
    const auto size = static_cast<std::int64_t>(std::bit_floor(
        static_cast<std::size_t>(frameSizes.clamp(medianOf(std::span(durations)) * rate))));
    const std::int64_t hop = size / 2;
    windowS_ = static_cast<double>(size) / rate;
    binHz_ = 1 / windowS_;
    const std::int64_t reach =
        std::min(hop - 1, static_cast<std::int64_t>(band.size() / 2 / binHz_));
    const std::int64_t bins = 2 * reach + 1;
    lowestHz_ = band.centre() - static_cast<double>(reach) * binHz_;
    const auto frames = static_cast<std::int64_t>(2 * box.time.size() / windowS_) + 1;
    const std::int64_t pooled = frames * bins / mostOwnCells + 1;
    const std::int64_t rows = (frames + pooled - 1) / pooled;
    rowS_ = windowS_ / 2 * static_cast<double>(pooled);
    cells_.resize(rows * bins);
    noise_.resize(bins);

    const std::vector<double> window = makeWindow(Window::Hann, size);
    ComplexFft<float> fft(size);
    // A frame is centred on the middle of its hop.
    const std::int64_t firstSample = std::llround(box.time.low * rate) - hop / 2;
    std::vector<std::complex<float>> samples;
    for (std::int64_t frame = 0; frame < frames; ++frame) {
        if (frame % framesPerRead == 0) {
            task.report(static_cast<double>(frame) / static_cast<double>(frames));
            samples = baseband.read(firstSample + frame * hop,
                                    (std::min(framesPerRead, frames - frame) + 1) * hop, task);
        }
        for (std::int64_t i = 0; i < size; ++i) {
            fft.input()[i] =
                samples[frame % framesPerRead * hop + i] * static_cast<float>(window[i]);
        }
        const auto spectrum = fft.run();
        for (std::int64_t bin = 0; bin < bins; ++bin) {
            cells_[frame / pooled * bins + bin] +=
                std::norm(spectrum[(bin - reach + size) % size]) / static_cast<float>(pooled);
        }
    }

    std::vector<bool> sounds(rows);
    for (const Interval element : elements) {
        const Interval heard = element.widened(windowS_ / 4);
        for (std::size_t row = rowAt(heard.low); row <= rowAt(heard.high); ++row) {
            sounds[row] = true;
        }
    }
    const auto quietRows = static_cast<float>(std::count(sounds.begin(), sounds.end(), false));
    for (std::int64_t row = 0; row < rows; ++row) {
        for (std::int64_t bin = 0; bin < bins && !sounds[row]; ++bin) {
            noise_[bin] += cells_[row * bins + bin] / quietRows;
        }
    }
}

std::size_t OwnBands::rowAt(double time) const {
    const std::size_t rows = cells_.size() / noise_.size();
    return std::min(rows - 1,
                    static_cast<std::size_t>(std::max(0.0, time - box_.time.low) / rowS_));
}

Interval OwnBands::of(Interval time) const {
    const std::size_t first = rowAt(time.low);
    const std::size_t end = rowAt(time.high) + 1;
    std::vector<float> excess(noise_.size());
    for (std::size_t row = first; row < end; ++row) {
        std::ranges::transform(excess, std::span(cells_).subspan(row * noise_.size()),
                               excess.begin(), std::plus());
    }
    const auto rows = static_cast<float>(end - first);
    const double frames = rows * rowS_ / (windowS_ / 2);
    const auto chance = static_cast<float>(1 + ownBandChances / std::sqrt(frames));
    for (std::size_t bin = 0; bin < excess.size(); ++bin) {
        const float mean = excess[bin] / rows;
        excess[bin] = mean > chance * noise_[bin] ? mean - noise_[bin] : 0;
    }
    const float line = std::ranges::max(excess) * ownRangeShare;
    const auto isOwn = [line](float power) { return power > line; };
    const std::ptrdiff_t low = std::ranges::find_if(excess, isOwn) - excess.begin();
    const std::ptrdiff_t high = excess.rend() - std::find_if(excess.rbegin(), excess.rend(), isOwn);
    const Interval own = Interval{lowestHz_ + static_cast<double>(low - 1) * binHz_,
                                  lowestHz_ + static_cast<double>(high) * binHz_}
                             .clippedTo(box_.freq);
    return own.size() > 0 ? own : box_.freq;
}

} // namespace chirpscope::splitting
