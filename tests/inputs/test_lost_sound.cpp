#include "core/audio/recording_list.h"
#include "core/audio/timed_sound.h"
#include "tests/inputs/made_by_ffmpeg.h"
#include "tests/support/checks.h"

#include <QtEndian>

#include <random>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

constexpr int rate = 32000;

QByteArray wipedAt(QByteArray bytes, double share, qsizetype count) {
    const auto first = static_cast<qsizetype>(share * static_cast<double>(bytes.size()));
    return bytes.replace(first, count, QByteArray(count, '\0'));
}

QString warningsOf(const Recording& recording) {
    return recording.warnings().join(' ');
}

/// The frames that GapFinder takes to be missing among 2,000 packets of 20 ms.
std::int64_t missingAmong(const std::function<double(int)>& lateness) {
    GapFinder gaps(rate);
    std::int64_t missing = 0;
    for (int packet = 0; packet < 2000; ++packet) {
        gaps.add(0.02 * packet + lateness(packet), rate / 50);
        missing += gaps.waiting() > GapFinder::reach ? gaps.judgeNext() : 0;
    }
    return missing;
}

/// A FLAC file of one frame with 16 equal samples, of any depth.
QByteArray constantFlac(int bits, quint64 sample) {
    const auto crc = [](const QByteArray& bytes, int width, unsigned polynomial) {
        unsigned sum = 0;
        for (const char byte : bytes) {
            sum ^= unsigned{static_cast<uchar>(byte)} << (width - 8);
            for (int bit = 0; bit < 8; ++bit) {
                sum = (sum << 1 ^ (sum >> (width - 1) & 1) * polynomial) & ((1U << width) - 1);
            }
        }
        return sum;
    };
    const auto bigEndian = [](quint64 value, int bytes) {
        QByteArray all(8, '\0');
        qToBigEndian(value, all.data());
        return all.right(bytes);
    };
    const int bytes = (bits + 7) / 8;
    const quint64 layout = quint64{8000} << 44 | static_cast<quint64>(bits - 1) << 36 | 16;
    const QByteArray header = "fLaC" + QByteArray::fromHex("80000022 0010 0010 000000 000000") +
                              bigEndian(layout, 8) + QByteArray(16, '\0');
    QByteArray frame = QByteArray::fromHex("fff8 60 00 00 0f");
    frame +=
        bigEndian(crc(frame, 8, 0x07), 1) + '\0' + bigEndian(sample << (8 * bytes - bits), bytes);
    return header + frame + bigEndian(crc(frame, 16, 0x8005), 2);
}

} // namespace

/// Damaged sound keeps its times, or says that it could not, in every container.
class TestLostSound : public QObject {
    Q_OBJECT

