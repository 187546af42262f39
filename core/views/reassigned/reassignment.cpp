#include "core/views/reassigned/reassignment.h"

#include "core/dsp/baseband.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace chirpscope {
namespace {

using Complex = std::complex<float>;

/// The cells of `grid` that overlap `span`; at least one.
IndexRange cellsOver(const Grid& grid, Interval span) {
    return grid.insideOrNearest(span.widened(0.499 * grid.step));
}

/// Energy moves no further than the window reaches.
std::int64_t reachFrames(const Stft& stft) {
    return stft.windowSize / (2 * stft.hop) + 1;
}

/// The largest decimation that keeps frames and bins where they are and the window smooth.
std::int64_t decimationFor(const Stft& stft, double sampleRate, Interval band) {
    constexpr std::int64_t leastWindowSamples = 64;
    const std::int64_t common = std::gcd(stft.hop, stft.fftSize);
    std::int64_t decimation = std::clamp<std::int64_t>(
        stft.windowSize / leastWindowSamples, 1, Baseband::largestDecimation(sampleRate, band));
    while (common % decimation != 0) {
        --decimation;
    }
    return decimation;
}

/// Transforms a frame under one taper, which may be a little longer than the transform.
class TaperedFft {
public:
    TaperedFft(const std::vector<float>& taper, std::size_t size) : taper_(taper), fft_(size) {}

    std::span<const Complex> run(std::span<const Complex> samples) {
        const std::span<Complex> input = fft_.input();
        const std::size_t fitting = std::min(input.size(), taper_.size());
        for (std::size_t n = 0; n < fitting; ++n) {
            input[n] = taper_[n] * samples[n];
        }
        for (std::size_t n = fitting; n < taper_.size(); ++n) {
            input[n - fitting] += taper_[n] * samples[n];
        }
        return fft_.run();
    }

private:
    const std::vector<float>& taper_;
    ComplexFft<float> fft_;
};

/// Finds where the energy of each cell belongs from two more transforms: under the window times
/// time, and under the window's derivative.
class Reassigner {
public:
    Reassigner(const Signal& signal, const Stft& stft, IndexRange shownBins)
        : stft_(stft), shown_(shownBins), sources_(sourceBins(stft, shownBins)),
          centreBin_(sources_.first + sources_.count / 2), band_(bandOf(signal)),
          density_(stft.densityScale(signal.sampleRate())) {
        const std::vector<double> window = makeWindow(stft.window, stft.windowSize);
        const std::int64_t decimation = band_.decimation();
        const auto at = [&](std::int64_t n) {
            return n < 0 || n >= stft.windowSize ? 0 : window[n];
        };
        // Tapers start and end a sample outside the window, where its derivative is not yet zero.
        // They are scaled to give offsets in frames and bins, and the level of the real signal.
        const double gain = static_cast<double>(decimation) / 2;
        const double binsPerRadian = static_cast<double>(stft.fftSize) /
                                     static_cast<double>(decimation) / 2 / std::numbers::pi;
        for (std::int64_t n = -decimation; n < stft.windowSize + decimation; n += decimation) {
            const double frames = static_cast<double>(2 * n - stft.windowSize + 1) /
                                  static_cast<double>(2 * stft.hop);
            const double slope = (at(n + decimation) - at(n - decimation)) / 2;
            plain_.push_back(static_cast<float>(gain * at(n)));
            timed_.push_back(static_cast<float>(gain * at(n) * frames));
            derived_.push_back(static_cast<float>(gain * slope * binsPerRadian));
        }
    }

