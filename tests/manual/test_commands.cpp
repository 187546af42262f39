#include "tests/manual/manual_text.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

#include <QDir>
#include <QProcess>
#include <QRegularExpression>

using namespace chirpscope::test;

/// The commands that the manual prints, and those that an earlier release offered.
class TestCommands : public QObject {
    Q_OBJECT

    Scratch scratch_;

private slots:
    /// The demo stands in for every recording and table that the manual names.
    void initTestCase() {
        QVERIFY(QDir::setCurrent(scratch_.path("")));
        QCOMPARE(runCli({"demo", "-o", "night.wav"}).status, 0);
        QVERIFY(QDir().mkdir("tables"));
        for (const QString folder : {"night", "spring", "autumn", "songs", "soundscapes"}) {
            QVERIFY(QDir().mkdir(folder) && QFile::copy("night.wav", folder + "/night.wav"));
        }
        QVERIFY(QFile::copy("night.wav", "chorus.wav"));
        QVERIFY(QDir().mkdir("birdnet") && QFile::copy("night.wav", "birdnet/night.wav"));
        scratch_.write("birdnet/night.BirdNET.results.csv",
                       "Start (s),End (s),Common name,Confidence\n0,3,owl,0.5\n");
        scratch_.write(
            "judged.csv",
            "begin_s,end_s,label,status,proposed_label,score\n0,3,owl,confirmed,owl,0.5\n");
        scratch_.write("deployments.csv", "folder,latitude,longitude\n.,-27.5,153\n");
        for (const char* table :
             {"ann.csv", "ben.csv", "five.csv", "syllables.csv", "songs.csv", "notes.csv",
              "tables/night.csv", "night.Table.1.selections.txt", "study.chirpscope"}) {
            QCOMPARE(runCli({"events", "night.csv", "--audio", "night.wav", "-o", table}).status,
                     0);
        }
        QCOMPARE(
            runCli({"measure", "night.wav", "--events", "night.csv", "-o", "measured.csv"}).status,
            0);
    }

    void cleanupTestCase() { QDir::setCurrent(QDir::tempPath()); }

    void everyCommandInTheManualSucceeds() {
        const QRegularExpression command("^(chirpscope(?:-cli)?) ([^#<\n]+)(#.*)?$",
                                         QRegularExpression::MultilineOption);
        int count = 0;
        for (const QFileInfo& page : QDir(manualPath("")).entryInfoList({"*.md"})) {
            const QString text = contentsOf(page.filePath()).replace("\\\n", "");
            for (const QRegularExpressionMatch& line : command.globalMatch(text)) {
                const Outcome run =
                    runProgram(line.captured(1), QProcess::splitCommand(line.captured(2)));
                QVERIFY2(run.status == 0, qPrintable(line.captured() + '\n' + run.errors));
                ++count;
            }
        }
        QVERIFY(count >= 20);
    }

    /// A line of the sample is a subcommand with its flags, or a command and then its columns.
    void everyFlagAndColumnOfVersion01IsStillThere() {
        const QString sample = contentsOf(SAMPLES_DIR "/interface-0.1.txt").trimmed();
        for (const QString& line : sample.split('\n')) {
            const QStringList command = line.section(" => ", 0, 0).split(' ');
            const QString offered = runCli(command).out;
            const QStringList earlier = line.section(" => ", 1).split(' ');
            if (command.contains("--help")) {
                const QStringList words = offered.split(QRegularExpression("[ ,\r\n]"));
                for (const QString& flag : earlier) {
                    QVERIFY2(words.contains(flag), qPrintable(command[0] + ' ' + flag));
                }
            } else {
                QCOMPARE(offered.section('\n', 0, 0).split(',').mid(0, earlier.size()), earlier);
            }
        }
    }
};

QTEST_GUILESS_MAIN(TestCommands)
#include "test_commands.moc"
