#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace chirpscope::calling {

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

    /// Returns frames that cover the clip. One lies on each landmark that is the highest for many
    /// hops around, and the others are spread evenly between, within 2% of `hop` apart.
    FrameGrid grid(std::int64_t hop) const;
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

} // namespace chirpscope::calling
