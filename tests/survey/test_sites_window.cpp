#include "core/document/relink.h"
#include "tests/survey/study.h"
#include "tests/ui/driver.h"
#include "ui/frame/storage/project_store.h"
#include "ui/model/project_model.h"

#include <QAbstractButton>
#include <QClipboard>
#include <QComboBox>
#include <QDialog>
#include <QLabel>
#include <QLineEdit>
#include <QSpinBox>
#include <QTableView>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

/// The pages Sites, History and Counts, on a study with a classifier's tables.
class TestSitesWindow : public QObject {
    Q_OBJECT

    enum SiteColumn { Folder, Site, Latitude, Longitude, Zone, ClockZone, Offset };

    std::unique_ptr<Driver> user_;

    const Project& project() { return user_->workspace().document.project(); }
    QString path(const QString& name) { return user_->scratch.path(name); }

    QByteArray exported(const QString& command, const QString& name = "out.csv") {
        QFile::remove(path(name));
        user_->willChooseFile(path(name));
        user_->trigger(command);
        return contentsOf(path(name));
    }

    void clickCell(int row, int column, Qt::KeyboardModifiers modifiers = {}) {
        auto& table = user_->named<QTableView>("sites_table");
        QTest::mouseClick(table.viewport(), Qt::LeftButton, modifiers,
                          table.visualRect(table.model()->index(row, column)).center());
    }
    void enter(const QString& text) {
        for (const QChar letter : text) { // the first opens the editor, which takes the rest
            user_->type(letter);
        }
        user_->press(Qt::Key_Return);
    }
    QString cell(int row, int column) {
        return user_->named<QTableView>("sites_table")
            .model()
            ->index(row, column)
            .data()
            .toString();
    }

    /// Three cards, each with a recording at 22:00 and 01:00 on two nights. A table is named after
    /// each, but for the west's second night.
    ///
    /// The north has owls of every score on both nights. The south has one sure owl on its first
    /// night and a doubtful one on its second. The west has only a sure frog.
    void openStudy() {
        const QStringList times{"20240501_220000", "20240502_010000", "20240502_220000",
                                "20240503_010000"};
        const auto row = [](int step, const char* label, double score) {
            return QString("%1,%2,x,%3,%4\n")
                .arg(step / 10.0)
                .arg((step + 1) / 10.0)
                .arg(label)
                .arg(score)
                .toUtf8();
        };
        QMap<QString, QByteArray> rows;
        for (int step = 0; step < 30; ++step) {
            rows["north" + times[0]] += row(step, "owl", 0.1 + 0.03 * step);
            rows["north" + times[3]] += row(step, "owl", 0.11 + 0.03 * step);
        }
        rows["south" + times[1]] = row(1, "owl", 0.985);
        rows["south" + times[2]] = row(1, "owl", 0.105);
        rows["west" + times[0]] = row(1, "frog", 0.9);
        for (const QString site : {"north", "south", "west"}) {
            QDir().mkpath(path("study/" + site + "/Data"));
            for (const QString& time : times) {
                const QString name = "study/" + site + "/Data/" + time;
                user_->scratch.writeSound(name + ".wav", {whiteNoise(4, 8000, 0.01)}, 8000);
                if (site != "west" || times.indexOf(time) < 2) {
                    user_->scratch.write(
                        name + ".BirdNET.results.csv",
                        "Start (s),End (s),Scientific name,Common name,Confidence\n" +
                            rows[site + time]);
                }
            }
        }
        user_->drop({path("study")});
    }

    void importStudy() {
        openStudy();
        user_->window().tables().importer().import({path("study")});
        user_->settle();
        user_->named<QMessageBox>("scoreQuestion").button(QMessageBox::Yes)->click();
        user_->settle();
        user_->window().activateWindow();
        user_->settle();
    }

private slots:
    void init() {
        user_ = std::make_unique<Driver>();
        user_->window().resize(1366, 768);
    }
    void cleanup() { user_.reset(); }

