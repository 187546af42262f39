// From songs to the numbers of a paper, in the window.
#include "core/tables/event_files.h"
#include "tests/nesting/songs.h"
#include "tests/ui/driver.h"
#include "ui/frame/panes/tier_strip.h"
#include "ui/frame/plot/chart.h"
#include "ui/frame/storage/project_store.h"

#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QSlider>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

namespace {

/// The two songs with their boxes, of which the first is selected.
struct Singer : Driver {
    Singer() : sound(Songs::write(scratch)) {
        drop({sound});
        events().import(EventFile::open(scratch.write("boxes.csv", Songs::boxes)).events().table);
        workspace().view.set({{0, 4.5}, {0, 5000}});
        choose(0);
    }

    void choose(int row) {
        events().select(row);
        main().setFocus();
        settle();
    }
    EventsModel& table() { return window().table().events(); }
    QString cell(int row, const QString& heading) {
        return table().textAt(events().refAt(row),
                              static_cast<int>(table().headings().indexOf(heading)));
    }
    void clickArrowOf(int place) {
        EventsTable& view = window().table();
        const QRect cell = view.visualRect(table().index(place, EventsModel::Id));
        QTest::mouseClick(view.viewport(), Qt::LeftButton, {},
                          {cell.left() + 8, cell.center().y()});
        settle();
    }
    /// Splits both songs, and labels their notes a, b, a, b and so on.
    void labelNotes() {
        trigger("selectAll");
        trigger("splitEvents");
        for (int row = 2; row < events().size(); ++row) {
            events().accept({row}, row % 2 == 0 ? "a" : "b");
        }
        table().level.set(2);
        settle();
    }
    /// Waits for the page, which follows its events after a moment.
    QByteArray exported(const QString& page, const QString& what, const QString& name) {
        trigger(page + "Page");
        for (int round = 0; round < 4; ++round) {
            QTest::qWait(10);
            settle();
        }
        willChooseFile(scratch.path(name));
        trigger(page + what);
        return contentsOf(scratch.path(name));
    }

    QString sound;
};

} // namespace

class TestSongWindow : public QObject {
    Q_OBJECT

private slots:
    void aSplitShowsInTiersFoldsInTheTableAndIsMeasured() {
        Singer user;
        user.press(Qt::Key_S, Qt::ShiftModifier);
        QCOMPARE(user.events().elementCount(0), 8);
        QCOMPARE(user.events().selectedRows(), std::vector{0});
        QCOMPARE(user.table().shownRows(), (std::vector{0, 2, 3, 4, 5, 6, 7, 8, 9, 1}));
        QCOMPARE(user.named<QLabel>("count").text(), "2 events, 8 elements");
        CHECK_NEAR(user.reading("element_rate_hz").value.value_or(0), 8, 0.05);
        TierStrip& tiers = *user.window().findChild<TierStrip*>();
        QVERIFY(tiers.isVisible() && tiers.barOf(2).top() > tiers.barOf(0).bottom());

        user.drag(tiers, tiers.barOf(3).center().toPoint(), tiers.barOf(5).center().toPoint());
        QCOMPARE(user.events().selectedRows(), (std::vector{3, 4, 5}));
        user.clickArrowOf(0);
        QCOMPARE(user.table().shownRows(), (std::vector{0, 1}));
        QCOMPARE(user.events().selectedRows(), std::vector{0});
        user.click(user.main(), {0.53, 2500}); // on the first note
        QCOMPARE(user.table().placeOf(user.events().currentRow()), 1);

        user.press(Qt::Key_Delete);
        QCOMPARE(user.cell(0, "element_count"), "7");
        user.drag(user.pane(0).canvas(), {0.5, 3000}, {0.56, 2000});
        QCOMPARE(user.cell(0, "element_count"), "8");
        QCOMPARE(user.table().placeOf(user.events().currentRow()), 1);
        user.choose(0);
        user.press(Qt::Key_Delete);
        QCOMPARE(user.events().size(), 1);
    }