    Scratch scratch_;
    /// Eight seconds, with 3 kHz from 6.5 to 7 s.
    const Samples sound_ = mixed(whiteNoise(8, rate, 0.003), tone(0.5, rate, 3000, 0.3), 208'000);
    const QString call_ =
        scratch_.writeSound("call.wav", {sound_}, rate, SF_FORMAT_WAV | SF_FORMAT_PCM_16);

    QByteArray converted(const QString& flags, const QString& name) const {
        return contentsOf(runFfmpeg(call_, flags, scratch_.path(name)));
    }
    Recording open(const QByteArray& bytes) const {
        static int count = 0; // Windows cannot replace a file that is open
        return Recording::open(scratch_.write(QString::number(++count), bytes));
    }

private slots:
    void aWipedStretchIsSilentAndACutIsToldOf_data() {
        QTest::addColumn<QString>("flags");
        QTest::addColumn<bool>("statesItsLength");
        // The picture runs on after the sound, which is no loss.
        const QString film = "-f lavfi -i color=s=32x32:r=5:d=10 -i IN -c:v mpeg4 ";
        QTest::newRow("pcm.avi") << film + "-c:a pcm_s16le" << true;
        QTest::newRow("ac3.avi") << film + "-c:a ac3" << true;
        QTest::newRow("aac.mkv") << film + "-c:a aac -cluster_time_limit 300" << true;
        QTest::newRow("opus.webm") << "-i IN -c:a libopus -cluster_time_limit 300" << true;
        QTest::newRow("a.flv") << "-i IN -c:a aac" << true;
        QTest::newRow("a.wma") << "-i IN" << true;
        QTest::newRow("a.wv") << "-i IN" << true;
        QTest::newRow("a.tta") << "-i IN" << true;
        QTest::newRow("a.flac") << "-i IN" << true;
        QTest::newRow("aac.ts") << "-i IN -c:a aac" << false;
        QTest::newRow("a.ac3") << "-i IN" << false;
        QTest::newRow("a.aac") << "-i IN" << false;
    }

    void aWipedStretchIsSilentAndACutIsToldOf() {
        REQUIRE_FFMPEG();
        QFETCH(QString, flags);
        QFETCH(bool, statesItsLength);
        const QByteArray bytes = converted(flags, QTest::currentDataTag());
        const Recording intact = open(bytes);
        const Recording wiped = open(wipedAt(bytes, 0.4, bytes.size() / 15));
        CHECK_NEAR(centreOf(wiped, {3, 8}), centreOf(intact, {3, 8}), 0.04);
        CHECK_NEAR(wiped.info().duration(), intact.info().duration(), 0.04);
        QCOMPARE(warningsOf(intact), "");
        const auto lost =
            QRegularExpression(R"(([\d.]+) to ([\d.]+) s\.$)").match(warningsOf(wiped));
        QVERIFY2(lost.hasMatch(), qPrintable(warningsOf(wiped)));
        const Interval time{lost.captured(1).toDouble(), lost.captured(2).toDouble()};
        QVERIFY(Interval({2, 5.3}).contains(time));
        const auto middle = std::llround(time.centre() * wiped.info().sampleRate);
        QVERIFY(samplesOf(*wiped.channel(1), middle, 99) == Samples(99));
        if (statesItsLength) {
            const Recording cut = open(bytes.left(bytes.size() * 6 / 10));
            CHECK_CONTAINS(warningsOf(cut), "shorter than its header");
            QCOMPARE(probeRecording(cut.info().path).warnings, cut.warnings());
        }
    }

    void bytesThatAreGoneWithoutTraceLeaveADoubt() {
        REQUIRE_FFMPEG();
        for (const auto& [flags, name] : {std::pair{"-i IN -c:a pcm_s16le", "a.avi"},
                                          {"-i IN", "a.ac3"},
                                          {"-i IN", "a.aac"},
                                          {"-i IN", "a.mp2"}}) {
            QByteArray bytes = converted(flags, name);
            const Recording recording = open(bytes.remove(bytes.size() / 2, bytes.size() / 10 + 7));
            CHECK_CONTAINS(warningsOf(recording), "later times");
        }
    }

    void aLostStartKeepsTheTimesOrIsToldOf() {
        REQUIRE_FFMPEG();
        const QByteArray flac = converted("-i IN", "a.flac");
        CHECK_NEAR(
            centreOf(open(wipedAt(flac, 8200.0 / static_cast<double>(flac.size()) + 0.001, 20000)),
                     {0, 8}),
            6.75, 0.02);
        QByteArray webm = converted("-i IN -c:a libopus -cluster_time_limit 1000", "a.webm");
        webm.replace(webm.indexOf("\x1F\x43\xB6\x75") + 6, 2000, QByteArray(2000, '\0'));
        CHECK_CONTAINS(warningsOf(open(webm)), "s of the length that the header states are not in");
    }

    void smallGapsDoNotAddUp() {
        REQUIRE_FFMPEG();
        for (const auto& [codec, name] : {std::pair{"aac", "a.m4a"}, {"libopus", "a.webm"}}) {
            const QString flags = QString("-i IN -ar 48000 -c:a %1").arg(codec);
            const Recording gappy =
                open(converted(flags + R"( -bsf:a noise=drop=eq(mod(n\,20)\,10))", name));
            CHECK_NEAR(gappy.info().duration(), 8, 2e-3);
            CHECK_NEAR(centreOf(gappy, {6, 8}), 6.75, 0.02);
            CHECK_CONTAINS(warningsOf(gappy), "reads as silence");
        }
    }

    void jitterAndDriftAreNotGaps() {
        std::mt19937 random(1);
        const auto jitter = [&] { return 0.06 * static_cast<double>(random() % 1000) / 1000; };
        QCOMPARE(missingAmong([&](int /*packet*/) { return jitter(); }), 0);
        QCOMPARE(missingAmong([](int packet) { return packet * 1e-4; }), 0);
        QCOMPARE(missingAmong([](int packet) { return packet == 700 ? 900 : 0; }), 0);
        QCOMPARE(missingAmong([](int packet) { return packet >= 700 ? 0.02 : 0; }), rate / 50);
    }

    void stampsThatRunFarAheadAreToldOf() {
        REQUIRE_FFMPEG();
        const Recording recording =
            open(converted("-i IN -c:a pcm_s16le -bsf:a setts=ts=TS*1.05", "a.mka"));
        QCOMPARE(recording.info().frames, std::ssize(sound_));
        CHECK_CONTAINS(warningsOf(recording), "time stamps run 0.");
    }

    void aWavPackBlockWithAWrongChecksumIsSilent() {
        REQUIRE_FFMPEG();
        QByteArray bytes = converted("-i IN", "a.wv");
        constexpr int checksumOffset = 28;
        bytes[bytes.indexOf("wvpk", bytes.size() / 3) + checksumOffset] ^= 1;
        CHECK_CONTAINS(warningsOf(open(bytes)), "reads as silence");
    }

    void oneBadSectorOfAFlacCostsOnlyItsFrames() {
        for (const int encoding : {SF_FORMAT_PCM_16, SF_FORMAT_PCM_24}) {
            const QByteArray bytes = contentsOf(
                scratch_.writeSound("a.flac", {sound_, sound_}, rate, SF_FORMAT_FLAC | encoding));
            const Samples truth = samplesOf(*open(bytes).channel(2), 0, sound_.size());
            for (const double share : {0.001, 0.5, 0.97}) {
                const Recording recording = open(wipedAt(bytes, share, 512));
                QCOMPARE(recording.info().frames, std::ssize(sound_));
                const Samples read = samplesOf(*recording.channel(2), 0, sound_.size());
                int wrong = 0;
                for (std::size_t i = 0; i < read.size(); ++i) {
                    QVERIFY(read[i] == truth[i] || read[i] == 0);
                    wrong += read[i] == truth[i] ? 0 : 1;
                }
                QVERIFY(wrong > 0 && wrong <= 4 * 4096);
                CHECK_CONTAINS(warningsOf(recording), "reads as silence");
            }
        }
    }

    void aFlacOfAnUnusualDepthOpensOrNamesIt() {
        for (const int bits : {12, 16, 20, 32}) {
            const QByteArray bytes = constantFlac(bits, quint64{3} << (bits - 4));
            if (const QString error = errorOf([&] { open(bytes); });
                bits == 32 && !error.isEmpty()) {
                CHECK_CONTAINS(error, "32 bits");
            } else {
                QVERIFY(samplesOf(*open(bytes).channel(1), 0, 16) == Samples(16, 0.375));
                QCOMPARE(warningsOf(open(bytes)), "");
            }
        }
    }
};

QTEST_GUILESS_MAIN(TestLostSound)
#include "test_lost_sound.moc"
