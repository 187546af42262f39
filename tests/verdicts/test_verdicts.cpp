#include "core/document/event_edits.h"
#include "core/document/label_edits.h"
#include "core/document/settling.h"
#include "core/document/verdicts.h"
#include "core/operations/agree.h"
#include "core/operations/calibrate.h"
#include "core/tables/project_file.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

#include <QDir>

#include <random>
#include <set>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

double logit(double chance) {
    return std::log(chance / (1 - chance));
}

/// The root of a falling function, by bisection.
double rootOf(const std::function<double(double)>& function) {
    Interval span{-60, 60};
    for (int step = 0; step < 50; ++step) {
        (function(span.centre()) > 0 ? span.low : span.high) = span.centre();
    }
    return span.centre();
}

/// Solves the two likelihood equations by one bisection within another.
double naiveThreshold(const std::vector<Verdict>& verdicts, double precision, bool onLogit) {
    const auto sumOf = [&](double intercept, double slope, int power) {
        double sum = 0;
        for (const Verdict& one : verdicts) {
            const double x = onLogit ? logit(one.score) : one.score / 10;
            sum += ((one.isRight ? 1 : 0) - 1 / (1 + std::exp(-intercept - slope * x))) *
                   (power == 1 ? x : 1);
        }
        return sum;
    };
    const auto interceptFor = [&](double slope) {
        return rootOf([&](double one) { return sumOf(one, slope, 0); });
    };
    const double slope = rootOf([&](double one) { return sumOf(interceptFor(one), one, 1); });
    const double x = (logit(precision) - interceptFor(slope)) / slope;
    return onLogit ? 1 / (1 + std::exp(-x)) : 10 * x;
}

/// `pattern` has a + for each right verdict and a - for each wrong one, from the lowest score up.
std::vector<Verdict> verdictsLike(const QByteArray& pattern) {
    std::vector<Verdict> verdicts;
    for (const char sign : pattern) {
        verdicts.push_back({static_cast<double>(verdicts.size() + 1) / 32, sign == '+'});
    }
    return verdicts;
}

QByteArray reviewRows(const QByteArray& label, const std::vector<Verdict>& verdicts) {
    QByteArray rows;
    for (int second = 0; const Verdict& one : verdicts) {
        // A wrong proposal is rejected and confirmed under another label in turn.
        const QByteArray outcome = one.isRight       ? label + ",confirmed"
                                   : second % 2 == 0 ? label + ",rejected"
                                                     : QByteArray("other,confirmed");
        rows += QByteArray::number(second) + ',' + QByteArray::number(second + 1) + ',' + outcome +
                ',' + label + ',' + QByteArray::number(one.score, 'g', 17) + '\n';
        ++second;
    }
    return rows;
}

constexpr auto reviewHeadings = "begin_s,end_s,label,status,proposed_label,score\n";

Event boxAt(const QString& id, Interval time, const QString& label) {
    return {.id = id, .time = time, .label = label};
}

} // namespace

class TestVerdicts : public QObject {
    Q_OBJECT

    Scratch scratch_;

    /// Two sites whose recorders use the same names, and a table that holds no events.
    QString birdnetFolder() const {
        for (const QString site : {"north", "south"}) {
            QDir().mkpath(scratch_.path("study/" + site));
            QByteArray rows = "Start (s),End (s),Scientific name,Common name,Confidence\n";
            for (int n = 0; n < (site == "north" ? 400 : 100); ++n) {
                const double score = 0.1 + 0.9 * std::pow((n % 100 + 0.5) / 100, 2);
                rows += QString("%1,%2,Strix varia,owl,%3\n")
                            .arg(3 * n)
                            .arg(3 * n + 3)
                            .arg(score)
                            .toUtf8();
            }
            scratch_.write("study/" + site + "/a.BirdNET.results.csv",
                           rows + "0,3,Rana,frog,0.5\n");
        }
        scratch_.write("study/sites.csv", "folder,latitude\nnorth,42\n");
        return scratch_.path("study");
    }

private slots:
    /// With two scores the model is saturated, so the fit and its variance have closed forms.
    void aCurveThroughTwoScoresIsTheAnalyticOne() {
        std::vector<Verdict> verdicts;
        for (int n = 0; n < 100; ++n) {
            verdicts.push_back({0.2, n % 4 == 0});
            verdicts.push_back({0.8, n % 10 != 0});
        }
        const PrecisionCurve curve = fitPrecisionCurve(verdicts, ScoreScale::Logit).curve.value();
        CHECK_NEAR(curve.chanceAt(0.2), 0.25, 1e-9);
        CHECK_NEAR(curve.scoreFor(0.9), 0.8, 1e-9);
        const double margin = 1.959964 / std::sqrt(100 * 0.9 * 0.1);
        CHECK_NEAR(logit(curve.chanceIntervalAt(0.8).low), logit(0.9) - margin, 1e-5);
        const double slope = (logit(0.9) - logit(0.25)) / (2 * logit(0.8));
        CHECK_NEAR(logit(curve.scoreIntervalFor(0.9).high), logit(0.8) + margin / slope, 1e-5);
        CHECK_NEAR(estimatePrecisionCurve(verdicts, ScoreScale::Logit).chanceAt(0.2), 0.25, 0.02);
        // Ten doubtful candidates that happen to run the wrong way do not turn the curve over.
        verdicts.clear();
        for (int n = 0; n < 10; ++n) {
            verdicts.push_back({0.3 + 0.045 * n, n < 4});
        }
        QVERIFY(estimatePrecisionCurve(verdicts, ScoreScale::Logit).chanceAt(0.99) > 0.9);
        CHECK_NEAR(estimatePrecisionCurve({}, ScoreScale::Logit).chanceAt(0.3), 0.3, 1e-9);
    }

