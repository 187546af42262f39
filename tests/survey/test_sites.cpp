#include "core/document/label_edits.h"
#include "core/document/relink.h"
#include "core/document/searches.h"
#include "core/tables/deployment_file.h"
#include "core/tables/project_clocks.h"
#include "core/tables/project_file.h"
#include "tests/support/checks.h"
#include "tests/survey/study.h"

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

Project projectWith(const QString& folders, const QByteArray& deployments = {}) {
    Project project;
    for (const QString& folder : folders.split(' ')) {
        project.recordings.push_back({.path = "/study/" + folder + "/a.wav", .fileBytes = 1});
    }
    if (!deployments.isEmpty()) {
        project.deployments = parseDeployments(deployments).rows;
    }
    return project;
}

QString sitesOf(const Project& project) {
    const Sites sites(project);
    QStringList names;
    for (std::size_t index = 0; index < project.recordings.size(); ++index) {
        names << sites.nameOf(index);
    }
    return names.join(' ');
}

/// Runs the command line with `words`, in which "@" stands for the scratch folder.
Outcome run(const Scratch& scratch, const QString& words, const QStringList& more = {}) {
    return runCli(words.split(' ').replaceInStrings("@", scratch.path("") + '/') + more);
}

QByteArray inUtc(const char* time) {
    return QByteArray("Recorded at ") + time + " (UTC) by AudioMoth 0000000000000001";
}

/// Two sites on three nights. The south has no recording on the second, and no table on the third.
struct Nights : Scratch {
    Nights() {
        for (const QString name :
             {"north/20240501_220000", "north/20240502_220000", "north/20240504_010000",
              "south/20240501_220000", "south/20240503_220000"}) {
            record(*this, "audio/" + name + ".wav");
        }
        const auto table = [this](const QString& name, const QByteArray& rows) {
            writeBelow(*this, "tables/" + name + ".csv", "begin_s,end_s,label,score\n" + rows);
        };
        table("north/20240501_220000", "1,2,owl,0.9\n3,5,frog,0.4\n");
        table("north/20240502_220000", "");
        table("north/20240504_010000", "1,2,owl,0.3\n");
        table("south/20240501_220000", "1,2,frog,0.8\n");
    }
};

} // namespace

/// Sites, deployments and clocks, and counts that know what was searched.
class TestSites : public QObject {
    Q_OBJECT

private slots:
    void theDefaultSiteIsTheFolderThatTellsRecordersApart() {
        for (const auto& [folders, sites] : std::vector<std::pair<QString, QString>>{
                 {"ARU01/Data ARU02/Data ARU02/Data2", "ARU01 ARU02 ARU02"},
                 {"ARU01/Data", "ARU01"},
                 {"north/2024-05-03 north/20240504 south/2024/05/03", "north north south"},
                 {"2023/north 2024/north 2024/south", "north north south"},
                 {"2023/north 2024/north", "north north"},
                 {"north/wav south/wav/20240503", "north south"},
                 {"north/card1/Data north/card2 south/03.05.2024", "north north south"},
                 {"plots/1 plots/2 plots/1042", "1 2 1042"},
                 {"audio", "audio"}}) {
            QCOMPARE(sitesOf(projectWith(folders)), sites);
        }
        const Scratch scratch;
        scratch.write("all.csv", "Start (s),End (s),Common name,File\n"
                                 "3,6,Pipit,E:/study/ARU01/Data\\ARU01_20230713_040000.wav\n"
                                 "9,12,Pipit,E:/study/ARU01/Data\\ARU01_20230713_050000.wav\n"
                                 "6,9,Pipit,E:/study/ARU02/Data\\ARU02_20230713_040000.wav\n");
        QCOMPARE(bodyOf(run(scratch, "summary @all.csv --by site")), "ARU01,2,, ARU02,1,,");
    }

