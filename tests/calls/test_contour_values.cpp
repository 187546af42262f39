#include "core/analysis/calls/main_call.h"
#include "core/analysis/calls/tracing.h"
#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/summary.h"
#include "core/audio/recording.h"
#include "tests/support/checks.h"
#include "tests/support/shared_data.h"
#include "tests/support/signals.h"

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

using std::numbers::pi;
using Curve = std::function<double(double)>;

constexpr int rate = 32000;

Curve steady(double value) {
    return [value](double) { return value; };
}

/// Returns a call of one second with 1,001 points.
Track trackOf(const Curve& hertz, const Curve& amplitude = steady(0.1)) {
    Track track{.voice = Voice()};
    for (int i = 0; i <= 1000; ++i) {
        const double t = i / 1000.0;
        track.points.push_back({t, hertz(t), 0, amplitude(t), 40, 0.01});
    }
    return track;
}

/// Returns NaN for a value that the track does not have.
double valueOf(const Track& track, const std::string& key, double energyFraction = 0.9) {
    const std::vector<TrackFigure> figures = contourFigures(energyFraction);
    return std::ranges::find(figures, key, &TrackFigure::key)->of(track).value_or(NAN);
}

/// Returns one second of silence with a note in it, whose harmonics have `amplitudes`.
Samples note(Interval time, const Curve& hertz, const std::vector<double>& amplitudes = {0.1}) {
    double phase = 0;
    return sampled(1, rate, [&](double t) {
        phase += 2 * pi * hertz(time.clamp(t)) / rate;
        double sum = 0;
        for (std::size_t i = 0; i < amplitudes.size(); ++i) {
            sum += amplitudes[i] * std::sin(static_cast<double>(i + 1) * phase);
        }
        return sum * std::clamp(std::min(t - time.low, time.high - t) / 0.003, 0.0, 1.0);
    });
}

constexpr Region wideBox{{0.1, 0.9}, {500, 12000}};

std::optional<Track> traced(const Samples& sound, const Region& box = wideBox) {
    return mainCallIn(MemorySignal(mixed(sound, whiteNoise(1, rate, 0.002)), rate), box);
}

} // namespace

class TestContourValues : public QObject {
    Q_OBJECT

private slots:
    void percentilesOfAnEvenSweepFollowTheEnergyFraction() {
        const Track falling = trackOf([](double t) { return 5000 - 2000 * t; });
        CHECK_NEAR(valueOf(falling, "p1_time_f0_hz"), 4900, 1e-6);
        CHECK_NEAR(valueOf(falling, "p2_time_f0_hz"), 3100, 1e-6);
        CHECK_NEAR(valueOf(falling, "p1_f0_hz"), 3100, 1.1);
        CHECK_NEAR(valueOf(falling, "p2_f0_hz"), 4900, 1.1);
        CHECK_NEAR(valueOf(falling, "p1_time_f0_hz", 0.5), 4500, 1e-6);
        CHECK_NEAR(valueOf(falling, "p1_f0_hz", 0.5), 3500, 1.1);
        CHECK_NEAR(valueOf(falling, "p1_time_f0_hz", 1), 5000, 1e-6);
        CHECK_NEAR(valueOf(falling, "p1_f0_hz", 1), 3000, 1e-6);
    }

    void percentilesAreWeightedByEnergy() {
        // The energy up to t is t cubed.
        const Track swelling =
            trackOf([](double t) { return 1000 + 1000 * t; }, [](double t) { return t; });
        CHECK_NEAR(valueOf(swelling, "p1_time_f0_hz"), 1000 + 1000 * std::cbrt(0.05), 0.1);
        CHECK_NEAR(valueOf(swelling, "p2_f0_hz"), 1000 + 1000 * std::cbrt(0.95), 0.5);
        const Track arch = trackOf([](double t) { return 1000 + 500 * std::sin(pi * t); });
        CHECK_NEAR(valueOf(arch, "p2_time_f0_hz"), 1000 + 500 * std::sin(0.95 * pi), 0.1);
        CHECK_NEAR(valueOf(arch, "p1_f0_hz"), 1000 + 500 * std::sin(0.025 * pi), 1);
        CHECK_NEAR(valueOf(arch, "p2_f0_hz"), 1000 + 500 * std::sin(0.475 * pi), 1);
    }

