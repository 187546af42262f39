#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace chirpscope {

enum class Window {
    BartlettHann,
    Bartlett,
    Blackman,
    BlackmanHarris,
    Bohman,
    FlatTop,
    Gaussian,
    Hamming,
    Hann,
    Nuttall,
    Parzen,
    Rectangular,
    Triangular,
};

/// The names that flags and presets use, in the order of the enumeration.
const std::vector<std::string>& windowNames();
const std::string& windowName(Window window);
std::optional<Window> windowNamed(std::string_view name);

/// The periodic window of `size` points: MATLAB's and SciPy's symmetric window of `size` + 1
/// points without its last. The Gaussian's standard deviation is `size` / 5.
std::vector<double> makeWindow(Window window, std::size_t size);

} // namespace chirpscope
