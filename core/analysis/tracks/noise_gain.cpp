#include "core/analysis/tracks/noise_gain.h"

#include "core/dsp/statistics.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace chirpscope::tracking {

namespace {

/// Returns the first of `frames` in each patch of `height` frames. There is at least one. Patches
/// are laid out as frames are, so they too are tied to the sound if the frames are.
std::vector<std::size_t> patchStarts(const Excerpt& excerpt, std::span<const std::int64_t> frames,
                                     std::int64_t hop, std::size_t height) {
    std::vector<std::size_t> starts;
    for (const std::int64_t sample :
         excerpt.frameCentres(hop * static_cast<std::int64_t>(height))) {
        const std::size_t start = std::ranges::lower_bound(frames, sample) - frames.begin();
        if (start + height <= frames.size()) {
            starts.push_back(start);
        }
    }
    if (starts.empty()) {
        starts.push_back(0);
    }
    return starts;
}

} // namespace

NoiseGain::NoiseGain(std::span<const float> power, std::span<const float> usual,
                     const Excerpt& excerpt, std::int64_t hop, double binHz)
    : bands_(std::max<std::size_t>(1, usual.size() / 128)) {
    const std::size_t bins = usual.size();
    const std::size_t width = bins / bands_;
    const std::vector<std::int64_t> frames = excerpt.frameCentres(hop);
    const std::size_t height = std::min(frames.size(), std::max<std::size_t>(4, 512 / width));
    patchHz_ = binHz * static_cast<double>(width);
    // The median of a patch can rise by this factor by chance alone.
    constexpr float chance = 1.25F;
    constexpr float medianOfNoise = std::numbers::ln2_v<float>;
    std::vector<float> ratios(width * height);
    for (const std::size_t start : patchStarts(excerpt, frames, hop, height)) {
        timesS_.push_back(static_cast<double>(frames[start] + frames[start + height - 1]) / 2 /
                          excerpt.sampleRate());
        for (std::size_t first = 0; first < bands_ * width; first += width) {
            for (std::size_t frame = 0; frame < height; ++frame) {
                const auto levels = power.subspan((start + frame) * bins + first, width);
                std::ranges::transform(levels, usual.subspan(first), &ratios[frame * width],
                                       std::divides());
            }
            const auto raised = std::ranges::count_if(
                ratios, [](float ratio) { return ratio > chance * medianOfNoise; });
            gains_.push_back(
                2 * raised > std::ssize(ratios) ? medianOf(std::span(ratios)) / medianOfNoise : 1);
        }
    }
    if (excerpt.framing() == Framing::Even) {
        const double start = static_cast<double>(frames.front()) / excerpt.sampleRate();
        const double step = static_cast<double>(hop) / excerpt.sampleRate();
        evenTimesS_ = {start + step * static_cast<double>(height - 1) / 2,
                       step * static_cast<double>(height), timesS_.size()};
    }
}

double NoiseGain::rowAt(double timeS) const {
    const auto last = static_cast<double>(timesS_.size() - 1);
    if (evenTimesS_) {
        return std::clamp((timeS - evenTimesS_->start) / evenTimesS_->step, 0.0, last);
    }
    const auto after = std::ranges::upper_bound(timesS_, timeS);
    if (after == timesS_.begin() || after == timesS_.end()) {
        return after == timesS_.begin() ? 0 : last;
    }
    const auto before = after - 1;
    return static_cast<double>(before - timesS_.begin()) + (timeS - *before) / (*after - *before);
}

double NoiseGain::at(double timeS, double hertz) const {
    const auto band = static_cast<std::size_t>(
        std::min(std::abs(hertz) / patchHz_, static_cast<double>(bands_ - 1)));
    const double place = rowAt(timeS);
    const auto row = static_cast<std::size_t>(place);
    return std::lerp(gains_[row * bands_ + band],
                     gains_[std::min(row + 1, timesS_.size() - 1) * bands_ + band],
                     place - static_cast<double>(row));
}

} // namespace chirpscope::tracking
