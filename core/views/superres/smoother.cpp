#include "core/views/superres/smoother.h"

#include <cmath>

namespace chirpscope::superres {
namespace {

/// In standard deviations. The Gaussian is 54 dB down there; a shorter reach is faster, but leaves
/// a haze beside loud lines.
constexpr double gaussianReach = 5;

Mixing gaussianMixing(const Grid& from, const Grid& to, double spread, std::size_t groupSize) {
    const double deviation = std::max(spread / from.step, 0.01);
    const auto last = static_cast<double>(from.count - 1);
    const auto placeOf = [&](std::size_t output) {
        return std::clamp((to.at(output) - from.start) / from.step, 0.0, last);
    };
    const auto inputsOf = [&](std::size_t output) {
        const double reach = std::max(gaussianReach * deviation, 0.501);
        const double low = std::max(0.0, std::ceil(placeOf(output) - reach));
        const double high = std::min(last, std::floor(placeOf(output) + reach));
        return IndexRange{std::llround(low), std::llround(high - low) + 1};
    };

    Mixing mixing;
    std::size_t rows = 0;
    for (std::size_t output = 0; output < to.count; output += groupSize) {
        const std::int64_t first = inputsOf(output).first;
        const std::int64_t end = inputsOf(std::min(output + groupSize, to.count) - 1).end();
        mixing.groups.push_back({{first, end - first}, rows});
        rows += end - first;
    }
    mixing.weights = Matrix(rows, Matrix::line);
    std::vector<float> bell;
    for (std::size_t output = 0; output < to.count; ++output) {
        const IndexRange inputs = inputsOf(output);
        const double place = placeOf(output);
        const double nearest = place - std::round(place);
        bell.clear();
        for (std::int64_t input = inputs.first; input < inputs.end(); ++input) {
            const double distance = static_cast<double>(input) - place;
            bell.push_back(std::exp(static_cast<float>((nearest * nearest - distance * distance) /
                                                       (2 * deviation * deviation))));
        }
        scale(bell, 1 / sumOf(bell));
        const Mixing::Group& group = mixing.groups[output / groupSize];
        const std::size_t row = group.firstRow + (inputs.first - group.inputs.first);
        for (std::size_t i = 0; i < bell.size(); ++i) {
            mixing.weights[row + i][output % groupSize] = bell[i];
        }
    }
    return mixing;
}

} // namespace

Smoother::Smoother(const Plane& from, const Plane& to, Spread spread)
    : timeFirst_(to.time.count * from.freq.count < from.time.count * to.freq.count),
      between_(timeFirst_ ? Plane{to.time, from.freq} : Plane{from.time, to.freq}), to_(to),
      overTime_(gaussianMixing(from.time, to.time, spread.seconds, Mixing::rowsInGroup)),
      overFrequency_(gaussianMixing(from.freq, to.freq, spread.hertz, Mixing::columnsInGroup)) {}

Smoother Smoother::interpolating(const Plane& from, const Plane& to) {
    constexpr double cells = 0.5;
    return {from, to, {cells * from.time.step, cells * from.freq.step}};
}

void Smoother::apply(const Matrix& in, Matrix& scratch, Matrix& out, Store store) const {
    if (timeFirst_) {
        mixRows(in, overTime_, scratch, Store::Replace);
        mixColumns(scratch, overFrequency_, out, store);
    } else {
        mixColumns(in, overFrequency_, scratch, Store::Replace);
        mixRows(scratch, overTime_, out, store);
    }
}

Matrix Smoother::operator()(const Matrix& in) const {
    Matrix between = scratch();
    Matrix out = to_.matrix();
    apply(in, between, out);
    return out;
}

} // namespace chirpscope::superres
