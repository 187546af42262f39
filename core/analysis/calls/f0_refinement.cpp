#include "core/analysis/calls/f0_refinement.h"

#include "core/analysis/tracks/curve.h"

#include <array>
#include <cmath>
#include <complex>

namespace chirpscope::calling {

namespace {

/// Only this many harmonics are used, because the phase of a higher one wraps too easily.
constexpr int mostRefined = 8;
/// The window's sigma is `refinedShare` of the one that found the call, and at least
/// `leastSigmaCycles` cycles. A shorter window follows quicker turns, but also more noise.
constexpr double refinedShare = 0.4;
constexpr double leastSigmaCycles = 0.7;
/// A correction is halved where the harmonics disagree about it by this share of the frequency.
constexpr double halvingSpread = 0.04;
constexpr double mostCorrection = 0.08;
constexpr int refiningPasses = 2;
/// Within `edgeSigmas` of an end, the window hangs over the edge of the sound. That alone gives
/// corrections of up to `edgeErrorCycles` in one of its sigmas, so smaller ones are left out.
constexpr double edgeSigmas = 1.5;
constexpr double edgeErrorCycles = 0.02;

constexpr double fullTurn = 2 * std::numbers::pi;

/// The sound demodulated at each harmonic, and summed over each half cycle of the fundamental.
struct Demodulated {
    std::vector<std::array<std::complex<float>, mostRefined>> sums;
    /// The position of each point of the contour, as a fractional index into `sums`.
    std::vector<double> places;
};

Demodulated demodulated(const Signal& signal, std::span<const TrackPoint> points,
                        const Task& task) {
    const double rate = signal.sampleRate();
    std::vector<TrackPoint> line(points.begin(), points.end());
    line.insert(line.begin(), points.front());
    line.push_back(points.back());
    line.front().timeS -= 2 * points.front().sigmaS;
    line.back().timeS += 2 * points.back().sigmaS;
    Demodulated result;
    std::vector<float> samples;
    double cycles = 0;
    for (std::size_t i = 1; i < line.size(); ++i) {
        task.checkpoint();
        const std::int64_t first = std::llround(line[i - 1].timeS * rate);
        samples.resize(std::llround(line[i].timeS * rate) - first);
        signal.read(first, samples);
        const double change =
            (line[i].freqHz - line[i - 1].freqHz) / rate / static_cast<double>(samples.size() + 1);
        double step = line[i - 1].freqHz / rate;
        for (const float sample : samples) {
            const auto half = static_cast<std::size_t>(2 * cycles);
            result.sums.resize(half + 1);
            const auto phasor =
                std::polar(1.0F, static_cast<float>(-fullTurn * (cycles - std::floor(cycles))));
            std::complex<float> value = sample * static_cast<float>(step);
            for (std::complex<float>& sum : result.sums[half]) {
                value = {value.real() * phasor.real() - value.imag() * phasor.imag(),
                         value.real() * phasor.imag() + value.imag() * phasor.real()};
                sum += value;
            }
            step += change;
            cycles += step;
        }
        result.places.push_back(2 * cycles - 0.5);
    }
    return result;
}

/// Returns the share by which the fundamental at `place` is too low. Each harmonic gives an
/// instantaneous frequency, from the ratio of its sums through the window's derivative and through
/// the window itself.
double correctionAt(const Demodulated& sound, double place, double sigmaCycles, int harmonics) {
    std::array<std::complex<double>, mostRefined> values{};
    std::array<std::complex<double>, mostRefined> slopes{};
    const auto first = static_cast<std::size_t>(std::max(place - 7 * sigmaCycles, 0.0));
    const auto end =
        std::min(static_cast<std::size_t>(place + 7 * sigmaCycles + 2), sound.sums.size());
    for (std::size_t half = first; half < end; ++half) {
        const double x = (static_cast<double>(half) - place) / (2 * sigmaCycles);
        const double weight = std::exp(-x * x / 2);
        for (int h = 0; h < harmonics; ++h) {
            const std::complex<double> value = weight * std::complex<double>(sound.sums[half][h]);
            values[h] += value;
            slopes[h] += value * (x / sigmaCycles);
        }
    }
    double mass = 1e-30;
    double sum = 0;
    double squares = 0;
    for (int h = 0; h < harmonics; ++h) {
        const double error = (slopes[h] * std::conj(values[h])).imag() /
                             ((std::norm(values[h]) + 1e-30) * fullTurn * (h + 1));
        const double weight = (h + 1) * std::abs(values[h]);
        mass += weight;
        sum += weight * error;
        squares += weight * error * error;
    }
    const double mean = sum / mass;
    const double variance = std::max(squares / mass - mean * mean, 0.0);
    return std::clamp(mean / (1 + variance / (halvingSpread * halvingSpread)), -mostCorrection,
                      mostCorrection);
}

} // namespace

void refineF0(const Signal& signal, Track& call, const Task& task) {
    std::vector<TrackPoint> points{call.points.front()};
    for (const TrackPoint& next : std::span(call.points).subspan(1)) {
        const TrackPoint last = points.back();
        if (next.timeS - last.timeS > last.sigmaS) {
            points.push_back(pointBetween(last, next, (last.timeS + next.timeS) / 2));
            points.back().freqHz =
                Interval::between(last.freqHz, next.freqHz).clamp(points.back().freqHz);
        }
        points.push_back(next);
    }
    for (int pass = 0; pass < refiningPasses; ++pass) {
        const Demodulated sound = demodulated(signal, points, task);
        for (std::size_t i = 0; i < points.size(); ++i) {
            TrackPoint& point = points[i];
            const double below =
                std::min<double>(signal.sampleRate() / 2 / point.freqHz, mostRefined);
            const double sigmaCycles =
                std::max(refinedShare * point.sigmaS * point.freqHz, leastSigmaCycles);
            double correction =
                correctionAt(sound, sound.places[i], sigmaCycles,
                             std::min(call.voice->harmonics, static_cast<int>(below)));
            if (std::min(point.timeS - call.time().low, call.time().high - point.timeS) <
                edgeSigmas * point.sigmaS) {
                correction /=
                    1 + std::pow(edgeErrorCycles / (sigmaCycles * std::abs(correction) + 1e-9), 4);
            }
            point.freqHz *= 1 + correction;
        }
    }
    for (std::size_t i = 0; i < points.size(); ++i) {
        const auto chord = [&](std::size_t from) {
            from = std::min(from, points.size() - 2);
            return (points[from + 1].freqHz - points[from].freqHz) /
                   (points[from + 1].timeS - points[from].timeS);
        };
        // The slope is the harmonic mean of the two chords, as in monotone cubic interpolation
        // (PCHIP), so that the curve does not overshoot beside a jump.
        const double before = chord(std::max<std::size_t>(i, 1) - 1);
        const double after = chord(i);
        points[i].rateHzPerS = before * after > 0 ? 2 * before * after / (before + after) : 0;
    }
    call.points = std::move(points);
}

} // namespace chirpscope::calling
