#include "core/tables/project_file.h"
#include "tests/support/tables.h"
#include "tests/ui/annotating_steps.h"
#include "tests/ui/random_edits.h"
#include "ui/features/review/review_grid.h"
#include "ui/features/review/scatter_canvas.h"
#include "ui/features/survey/file_list.h"
#include "ui/frame/plot/clock_ticks.h"
#include "ui/model/event_index.h"
#include "ui/model/label_list.h"

#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QLineEdit>
#include <QTabBar>
#include <QToolBar>
#include <QToolButton>

#include <ranges>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

namespace {

/// `count` boxes, each a little longer than the last, with no labels.
QString writeBoxes(const Scratch& scratch, int count) {
    QByteArray table = "begin_s,end_s,low_hz,high_hz\n";
    for (int i = 0; i < count; ++i) {
        table += QString("%1,%2,500,4500\n").arg(0.1 + 0.26 * i).arg(0.2 + 0.265 * i).toUtf8();
    }
    return scratch.write("boxes.csv", table);
}

Project withoutLayout(Project project) {
    project.layout = {};
    return project;
}

/// Whether the rows and the tracks are those of the document, and no id is used twice.
bool viewsAgree(const Workspace& workspace) {
    const Project& project = workspace.document.project();
    const Sequence& sequence = workspace.sequence();
    std::vector<Event> rows;
    std::vector<double> starts;
    bool unique = true;
    for (std::size_t index = 0; index < project.recordings.size(); ++index) {
        const auto part = sequence.partOf(index);
        const double offset = part ? sequence.offsets[*part] : 0;
        QSet<QString> ids;
        for (Event event : project.recordings[index].events) {
            unique = unique && !ids.contains(event.id);
            ids << event.id;
            if (part && event.track) {
                starts.push_back(event.track->time().low + offset);
            }
            event.time = event.time.shifted(offset);
            if (part || workspace.events.listsAll()) {
                rows.push_back(event);
            }
        }
        for (const Track& track : project.recordings[index].tracks) {
            if (part) {
                starts.push_back(track.time().low + offset);
            }
        }
    }
    const std::vector<Track>& tracks = workspace.tracks.all();
    return unique &&
           std::ranges::equal(rows, std::views::iota(0, workspace.events.size()), {}, {},
                              [&](int row) { return workspace.events.at(row); }) &&
           std::ranges::is_permutation(starts,
                                       tracks | std::views::transform([](const Track& track) {
                                           return track.time().low;
                                       })) &&
           std::ranges::adjacent_find(tracks, {}, &Track::id) == tracks.end();
}

void willType(Driver& user, const QString& text) {
    user.onNextDialog([text](QDialog& dialog) {
        QVERIFY(QTest::qWaitFor([&] { return QApplication::activeWindow() == &dialog; }));
        auto* field = dialog.findChild<QLineEdit*>();
        QTest::keyClicks(field, text);
        QTest::keyClick(field, Qt::Key_Return);
    });
}

} // namespace

