#include "core/analysis/detect/fit_box.h"
#include "core/analysis/detect/noise_floor.h"
#include "tests/detection/scenes.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

#include <numeric>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

const DetectSettings tonal{.detector = Detector::Tonal};
const DetectSettings byExample{.detector = Detector::Template};

#define CHECK_BOX(box, wanted, seconds, hertz)                                                     \
    CHECK_NEAR((box).time.low, (wanted).time.low, seconds);                                        \
    CHECK_NEAR((box).time.high, (wanted).time.high, seconds);                                      \
    CHECK_NEAR((box).freq.low, (wanted).freq.low, hertz);                                          \
    CHECK_NEAR((box).freq.high, (wanted).freq.high, hertz)

Region callAt(double start, double hertz = 2000) {
    return {{start, start + 0.3}, {hertz, hertz + 1500}};
}

/// Rising calls at 1, 3 and 7 s, the later ones fainter and higher; a falling one; and knocks.
Scene callsAndOthers(double rate) {
    Scene scene = Scene::ofNoise(10, rate, 3);
    scene.addSweep(callAt(1), 0.05);
    scene.addSweep(callAt(3), 0.01);
    scene.addSweep(callAt(5), 0.05, false);
    scene.addSweep(callAt(7, 2120), 0.02);
    scene.addKnocks(0.3, 0.1, 0.01, 1);
    return scene;
}

std::shared_ptr<const Signal> signalOf(const Scene& scene) {
    return std::make_shared<MemorySignal>(scene.samples, scene.rate);
}

} // namespace

class TestDetect : public QObject {
    Q_OBJECT

private slots:
    void theFloorIsTheNoisesDensityWhateverCallsLieOnIt() {
        Scene scene{16000, whiteNoise(40, 16000, 0.01)};
        scene.addWhistles(20, 1);
        const auto signal = signalOf(scene);
        const ScanPlan plan{*signal, {}, {10, 200}};
        NoiseFloor walked(plan);
        walked.blockAt(0, {});
        const std::vector<float> density = walked.blockAt(1200, {}).density;
        const double mean = std::accumulate(density.begin(), density.end(), 0.0) / 200;
        CHECK_NEAR(10 * std::log10(mean / (1e-4 / 8000)), 0, 1);
        QCOMPARE(NoiseFloor(plan).blockAt(1200, {}).density, density);
    }

    void tonalFindsWhistlesAmongLouderKnocks_data() {
        QTest::addColumn<double>("rate");
        QTest::addColumn<double>("snrDb");
        QTest::newRow("48 kHz, 0 dB") << 48000.0 << 0.0;
        QTest::newRow("22 kHz, -15 dB") << 22050.0 << -15.0;
        QTest::newRow("8 kHz, 10 dB") << 8000.0 << 10.0;
    }

    void tonalFindsWhistlesAmongLouderKnocks() {
        QFETCH(double, rate);
        QFETCH(double, snrDb);
        Scene scene = Scene::ofNoise(90, rate, 11);
        scene.addWhistles(snrDb, 12);
        scene.addKnocks(1, 0.2, 0.02, 13);
        const auto found = scene.detect(tonal);
        const double matched = matchesOf(found, scene.whistles);
        qInfo("%.0f matches, %zu found, %zu whistles", matched, found.size(),
              scene.whistles.size());
        QVERIFY(matched >= 0.9 * static_cast<double>(found.size()));
        QVERIFY(matched >= 0.9 * static_cast<double>(scene.whistles.size()));
    }

    void knocksRainWindAndHumDoNotFireTonal() {
        Scene scene = Scene::ofNoise(40, 32000, 21);
        for (std::size_t n = 0; n < scene.samples.size(); ++n) { // gusts of 20 dB
            scene.samples[n] *= std::pow(10, 0.5 * std::sin(static_cast<double>(n) / 17000));
        }
        scene.addKnocks(1, 0.2, 0.02, 22);
        scene.addKnocks(30, 0.03, 0.002, 23);
        scene.samples = mixed(scene.samples, tone(40, 32000, 1200, 0.05));
        QCOMPARE(scene.detect(tonal).size(), 0U);
        QVERIFY(scene.detect({}).size() > 10);
    }

