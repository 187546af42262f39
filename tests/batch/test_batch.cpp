#include "core/tables/project_file.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

#include <QDir>

using namespace chirpscope::test;

namespace {

/// Nine recordings in "night", each with a rising call of its own and a table in "tables".
struct Survey : Scratch {
    Survey() {
        QDir().mkpath(path("night/late"));
        QDir().mkpath(path("tables"));
        for (int n = 1; n <= 9; ++n) {
            const QString name = n == 4 ? "rec_4_20240601_031500" : QString("rec_%1").arg(n);
            writeSound(
                (n > 7 ? "night/late/" : "night/") + name + ".wav",
                {mixed(whiteNoise(2, 8000, 0.005, n), sweep(0.5, 8000, 300 * n, 200, 0.3), 4000)},
                8000);
            write("tables/" + name + (n % 2 == 0 ? ".csv" : ".Table.1.csv"),
                  n == 6 ? "begin_s,end_s,label,site\n0.5,1,six,pond\n"
                         : "begin_s,end_s,label\n0.5,1,call\n1.2,1.4,quiet\n");
        }
    }

    Outcome measure(const QStringList& more) const {
        return runCli(QStringList{"measure", path("night"), "--events", path("tables")} + more);
    }
};

} // namespace

class TestBatch : public QObject {
    Q_OBJECT

private slots:
    void folderOfTablesIsMatchedByNameOnAnyThreadCount() {
        const Survey survey;
        survey.write("tables/rec_10.csv", "begin_s,end_s\n0,1\n");
        const Outcome outcome = survey.measure({"--threads", "1"});
        QCOMPARE(outcome.status, 0);
        CHECK_CONTAINS(outcome.errors, "rec_10.csv");
        const auto rows = rowsOf(outcome.out);
        QCOMPARE(rows.size(), 17);
        for (const auto& row : rows) {
            const int n = row["file"].mid(4, 1).toInt();
            QCOMPARE(row["site"], n == 6 ? "pond" : "");
            QCOMPARE(row["clock_time"].startsWith("2024-06-01T03:15:0"), n == 4);
            if (row["label"] != "quiet") {
                CHECK_NEAR(row["center_freq_hz"].toDouble(), 300 * n + 50, 16);
            }
        }
        QCOMPARE(survey.measure({"--threads", "2"}).out, outcome.out);
        QCOMPARE(survey.measure({"--threads", "7"}).out, outcome.out);
    }

    void timingCountsFromThePreviousEventOfTheSameKind() {
        const Survey survey;
        const QString table = survey.write("all.csv", "file,channel,begin_s,end_s,label\n"
                                                      "rec_1.wav,1,1,1.5,a\n"
                                                      "rec_2.wav,1,0.5,0.75,a\n"
                                                      "rec_1.wav,1,0.5,0.75,b\n"
                                                      "rec_1.wav,1,1.25,2,a\n"
                                                      "rec_1.wav,2,0.75,1,a\n"
                                                      "rec_1.wav,1,0.25,0.5,a\n");
        const QString out = survey.path("out.csv");
        const QStringList command{"measure", survey.path("night"), "--events", table};
        QCOMPARE(runCli(command + QStringList{"--timing", "-o", out}).status, 0);
        QStringList timings;
        for (const auto& row : rowsOf(contentsOf(out))) {
            timings << row["duration_s"] + ' ' + row["gap_s"] + ' ' + row["interval_s"];
        }
        QCOMPARE(timings, QStringList({"0.5 0.5 0.75", "0.25  ", "0.25  ", "0.75 -0.25 0.25",
                                       "0.25  ", "0.25  "}));
        QCOMPARE(runCli(command + QStringList{"--settings", out + ".settings.json"}).out,
                 contentsOf(out));
    }

    void listNamesABadFileAndGoesOnInTheTablesOrder() {
        const Survey survey;
        survey.write("night/bad.wav", "not a sound");
        const QString list = survey.write(
            "list.txt",
            "# two good, one bad\r\nnight/rec_1.wav\r\nnight/bad.wav\r\nnight/rec_2.wav\r\n");
        const QString table = survey.write(
            "all.csv",
            "file,begin_s,end_s,label\nrec_2.wav,0,1,a\nrec_1.wav,0,1,b\nrec_2.wav,1,2,c\n");
        const Outcome outcome =
            runCli({"measure", list, "--events", table, "-o", survey.path("out.csv")});
        QCOMPARE(outcome.status, 1);
        CHECK_CONTAINS(outcome.errors, "bad.wav");
        const auto rows = rowsOf(contentsOf(survey.path("out.csv")));
        QCOMPARE(rows[0]["label"] + rows[1]["label"] + rows[2]["label"], "abc");
        QVERIFY(survey.fileNames().filter("unfinished").empty());
    }

