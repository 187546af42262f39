#include "core/base/error.h"
#include "core/dsp/stft_settings.h"
#include "core/views/reassigned/reassignment.h"
#include "core/views/registry.h"
#include "core/views/sharpness.h"
#include "core/views/standard/standard_view.h"
#include "tests/support/signals.h"
#include "tests/views/ridges.h"

#include <QTest>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

constexpr double rate = 48000;
constexpr Stft stft{2048, 1024, 64, Window::Hann};

/// A picture of the unit square, of power 1 inside `lit` and 0 outside.
TfImage litPicture(std::size_t frames, std::size_t bins, const Region& lit) {
    const auto gridOf = [](std::size_t count) {
        return Grid{0.5 / static_cast<double>(count), 1 / static_cast<double>(count), count};
    };
    TfImage image(gridOf(frames), gridOf(bins));
    for (std::size_t frame = 0; frame < frames; ++frame) {
        for (std::size_t bin = 0; bin < bins; ++bin) {
            const bool inside =
                lit.time.contains(image.time.at(frame)) && lit.freq.contains(image.freq.at(bin));
            image.frame(frame)[bin] = inside ? 1 : 0;
        }
    }
    return image;
}

constexpr Region unitSquare{{0, 1}, {0, 1}};

} // namespace

class TestReassigned : public QObject {
    Q_OBJECT

private slots:
    void toneGathersAtItsFrequencyWithItsPower_data() {
        QTest::addColumn<double>("lowHz");
        QTest::addColumn<double>("highHz");
        QTest::newRow("whole band") << 0.0 << 24000.0;
        QTest::newRow("decimated band") << 4600.0 << 5700.0;
    }
    void toneGathersAtItsFrequencyWithItsPower() {
        QFETCH(double, lowHz);
        QFETCH(double, highHz);
        const MemorySignal signal(tone(1, rate, 5010, 0.5), rate);
        const TfImage image =
            reassignedSpectrogram(signal, stft, {{0.1, 0.9}, {lowHz, highHz}}, 0, {});
        const IndexRange near = image.freq.inside(Interval::around(5010, 2 * image.freq.step));
        for (std::size_t frame = 0; frame < image.time.count; ++frame) {
            double power = 0;
            double moment = 0;
            for (std::int64_t bin = near.first; bin < near.end(); ++bin) {
                power += image.at(frame, bin) * image.freq.step;
                moment += image.at(frame, bin) * image.freq.step * image.freq.at(bin);
            }
            QCOMPARE_LT(std::abs(power / 0.125 - 1), 0.01);
            QCOMPARE_LT(std::abs(moment / power - 5010), 0.2);
        }
    }

    void clickGathersAtItsTime() {
        for (const std::size_t sample : {300, 24007}) {
            const MemorySignal signal(mixed(Samples(48000), {1.0}, sample), rate);
            const TfImage image =
                reassignedSpectrogram(signal, stft, {{0, 1}, {4000, 7000}}, 0, {});
            const Interval click = Profile::overTime(image, {0, 1}, {4000, 7000}).halfHeightSpan();
            QVERIFY(click.contains(static_cast<double>(sample) / rate));
            QCOMPARE_LT(click.size(), 2.1 * image.time.step);
        }
    }

    void sweepIsSharperThanInTheStandardPicture() {
        const MemorySignal signal(sweep(0.5, rate, 2000, 10000), rate);
        const Region region{{0.1, 0.4}, {2500, 6500}};
        const TfImage image = reassignedSpectrogram(signal, stft, region, 0, {});
        const Interval ridge =
            Profile::overFrequency(image, {0.25, 0.25}, region.freq).halfHeightSpan();
        QVERIFY(ridge.contains(2000 + 10000 * image.time.at(image.time.nearest(0.25))));
        QCOMPARE_LT(*renyiEntropyBits(image, region) + 0.8,
                    *renyiEntropyBits(standardSpectrogram(signal, stft, region, 0, {}), region));
    }

    void pictureCoversTheRegionOnAnyNumberOfThreads() {
        const MemorySignal signal(mixed(Samples(48000), whiteNoise(0.5, rate, 0.1)), rate);
        ViewRequest request{.signal = signal, .region = signal.bounds(), .maxColumns = 200};
        const auto compute = viewMethod("reassigned").compute;
        const TfImage image = compute(request, {}).image;
        QCOMPARE(image.time.count, 200);
        QVERIFY(isValidPictureOf(image, request.region));
        QVERIFY(compute(request, {.threads = 3}).image.power == image.power);

        request.settings.set(stft_setting::fft, 4).set(stft_setting::window, "rectangular");
        QVERIFY(isValidPictureOf(compute(request, {}).image, request.region));
        request.settings.set(stft_setting::fft, 65536).set(stft_setting::hop, 1);
        QVERIFY_THROWS_EXCEPTION(SettingError, compute(request, {}));
    }

    void entropyCountsTheLitAreaWhateverTheGrid() {
        const Region eighth{{0.25, 0.5}, {0.5, 1}};
        for (const auto& [frames, bins] : {std::pair{4, 2}, {100, 30}, {2000, 700}}) {
            const auto bitsOf = [&, f = frames, b = bins](const Region& lit, const Region& region) {
                return renyiEntropyBits(litPicture(f, b, lit), region).value_or(-1);
            };
            QCOMPARE_LT(std::abs(bitsOf(unitSquare, unitSquare) - 18), 1e-4);
            QCOMPARE_LT(std::abs(bitsOf(eighth, unitSquare) - 15), 1e-4);
            QCOMPARE_LT(std::abs(bitsOf(eighth, eighth) - 18), 1e-4);
        }
    }

    void entropyIsOfOrderThree() {
        TfImage image = litPicture(2, 1, unitSquare);
        image.power = {1e-20F, 3e-20F};
        const double twoCells = -std::log2(std::pow(0.25, 3) + std::pow(0.75, 3)) / 2;
        QCOMPARE_LT(std::abs(*renyiEntropyBits(image, unitSquare) - (17 + twoCells)), 1e-4);
    }

    void entropyIsEmptyWithoutEnergy() {
        QVERIFY(!renyiEntropyBits({}, unitSquare));
        QVERIFY(!renyiEntropyBits(litPicture(4, 4, {}), unitSquare));
        QVERIFY(!renyiEntropyBits(litPicture(4, 4, unitSquare), {{2, 3}, {0, 1}}));
    }
};

QTEST_GUILESS_MAIN(TestReassigned)
#include "test_reassigned.moc"