    void aTrackWithoutAmplitudesCountsEveryMomentAlike() {
        const Track drawn{.points = {{.timeS = 1, .freqHz = 1000}, {.timeS = 2, .freqHz = 2000}}};
        CHECK_NEAR(valueOf(drawn, "p1_time_f0_hz"), 1050, 1e-6);
        CHECK_NEAR(valueOf(drawn, "p2_f0_hz"), 1950, 1);
        CHECK_NEAR(valueOf(drawn, "characteristic_f0_hz"), 2000, 2);
        QVERIFY(std::isnan(valueOf(drawn, "knee_f0_hz")));
    }

    void aNoisyCallHasNoValuesOfAFundamental() {
        Track bark = trackOf(steady(1200));
        bark.voice->noisyBand = Interval{800, 2000};
        for (const TrackFigure& figure : contourFigures()) {
            QVERIFY(!figure.of(bark));
        }
        for (const TrackFigure& figure : callFigures()) {
            QCOMPARE(figure.of(bark).has_value(),
                     figure.key.find("f0") == std::string::npos && figure.key != "harmonics");
        }
    }

    void aBatsSweepHasItsKneeAndCharacteristicFrequency() {
        // It falls steeply to 45 kHz, gently to 42 kHz, and then drops away.
        const Curve bat = [](double t) {
            return t < 0.3    ? std::lerp(80e3, 45e3, t / 0.3)
                   : t < 0.85 ? std::lerp(45e3, 42e3, (t - 0.3) / 0.55)
                              : std::lerp(42e3, 30e3, (t - 0.85) / 0.15);
        };
        CHECK_NEAR(valueOf(trackOf(bat), "knee_f0_hz"), 45e3, 300);
        CHECK_NEAR(valueOf(trackOf(bat), "characteristic_f0_hz"), 42e3, 300);
        const Track rising = trackOf([](double t) { return std::min(2000 + 5000 * t, 3000.0); });
        CHECK_NEAR(valueOf(rising, "knee_f0_hz"), 3000, 15);
        CHECK_NEAR(valueOf(rising, "characteristic_f0_hz"), 3000, 1e-6);
    }

    void aCallWithNoSweepBeforeItsFlatPartHasNoKnee() {
        const Track dropping = trackOf([](double t) { return std::min(9000 - 8000 * t, 3000.0); });
        for (const Track& track : {trackOf(steady(3000)), dropping}) {
            QVERIFY(std::isnan(valueOf(track, "knee_f0_hz")));
            CHECK_NEAR(valueOf(track, "characteristic_f0_hz"), 3000, 1e-6);
        }
    }

    void inflectionsCountSwingsButNotJitter() {
        const auto wavering = [](double depthHz, double cycles) {
            const Curve hertz = [=](double t) {
                return 500 + depthHz * std::sin(2 * pi * cycles * t);
            };
            return valueOf(trackOf(hertz), "f0_inflections");
        };
        QCOMPARE(wavering(50, 4), 8);
        QCOMPARE(wavering(30, 1), 2);
        QCOMPARE(wavering(4, 1), 0);   // under 2%
        QCOMPARE(wavering(20, 50), 0); // as quick as a beat with an echo
    }

    void aSteadyToneHasNoHooks() {
        const auto call = traced(note({0.3, 0.7}, steady(3000)));
        QVERIFY(call);
        for (const char* key : {"start_f0_hz", "end_f0_hz", "min_f0_hz", "max_f0_hz"}) {
            CHECK_NEAR(valueOf(*call, key), 3000, 10);
        }
        QCOMPARE(valueOf(*call, "f0_inflections"), 0);
        QVERIFY(valueOf(*call, "f0_confidence") > 0.9);
    }

    void aToneThatNeverStopsHasATrack() {
        const auto call = traced(note({-1, 2}, steady(3000)));
        QVERIFY(call);
        CHECK_NEAR(valueOf(*call, "mean_f0_hz"), 3000, 1);
        CHECK_NEAR(call->time().size(), wideBox.time.size(), 1e-3);
    }

    void aFastTrillStaysWhole() {
        const auto call = traced(
            note({0.3, 0.6}, [](double t) { return 5000 + 1500 * std::cos(2 * pi * 60 * t); }));
        QVERIFY(call);
        CHECK_NEAR(call->time().size(), 0.3, 0.005);
        CHECK_NEAR(valueOf(*call, "p2_f0_hz"), 5000 + 1500 * std::cos(0.05 * pi), 100);
        CHECK_NEAR(valueOf(*call, "f0_inflections"), 35, 1);
    }

