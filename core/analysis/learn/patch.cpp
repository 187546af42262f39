#include "core/analysis/learn/patch.h"

#include "core/dsp/kernels.h"

#include <cmath>

namespace chirpscope::learn {
namespace {

/// Gives `values` zero mean and unit norm.
void standardise(std::span<float> values) {
    subtractMean(values);
    const float scale = 1 / std::sqrt(kernels::dot(values, values) + 1e-6F);
    for (float& value : values) {
        value *= scale;
    }
}

} // namespace

Patch Patch::of(const BandFeatures& features, IndexRange rows) {
    Patch patch;
    const auto first = static_cast<double>(rows.first);
    const double step = static_cast<double>(rows.count) / innerRows;
    for (std::size_t row = 0; row < innerRows + 2 * marginRows; ++row) {
        const double from = first + step * (static_cast<double>(row) - marginRows);
        std::ranges::copy(features.levels(from, from + step), &patch.picture[row * cellCount]);
    }
    standardise(patch.picture);
    const std::span timbre(patch.timbre);
    std::ranges::copy(features.levels(first, static_cast<double>(rows.end())), timbre.begin());
    std::ranges::copy(features.spectralFlux(rows), timbre.begin() + cellCount);
    standardise(timbre.first(cellCount));
    standardise(timbre.last(cellCount));
    standardise(timbre);
    return patch;
}

Contrast Contrast::of(const Curve& curve, IndexRange rows, std::int64_t usualRows) {
    const std::int64_t flank = std::max<std::int64_t>(1, std::min(rows.count, usualRows) / 4);
    const float mean = curve.mean(rows.first, rows.end());
    // Each side takes the quieter of a narrow and a wide flank, since a trill's gaps are brief.
    const std::int64_t narrow = (flank + 2) / 3;
    const float before = std::min(curve.mean(rows.first - flank, rows.first),
                                  curve.mean(rows.first - narrow, rows.first));
    const float after = std::min(curve.mean(rows.end(), rows.end() + flank),
                                 curve.mean(rows.end(), rows.end() + narrow));
    // A valley's depth is measured from the lower of the highest points on its two sides. Stepping
    // inwards from the end with the lower maximum finds the deepest in one pass.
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

Contrasts contrastsOf(const BandFeatures& features, const FrontEnd& frontEnd, IndexRange rows) {
    const std::int64_t usual = frontEnd.rowsIn(frontEnd.usualS);
    return {Contrast::of(features.energy, rows, usual), Contrast::of(features.peak, rows, usual),
            Contrast::of(features.presence, rows, usual)};
}

} // namespace chirpscope::learn
