#include "core/views/line_width.h"
#include "tests/views/gabor_fixtures.h"

#include <QTest>

#include <random>

using namespace chirpscope;
using namespace chirpscope::test;
using std::numbers::pi;

namespace {

/// Scenes are laid out in a region of this size at this rate, and then played faster or slower.
constexpr double sceneRate = 22050;
constexpr Region scene{{0.25, 1.75}, {0, 9000}};
constexpr double sceneSeconds = 2;
constexpr double noiseDeviation = 0.003;
/// 28 dB over the noise.
constexpr double noteAmplitude = 0.107;

struct Note {
    Interval time;
    /// Of the part of the note that has passed, 0 to 1.
    std::function<double(double)> hertzAt;
    double amplitude = noteAmplitude;
};

struct Voice {
    Interval band;
    std::vector<Note> notes;
};

Samples soundOf(const std::vector<Voice>& voices, unsigned seed) {
    Samples sound = whiteNoise(sceneSeconds, sceneRate, noiseDeviation, seed);
    for (const Voice& voice : voices) {
        for (const Note& note : voice.notes) {
            const double seconds = note.time.size();
            const double fade = std::min(0.1 * seconds, 0.02);
            double cycles = 0;
            const Samples wave = sampled(seconds, sceneRate, [&](double t) {
                cycles += note.hertzAt(t / seconds) / sceneRate;
                const double level = std::sin(pi / 2 * std::min({t, seconds - t, fade}) / fade);
                return note.amplitude * level * level * std::cos(2 * pi * cycles);
            });
            sound = mixed(std::move(sound), wave, std::llround(note.time.low * sceneRate));
        }
    }
    return sound;
}

std::vector<Voice> fourVoices(unsigned seed) {
    std::mt19937 random(seed);
    const auto between = [&](double low, double high) {
        return std::lerp(low, high, static_cast<double>(random()) / std::mt19937::max());
    };
    const auto repeated = [&](double seconds, double gap, const std::function<double(double)>& f) {
        std::vector<Note> notes;
        double start = between(0.28, 0.36);
        while (start + seconds < 1.73) {
            notes.push_back({{start, start + seconds}, f});
            start += seconds + between(0.8, 1.2) * gap;
        }
        return notes;
    };
    const auto howl = [phase = between(0, 2 * pi)](double hertz) {
        return Note{{0.1, 1.9},
                    [=](double u) { return hertz + 40 * std::sin(2 * pi * u + phase); }};
    };
    return {{{300, 1150}, {howl(655), howl(745)}},
            {{1150, 3150}, repeated(0.35, 0.12, [](double u) { return 1450 + 1400 * u; })},
            {{3150, 5150},
             repeated(0.16, 0.07, [](double u) { return 3450 + 1300 * std::sin(pi * u); })},
            {{5150, 9000}, repeated(0.085, 0.035, [](double u) { return 8500 - 2900 * u; })}};
}

std::vector<Voice> crossingCalls(unsigned seed) {
    const double shift = 30.0 * (seed % 5);
    std::vector<Note> notes;
    for (const double harmonic : {1, 2, 3}) {
        notes.push_back({{0.4, 1.5},
                         [=](double u) { return harmonic * (1000 + shift + 1500 * u); },
                         noteAmplitude / harmonic});
        notes.push_back({{0.5, 1.6},
                         [=](double u) { return harmonic * (2600 - 1500 * u - 200 * u * u); },
                         noteAmplitude / harmonic});
    }
    return {{scene.freq, notes}};
}

ViewResult viewOf(const char* method, const Samples& sound, double rate = sceneRate) {
    const MemorySignal signal(sound, rate);
    const double speed = rate / sceneRate;
    const Region region{{scene.time.low / speed, scene.time.high / speed},
                        {0, scene.freq.high * speed}};
    return viewMethod(method).compute({signal, region, {}, 800}, {.threads = 2});
}

/// The power-weighted RMS distance of a voice's cells from its true curves, in the pixels of an
/// 800 by 500 pane, over the cells within 30 dB of its strongest.
double smear(const TfImage& image, const Voice& voice, double speed) {
    const double across = 800 / scene.time.size();
    const double up = 500 / scene.freq.size();
    std::vector<std::complex<double>> curve;
    for (const Note& note : voice.notes) {
        constexpr int points = 2500;
        for (int i = 0; i <= points; ++i) {
            const double u = static_cast<double>(i) / points;
            curve.emplace_back(across * std::lerp(note.time.low, note.time.high, u),
                               up * note.hertzAt(u));
        }
    }
    std::ranges::sort(curve, {}, [](auto point) { return point.real(); });
    const IndexRange bins = image.freq.inside({voice.band.low * speed, voice.band.high * speed});
    float strongest = 0;
    for (std::size_t frame = 0; frame < image.time.count; ++frame) {
        strongest = std::max(strongest,
                             std::ranges::max(image.frame(frame).subspan(bins.first, bins.count)));
    }
    double total = 0;
    double moment = 0;
    for (std::size_t frame = 0; frame < image.time.count; ++frame) {
        const double x = across * image.time.at(frame) * speed;
        const std::int64_t middle =
            std::ranges::lower_bound(curve, x, {}, [](auto point) { return point.real(); }) -
            curve.begin();
        for (std::int64_t bin = bins.first; bin < bins.end(); ++bin) {
            const double power = image.at(frame, bin);
            if (power < strongest / 1000) {
                continue;
            }
            const double y = up * image.freq.at(bin) / speed;
            double nearest = INFINITY;
            for (const std::int64_t step : {-1, 1}) {
                for (std::int64_t i = middle + (step - 1) / 2; i >= 0 && i < std::ssize(curve);
                     i += step) {
                    const double dx = curve[i].real() - x;
                    const double dy = curve[i].imag() - y;
                    if (dx * dx > nearest) {
                        break;
                    }
                    nearest = std::min(nearest, dx * dx + dy * dy);
                }
            }
            total += power;
            moment += power * nearest;
        }
    }
    return std::sqrt(moment / total);
}

double levelDb(const TfImage& image, double time, double hertz) {
    return 10 * std::log10(image.at(image.time.nearest(time), image.freq.nearest(hertz)));
}

/// One cell for each pixel of the reference pane, over the scene.
TfImage drawn(const std::function<double(double x, double y)>& magnitude) {
    TfImage image({scene.time.low + 0.75 / 800, 1.5 / 800, 800}, {9, 18, 500});
    for (std::size_t x = 0; x < 800; ++x) {
        for (std::size_t y = 0; y < 500; ++y) {
            image.frame(x)[y] = static_cast<float>(
                std::pow(magnitude(static_cast<double>(x), static_cast<double>(y)), 2));
        }
    }
    return image;
}

} // namespace

