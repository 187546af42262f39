#include "tests/ui/driver.h"
#include "ui/features/compare/side_by_side.h"
#include "ui/features/detect/peak_inspector.h"
#include "ui/features/measure/event_card.h"

#include <QAbstractButton>
#include <QAction>
#include <QComboBox>
#include <QLabel>
#include <QSlider>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

/// Detecting, fitting and inspecting with the mouse and the keys, and the panel's fragility.
class TestDetectWindow : public QObject {
    Q_OBJECT

    std::unique_ptr<Driver> user_;

    void push(const QString& button) {
        QTest::mouseClick(&user_->named<QAbstractButton>(button), Qt::LeftButton, {}, {8, 10});
        user_->settle();
    }
    void box(const Region& region) {
        Event event{.label = "up"};
        event.setBox(region);
        user_->events().add(event);
        user_->settle();
    }

private slots:
    /// Four like whistles, a second apart from 1 s on, each 6 dB under the last.
    void init() {
        Samples samples = whiteNoise(6, 16000, 0.002);
        for (std::size_t i = 0; i < 4; ++i) {
            samples =
                mixed(samples, sweep(0.4, 16000, 2000, 4000, 0.08 / (1 << i)), 16000 * (i + 1));
        }
        user_ = std::make_unique<Driver>();
        user_->drop({user_->scratch.writeSound("whistles.wav", {samples}, 16000)});
    }

    void cleanup() { user_.reset(); }

    void aRunIsOneUndoStepAndLeavesEventsAlone() {
        EventList& events = user_->events();
        box({{1, 1.4}, {2000, 3600}});
        const std::vector<Event> before = events.table().events;
        user_->press(Qt::Key_D);
        push("method-tonal");
        push("startDetection");
        QCOMPARE(events.candidateRows().size(), 3U); // the boxed whistle is not found again
        QVERIFY(events.at(0) == before[0]);
        QCOMPARE(events.history().count(), 2);

        const std::vector<Event> firstRun = events.table().events;
        push("method-energy");
        push("startDetection");
        QCOMPARE(events.size(), 4); // in place of the first run's
        events.history().undo();
        QVERIFY(events.table().events == firstRun);
        events.history().undo();
        QVERIFY(events.table().events == before);
    }

    void theSliderFiltersWithNoNewPass() {
        EventList& events = user_->events();
        user_->press(Qt::Key_D);
        push("method-energy");
        user_->press(Qt::Key_Return);
        QCOMPARE(events.candidateRows().size(), 4U);
        const double between = (*events.at(1).score + *events.at(2).score) / 2;
        user_->named<QSlider>("threshold").setValue(static_cast<int>(2 * between));
        QCOMPARE(events.candidateRows(), (std::vector{0, 1}));
        QCOMPARE(events.history().count(), 1);
        QCOMPARE(user_->named<QLabel>("candidateCount").text(), "Over the threshold: 2 of 4");
        push("acceptShown");
        push("discardCandidates");
        QCOMPARE(events.size(), 2);
        QCOMPARE(user_->confirmedCount(), 2);
    }

    void aLooseBoxIsFittedAndItsLikeAreFound() {
        EventList& events = user_->events();
        box({{0.7, 1.8}, {500, 6000}});
        user_->press(Qt::Key_G);
        CHECK_NEAR(events.at(0).time.low, 1, 0.03);
        CHECK_NEAR(*events.at(0).highHz, 3600, 200);
        user_->press(Qt::Key_D, Qt::ControlModifier);
        QCOMPARE(events.candidateRows().size(), 3U);
        QCOMPARE(events.at(events.candidateRows()[0]).label, "up");

        box({{5, 5.8}, {500, 6000}});
        user_->main().setFocus();
        user_->press(Qt::Key_G);
        CHECK_CONTAINS(user_->notice(), "unchanged");
    }