    void harmonicsShareABoxAndOtherCallersDoNot() {
        Scene scene = Scene::ofNoise(6, 32000, 1);
        scene.addSweep({{1, 2}, {2000, 2500}}, 0.02);
        scene.addSweep({{1.2, 1.7}, {4200, 4700}}, 0.02);
        scene.addSweep({{4, 5}, {2000, 2500}}, 0.02);
        scene.addSweep({{4.3, 5.4}, {8000, 9000}}, 0.02, false);
        const auto found = scene.detect(tonal);
        QCOMPARE(found.size(), 3U);
        CHECK_BOX(found[0].box, Region({1, 2}, {2000, 4700}), 0.02, 130);
        CHECK_BOX(found[2].box, Region({4.3, 5.4}, {8000, 9000}), 0.02, 130);
    }

    void energyKeepsToItsBandDurationsAndGap() {
        Scene scene = Scene::ofNoise(10, 32000, 1);
        for (const Region& box :
             {callAt(1), callAt(1.4), callAt(4, 9000), Region{{6, 7.5}, {2000, 3000}}}) {
            scene.addSweep(box, 0.03);
        }
        const auto found = scene.detect({});
        QCOMPARE(found.size(), 4U);
        CHECK_BOX(found[2].box, callAt(4, 9000), 0.015, 250);
        const Interval band{1000, 5000};
        QCOMPARE(scene.detect({.band = band}).size(), 3U);
        QCOMPARE(scene.detect({.band = band, .minGapS = 0.15}).size(), 2U);
        QCOMPARE(scene.detect({.band = band, .minDurationS = 0.5}).size(), 1U);
        QCOMPARE(scene.detect({.band = band, .maxDurationS = 0.5}).size(), 2U);
    }

    void energyFollowsNoiseThatStepsUpAndDown() {
        Scene scene = Scene::ofNoise(90, 8000, 5);
        for (std::size_t n = 251000; n < 497000; ++n) {
            scene.samples[n] *= 10;
        }
        const std::array calls{callAt(10), callAt(45), callAt(80)};
        scene.addSweep(calls[0], 0.015);
        scene.addSweep(calls[1], 0.15);
        scene.addSweep(calls[2], 0.015);
        const auto found = scene.detect({});
        QCOMPARE(found.size(), 3U);
        QCOMPARE(matchesOf(found, calls), 3);
        CHECK_NEAR(found[1].score, found[0].score, 2);
    }

    void aTemplateFindsItsLikeAtAnyLevelAndRate() {
        const auto signal = signalOf(callsAndOthers(16000));
        const std::array calls{callAt(1), callAt(3), callAt(7, 2120)};
        for (const auto& source : {signal, signalOf(callsAndOthers(22050))}) {
            const std::vector<Example> examples{{source, callAt(1)}};
            const auto found = detect(*signal, {0, 10}, byExample, examples);
            QCOMPARE(found.size(), 3U);
            for (std::size_t i = 0; i < 3; ++i) {
                CHECK_BOX(found[i].box, calls[i], 0.03, 130);
            }
            QVERIFY(found[0].score > (source == signal ? 0.97 : 0.8));
        }
        const std::vector<Example> both{{signal, callAt(1)}, {signal, callAt(5)}};
        const auto found = detect(*signal, {2, 10}, byExample, both);
        QCOMPARE(found.size(), 3U);
        QCOMPARE(found[1].example, 1U);
    }

    void aCallIsFoundWithinASongOfAnotherKind() {
        Scene scene = Scene::ofNoise(10, 16000, 1);
        const Region song{{1, 3}, {1000, 5000}};
        for (const Region& box : {song, Region{{5, 7}, song.freq}}) {
            scene.addSweep(box, 0.05, false);
        }
        scene.addSweep(callAt(4), 0.05);
        scene.addSweep(callAt(5.1), 0.05);
        const auto signal = signalOf(scene);
        std::vector<Example> examples{{signal, song, 0}, {signal, callAt(4), 1}};
        QCOMPARE(detect(*signal, {4.5, 10}, byExample, examples).size(), 2U);
        examples[1].kind = 0;
        QCOMPARE(detect(*signal, {4.5, 10}, byExample, examples).size(), 1U);
    }

