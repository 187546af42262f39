#include "core/analysis/calls/finder.h"
#include "core/analysis/tracks/chirplet.h"
#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/edits.h"
#include "core/analysis/tracks/finder.h"
#include "core/analysis/tracks/plane.h"
#include "core/analysis/tracks/separation.h"
#include "core/base/error.h"
#include "core/reports/track_tables.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/shared_data.h"
#include "tests/tracks/scenes.h"

using namespace chirpscope;
using namespace chirpscope::test;
using std::numbers::pi;

namespace {

std::shared_ptr<const Signal> signalOf(const Scene& scene) {
    return std::make_shared<MemorySignal>(scene.samples, scene.rate);
}

std::vector<Track> tracksOf(const Scene& scene, const TrackSettings& settings = {}) {
    const auto signal = signalOf(scene);
    return findTracks(*signal, signal->bounds(), settings);
}

VoicedTracks voicedTracksOf(const Scene& scene) {
    const auto signal = signalOf(scene);
    return findVoicedTracks(*signal, signal->bounds(), {});
}

double separationDb(const Scene& scene, const Call& call, const std::vector<Track>& tracks) {
    const Track* track = matchOf(call, tracks).track;
    return track == nullptr ? 0
                            : distortionDb(scene.soundOf(call),
                                           samplesOf(*separated(signalOf(scene), tracks,
                                                                {track->id}, Part::Tracks, {})));
}

Call steady(Interval time, std::function<double(double)> cycles, double amplitude = 0.3) {
    return {time, std::move(cycles), [amplitude](double) { return amplitude; }};
}

/// Harmonic `number` of a voice that wavers by 5% around `hertz`.
Call voice(Interval time, double hertz, double number, double amplitude = 0.2) {
    return steady(
        time, [=](double t) { return number * hertz * (t + 0.01 * std::sin(5 * t + hertz)); },
        amplitude);
}

double figure(const QMap<QString, QString>& row, const char* key) {
    return row.value(key).toDouble();
}

} // namespace

class TestTracks : public QObject {
    Q_OBJECT

private slots:
    void chirpletEqualsItsDefinition() {
        const Scene scene = threeChirps().render(0);
        const auto signal = signalOf(scene);
        for (const double rate : {-900.0, 0.0, 450.0}) {
            const TrackPoint at{.timeS = 4.5, .freqHz = 640, .rateHzPerS = rate, .sigmaS = 0.03};
            std::complex<double> sum;
            double weights = 0;
            for (int n = -2000; n <= 2000; ++n) {
                const double t = n / scene.rate;
                const double weight = std::exp(-t * t / (2 * at.sigmaS * at.sigmaS));
                sum += scene.samples[36000 + n] *
                       std::polar(weight, -2 * pi * t * (at.freqHz + rate * t / 2));
                weights += weight;
            }
            tracking::ChirpletTransform transform;
            transform.centreOn(*signal, at);
            CHECK_NEAR(transform.amplitude(), 2 * std::abs(sum) / weights, 0.002);
        }
    }

    void planeIsADoubleConeWithItsVertexOnTheChirp() {
        const MemorySignal signal(sweep(2, 8000, 500, 1000, 0.5), 8000);
        const ChirpPlane plane = planeAt(signal, 1, 1510, 0.02, {});
        CHECK_NEAR(plane.maximum.freqHz, 1500, plane.freqHz.size() / ChirpPlane::size);
        CHECK_NEAR(plane.maximum.rateHzPerS, 1000, plane.rateHzPerS.size() / ChirpPlane::size);
        // The peak of a column falls as the fourth root of 1 + (2 pi sigma^2 (r - r0))^2.
        const double shear = 2 * pi * 0.02 * 0.02 * (plane.rateHzPerS.low - 1000);
        CHECK_NEAR(std::ranges::max(std::span(plane.levelsDb).first(ChirpPlane::size)),
                   20 * std::log10(0.5) - 5 * std::log10(1 + shear * shear), 0.3);
    }

    void stepsAreThePublishedOnesForThePublishedScale() {
        CHECK_NEAR(tracking::stepFrom({.rateHzPerS = 0, .sigmaS = 0.05}), 0.05, 1e-12);
        CHECK_NEAR(tracking::stepFrom({.rateHzPerS = -500, .sigmaS = 0.05}), 0.03, 1e-12);
        CHECK_NEAR(tracking::stepFrom({.rateHzPerS = 3000, .sigmaS = 0.05}), 0.01, 1e-12);
    }

