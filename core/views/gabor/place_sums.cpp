#include "core/views/gabor/place_sums.h"

#include "core/views/gabor/frame.h"

#include <cmath>
#include <numeric>

namespace chirpscope::gabor {
namespace {

/// Sigmas from a window's centre to its cut. Side lobes are then 65 dB down, under any floor.
constexpr double summedReach = 3.5;
/// Points within a cell lie at most this many of the window's standard deviations apart. Further
/// apart is faster, but a thin line then scores by where it falls between them.
constexpr double summedSpacing = 1.45;

std::vector<float> gaussianTaps(double deviation) {
    std::vector<float> taps;
    for (std::int64_t i = -blurReach(deviation); i <= blurReach(deviation); ++i) {
        taps.push_back(static_cast<float>(
            std::exp(-static_cast<double>(i * i) / (2 * deviation * deviation))));
    }
    const float total = std::reduce(taps.begin(), taps.end());
    for (float& tap : taps) {
        tap /= total;
    }
    return taps;
}

std::size_t pointsIn(double step, double deviation) {
    const auto points = static_cast<std::size_t>(std::ceil(step / (summedSpacing * deviation)));
    // Five and seven would each need a slower transform than the next count does.
    return points > 4 ? points + points % 2 : points;
}

template <std::size_t Count>
void meansOfRuns(const float* values, float scale, std::span<float> means) {
    for (float& mean : means) {
        mean = scale * std::accumulate(values + 1, values + Count, *values);
        values += Count;
    }
}

/// means = scale times the sum of each `count` values. The usual counts get unrolled loops.
void meansOfRuns(const float* values, std::size_t count, float scale, std::span<float> means) {
    switch (count) {
    case 1:
        return meansOfRuns<1>(values, scale, means);
    case 2:
        return meansOfRuns<2>(values, scale, means);
    case 3:
        return meansOfRuns<3>(values, scale, means);
    case 4:
        return meansOfRuns<4>(values, scale, means);
    case 6:
        return meansOfRuns<6>(values, scale, means);
    default:
        for (float& mean : means) {
            mean = scale * std::reduce(values, values + count);
            values += count;
        }
    }
}

} // namespace

std::int64_t blurReach(double columns) {
    return std::llround(std::ceil(3 * columns));
}

PlaceValues blurred(const PlaceValues& values, double columns, double rows) {
    const std::vector<float> inTime = gaussianTaps(columns);
    const std::vector<float> inFrequency = gaussianTaps(rows);
    const std::size_t margin = inFrequency.size() / 2;
    const auto last = static_cast<std::int64_t>(values.columns()) - 1;
    PlaceValues result = values;
    std::ranges::fill(result.values, 0.0F);
    std::vector<float> padded(values.rows + 2 * margin);
    const auto middle = std::span(padded).subspan(margin, values.rows);
    for (std::int64_t column = 0; column <= last; ++column) {
        std::ranges::fill(middle, 0.0F);
        for (std::int64_t tap = 0; tap < std::ssize(inTime); ++tap) {
            const std::int64_t from = column + tap - std::ssize(inTime) / 2;
            addScaled(values.column(std::clamp<std::int64_t>(from, 0, last)), inTime[tap], middle);
        }
        std::ranges::fill(std::span(padded).first(margin), middle.front());
        std::ranges::fill(std::span(padded).last(margin), middle.back());
        for (std::size_t tap = 0; tap < inFrequency.size(); ++tap) {
            addScaled(std::span(padded).subspan(tap, values.rows), inFrequency[tap],
                      result.column(column));
        }
    }
    return result;
}

PlaceSums::PlaceSums(const Band& band, const Places& places, double longestSigma)
    : places_(places), floor_(places, silentPower) {
    const IndexRange range =
        samplesOf(places.times.extent().widened(summedReach * longestSigma + kernelBlock));
    excerpt_.first = range.first;
    band.view(range, excerpt_.samples);
}

void PlaceSums::setFloor(PlaceValues floor) {
    floor_ = std::move(floor);
    floors_.clear();
}

const std::vector<float>& PlaceSums::floorFor(std::size_t perRow) {
    std::vector<float>& repeated = floors_[perRow];
    if (repeated.empty()) {
        repeated.resize(floor_.values.size() * perRow);
        for (std::size_t i = 0; i < floor_.values.size(); ++i) {
            std::fill_n(&repeated[i * perRow], perRow, floor_.values[i]);
        }
    }
    return repeated;
}

PlaceSums::Means PlaceSums::under(Shape shape, const Task& task) {
    const Grid& times = places_.times;
    const Grid& rows = places_.frequencies;
    const std::size_t perColumn = pointsIn(times.step, shape.sigma);
    const std::size_t perRow = pointsIn(rows.step, shape.bandwidth());
    const std::size_t size = places_.size * perRow;
    const std::size_t bins = rows.count * perRow;
    ComplexFft<float>& fft = transforms_.try_emplace(size, size).first->second;

    // The window also moves the lowest point of the first row to bin 0.
    constexpr auto block = static_cast<double>(kernelBlock);
    const auto half =
        static_cast<std::int64_t>(block / 2 * std::ceil(2 * summedReach * shape.sigma / block));
    std::vector<Sample> window(2 * half, 1);
    applyWindow(window, static_cast<double>(-half), shape,
                rows.extent().low + 0.5 / static_cast<double>(size), window);

    Means means{places_, places_};
    const std::span<const float> floor = floorFor(perRow);
    const auto scale = 1 / static_cast<float>(perColumn * perRow);
    std::vector<float> power(bins);
    std::vector<float> level(bins);
    std::vector<Sample> scratch;
    for (std::size_t column = 0; column < times.count; ++column) {
        std::ranges::fill(power, 0.0F);
        std::ranges::fill(level, 0.0F);
        for (std::size_t point = 0; point < perColumn; ++point) {
            const double part = (static_cast<double>(point) + 0.5) / static_cast<double>(perColumn);
            const std::int64_t centre = std::llround(times.at(column) + (part - 0.5) * times.step);
            foldWindowed(excerpt_.view({centre - half, 2 * half}, scratch), window, fft.input());
            const auto spectrum = fft.run();
            for (std::size_t from = 0; from < bins; from += size) {
                addPowerAndLevel(spectrum.first(std::min(size, bins - from)),
                                 floor.subspan(column * bins + from),
                                 std::span(power).subspan(from), std::span(level).subspan(from));
            }
        }
        meansOfRuns(power.data(), perRow, scale, means.power.column(column));
        meansOfRuns(level.data(), perRow, scale, means.level.column(column));
    }
    task.checkpoint();
    return means;
}

} // namespace chirpscope::gabor