    void aClassifiersTablesBecomeTheCommandLinesHistoryWithTheSoundOffline() {
        importStudy();
        user_->named<QSpinBox>("perLabel").setValue(40);
        user_->trigger("reviewSample");
        const int sampled = user_->window().table().events().rowCount();
        QCOMPARE(sampled, 41);
        for (int n = 0; n < sampled; ++n) {
            const Event& event = user_->events().at(user_->events().currentRow());
            const bool isNear = std::abs(*event.score - 0.5) < 0.12;
            user_->press((event.score > 0.5) != (isNear && n % 2 == 0) ? Qt::Key_A : Qt::Key_R);
        }
        user_->trigger("precisionPage");
        user_->named<QSpinBox>("wantedPrecision").setValue(80);
        user_->settle();
        CHECK_NEAR(project().thresholds.of("owl", {}).value_or(0), 0.6, 0.15);

        // The south's clock was a day behind.
        user_->trigger("sitesPage");
        clickCell(1, Offset);
        enter("24 h");
        user_->window().store().saveAs(path("study.chirpscope"));
        user_->settle();

        user_->restart();
        QVERIFY(QDir(path("study")).removeRecursively());
        user_->drop({path("study.chirpscope")});
        user_->trigger("historyPage");
        const QByteArray history = exported("exportHistory");
        QCOMPARE(history, "label,site,2024-05-01,2024-05-02,2024-05-03\n"
                          "frog,north,0,0,\nfrog,south,,0,0\nfrog,west,1,,\n"
                          "owl,north,1,1,\nowl,south,,1,0\nowl,west,0,,\n");
        QCOMPARE(runCli({"summary", path("study.chirpscope"), "--by", "label", "site", "night",
                         "--history"})
                     .out,
                 history);
        user_->trigger("summaryPage");
        QCOMPARE(exported("exportCounts"),
                 runCli({"summary", path("study.chirpscope"), "--by", "label", "site"}).out);
    }

    void typingAndPastingFillTheTableOfSitesAndNeverRunCommands() {
        importStudy();
        user_->trigger("sitesPage");
        QCOMPARE(cell(0, Folder) + cell(2, Site), "northwest");
        const auto events = project().recordings[0].events;
        clickCell(0, Site);
        enter("Ridge a1");
        clickCell(0, ClockZone);
        clickCell(2, ClockZone, Qt::ShiftModifier);
        enter("utc");
        clickCell(0, Latitude);
        QGuiApplication::clipboard()->setText("27,47 S\t153,03\t+10\r\n-27\t153\t+10\r\n");
        user_->press(Qt::Key_V, Qt::ControlModifier);
        QCOMPARE(exported("exportSites"),
                 "folder,site,latitude,longitude,time_zone,clock_zone,clock_offset_s\n"
                 "north,Ridge a1,-27.47,153.03,UTC+10:00,UTC,\nsouth,,-27,153,UTC+10:00,UTC,\n"
                 "west,,,,,UTC,\n");
        QVERIFY(project().recordings[0].events == events);
        QCOMPARE(cell(0, Offset + 3) + ' ' + cell(0, Offset + 4),
                 "2024-05-02 08:00:00 +10:00 06:14");
        QCOMPARE(user_->workspace().recording()->clockTime(1), "2024-05-02T08:00:01.000+10:00");

        clickCell(2, Latitude);
        enter("153");
        CHECK_CONTAINS(user_->notice(), "more than 90 degrees");
        user_->trigger("undo");
        QVERIFY(!project().deployments[0].latitude && project().deployments[0].clockZone == "UTC");
        QCOMPARE(user_->workspace().recording()->clockTime(1), "2024-05-01T22:00:01.000Z");

        user_->willChooseFile(path("out.csv"));
        user_->named<QAbstractButton>("sites_read").click();
        user_->settle();
        QCOMPARE(cell(1, Latitude), "-27");
        user_->trigger("summaryPage");
        user_->named<QComboBox>("summary_key_3").setCurrentText("sunrise_hour");
        user_->settle();
        CHECK_CONTAINS(exported("exportBars", "chart.svg"), ">Hours from sunrise<");
        const QByteArray compared = exported("exportSiteMatrix", "chart.svg");
        QVERIFY(compared.contains(">Ridge a1<") && compared.contains(">west<"));
    }

