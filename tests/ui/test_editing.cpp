#include "core/dsp/stft_settings.h"
#include "core/views/gabor/gabor_settings.h"
#include "tests/ui/driver.h"
#include "ui/features/measure/event_card.h"
#include "ui/frame/panes/overview_strip.h"
#include "ui/frame/panes/pane_strip.h"

#include "core/views/line_width.h"
#include <QLabel>
#include <QToolButton>
#include <QTreeWidget>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

/// What the mouse and the keys do on the spectrograms.
class TestEditing : public QObject {
    Q_OBJECT

    std::unique_ptr<Driver> user_;

    Region view() { return user_->workspace().view.region(); }
    Region focus() { return user_->workspace().focus.region(); }
    Region boxAt(int row) { return user_->workspace().boxOf(user_->events().at(row)); }

private slots:
    void init() {
        user_ = std::make_unique<Driver>();
        user_->drop({writeCalls(user_->scratch)});
    }

    void cleanup() { user_.reset(); }

    void thePanesFillWithTheMostProminentSoundWithoutAClick() {
        QVERIFY(focus().time.overlaps({1.2, 1.3}) && focus().freq.contains(3000));
        for (std::size_t index = 0; index < 3; ++index) {
            QVERIFY(user_->pane(index).canvas().isFinished());
            QCOMPARE(user_->pane(index).canvas().plotRect().size(),
                     user_->pane(0).canvas().plotRect().size());
            const TfImage& image = user_->pane(index).model().picture()->result.image;
            const auto frame = image.frame(image.time.nearest(1.25));
            CHECK_NEAR(image.freq.at(std::ranges::max_element(frame) - frame.begin()), 3000, 60);
        }
    }

    void boxesAreEditedInAnyPaneWithUndoAndRedo_data() {
        QTest::addColumn<int>("pane");
        QTest::newRow("main") << -1;
        QTest::newRow("standard") << 0;
        QTest::newRow("super-resolution") << 1;
        QTest::newRow("gabor") << 2;
    }

    void boxesAreEditedInAnyPaneWithUndoAndRedo() {
        QFETCH(int, pane);
        SpectrogramCanvas& canvas =
            pane < 0 ? static_cast<SpectrogramCanvas&>(user_->main()) : user_->pane(pane).canvas();
        user_->workspace().focus.set({{0.7, 1.9}, {1000, 5000}});
        canvas.setFocus();
        std::vector<std::vector<Event>> history{{}};
        const auto keep = [&] { history.push_back(user_->events().table().events); };

        user_->drag(canvas, {1.5, 4000}, {1.0, 2000});
        keep();
        const Region drawn = boxAt(0);
        CHECK_NEAR(drawn.time.low, 1.0, 0.01);
        CHECK_NEAR(drawn.freq.high, 4000, 40);

        user_->drag(canvas, {1.25, 3000}, {1.30, 3200});
        keep();
        const Region moved = boxAt(0);
        CHECK_NEAR(moved.time.low, drawn.time.low + 0.05, 0.01);
        CHECK_NEAR(moved.freq.low, drawn.freq.low + 200, 40);
        CHECK_NEAR(moved.time.size(), drawn.time.size(), 1e-3);

        user_->drag(canvas, {moved.time.high, 3000}, {1.4, 3100});
        keep();
        CHECK_NEAR(boxAt(0).time.high, 1.4, 0.01);
        QVERIFY(boxAt(0).time.low == moved.time.low && boxAt(0).freq == moved.freq);

        user_->press(Qt::Key_Return);
        user_->type("<b>z 0-h"); // every one of these is also a shortcut, or markup
        user_->press(Qt::Key_Return);
        keep();
        QCOMPARE(user_->events().at(0).label, "<b>z 0-h");
        QVERIFY(view().time == Interval(0, 6));

        user_->press(Qt::Key_Delete);
        keep();
        QCOMPARE(user_->events().size(), 0);

        for (auto state = history.rbegin() + 1; state != history.rend(); ++state) {
            user_->press(Qt::Key_Z, Qt::ControlModifier);
            QVERIFY(user_->events().table().events == *state);
        }
        for (auto state = history.begin() + 1; state != history.end(); ++state) {
            user_->press(Qt::Key_Y, Qt::ControlModifier);
            QVERIFY(user_->events().table().events == *state);
        }
    }

