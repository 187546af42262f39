#include "core/analysis/peaks/inspection.h"
#include "core/analysis/peaks/tonality.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

#include <numbers>
#include <random>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

constexpr double pi = std::numbers::pi;
constexpr double rate = 44100;
constexpr PeakSettings papers{{2048, 1000, 1000, Window::Hann}};

using Spectrum = std::vector<std::complex<double>>;

/// The first `count` terms of a transform of `size` points, summed one by one.
Spectrum naiveDft(const Spectrum& input, std::size_t size, std::size_t count, double sign) {
    Spectrum output(count);
    for (std::size_t k = 0; k < count; ++k) {
        for (std::size_t n = 0; n < input.size(); ++n) {
            output[k] +=
                input[n] * std::polar(1.0, sign * 2 * pi * static_cast<double>(k * n % size) /
                                               static_cast<double>(size));
        }
    }
    return output;
}

/// By the normal equations.
double naiveSlope(const std::vector<double>& a) {
    double x = 0;
    double y = 0;
    double xx = 0;
    double xy = 0;
    for (std::size_t n = 1; n < a.size(); ++n) {
        x += a[n - 1];
        y += a[n];
        xx += a[n - 1] * a[n - 1];
        xy += a[n - 1] * a[n];
    }
    const auto count = static_cast<double>(a.size() - 1);
    return (count * xy - x * y) / (count * xx - x * x);
}

double naiveDescriptor(const std::vector<double>& magnitudes) {
    std::vector<double> envelope;
    for (const auto value : naiveDft({magnitudes.begin(), magnitudes.end()}, magnitudes.size(),
                                     magnitudes.size(), 1)) {
        envelope.push_back(std::abs(value));
    }
    return naiveSlope(envelope);
}

std::vector<SpectralPeak> allPeaks(const Samples& samples, const PeakSettings& settings) {
    const MemorySignal signal(samples, rate);
    std::vector<SpectralPeak> all;
    forEachPeakFrame(signal, signal.bounds(), settings, {},
                     [&](auto peaks) { all.insert(all.end(), peaks.begin(), peaks.end()); });
    return all;
}

double tonalShare(const std::vector<SpectralPeak>& peaks) {
    return static_cast<double>(std::ranges::count(peaks, true, &SpectralPeak::tonal)) /
           static_cast<double>(peaks.size());
}

/// The strongest peaks of many frames, each of its own tone with as much power as its noise.
std::vector<SpectralPeak> peaksOfTones(bool modulated) {
    std::mt19937 generator(5);
    std::uniform_real_distribution<double> any;
    std::vector<SpectralPeak> peaks;
    for (unsigned trial = 0; trial < 1000; ++trial) {
        const double hertz = 1000 + 15000 * any(generator);
        const std::array phase{any(generator), any(generator), any(generator)};
        // Within one window, the level swings by half and the frequency by up to two bins.
        const double depth = modulated ? 0.5 : 0;
        const double swingHz = modulated ? 90 * any(generator) : 0;
        const double amplitude = std::sqrt(2 / (1 + depth * depth / 2));
        const Samples wave = sampled(1000 / rate, rate, [&](double t) {
            return amplitude * (1 + depth * std::cos(2 * pi * (22 * t + phase[0]))) *
                   std::cos(2 * pi * (hertz * t + phase[1]) +
                            swingHz / 11 * std::sin(2 * pi * (11 * t + phase[2])));
        });
        const MemorySignal signal(mixed(wave, whiteNoise(1000 / rate, rate, 1, trial)), rate);
        PeakFinder finder(signal, papers);
        peaks.push_back(std::ranges::max(finder.peaksOf(0, Interval::around(hertz, 400)), {},
                                         &SpectralPeak::power));
    }
    return peaks;
}

} // namespace

