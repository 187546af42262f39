#include "core/base/error.h"
#include "core/reports/survey/long_term.h"
#include "core/reports/survey/summary.h"
#include "core/tables/project_file.h"
#include "tests/support/checks.h"
#include "tests/survey/study.h"

#include <QDir>

#include <random>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

constexpr int rate = 1000;
const QString late = "20240531_235930.wav";

/// Two sites with a namesake that runs over midnight, a silent dawn, and a file with no clock.
struct Season : Scratch {
    Season() {
        QDir().mkpath(path("season/pond"));
        QDir().mkpath(path("season/wood"));
        record("pond/" + late, 90);
        record("pond/20240601_050000.wav", 60);
        record("wood/" + late, 120, 2);
        record("wood/undated.wav", 30);
    }

    void record(const QString& name, std::size_t seconds, std::size_t channels = 1) const {
        writeSound("season/" + name, std::vector(channels, Samples(seconds * rate)), rate,
                   SF_FORMAT_WAV | SF_FORMAT_PCM_16);
    }

    Outcome count(const QString& words, const QByteArray& rows = calls) const {
        return runCli(QStringList{"summary", write("calls.csv", rows), "--audio", path("season")} +
                      words.split(' ', Qt::SkipEmptyParts));
    }

    static inline const QByteArray calls = "file,channel,begin_s,end_s,label,habitat,grade\n"
                                           "pond/20240531_235930.wav,1,29,31,frog,wet,a\n"
                                           "pond/20240531_235930.wav,1,30,32,frog,wet,b\n"
                                           "pond/20240531_235930.wav,1,80,81,owl,wet,a\n"
                                           "wood/20240531_235930.wav,2,5,6,owl,dry,a\n"
                                           "undated.wav,1,1,2,owl,dry,a\n";
};

/// For the tests that leave its recordings as they are.
const Season& usual() {
    static const Season season;
    return season;
}

Timeline timelineOf(const QStringList& paths) {
    Project project;
    for (const QString& path : paths) {
        project.recordings.emplace_back().path = path;
    }
    return Timeline::of(surveyOf(project, probeProject(project)));
}

} // namespace

/// Counts of events, and the long-term spectrogram.
class TestSummary : public QObject {
    Q_OBJECT

private slots:
    void minutesShareTheTimeAsHoursDo() {
        QCOMPARE(bodyOf(usual().count("--by hour minute")),
                 "0,0,2,120,60 0,1,0,30,0 5,0,0,60,0 23,59,2,60,120 ,,1,30,120");
        QCOMPARE(bodyOf(usual().count("--by minute --time-zone +05:45")),
                 "0,2,180,40 1,0,30,0 59,2,60,120 ,1,30,120");
    }

    void aTablesOwnColumnOfMinutesIsKept() {
        const Scratch scratch;
        QCOMPARE(bodyOf(runCli({"summary", scratch.write("a.csv", "begin_s,end_s,minute\n1,2,77\n"),
                                "--by", "minute"})),
                 "77,1,,");
    }

    void anAccentCountsAlikeWhetherComposedOrNot() {
        const Scratch scratch;
        const QString table = "begin_s,end_s,plot\n1,2,for\u00EAt\n3,4,fore\u0302t\n";
        QCOMPARE(
            bodyOf(runCli({"summary", scratch.write("a.csv", table.toUtf8()), "--by", "plot"})),
            "for\u00EAt,2,,");
    }

    void timeIsSharedAmongHoursAndAnEventCountsWhereItBegins() {
        const Outcome outcome = usual().count("--by date hour");
        QCOMPARE(outcome.status, 0);
        QCOMPARE(outcome.out, "date,hour,events,recorded_s,events_per_hour\n"
                              "2024-05-31,23,2,60,120\n"
                              "2024-06-01,0,2,150,48\n"
                              "2024-06-01,5,0,60,0\n"
                              ",,1,30,120\n");
        CHECK_CONTAINS(outcome.errors, "no start time (1), such as");
        QCOMPARE(bodyOf(usual().count("--by night")),
                 "2024-05-31,4,270,53.333333333333336 ,1,30,120");
    }

