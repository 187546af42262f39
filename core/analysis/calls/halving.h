#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace chirpscope::calling {

/// A clip at a lower rate. Its sample n lies at the clip's sample `first` + n `stride`.
struct HalvedSound {
    int stride = 1;
    std::int64_t first = 0;
    std::vector<float> samples{};
};

/// A halved sound is true up to this share of its own rate, with aliases over 70 dB down.
inline constexpr double halvedBandShare = 0.41;

/// Returns `samples` at half their rate, at a quarter, and so on. Each has a sample at `anchor`, so
/// that it does not depend on where the clip starts. A long window needs only its lowest bins,
/// which a much shorter transform of such a sound gives.
std::vector<HalvedSound> halvedSounds(std::span<const float> samples, std::int64_t anchor);

} // namespace chirpscope::calling
