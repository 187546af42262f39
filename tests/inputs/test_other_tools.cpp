#include "core/tables/event_files.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/tables.h"
#include "tests/support/wave_bytes.h"

#include <QDir>
#include <QStringEncoder>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

constexpr auto ravenHeadings =
    "Selection\tView\tChannel\tBegin Time (s)\tEnd Time (s)\tLow Freq (Hz)\tHigh Freq (Hz)";

/// `rows` follow Raven's first three cells.
QByteArray ravenTable(const QByteArray& moreHeadings, const QByteArrayList& rows) {
    QByteArray table = ravenHeadings + moreHeadings + '\n';
    for (int number = 0; const QByteArray& row : rows) {
        table += QByteArray::number(++number) + "\tSpectrogram 1\t1\t" + row + '\n';
    }
    return table;
}

/// These cells of each row, as "a.wav 1; b.wav 2".
QString cellsOf(const Outcome& outcome, const QStringList& headings) {
    QStringList rows;
    for (const auto& row : rowsOf(outcome.out)) {
        QStringList cells;
        for (const QString& heading : headings) {
            cells << row[heading].section('/', -2);
        }
        rows << cells.join(' ');
    }
    return outcome.status == 0 ? rows.join("; ") : outcome.errors;
}

} // namespace

/// Tables from other programs, and how their rows find their recordings.
class TestOtherTools : public QObject {
    Q_OBJECT

    Scratch scratch_;

    /// Four seconds at 16 kHz, with half a second of a tone.
    QString writeCall(const QString& name, double begin, double hertz) const {
        QDir().mkpath(QFileInfo(scratch_.path(name)).path());
        const Samples sound = mixed(whiteNoise(4, 16000, 0.001), tone(0.5, 16000, hertz, 0.3),
                                    static_cast<std::size_t>(begin * 16000));
        return scratch_.writeSound(name, {sound}, 16000);
    }

    Outcome measure(const QString& audio, const QByteArray& table,
                    const QStringList& flags = {}) const {
        return runCli(QStringList{"measure", scratch_.path(audio), "--events",
                                  scratch_.write("table.txt", table)} +
                      flags);
    }

private slots:
    void initTestCase() {
        writeCall("audio/a.wav", 1, 3000);
        writeCall("audio/b.wav", 2, 5000);
        writeCall("survey/siteA/20240503_050000.WAV", 1, 3000);
        writeCall("survey/siteB/20240503_050000.WAV", 2, 5000);
        writeCall("night/20240503_050000.wav", 1, 3000);
        writeCall("night/20240503_051000.wav", 2, 5000);
    }

