#include "core/document/verdicts.h"
#include "tests/ui/driver.h"
#include "ui/frame/storage/project_store.h"

#include <QAbstractButton>
#include <QComboBox>
#include <QDir>
#include <QLabel>
#include <QSlider>
#include <QSpinBox>
#include <QTableWidget>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

class TestReviewWindow : public QObject {
    Q_OBJECT

    std::unique_ptr<Driver> user_;

    void answer(const char* question, QMessageBox::StandardButton button) {
        user_->named<QMessageBox>(question).button(button)->click();
        user_->settle();
        user_->window().activateWindow();
        user_->settle();
    }
    const Project& project() { return user_->workspace().document.project(); }
    const Event& current() { return user_->events().at(user_->events().currentRow()); }
    QString tableFor(const QString& site) {
        return user_->scratch.path("study/" + site + "/a.BirdNET.results.csv");
    }

    /// Two sites, each with thirty owls and thirty frogs that score from 0.1 to 0.97.
    void importStudy(QMessageBox::StandardButton button = QMessageBox::Yes) {
        for (const QString site : {"north", "south"}) {
            QDir().mkpath(user_->scratch.path("study/" + site));
            user_->scratch.writeSound("study/" + site + "/a.wav", {whiteNoise(6, 8000, 0.01)},
                                      8000);
            QByteArray rows = "Start (s),End (s),Common name,Confidence\n";
            for (int n = 0; n < 60; ++n) {
                const int step = n / 2;
                rows += QString("%1,%2,%3,%4\n")
                            .arg(n / 10.0)
                            .arg((n + 1) / 10.0)
                            .arg(n % 2 == 0 ? "owl" : "frog")
                            .arg(0.1 + 0.03 * step)
                            .toUtf8();
            }
            user_->scratch.write("study/" + site + "/a.BirdNET.results.csv", rows);
        }
        user_->drop({user_->scratch.path("study")});
        user_->drop({tableFor("north"), tableFor("south")});
        answer("scoreQuestion", button);
    }

    /// Owls are right from 0.4 on and frogs from 0.7, but for every seventh verdict.
    void judgeASample() {
        user_->named<QSpinBox>("perLabel").setValue(25);
        user_->trigger("reviewSample");
        QCOMPARE(user_->window().table().events().rowCount(), 50);
        for (int n = 0; n < 50; ++n) {
            QVERIFY(current().isCandidate());
            const bool isRight =
                (current().score > (current().label == "owl" ? 0.4 : 0.7)) != (n % 7 == 3);
            user_->press(isRight ? Qt::Key_A : Qt::Key_R);
        }
    }

private slots:
    void init() {
        user_ = std::make_unique<Driver>();
        user_->events().author = "Ann";
    }
    void cleanup() { user_.reset(); }

    void aJudgedSampleGivesTheCommandLinesThresholds() {
        importStudy();
        CHECK_CONTAINS(user_->notice(), "120 candidates from 2 tables");
        judgeASample();
        // A quick reviewer is done before the last tile's recording has opened.
        user_->trigger(user_->workspace().recording()->info().path.contains("north")
                           ? "nextRecording"
                           : "previousRecording");
        CHECK_CONTAINS(user_->notice(), "The sample is judged");
        user_->trigger("precisionPage");
        QVERIFY(!user_->window().table().events().isFiltered());
        user_->named<QSpinBox>("wantedPrecision").setValue(70);
        user_->settle();
        const QString saved = user_->scratch.path("study.chirpscope");
        user_->window().store().saveAs(saved);
        user_->settle();
        const QByteArray table = runCli({"thresholds", saved}).out;
        for (const auto& row : rowsOf(table)) {
            QCOMPARE(row["judged"], "25");
            QCOMPARE(project().thresholds.of(row["label"], {}), row["threshold"].toDouble());
        }
        QVERIFY(project().thresholds.of("owl", {}) < project().thresholds.of("frog", {}));
        user_->willChooseFile(user_->scratch.path("thresholds.csv"));
        user_->trigger("exportThresholds");
        QCOMPARE(contentsOf(user_->scratch.path("thresholds.csv")), table);
        user_->willChooseFile(user_->scratch.path("verdicts.csv"));
        user_->trigger("exportVerdicts");
        QCOMPARE(contentsOf(user_->scratch.path("verdicts.csv")),
                 runCli({"events", saved, "--verdicts"}).out);
        user_->willChooseFile(user_->scratch.path("events.csv"));
        user_->trigger("exportEvents");
        const auto exported = rowsOf(contentsOf(user_->scratch.path("events.csv"))).size();
        QCOMPARE(exported, rowsOf(runCli({"events", saved}).out).size());
        QVERIFY(exported < 80);
    }

