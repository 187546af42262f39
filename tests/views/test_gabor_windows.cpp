#include "core/audio/recording.h"
#include "core/views/gabor/event_snr.h"
#include "core/views/line_width.h"
#include "core/views/sharpness.h"
#include "core/views/standard/standard_view.h"
#include "tests/support/shared_data.h"
#include "tests/views/gabor_fixtures.h"

using namespace chirpscope;
using namespace chirpscope::test;
using std::numbers::pi;

namespace {

using Curve = std::function<double(double)>;

double doppler(double t) {
    return 1500 - 400 * std::tanh((t - 5) / 1.5);
}

double misfit(const Record& segment, const std::string& key, double truth) {
    return std::abs(segment.at(key) / truth - 1);
}

/// The part of the frames in which two tones 14 Hz apart on `curve` have a 3 dB dip between them.
double resolvedPart(const Curve& curve, Interval band, const Settings& settings = {}) {
    const Samples upper = following(10, 8000, [&](double t) { return curve(t) + 14; });
    const MemorySignal signal(mixed(following(10, 8000, curve), upper), 8000);
    const TfImage image = gaborView(signal, {{0, 10}, band}, settings).image;
    double resolved = 0;
    for (std::size_t frame = 0; frame < image.time.count; ++frame) {
        const auto power = [&](double above) {
            return image.at(frame, image.freq.nearest(curve(image.time.at(frame)) + above));
        };
        resolved += 2 * power(7) <= std::min(power(0), power(14)) ? 1 : 0;
    }
    return resolved / static_cast<double>(image.time.count);
}

/// The largest error of the SNR strip, wherever the truth is above 0 dB, for a quadratic chirp
/// that fades by 40 dB in white noise. A gap counts as infinite.
double worstSnrError(unsigned seed, const Settings& settings) {
    const auto amplitude = [](double t) { return 0.5 * std::pow(10, -t / 2); };
    const Samples chirp = sampled(4, 8000, [&](double t) {
        return amplitude(t) * std::cos(2 * pi * (500 * t + 50 * t * t * t));
    });
    const MemorySignal signal(mixed(chirp, whiteNoise(4, 8000, 0.01, seed)), 8000);
    const ViewResult result = gaborView(signal, signal.bounds(), settings);
    const Series& snr = stripOf(result, "snr_db");
    double worst = 0;
    for (std::size_t i = 0; i < snr.times.size(); ++i) {
        const double truth = 10 * std::log10(std::pow(amplitude(snr.times[i]) / 0.01, 2) / 2);
        if (truth > 0) {
            worst = std::max(worst, std::isnan(snr.values[i]) ? INFINITY
                                                              : std::abs(snr.values[i] - truth));
        }
    }
    return worst;
}

} // namespace

class GaborWindowsTest : public QObject {
    Q_OBJECT

private slots:
    void gaussianChirpGivesItsOwnWindowAtAnySampleRate() {
        struct Case {
            double rate, sigma, chirp;
        };
        double sigmaError = 0;
        double rateError = 0;
        for (const auto [rate, sigma, chirp] :
             {Case{1000, 0.2, 40}, Case{8000, 0.03, 180}, Case{44100, 0.011, 30e3},
              Case{96000, 0.004, 600e3}, Case{384000, 0.0008, 9e6}}) {
            for (const double sign : {1, -1}) {
                const WindowShape truth{5.3 * sigma, sigma, sign * chirp};
                const MemorySignal signal(gaussianChirp(11 * sigma, rate, truth, rate / 4), rate);
                for (const char* segments : {"auto", "1"}) {
                    const auto result = gaborView(signal, signal.bounds(), withSegments(segments));
                    const Record& found = segmentAt(result, truth.timeS);
                    sigmaError = std::max(sigmaError, misfit(found, "sigma_s", sigma));
                    rateError =
                        std::max(rateError, misfit(found, "chirp_rate_hz_per_s", sign * chirp));
                }
            }
        }
        qInfo("worst errors: sigma %.2f%%, rate %.2f%%", 100 * sigmaError, 100 * rateError);
        QCOMPARE_LT(sigmaError, 0.03);
        QCOMPARE_LT(rateError, 0.01);
    }

