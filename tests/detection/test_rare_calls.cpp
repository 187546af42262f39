#include "core/analysis/learn/descriptor.h"
#include "core/analysis/learn/odd_examples.h"
#include "core/analysis/learn/survey_pieces.h"
#include "core/operations/model_file.h"
#include "tests/detection/scenes.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

#include <numeric>
#include <set>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

constexpr double rate = 8000;
constexpr double fileS = 30;
constexpr Interval callBand{1800, 3200};
/// The call rises by 1,000 Hz. A species that rises by this much passes for it.
constexpr double lookAlikeHz = 830;

/// A recording of a survey. The wanted call rises. Another species has the same band and length,
/// but rises less, and is absent from the first recording.
struct Night {
    Scene scene;
    std::vector<Region> calls{};
    std::vector<Region> others{};

    explicit Night(unsigned number, double otherRiseHz = 300)
        : scene(Scene::ofNoise(fileS, rate, number + 1)) {
        const int callCount = number == 0 ? 5 : number % 4 == 1 ? 2 : 0;
        for (int slot = 0; slot < 9; ++slot) {
            const int turn = slot + static_cast<int>(number);
            const Interval time = Interval::around(2 + 3.1 * slot, 0.24 + 0.03 * (turn % 5));
            const Interval sweep = Interval{2000, 3000}.shifted(20 * (turn % 4) - 30);
            const double amplitude = 0.006 * (2 + turn % 3);
            if (slot < callCount) {
                scene.addSweep({time, sweep}, amplitude);
                calls.push_back({time, callBand});
            } else if (number > 0 && slot % 2 == 0) {
                scene.addSweep({time, Interval::around(sweep.centre(), otherRiseHz)}, amplitude);
                others.push_back({time, callBand});
            }
        }
        scene.addKnocks(0.5, 0.05, 0.05, number + 1);
    }
};

struct Counts {
    int calls = 0;
    int others = 0;
    int all = 0;
};

/// What a model finds after the first night. The other eleven hold 6 calls, and 52 of the other
/// species.
Counts countsIn(const std::vector<Night>& nights, const learn::Model& model) {
    Counts counts;
    for (const Night& night : std::span(nights).subspan(1)) {
        const auto found =
            learn::search(model, MemorySignal(night.scene.samples, rate), {0, fileS}, 0.5, {});
        counts.calls += matchesOf(found, night.calls);
        counts.others += matchesOf(found, night.others);
        counts.all += static_cast<int>(found.size());
    }
    return counts;
}

/// An hour of silence that costs no memory.
class SilentHour final : public Signal {
public:
    double sampleRate() const override { return rate; }
    std::int64_t length() const override { return std::llround(3600 * rate); }
    void read(std::int64_t /*first*/, std::span<float> out) const override {
        std::ranges::fill(out, 0.0F);
    }
    void read(std::int64_t /*first*/, std::span<double> out) const override {
        std::ranges::fill(out, 0.0);
    }
};

QByteArray rowsFor(const std::vector<Region>& boxes) {
    QByteArray rows;
    for (const Region& box : boxes) {
        rows += QString("00.wav,%1,%2,%3,%4,owl\n")
                    .arg(box.time.low)
                    .arg(box.time.high)
                    .arg(box.freq.low)
                    .arg(box.freq.high)
                    .toUtf8();
    }
    return rows;
}

const QByteArray boxHeadings = "file,begin_s,end_s,low_hz,high_hz,label\n";

} // namespace

class TestRareCalls : public QObject {
    Q_OBJECT

    static constexpr unsigned nightCount = 12;
    std::vector<Night> nights_;
    learn::TrainingSet taught_{{"owl"}};
    learn::Model model_;
    Scratch scratch_;
    QStringList sounds_;
    QString examples_;

    Outcome detect(const QStringList& flags) const {
        return runCli(QStringList{"detect"} + sounds_ + QStringList{"--method", "learned"} + flags);
    }

private slots:
    void initTestCase() {
        for (unsigned number = 0; number < nightCount; ++number) {
            const Night& night = nights_.emplace_back(number);
            taught_.survey.push_back(std::make_shared<MemorySignal>(night.scene.samples, rate));
            sounds_ << scratch_.writeSound(QString("%1.wav").arg(number, 2, 10, QChar('0')),
                                           {night.scene.samples}, static_cast<int>(rate));
        }
        for (const Region& call : nights_[0].calls) {
            taught_.examples.push_back({taught_.survey[0], call});
        }
        examples_ = scratch_.write("examples.csv", boxHeadings + rowsFor(nights_[0].calls));
        model_ = learn::learnFrom(taught_, {});
    }

