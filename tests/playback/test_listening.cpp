#include "tests/playback/tones.h"
#include "tests/support/wave_bytes.h"
#include "tests/ui/driver.h"
#include "ui/features/playback/player.h"

#include <QAbstractButton>
#include <QAction>
#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QLineEdit>
#include <QProcess>
#include <QScopeGuard>
#include <QStandardPaths>
#include <QThread>

#include <atomic>
#include <numeric>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

/// What the last speaker was given. It takes no more than `limit` samples.
struct Tape {
    std::vector<float> sound;
    std::atomic<std::int64_t> limit = 1 << 30;
    std::atomic<bool> usedOnGuiThread = false;
};

class TapeSpeaker final : public ui::Speaker {
public:
    explicit TapeSpeaker(Tape& tape) : tape_(tape) {}
    ~TapeSpeaker() override {
        static std::mutex mutex;
        const std::scoped_lock lock(mutex);
        while (!sound_.empty() && sound_.back() == 0) {
            sound_.pop_back();
        }
        tape_.sound = sound_;
    }

    double sampleRate() const override { return speakerRate; }
    std::size_t waitForRoom() override {
        QThread::msleep(2);
        return std::clamp<std::int64_t>(tape_.limit - played(), 0, 2400);
    }
    void write(std::span<const float> samples) override {
        tape_.usedOnGuiThread = QThread::currentThread() == qApp->thread();
        sound_.insert(sound_.end(), samples.begin(), samples.end());
    }
    std::int64_t played() const override { return std::ssize(sound_); }

private:
    Tape& tape_;
    std::vector<float> sound_;
};

/// Four seconds of two steady tones, with a box around each.
struct Bench {
    Bench() {
        driver.drop({driver.scratch.writeSound(
            "tones.wav", {mixed(tone(4, 16000, 1000, 0.2), tone(4, 16000, 3000, 0.1))}, 16000)});
        driver.events().add({.time = {1, 1.5}, .lowHz = 800, .highHz = 1200, .label = "../x"});
        driver.events().add({.time = {2, 3}, .lowHz = 2500, .highHz = 3500});
        driver.settle();
        player.openSpeaker = [this] { return std::make_unique<TapeSpeaker>(tape); };
    }

    void trigger(const QString& name) { driver.window().findChild<QAction*>(name)->trigger(); }
    void run(const QString& name) {
        trigger(name);
        driver.settle();
    }
    void tick(const QString& setting) {
        driver.window().findChild<QAbstractButton*>(setting)->click();
        driver.settle();
    }
    double seconds() const { return static_cast<double>(tape.sound.size()) / speakerRate; }

    Tape tape;
    Driver driver;
    ui::Player& player = *driver.window().findChild<ui::Player*>();
};

} // namespace

class TestListening : public QObject {
    Q_OBJECT

    Scratch scratch_;

private slots:
    void initTestCase() { qputenv("PULSE_SERVER", "unix:" + scratch_.path("none").toUtf8()); }

    void theCleanedSoundAndWhatWasRemovedCanBeHeard() {
        Bench bench;
        const Samples call = mixed(whiteNoise(4, 16000, 0.01), tone(1, 16000, 1000, 0.2), 24000);
        bench.driver.drop({bench.driver.scratch.writeSound("call.wav", {call}, 16000)});
        const auto loudnessOf = [&](Interval time) {
            bench.driver.workspace().view.set({time, {0, 8000}});
            bench.run("playView");
            const std::vector<float>& sound = bench.tape.sound;
            return std::sqrt(std::inner_product(sound.begin(), sound.end(), sound.begin(), 0.0) /
                             static_cast<double>(sound.size()));
        };
        const double hiss = loudnessOf({0.2, 1.2});
        const double note = loudnessOf({1.7, 2.3});
        bench.run("removeNoise");
        QCOMPARE_LT(loudnessOf({0.2, 1.2}), hiss / 10);
        CHECK_NEAR(loudnessOf({1.7, 2.3}), note, 0.02 * note);
        bench.run("showRemoved");
        CHECK_NEAR(loudnessOf({0.2, 1.2}), hiss, 0.1 * hiss);
        QCOMPARE_LT(loudnessOf({1.7, 2.3}), 1.2 * hiss);
    }