/// A day's work: labels, review and many recordings.
class TestAnnotating : public QObject {
    Q_OBJECT

private slots:
    void twentyEventsAreLabelledReviewedSavedReopenedAndExportedByKey() {
        Driver user;
        openPlainly(user, {writeCalls(user.scratch), writeBoxes(user.scratch, 21)});
        std::vector<Event> expected = user.events().table().events;
        const QStringList names{"song", "call", "=buzz"};
        for (int row = 0; row < 21; ++row) {
            if (row < 3) { // a label that is typed gets the next digit
                user.press(Qt::Key_N);
                user.press(Qt::Key_Return);
                user.type(names[row]);
                user.press(Qt::Key_Return);
            } else {
                if (row == 3) {
                    user.press(Qt::Key_N);
                }
                user.press(static_cast<Qt::Key>(Qt::Key_1 + row % 3));
            }
            expected[row].label = names[row % 3];
        }
        QVERIFY(user.events().table().events == expected);

        user.press(Qt::Key_F6);
        user.press(Qt::Key_Home);
        user.press(Qt::Key_N);
        user.press(Qt::Key_1);
        user.press(Qt::Key_Right);
        user.press(Qt::Key_Delete);
        user.press(Qt::Key_Home);
        for (int step = 0; step < 3; ++step) {
            user.press(Qt::Key_N);
        }
        willType(user, "two birds");
        user.press(Qt::Key_Return, shift);
        expected[1].label = "song";
        expected[4].extras["notes"] = "two birds";
        expected.erase(expected.begin() + 3);
        QVERIFY(user.events().table().events == expected);
        Thumbnails& thumbnails = user.window().findChild<ReviewGrid*>()->thumbnails();
        QTRY_VERIFY(thumbnails.of({0, expected[3]}, {90, 60}) != nullptr);
        QCOMPARE(thumbnails.of({0, expected[3]}, {90, 60})->image.size(), QSize(90, 60));

        const QString path = user.scratch.path("day.chirpscope");
        user.willChooseFile(path);
        user.press(Qt::Key_S, ctrl);
        QVERIFY(!user.window().isWindowModified());
        const Project saved = user.workspace().document.withHeaders();
        user.restart();
        user.willChooseFile(path);
        user.press(Qt::Key_O, ctrl);
        QVERIFY(withoutLayout(user.window().project().snapshot()) == withoutLayout(saved));
        QVERIFY(user.events().table().events == expected);
        QVERIFY(!user.window().isWindowModified());

        user.willChooseFile(user.scratch.path("out.csv"));
        user.press(Qt::Key_E, ctrl | shift);
        for (Event& event : expected) {
            event.file = "calls.wav";
            event.origin = {}; // only a table of verdicts has it
        }
        QCOMPARE(expected.size(), 20U);
        QVERIFY(readTable(user.scratch.path("out.csv")).table.events == expected);
    }

    void anyEditsUndoRedoSaveAndLoadToTheSameDocument() {
        const Scratch scratch;
        const QStringList paths = recordingsIn(writeNight(scratch));
        for (unsigned seed = 0; seed < 150; ++seed) {
            const QByteArray which = "seed " + QByteArray::number(seed);
            std::mt19937 random(seed);
            Workspace workspace;
            ProjectModel project(workspace);
            const auto show = [&](const ProjectModel::Indices& indices) {
                QStringList files;
                for (const std::size_t index : indices) {
                    files << paths[static_cast<qsizetype>(index)];
                }
                project.present(indices, {Recording::join(files),
                                          {256, {0, 4000}, {-90, -30}, {{0, 1}, {0, 4000}}}});
            };
            project.add(paths);
            const std::vector<ProjectModel::Indices> choices{{0},       {1},    {2},
                                                             {0, 1, 2}, {1, 2}, {0, 2}};
            QUndoStack& history = workspace.document.history();
            const auto contents = [&] {
                Project now = project.snapshot();
                now.thresholds = {}; // undo leaves them alone
                for (ProjectRecording& recording : now.recordings) {
                    recording.fileBytes = 0; // noted on showing, and not undone
                }
                return now;
            };
            std::vector<Project> states{contents()};
            for (auto edits = 1 + random() % 80; edits > 0; --edits) {
                if (!workspace.recording() || random() % 6 == 0) {
                    show(choices[random() % choices.size()]);
                    QVERIFY2(contents() == states.back(), which);
                }
                const std::size_t before = history.index();
                editAtRandom(workspace, project, random);
                if (std::cmp_greater(history.index(), before)) {
                    states.push_back(contents());
                }
                states.resize(history.index() + 1);
                QVERIFY2(contents() == states.back(), which);
                QVERIFY2(viewsAgree(workspace), which);
            }
            const int steps = history.index();
            for (const int step : {steps / 2, 0, steps / 3, steps}) {
                history.setIndex(step);
                QVERIFY2(contents() == states[step] && viewsAgree(workspace), which);
                show(choices[random() % choices.size()]);
            }
            show({0, 1, 2});
            const Project end = project.snapshot();
            saveProject(scratch.path("p.chirpscope"), end);
            project.reset(readProject(scratch.path("p.chirpscope")).project);
            QVERIFY2(project.snapshot() == end, which);
            show({0, 1, 2});
            QVERIFY2(project.snapshot() == end, which);
        }
    }

