#include "core/views/line_width.h"

#include "core/dsp/statistics.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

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

    std::vector<float> floorRoots(floors.size());
    std::ranges::transform(floors, floorRoots.begin(),
                           [](float floor) { return std::sqrt(floor); });
    std::vector<std::size_t> blockOfBin(floors.size());
    for (std::int64_t bin = 0; bin < bins.count; ++bin) {
        blockOfBin[bin] = blockOf(bin, bins.count);
    }

    std::vector<StructureTensor> tensors(blocksAlongSide * blocksAlongSide);
    std::vector<float> before(floors.size());
    std::vector<float> now(floors.size());
    // By bin, so that the loop over a frame runs in vectors.
    std::vector<double> allPowers(floors.size());
    std::vector<double> linePowers(floors.size());
    for (std::int64_t frame = 0; frame < frames.count; ++frame) {
        const auto power = image.frame(frames.first + frame).subspan(bins.first, bins.count);
        std::swap(before, now);
        for (std::size_t bin = 0; bin < now.size(); ++bin) {
            now[bin] = std::max(0.0F, std::sqrt(power[bin]) - floorRoots[bin]);
        }
        for (std::size_t bin = 0; bin < now.size(); ++bin) {
            allPowers[bin] += power[bin];
            linePowers[bin] += now[bin] * now[bin];
        }
        const auto column =
            std::span(tensors).subspan(blockOf(frame, frames.count) * blocksAlongSide);
        for (std::int64_t bin = 1; frame > 0 && bin < bins.count; ++bin) {
            const double rising = now[bin] - before[bin - 1];
            const double falling = now[bin - 1] - before[bin];
            if (rising == 0 && falling == 0) {
                continue;
            }
            const double inTime = (rising + falling) * (0.5 / frameStep);
            const double inFreq = (rising - falling) * (0.5 / binStep);
            StructureTensor& tensor = column[blockOfBin[bin]];
            tensor.timeTime += inTime * inTime;
            tensor.timeFreq += inTime * inFreq;
            tensor.freqFreq += inFreq * inFreq;
        }
    }
    const double allPower = std::reduce(allPowers.begin(), allPowers.end());
    const double linePower = std::reduce(linePowers.begin(), linePowers.end());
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
