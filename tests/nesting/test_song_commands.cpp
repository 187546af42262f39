// From songs to the numbers of a paper, on the command line.
#include "core/analysis/below_peak.h"
#include "core/operations/examples.h"
#include "core/tables/event_files.h"
#include "tests/nesting/songs.h"
#include "tests/support/checks.h"

#include <QJsonArray>
#include <QJsonDocument>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

using Rows = QList<QMap<QString, QString>>;

Rows rowsFrom(const QStringList& arguments) {
    return rowsOf(runCli(arguments).out);
}

QString cellsOf(const Rows& rows, const QString& column) {
    QStringList cells;
    for (const auto& row : rows) {
        cells << row.value(column, "?");
    }
    return cells.join(' ');
}

/// Two songs, a b a b and a a, of which the second note comes last in the table.
constexpr auto labelledSongs = "id,begin_s,end_s,label,parent,mass\n"
                               "1,0,2,song,,\n2,2,4,song,,\n"
                               "3,0,0.25,a,1,1\n5,1,1.125,a,1,2\n6,1.5,1.75,b,1,NA\n"
                               "7,2,2.5,a,2,4\n8,3,3.25,a,2,9\n4,0.5,0.75,b,1,big\n";

} // namespace

class TestSongCommands : public QObject {
    Q_OBJECT

    Scratch scratch_;
    const QString sound_ = Songs::write(scratch_);
    const QString boxes_ = scratch_.write("boxes.csv", Songs::boxes);

private slots:
    void splitGivesARowForEachNote() {
        const Outcome outcome = runCli({"split", sound_, "--events", boxes_});
        QVERIFY(
            outcome.out.startsWith("id,file,channel,begin_s,end_s,low_hz,high_hz,label,parent\n"));
        const Rows rows = rowsOf(outcome.out);
        QCOMPARE(cellsOf(rows, "parent"), "1 1 1 1 1 1 1 1 2 2 2 2 2");
        QCOMPARE(cellsOf(rows, "id"), "3 4 5 6 7 8 9 10 11 12 13 14 15");
        for (int n = 0; n < 8; ++n) {
            CHECK_NEAR(rows[n]["begin_s"].toDouble(), 0.5 + n * Songs::periodS, 0.006);
            CHECK_NEAR(rows[n]["end_s"].toDouble(), 0.5 + n * Songs::periodS + Songs::noteS, 0.006);
        }
    }

    void shardsOfASplitGiveWhatOneRunDoes() {
        const Scratch folder;
        const QStringList run{"split",
                              Songs::write(folder, "a.wav"),
                              Songs::write(folder, "b.wav"),
                              "--events",
                              boxes_,
                              "--with-parents"};
        for (const QString shard : {"1", "2"}) {
            runCli(run + QStringList{"--shard", shard + "/2", "-o", folder.path(shard + ".csv")});
        }
        const QByteArray whole = runCli(run).out;
        QCOMPARE(rowsOf(whole).size(), 2 * (2 + 13));
        QCOMPARE(runCli({"merge", folder.path("1.csv"), folder.path("2.csv")}).out, whole);
    }

    void elementValuesComeFromOwnElementsOrElseFromASplit() {
        const QString project = scratch_.path("split.chirpscope");
        QCOMPARE(runCli({"split", sound_, "--events", boxes_, "-o", project}).status, 0);
        for (const QString& events : {boxes_, project}) {
            const auto song = rowsFrom({"measure", sound_, "--events", events, "--elements"}).at(0);
            QCOMPARE(song["element_count"], "8");
            CHECK_NEAR(song["element_rate_hz"].toDouble(), 8, 0.05);
            CHECK_NEAR(song["element_duration_s"].toDouble(), Songs::noteS, 0.008);
        }
        const QString own = scratch_.write(
            "own.csv", "id,begin_s,end_s,parent\n1,0.4,1.6,\n2,0.5,0.6,1\n3,1,1.1,1\n");
        const Rows rows = rowsFrom({"measure", sound_, "--events", own, "--elements"});
        QCOMPARE(cellsOf(rows, "element_count"), "2 1 1");
        CHECK_NEAR(rows[0]["element_rate_hz"].toDouble(), 2, 1e-9);
        QCOMPARE(rows[1]["element_rate_hz"], "");
    }

