#include "tests/ui/annotating_steps.h"
#include "ui/features/review/review_grid.h"
#include "ui/features/survey/file_list.h"
#include "ui/frame/plot/chart.h"
#include "ui/frame/storage/project_store.h"
#include "ui/model/label_list.h"

#include <QAction>
#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QToolButton>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

namespace {

constexpr std::size_t filesAtASite = 4;

/// Recording number `index` has this many whistles, from 2 to 3 kHz, 0.3 s long and a second apart
/// from 0.5 s on.
int whistlesIn(std::size_t index) {
    return 1 + static_cast<int>(index % 3);
}

/// Three sites, each with recordings of four seconds at 05:00, 06:00, 07:00 and 08:00, under the
/// same four names. The last site's recorder ran at twice the rate. Returns their folder.
QString writeSurvey(const Scratch& scratch) {
    std::size_t index = 0;
    for (const QString site : {"marsh", "ridge", "wood"}) {
        QDir().mkpath(scratch.path("survey/" + site));
        const int rate = site == "wood" ? 32000 : 16000;
        for (std::size_t hour = 5; hour < 5 + filesAtASite; ++hour, ++index) {
            Samples sound = whiteNoise(4, rate, 0.002, index + 1);
            for (int whistle = 0; whistle < whistlesIn(index); ++whistle) {
                sound = mixed(sound, sweep(0.3, rate, 2000, 3333, 0.1), rate / 2 + whistle * rate);
            }
            scratch.writeSound(
                QString("survey/%1/20240601_0%2%3.wav").arg(site).arg(hour).arg("0000"), {sound},
                rate);
        }
    }
    return scratch.path("survey");
}

std::size_t shownIndex(Driver& user) {
    return user.window().project().shown().at(0);
}

double cell(Driver& user, int row, const QString& heading) {
    const EventsModel& table = user.window().table().events();
    return table
        .numberAt(user.events().refAt(row), static_cast<int>(table.headings().indexOf(heading)))
        .value_or(-1);
}

/// The rows of the Summary page, each as its keys and its count.
QStringList countsOnThePage(Driver& user) {
    const QAbstractItemModel& table = *user.named<QTableView>("summary_table").model();
    QStringList rows;
    for (int row = 0; row < table.rowCount(); ++row) {
        QStringList cells;
        for (int column = 0; column < table.columnCount() - 2; ++column) {
            cells << table.index(row, column).data().toString();
        }
        rows << cells.join(' ');
    }
    return rows;
}

QByteArray exported(Driver& user, const QString& action, const QString& name) {
    user.willChooseFile(user.scratch.path(name));
    user.named<QAction>(action).trigger();
    user.settle();
    return contentsOf(user.scratch.path(name));
}

/// `across` and `down` are shares of the chart's plot.
void clickChart(Driver& user, const QString& name, double across, double down) {
    auto& view = user.named<ChartView>(name);
    const QRectF plot = view.plot();
    QTest::mouseClick(
        &view, Qt::LeftButton, {},
        (plot.topLeft() + QPointF(across * plot.width(), down * plot.height())).toPoint());
    user.settle();
}

} // namespace

/// A season's folder as one document.
class TestSurvey : public QObject {
    Q_OBJECT

private slots:
    void aSurveyIsSavedInItsTopFolderAndUnderItsName() {
        Driver user;
        user.drop({writeSurvey(user.scratch)});
        user.onNextDialog([](QDialog& dialog) { dialog.accept(); });
        user.window().store().save();
        user.settle();
        QVERIFY(QFile::exists(user.scratch.path("survey/survey.chirpscope")));
    }

