#include "core/analysis/energy_distribution.h"
#include "tests/ui/driver.h"
#include "ui/features/exchange/figure_plan.h"
#include "ui/features/measure/event_card.h"
#include "ui/frame/storage/project_store.h"
#include "ui/frame/style/widgets.h"

#include <QAction>
#include <QCheckBox>
#include <QLabel>
#include <QPushButton>
#include <QTreeWidget>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

constexpr int rate = 16000;

/// A whistle from 1.5 to 1.9 s in hiss, with a loose box around it.
struct Listener : Driver {
    explicit Listener(double hiss = 0.02, double seconds = 4)
        : path(scratch.writeSound("call.wav",
                                  {mixed(whiteNoise(seconds, rate, hiss),
                                         sweep(0.4, rate, 2500, 2500, 0.1), 3 * rate / 2)},
                                  rate)) {
        drop({path});
        events().add({.time = {1.2, 2.2}, .lowHz = 1500, .highHz = 4500});
        settle();
    }

    void clickOn(QAbstractButton* button) {
        QTest::mouseClick(button, Qt::LeftButton, {}, {8, button->height() / 2});
        settle();
    }
    QCheckBox* noiseSwitch() { return window().findChild<QCheckBox*>("removeNoise"); }
    QString offer() { return window().findChild<QLabel*>("interference")->text(); }
    double duration() { return reading("time_range_s").value.value_or(0); }
    /// The mean level in the main spectrogram of a stretch that has only hiss.
    double hissLevel(Interval time = {0.2, 0.95}) {
        double sum = 0;
        for (int i = 0; i < 50; ++i) {
            sum += *main().feed().picture()->raster.levelAt(time.low + time.size() * i / 50, 3000);
        }
        return sum / 50;
    }

    QString path;
};

} // namespace

/// The two switches, and all that follows them.
class TestRemovalWindow : public QObject {
    Q_OBJECT

private slots:
    void thePanelOffersToRemoveNoiseThatMovesAValue() {
        Listener user(0.04);
        QCOMPARE(user.offer(), "Noise moves these values.");
        QCOMPARE_GT(user.duration(), 0.5);
        CHECK_CONTAINS(user.reading("time_range_s").remarks, "Without the noise it is 0.3");

        user.clickOn(user.window().findChild<QPushButton*>("removeInterference"));
        QVERIFY(user.noiseSwitch()->isChecked());
        QVERIFY(!user.window().findChild<QCheckBox*>("removeEchoes")->isChecked());
        CHECK_NEAR(user.duration(), 0.9 * 0.4, 0.02);
        // The call has 0.002 of energy, and 1 s by 3 of the hiss's 8 kHz has 0.0006.
        CHECK_CONTAINS(user.offer(), "stood 5 dB over the noise");

        const QString project = user.scratch.path("p.chirpscope");
        user.window().store().saveAs(project);
        user.settle();
        const auto rows =
            rowsOf(runCli({"measure", user.path, "--events", project, "--settings", project}).out);
        QCOMPARE(rows.at(0)["time_range_s"].toDouble(), user.duration());
        QCOMPARE(rows.at(0)["noise_removed"] + rows.at(0)["echoes_removed"], "10");
        user.restart();
        user.drop({project});
        QVERIFY(user.noiseSwitch()->isChecked());
    }

    void aCleanCallAndAnEmptyBoxGetNoOffer() {
        Listener user(1e-4);
        QCOMPARE(user.offer(), "Noise and echoes hardly move these values.");
        user.events().add({.time = {3, 3.5}, .lowHz = 1500, .highHz = 4500});
        user.settle();
        CHECK_CONTAINS(user.offer(), "No call stands out here");
        QVERIFY(user.window().findChild<QPushButton*>("removeInterference")->isHidden());
        user.clickOn(user.noiseSwitch());
        CHECK_CONTAINS(user.window().findChild<QLabel*>("measureWarning")->text(), "too faint");
    }

    void picturesFollowTheSwitchesAndSaySo() {
        Listener user;
        const double recorded = user.hissLevel();
        user.clickOn(user.noiseSwitch());
        CHECK_NEAR(user.hissLevel(), recorded - 26, 2);
        for (const std::size_t pane : {0, 1, 2}) {
            const TfImage& image = user.pane(pane).model().picture()->result.image;
            QCOMPARE_LT(10 *
                            std::log10(image.at(image.time.nearest(1.3), image.freq.nearest(4000))),
                        recorded - 12);
        }
        const QString figure = user.scratch.path("figure.svg");
        ui::FigurePlan(user.window(), {.paper = {{160, 90}}, .colourMap = "magma"})
            .save(figure, {});
        CHECK_CONTAINS(contentsOf(figure), "call.wav, noise removed");

        const double duration = user.duration();
        user.window().findChild<QAction*>("showRemoved")->trigger();
        user.settle();
        CHECK_NEAR(user.hissLevel(), recorded, 1);
        QCOMPARE_LT(*user.main().feed().picture()->raster.levelAt(1.7, 3000), recorded + 10);
        QCOMPARE(user.duration(), duration);

        user.clickOn(user.noiseSwitch());
        QVERIFY(!*user.workspace().showsRemoved);
        QCOMPARE(user.hissLevel(), recorded);
    }

    void aPaneShowsTheVeryCellsThatAreMeasured() {
        Listener user;
        user.pane(0).setShownKey("measurement");
        for (const bool removes : {false, true}) {
            user.workspace().setRemoval({.noise = removes});
            user.settle();
            const MeasuredCells cells =
                measuredCells(*user.workspace().signal(), {{1.2, 2.2}, {1500, 4500}},
                              {.removal = {.noise = removes}});
            QVERIFY(user.pane(0).model().picture()->result.image.power == cells.power);
        }
        user.drag(user.main(), {2.2, 3000}, {2.6, 3000});
        CHECK_NEAR(user.pane(0).model().picture()->result.image.time.extent().high, 2.6, 0.03);
        user.workspace().focus.set({{3, 3.5}, {1500, 4500}}); // away from the box
        user.settle();
        user.events().select(ui::EventList::noRow);
        user.settle();
        CHECK_NEAR(user.pane(0).model().picture()->result.image.time.extent().low, 3, 0.03);
    }

    void aLongRecordingIsCleanedInTheBackground() {
        Listener user(0.02, 120);
        const double recorded = user.hissLevel({10, 110});
        user.clickOn(user.noiseSwitch());
        QVERIFY(!user.main().showsPreview());
        CHECK_NEAR(user.hissLevel({10, 110}), recorded - 26, 2);
    }
};

QTEST_MAIN(TestRemovalWindow)
#include "test_removal_window.moc"