    void valuesFollowADragAndEscapeTakesItBack() {
        MainSpectrogram& main = user_->main();
        user_->drag(main, {0.9, 500}, {1.6, 4500});
        const Event before = user_->events().at(0);
        CHECK_NEAR(user_->reading("center_freq_hz").text.toDouble(), 3, 0.08);
        user_->hold(main, Driver::pointOn(main, {1.25, 3000}), Driver::pointOn(main, {4.5, 3000}));
        CHECK_NEAR(user_->reading("center_freq_hz").text.toDouble(), 1, 1e-4); // in kHz
        user_->press(Qt::Key_Escape);
        QTest::mouseRelease(&main, Qt::LeftButton);
        QVERIFY(user_->events().at(0) == before);
        QCOMPARE(user_->events().history().count(), 1);
        CHECK_NEAR(user_->reading("center_freq_hz").text.toDouble(), 3, 0.08);
    }

    void theNextEventIsReadyAfterAPauseButNotWithOldSettings() {
        user_->events().add({.time = {4, 5}, .lowHz = 500, .highHz = 1500});
        user_->events().add({.time = {1, 1.5}, .lowHz = 1800, .highHz = 4200});
        user_->settle();
        const PaneModel& pane = user_->pane(0).model();
        user_->window().table().selectNeighbour(-1);
        QCOMPARE(pane.state(), PaneModel::State::Done);
        QVERIFY(pane.picture()->region == user_->workspace().focus.region());

        user_->settle();
        user_->workspace().settingsOf("standard").set(Settings().set(stft_setting::fft, 128));
        user_->window().table().selectNeighbour(1);
        QCOMPARE(pane.state(), PaneModel::State::Working);
    }

    void aBoxWiderThanTheViewStaysEditable() {
        user_->drag(user_->main(), {0.5, 1000}, {5.5, 3000});
        user_->workspace().view.set({{2, 2.001}, view().freq});
        user_->events().select(EventList::noRow);
        user_->click(user_->main(), {2.0005, 2000});
        QCOMPARE(user_->events().currentRow(), 0);
        const Region before = boxAt(0);
        user_->drag(user_->main(), {2.0005, before.freq.high}, {2.0005, 4000});
        CHECK_NEAR(boxAt(0).freq.high, 4000, 40);
        QVERIFY(boxAt(0).time == before.time);
    }

    void zoomKeepsThePointUnderTheMouse() {
        MainSpectrogram& main = user_->main();
        for (const bool logarithmic : {false, true}) {
            QCOMPARE(*user_->workspace().logFrequency, logarithmic);
            const QPointF before = main.pointOf(1.25, 1000);
            const Region whole = main.viewport().region;
            user_->wheel(main, {1.25, 1000}, 5);
            QVERIFY(view().time.size() < whole.time.size() / 2);
            user_->wheel(main, {1.25, 1000}, 3, Qt::ControlModifier);
            QVERIFY(view().freq.size() < 0.6 * whole.freq.size());
            CHECK_NEAR((main.pointOf(1.25, 1000) - before).manhattanLength(), 0, 0.01);
            user_->press(Qt::Key_0);
            QVERIFY(view() == user_->workspace().home());
            user_->press(Qt::Key_L);
        }
    }

