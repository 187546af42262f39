#pragma once

#include "core/analysis/calls/spectra.h"
#include "core/base/task.h"

namespace chirpscope::calling {

/// A peak of one frame's spectrum, read as a chirp.
struct Sinusoid {
    /// At the middle of the frame.
    float bin = 0;
    /// In bins a frame.
    float slope = 0;
    /// Of the cosine's amplitude.
    float levelDb = 0;
    /// Over the steady noise.
    float snrDb = 0;
    /// How surely it is a tone: roughly the decibels by which it beats the peaks of noise.
    float weight = 0;
    /// Over the mean of the last few frames at this frequency. A new sound rises.
    float riseDb = 0;
    /// Under what a long echo of earlier sound could still be at this frequency.
    float echoDepthDb = 0;
    /// Whether a sound that has been found accounts for it.
    bool taken = false;
};

/// The sinusoids of a clip through one window.
class Layer {
public:
    /// `size` is that of the window, in samples. Only peaks within `band` are kept.
    Layer(const Clip& clip, int size, Interval band, const Task& task);

    int frames() const { return static_cast<int>(starts_.size()) - 1; }
    /// In rising frequency.
    std::span<const Sinusoid> at(int frame) const {
        return std::span(all_).subspan(starts_[frame], starts_[frame + 1] - starts_[frame]);
    }
    double timeOf(int frame) const { return timesS_[frame]; }
    double binHz() const { return binHz_; }
    double hopS() const { return 1 / (binHz_ * hopsInAWindow); }
    double sigmaS() const { return 1 / (binHz_ * sigmasInAWindow); }

    /// A piece of a sound that has been found: a line in the plane.
    struct Stroke {
        double timeS = 0;
        double freqHz = 0;
        double rateHzPerS = 0;
        double levelDb = 0;
        /// How far it reaches to either side.
        double reachS = 0;
        double reachHz = 0;
    };
    /// Marks as taken whatever this window makes of `stroke`.
    void take(const Stroke& stroke);
    /// Marks as taken the peaks within `place` that are louder than `levelDb`.
    void takeOver(const Region& place, double levelDb);

private:
    /// Returns the first frame at or after `timeS`, or frames() if there is none.
    int frameFrom(double timeS) const;

    double binHz_;
    std::vector<double> timesS_;
    std::vector<Sinusoid> all_;
    std::vector<std::size_t> starts_;
};

} // namespace chirpscope::calling
