#pragma once

#include "core/analysis/learn/strip.h"

namespace chirpscope::learn {

/// What some rows of a strip look like, whatever their level and duration. Each part has zero mean
/// and unit norm, so that a dot product is a correlation.
struct Look {
    /// The rows are stretched to this many, and get a margin on each side.
    static constexpr std::size_t innerRows = 10;
    static constexpr std::size_t marginRows = 2;
    static constexpr std::size_t pictureSize = (innerRows + 2 * marginRows) * cellCount;

    std::array<float, pictureSize> picture{};
    /// The mean spectrum, and how much each cell flutters.
    std::array<float, 2 * cellCount> timbre{};

    static Look of(const Strip& strip, IndexRange rows);
};

/// How some rows stand out on one curve.
struct Relief {
    float mean = 0;
    /// The mean over the louder and the quieter of the two flanks.
    float overLouder = 0;
    float overQuieter = 0;
    /// The deepest valley inside, as a share of that and the height over the louder flank. It is
    /// large where notes have been run together.
    float notch = 0;

    static Relief of(const Curve& curve, IndexRange rows, std::int64_t usualRows);
};

/// On the energy, the peak and the presence.
using Reliefs = std::array<Relief, 3>;
Reliefs reliefsOf(const Strip& strip, const Lens& lens, IndexRange rows);

} // namespace chirpscope::learn