    void everyRecordedGroupHasEveryLabel() {
        QCOMPARE(bodyOf(usual().count("")), "frog,2,300,24 owl,3,300,36");
        const QByteArray bySite = "pond,frog,2,150,48 pond,owl,1,150,24 wood,frog,0,150,0 "
                                  "wood,owl,2,150,48";
        QCOMPARE(bodyOf(usual().count("--by folder --by label")), bySite);
        QCOMPARE(bodyOf(usual().count("--by Site,label")), bySite);
        QCOMPARE(rowsOf(usual().count("--by file label").out).size(), 8);
        QCOMPARE(bodyOf(usual().count("--by folder", "file,begin_s,end_s\n")),
                 "pond,0,150,0 wood,0,150,0");
    }

    void aColumnDividesTheTimeOnlyIfItDescribesWholeRecordings() {
        const Outcome habitat = usual().count("--by habitat");
        QCOMPARE(bodyOf(habitat), "dry,2,150,48 wet,3,150,72");
        CHECK_CONTAINS(habitat.errors, "one value in each recording");
        QCOMPARE(bodyOf(usual().count("--by grade")), "a,4,300,48 b,1,300,12");
        const Outcome unknown = usual().count("--by weather");
        QCOMPARE(unknown.status, 2);
        CHECK_CONTAINS(unknown.errors, "habitat, grade");
    }

    void channelsSpansAndTimeExpansionSetTheTimeRecorded() {
        QCOMPARE(bodyOf(usual().count("--by channel")), "1,4,300,48 2,1,120,30");
        QCOMPARE(bodyOf(usual().count("--channel 2")), "frog,0,120,0 owl,1,120,30");
        QCOMPARE(bodyOf(usual().count("--by hour --start 30 --end 60")), "0,1,60,60 5,0,30,0");
        const Outcome expanded = usual().count("--by folder --time-expansion 10");
        QCOMPARE(bodyOf(expanded), "pond,3,15,720 wood,2,15,480");
        CHECK_CONTAINS(expanded.errors, "past the end of their recording");
    }

    void rowsThatFitNoRecordingOrSeveralAreNeitherDoubledNorLostInSilence() {
        const Outcome outcome = usual().count("--by folder", "file,begin_s,end_s\n"
                                                             "20240531_235930.wav,1,2\n"
                                                             "elsewhere.wav,1,2\n"
                                                             "undated.wav,1,2\n");
        QCOMPARE(bodyOf(outcome), "pond,0,150,0 wood,1,150,24 ,1,,");
        CHECK_CONTAINS(outcome.errors, "has namesakes");
        CHECK_CONTAINS(outcome.errors, "elsewhere.wav, are left out (1 of 3)");
        CHECK_CONTAINS(usual().count("", "begin_s,end_s\n1,2\n").errors, "name no recording");
        QCOMPARE(usual().count("", "file,begin_s,end_s\nelsewhere.wav,1,2\n").status, 1);
    }

    void aRecordingThatCannotBeReadKeepsItsEventsAndGivesNoRate() {
        const Season season;
        season.write("season/wood/undated.wav", "not a sound");
        const Outcome outcome = season.count("");
        QCOMPARE(outcome.status, 1);
        CHECK_CONTAINS(outcome.errors, "undated.wav");
        QCOMPARE(bodyOf(outcome), "frog,2,270,26.666666666666668 owl,3,270,");
    }

    void withoutRecordingsTheClockComesFromTheTableOrTheNames() {
        const QString table =
            usual().write("alone.csv", "file,begin_s,end_s,clock_time\n"
                                       "a/20240531_235930.wav,40,41,\n"
                                       "b/20240531_235930.wav,1,2,2024-05-31T22:59:31.000\n");
        QCOMPARE(bodyOf(runCli({"summary", table, "--by", "folder", "hour"})), "a,0,1,, b,22,1,,");
    }

