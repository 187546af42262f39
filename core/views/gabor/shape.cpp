#include "core/views/gabor/shape.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace chirpscope::gabor {

using std::numbers::pi;

Shape Shape::sheared(double sigma, double shear) {
    return {sigma, shear / (2 * pi * sigma * sigma)};
}

double Shape::bandwidth() const {
    return 1 / (2 * pi * sigma);
}

double mismatch(Shape a, Shape b) {
    const double stretch = (a.sigma / b.sigma + b.sigma / a.sigma) / 2;
    const double shear = pi * a.sigma * b.sigma * (a.rate - b.rate);
    return std::log(stretch * stretch + shear * shear);
}

Shape WindowTrack::at(double time) const {
    const auto next = std::ranges::upper_bound(knots_, time, {}, &Knot::time);
    if (next == knots_.begin()) {
        return next->shape;
    }
    const Knot& last = *(next - 1);
    if (next == knots_.end()) {
        return last.shape;
    }
    const double part = (time - last.time) / (next->time - last.time);
    return {last.shape.sigma * std::pow(next->shape.sigma / last.shape.sigma, part),
            std::lerp(last.shape.rate, next->shape.rate, part)};
}

} // namespace chirpscope::gabor