    void eachProgramsTableGivesItsEvent_data() {
        QTest::addColumn<QByteArray>("table");
        QTest::addColumn<QString>("events");
        QTest::addColumn<QString>("warning");
        const auto row = [](const char* name, const QByteArray& table, const QString& events,
                            const QString& warning = {}) {
            QTest::newRow(name) << table << events << warning;
        };
        const QString box = "a.wav|1|1.5|2000|4000|A";
        row("OpenSoundscape",
            "audio_file,annotation,start_time,end_time,low_f,high_f\na.wav,A,1,1.5,2000,4000", box);
        row("Arbimon", "id,recording,species,x1,x2,y1,y2,score\n1,a.wav,A,1,1.5,2000,4000,0.5",
            box);
        row("Perch", "filename, timestamp_s, label, logit\na.wav, 5.00, A, 2.1", "a.wav|5|10|||A",
            "5 s");
        row("Perch Hoplite", "idx,dataset_name,source_id,offset,label,logits\n7,x,a.wav,5,A,2.1",
            "a.wav|5|10|||A", "5 s");
        row("Chirpity",
            "File,Detection start,Detection end,Common name,Confidence,Label,File offset,Start "
            "(s)\n"
            "a.wav,2024-05-03 05:00:01,2024-05-03 05:00:04,A,0.9,,00:00:01,1",
            "a.wav|1|4|||A");
        row("DeepSqueak",
            "File,ID,Label,Begin Time (s),End Time (s),Low Freq (kHz),High Freq (kHz)\n"
            "D:\\a 2024-05-03 10_15 AM.mat,1,A,1,1.5,2,4",
            "|1|1.5|2000|4000|A");
        row("ELAN, a column for each tier",
            "Begin Time - ss.msec\tEnd Time - ss.msec\tDuration - "
            "ss.msec\tcalls\tsong\n1\t1.5\t0.5\tA\t\n2\t3\t1\tB\tC",
            "|1|1.5|||A;|2|3|||B;|2|3|||C");
        row("ELAN, in milliseconds", "Begin Time - msec\tEnd Time - msec\tcalls\n1000\t1500\tA",
            "|1|1.5|||A");
        row("ELAN, with no headings",
            "calls\t\t00:00:01.000\t1.0\t00:00:01.500\t1.5\t00:00:00.500\t0.5\tA", "|1|1.5|||A");
        row("ELAN's document",
            R"(<?xml version="1.0"?><ANNOTATION_DOCUMENT><HEADER><MEDIA_DESCRIPTOR MEDIA_URL="file:/D:/a.wav"/>)"
            R"(</HEADER><TIME_ORDER><TIME_SLOT TIME_SLOT_ID="s" TIME_VALUE="1000"/>)"
            R"(<TIME_SLOT TIME_SLOT_ID="e" TIME_VALUE="1500"/></TIME_ORDER><TIER TIER_ID="calls"><ANNOTATION>)"
            R"(<ALIGNABLE_ANNOTATION ANNOTATION_ID="a1" TIME_SLOT_REF1="s" TIME_SLOT_REF2="e">)"
            R"(<ANNOTATION_VALUE>A</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION></TIER>)"
            R"(<TIER TIER_ID="sex"><ANNOTATION><REF_ANNOTATION ANNOTATION_ID="a2" ANNOTATION_REF="a1">)"
            R"(<ANNOTATION_VALUE>f</ANNOTATION_VALUE></REF_ANNOTATION></ANNOTATION></TIER></ANNOTATION_DOCUMENT>)",
            "a.wav|1|1.5|||A;a.wav|1|1.5|||f");
        row("AviaNZ",
            R"([{"Duration": 4}, [1, 1.5, 2000, 4000, [{"species": "A", "certainty": 100}]],)"
            R"([2, 3, 0, 0, ["B"]], []])",
            "|1|1.5|2000|4000|A;|2|3|||B", "Line 3 is left out");
        row("batdetect2",
            R"({"id": "a.wav", "time_exp": 1, "annotation": [{"class": "A", "det_prob": NaN,)"
            R"("start_time": 1, "end_time": 1.5, "low_freq": 2000, "high_freq": 4000}]})",
            box);
        row("Whombat",
            R"({"version": "1.1.0", "data": {"collection_type": "annotation_project",)"
            R"("tags": [{"id": 0, "key": "sex", "value": "f"}, {"id": 1, "key": "species", "value": "A"}],)"
            R"("recordings": [{"uuid": "r", "path": "a.wav"}], "sound_events": [)"
            R"({"uuid": "s", "recording": "r", "geometry": {"type": "BoundingBox", "coordinates": [1, 2000, 1.5, 4000]}},)"
            R"({"uuid": "t", "recording": "r", "geometry": {"type": "Polygon", "coordinates": [[[2, 900], [3, 700], [2.5, 950]]]}}],)"
            R"("sound_event_annotations": [{"sound_event": "s", "tags": [0, 1]}, {"sound_event": "t", "tags": [0]}]}})",
            box + ";a.wav|2|3|700|950|f");
        row("APLOSE",
            "filename,start_time,end_time,start_frequency,end_frequency,annotation,annotator\na."
            "wav,1,1.5,2000,4000,A,x",
            box);
        row("BirdNET's library",
            "input,start_time,end_time,species_name,confidence\na.wav,0,3,Strix aluco_Tawny "
            "Owl,0.8",
            "a.wav|0|3|||Tawny Owl");
        row("HawkEars", "0.00\t3.00\tOVEN;0.912\n3.00\t6.00\tSWTH;1.000", "|0|3|||OVEN;|3|6|||SWTH",
            "end in a score");
        row("numbers that are part of labels", "1.0\t2.0\ttype 0.50\n2.0\t3.0\t12:0.50",
            "|1|2|||type 0.50;|2|3|||12:0.50");
        row("monitoR", "template,date.time,time,score\nw1,2024-05-03 05:00:00,0.75,0.6",
            "|0.75|0.75|||w1");
        row("Song Scope",
            "X:\\a.wav\t00:00:09.400\t 0.2\t78\t 60.5\t 54.1\tA\t\nX:\\a.wav\t00:01:04.800\t "
            "0.3\t77\t 57.5\t 53.2\tA\t",
            "X:\\a.wav|9.4|9.6|||A;X:\\a.wav|64.8|65.1|||A", "begin and duration");
        row("a time of day before the times", "uhr,von,bis\n21:00:09,9.4,9.6", "|9.4|9.6|||",
            "begin and end");
        row("WildTrax's tags",
            "species,startTime,tagLength,minFreq,maxFreq,source_file_name\nA,1,0.5,2000,4000,a.wav",
            box);
        row("a column for each label",
            "file,start_time,end_time,Wren,Owl\na.wav,0,3,1,0\na.wav,3,6,0,0\na.wav,6,9,1,1",
            "a.wav|0|3|||Wren;a.wav|6|9|||Wren;a.wav|6|9|||Owl", "hold only 0 and 1");
        row("a column for each label, and totals",
            "file,start,end,Wren,Owl\na.wav,0,3,1,0\na.wav,3,6,1,0\nTotal,,,2,0",
            "a.wav|0|3|||Wren;a.wav|3|6|||Wren", "it is a summary");
        row("totals under the labels", "label,start,end\nA,1,2\nTotal,1,2", "|1|2|||A;|1|2|||Total",
            "may be a summary");
        row("a score for each label", "start_time,end_time,Wren,Owl\n0,3,0.9,0.1\n3,6,0.2,0.3",
            "|0|3|||;|3|6|||", "have no label");
        row("marks on boxes", "start,end,checked,loud\n0,1,1,0\n3,6,0,0", "|0|1|||;|3|6|||",
            "have no label");
        row("an unknown heading of labels", "start,end,site,predicted_species\n1,2,x,A", "|1|2|||A",
            "label is taken from");
        row("an empty label beside words", "start,end,label,who\n1,2,,A", "|1|2|||", "is empty");
        row("an accent that follows its letter", "start,end,label\n1,2,Me\xCC\x81sange",
            "|1|2|||M\u00E9sange");
        row("a note of two lines in a Raven table",
            ravenTable("\tAnnotation", {"1\t1.5\t2000\t4000\t\"faint\nfar\"", "2\t3\t1\t2\tB"}),
            "|1|1.5|2000|4000|faint\nfar;|2|3|1|2|B");
        row("stray quotes in a Raven table",
            ravenTable("\tAnnotation", {"1\t2\t1\t2\t\"A", "2\t3\t1\t2\tB\""}),
            "|1|2|1|2|\"A;|2|3|1|2|B\"");
        row("unknown headings", "Nr;Aufnahme;Von;Bis;Unten;Oben\n1;a.wav;1;1,5;2000;4000",
            "a.wav|1|1.5|2000|4000|", "By their cells");
        row("an unknown band", "start,end,label,frec_baja_khz,frec_alta_khz\n1,1.5,A,2,4",
            "|1|1.5|2000|4000|A", "the band, in kHz");
        // NOLINTBEGIN(modernize-raw-string-literal): moc misreads raw strings
        row("what may be a band", "start,end,label,bot,top\n1,1.5,A,2000,4000", "|1|1.5|||A",
            "\"bot\" and \"top\" look like a band");
        row("a band, top first", "start,end,label,f_hi,f_lo\n1,1.5,A,4000,2000", "|1|1.5|||A",
            "\"f_lo\" and \"f_hi\" look like a band");
        row("a band in one cell", "start,end,label,band\n1,1.5,A,2-4 kHz", "|1|1.5|||A",
            "looks like a band");
        row("edges that stand apart",
            "file,start,freq_lower,end,freq_upper,label\na.wav,1,2000,1.5,4000,A", box,
            "the band, in Hz");
        row("one known edge", "file,start,end,low,upper,label\na.wav,1,1.5,2000,4000,A", box,
            "the band, in Hz");
        row("two corners", "file,t0,f0,t1,f1,label\na.wav,1,2000,1.5,4000,A", box,
            "\"t0\" and \"t1\" are taken as begin and end");
        // NOLINTEND(modernize-raw-string-literal)
        row("an unknown end", "start,finish,label\n1,1.5,A\n2,3,B", "|1|1.5|||A;|2|3|||B",
            "begin and end");
        row("an unknown begin", "time,duration,label\n1,0.5,A\n2,1,B", "|1|1.5|||A;|2|3|||B",
            "begin and duration");
        row("no headings", "a.wav,1,1.5,2000,4000,A\nb.wav,2,3,900,950,B",
            box + ";b.wav|2|3|900|950|B", "By their cells");
        row("a row of units", "rec,von,bis\n,s,s\na.wav,1,1.5", "a.wav|1|1.5|||",
            "Line 2 is left out");
        row("ELAN, below the name of its recording",
            "\"#file:///D:/a.wav -- offset: 0\"\n\nBegin Time - msec\tEnd Time - "
            "msec\tcalls\n1000\t1500\tA",
            "|1|1.5|||A");
        row("measures, which are no band", "start,end,label,start_freq,end_freq\n1,1.5,A,2000,4000",
            "|1|1.5|||A", "could be a band");
        row("WAV markers",
            riff(formatChunk() + chunk("data", countingSamples(16000)) +
                 chunk("cue ", littleEndian(2) + littleEndian(7) + QByteArray(16, '\0') +
                                   littleEndian(12000) + littleEndian(1) + QByteArray(16, '\0') +
                                   littleEndian(8000)) +
                 chunk("LIST", "adtl" + chunk("labl", littleEndian(1) + 'A') +
                                   chunk("ltxt", littleEndian(7) + littleEndian(2000)))),
            "table|1|1|||A;table|1.5|1.75|||");
    }

