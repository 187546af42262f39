#include "core/dsp/density_frames.h"

#include "core/dsp/frame_tables.h"
#include "core/dsp/kernels.h"

namespace chirpscope {
namespace {

/// The density of some bins of one frame at a time.
class BandDensity {
public:
    BandDensity(const Stft& stft, double sampleRate, IndexRange bins)
        : tables_(FrameTables::of(stft, sampleRate)), bins_(bins), density_(bins.count) {
        // FFTW's complex transform of half the size is faster than its real one while it fits the
        // processor's cache, and only the bins in the band then need unpacking.
        if (stft.fftSize % 2 == 0 && stft.fftSize <= 8192) {
            auto* pairs = halved_.emplace(stft.fftSize / 2).input().data();
            input_ = {reinterpret_cast<double*>(pairs), static_cast<std::size_t>(stft.fftSize)};
        } else {
            input_ = whole_.emplace(stft.fftSize).input();
        }
    }

    /// Of the frame that starts `samples`. Valid until the next call.
    std::span<const double> of(std::span<const double> samples) {
        kernels::multiply(tables_->window, samples, input_);
        if (halved_) {
            unpack(halved_->run());
        } else {
            std::ranges::transform(whole_->run().subspan(bins_.first, bins_.count),
                                   density_.begin(), [](auto value) { return std::norm(value); });
        }
        kernels::multiply(density_, std::span(tables_->scale).subspan(bins_.first), density_);
        return density_;
    }

private:
    void unpack(std::span<const std::complex<double>> halved) {
        std::span<double> rest = density_;
        if (!rest.empty() && bins_.first == 0) {
            rest.front() = std::pow(halved[0].real() + halved[0].imag(), 2);
            rest = rest.subspan(1);
        }
        if (!rest.empty() && bins_.end() > std::ssize(halved)) {
            rest.back() = std::pow(halved[0].real() - halved[0].imag(), 2);
            rest = rest.first(rest.size() - 1);
        }
        kernels::powerFromHalved(rest, std::max<std::int64_t>(bins_.first, 1), halved,
                                 tables_->turns);
    }

    std::shared_ptr<const FrameTables> tables_;
    IndexRange bins_;
    std::optional<ComplexFft<double>> halved_;
    std::optional<RealFft<double>> whole_;
    std::span<double> input_;
    std::vector<double> density_;
};

} // namespace

void forEachDensityFrame(const Signal& signal, const Stft& stft, IndexRange frames, IndexRange bins,
                         const Task& task,
                         const std::function<void(std::span<const double>)>& onFrame) {
    if (frames.count <= 0) {
        return;
    }
    BandDensity density(stft, signal.sampleRate(), bins);
    const std::int64_t atOnce = std::min(stft.framesPerRead(1 << 14), frames.count);
    const std::int64_t overlap = std::max<std::int64_t>(0, stft.windowSize - stft.hop);
    std::vector<double> buffer((atOnce - 1) * stft.hop + stft.windowSize);
    for (std::int64_t done = 0; done < frames.count;) {
        task.report(static_cast<double>(done) / static_cast<double>(frames.count));
        const std::int64_t count = std::min(atOnce, frames.count - done);
        const auto samples = std::span(buffer).first((count - 1) * stft.hop + stft.windowSize);
        // The overlap is kept rather than read again, because stepping back is slow in FLAC.
        const std::int64_t kept = done > 0 ? overlap : 0;
        std::copy(buffer.end() - kept, buffer.end(), buffer.begin());
        signal.read((frames.first + done) * stft.hop + kept, samples.subspan(kept));
        for (std::int64_t frame = 0; frame < count; ++frame, ++done) {
            onFrame(density.of(samples.subspan(frame * stft.hop)));
        }
    }
}

} // namespace chirpscope
