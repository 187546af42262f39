#include "tests/ui/driver.h"
#include "ui/frame/storage/project_store.h"
#include "ui/frame/storage/table_commands.h"
#include "ui/frame/storage/table_importer.h"
#include "ui/frame/window/notice_bar.h"
#include "ui/model/project_model.h"

#include <QApplication>
#include <QLabel>
#include <QLineEdit>
#include <QListView>
#include <QPushButton>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

namespace {

constexpr auto oneOwl = "begin_s,end_s,label\n0.5,1,owl\n";
constexpr auto oneWren = "begin_s,end_s,label\n1,1.5,wren\n";

void clickButton(QWidget& parent, const QString& text) {
    for (QPushButton* button : parent.findChildren<QPushButton*>()) {
        if (button->isVisible() && button->text().startsWith(text)) {
            QTest::mouseClick(button, Qt::LeftButton);
            return;
        }
    }
    throw std::runtime_error("there is no button " + text.toStdString());
}

struct Importer : Driver {
    QString path(const QString& name) const {
        QDir().mkpath(QFileInfo(scratch.path(name)).path());
        return scratch.path(name);
    }
    QString sound(const QString& name, double seconds = 2) const {
        path(name);
        return scratch.writeSound(name, {tone(seconds, 8000, 1000, 0.3)}, 8000);
    }
    QString table(const QString& name, const QByteArray& bytes) const {
        path(name);
        return scratch.write(name, bytes);
    }

    void importByKeys(const QString& file) {
        willChooseFile(file);
        press(Qt::Key_I, Qt::ControlModifier);
    }
    void actOnNotice(const QString& text) {
        clickButton(*window().findChild<NoticeBar*>(), text);
        settle();
    }
    QString save() {
        window().store().saveAs(path("study.chirpscope"));
        settle();
        return path("study.chirpscope");
    }

    /// "audio/a.wav owl; audio/b.wav wren"
    QString placed() {
        QStringList rows;
        for (const ProjectRecording& recording : workspace().document.project().recordings) {
            for (const Event& event : recording.events) {
                rows << QDir(path(".")).relativeFilePath(recording.path) + ' ' + event.label;
            }
        }
        return rows.join("; ");
    }

    /// Clicks Locate and picks `file`. If a question follows, presses `answer` and returns its
    /// text.
    QString locate(const QString& file, QMessageBox::StandardButton answer) {
        const auto question = std::make_shared<QString>();
        onNextDialog([=, this](QDialog& dialog) {
            wanted = dialog.findChild<QLabel*>("wanted")->text();
            auto* field = dialog.findChild<QLineEdit*>("fileNameEdit");
            field->setText(file);
            QTest::keyClick(field, Qt::Key_Return);
            onNextDialog([=](QDialog& box) {
                *question = qobject_cast<QMessageBox*>(&box)->text();
                QTest::mouseClick(qobject_cast<QMessageBox*>(&box)->button(answer), Qt::LeftButton);
            });
        });
        actOnNotice("Locate");
        return *question;
    }
    /// What the last Locate dialog said.
    QString wanted;
};

} // namespace

class TestImporting : public QObject {
    Q_OBJECT

private slots:
    void aTableGoesToTheRecordingThatItIsNamedAfterAndSaysSo() {
        Importer user;
        user.drop({user.sound("a.wav"), user.sound("b.wav")});
        user.importByKeys(user.table("b.events.csv", oneOwl));
        QCOMPARE(user.placed(), "b.wav owl");
        QCOMPARE(user.notice(), "1 event from b.events.csv went to b.wav.");
        user.actOnNotice("Show It");
        QCOMPARE(user.workspace().recording()->info().fileName(), "b.wav");
    }