    void threeChirpsAreFollowedThroughEveryCrossing_data() {
        QTest::addColumn<double>("rate");
        QTest::addColumn<double>("snrDb");
        QTest::addColumn<unsigned>("seed");
        QTest::newRow("clean") << 8000.0 << HUGE_VAL << 0U;
        QTest::newRow("clean, two blocks") << 44100.0 << HUGE_VAL << 0U;
        QTest::newRow("0 dB, two blocks") << 44100.0 << 0.0 << 1U;
        for (unsigned seed = 1; seed <= 5; ++seed) {
            QTest::addRow("0 dB, seed %u", seed) << 8000.0 << 0.0 << seed;
        }
    }
    void threeChirpsAreFollowedThroughEveryCrossing() {
        QFETCH(const double, rate);
        QFETCH(const double, snrDb);
        QFETCH(const unsigned, seed);
        const Scene scene = threeChirps(rate).render(snrDb, seed);
        const auto [tracks, callers] = voicedTracksOf(scene);
        for (const Call& call : scene.calls) {
            const Match match = matchOf(call, tracks);
            qInfo("followed %.1f%%; errors of %.3f%% in frequency, %.1f%% in rate, %.2f%% in "
                  "amplitude",
                  100 * match.followed, 100 * match.freqError, 100 * match.rateError,
                  100 * match.amplitudeError);
            QVERIFY(match.followed >= (snrDb > 0 ? 0.95 : 0.85));
            QVERIFY(match.freqError <= (snrDb > 0 ? 0.001 : 0.002));
            QVERIFY(match.rateError < 0.02 && match.amplitudeError < 0.05);
        }
        QVERIFY(strayShare(scene, tracks) <= 0.05);
        QCOMPARE(callers, 3);
    }

    void crossingPairsAreFollowedAndSeparatedAtEveryScale() {
        const std::vector<std::pair<double, double>> scales{
            {1000, 20}, {8000, 3}, {22050, 2}, {48000, 0.6}, {250000, 0.15}};
        constexpr unsigned count = 60;
        unsigned good = 0;
        for (unsigned seed = 0; seed < count; ++seed) {
            const auto [rate, seconds] = scales[seed % scales.size()];
            const Scene scene = crossingPair(rate, seconds, 1000 + seed).render(10, seed);
            const auto tracks = tracksOf(scene);
            good += std::ranges::all_of(scene.calls,
                                        [&](const Call& call) {
                                            return matchOf(call, tracks).followed >= 0.9 &&
                                                   separationDb(scene, call, tracks) >= 15;
                                        })
                        ? 1
                        : 0;
        }
        qInfo("%u of %u pairs", good, count);
        QVERIFY(good >= count - 1);
    }

    void aCallThatWaversBehindALouderOneIsOneTrack() {
        // The fainter call comes down, runs 4 Hz above the louder for 0.2 s, and goes on down.
        const auto cycles = [](double t) {
            const double away = std::max(0.0, std::abs(t - 1.5) - 0.1);
            const double ramp =
                away * away / 2 - 0.06 * away + 0.0036 * (1 - std::exp(-away / 0.06));
            return 1504 * t + 20 * std::sin(12 * t) / 12 - 500 * ramp;
        };
        Scene scene{
            8000,
            3,
            {steady({0.2, 2.8}, [](double t) { return 1500 * t + 20 * std::sin(12 * t) / 12; }),
             steady({0.5, 2.5}, cycles, 0.17)}};
        scene = scene.render(15);
        const auto tracks = tracksOf(scene);
        QCOMPARE(tracks.size(), 2U);
        for (const Call& call : scene.calls) {
            QVERIFY(matchOf(call, tracks).followed > 0.8);
        }
    }

    void nearMissIsNotACrossing() {
        Scene scene{
            8000,
            3,
            {steady({0.2, 2.8}, [](double t) { return 1010 * t + 100 * std::pow(t - 1.5, 3); }),
             steady({0.2, 2.8}, [](double t) { return 990 * t - 100 * std::pow(t - 1.5, 3); })}};
        const auto tracks = tracksOf(scene.render(15));
        QCOMPARE(tracks.size(), 2U);
        QVERIFY(matchOf(scene.calls[0], tracks).followed > 0.95);
    }

