#include "core/audio/recording.h"
#include "core/audio/recording_list.h"
#include "core/base/error.h"
#include "tests/inputs/made_by_ffmpeg.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/wave_bytes.h"

#include <QDir>
#include <QRegularExpression>
#include <QScopeGuard>

#include <numeric>

#ifdef Q_OS_LINUX
#include <sys/resource.h>
#endif

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

double largestDifference(const Samples& one, const Samples& other) {
    return std::transform_reduce(
        one.begin(), one.end(), other.begin(), 0.0,
        [](double a, double b) { return std::max(a, b); },
        [](double a, double b) { return std::abs(a - b); });
}

/// Throws if it is decoded into a copy instead.
Recording openInPlace(const QString& path) {
    Recording recording = Recording::open(path);
    if (!recording.channel(1)->seeksSlowly()) {
        throw Error("The recording is not read in place.");
    }
    return recording;
}

} // namespace

/// Sound from phones and cameras, and compressed sound that is long or damaged.
class TestCompressed : public QObject {
    Q_OBJECT

    Scratch scratch_;
    /// Four seconds, with 3 kHz from 1 to 1.5 s.
    const QString call_ = scratch_.writeSound(
        "call.wav", {mixed(whiteNoise(4, 48000, 0.001), tone(0.5, 48000, 3000, 0.3), 48000)}, 48000,
        SF_FORMAT_WAV | SF_FORMAT_PCM_16);

    QString convert(const QString& input, const QString& flags, const QString& name) const {
        return runFfmpeg(input, flags, scratch_.path(name));
    }

    /// Six minutes. AAC is slow to encode, so the packets of `piece` are repeated, and timed anew.
    QString repeated(const QString& piece) const {
        return convert(convert(piece, "-stream_loop 89 -i IN -c copy", "uneven.m4a"),
                       "-i IN -c copy -bsf:a setts=ts=N*1024-1024", "long.m4a");
    }

private slots:
    void phonesAndCamerasGiveTheCallAtItsTime_data() {
        QTest::addColumn<QString>("flags");
        QTest::addColumn<double>("slack");
        const QString film = "-f lavfi -i color=s=32x32:r=5:d=4 -i IN -c:v mpeg4 ";
        QTest::newRow("memo.m4a") << "-i IN -c:a aac" << 1e-3;
        QTest::newRow("misnamed.mp3") << "-i IN -c:a aac -f mp4" << 1e-3;
        QTest::newRow("clip.mp4") << film + "-c:a aac" << 1e-3;
        QTest::newRow("clip.mov") << film + "-c:a pcm_s24be" << 1e-3;
        QTest::newRow("clip.avi") << film + "-c:a pcm_u8" << 1e-3;
        QTest::newRow("memo.webm") << "-i IN -c:a libopus" << 1e-3;
        // These do not note the encoder's delay.
        QTest::newRow("memo.aac") << "-i IN -c:a aac" << 0.05;
        QTest::newRow("memo.wma") << "-i IN -c:a wmav2" << 0.05;
    }

    void phonesAndCamerasGiveTheCallAtItsTime() {
        REQUIRE_FFMPEG();
        QFETCH(QString, flags);
        QFETCH(double, slack);
        const Recording recording = Recording::open(convert(call_, flags, QTest::currentDataTag()));
        QCOMPARE(recording.warnings(), QStringList());
        QCOMPARE(recording.info().sampleRate, 48000);
        CHECK_NEAR(recording.info().duration(), 4, slack);
        CHECK_NEAR(centreOf(recording, {0.5, 2}), 1.25, slack);
        QCOMPARE(probeRecording(recording.info().path).frames, recording.info().frames);
    }

    void losslessFormatsGiveEverySample() {
        REQUIRE_FFMPEG();
        const Samples truth = samplesOf(*Recording::open(call_).channel(1), 0, 192001);
        for (const QString& path :
             {convert(call_, "-i IN -c:a alac", "alac.m4a"), convert(call_, "-i IN", "call.wv")}) {
            QVERIFY(samplesOf(*Recording::open(path).channel(1), 0, 192001) == truth);
            QCOMPARE(Recording::open(path).info().integerBits, 16);
        }
    }