    void spacePlaysTheEventOrElseTheViewAsTheSettingsSay() {
        Bench bench;
        bench.driver.press(Qt::Key_Space);
        CHECK_NEAR(bench.seconds(), 1, 1e-3);
        CHECK_NEAR(amplitudeAt(bench.tape.sound, 1000), 0.2, 2e-3);
        QVERIFY(!bench.tape.usedOnGuiThread && !*bench.player.playhead);

        bench.tick("band-only");
        bench.driver.press(Qt::Key_Comma);
        bench.driver.press(Qt::Key_Period, Qt::ControlModifier);
        QCOMPARE(bench.driver.window().findChild<QComboBox*>("speed")->currentText(), "1/2×");
        bench.driver.press(Qt::Key_Space);
        CHECK_NEAR(bench.seconds(), 2, 1e-3);
        CHECK_NEAR(amplitudeAt(bench.tape.sound, 1500), 0.2, 2e-3);
        QVERIFY(amplitudeAt(bench.tape.sound, 500) < 1e-4);

        bench.driver.events().select(ui::EventList::noRow);
        bench.driver.press(Qt::Key_Space);
        CHECK_NEAR(bench.seconds(), 2 * bench.driver.workspace().view.region().time.size(), 1e-3);
        bench.tick("play-on-selecting");
        bench.driver.events().select(0);
        bench.driver.settle();
        CHECK_NEAR(amplitudeAt(bench.tape.sound, 500), 0.4, 4e-3);
    }

    void thePlayheadIsOnEveryPaneAndPlayMovesOnOrStops() {
        Bench bench;
        const auto pictures = [&area = bench.driver.window().area()] {
            QList<QImage> all;
            for (auto* canvas : area.findChildren<ui::SpectrogramCanvas*>()) {
                if (canvas->isVisible()) {
                    all << canvas->grab().toImage();
                }
            }
            return all;
        };
        const QList<QImage> before = pictures();
        bench.tape.limit = 24000;
        bench.trigger("play");
        QTRY_COMPARE(bench.player.playhead->value_or(0), 2.5);
        const QList<QImage> during = pictures();
        QVERIFY(during.size() >= 4);
        for (qsizetype i = 0; i < during.size(); ++i) {
            QVERIFY(during[i] != before[i]);
        }
        bench.driver.events().select(0);
        bench.trigger("play");
        QCOMPARE(bench.player.playhead->value_or(0), 1.0);
        bench.run("play");
        QVERIFY(!*bench.player.playhead);
    }

    void playingOnTurnsThePagesAndANewSpeedTakesOverInPlace() {
        Bench bench;
        ui::RegionModel& view = bench.driver.workspace().view;
        view.set({{0, 1}, view.region().freq});
        bench.tape.limit = 72000;
        bench.trigger("playOn");
        QTRY_COMPARE(bench.player.playhead->value_or(0), 1.5);
        QVERIFY(view.region().time.contains(1.5));
        bench.trigger("slower");
        QTRY_COMPARE(bench.player.playhead->value_or(0), 2.25);
        bench.driver.workspace().close();
        QVERIFY(!*bench.player.playhead);
    }

    void aTrackIsHeardAloneOrMuted() {
        Bench bench;
        Track track{.id = 1, .group = 1};
        for (int step = 0; step <= 200; ++step) {
            track.points.push_back({.timeS = 1 + step / 100.0,
                                    .freqHz = 3000,
                                    .amplitude = 0.1,
                                    .snrDb = 40,
                                    .sigmaS = 0.01});
        }
        bench.driver.workspace().tracks.edit("trace", {}, {track});
        bench.driver.workspace().tracks.select({1});
        bench.run("playTracks");
        CHECK_NEAR(amplitudeAt(bench.tape.sound, 3000), 0.1, 2e-3);
        QVERIFY(amplitudeAt(bench.tape.sound, 1000) < 1e-3);
        bench.run("playRest");
        CHECK_NEAR(amplitudeAt(bench.tape.sound, 1000), 0.2, 2e-3);
        QVERIFY(amplitudeAt(bench.tape.sound, 3000) < 2e-3);
    }