    void thresholdsEqualThoseOfANaiveRegression() {
        std::mt19937 random(5);
        const auto anyShare = [&] { return (static_cast<double>(random() % 9000) + 500) / 10000; };
        std::map<QString, std::vector<Verdict>> labels;
        QByteArray table = reviewHeadings;
        for (const auto& [label, intercept, slope] :
             {std::tuple{"owl", 0.0, 1.5}, {"frog", -1.0, 2.5}, {"in dB", 1.0, 2.0}}) {
            for (int n = 0; n < 120; ++n) {
                const double score = anyShare();
                labels[label].push_back({QString(label) == "in dB" ? 20 + 5 * logit(score) : score,
                                         logit(anyShare()) < intercept + slope * logit(score)});
            }
            table += reviewRows(label, labels[label]);
        }
        const QString path = scratch_.write("judged.csv", table);
        for (const double precision : {0.5, 0.9}) {
            const auto rows =
                rowsOf(runCli({"thresholds", path, "--precision", QString::number(precision)}).out);
            QCOMPARE(rows.size(), 3);
            for (const auto& row : rows) {
                const std::vector<Verdict>& own = labels.at(row["label"]);
                QCOMPARE(row["judged"], "120");
                QCOMPARE(row["right"].toInt(), std::ranges::count(own, true, &Verdict::isRight));
                CHECK_NEAR(row["threshold"].toDouble(),
                           naiveThreshold(own, precision, row["label"] != "in dB"), 1e-6);
                QVERIFY(row["threshold_low"].toDouble() < row["threshold"].toDouble());
            }
        }
    }

    void verdictsThatSupportNoThresholdGiveAReason_data() {
        QTest::addColumn<QByteArray>("pattern");
        QTest::addColumn<QString>("reason");
        QTest::addColumn<QString>("fallback");
        QTest::newRow("few") << QByteArray("--+-+++") << "too few" << "";
        QTest::newRow("right") << QByteArray(12, '+') << "were right" << "";
        QTest::newRow("wrong") << QByteArray(12, '-') << "were wrong" << "Inf";
        QTest::newRow("separated") << QByteArray("-------+++++") << "no curve fits" << "0.25";
        QTest::newRow("falling") << QByteArray("+++-++-+----") << "not clearly" << "Inf";
        QTest::newRow("unrelated") << QByteArray("-+").repeated(10) << "not clearly" << "Inf";
    }
    void verdictsThatSupportNoThresholdGiveAReason() {
        QFETCH(QByteArray, pattern);
        QFETCH(QString, reason);
        QFETCH(QString, fallback);
        QByteArray table = reviewHeadings + reviewRows("owl", verdictsLike(pattern));
        table.replace('\n', ",BirdNET\n").replace("score,BirdNET", "score,source");
        const Outcome run = runCli(
            {"thresholds", scratch_.write("few.csv", table), "-o", scratch_.path("few.tsv")});
        const auto row = rowsOf(contentsOf(scratch_.path("few.tsv")), '\t').value(0);
        QCOMPARE(run.status, 0);
        QCOMPARE(row["threshold"], "");
        CHECK_CONTAINS(row["reason"], reason);
        QCOMPARE(row["fallback"], fallback);
    }

