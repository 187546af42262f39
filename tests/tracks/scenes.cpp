#include "tests/tracks/scenes.h"

#include "core/analysis/tracks/curve.h"
#include "core/dsp/statistics.h"

#include <array>
#include <numeric>
#include <random>

namespace chirpscope::test {
namespace {

using std::numbers::pi;

bool isOn(const Call& call, const TrackPoint& point) {
    return call.time.contains(point.timeS) &&
           std::abs(point.freqHz / call.hertz(point.timeS) - 1) < 0.01;
}

double energyOf(const Samples& samples) {
    return std::inner_product(samples.begin(), samples.end(), samples.begin(), 0.0);
}

} // namespace

double Call::hertz(double t) const {
    const double step = 1e-4 * time.size();
    return (cycles(t + step) - cycles(t - step)) / (2 * step);
}

double Call::rate(double t) const {
    const double step = 1e-4 * time.size();
    return (hertz(t + step) - hertz(t - step)) / (2 * step);
}

Samples Scene::soundOf(const Call& call) const {
    return sampled(seconds, rate, [&](double t) {
        return call.time.contains(t) ? call.amplitude(t) * std::cos(2 * pi * call.cycles(t)) : 0;
    });
}

Scene& Scene::render(double snrDb, unsigned seed) {
    samples = tone(seconds, rate, 0, 0);
    for (const Call& call : calls) {
        samples = mixed(samples, soundOf(call));
    }
    if (std::isfinite(snrDb)) {
        const double deviation =
            std::sqrt(energyOf(samples) / (seconds * rate)) * std::pow(10, -snrDb / 20);
        samples = mixed(samples, whiteNoise(seconds, rate, deviation, seed));
    }
    return *this;
}

// NOLINTBEGIN(modernize-use-std-numbers): 1.733 is not the root of 3
Scene threeChirps(double rate) {
    const auto chirp = [](Interval time, double middle, double spread, std::array<double, 5> c) {
        return Call{
            time,
            [c](double t) { return t * (c[4] + t * (c[3] + t * (c[2] + t * (c[1] + t * c[0])))); },
            [=](double t) { return std::exp(-(t - middle) * (t - middle) / spread) / 3; }};
    };
    return {rate,
            10,
            {chirp({1, 6}, 3.5, 5, {-13.07, 226.2, -1434, 4055, -4408}),
             chirp({2, 8}, 5, 4, {1.733, -42.92, 381.1, -1459, 2798}),
             chirp({3.5, 9.5}, 6, 4, {-4.973, 166.3, -2172, 13800, -41100})}};
}
// NOLINTEND(modernize-use-std-numbers)

Scene crossingPair(double rate, double seconds, unsigned seed) {
    std::mt19937 random(seed);
    const auto between = [&](double low, double high) {
        return std::lerp(low, high, static_cast<double>(random()) / std::mt19937::max());
    };
    Scene scene{rate, seconds};
    const double middleHz = rate * between(0.12, 0.28);
    double direction = between(0, 1) < 0.5 ? 1 : -1;
    for (const double levelDb : {0, -5}) {
        const Interval time{seconds * between(0.03, 0.2), seconds * between(0.8, 0.97)};
        const double crossing = seconds * between(0.42, 0.58);
        const double slope = direction * middleHz * between(0.3, 0.9) / seconds;
        const double depthHz = middleHz * between(0.005, 0.03);
        const double waver = 2 * pi * between(1.5, 5) / seconds;
        const double offset = between(0, 2 * pi);
        const double swell = 2 * pi * between(0.5, 2.5) / seconds;
        scene.calls.push_back(
            {time,
             [=](double t) {
                 return middleHz * t + slope * (t - crossing) * (t - crossing) / 2 +
                        depthHz / waver * std::sin(waver * t + offset);
             },
             [=](double t) {
                 const double edge = std::min(t - time.low, time.high - t) / (0.03 * seconds);
                 return 0.3 * std::pow(10, levelDb / 20) * std::sin(pi / 2 * std::min(edge, 1.0)) *
                        (1 + 0.15 * std::sin(swell * t + offset));
             }});
        direction = -direction;
    }
    return scene;
}

Samples colouredNoise(double seconds, double rate, unsigned seed) {
    Samples noise = whiteNoise(seconds, rate, 1e-3, seed);
    double rumble = 0;
    std::array<double, 2> ring{};
    std::array<double, 3> smooth{};
    for (double& sample : noise) {
        rumble = 0.998 * rumble + sample;
        ring = {2 * 0.98 * std::cos(0.7) * ring[0] - 0.98 * 0.98 * ring[1] + sample, ring[0]};
        smooth = {rumble + ring[0], smooth[0], smooth[1]};
        sample = smooth[0] + 1.9 * smooth[1] + smooth[2];
    }
    return noise;
}

Match matchOf(const Call& call, const std::vector<Track>& tracks) {
    constexpr int moments = 1000;
    Match best;
    for (const Track& track : tracks) {
        int hits = 0;
        for (int i = 0; i < moments; ++i) {
            const double t = call.time.low + call.time.size() * (i + 0.5) / moments;
            hits += track.time().contains(t) && isOn(call, pointAt(track.points, t)) ? 1 : 0;
        }
        if (hits > best.followed * moments) {
            best = {&track, static_cast<double>(hits) / moments};
        }
    }
    if (best.track != nullptr) {
        const auto medianError = [&](double TrackPoint::* member, const auto& truth) {
            std::vector<double> errors;
            errors.reserve(best.track->points.size());
            for (const TrackPoint& point : best.track->points) {
                errors.push_back(std::abs(point.*member / truth(point.timeS) - 1));
            }
            return medianOf(std::span(errors));
        };
        best.freqError = medianError(&TrackPoint::freqHz, [&](double t) { return call.hertz(t); });
        best.rateError =
            medianError(&TrackPoint::rateHzPerS, [&](double t) { return call.rate(t); });
        best.amplitudeError = medianError(&TrackPoint::amplitude, call.amplitude);
    }
    return best;
}

double strayShare(const Scene& scene, const std::vector<Track>& tracks) {
    double stray = 0;
    double all = 0;
    for (const Track& track : tracks) {
        for (const TrackPoint& point : track.points) {
            stray += std::ranges::none_of(scene.calls,
                                          [&](const Call& call) { return isOn(call, point); })
                         ? 1
                         : 0;
            ++all;
        }
    }
    return stray / all;
}

} // namespace chirpscope::test
