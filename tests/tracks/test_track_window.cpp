#include "core/analysis/tracks/curve.h"
#include "tests/tracks/scenes.h"
#include "tests/ui/driver.h"

#include <QAction>
#include <QCheckBox>
#include <QInputDialog>
#include <QLabel>
#include <QSlider>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

/// A scene in a window, with the Trace tool chosen. By default, the paper's three chirps as tracks.
struct Chorus : Driver {
    Chorus() : Chorus(threeChirps(4000).render(20)) { push("singleTracks"); }
    explicit Chorus(Scene sounding) : scene(std::move(sounding)) {
        drop({scratch.writeSound("chorus.wav", {scene.samples}, 4000)});
        workspace().view.set(workspace().view.bounds());
        main().setFocus();
        press(Qt::Key_T);
    }

    Spot on(int call, double time) const { return {time, scene.calls[call].hertz(time)}; }
    const std::vector<Track>& tracks() { return workspace().tracks.all(); }
    QString textOf(const QString& name) { return window().findChild<QLabel*>(name)->text(); }
    void push(const QString& button) {
        window().findChild<QAbstractButton*>(button)->click();
        settle();
    }
    /// Of the selected track's sound alone.
    double energyAlone() {
        push("aloneButton");
        return window()
            .findChild<ui::ValueList*>("aloneValues")
            ->reading("total_energy")
            .value.value_or(0);
    }

    void stroke(Spot from, Spot to, Qt::KeyboardModifiers modifiers) {
        QTest::mousePress(&main(), Qt::LeftButton, modifiers, pointOn(main(), from));
        QTest::mouseMove(&main(), pointOn(main(), to));
        QTest::mouseRelease(&main(), Qt::LeftButton, modifiers, pointOn(main(), to));
        settle();
    }

    Scene scene;
};

/// Three harmonics of 300 + 20 t Hz from 1 to 5 s, three of 560 - 10 t Hz from 3 to 8 s, and hum.
Scene twoHowls() {
    Scene scene{4000, 10};
    const auto loud = [](double) { return 0.1; };
    for (const double h : {1, 2, 3}) {
        scene.calls.push_back({{1, 5}, [h](double t) { return h * (300 * t + 10 * t * t); }, loud});
        scene.calls.push_back({{3, 8}, [h](double t) { return h * (560 * t - 5 * t * t); }, loud});
    }
    scene.calls.push_back({{0, 10}, [](double t) { return 100 * t; }, [](double) { return 0.02; }});
    return scene.render(25);
}

/// How much of `call` the signal holds around `time`: 1 for all of it.
double shareOf(const Signal& signal, const Call& call, double time) {
    Samples samples(400);
    const std::int64_t first = std::llround(time * 4000);
    signal.read(first, std::span(samples));
    double sum = 0;
    for (std::size_t n = 0; n < samples.size(); ++n) {
        sum += samples[n] *
               std::cos(2 * std::numbers::pi * call.cycles(time + static_cast<double>(n) / 4000));
    }
    return sum / 200 / call.amplitude(time);
}

} // namespace

class TestTrackWindow : public QObject {
    Q_OBJECT

private slots:
    void clickedCallIsTracedShownAloneAndMeasuredAlone() {
        Chorus app;
        app.click(app.main(), app.on(1, 4));
        QCOMPARE(app.tracks().size(), 1U);
        QVERIFY(matchOf(app.scene.calls[1], app.tracks()).followed > 0.95);
        // The integral of a^2 / 2, for a = exp(-(t - 5)^2 / 4) / 3 from 2 to 8 s.
        CHECK_NEAR(app.energyAlone(), 0.1389, 0.007);
        app.push("planeButton");
        CHECK_CONTAINS(app.textOf("planeReading"), "Hz/s");

        app.press(Qt::Key_O);
        CHECK_NEAR(shareOf(*app.workspace().pictured(), app.scene.calls[1], 4), 1, 0.06);
        CHECK_NEAR(shareOf(*app.workspace().pictured(), app.scene.calls[0], 4), 0, 0.06);
        app.press(Qt::Key_O, Qt::ShiftModifier);
        CHECK_NEAR(shareOf(*app.workspace().pictured(), app.scene.calls[1], 4), 0, 0.06);
        CHECK_NEAR(shareOf(*app.workspace().pictured(), app.scene.calls[0], 4), 1, 0.06);
        app.press(Qt::Key_Escape);
        QCOMPARE(app.workspace().pictured(), app.workspace().signal());

        app.trigger("tracksInRecording"); // adds only the two others
        QCOMPARE(app.tracks().size(), 3U);
        CHECK_CONTAINS(app.textOf("trackCount"), "3 tracks");
    }

