#include "core/render/colour_map.h"

#include <cmath>

namespace chirpscope {
namespace {

ColourMap through(const std::vector<QRgb>& stops) {
    ColourMap map{};
    for (std::size_t i = 0; i < map.size(); ++i) {
        const double place = static_cast<double>(i * (stops.size() - 1)) / 255;
        const std::size_t below = std::min(static_cast<std::size_t>(place), stops.size() - 2);
        const auto blend = [&](int (*part)(QRgb)) {
            return static_cast<int>(std::lround(std::lerp(
                part(stops[below]), part(stops[below + 1]), place - static_cast<double>(below))));
        };
        map[i] = qRgb(blend(qRed), blend(qGreen), blend(qBlue));
    }
    return map;
}

} // namespace

const ColourMap& colourMapNamed(const std::string& name) {
    // Magma and viridis are sampled from the public-domain (CC0) maps of Nathaniel Smith,
    // Stéfan van der Walt and Eric Firing.
    static const std::map<std::string, ColourMap> maps{
        {"magma", through({0x000004, 0x090720, 0x1a1042, 0x311165, 0x4a1079, 0x621980, 0x792282,
                           0x912b81, 0xaa337d, 0xc23b75, 0xd9466b, 0xec5860, 0xf7725c, 0xfc8e64,
                           0xfeaa74, 0xfec68a, 0xfde2a3, 0xfcfdbf})},
        {"viridis", through({0x440154, 0x481769, 0x472a7a, 0x433d84, 0x3d4e8a, 0x355e8d, 0x2e6d8e,
                             0x297b8e, 0x23898e, 0x1f978b, 0x21a585, 0x2eb37c, 0x46c06f, 0x65cb5e,
                             0x89d548, 0xb0dd2f, 0xd8e219, 0xfde725})},
        {"grey", through({0x000000, 0xffffff})},
        {"inverted-grey", through({0xffffff, 0x000000})}};
    return maps.at(name);
}

} // namespace chirpscope
