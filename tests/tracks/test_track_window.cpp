#include "core/analysis/tracks/curve.h"
#include "tests/tracks/scenes.h"
#include "tests/ui/driver.h"

#include <QAction>
#include <QLabel>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

/// The paper's three chirps in a window, with the Trace tool chosen.
struct Chorus : Driver {
    Chorus() {
        drop({scratch.writeSound("chorus.wav", {scene.samples}, 4000)});
        workspace().view.set(workspace().view.bounds());
        main().setFocus();
        press(Qt::Key_T);
    }

    Spot on(int call, double time) const { return {time, scene.calls[call].hertz(time)}; }
    const std::vector<Track>& tracks() { return workspace().tracks.all(); }
    QString textOf(const QString& name) { return window().findChild<QLabel*>(name)->text(); }
    void trigger(const QString& name) {
        window().findChild<QAction*>(name)->trigger();
        settle();
    }

    Scene scene = threeChirps(4000).render(20);
};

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
        CHECK_NEAR(app.textOf("alone_total_energy").toDouble(), 0.1389, 0.007);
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
        CHECK_CONTAINS(app.textOf("trackCount"), "at least 3 voices");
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
