#include "tests/calls/scenes.h"

#include "core/analysis/tracks/curve.h"
#include "core/dsp/fft.h"

#include <array>
#include <cmath>
#include <random>

namespace chirpscope::test {

namespace {

constexpr double turn = 2 * std::numbers::pi;

/// The same numbers with every standard library.
class Dice {
public:
    explicit Dice(unsigned seed) : engine_(seed) {}

    double between(double low, double high) {
        return std::lerp(low, high, (static_cast<double>(engine_()) + 0.5) / 4294967296.0);
    }
    double normal() {
        const double radius = std::sqrt(-2 * std::log(between(0, 1)));
        return radius * std::cos(between(0, turn));
    }

private:
    std::mt19937 engine_;
};

/// A sweep, an arch, a waver or a nearly flat note, by turns.
void addCall(CallScene& scene, Interval time, double pitch, int shape, Dice& dice) {
    const double depth = dice.between(0.12, 0.35) * (dice.between(0, 1) < 0.5 ? -1 : 1);
    const double wavers = dice.between(1.5, 3);
    const double amplitude = 0.1 * std::pow(10, dice.between(-6, 0) / 20);
    const std::array<double, 3> harmonics{dice.between(0.4, 1), dice.between(0.3, 1),
                                          dice.between(0.15, 0.5)};
    Track& truth = scene.calls.emplace_back();
    const auto first = static_cast<std::size_t>(time.low * scene.rate);
    const auto count = static_cast<std::size_t>(time.size() * scene.rate);
    double phase = 0;
    for (std::size_t n = 0; n < count; ++n) {
        const double x = static_cast<double>(n) / static_cast<double>(count);
        const std::array<double, 4> shapes{x - 0.5, 0.7 * std::sin(turn * x / 2) - 0.35,
                                           0.2 * std::sin(turn * wavers * x), 0.2 * x};
        const double freq = pitch * std::exp(depth * shapes[shape % 4]);
        const double swell = std::sin(turn / 4 * std::min({x / 0.06, (1 - x) / 0.06, 1.0}));
        phase += turn * freq / scene.rate;
        for (int h = 1; h <= 3; ++h) {
            scene.samples[first + n] += amplitude * swell * harmonics[h - 1] * std::sin(h * phase);
        }
        if (n % (count / 50) == 0) {
            truth.points.push_back({static_cast<double>(first + n) / scene.rate, freq});
        }
    }
}

/// Convolves with noise that dies away by 60 dB in `decayS`, and has a quarter of the energy.
void addEchoes(CallScene& scene, double decayS, Dice& dice) {
    const auto length = static_cast<std::size_t>(decayS * scene.rate);
    const std::size_t size = fastFftSize(scene.samples.size() + length);
    ComplexFft<double> sound(size);
    ComplexFft<double> room(size);
    ComplexFft<double> back(size, FftDirection::Inverse);
    std::ranges::copy(scene.samples, sound.input().begin());
    double energy = 0;
    for (std::size_t n = length / 60; n < length; ++n) {
        room.input()[n] =
            dice.normal() * std::pow(1e-3, static_cast<double>(n) / static_cast<double>(length));
        energy += std::norm(room.input()[n]);
    }
    std::ranges::transform(sound.run(), room.run(), back.input().begin(), std::multiplies());
    const auto echoes = back.run();
    for (std::size_t n = 0; n < scene.samples.size(); ++n) {
        scene.samples[n] += echoes[n].real() / static_cast<double>(size) / std::sqrt(4 * energy);
    }
}

void addWindHumAndClicks(CallScene& scene, Dice& dice) {
    const double mains = dice.between(0, 1) < 0.5 ? 50 : 60;
    const double pole = std::exp(-turn * 40 / scene.rate);
    double wind = 0;
    double click = 0;
    for (std::size_t n = 0; n < scene.samples.size(); ++n) {
        const double time = static_cast<double>(n) / scene.rate;
        wind = pole * wind + std::sqrt(1 - pole * pole) * dice.normal();
        click =
            dice.between(0, static_cast<double>(scene.samples.size())) < 25 ? 0.4 : 0.85 * click;
        click = click < 1e-9 ? 0 : click;
        scene.samples[n] +=
            0.03 * wind * (1 + 0.6 * std::sin(turn * 0.4 * time)) + (0.004 + click) * dice.normal();
        for (const int h : {1, 2, 3, 5}) {
            scene.samples[n] += 0.015 / h * std::sin(turn * h * mains * time);
        }
    }
}

} // namespace

CallScene fieldScene(double rate, unsigned seed) {
    Dice dice(seed);
    const double usualS = 0.6 * std::pow(8000 / rate, 0.7);
    CallScene scene{.rate = rate};
    scene.samples.resize(static_cast<std::size_t>(21 * usualS * rate));
    double start = usualS;
    for (int i = 0; i < 8; ++i) {
        const double length = usualS * dice.between(0.6, 1.4);
        const double pitch = rate * dice.between(0.04, 0.085);
        addCall(scene, {start, start + length}, pitch, i + i / 4, dice);
        if (i % 2 == 1) {
            start += length * dice.between(0.2, 0.5);
            const double ratio = dice.between(1.15, 1.45);
            addCall(scene, {start, start + length}, pitch * ratio, i / 2, dice);
        }
        start += length + usualS * dice.between(0.6, 1.2);
    }
    addEchoes(scene, std::max(0.15, usualS * dice.between(0.8, 1.6)), dice);
    addWindHumAndClicks(scene, dice);
    return scene;
}

CallScene warbleScene(unsigned seed) {
    Dice dice(seed);
    CallScene scene{.rate = 44100, .samples = std::vector<double>(44100)};
    const double pitch = dice.between(1500, 3500);
    const double swings = dice.between(20, 70);
    const double depth = dice.between(0.1, 0.3);
    const auto first = static_cast<std::size_t>(0.25 * scene.rate);
    const auto count = static_cast<std::size_t>(dice.between(0.15, 0.35) * scene.rate);
    const double pole = std::exp(-turn * 300 / scene.rate);
    Track& truth = scene.calls.emplace_back();
    std::array<double, 2> rough{};
    double phase = 0;
    for (std::size_t n = 0; n < count; ++n) {
        for (double& value : rough) {
            value = pole * value + std::sqrt(1 - pole * pole) * dice.normal();
        }
        const double swing = std::sin(turn * swings * static_cast<double>(n) / scene.rate);
        const double freq = pitch * std::exp(depth * swing + 0.04 * rough[0]);
        const double fade = std::min(static_cast<double>(std::min(n, count - n)) / 400, 1.0);
        const double amplitude = 0.05 * fade * std::pow(10, (4 * swing + 3 * rough[1]) / 20);
        phase += turn * freq / scene.rate;
        for (int h = 1; h <= 4; ++h) {
            scene.samples[first + n] += amplitude / (h * h) * std::sin(h * phase);
        }
        if (n % 100 == 0) {
            truth.points.push_back({static_cast<double>(first + n) / scene.rate, freq});
        }
    }
    addEchoes(scene, dice.between(0.2, 0.6), dice);
    for (double& sample : scene.samples) {
        sample += 0.002 * dice.normal();
    }
    return scene;
}

double shareFollowed(const Track& truth, const Track& found) {
    const auto count = std::ranges::count_if(truth.points, [&](const TrackPoint& point) {
        return found.time().contains(point.timeS) &&
               std::abs(std::log2(pointAt(found.points, point.timeS).freqHz / point.freqHz)) <
                   1.0 / 24;
    });
    return static_cast<double>(count) / static_cast<double>(truth.points.size());
}

} // namespace chirpscope::test
