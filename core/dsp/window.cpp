#include "core/dsp/window.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace chirpscope {
namespace {

using std::numbers::pi;

double cosineSum(double x, std::initializer_list<double> weights) {
    double sum = 0;
    double harmonic = 0;
    for (const double weight : weights) {
        sum += weight * std::cos(pi * harmonic++ * x);
    }
    return sum;
}

/// `x` is the distance from the centre: 0 there, and 1 at the first point.
double valueAt(Window window, double x, std::size_t size) {
    const auto span = static_cast<double>(size);
    switch (window) {
    case Window::BartlettHann:
        return 0.62 - 0.24 * x + 0.38 * std::cos(pi * x);
    case Window::Bartlett:
        return 1 - x;
    case Window::Blackman:
        return cosineSum(x, {0.42, 0.5, 0.08});
    case Window::BlackmanHarris:
        return cosineSum(x, {0.35875, 0.48829, 0.14128, 0.01168});
    case Window::Bohman:
        return x < 1 ? (1 - x) * std::cos(pi * x) + std::sin(pi * x) / pi : 0;
    case Window::FlatTop:
        return cosineSum(x, {0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368});
    case Window::Gaussian:
        return std::exp(-0.5 * 2.5 * 2.5 * x * x);
    case Window::Hamming:
        return cosineSum(x, {0.54, 0.46});
    case Window::Hann:
        return cosineSum(x, {0.5, 0.5});
    case Window::Nuttall:
        return cosineSum(x, {0.3635819, 0.4891775, 0.1365995, 0.0106411});
    case Window::Parzen: {
        const double u = x * span / (span + 1);
        return u <= 0.5 ? 1 - 6 * u * u * (1 - u) : 2 * std::pow(1 - u, 3);
    }
    case Window::Triangular:
        return 1 - x * span / (span + (size % 2 == 0 ? 2 : 1));
    case Window::Rectangular:
        break;
    }
    return 1;
}

} // namespace

const std::vector<std::string>& windowNames() {
    static const std::vector<std::string> names{
        "bartlett-hann", "bartlett", "blackman", "blackman-harris", "bohman", "flat-top",
        "gaussian",      "hamming",  "hann",     "nuttall",         "parzen", "rectangular",
        "triangular"};
    return names;
}

const std::string& windowName(Window window) {
    return windowNames()[static_cast<std::size_t>(window)];
}

std::optional<Window> windowNamed(std::string_view name) {
    const auto found = std::ranges::find(windowNames(), name);
    if (found == windowNames().end()) {
        return std::nullopt;
    }
    return static_cast<Window>(found - windowNames().begin());
}

std::vector<double> makeWindow(Window window, std::size_t size) {
    std::vector<double> values(size);
    for (std::size_t n = 0; n < size; ++n) {
        const double x = std::abs(2 * static_cast<double>(n) / static_cast<double>(size) - 1);
        values[n] = valueAt(window, x, size);
    }
    return values;
}

} // namespace chirpscope