    void aDetailIsTheMeanOfTheRowsUnderEachStep() {
        const learn::FrontEnd frontEnd = learn::FrontEnd::suiting({0.3}, callBand);
        const learn::BandFeatures features(*taught_.survey[0], frontEnd, {100, 200}, {});
        // Each of the 24 inner steps covers two rows, from row 60 on.
        const auto detail = learn::Detail::of(features, features.timeOf({60, 48}));
        for (const std::size_t step : {0, 8, 21, 39}) {
            const auto& rows = features.wide.rows;
            const std::size_t row = 60 + 2 * step - 2 * learn::Detail::marginSteps;
            CHECK_NEAR(detail.steps[step][30], (rows[row][30] + rows[row + 1][30]) / 2, 1e-3);
        }
    }

    void aLineAnswersInItsOwnDirection() {
        // The four directions are steady, upright, rising and falling, with 80 blocks each.
        const auto strongestDirection = [](int perStep, int perCell, int sum) {
            learn::Detail detail;
            for (int step = 0; step < 40; ++step) {
                for (int cell = 0; cell < 64; ++cell) {
                    detail.steps[step][cell] = perStep * step + perCell * cell == sum ? 100 : 1;
                }
            }
            const learn::Descriptor descriptor = learn::descriptorOf(detail, 1);
            std::array<float, 4> strengths{};
            for (std::size_t i = 0; i < 4 * std::size_t{80}; ++i) {
                strengths[i / 80] += descriptor[160 + i];
            }
            return std::ranges::max_element(strengths) - strengths.begin();
        };
        QCOMPARE(strongestDirection(0, 1, 30), 0);
        QCOMPARE(strongestDirection(1, 0, 20), 1);
        QCOMPARE(strongestDirection(-1, 1, 10), 2);
        QCOMPARE(strongestDirection(1, 1, 50), 3);
    }

    void aSpeciesThatTheExamplesNeverMetIsLeftOut() {
        learn::TrainingSet blind = taught_;
        blind.survey.clear();
        QVERIFY(countsIn(nights_, learn::learnFrom(blind, {})).others > 20);
        const Counts counts = countsIn(nights_, model_);
        QCOMPARE(counts.calls, 6);
        QVERIFY2(counts.all <= 7, qPrintable(QString::number(counts.all)));
    }

    void nothingIsFoundWhereTheCallIsAbsent() {
        learn::TrainingSet absent = taught_;
        absent.survey.clear();
        for (const std::size_t i : {0, 2, 3, 4, 6, 7, 8, 10, 11}) {
            absent.survey.push_back(taught_.survey[i]);
        }
        const Counts counts = countsIn(nights_, learn::learnFrom(absent, {}));
        QVERIFY2(counts.all - counts.calls <= 1, qPrintable(QString::number(counts.all)));
    }

    void aFewVerdictsSettleALookAlike() {
        learn::TrainingSet training{{"owl"}};
        std::vector<Night> nights;
        for (unsigned number = 0; number < nightCount; ++number) {
            nights.emplace_back(number, lookAlikeHz);
            training.survey.push_back(
                std::make_shared<MemorySignal>(nights.back().scene.samples, rate));
        }
        for (const Region& call : nights[0].calls) {
            training.examples.push_back({training.survey[0], call});
        }
        QVERIFY(countsIn(nights, learn::learnFrom(training, {})).others > 20);
        for (const Region& other : nights[2].others) {
            training.rejected.push_back({training.survey[2], other, 0, true});
        }
        const Counts counts = countsIn(nights, learn::learnFrom(training, {}));
        QCOMPARE(counts.calls, 6);
        QVERIFY2(counts.others <= 2, qPrintable(QString::number(counts.others)));
    }

    void eachCandidateHasTheEdgesOfItsOwnSound() {
        Scene scene = Scene::ofNoise(fileS, rate, 50);
        std::vector<Region> calls;
        for (int call = 0; call < 20; ++call) {
            const double duration = call < 5 ? 0.3 : 0.2 + 0.015 * (call - 5);
            const double low = 1900 + 8 * call;
            calls.push_back({Interval::around(1 + 1.4 * call, duration), {low, low + 900}});
            scene.addSweep(calls.back(), 0.05);
        }
        learn::TrainingSet training{{""}};
        training.survey = {std::make_shared<MemorySignal>(scene.samples, rate)};
        for (const Region& call : std::span(calls).first(5)) {
            training.examples.push_back({training.survey[0], call});
        }
        const auto found =
            learn::search(learn::learnFrom(training, {}), *training.survey[0], {0, fileS}, 0.5, {});
        QCOMPARE(found.size(), calls.size());
        for (std::size_t i = 0; i < calls.size(); ++i) {
            CHECK_NEAR(found[i].box.time.low, calls[i].time.low, 0.015);
            CHECK_NEAR(found[i].box.time.high, calls[i].time.high, 0.015);
            CHECK_NEAR(found[i].box.freq.low, calls[i].freq.low, 80);
            CHECK_NEAR(found[i].box.freq.high, calls[i].freq.high, 80);
        }
    }

