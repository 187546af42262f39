#include "core/analysis/elements/elements.h"
#include "core/audio/recording.h"
#include "core/base/error.h"
#include "tests/support/checks.h"
#include "tests/support/shared_data.h"
#include "tests/support/signals.h"

#include <numbers>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

using std::numbers::pi;

constexpr double rate = 24000;
constexpr Interval usualBand{500, 9000};

/// A tone whose amplitude rises and falls in straight lines.
struct Note {
    double begin = 0;
    double seconds = 0;
    double hertz = 3000;
    double amplitude = 1;
    double rise = 0.001;
    double fall = 0.001;
};

Samples played(const std::vector<Note>& notes, double seconds, double noise = 0.001) {
    Samples sound = whiteNoise(seconds, rate, noise);
    for (const Note& note : notes) {
        const Samples own = sampled(note.seconds, rate, [&](double t) {
            return note.amplitude * std::min({1.0, t / note.rise, (note.seconds - t) / note.fall}) *
                   std::sin(2 * pi * note.hertz * t);
        });
        sound = mixed(std::move(sound), own, std::llround(note.begin * rate));
    }
    return sound;
}

std::vector<Note> train(Note note, int count, double interval) {
    std::vector<Note> notes;
    for (int i = 0; i < count; ++i, note.begin += interval) {
        notes.push_back(note);
    }
    return notes;
}

std::vector<Note> joined(std::vector<Note> notes, const std::vector<Note>& more) {
    notes.insert(notes.end(), more.begin(), more.end());
    return notes;
}

/// The signal is gone by the time that the splitter is used.
Splitter splitterOf(const Samples& sound, Interval band = usualBand) {
    const MemorySignal signal(sound, rate);
    return {signal, {signal.bounds().time, band}};
}

ElementValues valuesOf(const Splitter& splitter) {
    std::vector<Interval> times;
    for (const Element& element : splitter.elements()) {
        times.push_back(element.time);
    }
    return splitter.valuesOf(times);
}

/// Whether at every fineness the elements are in the box and in order, and no fewer than before.
bool isOrderly(const Splitter& splitter, const Region& box) {
    std::size_t count = 0;
    for (int step = -20; step <= 20; ++step) {
        const std::vector<Element> elements = splitter.elements(step / 20.0);
        double end = box.time.low;
        for (const auto& [time, freq] : elements) {
            if (!box.contains({time, freq}) || time.low < end || !(time.size() > 0) ||
                !(freq.size() > 0)) {
                return false;
            }
            end = time.high;
        }
        if (elements.size() < count) {
            return false;
        }
        count = elements.size();
    }
    return true;
}

} // namespace

class TestElements : public QObject {
    Q_OBJECT

private slots:
    void findsTheEdgesAndBandsOfUnlikeNotes() {
        const std::vector<Note> notes{{0.1, 0.05, 2000},
                                      {0.17, 0.2, 5000, 0.3},
                                      {0.45, 0.03, 3000, 0.1},
                                      {0.5, 0.12, 7000},
                                      {0.8, 0.08, 4000, 0.5}};
        const std::vector<Element> found = splitterOf(played(notes, 1)).elements();
        QCOMPARE(found.size(), notes.size());
        for (std::size_t i = 0; i < notes.size(); ++i) {
            CHECK_NEAR(found[i].time.low, notes[i].begin, 0.0005);
            CHECK_NEAR(found[i].time.high, notes[i].begin + notes[i].seconds, 0.0005);
            CHECK_NEAR(found[i].freq.centre(), notes[i].hertz, 150);
            QVERIFY(found[i].freq.size() < 1200);
        }
    }

    void countsATrain_data() {
        QTest::addColumn<double>("pulseHz");
        QTest::addColumn<double>("noise");
        for (const double pulseHz : {3.0, 20.0, 70.0, 200.0}) {
            QTest::addRow("%g a second", pulseHz) << pulseHz << 0.001;
            // The noise then has the train's power within the band.
            QTest::addRow("%g a second in noise", pulseHz) << pulseHz << 0.45;
        }
    }

