#include "core/analysis/tracks/excerpt.h"

#include "core/dsp/baseband.h"

#include <array>
#include <cmath>
#include <numeric>

namespace chirpscope::tracking {

double Excerpt::rateFor(double sampleRate, Interval band) {
    // The rate leaves room for the band, its filter's transition bands, and their mirror image.
    return sampleRate / std::floor(std::clamp(sampleRate / (3.2 * band.size()), 1.0, 4096.0));
}

Excerpt::Excerpt(const Signal& signal, const Region& region, Framing framing, const Task& task)
    : rate_(rateFor(signal.sampleRate(), region.freq)), region_(region),
      first_(std::llround(region.time.low * rate_)),
      samples_(std::llround(region.time.high * rate_) - first_) {
    const std::int64_t decimation = std::llround(signal.sampleRate() / rate_);
    if (decimation == 1) {
        signal.read(first_, samples_);
        // The mean is removed, because a DC offset would make a click at each edge and leak into
        // every window.
        const double sum = std::accumulate(samples_.begin(), samples_.end(), 0.0);
        for (float& sample : samples_) {
            sample -= static_cast<float>(sum / static_cast<double>(samples_.size()));
        }
        if (framing == Framing::Tied) {
            landmarks_.emplace(samples_);
        }
        return;
    }
    const Baseband band(signal, region.freq, decimation);
    const auto analytic = band.read(first_, samples_.size(), task);
    const std::array<std::complex<float>, 4> quarterTurns{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
    for (std::size_t i = 0; i < samples_.size(); ++i) {
        samples_[i] = (analytic[i] * quarterTurns[i % 4]).real();
    }
    if (framing == Framing::Tied) {
        // The phase of the shifted samples depends on their place in the recording, but their
        // envelope does not.
        std::vector<float> envelope(analytic.size());
        std::ranges::transform(analytic, envelope.begin(),
                               [](std::complex<float> value) { return std::norm(value); });
        landmarks_.emplace(envelope);
    }
    shiftHz_ = band.centreHz() - rate_ / 4;
    region_.freq = region.freq.shifted(-shiftHz_);
}

std::vector<std::int64_t> Excerpt::frameCentres(std::int64_t hop) const {
    // Frames only give seeds and noise levels, so uneven hops do no harm and the reach can be
    // short.
    constexpr std::int64_t reachHops = 2;
    std::vector<std::int64_t> centres;
    if (landmarks_) {
        centres = landmarks_->grid(hop, reachHops).centres;
    }
    if (centres.empty()) {
        for (std::int64_t centre = 0; centre <= std::ssize(samples_); centre += hop) {
            centres.push_back(centre);
        }
    }
    for (std::int64_t& centre : centres) {
        centre += first_;
    }
    return centres;
}

template <typename Sample>
void Excerpt::copy(std::int64_t first, std::span<Sample> out) const {
    const auto inside = zeroOutside(first - first_, out, std::ssize(samples_));
    if (!inside.empty()) {
        std::copy_n(samples_.begin() + std::max<std::int64_t>(first - first_, 0), inside.size(),
                    inside.begin());
    }
}

void Excerpt::read(std::int64_t first, std::span<float> out) const {
    copy(first, out);
}

void Excerpt::read(std::int64_t first, std::span<double> out) const {
    copy(first, out);
}

} // namespace chirpscope::tracking
