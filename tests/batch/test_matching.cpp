#include "core/tables/table_matching.h"
#include "tests/batch/study.h"
#include "tests/support/checks.h"

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

constexpr auto oneOwl = "begin_s,end_s,label\n0.5,1,owl\n";

} // namespace

class TestMatching : public QObject {
    Q_OBJECT

private slots:
    void aTableGoesToTheRecordingThatItIsNamedAfter_data() {
        QTest::addColumn<QString>("name");
        for (const char* name : {"b.csv", "B.events.csv", "b.Table.1.selections.txt",
                                 "b.BirdNET.results.csv", "b_labels.txt", "b.wav.csv"}) {
            QTest::newRow(name) << name;
        }
    }
    void aTableGoesToTheRecordingThatItIsNamedAfter() {
        QFETCH(const QString, name);
        const Study study({"audio/a.wav", "audio/b.wav"});
        study.table(name, oneOwl);
        QCOMPARE(study.cells("measure @audio --events @" + name), "b.wav owl");
        QCOMPARE(study.cells("events @" + name + " --audio @audio"), "b.wav owl");
        QCOMPARE(study.cells("summary @" + name + " --audio @audio --by file", {"file", "events"}),
                 "a.wav 0; b.wav 1");
    }

    void compareAndDetectTakeATableByItsNameToo() {
        const Study study({"audio/a.wav", "audio/b.wav"});
        study.table("b.csv", "begin_s,end_s,label\n0.5,1,owl\n1,1.5,owl\n");
        const Outcome pairs = study.run("compare @audio --events @b.csv");
        QCOMPARE(rowsOf(pairs.out).size(), 1);
        QVERIFY(!pairs.out.contains("a.wav"));
        study.table("b.csv", "begin_s,end_s,low_hz,high_hz\n0.4,1.1,1500,2500\n");
        QCOMPARE(study.cells("detect @audio --method template --events @b.csv", {"file"}), "b.wav");
    }

    void aTableNamedAfterNoRecordingIsMeasuredInAllWithAWarning() {
        const Study study({"audio/night_1.wav", "audio/b.wav"});
        study.table("night_1_2.csv", oneOwl);
        const QString command = "measure @audio --events @night_1_2.csv";
        QCOMPARE(study.cells(command), "b.wav owl; night_1.wav owl");
        CHECK_CONTAINS(study.run(command).errors, "Rows name no recording");
    }

    void rowsInAFolderOfTablesGoWhereTheySay() {
        const Study study({"audio/a.wav", "audio/b.wav", "audio/c.wav"});
        study.table("tables/a.csv", "file,begin_s,end_s,label\na.wav,0,1,owl\nb.wav,0,1,wren\n");
        study.table("tables/b.csv", oneOwl);
        study.table("tables/more.csv", "file,begin_s,end_s,label\nc.wav,0,1,bat\na.wav,0,1,owl\n");
        study.table("tables/loose.csv", oneOwl);
        const QString command = "measure @audio --events @tables";
        QCOMPARE(study.cells(command), "a.wav owl; b.wav wren; b.wav owl; c.wav bat");
        const QString errors = study.run(command).errors;
        CHECK_CONTAINS(errors, "such as loose.csv, are left out (1)");
        CHECK_CONTAINS(errors, "5 read, 4 used, 1 left out (1 that repeat another table's)");
        QCOMPARE(study.cells("summary @tables --audio @audio --by file", {"events"}), "1; 2; 1");

        study.table("tables/b.events.csv", oneOwl);
        CHECK_CONTAINS(study.run(command).errors, "more than one table is named after it");
    }