    void theLearnedDetectorGetsAThresholdFromFiveVerdictsOnItsOwnCandidates() {
        Project project;
        std::vector<Event>& events = project.recordings.emplace_back().events.edit();
        for (const double score : {0.5, 0.52, 0.55, 0.6, 0.62, 0.9, 0.95}) {
            events.push_back({.label = "owl", .score = score});
        }
        markProposed(std::span(events).first(6), detectorSource("learned"));
        markProposed(std::span(events).last(1), detectorSource("template"));
        acceptEvent(events.back());
        rejectEvents(project.recordings[0], std::array{0, 1, 2, 3, 4}, {});
        const LabelCheck check = checkLabels(project).at(0);
        QCOMPARE(check.judged, 5U);
        QVERIFY(!check.threshold && check.fallback.value() > 0.62);
        project.thresholds.byLabel["frog"] = {0.3, true};
        project.thresholds.byLabel["toad"] = {0.3};
        const Thresholds set = withThresholdsOf(std::array{check}, project.thresholds);
        QCOMPARE(set.byLabel.size(), 2);
        QCOMPARE(set.of("owl", {}), check.fallback);
        QCOMPARE(set.of("frog", {}), 0.3);
    }

    void aReviewSurvivesEveryTableFormatAndTheProject() {
        const QByteArray table = "id,file,channel,begin_s,end_s,low_hz,high_hz,label,status,"
                                 "proposed_label,score,author,source,notes\n"
                                 "1,a.wav,1,1,2,100,200,frog,confirmed,owl,0.9,Ann,BirdNET,far\n"
                                 "2,a.wav,1,3,4,100,200,owl,candidate,owl,,,BirdNET,\n"
                                 "3,a.wav,1,5,6,100,200,toad,confirmed,,,Ben,,\n"
                                 "4,a.wav,1,7,8,100,200,owl,rejected,owl,0.25,Ann,BirdNET,rain\n";
        const QString path = scratch_.write("review.csv", table);
        for (const QString name : {"r.chirpscope", "r.xlsx", "r.tsv", "r.selections.txt"}) {
            QCOMPARE(runCli({"events", path, "--verdicts", "-o", scratch_.path(name)}).status, 0);
            QCOMPARE(runCli({"events", scratch_.path(name), "--verdicts"}).out, table);
        }
        const Outcome plain = runCli({"events", path});
        QCOMPARE(rowsOf(plain.out).size(), 3);
        CHECK_CONTAINS(plain.errors, "Rejected rows are left out (1)");
        CHECK_CONTAINS(runCli({"events", path, "-o", path}).errors, "verdicts would be lost");
    }

    void withoutAProposedLabelTheColumnsStayTheUsers() {
        const QString path =
            scratch_.write("own.csv", "begin_s,end_s,status,score\n1,2,rejected,0.50\n");
        const auto row = rowsOf(runCli({"events", path}).out).value(0);
        QCOMPARE(row["status"] + row["score"], "rejected0.50");
        const auto marked = rowsOf(runCli({"events", path, "--verdicts"}).out).value(0);
        QCOMPARE(marked["status"] + marked["imported_status"] + marked["source"],
                 "confirmedrejectedown.csv");
    }

    void aTypedReviewIsReadAsACleanOne() {
        const Outcome run = runCli(
            {"events", "--verdicts",
             scratch_.write("typed.csv",
                            "Begin;End;Label;Status;Proposed Label;SCORE\n1,5;2;owl; Confirmed "
                            ";owl ;85,3 %\n3;4;;REJECTED;owl;0,25\n5;6;owl;maybe;owl;high\n")});
        const auto rows = rowsOf(run.out);
        QCOMPARE(rows.size(), 3);
        QCOMPARE(rows[0]["status"] + rows[0]["proposed_label"] + rows[0]["score"],
                 "confirmedowl0.853");
        QCOMPARE(rows[1]["status"] + rows[1]["label"] + rows[1]["score"], "rejectedowl0.25");
        QCOMPARE(rows[2]["status"] + rows[2]["imported_SCORE"], "candidatehigh");
        CHECK_CONTAINS(run.errors, "Line 4 has the status \"maybe\"");
        CHECK_CONTAINS(run.errors, "\"high\" is not a number");
    }

