#include "core/analysis/calls/spectra.h"

#include "core/dsp/kernels.h"
#include "core/dsp/noise_floor.h"

#include <cmath>
#include <numbers>

namespace chirpscope::calling {
namespace {

/// The window is scaled so that a steady cosine gives its amplitude.
std::vector<float> gaussianWindow(int size) {
    std::vector<float> window(size);
    const double sigma = size / sigmasInAWindow;
    const double gain = 2 / (sigma * std::sqrt(2 * std::numbers::pi));
    // Lowered to end at zero, which keeps loud rumble from leaking far.
    const double edge = std::exp(-sigmasInAWindow * sigmasInAWindow / 8);
    for (int n = 0; n < size; ++n) {
        const double x = (n - size / 2.0) / sigma;
        window[n] = static_cast<float>(gain * (std::exp(-x * x / 2) - edge) / (1 - 2.6 * edge));
    }
    return window;
}

const HalvedSound* slowestFor(const Clip& clip, int size, int bins) {
    const HalvedSound* slowest = nullptr;
    for (const HalvedSound& sound : clip.halved) {
        if (size % (2 * sound.stride) == 0 && bins * sound.stride <= halvedBandShare * size) {
            slowest = &sound;
        }
    }
    return slowest;
}

int strideOf(const HalvedSound* sound) {
    return sound != nullptr ? sound->stride : 1;
}

std::vector<float> clipSamples(const Signal& signal, std::int64_t first, std::int64_t end) {
    std::vector<float> samples(end - first);
    signal.read(first, samples);
    return samples;
}

} // namespace

Clip::Clip(const Signal& signal, Interval time)
    : rate(signal.sampleRate()), first(std::llround(time.low * rate)),
      samples(clipSamples(signal, first, std::llround(time.high * rate))), landmarks(samples),
      halved(halvedSounds(samples, landmarks.highest())) {}

Spectra::Spectra(const Clip& clip, int size, int bins)
    : clip_(clip), halved_(slowestFor(clip, size, bins)), size_(size),
      fft_(gaussianWindow(size / strideOf(halved_)), size / strideOf(halved_)), powers_(bins),
      levelsDb_(bins) {}

std::int64_t Spectra::moveTo(std::int64_t centre) {
    const int stride = strideOf(halved_);
    const std::int64_t first = halved_ != nullptr ? halved_->first : 0;
    const std::int64_t index = (centre + stride + stride / 2 - first) / stride - 1;
    values_ = fft_.of(halved_ != nullptr ? halved_->samples : clip_.samples,
                      index - fft_.windowSize() / 2)
                  .first(levelsDb_.size());
    std::ranges::fill(powers_, 0.0F);
    kernels::raiseToPower(values_, powers_);
    kernels::toDecibels(powers_, levelsDb_);
    return first + index * stride;
}

std::vector<float> Spectra::quantilesDb(const FrameGrid& grid, double fraction,
                                        std::size_t wanted) {
    const std::int64_t half = size_ / 2;
    const std::size_t stride =
        std::max<std::size_t>((grid.centres.size() + wanted / 2) / wanted, 1);
    std::vector<float> levels;
    const auto add = [&](std::int64_t centre) {
        moveTo(centre);
        levels.insert(levels.end(), levelsDb_.begin(), levelsDb_.end());
    };
    for (std::size_t i = grid.anchor % stride; i < grid.centres.size(); i += stride) {
        if (grid.centres[i] >= half && grid.centres[i] + half <= std::ssize(clip_.samples)) {
            add(grid.centres[i]);
        }
    }
    if (levels.empty()) {
        add(std::ssize(clip_.samples) / 2);
    }
    return quantileOverTime(framesIn<float>(levels, levelsDb_.size()), fraction);
}

} // namespace chirpscope::calling