    void choosingALevelByKeyNeitherLabelsNorWidensTheWindow() {
        Singer user;
        user.trigger("splitEvents");
        auto& level = user.named<QComboBox>("level");
        level.showPopup();
        QVERIFY(QTest::qWaitForWindowExposed(level.view()->window()));
        QWindow* list = level.view()->window()->windowHandle();
        QTest::keyClick(list, Qt::Key_Down);
        QTest::keyClick(list, Qt::Key_Return);
        user.settle();
        QCOMPARE(*user.table().level, 1);
        QVERIFY(qobject_cast<QLineEdit*>(user.window().focusWidget()) == nullptr);
        user.goTo(Place::Results);
        QVERIFY(user.window().minimumSizeHint().width() < 1200);
    }

    void theSliderLosesNoLabelAndIsOneUndoStep() {
        Singer user;
        user.trigger("splitEvents");
        user.events().accept({4}, "c");
        user.choose(0);
        const Project labelled = user.workspace().document.project();
        const int steps = user.events().history().count();
        auto& slider = user.named<QSlider>("fineness");
        for (const int value : {-4, -7, -10}) {
            slider.setValue(value);
            user.settle();
        }
        QVERIFY(user.events().elementCount(0) < 8);
        QCOMPARE(user.events().history().count(), steps + 1);
        slider.setValue(0);
        user.settle();
        QVERIFY(user.workspace().document.project().recordings == labelled.recordings);
        slider.setValue(-10);
        user.settle();
        user.trigger("undo");
        QVERIFY(user.workspace().document.project().recordings == labelled.recordings);
    }

    void foldedElementsAreExportedAndCopied() {
        Singer user;
        user.trigger("selectAll");
        user.trigger("splitEvents");
        QCOMPARE(user.table().rowCount(), 2);
        user.table().setFilter("begin_s<2", EventsModel::Kind::All);
        user.willChooseFile(user.scratch.path("out.csv"));
        user.trigger("exportEvents");
        const auto rows = rowsOf(contentsOf(user.scratch.path("out.csv")));
        QCOMPARE(rows.size(), 9);
        QCOMPARE(rows.back()["parent"], "1");

        user.choose(0);
        user.trigger("copy");
        user.trigger("pasteInPlace");
        QCOMPARE(user.events().elementCount(0) + user.events().elementCount(15), 16);
    }

    void importedElementsFindSongsThatAreThereAlready() {
        Singer user;
        const QString table = user.scratch.path("notes.csv");
        runCli({"split", user.sound, "--events", user.scratch.path("boxes.csv"), "--with-parents",
                "-o", table});
        user.drop({table});
        QCOMPARE(user.events().size(), 15);
        QCOMPARE(user.events().elementCount(1), 5);
        QVERIFY(!user.notice().contains("ids"));
    }

    void aCorrectedTrackReachesTheTableAndTheCommandLine() {
        Singer user;
        user.trigger("splitEvents");
        user.trigger("selectElements");
        user.press(Qt::Key_E, Qt::ShiftModifier);
        QCOMPARE(user.workspace().tracks.ownedIds().size(), 8U);
        QCOMPARE(user.cell(2, "f0_source"), "traced");
        CHECK_NEAR(user.cell(2, "end_f0_hz").toDouble(), 3000, 100);

        user.choose(2);
        QTest::mouseClick(&user.named<QPushButton>("editTrackButton"), Qt::LeftButton);
        user.workspace().view.set({{0.45, 0.6}, {0, 5000}});
        const TrackPoint end = user.events().at(2).track->points.back();
        user.drag(user.main(), {end.timeS, end.freqHz}, {0.53, 2500});
        QCOMPARE(user.cell(2, "f0_source"), "edited");
        CHECK_NEAR(user.cell(2, "end_f0_hz").toDouble(), 2500, 30);
        user.trigger("octaveDown");
        CHECK_NEAR(user.cell(2, "end_f0_hz").toDouble(), 1250, 30);
        const QString edited = user.cell(2, "end_f0_hz");

        user.trigger("eventOfTrack");
        QCOMPARE(user.reading("f0_source").text, "edited");
        user.trigger("traceEvents");
        const QString path = user.scratch.path("songs.chirpscope");
        user.window().store().saveAs(path);
        user.settle();
        const auto rows =
            rowsOf(runCli({"measure", user.sound, "--events", path, "--contour"}).out);
        QCOMPARE(rows.at(2)["end_f0_hz"] + rows[2]["f0_source"], edited + "edited");
        QCOMPARE(rows.at(3)["end_f0_hz"], user.cell(3, "end_f0_hz"));
    }

