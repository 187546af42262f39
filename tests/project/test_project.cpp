#include "core/document/project_table.h"
#include "core/document/relink.h"
#include "core/tables/label_file.h"
#include "core/tables/project_file.h"
#include "core/tables/recovery.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

#include <QDir>

#include <csignal>
#include <random>

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

Project projectWith(int events, const QString& label = "owl") {
    Project project{.recordings = {{.path = "/data/a.wav"}}};
    for (int id = 1; id <= events; ++id) {
        project.recordings[0].events.push_back(
            {.id = QString::number(id), .time = {id / 3.0, id + 0.1}, .label = label});
    }
    return project;
}

/// Makes writes fail as they do on a full disk, for as long as it exists.
class FullDisk {
public:
    FullDisk() {
        std::signal(SIGXFSZ, SIG_IGN);
        getrlimit(RLIMIT_FSIZE, &earlier_);
        const rlimit small{1000, earlier_.rlim_max};
        setrlimit(RLIMIT_FSIZE, &small);
    }
    ~FullDisk() { setrlimit(RLIMIT_FSIZE, &earlier_); }
    FullDisk(const FullDisk&) = delete;
    FullDisk& operator=(const FullDisk&) = delete;

private:
    rlimit earlier_{};
};

/// Keeps and saves ever larger projects, and writes the size of each to `pipe` once it is safe.
[[noreturn]] void editForEver(const QString& path, const QString& recoveries, int pipe) {
    const LoadedProject loaded = readProject(path);
    QByteArray stamp = loaded.stamp;
    RecoveryWriter writer(recoveries, {});
    for (auto count = static_cast<int>(loaded.project.recordings[0].events.size()) + 1;; ++count) {
        writer.keep(projectWith(count), path, stamp);
        stamp = saveProject(path, projectWith(count), stamp);
        if (!writer.flush() || write(pipe, &count, sizeof count) < 0) {
            _exit(1);
        }
    }
}

} // namespace

class TestProject : public QObject {
    Q_OBJECT

    const QString sample_ = SAMPLES_DIR "/project-1.chirpscope";

private slots:
    void versionOneIsReadAndWrittenAsItWas() {
        const Project project = readProject(sample_).project;
        const ProjectRecording& recording = project.recordings.at(0);
        QCOMPARE(recording.path, SAMPLES_DIR "/audio/pond.wav");
        QCOMPARE(recording.timeExpansion, 10.0);
        QCOMPARE(recording.events.at(0).extras["site"], "north");
        QCOMPARE(recording.events.at(1).candidateScore, 0.75);
        QVERIFY(recording.tracks.at(0).points.at(0) ==
                TrackPoint(3.5, 410.25, 80, 0.2, 31.5, 0.025));
        QVERIFY(project.labels.at(0) == Label("Mésange", "#3cb44b", "1"));
        const auto afterFirstLine = [](const QByteArray& text) {
            return text.mid(text.indexOf('\n'));
        };
        QCOMPARE(afterFirstLine(projectJson(project, SAMPLES_DIR)),
                 afterFirstLine(contentsOf(sample_)));
    }

    void aLaterVersionIsRefusedAndUntouched() {
        const Scratch scratch;
        const QByteArray later = contentsOf(sample_).replace("\"version\": 1", "\"version\": 2");
        const QString path = scratch.write("later.chirpscope", later);
        CHECK_CONTAINS(errorOf([&] { readProject(path); }),
                       "later.chirpscope: this project was saved by a newer");
        CHECK_CONTAINS(errorOf([&] { saveProject(path, {}); }), "newer");
        QCOMPARE(contentsOf(path), later);
        QCOMPARE(scratch.fileNames(), QStringList{"later.chirpscope"});
    }

