#include "core/views/sharpness.h"

#include <cmath>

namespace chirpscope {
namespace {

/// The length that a cell of the image has in common with a cell of the common grid, as a share
/// of the latter.
struct Overlap {
    std::size_t own = 0;
    std::size_t common = 0;
    float share = 0;
};

/// In rising order of both indices.
std::vector<Overlap> overlaps(const Grid& grid, Interval span) {
    const double size = span.size() / sharpnessGridSize;
    const Interval all{0, static_cast<double>(grid.count)};
    std::vector<Overlap> result;
    for (std::size_t common = 0; common < sharpnessGridSize; ++common) {
        const double low = span.low + size * static_cast<double>(common);
        // In these units, cell i of the image runs from i to i + 1.
        const Interval cells =
            Interval{grid.indexOf(low), grid.indexOf(low + size)}.shifted(0.5).clippedTo(all);
        for (auto own = static_cast<std::size_t>(cells.low); static_cast<double>(own) < cells.high;
             ++own) {
            const double length =
                Interval{0, 1}.shifted(static_cast<double>(own)).clippedTo(cells).size();
            result.push_back({own, common, static_cast<float>(length * grid.step / size)});
        }
    }
    return result;
}

} // namespace

std::optional<double> renyiEntropyBits(const TfImage& image, const Region& region) {
    if (image.empty() || region.time.size() <= 0 || region.freq.size() <= 0) {
        return std::nullopt;
    }
    const std::vector<Overlap> frames = overlaps(image.time, region.time);
    const std::vector<Overlap> bins = overlaps(image.freq, region.freq);
    std::vector<float> column(image.freq.count);
    std::vector<double> cells(sharpnessGridSize);
    double sum = 0;
    double sumOfCubes = 0;
    for (auto frame = frames.begin(); frame != frames.end();) {
        std::ranges::fill(column, 0.0F);
        for (const std::size_t common = frame->common;
             frame != frames.end() && frame->common == common; ++frame) {
            std::ranges::transform(
                column, image.frame(frame->own), column.begin(),
                [share = frame->share](float total, float power) { return total + share * power; });
        }
        std::ranges::fill(cells, 0.0);
        for (const Overlap& bin : bins) {
            cells[bin.common] += bin.share * column[bin.own];
        }
        for (const double cell : cells) {
            sum += cell;
            sumOfCubes += cell * cell * cell;
        }
    }
    if (sumOfCubes <= 0) {
        return std::nullopt;
    }
    return std::log2(sum * sum * sum / sumOfCubes) / 2;
}

} // namespace chirpscope