class TestPeaks : public QObject {
    Q_OBJECT

private slots:
    void everyPeakEqualsANaiveImplementation() {
        const Samples samples =
            mixed(whiteNoise(2000 / rate, rate, 0.1), sweep(1, rate, 3000, 40000));
        const std::vector<double> window = makeWindow(Window::Hann, 1000);
        Spectrum frame(1000);
        for (std::size_t n = 0; n < 1000; ++n) {
            frame[n] = window[n] * samples[1000 + n];
        }
        std::vector<double> m;
        for (const auto bin : naiveDft(frame, 2048, 1025, -1)) {
            m.push_back(std::abs(bin));
        }
        std::vector<std::ptrdiff_t> minima;
        for (std::ptrdiff_t k = 0; k < 1025; ++k) {
            if ((k == 0 || m[k] < m[k - 1]) && (k == 1024 || m[k] < m[k + 1])) {
                minima.push_back(k);
            }
        }
        const MemorySignal signal(samples, rate);
        PeakFinder finder(signal, papers);
        const auto peaks = finder.peaksOf(1, signal.bounds().freq);
        QCOMPARE(peaks.size(), minima.size() - 1);
        for (std::size_t i = 0; i < peaks.size(); ++i) {
            const std::vector<double> own(m.begin() + minima[i], m.begin() + minima[i + 1] + 1);
            QCOMPARE(peaks[i].bins, (IndexRange{minima[i], std::ssize(own)}));
            std::array<double, 3> moments{};
            for (std::size_t k = 0; k < own.size(); ++k) {
                for (std::size_t order = 0; order < 3; ++order) {
                    moments[order] += std::pow(k, order) * own[k] * own[k];
                }
            }
            const double spread =
                std::sqrt(moments[2] / moments[0] - std::pow(moments[1] / moments[0], 2));
            CHECK_NEAR(peaks[i].rmsBandwidth, spread, 1e-9);
            CHECK_NEAR(peaks[i].nbd(), spread / static_cast<double>(own.size()), 1e-9);
            QCOMPARE(peaks[i].slope.has_value(), own.size() >= 4);
            if (peaks[i].slope) {
                CHECK_NEAR(*peaks[i].slope, naiveDescriptor(own), 1e-9);
            }
        }
    }

    void peaksOfEveryWidthEqualTheNaiveDescriptor() {
        SlopeDescriptor descriptor;
        for (std::size_t width = 4; width < 130; ++width) {
            Samples magnitudes = whiteNoise(static_cast<double>(width), 1, 1, width);
            std::ranges::transform(magnitudes, magnitudes.begin(), [](double x) { return x * x; });
            CHECK_NEAR(*descriptor(magnitudes), naiveDescriptor(magnitudes), 1e-9);
        }
    }

    void theOtherApproachesEqualTheirDefinitions() {
        const Spectrum spectrum{{1, 0},   {0, 1}, {2, 1}, {-3, 4}, {1, -2},
                                {0.5, 0}, {2, 2}, {1, 1}, {1, 0}};
        const Spectrum own(spectrum.begin() + 1, spectrum.begin() + 6);
        Spectrum inPlace(16);
        std::ranges::copy(own, inPlace.begin() + 1);
        Spectrum atZero = inPlace;
        std::ranges::rotate(atZero, atZero.begin() + 3);
        for (const auto& [approach, input] : {std::pair{Approach::NarrowSignal, inPlace},
                                              {Approach::NarrowEnvelope, atZero},
                                              {Approach::BroadSignal, own},
                                              {Approach::BroadEnvelope, own}}) {
            std::vector<double> sequence;
            for (const auto value : naiveDft(input, input.size(), input.size(), 1)) {
                sequence.push_back(approach == Approach::BroadEnvelope ? std::abs(value)
                                                                       : value.real());
            }
            CHECK_NEAR(*lagSlope(spectrum, {1, 5}, 16, approach), naiveSlope(sequence), 1e-12);
        }
    }

    void tonesAtZeroDecibelsAreToldFromNoise() {
        const std::vector<SpectralPeak> noise = allPeaks(whiteNoise(5, rate, 1, 99), papers);
        std::vector<double> slopes;
        for (const SpectralPeak& peak : noise) {
            if (peak.slope) {
                slopes.push_back(*peak.slope);
            }
        }
        std::ranges::sort(slopes);
        for (const bool modulated : {false, true}) {
            const std::vector<SpectralPeak> tones = peaksOfTones(modulated);
            double area = 0;
            for (const SpectralPeak& peak : tones) {
                area +=
                    static_cast<double>(std::ranges::lower_bound(slopes, peak.slope.value_or(-9)) -
                                        slopes.begin()) /
                    static_cast<double>(slopes.size() * tones.size());
            }
            qInfo("%s: area %.4f, %.1f%% found, %.2f%% of noise", modulated ? "AM-FM" : "steady",
                  area, 100 * tonalShare(tones), 100 * tonalShare(noise));
            QVERIFY(area >= 0.99);
            QVERIFY(modulated || tonalShare(tones) >= 0.9);
        }
        QVERIFY(tonalShare(noise) <= 0.03);
    }

