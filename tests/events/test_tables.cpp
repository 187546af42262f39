#include "core/tables/event_rows.h"
#include "core/tables/named_encoding.h"
#include "core/tables/table_matching.h"
#include "tests/events/table_bytes.h"
#include "tests/events/workbooks.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/shared_data.h"

#include <QDirIterator>
#include <QStringEncoder>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

const std::vector<Event> twoCalls{
    {.id = "1", .time = {0.5, 62.25}, .lowHz = 1100, .highHz = 2500.5, .label = "Mésange"},
    {.id = "2", .time = {70, 71}, .lowHz = 300, .highHz = 900, .label = "wolf"}};

QString csvOf(const EventTable& table) {
    const QString csv = bytesOf({.table = table}, TableFormat::Csv);
    return csv.mid(csv.indexOf("label") + 5); // the event columns' headings are always the same
}

QByteArray inUtf16(const QString& text) {
    return QStringEncoder(QStringEncoder::Utf16BE, QStringEncoder::Flag::WriteBom)(text);
}

} // namespace

class TestTables : public QObject {
    Q_OBJECT

private slots:
    void everyProgramsTableIsRead_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("expected");
        const auto row = [](const char* name, const QByteArray& bytes, const QString& expected) {
            QTest::newRow(name) << bytes << expected;
        };
        row("Raven in any order, with a trailing tab and ? cells",
            "Call type\tEnd Time (s)\tSNR\tLow Freq (Hz)\tView\tBegin Time (s)\tSelection\t\r"
            "trill\t2\t?\t?\tSpectrogram 1\t1\t7\t\r",
            ",SNR\n7,,1,1,2,,,trill,?\n");
        row("Raven over several files",
            ravenStart +
                "Begin Path\tFile Offset\n1\tSpectrogram 1\t2\t61.1\t61.3\tE:\\x\\b.wav\t1.1\n",
            ",Begin Path\n1,E:\\x\\b.wav,2,1.1,1.3,,,,E:\\x\\b.wav\n");
        row("Raven with columns of the user's that look like ours",
            ravenStart + "Begin File\tFile\tStart\tMax Freq (Hz)\tAnnotation\n"
                         "1\tSpectrogram 1\t1\t1\t2\ta.wav\t9\t5\t700\towl\n",
            ",File,Start,Max Freq (Hz)\n1,a.wav,1,1,2,,,owl,9,5,700\n");
        row("Raven through R's write.table",
            "\"Selection\" \"View\" \"Begin.Time..s.\" \"End.Time..s.\" \"Species\"\n"
            "\"1\" 4 \"Spectrogram 1\" 1 2 \"barn owl\"\n",
            ",row_name\n4,,1,1,2,,,barn owl,1\n");
        row("Audacity with a point and undefined edges",
            "1\t1\tclick\n2\t3\t\n\\\t-1\t900\n4\t5\t\"half\n\\\t-1.000000\t-1.000000\n",
            "\n1,,1,1,1,,,click\n2,,1,2,3,,900,\n3,,1,4,5,,,\"\"\"half\"\n");
        row("BirdNET as Raven",
            ravenStart + "Common Name\tSpecies Code\tConfidence\tBegin Path\tFile Offset (s)\n"
                         "1\tSpectrogram 1\t1\t63\t66\tBarn Owl\tbrnowl\t0.81\tb.wav\t3\n",
            ",Species Code,Confidence,Begin Path\n1,b.wav,1,3,6,,,Barn Owl,brnowl,0.81,b.wav\n");
        row("BirdNET CSV",
            "Start (s),End (s),Scientific name,Common name,Confidence,File\n0.0,3.0,Tyto alba,Barn "
            "Owl,0.81,a.wav\n",
            ",Scientific name,Confidence\n1,a.wav,1,0,3,,,Barn Owl,Tyto alba,0.81\n");
        row("BirdNET's older CSV", "filepath,start,end,common_name\na.wav,0,3.0,Barn Owl\n",
            "\n1,a.wav,1,0,3,,,Barn Owl\n");
        const QString birdNet = ",confidence\n1,,1,0,3.5,,,\"Tyto alba, Barn Owl\",0.81\n";
        row("BirdNET labels", "0\t3.5\tTyto alba, Barn Owl\t0.81\n", birdNet);
        row("BirdNET labels after Excel", "0;3,5;Tyto alba, Barn Owl;0,81\r\n", birdNet);
        const QString grid =
            ",tier\n1,,1,0.5,1.25,,,\"ð \"\"x\"\" 3\",words\n2,,1,0.75,0.75,,,peak,marks\n";
        const QString longGrid = "File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n\nxmin "
                                 "= 0\nxmax = 2\ntiers? <exists>\n"
                                 "size = 2\nitem []:\n item [1]:\n class = \"IntervalTier\"\n name "
                                 "= \"words\"\n xmin = 0\n xmax = 2\n"
                                 " intervals: size = 2\n intervals [1]:\n xmin = 0\n xmax = 0.5\n "
                                 "text = \"\"\n intervals [2]:\n"
                                 " xmin = 0.5\n xmax = 1.25\n text = \"ð \"\"x\"\" 3\"\n item "
                                 "[2]:\n class = \"TextTier\"\n"
                                 " name = \"marks\"\n xmin = 0\n xmax = 2\n points: size = 1\n "
                                 "points [1]:\n number = 0.75\n mark = \"peak\"\n";
        const QString shortGrid =
            "File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n\n0\n2 ! 2 "
            "seconds\n<exists>\n2\n"
            "\"IntervalTier\"\n\"words\"\n0\n2\n2\n0\n0.5\n\"\"\n0.5\n1.25\n\"ð \"\"x\"\" 3\"\n"
            "\"TextTier\"\n\"marks\"\n0\n2\n1\n0.75\n\"peak\"\n";
        row("Praat long", longGrid.toUtf8(), grid);
        row("Praat short", shortGrid.toUtf8(), grid);
        row("Praat long UTF-16", inUtf16(longGrid), grid);
        row("Praat short UTF-16", inUtf16(shortGrid), grid);
        const QString box = "\n1,,1,0.5,0.75,300.1,500.3,a & b\n";
        row("Sonic Visualiser layer",
            R"(<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE sonic-visualiser><sv><data>)"
            R"(<model sampleRate="8000" dataset="4" subtype="box"/><dataset id="4"><point frame="4000" )"
            R"(value="300.1" duration="2000" extent="200.2" label="a &amp; b"/></dataset></data></sv>)",
            box);
        row("Sonic Visualiser CSV", "0.500000000,0.750000000,300.1,500.3,a & b\n", box);
        row("Sonic Visualiser CSV with headings",
            "START,END,MIN_FREQUENCY,MAX_FREQUENCY,LABEL\n0.5,0.75,300.1,500.3,a & b\n", box);
        row("Kaleidoscope",
            "FOLDER,IN FILE,CHANNEL,OFFSET,DURATION,AUTO ID*,Fmin,MANUAL ID\n"
            "x,a.wav,0,0.1,0.2,MYOLUC,38.2,\nx,b.wav,1,5,1,NoID,,LASBOR\n",
            ",FOLDER,AUTO ID*,Fmin,MANUAL ID\n1,a.wav,1,0.1,0.3,,,MYOLUC,x,MYOLUC,38.2,\n"
            "1,b.wav,2,5,6,,,LASBOR,x,NoID,,LASBOR\n");
        row("Kaleidoscope with namesakes",
            "FOLDER,IN FILE,OFFSET,DURATION\nx,a.wav,0,1\ny,a.wav,0,1\n",
            ",FOLDER\n1,x/a.wav,1,0,1,,,,x\n1,y/a.wav,1,0,1,,,,y\n");
        row("a column with no heading", "begin,end,,\n1,2,,faint\n",
            ",column_4\n1,,1,1,2,,,,faint\n");
        row("warbleR", "sound.files,selec,start,end,bottom.freq,top.freq\na.wav,3,1,2,2.2,8.6\n",
            "\n3,a.wav,1,1,2,2200,8600,\n");
        row("every cell quoted, with stray spaces",
            "\"start \",\"end\",\"label\",\" site\"\n\"1\",\"2 \",\" owl \",\"x\"\n",
            ",site\n1,,1,1,2,,,owl,x\n");
    }

    void everyProgramsTableIsRead() {
        QFETCH(QByteArray, bytes);
        const TableImport result = parseTable(bytes);
        QTEST(csvOf(result.table), "expected");
        QCOMPARE(result.rowsLeftOut, 0);
    }

    void aWorkbookIsReadAsExcelShowsIt() {
        const QByteArray bytes = workbookOf(
            {R"(<row r="1"><c t="inlineStr"><is><t>Read me</t></is></c></row>)",
             R"(<row r="1"><c r="A1" t="str"><v>Pond survey</v></c></row><row r="3"><c r="B3" t="s"><v>0</v></c>)"
             R"(<c t="str"><v>END</v></c><c t="str"><v>Label</v></c><c r="F3" t="str"><v>day</v></c>)"
             R"(<c t="str"><v>sure</v></c></row><row r="4"><c r="B4" s="1"><v>7.2106481481481481E-4</v></c>)"
             R"(<c><f>B4+1</f><v>63.299999999999997</v></c><c t="s"><v>1</v></c><c r="F4" s="2"><v>45413</v></c>)"
             R"(<c t="b"><v>1</v></c></row><row r="9"><c r="B9" t="e"><v>#REF!</v></c><c><v>2</v></c></row>)",
             R"(<row><c t="str"><v>begin</v></c><c t="str"><v>end</v></c></row>)"},
            "<si><t>Start (mm:ss) "
            "</t></si><si><r><t>bar</t></r><r><t>n_x0020_owl</t></r><rPh><t>x</t></rPh></si>");
        const TableImport result = parseTable(bytes);
        QCOMPARE(csvOf(result.table), ",day,sure\n1,,1,62.3,63.3,,,barn owl,2024-05-01,TRUE\n");
        QCOMPARE(result.warnings.size(), 2);
        CHECK_CONTAINS(result.warnings[0], "left out: \"Sheet3\"");
        CHECK_CONTAINS(result.warnings[1], "Line 9 is left out");
        CHECK_CONTAINS(errorOf([&] { parseTable(bytes.chopped(30)); }), "damaged or cut short");
    }

    void guessesAreOwnedUpTo_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("doubt");
        const auto row = [](const char* doubt, const QByteArray& bytes) {
            QTest::newRow(doubt) << bytes << doubt;
        };
        row("kHz", "begin,end,low,high\n1,2,20.5,45\n");
        row("channel 0", "begin,end,channel\n1,2,0\n");
        row("no headings", "1,2,300,900,owl\n");
        row("hold the label", "begin,end,who\n1,2,owl\n");
        row("taken from \"Who\"", ravenStart + "Who\n1\tSpectrogram 1\t1\t1\t2\towl\n");
    }

    void guessesAreOwnedUpTo() {
        QFETCH(QByteArray, bytes);
        QFETCH(QString, doubt);
        CHECK_CONTAINS(cutTable(bytes).doubtTexts().join('\n'), doubt);
        QCOMPARE(eventsOf(bytes).size(), 1U);
    }

    void unknownColumnsCanBeNamed() {
        EventRows rows =
            cutTable("Nuit 3\nDébut;Fin;Bas;Espèce\n1500;2500;1,250;hibou\n3000;3100;2;loup\n");
        CHECK_CONTAINS(rows.doubtTexts().join(' '), R"("Début" and "Fin" are taken as)");
        CHECK_CONTAINS(errorOf([] { parseTable("Début;Espèce\n1500;hibou\n"); }),
                       "(Début, Espèce)");
        rows.columns.assign("begin_ms", "début", rows.headings);
        rows.columns.assign("end_ms", "Fin", rows.headings);
        rows.columns.assign("low_khz", "Bas", rows.headings);
        rows.columns.assign("label", "Espèce", rows.headings);
        QCOMPARE(csvOf(eventsFrom(rows).table),
                 "\n1,,1,1.5,2.5,1250,,hibou\n2,,1,3,3.1,2000,,loup\n");
        rows.decimalMark = '.';
        QCOMPARE(eventsFrom(rows).table.events[0].lowHz, 1250e3);
    }

    void aCodePageCanBeNamed() {
        if (!decodedAs("a", "windows-1251")) {
            QSKIP("this Qt knows no code pages");
        }
        const QByteArray bytes = "1\t2\t\xF1\xEE\xE2\xE0\n";
        QVERIFY(cutTable(bytes).guessedCodePage);
        QCOMPARE(eventsFrom(cutTable(bytes, {}, "windows-1251")).table.events[0].label, "сова");
    }

    void headingsInALabelAreOnlyText() {
        for (const auto& [format, label] : {std::pair{TableFormat::Csv, "pasted\nbegin\tend\n1\t2"},
                                            {TableFormat::Audacity, "x,begin,end"}}) {
            const std::vector<Event> events{{.id = "1", .time = {3, 4}, .label = label}};
            QVERIFY(eventsOf(bytesOf({.table = {events}}, format)) == events);
        }
    }

    void anotherFormatsSignsInAHeadingAreOnlyText() {
        for (const QString heading : {"\"ooTextFile\"", "a\tbegin\tend\tb"}) {
            const std::vector<Event> events{
                {.id = "1", .time = {3, 4}, .extras = {{heading, "x"}}}};
            QVERIFY(eventsOf(bytesOf({.table = {events, {heading}}}, TableFormat::Csv)) == events);
        }
    }

    void aStrayCellShiftsNoOtherRow() {
        const TableImport result = parseTable("\"id\"\t\"begin\"\t\"end\"\n1\t2\t3\n2\t4\t5\t6\n");
        QCOMPARE(csvOf(result.table), "\n1,,1,2,3,,,\n");
        QCOMPARE(result.rowsLeftOut, 1);
    }

    void strayQuotesNeverSwallowRowsInSilence() {
        const TableImport result = parseTable("begin,end,label\n1,2,\"big\n3,4,owl\n5,6,small\"\n");
        CHECK_CONTAINS(result.warnings.join('\n'), "Lines 2 to 4 are read as one row");
    }

    void boxesThatDoNotFitTheRecordingAreNamed() {
        const Region bounds{{0, 10}, {0, 4000}};
        QCOMPARE(misfitOf({.time = {9, 10.0004}, .highHz = 4000.4}, bounds, 1), "");
        CHECK_CONTAINS(misfitOf({.time = {9, 11}}, bounds, 1), "reaches past the end");
        CHECK_CONTAINS(misfitOf({.time = {11, 12}}, bounds, 1), "lies past the end");
        CHECK_CONTAINS(misfitOf({.time = {1, 2}, .lowHz = 5000}, bounds, 1), "lies above");
        CHECK_CONTAINS(misfitOf({.channel = 2, .time = {1, 2}}, bounds, 1), "channel 2");
    }

    void aTablePastALimitIsRefused_data() {
        QTest::addColumn<QByteArray>("bytes");
        const QByteArray head = "begin,end\n1,2\n";
        QTest::newRow("1,000,000 characters in a row") << head + QByteArray(1'000'001, 'x');
        QTest::newRow("2,000 columns") << head + QByteArray("1,").repeated(2001);
        QTest::newRow("64 levels") << "<sv>" + QByteArray("<a>").repeated(100'000);
        QTest::newRow("one piece of XML") << "<sv>" + QByteArray(400'000, 'x') + "</sv>";
        QTest::newRow("entities") << QByteArray(R"(<!DOCTYPE sv [<!ENTITY a "&a;">]><sv>&a;</sv>)");
        QTest::newRow("columns (line 1)")
            << workbookOf({R"(<row><c r="XFD1"><v>1</v></c></row>)"}, {});
        QTest::newRow("1,000 sheets") << workbookOf(QByteArrayList(1001), {});
        QTest::newRow("none of the first") << "begin,end\n" + QByteArray("a,b\n").repeated(20'000);
    }

    void aTablePastALimitIsRefused() {
        QFETCH(QByteArray, bytes);
        CHECK_CONTAINS(errorOf([&] { parseTable(bytes); }), QTest::currentDataTag());
    }

    void tablesAsPeopleSaveThemGiveTheSameEvents_data() {
        QTest::addColumn<QByteArray>("bytes");
        const QString clean = "begin_s,end_s,low_hz,high_hz,label\n0.5,62.25,1100,2500.5,"
                              "Mésange\n70,71,300,900,wolf\n";
        const auto row = [](const char* name, const QString& text) {
            QTest::newRow(name) << text.toUtf8();
        };
        row("clean", clean);
        row("byte-order mark, CRLF", QChar(0xFEFF) + QString(clean).replace("\n", "\r\n"));
        row("CR", QString(clean).replace('\n', '\r'));
        row("title and blank rows",
            "Survey of 2024\n\n" + QString(clean).replace("\n", "\n,,,,\n"));
        row("semicolons and commas", QString(clean).replace(',', ';').replace('.', ','));
        row("case, order, spaces",
            "Label , END (s), Start (s),Low Freq (kHz),High Freq (kHz)\nMésange , 1:02.25, 0:00.5, "
            "1.1,2.5005\nwolf,0:01:11,1:10,0.3,0.9");
        row("thousands", "start\tduration\tlow\thigh\tspecies\n0.5\t61.75\t1,100\t2,500."
                         "5\tMésange\n70\t1\t300\t900\twolf");
        row("units in cells, a total, ids with a point",
            "id,begin,end,low,high,label\n1.0,500 ms,62.25 s,1.1 "
            "kHz,２５００.５,Mésange\n2.0,70s,71s,300 Hz,900,wolf\nTotal,70.5,133.25,,,");
        row("Raven with an empty Annotation column",
            "Selection\tView\tBegin Time (s)\tEnd Time (s)\tLow Freq (Hz)\tHigh Freq "
            "(Hz)\tSpecies\tAnnotation\n"
            "1\tSpectrogram 1\t0.5\t62.25\t1100\t2500.5\tMésange\t\n2\tSpectrogram "
            "1\t70\t71\t300\t900\twolf\t\n");
        QTest::newRow("UTF-8 with a stray byte") << "Relev\xE9\n" + clean.toUtf8();
        row("Audacity", "0.5\t62.25\tMésange\n\\\t1100\t2500.5\n70\t71\twolf\n\\\t300\t900\n");
        row("Raven with two views and its own label column",
            "Selection\tView\tChannel\tBegin Time (s)\tEnd Time (s)\tLow Freq (Hz)\tHigh Freq "
            "(Hz)\tWho\t\n"
            "1\tWaveform 1\t1\t0.5\t62.25\t0\t22050\tMésange\n1\tSpectrogram "
            "1\t1\t0.5\t62.25\t1100\t2500.5\t\n"
            "2\tSpectrogram 1\t1\t70\t71\t300\t900\twolf\n2\tWaveform "
            "1\t1\t70\t71\t300\t900\twolf\n");
        row("Raven through R",
            "\"Selection\" "
            ",\"View\",\"Begin.Time..s.\",\"End.Time..s.\",\"Low.Freq..Hz.\",\"High.Freq..Hz.\","
            "\"Annotation\"\n"
            "1,\"Spectrogram 1\",0.5,62.25,1100,2500.5,\"Mésange\"\n2,\"Spectrogram "
            "1\",70,71,300,900,\"wolf\"\n");
        QTest::newRow("Windows-1252") << clean.toLatin1();
        QTest::newRow("UTF-16") << QByteArray(
            QStringEncoder(QStringEncoder::Utf16LE, QStringEncoder::Flag::WriteBom)(clean));
        QTest::newRow("UTF-16 unmarked")
            << QByteArray(QStringEncoder(QStringEncoder::Utf16BE)(clean));
    }

    void tablesAsPeopleSaveThemGiveTheSameEvents() {
        QFETCH(QByteArray, bytes);
        QCOMPARE(bytesOf({.table = {eventsOf(bytes)}}, TableFormat::Csv),
                 bytesOf({.table = {twoCalls}}, TableFormat::Csv));
    }

    void unusableRowsAreReportedByLine() {
        const TableImport result = parseTable("begin_s,end_s,low_hz,high_hz\n1,2\n\n3,2\n1,soon\n,"
                                              "2\n1,2,900,300\n-1,2\n1,2,3,4,5\n4,4\n");
        QCOMPARE(result.table.events.size(), 2U);
        const QStringList expected{"4 is left out: it ends",
                                   "5 is left out: end_s \"soon\"",
                                   "6 is left out: begin_s is missing",
                                   "7 is left out: its high",
                                   "8 is left out: it begins",
                                   "9 is left out: it has more",
                                   "10 has no duration"};
        QCOMPARE(result.warnings.size(), expected.size());
        for (qsizetype i = 0; i < expected.size(); ++i) {
            CHECK_CONTAINS(result.warnings[i], "Line " + expected[i]);
        }
    }

    void whatIsNotATableIsRefusedByName() {
        const Scratch scratch;
        const QList<std::pair<QByteArray, QString>> cases{
            {"name,age\nwolf,3\n", "no begin and end"},
            {QByteArray("RIFF\0\0\x01\x02WAVEfmt ", 16), "not a text"},
            {"PK\x03\x04", "spreadsheet"},
            {"\xD0\xCF\x11\xE0", "old Excel file"},
            {"<?xml version=\"1.0\"?><html/>", "not a Sonic Visualiser"},
            {"File type = \"ooTextFile\"\nObject class = \"Pitch 1\"\n", "not a TextGrid"},
            {"\"ooTextFile\" \"TextGrid\" 0 1 1\n\"IntervalTier\" \"a\" 0 1 1\n0 1 \"ow",
             "cut short: line 3"},
            {"begin\tend\n1,250\t2,500\n", "a decimal or a thousand"}};
        for (const auto& item : cases) {
            const QString message =
                errorOf([&] { readTable(scratch.write("bad.csv", item.first)); });
            CHECK_CONTAINS(message, "bad.csv");
            CHECK_CONTAINS(message, item.second);
        }
    }

    void missingIdsCountWithinEachRecording() {
        QStringList ids;
        for (const Event& event :
             eventsOf("id,file,begin,end\n,a,0,1\n,b,0,1\n1,a,1,2\n,b,1,2\n")) {
            ids << event.id;
        }
        QCOMPARE(ids, QStringList({"2", "1", "1", "2"}));
    }

    void recordingsAreMatchedByNameAcrossComputers() {
        QCOMPARE(fileMatch("other.wav", "/data/site1/a.wav"), 0);
        QVERIFY(fileMatch("a.flac", "/data/site1/a.wav") > 0);
        QVERIFY(fileMatch("E:\\site2\\A.WAV", "/data/site1/a.wav") >
                fileMatch("a.flac", "/data/site1/a.wav"));
        QVERIFY(fileMatch("E:\\site1\\a.wav", "/data/site1/a.wav") >
                fileMatch("E:\\site2\\a.wav", "/data/site1/a.wav"));
    }

    void eachRecordingTakesOnlyItsOwnRows() {
        using Owners = std::vector<std::size_t>;
        auto owners =
            matchTable({{.file = "site1/a.wav"}, {.file = "site2/a.wav"}, {.file = "B"}}, QString(),
                       RecordingIndex({"/data/site1/a.wav", "/x/b.wav", "/y/b.wav"}))
                .byName;
        QVERIFY(owners["site1/a.wav"] == Owners({0}));
        QVERIFY(owners["site2/a.wav"].empty());
        QVERIFY(owners["B"] == Owners({1, 2}));
    }

    void realTablesAreReadWhole_data() {
        QTest::addColumn<int>("count");
        QTest::addColumn<QString>("firstLabel");
        QTest::newRow("annotations/audacity/spinetail.txt") << 18 << "SP";
        QTest::newRow("annotations/other/kaleidoscope_id.csv") << 47 << "40kHz-LABO";
        QTest::newRow("annotations/praat/the_north_wind_and_the_sun.short.utf16.TextGrid")
            << 21 << "ð";
        QTest::newRow("annotations/sonic_visualiser/boxes.svl") << 3 << "Area of no interest";
        QTest::newRow("annotations/raven/annotation_column.txt") << 1 << "CSWA";
        QTest::newRow("annotations/raven/empty_table.txt") << 0 << "";
        QTest::newRow("annotations/raven/waveform_and_spectrogram_rows.txt") << 3 << "27";
        QTest::newRow("annotations/birdnet/soundscape.BirdNET.selection.table.txt")
            << 25 << "Black-capped Chickadee";
        QTest::newRow(
            "raven_oracle/all_columns_no_audio/AMAR173.4.20190916T061248Z.Table.1.selections.txt")
            << 557 << "Seal";
    }

    void realTablesAreReadWhole() {
        REQUIRE_SHARED_DATA();
        QFETCH(int, count);
        const TableImport result = readTable(sharedFile(QTest::currentDataTag()));
        QCOMPARE(std::ssize(result.table.events), count);
        QTEST(count > 0 ? result.table.events[0].label : QString(), "firstLabel");
    }

    void everyRealTableLosesNothingInOurFormats() {
        REQUIRE_SHARED_DATA();
        int tables = 0;
        for (QDirIterator files(sharedFile(""), {"*.txt", "*.csv", "*.svl", "*.TextGrid"},
                                QDir::Files, QDirIterator::Subdirectories);
             files.hasNext(); ++tables) {
            // Some reported tables need their recordings, and contours are not events.
            if (files.next().startsWith(sharedFile("reported")) ||
                files.filePath().startsWith(sharedFile("contours"))) {
                continue;
            }
            const TableImport read = readTable(files.filePath());
            QVERIFY2(read.rowsLeftOut == 0, qPrintable(files.filePath()));
            QVERIFY2(eventsOf(bytesOf({.table = read.table}, TableFormat::Csv)) ==
                         read.table.events,
                     qPrintable(files.filePath()));
            const auto back = eventsOf(bytesOf({.table = read.table}, TableFormat::Xlsx));
            QVERIFY2(
                std::ranges::equal(back, read.table.events, {}, &Event::extras, &Event::extras),
                qPrintable(files.filePath()));
        }
        QVERIFY(tables >= 30);
    }
};

QTEST_GUILESS_MAIN(TestTables)
#include "test_tables.moc"
