#pragma once

#include "core/analysis/detect/noise_floor.h"
#include "core/analysis/stretches.h"

namespace chirpscope {

/// The plan's bins of one frame.
struct ScannedFrame {
    std::int64_t index;
    std::span<const float> power;
    /// Power over that of the background, so about 1 in noise.
    std::span<const float> ratio;
    /// The power of the background.
    std::span<const float> background;
};

/// Calls `onFrame` for each of `frames` in order. They must be among the plan's.
void forEachScannedFrame(const ScanPlan& plan, IndexRange frames, const Task& task,
                         const std::function<void(const ScannedFrame&)>& onFrame);

/// inStretches(), with stretches long enough that each can afford a noise floor of its own.
template <typename Look, typename Take>
void scanStretches(const ScanPlan& plan, IndexRange frames, const Task& task, const Look& look,
                   const Take& take) {
    inStretches(frames, std::max<std::int64_t>(1024, (1 << 23) / plan.stft.fftSize), task, look,
                take);
}

/// A window for calls of unknown shape: about 20 ms for audible sound, much shorter at the rates of
/// bat recorders, and longer where that is needed to resolve `band`.
std::int64_t usualWindowSize(double sampleRate, Interval band);

/// The window that gives a box of this shape about as many frames as bins.
std::int64_t windowSizeFor(const Region& box, double sampleRate);

} // namespace chirpscope