    void fadeIsBridgedUnlessThatIsSwitchedOff() {
        Scene scene{8000, 3, {voice({0.2, 2.8}, 900, 1)}};
        scene.calls[0].amplitude = [](double t) {
            return 0.2 * std::clamp(std::abs(t - 1.5) / 0.1 - 1.2, 0.0, 1.0);
        };
        QCOMPARE(tracksOf(scene.render(10)).size(), 1U);
        QCOMPARE(tracksOf(scene, {.longestGapS = 0}).size(), 2U);
    }

    void repeatedNotesStayApart() {
        Scene scene{16000, 3};
        for (int note = 0; note < 8; ++note) {
            const double start = 0.2 + 0.3 * note;
            scene.calls.push_back(steady({start, start + 0.12}, [=](double t) {
                return 3000 * t + 4000 * (t - start) * (t - start);
            }));
        }
        const auto tracks = tracksOf(scene.render(10));
        QCOMPARE(tracks.size(), 8U);
        CHECK_NEAR(tracks[3].time().low, 1.1, 0.006);
        CHECK_NEAR(tracks[3].time().high, 1.22, 0.006);
    }

    void snrIsThatThroughTheWindow() {
        const Scene scene{8000, 4, {}, mixed(tone(4, 8000, 1000, 0.1), whiteNoise(4, 8000, 0.05))};
        const auto tracks = tracksOf(scene, {.sigmaS = 0.02});
        QCOMPARE(tracks.size(), 1U);
        const double noiseBandHz = 1 / (2 * std::sqrt(pi) * 0.02);
        CHECK_NEAR(medianAlong(tracks[0].points, &TrackPoint::snrDb),
                   10 * std::log10(0.005 / (0.0025 / 4000 * noiseBandHz)), 1);
    }

    void harmonicsAreGroupedUnderTheirFundamental() {
        Scene scene{8000,
                    3,
                    {voice({0.2, 2.5}, 400, 1), voice({0.2, 2.5}, 400, 2, 0.3),
                     voice({0.2, 2.5}, 400, 3, 0.05), voice({1, 2.8}, 950, 2),
                     voice({1, 2.8}, 950, 3)}};
        const auto [tracks, callers] = voicedTracksOf(scene.render(15));
        QCOMPARE(tracks.size(), 5U);
        const std::array harmonics{1, 2, 3, 2, 3};
        for (std::size_t i = 0; i < harmonics.size(); ++i) {
            const Track& track = *matchOf(scene.calls[i], tracks).track;
            QCOMPARE(track.harmonic, harmonics[i]);
            QCOMPARE(track.group, matchOf(scene.calls[i < 3 ? 0 : 3], tracks).track->id);
        }
        QCOMPARE(callers, 2);
    }

    void noiseClicksAndSilenceGiveNoTracks() {
        for (const double rate : {1000, 8000, 48000}) {
            QVERIFY(tracksOf({rate, 20, {}, colouredNoise(20, rate, 7)}).size() <= 1);
        }
        Samples clicks = whiteNoise(5, 16000, 0.001);
        for (unsigned click = 1; click < 20; ++click) {
            clicks = mixed(clicks, whiteNoise(0.002 * click, 16000, 0.3, click),
                           std::size_t{4000} * click);
        }
        QVERIFY(tracksOf({16000, 5, {}, clicks}).size() <= 1);
        QVERIFY(tracksOf({8000, 1, {}, tone(1, 8000, 0, 0)}).empty());
        QVERIFY(tracksOf({8000, 0.002, {}, tone(0.002, 8000, 1000)}).empty());
    }

    void gustsAndAnOffsetGiveNoTracks() {
        Samples gusts = whiteNoise(20, 44100, 0.05);
        for (std::size_t n = 0; n < gusts.size(); ++n) {
            gusts[n] *= 1 + 0.5 * std::sin(2 * static_cast<double>(n) / 44100);
        }
        QVERIFY(tracksOf({44100, 20, {}, gusts}).size() <= 1);
        QVERIFY(tracksOf({44100, 5, {}, mixed(whiteNoise(5, 44100, 2e-6), tone(5, 44100, 0, 0.3))})
                    .empty());
    }

