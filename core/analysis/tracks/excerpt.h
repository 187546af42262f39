#pragma once

#include "core/analysis/tracks/frame_grid.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"

#include <optional>

namespace chirpscope::tracking {

/// Where the frames of an excerpt's spectrograms lie.
enum class Framing {
    /// They are evenly spaced from the excerpt's start.
    Even,
    /// They are tied to its landmarks, so that a sound has the same frames wherever it lies.
    Tied
};

/// A stretch of one band of a signal, held in memory so that tracks can be subtracted from it. Its
/// times are those of the recording. A narrow band is shifted down by shiftHz() and decimated.
class Excerpt final : public Signal {
public:
    Excerpt(const Signal& signal, const Region& region, Framing framing, const Task& task);

    /// Returns the sample rate that an excerpt of `band` will have.
    static double rateFor(double sampleRate, Interval band);

    double sampleRate() const override { return rate_; }
    std::int64_t length() const override { return first_ + std::ssize(samples_); }
    void read(std::int64_t first, std::span<float> out) const override;
    void read(std::int64_t first, std::span<double> out) const override;

    /// Adding this to a frequency of the excerpt gives that of the recording.
    double shiftHz() const { return shiftHz_; }
    /// Returns the times that the excerpt holds, and its band in the excerpt's own frequencies.
    const Region& region() const { return region_; }
    std::int64_t first() const { return first_; }
    std::vector<float>& samples() { return samples_; }
    const std::vector<float>& samples() const { return samples_; }

    Framing framing() const { return landmarks_ ? Framing::Tied : Framing::Even; }
    /// Returns the middles of frames that cover the excerpt and are about `hop` samples apart. They
    /// count samples as first() does, and there is at least one.
    std::vector<std::int64_t> frameCentres(std::int64_t hop) const;

private:
    template <typename Sample>
    void copy(std::int64_t first, std::span<Sample> out) const;

    double rate_;
    double shiftHz_ = 0;
    Region region_;
    std::int64_t first_;
    std::vector<float> samples_;
    std::optional<Landmarks> landmarks_;
};

} // namespace chirpscope::tracking
