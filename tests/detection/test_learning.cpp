#include "core/analysis/learn/learn.h"
#include "core/analysis/learn/logistic.h"
#include "core/operations/model_file.h"
#include "tests/detection/scenes.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

#include <numbers>

using namespace chirpscope;
using namespace chirpscope::test;

/// Two animals that share a band and take turns, one rising and one falling, each with a harmonic
/// and an echo, among knocks and hum. Levels and durations vary.
struct Duet {
    Scene scene;
    std::array<std::vector<Region>, 2> calls{};

    explicit Duet(double rate = 16000, unsigned seed = 1) : scene(Scene::ofNoise(30, rate, seed)) {
        for (int turn = 0; turn < 36; ++turn) {
            const int animal = turn % 2;
            const Interval time = Interval::around(0.7 + 0.8 * turn, 0.2 + 0.015 * (turn % 5));
            const double amplitude = 0.02 * (1 + turn % 3);
            scene.addSweep({time, {2000, 3000}}, amplitude, animal == 0);
            scene.addSweep({time, {4000, 6000}}, amplitude / 4, animal == 0);
            scene.addSweep({time.shifted(0.05), {2000, 3000}}, amplitude / 6, animal == 0);
            calls[animal].push_back({time, {1800, 3200}});
        }
        scene.addKnocks(0.3, 0.05, 0.01, seed);
        for (double n = 0; double& sample : scene.samples) {
            sample += 0.005 * std::sin(2 * std::numbers::pi * 2500 * n++ / rate);
        }
    }

    std::shared_ptr<const Signal> signal() const {
        return std::make_shared<MemorySignal>(scene.samples, scene.rate);
    }
    /// The first `count` calls of so many of the animals.
    learn::TrainingSet trainingSet(int animals, std::size_t count) const {
        learn::TrainingSet taught{{"up", "down"}};
        const auto sound = signal();
        for (int animal = 0; animal < animals; ++animal) {
            for (const Region& call : std::span(calls[animal]).first(count)) {
                taught.examples.push_back({sound, call, animal});
                learn::markCompleteUpTo(taught, taught.examples.back());
            }
        }
        return taught;
    }
    std::vector<Detection> search(const learn::Model& model, unsigned threads = 1) const {
        Task task;
        task.threads = threads;
        return learn::search(model, *signal(), {0, 30}, 0.5, task);
    }
};

namespace {

QByteArray tableOf(std::span<const Region> boxes, const QByteArray& label) {
    QByteArray rows;
    for (const Region& box : boxes) {
        rows += QByteArray::number(box.time.low) + ',' + QByteArray::number(box.time.high) + ',' +
                label + '\n';
    }
    return rows;
}

const QByteArray headings = "begin_s,end_s,label\n";

} // namespace

class TestLearning : public QObject {
    Q_OBJECT

    const Duet duet_;
    Scratch scratch_;
    QString sound_;
    QString examples_;

    Outcome detect(const QStringList& flags) const {
        return runCli(QStringList{"detect", sound_, "--method", "learned"} + flags);
    }

private slots:
    void initTestCase() {
        sound_ = scratch_.writeSound("duet.wav", {duet_.scene.samples}, 16000);
        examples_ = scratch_.write("examples.csv",
                                   headings + tableOf(std::span(duet_.calls[0]).first(5), "up") +
                                       tableOf(std::span(duet_.calls[1]).first(5), "down"));
    }

    void regressionFindsTheLogOdds() {
        learn::TrainingSamples samples;
        samples.add(std::array{1.0F, 0.0F}, 0.2);
        samples.add(std::array{1.0F, 1.0F}, 0.9);
        const auto fit = learn::fitLogistic(samples, std::array{0.0F, 0.0F}, 1e-6, {});
        CHECK_NEAR(fit[0], std::log(0.25), 0.02);
        CHECK_NEAR(fit[0] + fit[1], std::log(9), 0.02);
    }

