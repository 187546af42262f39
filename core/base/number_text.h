#pragma once

#include <optional>
#include <string>
#include <string_view>

// None of these depends on the locale, which Qt sets for the whole process.
namespace chirpscope {

/// The finite number that the whole of `text` spells, with a point as its decimal mark.
std::optional<double> parseNumber(std::string_view text);

/// The shortest text that reads back as exactly `value`. Files use this.
std::string exactText(double value);

/// `value` to `digits` significant digits, never dropping a digit before the point.
std::string roundedText(double value, int digits);

/// `value` with exactly `decimals` decimals.
std::string fixedText(double value, int decimals);

/// "250 µs", "12.5 ms", "3.2 s".
std::string durationText(double seconds, int digits = 3);

/// "440 Hz", "12.5 kHz".
std::string frequencyText(double hertz, int digits = 3);

/// "12.500" below a minute, then "1:02.500" and "1:00:02.500".
std::string clockText(double seconds, int decimals);

} // namespace chirpscope
