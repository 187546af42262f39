#include "core/views/line_width.h"

#include "core/dsp/statistics.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace chirpscope {
namespace {

/// Lines have one direction within each of this many blocks along a side. Fewer take curves for
/// grain; more take single grains for lines.
constexpr std::size_t blocksAlongSide = 20;
/// Power counts above this many times the median of its row of blocks, which noise passes in one
/// cell of 4000.
constexpr float lineOverMedian = 12;
/// With less than this part of the power above that level, the picture is noise.
constexpr double leastLinePower = 0.02;
/// The median is taken from about this many frames.
constexpr std::int64_t medianFrames = 128;

/// The sums of products of the magnitude's gradients.
struct StructureTensor {
    double timeTime = 0;
    double timeFreq = 0;
    double freqFreq = 0;

    /// The difference between its eigenvalues.
    double oriented() const { return std::hypot(timeTime - freqFreq, 2 * timeFreq); }
};

std::size_t blockOf(std::int64_t index, std::int64_t count) {
    return static_cast<std::size_t>(index) * blocksAlongSide / static_cast<std::size_t>(count);
}

/// For each of `bins`, the level that a line must pass. It runs straight between the middles of
/// the rows of blocks, because a step in it would itself be a line.
std::vector<float> lineFloors(const TfImage& image, IndexRange frames, IndexRange bins) {
    std::array<std::vector<float>, blocksAlongSide> rows;
    const std::int64_t stride = frames.count / medianFrames + 1;
    for (std::int64_t frame = 0; frame < frames.count; frame += stride) {
        for (std::int64_t bin = 0; bin < bins.count; ++bin) {
            rows[blockOf(bin, bins.count)].push_back(
                image.at(frames.first + frame, bins.first + bin));
        }
    }
    std::vector<float> medians;
    for (std::vector<float>& row : rows) {
        if (!row.empty()) {
            medians.push_back(medianOf(std::span(row)));
        }
    }
    // A steady tone can fill its own row, but seldom both of the neighbouring ones.
    const std::vector<float> own = medians;
    for (std::size_t row = 1; row + 1 < own.size(); ++row) {
        medians[row] = std::min(own[row], std::max(own[row - 1], own[row + 1]));
    }
    std::vector<float> floors(bins.count);
    const auto count = static_cast<float>(medians.size());
    for (std::size_t bin = 0; bin < floors.size(); ++bin) {
        const float middle = (static_cast<float>(bin) + 0.5F) / static_cast<float>(floors.size());
        const float index = std::clamp(middle * count - 0.5F, 0.0F, count - 1);
        const auto below = static_cast<std::size_t>(index);
        floors[bin] = lineOverMedian * std::lerp(medians[below],
                                                 medians[std::min(below + 1, medians.size() - 1)],
                                                 index - std::floor(index));
    }
    // Rumble rises too steeply for that, so in the lowest row each bin's own median counts too.
    const auto lowestBins = static_cast<std::size_t>((bins.count - 1) / blocksAlongSide + 1);
    for (std::size_t bin = 0; bin < lowestBins; ++bin) {
        std::vector<float> levels;
        for (std::int64_t frame = frames.first; frame < frames.end(); frame += stride) {
            levels.push_back(image.at(frame, bins.first + bin));
        }
        floors[bin] = std::max(floors[bin], lineOverMedian * medianOf(std::span(levels)));
    }
    return floors;
}

} // namespace

std::optional<double> lineWidthPixels(const TfImage& image, const Region& region) {
    const IndexRange frames = image.time.inside(region.time);
    const IndexRange bins = image.freq.inside(region.freq);
    if (image.empty() || frames.count < 2 || bins.count < 2) {
        return std::nullopt;
    }
    const double frameStep = referencePaneWidth * image.time.step / region.time.size();
    const double binStep = referencePaneHeight * image.freq.step / region.freq.size();
    const std::vector<float> floors = lineFloors(image, frames, bins);

    std::vector<StructureTensor> tensors(blocksAlongSide * blocksAlongSide);
    std::vector<float> before(floors.size());
    std::vector<float> now(floors.size());
    double allPower = 0;
    double linePower = 0;
    for (std::int64_t frame = 0; frame < frames.count; ++frame) {
        const auto power = image.frame(frames.first + frame).subspan(bins.first, bins.count);
        std::swap(before, now);
        for (std::size_t bin = 0; bin < now.size(); ++bin) {
            now[bin] =
                power[bin] > floors[bin] ? std::sqrt(power[bin]) - std::sqrt(floors[bin]) : 0;
            allPower += power[bin];
            linePower += now[bin] * now[bin];
        }
        for (std::int64_t bin = 1; frame > 0 && bin < bins.count; ++bin) {
            const double rising = now[bin] - before[bin - 1];
            const double falling = now[bin - 1] - before[bin];
            if (rising == 0 && falling == 0) {
                continue;
            }
            const double inTime = (rising + falling) / (2 * frameStep);
            const double inFreq = (rising - falling) / (2 * binStep);
            StructureTensor& tensor =
                tensors[blockOf(frame, frames.count) * blocksAlongSide + blockOf(bin, bins.count)];
            tensor.timeTime += inTime * inTime;
            tensor.timeFreq += inTime * inFreq;
            tensor.freqFreq += inFreq * inFreq;
        }
    }
    double oriented = 0;
    for (const StructureTensor& tensor : tensors) {
        oriented += tensor.oriented();
    }
    if (oriented <= 0 || linePower < leastLinePower * allPower) {
        return std::nullopt;
    }
    // For a magnitude of exp(-d^2 / (2 s^2)), the squared gradient sums to power / (2 s^2).
    return std::sqrt(2 * std::numbers::ln2 * linePower / oriented);
}

} // namespace chirpscope
