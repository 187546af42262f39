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

} // namespace chirpscope::audio_limit
