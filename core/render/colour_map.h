#pragma once

#include "core/base/setting.h"

#include <QRgb>

#include <array>

namespace chirpscope {

namespace display_setting {
extern const Setting colourMap;
extern const Setting logFrequency;
} // namespace display_setting

/// Colours from the quietest level to the loudest.
using ColourMap = std::array<QRgb, 256>;

/// `name` is one of display_setting::colourMap's choices.
const ColourMap& colourMapNamed(const std::string& name);

struct ColourScale {
    std::string map = display_setting::colourMap.fallback;
    /// The levels of the first and the last colour.
    Interval levelsDb{-120, -60};

    bool operator==(const ColourScale&) const = default;
};

} // namespace chirpscope