    void aRejectedSoundIsNotOfferedAgain() {
        EventList& events = user_->events();
        box({{1, 1.4}, {2000, 3600}});
        user_->press(Qt::Key_D, Qt::ControlModifier);
        QCOMPARE(events.candidateRows().size(), 3U);
        events.select(events.candidateRows().back());
        user_->main().setFocus();
        user_->press(Qt::Key_R);
        user_->goTo(Place::Review);

        CHECK_CONTAINS(user_->named<QLabel>("lessonCounts").text(), "Examples: 1. Unwanted: 1.");
        push("method-energy");
        push("startDetection");
        QCOMPARE(events.candidateRows().size(), 2U);
        QVERIFY(events.at(events.candidateRows().back()).time.high < 4);

        Event corrected = events.at(1);
        corrected.time.high += 0.05;
        events.replace(1, corrected, "resize");
        QVERIFY(!events.at(1).isCandidate());
    }

    void theWarningOfAnOddExampleOutlastsTheMoveToAnotherRecording() {
        const Samples call = sweep(0.4, 16000, 2000, 4000, 0.05);
        const Samples one = mixed(whiteNoise(6, 16000, 0.002), call, 16000);
        user_ = std::make_unique<Driver>();
        user_->drop({user_->scratch.writeSound("a.wav", {mixed(one, call, 32000)}, 16000),
                     user_->scratch.writeSound("b.wav", {one}, 16000)});
        for (const Interval time : {Interval{1, 1.4}, {2, 2.4}, {3, 5.5}}) {
            box({time, {2000, 4000}});
        }
        user_->goTo(Place::Review);
        user_->named<QComboBox>("detectWhere").setCurrentIndex(2);
        push("startDetection");
        QVERIFY(user_->window().workspace().recording()->info().path.endsWith("b.wav"));
        CHECK_CONTAINS(user_->notice(), "of a.wav (event 3) lasts 2.5 s");
    }

    void aSavedModelSearchesWithoutExamples() {
        EventList& events = user_->events();
        box({{1, 1.4}, {2000, 3600}});
        user_->press(Qt::Key_D, Qt::ControlModifier);
        user_->goTo(Place::Review);
        const QString path = user_->scratch.path("up.chirpmodel");
        user_->willChooseFile(path);
        push("saveModel");
        events.history().undo();
        events.history().undo();
        QCOMPARE(events.size(), 0);
        push("startDetection");
        CHECK_CONTAINS(user_->notice(), "no example");

        auto& choice = user_->named<QComboBox>("lookFor");
        user_->willChooseFile(path);
        emit choice.activated(choice.count() - 1);
        push("startDetection");
        QCOMPARE(events.candidateRows().size(), 4U);
        QCOMPARE(events.at(0).label, "up");
    }

    void theMostDoubtfulCanComeFirst() {
        EventList& events = user_->events();
        user_->press(Qt::Key_D);
        push("method-energy");
        user_->press(Qt::Key_Return);
        const double threshold = *events.at(2).score + 1;
        events.setThreshold(threshold);
        user_->trigger("doubtfulFirst");
        const EventsModel& table = user_->window().table().events();
        QCOMPARE(table.shownRows()[0], 2);
        QCOMPARE(table.shownRows()[1], 1);
        user_->trigger("doubtfulFirst");
        QCOMPARE(events.threshold(), threshold);
        QCOMPARE(table.shownRows(), (std::vector{0, 1}));
    }

    void aSuggestedLabelCountsOnceAccepted() {
        EventList& events = user_->events();
        box({{1, 1.4}, {2000, 3600}});
        events.add({.time = {2, 2.4}, .lowHz = 2000, .highHz = 3600});
        user_->named<QAction>("suggestLabels").trigger();
        user_->settle();
        QCOMPARE(events.at(1).label, "");
        QCOMPARE(events.at(1).extras.value("suggested_label"), "up");
        QCOMPARE(events.selectedRows(), std::vector{1});
        user_->main().setFocus();
        user_->press(Qt::Key_A);
        QCOMPARE(events.at(1).label, "up");
        QVERIFY(events.at(1).extras.empty());
    }

    void eventsAreComparedSortedAndMapped() {
        EventList& events = user_->events();
        for (const double begin : {1, 5, 2}) {
            box({{begin, begin + 0.4}, {2000, 3600}});
        }
        user_->press(Qt::Key_F10);
        CHECK_CONTAINS(user_->named<QLabel>("compareVerdict").text(), "3 events");
        const QString path = user_->scratch.path("matrix.csv");
        user_->willChooseFile(path);
        user_->named<QAction>("exportMatrix").trigger();
        user_->settle();
        QCOMPARE(rowsOf(contentsOf(path)).size(), 3);

        events.select(0);
        user_->named<QAction>("sortByLikeness").trigger();
        user_->settle();
        QCOMPARE(user_->window().table().events().shownRows(), (std::vector{0, 2, 1}));
        user_->named<QAction>("mapByLikeness").trigger();
        user_->settle();
        QVERIFY(user_->named<QComboBox>("plot_across").isVisible());
        QCOMPARE(user_->named<QComboBox>("plot_across").currentText(), "map_x");
        QVERIFY(events.at(1).extras.contains("map_y"));
    }