    void optimumOfAGaussianChirpDoesNotDependOnTheNorm() {
        const MemorySignal signal(gaussianChirp(0.4, 8000, {0.2, 0.03, -3000}, 2000), 8000);
        for (const double norm : {2.2, 4.0, 8.0}) {
            const auto result = gaborView(signal, signal.bounds(),
                                          withSegments("1").set(gabor_setting::norm, norm));
            QCOMPARE_LT(misfit(segmentAt(result, 0.2), "sigma_s", 0.03), 0.03);
            QCOMPARE_LT(misfit(segmentAt(result, 0.2), "chirp_rate_hz_per_s", -3000), 0.01);
        }
    }

    void bestRealWindowMatchesTheSpreadOfTheChirp() {
        // Its sigma^2 is the chirp's duration over 2 pi times its bandwidth.
        const double sigma = 0.05;
        const double shear = 2 * pi * sigma * sigma * 2000;
        const MemorySignal signal(gaussianChirp(0.6, 8000, {0.3, sigma, 2000}, 2000), 8000);
        const Record found = segmentAt(gaborView(signal, signal.bounds(), bestRealWindow()), 0.3);
        QCOMPARE(found.at("chirp_rate_hz_per_s"), 0.0);
        QCOMPARE_LT(misfit(found, "sigma_s", sigma / std::sqrt(std::hypot(1, shear))), 0.03);
    }

    void eachGivenSegmentFindsItsOwnCall() {
        const MemorySignal signal(mixed(gaussianChirp(1, 8000, {0.25, 0.04, 2500}, 1500),
                                        gaussianChirp(1, 8000, {0.75, 0.012, -9000}, 2500)),
                                  8000);
        const ViewResult result = gaborView(signal, signal.bounds(), withSegments("2"));
        QCOMPARE_LT(misfit(segmentAt(result, 0.25), "sigma_s", 0.04), 0.03);
        QCOMPARE_LT(misfit(segmentAt(result, 0.75), "sigma_s", 0.012), 0.03);
        QCOMPARE_LT(misfit(segmentAt(result, 0.75), "chirp_rate_hz_per_s", -9000), 0.01);
    }

    void noiseRumbleAndAnOffsetDoNotSteerTheWindow() {
        double level = 0;
        Samples rumble = whiteNoise(1, 8000, 0.3, 2);
        for (int pass = 0; pass < 2; ++pass) {
            for (double& sample : rumble) {
                sample = level = 0.96 * level + 0.2 * sample + 0.002;
            }
        }
        const Samples chirp = gaussianChirp(1, 8000, {0.5, 0.05, 4000}, 2200);
        const MemorySignal signal(mixed(mixed(chirp, rumble), whiteNoise(1, 8000, 0.1)), 8000);
        for (const char* segments : {"auto", "1"}) {
            const auto result = gaborView(signal, signal.bounds(), withSegments(segments));
            QCOMPARE_LT(misfit(segmentAt(result, 0.5), "chirp_rate_hz_per_s", 4000), 0.02);
            QCOMPARE_LT(misfit(segmentAt(result, 0.5), "sigma_s", 0.05), 0.6);
        }
    }

    void aTrainOfClicksInRumbleGetsAShortWindow() {
        Samples sound = mixed(whiteNoise(1, 8000, 0.01), tone(1, 8000, 25, 0.02));
        for (std::size_t click = 0; click < 14; ++click) {
            sound = mixed(sound, gaussianChirp(0.008, 8000, {0.004, 0.0007, 0}, 450),
                          300 + 540 * click);
        }
        const MemorySignal signal(sound, 8000);
        const ViewResult result = gaborView(signal, {{0, 1}, {0, 1200}});
        for (std::size_t click = 0; click < 14; ++click) {
            QVERIFY(segmentAt(result, 0.004 + static_cast<double>(300 + 540 * click) / 8000)
                        .at("sigma_s") < 0.002);
        }
    }

    void localWindowsTellCloseTonesApart() {
        const std::array<Curve, 4> curves{
            doppler, [](double t) { return 1500 - 400 * std::tanh((t - 4) / 0.7); },
            [](double t) { return 1500 + 300 * std::tanh(t - 6); },
            [](double t) { return 1500 + 200 * std::sin(1.5 * t); }};
        for (const Curve& curve : curves) {
            for (const char* segments : {"none", "auto"}) {
                const double part = resolvedPart(curve, {1000, 2000}, withSegments(segments));
                qInfo("segments %s: resolved in %.1f%% of frames", segments, 100 * part);
                QCOMPARE_GE(part, 0.95);
            }
        }
        QCOMPARE_GE(resolvedPart(doppler, {0, 4000}), 0.95);
    }

