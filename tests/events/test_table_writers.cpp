#include "core/tables/plain_lines.h"
#include "core/tables/xlsx.h"
#include "tests/events/table_bytes.h"
#include "tests/events/workbooks.h"
#include "tests/support/checks.h"

#include <QRegularExpression>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

/// The cells under the headings of a workbook, with quotes around those that are text.
QString cellsOfWorkbook(const QByteArray& workbook) {
    static const QRegularExpression cell("<v>(.*?)</v>|<t>(.*?)</t>");
    const QString sheet = firstSheetOf(workbook);
    QStringList cells;
    for (const auto& match : cell.globalMatch(sheet.section("</row>", 1))) {
        cells << (match.captured(1).isEmpty() ? '"' + match.captured(2) + '"' : match.captured(1));
    }
    return cells.join(' ');
}

TableExport labelled(const QStringList& labels) {
    TableExport content;
    for (const QString& label : labels) {
        content.table.events.push_back({.time = {1, 2}, .label = label});
    }
    return content;
}

QStringList labelsIn(const QByteArray& table) {
    QStringList labels;
    std::ranges::transform(eventsOf(table), std::back_inserter(labels), &Event::label);
    return labels;
}

} // namespace

class TestTableWriters : public QObject {
    Q_OBJECT

private slots:
    void ravenTablesKeepTheirJoinedTimesWithoutTheRecordings() {
        const TableImport read =
            parseTable(ravenStart + "Begin File\tFile Offset (s)\n"
                                    "1\tSpectrogram 1\t1\t1\t2\ta.wav\t1\n"
                                    "2\tSpectrogram 1\t1\t63.5\t64\tb.wav\t3.5\n");
        CHECK_CONTAINS(
            bytesOf({.table = read.table, .fileStarts = read.fileStarts}, TableFormat::Raven),
            "\n2\tSpectrogram 1\t1\t63.5\t64\t0\t0\tb.wav\t3.5\t");
    }

    void aColumnOfTheUsersNeverMovesTheEventsThatWeWrite() {
        EventTable table{
            {{.id = "5", .file = "a.wav", .time = {1, 2}, .lowHz = 1, .highHz = 2, .label = "owl"}},
            {"File Offset (s)", "Selection", "View", "Event ID", "Label", "start", "IN FILE"}};
        Event plain = table.events[0];
        for (const QString& column : table.extraColumns) {
            table.events[0].extras[column] = "77";
        }
        for (const auto format : {TableFormat::Csv, TableFormat::Xlsx, TableFormat::Raven}) {
            const Event back = eventsOf(bytesOf({.table = table}, format)).at(0);
            QCOMPARE(back.extras.values(), table.events[0].extras.values());
            plain.extras = back.extras;
            QVERIFY(back == plain);
        }
    }

    void aWorkbookOfLinesKeepsBreaksInCellsAndZerosInIds() {
        PlainLines lines("table.xlsx");
        lines.add({"id", "begin_s", "end_s", "label"});
        lines.texts({"007"}).number(0.5).number(2).texts({"two\nlines\tand \"more\""}).end();
        const QByteArray book = xlsxOfLines(lines.text());
        const std::vector<Event> events = eventsOf(book);
        QCOMPARE(events.size(), 1U);
        QCOMPARE(events[0].id, "007");
        QVERIFY(events[0].time == Interval(0.5, 2));
        QCOMPARE(events[0].label, "two\nlines\tand \"more\"");
    }

    void codesStayTextInAWorkbookOfLines() {
        PlainLines lines("table.xlsx");
        lines.add({"site", "plot", "transect", "tag", "hour", "events"});
        lines.add({"1", "3E2", "1.1", "2024050305000012345", "5"}, {"2"});
        lines.add({"2", "4E1", "1.10", "7", "6"}, {"0.50"});
        QCOMPARE(cellsOfWorkbook(xlsxOfLines(lines.text())),
                 R"("1" "3E2" "1.1" "2024050305000012345" 5 2 "2" "4E1" "1.10" "7" 6 0.5)");
    }

    void codesStayTextInAWorkbookOfEvents() {
        const EventTable table = parseTable("id,begin_s,end_s,label,site,transect,confidence\n"
                                            "1.1,1,2,3,4,1.1,0.50\n1.10,1,2,3,5,1.10,0.75\n")
                                     .table;
        QCOMPARE(cellsOfWorkbook(bytesOf({.table = table}, TableFormat::Xlsx)),
                 R"("1.1" 1 1 2 "3" "4" "1.1" 0.5 "1.10" 1 1 2 "3" "5" "1.10" 0.75)");
    }