    void eachProgramsTableGivesItsEvent() {
        QFETCH(QByteArray, table);
        QFETCH(QString, warning);
        const TableImport imported = EventFile::open(scratch_.write("table", table)).events();
        const auto text = [](std::optional<double> value) {
            return value ? QString::number(*value) : QString();
        };
        QStringList events;
        for (const Event& event : imported.table.events) {
            events << QStringList{event.file,        text(event.time.low), text(event.time.high),
                                  text(event.lowHz), text(event.highHz),   event.label}
                          .join('|');
        }
        QTEST(events.join(';'), "events");
        CHECK_CONTAINS(imported.warnings.join(' '), warning);
        QCOMPARE(imported.warnings.empty(), warning.isEmpty());
    }

    void dasCountsItsChannelsFromZero() {
        const TableImport imported =
            parseTable("name,start_seconds,stop_seconds,channel\nsine,1,2,1\npulse,3,3,-1\n");
        QCOMPARE(imported.table.events.at(0).channel, 2);
        QCOMPARE(imported.table.events.at(1).channel, 1);
        QCOMPARE(imported.warnings, QStringList());
    }

    void aScoreInALabelGetsAColumn() {
        QCOMPARE(parseTable("0.0\t3.0\tOVEN;0.912\n").table.events.at(0).extras["score"], "0.912");
    }