    void keysAndDragsPanWithinTheRecording() {
        user_->press(Qt::Key_Plus);
        QCOMPARE(view().time.size(), 3.0);
        user_->press(Qt::Key_End);
        QCOMPARE(view().time.low, 3.0);
        user_->press(Qt::Key_Right);
        QCOMPARE(view().time.low, 3.0);
        user_->drag(user_->main(), Driver::pointOn(user_->main(), {4, 2000}),
                    Driver::pointOn(user_->main(), {5, 2000}), Qt::MiddleButton);
        CHECK_NEAR(view().time.low, 2, 0.01);
        user_->click(*user_->window().findChild<OverviewStrip*>(), {0.5, 2000});
        CHECK_NEAR(view().time.high, 3, 1e-9);
        QCOMPARE(user_->events().size(), 0);
    }

    void theLensAndThePanesMoveOneFocus() {
        const Region before = focus();
        const QPoint tab = user_->main().lensTab().center().toPoint();
        user_->drag(user_->main(), tab, tab + QPoint(200, 0));
        CHECK_NEAR(focus().time.low,
                   before.time.low + 200 * user_->main().viewport().secondsPerPixel(), 1e-3);
        user_->wheel(user_->pane(1).canvas(), {focus().time.centre(), 3000}, 2);
        CHECK_NEAR(focus().time.size(), 0.64 * before.time.size(), 1e-3);
        QVERIFY(user_->pane(2).canvas().viewport().region == focus());
        QVERIFY(view().time == Interval(0, 6));
    }

    void aWaitingPaneSaysSoAndCanBeCancelled() {
        FocusPane& pane = user_->pane(1);
        user_->workspace().focus.set({{3, 6}, {0, 2000}});
        QVERIFY(!pane.model().picture());
        CHECK_CONTAINS(pane.canvas().statusText(), "Standard preview · computing");
        QCOMPARE(user_->workspace().jobs.activity()->title, "Computing the focus");
        user_->workspace().jobs.cancelActivity();
        user_->settle();
        QVERIFY(!pane.model().picture());
        CHECK_CONTAINS(pane.canvas().statusText(), "cancelled");
        user_->click(pane.canvas(), {4, 500});
        QVERIFY(pane.canvas().isFinished());
        QCOMPARE(pane.canvas().statusText(), "");
    }

    void panesAreHiddenMaximisedAndSetToAnotherMethod() {
        user_->press(Qt::Key_2, Qt::ControlModifier);
        user_->workspace().focus.set({{4, 5}, {0, 2000}});
        user_->settle();
        QVERIFY(!user_->pane(1).isVisible() && !user_->pane(1).model().picture());
        user_->press(Qt::Key_2, Qt::ControlModifier);
        QVERIFY(user_->pane(1).canvas().isFinished());

        user_->pane(2).model().setMethod("reassigned");
        user_->pane(2).canvas().setFocus();
        user_->press(Qt::Key_M);
        QVERIFY(!user_->main().isVisible() &&
                user_->window().area().views().top() == &user_->pane(2));
        const auto lineWidthIn = [&](std::size_t pane) {
            const auto& picture = *user_->pane(pane).model().picture();
            return *lineWidthPixels(picture.result.image, picture.region);
        };
        QVERIFY(lineWidthIn(2) < lineWidthIn(0));
        user_->press(Qt::Key_M);
        QVERIFY(user_->main().isVisible() && user_->window().area().views().top() == nullptr);
    }

    void gaborBoundariesAreAddedDraggedAndRemoved() {
        user_->workspace().focus.set({{1, 1.5}, {1500, 4500}});
        user_->enterSetting("gabor", "segments", "1");
        auto& strip = *user_->window().findChildren<PaneStrip*>().at(2);
        QVERIFY(strip.isVisible());
        const auto boundaries = [&] { return user_->pane(2).model().picture()->result.boundaries; };
        const auto doubleClick = [&](double time) {
            QTest::mouseDClick(&strip, Qt::LeftButton, {}, Driver::pointOn(strip, {time, 3000}));
            user_->settle();
        };
        doubleClick(1.2);
        QCOMPARE(boundaries().size(), 1U);
        user_->drag(strip, {1.2, 3000}, {1.35, 3000});
        CHECK_NEAR(boundaries().at(0), 1.35, 0.005);
        doubleClick(1.35);
        QVERIFY(boundaries().empty());
        user_->press(Qt::Key_Z, Qt::ControlModifier);
        CHECK_NEAR(boundaries().at(0), 1.35, 0.005);
        user_->workspace().focus.set({{4, 5}, {500, 1500}});
        QCOMPARE(user_->workspace().settingsOf("gabor")->text(gabor_setting::segments), "auto");
    }