    void threadsAndThresholdsChangeNoDetection() {
        Scene scene = Scene::ofNoise(700, 8000, 1); // several stretches
        scene.addWhistles(-3, 2);
        const auto signal = signalOf(scene);
        const std::vector<Example> examples{{signal, scene.whistles[0]}};
        for (const DetectorInfo& info : detectors()) {
            if (info.detector == Detector::Learned) {
                continue; // it searches with a model, in the test `learning`
            }
            DetectSettings settings{.detector = info.detector, .threshold = 0};
            auto all = detect(*signal, {0, 700}, settings, examples);
            QVERIFY(all.size() > 20);
            settings.threshold = all[all.size() / 2].score;
            std::erase_if(all, [&](const Detection& d) { return d.score < *settings.threshold; });
            QVERIFY(detect(*signal, {0, 700}, settings, examples, {.threads = 3}) == all);
        }
    }

    void silenceScrapsAndCleanTonesAreHandled() {
        for (const DetectSettings& settings : {DetectSettings(), tonal}) {
            for (const std::size_t length : {0, 1, 300, 700, 50000}) {
                QVERIFY(Scene({16000, Samples(length)}).detect(settings).empty());
                QVERIFY(Scene({16000, Samples(length, 0.5)}).detect(settings).empty());
            }
            Scene clean{16000, Samples(48000)};
            clean.addSweep(callAt(1), 0.5);
            const auto found = clean.detect(settings);
            QCOMPARE(found.size(), 1U);
            CHECK_BOX(found[0].box, callAt(1), 0.03, 350);
        }
    }

    void aLooseBoxShrinksToItsSound() {
        const auto signal = signalOf(callsAndOthers(16000));
        for (const double start : {1, 3}) {
            const auto fitted = fitBox(*signal, {{start - 0.4, start + 0.9}, {0, 7000}});
            CHECK_BOX(*fitted, callAt(start), 0.025, 150);
            CHECK_BOX(*fitBox(*signal, *fitted), *fitted, 0.02, 100);
        }
        const Region tight{{1.1, 1.2}, {2000, 3500}};
        QVERIFY(tight.contains(*fitBox(*signal, tight)));
        QVERIFY(!fitBox(*signalOf(Scene::ofNoise(5, 16000, 1)), {{1, 3}, {0, 8000}}));
        QVERIFY(!fitBox(*signal, {{1.1, 1.1}, {0, 8000}}));
        QVERIFY(!fitBox(*signal, {{11, 12}, {0, 8000}}));
    }

    void theCommandSearchesEachRecordingAndNamesWhatFails() {
        const Scratch scratch;
        const Samples samples = callsAndOthers(16000).samples;
        const QString a = scratch.writeSound("a.wav", {samples}, 16000);
        const QString b = scratch.writeSound("b.wav", {samples}, 16000);
        const Outcome some =
            runCli({"detect", a, scratch.path("gone.wav"), b, "--method", "tonal", "--start", "2"});
        QCOMPARE(some.status, 1);
        CHECK_CONTAINS(some.errors, "gone.wav");
        QVERIFY(some.out.startsWith("id,file,channel,begin_s,end_s,low_hz,high_hz,label,score\n"));
        const auto rows = rowsOf(some.out);
        QCOMPARE(rows.size(), 6);
        QCOMPARE(rows[3]["id"] + rows[3]["file"], "1b.wav");
        CHECK_NEAR(rows[3]["begin_s"].toDouble(), 3, 0.02);

        const QString table = scratch.write("t.csv", "file,begin_s,end_s,low_hz,high_hz,label\n"
                                                     "a.wav,1,1.3,2000,3500,up\n"
                                                     "a.wav,5,5.3,2000,3500,down\n");
        QStringList like{"detect", b, "--method", "template", "--events", table};
        const auto matches = rowsOf(runCli(like).out);
        QCOMPARE(matches.size(), 4);
        QCOMPARE(matches[1]["label"] + matches[2]["label"], "updown");
        QCOMPARE(rowsOf(runCli(like + QStringList{"--select", "2"}).out).size(), 1);
        CHECK_CONTAINS(runCli(like + QStringList{"--select", "9"}).errors, "no event 9");

        CHECK_CONTAINS(runCli({"detect", a, "--band", "9000:9900"}).errors, "a.wav: The band");
        for (const QStringList& wrong : {QStringList{"--method", "template"},
                                         {"--max-shift", "1"},
                                         {"--events", table},
                                         {"--min-duration", "2", "--max-duration", "1"},
                                         {"-o", "x.png"}}) {
            QCOMPARE(runCli(QStringList{"detect", a} + wrong).status, 2);
        }
    }
};

QTEST_GUILESS_MAIN(TestDetect)
#include "test_detect.moc"