    void aRowCoversTheFoldersThatEndAsItDoesAndAllBelowThem() {
        const QString folders = "2023/north/x 2024/north 2024/farnorth south/Data";
        QCOMPARE(sitesOf(projectWith(folders, "folder,site\nNorth,a\n2024/north/,b\n.\\south,c\n")),
                 "a b farnorth c");
        const Project foreign =
            projectWith(folders, "folder,site\nE:\\work\\2024\\north,a\nE:\\work\\west\\Data,b\n");
        QCOMPARE(sitesOf(foreign), "x a farnorth south");
        const QString warnings = Sites(foreign).warnings().join(' ');
        CHECK_CONTAINS(warnings, "cover no recording (1), such as \"E:\\work\\west\\Data\"");
        CHECK_CONTAINS(warnings, "no deployment covers (3)");

        const Project nested = projectWith(
            "north south", "folder,time_zone,latitude\nstudy,+10,\nnorth,,5\nsouth,+9,\n");
        const Sites sites(nested);
        QCOMPARE(sitesOf(nested), "north south");
        QCOMPARE(sites.deploymentOf(0).timeZone + sites.deploymentOf(1).timeZone, "+10:00+09:00");
        QVERIFY(sites.deploymentOf(0).latitude == 5 && !sites.deploymentOf(1).latitude);
    }

    void aSiteKeepsItsNameAndItsPlaceWhenItsFolderIsRenamed() {
        Project plain = projectWith("north/Data south/Data");
        applyRelinks(plain, {{0, "/disk/N (done)/Data/a.wav"}, {1, "/disk/south/Data/a.wav"}});
        QCOMPARE(sitesOf(plain), "north south");
        plain.recordings.push_back({.path = "/disk/N (done)/Data/b.wav"});
        QCOMPARE(sitesOf(plain), "north south north");
        QVERIFY(Sites(plain).warnings().empty());

        Project placed =
            projectWith("north south", "folder,site,latitude\nnorth,Ridge,5\nsouth,,6\n");
        applyRelinks(placed, {{0, "/study/n/a.wav"}});
        applyRelinks(placed, {{1, "/study/s/a.wav"}});
        QCOMPARE(sitesOf(placed), "Ridge south");
        QCOMPARE(placed.deployments.size(), 2U);
        QVERIFY(Sites(placed).deploymentOf(0).latitude == 5 &&
                Sites(placed).deploymentOf(1).latitude == 6);

        Project guessed = projectWith("tables");
        guessed.recordings[0].fileBytes = 0;
        applyRelinks(guessed, {{0, "/study/north/a.wav"}});
        QCOMPARE(sitesOf(guessed), "north");
    }

    void aTableOfDeploymentsReadsTheSameHoweverItWasTyped() {
        const std::vector<Deployment> wanted{
            {"north", "Ridge", -27.5, 153.125, "+10:00", "UTC", -90.5, {{"habitat", "wet"}}}};
        for (const QByteArray& bytes : QByteArrayList{
                 "folder,site,latitude,longitude,time_zone,clock_zone,clock_offset_s,habitat\n"
                 "north,Ridge,-27.5,153.125,+10:00,UTC,-90.5,wet\n",
                 "\xEF\xBB\xBFOur sites;;\r\n\r\n Folder ;SITE;Lat;Lon;Time Zone;Clock zone;Clock "
                 "offset (s);habitat\r\nnorth ;Ridge;-27,5;153,125;UTC+10;utc;-90,5;wet\r\n;;\r\n",
                 "\tfolder\tsite\tLatitude (°N)\tlongitude\ttz\tclock_zone\tclock_offset\thabitat\n"
                 "1\tnorth\tRidge\t27°30'S\t153° 7′ 30″ E\t10\tZ\t-0:01:30.5\twet\n",
                 "folder,site,latitude,longitude,time_zone,clock_zone,clock_offset_s,habitat\n"
                 "north,Ridge,S 27.5,\"153,125 e\",+10,GMT,− 90.5 s,wet\n"}) {
            const DeploymentTable table = parseDeployments(bytes);
            QVERIFY2(table.rows == wanted && table.warnings.empty(), bytes);
        }
        const Scratch scratch;
        std::vector<Deployment> awkward = wanted;
        awkward.push_back({"a, \"b\"", "=SUM(A1)", {}, {}, "-03:30", {}, {}, {{"habitat", ""}}});
        for (const QString name : {"d.csv", "d.tsv", "d.xlsx"}) {
            writeDeployments(scratch.path(name), awkward);
            QVERIFY2(readDeployments(scratch.path(name)).rows == awkward, qPrintable(name));
        }
    }