    void mergedShardsEqualTheSingleRun_data() {
        QTest::addColumn<QStringList>("command");
        QTest::addColumn<QString>("ending");
        QTest::newRow("measure") << QStringList{"measure", "--fft", "256"} << ".csv";
        QTest::newRow("measure to Raven") << QStringList{"measure"} << ".selections.txt";
        QTest::newRow("detect") << QStringList{"detect", "--method", "energy"} << ".tsv";
        QTest::newRow("tracks") << QStringList{"tracks"} << ".csv";
    }
    void mergedShardsEqualTheSingleRun() {
        QFETCH(const QStringList, command);
        QFETCH(const QString, ending);
        const Survey survey;
        const auto run = [command, night = survey.path("night")](const QStringList& more) {
            return runCli(QStringList{command[0], night} + command.mid(1) + more).status;
        };
        QCOMPARE(run({"-o", survey.path("single" + ending)}), 0);
        QStringList shards;
        for (const QString shard : {"3/4", "1/4", "4/4", "2/4"}) {
            shards << survey.path(shard[0] + ending);
            QCOMPARE(run({"--shard", shard, "-o", shards.back()}), 0);
        }
        QCOMPARE(runCli(QStringList{"merge", "-o", survey.path("merged" + ending)} + shards).status,
                 0);
        QVERIFY(contentsOf(survey.path("single" + ending)).contains("rec_9.wav"));
        QCOMPARE(contentsOf(survey.path("merged" + ending)),
                 contentsOf(survey.path("single" + ending)));
    }

    void sideFilesOfShardsAreMergedToo_data() {
        QTest::addColumn<QStringList>("command");
        QTest::addColumn<QString>("side");
        QTest::newRow("vectors") << QStringList{"measure", "--vectors"} << "side.json";
        QTest::newRow("summary") << QStringList{"calls", "--measure", "--summary"} << "side.csv";
    }
    void sideFilesOfShardsAreMergedToo() {
        QFETCH(const QStringList, command);
        QFETCH(const QString, side);
        const Survey survey;
        const auto outputs = [&survey, side](const QString& name) {
            return QStringList{survey.path(name + side), "-o", survey.path(name + ".csv")};
        };
        const QStringList late{survey.path("night/late")};
        QCOMPARE(runCli(command + outputs("single") + late).status, 0);
        for (const QString shard : {"1", "2"}) {
            CHECK_CONTAINS(
                runCli(command + outputs(shard) + late + QStringList{"--shard", shard + "/2"})
                    .errors,
                "only this shard's recordings");
        }
        QCOMPARE(runCli(QStringList{"merge", survey.path("1.csv"), survey.path("2.csv"),
                                    command.back()} +
                        outputs("merged"))
                     .status,
                 0);
        const QByteArray merged = contentsOf(survey.path("merged" + side));
        QVERIFY(merged.contains("rec_8.wav") && merged.contains("rec_9.wav"));
        QCOMPARE(merged, contentsOf(survey.path("single" + side)));
        QCOMPARE(contentsOf(survey.path("merged.csv")), contentsOf(survey.path("single.csv")));
    }

    void mergedShardsKeepTheirDeploymentsAndTimeZone() {
        const Survey survey;
        const QString places = survey.write(
            "places.csv", "folder,site,latitude,longitude,clock_zone,clock_offset_s,habitat\n"
                          "night,pond,-27.5,153,UTC,60,wet\n");
        const auto detect = [&](const QStringList& more) {
            return runCli(QStringList{"detect", survey.path("night"), "--deployments", places,
                                      "--time-zone", "+10:00"} +
                          more);
        };
        const QStringList merge{"merge", survey.path("1.csv"), survey.path("2.csv")};
        detect({"--shard", "1/2", "-o", merge[1]});
        detect({"--shard", "2/2", "-o", merge[2]});
        const QByteArray table = runCli(merge).out;
        CHECK_CONTAINS(table, "2024-06-01T13:16:00");
        QCOMPARE(table, detect({}).out);

        QCOMPARE(runCli(merge + QStringList{"-o", survey.path("merged.chirpscope")}).status, 0);
        const chirpscope::Project project =
            chirpscope::readProject(survey.path("merged.chirpscope")).project;
        QCOMPARE(project.timeZone, "+10:00");
        QCOMPARE(project.deployments.at(0).columns["habitat"], "wet");
        detect({"-o", survey.path("single.chirpscope")});
        QCOMPARE(contentsOf(survey.path("merged.chirpscope")),
                 contentsOf(survey.path("single.chirpscope")));

        survey.write("places.csv", "folder,clock_offset_s\nnight,120\n");
        detect({"--shard", "2/2", "-o", merge[2]});
        CHECK_CONTAINS(runCli(merge).errors, "--deployments is a file with the digest");
    }

