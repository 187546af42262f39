#include "core/audio/recording_list.h"
#include "core/audio/wav_writer.h"
#include "core/base/qt/file_names.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/obstacles.h"
#include "tests/support/shared_data.h"
#include "tests/support/wave_bytes.h"

#include <QDir>
#include <QJsonDocument>
#include <QJsonObject>
#include <QStringEncoder>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

QByteArray guano(const QByteArray& lines) {
    return chunk("guan", "GUANO|Version: 1.0\n" + lines);
}

QByteArray wamdRecord(int id, const QByteArray& value) {
    return littleEndian(id, 2) + littleEndian(value.size()) + value;
}

QByteArray comment(const QByteArray& text) {
    return chunk("LIST", "INFO" + chunk("IART", "odd") + chunk("ICMT", text + '\0'));
}

QByteArray bext(const QByteArray& dateAndTime) {
    return chunk("bext", (QByteArray(320, '\0') + dateAndTime).leftJustified(602, '\0'));
}

} // namespace

/// What recorders note, folders and sequences of their files, and clips cut from them.
class TestRecorders : public QObject {
    Q_OBJECT

    Scratch scratch_;

    /// One second at 8 kHz.
    QString write(const QString& name, const QByteArray& metadata = {}, int first = 1) const {
        return scratch_.write(
            name, riff(formatChunk() + chunk("data", countingSamples(8000, first)) + metadata));
    }

private slots:
    void initTestCase() { qputenv("TZ", "Europe/London"); }