    void aDeploymentThatCannotBeRightIsRefusedWithItsLine() {
        for (const auto& [bytes, message] : std::vector<std::pair<QByteArray, QString>>{
                 {"site,latitude\na,1\n", "needs a column \"folder\""},
                 {"folder,latitude\na,1\nb,153\n", "line 3: latitude \"153\" is more than 90"},
                 {"folder,latitude\na,27 E\n", "is not in degrees"},
                 {"folder,latitude\na,-27 S\n", "both a minus and a letter"},
                 {"folder,latitude\na,-27,5\n", "more cells than there are headings"},
                 {"folder,time_zone\na,AEST\n", "line 2: time_zone \"AEST\" is not a time zone"},
                 {"folder,clock_offset_s\na,1:30\n", "hours and minutes, or minutes and seconds"},
                 {"folder,clock_offset_s\na,\"3,600\"\n", "a decimal or a thousand"},
                 {"folder,site\na,x\nA/,y\n", "line 3: the folder \"A/\" has another row"},
                 {"folder,lat,Latitude\na,1,2\n", "two columns are both \"latitude\""},
                 {"folder,site\n,x\n", "names no folder"}}) {
            CHECK_CONTAINS(errorOf([&input = bytes] { parseDeployments(input); }), message);
        }
        CHECK_CONTAINS(parseDeployments("folder,offset_min\na,5\n").warnings.join(' '),
                       "\"offset_min\" is kept as text");
    }

    void aTimeZoneMakesOneNightOfARecorderOnUtc() {
        const Scratch scratch;
        record(scratch, "audio/20240503_100000.WAV", 60, inUtc("10:00:00 03/05/2024"));
        record(scratch, "audio/20240503_140000.WAV", 60, inUtc("14:00:00 03/05/2024"));
        scratch.write("e.csv",
                      "file,begin_s,end_s\n20240503_100000.WAV,1,2\n20240503_140000.WAV,1,2\n");
        const QString count = "summary @e.csv --audio @audio --by night hour";
        const Outcome asRead = run(scratch, count);
        QCOMPARE(bodyOf(asRead), "2024-05-02,10,1,60,60 2024-05-03,14,1,60,60");
        CHECK_CONTAINS(asRead.errors, "clocks are in UTC");
        for (const QString zone : {"+10:00", "Australia/Brisbane"}) {
            const Outcome local = run(scratch, count + " --time-zone " + zone);
            QCOMPARE(bodyOf(local), "2024-05-03,0,1,60,60 2024-05-03,20,1,60,60");
            QCOMPARE(local.errors, "");
        }
        QCOMPARE(bodyOf(run(scratch, count + " --time-zone -05:00")),
                 "2024-05-02,5,1,60,60 2024-05-02,9,1,60,60");
        QCOMPARE(run(scratch, count + " --time-zone AEST").status, 2);
        for (const QString command :
             {"measure @audio --events @e.csv", "events @e.csv --audio @audio"}) {
            QCOMPARE(rowsOf(run(scratch, command + " --time-zone +10:00").out).at(1)["clock_time"],
                     "2024-05-04T00:00:01.000+10:00");
        }
    }

    void deploymentsCorrectEachClockAndAddTheirColumns() {
        const Scratch scratch;
        record(scratch, "audio/a/20240503_200000.wav");
        record(scratch, "audio/b/20240503_200000.wav");
        record(scratch, "audio/c/20240503_200000.wav", 60, inUtc("20:00:00 03/05/2024"));
        scratch.write("e.csv", "file,begin_s,end_s\na/20240503_200000.wav,1,2\n"
                               "b/20240503_200000.wav,1,2\nc/20240503_200000.wav,1,2\n");
        // The sun rises there at about 06:15, and sets at about 17:15.
        scratch.write("d.csv", "folder,site,latitude,longitude,time_zone,clock_zone,clock_offset_s,"
                               "habitat\na,A,-27.47,153.03,Australia/Brisbane,UTC,,wet\n"
                               "b,B,-27.47,153.03,+10:00,,-3600,dry\n"
                               "c,C,-27.47,153.03,+10:00,+05:00,1800,wet\n");
        const QString count = "summary @e.csv --audio @audio --deployments @d.csv --by ";
        QCOMPARE(bodyOf(run(scratch, count + "site date hour sunrise_hour sunset_hour")),
                 "A,2024-05-04,6,-1,-12,1,60,60 B,2024-05-03,19,-12,1,1,60,60 "
                 "C,2024-05-04,6,0,-11,1,60,60");
        QCOMPARE(bodyOf(run(scratch, count + "habitat")), "dry,1,60,60 wet,2,120,60");
        const Outcome nowhere = run(scratch, "summary @e.csv --audio @audio --by sunrise_hour");
        QCOMPARE(nowhere.status, 2);
        CHECK_CONTAINS(nowhere.errors, "--deployments");

        // A table that was exported with the offset does not get it a second time.
        for (const QString flags : {"", " --deployments @d.csv"}) {
            run(scratch, "measure @audio --events @e.csv -o @m.csv" + flags);
            QCOMPARE(bodyOf(run(scratch, "summary @m.csv --deployments @d.csv --by site hour",
                                {"--filter", "site=B"})),
                     "B,19,1,,");
        }
    }

