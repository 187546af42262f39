#include "core/reports/measure_options.h"
#include "tests/support/checks.h"
#include "tests/ui/annotating_steps.h"
#include "ui/features/measure/ruler.h"
#include "ui/frame/panes/waveform_plot.h"

#include <QCheckBox>
#include <QLabel>
#include <QMenu>
#include <QStackedWidget>
#include <QTest>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

namespace {

/// A window in Study, with the whistle of writeCalls() boxed.
struct InStudy : Driver {
    InStudy() {
        drop({writeCalls(scratch)});
        events().add({.time = {1, 1.5}, .lowHz = 1500, .highHz = 4500});
        settle();
    }

    ThreeViews& views() { return window().area().views(); }
    QRect pictureOf(std::size_t index) {
        const Canvas& canvas = pane(index).canvas();
        return canvas.plotRect().translated(canvas.mapTo(&window(), QPoint()));
    }
    void chooseInMenu(std::size_t index, const QString& title) {
        QMenu menu;
        pane(index).fill(menu);
        const QList<QAction*> actions = menu.actions();
        (*std::ranges::find(actions, title, &QAction::text))->trigger();
        settle();
    }
    QString label(const char* name) { return window().findChild<QLabel*>(name)->text(); }
};

} // namespace

/// The three views, their waveform and the card.
class TestStudy : public QObject {
    Q_OBJECT

private slots:
    void anotherRecordingMayComeInWhileTheFocusSlides() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        Workspace& workspace = user.workspace();
        const auto focusFrom = [](double begin) {
            return Region{{begin, begin + 1}, {1000, 4000}};
        };
        workspace.focus.set(focusFrom(0.5));
        workspace.focus.set(focusFrom(0.6));
        AutoDisplay display = *workspace.automatic;
        display.focus = focusFrom(0.7);
        const Recording recording = *workspace.recording();
        workspace.show(recording, display, {0});
        user.settle();
        QVERIFY(workspace.focus.region() == display.focus);
        for (int index = 0; index < 3; ++index) {
            QVERIFY(user.pane(index).model().picture()->region == display.focus);
        }
    }

    void thePicturesCoverTheirShareOfTheWindow_data() {
        QTest::addColumn<QSize>("size");
        QTest::addColumn<double>("share");
        QTest::newRow("laptop") << QSize(1366, 768) << 1.0 / 4;
        QTest::newRow("desktop") << QSize(1920, 1080) << 1.0 / 3;
    }
    void thePicturesCoverTheirShareOfTheWindow() {
        QFETCH(const QSize, size);
        QFETCH(const double, share);
        InStudy user;
        user.window().resize(size);
        for (const char* arrangement : {"viewsSideBySide", "viewsStacked"}) {
            user.trigger(arrangement);
            QCOMPARE(user.window().size(), size);
            const QSize picture = user.pictureOf(0).size();
            QVERIFY(user.pictureOf(1).size() == picture && user.pictureOf(2).size() == picture);
            const double covered =
                3.0 * picture.width() * picture.height() / (size.width() * size.height());
            qInfo("%s: %.1f%%", arrangement, 100 * covered);
            QVERIFY(covered >= share);
            QVERIFY(user.main().plotRect().height() > 90 &&
                    user.window().places().card().isVisible());
            QVERIFY(user.window().table().viewport()->height() >
                    3 * user.window().table().rowHeight(0));
        }
    }

    void theViewsStackForALongFocus() {
        InStudy user;
        QCOMPARE(user.pictureOf(1).top(), user.pictureOf(0).top());
        QCOMPARE(user.pictureOf(1).left() - user.pictureOf(0).right(),
                 paneGap + 1); // no axis between
        user.workspace().focus.set({{0, 6}, {2900, 3100}});
        user.settle();
        QCOMPARE(user.pictureOf(1).left(), user.pictureOf(0).left());
        QVERIFY(user.pictureOf(1).top() > user.pictureOf(0).bottom());
    }

    void aKeyFlipsBetweenTheViewsInOnePlace() {
        InStudy user;
        for (const std::size_t index : {0, 1, 2, 0}) {
            user.press(Qt::Key_V);
            QCOMPARE(user.views().top(), &user.pane(index));
            QCOMPARE(user.pictureOf(index), user.pictureOf(0));
            QVERIFY(
                user.pane(index).isAncestorOf(user.window().childAt(user.pictureOf(0).center())));
            QVERIFY(user.pane(index).canvas().isFinished() && user.main().isVisible());
        }
        user.press(Qt::Key_M);
        QCOMPARE(user.views().top(), nullptr);

        QTest::keyPress(user.window().windowHandle(), Qt::Key_V);
        QKeyEvent repeated(QEvent::KeyPress, Qt::Key_V, {}, "v", true);
        QApplication::sendEvent(&user.main(), &repeated);
        QTRY_COMPARE(user.views().top(), &user.pane(2));
        QTest::keyRelease(user.window().windowHandle(), Qt::Key_V);
        QCOMPARE(user.views().top(), nullptr);
    }

    void thePublishedMethodsAreOneClickAway() {
        InStudy user;
        const auto details = [&](std::size_t index) {
            return user.pane(index).model().picture()->result.details;
        };
        user.chooseInMenu(1, "Coupled PLCA");
        QCOMPARE(std::get<std::string>(details(1).at("solver")), "coupled");
        QCOMPARE(user.pane(1).title(), "Coupled PLCA");
        user.chooseInMenu(1, "Super-resolution");
        QCOMPARE(std::get<std::string>(details(1).at("solver")), "smooth");
        user.chooseInMenu(2, "Gabor by Segments");
        QVERIFY(user.pane(2).model().picture()->result.boundarySetting != nullptr &&
                user.pane(2).wantsCurves());
        user.chooseInMenu(2, "Optimal Gabor");
        QVERIFY(*user.workspace().settingsOf("gabor") == Settings() && !user.pane(2).wantsCurves());
    }

    void dimmingDoubtfulDetailIsNamedOnThePicture() {
        InStudy user;
        for (const bool dimmed : {true, false}) {
            user.chooseInMenu(1, "Dim Doubtful Detail");
            const std::string& summary = user.pane(1).model().picture()->result.summary;
            QCOMPARE(summary.find("% confirmed") != std::string::npos, dimmed);
            QCOMPARE(user.pane(1).canvas().treatmentText(), dimmed ? "Doubtful detail dimmed" : "");
        }
    }

    void theWaveformHoldsOnlyTheBandOfTheFocusAndTheRulerMeasuresIt() {
        Driver user;
        constexpr int rate = 16000;
        user.drop({user.scratch.writeSound(
            "two.wav", {mixed(tone(2, rate, 500, 0.8), tone(2, rate, 4000, 0.05), 0)}, rate)});
        user.workspace().focus.set({{0.5, 1.5}, {3000, 5000}});
        user.settle();
        const auto all = user.window().findChildren<FocusWaveform*>();
        FocusWaveform& plot = **std::ranges::find_if(all, &QWidget::isVisible);
        CHECK_NEAR(std::ranges::max(plot.waveform()->samples, {}, &Interval::high).high, 0.05,
                   0.001);

        user.trigger("rulerTool");
        const int middle = plot.plotRect().center().y();
        user.drag(plot, QPoint(qRound(plot.pointOf(0.75, 0).x()), middle),
                  QPoint(qRound(plot.pointOf(1, 0).x()), middle));
        const QString readout = user.window().findChild<Ruler*>()->readout();
        CHECK_NEAR(readout.section(' ', 1, 1).toDouble(), 250, 2);
        QVERIFY(!readout.contains("Hz"));
    }

    void everyValueHasATitleOfItsOwnAndSaysWhatItIsGoodFor() {
        InStudy user;
        Settings all;
        for (const Setting* group : {&column_setting::raven, &column_setting::snr,
                                     &column_setting::contour, &column_setting::tonality}) {
            all.set(*group, "on");
        }
        user.workspace().measurementSettings.set(all);
        user.trigger("measurements");
        const ValueList& list = *user.window().findChild<ValueList*>("allValues");
        QSet<QString> titles;
        for (const QString& key : list.keys()) {
            const QWidget& row = *list.rowOf(key);
            QVERIFY2(!titles.contains(row.accessibleName()), qPrintable(row.accessibleName()));
            QVERIFY(row.isVisible() && row.height() >= row.heightForWidth(row.width()));
            titles << row.accessibleName();
        }
        QVERIFY(titles.size() > 38);
        for (const Measurement& one : measurements()) {
            QCOMPARE(one.use.find("same gain") != std::string::npos, one.unit.starts_with("FS"));
        }
    }

    void theConcentrationMarksItsOwnFramesAndNotTheGaps() {
        constexpr int rate = 16000;
        const MemorySignal pulses(mixed(mixed(Samples(rate), tone(0.1, rate, 2000, 0.5), rate / 10),
                                        tone(0.1, rate, 2000, 0.5), 7 * rate / 10),
                                  rate);
        const EnergyDistribution energy =
            measureEnergy(pulses, pulses.bounds(), EnergySettings::from({}));
        const Measurement& concentration =
            *std::ranges::find(measurements(), "time_concentration_s", &Measurement::key);
        const std::vector<Interval> parts = concentration.highlight(energy).parts;
        QCOMPARE(parts.size(), 2U);
        CHECK_NEAR(parts[0].centre(), 0.15, 0.015);
        CHECK_NEAR(parts[1].centre(), 0.75, 0.015);
        CHECK_NEAR(parts[0].size() + parts[1].size(), *concentration.value(energy), 1e-9);
    }

    void theCardDescribesAnEventOrATrack() {
        InStudy user;
        const auto title = [&] {
            return user.window()
                .places()
                .card()
                .currentWidget()
                ->findChild<QLabel*>("cardTitle")
                ->text();
        };
        QCOMPARE(title(), "Event 1");
        QCOMPARE(user.window().findChild<ValueList*>("leadingValues")->keys().size(), 8);
        user.press(Qt::Key_T);
        user.click(user.pane(0).canvas(), {1.25, 3000});
        QCOMPARE(title(), "Track of event 1");
        CHECK_NEAR(*user.window().findChild<ValueList*>("trackValues")->reading("max_f0_hz").value,
                   4000, 100);
        user.press(Qt::Key_N);
        QCOMPARE(title(), "Event 1");
    }

    void theHintSaysWhatADragWouldDo() {
        InStudy user;
        const auto hintAt = [&](Driver::Spot spot) {
            Canvas& canvas = user.pane(0).canvas();
            const QPoint point = Driver::pointOn(canvas, spot);
            QMouseEvent move(QEvent::MouseMove, point, canvas.mapToGlobal(point), Qt::NoButton,
                             Qt::NoButton, {});
            QApplication::sendEvent(&canvas, &move);
            return user.label("hint");
        };
        CHECK_CONTAINS(hintAt({1.25, 3000}), "move the box");
        CHECK_CONTAINS(hintAt({1, 3000}), "resize");
        user.press(Qt::Key_T);
        CHECK_CONTAINS(hintAt({1.25, 3000}), "trace");
        user.click(user.pane(0).canvas(), {1.25, 3000});
        CHECK_CONTAINS(hintAt({1.3, 3200}), "redraw");
    }

    void theMeasuredSpectrogramIsOneTickAwayFromItsSettings() {
        InStudy user;
        user.window().findChild<QAbstractButton*>("measurementSettingsButton")->click();
        user.window().findChild<QCheckBox*>("showMeasured")->click();
        QVERIFY(user.window().findChild<QCheckBox*>("showMeasured")->isChecked());
        user.window().reveal(
            *user.window().findChild<QWidget*>("measurementSettings")->findChild<QWidget*>("fft"));
        user.type("2048");
        user.press(Qt::Key_Return);
        QCOMPARE(user.pane(0).model().picture()->result.image.freq.step, 16000.0 / 2048);
    }
};

QTEST_MAIN(TestStudy)
#include "test_study.moc"