    void aStudysTablesAreShownOnceAndReadAlike() {
        Importer user;
        user.drop({user.sound("a.wav"), user.sound("b.wav")});
        const QByteArray raven = "Selection\tView\tBegin Time (s)\tEnd Time "
                                 "(s)\tOrigen\tSonido\n1\tSpectrogram 1\t0.5\t1\t";
        user.drop({user.table("a.txt", raven + "\tgolpe\n"),
                   user.table("b.txt", raven + "BIO\tvocal\n")});
        QWidget* preview = QApplication::activeModalWidget();
        QVERIFY(preview != nullptr);
        clickButton(*preview, "Import");
        user.settle();
        QVERIFY(QApplication::activeModalWidget() == nullptr);
        QCOMPARE(user.placed(), "a.wav golpe; b.wav vocal");
    }

    void aStudysNoteIsGivenOnceAndPlaceholdersCountAsSearched() {
        Importer user;
        user.drop({user.sound("a.wav"), user.sound("b.wav"), user.sound("c.wav")});
        const QByteArray headings = "file,start,end,common_name,confidence\n";
        user.window().tables().importer().asksWhenInDoubt = false;
        user.drop({user.table("1.csv", headings + "a.wav,0,1,nocall,1\n"),
                   user.table("2.csv", headings + "b.wav,0,1,nocall,1\n")});
        QCOMPARE(user.placed(), "");
        CHECK_CONTAINS(user.notice(), "This concerns 2 tables");
        const auto& recordings = user.workspace().document.project().recordings;
        QVERIFY(!recordings[0].searches.empty() && !recordings[1].searches.empty());
        QVERIFY(recordings[2].searches.empty());
    }

    void aTableThatTellsNoRecordingIsAskedAbout() {
        Importer user;
        user.drop({user.sound("a.wav"), user.sound("b.wav")});
        user.drop({user.table("first.csv", oneOwl), user.table("second.csv", oneWren)});
        QWidget* question = QApplication::activeModalWidget();
        QVERIFY(question != nullptr);
        CHECK_CONTAINS(question->findChild<QLabel*>("question")->text(), "first.csv");
        QTest::keyClick(question->findChild<QListView*>(), Qt::Key_Down);
        clickButton(*question, "Import");
        QVERIFY(QApplication::activeModalWidget() != nullptr);
        QTest::keyClick(QApplication::activeModalWidget(), Qt::Key_Escape);
        user.settle();
        QCOMPARE(user.placed(), "b.wav owl");
        CHECK_CONTAINS(user.notice(), "skipped, such as second.csv");
    }

    void oneRecordingTakesAnyTableThatIsNotEvidentlyOfAnother() {
        Importer user;
        user.sound("b.wav");
        user.drop({user.sound("a.wav")});
        user.importByKeys(user.table("boxes.csv", oneOwl));
        QCOMPARE(user.placed(), "a.wav owl");
        user.importByKeys(user.table("b.csv", oneWren));
        QWidget* question = QApplication::activeModalWidget();
        QVERIFY(question != nullptr);
        CHECK_CONTAINS(question->findChild<QLabel*>("question")->text(), "not in the project");
        clickButton(*question, "Skip");
        user.settle();
        QCOMPARE(user.placed(), "a.wav owl");
    }

    void aFolderOfTablesIsOneStepAndIsPlacedAsOnTheCommandLine() {
        Importer user;
        for (const char* name : {"north/5.wav", "north/7.wav", "south/5.wav", "south/6.wav"}) {
            user.sound(QString("audio/") + name);
        }
        user.table("tables/north/5.BirdNET.results.csv", oneOwl);
        user.table("tables/south/5.csv",
                   "file,begin_s,end_s,label\n5.wav,0,1,bat\n7.wav,0,1,fox\n");
        user.table("tables/all.csv", "file,begin_s,end_s,label\nD:\\north\\6.wav,0,1,lost\n"
                                     "D:\\south\\6.wav,1,2,wren\nD:\\north\\7.wav,0,1,fox\n");
        user.drop({user.path("audio")});
        user.drop({user.path("tables")});
        const QString expected = "audio/north/5.wav owl; audio/north/7.wav fox; "
                                 "audio/south/5.wav bat; audio/south/6.wav wren";
        QCOMPARE(user.placed(), expected);
        CHECK_CONTAINS(user.notice(), "4 events from 3 tables went to 4 recordings.");
        QStringList rows;
        for (const auto& row :
             rowsOf(runCli({"measure", user.path("audio"), "--events", user.path("tables")}).out)) {
            rows << QDir(user.path(".")).relativeFilePath(row["file"]) + ' ' + row["label"];
        }
        QCOMPARE(rows.join("; "), expected);
        user.press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(user.placed(), "");
    }

