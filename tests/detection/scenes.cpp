#include "tests/detection/scenes.h"

#include <cmath>
#include <numbers>
#include <random>
#include <utility>

namespace chirpscope::test {
namespace {

constexpr double turn = 2 * std::numbers::pi;

/// Adds `wave(t)` over `time`, with t from its start.
void addWave(Scene& scene, Interval time, const std::function<double(double)>& wave) {
    scene.samples = mixed(std::move(scene.samples), sampled(time.size(), scene.rate, wave),
                          static_cast<std::size_t>(time.low * scene.rate));
}

double fade(double t, double seconds) {
    return std::min({1.0, t / 0.01, (seconds - t) / 0.01});
}

} // namespace

Scene Scene::ofNoise(double seconds, double rate, unsigned seed) {
    const double pole = std::exp(-turn * 200 / rate);
    Scene scene{rate, whiteNoise(seconds, rate, 0.01 * std::sqrt(1 - pole * pole), seed)};
    for (std::size_t n = 1; n < scene.samples.size(); ++n) {
        scene.samples[n] += pole * scene.samples[n - 1];
    }
    return scene;
}

void Scene::addWhistles(double snrDb, unsigned seed) {
    std::mt19937 generator(seed);
    const auto any = [&](double low, double high) {
        return std::uniform_real_distribution(low, high)(generator);
    };
    const double amplitude = 0.01 * std::numbers::sqrt2 * std::pow(10, snrDb / 20);
    double start = 0.5;
    while (start + 1.5 < static_cast<double>(samples.size()) / rate) {
        const double seconds = any(0.15, 0.9);
        const double hertz = any(0.08, 0.16) * rate;
        const double slope = any(-0.04, 0.06) * rate / seconds;
        const double waverHz = any(0, 100);
        const double harmonic = any(0, 1) < 0.3 ? 0.4 : 0;
        addWave(*this, {start, start + seconds}, [&](double t) {
            const double phase =
                turn * (hertz * t + slope * t * t / 2) + waverHz / 5 * std::sin(turn * 5 * t);
            return amplitude * fade(t, seconds) *
                   (std::sin(phase) + harmonic * std::sin(2 * phase));
        });
        whistles.push_back(
            {{start, start + seconds}, Interval::between(hertz, hertz + slope * seconds)});
        start += seconds + any(0.25, 1);
    }
}

void Scene::addKnocks(double perSecond, double amplitude, double decayS, unsigned seed) {
    std::mt19937 generator(seed);
    std::uniform_real_distribution<double> any;
    std::normal_distribution<double> noise(0, amplitude);
    const double seconds = static_cast<double>(samples.size()) / rate;
    for (int knock = 0; knock < static_cast<int>(perSecond * seconds); ++knock) {
        const double start = seconds * any(generator);
        const double decay = decayS * (0.1 + 0.9 * any(generator));
        addWave(*this, {start, start + 8 * decay},
                [&](double t) { return noise(generator) * std::exp(-t / decay); });
    }
}

void Scene::addSweep(const Region& box, double amplitude, bool rising) {
    const double slope = (rising ? 1 : -1) * box.freq.size() / box.time.size();
    const double hertz = rising ? box.freq.low : box.freq.high;
    addWave(*this, box.time, [&](double t) {
        return amplitude * fade(t, box.time.size()) *
               std::sin(turn * (hertz * t + slope * t * t / 2));
    });
}

std::vector<Detection> Scene::detect(const DetectSettings& settings, unsigned threads) const {
    const MemorySignal signal(samples, rate);
    return chirpscope::detect(signal, signal.bounds().time, settings, {}, {.threads = threads});
}

int matchesOf(std::span<const Detection> found, std::span<const Region> truth) {
    return static_cast<int>(std::ranges::count_if(truth, [&](const Region& box) {
        return std::ranges::any_of(found, [&](const Detection& detection) {
            const Interval time = detection.box.time;
            const double shared = time.clippedTo(box.time).size();
            return 2 * shared > time.size() + box.time.size() - shared;
        });
    }));
}

} // namespace chirpscope::test
