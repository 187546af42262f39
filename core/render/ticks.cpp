#include "core/render/ticks.h"

#include "core/base/number_text.h"

#include <cmath>

namespace chirpscope {
namespace {

double roundStep(double least) {
    const double decade = std::pow(10.0, std::floor(std::log10(least)));
    for (const double multiple : {1, 2, 5}) {
        if (multiple * decade >= least) {
            return multiple * decade;
        }
    }
    return 10 * decade;
}

double roundClockStep(double least) {
    if (least <= 10) {
        return roundStep(least);
    }
    for (const double step : {15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600}) {
        if (step >= least) {
            return step;
        }
    }
    return 43200 * roundStep(std::max(1.0, least / 43200));
}

int decimalsFor(double step) {
    return std::max(0, static_cast<int>(std::ceil(-std::log10(step) - 1e-9)));
}

std::vector<double> multiplesIn(Interval span, double step) {
    std::vector<double> values;
    for (auto n = std::llround(std::ceil(span.low / step - 1e-9));
         static_cast<double>(n) <= span.high / step + 1e-9; ++n) {
        values.push_back(static_cast<double>(n) * step);
    }
    return values;
}

Ticks evenTicks(Interval span, double step, double unitSize, const std::string& unit) {
    // One tick gives no scale, and one at the very end of an axis may have no room for its label.
    if (span.size() < 2 * step && multiplesIn(span.widened(-0.08 * span.size()), step).size() < 2) {
        step = roundStep(step / 2.6);
    }
    Ticks ticks{multiplesIn(span, step), {}, unit};
    for (const double value : ticks.values) {
        ticks.labels.push_back(fixedText(value / unitSize, decimalsFor(step / unitSize)));
    }
    return ticks;
}

double leastStep(Interval span, double pixels, double spacing) {
    return span.size() / std::max(2.0, pixels / spacing);
}

} // namespace

std::string Ticks::labelWithUnit(std::size_t index) const {
    if (unit == "kHz" && values[index] < 1000) {
        return frequencyText(values[index], 6);
    }
    return unit.empty() ? labels[index] : labels[index] + " " + unit;
}

Ticks timeTicks(Interval span, double pixels) {
    if (span.size() <= 0) {
        return {};
    }
    const double digits = std::log10(std::max(1.0, span.high / span.size()));
    const double least = leastStep(span, pixels, (span.high <= 1 ? 56 : 44) + 10 * digits);
    if (span.high <= 1) {
        return evenTicks(span, roundStep(least), 1e-3, "ms");
    }
    if (span.high < 100) {
        return evenTicks(span, roundStep(least), 1, "s");
    }
    const double step = roundClockStep(1.5 * least);
    Ticks ticks{multiplesIn(span, step), {}, ""};
    for (const double value : ticks.values) {
        // Clock text of a minute more, with that minute written as zero, keeps "0:05" in form.
        const std::string text = clockText(value < 60 ? value + 60 : value, decimalsFor(step));
        ticks.labels.push_back(value < 60 ? "0" + text.substr(1) : text);
    }
    return ticks;
}

Ticks frequencyTicks(Interval band, double pixels, bool logarithmic) {
    if (band.size() <= 0) {
        return {};
    }
    const bool kilo = band.high >= 3000;
    const double unitSize = kilo ? 1000 : 1;
    const std::string unit = kilo ? "kHz" : "Hz";
    if (!logarithmic || band.high < 6 * band.low) {
        return evenTicks(band, roundStep(leastStep(band, pixels, logarithmic ? 48 : 30)), unitSize,
                         unit);
    }
    const double pixelsPerDecade = pixels / std::log10(band.high / band.low);
    Ticks ticks{{}, {}, unit};
    for (int exponent = static_cast<int>(std::floor(std::log10(band.low)));
         std::pow(10.0, exponent) <= band.high; ++exponent) {
        for (const double multiple : {1, 2, 5}) {
            const double value = multiple * std::pow(10.0, exponent);
            if (band.contains(value) && (multiple == 1 || pixelsPerDecade > 55)) {
                ticks.values.push_back(value);
                ticks.labels.push_back(roundedText(value / unitSize, 3));
            }
        }
    }
    return ticks;
}

Ticks levelTicks(Interval levels, double pixels) {
    if (levels.size() <= 0) {
        return {};
    }
    return evenTicks(levels, roundStep(leastStep(levels, pixels, 34)), 1, "dB");
}

} // namespace chirpscope
