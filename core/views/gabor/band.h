#pragma once

#include "core/base/byte_cache.h"
#include "core/dsp/baseband.h"
#include "core/dsp/grid.h"
#include "core/views/gabor/frame_kernels.h"

namespace chirpscope::gabor {

/// Where frames get their samples. Any number of threads may read at once.
class SampleSource {
public:
    virtual ~SampleSource() = default;

    /// The samples of `range`, which may lie anywhere. The result may point into `scratch`.
    virtual std::span<const Sample> view(IndexRange range, std::vector<Sample>& scratch) const = 0;
};

/// A stretch of samples in memory, with silence on both sides.
struct Excerpt final : SampleSource {
    std::int64_t first = 0;
    std::vector<Sample> samples;
    /// The true samples are `samples` times this.
    double scale = 1;

    std::span<const Sample> view(IndexRange range, std::vector<Sample>& scratch) const override;
};

/// The analytic signal of a region's band and a margin around it, decimated. It is read on demand
/// and a bounded part of it is kept. The signal must outlive it.
class Band final : public SampleSource {
public:
    /// Reading throws Cancelled once `task` is stopped.
    Band(const Signal& signal, const Region& region, const Task& task);

    std::span<const Sample> view(IndexRange range, std::vector<Sample>& scratch) const override;

    /// The region's times, in samples.
    Interval span() const { return span_; }
    /// The whole recording, in samples.
    Interval recorded() const { return recorded_; }
    /// The region's frequencies, in cycles per sample.
    Interval frequencies() const { return frequencies_; }

    double sampleRate() const { return baseband_.sampleRate(); }
    double seconds(double samples) const { return samples / sampleRate(); }
    double hertz(double frequency) const { return baseband_.centreHz() + frequency * sampleRate(); }
    double hertzPerSecond(double rate) const { return rate * sampleRate() * sampleRate(); }
    /// Turns the squared magnitude under a window of unit norm into one-sided power density.
    double densityScale() const { return 0.5 / sampleRate(); }

    /// The sigma that looks round when the region is drawn as a square.
    double balancedSigma() const;
    /// The fastest rate at which a window of `sigma` still lies within the band.
    double steepestRate(double sigma) const { return frequencies_.size() / (6 * sigma); }

private:
    std::shared_ptr<const std::vector<Sample>> block(std::int64_t index) const;

    Baseband baseband_;
    Task task_;
    Interval span_;
    Interval recorded_;
    Interval frequencies_;
    std::int64_t blockSize_;
    mutable ByteCache<std::int64_t, std::vector<Sample>> blocks_;
};

/// The whole samples from the one at or before `span`'s start to its end; at least one.
IndexRange samplesOf(Interval span);

} // namespace chirpscope::gabor