    void twelveRecordingsAreSearchedReviewedUndoneSavedAndCounted() {
        Driver user;
        openPlainly(user, {writeSurvey(user.scratch)});
        const ProjectModel& project = user.window().project();
        const FileListModel& files = user.window().findChild<FileList*>()->files();
        QCOMPARE(project.size(), 12U);
        QCOMPARE(files.rowCount(), 3);
        QCOMPARE(files.indexOf(5).parent().data(), "ridge");

        // One example, and a search for it in all.
        user.drag(user.main(), {0.47, 1900}, {0.83, 3100});
        user.press(Qt::Key_Return);
        user.type("whistle");
        user.press(Qt::Key_Return);
        const Event example = project.at(0).events.at(0);
        user.named<QComboBox>("detectWhere").setCurrentIndex(2);
        user.press(Qt::Key_D, ctrl);
        QCOMPARE(user.events().history().count(), 3);
        QVERIFY(user.events().listsAll() && project.at(0).events == std::vector{example});
        QCOMPARE(user.events().candidateRows().size(), 23U);

        // The keys lead from file to file. The second recording's first whistle is rejected.
        user.press(Qt::Key_F6);
        QCOMPARE(shownIndex(user), 1U);
        const Event rejected = *user.events().shownEvent();
        user.press(Qt::Key_R);
        Event judged = rejected;
        judged.status = Status::Rejected;
        QVERIFY(project.at(1).rejected == std::vector{judged});
        while (shownIndex(user) < 3) {
            user.press(Qt::Key_N);
        }
        QVERIFY(user.window().findChild<ReviewGrid*>()->hasFocus());

        // It is brought back from two files away, also while the table lists only one.
        user.press(Qt::Key_F4);
        QCOMPARE(user.window().table().events().rowCount(), whistlesIn(3));
        user.press(Qt::Key_Z, ctrl);
        QCOMPARE(shownIndex(user), 1U);
        QVERIFY(user.events().shownEvent() == rejected && project.at(1).rejected.empty());
        QVERIFY(user.workspace().focus.region().time.contains(rejected.time));

        user.press(Qt::Key_F4);
        for (int left = 23; left > 1; --left) {
            user.press(Qt::Key_A);
        }
        QCOMPARE(shownIndex(user), 11U);
        QCOMPARE(user.workspace().signal()->sampleRate(), 32000);
        user.press(Qt::Key_R);
        user.press(Qt::Key_R, ctrl);
        QCOMPARE(user.named<QLabel>("reviewProgress").text(), "1 of 12 files reviewed");

        const QString path = user.scratch.path("survey.chirpscope");
        user.willChooseFile(path);
        user.press(Qt::Key_S, ctrl);
        const std::vector<ProjectRecording> saved = project.snapshot().recordings;
        user.restart();
        user.drop({path});
        QVERIFY(user.window().project().snapshot().recordings == saved);
        QVERIFY(user.events().listsAll() && !user.window().isWindowModified());

        // The sites have 7, 8 and 9 whistles, and the very last was rejected.
        const QMap<QString, int> expected{{"marsh", 7}, {"ridge", 8}, {"wood", 8}};
        QMap<QString, int> inTheFile;
        for (const auto& row : rowsOf(runCli({"events", path, "--sites"}).out)) {
            ++inTheFile[row["site"]];
        }
        QCOMPARE(inTheFile, expected);
        EventsModel& table = user.window().table().events();
        for (const QString& site : expected.keys()) {
            table.setFilter("whistle site=" + site, EventsModel::Kind::Confirmed);
            QCOMPARE(table.rowCount(), expected[site]);
        }

        user.press(Qt::Key_F5, shift);
        QCOMPARE(countsOnThePage(user),
                 QStringList({"whistle marsh 0", "whistle ridge 0", "whistle wood 8"}));
        table.setFilter({}, EventsModel::Kind::All);
        user.settle();
        QCOMPARE(countsOnThePage(user),
                 QStringList({"whistle marsh 7", "whistle ridge 8", "whistle wood 8"}));
        const auto summaryBy = [&](const QString& keys) {
            return runCli({"summary", path, "--by", keys}).out;
        };
        QCOMPARE(exported(user, "exportCounts", "counts.csv"), summaryBy("label,site"));
        QCOMPARE(exported(user, "exportBars", "bars.csv"), summaryBy("hour,label"));
        QCOMPARE(exported(user, "exportMap", "map.csv"), summaryBy("date,hour"));
    }

    void theSummaryFollowsEditsAndLeadsToItsEvents() {
        Driver user;
        openPlainly(user,
                    {writeSurvey(user.scratch),
                     user.scratch.write("t.csv", "file,begin_s,end_s,label,candidate_score\n"
                                                 "marsh/20240601_050000.wav,0.4,0.9,wren,\n"
                                                 "ridge/20240601_060000.wav,1.4,1.9,wren,\n"
                                                 "wood/20240601_060000.wav,0.4,0.9,wren,\n"
                                                 "wood/20240601_060000.wav,1.4,1.9,owl,7\n")});
        user.press(Qt::Key_F5, shift);
        user.named<QComboBox>("summary_key_2").setCurrentIndex(0);
        user.settle();
        QCOMPARE(countsOnThePage(user), QStringList({"owl 0", "wren 3"})); // the owl is a candidate
        user.named<QCheckBox>("summary_confirmed").click();
        user.settle();
        QCOMPARE(countsOnThePage(user), QStringList({"owl 1", "wren 3"}));
        QVERIFY(exported(user, "exportMap", "map.svg").contains("2024-06-01"));
        QCOMPARE(QImage::fromData(exported(user, "exportBars", "bars.png")).width(), 2008);

        const EventsModel& table = user.window().table().events();
        clickChart(user, "summary_map", 0.5, 7.5 / 24); // recorded, with nothing found
        QVERIFY(!table.isFiltered());
        clickChart(user, "summary_map", 0.5, 6.5 / 24);
        QCOMPARE(table.shownRows(), (std::vector{1, 2, 3}));
        QCOMPARE(shownIndex(user), 5U);
        user.press(Qt::Key_Delete);
        QCOMPARE(table.rowCount(), 2);
        user.press(Qt::Key_F5, shift);
        QCOMPARE(countsOnThePage(user), QStringList({"owl 1", "wren 2"}));
        user.press(Qt::Key_Z, ctrl);
        user.named<QCheckBox>("summary_confirmed").click();
        user.named<QComboBox>("summary_site").setCurrentText("ridge");
        user.settle();
        QCOMPARE(countsOnThePage(user), QStringList({"owl 0", "wren 1"}));
        clickChart(user, "summary_bars", 6.5 / 24, 0.9);
        QCOMPARE(table.shownRows(), std::vector{1});
    }