    void clocksThatDisagreeAreReported() {
        const Scratch scratch;
        record(scratch, "audio/20240503_210000.WAV", 60, inUtc("02:00:00 04/05/2024"));
        scratch.write("e.csv", "file,begin_s,end_s\n20240503_210000.WAV,0.5,1\n");
        CHECK_CONTAINS(run(scratch, "summary @e.csv --audio @audio --by hour").errors,
                       "20240503_210000.WAV: Its start times disagree");
        CHECK_CONTAINS(run(scratch, "events @e.csv --audio @audio").errors, "start times disagree");

        scratch.write("zones.csv", "file,begin_s,end_s,clock_time\n"
                                   "20240504_020000.WAV,0.5,1,2024-05-04T02:00:00.500Z\n"
                                   "20240503_210000.WAV,0.5,1,2024-05-03T21:00:00.500-05:00\n");
        CHECK_CONTAINS(run(scratch, "summary @zones.csv --by date hour").errors,
                       "different time zones (-05:00, Z)");
        const Outcome converted = run(scratch, "summary @zones.csv --by date hour --time-zone UTC");
        QCOMPARE(bodyOf(converted) + converted.errors.toUtf8(), "2024-05-04,2,2,,");
    }

    void theZoneAtTheEndOfANameIsRead() {
        for (const auto& [name, time] : std::vector<std::pair<QString, QString>>{
                 {"2020_01_14_02_00_00_000000+0200", "2020-01-14T02:00:00+02:00"},
                 {"2020_01_14_02_00_00_250000-0330", "2020-01-14T02:00:00.250-03:30"},
                 {"2020_01_14_020000-0500", "2020-01-14T02:00:00"},
                 {"20200114_020000_000123", "2020-01-14T02:00:00"}}) {
            QCOMPARE(rememberedStartOf({.path = name + ".wav"}), time);
        }
    }

    void aHistoryTellsAnAbsenceFromANightThatWasNotSearched() {
        const Nights study;
        const QString count = "summary @tables --audio @audio --by label site night";
        const Outcome history = run(study, count + " --history");
        QCOMPARE(history.out, "label,site,2024-05-01,2024-05-02,2024-05-03\n"
                              "frog,north,1,0,0\nfrog,south,1,,\nowl,north,1,0,1\nowl,south,0,,\n");
        CHECK_CONTAINS(history.errors, "nobody has searched (1)");
        CHECK_CONTAINS(run(study, count + " --history --unsearched zero").out, "owl,south,0,,0\n");
        QCOMPARE(bodyOf(run(study, "summary @tables --audio @audio --by site --unsearched skip")),
                 "north,3,180,60 south,1,60,60");
        QCOMPARE(run(study, count + " --history --values score").status, 2);
        QCOMPARE(run(study, count + " --history -o @h.tsv").status, 0);
        QCOMPARE(contentsOf(study.path("h.tsv")).replace('\t', ','), history.out);
    }

