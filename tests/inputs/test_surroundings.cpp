#include "core/audio/recording.h"
#include "core/audio/recording_list.h"
#include "core/base/qt/output_file.h"
#include "core/tables/recovery.h"
#include "core/tables/table_writer.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/wave_bytes.h"

#include <QDir>
#include <QProcess>

#include <atomic>
#include <csignal>
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

/// The file whose reads are counted, and the one of them that fails.
std::atomic<ino_t> watchedFile = 0;
std::atomic<int> readsUntilFailure = 0;
std::atomic<int> syncError = 0;

} // namespace

// These take the place of the C library's. Their parameters' names there are reserved.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
extern "C" ssize_t read(int handle, void* out, std::size_t size) {
    struct stat file{};
    if (watchedFile != 0 && fstat(handle, &file) == 0 && file.st_ino == watchedFile &&
        --readsUntilFailure <= 0) {
        errno = EIO;
        return -1;
    }
    return syscall(SYS_read, handle, out, size);
}

extern "C" int fsync(int handle) {
    errno = syncError;
    return syncError != 0 ? -1 : static_cast<int>(syscall(SYS_fsync, handle));
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

/// Failing disks, locks that were left behind, and folders that hold more than they should.
class TestSurroundings : public QObject {
    Q_OBJECT

    Scratch scratch_;
    const QByteArray sound_ = riff(formatChunk() + chunk("data", countingSamples(8000)));
    const QByteArray foreignLock_ = "4242\nchirpscope\nanother-node\n0123\n4567\n";

private slots:
    void aReadThatFailsIsNeverTakenForTheEnd_data() {
        QTest::addColumn<int>("format");
        QTest::newRow("wav") << (SF_FORMAT_WAV | SF_FORMAT_PCM_16);
        QTest::newRow("aiff") << (SF_FORMAT_AIFF | SF_FORMAT_PCM_24);
        QTest::newRow("flac") << (SF_FORMAT_FLAC | SF_FORMAT_PCM_16);
        QTest::newRow("ogg") << (SF_FORMAT_OGG | SF_FORMAT_VORBIS);
        QTest::newRow("mp3") << (SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III);
        QTest::newRow("m4a") << 0;
    }

    void aReadThatFailsIsNeverTakenForTheEnd() {
        QFETCH(int, format);
        QString path =
            scratch_.writeSound(QTest::currentDataTag(), {whiteNoise(3, 16000, 0.1)}, 16000,
                                format != 0 ? format : SF_FORMAT_WAV | SF_FORMAT_PCM_16);
        if (format == 0) {
            path += ".m4a";
            if (QProcess::execute("ffmpeg",
                                  {"-v", "error", "-nostdin", "-i", path.chopped(4), path}) != 0) {
                QSKIP("the program ffmpeg, which makes the file, is not installed");
            }
        }
        struct stat file{};
        QCOMPARE(stat(qPrintable(path), &file), 0);
        for (int failing = 1;; ++failing) {
            readsUntilFailure = failing;
            watchedFile = file.st_ino;
            const QString error =
                errorOf([&] { samplesOf(*Recording::open(path).channel(1), 0, 48000); });
            watchedFile = 0;
            if (readsUntilFailure > 0) {
                QVERIFY(error.isEmpty() && failing > 3);
                break;
            }
            CHECK_CONTAINS(error, QFileInfo(path).fileName() + ": cannot be read (");
        }
    }

    void aSyncThatFailsLeavesTheOldFile() {
        const QString path = scratch_.write("notes.csv", "old");
        syncError = EDQUOT;
        const QString error = errorOf([&] { writeWhole(path, "new"); });
        QCOMPARE(contentsOf(path), "old");
        CHECK_CONTAINS(error, "notes.csv: cannot be written");
        syncError = EINVAL; // a disk that cannot sync at all
        writeWhole(path, "new");
        syncError = 0;
        QCOMPARE(contentsOf(path), "new");
    }

    void aWorkbookIsWholeOrNotWrittenWhereverTheDiskFills() {
        TableExport content;
        content.table.events.assign(300, {.id = "1", .time = {1, 2}, .label = "call"});
        const QString path = scratch_.write("calls.xlsx", "old");
        rlimit before{};
        getrlimit(RLIMIT_FSIZE, &before);
        const auto handler = std::signal(SIGXFSZ, SIG_IGN);
        QStringList errors;
        // The packed workbook would fit within all but the first, but the sheet's XML would not.
        for (const rlim_t room : {2000, 20'000, 40'000}) {
            const rlimit limit{room, before.rlim_max};
            setrlimit(RLIMIT_FSIZE, &limit);
            errors << errorOf([&] { writeTable(path, content); });
            setrlimit(RLIMIT_FSIZE, &before);
        }
        std::signal(SIGXFSZ, handler);
        for (const QString& error : errors) {
            CHECK_CONTAINS(error, "calls.xlsx: ");
            CHECK_CONTAINS(error, qt_error_string(EFBIG));
        }
        QCOMPARE(contentsOf(path), "old");
    }

    void workIsOfferedWhateverLockWasLeftBesideIt() {
        const QString folder = scratch_.path("recovery");
        {
            RecoveryWriter writer(folder, {});
            writer.keep({}, {}, {});
            QVERIFY(writer.flush() && findRecoveries(folder).empty());
        }
        const QString lock = "recovery/" + QDir(folder).entryList({"*.recovery"}).at(0) + ".lock";
        for (const QByteArray& left : {QByteArray(), foreignLock_}) {
            scratch_.write(lock, left);
            QCOMPARE(findRecoveries(folder).size(), 1);
        }
    }

    void onlyARunningBatchKeepsAnotherOut() {
        const QString out = scratch_.path("all.csv");
        const QStringList words{"measure", scratch_.write("a.wav", sound_),
                                scratch_.write("b.wav", sound_), "-o", out};
        ProcessLock running(out + ".unfinished.lock");
        QVERIFY(running.claim());
        CHECK_CONTAINS(runCli(words).errors, "another run is writing it");
        running.release();
        const QString lock = scratch_.write("all.csv.unfinished.lock", foreignLock_);
        QCOMPARE(runCli(words).status, 0);
        QCOMPARE(rowsOf(contentsOf(out)).size(), 2);
        QVERIFY(!QFile::exists(lock));
    }

    void whateverMayBeSoundIsUsedOrNamed() {
        const QString card = scratch_.path("card");
        QVERIFY(QDir().mkpath(card + "/locked") && QDir().mkpath(scratch_.path("elsewhere")));
        for (const char* name : {"card/a.wav", "card/c", "card/d.dat", "card/.hidden.wav",
                                 "card/._a.wav", "elsewhere/e.wav"}) {
            scratch_.write(name, sound_);
        }
        scratch_.write("card/CONFIG.TXT", "Gain: 2");
        scratch_.write("card/f.raw", countingSamples(100));
        QVERIFY(QFile::link(scratch_.path("elsewhere"), card + "/linked") &&
                QFile::link(card, card + "/loop") &&
                QFile::link(scratch_.path("gone"), card + "/g.wav"));
        QCOMPARE(
            close(creat(QByteArray(QFile::encodeName(card) + "/h\xE9ron.wav").constData(), 0600)),
            0);
        QFile::setPermissions(card + "/locked", {});
        const bool isLocked = !QFileInfo(card + "/locked").isReadable(); // nothing is, for root
        const Outcome outcome = runCli({"measure", card});
        QFile::setPermissions(card + "/locked",
                              QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
        unlink(QByteArray(QFile::encodeName(card) + "/h\xE9ron.wav").constData());
        QCOMPARE(outcome.status, 1);
        QCOMPARE(rowsOf(outcome.out).size(), 4);
        for (const char* said :
             {"g.wav: this is a link to", "E9ron.wav: cannot be opened, because its name",
              ".hidden.wav (hidden)", "f.raw (not known", "loop (a link back", "passed over: 3."}) {
            CHECK_CONTAINS(outcome.errors, said);
        }
        QCOMPARE(outcome.errors.contains("locked: the folder cannot be read"), isLocked);
        QVERIFY(!outcome.errors.contains("CONFIG") && !outcome.errors.contains("._a"));
    }
};

QTEST_GUILESS_MAIN(TestSurroundings)
#include "test_surroundings.moc"