    void theWindowDrawsTheCommandLinesSample() {
        importStudy();
        user_->named<QSpinBox>("perLabel").setValue(5);
        user_->trigger("reviewSample");
        const auto rows = rowsOf(runCli({"sample", user_->scratch.path("study"), "--candidates",
                                         "Confidence", "--per-label", "5"})
                                     .out);
        QCOMPARE(rows.size(), 10);
        for (int place = 0; const auto& row : rows) {
            const EventRef ref =
                user_->events().refAt(user_->window().table().events().shownRows().at(place++));
            QCOMPARE(user_->events().nameOf(ref.recording) + ref.event.id, row["file"] + row["id"]);
        }
    }

    void aThresholdSetByHandStaysUntilItFollowsTheVerdictsAgain() {
        importStudy();
        judgeASample();
        const std::optional<double> fitted = project().thresholds.of("owl", {});
        user_->named<QTableWidget>("labelThresholds").setCurrentCell(2, 0);
        user_->named<QSlider>("threshold").setValue(20);
        user_->events().history().undo();
        user_->events().history().redo();
        user_->settle();
        QCOMPARE(project().thresholds.of("owl", {}), 0.2);
        user_->named<QAbstractButton>("followVerdicts").click();
        user_->settle();
        QCOMPARE(project().thresholds.of("owl", {}), fitted);
    }

    void theMostDoubtfulAreNearestToTheirOwnLabelsThreshold() {
        importStudy();
        user_->goTo(Place::Review);
        Thresholds thresholds;
        thresholds.byLabel = {{"owl", {0.311, true}}, {"frog", {0.819, true}}};
        user_->events().setThresholds(thresholds);
        user_->trigger("doubtfulFirst");
        QVERIFY(current().label == "owl" && current().score == 0.31);
        user_->press(Qt::Key_A);
        QVERIFY(current().label == "frog" && current().score == 0.82);
    }

    void judgingGoesOnToTheCandidatesThatTheVerdictsBringOverTheThreshold() {
        importStudy();
        Thresholds thresholds;
        thresholds.byLabel = {{"owl", {0.95, false}}, {"frog", {1, true}}};
        user_->events().setThresholds(thresholds);
        user_->goTo(Place::Review);
        QCOMPARE(user_->window().table().events().rowCount(), 1);
        user_->press(Qt::Key_A);
        QVERIFY(current().isCandidate() && current().score < 0.95);
    }

    void aVerdictLosesNothingAndCanBeTakenBack() {
        importStudy();
        user_->goTo(Place::Review);
        const Event first = current();
        user_->press(Qt::Key_R);
        user_->events().accept(user_->events().selectedRows(), "toad");
        QVERIFY(*current().origin == (Origin{"BirdNET", "Ann", "frog"}) && current().score == 0.1);

        user_->drop({tableFor("north")});
        answer("scoreQuestion", QMessageBox::Yes);
        CHECK_CONTAINS(user_->notice(), "in the project already (60)");

        auto& kind = user_->named<QComboBox>("kind");
        kind.setCurrentIndex(kind.count() - 1);
        user_->settle();
        QCOMPARE(user_->named<QAbstractItemView>("rejectedGrid").model()->rowCount(), 1);
        user_->press(Qt::Key_B);
        QVERIFY(project().recordings[0].rejected.empty());
        const Event back = project().recordings[0].events.items().back();
        QVERIFY(back.isCandidate() && back.id == first.id && back.score == first.score &&
                back.proposedLabel() == "owl");
        user_->press(Qt::Key_Escape);
        QCOMPARE(user_->window().pages().current().key, "grid");
    }

    void verdictsFromASpreadsheetGoToTheirCandidates() {
        importStudy();
        user_->drop({user_->scratch.write(
            "judged.csv", "file,begin_s,end_s,label,status,proposed_label,score,author\n"
                          "north/a.wav,0,0.1,owl,rejected,owl,0.1,Ben\n"
                          "north/a.wav,0.1,0.2,toad,confirmed,frog,0.1,Ben\n")});
        const ProjectRecording& north = project().recordings[0];
        QVERIFY(north.events.size() == 59 && north.rejected.size() == 1);
        QVERIFY(north.events[0].label == "toad" &&
                *north.events[0].origin == (Origin{"BirdNET", "Ben", "frog"}));
    }

