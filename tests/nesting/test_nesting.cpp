// Elements and the tracks of events in the document, in tables and in the project file.
#include "core/document/event_edits.h"
#include "core/document/event_tracks.h"
#include "core/document/nesting.h"
#include "core/document/nesting_edits.h"
#include "core/tables/journal.h"
#include "core/tables/project_file.h"
#include "core/tables/table_writer.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/tables.h"

#include <QDir>

#include <random>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

Event eventAt(const QString& id, Interval time, const QString& parent = {}) {
    return {
        .id = id, .time = time, .lowHz = 1000, .highHz = 4000, .label = "e" + id, .parent = parent};
}

/// Two songs that overlap. The first has a phrase of two notes and a lone note, the second a note.
std::vector<Event> songs() {
    return {eventAt("1", {0, 10}),      eventAt("2", {1, 4}, "1"), eventAt("3", {3, 4}, "2"),
            eventAt("4", {1, 2}, "2"),  eventAt("5", {8, 9}, "1"), eventAt("6", {7, 15}),
            eventAt("7", {8, 9.5}, "6")};
}

/// "e2<e1" for each element, sorted. It holds whatever the ids have become.
QStringList linksOf(std::span<const Event> events) {
    const Nesting nesting(events, Nesting::Scope::Table);
    QStringList links;
    for (int index = 0; index < std::ssize(events); ++index) {
        if (const int parent = nesting.parentOf(index); parent != Nesting::none) {
            links << events[index].label + '<' + events[parent].label;
        }
    }
    links.sort();
    return links;
}

Track callAt(int id, Interval time, double hertz, double amplitude) {
    return {.id = id,
            .group = id,
            .points = {{time.low, hertz, 0, amplitude, 20, 0.01},
                       {time.high, hertz, 0, amplitude, 20, 0.01}},
            .voice = Voice()};
}

} // namespace

class TestNesting : public QObject {
    Q_OBJECT

private slots:
    void levelsAndElementsAgreeWithAWalkUpTheParents() {
        std::mt19937 random(5);
        for (int round = 0; round < 200; ++round) {
            ProjectRecording recording;
            const int count = 1 + static_cast<int>(random() % 12);
            for (int n = 0; n < count; ++n) { // with loops, and parents that are not there
                const auto parent = random() % (count + 4);
                recording.events.edit().push_back(
                    eventAt(QString::number(n), {1.0 * n, n + 1.0},
                            parent > count + 1U ? QString() : QString::number(parent)));
            }
            cutBrokenLinks(recording);
            const Nesting nesting(recording.events.items());
            for (int n = 0; n < count; ++n) {
                int level = 1;
                for (int at = n; !recording.events[at].parent.isEmpty() && level <= count;
                     ++level) {
                    at = recording.events[at].parent.toInt();
                    QVERIFY(std::ranges::binary_search(nesting.withElements({at}), n));
                }
                QVERIFY(level <= count);
                QCOMPARE(nesting.levelOf(n), level);
                QCOMPARE(std::ssize(nesting.elementsOf(n)),
                         std::ranges::count(recording.events, QString::number(n), &Event::parent));
            }
        }
    }