    void aThousandHoursAreSampledAsTenAre() {
        const learn::FrontEnd& frontEnd = model_.finders[0].lens;
        for (const int files : {10, 1000}) {
            learn::TrainingSet season = taught_;
            season.survey.clear();
            for (int file = 0; file < files; ++file) {
                season.survey.push_back(std::make_shared<SilentHour>());
            }
            const learn::PiecePlan plan = learn::planPieces(season, frontEnd);
            double seconds = 0;
            std::set<const Signal*> recordings;
            for (const learn::Piece& piece : std::span(plan.pieces).first(plan.scatteredCount)) {
                seconds += piece.time.size();
                recordings.insert(piece.signal);
            }
            CHECK_NEAR(seconds, 3600, 30);
            QVERIFY(std::ssize(recordings) >= std::min(files, 200));
        }
    }

    void everyLeadingPartOfAScatteredOrderIsSpreadEvenly() {
        for (const std::size_t size : {1, 2, 12, 100, 1440}) {
            std::vector<std::size_t> order = learn::scatteredOrder(size, size);
            for (std::size_t fifth = 0; size >= 100 && fifth < 5; ++fifth) {
                CHECK_NEAR(static_cast<double>(std::count_if(
                               order.begin(), order.begin() + 30,
                               [&](std::size_t one) { return 5 * one / size == fifth; })),
                           6, 2.5);
            }
            std::vector<std::size_t> all(size);
            std::iota(all.begin(), all.end(), 0);
            std::ranges::sort(order);
            QVERIFY(order == all);
        }
    }

    void threadsShardsAndASavedModelFindTheSame() {
        const QString model = scratch_.path("owl.chirpmodel");
        const Outcome whole =
            detect({"--events", examples_, "--threads", "1", "--save-model", model});
        QVERIFY(rowsOf(whole.out).size() >= 11);
        QCOMPARE(readModel(model).finders.at(0).verifiers.size(), 1U);
        QCOMPARE(detect({"--events", examples_, "--threads", "3"}).out, whole.out);
        QCOMPARE(detect({"--model", model}).out, whole.out);
        QStringList merge{"merge"};
        for (const QString shard : {"1", "2"}) {
            merge << scratch_.path(shard + ".csv");
            QCOMPARE(
                detect({"--events", examples_, "--shard", shard + "/2", "-o", merge.last()}).status,
                0);
        }
        QCOMPARE(runCli(merge).out, whole.out);
    }

    void aModelOfVersion2StillFinds() {
        const Counts counts = countsIn(nights_, readModel(SAMPLES_DIR "/model-2.chirpmodel"));
        QCOMPARE(counts.calls, 6);
        QVERIFY(counts.all <= 7);
    }

    void aDamagedRecordingDoesNotStopTheLearning() {
        const Outcome run =
            runCli(QStringList{"detect", scratch_.write("broken.wav", "RIFF")} + sounds_ +
                   QStringList{"--method", "learned", "--events", examples_});
        QCOMPARE(run.status, 1);
        CHECK_CONTAINS(run.errors, "broken.wav");
        QVERIFY(rowsOf(run.out).size() >= 11);
    }

    void oneOddExampleIsLeftOutWithAWarning_data() {
        QTest::addColumn<QByteArray>("row");
        QTest::addColumn<QString>("reason");
        QTest::newRow("long") << rowsFor({Region{{5, 25}, callBand}}) << "lasts 20 s";
        QTest::newRow("short") << rowsFor({Region{{2, 2.01}, callBand}}) << "lasts 0.01 s";
        QTest::newRow("elsewhere")
            << rowsFor({Region{{20, 20.3}, {100, 600}}}) << "has another band";
        QTest::newRow("empty") << rowsFor({Region{{20, 20.3}, callBand}}) << "holds no sound";
    }

    void oneOddExampleIsLeftOutWithAWarning() {
        QFETCH(const QByteArray, row);
        QFETCH(const QString, reason);
        const Outcome clean = detect({"--events", examples_});
        QVERIFY(!clean.errors.contains("The example"));
        const Outcome run =
            detect({"--events", scratch_.write("odd.csv", contentsOf(examples_) + row)});
        CHECK_CONTAINS(run.errors, "of 00.wav (event 6) " + reason);
        QCOMPARE(run.out, clean.out);
    }

    void anotherSoundAmongTheExamplesIsPointedOutButKept() {
        Scene scene = nights_[0].scene;
        const Region falling{{20, 20.3}, callBand};
        scene.addSweep({falling.time, {2000, 3000}}, 0.02, false);
        std::vector<Example> examples = taught_.examples;
        examples.push_back({std::make_shared<MemorySignal>(scene.samples, rate), falling});
        const auto odd = learn::oddExamples(examples, {});
        QCOMPARE(odd.size(), 1U);
        QCOMPARE(odd[0].index, 5U);
        QVERIFY(!odd[0].isLeftOut);
    }
};

QTEST_GUILESS_MAIN(TestRareCalls)
#include "test_rare_calls.moc"