    void aSuddenStartAndEndAreKept() {
        for (const double slope : {0, 5000}) {
            Scene scene{48000, 2, {steady({1, 1.4}, [=](double t) {
                            return 1000 * t + slope * (t - 1) * (t - 1) / 2;
                        })}};
            scene = scene.render(35);
            const auto tracks = tracksOf(scene);
            QCOMPARE(tracks.size(), 1U);
            CHECK_NEAR(tracks[0].time().low, 1, 0.004);
            CHECK_NEAR(tracks[0].time().high, 1.4, 0.004);
            CHECK_NEAR(pointAt(tracks[0].points, 1.03).amplitude, 0.3, 0.006);
            QVERIFY(separationDb(scene, scene.calls[0], tracks) > 24);
        }
    }

    void bandAndThreadsChangeNothingThatTheyShouldNot() {
        const Scene scene = threeChirps(48000).render(10);
        const auto signal = signalOf(scene);
        QCOMPARE(findTracks(*signal, signal->bounds(), {}, {.threads = 3}), tracksOf(scene));
        const auto tracks = tracksOf(scene, {.band = Interval{150, 1900}});
        for (const Call& call : scene.calls) {
            QVERIFY(separationDb(scene, call, tracks) > 25);
        }
        CHECK_CONTAINS(errorOf([&] { tracksOf(scene, {.band = Interval{30000, 40000}}); }),
                       "24 kHz");
        const StopSource source;
        source.requestStop();
        QVERIFY_THROWS_EXCEPTION(Cancelled,
                                 findTracks(*signal, signal->bounds(), {}, {source.token()}));
    }

    void copiesOfASoundGiveTheSameTracks_data() {
        QTest::addColumn<double>("rate");
        QTest::addColumn<int>("length");
        QTest::newRow("8 kHz") << 8000.0 << 20011;
        QTest::newRow("96 kHz") << 96000.0 << 23456;
    }
    void copiesOfASoundGiveTheSameTracks() {
        QFETCH(const double, rate);
        QFETCH(const int, length);
        // Two faint calls with a pause after them, repeated to fill two blocks.
        const Scene calls = crossingPair(rate, 0.6 * length / rate, 1001).render();
        const double seconds = length / rate;
        const Samples copy = mixed(whiteNoise(seconds, rate, 0.3), calls.samples);
        Scene scene{rate, 14 * seconds};
        for (int i = 0; i < 14; ++i) {
            scene.samples.insert(scene.samples.end(), copy.begin(), copy.end());
        }
        const auto tracks = tracksOf(scene);
        const auto pointsOfCopy = [&](int index) {
            std::vector<TrackPoint> points;
            for (const Track& track : tracks) {
                if (static_cast<int>(track.time().centre() / seconds) == index) {
                    points.insert(points.end(), track.points.begin(), track.points.end());
                }
            }
            return points;
        };
        // Each block has its own noise floor, so copies are compared within a block.
        for (const auto& [one, other] : {std::pair(2, 3), std::pair(2, 4), std::pair(9, 11)}) {
            const auto expected = pointsOfCopy(one);
            const auto found = pointsOfCopy(other);
            QVERIFY(expected.size() > 20);
            QCOMPARE(found.size(), expected.size());
            for (std::size_t i = 0; i < found.size(); ++i) {
                CHECK_NEAR(found[i].timeS - expected[i].timeS, (other - one) * seconds, 1.5 / rate);
                CHECK_NEAR(found[i].freqHz, expected[i].freqHz, 1e-5 * rate);
            }
        }
    }

    void traceFollowsOneCallFromBlockToBlock() {
        const Scene scene = threeChirps(96000).render(10);
        const auto signal = signalOf(scene);
        const auto traceAt = [&](double time, double hertz) {
            return traceTrack(*signal, signal->bounds(),
                              {Interval::around(time, 0.1), Interval::around(hertz, 40)}, {});
        };
        QVERIFY(matchOf(scene.calls[1], {traceAt(4, scene.calls[1].hertz(4)).value()}).followed >
                0.95);
        QVERIFY(!traceAt(4, 3000));
    }

    void oneTrackIsSeparatedFromCallsThatHaveNone() {
        const Scene scene = threeChirps().render(20);
        const auto tracks = tracksOf(scene);
        QVERIFY(separationDb(scene, scene.calls[1], {*matchOf(scene.calls[1], tracks).track}) > 25);
    }