    void timesAreNotGuessedAmongSeveralRisingColumnsOrFromATracksPoints() {
        CHECK_CONTAINS(errorOf([] { parseTable("contour,time_s\n1,2.1\n1,2.2\n1,2.3\n"); }),
                       "no begin and end");
        CHECK_CONTAINS(errorOf([] { parseTable("p,q,r\n0.5,1,2\n1.5,2,3\n"); }),
                       "no begin and end");
    }

    void jsonWithAZeroByteIsRefused() {
        const QByteArray json =
            "{'id':'a.wav','annotation':[{'class':'A\\u0000','start_time':1,'end_time':2}]}";
        CHECK_CONTAINS(errorOf([&] { parseTable(QByteArray(json).replace('\'', '"')); }),
                       "zero byte");
    }

    void aWindowsPathInJsonIsNoZeroByte() {
        const QByteArray json =
            "{'id':'D:\\\\u0000.wav','annotation':[{'start_time':1,'end_time':2}]}";
        QCOMPARE(parseTable(QByteArray(json).replace('\'', '"')).table.events.at(0).file,
                 "D:\\u0000.wav");
    }

    void codePagesAreToldFromAFewLabels() {
        const QList<std::pair<const char*, QString>> cases{
            {"windows-1251", "синица Соловей"}, {"KOI8-R", "синица Соловей"},
            {"IBM866", "Большая синица"},       {"Shift_JIS", "ウグイス"},
            {"Shift_JIS", "鶯の鳴き声"},        {"EUC-JP", "ウグイス"},
            {"GB18030", "大山雀 白头鹎"},       {"Big5", "白頭翁 五色鳥"},
            {"windows-949", "박새 직박구리"},   {"windows-1252", "Mésange à Größe"},
            {"windows-1252", "12 °C"},          {"windows-1252", "pöllö ääni"}};
        for (const auto& [page, label] : cases) {
            QStringEncoder encoder(page);
            if (!encoder.isValid()) {
                QSKIP("this Qt was built without ICU");
            }
            const TableImport imported =
                parseTable("begin,end,label\n1,2," + QByteArray(encoder(label)) + '\n');
            QCOMPARE(imported.table.events.at(0).label, label);
            QVERIFY(imported.warnings.join(' ').contains(page, Qt::CaseInsensitive));
        }
    }