    void aPathThroughAnotherFolderOfTheStudyMatchesNoNamesake_data() {
        QTest::addColumn<QString>("named");
        QTest::addColumn<QString>("found");
        const QString south = "south/Data/5.wav";
        QTest::newRow("another site") << R"(D:\survey\north\Data\5.WAV)" << "";
        QTest::newRow("another site, another layout") << "/mnt/north/card 1/5.wav" << "";
        QTest::newRow("this site") << R"(D:\survey\south\Data\5.WAV)" << south;
        QTest::newRow("this site, within a namesake") << "/north/old/south/5.wav" << south;
        QTest::newRow("another computer") << "/Users/ann/Desktop/5.flac" << south;
        QTest::newRow("a name alone") << "5.wav" << south;
        QTest::newRow("namesakes, another layout") << "E:/north/card 1/6.wav" << "north/Data/6.wav";
    }
    void aPathThroughAnotherFolderOfTheStudyMatchesNoNamesake() {
        QFETCH(const QString, named);
        QFETCH(const QString, found);
        const Study study(
            {"audio/north/Data/6.wav", "audio/south/Data/5.wav", "audio/south/Data/6.wav"});
        study.table("all.csv", "file,begin_s,end_s\n" + named.toUtf8() + ",0.5,1\n");
        QCOMPARE(study.cells("measure @audio --events @all.csv", {"file"}), found);
        QCOMPARE(study.run("summary @all.csv --audio @audio").status, found.isEmpty() ? 1 : 0);
    }

    void rowsOfASiteThatWasNotGivenStayOffItsNeighbour() {
        const Study study({"audio/north/5.wav", "audio/south/5.wav", "audio/south/6.wav"});
        study.table("all.csv", "file,begin_s,end_s,label\nD:/north/5.wav,0,1,owl\n"
                               "D:/south/6.wav,0,1,wren\n");
        QCOMPARE(study.cells("measure @audio/south --events @all.csv"), "6.wav wren");
    }

    void theTablesOwnPathsShowASiteThatIsNotOnThisDisk() {
        const Study study({"audio/south/5.wav", "audio/south/6.wav"});
        study.table("all.csv", "file,begin_s,end_s,label\nD:\\survey\\north\\5.wav,0,1,owl\n"
                               "D:\\survey\\south\\6.wav,0,1,wren\n");
        QCOMPARE(study.cells("measure @audio --events @all.csv"), "6.wav wren");
    }

    void aFolderBesideTheRecordingsMayHoldCopiesOrAnotherSite() {
        const Study study({"audio/raw/5.wav", "audio/filtered/5.wav"});
        study.table("all.csv", "file,begin_s,end_s,label\nD:/audio/raw/5.wav,0,1,owl\n");
        const Outcome beside = study.run("measure @audio/filtered --events @all.csv");
        QCOMPARE(rowsOf(beside.out).size(), 1);
        CHECK_CONTAINS(beside.errors, "If the folders are different sites");
        QVERIFY(!study.run("measure @audio/raw --events @all.csv").errors.contains("warning"));
    }

    void theFoldersOfTablesDecideAmongNamesakes() {
        const Study study({"audio/north/5.wav", "audio/south/5.wav", "audio/south/6.wav"});
        study.table("tables/north/raven/5.csv", "file,begin_s,end_s,label\n5.wav,0,1,owl\n");
        study.table("tables/south/5.csv", "begin_s,end_s,label\n0,1,wren\n");
        study.table("tables/north/6.csv", "file,begin_s,end_s,label\n6.wav,0,1,bat\n");
        const QString command = "measure @audio --events @tables";
        QCOMPARE(study.cells(command), "north/5.wav owl; south/5.wav wren");
        CHECK_CONTAINS(study.run(command).errors, "6.csv, are left out");
    }

    void everyTableOfALargeSurveyOfNamesakesFindsItsRecording() {
        QStringList paths;
        for (int n = 0; n < 20000; ++n) {
            paths << QString("/survey/site%1/audio.wav").arg(n);
        }
        const RecordingIndex recordings(paths);
        const std::vector<Event> events{{}, {.file = "audio.wav"}};
        for (std::size_t n = 0; n < recordings.size(); ++n) {
            const TableMatch match =
                matchTable(events, QString("/tables/site%1/audio.csv").arg(n), recordings);
            QVERIFY(match.of(events[0]) == RecordingIndex::Indices{n});
            QVERIFY(match.of(events[1]) == RecordingIndex::Indices{n});
        }
    }
};

QTEST_GUILESS_MAIN(TestMatching)
#include "test_matching.moc"
