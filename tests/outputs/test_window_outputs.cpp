#include "core/tables/project_file.h"
#include "tests/outputs/room.h"
#include "tests/support/obstacles.h"
#include "tests/ui/annotating_steps.h"
#include "ui/frame/panes/spectrum_plot.h"
#include "ui/frame/storage/project_store.h"
#include "ui/frame/window/notice_bar.h"
#include "ui/frame/window/preset_box.h"
#include "ui/model/user_folders.h"

#include <QAction>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QPushButton>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

/// A recording with a clock, two boxes and a track. Outputs go into "out".
struct Desk : Driver {
    Desk() {
        QDir().mkpath(scratch.path("out"));
        const QString path = scratch.path("A_20240501_053000.wav");
        QFile::rename(writeCalls(scratch), path);
        openPlainly(*this, {path});
        events().add({.time = {4, 5}, .lowHz = 800, .highHz = 1200, .label = "owl"});
        events().add({.time = {1, 1.5}, .lowHz = 2000, .highHz = 4000, .label = "owl"});
        settle();
    }

    void trigger(const QString& name) {
        if (auto* action = window().findChild<QAction*>(name)) {
            action->trigger();
        } else {
            window().findChild<QAbstractButton*>(name)->click();
        }
        settle();
    }

    /// Names the file in the next file dialog, and agrees to replace it.
    void willSaveAs(const QString& name) {
        onNextDialog([this, path = scratch.path("out/" + name)](QDialog& dialog) {
            dialog.findChild<QLineEdit*>("fileNameEdit")->setText(path);
            if (QFileInfo(path).isFile()) {
                willAnswer(QMessageBox::Yes);
            }
            dialog.accept();
        });
    }

    /// Runs the command `writer` as a user would, and returns what the window then says.
    QString write(const QString& writer, const QString& name) {
        window().findChild<ui::NoticeBar*>()->leaveRecording();
        // The recovery copy may meet the full disk too, and its notice may come last.
        QStringList said;
        const QObject listener;
        QObject::connect(&workspace(), &ui::Workspace::noticed, &listener,
                         [&said](const ui::Notice& notice) { said << notice.text; });
        if (writer == "preset") {
            window().findChild<ui::PresetBox*>()->saveAs("Mine");
        } else if (writer == "spectrum") {
            willSaveAs(name);
            pane(2).spectrum().chooseExport();
        } else if (writer == "exportFigure") {
            onNextDialog([&](QDialog& dialog) {
                dialog.accept();
                willSaveAs(name);
            });
        } else if (writer == "exportClips") {
            onNextDialog([&](QDialog& dialog) {
                dialog.findChild<QLineEdit*>("folder")->setText(scratch.path("out"));
                dialog.accept();
            });
        } else if (writer == "batch") {
            trigger(writer);
            willSaveAs(name);
            trigger("batchSaveSettings");
            return window().findChild<QPlainTextEdit*>("batchLog")->toPlainText().section('\n', -1);
        } else {
            willSaveAs(name);
        }
        if (writer != "preset" && writer != "spectrum") {
            trigger(writer);
        }
        settle();
        return said.join('\n');
    }
};

} // namespace

/// No writer of the window loses or damages a file.
class TestWindowOutputs : public QObject {
    Q_OBJECT

private slots:
    void aFullDiskLeavesEveryOldFile_data() {
        QTest::addColumn<QString>("first");
        QTest::addColumn<QString>("writer");
        QTest::addColumn<QString>("name");
        const auto add = [](const QString& first, const QString& writer, const QStringList& names) {
            for (const QString& name : names) {
                QTest::newRow(qPrintable(writer + ' ' + name)) << first << writer << name;
            }
        };
        add({}, "exportEvents", {"x.csv", "x.labels.txt", "x.TextGrid"});
        add({}, "exportMeasurements", {"x.tsv", "x.xlsx", "x.selections.txt"});
        add({}, "exportFigure", {"x.png", "x.svg", "x.pdf"});
        add({}, "exportClips", {""});
        add({}, "preset", {""});
        add({}, "batch", {"x.json"});
        add("spectrum", "spectrum", {"x.csv"});
        add("tracksInEvent", "exportTrackSummary", {"x.csv"});
        add("tracksInEvent", "exportTrackPoints", {"x.csv"});
        add("tracksInEvent", "exportTrackSounds", {""});
        add("findSimilar", "saveModel", {"x.chirpmodel"});
        add("compare", "exportMatrix", {"x.csv"});
        add("summaryPage", "exportCounts", {"x.csv"});
        add("summaryPage", "exportBars", {"x.svg"});
        add("longTermPage", "exportLongTerm", {"x.png"});
        add("plotPage", "exportPlot", {"x.svg"});
        add("compare", "exportMatrixFigure", {"x.png"});
    }
    void aFullDiskLeavesEveryOldFile() {
        REQUIRE_OBSTACLES();
        QFETCH(const QString, first);
        QFETCH(const QString, writer);
        QFETCH(const QString, name);
        Desk user;
        if (first == "spectrum") {

            user.press(Qt::Key_X, shift);
        } else if (!first.isEmpty()) {
            user.trigger(first);
        }
        const QString folder =
            writer == "preset" ? QFileInfo(ui::userPresetsPath()).path() : user.scratch.path("out");
        user.write(writer, name);
        const FolderContents old = markAsOld(folder);
        QVERIFY(!old.empty());
        for (const qint64 room : roomsShortOf(old)) {
            std::optional<FullDisk> full(room);
            const QString said = user.write(writer, name);
            full.reset();
            CHECK_CONTAINS(said, causeOfFullDisk());
            CHECK_CONTAINS(said, folder);
            QVERIFY2(filesBelow(folder) == old, qPrintable(QString::number(room)));
        }
    }

    void aSaveThatFailsKeepsTheProjectAndTheRecoveryCopy() {
        REQUIRE_OBSTACLES();
        Desk user;
        user.addCandidates([] {
            std::vector<Event> many(1000);
            for (double begin = 0; Event & event : many) {
                begin += 0.005;
                event = {.time = {begin, begin + 0.004}, .score = 1, .status = Status::Candidate};
            }
            return many;
        }());
        user.willSaveAs("p.chirpscope");
        user.press(Qt::Key_S, ctrl);
        const FolderContents saved = filesBelow(user.scratch.path("out"));
        QVERIFY(saved["p.chirpscope"].size() > 40'000);

        user.drag(user.main(), {2, 5000}, {3, 7000});
        user.press(Qt::Key_Escape);
        const std::vector<Event> drawn = user.events().table().events;
        QTRY_COMPARE(QDir(ui::dataFolder() + "/recovery").entryList({"*.recovery"}).size(), 1);
        for (const qint64 room : roomsShortOf(saved)) {
            std::optional<FullDisk> full(room);
            user.window().findChild<ui::NoticeBar*>()->leaveRecording();
            user.press(Qt::Key_S, ctrl);
            full.reset();
            CHECK_CONTAINS(user.notice(), causeOfFullDisk());
            QVERIFY(user.window().isWindowModified());
            QVERIFY(filesBelow(user.scratch.path("out")) == saved);
        }
        user.restart();
        user.willAnswer(QMessageBox::Open);
        user.window().store().offerRecovery([] {});
        user.settle();
        QVERIFY(user.events().table().events == drawn);
    }
};

QTEST_MAIN(TestWindowOutputs)
#include "test_window_outputs.moc"
