#pragma once

#include "core/base/number_text.h"

#include <QString>

#include <cmath>

namespace chirpscope::ui {

/// A value as the panel and the table show it: rounded for reading, in the unit of the files.
/// Times get the decimals that tell `sampleRate`'s frames apart, however far into the recording.
inline QString valueText(std::optional<double> value, std::string_view unit, double sampleRate) {
    if (!value) {
        return "–";
    }
    if (unit == "s") {
        const int decimals = std::clamp(static_cast<int>(std::log10(sampleRate)), 3, 6);
        return QString::fromStdString(fixedText(*value, decimals));
    }
    if ((unit == "Hz" || unit == "Hz/s") && std::abs(*value) < 1e7) {
        const bool steep = unit == "Hz/s" && std::abs(*value) >= 1e4;
        return QString::fromStdString(fixedText(*value, steep ? 0 : sampleRate < 2500 ? 2 : 1));
    }
    return std::abs(*value) < 1e7 ? QString::fromStdString(roundedText(*value, 4))
                                  : QString::number(*value, 'e', 3);
}

} // namespace chirpscope::ui