    void audacityLabelsKeepTheirQuotes() {
        for (const QStringList& labels :
             {QStringList{"\"chip\" call", "\"chip", "plain", "5\" gap\"", "\"chip\"", "\"\""},
              QStringList{"\"chip\""}}) {
            const QByteArray bytes = bytesOf(labelled(labels), TableFormat::Audacity);
            for (qsizetype line = 0; line < labels.size(); ++line) {
                QCOMPARE(bytes.split('\n')[line].split('\t')[2], labels[line]);
            }
            QCOMPARE(labelsIn(bytes), labels);
        }
        const QStringList escaped{R"("a ""b""")", "plain"};
        QCOMPARE(labelsIn(bytesOf(labelled(escaped), TableFormat::Audacity)), escaped);
    }

    void labelsThatVersion02OrRQuotedAreStillUnquoted() {
        QCOMPARE(labelsIn("1\t2\t\"\"\"chip\"\" call\"\n3\t4\t\"\"\"chip\"\"\"\n5\t6\tplain\n"),
                 QStringList({"\"chip\" call", "\"chip\"", "plain"}));
        QCOMPARE(labelsIn("1\t2\t\"barn owl\"\n3\t4\t\"wren\"\n"),
                 QStringList({"barn owl", "wren"}));
    }

    void ravenLabelsAreQuotedOnlyWhereTheyWouldBeMisread() {
        const QStringList labels{"\"chip\" call", "\"chip", "5\" gap\"", "\"chip\""};
        const QByteArray bytes = bytesOf(labelled(labels), TableFormat::Raven);
        CHECK_CONTAINS(bytes, "\t\"chip\" call\n");
        QCOMPARE(labelsIn(bytes), labels);
    }

    void aFormulaAfterALineEndIsGuardedToo() {
        const QByteArray bytes = bytesOf(labelled({"\r=1+1", "\t@A1"}), TableFormat::Csv);
        CHECK_CONTAINS(bytes, ",\"'\r=1+1\"\n");
        QVERIFY(bytes.endsWith(",'\t@A1\n"));
        QCOMPARE(labelsIn(bytes).back(), "\t@A1");
    }

    void clockTimesAreFreshAndLast() {
        TableExport content{
            .table = parseTable("file,begin,end,clock_time,site\na,1,2,2001-01-01T00:00:00,x\n"
                                "b,3,4,2002-01-01T00:00:00,y\n")
                         .table};
        content.recordings = {
            {.file = "a", .clock = [](double second) { return QString("at %1").arg(second); }}};
        QVERIFY(bytesOf(content, TableFormat::Csv)
                    .endsWith("label,site,clock_time\n1,a,1,1,2,,,,x,at "
                              "1\n1,b,1,3,4,,,,y,2002-01-01T00:00:00\n"));
        content.table.events[0].extras["clock_time"] = "dusk";
        CHECK_CONTAINS(bytesOf(content, TableFormat::Csv),
                       "label,imported_clock_time,site,clock_time\n");
    }

    void aTextGridHasWholeTiersWithoutOverlaps() {
        const TableExport content{.table = {{{.time = {1, 3}, .label = "a"},
                                             {.time = {2, 4}},
                                             {.time = {3, 5}, .label = "c"}}},
                                  .recordings = {{.bounds = {{0, 6}, {0, 100}}}}};
        const QString text = bytesOf(content, TableFormat::TextGrid).simplified();
        CHECK_CONTAINS(
            text,
            R"(name = "events" xmin = 0 xmax = 6 intervals: size = 4 intervals [1]: xmin = 0 xmax = 1 text = "" )"
            R"(intervals [2]: xmin = 1 xmax = 3 text = "a" intervals [3]: xmin = 3 xmax = 5 text = "c" )"
            R"(intervals [4]: xmin = 5 xmax = 6 text = "" item [2]:)");
        CHECK_CONTAINS(text, R"(name = "events 2" xmin = 0 xmax = 6 intervals: size = 3)");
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
        const QString sheet =
            firstSheetOf(bytesOf({.table = {{{.label = "=SUM(A1)"}}}}, TableFormat::Xlsx));
        CHECK_CONTAINS(sheet, "<is><t>=SUM(A1)</t></is>");
        QVERIFY(!sheet.contains("<f>"));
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
};

QTEST_GUILESS_MAIN(TestTableWriters)
#include "test_table_writers.moc"