    void aLongM4aIsReadInPlaceAndAlikeFromAnywhere() {
        REQUIRE_FFMPEG();
        for (const QString codec :
             {"aac -aac_pns 1", "aac -aac_pns 0", "alac -compression_level 0"}) {

            const QString path =
                codec.startsWith("aac")
                    ? repeated(convert(call_, "-i IN -c:a " + codec, "piece.m4a"))
                    : convert(call_, "-stream_loop 89 -i IN -c:a " + codec, "long.m4a");
            const Recording recording = openInPlace(path);
            CHECK_NEAR(recording.info().duration(), 361, 2);
            const Samples whole = samplesOf(*recording.channel(1), 0, 400'000);
            for (const std::ptrdiff_t first : {300'001, 47'000, 16 * 1024 - 1030, 0, 47'500}) {
                const Samples part = samplesOf(*recording.channel(1), first, 3000);
                QVERIFY(std::equal(part.begin(), part.end(), whole.begin() + first));
            }
            // Noise that the encoder only describes is made up anew by each decoder.
            const Recording decoded =
                Recording::open(convert(path, "-i IN -t 9 -c:a pcm_f32le", "long.wav"));
            CHECK_NEAR(largestDifference(whole, samplesOf(*decoded.channel(1), 0, whole.size())), 0,
                       codec.endsWith('1') ? 0.02 : 1e-7);
            QVERIFY(std::ranges::max(
                        samplesOf(*recording.channel(1), recording.info().frames - 900, 900)) > 0);
            QCOMPARE(recording.warnings().join(' '), "");
        }
    }

    void anMp3IsReadInPlaceAndAlikeFromAnywhere() {
        for (const int rate : {8000, 22050, 44100}) {
            const Samples sound =
                mixed(sweep(6, rate, 300, 400, 0.3), whiteNoise(1, rate, 0.1), 20000);
            const QString path =
                scratch_.writeSound("any.mp3", {sound, tone(6, rate, 500, 0.1)}, rate,
                                    SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III);
            const Recording recording = openInPlace(path);
            QCOMPARE(recording.info().frames, std::ssize(sound));
            const Samples whole = samplesOf(*recording.channel(1), 0, sound.size());
            for (std::ptrdiff_t first = std::ssize(sound) - 700; first > 0; first -= 1777) {
                const Samples part = samplesOf(*recording.channel(1), first, 700);
                QVERIFY(std::equal(part.begin(), part.end(), whole.begin() + first));
            }
            SF_INFO header{};
            SNDFILE* file = sf_open(qPrintable(path), SFM_READ, &header);
            Samples frames(2 * sound.size());
            QCOMPARE(sf_readf_double(file, frames.data(), std::ssize(sound)), std::ssize(sound));
            sf_close(file);
            for (std::size_t i = 0; i < whole.size(); i += 5) {
                CHECK_NEAR(whole[i], frames[2 * i], 1e-6);
            }
        }
    }

    void whatIsLostBecomesSilenceAndLaterCallsKeepTheirTime_data() {
        QTest::addColumn<int>("format");
        QTest::newRow("ogg") << (SF_FORMAT_OGG | SF_FORMAT_VORBIS);
        QTest::newRow("opus") << (SF_FORMAT_OGG | SF_FORMAT_OPUS);
        QTest::newRow("mp3") << (SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III);
    }

    void whatIsLostBecomesSilenceAndLaterCallsKeepTheirTime() {
        QFETCH(int, format);
        const Samples sound =
            mixed(whiteNoise(12, 16000, 0.01), tone(0.5, 16000, 3000, 0.3), 160'000);
        const QByteArray intact = contentsOf(scratch_.writeSound("whole", {sound}, 16000, format));
        const Samples truth =
            samplesOf(*Recording::open(scratch_.path("whole")).channel(1), 160'000, 8000);
        const qsizetype middle = intact.size() / 2;
        for (const QByteArray& bytes :
             {QByteArray(intact).replace(middle, 2000, QByteArray(2000, '\0')),
              QByteArray(intact).remove(middle, 2001)}) {
            const Recording recording = Recording::open(scratch_.write("damaged", bytes));
            QCOMPARE(recording.info().frames, std::ssize(sound));
            QCOMPARE(probeRecording(recording.info().path).frames, std::ssize(sound));
            CHECK_NEAR(largestDifference(truth, samplesOf(*recording.channel(1), 160'000, 8000)), 0,
                       1e-3);
            const auto lost = QRegularExpression(R"(silence: ([\d.]+) to ([\d.]+) s\.$)")
                                  .match(recording.warnings().join(' '));
            QVERIFY2(lost.hasMatch(), qPrintable(recording.warnings().join(' ')));
            const Interval time{lost.captured(1).toDouble(), lost.captured(2).toDouble()};
            QVERIFY(Interval({4, 8}).contains(time));
            QVERIFY(samplesOf(*recording.channel(1), std::llround(time.centre() * 16000), 99) ==
                    Samples(99));
        }
    }

    void aDamagedM4aKeepsItsTimesOrSaysWhyNot() {
        REQUIRE_FFMPEG();
        QByteArray bytes =
            contentsOf(convert(call_, "-i IN -c:a aac -movflags faststart", "whole.m4a"));
        const Recording cut =
            Recording::open(scratch_.write("cut.m4a", bytes.left(bytes.size() / 2)));
        CHECK_CONTAINS(cut.warnings().join(' '), "shorter than its header");
        bytes.replace(bytes.indexOf("mdat") + 2000, 1000, QByteArray(1000, '\xFF'));
        const Recording damaged = Recording::open(scratch_.write("damaged.m4a", bytes));
        CHECK_CONTAINS(damaged.warnings().join(' '), "reads as silence: 0.");
        CHECK_NEAR(centreOf(damaged, {0.9, 2}), 1.25, 1e-3);
        const QByteArray unfinished =
            contentsOf(convert(call_, "-i IN -c:a aac", "late.m4a")).left(9000);
        CHECK_CONTAINS(errorOf([&] { Recording::open(scratch_.write("late.m4a", unfinished)); }),
                       "never finished");
    }

    void damageInALongM4aIsToldOfWhenItIsRead() {
        REQUIRE_FFMPEG();
        const QString piece = convert(call_, "-i IN -c:a aac", "piece.m4a");
        QByteArray bytes = contentsOf(repeated(piece));
        const qsizetype tenSeconds = contentsOf(piece).size() * 10 / 4;
        const QString path =
            scratch_.write("long.m4a", bytes.replace(bytes.size() / 2, tenSeconds,
                                                     QByteArray(tenSeconds, '\xFF')));
        const Recording recording = openInPlace(path);
        QCOMPARE(recording.warnings().join(' '), "");
        QVERIFY(samplesOf(*recording.channel(1), std::int64_t{188} * 48000, 99) == Samples(99));
        const auto lost = QRegularExpression(R"(silence: ([\d.]+) to ([\d.]+) s\.)")
                              .match(recording.warnings().join(' '));
        CHECK_NEAR(lost.captured(2).toDouble() - lost.captured(1).toDouble(), 10, 1);
        const QString events = scratch_.write("events.csv", "begin_s,end_s\n188,189\n");
        CHECK_CONTAINS(runCli({"measure", path, "--events", events}).errors, lost.captured());
    }

    void theDefaultTrackThatCanBeDecodedIsRead() {
        REQUIRE_FFMPEG();
        const QString two = "-i IN -map 0 -map 0 -c:a aac -ar:a:0 16000 ";
        const auto rateAndWarning = [](const QString& path) {
            const Recording recording = Recording::open(path);
            return QString::number(recording.info().sampleRate) + ' ' +
                   recording.warnings().join(' ');
        };
        const QString second = "48000 The file has 2 sound tracks. Only track 2 is read.";
        for (const QString name : {"two.mov", "two.mka"}) {
            QCOMPARE(rateAndWarning(
                         convert(call_, two + "-disposition:0 0 -disposition:1 default", name)),
                     second);
        }
        const QString path = convert(call_, two + "-disposition:0 default", "two.mov");
        QCOMPARE(rateAndWarning(path),
                 "16000 The file has 2 sound tracks. Only the first is read.");
        QByteArray bytes = contentsOf(path);
        const qsizetype description = bytes.indexOf("mp4a", bytes.indexOf("moov"));
        bytes.replace(description, 4, "apac")
            .replace(bytes.indexOf("wave", description), 4, "free");
        QCOMPARE(rateAndWarning(scratch_.write("unknown.mov", bytes)), second);
    }

    void aChangeOfRateOrChannelsIsConverted() {
        REQUIRE_FFMPEG();
        const QByteArray mono = contentsOf(convert(call_, "-i IN", "mono.aac"));
        const QByteArray stereo =
            contentsOf(convert(call_, "-i IN -af pan=stereo|c0=c0|c1=c0 -ar 32000", "stereo.aac"));
        for (const QByteArray& bytes : {QByteArray(mono + stereo), QByteArray(stereo + mono)}) {
            const Recording recording = Recording::open(scratch_.write("both.aac", bytes));
            QCOMPARE(recording.warnings().size(), 1);
            CHECK_CONTAINS(recording.warnings().join(' '), "converted");
            // Each part begins with the encoder's delay, of 21 or 32 ms.
            CHECK_NEAR(recording.info().duration(), 8.06, 0.02);
            CHECK_NEAR(centreOf(recording, {4.5, 6}), 5.31, 0.02);
            const auto peak = std::llround(5.3 * recording.info().sampleRate);
            CHECK_NEAR(std::ranges::max(
                           samplesOf(*recording.channel(recording.info().channels), peak, 999)),
                       0.3, 0.02);
        }
    }

    void oggsOrderOfSurroundChannelsIsNamed() {
        const auto warningsFor = [&](std::size_t channels, int encoding) {
            const std::vector sound(channels, tone(0.2, 48000, 500, 0.1));
            return Recording::open(
                       scratch_.writeSound("many.ogg", sound, 48000, SF_FORMAT_OGG | encoding))
                .warnings()
                .join(' ');
        };
        for (const int encoding : {SF_FORMAT_VORBIS, SF_FORMAT_OPUS}) {
            CHECK_CONTAINS(warningsFor(6, encoding), "front left, centre, front right, rear left");
            QCOMPARE(warningsFor(2, encoding), "");
            QCOMPARE(warningsFor(4, encoding), "");
        }
    }

    void moreDecodedFilesAreJoinedThanMayBeOpen() {
#ifdef Q_OS_LINUX
        QStringList paths;
        for (const double level : {0.1, 0.2, 0.3}) {
            paths << scratch_.writeSound(QString("%1.opus").arg(level),
                                         {tone(0.25, 8000, 500, level)}, 8000,
                                         SF_FORMAT_OGG | SF_FORMAT_OPUS);
        }
        while (paths.size() < 150) {
            paths << QString(paths[paths.size() - 3]);
        }
        rlimit before{};
        getrlimit(RLIMIT_NOFILE, &before);
        const rlimit few{64, before.rlim_max};
        QCOMPARE(setrlimit(RLIMIT_NOFILE, &few), 0);
        const auto restore = qScopeGuard([&] { setrlimit(RLIMIT_NOFILE, &before); });
        const Recording night = Recording::join(paths);
        QCOMPARE(night.info().frames, 150 * 2000);
        for (std::int64_t part = 0; part < 150; ++part) {
            CHECK_NEAR(std::ranges::max(samplesOf(*night.channel(1), part * 2000 + 1000, 500)),
                       0.1 * static_cast<double>(1 + part % 3), 0.03);
        }
#else
        QSKIP("this works through Linux's limit on open files");
#endif
    }

    void aDecodedCopyGoesToDiskUnlessTmpdirSaysOtherwise() {
        if (QSysInfo::kernelType() != "linux" || !QFileInfo("/var/tmp").isWritable()) {
            QSKIP("this needs Linux, with /var/tmp");
        }
        const QString path = scratch_.writeSound("one.ogg", {tone(1, 8000, 500, 0.1)}, 8000,
                                                 SF_FORMAT_OGG | SF_FORMAT_VORBIS);
        const auto restore =
            qScopeGuard([before = qgetenv("TMPDIR")] { qputenv("TMPDIR", before); });
        const auto openFilesWith = [&](const QString& folder) {
            qputenv("TMPDIR", QFile::encodeName(folder));
            const Recording recording = Recording::open(path);
            QStringList open;
            for (const QFileInfo& handle :
                 QDir("/proc/self/fd").entryInfoList(QDir::Files | QDir::System)) {
                open << handle.symLinkTarget();
            }
            return open.join(' ');
        };
        CHECK_CONTAINS(openFilesWith(""), "/var/tmp/");
        CHECK_CONTAINS(openFilesWith(scratch_.path("absent")), "/var/tmp/");
        QVERIFY(QDir(scratch_.path("")).mkdir("roomy"));
        CHECK_CONTAINS(openFilesWith(scratch_.path("roomy")), "/roomy/");
    }

    void onlyTheFileThatWasNamedIsRead() {
        REQUIRE_FFMPEG();
        const QByteArray other = QFile::encodeName(convert(call_, "-i IN -c:a aac", "other.aac"));
        const QByteArray list =
            "#EXTM3U\n#EXT-X-TARGETDURATION:4\n#EXTINF:4,\n" + other + "\n#EXT-X-ENDLIST\n";
        for (const auto& [name, bytes] : {std::pair<QString, QByteArray>{"list.m3u8", list},
                                          {"list.m4a", list},
                                          {"join.mp4", "ffconcat version 1.0\nfile other.aac\n"}}) {
            const QString path = scratch_.write(name, bytes);
            CHECK_CONTAINS(errorOf([&] { Recording::open(path); }), "playlist");
        }
        CHECK_CONTAINS(errorOf([&] { Recording::open("concat:" + other); }), "no such file");
    }

    void whatCannotBeReadSaysWhatToDo() {
        for (const auto& [name, advice] : {std::pair{"a.wac", "Kaleidoscope"},
                                           {"a.W4V", "Kaleidoscope"},
                                           {"a.sud", "SoundTrap Host"}}) {
            const QString path = scratch_.write(name, "packed by its maker");
            CHECK_CONTAINS(errorOf([&] { Recording::open(path); }), advice);
        }
        REQUIRE_FFMPEG();
        const QString film =
            convert({}, "-f lavfi -i color=s=32x32:r=5:d=1 -c:v mpeg4", "mute.mp4");
        CHECK_CONTAINS(errorOf([&] { Recording::open(film); }), "no sound track");
    }

    void ffmpegIsLoadedOnlyWhenItIsNeeded() {
#ifndef Q_OS_LINUX
        QSKIP("this works through Linux's loader");
#endif
        REQUIRE_FFMPEG();
        const QString memo = convert(call_, "-i IN -c:a aac", "memo.m4a");
        qputenv("LD_DEBUG", "libs");
        const QString forWav = runCli({"info", call_}).errors;
        const QString forMemo = runCli({"info", memo}).errors;
        qunsetenv("LD_DEBUG");
        QVERIFY(forWav.contains("libsndfile") && !forWav.contains("libavformat"));
        if (forMemo.contains("(RPATH from file")) {
            QSKIP("An RPATH comes before LD_LIBRARY_PATH, so FFmpeg cannot be hidden.");
        }
        const QString library =
            QRegularExpression(R"(libavformat\.so\.\d+)").match(forMemo).captured();
        scratch_.write(library, "no library");
        const QByteArray before = qgetenv("LD_LIBRARY_PATH");
        qputenv("LD_LIBRARY_PATH", QFile::encodeName(scratch_.path("")));
        const Outcome without = runCli({"info", memo});
        qputenv("LD_LIBRARY_PATH", before);
        QCOMPARE(without.status, 1);
        CHECK_CONTAINS(without.errors, "apt install libavformat");
    }
};

QTEST_GUILESS_MAIN(TestCompressed)
#include "test_compressed.moc"