    void editsCutJoinAndRedraw() {
        const Scene scene = threeChirps().render(10);
        const auto tracks = tracksOf(scene);
        const Track& third = *matchOf(scene.calls[2], tracks).track;
        const Track head = trimmed(third, {0, 6}).value();
        const Track tail = trimmed(third, {6.3, 10}).value();
        QCOMPARE(head.time().high, 6.0);
        QVERIFY(!trimmed(third, {0, 1}));
        QVERIFY(matchOf(scene.calls[2], {joined({tail, head})}).followed > 0.95);
        QVERIFY(matchOf(scene.calls[2], {joined({trimmed(third, {0, 7}).value(), tail})}).followed >
                0.95);
        CHECK_CONTAINS(errorOf([&] { joined({third, trimmed(third, {5, 6}).value()}); }),
                       "neither continues");

        std::vector<TrackPoint> stroke;
        for (int i = 0; i <= 20; ++i) { // by an unsteady hand
            const double t = 5.8 + 0.1 * i;
            stroke.push_back({t, scene.calls[2].hertz(t) + 12 * std::sin(i)});
        }
        const Track mended = redrawn(*signalOf(scene), head, stroke, 40, {});
        CHECK_NEAR(mended.time().high, 7.8, 1e-9);
        CHECK_NEAR(pointAt(mended.points, 6.6).freqHz, scene.calls[2].hertz(6.6), 0.5);
        CHECK_NEAR(pointAt(mended.points, 6.6).amplitude, scene.calls[2].amplitude(6.6), 0.02);
    }

    void commandLineWritesPointsSummaryAndStemsThatSumToTheInput() {
        const Scratch scratch;
        Scene scene{8000,
                    4,
                    {steady(
                         {0.5, 3.5}, [](double t) { return 500 * t + 200 * t * t; }, 0.4),
                     steady({1, 3}, [](double t) { return 1900 * t - 150 * t * t; }, 0.2)}};
        const QString audio = scratch.writeSound("pair.wav", {scene.render(20).samples}, 8000);
        const Outcome outcome =
            runCli({"tracks", audio, "--start", "0.25", "--summary", scratch.path("s.csv"),
                    "--measure", "--stems", scratch.path("stems")});
        QCOMPARE(outcome.status, 0);
        QVERIFY(
            outcome.out.startsWith("track,time_s,freq_hz,chirp_rate_hz_per_s,amplitude,snr_db\n"));
        const auto point = rowsOf(outcome.out).at(30);
        CHECK_NEAR(figure(point, "freq_hz"), 500 + 400 * figure(point, "time_s"), 1);
        CHECK_NEAR(figure(point, "amplitude"), 0.4, 0.01);

        const auto summary = rowsOf(contentsOf(scratch.path("s.csv")));
        QCOMPARE(summary.size(), 2);
        CHECK_NEAR(figure(summary[1], "begin_s"), 1, 0.04);
        CHECK_NEAR(figure(summary[1], "mean_slope_hz_per_s"), -300, 3);
        CHECK_NEAR(figure(summary[1], "total_energy"), 0.2 * 0.2 / 2 * 2,
                   0.002); // without its neighbour's
        QCOMPARE(summary[1]["signal"], "separated");
        QCOMPARE(summary[1]["inflections"], "0");

        Samples sum(30000);
        for (const QString name : {"track_1", "track_2", "residual"}) {
            const Samples stem =
                samplesOf(*Recording::open(scratch.path("stems/" + name + ".wav")).channel(1));
            QCOMPARE(stem.size(), sum.size());
            sum = mixed(sum, stem);
        }
        QVERIFY(distortionDb({scene.samples.begin() + 2000, scene.samples.end()}, sum) > 120);
        QCOMPARE(runCli({"tracks", audio, "-o", scratch.path("points.pdf")}).status, 2);
        QCOMPARE(runCli({"tracks", audio, "--measure"}).status, 2);
    }

    void deerMouseCallIsOneVoiceOfThreeHarmonics() {
        REQUIRE_SHARED_DATA();
        const auto signal =
            Recording::open(sharedFile("other_animals/deermouse-go.wav")).channel(1);
        auto [tracks, callers] = findVoicedTracks(*signal, {{0.45, 0.68}, signal->bounds().freq},
                                                  {.leastDurationS = 0.08});
        std::ranges::sort(tracks, {}, &Track::harmonic);
        QCOMPARE(tracks.size(), 3U);
        QCOMPARE(tracks[2].harmonic, 3);
        QCOMPARE(callers, 1);
    }
};

QTEST_GUILESS_MAIN(TestTracks)
#include "test_tracks.moc"