    void aVeryDeepNestingIsRead() {
        std::vector<Event> chain{eventAt("0", {0, 1})};
        for (int n = 1; n < 100'000; ++n) {
            chain.push_back(eventAt(QString::number(n), {0, 1}, QString::number(n - 1)));
        }
        std::ranges::reverse(chain);
        QCOMPARE(Nesting(chain).depth(), 100'000);
    }

    void everyFormatThatCanKeepsTheNesting() {
        EventTable table;
        for (const char* file : {"a.wav", "b.wav"}) { // both use the same ids
            for (Event event : songs()) {
                event.file = file;
                event.label += file;
                table.events.push_back(event);
            }
        }
        for (const TableFormatInfo& format : tableFormats()) {
            QStringList warnings;
            const TableImport back = parseTable(tableBytes({table}, format.format, warnings));
            if (format.format == TableFormat::Audacity) {
                CHECK_CONTAINS(warnings.join(' '), "parents");
            } else {
                QCOMPARE(linksOf(back.table.events), linksOf(table.events));
                QVERIFY(!back.table.extraColumns.contains("parent"));
            }
        }
    }

    void aColumnOfParentsIsReadAsPeopleSaveIt() {
        for (const char* text : {"id,begin_s,end_s,label,parent\n1,0,9,a,\n2,1,2,b,1\n",
                                 "id,begin_s,end_s,label,parent\n1,0,9,a,NA\n2,1,2,b,1\n",
                                 "id,begin_s,end_s,label,parent\n1,0,9,a,\n2,1,2,b,1.0\n",
                                 "Parent;ID;begin_s;end_s;label\r\n 1 ;2;1;2;b\r\n;1;0;9;a\r\n",
                                 "begin_s,end_s,label,parent\n0,9,a,\n1,2,b,1\n"}) {
            const TableImport read = parseTable(text);
            QCOMPARE(linksOf(read.table.events), QStringList{"b<a"});
            QVERIFY(read.warnings.empty() && read.table.extraColumns.empty());
        }
    }

    void anyOtherColumnOfThatNameStaysTheUsersOwn() {
        const QByteArray head = "id,file,begin_s,end_s,parent\n";
        for (const auto& [rows, warns] :
             {std::pair{"1,a.wav,0,9,mother\n2,a.wav,1,2,father\n", false},
              {"1,a.wav,0,9,\n2,b.wav,1,2,1\n", false},
              {"1,a.wav,0,9,1\n", false},
              {"1,a.wav,0,9,\n2,a.wav,1,2,1\n3,a.wav,3,4,17\n", true},
              {"1,a.wav,0,9,2\n2,a.wav,1,2,1\n", true}}) {
            const TableImport read = parseTable(head + rows);
            QVERIFY(linksOf(read.table.events).empty());
            QCOMPARE(read.table.extraColumns, QStringList{"parent"});
            QVERIFY(!read.table.events.back().extras["parent"].isEmpty());
            QCOMPARE(read.warnings.join(' ').contains("no event is nested"), warns);
        }
        EventTable both{songs(), {"parent"}};
        both.events[0].extras["parent"] = "mother";
        QStringList warnings;
        const EventTable back = parseTable(tableBytes({both}, TableFormat::Csv, warnings)).table;
        QCOMPARE(linksOf(back.events), linksOf(both.events));
        QCOMPARE(back.events[0].extras["imported_parent"], "mother");
    }

    void elementsFollowTheirParentsThroughNewIds() {
        ProjectRecording recording{.events = songs()};
        std::vector<Event> copies = songs();
        for (Event& event : copies) {
            event.time = event.time.shifted(100);
            event.label += "'";
        }
        const QStringList expected = linksOf(copies) + linksOf(songs());
        QCOMPARE(mergeEvents(recording, copies), 7);
        QVERIFY(std::ranges::is_permutation(linksOf(recording.events.items()), expected));

        // A note that is pasted far from its song is not that song's.
        appendEvents(recording, {eventAt("3", {50, 51}, "2"), eventAt("9", {2, 3}, "2")});
        QCOMPARE(recording.events[14].parent + '|' + recording.events[15].parent, "|2");
        removeEvents(recording, std::array{1});
        QCOMPARE(recording.events[1].parent, "");
    }

    void splittingAgainKeepsTheElementsThatStay() {
        ProjectRecording recording{.events = songs()};
        const Interval band{1500, 3000};
        divideEvents(recording, std::array{Division{0, {{{1.2, 4}, band}, {{5, 6}, band}}}});
        QCOMPARE(linksOf(recording.events.items()),
                 (QStringList{"<e1", "e2<e1", "e3<e2", "e4<e2", "e7<e6"}));
        QVERIFY(recording.events[1].box(0) == Region({1.2, 4}, band));
        divideEvents(recording, std::array{Division{0}});
        QCOMPARE(recording.events.size(), 3U);
    }

    void eventsAreGroupedAndNeverInALoop() {
        ProjectRecording recording{.events = songs()};
        const int phrase = groupEvents(recording, {1, 2, 4});
        QVERIFY(recording.events[phrase].time == Interval(1, 9));
        QCOMPARE(linksOf(recording.events.items()),
                 (QStringList{"<e1", "e2<", "e3<e2", "e4<e2", "e5<", "e7<e6"}));
        QCOMPARE(groupEvents(recording, {5, 4}), 5); // it lies around the other
        CHECK_CONTAINS(errorOf([&] { chirpscope::setParent(recording, std::array{0}, "3"); }),
                       "its own elements");
        CHECK_CONTAINS(errorOf([&] { chirpscope::setParent(recording, std::array{0}, "99"); }),
                       "no event 99");
        QCOMPARE(parentForNewBox(recording, eventAt({}, {2.2, 2.8})), 1);
        QCOMPARE(parentForNewBox(recording, eventAt({}, {20, 21})), std::nullopt);
    }

    void anOldProjectGivesEachEventItsStrongestCall() {
        const QDir root = QDir::root();
        Project old;
        old.recordings = {
            {.path = root.filePath("a.wav"),
             .events = {eventAt("1", {0, 2}), eventAt("2", {5, 8}), eventAt("3", {6, 9})},
             .tracks = {callAt(1, {0.2, 1}, 2000, 0.1), callAt(2, {1, 1.8}, 3000, 0.2),
                        callAt(3, {0.1, 1.9}, 5000, 0.9), callAt(4, {1.5, 2.5}, 2000, 0.9),
                        callAt(5, {6.5, 7.5}, 2000, 0.5), callAt(6, {8.2, 8.8}, 2000, 0.5)}}};
        old.recordings[0].tracks.edit()[5].voice->kind = SoundKind::Echo;
        const QByteArray current = projectJson(old, root.path());
        QVERIFY(parseProject(current, root.path()).project == old);
        for (const char* version : {R"("version": 1)", R"("version": 2)"}) {
            const ProjectRecording read =
                parseProject(QByteArray(current).replace(R"("version": 3)", version), root.path())
                    .project.recordings[0];
            QVERIFY(read.events[0].track == EventTrack(old.recordings[0].tracks[1]));
            QVERIFY(!read.events[1].track && !read.events[2].track);
            QCOMPARE(trackCountOf(read), 6U);
        }
    }

    void theSamplesOfVersionThreeHoldElementsAndTracks() {
        for (const LoadedProject& loaded : {readProject(SAMPLES_DIR "/project-3.chirpscope"),
                                            Journal::read(SAMPLES_DIR "/unsaved-3.recovery")}) {
            const Event& note = loaded.project.recordings.at(0).events.at(1);
            QCOMPARE(note.parent, "1");
            QVERIFY(note.track && note.track->edited && note.track->points.at(1).freqHz == 5000);
            QVERIFY(loaded.warnings.empty());
        }
        const QByteArray orphaned = contentsOf(SAMPLES_DIR "/project-3.chirpscope")
                                        .replace(R"("parent": "1")", R"("parent": "8")");
        CHECK_CONTAINS(parseProject(orphaned, "/").warnings.join(' '), "parent is missing");
    }

    void aTrackIsRescaledWithItsEvent() {
        ProjectRecording recording{.events = {eventAt("1", {1, 2})}};
        recording.events.edit()[0].track = callAt(1, {1, 2}, 2000, 1);
        rescale(recording, 10);
        QVERIFY(recording.events[0].track->time() == recording.events[0].time);
        QCOMPARE(recording.events[0].track->points[0].freqHz, 20'000);
    }
};

QTEST_GUILESS_MAIN(TestNesting)
#include "test_nesting.moc"
