#pragma once

#include "core/analysis/tracks/track.h"

#include <QColor>

#include <array>

namespace chirpscope {

/// The harmonics of one voice share a colour. None is close to those of the magma map.
inline QColor trackColour(const Track& track) {
    constexpr std::array<QRgb, 8> colours{0x2ee6e6, 0x6fe85a, 0x5aa2ff, 0xff7ad9,
                                          0x19c79a, 0xc2b0ff, 0xd4f03c, 0x8fd8ff};
    return colours[static_cast<unsigned>(track.group + 7) % colours.size()];
}

} // namespace chirpscope
