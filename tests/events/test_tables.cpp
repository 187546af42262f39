#include "core/events/table_reader.h"
#include "core/events/table_writer.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/shared_data.h"

#include <QStringEncoder>

#include <random>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

std::vector<Event> eventsOf(const QByteArray& text) {
    return parseTable(text).table.events;
}

QByteArray bytesOf(const TableExport& content, TableFormat format) {
    QStringList warnings;
    return tableBytes(content, format, warnings);
}

const std::vector<Event> twoCalls{
    {.id = "1", .time = {0.5, 62.25}, .lowHz = 1100, .highHz = 2500.5, .label = "Mésange"},
    {.id = "2", .time = {70, 71}, .lowHz = 300, .highHz = 900, .label = "wolf"}};

/// Awkward events, as far as `format` can hold them.
EventTable randomTable(std::mt19937& random, TableFormat format) {
    const bool quoting = format == TableFormat::Csv || format == TableFormat::Tsv;
    QStringList pieces{"a", "é", "鳥", "\"", "'", "=", "-", "@", ",", ";", "1", "\\", "<b>", "x y"};
    pieces += quoting ? QStringList{" ", "\t", "\n"} : QStringList{};
    const auto text = [&] {
        QString result;
        for (auto count = random() % 5; count > 0; --count) {
            result += pieces[static_cast<qsizetype>(random() % pieces.size())];
        }
        return result;
    };
    const auto number = [&] {
        return std::ldexp(std::uniform_real_distribution(0.5, 1.0)(random),
                          static_cast<int>(random() % 36) - 18);
    };
    EventTable table;
    for (auto count = 1 + random() % 6; count > 0; --count) {
        Event event{.id = QString::number(table.events.size() + 1), .label = text()};
        event.setBox(
            {Interval::between(number(), number()), Interval::between(number(), number())});
        if (random() % 4 == 0) {
            event.lowHz = event.highHz = std::nullopt;
        }
        if (format != TableFormat::Audacity) {
            table.extraColumns = QStringList{"Notes, mine"};
            event.id += random() % 9 == 0 ? "b" : "";
            event.file = "night 1.wav";
            event.channel = 1 + static_cast<int>(random() % 4);
            event.extras["Notes, mine"] = "n" + text();
        }
        table.events.push_back(event);
    }
    return table;
}

} // namespace

class TestTables : public QObject {
    Q_OBJECT

private slots:
    void everyFormatReadsBackWhatItWrote() {
        std::mt19937 random(20);
        for (const TableFormatInfo& info : tableFormats()) {
            for (int trial = 0; trial < 300; ++trial) {
                const EventTable table = randomTable(random, info.format);
                const QByteArray bytes = bytesOf({.table = table}, info.format);
                const TableImport back = parseTable(bytes);
                QVERIFY2(back.table.events == table.events, bytes.constData());
                QCOMPARE(back.table.extraColumns, table.extraColumns);
                QCOMPARE(back.warnings, QStringList());
            }
        }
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
                                   "9 is left out: it has more"};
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

    void ravenTimesRunAlongTheJoinedFiles() {
        TableExport content{.table = {{{.id = "1", .file = "a.wav", .time = {1, 2}},
                                       {.id = "1", .file = "b.wav", .time = {3, 4.5}}}}};
        content.recordings = {{"a.wav", {{0, 60}, {0, 4000}}}, {"b.wav", {{0, 10}, {0, 8000}}}};
        const QByteArray bytes = bytesOf(content, TableFormat::Raven);
        QVERIFY(bytes.startsWith("Selection\tView\tChannel\tBegin Time (s)\tEnd Time (s)\tLow Freq "
                                 "(Hz)\tHigh Freq (Hz)\t"));
        CHECK_CONTAINS(bytes, "\n2\tSpectrogram 1\t1\t63\t64.5\t0\t8000\tb.wav\t3\t1\t");
        QVERIFY(eventsOf(bytes).back().time == Interval(3, 4.5));
    }

    void formulasStayTextInSpreadsheets() {
        const QByteArray bytes =
            bytesOf({.table = {{{.id = "-1", .label = "=SUM(A1)"}}}}, TableFormat::Csv);
        CHECK_CONTAINS(bytes, "\n-1,,1,0,0,,,'=SUM(A1)\n");
    }

    void anImportedMeasurementIsNeverTakenForAFreshOne() {
        TableExport content{
            .table =
                parseTable("begin,end,total_energy,Center.Freq..Hz.,site\n0,1,7,8,pond\n").table};
        content.columns = {{"total_energy", "total_energy", {}},
                           {"center_freq_hz", "Center Freq (Hz)", {"Center Freq (Hz)"}}};
        content.values = {{0.25, std::nullopt}};
        QVERIFY(bytesOf(content, TableFormat::Csv)
                    .endsWith("total_energy,center_freq_hz,imported_total_energy,imported_Center."
                              "Freq..Hz.,site\n1,,1,0,1,,,,0.25,,7,8,pond\n"));
    }

    void recordingsAreMatchedByNameAcrossComputers() {
        QCOMPARE(fileMatch("other.wav", "/data/site1/a.wav"), 0);
        QVERIFY(fileMatch("a.flac", "/data/site1/a.wav") > 0);
        QVERIFY(fileMatch("E:\\site2\\A.WAV", "/data/site1/a.wav") >
                fileMatch("a.flac", "/data/site1/a.wav"));
        QVERIFY(fileMatch("E:\\site1\\a.wav", "/data/site1/a.wav") >
                fileMatch("E:\\site2\\a.wav", "/data/site1/a.wav"));
    }

    void realTablesAreReadWhole_data() {
        QTest::addColumn<int>("count");
        QTest::addColumn<QString>("firstLabel");
        QTest::newRow("annotations/audacity/spinetail.txt") << 18 << "SP";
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
        QCOMPARE(result.warnings, QStringList());
        QCOMPARE(std::ssize(result.table.events), count);
        QTEST(count > 0 ? result.table.events[0].label : QString(), "firstLabel");
    }
};

QTEST_GUILESS_MAIN(TestTables)
#include "test_tables.moc"
