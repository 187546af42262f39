#include "core/views/gabor/ridge.h"

#include "core/views/gabor/envelope.h"
#include "core/views/gabor/frame.h"

#include <cmath>
#include <utility>

namespace chirpscope::gabor {
namespace {

constexpr double leastPoints = 200;
constexpr double mostPoints = 2000;
constexpr double leastPresence = 0.5;
/// How far a line extends on each side of its peak.
constexpr double lineBandwidths = 5;
/// Peaks 60 dB below the strongest are not sound, even in a signal without noise.
constexpr double faintestPeak = 1e-6;
/// The band filter's own leakage lies here, so a higher ratio cannot be measured.
constexpr double highestSnrDb = 120;
/// The standard error aimed at: 0.1 dB.
constexpr double wantedPrecision = 0.023;
constexpr double mostAveragedSigmas = 3;
/// Sidebands count once they add this part to a line's power, and this many standard errors of the
/// noise among them. With less, a faint neighbour could pass for one.
constexpr double leastSidebands = 0.25;
constexpr double sidebandErrors = 4;
constexpr double none = std::numeric_limits<double>::quiet_NaN();

class RidgeFinder {
public:
    RidgeFinder(const Band& band, const Background& background)
        : band_(band), background_(background), analyser_(band, usualReach), envelopes_(band) {}

    RidgePoint at(double time, Shape shape) {
        const std::size_t size = wholeFrameSize(shape.sigma);
        const auto spectrum = analyser_.spectrum(time, shape, size);
        const std::vector<float>& weights = weightsFor(size);
        std::size_t peak = 0;
        float strongest = 0;
        for (std::size_t bin = 0; bin < size; ++bin) {
            if (const float weighted = std::norm(spectrum[bin]) * weights[bin];
                weighted > strongest) {
                strongest = weighted;
                peak = bin;
            }
        }
        const auto level = [&](std::size_t bin) {
            return std::log(std::norm(std::complex<double>(spectrum[bin % size])) + 1e-300);
        };
        // A Gaussian window makes the logarithm of a peak a parabola.
        const double before = level(peak + size - 1);
        const double after = level(peak + 1);
        const double offset = peakOffset(before, level(peak), after);
        const double power = std::exp(level(peak) + offset * (after - before) / 4);
        const double frequency = binFrequency(peak, size) + offset / static_cast<double>(size);
        const double noise = background_.at(frequency);
        if (level(peak) < std::max(before, after) ||
            power < background_.soundRatio() * background_.clutterAt(frequency) ||
            analyser_.presence(time, shape, frequency, power) < leastPresence) {
            return {time, none, none};
        }
        // The line's area is its squared amplitude even where the sweep bends under the window,
        // which lowers its peak.
        const std::int64_t half =
            std::llround(lineBandwidths * shape.bandwidth() * static_cast<double>(size));
        double area = 0;
        for (std::int64_t i = -half; i <= half; ++i) {
            area +=
                std::norm(spectrum[wrappedBin(static_cast<std::int64_t>(peak) + i, size)]) - noise;
        }
        const Interval recorded = band_.recorded().shifted(-time);
        const double filled =
            (std::erf(recorded.high / shape.sigma) - std::erf(recorded.low / shape.sigma)) / 2;
        const double line = std::max(area, power - noise) / static_cast<double>(size);
        const double squaredAmplitude =
            withSidebands(time, shape, frequency, line, spectrum) / filled;
        const double ratio = squaredAmplitude / (background_.mean() * band_.frequencies().size());
        return {time, band_.frequencies().clamp(frequency), 10 * std::log10(ratio)};
    }

private:
    /// The power of the whole warble, if the line at `frequency` is one of its sidebands, or else
    /// that of the line.
    double withSidebands(double time, Shape shape, double frequency, double line,
                         std::span<const Sample> spectrum) {
        const Interval all = band_.frequencies();
        const auto size = static_cast<double>(spectrum.size());
        double found = line;
        bool probed = false;
        double width = 2 * lineBandwidths * shape.bandwidth();
        while (width < 2 * all.size()) {
            width *= 2;
            const Interval part = Interval::around(frequency, width).clippedTo(all);
            double total = 0;
            for (std::int64_t bin = std::llround(part.low * size);
                 bin < std::llround(part.high * size); ++bin) {
                total += std::norm(spectrum[wrappedBin(bin, spectrum.size())]) / size;
            }
            const double noise = background_.within(part);
            const double sound = total - noise;
            const double error = noise / std::sqrt(EnvelopeProbe::looks(part.size(), shape.sigma));
            if (sound < std::max((1 + leastSidebands) * line, found) + sidebandErrors * error) {
                continue;
            }
            if (!std::exchange(probed, true)) {
                envelopes_.moveTo(time, shape);
            }
            const double variance = envelopes_.within(part).unsteadiness * total * total;
            if (variance - noise * (2 * sound + noise) <
                EnvelopeProbe::mostUnsteadiness * sound * sound) {
                found = sound;
            }
        }
        return found;
    }

