#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace chirpscope::tracking {

/// Where the frames of one window lie in a clip.
struct FrameGrid {
    /// The sample at the middle of each frame, in rising order.
    std::vector<std::int64_t> centres;
    /// The frame that lies on the clip's highest landmark.
    std::size_t anchor = 0;
};

/// The samples of a clip that are larger than all others near them. Frames are tied to these
/// rather than to the start of the file, so that a sound is cut into the same frames wherever it
/// lies.
class Landmarks {
public:
    explicit Landmarks(std::span<const float> samples);

    /// Returns frames that cover the clip. One lies on each landmark that is the highest for
    /// `reachHops` hops on each side, and the others are spread evenly between. A smaller reach
    /// makes the hops less even, and a larger one lets sound further away move the frames. The hops
    /// are within 2% of `hop` for a reach of 32, and within 25% for a reach of 2.
    FrameGrid grid(std::int64_t hop, std::int64_t reachHops = 32) const;
    /// Returns the largest sample's index.
    std::int64_t highest() const;

private:
    struct Landmark {
        std::int64_t sample = 0;
        float height = 0;
        /// The distance to the nearest one that is higher, or as high and earlier.
        std::int64_t isolation = INT64_MAX;
    };

    std::int64_t length_;
    std::vector<Landmark> all_;
};

} // namespace chirpscope::tracking