    void aRangeBelowThePeakIsInterpolatedInDecibels() {
        const Grid grid{10, 2, 7};
        const std::vector<double> energies{1e-4, 1e-3, 1e-1, 1, 1e-5, 1e-1, 1e-5};
        const Interval range = rangeBelowPeak(energies, grid, 20).value_or(Interval());
        CHECK_NEAR(range.low, 13, 1e-9);
        CHECK_NEAR(range.high, 20.5, 1e-9);
        QVERIFY(rangeBelowPeak(energies, grid, 60) == Interval(10, 22));
        QVERIFY(!rangeBelowPeak(std::vector<double>(7), grid, 20));
    }

    void aGaussianPipHasItsAnalyticDurationAndBandwidth() {
        // Through a Gaussian window, the variances of the pip and the window add in both
        // directions.
        constexpr double sigma = 0.01;
        constexpr double window = 256.0 / 5 / Songs::rate;
        const QString pip =
            scratch_.writeSound("pip.wav",
                                {sampled(1, Songs::rate,
                                         [](double t) {
                                             return std::exp(-std::pow((t - 0.5) / sigma, 2) / 2) *
                                                    std::cos(2 * std::numbers::pi * 3000 * t);
                                         })},
                                Songs::rate);
        const auto row = rowsFrom({"measure", pip, "--below-peak", "20", "--window", "gaussian",
                                   "--window-size", "256", "--fft", "2048", "--hop", "16"})
                             .at(0);
        const double widths = 2 * std::sqrt(std::log(100));
        CHECK_NEAR(row["threshold_duration_s"].toDouble(), widths * std::hypot(sigma, window),
                   3e-4);
        CHECK_NEAR(row["threshold_bandwidth_hz"].toDouble(),
                   widths * std::hypot(1 / sigma, 1 / window) / (2 * std::numbers::pi), 5);
        QCOMPARE(row["threshold_cut_ends"], "0");
        QCOMPARE(cellsOf(rowsFrom({"measure", pip, "--below-peak", "20", "--start", "0.5", "--band",
                                   "3000:4000"}),
                         "threshold_cut_ends"),
                 "2");
        CHECK_NEAR(row["threshold_begin_s"].toDouble() + row["threshold_end_s"].toDouble(), 1,
                   2e-4);
    }

    void gapsKeepToTheSongAndToTheLevel() {
        const Rows rows = rowsFrom(
            {"measure", sound_, "--events", scratch_.write("t.csv", labelledSongs), "--timing"});
        QCOMPARE(cellsOf(rows, "gap_any_s"), " 0  0.25 0.375  0.5 0.25");
        QCOMPARE(cellsOf(rows, "interval_any_s"), " 2  0.5 0.5  1 0.5");
        QCOMPARE(cellsOf(rows, "interval_s"), " 2  1 1 1 1 ");
    }

    void countsKeepToOneLevelAndTransitionsToOneSong() {
        const QString table = scratch_.write("t.csv", labelledSongs);
        QCOMPARE(runCli({"summary", table}).out,
                 "label,events,recorded_s,events_per_hour\nsong,2,,\n");
        const Rows rows =
            rowsFrom({"summary", table, "--level", "2", "--by", "label", "next_label"});
        QCOMPARE(cellsOf(rows, "label"), "a a a b b");
        QCOMPARE(cellsOf(rows, "next_label"), "a b  a ");
        QCOMPARE(cellsOf(rows, "events"), "1 2 1 1 1");
        const Rows bySong =
            rowsFrom({"summary", table, "--level", "2", "--by", "parent_label", "parent"});
        QCOMPARE(cellsOf(bySong, "parent_label") + '|' + cellsOf(bySong, "events"),
                 "song song|4 2");
        CHECK_CONTAINS(runCli({"summary", table, "--level", "3"}).errors,
                       "No event lies at level 3");
        QCOMPARE(cellsOf(rowsFrom({"summary", table, "--level", "2", "--audio", sound_}), "label"),
                 "a b");
    }

