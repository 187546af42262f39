#include "tests/support/checks.h"
#include "tests/support/files.h"

#include <QDir>
#include <QImage>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <QXmlStreamReader>

#include <numeric>
#include <span>

using namespace chirpscope::test;

/// Both programs, run as a script would run them.
class TestPrograms : public QObject {
    Q_OBJECT

    Scratch scratch_;
    /// Two seconds at 8 kHz: 1000 Hz on channel 1, and 2000 Hz on channel 2.
    QString tones_ = scratch_.writeSound(
        "tones.wav", {tone(2, 8000, 1000, 0.5), tone(2, 8000, 2000, 0.25)}, 8000);

    QJsonDocument json(const QString& name) const {
        return QJsonDocument::fromJson(contentsOf(scratch_.path(name)));
    }

private slots:
    void everythingAnswersHelpAndVersion() {
        for (const char* command : {"info", "events", "measure", "spectrogram", "demo"}) {
            const Outcome help = runCli({command, "--help"});
            QCOMPARE(help.status, 0);
            CHECK_CONTAINS(help.out, "--quiet");
        }
        for (const QString program : {"chirpscope", "chirpscope-cli"}) {
            CHECK_CONTAINS(runProgram(program, {"--help"}).out, "[OPTIONS]");
            QVERIFY(runProgram(program, {"--version"}).out.startsWith(program.toUtf8() + ' '));
            QCOMPARE(runProgram(program, {"--nonsense"}).status, 2);
        }
    }

    void wrongUsageExitsWithTwoAndWritesNothing() {
        const QStringList before = scratch_.fileNames();
        const QByteArray audio = contentsOf(tones_);
        const QString out = scratch_.path("out.csv");
        for (const QStringList& arguments : QList<QStringList>{
                 {},
                 {"measure"},
                 {"info", tones_, tones_},
                 {"measure", tones_, "-o", tones_},
                 {"measure", tones_, "--vectors", tones_},
                 {"info", tones_, "-o", tones_},
                 {"spectrogram", tones_, "-o", tones_},
                 {"measure", tones_, "-o", out, "--fft", "3"},
                 {"measure", tones_, "-o", out, "--fft", "65537"},
                 {"measure", tones_, "-o", out, "--window", "kaiser"},
                 {"measure", tones_, "-o", out, "--band", "900:300"},
                 {"measure", tones_, "-o", out, "--energy", "90"},
                 {"measure", tones_, "-o", out, "--hop", "8", "--overlap", "0.5"},
                 {"measure", tones_, "-o", out, "--start", "2", "--end", "1"},
                 {"measure", tones_, "--channel", "0"},
                 {"measure", tones_, "-o", scratch_.path("out.labels.txt")},
                 {"spectrogram", tones_, "-o", scratch_.path("out.png"), "--method", "wavelet"}}) {
            const Outcome outcome = runCli(arguments);
            QVERIFY2(outcome.status == 2 && !outcome.errors.isEmpty(),
                     qPrintable(arguments.join(' ')));
        }
        QCOMPARE(scratch_.fileNames(), before);
        QCOMPARE(contentsOf(tones_), audio);
    }

    void infoDescribesTheRecording() {
        const QJsonObject info = QJsonDocument::fromJson(runCli({"info", tones_}).out).object();
        const QJsonObject expected{{"sample_rate_hz", 8000},  {"channels", 2},
                                   {"frames", 16000},         {"duration_s", 2},
                                   {"time_expansion", 1},     {"start_time", QJsonValue()},
                                   {"warnings", QJsonArray()}};
        for (const QString& key : expected.keys()) {
            QCOMPARE(info[key], expected[key]);
        }
    }

    void measureWritesThePromisedColumns() {
        const Outcome outcome =
            runCli({"measure", tones_, "--channel", "2", "--start", "0.5", "--end", "1.5"});
        QString header =
            "id,file,channel,begin_s,end_s,low_hz,high_hz,label,"
            "center_time_s,p1_time_s,p2_time_s,time_range_s,time_asymmetry,time_concentration_s,"
            "lower_time_s,upper_time_s,time_spread_s,time_skew,envelope_peak_energy,envelope_peak_"
            "time_s,"
            "center_freq_hz,p1_freq_hz,p2_freq_hz,freq_range_hz,freq_asymmetry,freq_concentration_"
            "hz,"
            "lower_freq_hz,upper_freq_hz,freq_spread_hz,freq_skew,spectrum_peak_energy,spectrum_"
            "peak_freq_hz,";
        for (const char* contour : {"center_contour_", "peak_contour_"}) {
            header +=
                QString("%1median_slope_hz_per_s,%1mean_slope_hz_per_s,%1total_abs_slope_hz_per_s,"
                        "%1mean_abs_slope_hz_per_s,%1inflections,")
                    .arg(contour);
        }
        CHECK_CONTAINS(
            outcome.out,
            header +
                "total_energy,peak_power,peak_time_s,peak_freq_hz\n1,tones.wav,2,0.5,1.5,0,4000,,");
        const auto row = rowsOf(outcome.out).at(0);
        QCOMPARE(row["peak_freq_hz"], "2000");
        CHECK_NEAR(row["center_time_s"].toDouble(), 1, 0.032);
        CHECK_NEAR(row["total_energy"].toDouble(), 0.25 * 0.25 / 2, 0.001);
    }