    void oneWindowCannotTellThemApartThroughout() {
        for (const Settings& settings : {withSegments("1"), bestRealWindow()}) {
            const double part = resolvedPart(doppler, {1000, 2000}, settings);
            qInfo("resolved in %.1f%% of frames", 100 * part);
            QCOMPARE_LT(part, 0.8);
        }
    }

    void segmentsAreShortWhereTheSweepTurns() {
        const MemorySignal signal(following(10, 8000, doppler), 8000);
        const ViewResult result = gaborView(signal, {{0, 10}, {1000, 2000}}, withSegments("auto"));
        const auto countIn = [&](Interval span) {
            return std::ranges::count_if(result.boundaries,
                                         [&](double time) { return span.contains(time); });
        };
        QCOMPARE_GT(countIn({3, 4.5}), 2 * countIn({0.5, 2}));
    }

    void contourAndRateFollowACallAndStopWithIt() {
        const Curve curve = [](double t) { return 2000 + 600 * std::sin(2 * pi * t); };
        const MemorySignal signal(mixed(whiteNoise(3, 8000, 0.05), following(1, 8000, curve), 8000),
                                  8000);
        const ViewResult result = gaborView(signal, signal.bounds(), withSegments("auto"));
        const Series& contour = result.contours.at(0);
        for (std::size_t i = 0; i < contour.times.size(); ++i) {
            if (const double fromMiddle = std::abs(contour.times[i] - 1.5); fromMiddle < 0.47) {
                QCOMPARE_LT(std::abs(contour.values[i] - curve(contour.times[i])), 8);
            } else if (fromMiddle > 0.53) {
                QVERIFY(std::isnan(contour.values[i]));
            }
        }
        for (const double time : stripOf(result, "sigma_s").times) {
            const WindowShape window = result.windowAt(time, 2000);
            if (const double fromMiddle = std::abs(window.timeS - 1.5); fromMiddle < 0.45) {
                const double slope = 1200 * pi * std::cos(2 * pi * window.timeS);
                QCOMPARE_LT(std::abs(window.rateHzPerS - slope), 400);
            } else if (fromMiddle > 0.7) {
                QCOMPARE(window.rateHzPerS, 0.0);
                QVERIFY(Interval({0.004, 0.02}).contains(window.sigmaS));
            }
        }
    }

    void snrOfAFadingChirpIsWithinADecibel() {
        for (const unsigned seed : {1, 2, 3}) {
            const double local = worstSnrError(seed, {});
            const double real = worstSnrError(seed, bestRealWindow());
            qInfo("worst error %.2f dB; with the best real window %.2f dB", local, real);
            QCOMPARE_LT(local, 1);
            QCOMPARE_LT(local, real);
        }
    }

    void eventSnrCountsTheNoiseInTheBox() {
        const MemorySignal signal(
            mixed(whiteNoise(2, 8000, 0.1), sweep(0.5, 8000, 1200, 1000, 0.3), 6000), 8000);
        const SnrSummary snr = measureSnr(signal, {{0.5, 1.5}, {1000, 2000}}, {});
        const double truth = 10 * std::log10(0.3 * 0.3 / 2 / (0.1 * 0.1 / 4));
        QCOMPARE_LT(std::abs(snr.medianDb.value() - truth), 1);
        QCOMPARE_LT(std::abs(snr.meanDb.value() - truth), 1);
        QCOMPARE_GE(snr.peakDb.value(), snr.medianDb.value());
        QVERIFY(Interval({0.75, 1.25}).contains(snr.peakTimeS.value()));
        QCOMPARE_LT(std::abs(snr.soundFraction.value() - 0.5), 0.06);

        const SnrSummary noise = measureSnr(signal, {{0.5, 1.5}, {2500, 3500}}, {});
        QVERIFY(!noise.medianDb && !noise.peakDb && !noise.meanDb && !noise.peakTimeS);
        QCOMPARE(noise.soundFraction.value(), 0.0);
        QVERIFY(!measureSnr(signal, {{5, 6}, {1000, 2000}}, {}).soundFraction);
    }

