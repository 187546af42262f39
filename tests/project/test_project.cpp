#include "core/document/project_table.h"
#include "core/document/recording_columns.h"
#include "core/document/relink.h"
#include "core/tables/label_file.h"
#include "core/tables/project_file.h"
#include "core/tables/recovery.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/obstacles.h"

#include <QDir>

#include <random>

#ifndef Q_OS_WIN
#include <csignal>
#include <sys/wait.h>
#include <unistd.h>
#endif

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

Project projectWith(int events, const QString& label = "owl") {
    Project project{.recordings = {{.path = QDir::root().filePath("data/a.wav")}}};
    for (int id = 1; id <= events; ++id) {
        project.recordings[0].events.edit().push_back(
            {.id = QString::number(id), .time = {id / 3.0, id + 0.1}, .label = label});
    }
    return project;
}

/// A few changes of any kind, with ids that repeat and move about.
void changeAtRandom(Project& project, std::mt19937& random) {
    const auto placeIn = [&](auto& list, std::size_t more = 0) {
        return list.begin() + static_cast<std::ptrdiff_t>(random() % (list.size() + more));
    };
    for (auto count = 1 + random() % 5; count > 0; --count) {
        ProjectRecording& recording = *placeIn(project.recordings);
        const Status status = random() % 4 == 0 ? Status::Rejected : Status::Confirmed;
        std::vector<Event>& events =
            (status == Status::Rejected ? recording.rejected : recording.events).edit();
        const QString word = QString::number(random() % 40);
        const auto kind = random() % 20;
        if (kind < 6 || events.empty()) {
            events.insert(placeIn(events, 1), {.id = word, .status = status});
        } else if (kind < 10) {
            events.erase(placeIn(events));
        } else if (kind < 13) {
            placeIn(events)->label = word;
        } else if (kind < 15) {
            std::ranges::shuffle(events, random);
        } else if (kind == 15) {
            recording.site = random() % 2 == 0 ? word : QString();
        } else if (kind == 16) {
            project.labels.resize(random() % 3, {word});
        } else if (kind == 17 || project.recordings.size() == 1) {
            project.recordings.insert(placeIn(project.recordings, 1), {.path = '/' + word});
        } else if (kind == 18) {
            recording.timeExpansion = 1 + word.toInt();
        } else {
            project.recordings.erase(placeIn(project.recordings));
        }
    }
}