class GaborPlacesTest : public QObject {
    Q_OBJECT

private slots:
    void everyVoiceIsWithinAPixelAndNoWorseThanStandard() {
        unsigned seed = 0;
        for (const double rate : {2000, 220000}) {
            for (const auto sceneOf : {fourVoices, crossingCalls}) {
                const std::vector<Voice> voices = sceneOf(++seed);
                const Samples sound = soundOf(voices, seed);
                const TfImage local = viewOf("gabor", sound, rate).image;
                const TfImage standard = viewOf("standard", sound, rate).image;
                for (const Voice& voice : voices) {
                    const double ours = smear(local, voice, rate / sceneRate);
                    const double plain = smear(standard, voice, rate / sceneRate);
                    qInfo("%g Hz, voice from %g Hz: %.2f px, Standard %.2f", rate, voice.band.low,
                          ours, plain);
                    QCOMPARE_LE(ours, 1);
                    QCOMPARE_LE(ours, plain);
                }
            }
        }
    }

    void eachHarmonicGetsItsOwnTilt() {
        std::vector<Voice> rising = crossingCalls(0);
        std::erase_if(rising[0].notes,
                      [](const Note& note) { return note.hertzAt(1) < note.hertzAt(0); });
        const ViewResult result = viewOf("gabor", soundOf(rising, 1));
        for (const double harmonic : {1, 2, 3}) {
            const double rate = harmonic * 1500 / 1.1;
            const WindowShape window = result.windowAt(0.75, harmonic * 1000 + 0.35 * rate);
            QCOMPARE_LT(std::abs(window.rateHzPerS / rate - 1), 0.2);
        }
    }