    void oneBadTableDoesNotStopTheOthers() {
        Importer user;
        user.drop({user.sound("a.wav"), user.sound("b.wav")});
        user.drop({user.table("a.csv", "name,age\nwolf,old\n"), user.table("b.csv", oneOwl)});
        QCOMPARE(user.placed(), "b.wav owl");
        CHECK_CONTAINS(user.notice(), "cannot be read, such as a.csv");
    }

    void onePreviewSettlesAllTablesWithTheSameHeadings() {
        Importer user;
        user.drop({user.sound("a.wav"), user.sound("b.wav")});
        const QByteArray doubtful = "begin,end,low,high,label\n1,2,2.5,3,owl\n";
        user.drop({user.table("a.csv", doubtful), user.table("b.csv", doubtful)});
        QVERIFY(QApplication::activeModalWidget() != nullptr);
        QTest::keyClick(QApplication::activeModalWidget(), Qt::Key_Return);
        user.settle();
        QCOMPARE(user.placed(), "a.wav owl; b.wav owl");
    }

    void tablesBesideWhatIsOpenedAreOfferedOnce() {
        Importer user;
        user.sound("night/a.wav");
        user.sound("night/b.wav");
        user.table("night/a.events.csv", oneOwl);
        user.table("night/results.csv", "file,begin_s,end_s,label\nb.wav,0,1,bat\n");
        user.table("night/b_notes.txt", "It rained.\n");
        user.drop({user.path("night")});
        QVERIFY(QApplication::activeModalWidget() == nullptr);
        CHECK_CONTAINS(user.notice(), "2 tables lie beside");
        user.actOnNotice("Import Them");
        QCOMPARE(user.placed(), "night/a.wav owl; night/b.wav bat");
        user.drop({user.path("night")});
        QVERIFY(!user.notice().contains("beside"));
    }