    void theIndexFindsWhatASearchOfEveryEventFinds() {
        std::mt19937 random(1);
        std::uniform_real_distribution<double> unit(0, 1);
        std::vector<Event> events(400);
        for (Event& event : events) {
            const double begin = 100 * unit(random);
            event = {.channel = unit(random) < 0.5 ? 1 : 2,
                     .time = {begin, begin + 5 * std::pow(unit(random), 12)}};
        }
        std::vector<EventIndex::Entry> entries;
        entries.reserve(events.size());
        for (int row = 0; const Event& event : events) {
            entries.push_back({event.time, row++, event.channel});
        }
        const EventIndex index(entries);
        const std::vector<bool> marks = index.occupied(2, {0, 100}, 200);
        for (int column = 0; column < 200; ++column) {
            const Interval time{0.5 * column, 0.5 * column + 0.5};
            std::vector<int> rows;
            for (int row = 0; row < std::ssize(events); ++row) {
                if (events[row].channel == 2 && events[row].time.overlaps(time)) {
                    rows.push_back(row);
                }
            }
            QVERIFY(std::ranges::is_permutation(index.entriesIn(2, time), rows, {},
                                                &EventIndex::Entry::row));
            QCOMPARE(marks[column], !rows.empty());
        }
    }

    void candidatesHideUnderTheThresholdAndAreExportedOnlyOnceAccepted() {
        Driver user;
        openPlainly(user, {writeCalls(user.scratch), writeBoxes(user.scratch, 1)});
        const Event own = user.events().at(0);
        std::vector<Event> run{own};
        for (const double score : {0.9, 0.2, 0.8, 0.7}) {
            run.push_back({.time = {5 * score, 5 * score + 0.1},
                           .score = score,
                           .status = Status::Candidate});
        }
        QCOMPARE(user.addCandidates(run), 4);
        user.events().setThreshold(0.5);
        QCOMPARE(user.window().table().events().shownRows(), (std::vector{0, 1, 3, 4}));
        user.click(user.main(), {1.05, 3000});
        QCOMPARE(user.events().currentRow(), EventList::noRow);

        user.events().select(1);
        user.press(Qt::Key_A);
        user.press(Qt::Key_R);
        QVERIFY(user.events().shownEvent()->score == 0.7);
        user.window().tables().exportTo(user.scratch.path("out.csv"),
                                        TableCommands::Content::Events);
        user.settle();
        const auto rows = rowsOf(contentsOf(user.scratch.path("out.csv")));
        QCOMPARE(rows.size(), 2);
        QCOMPARE(rows[1]["score"], "0.9");
        for (int step = 0; step < 3; ++step) {
            user.press(Qt::Key_Z, ctrl);
        }
        QVERIFY(user.events().table().events == std::vector{own});
    }

