#include "core/analysis/learn/descriptor.h"

#include "core/dsp/kernels.h"

#include <cmath>
#include <numeric>

namespace chirpscope::learn {
namespace {

// These numbers were tuned on the tasks of tests/benchmarks/bench_season.py.
// Halving or doubling any of them moved the average precision by 0.01 or less.

/// A ridge counts by how far it rises beyond this, which ignores the grain of noise.
constexpr float ridgeFloorDb = 0.43F;
/// Normalising divides by the spread plus these, so that noise is not scaled up to a call's size.
constexpr float levelSofteningDb = 1.3F;
constexpr float responseSofteningDb = 0.087F;
/// These weigh the levels and the duration against the responses.
constexpr float levelWeight = 1.5F;
constexpr float durationWeight = 3;

/// A picture in dB, with a border of two cells that repeat its edge.
template <int steps, int cells>
struct Picture {
    static constexpr int border = 2;
    static constexpr int width = cells + 2 * border;
    std::array<float, std::size_t{steps + 2 * border} * width> values;

    float* row(int step) { return &values[(step + border) * width + border]; }
    const float* row(int step) const { return &values[(step + border) * width + border]; }

    void fillBorder() {
        for (int step = 0; step < steps; ++step) {
            std::fill_n(row(step) - border, border, row(step)[0]);
            std::fill_n(row(step) + cells, border, row(step)[cells - 1]);
        }
        for (int step = 1; step <= border; ++step) {
            std::copy_n(row(0) - border, width, row(-step) - border);
            std::copy_n(row(steps - 1) - border, width, row(steps - 1 + step) - border);
        }
    }

    Picture<steps / 2, cells / 2> halved() const {
        Picture<steps / 2, cells / 2> half{};
        for (int step = 0; step < steps / 2; ++step) {
            const float* first = row(2 * step);
            const float* second = row(2 * step + 1);
            for (int cell = 0; cell < cells; cell += 2) {
                half.row(step)[cell / 2] =
                    (first[cell] + first[cell + 1] + second[cell] + second[cell + 1]) / 4;
            }
        }
        half.fillBorder();
        return half;
    }

    /// Writes the mean of `response(pointer to a cell)` in each block, and returns the end of what
    /// it wrote. There are ten blocks in time, and `across` in frequency.
    template <int across, typename Response>
    float* pool(float* out, const Response& response) const {
        constexpr int blockSteps = steps / 10;
        constexpr int blockCells = cells / across;
        for (int first = 0; first < steps; first += blockSteps) {
            std::array<float, cells> sums{};
            for (int step = first; step < first + blockSteps; ++step) {
                const float* line = row(step);
                for (int cell = 0; cell < cells; ++cell) {
                    sums[cell] += response(line + cell);
                }
            }
            for (int cell = 0; cell < cells; cell += blockCells) {
                *out++ =
                    std::reduce(&sums[cell], &sums[cell] + blockCells) / (blockSteps * blockCells);
            }
        }
        return out;
    }

    /// Pools how far lines of three cells stand above the lines on both sides, in four directions.
    float* poolRidges(float* out) const {
        for (const auto& [along, across] :
             {std::pair(width, 1), std::pair(1, width), std::pair(width + 1, width - 1),
              std::pair(width - 1, width + 1)}) {
            out = pool<8>(out, [along = along, across = across](const float* at) {
                const auto line = [&](const float* middle) {
                    return middle[-along] + middle[0] + middle[along];
                };
                const float rise = (line(at) - (line(at - across) + line(at + across)) / 2) / 3;
                return positivePart(rise - ridgeFloorDb);
            });
        }
        return out;
    }

    /// Pools the rises and the falls from each cell's earlier neighbour, and from its lower one.
    float* poolEdges(float* out) const {
        for (const int back : {width, 1}) {
            for (const float sign : {1.0F, -1.0F}) {
                out = pool<8>(
                    out, [=](const float* at) { return positivePart(sign * (at[0] - at[-back])); });
            }
        }
        return out;
    }

    /// This is max(value, 0), in a form that compilers vectorise.
    static float positivePart(float value) { return (value + std::abs(value)) / 2; }
};

/// Returns what scales `values`, whose mean is zero, to a root mean square of about one.
float softScaleOf(std::span<const float> values, float softening) {
    return 1 / std::sqrt(kernels::dot(values, values) / static_cast<float>(values.size()) +
                         softening * softening);
}

void normalise(std::span<float> responses) {
    subtractMean(responses);
    const float scale = softScaleOf(responses, responseSofteningDb);
    for (float& value : responses) {
        value *= scale;
    }
}

} // namespace

Detail Detail::between(const BandFeatures& features, const Borders& borders) {
    Detail detail;
    const Grid& times = features.times;
    for (std::size_t step = 0; step < stepCount; ++step) {
        const double from = times.indexOf(borders[step]) + 0.5;
        const double to = times.indexOf(borders[step + 1]) + 0.5;
        WideBand::Cells& cells = detail.steps[step];
        cells.fill(1);
        for (auto row = static_cast<std::int64_t>(std::max(from, 0.0));
             row < features.size() && static_cast<double>(row) < to; ++row) {
            const auto start = static_cast<double>(row);
            const auto share =
                static_cast<float>((std::min(to, start + 1) - std::max(from, start)) / (to - from));
            const WideBand::Cells& own = features.wide.rows[row];
            for (std::size_t cell = 0; cell < cells.size(); ++cell) {
                cells[cell] += share * (own[cell] - 1);
            }
        }
    }
    return detail;
}

Detail Detail::of(const BandFeatures& features, Interval time) {
    Borders borders{};
    for (std::size_t step = 0; step < borders.size(); ++step) {
        borders[step] = time.low + time.size() * placeOf(static_cast<double>(step));
    }
    return between(features, borders);
}

Descriptor descriptorOf(const Detail& detail, double relativeDuration) {
    constexpr int cells = WideBand::cellCount;
    // As in the band features, adding the background keeps the dips of noise from counting as
    // shape.
    std::array<float, Detail::stepCount * cells> levels{};
    for (auto* next = levels.data(); const WideBand::Cells& step : detail.steps) {
        next = std::ranges::transform(step, next, [](float ratio) { return ratio + 1; }).out;
    }
    kernels::toDecibels(levels, levels);
    subtractMean(levels);
    const float levelScale = levelWeight * softScaleOf(levels, levelSofteningDb);
    Picture<Detail::stepCount, cells> fine{};
    for (std::size_t step = 0; step < Detail::stepCount; ++step) {
        std::copy_n(&levels[step * cells], cells, fine.row(static_cast<int>(step)));
    }
    fine.fillBorder();
    const auto coarse = fine.halved();

    Descriptor descriptor{};
    float* ridges =
        coarse.pool<16>(descriptor.data(), [=](const float* at) { return levelScale * *at; });
    float* edges = coarse.poolRidges(fine.poolRidges(ridges));
    float* durations = coarse.poolEdges(edges);
    normalise({ridges, edges});
    normalise({edges, durations});
    const auto longer = static_cast<float>(std::log(relativeDuration));
    for (const float term : {longer, 2 * longer * longer, std::abs(longer)}) {
        *durations++ = durationWeight * term;
    }
    return descriptor;
}

} // namespace chirpscope::learn