    void theReadoutGivesTimeFrequencyAndLevel() {
        user_->enterSetting("standard", "fft", "512");
        user_->workspace().view.set({{4, 5}, {900, 1100}});
        user_->settle();
        user_->click(user_->main(), {4.5, 1000});
        const Cursor cursor = **user_->workspace().cursor;
        CHECK_NEAR(cursor.time, 4.5, 0.002);
        CHECK_NEAR(*cursor.hertz, 1000, 2);
        CHECK_NEAR(*cursor.levelDb, 10 * std::log10(0.0002 * 2 / 3 / 31.25), 1);
        CHECK_CONTAINS(user_->window().findChild<QLabel*>("readout")->text(), "dB FS/Hz");
    }

    void theTableSortsEditsAndSwitchesChannel() {
        user_->drop({user_->scratch.write(
            "t.csv", "channel,begin,end,label\n2,2,3,high\n1,4,5,low\n1,1,1.5,middle\n")});
        EventsTable& table = user_->window().table();
        QAbstractItemModel& model = *table.model();
        table.sortByColumn(EventsModel::OwnColumnCount + 12, Qt::DescendingOrder); // center_freq_hz
        QStringList visited;
        for (int step = 0; step < 3; ++step) {
            user_->press(Qt::Key_N);
            visited << user_->events().shownEvent()->label +
                           QString::number(user_->workspace().channel());
        }
        QCOMPARE(visited, QStringList({"high2", "middle1", "low1"}));

        user_->press(Qt::Key_Down, Qt::ControlModifier);
        QCOMPARE(user_->events().currentRow(), EventList::noRow); // it is on the other channel

        QVERIFY(!model.setData(model.index(2, EventsModel::End), "3"));
        CHECK_CONTAINS(user_->notice(), "was not entered");
        QVERIFY(model.setData(model.index(2, EventsModel::End), "4,75"));
        QCOMPARE(user_->events().at(1).time.high, 4.75);

        const std::vector<Event> before = user_->events().table().events;
        user_->press(Qt::Key_A, Qt::ControlModifier);
        user_->press(Qt::Key_Delete);
        QCOMPARE(model.rowCount(), 0);
        user_->press(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(user_->events().table().events == before);
    }

    void aLongRecordingShowsAMarkedPreviewAndThenTheExactPicture() {
        Samples night = whiteNoise(600, 8000, 0.001);
        night[2'000'123] = 0.9;
        bool sawPreview = false;
        connect(&user_->main().feed(), &TileFeed::pictureChanged, this,
                [&] { sawPreview |= user_->main().showsPreview(); });
        user_->enterSetting("standard", "fft", "64");
        const QString path = user_->scratch.writeSound("night.wav", {night}, 8000);
        user_->drop({path});
        QVERIFY(sawPreview);
        QVERIFY(!user_->main().showsPreview());
        const Raster& raster = user_->main().feed().picture()->raster;
        const double pixel = raster.viewport().secondsPerPixel();
        const auto level = [&](double offset) {
            return *raster.levelAt(250.015 + offset * pixel, 500);
        };
        QVERIFY(std::max({level(-1), level(0), level(1)}) > level(20) + 20);
        disconnect(&user_->main().feed(), nullptr, this, nullptr);
    }
};

QTEST_MAIN(TestEditing)
#include "test_editing.moc"
