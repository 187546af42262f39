#pragma once

#include <cstdint>
#include <vector>

namespace chirpscope {

/// A spectral peak that stands above both the background and the rest of its own frame.
struct StandingPeak {
    /// In the scanned bins: its top, and the edges of the part within 6 dB of that.
    float bin = 0;
    float low = 0;
    float high = 0;
    /// Above the background or its own frame, whichever is louder.
    float heightDb = 0;
    /// Above the background, as far as its height vouches for that. A chance peak in a loud knock
    /// therefore stays low.
    float levelDb = 0;
    bool tonal = false;
};

/// Peaks that follow on from frame to frame.
struct Ridge {
    std::int64_t first = 0;
    /// One for each frame from the first. Gaps are filled in straight, with peaks that are not
    /// tonal.
    std::vector<StandingPeak> path{};

    std::int64_t end() const { return first + std::ssize(path); }
};

} // namespace chirpscope