    void aColumnThatNamesTheRecordingsIsFoundByItsCells() {
        for (const char* table :
             {"audiofilename,start,end\na.wav,1,1.5\nb.wav,2,2.5\n",
              "clip,tape,start,end\n1.wav,a,1,1.5\n2.wav,b,2,2.5\n",
              "File,start,end\na 2024-05-03 10_15 AM.mat,1,1.5\nb.mat,2,2.5\n"}) {
            QCOMPARE(cellsOf(measure("audio", table), {"file", "peak_freq_hz"}),
                     "a.wav 3000; b.wav 5000");
        }
        const Outcome nameless = measure("audio", "clip,start,end\n1.wav,1,1.5\n");
        QCOMPARE(cellsOf(nameless, {"file"}), "a.wav; b.wav");
        CHECK_CONTAINS(nameless.errors, "Rows name no recording");
    }

    void theMostExactReferenceTellsNamesakesApart() {
        const QByteArray more = "\tBegin File\tBegin Path\tFile Offset (s)";
        const QByteArray a =
            "1\t1.5\t1000\t7000\t20240503_050000.WAV\tD:\\siteA\\20240503_050000.WAV\t1";
        const QByteArray b =
            "6\t6.5\t1000\t7000\t20240503_050000.WAV\tD:\\siteB\\20240503_050000.WAV\t2";
        const auto found = [&](const QByteArray& table) {
            return cellsOf(measure("survey", table), {"file", "peak_freq_hz"});
        };
        const QString inB = "siteB/20240503_050000.WAV 5000";
        QCOMPARE(found(ravenTable(more, {a, b})), "siteA/20240503_050000.WAV 3000; " + inB);
        QCOMPARE(found(ravenTable(more, {b})), inB);
        QCOMPARE(found("site,file,start,end\nsiteB,20240503_050000.WAV,2,2.5\n"), inB);
        QCOMPARE(found("file,start,end\nsiteB/20240503_050000.flac,2,2.5\n"), inB);
        CHECK_CONTAINS(measure("survey", "file,start,end\n20240503_050000.WAV,2,2.5\n").errors,
                       "namesakes");
    }

