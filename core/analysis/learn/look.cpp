#include "core/analysis/learn/look.h"

#include "core/dsp/kernels.h"

#include <cmath>
#include <numeric>

namespace chirpscope::learn {
namespace {

void standardise(std::span<float> values) {
    const float mean =
        std::reduce(values.begin(), values.end()) / static_cast<float>(values.size());
    for (float& value : values) {
        value -= mean;
    }
    const float scale = 1 / std::sqrt(kernels::dot(values, values) + 1e-6F);
    for (float& value : values) {
        value *= scale;
    }
}

} // namespace

Look Look::of(const Strip& strip, IndexRange rows) {
    Look look;
    const auto first = static_cast<double>(rows.first);
    const double step = static_cast<double>(rows.count) / innerRows;
    for (std::size_t row = 0; row < innerRows + 2 * marginRows; ++row) {
        const double from = first + step * (static_cast<double>(row) - marginRows);
        std::ranges::copy(strip.levels(from, from + step), &look.picture[row * cellCount]);
    }
    standardise(look.picture);
    const std::span timbre(look.timbre);
    std::ranges::copy(strip.levels(first, static_cast<double>(rows.end())), timbre.begin());
    std::ranges::copy(strip.flutter(rows), timbre.begin() + cellCount);
    standardise(timbre.first(cellCount));
    standardise(timbre.last(cellCount));
    standardise(timbre);
    return look;
}

Relief Relief::of(const Curve& curve, IndexRange rows, std::int64_t usualRows) {
    const std::int64_t flank = std::max<std::int64_t>(1, std::min(rows.count, usualRows) / 4);
    const float mean = curve.mean(rows.first, rows.end());
    // The quieter of a narrow and a wide flank, since a trill's gaps are brief.
    const std::int64_t narrow = (flank + 2) / 3;
    const float before = std::min(curve.mean(rows.first - flank, rows.first),
                                  curve.mean(rows.first - narrow, rows.first));
    const float after = std::min(curve.mean(rows.end(), rows.end() + flank),
                                 curve.mean(rows.end(), rows.end() + narrow));
    // Walks inwards from whichever end has seen less, as one would measure water between walls.
    const auto values = curve.values();
    std::int64_t left = rows.first;
    std::int64_t right = rows.end() - 1;
    float leftTop = values[left];
    float rightTop = values[right];
    float valley = 0;
    while (left < right) {
        float& top = leftTop < rightTop ? leftTop : rightTop;
        const float value = values[leftTop < rightTop ? ++left : --right];
        top = std::max(top, value);
        valley = std::max(valley, top - value);
    }
    const float louder = std::max(before, after);
    const float height = std::max(0.0F, std::max(leftTop, rightTop) - louder);
    return {mean, mean - louder, mean - std::min(before, after), valley / (valley + height + 1)};
}

Reliefs reliefsOf(const Strip& strip, const Lens& lens, IndexRange rows) {
    const std::int64_t usual = lens.rowsIn(lens.usualS);
    return {Relief::of(strip.energy, rows, usual), Relief::of(strip.peak, rows, usual),
            Relief::of(strip.presence, rows, usual)};
}

} // namespace chirpscope::learn
