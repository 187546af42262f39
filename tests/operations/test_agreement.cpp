#include "core/analysis/detect/detect_settings.h"
#include "core/document/project_table.h"
#include "tests/ui/driver.h"
#include "ui/frame/storage/project_store.h"

#include <QAbstractButton>
#include <QAction>
#include <QComboBox>

using namespace chirpscope;
using namespace chirpscope::test;

/// The window and the command line give the same results from the same project.
class TestAgreement : public QObject {
    Q_OBJECT

    using Rows = QList<QMap<QString, QString>>;

    std::unique_ptr<Driver> user_;
    QStringList sounds_;

    QString path(const QString& name) const { return user_->scratch.path(name); }
    void push(const QString& button) {
        QTest::mouseClick(user_->window().findChild<QAbstractButton*>(button), Qt::LeftButton, {},
                          {8, 10});
        user_->settle();
    }
    QByteArray exported(const QString& action) {
        const QString file = path(action + ".csv");
        user_->willChooseFile(file);
        user_->trigger(action);
        return contentsOf(file);
    }
    QString savedProject() {
        user_->window().store().saveAs(path("night.chirpscope"));
        user_->settle();
        return path("night.chirpscope");
    }
    static Event whistleAt(double begin, const QString& id) {
        return {
            .id = id, .time = {begin, begin + 0.4}, .lowHz = 2000, .highHz = 3600, .label = "up"};
    }
    /// Two examples, a point, a box of another label and a rejection, in two of the recordings.
    void annotate() {
        user_->workspace().document.edit("annotate", [](Project& project) {
            Event down = whistleAt(6, "3");
            down.label = "down";
            Event point{.id = "4", .time = {0.5, 0.5}, .label = "up"};
            project.recordings[0].events = {whistleAt(1, "1"), point};
            project.recordings[1].events = {whistleAt(2, "2"), down};
            Event rejected = whistleAt(4, "5");
            rejected.score = 0.7;
            rejected.status = Status::Rejected;
            project.recordings[1].rejected = {rejected};
        });
        user_->settle();
    }

private slots:
    /// Three recordings, each with four rising whistles from 1 s on and a falling one at 6 s.
    void init() {
        user_ = std::make_unique<Driver>();
        sounds_.clear();
        for (const unsigned seed : {1U, 2U, 3U}) {
            Samples samples = whiteNoise(7, 16000, 0.002, seed);
            for (std::size_t i = 1; i <= 4; ++i) {
                samples = mixed(samples, sweep(0.4, 16000, 2000, 4000, 0.02 * seed), 16000 * i);
            }
            samples = mixed(samples, sweep(0.4, 16000, 3600, -4000, 0.05), std::size_t{16000} * 6);
            sounds_ << user_->scratch.writeSound(QString("night%1.wav").arg(seed), {samples},
                                                 16000);
        }
        user_->drop(sounds_);
    }

    void cleanup() { user_.reset(); }

    void detect_data() {
        QTest::addColumn<QString>("method");
        QTest::addColumn<QStringList>("flags");
        QTest::newRow("energy") << "energy" << QStringList();
        QTest::newRow("tonal") << "tonal" << QStringList();
        QTest::newRow("template") << "template" << QStringList{"--select", "1"};
        QTest::newRow("learned") << "learned" << QStringList{"--only", "up"};
        QTest::newRow("complete") << "learned" << QStringList{"--only", "up", "--complete"};
    }
    void detect() {
        QFETCH(QString, method);
        QFETCH(QStringList, flags);
        const bool takesExamples = !flags.empty();
        if (takesExamples) {
            annotate();
            flags << "--events" << savedProject();
            user_->events().select(0);
        }
        user_->workspace().settingsOf("detect").set(
            Settings().set(detect_setting::complete, flags.contains("--complete") ? "on" : "off"));
        user_->trigger("detect");
        user_->window().findChild<QComboBox*>("detectWhere")->setCurrentIndex(2);
        if (method == "learned") {
            user_->trigger("findSimilar");
        } else {
            push("method-" + method);
            push("startDetection");
        }
        const Outcome run =
            runCli(QStringList{"detect", "--method", method, "--threshold", "0"} + sounds_ + flags);
        QVERIFY2(run.status == 0, qPrintable(run.errors));

        // The window alone does not offer again what is boxed already.
        const std::vector<Event> events = tableOf(user_->workspace().document.project()).events;
        Rows rows = rowsOf(run.out);
        rows.removeIf([&](const auto& row) {
            const Interval time{row["begin_s"].toDouble(), row["end_s"].toDouble()};
            return std::ranges::any_of(events, [&](const Event& event) {
                return !event.isCandidate() && event.file == row["file"] &&
                       2 * event.time.clippedTo(time).size() >
                           std::max(time.size(), event.time.size());
            });
        });
        QVERIFY(rows.size() >= 9);
        QCOMPARE(std::ranges::count_if(events, [](const Event& one) { return one.isCandidate(); }),
                 rows.size());
        for (qsizetype n = 0; const Event& event : events) {
            if (event.isCandidate()) {
                const auto& row = rows[n++];
                QCOMPARE(event.file + event.label, row["file"] + row["label"]);
                CHECK_NEAR(event.time.low, row["begin_s"].toDouble(), 1e-7);
                CHECK_NEAR(*event.highHz, row["high_hz"].toDouble(), 1e-4);
                CHECK_NEAR(*event.score, row["score"].toDouble(), 1e-6);
            }
        }
    }

    void compare_data() {
        QTest::addColumn<QString>("removed");
        QTest::newRow("as recorded") << "off";
        QTest::newRow("without noise") << "noise";
    }
    void compare() {
        QFETCH(QString, removed);
        user_->workspace().setRemoval({.noise = removed == "noise"});
        annotate();
        user_->events().setListsAll(true);
        user_->settle();
        user_->trigger("compare");
        const QByteArray matrix = exported("exportMatrix");
        QCOMPARE(rowsOf(matrix).size(), 4);
        QCOMPARE(runCli(QStringList{"compare", "--events", savedProject(), "--remove", removed,
                                    "--matrix", path("cli.csv")} +
                        sounds_)
                     .status,
                 0);
        QCOMPARE(contentsOf(path("cli.csv")), matrix);
    }

    void callsAndTracks_data() {
        QTest::addColumn<QString>("command");
        QTest::addColumn<QString>("removed");
        for (const char* removed : {"off", "noise"}) {
            QTest::addRow("calls, %s", removed) << "calls" << removed;
            QTest::addRow("tracks, %s", removed) << "tracks" << removed;
        }
    }
    void callsAndTracks() {
        QFETCH(QString, command);
        QFETCH(QString, removed);
        user_->workspace().setRemoval({.noise = removed == "noise"});
        user_->window()
            .findChild<QAbstractButton*>(command == "calls" ? "wholeCalls" : "singleTracks")
            ->click();
        user_->trigger("tracksInRecording");
        user_->workspace().tracks.select({});
        const Outcome run = runCli(
            {command, sounds_[0], "--remove", removed, "--measure", "--summary", path("cli.csv")});
        QCOMPARE(exported("exportTrackPoints"), run.out);
        const Rows summary = rowsOf(exported("exportTrackSummary"));
        QCOMPARE(summary.size(), 5);
        QCOMPARE(summary[0].value("noise_removed"), removed == "noise" ? "1" : "");
        QCOMPARE(summary, rowsOf(contentsOf(path("cli.csv"))));
    }
};

QTEST_MAIN(TestAgreement)
#include "test_agreement.moc"