    /// A row for each of `frames`, with a spare row before and after, and a spare column at each
    /// side of the shown bins.
    TfImage gather(IndexRange frames, const Task& task) const {
        const std::int64_t hop = stft_.hop / band_.decimation();
        const std::int64_t size = stft_.fftSize / band_.decimation();
        const std::int64_t margin = reachFrames(stft_);
        const std::int64_t count = frames.count + 2 * margin;
        const auto samples =
            band_.read((frames.first - margin) * hop - 1, (count - 1) * hop + plain_.size(), task);
        TaperedFft plainFft(plain_, size);
        TaperedFft timedFft(timed_, size);
        TaperedFft derivedFft(derived_, size);
        TfImage cells({0, 1, static_cast<std::size_t>(frames.count + 2)},
                      {0, 1, static_cast<std::size_t>(shown_.count + 2)});
        const double reach =
            static_cast<double>(stft_.windowSize) / static_cast<double>(2 * stft_.hop);
        for (std::int64_t frame = 0; frame < count; ++frame) {
            task.checkpoint();
            const auto from = std::span(samples).subspan(frame * hop);
            const auto plain = plainFft.run(from);
            const auto timed = timedFft.run(from);
            const auto derived = derivedFft.run(from);
            for (std::int64_t bin = sources_.first; bin < sources_.end(); ++bin) {
                const std::int64_t i = bin - centreBin_ + (bin < centreBin_ ? size : 0);
                const std::complex<double> x = plain[i];
                const double power = x.real() * x.real() + x.imag() * x.imag();
                if (power == 0) {
                    continue;
                }
                const double later =
                    (timed[i].real() * x.real() + timed[i].imag() * x.imag()) / power;
                const double higher =
                    (derived[i].real() * x.imag() - derived[i].imag() * x.real()) / power;
                deposit(static_cast<double>(frame - margin + 1) + std::clamp(later, -reach, reach),
                        static_cast<double>(bin - shown_.first + 1) + higher, power * density_[bin],
                        cells);
            }
        }
        return cells;
    }

private:
    /// The shown bins, and those outside whose main lobe reaches in.
    static IndexRange sourceBins(const Stft& stft, IndexRange shown) {
        const std::int64_t margin = 5 * stft.fftSize / stft.windowSize;
        const std::int64_t first = std::max<std::int64_t>(0, shown.first - margin);
        return {first, std::min(stft.fftSize / 2 + 1, shown.end() + margin) - first};
    }

    Baseband bandOf(const Signal& signal) const {
        const double rate = signal.sampleRate();
        const Grid frequencies = stft_.frequencies(rate);
        const double lobeHz = 2 * rate / static_cast<double>(stft_.windowSize);
        const Interval band =
            Interval::around(frequencies.at(centreBin_), frequencies.part(sources_).extent().size())
                .widened(lobeHz);
        return {signal, band, decimationFor(stft_, rate, band)};
    }

    static void deposit(double frame, double bin, double power, TfImage& cells) {
        const bool inside = frame >= 0 && frame < static_cast<double>(cells.time.count - 1) &&
                            bin >= 0 && bin < static_cast<double>(cells.freq.count - 1);
        if (!inside) {
            return;
        }
        const auto row = static_cast<std::int64_t>(frame);
        const auto column = static_cast<std::int64_t>(bin);
        const double late = power * (frame - static_cast<double>(row));
        const double high = bin - static_cast<double>(column);
        cells.frame(row)[column] += static_cast<float>((power - late) * (1 - high));
        cells.frame(row)[column + 1] += static_cast<float>((power - late) * high);
        cells.frame(row + 1)[column] += static_cast<float>(late * (1 - high));
        cells.frame(row + 1)[column + 1] += static_cast<float>(late * high);
    }

    Stft stft_;
    IndexRange shown_;
    IndexRange sources_;
    std::int64_t centreBin_;
    Baseband band_;
    std::vector<double> density_;
    std::vector<float> plain_;
    std::vector<float> timed_;
    std::vector<float> derived_;
};

} // namespace

TfImage reassignedSpectrogram(const Signal& signal, const Stft& stft, const Region& region,
                              std::size_t maxColumns, const Task& task) {
    // The recording's frames start half a window in, but energy also lands before that.
    const Grid recorded = stft.times(signal);
    const std::int64_t early = reachFrames(stft);
    const Grid times{recorded.start - static_cast<double>(early) * recorded.step, recorded.step,
                     recorded.count + early + 1};
    const Grid frequencies = stft.frequencies(signal.sampleRate());
    const IndexRange frames = cellsOver(times, region.time);
    const IndexRange bins = cellsOver(frequencies, region.freq);
    PooledImage image(times.part(frames), frequencies.part(bins), maxColumns);

    // Each part gathers all that lands in it, so the result does not depend on the threads.
    const Reassigner reassigner(signal, stft, bins);
    const std::int64_t perPart = std::max<std::int64_t>(128, 8 * early);
    parallelFor((frames.count + perPart - 1) / perPart, task, [&](std::size_t part) {
        const std::int64_t first = static_cast<std::int64_t>(part) * perPart;
        const std::int64_t count = std::min(perPart, frames.count - first);
        const TfImage cells =
            reassigner.gather({frames.first - early + first, count}, task.inner());
        for (std::int64_t i = 0; i < count; ++i) {
            image.add(first + i, cells.frame(i + 1).subspan(1));
        }
    });
    return std::move(image).take();
}

} // namespace chirpscope