    void countsATrain() {
        QFETCH(double, pulseHz);
        QFETCH(double, noise);
        const Note pulse{.begin = 0.3 / pulseHz,
                         .seconds = 0.4 / pulseHz,
                         .rise = 0.08 / pulseHz,
                         .fall = 0.08 / pulseHz};
        const ElementValues values =
            valuesOf(splitterOf(played(train(pulse, 20, 1 / pulseHz), 20 / pulseHz, noise)));
        QCOMPARE(values.count, 20);
        CHECK_NEAR(*values.rateHz, pulseHz, 0.01 * pulseHz);
        CHECK_NEAR(*values.durationS, pulse.seconds,
                   0.0002 + (noise < 0.1 ? 0.03 : 0.3) * pulse.seconds);
    }

    void hearsATrainOverLouderRumble() {
        Samples rumble = whiteNoise(2, rate, 0.1, 2);
        for (int pass = 0; pass < 2; ++pass) {
            for (std::size_t i = 1; i < rumble.size(); ++i) {
                rumble[i] += 0.95 * rumble[i - 1];
            }
        }
        const Samples sound = mixed(played(train({0.3, 0.03}, 12, 0.1), 2), rumble);
        QCOMPARE(valuesOf(splitterOf(sound, {0, rate / 2})).count, 12);
    }

    void measuresRiseAndFall() {
        const Note note{.begin = 0.1, .seconds = 0.1, .rise = 0.005, .fall = 0.04};
        const Splitter splitter = splitterOf(played(train(note, 5, 0.2), 1.1));
        const ElementValues values = valuesOf(splitter);
        QCOMPARE(values.count, 5);
        CHECK_NEAR(*values.riseS, 0.8 * note.rise, 0.03 * note.rise);
        CHECK_NEAR(*values.fallS, 0.8 * note.fall, 0.03 * note.fall);

        // These are drawn loosely, out of order, and one outside the box.
        const std::vector<Interval> drawn{{0.47, 0.63}, {0.08, 0.22}, {2, 2.1}};
        const ElementValues own = splitter.valuesOf(drawn);
        QCOMPARE(own.count, 3);
        CHECK_NEAR(*own.rateHz, 2 / (2.05 - 0.15), 1e-9);
        CHECK_NEAR(*own.durationS, 0.14, 1e-9);
        CHECK_NEAR(*own.riseS, 0.8 * note.rise, 0.03 * note.rise);
        QVERIFY(splitter.valuesOf({}) == ElementValues());
    }

    void goesFromBoutsToNotesToPulses() {
        // Each of three bouts has five notes, whose amplitude dips by 10 dB eight times.
        std::vector<Note> notes;
        for (const double bout : {0.1, 1.6, 3.3}) {
            for (const Note& note : train({bout, 0.08, 3000, 0.3}, 5, 0.16)) {
                notes.push_back(note);
                notes = joined(
                    notes, train({note.begin + 0.002, 0.006, 3000, 0.7, 0.002, 0.002}, 8, 0.01));
            }
        }
        const Splitter splitter = splitterOf(played(notes, 4.2));
        QCOMPARE(splitter.elements(-1).size(), 3U);
        CHECK_NEAR(splitter.elements(-1)[1].time.size(), 4 * 0.16 + 0.08, 0.002);
        QCOMPARE(splitter.elements().size(), 15U);
        QCOMPARE(splitter.elements(1).size(), 120U);
        QVERIFY(isOrderly(splitter, {{0, 4.2}, usualBand}));
    }

    void groupsPhrasesThatHaveNoPauseBetweenThem() {
        const std::vector<Element> phrases =
            splitterOf(played(joined(train({0.05, 0.03, 2000}, 12, 0.05),
                                     train({0.65, 0.03, 5000}, 9, 0.05)),
                              1.15))
                .elements(-1);
        QCOMPARE(phrases.size(), 2U);
        CHECK_NEAR(phrases[1].time.low, 0.65, 0.001);
    }

    void noiseIsNotATrain() {
        for (const Interval band : {usualBand, Interval{0, rate / 2}, Interval{1000, 1400}}) {
            for (const double seconds : {0.2, 5.0}) {
                QCOMPARE(splitterOf(whiteNoise(seconds, rate, 0.1), band).elements(1).size(), 1U);
            }
        }
    }