    void measureKeepsTheTablesOrderAndGoesOnPastABadFile() {
        const QString other = scratch_.writeSound("other.wav", {tone(1, 8000, 500)}, 8000);
        const QString table = scratch_.write(
            "calls.csv", "file,begin,end,site\nother.wav,0,1,A\nC:\\x\\tones.wav,0,1,B\n"
                         "broken.wav,0,1,C\nother.wav,0.5,1,D\nelsewhere.wav,0,1,E\n");
        const QStringList arguments{"measure", tones_,     scratch_.write("broken.wav", "junk"),
                                    other,     "--events", table};
        const Outcome outcome = runCli(arguments + QStringList{"--threads", "3"});
        QCOMPARE(outcome.status, 1);
        CHECK_CONTAINS(outcome.errors, "broken.wav");
        CHECK_CONTAINS(outcome.errors, "elsewhere.wav");
        QStringList found;
        for (const auto& row : rowsOf(outcome.out)) {
            found << QStringList{row["id"], row["file"], row["peak_freq_hz"], row["site"]}.join(
                ' ');
        }
        QCOMPARE(found,
                 QStringList({"1 other.wav 500 A", "1 tones.wav 1000 B", "2 other.wav 500 D"}));
        QCOMPARE(runCli(arguments + QStringList{"--threads", "1"}).out, outcome.out);
    }

    void measureWritesRavenNamesAndTheVectors() {
        const QString table = scratch_.write("one.labels.txt", "0.25\t1.25\ttone\n\\\t500\t1500\n");
        QCOMPARE(
            runCli({"measure", tones_, "--events", table, "-o", scratch_.path("m.selections.txt"),
                    "--vectors", scratch_.path("v.json"), "--fft", "256", "--overlap", "0.75"})
                .status,
            0);
        const auto row = rowsOf(contentsOf(scratch_.path("m.selections.txt")), '\t').at(0);
        QCOMPARE(row["Center Freq (Hz)"], "1000");
        QCOMPARE(row["BW 90% (Hz)"], "62.5");
        QCOMPARE(row["Annotation"], "tone");
        const QJsonValue vectors = json("v.json")[0];
        for (const char* key :
             {"time_s", "envelope", "contour_time_s", "center_contour_hz", "peak_contour_hz"}) {
            QCOMPARE(vectors[key].toArray().size(), 125);
        }
        QCOMPARE(vectors["freq_hz"][16].toDouble(), 1000.0);
        QCOMPARE(vectors["spectrum"][16].toDouble(), row["spectrum_peak_energy"].toDouble());
    }

    void snrColumnsComeOnlyOnRequest() {
        // The tone's power is 0.005, and the noise's in a quarter of the band is 0.0001.
        const QString noisy = scratch_.writeSound(
            "noisy.wav", {mixed(whiteNoise(2, 8000, 0.02), tone(2, 8000, 1500, 0.1))}, 8000);
        const auto row =
            rowsOf(runCli({"measure", noisy, "--band", "1000:2000", "--snr"}).out).at(0);
        CHECK_NEAR(row["snr_median_db"].toDouble(), 17, 1);
        QVERIFY(!runCli({"measure", noisy}).out.contains("snr_"));
    }

    void eventsConvertsBetweenAllFormats() {
        QString path = scratch_.write(
            "chain.csv", "begin_s,end_s,low_hz,high_hz,label\n0.123456789012,1,300,900,howl\n");
        const QByteArray direct = runCli({"events", path}).out;
        QCOMPARE(direct, "id,file,channel,begin_s,end_s,low_hz,high_hz,label\n1,,1,0.123456789012,"
                         "1,300,900,howl\n");
        for (const QString extension :
             {".selections.txt", ".labels.txt", ".xlsx", ".chirpscope", ".tsv"}) {
            QCOMPARE(runCli({"events", std::exchange(path, scratch_.path("chain" + extension)),
                             "-o", scratch_.path("chain" + extension)})
                         .status,
                     0);
            QCOMPARE(runCli({"events", path}).out, direct);
        }
    }