    void theStartTimeIsFound_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QByteArray>("metadata");
        QTest::addColumn<QString>("time");
        const auto named = [](const char* name, const QString& time) {
            QTest::newRow(name) << name << QByteArray() << time;
        };
        const auto noted = [](const char* row, const QByteArray& metadata, const QString& time) {
            QTest::newRow(row) << "20000101_000000.wav" << metadata << time;
        };
        const QString time = "2024-05-03T22:39:11";
        noted("GUANO", guano("Timestamp:" + time.toLatin1()), time);
        noted("GUANO, bent", guano("Timestamp: 2024-05-03 22:39:11.1234567+0100\r\n"),
              time + ".123456+01:00");
        noted("GUANO, unusable", guano("Timestamp: 2024-02-30T22:39:11"), "2000-01-01T00:00:00");
        noted("wamd",
              chunk("wamd", wamdRecord(0x77, "???") + wamdRecord(5, "2024-05-03 22:39:11-05:00") +
                                wamdRecord(1, "cut short").chopped(3)),
              time + "-05:00");
        noted("AudioMoth", comment("Recorded at 22:39:11 03/05/2024 (UTC) by AudioMoth"),
              time + 'Z');
        noted("AudioMoth, east", comment("Recorded at 22:39:11 03/05/2024 (UTC+2) by"),
              time + "+02:00");
        noted("AudioMoth, west", comment("Recorded at 22:39:11 03/05/2024 (UTC-3:30)"),
              time + "-03:30");
        noted("bext", bext("2024-05-0322:39:11"), time);
        noted("bext, other marks", bext("2024:05:0322-39-11"), time);
        noted("bext, blank", bext("0000-00-0000:00:00"), "2000-01-01T00:00:00");
        named("20240503_223911.WAV", time);
        named("S4A01234_20240503_223911.wav", time);
        named("SM3__0+1__20240503$223911.wav", time);
        named("20150101_1_20240503_223911_250.wav", time + ".250");
        named("67416073.240503223911.wav", time);
        named("5100.240503223911_20250101_000000.wav", time);
        named("20240503_223911_to_20240503_233911.wav", time);
        named("AMAR173.4.20240503T223911Z.wav", time + 'Z');
        named("20240503T223911-0500_site.wav", time + "-05:00");
        named("20240503_223911-0500.wav", time);
        named("20240503_223911Zoo.wav", time);
        named("2024-05-03_22-39-11.wav", time);
        named("20240331_013000.wav", "2024-03-31T01:30:00"); // an hour that London skipped
#ifndef Q_OS_WIN                                             // where no name can hold a colon
        named("2024-05-03-birdnet-22:39:11.wav", time);
#endif
        named("240503_223911_Tr1.WAV", time);
        named("S20240503T223911.937417+0200_E20240503T223915.937417+0200.wav",
              time + ".937417+02:00");
        named("20240503_223911.1.wav", time);
        named("66346F50.WAV", "2024-05-03T05:00:00Z");
        named("66346150.WAV", "");
        named("20241303_223911.wav", "");
        named("XC20240503.wav", "");
    }

    void theStartTimeIsFound() {
        QFETCH(QString, name);
        QFETCH(QByteArray, metadata);
        QTEST(Recording::open(write(name, metadata)).info().startTime, "time");
    }

    void theGainThatARecorderStatesIsFound() {
        const auto gain = [&](const QByteArray& metadata) {
            return Recording::open(write("gain.wav", metadata)).info().statedGain;
        };
        const QByteArray moth = "Recorded at 22:39:11 03/05/2024 (UTC) by AudioMoth 24E1 at ";
        QCOMPARE(gain(comment(moth + "low-medium gain while battery was 4.2V.")), "low-medium");
        QCOMPARE(gain(comment(moth + "gain setting 2 while battery state was 4.7V.")), "medium");
        QCOMPARE(gain(guano("OAD|Recording Settings:48000 GAIN 4 AMP 1000 1")), "high");
        QCOMPARE(gain(guano(R"(WA|Song Meter|Audio settings:[{"rate":256000,"gain":12.0}])")),
                 "12 dB");
        QCOMPARE(gain(guano("Maker|Gain: 30")), "30");
        QCOMPARE(gain(chunk("wamd", wamdRecord(0x13, "13.0"))), "sensitivity 13.0");
        QCOMPARE(gain(comment("A wren, at high gain")), "");
    }

    void startTimesThatDisagreeAreNamedAndCanBeChosen() {
        const QByteArray later = "2025-01-1014-00-00";
        const QString path = write("SM4_20240503_223911.wav", bext(later));
        CHECK_CONTAINS(Recording::open(path).warnings().join(' '),
                       "2025-01-10T14:00:00 (bext) is used, not 2024-05-03T22:39:11");
        const Outcome chosen = runCli({"info", path, "--start-time-from", "name"});
        CHECK_CONTAINS(chosen.out, "2024-05-03T22:39:11");
        QCOMPARE(chosen.errors, "");
        const Recording edited = Recording::open(
            write("SM4_20240503_223911.wav", bext(later).replace(264, 6, "REAPER")));
        QCOMPARE(edited.info().startTime, "2024-05-03T22:39:11");
        QCOMPARE(edited.warnings().size(), 1);
        const QString inUtc =
            write("20240503_203911.WAV", comment("Recorded at 22:39:11 03/05/2024 (UTC+2)"));
        QVERIFY(Recording::open(inUtc).warnings().empty());
    }

    void theUserGivesThePatternOfOtherNames() {
        const auto info = [&](const char* name, const char* pattern) {
            return runCli({"info", write(name), "--name-time", pattern});
        };
        CHECK_CONTAINS(info("pond 03.05.2024 no7 05h30.wav", "%d.%m.%Y*%Hh%M").out,
                       "2024-05-03T05:30:00");
        CHECK_CONTAINS(info("24124_0530.wav", "%y%j_%H%M").out, "2024-05-03T05:30:00");
        for (const char* name : {"03May2024_0530.wav", "x03MAY2024_0530.wav"}) {
            CHECK_CONTAINS(info(name, "%d%b%Y_%H%M").out, "2024-05-03T05:30:00");
        }
        CHECK_CONTAINS(info("7september-03-24.wav", "%b-%d-%y").out, "2024-09-03T00:00:00");
        CHECK_CONTAINS(info("03Mai2024.wav", "%d%b%Y").errors, "no time of the pattern");
        CHECK_CONTAINS(info("r1714712400.wav", "%s").out, "2024-05-03T05:00:00Z");
        CHECK_CONTAINS(info("pond.wav", "%Y%m%d").errors, "no time of the pattern");
        QCOMPARE(info("pond.wav", "%H%M").status, 2);
    }

    void aD500xsNotesAreNotTakenForSound() {
        QByteArray notes(0x3D4, '\0');
        notes.replace(0xB4, 15, "240503 22:39:11").replace(0xC4, 5, "D500X");
        const Recording recording = Recording::open(scratch_.write(
            "M00001.WAV", riff(formatChunk() + chunk("data", notes + countingSamples(8000)))));
        QCOMPARE(recording.info().frames, 8000);
        QCOMPARE(samplesOf(*recording.channel(1), 0, 1)[0] * 32768, 1);
        QCOMPARE(recording.info().startTime, "2024-05-03T22:39:11");
    }

    void anXwavsClockJumpsOverItsPauses() {
        QByteArray harp = QByteArray(36, '\1') + littleEndian(2, 2) + QByteArray(18, '\0');
        for (const char minute : {'\0', '\x14'}) {
            harp += (QByteArray("\x18\5\3\x0C") + minute + QByteArray(7, '\0') + littleEndian(8000))
                        .leftJustified(32, '\0');
        }
        const QString path = write("site.x.wav", chunk("harp", harp));
        const QString table = scratch_.write("parts.csv", "begin,end\n0.25,0.3\n0.75,0.8\n");
        const auto rows = rowsOf(runCli({"measure", path, "--events", table}).out);
        QCOMPARE(rows.at(0)["clock_time"], "2024-05-03T12:00:00.250");
        QCOMPARE(rows.at(1)["clock_time"], "2024-05-03T12:20:00.250");
    }

    void clockTimesRunOnFromTheStartInItsOwnZone() {
        const RecordingInfo zoned{.startTime = "2023-12-31T23:59:59.500-05:00"};
        QCOMPARE(zoned.clockTime(0.4996), "2024-01-01T00:00:00.000-05:00");
        QCOMPARE(zoned.clockTime(60 * 86400 + 0.25), "2024-02-29T23:59:59.750-05:00");
        QCOMPARE(RecordingInfo{.startTime = "2024-03-31T00:30:00"}.clockTime(3600),
                 "2024-03-31T01:30:00.000");
        QCOMPARE(RecordingInfo{}.clockTime(1), "");
    }

    void onlyAudioMothsTriggeredFilesWarnOfRemovedSilence() {
        CHECK_CONTAINS(Recording::open(write("20240503_223911T.WAV")).warnings().join(' '),
                       "silence");
        QVERIFY(Recording::open(write("BAT.WAV")).warnings().empty());
    }

    void timeExpansionGivesTheTrueRate_data() {
        QTest::addColumn<QByteArray>("metadata");
        QTest::addColumn<double>("rate");
        QTest::addColumn<int>("warnings");
        const QByteArray wamd = chunk("wamd", wamdRecord(0x0F, littleEndian(8, 2)));
        QTest::newRow("GUANO") << guano("TE: 10\nSamplerate: 80000") << 80000.0 << 0;
        QTest::newRow("no rate") << guano("TE: 2.5") << 20000.0 << 0;
        QTest::newRow("already undone") << guano("TE: 10\nSamplerate: 8000") + wamd << 8000.0 << 1;
        QTest::newRow("another rate") << guano("TE: 10\nSamplerate: 96000") << 80000.0 << 1;
        QTest::newRow("nonsense") << guano("TE: nan") << 8000.0 << 1;
        QTest::newRow("wamd") << wamd << 64000.0 << 0;
        QTest::newRow("wamd, as text") << chunk("wamd", wamdRecord(0x0F, "10")) << 80000.0 << 0;
    }

    void timeExpansionGivesTheTrueRate() {
        QFETCH(QByteArray, metadata);
        const Recording recording = Recording::open(write("bat.wav", metadata));
        QTEST(recording.channel(1)->sampleRate(), "rate");
        QTEST(static_cast<int>(recording.warnings().size()), "warnings");
        const Recording overridden = Recording::open(recording.info().path, {}, 20);
        QCOMPARE(overridden.info().duration(), 0.05);
        QVERIFY(overridden.warnings().empty());
    }

    void infoShowsTheMetadataAndTakesATimeExpansion() {
        const QString path = write("bat.wav", guano("TE: 10\nNote: <b>é</b>\\nsecond: line\n"));
        const auto info = [&](const QStringList& flags) {
            return QJsonDocument::fromJson(runCli(QStringList{"info", path} + flags).out).object();
        };
        QCOMPARE(info({})["sample_rate_hz"], 80000);
        QCOMPARE(info({})["metadata"].toObject()["Note"], "<b>é</b>\nsecond: line");
        QCOMPARE(info({"--time-expansion", "1"})["duration_s"], 1);
        for (const char* factor : {"0", "-2", "nan", "ten"}) {
            QCOMPARE(runCli({"info", path, "--time-expansion", factor}).status, 2);
        }
    }

    void realRecordersAreUnderstood() {
        REQUIRE_SHARED_DATA();
        const auto start = [](const char* name) {
            return probeRecording(sharedFile(name)).startTime;
        };
        QCOMPARE(start("recorders/AudiomothNoBatCalls.WAV"), "2024-09-03T19:31:30+01:00");
        QCOMPARE(start("recorders/audiomoth_gps.wav"), "2024-05-28T10:00:00Z");
        QCOMPARE(start("recorders/metadata.wav"), "2020-04-04T10:25:00Z");
        QCOMPARE(start("bats/0166_20240531_223911.wav"), "2024-05-31T22:39:11");
        QCOMPARE(start("bats/20170701_213954-MYOMYS-LR_0_0.5.wav"), "2017-07-01T21:39:54");
    }

    void aFolderIsListedInOrderWithItsFailures() {
        QVERIFY(QDir().mkpath(scratch_.path("card/night")));
        const QStringList paths{write("card/call2.WAV"), scratch_.write("card/Call10.wav", ""),
                                write("card/night/20240503_223911.wav")};
        write("card/._call2.WAV");
        write("card/notes.txt");
        QCOMPARE(recordingsIn(scratch_.path("card")), paths);
        const auto list = probeRecordings(paths, {.threads = 2});
        QCOMPARE(list[0].info.duration(), 1.0);
        CHECK_CONTAINS(list[1].error, "is empty");
        QCOMPARE(list[2].info.startTime, "2024-05-03T22:39:11");
        CHECK_CONTAINS(errorOf([&] { recordingsIn(scratch_.path("absent")); }), "no such folder");
    }

    void filesJoinIntoOneSignalAndKeepTheirClocks() {
        const QStringList paths{write("a_20240503_235959.wav"),
                                write("a_20240504_000000.wav", {}, 8001),
                                write("a_20240504_010000.wav", {}, 16001)};
        const Recording joined = Recording::join(paths);
        QCOMPARE(joined.info().duration(), 3.0);
        const Samples samples = samplesOf(*joined.channel(1), -1, 24002);
        for (std::size_t i = 0; i < samples.size(); ++i) {
            QCOMPARE(samples[i] * 32768, static_cast<double>(i % 24001));
        }
        QCOMPARE(joined.partAt(1).info.path, paths[1]);
        QCOMPARE(joined.partAt(99).offset(), 2.0);
        QCOMPARE(joined.clockTime(2.5), "2024-05-04T01:00:00.500");
        QVERIFY(followsOn(joined.parts()[0].info, joined.parts()[1].info));
        CHECK_CONTAINS(joined.warnings().join(' '), "jumps at the start of a_20240504_010000.wav.");
        const QString other = scratch_.writeSound("other.wav", {{0.5}}, 16000);
        CHECK_CONTAINS(errorOf([&] { Recording::join({paths[0], other}); }), "16 kHz");
    }

    void aLongSequenceKeepsFewFilesOpen() {
        REQUIRE_OPEN_FILE_COUNT();
        const qsizetype before = openFileCount();
        const Recording joined = Recording::join(QStringList(100, write("again.wav")));
        QCOMPARE(samplesOf(*joined.channel(1), 0, 800'000).back() * 32768, 8000.0);
        QVERIFY(openFileCount() <= before + 8);
    }

    void aClipHasTheSameSamplesAndItsOwnClockTime() {
        for (const int encoding : {SF_FORMAT_PCM_16, SF_FORMAT_PCM_24, SF_FORMAT_FLOAT}) {
            const Recording source =
                Recording::open(scratch_.writeSound("20240503_223911.wav",
                                                    {tone(1, 8000, 400), whiteNoise(1, 8000, 0.2)},
                                                    8000, SF_FORMAT_WAV | encoding),
                                {}, 10);
            for (const auto channel : {std::optional(2), std::optional<int>()}) {
                writeClip(scratch_.path("clip.wav"), source, {0.025, 9}, channel);
                const Recording clip = Recording::open(scratch_.path("clip.wav"));
                QCOMPARE(clip.info().format, source.info().format);
                QCOMPARE(clip.info().sampleRate, 80000.0);
                QCOMPARE(clip.info().frames, 6000);
                QCOMPARE(clip.info().startTime, "2024-05-03T22:39:11.025");
                QVERIFY(clip.warnings().empty());
                QVERIFY(samplesOf(*clip.channel(1), 0, 6000) ==
                        samplesOf(*source.channel(channel.value_or(1)), 2000, 6000));
            }
        }
    }

    void aClipKeepsTheGuanoThatStillHolds() {
        QByteArray fields =
            "Timestamp: 2024-05-03T22:39:11\nTE: 10\nSamplerate: 80000\nLength: 0.1\n"
            "Loc Position: 51.5 -0.1\nNote: two\\nlines\nOriginal Filename: card.wav\n";
        for (int number = 0; number < 50; ++number) {
            fields += "Long|" + QByteArray::number(number) + ':' + QByteArray(3000, 'x') + '\n';
        }
        const Recording source = Recording::open(write("bat.wav", guano(fields + "Make: Acme")));
        writeClip(scratch_.path("bat clip.wav"), source, {0.025, 0.075});
        const Recording clip = Recording::open(scratch_.path("bat clip.wav"));
        QCOMPARE(clip.warnings(), QStringList());
        QCOMPARE(clip.info().sampleRate, 80000.0);
        QCOMPARE(clip.info().frames, 4000);
        for (const MetadataField& field : {MetadataField{"Loc Position", "51.5 -0.1"},
                                           {"Note", "two\nlines"},
                                           {"Make", "Acme"},
                                           {"TE", "1"},
                                           {"Length", "0.050000"},
                                           {"Timestamp", "2024-05-03T22:39:11.025"},
                                           {"Original Filename", "bat.wav"},
                                           {"Chirpscope|Fields Left Out", "40"}}) {
            QVERIFY2(clip.info().metadata.contains(field), qPrintable(field.key));
        }
    }

    void aListOfFilesMayBeUtf16() {
        const QString name = QString::fromUtf8("Соловей.wav");
        write(name);
        for (const auto encoding : {QStringEncoder::Utf16LE, QStringEncoder::Utf16BE}) {
            const QByteArray list =
                QStringEncoder(encoding, QStringEncoder::Flag::WriteBom)(name + "\r\n");
            const Outcome outcome = runCli({"measure", scratch_.write("list.txt", list)});
            QCOMPARE(outcome.status, 0);
            QCOMPARE(rowsOf(outcome.out).size(), 1);
        }
    }

    void theWriterSparesRecordingsAndLeavesNothingHalfDone() {
        const Scratch folder;
        const MemorySignal signal({0.25, -3, 0.5}, 8000);
        const auto attempt = [&](const QString& path) {
            return errorOf([&] { writeWav(path, signal, 1, 2); });
        };
        CHECK_CONTAINS(attempt(write("theirs.wav")), "never overwritten");
        CHECK_CONTAINS(attempt(folder.path("absent/stem.wav")), "folder does not exist");
        WavWriter(folder.path("stem.wav"), {.sampleRate = 8000}).append(Samples(9));
        QVERIFY(folder.fileNames().empty());
        QCOMPARE(attempt(folder.path("stem.wav")), "");
        QCOMPARE(attempt(folder.path("stem.wav")), "");
        const Recording stem = Recording::open(folder.path("stem.wav"));
        QVERIFY(samplesOf(*stem.channel(1), 0, 3) == Samples({-3, 0.5, 0}));
        CHECK_CONTAINS(attempt(folder.path("./stem.wav")), "is open");
    }

    void aFullDiskLeavesTheEarlierFile() {
        REQUIRE_OBSTACLES();
        const QString path = scratch_.path("full.wav");
        const MemorySignal signal(Samples(100'000, 0.5), 8000);
        writeWav(path, signal, 0, 10);
        const QByteArray earlier = contentsOf(path);
        for (const int frames : {500, 100'000}) { // within Qt's buffer, and beyond it
            const QString message = errorOf([&] {
                const FullDisk full(1000);
                writeWav(path, signal, 0, frames);
            });
            CHECK_CONTAINS(message, "cannot be written");
            QCOMPARE(contentsOf(path), earlier);
        }
    }

    void aFileTooLongForWavBecomesRf64() {
        WavWriter writer(scratch_.path("long.wav"), {.sampleRate = 8000, .frames = 1 << 30});
        writer.append(Samples(9, 0.5));
        writer.commit();
        CHECK_CONTAINS(probeRecording(scratch_.path("long.wav")).format, "RF64");
        QCOMPARE(errorOf([&] { WavWriter::requireReplaceable(scratch_.path("long.wav")); }), "");
    }

    void usersTextStaysOutOfPaths() {
        QCOMPARE(safeFileName("../x"), "x");
        QCOMPARE(safeFileName("C:\\a/..\n<b>?"), "C_a_b");
        QCOMPARE(safeFileName("-rf"), "rf");
        QCOMPARE(safeFileName("Mésange 山雀 2.5"), "Mésange_山雀_2.5");
        QCOMPARE(safeFileName("nul.txt"), "_nul.txt");
        QCOMPARE(safeFileName(".."), "_");
        QCOMPARE(safeFileName(QString("雀").repeated(500)), QString("雀").repeated(26));
    }
};

QTEST_GUILESS_MAIN(TestRecorders)
#include "test_recorders.moc"
