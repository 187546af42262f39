#include "core/analysis/compare/arrange.h"
#include "tests/detection/scenes.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

using namespace chirpscope;
using namespace chirpscope::test;

class TestCompare : public QObject {
    Q_OBJECT

    static constexpr Interval band{1500, 4700};

    /// A sweep in a box of 0.5 s, in a recording of its own.
    static BoxedSound soundOf(const Region& sweep, bool rising, double rate = 16000,
                              unsigned seed = 1) {
        Scene scene = Scene::ofNoise(1, rate, seed);
        scene.addSweep(sweep, 0.3, rising);
        return {{{0.25, 0.75}, band},
                [signal = std::make_shared<MemorySignal>(scene.samples, rate)](const Task&) {
                    return signal;
                }};
    }
    static Match matchOf(const BoxedSound& a, const BoxedSound& b,
                         const CompareSettings& how = {}) {
        return Comparison(std::array{a, b}, how, {}).match(0, 1);
    }

    const Region usual_{{0.3, 0.5}, {2000, 3000}};

private slots:
    void aCopyIsIdenticalAndAnOppositeIsNot() {
        for (const bool byContour : {false, true}) {
            const BoxedSound up = soundOf(usual_, true);
            QCOMPARE(matchOf(up, up, {byContour}).similarity, 1.0F);
            QVERIFY(matchOf(up, soundOf(usual_, true, 44100, 2), {byContour}).similarity > 0.93);
            QVERIFY(matchOf(up, soundOf(usual_, false), {byContour}).similarity < 0.6);
        }
    }

    void theLagAndTheShiftAreFound() {
        const BoxedSound moved = soundOf({{0.42, 0.62}, {2400, 3400}}, true);
        for (const bool byContour : {false, true}) {
            const Match match = matchOf(soundOf(usual_, true), moved, {byContour, {}, 600});
            QVERIFY(match.similarity > 0.9);
            CHECK_NEAR(match.lagS, 0.12, 0.006);
            CHECK_NEAR(match.shiftHz, 400, 50);
        }
    }

    void anOddBoxChangesNoOtherPair() {
        const std::vector<BoxedSound> usual{soundOf(usual_, true), soundOf(usual_, false),
                                            soundOf({{0.32, 0.5}, {2100, 3000}}, true, 16000, 2)};
        std::shared_ptr<const Signal> noise =
            std::make_shared<MemorySignal>(whiteNoise(120, 48000, 0.01), 48000);
        for (const Region box : {Region{{0, 120}, band}, Region{{0, 0.5}, {0, 24000}}}) {
            std::vector<BoxedSound> all = usual;
            all.insert(all.end(), 2, {box, [noise](const Task&) { return noise; }});
            all.insert(all.begin(), usual.begin(), usual.end());
            all.insert(all.begin(), 15, usual[0]);
            for (const bool byContour : {false, true}) {
                const Comparison alone(usual, {byContour}, {});
                const Comparison among(all, {byContour}, {});
                QCOMPARE(among.match(15, 16).similarity, alone.match(0, 1).similarity);
                QCOMPARE(among.match(15, 17).similarity, alone.match(0, 2).similarity);
                QCOMPARE(among.match(21, 22).similarity, 1.0F);
            }
        }
    }

    void contoursIgnoreTempo() {
        const BoxedSound slow = soundOf({{0.3, 0.7}, {2000, 3000}}, true);
        QVERIFY(matchOf(soundOf(usual_, true), slow, {true}).similarity > 0.93);
        QVERIFY(matchOf(soundOf(usual_, true), slow).similarity < 0.8);
    }

    void likeLiesBesideLikeInTheOrderAndOnTheMap() {
        std::vector<BoxedSound> sounds;
        for (unsigned i = 0; i < 18; ++i) {
            const Interval own = usual_.freq.shifted(i % 3 == 2 ? 1200 : 0).shifted(2.0 * i);
            sounds.push_back(soundOf({usual_.time, own}, i % 3 != 1, 16000, i));
        }
        const Likeness likeness = Comparison(sounds, {}, {}).allPairs({});
        const std::vector<std::size_t> order = clusteredOrder(likeness, {});
        const auto places = mapOf(likeness, {});
        for (std::size_t i = 0; i < sounds.size(); ++i) {
            QCOMPARE(order[i] % 3, order[i / 6 * 6] % 3);
            const std::size_t nearest = std::ranges::min(order, {}, [&](std::size_t j) {
                return j == i
                           ? HUGE_VALF
                           : std::hypot(places[i][0] - places[j][0], places[i][1] - places[j][1]);
            });
            QCOMPARE(nearest % 3, i % 3);
        }
    }

    void theCommandWritesEachPairOnceAndStatesItsLimit() {
        const Scratch scratch;
        Scene scene = Scene::ofNoise(3, 16000, 1);
        scene.addSweep(usual_, 0.3);
        scene.addSweep({usual_.time.shifted(1.05), usual_.freq}, 0.3);
        const QString sound = scratch.writeSound("a.wav", {scene.samples}, 16000);
        QByteArray table = "begin_s,end_s\n0.25,0.75\n1.25,1.75\n2.25,2.75\n";
        const Outcome run = runCli({"compare", sound, "--events", scratch.write("a.csv", table)});
        QVERIFY(run.out.startsWith("file_a,id_a,file_b,id_b,similarity,lag_s"));
        const auto rows = rowsOf(run.out);
        QCOMPARE(rows.size(), 3);
        QCOMPARE(rows[0]["id_a"] + rows[0]["id_b"], "12");
        QVERIFY(rows[0]["similarity"].toDouble() > 0.9);
        CHECK_NEAR(rows[0]["lag_s"].toDouble(), 0.05, 0.008); // half a step of the grid;

        table += QByteArray("1,2\n").repeated(Likeness::mostSounds);
        const Outcome many =
            runCli({"compare", sound, "--events", scratch.write("many.csv", table)});
        QVERIFY(many.status != 0);
        CHECK_CONTAINS(many.errors, "many.csv: At most 5000 events");
    }
};

QTEST_GUILESS_MAIN(TestCompare)
#include "test_compare.moc"
