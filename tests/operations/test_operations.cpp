#include "core/analysis/detect/detect_settings.h"
#include "core/operations/examples.h"
#include "core/operations/recipe.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/obstacles.h"

using namespace chirpscope;
using namespace chirpscope::test;

/// Recipes, and the project that the command line makes of its inputs.
class TestOperations : public QObject {
    Q_OBJECT

    /// Eight rising whistles, a second apart from 1 s on.
    static QString writeWhistles(const Scratch& scratch) {
        Samples samples = whiteNoise(10, 16000, 0.002);
        for (std::size_t i = 1; i <= 8; ++i) {
            samples = mixed(samples, sweep(0.4, 16000, 2000, 4000, 0.05), 16000 * i);
        }
        return scratch.writeSound("whistles.wav", {samples}, 16000);
    }

private slots:
    void aRecipeComesBackFromItsStoredForm() {
        Recipe recipe{Analysis::Detect};
        recipe.settings.set(detect_setting::method, "learned").set(detect_setting::complete, "on");
        recipe.set("--only", QStringList{"wren song", "-"})
            .set("--start", 0.1)
            .set("batch", QStringList{"yes"});
        QVERIFY(Recipe::from(recipe.json()) == recipe);
        QCOMPARE(recipe.flags().join('|'),
                 "--only|wren song|--only|-|--start|0.1|--method=learned|--complete");
    }

    void aTableAndAProjectOfItTeachAlike() {
        const Scratch scratch;
        const QString sound = writeWhistles(scratch);
        // One box was drawn. The last was accepted from a detector, with calls left open before it.
        const QString table =
            scratch.write("examples.csv", "begin_s,end_s,low_hz,high_hz,label,score\n"
                                          "1,1.4,2000,3600,up,\n"
                                          "0.5,0.5,2000,3600,up,\n"
                                          "8,8.4,2000,3600,up,0.9\n");
        const QString project = scratch.path("examples.chirpscope");
        QCOMPARE(runCli({"events", table, "--audio", sound, "-o", project}).status, 0);
        const QStringList command{"detect", sound, "--method", "learned", "--complete", "--events"};
        const Outcome fromTable = runCli(command + QStringList{table});
        QCOMPARE(rowsOf(fromTable.out).size(), 8);
        QCOMPARE(runCli(command + QStringList{project}).out, fromTable.out);
        CHECK_CONTAINS(fromTable.errors, "Points have no duration");
        CHECK_CONTAINS(fromTable.errors, "--complete does not count");
    }

    void aProjectsTimeExpansionCountsWhereverItsRecordingHasGone() {
        const Scratch scratch;
        Project project;
        project.recordings.resize(2);
        project.recordings[0].path = "/elsewhere/other.wav";
        project.recordings[1].path = "/elsewhere/whistles.wav";
        project.recordings[1].timeExpansion = 10;
        project.recordings[1].events.edit().push_back({.id = "7", .time = {0.1, 0.14}});
        saveProject(scratch.path("bats.chirpscope"), project);
        const auto rows = rowsOf(
            runCli({"measure", writeWhistles(scratch), "--events", scratch.path("bats.chirpscope")})
                .out);
        QCOMPARE(rows.size(), 1);
        CHECK_NEAR(rows[0]["center_freq_hz"].toDouble(), 28000, 1000);
    }

    void examplesHoldNoFileOpen() {
        REQUIRE_OPEN_FILE_COUNT();
        const Scratch scratch;
        Project project;
        for (int i = 0; i < 200; ++i) {
            ProjectRecording& recording = project.recordings.emplace_back();
            recording.path =
                scratch.writeSound(QString::number(i) + ".wav", {Samples(800, i / 256.0)}, 8000);
            recording.events.edit().push_back({.id = "1", .time = {0.01, 0.05}});
        }
        const auto settings =
            DetectSettings::from(Settings().set(detect_setting::method, "learned"));
        const Examples examples =
            examplesOf(project, {}, settings, std::make_shared<ProjectAudio>(), {});
        QCOMPARE(examples.set.examples.size(), 200U);
        for (int i = 0; const Example& example : examples.set.examples) {
            std::vector<double> sample(1);
            example.signal->read(0, std::span(sample));
            QCOMPARE(sample[0], i++ / 256.0);
        }
        QVERIFY(openFileCount() < 50);
    }
};

QTEST_GUILESS_MAIN(TestOperations)
#include "test_operations.moc"
