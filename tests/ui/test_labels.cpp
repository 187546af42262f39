#include "core/document/event_edits.h"
#include "core/dsp/stft_settings.h"
#include "core/tables/project_file.h"
#include "tests/ui/annotating_steps.h"
#include "ui/features/detect/detect_runner.h"
#include "ui/frame/storage/project_store.h"
#include "ui/model/project_model.h"
#include "ui/model/user_folders.h"

#include <QApplication>
#include <QLabel>
#include <QPushButton>
#include <QTreeWidget>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

namespace {

/// The dialog of the label list, worked with the mouse and the keys.
struct LabelForm {
    QDialog& dialog;
    QTreeWidget& tree = *dialog.findChild<QTreeWidget*>();

    void type(const QString& text) const {
        QTest::keyClicks(dialog.focusWidget(), text);
        QTest::keyClick(dialog.focusWidget(), Qt::Key_Return);
        QApplication::processEvents();
    }
    void select(int row) const {
        const QRect cell = tree.visualRect(tree.model()->index(row, 0));
        QTest::mouseClick(tree.viewport(), Qt::LeftButton, {}, cell.center());
    }
    void rename(int row, const QString& name) const {
        select(row);
        QTest::keyClick(&tree, Qt::Key_F2);
        type(name);
    }
    void click(const QString& text) const {
        for (QPushButton* button : dialog.findChildren<QPushButton*>()) {
            if (button->text().remove('&') == text) {
                QTest::mouseClick(button, Qt::LeftButton);
            }
        }
    }
    QString note() const { return dialog.findChild<QLabel*>("labelNote")->text(); }
};

class Labeller : public Driver {
public:
    /// Opens a project of three recordings, of which the first is shown.
    void openSurvey() {
        Project survey{.labels = {{"wern", "#ff0000", "1"}, {"owl", "#00ff00", "2"}}};
        for (const QString& path : QDir(writeNight(scratch)).entryList(QDir::Files)) {
            survey.recordings.push_back({.path = scratch.path("night/" + path)});
        }
        const auto box = [](const QString& label) { return Event{.time = {1, 2}, .label = label}; };
        Event suggested = box({});
        suggested.extras[suggestionColumn.toString()] = "wern";
        appendEvents(survey.recordings[0], {box("wern"), box("owl")});
        appendEvents(survey.recordings[1], {box("wern"), suggested});
        survey.extraColumns << suggestionColumn.toString();
        Event rejected = box("wern");
        rejected.score = 0.5;
        rejected.status = Status::Rejected;
        survey.recordings[2].rejected = {rejected};
        survey.recordings[2].tracks = {
            Track{.id = 1,
                  .group = 1,
                  .points = {{1, 900, 0, 0.1, 20, 0.01}, {2, 900, 0, 0.1, 20, 0.01}},
                  .voice = Voice{.label = "wern"}}};
        saveProject(scratch.path("p.chirpscope"), survey);
        openPlainly(*this, {scratch.path("p.chirpscope")});
    }

    void editList(const std::function<void(const LabelForm&)>& work, const QString& end = "OK") {
        onNextDialog([=](QDialog& dialog) {
            QVERIFY(QTest::qWaitFor([&] { return QApplication::activeWindow() == &dialog; }));
            work({dialog});
            LabelForm{dialog}.click(end);
        });
        press(Qt::Key_L, ctrl);
    }

    /// The recovery copy is written a little after an edit, so it can exist and be out of date.
    bool recoveryIsCurrent() {
        const QFileInfoList copies = QDir(dataFolder() + "/recovery").entryInfoList({"*.recovery"});
        if (copies.size() != 1) {
            return false;
        }
        const Project copy = Journal::read(copies.front().filePath()).project;
        return copy.labels == project().labels && copy.settings == project().settings;
    }

    void recoverFromCrash() {
        QTRY_VERIFY(recoveryIsCurrent());
        restart();
        willAnswer(QMessageBox::Open);
        window().store().offerRecovery([] {});
        settle();
    }

    const Project& project() { return workspace().document.project(); }
    QString list() {
        QStringList entries;
        for (const Label& label : *workspace().labels()) {
            entries << label.name + '=' + label.key;
        }
        return entries.join(' ');
    }
    /// The labels of the events, suggestions, rejected candidates and calls, in order.
    QString given() {
        QStringList labels;
        for (const ProjectRecording& recording : project().recordings) {
            for (const auto& events : {recording.events, recording.rejected}) {
                for (const Event& event : events) {
                    labels << event.extras.value(suggestionColumn.toString(), event.label);
                }
            }
            for (const Track& track : recording.tracks) {
                labels << QString::fromStdString(track.voice->label);
            }
        }
        return labels.join(' ');
    }
    QString lastEdit() {
        const auto* label = window().findChild<QLabel*>("lastEdit");
        return label->isVisible() ? label->text() : QString();
    }
};

} // namespace

/// The label list and the settings are part of the document.
class TestLabels : public QObject {
    Q_OBJECT

private slots:
    void renamingReachesEveryRecordingInOneStep() {
        Labeller user;
        user.openSurvey();
        user.editList([](const LabelForm& form) { form.rename(0, "wren"); }, "Cancel");
        QVERIFY(user.list() == "wern=1 owl=2" && !user.window().isWindowModified());

        user.editList([](const LabelForm& form) { form.rename(0, "wren"); });
        QCOMPARE(user.list(), "wren=1 owl=2");
        QCOMPARE(user.given(), "wren owl wren wren wren wren");
        QCOMPARE(user.lastEdit(), "Rename label: 3 events changed, 1 track changed");
        user.press(Qt::Key_Z, ctrl);
        QCOMPARE(user.list(), "wern=1 owl=2");
        QCOMPARE(user.given(), "wern owl wern wern wern wern");
        QVERIFY(!user.window().isWindowModified());
        user.press(Qt::Key_Y, ctrl);
        user.recoverFromCrash();
        QCOMPARE(user.list(), "wren=1 owl=2");
        QCOMPARE(user.given(), "wren owl wren wren wren wren");
    }