    void everyEditIsOneUndoStep() {
        Chorus app;
        app.click(app.main(), app.on(2, 7));
        const std::vector<Track> traced = app.tracks();
        app.click(app.main(), app.on(2, 6.5));
        app.press(Qt::Key_S);
        QCOMPARE(app.tracks().size(), 2U);
        CHECK_NEAR(app.tracks()[1].time().low, 6.5, 0.03);
        app.trigger("selectAllTracks");
        app.press(Qt::Key_J);
        QCOMPARE(app.tracks().size(), 1U);

        const TrackPoint end = app.tracks()[0].points.back();
        app.drag(app.main(), {end.timeS, end.freqHz}, app.on(2, 7));
        CHECK_NEAR(app.tracks()[0].time().high, 7, 0.03);
        app.drag(app.main(), app.on(2, 6.6), app.on(2, 8));
        CHECK_NEAR(pointAt(app.tracks()[0].points, 7.6).freqHz, app.scene.calls[2].hertz(7.6), 1);

        app.press(Qt::Key_E);
        QCOMPARE(app.events().size(), 1);
        QCOMPARE(app.events().at(0).time, app.tracks()[0].time());
        app.click(app.main(), app.on(2, 5));
        app.press(Qt::Key_Delete);
        QVERIFY(app.tracks().empty());
        QCOMPARE(app.events().size(), 1);
        for (int step = 0; step < 6; ++step) {
            app.press(Qt::Key_Z, Qt::ControlModifier);
        }
        QCOMPARE(app.tracks(), traced);
    }

    void aClickOnAnyHarmonicGivesTheWholeCallWhichIsSavedWithItsLabel() {
        Chorus app(twoHowls());
        app.click(app.main(), app.on(4, 2));
        QCOMPARE(app.tracks().size(), 1U);
        QCOMPARE(app.tracks()[0].voice->harmonics, 3);
        CHECK_NEAR(pointAt(app.tracks()[0].points, 2).freqHz, 340, 0.5);
        CHECK_NEAR(app.energyAlone(), 4 * 3 * 0.005, 0.004);
        app.press(Qt::Key_O, Qt::ShiftModifier);
        CHECK_NEAR(shareOf(*app.workspace().pictured(), app.scene.calls[2], 4), 0, 0.06);
        CHECK_NEAR(shareOf(*app.workspace().pictured(), app.scene.calls[1], 4), 1, 0.06);
        app.press(Qt::Key_O, Qt::ShiftModifier);

        app.press(Qt::Key_Down, Qt::ControlModifier | Qt::ShiftModifier);
        CHECK_NEAR(pointAt(app.tracks()[0].points, 2).freqHz, 170, 0.5);
        QVERIFY(app.tracks()[0].voice->harmonics >= 6);
        app.press(Qt::Key_Z, Qt::ControlModifier);
        app.onNextDialog([](QDialog& dialog) {
            dynamic_cast<QInputDialog&>(dialog).setTextValue("wolf");
            dialog.accept();
        });
        app.trigger("labelCalls");
        app.press(Qt::Key_E);
        QCOMPARE(app.events().at(0).label, "wolf");
        QVERIFY(app.workspace().boxOf(app.events().at(0)).freq.contains(Interval{320, 1200}));

        const std::vector<Track> before = app.tracks();
        app.willChooseFile(app.scratch.path("howls.chirpscope"));
        app.press(Qt::Key_S, Qt::ControlModifier);
        app.restart();
        app.drop({app.scratch.path("howls.chirpscope")});
        QCOMPARE(app.tracks(), before);
    }

