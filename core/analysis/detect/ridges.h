#pragma once

#include "core/analysis/detect/detect.h"
#include "core/analysis/detect/noise_floor.h"

namespace chirpscope {

/// A spectral peak that stands above both the background and the rest of its own frame.
struct StandingPeak {
    /// In the plan's bins: its top, and the part within 6 dB of that.
    float bin;
    float low;
    float high;
    float heightDb;
    bool tonal;
};

/// Which of 64 equal parts of the plan's bins a broadband sound covers in a frame.
using Cover = std::uint64_t;

/// Links peaks from frame to frame into ridges, and gathers the ridges that persist into calls.
class RidgeLinker {
public:
    RidgeLinker(const ScanPlan& plan, const DetectSettings& settings);

    /// Frames must come in order, with none left out.
    void add(std::int64_t frame, std::span<const StandingPeak> peaks, Cover cover);
    std::vector<Detection> finish();

private:
    struct Ridge {
        std::int64_t first = 0;
        /// The bin in each frame from the first, straight across gaps.
        std::vector<float> path;
        StandingPeak newest{};
        /// In bins a frame.
        float slope = 0;
        Interval bins;
        std::int64_t peaks = 0;
        std::int64_t tonalPeaks = 0;
        /// The most peaks that it had without a break.
        std::int64_t longestRun = 0;
        std::int64_t run = 0;
        double summedDb = 0;
        /// Frames since the newest peak in which nothing would have hidden it.
        std::int64_t missed = 0;

        std::int64_t end() const { return first + std::ssize(path); }
        void extend(std::int64_t frame, const StandingPeak& peak);
    };

    void link(std::int64_t frame, std::span<const StandingPeak> peaks);
    /// Makes a ridge that has just proved itself the sequel of one that broke off, if one fits.
    void resume(Ridge& ridge);
    void retire(std::int64_t frame, Cover cover);
    void end(Ridge&& ridge);
    bool ofOneCall(const Ridge& earlier, const Ridge& later) const;
    void gatherCalls();

    Grid times_;
    Grid frequencies_;
    /// Frames to a window, and bins to the window's resolution.
    std::int64_t perWindow_;
    float padding_;
    /// In frames.
    std::int64_t gap_;
    std::int64_t shortest_;
    std::int64_t proven_;

    std::vector<Ridge> live_;
    std::vector<Ridge> broken_;
    std::vector<Ridge> ended_;
    std::vector<Detection> found_;
};

} // namespace chirpscope
