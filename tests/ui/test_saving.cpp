#include "core/audio/recording_list.h"
#include "core/tables/project_file.h"
#include "tests/support/obstacles.h"
#include "tests/ui/annotating_steps.h"
#include "ui/frame/storage/project_store.h"
#include "ui/frame/window/notice_bar.h"
#include "ui/model/project_model.h"
#include "ui/model/user_folders.h"

#include <QDir>
#include <QPushButton>
#include <QStandardPaths>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

namespace {

void saveTo(Driver& user, const QString& path) {
    user.willChooseFile(path);
    user.press(Qt::Key_S, ctrl | shift);
}

} // namespace

/// The project keeps the work: through crashes, other windows, full disks and moved recordings.
class TestSaving : public QObject {
    Q_OBJECT

private slots:
    void settingsLayoutAndTheTimeExpansionComeBack() {
        Driver user;
        openPlainly(user, {writeCalls(user.scratch)});
        user.events().add({.time = {1, 1.5}, .lowHz = 2000, .highHz = 4000});
        user.window().project().setTimeExpansion({0}, 10);
        user.settle();
        user.enterSetting("measurementSettings", "fft", "1024");
        user.press(Qt::Key_Plus);
        user.press(Qt::Key_L);
        user.window().table().setHiddenHeadings({"low_hz"});
        user.window().area().views().setShown(1, false);
        const Region view = user.workspace().view.region();
        const Settings settings = *user.workspace().measurementSettings;
        saveTo(user, user.scratch.path("p.chirpscope"));
        user.press(Qt::Key_N, ctrl);
        QVERIFY(!user.workspace().recording() &&
                *user.workspace().measurementSettings == Settings());

        user.restart();
        user.drop({user.scratch.path("p.chirpscope")});
        QCOMPARE(user.workspace().signal()->sampleRate(), 160000);
        QVERIFY(user.workspace().boxOf(user.events().at(0)) == Region({0.1, 0.15}, {20000, 40000}));
        QVERIFY(user.workspace().view.region() == view && *user.workspace().logFrequency);
        QVERIFY(*user.workspace().measurementSettings == settings);
        QVERIFY(user.window().table().isColumnHidden(EventsModel::Low) &&
                !user.window().area().views().isShown(1));
    }

    void aProjectWithoutRecordingsTakesThoseThatAreOpenedWithIt() {
        Driver user;
        const QString path = user.scratch.path("labels.chirpscope");
        Project labelsOnly;
        labelsOnly.labels = {{"owl"}};
        saveProject(path, labelsOnly);
        openPlainly(user, {path, writeCalls(user.scratch)});
        QVERIFY(user.workspace().recording().has_value());
        QCOMPARE(QFileInfo(user.window().store().path()).fileName(), "labels.chirpscope");
        QCOMPARE(user.window().project().snapshot().labels.at(0).name, "owl");
    }

    void unsavedWorkIsOfferedAfterACrashAndOnlyThen() {
        Driver user;
        openPlainly(user, {writeCalls(user.scratch)});
        user.drag(user.main(), {0.9, 1500}, {1.6, 4500});
        const std::vector<Event> drawn = user.events().table().events;
        const QDir folder(ui::dataFolder() + "/recovery");
        QTRY_COMPARE(QDir(folder.path()).entryList({"*.recovery"}).size(), 1);
        bool nothingOffered = false;
        for (int crash = 0; crash < 2; ++crash) {
            user.restart();
            user.willAnswer(QMessageBox::Open);
            user.window().store().offerRecovery([&] { nothingOffered = true; });
            user.settle();
            QVERIFY(user.events().table().events == drawn && user.window().isWindowModified());
        }
        user.willAnswer(QMessageBox::Discard);
        QVERIFY(user.window().close() && !nothingOffered);
        user.restart();
        user.window().store().offerRecovery([&] { nothingOffered = true; });
        QVERIFY(nothingOffered);
    }