    void noiseAndEchoesKeepThePlainWindow() {
        // A loud sweep, and its diffuse echo, which lingers at each frequency that it passed.
        const Note note{{0.6, 0.7}, [](double u) { return 3000 + 3000 * u; }};
        const Samples direct = soundOf({{scene.freq, {note}}}, 1);
        const Samples gains = whiteNoise(1, 400, 0.03, 2);
        const Samples delays = whiteNoise(1, 400, 0.3, 3);
        const Samples call(direct.begin() + 13230, direct.begin() + 15435);
        Samples sound = direct;
        for (std::size_t echo = 0; echo < gains.size(); ++echo) {
            const std::size_t first = 13400 + std::llround(std::abs(delays[echo]) * sceneRate);
            for (std::size_t i = 0; i < call.size() && first + i < sound.size(); ++i) {
                sound[first + i] += gains[echo] * call[i];
            }
        }
        const ViewResult result = viewOf("gabor", sound);
        const double plain = std::get<double>(result.details.at("plain_sigma_s"));
        const auto plainPart = [&](const Region& part) {
            int count = 0;
            for (int x = 0; x < 30; ++x) {
                for (int y = 0; y < 30; ++y) {
                    const WindowShape window =
                        result.windowAt(part.time.low + part.time.size() * x / 30,
                                        part.freq.low + part.freq.size() * y / 30);
                    count += window.rateHzPerS == 0 && qFuzzyCompare(window.sigmaS, plain) ? 1 : 0;
                }
            }
            return count / 900.0;
        };
        const double inNoise = plainPart({scene.time, {6500, 9000}});
        const double inEchoes = plainPart({{0.75, 1.1}, {3300, 5700}});
        qInfo("plain in %.0f%% of the noise and %.0f%% of the echoes", 100 * inNoise,
              100 * inEchoes);
        QCOMPARE_GE(inNoise, 0.95);
        QCOMPARE_GE(inEchoes, 0.75);
        QCOMPARE_LT(std::abs(result.windowAt(0.65, 4500).rateHzPerS / 30000 - 1), 0.2);
    }

    void sweepStopsAtItsEndAndItsCorner() {
        const Note note{{0.5, 1.1}, [](double u) { return 6000 - 6000 * std::abs(u - 0.5); }};
        const TfImage image = viewOf("gabor", soundOf({{scene.freq, {note}}}, 1)).image;
        const double line = levelDb(image, 0.65, 4500);
        // Eight pixels along the line from where it ends or turns.
        QCOMPARE_LT(levelDb(image, 0.4895, 2895), line - 25);
        QCOMPARE_LT(levelDb(image, 1.1105, 2895), line - 25);
        QCOMPARE_LT(levelDb(image, 0.8105, 6105), line - 15);
        QCOMPARE_GT(levelDb(image, 0.8, 6000), line - 9);
    }

    void clickBesideAWhistleIsSharpAndSoIsTheWhistle() {
        Samples sound = soundOf({{scene.freq, {{{0.1, 1.9}, [](double) { return 2000; }}}}}, 1);
        sound[22050] += 1;
        const TfImage image = viewOf("gabor", sound).image;
        QCOMPARE_LT(levelDb(image, 1.005, 6000), levelDb(image, 1, 6000) - 15);
        QCOMPARE_LT(levelDb(image, 0.7, 2030), levelDb(image, 0.7, 2000) - 20);
    }

    void lineWidthIsTheWidthAtHalfPowerInAnyDirection() {
        for (const double angle : {0.0, 0.5, pi / 2}) {
            const TfImage image = drawn([&](double x, double y) {
                const double d = (y - 250) * std::cos(angle) - (x - 410) * std::sin(angle);
                return std::exp2(-2 * d * d / 25);
            });
            QCOMPARE_LT(std::abs(lineWidthPixels(image, scene).value() / 5 - 1), 0.05);
        }
    }

    void beadsWidenTheLineAndNoiseHasNone() {
        const auto widthWith = [](double beads) {
            return lineWidthPixels(drawn([&](double x, double y) {
                                       return std::exp2(-2 * std::pow((y - 262) / 5, 2)) *
                                              (1 + beads * std::sin(x / 2));
                                   }),
                                   scene)
                .value();
        };
        QCOMPARE_GT(widthWith(0.8), 1.1 * widthWith(0));
        QVERIFY(!lineWidthPixels(viewOf("standard", soundOf({}, 1)).image, scene));
    }
};

QTEST_APPLESS_MAIN(GaborPlacesTest)
#include "test_gabor_places.moc"
