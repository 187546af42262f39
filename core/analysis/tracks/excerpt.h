#pragma once

#include "core/base/task.h"
#include "core/dsp/signal.h"

namespace chirpscope::tracking {

/// A stretch of one band of a signal, held in memory, from which tracks can be taken away. Times
/// are the recording's. A narrow band is moved down by shiftHz() and decimated.
class Excerpt final : public Signal {
public:
    Excerpt(const Signal& signal, const Region& region, const Task& task);

    /// The rate that an excerpt of `band` will have.
    static double rateFor(double sampleRate, Interval band);

    double sampleRate() const override { return rate_; }
    std::int64_t length() const override { return first_ + std::ssize(samples_); }
    void read(std::int64_t first, std::span<float> out) const override;
    void read(std::int64_t first, std::span<double> out) const override;

    /// What to add to a frequency here to get the recording's.
    double shiftHz() const { return shiftHz_; }
    /// The times held, and the band in this excerpt's frequencies.
    const Region& region() const { return region_; }
    std::int64_t first() const { return first_; }
    std::vector<float>& samples() { return samples_; }
    const std::vector<float>& samples() const { return samples_; }

private:
    template <typename Sample>
    void copy(std::int64_t first, std::span<Sample> out) const;

    double rate_;
    double shiftHz_ = 0;
    Region region_;
    std::int64_t first_;
    std::vector<float> samples_;
};

} // namespace chirpscope::tracking
