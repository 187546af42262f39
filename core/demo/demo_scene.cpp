#include "core/demo/demo_scene.h"

#include <cmath>
#include <functional>
#include <numbers>
#include <random>

namespace chirpscope {
namespace {

using std::numbers::pi;
using Samples = std::vector<double>;
/// A function of the place in a call, from 0 to 1.
using Shape = std::function<double(double)>;

constexpr double sceneRate = DemoScene::sampleRate;
constexpr double sceneSeconds = 12;

/// Rises over `attack` and falls over `release`, both as shares of the call.
double swell(double place, double attack, double release) {
    const double edge = std::clamp(std::min(place / attack, (1 - place) / release), 0.0, 1.0);
    return edge * edge * (3 - 2 * edge);
}

void addVoice(Samples& scene, Interval time, const Shape& hertz, const Shape& amplitude,
              const std::vector<double>& harmonics) {
    const auto first = static_cast<std::size_t>(time.low * sceneRate);
    const auto count = static_cast<std::size_t>(time.size() * sceneRate);
    double phase = 0;
    for (std::size_t i = 0; i < count; ++i) {
        const double place = static_cast<double>(i) / static_cast<double>(count);
        const double fundamental = hertz(place);
        phase += 2 * pi * fundamental / sceneRate;
        double number = 0;
        for (const double strength : harmonics) {
            if (++number * fundamental < 0.48 * sceneRate) {
                scene[first + i] += amplitude(place) * strength * std::sin(number * phase);
            }
        }
    }
}

void addHowls(Samples& scene) {
    addVoice(
        scene, {3.4, 8.2},
        [](double u) { return 760 - 330 * u - 330 * std::exp(-14 * u) + 1.5 * std::sin(45 * u); },
        [](double u) { return 0.11 * swell(u, 0.08, 0.25) * (1 + 0.15 * std::sin(17 * u)); },
        {1, 0.3, 0.11, 0.035, 0.012});
    addVoice(
        scene, {4.3, 8.9},
        [](double u) {
            return 400 + 480 * std::sin(2.3 * u) * std::sqrt(u) + 2 * std::sin(55 * u);
        },
        [](double u) { return 0.08 * swell(u, 0.12, 0.2); }, {1, 0.25, 0.07, 0.02});
}

/// Notes that dive through four kilohertz in a tenth of a second, each after a short upstroke.
void addBird(Samples& scene, double start, int notes, double loudness) {
    for (int note = 0; note < notes; ++note) {
        const double at = start + 0.21 * note;
        const double top = 8200 - 120 * note;
        addVoice(
            scene, {at, at + 0.04}, [=](double u) { return top - 2300 + 2000 * u; },
            [=](double u) { return 0.4 * loudness * swell(u, 0.4, 0.4); }, {1});
        addVoice(
            scene, {at + 0.05, at + 0.15}, [=](double u) { return top - 6200 * u + 2000 * u * u; },
            [=](double u) { return loudness * swell(u, 0.25, 0.3); }, {1, 0.03});
    }
}

/// Pulses at 85 a second, each ringing in two resonances: harmonics to a long window, and clicks
/// to a short one.
void addFrog(Samples& scene, Interval time, double loudness) {
    constexpr int ringSamples = 220;
    double at = time.low;
    while (at < time.high) {
        const double place = (at - time.low) / time.size();
        const auto first = static_cast<std::size_t>(std::ceil(at * sceneRate));
        for (std::size_t i = first; i < first + ringSamples; ++i) {
            const double t = static_cast<double>(i) / sceneRate - at;
            scene[i] += loudness * swell(place, 0.25, 0.2) * (1 - std::exp(-t / 3e-4)) *
                        (std::exp(-t / 1.3e-3) * std::sin(2 * pi * 1500 * t) +
                         0.8 * std::exp(-t / 1e-3) * std::sin(2 * pi * 2600 * t));
        }
        at += 1 / (82 + 6 * place);
    }
}

void addEchoes(Samples& scene) {
    const Samples dry = scene;
    for (const auto& [delayS, gain] : {std::pair{0.019, 0.012}, {0.031, 0.006}, {0.047, 0.003}}) {
        const auto delay = static_cast<std::size_t>(delayS * sceneRate);
        for (std::size_t i = delay; i < scene.size(); ++i) {
            scene[i] += gain * dry[i - delay];
        }
    }
}

/// Hiss, a darker rustle and gusting rumble.
void addWind(Samples& scene) {
    // The standard fixes this engine's output but not its distributions', so none is used.
    std::minstd_rand engine(7);
    double rustle = 0;
    double rumble = 0;
    for (std::size_t i = 0; i < scene.size(); ++i) {
        const double white = static_cast<double>(engine()) / std::minstd_rand::max() - 0.5;
        rustle += 0.25 * (white - rustle);
        rumble += 0.02 * (white - rumble);
        const double t = static_cast<double>(i) / sceneRate;
        const double gust = 1 + 0.35 * std::sin(0.9 * t) * std::sin(2.3 * t + 1);
        scene[i] += 0.004 * white + gust * (0.012 * rustle + 0.09 * rumble);
    }
}

/// One note of the song, timed from the song's start.
struct SongNote {
    const char* label;
    Interval time;
    Interval freq;
    /// The share of `freq` that the note has reached at each place.
    double (*height)(double);
};

const std::vector<SongNote>& songNotes() {
    const auto dive = [](double u) { return (1 - u) * (1 - 0.5 * u); };
    const auto arch = [](double u) { return std::sin(2.2 * u); };
    const auto warble = [](double u) { return 0.5 + 0.5 * std::sin(10 * pi * u); };
    static const std::vector<SongNote> notes{{"sweep", {0, 0.09}, {4200, 8000}, dive},
                                             {"sweep", {0.2, 0.29}, {4200, 8000}, dive},
                                             {"sweep", {0.4, 0.49}, {4200, 8000}, dive},
                                             {"whistle", {0.62, 0.76}, {3900, 5200}, arch},
                                             {"whistle", {0.88, 1.02}, {3900, 5200}, arch},
                                             {"warble", {1.15, 1.37}, {5600, 7400}, warble}};
    return notes;
}

/// The song as it is heard in a wood, where many faint reflections die away after each note.
Samples songWithEchoes() {
    constexpr double tailS = 0.4;
    constexpr double fallS = 0.075; // in which the reflections fall by a factor of e
    constexpr int reflections = 500;
    Samples dry(static_cast<std::size_t>(songNotes().back().time.high * sceneRate) + 1);
    for (const SongNote& note : songNotes()) {
        addVoice(
            dry, note.time,
            [&](double u) { return note.freq.low + note.freq.size() * note.height(u); },
            [](double u) { return swell(u, 0.2, 0.2); }, {1});
    }
    Samples song = dry;
    song.resize(dry.size() + static_cast<std::size_t>(tailS * sceneRate));
    std::minstd_rand engine(11);
    for (int n = 0; n < reflections; ++n) {
        const double delayS = tailS * static_cast<double>(engine()) / std::minstd_rand::max();
        const double gain = (n % 2 == 0 ? 0.035 : -0.035) * std::exp(-delayS / fallS);
        const auto delay = static_cast<std::size_t>(delayS * sceneRate);
        for (std::size_t i = 0; i < dry.size(); ++i) {
            song[i + delay] += gain * dry[i];
        }
    }
    return song;
}

void addSound(Samples& scene, const Samples& sound, double start, double loudness) {
    const auto first = static_cast<std::size_t>(start * sceneRate);
    for (std::size_t i = 0; i < sound.size(); ++i) {
        scene[first + i] += loudness * sound[i];
    }
}

void addEvent(DemoScene& scene, const QString& label, Region box, const QString& parent = {}) {
    scene.events.push_back(
        {.id = QString::number(scene.events.size() + 1), .label = label, .parent = parent});
    scene.events.back().setBox(box);
}

void fillPlainScene(DemoScene& scene) {
    addBird(scene.samples, 0.7, 3, 0.2);
    addFrog(scene.samples, {2.1, 2.5}, 0.45);
    addHowls(scene.samples);
    addBird(scene.samples, 6.3, 4, 0.035);
    addFrog(scene.samples, {9.5, 9.85}, 0.25);
    addBird(scene.samples, 10.5, 4, 0.12);
    addEchoes(scene.samples);
    addWind(scene.samples);

    addEvent(scene, "bird sweeps", {{0.68, 1.3}, {3500, 8500}});
    addEvent(scene, "frog", {{2.09, 2.52}, {900, 3300}});
    addEvent(scene, "crossing howls", {{3.4, 8.9}, {330, 950}});
    addEvent(scene, "frog", {{9.49, 9.87}, {900, 3300}});
}

/// The bird sings three times. Only the first song is labelled, so that two are left to find.
void fillTutorialScene(DemoScene& scene) {
    constexpr double firstSongS = 0.5;
    const Samples song = songWithEchoes();
    addSound(scene.samples, song, firstSongS, 0.15);
    addFrog(scene.samples, {2.6, 3}, 0.45);
    addHowls(scene.samples);
    addSound(scene.samples, song, 5.6, 0.03);
    addFrog(scene.samples, {9.2, 9.55}, 0.25);
    addSound(scene.samples, song, 10.1, 0.1);
    addWind(scene.samples);

    addEvent(scene, "song", {{0.45, 2}, {3500, 8500}});
    addEvent(scene, "frog", {{2.59, 3.02}, {900, 3300}});
    addEvent(scene, "crossing howls", {{3.4, 8.9}, {330, 950}});
    addEvent(scene, "frog", {{9.19, 9.57}, {900, 3300}});
    constexpr double marginHz = 200;
    for (const SongNote& note : songNotes()) {
        addEvent(scene, note.label,
                 {{firstSongS + note.time.low, firstSongS + note.time.high},
                  {note.freq.low - marginHz, note.freq.high + marginHz}},
                 "1");
    }
}

} // namespace

DemoScene makeDemoScene(Demo demo) {
    DemoScene scene{Samples(static_cast<std::size_t>(sceneSeconds * sceneRate)), {}};
    demo == Demo::Plain ? fillPlainScene(scene) : fillTutorialScene(scene);
    return scene;
}

} // namespace chirpscope