    void aFolderOfTablesIsMatchedByName() {
        const Season season;
        QDir().mkpath(season.path("tables/wood"));
        season.write("tables/undated_labels.txt", "1\t2\towl\n3\t4\towl\n");
        season.write("tables/wood/20240531_235930.csv", "begin_s,end_s,label\n1,2,owl\n");
        const Outcome outcome = runCli(
            {"summary", season.path("tables"), "--audio", season.path("season"), "--by", "site"});
        QCOMPARE(bodyOf(outcome), "pond,0,150,0 wood,3,150,72");
        CHECK_CONTAINS(outcome.errors, "count as having no events (2)");
    }

    void aProjectGivesItsRecordingsLabelsAndCandidates() {
        Project project;
        project.labels = {{"bat"}, {"owl"}};
        project.thresholds.ofDetectors = 5;
        project.recordings.resize(2);
        project.recordings[0].path = usual().path("season/pond/" + late);
        project.recordings[0].timeExpansion = 10;
        project.recordings[1].path = usual().path("season/wood/" + late);
        for (const std::optional<double> score : {std::optional<double>(), {9.0}, {2.0}}) {
            project.recordings[0].events.edit().push_back(
                {.time = {1, 2},
                 .label = "owl",
                 .score = score,
                 .status = score ? Status::Candidate : Status::Confirmed});
        }
        project.recordings[0].rejected = {
            {.id = "9", .time = {3, 4}, .label = "owl", .score = 9, .status = Status::Rejected}};
        project.recordings[0].reviewed = true;
        project.recordings[1].site = "yew";
        const QString path = usual().path("study.chirpscope");
        saveProject(path, project);
        const Outcome all = runCli({"summary", path, "--by", "site", "label"});
        QCOMPARE(bodyOf(all), "pond,bat,0,9,0 pond,owl,2,9,800 yew,bat,0,120,0 yew,owl,0,120,0");
        QCOMPARE(bodyOf(runCli(
                     {"summary", path, "--audio", usual().path("season"), "--by", "reviewed"})),
                 "no,0,210,0 yes,2,9,800");
        CHECK_CONTAINS(all.errors, "accepted yet are counted (1)");
        CHECK_CONTAINS(all.errors, "threshold are left out (1)");
        QCOMPARE(bodyOf(runCli({"summary", path, "--confirmed", "--audio",
                                usual().path("season/pond/" + late)})),
                 "bat,0,9,0 owl,1,9,400");
    }

    void outputsAreTablesAndNeverTheInput() {
        const QByteArray rows = "file,begin_s,end_s,label\nundated.wav,1,2,\"owl, young\"\n";
        QCOMPARE(usual().count("-o " + usual().path("out.csv"), rows).status, 0);
        CHECK_CONTAINS(contentsOf(usual().path("out.csv")), "\n\"owl, young\",1,300,12\n");
        QCOMPARE(usual().count("-o " + usual().path("out.xlsx")).status, 0);
        QVERIFY(contentsOf(usual().path("out.xlsx")).startsWith("PK"));
        QCOMPARE(usual().count("-o " + usual().path("out.TextGrid")).status, 2);
        QCOMPARE(usual().count("-o " + usual().path("calls.csv")).status, 2);
        QCOMPARE(contentsOf(usual().path("calls.csv")), Season::calls);
    }

    void randomSurveysAgreeWithCountingSecondBySecond() {
        std::mt19937 random(7);
        const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
        std::vector<std::vector<Event>> events(30);
        std::map<QStringList, std::pair<qsizetype, double>> expected;
        FieldSurvey survey;
        for (std::vector<Event>& own : events) {
            const ClockTime start = ClockTime::parse("2024-02-28T20:00:00")->after(below(200000));
            const int seconds = 1 + below(9000);
            const auto groupAt = [&](int second) {
                const QString time = start.after(second).text();
                return QStringList{time.left(10), QString::number(time.mid(11, 2).toInt())};
            };
            for (int second = 0; second < seconds; ++second) {
                auto& [count, recorded] = expected[groupAt(second)];
                ++recorded;
                if (below(200) == 0) {
                    own.push_back({.time = {second + 0.0, second + 100.0}});
                    ++count;
                }
            }
            SurveyedRecording& recording = survey.recordings.emplace_back();
            recording.info = {.sampleRate = rate, .channels = 1, .frames = qint64{seconds} * rate};
            recording.start = start;
            recording.events = own;
        }
        const Summary summary = summarise(survey, {.keys = {"date", "hour"}});
        QCOMPARE(summary.rows.size(), expected.size());
        for (const SummaryRow& row : summary.rows) {
            QCOMPARE(std::ssize(row.events), expected.at(row.values).first);
            CHECK_NEAR(*row.recordedSeconds, expected.at(row.values).second, 1e-6);
        }
    }