    void onlyLearnsOneLabelAndTakesTheOthersAsUnwanted() {
        const auto rows = rowsOf(detect({"--events", examples_, "--only", "up"}).out);
        std::vector<Detection> found;
        for (const auto& row : rows) {
            QCOMPARE(row["label"], "up");
            found.push_back({{{row["begin_s"].toDouble(), row["end_s"].toDouble()}, {0, 8000}}});
        }
        QVERIFY(matchesOf(found, duet_.calls[0]) >= 17);
        QCOMPARE(matchesOf(found, duet_.calls[1]), 0);
        const Outcome typo = detect({"--events", examples_, "--only", "upp"});
        QCOMPARE(typo.status, 1);
        CHECK_CONTAINS(typo.errors, "no example has the label \"upp\"");
    }

    void oneExampleIsEnough() {
        const auto found = duet_.search(learn::learnFrom(duet_.trainingSet(1, 1), {}));
        QVERIFY(matchesOf(found, duet_.calls[0]) >= 17);
    }

    void theOtherAnimalIsLeftOut() {
        const learn::Model model = learn::learnFrom(duet_.trainingSet(1, 5), {});
        for (const Duet& other : {Duet(16000, 2), Duet(44100, 3)}) {
            const auto found = other.search(model);
            QVERIFY(matchesOf(found, other.calls[0]) >= 17);
            QVERIFY(found.size() <= 19);
            QVERIFY(other.search(model, 3) == found);
        }
    }

    void rejectionsTeach() {
        learn::TrainingSet training = duet_.trainingSet(1, 1);
        for (const Region& call : std::span(duet_.calls[1]).first(4)) {
            training.rejected.push_back({training.examples[0].signal, call});
        }
        const auto found = duet_.search(learn::learnFrom(training, {}));
        QCOMPARE(matchesOf(found, duet_.calls[1]), 0);
        QVERIFY(matchesOf(found, duet_.calls[0]) >= 17);
    }

    void theNotesOfATrillAreParted() {
        Scene scene = Scene::ofNoise(6, 32000, 4);
        std::vector<Region> notes;
        for (int note = 0; note < 60; ++note) {
            notes.push_back({Interval{1, 1.04}.shifted(0.055 * note), {4000, 7000}});
            scene.addSweep(notes.back(), 0.1);
        }
        const auto signal = std::make_shared<MemorySignal>(scene.samples, scene.rate);
        learn::TrainingSet training{{""}};
        for (const Region& note : std::span(notes).first(5)) {
            training.examples.push_back({signal, note});
        }
        const auto found = learn::search(learn::learnFrom(training, {}), *signal, {0, 6}, 0.5, {});
        QCOMPARE(found.size(), notes.size());
        QCOMPARE(matchesOf(found, notes), 60);
    }

    /// The classifier is trained around only some of so many examples, but all become exemplars.
    void everyOneOfManyLabelsIsLearned() {
        constexpr int labelCount = 200;
        Scene scene = Scene::ofNoise(32, 16000, 5);
        std::vector<Region> notes;
        for (int note = 0; note < labelCount + 10; ++note) {
            notes.push_back({Interval{0.2, 0.26}.shifted(0.15 * note), {2000, 4000}});
            scene.addSweep(notes.back(), 0.1, note % 2 == 0);
        }
        const auto signal = std::make_shared<MemorySignal>(scene.samples, scene.rate);
        learn::TrainingSet training;
        for (int label = 0; label < labelCount; ++label) {
            training.labels.push_back(std::to_string(label));
            training.examples.push_back({signal, notes[label], label});
        }
        const learn::Model model = learn::learnFrom(training, {});
        QCOMPARE(std::ssize(model.finders.at(0).wanted), labelCount);
        for (const int label : {0, 1, 2, 3, 4, labelCount - 1}) {
            QCOMPARE(learn::suggestLabel(model, *signal, notes[label], {}).value() % 2,
                     static_cast<std::size_t>(label % 2));
        }
        const auto found = learn::search(model, *signal, {0, 32}, 0.5, {});
        QCOMPARE(found.size(), notes.size());
        QCOMPARE(matchesOf(found, notes), labelCount + 10);
    }