    void callsAreFoundInAllSelectedEventsAndShownByTheirConfidence() {
        Chorus app(twoHowls());
        for (const Region& box : {Region{{0.5, 5.5}, {50, 420}}, Region{{2.5, 8.5}, {450, 560}}}) {
            Event event;
            event.setBox(box);
            app.events().add(event);
        }
        app.press(Qt::Key_A, Qt::ControlModifier);
        app.trigger("tracksInEvent");
        QCOMPARE(app.textOf("trackCount"), "2 tracks, 1 hidden · at least 2 voices at once");

        QString title;
        app.onNextDialog([&](QDialog& dialog) {
            title = dialog.windowTitle();
            dialog.reject();
        });
        app.trigger("exportTrackPoints");
        CHECK_CONTAINS(title, "All That Is Shown (2 tracks)");
        app.click(app.main(), app.on(1, 7));
        app.willChooseFile(app.scratch.path("summary.csv"));
        app.trigger("exportTrackSummary");
        const auto rows = rowsOf(contentsOf(app.scratch.path("summary.csv")));
        QCOMPARE(rows.size(), 1);
        QCOMPARE(rows[0]["harmonics"] + rows[0]["least_callers"], "32");

        app.push("all-kinds");
        CHECK_CONTAINS(app.textOf("trackCount"), "3 tracks · at least 2");
        app.window().findChild<QSlider*>("callConfidence")->setValue(100);
        app.settle();
        QCOMPARE(app.textOf("trackCount"), "0 tracks, 3 hidden");
        QVERIFY(app.workspace().tracks.selection().empty());
    }

    void aCallIsDrawnSnappedOrFree() {
        Chorus app(twoHowls());
        app.stroke({1.5, 345}, {2.8, 370}, Qt::ShiftModifier);
        QCOMPARE(app.tracks().size(), 1U);
        CHECK_NEAR(pointAt(app.tracks()[0].points, 2).freqHz, 340, 1);
        CHECK_NEAR(pointAt(app.tracks()[0].points, 2).amplitude, std::sqrt(0.03), 0.01);
        QCOMPARE(app.tracks()[0].voice->harmonics, 3);
        app.stroke({6, 800}, {7, 800}, Qt::ShiftModifier | Qt::ControlModifier);
        CHECK_NEAR(pointAt(app.tracks().at(1).points, 6.5).freqHz, 800, 10);
    }

    void exportsSayThatTheSoundWasSeparated() {
        Chorus app;
        app.drag(app.main(), {0.5, 100}, {9.8, 1900});
        QCOMPARE(app.tracks().size(), 3U);
        app.willChooseFile(app.scratch.path("summary.csv"));
        app.trigger("exportTrackSummary");
        const auto rows = rowsOf(contentsOf(app.scratch.path("summary.csv")));
        QCOMPARE(rows.size(), 3);
        QCOMPARE(rows[1]["signal"], "separated");
        CHECK_NEAR(rows[1]["center_time_s"].toDouble(), 5, 0.07);

        app.click(app.main(), app.on(0, 2));
        app.willChooseFile(app.scratch.path("points.csv"));
        app.trigger("exportTrackPoints");
        QCOMPARE(rowsOf(contentsOf(app.scratch.path("points.csv"))).size(),
                 std::ssize(app.tracks()[0].points));
    }
};

QTEST_MAIN(TestTrackWindow)
#include "test_track_window.moc"