    void damageIsPlaced() {
        const auto errorIn = [](const QByteArray& bytes) {
            return errorOf([&] { parseProject(bytes, "/"); });
        };
        const QByteArray good = contentsOf(sample_);
        CHECK_CONTAINS(errorIn(good.left(good.indexOf("\"layout\""))), "cut short (line 7");
        CHECK_CONTAINS(errorIn(QByteArray(good).replace("8.9", "\"late\"")),
                       "recordings[0].events[1].end_s must be a number");
        CHECK_CONTAINS(errorIn(R"({"version": 1})"), "not a Chirpscope project");
        CHECK_CONTAINS(errorIn("{\"a\":" + QByteArray(100'000, '[')), "too deeply nested");
        const LoadedProject mended =
            parseProject(QByteArray(good).replace("8.9", "2").replace("[3.6,", "[1,"), "/");
        QVERIFY(mended.project.recordings[0].events[1].time == Interval(2, 3.4));
        QVERIFY(mended.project.recordings[0].tracks.empty());
        QCOMPARE(mended.warnings.size(), 2);
    }

    void aSettingThatIsNoLongerValidIsOnlyAWarning() {
        static const Setting size{.key = "size", .kind = Setting::Kind::Integer, .limits = {1, 9}};
        static const Setting gain{.key = "gain", .limits = {0, 9}};
        QStringList warnings;
        const Settings settings = storedSettings(
            {.settings = {{"a", {{"size", "99"}, {"gain", "2"}}}}}, "a", {&size, &gain}, warnings);
        QVERIFY(settings == Settings().set(gain, 2));
        CHECK_CONTAINS(warnings.join(' '), "a/size");
    }

    void aSecondInstanceCannotSilentlyOverwriteTheFirst() {
        const Scratch scratch;
        const QString path = scratch.path("p.chirpscope");
        const QByteArray both = saveProject(path, projectWith(1));
        QCOMPARE(readProject(path).stamp, both);
        const QByteArray first = saveProject(path, projectWith(1, "bat"), both);
        QVERIFY_THROWS_EXCEPTION(ProjectConflict, saveProject(path, projectWith(2), both));
        QVERIFY(readProject(path).project == projectWith(1, "bat"));
        saveProject(path, projectWith(2));
        QVERIFY_THROWS_EXCEPTION(ProjectConflict, saveProject(path, projectWith(3), first));
    }

    void aFullDiskLosesNothing() {
        const Scratch scratch;
        const QString path = scratch.path("p.chirpscope");
        const QByteArray stamp = saveProject(path, projectWith(1));
        QString saveMessage;
        QStringList failures;
        {
            RecoveryWriter writer(scratch.path("recovery"),
                                  [&](const QString& text) { failures << text; });
            writer.keep(projectWith(2), path, stamp);
            QVERIFY(writer.flush());
            const FullDisk full;
            saveMessage = errorOf([&] { saveProject(path, projectWith(100), stamp); });
            for (int edits = 100; edits < 103; ++edits) {
                writer.keep(projectWith(edits), path, stamp);
                writer.flush();
            }
        }
        CHECK_CONTAINS(saveMessage, "p.chirpscope: cannot be written");
        QCOMPARE(failures.size(), 1);
        QVERIFY(readProject(path).project == projectWith(1));
        QVERIFY(findRecoveries(scratch.path("recovery")).at(0).read().project == projectWith(2));
    }

    void aReadOnlyFolderLosesNothing() {
        const Scratch scratch;
        const QString path = scratch.path("p.chirpscope");
        saveProject(path, projectWith(1));
        const QFile::Permissions earlier = QFile::permissions(scratch.path(""));
        QFile::setPermissions(scratch.path(""), QFile::ReadOwner | QFile::ExeOwner |
                                                    QFile::ReadOther | QFile::ExeOther);
        const uid_t user = geteuid();
        const bool ordinary = user != 0 || seteuid(65534) == 0; // root may write anywhere
        const QString message = errorOf([&] { saveProject(path, projectWith(2)); });
        QCOMPARE(seteuid(user), 0);
        QFile::setPermissions(scratch.path(""), earlier);
        if (!ordinary) {
            QSKIP("this user cannot be kept out of a folder");
        }
        CHECK_CONTAINS(message, "p.chirpscope: cannot be");
        QVERIFY(readProject(path).project == projectWith(1));
    }

    void onlyAbandonedWorkIsOffered() {
        const Scratch scratch;
        const QString folder = scratch.path("recovery");
        {
            RecoveryWriter saved(folder, {});
            RecoveryWriter neverSaved(folder, {});
            saved.keep(projectWith(1), "/data/p.chirpscope", "stamp");
            saved.flush();
            saved.clear();
            neverSaved.keep(projectWith(2), {}, {});
            neverSaved.keep(projectWith(3), {}, {});
            neverSaved.flush();
            QVERIFY(saved.flush() && findRecoveries(folder).empty());
        }
        const std::vector<Recovery> found = findRecoveries(folder);
        QCOMPARE(found.size(), 1U);
        QVERIFY(findRecoveries(folder).empty());
        QVERIFY(found[0].read().project == projectWith(3));
        QCOMPARE(found[0].read().path, QString());
        QFile::resize(found[0].file, 200);
        CHECK_CONTAINS(errorOf([&] { found[0].read(); }), "cut short");
        found[0].setAside();
        QCOMPARE(QDir(folder).entryList({"*.recovery", "*.unreadable"}).size(), 1);
        QVERIFY(!QFile::exists(found[0].file));
    }

    void aHundredKillsDamageNothing() {
        const Scratch scratch;
        const QString path = scratch.path("p.chirpscope");
        const QString folder = scratch.path("recovery");
        saveProject(path, projectWith(200));
        std::mt19937 random(7);
        for (int round = 0; round < 100; ++round) {
            std::array<int, 2> ends{};
            QCOMPARE(pipe(ends.data()), 0);
            const pid_t child = fork();
            QVERIFY(child >= 0);
            if (child == 0) {
                editForEver(path, folder, ends[1]);
            }
            close(ends[1]);
            int safe = 0;
            const bool started = read(ends[0], &safe, sizeof safe) > 0;
            usleep(random() % 10'000);
            kill(child, SIGKILL);
            waitpid(child, nullptr, 0);
            while (read(ends[0], &safe, sizeof safe) > 0) {
            }
            close(ends[0]);
            QVERIFY(started);
            QFile::remove(path + ".lock"); // one killed before it is filled takes seconds to lapse
            const std::vector<Recovery> found = findRecoveries(folder);
            QCOMPARE(found.size(), 1U);
            for (const LoadedProject& loaded : {readProject(path), found[0].read()}) {
                QVERIFY(loaded.project == projectWith(safe) ||
                        loaded.project == projectWith(safe + 1));
                QCOMPARE(loaded.path, path);
            }
            found[0].discard();
        }
    }

    void movedAudioIsFoundAgain() {
        const Scratch scratch;
        for (const char* folder : {"new/site1", "new/site2", "new/copy"}) {
            QDir().mkpath(scratch.path(folder));
        }
        const QString first = scratch.write("new/site1/a.wav", "1");
        const QString second = scratch.write("new/site2/a.wav", "2");
        const QString third = scratch.write("new/copy/B.WAV", "333");
        scratch.write("new/site1/b.wav", "of another size");
        const Project project{.recordings = {{.path = "/old/site1/a.wav"},
                                             {.path = "/old/site2/a.wav"},
                                             {.path = "/old/site1/b.wav", .fileBytes = 3},
                                             {.path = "/old/site3/a.wav"},
                                             {.path = scratch.write("here.wav", "4")}}};
        QVERIFY(missingRecordings(project) == std::vector<std::size_t>({0, 1, 2, 3}));
        QVERIFY(relinksLike(project, 0, first) == Relinks({{0, first}, {1, second}}));
        QVERIFY(relinksWithin(project, scratch.path("new")) ==
                Relinks({{0, first}, {1, second}, {2, third}}));
        QCOMPARE(recordingNames(project),
                 QStringList({"site1/a.wav", "site2/a.wav", "b.wav", "site3/a.wav", "here.wav"}));
    }

    void labelsAreReadFromAList() {
        const Scratch scratch;
        const LabelImport list = readLabels(scratch.write(
            "labels.txt",
            "\xEF\xBB\xBFName,Colour,Key\r\nWarbler, Yellow\r\n\r\nowl\t#FF0000\t1\r\n"
            "w=wolf\r\n\"bat; big\";1;\r\nowl\r\n"));
        QVERIFY(
            list.labels ==
            std::vector<Label>(
                {{"Warbler, Yellow"}, {"owl", "#ff0000", "1"}, {"wolf", "", "w"}, {"bat; big"}}));
        QCOMPARE(list.warnings.size(), 2);
        CHECK_CONTAINS(list.warnings[1], "Line 7");
    }
};

QTEST_GUILESS_MAIN(TestProject)
#include "test_project.moc"