    void onlyWhatSomebodyHasSearchedIsAnAbsence() {
        openStudy();
        user_->events().add({{.time = {1, 2}, .label = "owl"}}, "box");
        user_->trigger("historyPage");
        const auto history = [&] { return exported("exportHistory").split('\n').mid(1).join(' '); };
        QCOMPARE(history(), "owl,north,1, owl,south,, owl,west,, ");
        CHECK_CONTAINS(user_->named<QWidget>("history_page").findChild<QLabel*>("remarks")->text(),
                       "nobody has searched (11)");
        user_->window().project().edit({6}, "review", [](auto& one) { one.reviewed = true; });
        user_->settle();
        QCOMPARE(history(), "owl,north,1, owl,south,,0 owl,west,, ");
        user_->named<QAbstractButton>("history_all_searched").click();
        user_->settle();
        QCOMPARE(history(), "owl,north,1,0 owl,south,0,0 owl,west,0,0 ");
    }

    void countsFollowTheFilterAlsoWhereItNeedsMeasurements() {
        importStudy();
        user_->window().store().saveAs(path("study.chirpscope"));
        user_->trigger("summaryPage");
        EventsModel& table = user_->window().table().events();
        for (const QString filter : {"score>0.5 label=owl", "south", "status=candidate gap_s<1"}) {
            table.setFilter(filter, EventsModel::Kind::All);
            user_->settle();
            const QByteArray counts = exported("exportCounts");
            QCOMPARE(counts, runCli({"summary", path("study.chirpscope"), "--by", "label", "site",
                                     "--filter", filter})
                                 .out);
            int total = 0;
            for (const auto& row : rowsOf(counts)) {
                total += row["events"].toInt();
            }
            QVERIFY(total > 0 && total == table.rowCount());
        }
        table.setFilter("peak_time_s<1 label=owl", EventsModel::Kind::All);
        QTRY_VERIFY(!table.filterIsPending());
        user_->settle();
        QCOMPARE(exported("exportCounts"),
                 "label,site,events,recorded_s,events_per_hour\n"
                 "owl,north,20,16,4500\nowl,south,2,16,450\nowl,west,0,8,0\n");
    }

    void aTypedStartPutsARecordingOnTheClock() {
        user_->drop({writeCalls(user_->scratch)});
        user_->events().add({{.time = {1, 2}, .label = "owl"}}, "box");
        user_->onNextDialog([](QDialog& dialog) {
            dialog.findChild<QLineEdit*>("typedStart")->setText(" 2024-05-03  21:59 ");
            dialog.accept();
        });
        user_->trigger("site");
        QCOMPARE(user_->workspace().recording()->clockTime(1), "2024-05-03T21:59:01.000");
        user_->trigger("historyPage");
        QVERIFY(exported("exportHistory").startsWith("label,site,2024-05-03\n"));
        QCOMPARE(rowsOf(exported("exportEvents")).value(0)["clock_time"],
                 "2024-05-03T21:59:01.000");
    }

    void aSiteWhoseFolderIsRenamedKeepsItsName() {
        importStudy();
        QVERIFY(QDir().rename(path("study/south"), path("study/S done")));
        user_->window().project().relink(
            relinksLike(project(), 4, path("study/S done/Data/20240501_220000.wav")));
        user_->trigger("sitesPage");
        QCOMPARE(cell(1, Folder) + ':' + cell(1, Site) + ':' + cell(1, Offset + 1),
                 "S done:south:4");
    }
};

QTEST_MAIN(TestSitesWindow)
#include "test_sites_window.moc"
