#include "core/views/superres/start.h"

#include "core/views/superres/products.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

namespace chirpscope::superres {
namespace {

/// Enough for the spectrum of a sweep to move smoothly from one component to the next.
constexpr double tilesPerLongWindow = 2.5;

constexpr float bumpFloor = 1e-4F;
/// In widths of a bump. The work grows with it, and under this a click comes out wider.
constexpr double nearbyReach = 2;
/// Components that keep near their tiles fit as closely as the others if there are this many times
/// more of them, which is still less work.
constexpr double nearbyCrowding = 1.5;

/// How much attention each column deserves: the square root of its sum, smoothed about as `blur`
/// would, so that a single tone or click is not cut up among tiles.
std::vector<float> attentionTo(const Matrix& input, const Blur& blur) {
    const auto count = static_cast<std::int64_t>(input.columns());
    std::vector<float> sums(count);
    for (std::size_t row = 0; row < input.rows(); ++row) {
        std::ranges::transform(sums, input[row], sums.begin(), std::plus());
    }
    std::vector<float> attention(count);
    for (std::int64_t i = 0; i < count; ++i) {
        const std::int64_t first = std::max<std::int64_t>(0, i - 2 * blur.spacing());
        const std::int64_t size = std::min(count, i + 2 * blur.spacing() + 1) - first;
        attention[i] =
            std::sqrt(sumOf(std::span(sums).subspan(first, size)) / static_cast<float>(size));
    }
    return attention;
}

/// Each column's place from 0 to 1, on an axis stretched where there is sound.
std::vector<float> placesOf(const Matrix& input, const Blur& blur) {
    std::vector<float> places = attentionTo(input, blur);
    std::partial_sum(places.begin(), places.end(), places.begin());
    scale(places, 1 / places.back());
    return places;
}

void fillBump(std::span<const float> places, double centre, double width, std::span<float> out) {
    std::ranges::transform(places, out.begin(),
                           [middle = static_cast<float>(centre),
                            steepness = static_cast<float>(1 / width)](float place) {
                               const float distance = (place - middle) * steepness;
                               const float fall = 1 + distance * distance;
                               return bumpFloor + 1 / (fall * fall);
                           });
}

/// Lowers a bump until it ends at nearbyReach. It keeps at least `least` places on each side of its
/// centre, because a loud click leaves few places in many tiles.
void cutTails(std::span<const float> places, double centre, std::int64_t least,
              std::span<float> bump) {
    const auto edge = static_cast<float>(std::pow(1 + nearbyReach * nearbyReach, -2));
    const std::int64_t middle = std::ranges::lower_bound(places, centre) - places.begin();
    for (std::int64_t i = 0; i < std::ssize(bump); ++i) {
        const bool kept = bump[i] > edge + bumpFloor || std::abs(i - middle) <= least;
        bump[i] = kept ? std::max(bump[i] - edge, bumpFloor) : 0;
    }
}

double tilesAlongTime(const Inputs& inputs) {
    return tilesPerLongWindow * static_cast<double>(inputs.shortWindow.columns()) /
           static_cast<double>(inputs.timeBlur.length() + 1);
}

} // namespace

std::size_t componentsFor(const Inputs& inputs, Reach reach) {
    // The number of equally loud bins that would have the spectrum's entropy.
    std::vector<float> shares = attentionTo(inputs.longWindow, inputs.frequencyBlur);
    scale(shares, 1 / sumOf(shares));
    double entropy = 0;
    for (const float share : shares) {
        entropy -= share * std::log(share);
    }
    const double keptBins = std::exp(entropy) / static_cast<double>(inputs.frequencyBlur.spacing());
    constexpr double keptBinsPerTile = 4;
    const double bands = std::clamp(std::round(keptBins / keptBinsPerTile), 3.0, 6.0);
    const double crowding = reach == Reach::Nearby ? nearbyCrowding : 1;
    return static_cast<std::size_t>(std::round(crowding * bands) *
                                    std::round(tilesAlongTime(inputs)));
}

Components startingComponents(const Inputs& inputs, std::size_t count, std::uint64_t seed,
                              Reach reach) {
    // The standard fixes this generator's output, but not that of its distributions.
    std::mt19937_64 generator(seed);
    const auto nearMiddle = [&generator] {
        return 0.35 + 0.3 * static_cast<double>(generator() >> 11) * 0x1p-53;
    };
    const std::vector<float> bins = placesOf(inputs.longWindow, inputs.frequencyBlur);
    const std::vector<float> frames = placesOf(inputs.shortWindow, inputs.timeBlur);
    const auto total = static_cast<double>(count);
    const double bands = std::max(std::round(total / tilesAlongTime(inputs)), std::min(total, 2.0));

    // One shift for all: bumps that differed along a band would modulate a steady tone.
    const double shift = nearMiddle();
    Components result{Matrix(count, bins.size()), Matrix(count, frames.size())};
    for (std::size_t z = 0; z < count; ++z) {
        const auto index = static_cast<double>(z);
        fillBump(bins, (std::fmod(index, bands) + shift) / bands, 0.5 / bands, result.spectra[z]);
        const double centre = (index + nearMiddle()) / total;
        fillBump(frames, centre, 1.1 * bands / total, result.envelopes[z]);
        if (reach == Reach::Nearby) {
            cutTails(frames, centre, static_cast<std::int64_t>(inputs.timeBlur.length() / 4 + 1),
                     result.envelopes[z]);
        }
    }
    return result;
}

} // namespace chirpscope::superres