    void aLargeTableBesideIsOfferedByItsNameAlone() {
        Importer user;
        const QByteArray large =
            "file,begin_s,end_s,label\n" + QByteArray("a.wav,0,1,owl\n").repeated(600'000);
        user.table("night/a.csv", large);
        user.table("night/results.csv", large);
        user.drop({user.sound("night/a.wav")});
        CHECK_CONTAINS(user.notice(), "a.csv lies beside");
    }

    void aSecondImportAddsOnlyWhatIsNew() {
        Importer user;
        user.drop({user.sound("a.wav")});
        const QByteArray twins = "begin_s,end_s,label\n0.5,1,owl\n0.5,1,owl\n";
        user.importByKeys(user.table("a.csv", twins));
        QCOMPARE(user.events().size(), 2);
        const int steps = user.events().history().count();
        user.importByKeys(user.path("a.csv"));
        CHECK_CONTAINS(user.notice(), "in the project already (2)");
        QCOMPARE(user.events().history().count(), steps);
        user.importByKeys(user.table("a.csv", twins + "0.5,1,wren\n"));
        QCOMPARE(user.placed(), "a.wav owl; a.wav owl; a.wav wren");
        CHECK_CONTAINS(user.notice(), "2 more were there already");
    }

    void aProjectImportedTwiceAddsItsEventsOnce() {
        Importer user;
        const QStringList sounds{user.sound("north/5.wav"), user.sound("south/5.wav")};
        user.drop(sounds + QStringList{user.table("t/north/5.csv", oneOwl),
                                       user.table("t/south/5.csv", oneWren)});
        const QString project = user.save();
        user.restart();
        user.drop(sounds);
        user.importByKeys(project);
        user.importByKeys(project);
        QCOMPARE(user.placed(), "north/5.wav owl; south/5.wav wren");
        CHECK_CONTAINS(user.notice(), "none was added");
    }

    void locateNamesTheFolderAndWarnsOfAnotherSitesNamesake() {
        Importer user;
        user.drop({user.sound("north/5.wav"), user.table("5.csv", oneOwl)});
        const QString project = user.save();
        user.restart();
        QVERIFY(QFile::rename(user.path("north/5.wav"), user.path("disk/north/5.wav")));
        user.drop({project});
        const QString question = user.locate(user.sound("south/5.wav", 3), QMessageBox::Cancel);
        CHECK_CONTAINS(user.wanted, "the folder \"north\"");
        CHECK_CONTAINS(question, "in the folder \"south\", and the one wanted was in \"north\"");
        CHECK_CONTAINS(question, "bytes");
        QCOMPARE(user.placed(), "north/5.wav owl");
        QCOMPARE(user.locate(user.path("disk/north/5.wav"), QMessageBox::Cancel), "");
        QCOMPARE(user.placed(), "disk/north/5.wav owl");
    }

    void locateJoinsTwoEntriesOnlyIfTheUserAgrees() {
        Importer user;
        user.drop({user.sound("north/Data/5.wav"), user.sound("south/Data/5.wav"),
                   user.table("t/north/5.csv", oneOwl), user.table("t/south/5.csv", oneWren)});
        const QString project = user.save();
        user.restart();
        QVERIFY(QFile::remove(user.path("north/Data/5.wav")));
        user.drop({project});
        const QString before = user.placed();
        const QString question = user.locate(user.path("south/Data/5.wav"), QMessageBox::Cancel);
        CHECK_CONTAINS(question, "another of this project's recordings");
        CHECK_CONTAINS(question, "in the folder \"south\"");
        QCOMPARE(user.placed(), before);
        user.locate(user.path("south/Data/5.wav"), QMessageBox::Yes);
        QCOMPARE(user.placed(), "south/Data/5.wav owl; south/Data/5.wav wren");
        QCOMPARE(user.window().project().size(), 1U);
        user.press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(user.placed(), before);
    }

    void anExportWithoutItsRecordingWritesTheEventsAndSaysWhatIsMissing() {
#ifdef Q_OS_WIN
        QSKIP("Windows removes no file that is open");
#endif
        Importer user;
        user.drop({user.sound("a.wav"), user.sound("b.wav"), user.table("a.csv", oneOwl),
                   user.table("b.csv", oneWren)});
        QVERIFY(QFile::remove(user.path("a.wav")));
        QTRY_VERIFY(user.notice().contains("moved or deleted"));
        user.willChooseFile(user.path("events.csv"));
        user.press(Qt::Key_E, Qt::ControlModifier | Qt::ShiftModifier);
        QCOMPARE(rowsOf(contentsOf(user.path("events.csv"))).size(), 2);
        CHECK_CONTAINS(user.notice(), "events.csv is written");
        CHECK_CONTAINS(user.notice(), "a.wav");
        user.willChooseFile(user.path("measured.csv"));
        user.press(Qt::Key_E, Qt::ControlModifier);
        QCOMPARE(rowsOf(contentsOf(user.path("measured.csv"))).size(), 2);

        user.window().tables().exportTo(user.path("events.csv") + "/within.csv",
                                        TableCommands::Content::Events);
        user.settle();
        CHECK_CONTAINS(user.notice(), "Nothing was written to within.csv");
    }
};

QTEST_MAIN(TestImporting)
#include "test_importing.moc"