    void looseBoxesGiveLooseCandidates() {
        learn::TrainingSet training = duet_.trainingSet(1, 5);
        for (Example& example : training.examples) {
            example.box.time = example.box.time.widened(0.04);
        }
        const auto found = duet_.search(learn::learnFrom(training, {}));
        const Interval call = duet_.calls[0][10].time;
        const Detection nearest = std::ranges::min(
            found, {}, [&](const Detection& one) { return std::abs(one.box.time.low - call.low); });
        CHECK_NEAR(nearest.box.time.low, call.low - 0.04, 0.025);
    }

    void eachCallGetsItsLabelAndASavedModelFindsTheSame() {
        const QString model = scratch_.path("duet.chirpmodel");
        const Outcome run = detect(
            {"--events", examples_, "--band", "1800:3200", "--complete", "--save-model", model});
        const auto rows = rowsOf(run.out);
        QCOMPARE(rows.size(), 36);
        for (int turn = 0; turn < 36; ++turn) {
            QCOMPARE(rows[turn]["label"], turn % 2 == 0 ? "up" : "down");
            CHECK_NEAR(rows[turn]["score"].toDouble(), 0.75, 0.25);
        }
        QCOMPARE(detect({"--model", model}).out, run.out);
    }

    void aModelOfVersion1StillFinds() {
        const auto found = duet_.search(readModel(SAMPLES_DIR "/model-1.chirpmodel"));
        QVERIFY(matchesOf(found, duet_.calls[0]) >= 17);
#ifndef __GLIBCXX__
        QSKIP("The exact values hold only for the noise that GCC's standard library draws.");
#endif
        // These are the values that the release which saved the model gives.
        QCOMPARE(found.size(), 36U);
        CHECK_NEAR(found.front().box.time.low, 0.5868125, 1e-6);
        CHECK_NEAR(found.front().box.time.high, 0.8062568, 1e-6);
        CHECK_NEAR(found.front().score, 0.875896, 1e-4);
        CHECK_NEAR(found.back().box.time.low, 28.60775, 1e-6);
        CHECK_NEAR(found.back().score, 0.845158, 1e-4);
    }

    void aBadModelIsRefusedByName() {
        const QByteArray sample = contentsOf(SAMPLES_DIR "/model-1.chirpmodel");
        for (const QByteArray& bytes :
             {QByteArray("{}"), sample.left(sample.size() / 2),
              QByteArray(sample).replace("\"version\": 1", "\"version\": 99"),
              QByteArray(sample).replace("\"step_s\": ", "\"step_s\": -")}) {
            const Outcome run = detect({"--model", scratch_.write("bad.chirpmodel", bytes)});
            QVERIFY(run.status != 0);
            CHECK_CONTAINS(run.errors, "bad.chirpmodel");
        }
    }

    void whatWasRejectedIsNotOffered() {
        const QString rejected = scratch_.write(
            "rejected.csv", headings + tableOf(std::span(duet_.calls[1]).last(1), ""));
        const auto rows = rowsOf(
            detect({"--events", examples_, "--band", "1800:3200", "--rejected", rejected}).out);
        QVERIFY(rows.back()["end_s"].toDouble() < duet_.calls[1].back().time.low);
    }

    void emptyLabelsAreFilledIn() {
        const QString boxes =
            scratch_.write("boxes.csv", headings + tableOf(std::span(duet_.calls[1]).last(1), "") +
                                            tableOf(std::span(duet_.calls[0]).last(1), "") +
                                            tableOf(std::span(duet_.calls[0]).first(1), "mine"));
        const auto rows =
            rowsOf(detect({"--events", examples_, "--band", "1800:3200", "--label", boxes}).out);
        QCOMPARE(rows.size(), 3);
        QCOMPARE(rows[0]["label"] + rows[1]["label"] + rows[2]["label"], "downupmine");
    }

    void aTemplateTakesTheBandThatItsExampleLacks() {
        const Outcome run = runCli({"detect", sound_, "--method", "template", "--events", examples_,
                                    "--band", "1800:3200", "--max-shift", "0"});
        QVERIFY(!run.errors.contains("--band"));
        CHECK_NEAR(rowsOf(run.out).front()["high_hz"].toDouble(), 3200, 1);
    }
};

QTEST_GUILESS_MAIN(TestLearning)
#include "test_learning.moc"
