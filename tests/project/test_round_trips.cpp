#include "core/document/project_table.h"
#include "core/tables/event_files.h"
#include "tests/support/tables.h"

#include <QTest>

#include <rapidcheck.h>

#include <bit>
#include <cmath>

using namespace chirpscope;

namespace {

/// From 0 to `count` - 1, evenly at every size of case.
int anyBelow(int count) {
    return *rc::gen::resize(100, rc::gen::inRange(0, count));
}

QString awkwardText(const QStringList& more = {}) {
    const QStringList pieces =
        more + QStringList{"a",    "é",     "鳥",      "🦉",   "\"",   "'",  "=SUM(A1)", "-",
                           "@",    ",",     ";",       "1",    "0.50", "\\", "<b>",      "x y",
                           "../x", "&amp;", "_x0041_", "\x01", "!",    "NA"};
    QString text;
    for (int count = anyBelow(5); count > 0; --count) {
        text += pieces[anyBelow(static_cast<int>(pieces.size()))];
    }
    return text;
}

/// With all 53 bits in use, from a microsecond to days.
double awkwardNumber() {
    const auto bits = *rc::gen::resize(100, rc::gen::arbitrary<std::uint64_t>());
    return std::ldexp(static_cast<double>(bits >> 12 | std::uint64_t{1} << 52), anyBelow(38) - 72);
}

/// `spaces` are those that text may also begin or end with.
Event awkwardEvent(std::size_t index, const QStringList& spaces) {
    Event event{.id = QString::number(index + 1) + (anyBelow(9) == 8 ? "b" : ""),
                .channel = 1 + anyBelow(4),
                .label = awkwardText(spaces)};
    event.setBox({Interval::between(awkwardNumber(), awkwardNumber()),
                  Interval::between(awkwardNumber(), awkwardNumber())});
    event.time.high = anyBelow(8) == 7 ? event.time.low : event.time.high;
    if (anyBelow(4) == 3) {
        event.lowHz = event.highHz = std::nullopt;
    }
    if (const QString note = awkwardText(spaces); !note.isEmpty()) {
        event.extras["Notes, mine"] = note;
    }
    return event;
}

EventTable awkwardTable(const QStringList& files, const QStringList& spaces = {}) {
    EventTable table{.extraColumns = {"Notes, mine"}, .hasChannels = true};
    for (int count = 1 + anyBelow(8); count > 0; --count) {
        table.events.push_back(awkwardEvent(table.events.size(), spaces));
        table.events.back().file = files[anyBelow(static_cast<int>(files.size()))];
    }
    return table;
}

const QStringList whiteSpace{" ", "\t", "\n"};

std::vector<Event> afterRoundTrip(const TableExport& content, TableFormat format) {
    QStringList warnings;
    const QByteArray bytes = tableBytes(content, format, warnings);
    RC_LOG() << (format == TableFormat::Xlsx ? "" : bytes.toStdString());
    TableImport back = test::parseTable(bytes);
    RC_ASSERT(back.rowsLeftOut == 0);
    RC_ASSERT(back.table.events.size() == content.table.events.size());
    return std::move(back.table.events);
}

/// Edges may differ by `absolute` plus `relative` of their value; all else must be equal.
void requireNear(const std::vector<Event>& back, const std::vector<Event>& events, double absolute,
                 double relative) {
    const auto near = [&](std::optional<double> a, std::optional<double> b) {
        return a && b ? std::abs(*a - *b) <= absolute + relative * *b : a == b;
    };
    for (std::size_t row = 0; row < events.size(); ++row) {
        Event event = events[row];
        RC_ASSERT(near(back[row].time.low, event.time.low) &&
                  near(back[row].time.high, event.time.high));
        RC_ASSERT(near(back[row].lowHz, event.lowHz) && near(back[row].highHz, event.highHz));
        event.time = back[row].time;
        event.lowHz = back[row].lowHz;
        event.highHz = back[row].highHz;
        RC_ASSERT(back[row] == event);
    }
}

/// Any bits but a NaN's, which equals nothing.
double anyDouble() {
    const auto value =
        std::bit_cast<double>(*rc::gen::resize(100, rc::gen::arbitrary<std::uint64_t>()));
    return std::isnan(value) ? HUGE_VAL : value;
}

ProjectRecording awkwardRecording(int index) {
    const QStringList folders{"/data/project/", "/data/project/night é/", "/elsewhere/"};
    ProjectRecording recording{.path = folders[anyBelow(3)] + QString("%1.wav").arg(index),
                               .fileBytes = qint64{anyBelow(9)} << 32};
    recording.timeExpansion = anyBelow(2) == 1 ? std::optional(awkwardNumber()) : std::nullopt;
    recording.runsInto = anyBelow(2) == 1 ? folders[anyBelow(3)] + "next.wav" : QString();
    recording.site = awkwardEvent(1, whiteSpace).label;
    recording.notes = awkwardEvent(1, whiteSpace).label;
    recording.reviewed = anyBelow(2) == 1;
    for (int count = anyBelow(5); count > 0; --count) {
        const auto status = static_cast<Status>(anyBelow(3));
        auto& events = (status == Status::Rejected ? recording.rejected : recording.events).edit();
        events.push_back(awkwardEvent(count, whiteSpace + QStringList{"\r", QChar(0)}));
        Event& event = events.back();
        event.score = anyBelow(2) == 1 ? std::optional(anyDouble()) : std::nullopt;
        event.status = status;
        const auto anyName = [&] {
            return QStringList{"", event.label, recording.notes}[anyBelow(3)];
        };
        const QString source = anyName();
        const QString author = anyName();
        const QString proposed = anyName();
        event.origin = Origin{source, author, proposed};
    }
    for (int id = anyBelow(3); id > 0; --id) {
        Track& track = recording.tracks.edit().emplace_back(id, 1 + anyBelow(2), 1 + anyBelow(3),
                                                            1 + anyBelow(5));
        for (int point = 0, points = 2 + anyBelow(3); point < points; ++point) {
            track.points.push_back({1e6 * point + awkwardNumber(), awkwardNumber(), anyDouble(),
                                    anyDouble(), anyDouble(), awkwardNumber()});
        }
    }
    return recording;
}

} // namespace

