#pragma once

#include "core/analysis/tracks/call_mask.h"
#include "core/analysis/tracks/vold_kalman.h"

#include <map>
#include <memory>

namespace chirpscope {

/// Untraced neighbours are sought for at most this many wanted tracks. A larger set comes from a
/// search, which has found the neighbours already.
inline constexpr std::size_t mostHandPicked = 8;

enum class Part { Tracks, Rest };

/// The waveforms of some tracks, fitted together by a Vold-Kalman filter so that none holds the
/// sound of another. A call includes all its harmonics, and then its noisy parts (call_mask.h). The
/// sounds and the residual always sum to the input.
class Separation {
public:
    /// Fits the tracks whose ids are in `wanted`, together with the calls that they run into.
    Separation(const Signal& input, std::span<const Track> all, const std::vector<int>& wanted,
               const Task& task);

    /// Returns the sound of one wanted track. The signal must not outlive this object.
    std::unique_ptr<Signal> alone(int id) const;
    /// Adds `gain` times the sounds of the wanted tracks to `out`, which starts at sample `first`.
    void addAll(std::int64_t first, std::span<float> out, float gain) const;

private:
    /// A call has a stem, and any other track has only its partials.
    struct Sound {
        std::vector<tracking::Partial> partials;
        tracking::Stem stem;

        void addTo(std::int64_t first, std::span<float> out, float gain) const;
    };

    /// Makes the stem of each wanted call, from the partials that were fitted to `sounds_` and to
    /// the `others` beside them.
    void makeStems(const Signal& input, std::span<const Track> all,
                   const std::map<int, Sound>& others, const Task& task);

    double sampleRate_;
    std::int64_t length_;
    std::map<int, Sound> sounds_;
};

/// Returns `input` with only the `wanted` tracks of `all` left in it, or with only those removed.
std::shared_ptr<const Signal> separated(const std::shared_ptr<const Signal>& input,
                                        std::span<const Track> all, const std::vector<int>& wanted,
                                        Part part, const Task& task);

} // namespace chirpscope
