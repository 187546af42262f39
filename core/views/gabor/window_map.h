#pragma once

#include "core/views/gabor/place_sums.h"
#include "core/views/gabor/window_bank.h"

namespace chirpscope::gabor {

/// A window of the bank for each place in and around a region.
///
/// A place takes the window under which the mean logarithm of the power around it is least. A call
/// holds the same energy under every window, so that is the one which spreads it over the least
/// area, and in dB a faint harmonic counts as much as a loud one. It is also the one that draws
/// least where there is no call, so a sweep is not continued past its end or around a corner.
struct WindowMap {
    WindowBank bank;
    Places places;
    /// Indices into the bank, column after column.
    std::vector<std::uint8_t> choices;

    std::span<const std::uint8_t> column(std::size_t index) const {
        return std::span(choices).subspan(index * places.frequencies.count,
                                          places.frequencies.count);
    }
    Shape at(double time, double frequency) const;
};

WindowMap chooseWindows(const Band& band, bool chirped, const Task& task);

} // namespace chirpscope::gabor
