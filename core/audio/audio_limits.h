#pragma once

#include <cstdint>

// docs/recordings.md states these.
namespace chirpscope::audio_limit {

/// libsndfile's.
inline constexpr int channels = 1024;
/// In Hz, after time expansion.
inline constexpr double lowestRate = 1;
inline constexpr double highestRate = 20e6;
inline constexpr int chunks = 10'000;
/// Of all the metadata that is read from one file.
inline constexpr std::int64_t metadataBytes = 16 << 20;
inline constexpr int metadataFields = 500;
inline constexpr int metadataValueLength = 4000;
inline constexpr int markers = 100'000;
/// Of an MP3 or M4A that is read in place.
inline constexpr int packets = 20'000'000;
/// Of silence that stands in for what one file has lost.
inline constexpr double lostSeconds = 3600;

} // namespace chirpscope::audio_limit