    void findLeavesAClassifiersCandidatesAlone() {
        user_->drop({writeCalls(user_->scratch)});
        user_->drop(
            {user_->scratch.write("calls.csv", "begin_s,end_s,label,score\n1,1.5,owl,0.2\n")});
        answer("scoreQuestion", QMessageBox::Yes);
        user_->goTo(Place::Review);
        user_->named<QAbstractButton>("method-energy").click();
        user_->named<QAbstractButton>("startDetection").click();
        user_->settle();
        QCOMPARE(user_->events().at(0).origin->source, "calls.csv");
        QVERIFY(!user_->events().isHidden(user_->events().at(0)));
        QCOMPARE(user_->events().at(1).origin->source, "Chirpscope energy");
        CHECK_NEAR(user_->events().at(1).time.low, 1, 0.1);
    }

    void rowsImportedAsConfirmedCanBecomeCandidates() {
        importStudy(QMessageBox::No);
        QCOMPARE(user_->confirmedCount(), 60);
        QCOMPARE(user_->events().at(0).extras["Confidence"], "0.1");
        user_->trigger("makeCandidates");
        QVERIFY(user_->confirmedCount() == 0 && project().extraColumns.empty());
    }

    void theRowsAfterVerdictsAreThoseOfAFreshLook() {
        importStudy();
        user_->goTo(Place::Review);
        user_->events().setListsAll(true);
        EventsModel& model = user_->window().table().events();
        for (const int column : {-1, int{EventsModel::Score}, int{EventsModel::Label}}) {
            for (const auto kind : {EventsModel::Kind::All, EventsModel::Kind::Candidates}) {
                user_->window().table().sortByColumn(column, Qt::DescendingOrder);
                model.setFilter({}, kind);
                for (const Qt::Key key :
                     {Qt::Key_N, Qt::Key_A, Qt::Key_R, Qt::Key_1, Qt::Key_2, Qt::Key_R}) {
                    user_->press(key);
                    const std::vector<int> followed = model.shownRows();
                    model.setFilter({}, kind);
                    QCOMPARE(followed, model.shownRows());
                }
            }
        }
        QVERIFY(user_->events().size() < 115);
    }

    void twoPeopleSettleTheirLabelsWithKeys() {
        user_->drop({writeCalls(user_->scratch)});
        user_->drop({user_->scratch.write(
            "ann.csv", "begin_s,end_s,label\n0,1,owl\n1,2,owl\n2,3,owl\n3,4,toad\n")});
        const QString ben = user_->scratch.write(
            "ben.csv",
            "begin_s,end_s,label\n0.1,1,owl\n1.1,2,frog\n2.1,3,frog\n4,5,owl\n5,6,owl\n");
        user_->drop({ben});
        answer("doublesQuestion", QMessageBox::Yes);
        CHECK_CONTAINS(user_->named<QLabel>("agreementFigures").text(),
                       "Same label: 1\nDifferent label: 2\nOnly mine: 1\nOnly theirs: 2");
        user_->press(Qt::Key_M);
        user_->press(Qt::Key_M);
        user_->events().history().undo();
        user_->press(Qt::Key_T);
        user_->press(Qt::Key_T);
        user_->press(Qt::Key_M);
        QCOMPARE(user_->named<QLabel>("settledCount").text(), "4 of 5 settled");
        user_->named<QAbstractButton>("mergeTheRest").click();
        QStringList outcome;
        for (const Event& event : project().recordings[0].events) {
            outcome << event.label + '/' + event.extras["other_opinion"];
        }
        QCOMPARE(outcome,
                 (QStringList{"owl/", "owl/ben: frog", "frog/Ann: owl", "owl/Ann: no event"}));
        QCOMPARE(project().recordings[0].events[2].origin->author, "ben");
        QCOMPARE(project().recordings[0].rejected.size(), 2U);

        user_->window().tables().importer().import({ben}, {}, false,
                                                   TableImporter::Purpose::Compare);
        user_->settle();
        QCOMPARE(user_->named<QLabel>("settledCount").text(), "2 of 2 settled");
    }
};

QTEST_MAIN(TestReviewWindow)
#include "test_review_window.moc"
