#include "tests/batch/study.h"
#include "tests/support/checks.h"

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

/// A Raven table with a box from 0.5 to 1 s for each of `rows`, which hold the further cells.
QByteArray raven(const QByteArray& moreHeadings, const QByteArrayList& rows) {
    QByteArray table =
        "Selection\tView\tChannel\tBegin Time (s)\tEnd Time (s)\tLow Freq (Hz)\tHigh "
        "Freq (Hz)\t" +
        moreHeadings + '\n';
    for (int number = 0; const QByteArray& row : rows) {
        table +=
            QByteArray::number(++number) + "\tSpectrogram 1\t1\t0.5\t1\t500\t1500\t" + row + '\n';
    }
    return table;
}

QStringList counts() {
    return {"label", "events"};
}

} // namespace

/// What the columns of a study's tables mean, and what is said about it.
class TestOneReading : public QObject {
    Q_OBJECT

private slots:
    void allTablesTakeTheLabelFromOneColumn() {
        const Study study({"audio/a.wav", "audio/b.wav"});
        study.table("tables/a.txt", raven("Origen\tSonido", {"\tvocal", "\tgolpe"}));
        study.table("tables/b.txt", raven("Origen\tSonido", {"BIO\tvocal", "BIO\tvocal"}));
        QCOMPARE(study.cells("summary @tables --audio @audio", counts()), "golpe 1; vocal 3");
        for (const char* command : {"measure @audio --events @tables", "events @tables"}) {
            QCOMPARE(study.cells(command, {"label"}), "vocal; golpe; vocal; vocal");
            const QString errors = study.run(command).errors;
            QCOMPARE(errors.count("The label is taken from"), 1);
            CHECK_CONTAINS(errors, "could also be in \"Origen\"");
            CHECK_CONTAINS(errors, "concerns 2 tables");
        }
        QCOMPARE(study.cells("measure @audio/b.wav --events @tables", {"label"}), "vocal; vocal");
        const QString named = "summary @tables --audio @audio --column label=Origen";
        QCOMPARE(study.cells(named, counts()), "BIO 2;  2");
        QCOMPARE(study.run(named).errors, "");
    }

    void anUnlabelledTableDoesNotBorrowAnotherColumn() {
        const Study study({"audio/a.wav", "audio/b.wav", "audio/c.wav"});
        study.table("tables/a.txt", raven("Species\tCall type", {"owl\tsong", "owl\talarm"}));
        study.table("tables/b.txt", raven("Species\tCall type", {"wren\tsong"}));
        study.table("tables/c.txt", raven("Species\tCall type", {"\tsong"}));
        const QString command = "summary @tables --audio @audio";
        QCOMPARE(study.cells(command, counts()), "owl 2; wren 1;  1");
        CHECK_CONTAINS(study.run(command).errors, "could also be in \"Call type\"");
    }

    void twoPeopleMayKeepTheirLabelsUnderTwoHeadings() {
        const Study study({"audio/a.wav", "audio/b.wav"});
        study.table("tables/a.txt", raven("Annotation\tSpecies", {"owl\t"}));
        study.table("tables/b.txt", raven("Annotation\tSpecies", {"\towl"}));
        const QString command = "summary @tables --audio @audio";
        QCOMPARE(study.cells(command, counts()), "owl 2");
        QCOMPARE(study.run(command).errors.count("label columns differ"), 1);
    }

    void aShortTableIsReadAsTheOthersAre() {
        const Study study({"audio/a.wav", "audio/b.wav", "audio/c.wav"});
        study.table("tables/a.csv", "von,bis,label\n0.5,1,owl\n1.2,1.5,owl\n");
        study.table("tables/b.csv", "von,bis,label\n0.7,0.7,click\n");
        study.table("tables/c.csv", "von,bis,label\n");
        const QString command = "summary @tables --audio @audio --by file";
        QCOMPARE(study.cells(command, {"events", "recorded_s"}), "2 2; 1 2; 0 2");
        QCOMPARE(study.run(command).errors.count("By their cells"), 1);
    }

    void channelsCountFromZeroInAllTablesIfInOne() {
        const Study study({});
        study.table("tables/a.csv", "start,end,channel\n1,2,0\n");
        study.table("tables/b.csv", "start,end,channel\n1,2,1\n");
        QCOMPARE(study.cells("events @tables", {"channel"}), "1; 2");
    }

    void aPlaceholderIsNoEventButItsRecordingWasSearched() {
        const Study study({"audio/a_20240503_050000.wav", "audio/a_20240503_060000.wav"});
        const QByteArray headings = "Common Name\tSpecies Code\tConfidence\tBegin Path";
        const QByteArray wren = "Wren\twinwre4\t0.8\ta_20240503_050000.wav";
        const QByteArray nothing = "nocall\tnocall\t1.0\ta_20240503_060000.wav";
        study.table("each/a_20240503_050000.BirdNET.selection.table.txt", raven(headings, {wren}));
        study.table("each/a_20240503_060000.BirdNET.selection.table.txt",
                    raven(headings, {nothing}));
        study.table("joined/all.txt", raven(headings, {wren, nothing}));
        const QStringList shown{"hour", "events", "recorded_s"};
        for (const QString tables : {"@each", "@joined", "@joined/all.txt"}) {
            const QString command = "summary " + tables + " --audio @audio --by hour";
            QCOMPARE(study.cells(command, shown), "5 1 2; 6 0 2");
            QCOMPARE(study.run(command).errors.count("\"nocall\""), 1);
            QCOMPARE(study.run("events " + tables + " --audio @audio -o @p.chirpscope").status, 0);
            QCOMPARE(study.cells("summary @p.chirpscope --by hour", shown), "5 1 2; 6 0 2");
        }
        CHECK_CONTAINS(study.run("measure @audio --events @each").errors,
                       "2 read, 1 used, 1 left out (1 that say nothing was found)");
        study.table("mine.csv", "begin_s,end_s,label\n0,1,nocall\n");
        QCOMPARE(study.cells("summary @mine.csv", counts()), "nocall 1");
    }