    void theTableFiltersEditsInBulkCopiesAndPastes() {
        Driver user;
        openPlainly(
            user,
            {writeCalls(user.scratch),
             user.scratch.write(
                 "t.csv",
                 "begin,end,label,site\n1,1.5,song,north\n2,2.1,song,south\n3,4,=call,north\n")});
        EventsTable& table = user.window().table();
        using Rows = std::vector<int>;
        for (const auto& [text, rows] :
             std::vector<std::pair<QString, Rows>>{{"NORTH", {0, 2}},
                                                   {"song -north", {1}},
                                                   {"duration_s >= 0,5", {0, 2}},
                                                   {"center_time_s>1.9 label!=song", {2}},
                                                   {"label=\"=call\"", {2}},
                                                   {"no_such<1", {0, 1, 2}}}) {
            table.events().setFilter(text, EventsModel::Kind::All);
            QCOMPARE(table.events().shownRows(), rows);
        }
        CHECK_CONTAINS(table.events().filterProblem(), "no_such");

        user.press(Qt::Key_F, ctrl);
        user.type("north");
        user.press(Qt::Key_Return);
        user.press(Qt::Key_A, ctrl);
        willType(user, "windy");
        user.press(Qt::Key_Return, shift);
        QCOMPARE(user.events().at(2).extras.value("notes"), "windy");
        QVERIFY(!user.events().at(1).extras.contains("notes"));

        table.setHiddenHeadings({"id"});
        user.press(Qt::Key_C, ctrl);
        const auto copied = rowsOf(QApplication::clipboard()->text().toUtf8(), '\t');
        QCOMPARE(copied.size(), 2);
        QCOMPARE(copied[1]["label"], "'=call");
        QVERIFY(!copied[1].contains("id") && !copied[1]["center_freq_hz"].isEmpty());
        user.workspace().focus.set({{3.5, 4.5}, {0, 4000}});
        user.press(Qt::Key_V, ctrl);
        QCOMPARE(user.events().size(), 5);
        QVERIFY(user.events().at(4).time == Interval(4.5, 5.5));
        QCOMPARE(user.events().at(4).label, "=call");

        user.press(Qt::Key_F7);
        user.window().findChild<QComboBox*>("plot_up")->setCurrentText("Begin (s)");
        user.click(*user.window().findChild<ScatterCanvas*>(), {1, 3});
        QCOMPARE(user.events().selectedRows(), Rows{2});
    }

    void aLabelListIsImportedAndItsKeysYieldToCommands() {
        Driver user;
        openPlainly(user, {writeCalls(user.scratch), writeBoxes(user.scratch, 3)});
        user.willChooseFile(
            user.scratch.write("labels.txt", "wren\t#ff0000\tw\nalarm\t#00ff00\ta\nother\n"));
        user.window().findChild<QAction*>("importLabels")->trigger();
        user.settle();
        QCOMPARE(user.workspace().labels().colourOf("wren", {}), QColor(Qt::red));
        user.press(Qt::Key_N);
        user.press(Qt::Key_W);
        user.press(Qt::Key_A, shift);
        user.press(Qt::Key_1);
        QCOMPARE(user.events().at(0).label + user.events().at(1).label + user.events().at(2).label,
                 "wrenalarmother");
    }

    void eachFileOfAFolderKeepsItsEventsAlsoInASequence() {
        Driver user;
        openPlainly(user, {writeNight(user.scratch)});
        ProjectModel& project = user.window().project();
        user.events().add({.time = {0.1, 0.3}, .label = "first"});
        user.press(Qt::Key_N, shift);
        QCOMPARE(user.events().size(), 0);
        user.events().add({.time = {0.1, 0.3}, .label = "second"});
        const Project apart = project.snapshot();

        user.press(Qt::Key_J, ctrl);
        QCOMPARE(user.workspace().signal()->duration(), 9);
        QCOMPARE(user.events().at(1).time.low, 3.1);
        QVERIFY(project.snapshot().recordings[1].events == apart.recordings[1].events);
        const Ticks ticks = clockTicks(*user.workspace().recording(), {0, 9}, 700);
        QCOMPARE(ticks.values, (std::vector<double>{0, 5}));
        QCOMPARE(ticks.labels[0] + "," + ticks.labels[1], "05-31 23:59:55,06-01 00:00:00");

        user.events().edit({0}, "move", [](Event& event) { event.time = {4, 5}; });
        const std::vector<Event> both = project.snapshot().recordings[1].events.items();
        QVERIFY(both.size() == 2 && both[1].time == Interval(1, 2) && both[0].id != both[1].id);
        user.settle();
        const FileListModel& files = user.window().findChild<FileList*>()->files();
        QCOMPARE(files.indexOf(1).data(FileListModel::CountRole), "2");
        QCOMPARE(files.indexOf(1).data(FileListModel::DetailRole), "3 s · 2024-05-31 23:59:58");
    }

