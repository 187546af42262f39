#pragma once

#include "core/base/task.h"
#include "core/dsp/signal.h"

#include <vector>

namespace chirpscope::splitting {

/// A coarse spectrogram of a box, which gives any stretch of it a band of its own.
class OwnBands {
public:
    OwnBands() = default;
    /// The `elements` set the length of the frames, and what lies between them is the noise.
    /// There must be at least one, and they must be in order.
    OwnBands(const Signal& signal, const Region& box, std::span<const Interval> elements,
             const Task& task);

    /// The outermost frequencies within 30 dB of the stretch's peak that stand above the noise, or
    /// the box's band if there are none.
    Interval of(Interval time) const;

private:
    std::size_t rowAt(double time) const;

    Region box_;
    double rowS_ = 0;
    double lowestHz_ = 0;
    double binHz_ = 0;
    double windowS_ = 0;
    /// Rows of mean powers, each as long as noise_.
    std::vector<float> cells_;
    std::vector<float> noise_;
};

} // namespace chirpscope::splitting