    void aCountSaysThatItPassesOverScores() {
        const Study study({});
        study.table("t.csv", "start,end,label,confidence\n0,3,owl,0.2\n3,6,owl,0.9\n");
        CHECK_CONTAINS(study.run("summary @t.csv").errors, "--filter 'confidence>0.8'");
        QCOMPARE(study.cells("summary @t.csv --filter confidence>0.8", counts()), "owl 1");
        QCOMPARE(study.run("summary @t.csv --filter confidence>0.8").errors, "");
        QCOMPARE(study.run("events @t.csv").errors, "");
    }

    void namingOneColumnLeavesTheOtherGuessesStated() {
        const Study study({});
        study.table("t.csv", "von,bis,wer\n0.5,1,owl\n");
        const QString errors = study.run("events @t.csv --column label=wer").errors;
        CHECK_CONTAINS(errors, "taken as begin and end");
        QVERIFY(!errors.contains("label"));
    }

    void oneColumnMayBeTheTimeOfPoints() {
        const Study study({});
        study.table("t.csv", "at,what\n0.75,w\n1.5,w\n");
        const QString command = "events @t.csv --column begin_s=at end_s=at label=what";
        QCOMPARE(study.cells(command, {"begin_s", "end_s"}), "0.75 0.75; 1.5 1.5");
        QCOMPARE(study.run(command).errors, "");
        study.table("t.csv", "start,end\n1,2\n");
        QCOMPARE(study.run("events @t.csv --column begin_s=end").status, 1);
    }

    void timesInSamplesFollowTheirRecordingsRate() {
        const Study study({"audio/a.wav"});
        study.writeSound("audio/b.wav", {tone(2, 8000, 1000, 0.3)}, 8000);
        const QByteArray rows = "a.wav,8000,16000\nb.wav,8000,16000\n";
        study.table("named.csv", "file,from,to\n" + rows);
        study.table("known.csv", "file,start_sample,end_sample\n" + rows);
        const QStringList times{"begin_s", "end_s"};
        QCOMPARE(
            study.cells(
                "measure @audio --events @named.csv --column begin_samples=from end_samples=to",
                times),
            "0.5 1; 1 2");
        QCOMPARE(study.cells("events @known.csv --audio @audio", times), "0.5 1; 1 2");
        CHECK_CONTAINS(study.run("events @known.csv").errors, "--audio");
        CHECK_CONTAINS(study.run("events @known.csv --column end_s=end_sample").errors,
                       "same unit");
    }

    void aGuessThatTheRecordingRulesOutIsRefused_data() {
        QTest::addColumn<QByteArray>("table");
        QTest::addColumn<QString>("flags");
        QTest::newRow("unknown headings")
            << QByteArray("von,bis\n500,1000\n") << "begin_ms=von end_ms=bis";
        QTest::newRow("no unit") << QByteArray("start,end\n500,1000\n")
                                 << "begin_ms=start end_ms=end";
        QTest::newRow("no headings")
            << QByteArray("8000\t16000\towl\n") << "begin_samples=Begin end_samples=End";
    }
    void aGuessThatTheRecordingRulesOutIsRefused() {
        QFETCH(const QByteArray, table);
        QFETCH(const QString, flags);
        const Study study({"audio/a.wav"});
        study.table("t.csv", table);
        const Outcome refused = study.run("measure @audio --events @t.csv");
        QCOMPARE(refused.status, 1);
        CHECK_CONTAINS(refused.errors, "--column");
        QCOMPARE(
            study.cells("measure @audio --events @t.csv --column " + flags, {"begin_s", "end_s"}),
            "0.5 1");
    }

    void statedSecondsPastTheEndAreOnlyWarnedOf() {
        const Study study({"audio/a.wav"});
        for (const char* table :
             {"begin_s,end_s\n500,1000\n", "start,end\n0,1000\n", "start,end\n100,101\n"}) {
            study.table("t.csv", table);
            const Outcome outcome = study.run("measure @audio --events @t.csv");
            QCOMPARE(outcome.status, 0);
            CHECK_CONTAINS(outcome.errors, "past the end");
        }
    }

    void aDurationAndALevelAreNoTimes() {
        const Study study({});
        study.table("t.csv", "rec,p,q\na.wav,0.2,78\na.wav,0.25,75\na.wav,0.3,77\n");
        const Outcome refused = study.run("events @t.csv");
        QCOMPARE(refused.status, 1);
        CHECK_CONTAINS(refused.errors, "all lie on each other");
        CHECK_CONTAINS(refused.errors, "--column");
    }

    void wildTraxRowsFindTheirRecordingsByPlaceAndTime() {
        const Study study({"audio/A1_20240503_050000.wav", "audio/A2_20240503_050000.wav"});
        study.table(
            "report.csv",
            "location,recording_date_time,task_duration,species_code,detection_time,tag_duration,"
            "min_tag_freq,max_tag_freq\nA2,2024-05-03 05:00:00,180,OVEN,0.5,0.5,1.5kHz,2.5kHz\n"
            "A1,2024-05-03 05:00:00,180,NONE,NA,NA,NA,NA\n");
        QCOMPARE(study.cells("measure @audio --events @report.csv",
                             {"file", "label", "low_hz", "peak_freq_hz"}),
                 "A2_20240503_050000.wav OVEN 1500 2000");
    }
};

QTEST_GUILESS_MAIN(TestOneReading)
#include "test_one_reading.moc"