    void valuesAreSummarisedByGroup() {
        const QString table = scratch_.write("t.csv", labelledSongs);
        const Outcome outcome =
            runCli({"summary", table, "--level", "2", "--values", "mass", "duration_s"});
        const Rows rows = rowsOf(outcome.out);
        QCOMPARE(cellsOf(rows, "mass_n"), "4 0");
        QCOMPARE(cellsOf(rows, "mass_mean"), "4 ");
        QCOMPARE(cellsOf(rows, "mass_median"), "3 ");
        CHECK_NEAR(rows[0]["mass_sd"].toDouble(), std::sqrt((9 + 4 + 0 + 25) / 3.0), 1e-12);
        QCOMPARE(rows[1]["duration_s_sd"], "0");
        CHECK_CONTAINS(outcome.errors, "such as \"big\", are left out (1)");
        const Outcome unknown = runCli({"summary", table, "--values", "pitch"});
        QCOMPARE(unknown.status, 2);
        CHECK_CONTAINS(unknown.errors, "no column \"pitch\"");
    }

    void aSongIsNoCounterExampleToItsNotes() {
        const auto table = EventFile::open(scratch_.write("t.csv", labelledSongs)).events().table;
        Project project{.recordings = {{.path = sound_, .events = table.events}}};
        const auto unwantedBeside = [&](const QString& label) {
            return examplesOf(
                       project, {{label}},
                       DetectSettings::from(Settings().set(detect_setting::method, "learned")),
                       std::make_shared<ProjectAudio>(), {})
                .set.rejected.size();
        };
        QCOMPARE(unwantedBeside("song"), 0U);
        QCOMPARE(unwantedBeside("a"), 2U);
        QCOMPARE(unwantedBeside("b"), 5U); // each a, and the song with no b
    }

    void theValuesAndTheComparisonFollowAnEditedTrack() {
        Project project{.recordings = {{.path = sound_}}};
        for (int n = 0; n < 3; ++n) {
            Event& note = project.recordings[0].events.edit().emplace_back(QString::number(n + 1));
            note.setBox({Interval{0.49, 0.57}.shifted(n * Songs::periodS), {1500, 3500}});
        }
        project.recordings[0].events.edit()[2].track =
            Track{.id = 1,
                  .points = {{0.75, 1800, 0, 0.3, 30, 0.002}, {0.81, 1700, 0, 0.3, 30, 0.002}},
                  .voice = Voice(),
                  .edited = true};
        const QString path = scratch_.path("edited.chirpscope");
        saveProject(path, project);
        const QString vectors = scratch_.path("vectors.json");
        const Rows rows =
            rowsFrom({"measure", sound_, "--events", path, "--contour", "--vectors", vectors});
        QCOMPARE(cellsOf(rows, "f0_source"), "traced traced edited");
        CHECK_NEAR(rows[0]["end_f0_hz"].toDouble(), 3000, 100);
        QCOMPARE(rows[2]["end_f0_hz"], "1700");
        const QJsonDocument tracks = QJsonDocument::fromJson(contentsOf(vectors));
        QCOMPARE(tracks[0]["track_f0_hz"].toArray().last().toDouble(),
                 rows[0]["end_f0_hz"].toDouble());
        QCOMPARE(tracks[2]["track_time_s"].toArray(), (QJsonArray{0.75, 0.81}));
        const Rows pairs = rowsFrom({"compare", sound_, "--events", path, "--method", "contour"});
        QVERIFY(pairs.at(0)["similarity"].toDouble() > 0.9);
        QVERIFY(pairs.at(1)["similarity"].toDouble() < 0.5);
    }
};

QTEST_GUILESS_MAIN(TestSongCommands)
#include "test_song_commands.moc"