    void aProjectGivesItsEventsAndItsTimeExpansion() {
        const QString table = scratch_.write("slow.csv", "Von;Bis\n0,05;0,15\n0,1;0,3\n");
        const QString project = scratch_.path("slow.chirpscope");
        CHECK_CONTAINS(runCli({"events", table}).errors, R"("Von" and "Bis" are taken as)");
        const Outcome made = runCli({"events", table, "--column", "begin_s=Von", "end_s=Bis",
                                     "--audio", tones_, "--time-expansion", "10", "-o", project});
        CHECK_CONTAINS(made.errors, "Line 3 reaches past the end of the recording");
        CHECK_CONTAINS(contentsOf(project), R"("path": "tones.wav", "time_expansion": 10)");
        const auto rows = rowsOf(runCli({"measure", tones_, "--events", project}).out);
        QCOMPARE(rows.size(), 2);
        QCOMPARE(rows[0]["peak_freq_hz"], "10000");
    }

    void measurementsComeWithClockTimesAndSettings() {
        const QString audio =
            scratch_.writeSound("SITE_20240501_235959.wav", {tone(2, 8000, 1000)}, 8000);
        const QString table = scratch_.write("late.csv", "begin,end\n1.25,2\n");
        const QString out = scratch_.path("late.xlsx");
        QCOMPARE(runCli({"measure", audio, "--events", table, "--fft", "256", "-o", out}).status,
                 0);
        const auto rows = rowsOf(runCli({"events", out}).out);
        QCOMPARE(rows.value(0)["clock_time"], "2024-05-02T00:00:00.250");
        QCOMPARE(rows.value(0)["center_freq_hz"], "1000");
        const QJsonDocument beside = json("late.xlsx.settings.json");
        QCOMPARE(beside["settings"]["fft"].toInt(), 256);
        CHECK_CONTAINS(runCli({"--version"}).out, ' ' + beside["version"].toString("?"));
    }