    void theDetectorGoesOnLookingForARenamedLabel() {
        Labeller user;
        user.openSurvey();
        Observed<Wanted>& wanted = user.window().findChild<DetectRunner*>()->wanted;
        wanted.set({.sought = {{"wern"}}});
        user.editList([](const LabelForm& form) { form.rename(0, "wren"); });
        QCOMPARE(wanted->sought.labels, QStringList{"wren"});
        user.press(Qt::Key_Z, ctrl);
        QCOMPARE(wanted->sought.labels, QStringList{"wern"});
    }
    void renamingOntoAListedLabelMergesTheTwo() {
        Labeller user;
        user.openSurvey();
        user.editList([](const LabelForm& form) {
            form.rename(1, "wern");
            CHECK_CONTAINS(form.note(), "merges “owl”");
            QCOMPARE(form.tree.topLevelItem(0)->text(2), "3");
            QTest::keyClicks(&form.tree, "x"); // the row that had the keyboard has gone
        });
        QCOMPARE(user.list(), "wern=1");
        QCOMPARE(user.workspace().labels().colourOf("wern"), QColor(Qt::red));
        QCOMPARE(user.given(), "wern wern wern wern wern wern");
        QCOMPARE(user.lastEdit(), "Rename label: 1 event changed");
        user.press(Qt::Key_Z, ctrl);
        QCOMPARE(user.given(), "wern owl wern wern wern wern");
    }

    void twoLabelsCanSwapTheirNames() {
        Labeller user;
        user.openSurvey();
        user.editList([](const LabelForm& form) {
            form.rename(0, "spare");
            form.rename(1, "wern");
            form.rename(0, "owl");
        });
        QCOMPARE(user.list(), "owl=1 wern=2");
        QCOMPARE(user.given(), "owl wern owl owl owl owl");
    }

    void aRemovedLabelStaysOnItsEventsAndUndoBringsBackItsKey() {
        Labeller user;
        user.openSurvey();
        user.editList([](const LabelForm& form) {
            form.select(1);
            form.click("Remove");
            CHECK_CONTAINS(form.note(), "not in this list (1) keep it");
        });
        user.press(Qt::Key_N);
        user.press(Qt::Key_2);
        QCOMPARE(user.list(), "wern=1");
        QCOMPARE(user.given(), "wern owl wern wern wern wern");
        user.press(Qt::Key_Z, ctrl);
        user.press(Qt::Key_2);
        QCOMPARE(user.events().at(0).label, "owl");
    }

    void labelsThatComeWithAnEditGoWithItsUndo() {
        Labeller user;
        openPlainly(user, {writeCalls(user.scratch),
                           user.scratch.write("t.csv", "begin,end,label\n1,2,song\n")});
        user.press(Qt::Key_N);
        user.press(Qt::Key_Return);
        user.type("typo");
        user.press(Qt::Key_Return);
        QCOMPARE(user.list(), "song=1 typo=2");
        user.press(Qt::Key_Z, ctrl);
        QCOMPARE(user.list() + ' ' + user.given(), "song=1 song");
        user.press(Qt::Key_Z, ctrl);
        QCOMPARE(user.list() + user.given(), "");
    }

    void aListAloneSurvivesACrash() {
        Labeller user;
        openPlainly(user, {writeCalls(user.scratch)});
        user.editList([](const LabelForm& form) { form.type("jay"); });
        user.recoverFromCrash();
        QCOMPARE(user.list(), "jay=1");
    }

    void undoLeavesTheSettingsAlone() {
        Labeller user;
        user.openSurvey();
        user.editList([](const LabelForm& form) { form.type("jay"); });
        user.enterSetting("measurementSettings", "fft", "1024");
        user.press(Qt::Key_Z, ctrl);
        QCOMPARE(user.list(), "wern=1 owl=2");
        QVERIFY(user.project().settings == SettingGroups({{"measurement", {{"fft", "1024"}}}}));
        user.recoverFromCrash();
        QCOMPARE(user.workspace().measurementSettings->text(stft_setting::fft), "1024");
    }

    void storedWorkOfEveryVersionBecomesTheDocumentWhole() {
        Labeller user;
        for (const QString version : {"1", "2"}) {
            for (Project stored :
                 {readProject(SAMPLES_DIR "/project-" + version + ".chirpscope").project,
                  Journal::read(SAMPLES_DIR "/unsaved-" + version + ".recovery").project}) {
                QCOMPARE(user.window().project().reset(stored), QStringList());
                if (QString& colour = stored.labels.at(0).colour; colour.isEmpty()) {
                    colour = "#4fa8ff"; // the first of the window's own
                }
                QVERIFY(user.project() == stored);
                QVERIFY(user.workspace().spectrogramSettings()->values() ==
                        stored.settings["standard"]);
            }
        }
    }

    void refusedSettingsLeaveTheDocumentAndUnknownGroupsStay() {
        Labeller user;
        const SettingGroups unknown{{"later", {{"key", "value"}}}};
        Project stored{.settings = unknown};
        stored.settings["measurement"] = {{"fft", "many"}};
        saveProject(user.scratch.path("p.chirpscope"), stored);
        user.drop({user.scratch.path("p.chirpscope")});
        CHECK_CONTAINS(user.notice(), "measurement/fft");
        QVERIFY(user.project().settings == unknown && !user.window().isWindowModified());
    }
};

QTEST_MAIN(TestLabels)
#include "test_labels.moc"