    void aSequenceIsMeasuredAlikeOnScreenAndInTheExport() {
        Driver user;
        const QString night = writeNight(user.scratch);
        openPlainly(user, {night});
        user.press(Qt::Key_J, ctrl);
        user.events().add({.time = {2.5, 4.2}});
        user.events().add({.time = {6.3, 7.4}});
        const QString path = user.scratch.path("sequence.csv");
        user.window().tables().exportTo(path, TableCommands::Content::Measurements);
        user.settle();
        const auto rows = rowsOf(contentsOf(path));
        const EventsModel& table = user.window().table().events();
        const auto shown = [&](int row, const QString& heading) {
            return *table.numberAt(user.events().refAt(row),
                                   static_cast<int>(table.headings().indexOf(heading)));
        };
        for (const auto& [row, offset] : {std::pair{0, 0.0}, {1, 6.0}}) {
            CHECK_NEAR(shown(row, "p2_time_s"), offset + rows[row]["p2_time_s"].toDouble(), 1e-9);
            QCOMPARE(shown(row, "total_energy"), rows[row]["total_energy"].toDouble());
        }
        QVERIFY(shown(0, "p2_time_s") > 3);
        const auto alone = rowsOf(runCli({"measure", night, "--events", path}).out);
        QCOMPARE(alone[1]["total_energy"], rows[1]["total_energy"]);
    }

    void copyingFromAListWithNoCurrentRowCopiesNothing() {
        Driver user;
        openPlainly(user, {writeCalls(user.scratch)});
        int lists = 0;
        for (auto* view : user.window().findChildren<QAbstractItemView*>()) {
            if (view->model() != nullptr && !view->currentIndex().isValid()) {
                QTest::keyClick(view, Qt::Key_C, Qt::ControlModifier);
                QVERIFY(!view->model()->data({}).isValid());
                ++lists;
            }
        }
        QVERIFY(lists >= 3);
    }

    void aTypedLabelAcceptsACandidate() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        user.events().add({.time = {1, 1.5}, .score = 20, .status = Status::Candidate});
        user.press(Qt::Key_Return);
        user.type("rare");
        user.press(Qt::Key_Return);
        QCOMPARE(user.confirmedCount(), 1);
        QCOMPARE(user.events().at(0).label, "rare");
    }

    void aBoxDrawnOnAStackedChannelBelongsToIt() {
        Driver user;
        openPlainly(user, {writeCalls(user.scratch)});
        user.press(Qt::Key_K, ctrl | shift);
        user.press(Qt::Key_0, ctrl);
        for (auto* canvas : user.window().findChildren<SpectrogramCanvas*>()) {
            if (canvas->accessibleName() == "Channel 2") {
                const Raster& raster = canvas->feed().picture()->raster;
                QVERIFY(*raster.levelAt(3, 6000) >
                        *user.main().feed().picture()->raster.levelAt(3, 6000) + 30);
                user.drag(*canvas, {2, 5000}, {3, 7000});
            }
        }
        QCOMPARE(user.events().size(), 1);
        QCOMPARE(user.events().at(0).channel, 2);
        QCOMPARE(user.workspace().channel(), 2);
    }

    void everyPageFitsASmallScreenAndNoKeyHasTwoMeanings() {
        applyTheme(Theme::Dark);
        Driver user;
        user.drop({writeNight(user.scratch), writeBoxes(user.scratch, 3)});
        QCOMPARE(user.window().size(), QSize(1366, 768));
        QVERIFY(user.window().minimumSizeHint().height() <= 700);
        for (const auto* tabs : user.window().findChildren<QTabBar*>()) {
            QVERIFY(tabs->tabRect(tabs->count() - 1).right() < tabs->width());
        }
        for (const auto* bar : user.window().findChildren<QToolBar*>()) {
            QVERIFY(!bar->findChild<QToolButton*>("qt_toolbar_ext_button")->isVisible());
        }
        QList<QKeySequence> keys;
        for (const auto* action : user.window().findChildren<QAction*>()) {
            for (const QKeySequence& key :
                 action->isEnabled() ? action->shortcuts() : QList<QKeySequence>()) {
                QVERIFY2(!keys.contains(key), qPrintable(key.toString()));
                keys << key;
            }
        }
    }
};

QTEST_MAIN(TestAnnotating)
#include "test_annotating.moc"