    void timesAlongJoinedFilesArePlacedByTheFilesLengths() {
        const QByteArray a = "1\t1.5\t1000\t7000\tD:\\a.wav\t4";
        const QByteArray b = "6\t6.5\t1000\t7000\tD:\\b.wav\t4";
        const QStringList shown{"begin_s", "peak_freq_hz"};
        const QByteArray stated = ravenTable("\tBegin Path\tFile Duration (s)", {a, b});
        QCOMPARE(parseTable(stated).table.events.at(1).time.low, 2);
        QCOMPARE(cellsOf(measure("audio", stated), shown), "1 3000; 2 5000");
        QCOMPARE(cellsOf(measure("audio", ravenTable("\tBegin Path\tx", {b})), shown), "2 5000");
        QCOMPARE(cellsOf(measure("audio",
                                 ravenTable("\tBegin Path\tx", {a, "2\t2.5\t1000\t7000\tb.wav"})),
                         shown),
                 "1 3000; 2 5000");
    }

    void eventsMayBeGivenByClockTime() {
        const QByteArray table = "start,end\n2024-05-03 05:10:02,2024-05-03 05:10:02.5\n"
                                 "2024-05-03 05:05:00,2024-05-03 05:05:01\n";
        const Outcome outcome = measure("night", table);
        QCOMPARE(cellsOf(outcome, {"file", "begin_s", "end_s"}), "20240503_051000.wav 2 2.5");
        CHECK_CONTAINS(outcome.errors, "Line 3 is left out");
        CHECK_CONTAINS(errorOf([&] { parseTable(table); }), "clock time");
    }

    void theExamplesOfADetectorAreReadInTheNamedEncoding() {
        const QString table = scratch_.write("example.csv", "begin,end,label\n1,1.5,\xF1\xEE\n");
        const Outcome outcome = runCli({"detect", scratch_.path("audio/a.wav"), "--method",
                                        "template", "--events", table, "--encoding", "nonsense"});
        CHECK_CONTAINS(outcome.errors, "The encoding \"nonsense\" is not known.");
    }

    void comparedEventsAreFittedToTheirRecordings() {
        const QString table =
            scratch_.write("pair.csv", "start,end\n2024-05-03 05:00:01,2024-05-03 05:00:01.5\n"
                                       "2024-05-03 05:10:02,2024-05-03 05:10:02.5\n");
        QCOMPARE(cellsOf(runCli({"compare", scratch_.path("night"), "--events", table}),
                         {"file_a", "file_b"}),
                 "20240503_050000.wav 20240503_051000.wav");
    }