    void shardsOfElementsMakeNoProjectWithoutTheirParents() {
        const Survey survey;
        const QString shard = survey.path("1.csv");
        runCli({"split", survey.path("night/late"), "--shard", "1/1", "-o", shard});
        CHECK_CONTAINS(runCli({"merge", shard, "-o", survey.path("all.chirpscope")}).errors,
                       "without --with-parents");
    }

    void mergeRefusesMissingUnlikeAndDamagedShards() {
        const Survey survey;
        const QString one = survey.path("1.csv");
        const QString two = survey.path("2.csv");
        const auto refusal = [](const QStringList& shards) {
            const Outcome outcome = runCli(QStringList{"merge"} + shards);
            return outcome.status == 1 && outcome.out.isEmpty() ? outcome.errors : "accepted";
        };
        survey.measure({"--shard", "1/2", "-o", one});
        CHECK_CONTAINS(refusal({one}), "Shard 2 of 2 is missing");
        CHECK_CONTAINS(refusal({one, one}), "twice");
        CHECK_CONTAINS(refusal({one, two}), "not a finished shard");
        survey.measure({"--shard", "2/2", "-o", two, "--energy", "0.8"});
        CHECK_CONTAINS(refusal({one, two}), "--energy is 0.8");
        survey.measure({"--shard", "2/2", "-o", two});
        survey.write("2.csv.shard", contentsOf(two + ".shard").chopped(9));
        CHECK_CONTAINS(refusal({one, two}), "cut short");
        QCOMPARE(survey.measure({"--shard", "3/2"}).status, 2);
    }

    void interruptedRunResumesAndRedoesWhatChanged() {
        const Survey survey;
        const QStringList flags{"--shard", "1/1", "--threads", "1", "-o", survey.path("out.csv")};
        survey.measure(flags);
        const QByteArray journal = contentsOf(survey.path("out.csv.shard"));
        survey.write("out.csv.unfinished", journal.chopped(100)); // killed within the last record
        survey.write("tables/rec_2.csv", "begin_s,end_s,label\n0.1,0.3,changed\n");
        CHECK_CONTAINS(survey.measure(flags).errors, "had done 7 of");
        QCOMPARE(contentsOf(survey.path("out.csv")), survey.measure({}).out);

        survey.write("out.csv.unfinished", journal);
        CHECK_CONTAINS(survey.measure(flags + QStringList{"--fft", "128"}).errors, "starts afresh");
        QCOMPARE(contentsOf(survey.path("out.csv")), survey.measure({"--fft", "128"}).out);
    }

    void savedSettingsRepeatARunAndFlagsOverrideThem() {
        const Survey survey;
        survey.measure({"--fft", "256", "--energy", "0.5", "-o", survey.path("first.csv")});
        const QString saved = survey.path("first.csv.settings.json");
        QCOMPARE(survey.measure({"--settings", saved}).out, contentsOf(survey.path("first.csv")));
        QCOMPARE(survey.measure({"--settings", saved, "--energy", "0.9"}).out,
                 survey.measure({"--fft", "256"}).out);
        CHECK_CONTAINS(survey.measure({"--settings", survey.path("first.csv")}).errors,
                       "first.csv: this is neither");
    }

    void storedShardOfTheFirstFormatStillMerges() {
        const Outcome outcome = runCli({"merge", SAMPLES_DIR "/measured-1.csv.shard"});
        QCOMPARE(outcome.status, 0);
        QCOMPARE(rowsOf(outcome.out).at(0)["file"], "demo.wav");
    }
};

QTEST_GUILESS_MAIN(TestBatch)
#include "test_batch.moc"
