#include "core/views/superres/confirmation.h"

#include "core/views/superres/smooth_estimate.h"

#include <numbers>
#include <numeric>

namespace chirpscope::superres {
namespace {

/// The other pairs' windows are this much shorter and longer. Closer ones would draw the same false
/// detail, and more distant ones would lose real pulses or harmonics.
constexpr double pairFactor = std::numbers::sqrt2;

/// A real line changes its level with the windows, so a cell may read 5 dB over another pair's.
constexpr float levelLeeway = 3;

/// What fails stays as a trace, 30 dB down, to find one's way by.
constexpr float traceLeft = 1e-3F;

/// A place on a grid: `along` of the way from one cell to the next.
struct Between {
    std::size_t cell = 0;
    std::size_t next = 0;
    float along = 0;
};

std::vector<Between> placesOf(const Grid& cells, const Grid& on) {
    std::vector<Between> places(cells.count);
    for (std::size_t i = 0; i < cells.count; ++i) {
        const double place =
            std::clamp((cells.at(i) - on.start) / on.step, 0.0, static_cast<double>(on.count - 1));
        const auto cell = static_cast<std::size_t>(place);
        places[i] = {cell, std::min(cell + 1, on.count - 1),
                     static_cast<float>(place - std::floor(place))};
    }
    return places;
}

void limitBy(const TfImage& witness, const TfImage& original, TfImage& image) {
    const std::vector<Between> frames = placesOf(image.time, witness.time);
    const std::vector<Between> bins = placesOf(image.freq, witness.freq);
    std::vector<float> seen(witness.freq.count);
    for (std::size_t frame = 0; frame < frames.size(); ++frame) {
        std::ranges::transform(
            witness.frame(frames[frame].cell), witness.frame(frames[frame].next), seen.begin(),
            [along = frames[frame].along](float a, float b) { return a + along * (b - a); });
        const std::span<float> power = image.frame(frame);
        for (std::size_t bin = 0; bin < bins.size(); ++bin) {
            const auto [cell, next, along] = bins[bin];
            const float allowed = levelLeeway * (seen[cell] + along * (seen[next] - seen[cell]));
            power[bin] =
                std::min(power[bin], std::max(allowed, traceLeft * original.at(frame, bin)));
        }
    }
}

double totalPower(const TfImage& image) {
    return std::accumulate(image.power.begin(), image.power.end(), 0.0);
}

} // namespace

double keepConfirmed(TfImage& image, const ViewRequest& request, const Windows& windows,
                     const Task& task) {
    const TfImage original = image;
    double done = 0;
    for (const double factor : {1 / pairFactor, pairFactor}) {
        const double shortS = factor * windows.shortS;
        const Windows pair{shortS, std::max(factor * windows.longS, leastSmoothRatio * shortS),
                           shortS / smoothStepsPerWindow};
        limitBy(
            smoothEstimate(request, pair, {.eraseNoise = true}, task.slice(done, done + 0.5)).image,
            original, image);
        done += 0.5;
    }
    const double total = totalPower(original);
    return total > 0 ? totalPower(image) / total : 0;
}

} // namespace chirpscope::superres