    void aTouchpadTurnsThePagesOfComparedEvents() {
        for (const double begin : {1, 5, 2}) {
            box({{begin, begin + 0.4}, {2000, 3600}});
        }
        user_->press(Qt::Key_F10);
        auto& pages = *user_->window().findChild<SideBySide*>();
        pages.setFixedSize(120, 120);
        QCOMPARE(pages.capacity(), 1);
        std::vector<std::size_t> clicked;
        const QObject listener;
        connect(&pages, &SideBySide::clicked, &listener,
                [&](std::size_t index) { clicked.push_back(index); });
        for (int quarterNotches = 0; quarterNotches < 4; ++quarterNotches) {
            QWheelEvent stroke({}, {}, {}, {0, -30}, {}, {}, Qt::ScrollUpdate, false);
            QCoreApplication::sendEvent(&pages, &stroke);
            QTest::mouseClick(&pages, Qt::LeftButton, {}, pages.pictureRect(0).center());
        }
        QCOMPARE(clicked.size(), 4U);
        QCOMPARE(clicked[2], clicked[0]);
        QVERIFY(clicked[3] != clicked[0]);
    }

    void aClickInspectsThePeakUnderIt() {
        user_->press(Qt::Key_I);
        user_->click(user_->main(), {1.2, 2800});
        const auto& inspector = *user_->window().findChild<PeakInspector*>();
        CHECK_NEAR(inspector.inspection()->peak.hertz, 2800, 100);
        CHECK_CONTAINS(user_->named<QLabel>("peakVerdict").text(), "Tonal");
        QVERIFY(user_->named<QLabel>("peakVerdict").isVisible());
        QCOMPARE(inspector.inspection()->fit->slope, *inspector.inspection()->peak.slope);
        QVERIFY(std::ranges::max(inspector.histograms().focus) > 0);
        QCOMPARE(user_->events().size(), 0);

        user_->named<QComboBox>("approach").setCurrentIndex(0);
        user_->settle();
        // That sequence is the tone itself, whose lag slope is the cosine of its step in phase.
        CHECK_NEAR(inspector.inspection()->fit->slope, std::cos(2 * M_PI * 2800 / 16000), 0.04);
    }

    void theOverlayMarksTheWhistle() {
        const auto dotsOnWhistle = [&] {
            const QImage image = user_->main().grab().toImage();
            const QColor dot = markColours(user_->workspace().look->colourMap).highlight;
            const QRect area = user_->main().rectOf({{1, 1.4}, {2000, 3600}}).toRect();
            int count = 0;
            for (int y = area.top(); y <= area.bottom(); ++y) {
                for (int x = area.left(); x <= area.right(); ++x) {
                    count += image.pixelColor(x, y) == dot ? 1 : 0;
                }
            }
            return count;
        };
        QCOMPARE(dotsOnWhistle(), 0);
        user_->press(Qt::Key_I, Qt::ShiftModifier);
        QTRY_VERIFY(dotsOnWhistle() > 10);
    }

    void theCardFlagsWhatTheBoxDecides() {
        box({{1.1, 1.3}, {1000, 5000}}); // it cuts the whistle short
        CHECK_CONTAINS(user_->reading("total_energy").remarks, "fragile");
        CHECK_CONTAINS(user_->reading("total_energy").shift, "%");
        QVERIFY(!user_->reading("center_freq_hz").fragile);

        user_->workspace().measurementSettings.set(
            Settings().set(calibration_setting::sensitivity, -160));
        user_->settle();
        CHECK_NEAR(user_->reading("spl_db_re_20upa").text.toDouble(),
                   160 + 20 * std::log10(0.08 / std::sqrt(2) / 20), 0.1);
    }
};

QTEST_MAIN(TestDetectWindow)
#include "test_detect_window.moc"