    void theLongTermSpectrogramCanBeCancelledAndOpensAMoment() {
        Driver user;
        openPlainly(user, {writeSurvey(user.scratch)});
        user.press(Qt::Key_F6, shift);
        user.named<QComboBox>("long_term_site").setCurrentText("wood");
        QCOMPARE(user.workspace().jobs.activity()->title, "Long-term spectrogram");
        user.workspace().jobs.cancelActivity();
        user.settle();
        auto& again = user.named<QToolButton>("long_term_again");
        QVERIFY(again.isVisible());
        again.click();
        user.settle();
        QVERIFY(!again.isVisible());

        clickChart(user, "long_term_picture", 0.5, 0.5); // in a gap
        QCOMPARE(shownIndex(user), 0U);
        clickChart(user, "long_term_picture", 2.0 / 3, 0.5);
        QCOMPARE(shownIndex(user), 10U);
        QVERIFY(user.main().isVisible());
        user.press(Qt::Key_F6, shift);
        user.willChooseFile(user.scratch.path("wood.svg"));
        user.trigger("exportLongTerm");
        QVERIFY(contentsOf(user.scratch.path("wood.svg")).contains("07:00"));
    }

    void theTableMeasuresEditsAndExportsAcrossSampleRates() {
        Driver user;
        const QString survey = writeSurvey(user.scratch);
        openPlainly(user, {survey, user.scratch.write(
                                       "t.csv", "file,begin_s,end_s,low_hz,high_hz\n"
                                                "marsh/20240601_050000.wav,0.4,0.9,1000,4000\n"
                                                "ridge/20240601_060000.wav,1.4,1.9,1000,4000\n"
                                                "wood/20240601_070000.wav,0.4,0.9,1000,4000\n")});
        user.press(Qt::Key_F4);
        EventsModel& table = user.window().table().events();
        table.setFilter("center_freq_hz>2400 center_freq_hz<2600", EventsModel::Kind::All);
        QTRY_COMPARE(table.rowCount(), 3);
        Thumbnails& thumbnails = user.window().findChild<ReviewGrid*>()->thumbnails();
        QTRY_VERIFY(thumbnails.of(user.events().refAt(2), {90, 60}) != nullptr);
        QVERIFY(!thumbnails.of(user.events().refAt(2), {90, 60})->image.isNull());

        user.press(Qt::Key_A, ctrl);
        user.events().accept(user.events().selectedRows(), "song");
        QCOMPARE(shownIndex(user), 0U);
        QVERIFY(table.setData(table.index(1, EventsModel::Notes), "rain", Qt::EditRole));
        user.events().select(1);
        QVERIFY(table.setData(table.index(1, EventsModel::Site), "top", Qt::EditRole));
        const QString path = user.scratch.path("all.csv");
        user.window().tables().exportTo(path, TableCommands::Content::Measurements, {},
                                        {.wholeProject = true, .withRecordingColumns = true});
        user.settle();
        const auto rows = rowsOf(contentsOf(path));
        const auto alone = rowsOf(runCli({"measure", survey, "--events", path}).out);
        QCOMPARE(rows.size(), 3);
        for (int row = 0; row < 3; ++row) {
            QCOMPARE(rows[row]["label"] + rows[row]["recording_notes"], "songrain");
            QCOMPARE(rows[row]["site"], QStringList({"marsh", "top", "wood"})[row]);
            QCOMPARE(rows[row]["total_energy"].toDouble(), cell(user, row, "total_energy"));
            QCOMPARE(rows[row]["total_energy"], alone[row]["total_energy"]);
        }

        table.setFilter({}, EventsModel::Kind::All);
        user.window().showEvents({"wood", [](const EventRef& ref) { return ref.recording >= 8; }});
        user.settle();
        QCOMPARE(table.shownRows(), std::vector{2});
        QCOMPARE(shownIndex(user), 10U);
        user.named<QToolButton>("picked").click();
        QCOMPARE(table.rowCount(), 3);
        user.window().project().showAt(4, {1, 2});
        user.settle();
        QVERIFY(shownIndex(user) == 4 && user.workspace().view.region().time == Interval(1, 2));
    }