    const std::vector<float>& weightsFor(std::size_t size) {
        std::vector<float>& weights = weights_[size];
        while (weights.size() < size) {
            const double frequency = binFrequency(weights.size(), size);
            const bool inside = band_.frequencies().contains(frequency);
            weights.push_back(
                inside ? static_cast<float>(background_.weight(frequency, Weighting::Faithful))
                       : 0);
        }
        return weights;
    }

    const Band& band_;
    const Background& background_;
    FrameAnalyser analyser_;
    EnvelopeProbe envelopes_;
    std::map<std::size_t, std::vector<float>> weights_;
};

/// Averages the SNR of a weak sound over as long as it takes to make it precise, within limits.
/// The stretch is centred on each point and never crosses a gap, so a steady fade is not biased.
std::vector<RidgePoint> steadied(const std::vector<RidgePoint>& points, double step,
                                 double bandwidth, const WindowTrack& track) {
    std::vector<RidgePoint> result = points;
    for (std::size_t k = 0; k < points.size(); ++k) {
        if (std::isnan(points[k].snrDb)) {
            continue;
        }
        // Over a duration T the relative variance of a power is 2 / (SNR * bandwidth * T).
        const double snr = std::pow(10, points[k].snrDb / 10);
        const double needed = 2 / (snr * bandwidth * wantedPrecision * wantedPrecision);
        const double reach =
            std::min(needed / 2, mostAveragedSigmas * track.at(points[k].time).sigma);
        const std::size_t most =
            std::min({static_cast<std::size_t>(reach / step), k, points.size() - 1 - k});
        double sum = points[k].snrDb;
        for (std::size_t i = 1; i <= most; ++i) {
            sum += points[k - i].snrDb + points[k + i].snrDb;
            if (std::isnan(sum)) {
                break;
            }
            result[k].snrDb = sum / static_cast<double>(2 * i + 1);
        }
    }
    return result;
}

} // namespace

std::vector<RidgePoint> followRidge(const Band& band, const Background& background,
                                    const WindowTrack& track, const Task& task) {
    const Interval span = band.span();
    const double shortest = std::ranges::min(track.knots(), {}, [](const Knot& knot) {
                                return knot.shape.sigma;
                            }).shape.sigma;
    const double count = std::ceil(std::clamp(2 * span.size() / shortest, leastPoints, mostPoints));
    const double step = span.size() / count;
    const Grid times{span.low + step / 2, step, static_cast<std::size_t>(count)};

    std::vector<RidgePoint> points(times.count);
    constexpr std::size_t jobs = 8;
    parallelFor(jobs, task, [&](std::size_t job) {
        RidgeFinder finder(band, background);
        for (std::size_t k = job * times.count / jobs; k < (job + 1) * times.count / jobs; ++k) {
            task.checkpoint();
            points[k] = finder.at(times.at(k), track.at(times.at(k)));
        }
    });

    double highest = -std::numeric_limits<double>::infinity();
    for (const RidgePoint& point : points) {
        highest = std::fmax(highest, point.snrDb);
    }
    for (RidgePoint& point : points) {
        if (point.snrDb < highest + 10 * std::log10(faintestPeak)) {
            point = {point.time, none, none};
        } else if (point.snrDb > highestSnrDb) {
            point.snrDb = highestSnrDb;
        }
    }
    return steadied(points, step, band.frequencies().size(), track);
}

} // namespace chirpscope::gabor