    void aTrackGoesBetweenLooseAndOwnedAndIsNeverLost() {
        Singer user;
        TrackList& tracks = user.workspace().tracks;
        user.workspace().view.set({{0.4, 0.8}, {0, 5000}});
        user.press(Qt::Key_T);
        user.click(user.main(), {0.53, 2500}); // it is too short to be the song's
        QVERIFY(tracks.all().size() == 1 && tracks.ownedIds().empty());
        user.trigger("eventsFromTracks");
        QVERIFY(user.events().at(2).track && tracks.all().size() == 1);

        user.events().edit({2}, "move", [](Event& event) { event.time = {2, 2.1}; });
        QVERIFY(tracks.all().size() == 1 && tracks.ownedIds().empty());
        tracks.select({tracks.all().front().id});
        user.trigger("attachTrack");
        QVERIFY(user.events().at(0).track);
        user.trigger("deleteTracks");
        QVERIFY(!user.events().at(0).track && tracks.all().empty());
        user.trigger("undo");
        QVERIFY(user.events().at(0).track && tracks.ownedIds().size() == 1);
    }

    void resultsGiveWhatTheCommandLineDoes() {
        Singer user;
        user.labelNotes();
        const QString project = user.scratch.path("songs.chirpscope");
        const QString measured = user.scratch.path("measured.csv");
        user.window().store().saveAs(project);
        user.settle();
        runCli({"measure", user.sound, "--events", project, "--timing", "-o", measured});
        for (const auto& [page, flags] :
             {std::pair{"values", QStringList{"--values", "time_range_s", "interval_any_s"}},
              {"transitions", {"--by", "label", "next_label"}}}) {
            const auto shown = rowsOf(user.exported(page, "Table", QString(page) + ".csv"));
            const auto rows =
                rowsOf(runCli(QStringList{"summary", measured, "--level", "2"} + flags).out);
            QVERIFY(shown.size() == rows.size() && rows.size() >= 2);
            for (int n = 0; n < rows.size(); ++n) {
                for (const QString& heading : rows[n].keys()) {
                    QCOMPARE(shown[n][heading], rows[n][heading]);
                }
            }
            CHECK_CONTAINS(QString(user.exported(page, "Figure", QString(page) + ".svg")), "Label");
        }
    }

    void theValuesAsShownHaveTheirUnitsAndTheirSettings() {
        Singer user;
        user.labelNotes();
        const auto rows = rowsOf(user.exported("values", "AsShown", "shown.tsv"), '\t');
        const auto interval = std::ranges::find(rows, "Interval, any label (s)",
                                                [](const auto& row) { return row["Value"]; });
        QVERIFY(interval != rows.end());
        QCOMPARE(interval->value("Label") + ' ' + interval->value("n"), "a 5");
        CHECK_NEAR(interval->value("Mean").toDouble(), Songs::periodS, 0.001);
        CHECK_CONTAINS(QString(contentsOf(user.scratch.path("shown.tsv.settings.json"))),
                       "methods");
    }

    void aCellOfTransitionsListsItsEvents() {
        Singer user;
        user.labelNotes();
        user.exported("transitions", "Table", "t.csv");
        auto& view = user.named<ChartView>("transitions_chart");
        const QRectF plot = view.plot(); // its second cell is a, then b
        QTest::mouseClick(&view, Qt::LeftButton, {},
                          QPointF(plot.center().x(), plot.top() + plot.height() / 4).toPoint());
        user.settle();
        QCOMPARE(user.table().shownRows(), (std::vector{2, 4, 6, 8, 10, 12}));
    }

    void overlaidTracksStartTogether() {
        Singer user;
        user.labelNotes();
        const auto points = rowsOf(user.exported("overlay", "Table", "points.csv"));
        int starts = 0;
        for (const auto& point : points) {
            starts += point["since_start_s"] == "0" ? 1 : 0;
            CHECK_NEAR(point["f0_hz"].toDouble(),
                       2000 + 1000 * point["since_start_s"].toDouble() / Songs::noteS, 150);
        }
        QCOMPARE(starts, 13);
        CHECK_CONTAINS(QString(user.exported("overlay", "Figure", "overlay.svg")), "(n = 7)");
    }
};

QTEST_MAIN(TestSongWindow)
#include "test_song_window.moc"