    void removingAndRescalingRecordingsAreUndone() {
        Driver user;
        openPlainly(user, {writeNight(user.scratch)});
        ProjectModel& project = user.window().project();
        user.press(Qt::Key_N, shift);
        user.events().add({.time = {1, 2}});
        const ProjectRecording before = project.at(1);
        project.setTimeExpansion({1}, 10);
        user.settle();
        QCOMPARE(user.workspace().signal()->sampleRate(), 80000);
        project.remove({0, 1});
        user.settle();
        QVERIFY(project.size() == 1 && user.workspace().recording() && user.events().size() == 0);
        user.press(Qt::Key_Z, ctrl);
        user.press(Qt::Key_N, shift);
        user.press(Qt::Key_Z, ctrl);
        QVERIFY(project.at(1) == before && shownIndex(user) == 1);
        QCOMPARE(user.workspace().signal()->sampleRate(), 8000);
    }

    void anEventOverAJoinMeasuresTheSameWhateverIsShown_data() {
        QTest::addColumn<ProjectModel::Indices>("joined");
        QTest::newRow("by the clock") << ProjectModel::Indices{0, 1};
        QTest::newRow("by the user") << ProjectModel::Indices{0, 2};
    }

    void anEventOverAJoinMeasuresTheSameWhateverIsShown() {
        QFETCH(ProjectModel::Indices, joined);
        Driver user;
        const QString night = writeNight(user.scratch);
        openPlainly(user, {night});
        user.window().project().show(joined);
        user.settle();
        user.events().add({.time = {2.5, 4.2}});
        user.settle();
        const double inSequence = cell(user, 0, "p2_time_s");
        QVERIFY(inSequence > 3.5);
        const QString path = user.scratch.path("p.chirpscope");
        user.window().project().show({0});
        user.settle();
        user.window().store().saveAs(path);
        user.settle();
        user.restart();
        user.drop({path});
        QCOMPARE(user.workspace().signal()->duration(), 3);
        QCOMPARE(cell(user, 0, "p2_time_s"), inSequence);
        const QString table =
            user.scratch.write("t.csv", "file,begin_s,end_s\nA_20240531_235955.wav,2.5,4.2\n");
        const auto rows =
            rowsOf(runCli({"measure", night, "--events", joined[1] == 1 ? table : path}).out);
        QCOMPARE(rows.at(0)["p2_time_s"].toDouble(), inSequence);
    }

    void aCandidateIsNeverAnExample() {
        Driver user;
        const QString sound = writeCalls(user.scratch);
        openPlainly(user, {sound});
        user.events().add({.time = {1, 1.5},
                           .lowHz = 1800,
                           .highHz = 4200,
                           .score = 20,
                           .status = Status::Candidate});
        user.press(Qt::Key_D, ctrl);
        CHECK_CONTAINS(user.notice(), "not used as an example");
        QCOMPARE(user.events().size(), 1);

        const QString project = user.scratch.path("p.chirpscope");
        const QString table = user.scratch.path("t.csv");
        user.window().store().saveAs(project);
        user.window().tables().exportTo(table, TableCommands::Content::Events, {},
                                        {.withCandidates = true});
        user.settle();
        for (const QString& examples : {project, table}) {
            const Outcome outcome =
                runCli({"detect", sound, "--method", "template", "--events", examples});
            QCOMPARE(outcome.status, 1);
            CHECK_CONTAINS(outcome.errors, "nobody has accepted");
        }
    }

    void theDemosLabelsStayWithTheDemo() {
        Driver user;
        openPlainly(user, {writeCalls(user.scratch)});
        user.window().files().openDemo();
        user.settle();
        QVERIFY(!user.workspace().labels()->empty());
        user.workspace().document.edit(
            "add label", [](Project& project) { addLabels(project.labels, {}, {{"mine"}}); });
        user.drop({user.scratch.path("calls.wav")});
        QCOMPARE(user.workspace().labels()->size(), 1U);
        QCOMPARE(user.workspace().labels()->front().name, "mine");
    }
};

QTEST_MAIN(TestSurvey)
#include "test_survey.moc"