    void aFilterChangesTheEventsAndNotTheTime() {
        const Nights study;
        const auto filtered = [&](const QString& filter, const QString& keys = "label") {
            return run(study, "summary @tables --audio @audio --by " + keys, {"--filter", filter});
        };
        QCOMPARE(bodyOf(filtered("score > 0,85")), "frog,0,300,0 owl,1,300,12");
        QCOMPARE(bodyOf(filtered("duration_s>=2 site=NORTH")), "frog,1,300,12 owl,0,300,0");
        QCOMPARE(bodyOf(filtered("south")), "frog,1,300,12 owl,0,300,0");
        // The zeros of a label that the filter turns away would not be absences.
        for (const QString filter : {"label=owl", "owl", "label!=frog", "OWL -frog"}) {
            QCOMPARE(bodyOf(filtered(filter)), "owl,2,300,24");
        }
        QCOMPARE(bodyOf(filtered("label=owl score>0.5", "site night --history")),
                 "north,1,0,0 south,0,,");
        const Outcome unknown = filtered("peak_freq_hz>3");
        QCOMPARE(unknown.status, 2);
        CHECK_CONTAINS(unknown.errors, "no column \"peak_freq_hz\" to filter by");
    }

    void aProjectCountsWhatWasSearchedForEachLabelWithItsSoundOffline() {
        const Scratch scratch;
        Project project;
        project.allSearched = false;
        for (const QString site : {"a", "b", "c", "d", "e"}) {
            project.recordings.push_back({.path = record(scratch, "audio/" + site + "/x.wav", 90)});
            project.recordings.back().startTime = "2024-05-03T21:59:30";
        }
        noteSearch(project.recordings[0], {"detector", {"strix"}});
        project.recordings[0].events = {{.id = "1", .time = {1, 2}, .label = "strix"}};
        noteSearch(project.recordings[1], {"detector", {"strix"}, Interval{0, 45}});
        noteSearch(project.recordings[1], {"classifier", {"frog"}});
        project.recordings[2].reviewed = true;
        project.recordings[3].events = {{.id = "1", .time = {40, 41}, .label = "frog"}};
        renameLabels(project, {{"strix", "owl"}});
        rememberRecordings(project);
        saveProject(scratch.path("p.chirpscope"), project);
        QVERIFY(readProject(scratch.path("p.chirpscope")).project == project);

        for (const bool isOffline : {false, true}) {
            QVERIFY(!isOffline || QDir(scratch.path("audio")).removeRecursively());
            const Outcome counts = run(scratch, "summary @p.chirpscope --by label site");
            QCOMPARE(bodyOf(counts), "frog,b,0,90,0 frog,c,0,90,0 frog,d,1,90,40 owl,a,1,90,40 "
                                     "owl,b,0,45,0 owl,c,0,90,0 owl,d,0,90,0");
            QCOMPARE(counts.errors.contains("the project remembers"), isOffline);
            QCOMPARE(run(scratch, "summary @p.chirpscope --by site label --history").out,
                     "site,frog,owl\na,,1\nb,0,0\nc,0,0\nd,1,0\ne,,\n");
            QCOMPARE(bodyOf(run(scratch, "summary @p.chirpscope --by hour --filter label=owl")),
                     "21,1,120,30 22,0,195,0");
        }
    }

    void aProjectFromTheCommandLineRemembersItsRecordingsAndSites() {
        const Nights study;
        study.write("all.csv", "file,begin_s,end_s,label\nnorth/20240501_220000.wav,1,2,owl\n");
        study.write("d.csv", "folder,site,clock_offset_s\nnorth,N,86400\nsouth,S,\n");
        QCOMPARE(run(study, "events @all.csv --audio @audio --deployments @d.csv -o @p.chirpscope")
                     .status,
                 0);
        QCOMPARE(run(study, "detect @audio/south --method energy --time-zone +2 -o @d.chirpscope")
                     .status,
                 0);
        QVERIFY(QDir(study.path("audio")).removeRecursively());
        QCOMPARE(bodyOf(run(study, "summary @p.chirpscope --by site night --history")),
                 "N,,1,0,0 S,0,,0,");
        const Project detected = readProject(study.path("d.chirpscope")).project;
        QCOMPARE(detected.timeZone, "+02:00");
        QVERIFY(detected.recordings.size() == 2 && detected.recordings[1].searches.size() == 1 &&
                detected.recordings[1].facts == RecordingFacts(60, 1, "2024-05-03T22:00:00"));
    }
};

QTEST_GUILESS_MAIN(TestSites)
#include "test_sites.moc"
