#include "core/audio/recording.h"
#include "core/audio/recording_list.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/wave_bytes.h"

#include <QtEndian>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

constexpr int mp3 = SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III;

QString warningsOf(const Recording& recording) {
    return recording.warnings().join(' ');
}

/// Whether the samples from `first` on are countingSamples(count).
bool countsUp(const Recording& recording, std::int64_t first, std::size_t count) {
    double expected = 0;
    return std::ranges::all_of(samplesOf(*recording.channel(1), first, count),
                               [&](double sample) { return sample * 32768 == ++expected; });
}

} // namespace

class TestDamagedAudio : public QObject {
    Q_OBJECT

    Scratch scratch_;
    const QByteArray audio_ = countingSamples(30000);
    const QByteArray guano_ = chunk("guan", "GUANO|Version: 1.0\nMake: Acme");

    Recording open(const QByteArray& bytes, const QString& name = "field.wav") const {
        return Recording::open(scratch_.write(name, bytes));
    }

private slots:
    void aWavGivesExactlyItsAudio_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("warning");
        const auto row = [](const char* name, const QByteArray& bytes, const QString& warning) {
            QTest::newRow(name) << bytes << warning;
        };
        const QByteArray format = formatChunk();
        const QByteArray data = chunk("data", audio_);
        const auto stating = [&](qint64 size) { return format + chunk("data", audio_, size); };
        const QString less = "less audio";
        const QString more = "shorter than its header";
        row("size 0", riff(stating(0), 36), less);
        row("both sizes 0", riff(stating(0), 0), less);
        row("size 0, then metadata", riff(stating(0) + guano_), less);
        row("too small", riff(stating(20000), 20036), less);
        row("too small by a sample", riff(stating(59998)), less);
        row("too small, where samples spell letters", riff(stating(0x8280) + guano_), less);
        row("too large", riff(stating(90000), 90036), more);
        row("never filled in", riff(stating(0xFFFFFFFF), 0xFFFFFFFF), more);
        row("too large, then metadata", riff(stating(90000) + chunk("JUNK", "x") + guano_), more);
        row("ending inside the metadata", riff(stating(60010) + guano_), more);
        row("taking in the metadata", riff(stating(60000 + guano_.size()) + guano_), more);
        row("too large, then half the metadata", riff(stating(90000) + guano_).chopped(9), more);
        row("too large, then an unknown chunk",
            riff(stating(90000) + chunk("acme", "123456") + guano_), more);
        row("size 0, then ID3", riff(stating(0)) + QByteArray("TAG").leftJustified(128, 'x'), less);
        row("cut in mid-sample", riff(stating(90000)) + 'x', more);
        row("RIFF size too small", riff(format + data + guano_, 100), "size of the file");
        row("RIFF size too large", riff(format + data, 999999), "size of the file");
        row("400 kB first", riff(chunk("iXML", QByteArray(400'000, 'x')) + format + data), "");
        row("bext first", riff(chunk("bext", QByteArray(602, '\0')) + format + data), "");
        row("format last", riff(data + format), "");
        row("no pad byte", riff(format + chunk("note", "odd").chopped(1) + data + guano_), "");
        row("no pad byte, twice",
            riff(chunk("note", "odd").chopped(1) + format + chunk("note", "x").chopped(1) + data),
            "");
        row("a letter as the pad", riff(format + chunk("note", "odd").chopped(1) + 'x' + data), "");
        row("wrong metadata size", riff(format + chunk("LIST", "INFO data here", 7777777) + data),
            "");
        row("unknown chunk last", riff(format + data + chunk("acme", "12345")), "");
        row("sector filling", riff(format + data) + QByteArray(372, '\0'), "");
        row("ID3 after", riff(format + data) + QByteArray("TAG").leftJustified(128, 'x'), "");
        row("ID3 before", QByteArray("ID3\3\0\0\0\0\0\2xx", 12) + riff(format + data), "");
        row("two files in one", riff(format + data) + riff(format + data), "second recording");
        row("RF64 never closed",
            riff(chunk("ds64", QByteArray(28, '\0')) + stating(0xFFFFFFFF)).replace(0, 4, "RF64"),
            less);
    }

    void aWavGivesExactlyItsAudio() {
        QFETCH(QByteArray, bytes);
        QFETCH(QString, warning);
        const Recording recording = open(bytes);
        QCOMPARE(recording.info().frames, 30000);
        QVERIFY(countsUp(recording, 0, 30000));
        CHECK_CONTAINS(warningsOf(recording), warning);
        QCOMPARE(recording.warnings().size(), warning.isEmpty() ? 0 : 1);
        QCOMPARE(recording.info().metadata.contains(MetadataField{"Make", "Acme"}),
                 bytes.contains("Acme"));
        QCOMPARE(probeRecording(recording.info().path).frames, 30000);
        QCOMPARE(probeRecording(recording.info().path).warnings, recording.warnings());
        QCOMPARE(contentsOf(recording.info().path), bytes);
    }

    void aPlainWavOver4GibibytesIsReadToItsEnd() {
        constexpr qint64 bytes = (qint64{1} << 32) + 100'000;
        for (const qint64 stated : {bytes, qint64{0}, qint64{0xFFFFFFFF}}) {
            QFile file(scratch_.write("long.wav", riff(formatChunk() + chunk("data", "", stated))));
            QVERIFY(file.open(QIODevice::ReadWrite) && file.seek(44 + bytes - audio_.size()));
            QVERIFY(file.write(audio_ + guano_) > 0 && file.flush()); // the gap takes no room
            const Recording recording = Recording::open(file.fileName());
            QCOMPARE(recording.info().frames, bytes / 2);
            QVERIFY(countsUp(recording, bytes / 2 - 30000, 30000));
            CHECK_CONTAINS(warningsOf(recording), "All the audio is used");
        }
    }

    void otherContainersCutShortOpenWithAWarning() {
        for (const int format :
             {SF_FORMAT_AIFF, SF_FORMAT_RF64, SF_FORMAT_W64, SF_FORMAT_AU, SF_FORMAT_CAF}) {
            const QByteArray intact = contentsOf(scratch_.writeSound(
                "whole", {tone(2, 8000, 440, 0.5)}, 8000, format | SF_FORMAT_PCM_16));
            QCOMPARE(warningsOf(open(intact)), "");
            QCOMPARE(open(intact.chopped(16000)).info().frames, 8000);
            CHECK_CONTAINS(warningsOf(open(intact.chopped(16000))), "shorter than its header");
        }
    }

    void aFlacHasItsTrueLengthWhateverItClaims() {
        const QString path = scratch_.writeSound("true.flac", {whiteNoise(5, 8000, 0.1)}, 8000,
                                                 SF_FORMAT_FLAC | SF_FORMAT_PCM_24);
        const Samples truth = samplesOf(*Recording::open(path).channel(1), 0, 40000);
        for (const quint32 claimed : {80000, 40001, 40000, 39999, 20000, 0}) {
            QByteArray bytes = contentsOf(path);
            qToBigEndian(claimed, bytes.data() + 22);
            const Recording recording = open(bytes, "claims.flac");
            QCOMPARE(recording.info().frames, 40000);
            QCOMPARE(probeRecording(recording.info().path).frames, 40000);
            QVERIFY(samplesOf(*recording.channel(1), 0, 40000) == truth);
            QCOMPARE(recording.warnings().size(), claimed == 40000 || claimed == 0 ? 0 : 1);
        }
        const Recording cut = open(contentsOf(path).chopped(50000), "cut.flac");
        QVERIFY(cut.info().frames > 15000 && cut.info().frames < 25000);
        QCOMPARE(samplesOf(*cut.channel(1), cut.info().frames - 1, 1)[0],
                 truth[cut.info().frames - 1]);
        CHECK_CONTAINS(warningsOf(cut), "shorter than its header");
    }

    void aVariableRateMp3WithNoXingFrameIsReadToItsEnd() {
        // Noise and then a quiet tone: a length guessed from the first frames is far too short.
        const Samples sound = mixed(tone(12, 32000, 500, 0.05), whiteNoise(1, 32000, 0.2));
        QByteArray bytes = contentsOf(scratch_.writeSound("xing.mp3", {sound}, 32000, mp3));
        QVERIFY(bytes.left(60).contains("Xing"));
        bytes = bytes.mid(bytes.indexOf(bytes.left(2), 200));
        for (const QByteArray& junk : {QByteArray(), QByteArray(300, '\0')}) {
            const Recording recording = open(junk + bytes, "bare.mp3");
            CHECK_NEAR(recording.info().duration(), 12.04, 0.04); // the encoder's delay is in it
            QCOMPARE(probeRecording(recording.info().path).frames, recording.info().frames);
            CHECK_NEAR(std::ranges::max(samplesOf(*recording.channel(1), 380000, 640)), 0.05,
                       0.005);
            QCOMPARE(warningsOf(recording), "");
        }
    }

    void lossyFilesCutShortGiveWhatIsThere() {
        for (const int format : {mp3, SF_FORMAT_OGG | SF_FORMAT_VORBIS}) {
            const QByteArray intact = contentsOf(
                scratch_.writeSound("whole", {whiteNoise(6, 32000, 0.1)}, 32000, format));
            const Recording recording = open(intact.left(intact.size() / 2));
            CHECK_NEAR(recording.info().duration(), 2.7, 0.5);
            CHECK_CONTAINS(warningsOf(recording), "is used");
            CHECK_NEAR(probeRecording(recording.info().path).duration(),
                       recording.info().duration(), 0.04);
            QCOMPARE(warningsOf(open(intact)), "");
        }
    }

    void silenceAndSamplesThatAreNotNumbersAreNoticedOnOpening() {
        Samples samples(100'000);
        const auto warnings = [&] {
            return warningsOf(Recording::open(scratch_.writeSound("odd.wav", {samples}, 8000)));
        };
        CHECK_CONTAINS(warnings(), "every sample is zero");
        CHECK_CONTAINS(probeRecording(scratch_.path("odd.wav")).warnings.join(' '), "is zero");
        samples.back() = 1e-9;
        QCOMPARE(warnings(), "");
        samples[0] = 0.5;
        samples[77777] = NAN;
        CHECK_CONTAINS(warnings(), "not numbers");
    }

    void samplesInAWiderContainerHaveTheirTrueValues() {
        const QByteArray format = formatChunk(8000, 1, 32).replace(22, 2, littleEndian(24, 2));
        for (const auto& [factor, mask] :
             {std::pair<qint64, qint64>{256, -1}, {1, -1}, {1, 0xFFFFFF}}) {
            QByteArray samples;
            for (int index = -500; index < 500; ++index) {
                samples += littleEndian(qint64{index} * 16001 * factor & mask);
            }
            const Recording recording = open(riff(format + chunk("data", samples)));
            QCOMPARE(recording.info().frames, 1000);
            QCOMPARE(warningsOf(recording), "");
            QVERIFY(samplesOf(*recording.channel(1), 499, 3) ==
                    Samples({-16001 / 0x1p23, 0, 16001 / 0x1p23}));
        }
    }

    void aSilentFirstChannelIsNamedAndEveryChannelCanBeSearched() {
        const Samples call = mixed(whiteNoise(4, 16000, 0.002), tone(0.5, 16000, 3000, 0.3), 16000);
        for (const Samples& dead : {Samples(call.size()), whiteNoise(4, 16000, 3e-5)}) {
            const Recording recording =
                Recording::open(scratch_.writeSound("three.wav", {dead, call, call}, 16000));
            QCOMPARE(recording.firstChannelWithSound(), 2);
            CHECK_CONTAINS(warningsOf(recording), "Channels 2, 3 have sound");
        }
        const auto rows =
            rowsOf(runCli({"detect", scratch_.path("three.wav"), "--channel", "all"}).out);
        QCOMPARE(rows.size(), 2);
        QCOMPARE(rows[0]["channel"] + rows[1]["channel"] + rows[1]["id"], "232");
        QCOMPARE(warningsOf(Recording::open(
                     scratch_.writeSound("left.wav", {call, Samples(call.size())}, 16000))),
                 "");
    }

    void pastALimitTheCauseIsNamed() {
        const QByteArray data = chunk("data", audio_);
        const auto refusal = [&](const QByteArray& chunks) {
            return errorOf([&] { open(riff(chunks)); });
        };
        QCOMPARE(open(riff(formatChunk(8000, 1024) + data)).info().channels, 1024);
        CHECK_CONTAINS(refusal(formatChunk(8000, 1025) + data), "1025 channels");
        CHECK_CONTAINS(refusal(formatChunk(8000, 0) + data), "0 channels");
        CHECK_CONTAINS(refusal(formatChunk(0) + data), "rate of 0 Hz");
        CHECK_CONTAINS(refusal(formatChunk(500'000'000) + data), "20 MHz");
        CHECK_CONTAINS(refusal(formatChunk(8000, 1, 48) + data), "48 bits");
        CHECK_CONTAINS(refusal(chunk("JUNK", "").repeated(10'001) + formatChunk() + data),
                       "chunks");
        CHECK_CONTAINS(refusal(formatChunk() + chunk("data", "") + guano_), "no audio");
        CHECK_CONTAINS(refusal(data), "damaged");
        CHECK_CONTAINS(errorOf([&] { open("These are my field notes.", "notes.mp3"); }),
                       "not a WAV");
        const Recording heavy =
            open(riff(formatChunk() + data + chunk("guan", QByteArray(17 << 20, 'x'))));
        QCOMPARE(heavy.info().frames, 30000);
        CHECK_CONTAINS(warningsOf(heavy), "beyond 16 MB");
    }

    void aFileThatVanishesOrChangesGivesAMessage() {
        const QByteArray bytes = riff(formatChunk() + chunk("data", audio_));
        const Recording recording = open(bytes);
        const QString path = recording.info().path;
        const auto failure = [&] { return errorOf([&] { countsUp(recording, 0, 30000); }); };
        QVERIFY(countsUp(recording, 0, 30000));
        QVERIFY(QFile::resize(path, 1000));
        CHECK_CONTAINS(failure(), "field.wav");
        scratch_.write("field.wav", riff(formatChunk() + chunk("data", countingSamples(30000, 7))));
        CHECK_CONTAINS(failure(), "has changed");
        scratch_.write("field.wav", bytes + audio_); // back, and still being recorded
        QVERIFY(countsUp(recording, 0, 30000));
#ifndef Q_OS_WIN // where a file that is open cannot be deleted
        QVERIFY(QFile::remove(path));
        QTRY_VERIFY(failure().contains("moved or deleted"));
#endif
    }

    void aBatchGoesOnPastABadFile() {
        const Outcome outcome =
            runCli({"measure", scratch_.write("empty.wav", ""),
                    scratch_.writeSound("nan.wav", {mixed(tone(1, 8000, 440), {NAN}, 99)}, 8000),
                    scratch_.writeSound("zeros.wav", {Samples(8000)}, 8000)});
        QCOMPARE(outcome.status, 1);
        CHECK_CONTAINS(outcome.errors, "empty.wav: the file is empty");
        CHECK_CONTAINS(outcome.errors, "not numbers");
        CHECK_CONTAINS(outcome.errors, "is silent");
        const auto rows = rowsOf(outcome.out);
        QCOMPARE(rows.size(), 2);
        for (const QString& cell : rows[0].values() + rows[1].values()) {
            QVERIFY2(std::isfinite(cell.toDouble()), qPrintable(cell));
        }
    }
};

QTEST_GUILESS_MAIN(TestDamagedAudio)
#include "test_damaged_audio.moc"
