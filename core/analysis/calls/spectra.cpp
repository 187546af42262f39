#include "core/analysis/calls/spectra.h"

#include "core/dsp/kernels.h"
#include "core/dsp/statistics.h"

#include <cmath>
#include <numbers>

namespace chirpscope::calling {

Spectra::Spectra(const Clip& clip, int size, int bins)
    : clip_(clip), fft_(size), window_(size), levelsDb_(bins) {
    const double sigma = size / sigmasInAWindow;
    const double gain = 2 / (sigma * std::sqrt(2 * std::numbers::pi));
    // Lowered to end at zero, which keeps loud rumble from leaking far.
    const double edge = std::exp(-sigmasInAWindow * sigmasInAWindow / 8);
    for (int n = 0; n < size; ++n) {
        const double x = (n - size / 2.0) / sigma;
        window_[n] = static_cast<float>(gain * (std::exp(-x * x / 2) - edge) / (1 - 2.6 * edge));
    }
}

void Spectra::moveTo(std::int64_t centre) {
    const std::int64_t size = std::ssize(window_);
    const std::int64_t first = centre - size / 2;
    const std::int64_t begin = std::clamp<std::int64_t>(-first, 0, size);
    const std::int64_t end = std::clamp(std::ssize(clip_.samples) - first, begin, size);
    if (end - begin < size) {
        std::ranges::fill(fft_.input(), 0.0F);
    }
    if (end > begin) {
        kernels::multiply(std::span(clip_.samples).subspan(first + begin, end - begin),
                          std::span(window_).subspan(begin), fft_.input().subspan(begin));
    }
    values_ = fft_.run().first(levelsDb_.size());
    std::ranges::fill(levelsDb_, 0.0F);
    kernels::raiseToPower(values_, levelsDb_);
    kernels::toDecibels(levelsDb_, levelsDb_);
}

std::vector<float> Spectra::quantilesDb(double fraction, int most) {
    const std::int64_t size = std::ssize(window_);
    const std::int64_t room = std::max<std::int64_t>(std::ssize(clip_.samples) - size, 0);
    const std::size_t count = std::min<std::int64_t>(most, 1 + room * hopsInAWindow / size);
    std::vector<float> levels(count * levelsDb_.size());
    for (std::size_t i = 0; i < count; ++i) {
        moveTo(size / 2 + static_cast<std::int64_t>(room * (2 * i + 1) / (2 * count)));
        for (std::size_t bin = 0; bin < levelsDb_.size(); ++bin) {
            levels[bin * count + i] = levelsDb_[bin];
        }
    }
    std::vector<float> quantiles(levelsDb_.size());
    for (std::size_t bin = 0; bin < quantiles.size(); ++bin) {
        quantiles[bin] = quantileOf(std::span(levels).subspan(bin * count, count), fraction);
    }
    return quantiles;
}

} // namespace chirpscope::calling
