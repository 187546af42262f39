#include "core/base/number_text.h"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace chirpscope {
namespace {

template <typename... Format>
std::string toText(double value, Format... format) {
    std::array<char, 400> buffer{};
    // Adding zero turns -0 into 0.
    const auto end =
        std::to_chars(buffer.data(), buffer.data() + buffer.size(), value + 0.0, format...).ptr;
    return {buffer.data(), end};
}

bool suitsFixedNotation(double value) {
    return value == 0 || (std::abs(value) >= 1e-4 && std::abs(value) < 1e15);
}

} // namespace

std::optional<double> parseNumber(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-")) {
        text.remove_prefix(1);
    }
    double value = 0;
    const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
        return std::nullopt;
    }
    return value;
}

std::string exactText(double value) {
    return toText(value, suitsFixedNotation(value) ? std::chars_format::fixed
                                                   : std::chars_format::scientific);
}

std::string roundedText(double value, int digits) {
    if (std::abs(value) >= std::pow(10.0, digits - 1) && suitsFixedNotation(value)) {
        return fixedText(value, 0);
    }
    return toText(value, std::chars_format::general, digits);
}

std::string fixedText(double value, int decimals) {
    const bool roundsToZero = std::abs(value) < 0.5 * std::pow(10.0, -decimals);
    return toText(roundsToZero ? 0.0 : value, std::chars_format::fixed, decimals);
}

std::string durationText(double seconds, int digits) {
    const double size = std::abs(seconds);
    if (size >= 1 || size == 0) {
        return roundedText(seconds, digits) + " s";
    }
    return size >= 1e-3 ? roundedText(seconds * 1e3, digits) + " ms"
                        : roundedText(seconds * 1e6, digits) + " µs";
}

std::string frequencyText(double hertz, int digits) {
    return std::abs(hertz) >= 1000 ? roundedText(hertz / 1000, digits) + " kHz"
                                   : roundedText(hertz, digits) + " Hz";
}

std::string clockText(double seconds, int decimals) {
    const double scale = std::pow(10.0, decimals);
    const double rounded = std::round(seconds * scale) / scale;
    if (rounded < 60) {
        return fixedText(rounded, decimals);
    }
    const auto twoDigits = [](double value, int places) {
        return (value < 10 ? "0" : "") + fixedText(value, places);
    };
    const double minutes = std::floor(rounded / 60);
    const std::string tail = ":" + twoDigits(rounded - 60 * minutes, decimals);
    if (minutes < 60) {
        return fixedText(minutes, 0) + tail;
    }
    const double hours = std::floor(minutes / 60);
    return fixedText(hours, 0) + ":" + twoDigits(minutes - 60 * hours, 0) + tail;
}

} // namespace chirpscope
