#include "core/analysis/detect/detect_settings.h"
#include "core/reports/measure_options.h"
#include "core/tables/project_file.h"
#include "tests/support/shared_data.h"
#include "tests/ui/driver.h"
#include "ui/features/detect/detect_runner.h"
#include "ui/features/measure/event_card.h"
#include "ui/features/survey/shell_command.h"
#include "ui/frame/storage/project_store.h"
#include "ui/frame/window/notice_bar.h"
#include "ui/frame/window/preset_box.h"

#include <QAction>
#include <QComboBox>
#include <QDir>
#include <QLabel>
#include <QLineEdit>
#include <QMessageBox>
#include <QPlainTextEdit>
#include <QProcess>
#include <QPushButton>
#include <QStandardPaths>
#include <QTreeWidget>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

/// From opening a recording to leaving with a table.
class TestWorkflow : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() {
        qputenv("PATH",
                (QDir::toNativeSeparators(programFolder()) + QDir::listSeparator()).toUtf8() +
                    qgetenv("PATH"));
    }

    void panelTableFileAndCommandLineGiveTheSameNumbers_data() {
        QTest::addColumn<QString>("sharedName");
        QTest::addColumn<QRectF>("box");
        QTest::newRow("synthetic") << "" << QRectF(0.9, 1500, 0.7, 3000);
        QTest::newRow("spinetail") << "birds/spinetail.wav" << QRectF(5.3, 2500, 2.5, 6000);
        QTest::newRow("coyotes") << "canids/yellowstone_coyotes.mp3" << QRectF(23, 400, 6, 1600);
    }

    void panelTableFileAndCommandLineGiveTheSameNumbers() {
        QFETCH(QString, sharedName);
        QFETCH(QRectF, box);
        if (!sharedName.isEmpty()) {
            REQUIRE_SHARED_DATA();
        }
        Driver user;
        const QString audio =
            sharedName.isEmpty() ? writeCalls(user.scratch) : sharedFile(sharedName);
        user.willChooseFile(audio);
        user.press(Qt::Key_O, Qt::ControlModifier);
        user.drag(user.main(), {box.left(), box.top()}, {box.right(), box.bottom()});
        QCOMPARE(user.events().size(), 1);
        const Event event = user.events().at(0);
        CHECK_NEAR(event.time.low, box.left(), user.main().viewport().secondsPerPixel());
        QVERIFY(user.workspace().focus.region().contains(user.workspace().boxOf(event)));
        for (std::size_t index = 0; index < 3; ++index) {
            QVERIFY(user.pane(index).canvas().isFinished());
            QVERIFY(user.pane(index).model().picture()->region == user.workspace().focus.region());
        }

        user.enterSetting("measurementSettings", "fft", "1024");
        user.enterSetting("measurementSettings", "denoise", "0.5");
        // Nothing that is done to the picture may move a number.
        user.enterSetting("standard", "fft", "128");
        user.wheel(user.main(), {box.left(), box.top()}, 4);
        user.press(Qt::Key_BracketRight);

        const QString exported = user.scratch.path("out.csv");
        user.willChooseFile(exported);
        user.press(Qt::Key_E, Qt::ControlModifier);
        const QString events = user.scratch.path("boxes.selections.txt");
        user.willChooseFile(events);
        user.press(Qt::Key_E, Qt::ControlModifier | Qt::ShiftModifier);
        QCOMPARE(runCli({"measure", audio, "--events", events, "--timing", "--fft", "1024",
                         "--denoise", "0.5"})
                     .out,
                 contentsOf(exported));

        const auto row = rowsOf(contentsOf(exported)).at(0);

        const QAbstractItemModel& table = *user.window().table().model();
        for (std::size_t i = 0; i < measurements().size(); ++i) {
            const QString cell = row[qs(measurements()[i].key)];
            const QModelIndex inTable =
                table.index(0, EventsModel::OwnColumnCount + static_cast<int>(i));
            QVERIFY(!cell.isEmpty());
            const ValueReading onCard = user.reading(qs(measurements()[i].key));
            QVERIFY(onCard.value == cell.toDouble());
            QVERIFY(inTable.data(Qt::EditRole).toDouble() == cell.toDouble());
            QCOMPARE(onCard.text, inTable.data().toString());
            const double shown =
                cell.toDouble() / user.window().table().events().unitOf(inTable.column()).size;
            CHECK_NEAR(onCard.text.toDouble(), shown, 0.05 + 1e-3 * std::abs(shown));
        }
    }

    void aBatchRunsWithTheWindowsSettingsAndItsCommandRepeatsIt() {
        Driver user;
        const QString audio = writeCalls(user.scratch);
        const QString night = user.scratch.path("it's night");
        QVERIFY(QDir().mkdir(night));
        QVERIFY(QFile::copy(audio, night + "/a.wav") && QFile::copy(audio, night + "/c.wav"));
        user.scratch.write("it's night/b.wav", "This is not sound.");
        user.drop({night + "/a.wav"});
        user.enterSetting("measurementSettings", "fft", "1024");
        const QWidget& window = user.window();
        window.findChild<QAction*>("batch")->trigger();
        window.findChild<QLineEdit*>("batchEvents")
            ->setText(user.scratch.write("boxes.csv", "begin,end\n1,1.5\n4,5\n"));
        window.findChild<QPushButton*>("batchRun")->click();
        const auto& log = *window.findChild<QPlainTextEdit*>("batchLog");
        QTRY_VERIFY_WITH_TIMEOUT(log.toPlainText().contains("ended with errors"), 60'000);
        CHECK_CONTAINS(log.toPlainText(), "b.wav: this is not a WAV");

        const QString output = night + "_measurements.csv";
        const QByteArray table = contentsOf(output);
        QCOMPARE(rowsOf(table).size(), 4);
        QCOMPARE(table, runCli({"measure", night, "--events", user.scratch.path("boxes.csv"),
                                "--fft", "1024"})
                            .out);
        QVERIFY(QFile::remove(output));
        const QString command = window.findChild<QPlainTextEdit*>("batchCommand")->toPlainText();
#ifdef Q_OS_WIN
        // It has nothing that cmd reads otherwise but the quotes, and Wine has no PowerShell.
        QStringList parts = command.split("''"); // which stands for an apostrophe
        parts.replaceInStrings("'", "\"");
        QCOMPARE(std::system(qPrintable(parts.join('\'') + " 2>NUL")), 1);
#else
        QCOMPARE(QProcess::execute("sh", {"-c", command + " 2>/dev/null"}), 1);
#endif
        QCOMPARE(contentsOf(output), table);
    }

    void aCopiedCommandIsQuotedForItsShell() {
        const QStringList words{"-o", "$a b.csv", "it's’", "1,2", "-x.y", "--band=1:2"};
        const QString program = "/my programs/cli";
        const QString native = QDir::toNativeSeparators(program);
        QCOMPARE(shellCommand(program, words, Shell::Posix),
                 '\'' + native + R"(' -o '$a b.csv' 'it'\''s’' 1,2 -x.y --band=1:2)");
        QCOMPARE(shellCommand(program, words, Shell::PowerShell),
                 "& '" + native + "' -o '$a b.csv' 'it''s’’' '1,2' '-x.y' --band=1:2");
        const QFileInfo onPath(QStandardPaths::findExecutable("chirpscope-cli"));
        QCOMPARE(shellCommand(onPath.filePath(), {"info"}), onPath.fileName() + " info");
    }

    void aBatchFollowsTheProjectAndOffersToSaveIt() {
        Driver user;
        const QString audio = writeCalls(user.scratch);
        user.drop({audio});
        user.events().add({.time = {1, 1.5}, .label = "rise"});
        const QString project = user.scratch.path("night.chirpscope");
        user.window().store().saveAs(project);
        user.settle();
        user.events().add({.time = {4, 5}, .label = "tone"});
        user.window().findChild<DetectRunner*>()->wanted.set({.sought = {{"rise"}}});
        user.workspace().settingsOf("detect").set(
            Settings().set(detect_setting::method, "learned"));
        const QWidget& window = user.window();
        window.findChild<QAction*>("batch")->trigger();
        auto& task = *window.findChild<QComboBox*>("batchTask");
        task.setCurrentIndex(task.findData(static_cast<int>(Analysis::Detect)));
        CHECK_CONTAINS(window.findChild<QPlainTextEdit*>("batchCommand")->toPlainText(),
                       "--only rise");

        task.setCurrentIndex(task.findData(static_cast<int>(Analysis::Measure)));
        const QString output = user.scratch.path("all.csv");
        window.findChild<QLineEdit*>("batchOutput")->setText(output);
        user.willAnswer(QMessageBox::Save);
        window.findChild<QPushButton*>("batchRun")->click();
        const auto& log = *window.findChild<QPlainTextEdit*>("batchLog");
        QTRY_VERIFY_WITH_TIMEOUT(log.toPlainText().contains("Done"), 60'000);
        QCOMPARE(rowsOf(contentsOf(output)).size(), 2);

        window.findChild<QLineEdit*>("filter")->setText("rise");
        user.window().store().startAfresh(ProjectStore::Keep::Nothing);
        user.settle();
        window.findChild<QAction*>("batch")->trigger();
        QCOMPARE(window.findChild<QLineEdit*>("batchEvents")->text(), "");
        QCOMPARE(log.toPlainText(), "");
        QCOMPARE(window.findChild<QLineEdit*>("filter")->text(), "");
        QVERIFY(std::ranges::any_of(window.findChildren<QPushButton*>(), [](const auto* link) {
            return link->text() == "night.chirpscope" && link->isVisible();
        }));
    }

    void theSelectionStaysLitWhenColumnsCome() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        user.events().add({.time = {1, 1.5}});
        user.workspace().measurementSettings.set(Settings().set(column_setting::contour, "on"));
        user.settle();
        QVERIFY(user.window().table().selectionModel()->isRowSelected(0));
    }

    void panesKeepTheirPicturesAndMakeMoreWhileTheFocusIsDragged() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        RegionModel& focus = user.workspace().focus;
        const Region start{{0.9, 1.6}, {1500, 4500}};
        focus.set(start);
        user.settle();
        const PaneModel& pane = user.pane(1).model();
        // Each step comes before the pane has seen the focus rest.
        for (int step = 1; step < 30000 && pane.picture()->region == start; ++step) {
            const double way = 1 + step % 50;
            const double rounding = 0.01 * (step % 2);
            focus.set(
                {start.time.shifted(0.002 * way).widened(rounding), start.freq.shifted(5 * way)});
            QVERIFY(pane.picture());
            QTest::qWait(1);
        }
        QVERIFY(pane.picture()->region != start);
        user.settle();
        QVERIFY(user.pane(1).canvas().isFinished());
        QVERIFY(pane.picture()->region == focus.region());

        focus.set({start.time, {1500, 6000}});
        QVERIFY(!pane.picture());
    }

    void escapeClosesTheListeningSettingsAndKeepsTheSelection() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        user.drag(user.main(), {0.9, 1500}, {1.6, 4500});
        auto* popup = user.window().findChild<QWidget*>("listeningSettings");
        QTest::mouseClick(user.window().findChild<QWidget*>("listening"), Qt::LeftButton);
        QVERIFY(popup->isVisible());
        QTest::keyClick(popup->windowHandle(), Qt::Key_Escape);
        QVERIFY(!popup->isVisible());
        QCOMPARE(user.events().currentRow(), 0);
    }

    void anImportThatAnotherRecordingStopsSaysSo() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        user.window().tables().import(user.scratch.write("late.csv", "begin_s,end_s\n1,2\n"));
        emit user.workspace().recordingChanged();
        user.settle();
        CHECK_CONTAINS(user.notice(), "The import was stopped");
        QCOMPARE(user.events().size(), 0);
    }

    void aProjectOfTheDemoOutlivesTheProgram() {
        Driver user;
        user.window().files().openDemo();
        user.settle();
        const QString temporary = user.workspace().recording()->info().path;
        const int count = user.events().size();
        const QString saved = user.scratch.path("demo.chirpscope");
        user.window().store().saveAs(saved);
        user.settle();
        user.restart();
        QVERIFY(!QFile::exists(temporary));
        user.drop({saved});
        QVERIFY(user.workspace().recording() && count > 0);
        QCOMPARE(user.events().size(), count);
    }

    void anUnreadableFileLeavesTheOpenWork() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        user.drag(user.main(), {0.9, 1500}, {1.6, 4500});
        user.drop({user.scratch.write("junk.wav", "This is not sound.")});
        CHECK_CONTAINS(user.notice(), "junk.wav: this is not a WAV");
        user.drop({user.scratch.write("junk.csv", "name,age\nwolf,3\n")});
        CHECK_CONTAINS(user.notice(), "junk.csv: no begin and end");
        user.window().tables().exportTo(user.scratch.path("no/folder.csv"),
                                        TableCommands::Content::Events);
        user.settle();
        CHECK_CONTAINS(user.notice(), "cannot be written");
        QCOMPARE(user.workspace().recording()->info().fileName(), "calls.wav");
        QCOMPARE(user.events().size(), 1);
        QVERIFY(user.window().isWindowModified());
    }

    void leavingUnsavedEventsAsksFirst() {
        Driver user;
        const QString audio = writeCalls(user.scratch);
        user.drop({user.scratch.write("calls.csv", "begin,end\n4,5\n"), audio});
        QVERIFY(!user.window().isWindowModified());
        user.drag(user.main(), {0.9, 1500}, {1.6, 4500});

        user.willAnswer(QMessageBox::Cancel);
        user.window().files().open(audio);
        user.settle();
        user.willAnswer(QMessageBox::Cancel);
        user.press(Qt::Key_Q, Qt::ControlModifier);
        QVERIFY(user.window().isVisible());
        QCOMPARE(user.events().size(), 2);

        const QString saved = user.scratch.path("saved");
        user.willAnswer(QMessageBox::Save, [&] { user.willChooseFile(saved); });
        user.press(Qt::Key_Q, Qt::ControlModifier);
        QTRY_VERIFY(!user.window().isVisible());
        QCOMPARE(readProject(saved + ".chirpscope").project.recordings.at(0).events.size(), 2U);
    }

    void closingKeepsALabelBeingTypedAndARunningExport() {
        Driver user;
        user.drop({writeCalls(user.scratch), user.scratch.write("calls.csv", "begin,end\n4,5\n")});
        const QString path = user.scratch.path("running.csv");
        user.window().tables().exportTo(path, TableCommands::Content::Measurements);
        user.willAnswer(QMessageBox::Cancel);
        QVERIFY(!user.window().close());
        user.settle();
        QCOMPARE(rowsOf(contentsOf(path)).size(), 1);

        user.press(Qt::Key_N);
        user.press(Qt::Key_Return);
        user.type("owl");
        user.willAnswer(QMessageBox::Cancel);
        QVERIFY(!user.window().close());
        QCOMPARE(user.events().at(0).label, "owl");
    }

    void discardingOpensTheNextRecordingWithNoEvents() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        user.drag(user.main(), {0.9, 1500}, {1.6, 4500});
        user.willAnswer(QMessageBox::Discard);
        user.window().files().open(user.scratch.writeSound("tiny.wav", {{0.5, -0.5, 0.25}}, 100));
        user.settle();
        QCOMPARE(user.workspace().recording()->info().fileName(), "tiny.wav");
        QCOMPARE(user.events().size(), 0);
        QVERIFY(!user.events().history().canUndo());
    }

    void aTableOfManyRecordingsIsFilteredAndNeverOverwritten() {
        Driver user;
        const QByteArray survey =
            "file,begin,end,label\nother.wav,0,1,theirs\nD:\\calls.wav,4,5,ours\n";
        const QString table = user.scratch.write("survey.csv", survey);
        user.drop({writeCalls(user.scratch), table});
        QCOMPARE(user.events().size(), 1);
        QCOMPARE(user.events().at(0).label, "ours");
        CHECK_CONTAINS(user.notice(), "other recordings");
        user.window().tables().exportTo(table, TableCommands::Content::Events);
        user.settle();
        QCOMPARE(contentsOf(table), survey);

        user.drop({user.scratch.write("renamed.csv", "file,begin,end\nold name.wav,1,2\n")});
        QCOMPARE(user.events().size(), 1);
        user.window().findChild<NoticeBar*>()->findChildren<QPushButton*>().front()->click();
        QCOMPARE(user.events().size(), 2);
        QCOMPARE(user.events().at(1).id, "2");
    }

    void aRefusedSettingSaysWhyAndChangesNothing() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        user.enterSetting("measurementSettings", "fft", "256");
        user.enterSetting("measurementSettings", "window-size", "300");
        CHECK_CONTAINS(user.window()
                           .findChild<QWidget*>("measurementSettings")
                           ->findChild<QLabel*>("problem")
                           ->text(),
                       "larger than the FFT size");
        QCOMPARE(EnergySettings::from(*user.workspace().measurementSettings).stft.windowSize, 256);
    }

    void presetsSetTheWindowAndBandAndTheUsersOwnAreKept() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        auto& box = *user.window().findChild<PresetBox*>();
        emit box.activated(box.findText("Wolves, coyotes"));
        user.settle();
        QVERIFY(user.workspace().view.region().freq == Interval(0, 3000));
        QCOMPARE(user.main().feed().picture()->stft.windowSize, 1024);

        user.enterSetting("standard", "fft", "300");
        box.saveAs("Mine");
        const std::vector<Preset> kept = readPresets(userPresetsPath());
        QCOMPARE(kept.size(), 1U);
        QVERIFY(kept[0] == *user.workspace().preset);
        emit box.activated(0);
        emit box.activated(box.findText("Mine"));
        user.settle();
        QCOMPARE(user.main().feed().picture()->stft.windowSize, 300);
    }

    void presetsOfEveryVersionOpenAndNewerOnesAreLeftAlone() {
        const Preset sample = readPresets(SAMPLES_DIR "/presets-1.json").at(0);
        QCOMPARE(sample.name, "Owls");
        QVERIFY(sample.windowS == 0.032 && sample.band == Interval(100, 2500));
        QCOMPARE(sample.spectrogram.values().at("window"), "blackman");

        Driver user;
        user.drop({writeCalls(user.scratch)});
        writePresets(userPresetsPath(), {});
        const QByteArray newer = R"({"version": 2, "presets": []})";
        user.scratch.write(QDir(user.scratch.path("")).relativeFilePath(userPresetsPath()), newer);
        user.window().findChild<PresetBox*>()->saveAs("Mine");
        CHECK_CONTAINS(user.notice(), "newer version");
        QCOMPARE(contentsOf(userPresetsPath()), newer);
    }
};

QTEST_MAIN(TestWorkflow)
#include "test_workflow.moc"