    void warbleCountsWithAllItsSidebands() {
        struct Case {
            double depth, pace;
        };
        double worst = 0;
        for (const auto [depth, pace] :
             {Case{300, 20}, Case{300, 60}, Case{300, 150}, Case{800, 100}}) {
            for (const auto& [seconds, noise] : {std::pair{1.0, 0.01}, {1.0, 0.1}, {3.0, 0.01}}) {
                const Samples warble = following(seconds, 16000, [=](double t) {
                    return 3000 + depth * std::sin(2 * pi * pace * t);
                });
                const MemorySignal signal(
                    mixed(whiteNoise(3, 16000, noise), warble, seconds < 3 ? 16000 : 0), 16000);
                const SnrSummary snr = measureSnr(signal, {{1, 2}, {1000, 5000}}, {});
                const double truth = 10 * std::log10(0.4 * 0.4 / 2 / (noise * noise / 2));
                worst = std::max(worst, std::abs(snr.medianDb.value_or(-99) - truth));
            }
        }
        qInfo("worst error %.2f dB", worst);
        QCOMPARE_LT(worst, 1);
    }

    void harmonicsAndNeighboursDoNotCountAsSidebands() {
        const Samples chord = mixed(mixed(tone(1, 8000, 1000, 0.3), tone(1, 8000, 1200, 0.25)),
                                    tone(1, 8000, 2000, 0.25));
        const MemorySignal signal(mixed(whiteNoise(3, 8000, 0.02), chord, 8000), 8000);
        const SnrSummary snr = measureSnr(signal, {{1, 2}, {500, 2500}}, {});
        QCOMPARE_LT(std::abs(snr.medianDb.value() - 20 * std::log10(0.3 / 0.02)), 0.7);
    }

    void callThatFillsItsBoxIsNotTakenForNoise() {
        const MemorySignal signal(
            mixed(whiteNoise(2, 8000, 0.03), tone(0.2, 8000, 3000, 0.3), 8000), 8000);
        const SnrSummary snr = measureSnr(signal, {{1, 1.2}, {2950, 3050}}, {});
        const double truth = 10 * std::log10(0.3 * 0.3 / 2 / (0.03 * 0.03 / 40));
        QCOMPARE_LT(std::abs(snr.medianDb.value() - truth), 2);
        QCOMPARE_GT(snr.soundFraction.value(), 0.95);
    }

    void realCallsAreSharperThanUnderAnyFixedWindow() {
        REQUIRE_SHARED_DATA();
        const std::array<std::pair<const char*, Region>, 4> calls{{
            {"birds/spinetail.wav", {{7.9, 8.35}, {4000, 13500}}},
            {"raven_oracle/gibbon_trills/CR_01_001.01.wav", {{4, 7}, {400, 2000}}},
            {"bats/20170701_213954-MYOMYS-LR_0_0.5.wav", {{0.045, 0.07}, {25e3, 120e3}}},
            {"other_animals/deermouse-go.wav", {{0.1, 0.2}, {15e3, 110e3}}},
        }};
        for (const auto& [file, region] : calls) {
            const auto signal = Recording::open(sharedFile(file)).channel(1);
            double fixed = INFINITY;
            for (std::int64_t size = 128; size <= 8192; size *= 2) {
                const TfImage image =
                    standardSpectrogram(*signal, {4 * size, size, size / 8}, region, 0, {});
                fixed = std::min(fixed, renyiEntropyBits(image, region).value());
            }
            const double fitted =
                renyiEntropyBits(gaborView(*signal, region, withSegments("auto")).image, region)
                    .value();
            qInfo("%s: %.2f bits, best fixed window %.2f", file, fitted, fixed);
            QCOMPARE_LT(fitted, fixed);
            const TfImage standard = viewMethod("standard").compute({*signal, region}, {}).image;
            QCOMPARE_LT(lineWidthPixels(gaborView(*signal, region).image, region).value(),
                        lineWidthPixels(standard, region).value());
        }
    }
};

QTEST_GUILESS_MAIN(GaborWindowsTest)
#include "test_gabor_windows.moc"