    void theVerdictsOfVersionTwoAreRecovered() {
        const QString path =
            scratch_.write("old.chirpscope", R"({"format": "chirpscope-project", "version": 2,
            "columns": ["score"], "layout": {"threshold": 8}, "recordings": [{"path": "a.wav", "events": [
            {"id": "1", "begin_s": 1, "end_s": 2, "label": "owl", "extras": {"score": "12.5"}},
            {"id": "2", "begin_s": 3, "end_s": 4, "label": "", "candidate_score": 7},
            {"id": "3", "begin_s": 5, "end_s": 6, "label": "owl"}],
            "rejected": [{"id": "4", "begin_s": 7, "end_s": 8, "label": "", "candidate_score": 9}]}]})");
        const Project project = readProject(path).project;
        QVERIFY(project.extraColumns.empty() &&
                project.thresholds.hides(project.recordings[0].events[1]));
        const LabelCheck check = checkLabels(project).at(0);
        QVERIFY(check.label.isEmpty() && check.judged == 2 && check.right == 1);
        QCOMPARE(runCli({"events", path}).out,
                 "id,file,channel,begin_s,end_s,low_hz,high_hz,label,score\n"
                 "1,a.wav,1,1,2,,,owl,12.5\n3,a.wav,1,5,6,,,owl,\n");
    }

    void aSampleOfAFolderIsEvenOverScoresAndSites() {
        const QStringList command{
            "sample", birdnetFolder(), "--candidates", "confidence", "--per-label", "20", "--seed"};
        const Outcome run = runCli(command + QStringList{"1"});
        std::map<QString, int> bySite;
        std::set<int> strata;
        for (const auto& row : rowsOf(run.out)) {
            if (row["label"] == "owl") {
                ++bySite[row["file"]];
                strata.insert(static_cast<int>((row["score"].toDouble() - 0.1000225) /
                                               (0.9910225 - 0.1000225) * 19.9999));
            }
        }
        QCOMPARE(strata.size(), 20U);
        QCOMPARE(bySite, (std::map<QString, int>{{"north/a", 10}, {"south/a", 10}}));
        CHECK_CONTAINS(run.errors, "such as \"frog\", are taken whole");
        CHECK_CONTAINS(run.errors, "sites.csv");
        QCOMPARE(runCli(command + QStringList{"1"}).out, run.out);
        QVERIFY(runCli(command + QStringList{"2"}).out != run.out);
        CHECK_CONTAINS(runCli({"events", birdnetFolder(), "--candidates", "p"}).errors,
                       "no column \"p\"");
    }

    void exportsObeyEachLabelsThreshold() {
        const QString project = scratch_.path("study.chirpscope");
        const QString limits = scratch_.write("limits.csv", "Label;Threshold\nowl;0,9\nfrog;\n");
        QCOMPARE(runCli({"events", birdnetFolder(), "--candidates", "Confidence", "--thresholds",
                         limits, "-o", project})
                     .status,
                 0);
        // 0.1 + 0.9 x^2 reaches 0.9 at x = 0.943, which leaves six of each hundred.
        QCOMPARE(rowsOf(runCli({"events", project}).out).size(), 5 * 6 + 2);
        QCOMPARE(rowsOf(runCli({"events", project, "--verdicts"}).out).size(), 502);
        Project renamed = readProject(project).project;
        renameLabels(renamed, {{"owl", "Strix"}});
        QVERIFY(renamed.thresholds.hides(renamed.recordings[0].events[0]));
        QCOMPARE(checkLabels(renamed).at(1).label, "Strix");
    }

    void pairsAreThoseOfANaiveGreedyMatching() {
        std::mt19937 random(3);
        const auto anyEvents = [&] {
            std::vector<Event> events(300);
            for (Event& event : events) {
                const auto begin = static_cast<double>(random() % 1'000'000) / 1e4;
                event.time = {begin,
                              begin + std::exp2(static_cast<double>(random() % 100'000) / 1e4 - 6)};
                event.channel = 1 + static_cast<int>(random() % 2);
            }
            return events;
        };
        for (const double least : {0.05, 0.3, 0.7}) {
            const std::vector<Event> a = anyEvents();
            const std::vector<Event> b = anyEvents();
            std::vector<std::tuple<double, int, int>> offers;
            for (int i = 0; i < 300; ++i) {
                for (int j = 0; j < 300; ++j) {
                    const double shared = std::min(a[i].time.high, b[j].time.high) -
                                          std::max(a[i].time.low, b[j].time.low);
                    const double overlap = shared / (a[i].time.size() + b[j].time.size() - shared);
                    if (overlap >= least && a[i].channel == b[j].channel) {
                        offers.emplace_back(-overlap, i, j);
                    }
                }
            }
            std::ranges::sort(offers);
            std::map<int, int> wanted;
            std::set<int> taken;
            for (const auto& [overlap, i, j] : offers) {
                if (!wanted.contains(i) && taken.insert(j).second) {
                    wanted[i] = j;
                }
            }
            std::map<int, int> found;
            for (const EventPair& pair : pairEvents(a, b, least)) {
                found[pair.a] = pair.b;
            }
            QVERIFY(wanted.size() > 10 && found == wanted);
        }
    }

    /// 20 and 15 agree and 5 and 10 do not, so that kappa is (0.7 - 0.5) / (1 - 0.5).
    void agreeGivesKappaPrecisionAndRecall() {
        QByteArray ann = "file,begin_s,end_s,label\n";
        QByteArray ben = ann;
        for (int n = 0; n < 50; ++n) {
            ann += QString("a.wav,%1,%1.8,%2\n").arg(n).arg(n < 25 ? "owl" : "frog").toUtf8();
            ben += QString("C:\\ben\\A.flac,%1.2,%1.8,%2\n")
                       .arg(n)
                       .arg(n < 20 || n >= 40 ? "owl" : "frog")
                       .toUtf8();
        }
        const Outcome run = runCli(
            {"agree", scratch_.write("ann.csv", ann + "a.wav,60,61,owl\n"),
             scratch_.write("ben.csv", ben + "C:/ben/b.wav,60,61,owl\nC:/ben/b.wav,70,71,owl\n")});
        const auto rows = rowsOf(run.out);
        QCOMPARE(rows.size(), 53);
        CHECK_NEAR(rows[0]["overlap"].toDouble(), 0.75, 1e-9);
        QCOMPARE(rows[0]["match"] + rows[20]["match"] + rows[50]["match"] + rows[51]["match"] +
                     rows[51]["file"],
                 "samedifferentonly_aonly_bC:/ben/b.wav");
        CHECK_CONTAINS(run.errors, "Precision 0.673 and recall 0.686");
        CHECK_CONTAINS(run.errors, "kappa 0.400");
    }

    void namesakesAreToldApartByTheirFoldersOrRefused() {
        const QString sites =
            scratch_.write("sites.csv", "file,begin_s,end_s\nnorth/a.wav,1,2\nsouth/a.wav,3,4\n");
        const auto against = [&](const QByteArray& row) {
            return runCli(
                {"agree", sites, scratch_.write("other.csv", "file,begin_s,end_s\n" + row)});
        };
        const auto rows = rowsOf(against("D:/data/south/a.wav,3,4\n").out);
        QCOMPARE(rows.value(0)["match"] + rows.value(1)["match"], "only_asame");
        CHECK_CONTAINS(against("a.wav,3,4\n").errors, "several recordings are called a.wav");
    }

    void settlingKeepsBothOpinionsAndCanBeChanged() {
        const Event mine = boxAt("1", {1, 2}, "owl");
        const Event theirs = boxAt("1", {1.1, 2}, "frog");
        for (const Dispute& dispute : {Dispute{&mine, &theirs, "Ann", "Ben"},
                                       {&mine, nullptr, "Ann", "Ben"},
                                       {nullptr, &theirs, "Ann", "Ben"}}) {
            ProjectRecording recording;
            recording.events = std::vector(dispute.mine != nullptr ? 1 : 0, mine);
            QVERIFY(!settlementOf(recording, dispute));
            for (const Side side : {Side::Theirs, Side::Mine, Side::Mine, Side::Theirs}) {
                settle(recording, dispute, side);
                QVERIFY(settlementOf(recording, dispute) == side);
                QCOMPARE(recording.events.size() + recording.rejected.size(), 1U);
                const Event* holds = side == Side::Mine ? dispute.mine : dispute.theirs;
                QCOMPARE(recording.events.empty(), holds == nullptr);
                if (holds != nullptr) {
                    QCOMPARE(recording.events[0].label, holds->label);
                    QVERIFY(recording.events[0].extras["other_opinion"].startsWith(
                        side == Side::Mine ? "Ben: " : "Ann: "));
                }
            }
        }
    }
};

QTEST_GUILESS_MAIN(TestVerdicts)
#include "test_verdicts.moc"