    void theLongTermPictureGivesItsRecordingsWarnings() {
        const Scratch scratch;
        const QString name = "20240601_000000.wav";
        scratch.write(
            name,
            contentsOf(scratch.writeSound(name, {whiteNoise(4, 8000, 0.1)}, 8000)).chopped(8000));
        const Timeline timeline = timelineOf({scratch.path(name)});
        CHECK_CONTAINS(
            longTermSpectrogram(timeline, {timeline.bounds(), 4, 40, 1}, {}).damage.value(0), name);
    }

    void theLongTermPictureHasTrueLevelsAndGapsAtAnyMixOfRates() {
        const Scratch scratch;
        scratch.write("20240601_000025.wav", "not a sound");
        const Timeline timeline = timelineOf(
            {scratch.writeSound("20240601_000030.wav", {tone(10, 4000, 1050, 0.1)}, 4000),
             scratch.writeSound("20240601_000000.wav", {whiteNoise(20, 8000, 0.1)}, 8000),
             scratch.writeSound("undated.wav", {Samples(100)}, 8000),
             scratch.path("20240601_000025.wav")});
        QCOMPARE(timeline.warnings.size(), 2);
        const Region all = timeline.bounds();
        QCOMPARE(all.time.size(), 40.0);
        QCOMPARE(timeline.recorded().size(), 2U);
        QVERIFY(!timeline.momentAt(all.time.low + 25, 1));
        QCOMPARE(timeline.momentAt(all.time.low + 32, 0)->entry->recording, 0U);
        QCOMPARE(timeline.momentAt(all.time.low + 32, 0)->second, 2.0);

        for (const int frames : {256, 100000}) {
            const LongTermSpectrogram picture =
                longTermSpectrogram(timeline, {all, 4, 40, 1, frames}, {.threads = 2});
            QCOMPARE(picture.shareRead > 0.999, frames > 256);
            for (int row = 1; row < 40; ++row) {
                CHECK_NEAR(picture.at(1, row), 10 * std::log10(0.01 / 4000), 1);
                QVERIFY(std::isnan(picture.at(2, row)));
                QCOMPARE(std::isnan(picture.at(3, row)), row >= 20);
            }
            double power = 0;
            for (int row = 0; row < 20; ++row) {
                power += 100 * std::pow(10, picture.at(3, row) / 10);
            }
            CHECK_NEAR(10 * std::log10(power), 10 * std::log10(0.005), 1);
            QVERIFY(picture.at(3, 10) > picture.at(3, 15) + 40);
        }
        CHECK_CONTAINS(longTermSpectrogram(timeline, {all, 4, 40, 2}, {}).warnings.value(0),
                       "20240601_000000.wav");
        const StopSource stop;
        const Task cancelling{stop.token(), [&](double) { stop.requestStop(); }};
        QVERIFY_THROWS_EXCEPTION(Cancelled, longTermSpectrogram(timeline, {all}, cancelling));
    }

    void clocksInDifferentZonesShareOneAxis() {
        const Scratch scratch;
        const Timeline timeline =
            timelineOf({scratch.writeSound("20240601T120000Z.wav", {Samples(rate)}, rate),
                        scratch.writeSound("20240601T130010+0100.wav", {Samples(rate)}, rate)});
        QCOMPARE(timeline.bounds().time.size(), 11.0);
    }
};

QTEST_GUILESS_MAIN(TestSummary)
#include "test_summary.moc"