    void aTableInTheHeadersTimeIsConvertedBothWays() {
        const QString bat =
            scratch_.write("bat.wav", contentsOf(writeCall("bat.wav", 1, 3000)) +
                                          chunk("guan", "GUANO|Version: 1.0\nTE: 10"));
        const QByteArray slowed = ravenTable({}, {"1\t1.5\t2000\t4000"});
        const QStringList box{"begin_s", "end_s", "low_hz", "high_hz"};
        const Outcome guessed = measure("bat.wav", slowed);
        QCOMPARE(cellsOf(guessed, box + QStringList{"peak_freq_hz"}), "0.1 0.15 20000 40000 30000");
        CHECK_CONTAINS(guessed.errors, "--table-scale real");
        QCOMPARE(cellsOf(measure("bat.wav", slowed, {"--table-scale", "real"}), box),
                 "1 1.5 2000 4000");
        QCOMPARE(cellsOf(measure("bat.wav", ravenTable({}, {"0.1\t0.15\t20000\t40000"})), box),
                 "0.1 0.15 20000 40000");
        const QString real = scratch_.write("real.csv", "begin,end,low,high\n0.1,0.15,2000,4000\n");
        QCOMPARE(cellsOf(runCli({"events", real, "--audio", bat, "--output-scale", "header"}), box),
                 "1 1.5 200 400");
        const QString ours = scratch_.path("ours.selections.txt");
        CHECK_CONTAINS(runCli({"events", real, "--audio", bat, "-o", ours}).errors,
                       "--output-scale header");
        QCOMPARE(cellsOf(measure("bat.wav", contentsOf(ours)), box), "0.1 0.15 2000 4000");
    }

    void ravensBandsEndAtTheHighestFrequency() {
        const QString out = scratch_.path("out.selections.txt");
        const QString table = scratch_.write("in.txt", ravenTable({}, {"0\t3\t0\t15000"}));
        CHECK_CONTAINS(
            runCli({"events", table, "--audio", scratch_.path("audio/a.wav"), "-o", out}).errors,
            "cut there (1 of 1)");
        QCOMPARE(rowsOf(contentsOf(out), '\t').at(0)["High Freq (Hz)"], "8000");
    }

    void anOffsetThatDominatesABoxIsNamed() {
        scratch_.writeSound("offset.wav", {mixed(Samples(16000, 0.3), tone(1, 16000, 3000, 0.1))},
                            16000);
        const Outcome all = measure("offset.wav", "0.2\t0.7\tA\n");
        QCOMPARE(cellsOf(all, {"peak_freq_hz"}), "0");
        CHECK_CONTAINS(all.errors, "at 125 Hz or above");
        const Outcome above = measure("offset.wav", "0.2\t0.7\tA\n", {"--band", "125:8000"});
        QCOMPARE(cellsOf(above, {"peak_freq_hz"}) + above.errors, "3000");
        scratch_.writeSound("rumble.wav", {tone(1, 16000, 20, 0.5)}, 16000);
        QCOMPARE(measure("rumble.wav", "0.2\t0.7\tA\n").errors, "");
    }

    void aBatchAndItsMergedShardsEndWithTheSameAccounts() {
        writeCall("some/a.wav", 1, 3000);
        scratch_.write("some/b.wav", "");
        const QByteArray table =
            "file,start,end\na.wav,1,2\na.wav,3.5,4\na.wav,2,1\nb.wav,1,2\nb.wav,2,3\nc.wav,1,2\n";
        const QString accounts = "Recordings: 2 read, 1 used, 1 left out (1 failed).\nRows: 6 "
                                 "read, 1 used, 5 left out (1 of other "
                                 "recordings, 2 of recordings that failed, 1 outside --start and "
                                 "--end, 1 unusable). Rows written: 1.\n";
        QCOMPARE(measure("some", table, {"--end", "3"}).errors.right(accounts.size()), accounts);
        QStringList merge{"merge"};
        for (const QString shard : {"1", "2"}) {
            merge << scratch_.path(shard + ".csv");
            measure("some", table, {"--end", "3", "--shard", shard + "/2", "-o", merge.back()});
        }
        QCOMPARE(runCli(merge).errors.right(accounts.size()), accounts);
    }
};

QTEST_GUILESS_MAIN(TestOtherTools)
#include "test_other_tools.moc"
