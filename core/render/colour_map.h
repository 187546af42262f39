#pragma once

#include "core/render/figure_style.h"

#include <QRgb>

#include <array>

namespace chirpscope {

/// Colours from the quietest level to the loudest.
using ColourMap = std::array<QRgb, 256>;

/// `name` is one of display_setting::colourMap's choices.
const ColourMap& colourMapNamed(const std::string& name);

} // namespace chirpscope