    void withNoDeviceItSaysSoAndCarriesOn() {
        Bench bench;
        if (errorOf(&ui::openSystemSpeaker).isEmpty()) {
            QSKIP("this system's audio device cannot be hidden");
        }
        bench.player.openSpeaker = &ui::openSystemSpeaker;
        bench.driver.press(Qt::Key_Space);
        CHECK_CONTAINS(bench.driver.notice(), "no audio device");
        QVERIFY(!*bench.player.playhead);
    }

    void eachPlayGoesToThePresentDefaultDevice() {
        if (QStandardPaths::findExecutable("pulseaudio").isEmpty()) {
            QSKIP("pulseaudio is not installed");
        }
        const Scratch home;
        const QByteArray before = qgetenv("PULSE_SERVER");
        const auto restore = qScopeGuard([&] {
            before.isEmpty() ? qunsetenv("PULSE_SERVER") : qputenv("PULSE_SERVER", before);
        });
        qputenv("PULSE_SERVER", "unix:" + QFile::encodeName(home.path("socket")));
        const auto control = [](const QString& words) {
            QProcess pactl;
            pactl.start("pactl", words.split(' '));
            return pactl.waitForFinished() ? QString(pactl.readAll()) : QString();
        };
        for (int start = 0; start < 2; ++start) { // the second is a restart of the server
            QProcess server;
            server.setEnvironment({"HOME=" + home.path(""), "XDG_RUNTIME_DIR=" + home.path(""),
                                   "DBUS_SESSION_BUS_ADDRESS=disabled:"});
            server.start(
                "pulseaudio",
                {"-n", "--exit-idle-time=60", "--realtime=no", "--high-priority=no", "-L",
                 "module-null-sink sink_name=s0 norewinds=1", "-L",
                 "module-null-sink sink_name=s1 norewinds=1", "-L",
                 "module-native-protocol-unix auth-anonymous=1 socket=" + home.path("socket")});
            QTRY_VERIFY_WITH_TIMEOUT(control("list short sinks").contains("s1"), 30000);
            for (const QString sink : {"0", "1"}) {
                control("set-default-sink s" + sink);
                const auto speaker = ui::openSystemSpeaker();
                for (const QDeadlineTimer patience(20000); speaker->played() == 0;) {
                    QVERIFY(!patience.hasExpired());
                    speaker->write(std::vector<float>(speaker->waitForRoom(), 0.1F));
                }
                QCOMPARE(control("list short sink-inputs").section('\t', 1, 1), sink);
            }
            server.terminate();
            QVERIFY(server.waitForFinished());
        }
    }

    void eachListedEventBecomesAClip() {
        Bench bench;
        bench.driver.events().add({.time = {9, 10}});
        bench.driver.onNextDialog([&](QDialog& dialog) {
            dialog.findChild<QComboBox*>("which")->setCurrentIndex(0);
            dialog.findChild<QDoubleSpinBox*>("margin")->setValue(0.25);
            dialog.findChild<QCheckBox*>("byLabel")->setChecked(true);
            dialog.findChild<QLineEdit*>("folder")->setText(scratch_.path("clips"));
            dialog.accept();
        });
        bench.run("exportClips");
        const Recording clip = Recording::open(scratch_.path("clips/x/tones_0001_x.wav"));
        QCOMPARE(clip.info().frames, 16000);
        QVERIFY(samplesOf(*clip.channel(1), 0, 16000) ==
                samplesOf(*bench.driver.workspace().signal(), 12000, 16000));
        QCOMPARE(
            Recording::open(scratch_.path("clips/unlabelled/tones_0002.wav")).info().duration(),
            1.5);
        CHECK_CONTAINS(bench.driver.notice(), "1 of 3 clips could not be written");
    }
};

QTEST_MAIN(TestListening)
#include "test_listening.moc"