#ifndef Q_OS_WIN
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
#endif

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
        QCOMPARE(recording.events.at(1).score, 0.75);
        QVERIFY(recording.tracks.at(0).points.at(0) ==
                TrackPoint(3.5, 410.25, 80, 0.2, 31.5, 0.025));
        QVERIFY(project.labels.at(0) == Label("Mésange", "#3cb44b", "1"));
        const auto afterFirstLine = [](const QByteArray& text) {
            return text.mid(text.indexOf('\n'));
        };
        QCOMPARE(afterFirstLine(projectJson(project, SAMPLES_DIR)),
                 afterFirstLine(contentsOf(sample_)));
    }

    void versionTwoIsReadAndWrittenAsItWas() {
        const QString path = SAMPLES_DIR "/project-2.chirpscope";
        const Project project = readProject(path).project;
        const ProjectRecording& first = project.recordings.at(0);
        QCOMPARE(first.runsInto, project.recordings.at(1).path);
        QCOMPARE(Sites(project).nameOf(0) + first.notes + Sites(project).nameOf(1),
                 "PondRainnorth");
        QVERIFY(first.reviewed && first.rejected.at(0).score == 0.75);
        QVERIFY(first.tracks.at(0).voice == (Voice{4, SoundKind::Echo, 0.75, "loup"}));
        const QByteArray written = projectJson(project, SAMPLES_DIR);
        QVERIFY(contentsOf(path).endsWith(written.mid(written.indexOf('\n'))));
    }

    void versionThreeIsReadAndWrittenAsItWas() {
        const QString path = SAMPLES_DIR "/project-3.chirpscope";
        const Project project = readProject(path).project;
        QVERIFY(project.attributeValues ==
                std::vector<AttributeValue>({{"sex", "mâle", "q"}, {"sex", "female", ""}}));
        const QByteArray written = projectJson(project, SAMPLES_DIR);
        QVERIFY(contentsOf(path).endsWith(written.mid(written.indexOf('\n'))));
    }

    void recoveryFilesOfEachVersionAreRead() {
        const LoadedProject first = Journal::read(SAMPLES_DIR "/unsaved-1.recovery");
        QVERIFY(first.project.recordings.at(0).events ==
                readProject(sample_).project.recordings.at(0).events);
        const LoadedProject second = Journal::read(SAMPLES_DIR "/unsaved-2.recovery");
        const ProjectRecording& edited = second.project.recordings.at(0);
        QVERIFY(edited.reviewed && edited.events.size() == 1 && edited.rejected.at(0).id == "2");
        QCOMPARE(second.project.recordings.at(1).path, "/data/b.wav");
        QCOMPARE(second.project.labels.at(0).name, "owl");
        for (const LoadedProject& loaded : {first, second}) {
            QCOMPARE(loaded.path + ' ' + loaded.stamp, "/data/pond.chirpscope 0a1b");
        }
    }

    void anyChangeIsUndoneAndReplayedFromAJournal() {
        const Scratch scratch;
        std::mt19937 random(3);
        Project project = projectWith(30);
        Journal journal;
        for (int round = 0; round < 300; ++round) {
            const Project before = project;
            changeAtRandom(project, random);
            const ProjectChange change = ProjectChange::between(before, project);
            Project replayed = project;
            applyChange(replayed, change.in, change.out);
            QVERIFY(replayed == before);
            applyChange(replayed, change.out, change.in);
            QVERIFY(replayed == project);
            journal.write(scratch.path("j"), project, {});
            QVERIFY(round % 20 != 19 || Journal::read(journal.path()).project == project);
        }
    }

    void anEditAddsAsLittleToALargeJournalAsToASmallOne() {
        const Scratch scratch;
        std::vector<qint64> added;
        for (const int events : {10, 10'000}) {
            const QString path = scratch.path(QString::number(events));
            Project project = projectWith(events);
            Journal journal;
            journal.write(path, project, {});
            const qint64 before = QFileInfo(path).size();
            std::vector<Event>& own = project.recordings[0].events.edit();
            own.erase(own.begin() + 2);
            own[5].label = "bat";
            journal.write(path, project, {});
            added.push_back(QFileInfo(path).size() - before);
            QVERIFY(Journal::read(path).project == project);
            for (qint64 cut = added.back() - 2; cut >= 0; cut -= 97) { // as a crash would leave it
                QFile::resize(path, before + cut);
                QVERIFY(Journal::read(path).project == projectWith(events));
            }
        }
        QCOMPARE(added[0], added[1]);
    }

    void aCopyThatIsOnlyHeldReadyIsNeverOffered() {
        const Scratch scratch;
        const QString folder = scratch.path("recovery");
        {
            RecoveryWriter writer(folder, {});
            writer.keep(projectWith(2), {}, {});
            QVERIFY(writer.flush());
            writer.prepare(projectWith(3));
            QVERIFY(writer.flush() && findRecoveries(folder).empty());
            const QStringList ready = QDir(folder).entryList({"*.ready"});
            QCOMPARE(ready.size(), 1);
            QVERIFY(QFile::copy(folder + '/' + ready[0], folder + "/crashed.recovery.ready"));
        }
        QVERIFY(findRecoveries(folder).empty() && QDir(folder).isEmpty());
    }

    void aLaterVersionIsRefusedAndUntouched() {
        const Scratch scratch;
        const QByteArray later = contentsOf(sample_).replace("\"version\": 1", "\"version\": 4");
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
        CHECK_CONTAINS(errorIn(QByteArray(good).replace("8.9", "8,9")), "(line 12");
        CHECK_CONTAINS(errorIn(good + "x"), "(line 17");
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
        REQUIRE_OBSTACLES();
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
            const FullDisk full(1000);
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
        REQUIRE_OBSTACLES();
        const Scratch scratch;
        const QString path = scratch.path("p.chirpscope");
        saveProject(path, projectWith(1));
        if (const ReadOnlyFolder locked(scratch.path("")); locked.holds) {
            CHECK_CONTAINS(errorOf([&] { saveProject(path, projectWith(2)); }),
                           "p.chirpscope: cannot be");
        } else {
            QSKIP("this user cannot be kept out of a folder");
        }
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
        SKIP_ON_WINDOWS("the writer that is killed is made by fork()");
#ifndef Q_OS_WIN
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
#endif
    }

    void aFileThatAnotherProgramHoldsIsNamedAndKept() {
        const Scratch scratch;
        const QString path = scratch.path("p.chirpscope");
        saveProject(path, projectWith(1));
        QFile held(path);
        QVERIFY(held.open(QIODevice::ReadOnly));
        const QString message = errorOf([&] { saveProject(path, projectWith(2)); });
        const bool canReplace = QSysInfo::kernelType() != "winnt";
        QCOMPARE(message.contains("another program has it open"), !canReplace);
        QVERIFY(readProject(path).project == projectWith(canReplace ? 2 : 1));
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

    void relinkingOntoAnotherEntryKeepsEachRejectionOnce() {
        const auto rejectedAt = [](double second) {
            return Event{.time = {second, second + 1}, .label = "owl", .status = Status::Rejected};
        };
        Project project{.recordings = {{.path = "/old/a.wav"}, {.path = "/new/a.wav"}}};
        project.recordings[0].rejected.edit() = {rejectedAt(1), rejectedAt(3)};
        project.recordings[1].rejected.edit() = {rejectedAt(3), rejectedAt(5)};
        applyRelinks(project, {{0, "/new/a.wav"}});
        QCOMPARE(project.recordings.size(), 1U);
        std::vector<double> begins;
        for (const Event& event : project.recordings[0].rejected) {
            begins.push_back(event.time.low);
        }
        QCOMPARE(begins, std::vector<double>({1, 3, 5}));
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