    void theThresholdFollowsTheWindowThePaddingAndTheRate() {
        const Samples noise = whiteNoise(3, rate, 0.01, 7);
        for (const PeakSettings& settings :
             {PeakSettings{{512, 512, 512, Window::Hann}, 0.02},
              PeakSettings{{2048, 256, 256, Window::BlackmanHarris}, 0.1},
              PeakSettings{{1000, 400, 400, Window::Rectangular}, 0.01}}) {
            CHECK_NEAR(tonalShare(allPeaks(noise, settings)) / settings.falseAlarmRate, 1, 0.25);
        }
        QCOMPARE(noiseSlopes({512, 512, 7, Window::Hann}),
                 noiseSlopes({512, 512, 512, Window::Hann}));
    }

    void silenceAndTinyTransformsHaveNoTonalPeaks() {
        QVERIFY(allPeaks(Samples(5000), papers).empty());
        QVERIFY(allPeaks({}, papers).empty());
        QCOMPARE(tonalShare(allPeaks(whiteNoise(0.1, rate, 1), {{4, 4, 4, Window::Hann}})), 0.0);
        QVERIFY(!inspectPeak(MemorySignal(Samples(5000), rate), 0.05, 1000, 50, papers,
                             Approach::MagnitudeEnvelope));
    }

    void theTonalShareIsThatOfTheTone() {
        // Powers of 0.5 and 0.5. Noise adds a little, through its false alarms.
        const Samples noise = whiteNoise(2, rate, std::sqrt(0.5));
        const MemorySignal both(mixed(noise, tone(2, rate, 3000)), rate);
        const Tonality half = measureTonality(both, both.bounds(), papers);
        CHECK_NEAR(*half.energyShare, 0.52, 0.04);
        const Tonality none = measureTonality(MemorySignal(noise, rate), both.bounds(), papers);
        QVERIFY(*none.energyShare < 0.08);
        QVERIFY(*none.meanSlope < 0.25 && *half.meanSlope > 0.3);
    }

    void theCommandListsTheSamePeaksOnAnyThreads() {
        const Scratch scratch;
        const QString path = scratch.writeSound(
            "a.wav", {mixed(whiteNoise(2, 8000, 0.001), tone(2, 8000, 1000, 0.5))}, 8000);
        const Outcome all = runCli({"peaks", path, "--hop", "64", "--threads", "1"});
        QCOMPARE(all.status, 0);
        QVERIFY(all.out.startsWith("time_s,freq_hz,level_db,width_bins,rms_bandwidth_bins,nbd,"
                                   "slope_descriptor,class\n"));
        QVERIFY(runCli({"peaks", path, "--hop", "64", "--threads", "3"}).out == all.out);

        QCOMPARE(runCli({"peaks", path, "--start", "1", "--end", "1.5", "--band", "900:1100",
                         "--min-level", "-40", "--tonal-only", "-o", scratch.path("p.tsv")})
                     .status,
                 0);
        const auto rows = rowsOf(contentsOf(scratch.path("p.tsv")), '\t');
        QCOMPARE(rows.size(), 8);
        QCOMPARE(rows[0]["time_s"].toDouble(), (15 * 512 + 511.5) / 8000);
        QCOMPARE(rows[0]["freq_hz"], "1000");
        QCOMPARE(rows[0]["class"], "tonal");
        // Half the square of the amplitude, over Hann's noise bandwidth of 1.5 bins.
        CHECK_NEAR(rows[0]["level_db"].toDouble(), 10 * std::log10(0.125 / (1.5 * 8000 / 1024)),
                   0.01);

        QCOMPARE(runCli({"peaks", path, "-o", scratch.path("p.png")}).status, 2);
        QCOMPARE(runCli({"peaks", path, "--false-alarm", "2"}).status, 2);
        QCOMPARE(runCli({"peaks", path, "--band", "5000:6000"}).status, 1);
    }
};

QTEST_GUILESS_MAIN(TestPeaks)
#include "test_peaks.moc"