    void aCallStaysWholeAcrossAJumpAndAShortSilence() {
        const auto call =
            traced(mixed(note({0.2, 0.45}, steady(4000)), note({0.5, 0.75}, steady(6500), {0.05})));
        QVERIFY(call);
        CHECK_NEAR(call->time().size(), 0.55, 0.01);
        CHECK_NEAR(valueOf(*call, "p1_time_f0_hz"), 4000, 2);
        CHECK_NEAR(valueOf(*call, "p2_time_f0_hz"), 6500, 2);
        // The first note has four fifths of the energy, and the silence has none.
        CHECK_NEAR(valueOf(*call, "p2_f0_hz", 0.56), 4000, 5);
        CHECK_NEAR(valueOf(*call, "p2_f0_hz", 0.64), 6500, 5);
    }

    void otherSoundsInTheBoxAreLeftOut() {
        const Samples main = note({0.4, 0.55}, steady(3000));
        for (const Interval other : {Interval{0.15, 0.25}, {0.15, 0.85}, {0.58, 1}}) {
            const auto call =
                traced(mixed(main, note(other, steady(4300), {0.04})), {{0.1, 0.7}, wideBox.freq});
            QVERIFY(call);
            CHECK_NEAR(call->time().low, 0.4, 0.01);
            CHECK_NEAR(call->time().high, 0.55, 0.01);
        }
    }

    void noiseHasNoTrack() {
        QVERIFY(!traced(whiteNoise(1, rate, 0.1, 5)));
        Samples burst = whiteNoise(1, rate, 0.1, 6);
        std::fill_n(burst.begin(), rate / 3, 0.0);
        std::fill_n(burst.rbegin(), rate / 3, 0.0);
        QVERIFY(!traced(burst));
        QVERIFY(!mainCallIn(MemorySignal(Samples(rate), rate), wideBox));
    }

    void aBoxOutsideTheRecordingHasNoTrack() {
        const Samples sound = note({-1, 2}, steady(3000));
        QVERIFY(!traced(sound, {{2, 3}, wideBox.freq}));
        QVERIFY(!traced(sound, {{0.5, 0.5}, wideBox.freq}));
        QVERIFY(!traced(sound, {wideBox.time, {20000, 30000}}));
    }

    void choosingTheHarmonicScalesTheValues() {
        const Samples sound =
            note({0.2, 0.8}, [](double t) { return 1000 + 250 * (t - 0.2); }, {0.05, 0.1, 0.05});
        const MemorySignal signal(mixed(sound, whiteNoise(1, rate, 0.002)), rate);
        const auto second = mainCallIn(signal, {wideBox.time, {1900, 2400}});
        QVERIFY(second);
        CHECK_NEAR(valueOf(*second, "p2_time_f0_hz"), 2285, 5);
        const Track first = remeasured(signal, *second, 0.5);
        CHECK_NEAR(valueOf(first, "p1_time_f0_hz"), 1007.5, 2);
        CHECK_NEAR(valueOf(first, "p2_time_f0_hz"), 1142.5, 2);
        QCOMPARE(first.voice->harmonics, 3);
    }

    void aPulsedChorusHasNoTrack() {
        REQUIRE_SHARED_DATA();
        const auto toads = Recording::open(sharedFile("field/spadefoot.flac")).channel(1);
        for (const Interval time : {Interval{0, 2.2}, {0.001, 2.2}, {0.5, 1.5}, {1, 1.3}}) {
            QVERIFY(!mainCallIn(*toads, {time, {300, 5000}}));
        }
    }

    void aMousesCallIsFollowedThroughItsEchoes() {
        REQUIRE_SHARED_DATA();
        // Each of these published boxes holds a call that rises by more than 15 kHz.
        const auto cage = Recording::open(sharedFile("labelled/mouse/rec_3.flac")).channel(1);
        for (const Interval time :
             {Interval{2.474, 2.524}, {2.672, 2.738}, {3.012, 3.072}, {3.364, 3.41}}) {
            const auto call = mainCallIn(*cage, {time, {30e3, 110e3}});
            QVERIFY(call);
            QVERIFY(boxAround(call->points).freq.size() > 15e3);
            QVERIFY(call->time().size() > time.size() / 2);
        }
    }

    void aDolphinsWhistleStaysWholeThroughItsFades() {
        REQUIRE_SHARED_DATA();
        const auto sea =
            Recording::open(sharedFile("contours/dolphins/hiceas_1009.flac")).channel(1);
        const Region box{{0.21, 1.79}, {6000, 12500}};
        const auto call = mainCallIn(*sea, box);
        QVERIFY(call);
        QVERIFY(call->time().size() > 0.85 * box.time.size());
        QVERIFY((Interval{8200, 9900}.contains(boxAround(call->points).freq)));
    }
};

QTEST_GUILESS_MAIN(TestContourValues)
#include "test_contour_values.moc"