/// Whatever a format can hold comes back from it.
class TestRoundTrips : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() {
        qputenv("RC_PARAMS", qgetenv("RC_PARAMS").prepend("seed=8 max_success=200 "));
    }

    void csvAndTsv() {
        QVERIFY(rc::check([] {
            const EventTable table = awkwardTable({"a.wav", "=b, c.wav", ""}, whiteSpace);
            RC_ASSERT(afterRoundTrip({table}, TableFormat::Csv) == table.events);
            RC_ASSERT(afterRoundTrip({table}, TableFormat::Tsv) == table.events);
        }));
    }

    void excelToSixteenDigits() {
        QVERIFY(rc::check([] {
            const EventTable table = awkwardTable({"a.wav", ""}, whiteSpace + QStringList{"\r"});
            requireNear(afterRoundTrip({table}, TableFormat::Xlsx), table.events, 0, 1e-15);
        }));
    }

    void raven() {
        QVERIFY(rc::check([] {
            EventTable table = awkwardTable({"night 1.wav"});
            RC_ASSERT(afterRoundTrip({table}, TableFormat::Raven) == table.events);
        }));
    }

    void ravenOverSeveralFilesToANanosecond() {
        QVERIFY(rc::check([] {
            TableExport content{awkwardTable({"a.wav", "b.wav", "c.wav"})};
            for (Event& event : content.table.events) {
                event.setBox({event.time, event.box(4000).freq.clippedTo({0, 4000})});
            }
            for (const char* file : {"a.wav", "b.wav", "c.wav"}) {
                content.recordings.push_back({file, {{0, 1 + awkwardNumber()}, {0, 4000}}});
            }
            requireNear(afterRoundTrip(content, TableFormat::Raven), content.table.events, 1e-9, 0);
        }));
    }

    void audacity() {
        QVERIFY(rc::check([] {
            EventTable table = awkwardTable({""});
            const std::vector<Event> back = afterRoundTrip({table}, TableFormat::Audacity);
            for (Event& event : table.events) {
                event = {event.id.remove('b'), {},           1,          event.time,
                         event.lowHz,          event.highHz, event.label};
            }
            RC_ASSERT(back == table.events);
        }));
    }

    void textGridInAnyOrder() {
        QVERIFY(rc::check([] {
            const EventTable table = awkwardTable({"a.wav", "b.wav"}, {"a\n2 \tb"});
            RC_ASSERT(std::ranges::is_permutation(afterRoundTrip({table}, TableFormat::TextGrid),
                                                  table.events, [](const Event& a, const Event& b) {
                                                      return a.time == b.time && a.label == b.label;
                                                  }));
        }));
    }

    void project() {
        QVERIFY(rc::check([] {
            Project project{
                .extraColumns = {"z" + awkwardText(), "Notes, mine"},
                .ravenLabelColumn = awkwardText(),
                .labels = {{awkwardText(whiteSpace), "#12ab00", awkwardText()}},
                .settings = {{"standard", {{"fft", awkwardText().toStdString()}}}, {"empty", {}}},
                .layout = {{awkwardText(), awkwardNumber()}}};
            for (int index = anyBelow(4); index > 0; --index) {
                project.recordings.push_back(awkwardRecording(index));
            }
            const QByteArray bytes = projectJson(project, "/data/project");
            RC_LOG() << bytes.toStdString();
            const LoadedProject back = parseProject(bytes, "/data/project");
            RC_ASSERT(back.project == project && back.warnings.empty());
        }));
    }

    void aTableThroughAProject() {
        QVERIFY(rc::check([] {
            const EventTable table =
                awkwardTable({"a.wav", "x/a.wav", "E:\\y\\a.wav", ""}, whiteSpace);
            const QByteArray bytes = projectJson(projectOf(table, "/data"), "/data");
            RC_ASSERT(tableOf(parseProject(bytes, "/data").project).events == table.events);
        }));
    }
};

QTEST_GUILESS_MAIN(TestRoundTrips)
#include "test_round_trips.moc"