    void aTablePastALimitIsRefusedUnderCaps() {
#ifdef __SANITIZE_ADDRESS__
        const QString caps; // the sanitizer cannot start under a cap on memory
#else
        const QString caps = "ulimit -t 10; ulimit -d 400000; ";
#endif
        const QString huge = scratch_.write("huge.csv", "begin,end\n");
        QFile::resize(huge, qint64{8} << 30); // sparse
        const QList<std::pair<QString, QString>> cases{
            {huge, "at most 512 MB"},
            {scratch_.write("long.csv", "begin,end\n" + QByteArray("1,2\n").repeated(5'000'001)),
             "5,000,000 rows"},
            {scratch_.write("wide.csv", QByteArray(40'000'000, ',')), "characters in a row"},
            {scratch_.write("quotes.csv", "begin,end\n" + QByteArray("\"a,").repeated(3'000'000)),
             "characters in a row"},
            {scratch_.write("deep.chirpscope", "{\"a\":" + QByteArray(9'000'000, '[')), "nested"}};
        for (const auto& [path, cause] : cases) {
            QProcess shell;
#ifdef Q_OS_WIN
            shell.start(programFolder() + "/chirpscope-cli", {"events", path});
#else
            shell.start("sh", {"-c", caps + R"(exec "$0" events "$1")",
                               QCoreApplication::applicationDirPath() + "/../../bin/chirpscope-cli",
                               path});
#endif
            QVERIFY(shell.waitForFinished(300'000));
            CHECK_CONTAINS(shell.readAllStandardError(), cause);
            QCOMPARE(shell.exitCode(), 1);
            QFile::remove(path);
        }
    }

    void anArrayHoldsPowerDensityOnTheStatedGrid() {
        const QString path = scratch_.path("array.npy");
        QCOMPARE(runCli({"spectrogram", tones_, "-o", path, "--start", "0.5", "--end", "1.5",
                         "--band", "500:1500", "--width", "10"})
                     .status,
                 0);
        const QByteArray bytes = contentsOf(path);
        QVERIFY(bytes.startsWith(QByteArray("\x93NUMPY\x01\x00\x76\x00", 10) +
                                 "{'descr': '<f4', 'fortran_order': False, 'shape': (10, 65), }"));
        QCOMPARE(bytes.size(), 128 + 4 * 10 * 65);
        const QJsonDocument axes = json("array.json");
        const std::span frame(reinterpret_cast<const float*>(bytes.constData() + 128), 65);
        const double step = axes["freq_step_hz"].toDouble();
        QCOMPARE(axes["freq_start_hz"].toDouble() +
                     step * static_cast<double>(std::ranges::max_element(frame) - frame.begin()),
                 1000.0);
        CHECK_NEAR(std::accumulate(frame.begin(), frame.end(), 0.0) * step, 0.125, 1e-6);
        CHECK_NEAR(axes["time_start_s"].toDouble(), 0.55, 0.02);
        QCOMPARE(axes["fft"].toInt(), 512);
    }

    void everyMethodDrawsTheToneWhereItIs() {
        for (const char* method : {"standard", "superres", "gabor", "reassigned"}) {
            const QString path = scratch_.path("figure.png");
            const Outcome outcome =
                runCli({"spectrogram", tones_, "-o", path, "--method", method, "--band", "750:1750",
                        "--width", "120", "--height", "100", "--bare", "--colour-map", "grey"});
            QVERIFY2(outcome.status == 0, qPrintable(outcome.errors));
            const QImage image(path);
            QCOMPARE(image.size(), QSize(120, 100));
            QVERIFY2(std::max(qGray(image.pixel(60, 74)), qGray(image.pixel(60, 75))) > 200,
                     method);
            QVERIFY2(qGray(image.pixel(60, 25)) < 50, method);
        }
    }

    void vectorFiguresHaveTextAndAPicture() {
        const QString name = QSysInfo::kernelType() == "winnt" ? "b&b.wav" : "<b>&.wav";
        const QString odd = scratch_.write(name, contentsOf(tones_));
        QCOMPARE(runCli({"spectrogram", odd, "-o", scratch_.path("f.svg")}).status, 0);
        QXmlStreamReader svg(contentsOf(scratch_.path("f.svg")));
        svg.readNextStartElement();
        const QString text = svg.readElementText(QXmlStreamReader::IncludeChildElements);
        QVERIFY(!svg.hasError());
        CHECK_CONTAINS(text, "Frequency (kHz)");
        CHECK_CONTAINS(text, name);
        QCOMPARE(runCli({"spectrogram", tones_, "-o", scratch_.path("f.pdf")}).status, 0);
        QVERIFY(contentsOf(scratch_.path("f.pdf")).contains("/Subtype /Image"));
    }

    void savedSettingsRepeatARunAndYieldToFlags() {
        const QString first = scratch_.path("first.csv");
        const QString settings = first + ".settings.json";
        const QStringList flags{"measure", tones_, "--channel", "2", "--time-expansion", "2"};
        QCOMPARE(runCli(flags + QStringList{"--hop", "100", "-o", first}).status, 0);
        QCOMPARE(runCli({"measure", tones_, "--settings", settings}).out, contentsOf(first));
        QCOMPARE(runCli({"measure", tones_, "--settings", settings, "--overlap", "0.75"}).out,
                 runCli(flags + QStringList{"--overlap", "0.75"}).out);
        const QString typo = scratch_.write("typo.json", R"({"settings": {"ftt": 1024}})");
        CHECK_CONTAINS(runCli({"measure", tones_, "--settings", typo}).errors, "not use ftt");
    }

    void anOutputNeverReplacesTheEventsOrAnotherOutput() {
        const QByteArray table = "begin,end\n0,0.5\n1,1.5\n";
        const QString path = scratch_.write("kept.csv", table);
        QCOMPARE(runCli({"measure", tones_, "--events", path, "-o", path}).status, 2);
        QCOMPARE(runCli({"tracks", tones_, "--summary", path, "-o", path}).status, 2);
        QCOMPARE(runCli({"events", path, "--end", "0.8", "-o", path}).status, 1);
        QCOMPARE(contentsOf(path), table);
    }

    void stemsOfAnEarlierRunGoButOtherSoundsStay() {
        const QString folder = scratch_.path("stems");
        const QString chord = scratch_.writeSound(
            "chord.wav", {mixed(tone(2, 8000, 700, 0.2), tone(2, 8000, 1900, 0.2))}, 8000);
        QCOMPARE(runCli({"tracks", chord, "--stems", folder}).status, 0);
        QVERIFY(QFile::exists(folder + "/track_2.wav") &&
                QFile::copy(chord, folder + "/track_99.wav"));
        const QString book = scratch_.path("points.xlsx");
        QCOMPARE(
            runCli({"tracks", chord, "--band", "500:900", "--stems", folder, "-o", book}).status,
            0);
        QCOMPARE(QDir(folder).entryList(QDir::Files).join(' '),
                 "residual.wav track_1.wav track_99.wav");
        QVERIFY(contentsOf(book).startsWith("PK"));
    }

    void examplesWithoutAChannelAreOfTheSearchedOne() {
        Samples calls = whiteNoise(4, 8000, 0.01);
        for (const std::size_t start : {4000, 14000, 24000}) {
            calls = mixed(calls, sweep(0.2, 8000, 1000, 5000, 0.3), start);
        }
        const QString audio =
            scratch_.writeSound("right.wav", {whiteNoise(4, 8000, 0.01, 2), calls}, 8000);
        const QString example =
            scratch_.write("example.csv", "begin,end,low,high\n0.5,0.7,900,2100\n");
        QCOMPARE(rowsOf(runCli({"detect", audio, "--method", "template", "--events", example,
                                "--channel", "2"})
                            .out)
                     .size(),
                 3);
    }

    void theDemoHasMeasurableCallsAndNeverReplacesARecording() {
        const QString demo = scratch_.path("demo.wav");
        QCOMPARE(runCli({"demo", "-o", demo}).status, 0);
        QCOMPARE(runCli({"demo", "-o", demo}).status, 0);
        const auto rows =
            rowsOf(runCli({"measure", demo, "--events", scratch_.path("demo.csv")}).out);
        QCOMPARE(rows.size(), 4);
        QCOMPARE(rows[2]["label"], "crossing howls");
        CHECK_NEAR(rows[2]["center_freq_hz"].toDouble(), 620, 100);

        const QByteArray audio = contentsOf(tones_);
        const Outcome refused = runCli({"demo", "-o", tones_});
        QCOMPARE(refused.status, 1);
        CHECK_CONTAINS(refused.errors, "never overwritten");
        QCOMPARE(contentsOf(tones_), audio);
    }

    void aFailedRunLeavesTheOldOutput() {
        const QString out = scratch_.write("kept.csv", "old");
        QCOMPARE(runCli({"measure", scratch_.path("absent.wav"), "-o", out}).status, 1);
        QCOMPARE(runCli({"measure", tones_, "--channel", "3", "-o", out}).status, 1);
        QCOMPARE(contentsOf(out), "old");
        CHECK_CONTAINS(runCli({"measure", tones_, "-o", scratch_.path("no/folder.csv")}).errors,
                       "folder does not exist");
    }

    void theTutorialsDemoHasASongOfSixNotes() {
        const QString pond = scratch_.path("pond.wav");
        QCOMPARE(runCli({"demo", "--tutorial", "-o", pond}).status, 0);
        const QString lastSong =
            scratch_.write("last.csv", "begin_s,end_s,low_hz,high_hz\n10,11.9,3500,8500\n");
        QCOMPARE(rowsOf(runCli({"split", pond, "--events", lastSong}).out).size(), 6);
        const auto events = rowsOf(contentsOf(scratch_.path("pond.csv")));
        QCOMPARE(std::ranges::count(events, "1", [](const auto& row) { return row["parent"]; }), 6);
    }

    void theWindowSavesAScreenshotWithNoDisplay() {
        const QString path = scratch_.path("window.png");
        QCOMPARE(runProgram("chirpscope",
                            {"--demo", "--select", "2", "--size", "1366x700", "--screenshot", path})
                     .status,
                 0);
        QCOMPARE(QImage(path).size(), QSize(1366, 700));
        const Outcome failed =
            runProgram("chirpscope", {scratch_.path("absent.wav"), "--screenshot", path});
        QCOMPARE(failed.status, 1);
        CHECK_CONTAINS(failed.errors, "absent.wav: there is no such file");
    }

    void filesOfEveryReleasedFormatStillOpen() {
        const QFileInfoList files = QDir(SAMPLES_DIR).entryInfoList({"events-*", "project-1*"});
        for (const QFileInfo& file : files) {
            const auto rows = rowsOf(runCli({"events", file.filePath()}).out);
            QCOMPARE(rows.size(), 2);
            QCOMPARE(QStringList({rows[0]["begin_s"], rows[0]["high_hz"], rows[0]["label"],
                                  rows[1]["label"]}),
                     QStringList(
                         {"0.68", file.suffix() == "TextGrid" ? "" : "8500", "Mésange", "'=wolf"}));
        }
        QCOMPARE(files.size(), 7);
    }
};

QTEST_GUILESS_MAIN(TestPrograms)
#include "test_programs.moc"
