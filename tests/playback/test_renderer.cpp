#include "core/base/error.h"
#include "core/playback/renderer.h"
#include "tests/playback/tones.h"
#include "tests/support/checks.h"
#include "tests/support/signals.h"

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

std::vector<float> rendered(const Signal& signal, const Listening& listening,
                            std::size_t most = 1'000'000, std::size_t step = 777) {
    Renderer renderer(signal, listening, speakerRate);
    std::vector<float> sound;
    std::vector<float> block(step);
    for (std::size_t made = step; made == step && sound.size() < most;) {
        made = renderer.render(block);
        sound.insert(sound.end(), block.begin(), block.begin() + static_cast<std::ptrdiff_t>(made));
    }
    return sound;
}

Samples chord(double seconds, double rate, const std::vector<double>& frequencies) {
    Samples samples = tone(seconds, rate, 0, 0);
    for (const double hertz : frequencies) {
        samples = mixed(samples, tone(seconds, rate, hertz, 0.1));
    }
    return samples;
}

} // namespace

class TestRenderer : public QObject {
    Q_OBJECT

private slots:
    void everySampleIsTheSoundAtItsTime_data() {
        QTest::addColumn<double>("rate");
        QTest::addColumn<double>("speed");
        QTest::newRow("as it is") << 48000.0 << 1.0;
        QTest::newRow("resampled") << 44100.0 << 1.0;
        QTest::newRow("a bat") << 384000.0 << 1.0 / 32;
        QTest::newRow("a tenth") << 312500.0 << 0.1;
        QTest::newRow("a whale") << 250.0 << 32.0;
        QTest::newRow("skimming") << 48000.0 << 32.0;
    }

    void everySampleIsTheSoundAtItsTime() {
        QFETCH(double, rate);
        QFETCH(double, speed);
        const auto wave = [&](double time) { // heard as a sweep from 500 Hz up
            const double heard = time / speed;
            return 0.5 * std::cos(2 * std::numbers::pi * (500 + 1000 * heard) * heard);
        };
        const MemorySignal signal(sampled(speed, rate, wave), rate);
        const Interval time{0.2 * speed, 0.7 * speed};
        for (const auto band : {std::optional<Interval>(), {Interval{0, 3000 / speed}}}) {
            const Listening listening{.time = time, .band = band, .speed = speed};
            const auto sound = rendered(signal, listening);
            QCOMPARE(sound.size(), 24000U);
            const Renderer renderer(signal, listening, speakerRate);
            for (int i = 300; i < 23700; i += 7) {
                CHECK_NEAR(sound[i], wave(time.low + i / speakerRate * speed), 1e-3);
                CHECK_NEAR(renderer.timeAt(i), time.low + i / speakerRate * speed, 1e-9);
            }
            QVERIFY(std::abs(sound.front()) < 1e-4 && std::abs(sound.back()) < 1e-4);
        }
    }

    void aBandIsFlatToItsEdgesAndSilentBeyond() {
        const MemorySignal signal(chord(2, 44100, {1900, 2000, 2500, 3000, 3100}), 44100);
        const auto sound = rendered(signal, {.time = {0.5, 1.5}, .band = {{2000, 3000}}});
        for (const double inside : {2000, 2500, 3000}) {
            CHECK_NEAR(amplitudeAt(sound, inside), 0.1, 1e-4);
        }
        QVERIFY(std::max(amplitudeAt(sound, 1900), amplitudeAt(sound, 3100)) < 0.1 * 3.2e-4);
    }

    void aNarrowLowBandOfAFastRecordingIsKeptApart() {
        const MemorySignal signal(chord(16, 48000, {10, 20, 30}), 48000);
        const auto sound = rendered(signal, {.time = {4, 12}, .band = {{15, 25}}, .speed = 16});
        CHECK_NEAR(amplitudeAt(sound, 320), 0.1, 1e-3);
        QVERIFY(std::max(amplitudeAt(sound, 160), amplitudeAt(sound, 480)) < 1e-4);
    }

    void ultrasoundNeverFoldsDownIntoHearing() {
        const MemorySignal signal(tone(1, 250000, 45000), 250000);
        const auto sound = rendered(signal, {.time = {0.2, 0.8}});
        QVERIFY(std::ranges::max(std::span(sound).subspan(300)) < 1e-4);
    }

    void aHeterodyneGivesTheDistanceFromItsTuning() {
        // At this rate a sum tone, 92 kHz, would fold down to 8 kHz.
        const MemorySignal signal(chord(1, 100000, {1000, 38000, 42000, 47000}), 100000);
        const auto sound = rendered(signal, {.time = {0.2, 0.8}, .heterodyneHz = 45000});
        CHECK_NEAR(amplitudeAt(sound, 2000), 0.1, 1e-3);
        CHECK_NEAR(amplitudeAt(sound, 3000), 0.1, 1e-3);
        for (const double absent : {1000, 7000, 8000, 13000}) {
            QVERIFY(amplitudeAt(sound, absent) < 1e-4);
        }
    }

    void gainScalesAndThenClips() {
        const MemorySignal signal(tone(1, 8000, 440, 0.05), 8000);
        CHECK_NEAR(amplitudeAt(rendered(signal, {.time = {0, 1}, .gainDb = 20}), 440), 0.5, 1e-3);
        QCOMPARE(std::ranges::max(rendered(signal, {.time = {0, 1}, .gainDb = 60})), 1.0F);
    }

    void aLoopRepeatsExactlyAndRestsAfterAShortCall() {
        const MemorySignal signal(whiteNoise(1, 22050, 0.1), 22050);
        for (const auto& [length, period] : {std::pair{0.5, 24000}, {0.01, 19200}}) {
            const Listening listening{.time = {0.2, 0.2 + length}, .loop = true};
            const auto sound = rendered(signal, listening, 3 * std::size_t{24000});
            auto once = rendered(signal, {.time = listening.time}, period, 100);
            once.resize(period);
            for (int i = 0; i < 3 * period; ++i) {
                CHECK_NEAR(sound[i], once[i % period], 1e-6);
            }
        }
    }

    void aLoopTakenUpInTheMiddleGoesBackToItsStart() {
        const MemorySignal signal(Samples(80000), 8000);
        const Renderer renderer(signal, {.time = {2, 6}, .speed = 2, .loop = true}, speakerRate, 5);
        QCOMPARE(renderer.timeAt(0), 5.0);
        QCOMPARE(renderer.timeAt(24000), 2.0);
        QCOMPARE(renderer.timeAt(24000 + 96000 + 12000), 2.5);
    }

    void whatCannotBeHeardIsRefused() {
        const MemorySignal signal(Samples(1000), 1000);
        for (const Listening& listening :
             {Listening{.time = {2, 3}}, Listening{.time = {0, 1}, .band = {{600, 700}}},
              Listening{.time = {0, 1}, .heterodyneHz = 45000},
              Listening{.time = {0, 1}, .speed = 1.0 / 32}}) {
            QVERIFY_THROWS_EXCEPTION(Error, rendered(signal, listening));
        }
        QCOMPARE(rendered(signal, {.time = {0.99, 9}, .speed = 1.0 / 16}).size(), 7680U);
    }
};

QTEST_GUILESS_MAIN(TestRenderer)
#include "test_renderer.moc"
