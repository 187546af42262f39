#include "core/analysis/learn/augmentation.h"

#include "core/dsp/decibels.h"
#include "core/dsp/statistics.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace chirpscope::learn {
namespace {

// These numbers were tuned on the tasks of tests/benchmarks/bench_season.py.

/// These are standard deviations, as shares of the duration. They move each end of the box, as
/// proposals do, and the middle of the call within it.
constexpr double edgeJitter = 0.06;
constexpr double middleJitter = 0.06;
/// These are standard deviations of the logarithms of the duration and of the frequency. The
/// frequency of a narrow-band call varies less, and `pitchBend` of its change varies along the
/// call.
constexpr double tempoSpread = 0.2;
constexpr double pitchSpread = 0.08;
constexpr double pitchBend = 0.3;
/// This is the standard deviation of the change in level from the band's middle to its edge.
constexpr double tiltDb = 4;
/// A cell belongs to the example once its neighbourhood has this many times the background's power.
constexpr float gateRatio = 2;
/// The example's sound is taken from this share beyond its box, on every side.
constexpr double boxMargin = 0.05;
/// A copy is at most this much louder than its example, or else up to the second level over the
/// backdrop. The faintest has the third level, or lies the fourth under the loudest.
constexpr double mostLouderDb = 3;
constexpr double loudDb = 10;
constexpr double faintDb = 2;
constexpr double leastRangeDb = 15;
/// A copy keeps its true spectrum, and not its ratio to its own background, to this power. All of
/// it would trust the two recorders to be alike.
constexpr float colourShare = 0.7F;

double normalDeviate(std::mt19937& random) {
    constexpr double farthest = 3;
    return std::clamp(std::normal_distribution()(random), -farthest, farthest);
}

/// Returns the values of the steps and cells that the sound itself fills.
std::vector<float> innerValues(const Detail& detail) {
    std::vector<float> values;
    for (const auto& step :
         std::span(detail.steps).subspan(Detail::marginSteps, Detail::innerSteps)) {
        values.insert(values.end(), step.begin() + WideBand::marginCells,
                      step.end() - WideBand::marginCells);
    }
    return values;
}

double innerMean(const Detail& detail) {
    const std::vector<float> values = innerValues(detail);
    return std::reduce(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

/// Returns the shape of a background's spectrum, relative to its strongest cell.
WideBand::Cells colourOf(WideBand::Cells background) {
    const float strongest = std::max(std::ranges::max(background), 1e-30F);
    for (float& power : background) {
        power = std::pow(power / strongest, colourShare);
    }
    return background;
}

/// Returns what a cell has beyond the background, or nothing where noise alone explains it.
float gatedExcess(const Detail& detail, std::size_t step, std::size_t cell) {
    float around = 0;
    for (const std::size_t s : {step - (step > 0 ? 1 : 0), step, step + 1}) {
        for (const std::size_t c : {cell - (cell > 0 ? 1 : 0), cell, cell + 1}) {
            around += detail.steps[std::min(s, Detail::stepCount - 1)]
                                  [std::min(c, WideBand::cellCount - 1)];
        }
    }
    const float noiseShare = 9 * gateRatio / std::max(around, 9 * gateRatio);
    return std::max(detail.steps[step][cell] - 1, 0.0F) * (1 - noiseShare * noiseShare);
}

} // namespace

DryCopy dryCopyOf(const BandFeatures& features, const FrontEnd& frontEnd, const Region& box,
                  std::mt19937& random) {
    using std::numbers::pi;
    const auto deviate = [&random] { return normalDeviate(random); };
    const Interval ends{edgeJitter * deviate(), 1 + edgeJitter * deviate()};
    const double lean = middleJitter * deviate();
    Detail::Borders borders{};
    for (std::size_t step = 0; step < borders.size(); ++step) {
        const double place = ends.low + ends.size() * Detail::placeOf(static_cast<double>(step));
        borders[step] =
            box.time.low +
            box.time.size() * (place + lean * std::sin(pi * std::clamp(place, 0.0, 1.0)));
    }
    const Detail noisy = Detail::between(features, borders);

    DryCopy copy;
    copy.durationS = box.time.size() * ends.size() * std::exp(tempoSpread * deviate());
    copy.exampleDb = 10 * std::log10(std::max(innerMean(noisy) - 1, 0.3));
    const Grid cells = WideBand::cellsFor(frontEnd.band);
    const double spread =
        pitchSpread * std::sqrt(std::min(1.0, frontEnd.band.size() / frontEnd.band.centre()));
    const std::array pitch{deviate(), pitchBend * deviate(), pitchBend * deviate()};
    const double tilt = tiltDb * deviate() * 2 / frontEnd.band.size();
    WideBand::Cells gains = colourOf(features.wide.background);
    for (std::size_t cell = 0; cell < gains.size(); ++cell) {
        const bool isInBox =
            box.freq.widened(boxMargin * box.freq.size() + cells.step / 2).contains(cells.at(cell));
        gains[cell] *= static_cast<float>(
            isInBox ? powerRatio(tilt * (cells.at(cell) - frontEnd.band.centre())) : 0);
    }
    for (std::size_t step = 0; step < Detail::stepCount; ++step) {
        const double time = (borders[step] + borders[step + 1]) / 2;
        const double place = (time - box.time.low) / box.time.size();
        if (place < -boxMargin || place > 1 + boxMargin) {
            continue;
        }
        const double scale = std::exp(
            spread * (pitch[0] + pitch[1] * (2 * place - 1) + pitch[2] * std::cos(2 * pi * place)));
        for (std::size_t cell = 0; cell < cells.count; ++cell) {
            const std::size_t source = cells.nearest(cells.at(cell) / scale);
            copy.sound.steps[step][cell] = gains[source] * gatedExcess(noisy, step, source);
        }
    }
    return copy;
}

Detail mixed(const DryCopy& copy, const Backdrop& backdrop, std::mt19937& random) {
    const WideBand::Cells colour = colourOf(backdrop.background);
    Detail sound = copy.sound;
    for (WideBand::Cells& step : sound.steps) {
        for (std::size_t cell = 0; cell < step.size(); ++cell) {
            step[cell] = colour[cell] > 0 ? step[cell] / colour[cell] : 0;
        }
    }
    const double loudest = std::max(copy.exampleDb + mostLouderDb, loudDb);
    const double levelDb =
        std::uniform_real_distribution(std::min(faintDb, loudest - leastRangeDb), loudest)(random);
    std::vector<float> behind = innerValues(backdrop.detail);
    const auto gain =
        static_cast<float>(powerRatio(levelDb) * std::max(medianOf<float>(behind), 1.0F) /
                           std::max(innerMean(sound), 1e-12));
    for (std::size_t step = 0; step < Detail::stepCount; ++step) {
        for (std::size_t cell = 0; cell < WideBand::cellCount; ++cell) {
            sound.steps[step][cell] =
                backdrop.detail.steps[step][cell] + gain * sound.steps[step][cell];
        }
    }
    return sound;
}

} // namespace chirpscope::learn
