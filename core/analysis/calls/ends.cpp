#include "core/analysis/calls/ends.h"

#include "core/analysis/tracks/curve.h"

#include <array>
#include <cmath>

namespace chirpscope::calling {

namespace {

// These were tuned on synthetic tones, sweeps and arches with fades of up to 30 ms, and checked on
// the contours of tests/benchmarks/bench_calls.py. Errors are in widths of a frame's window.

/// A window hangs over the edge if it lies within this many sigmas of the outermost frame.
constexpr double overhangSigmas = 2;
/// A frame is fading if it has under this share of the amplitude of one of the frames further in.
constexpr double fadingShare = 0.6;
/// At most this many frames at each end are unsure, and so many more show the way.
constexpr std::size_t mostUnsureFrames = 10;
constexpr std::size_t guidingFrames = 6;
/// These are the usual errors of any frame, of an unsure one, and of one at an SNR of 0 dB.
constexpr double leastFrameError = 0.01;
constexpr double unsureFrameError = 0.2;
constexpr double noisyFrameError = 1.5;
/// With more harmonics than this, the errors shrink in proportion.
constexpr double fewHarmonics = 3;
/// A frame that misses the curve by this many usual errors is moved half of the way.
constexpr double realTurnErrors = 3;
/// The curve usually leaves its tangent by this many widths within one sigma.
constexpr double usualEndBend = 0.01;

using Triple = std::array<double, 3>;

/// A parabola that is fitted by weighted least squares, with a prior that keeps it nearly straight.
class EndCurve {
public:
    explicit EndCurve(double usualBend) { normal_[2][2] = 1 / (usualBend * usualBend); }

    void add(double x, double y, double error) {
        const Triple powers{1, x, x * x};
        for (std::size_t row = 0; row < 3; ++row) {
            for (std::size_t column = 0; column < 3; ++column) {
                normal_[row][column] += powers[row] * powers[column] / (error * error);
            }
            sums_[row] += powers[row] * y / (error * error);
        }
    }

    /// Returns the factors of 1, x and x^2, by Gauss-Jordan elimination.
    Triple solved() {
        for (std::size_t pivot = 0; pivot < 3; ++pivot) {
            for (const std::size_t row : {(pivot + 1) % 3, (pivot + 2) % 3}) {
                const double factor = normal_[row][pivot] / normal_[pivot][pivot];
                for (std::size_t column = 0; column < 3; ++column) {
                    normal_[row][column] -= factor * normal_[pivot][column];
                }
                sums_[row] -= factor * sums_[pivot];
            }
        }
        return {sums_[0] / normal_[0][0], sums_[1] / normal_[1][1], sums_[2] / normal_[2][2]};
    }

private:
    std::array<Triple, 3> normal_{};
    Triple sums_{};
};

/// Returns how many of `frames`, which run inwards from an end, are unsure.
std::size_t unsureAmong(std::span<ContourFrame* const> frames, std::size_t most) {
    std::size_t unsure = 1;
    double loudest = 0;
    for (std::size_t i = frames.size(); i-- > 1;) {
        const TrackPoint& point = frames[i]->point;
        loudest = std::max(loudest, point.amplitude);
        if (std::abs(point.timeS - frames[0]->point.timeS) < overhangSigmas * point.sigmaS ||
            (i < most && point.amplitude < fadingShare * loudest)) {
            unsure = std::max(unsure, i + 1);
        }
    }
    return std::min(unsure, most);
}

void straightenEnd(std::span<ContourFrame* const> frames, std::size_t mostUnsure) {
    const std::size_t unsure = unsureAmong(frames, mostUnsure);
    const TrackPoint origin = frames[unsure]->point;
    const auto errorOf = [&](std::size_t i) {
        const TrackPoint& point = frames[i]->point;
        return windowWidthHz(point.sigmaS) / std::max(1.0, frames[i]->harmonics / fewHarmonics) *
               (leastFrameError + (i < unsure ? unsureFrameError : 0) +
                noisyFrameError * std::pow(10, -std::max(point.snrDb, 0.0) / 20));
    };
    const auto placeOf = [&](std::size_t i) {
        return (frames[i]->point.timeS - origin.timeS) / origin.sigmaS;
    };
    EndCurve curve(usualEndBend * windowWidthHz(origin.sigmaS));
    for (std::size_t i = 0; i < std::min(frames.size(), unsure + guidingFrames); ++i) {
        curve.add(placeOf(i), frames[i]->point.freqHz, errorOf(i));
    }
    const auto [level, slope, bend] = curve.solved();
    for (std::size_t i = unsure; i-- > 0;) {
        TrackPoint& point = frames[i]->point;
        const double x = placeOf(i);
        const double miss = level + x * (slope + x * bend) - point.freqHz;
        const double share = 1 / (1 + std::pow(miss / (realTurnErrors * errorOf(i)), 4));
        point.freqHz = std::max(point.freqHz + share * miss, point.freqHz / 2);
        point.rateHzPerS =
            std::lerp(point.rateHzPerS, (slope + 2 * x * bend) / origin.sigmaS, share);
    }
}

} // namespace

void straightenEnds(std::span<ContourFrame> frames) {
    const std::size_t mostUnsure = std::min(mostUnsureFrames, frames.size() / 3);
    if (mostUnsure == 0) {
        return;
    }
    std::vector<ContourFrame*> inwards(std::min(frames.size(), mostUnsureFrames + guidingFrames));
    for (const bool isLast : {false, true}) {
        for (std::size_t i = 0; i < inwards.size(); ++i) {
            inwards[i] = &frames[isLast ? frames.size() - 1 - i : i];
        }
        straightenEnd(inwards, mostUnsure);
    }
}

} // namespace chirpscope::calling