    void aWaveringWhistleIsOneSound() {
        const Samples whistle = sampled(2, rate, [](double t) {
            return (1 + 0.15 * std::sin(2 * pi * 7 * t)) *
                   std::sin(2 * pi * 4000 * t + 800 / 12.0 * std::sin(2 * pi * 12 * t));
        });
        for (const double margin : {0.0, 0.5}) {
            const ElementValues values = valuesOf(splitterOf(mixed(
                whiteNoise(2 + 2 * margin, rate, 0.01), whistle, std::llround(margin * rate))));
            QCOMPARE(values.count, 1);
            QVERIFY(!values.rateHz);
            CHECK_NEAR(*values.durationS, 2, 0.005);
        }
    }

    void silenceHasNoElements() {
        const MemorySignal signal(mixed(Samples(24000), tone(0.5, rate, 3000)), rate);
        const Splitter splitter(signal, {{0.5, 1}, usualBand});
        QVERIFY(splitter.elements(1).empty());
        const Interval drawn{0.6, 0.7};
        QVERIFY(!splitter.valuesOf({&drawn, 1}).riseS);
    }

    void gainDoesNotMatter() {
        for (const double gain : {1e-7, 3e4}) {
            const Samples sound = played(train({0.05, 0.03, 3000, gain}, 9, 0.1), 1, gain / 100);
            QCOMPARE(valuesOf(splitterOf(sound)).count, 9);
        }
    }

    void takesAnyBox() {
        const MemorySignal signal(played(train({0.05, 0.03}, 9, 0.1), 1), rate);
        for (const Interval time : {Interval{-1, 3},
                                    {0.06, 0.06},
                                    {0.06, 0.06005},
                                    {0.06, 0.061},
                                    {0.06, 0.47},
                                    {2, 3}}) {
            for (const Interval band : {Interval{0, 1e6},
                                        {3000, 3000},
                                        {2999, 3001},
                                        {0, 20},
                                        {11990, 12000},
                                        {2e4, 3e4}}) {
                const Region box{time, band};
                QVERIFY(isOrderly(Splitter(signal, box), box));
            }
        }
    }

    void stopsWhenAsked() {
        const MemorySignal signal(whiteNoise(1, rate, 0.1), rate);
        const StopSource source;
        const Task task{source.token(), [&](double) { source.requestStop(); }};
        QVERIFY_THROWS_EXCEPTION(Cancelled, Splitter(signal, signal.bounds(), task));
    }

    void countsRealTrains_data() {
        QTest::addColumn<QString>("file");
        QTest::addColumn<Region>("box");
        QTest::addColumn<int>("count");
        // The last two counts are model-labelled.
        QTest::newRow("canary") << "labelled/canary/llb16_1612_2018_05_10_12_13_41.flac"
                                << Region{{4.6, 9.8}, {1000, 10000}} << 111;
        QTest::newRow("finch") << "labelled/bengalese_a/gy6or6_baseline_230312_0809.141.flac"
                               << Region{{0, 100}, {500, 10000}} << 57;
        QTest::newRow("fly") << "labelled/fly/20190122T093303a-7.flac"
                             << Region{{6.79, 7.4}, {80, 1000}} << 21;
        QTest::newRow("toad") << "frogs/great_plains_toad_first10s.wav"
                              << Region{{6.09, 7.9}, {1000, 4000}} << 15;
        QTest::newRow("cicada") << "field/cicada.flac" << Region{{0.002, 0.502}, {2000, 12000}}
                                << 37;
    }

    void countsRealTrains() {
        REQUIRE_SHARED_DATA();
        QFETCH(QString, file);
        QFETCH(Region, box);
        QFETCH(int, count);
        const Splitter splitter(*Recording::open(sharedFile(file)).channel(1), box);
        CHECK_NEAR(valuesOf(splitter).count, count, 0.1 * count);
        QVERIFY(isOrderly(splitter, box));
    }
};

QTEST_APPLESS_MAIN(TestElements)
#include "test_elements.moc"