    void anotherWindowsSaveAndANewerVersionAreNeverOverwritten() {
        Driver user;
        openPlainly(user, {writeCalls(user.scratch)});
        const QString path = user.scratch.path("p.chirpscope");
        saveTo(user, path);
        Project theirs = readProject(path).project;
        theirs.labels = {{"theirs"}};
        saveProject(path, theirs);
        user.events().add({.time = {1, 2}});
        user.willAnswer(QMessageBox::Save,
                        [&] { user.willChooseFile(user.scratch.path("mine.chirpscope")); });
        user.press(Qt::Key_S, ctrl);
        QVERIFY(readProject(path).project == theirs);
        QCOMPARE(
            readProject(user.scratch.path("mine.chirpscope")).project.recordings[0].events.size(),
            1U);

        const QByteArray newer =
            QString(contentsOf(path))
                .replace(QRegularExpression(".version.: ?[0-9]+"), "\"version\": 99")
                .toUtf8();
        user.drop({user.scratch.write("newer.chirpscope", newer)});
        CHECK_CONTAINS(user.notice(), "version");
        QCOMPARE(user.events().size(), 1);
        user.window().store().saveAs(user.scratch.path("newer.chirpscope"));
        user.settle();
        QCOMPARE(contentsOf(user.scratch.path("newer.chirpscope")), newer);
    }

    void aFullDiskAndAReadOnlyFolderLoseNothing() {
        REQUIRE_OBSTACLES();
        Driver user;
        openPlainly(user, {writeCalls(user.scratch)});
        const QString path = user.scratch.path("p.chirpscope");
        saveTo(user, path);
        const QByteArray saved = contentsOf(path);
        const auto failsToSave = [&] {
            user.window().findChild<NoticeBar*>()->leaveRecording();
            user.press(Qt::Key_S, ctrl);
            return user.notice().contains("p.chirpscope: ") && user.window().isWindowModified();
        };

        std::optional<FullDisk> full(100);
        user.events().add({.time = {1, 2}});
        const bool warned =
            QTest::qWaitFor([&] { return user.notice().contains("not protected"); });
        const bool refusedWhenFull = failsToSave();
        full.reset();
        QVERIFY(warned && refusedWhenFull);

        std::optional<ReadOnlyFolder> locked(user.scratch.path(""));
        const bool refusedWhenLocked = failsToSave();
        locked.reset();
        QVERIFY(refusedWhenLocked);
        QCOMPARE(contentsOf(path), saved);

        user.press(Qt::Key_S, ctrl);
        QCOMPARE(readProject(path).project.recordings[0].events.size(), 1U);
    }

    void recordingsThatMoveAreReportedAndFoundAgain() {
        Driver user;
        openPlainly(user, {writeNight(user.scratch)});
        user.events().add({.time = {1, 2}});
        saveTo(user, user.scratch.path("p.chirpscope"));
#ifdef Q_OS_WIN // where a file that is open cannot be deleted or moved
        user.restart();
#else
        QVERIFY(QFile::remove(user.window().project().paths().front()));
        QTRY_VERIFY(user.notice().contains("moved or deleted"));
#endif

        // The site's folder keeps its name, since Locate asks about a file in another.
        QVERIFY(QDir().mkpath(user.scratch.path("moved")));
        QVERIFY(QDir().rename(writeNight(user.scratch), user.scratch.path("moved/night")));
        user.drop({user.scratch.path("p.chirpscope")});
        CHECK_CONTAINS(user.notice(), "3 recordings are not where");
        user.willChooseFile(user.scratch.path("moved/night/A_20240531_235955.wav"));
        user.window().findChild<NoticeBar*>()->findChildren<QPushButton*>().front()->click();
        user.settle();
        QCOMPARE(user.window().project().paths(), recordingsIn(user.scratch.path("moved/night")));
        QCOMPARE(user.events().size(), 1);
        QCOMPARE(user.notice(), "");
    }
};

QTEST_MAIN(TestSaving)
#include "test_saving.moc"
