#include "core/audio/recording.h"
#include "core/base/error.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/shared_data.h"

#include <QDirIterator>
#include <QtEndian>

#include <numeric>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

template <typename Sample = double>
std::vector<Sample> samplesOf(const Signal& signal, std::int64_t first, std::size_t count) {
    std::vector<Sample> samples(count, 9);
    signal.read(first, samples);
    return samples;
}

QByteArray withChunk(QByteArray wav, const QByteArray& id, QByteArray body) {
    const auto size = [](qsizetype bytes) {
        QByteArray field(4, '\0');
        qToLittleEndian(static_cast<quint32>(bytes), field.data());
        return field;
    };
    body += body.size() % 2 == 1 ? "\n" : "";
    wav += id + size(body.size()) + body;
    return wav.replace(4, 4, size(wav.size() - 8));
}

} // namespace

class TestRecording : public QObject {
    Q_OBJECT

    Scratch scratch_;

private slots:
    void losslessFormatsGiveEachChannelsSamples_data() {
        QTest::addColumn<int>("format");
        QTest::addColumn<int>("rate");
        QTest::newRow("wav") << (SF_FORMAT_WAV | SF_FORMAT_PCM_16) << 100;
        QTest::newRow("WAV") << (SF_FORMAT_WAVEX | SF_FORMAT_FLOAT) << 1'000'000;
        QTest::newRow("rf64") << (SF_FORMAT_RF64 | SF_FORMAT_PCM_24) << 384'000;
        QTest::newRow("w64") << (SF_FORMAT_W64 | SF_FORMAT_PCM_32) << 48000;
        QTest::newRow("flac") << (SF_FORMAT_FLAC | SF_FORMAT_PCM_16) << 44100;
        QTest::newRow("aiff") << (SF_FORMAT_AIFF | SF_FORMAT_PCM_16) << 2000;
    }

    void losslessFormatsGiveEachChannelsSamples() {
        QFETCH(int, format);
        QFETCH(int, rate);
        const std::vector channels{whiteNoise(1, 60000, 0.1, 1), whiteNoise(1, 60000, 0.1, 2),
                                   whiteNoise(1, 60000, 0.1, 3)};
        const Recording recording = Recording::open(scratch_.writeSound(
            QString("côté [1].") + QTest::currentDataTag(), channels, rate, format));
        QCOMPARE(recording.info().sampleRate, rate);
        QCOMPARE(recording.info().frames, 60000);
        for (const int channel : {3, 1, 2}) {
            const auto exact = samplesOf(*recording.channel(channel), 777, 50000);
            const auto quick = samplesOf<float>(*recording.channel(channel), 777, 50000);
            for (std::size_t i = 0; i < exact.size(); i += 7) {
                CHECK_NEAR(exact[i], channels[channel - 1][777 + i], 6e-5);
                QVERIFY(quick[i] == static_cast<float>(exact[i]));
            }
        }
        CHECK_CONTAINS(errorOf([&] { recording.channel(4); }), "no channel 4");
    }

    void lossyFormatsGiveTheSameSamplesAtAnyPosition_data() {
        QTest::addColumn<int>("format");
        QTest::newRow("ogg") << (SF_FORMAT_OGG | SF_FORMAT_VORBIS);
        QTest::newRow("mp3") << (SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III);
    }

    void lossyFormatsGiveTheSameSamplesAtAnyPosition() {
        QFETCH(int, format);
        const Samples original = sweep(4, 16000, 300, 900, 0.5);
        const Recording recording = Recording::open(
            scratch_.writeSound(QString("lossy.") + QTest::currentDataTag(),
                                {tone(4, 16000, 500, 0.1), original}, 16000, format));
        QCOMPARE(recording.info().frames, 64000);
        const auto whole = samplesOf(*recording.channel(2), 0, 64000);
        for (const std::int64_t first : {50001, 1234, 33333}) {
            const auto part = samplesOf(*recording.channel(2), first, 500);
            QVERIFY(std::equal(part.begin(), part.end(), whole.begin() + first));
            CHECK_NEAR(part[100], original[first + 100], 0.06);
        }
    }

    void outsideTheRecordingAllIsZero() {
        const auto signal =
            Recording::open(scratch_.writeSound("two.wav", {{0.5, -0.25}}, 8000)).channel(1);
        QVERIFY(samplesOf(*signal, -2, 5) == Samples({0, 0, 0.5, -0.25, 0}));
        QVERIFY(samplesOf(*signal, 7, 2) == Samples({0, 0}));
        QVERIFY(samplesOf(*signal, -7, 2) == Samples({0, 0}));
    }

    void manyThreadsReadAtOnce() {
        Samples ramp(200000);
        std::iota(ramp.begin(), ramp.end(), 0.0);
        const auto signal =
            Recording::open(scratch_.writeSound("ramp.wav", {ramp}, 8000)).channel(1);
        Samples firsts(400);
        parallelFor(firsts.size(), {.threads = 8}, [&](std::size_t i) {
            firsts[i] =
                samplesOf(*signal, static_cast<std::int64_t>(i * 7919 % 190000), 3000)[2999];
        });
        for (std::size_t i = 0; i < firsts.size(); ++i) {
            QCOMPARE(firsts[i], static_cast<double>(i * 7919 % 190000 + 2999));
        }
    }

    void anUnreadableFileIsNamedWithItsCause() {
        const QByteArray good =
            contentsOf(scratch_.writeSound("good.wav", {tone(1, 8000, 440)}, 8000));
        const QList<std::pair<QString, QString>> cases{
            {scratch_.path("absent.wav"), "no such file"},
            {scratch_.write("empty.wav", ""), "is empty"},
            {scratch_.write("notes.wav", "These are my field notes, not a recording."),
             "not a WAV"},
            {scratch_.write("cut.wav", good.left(30)), "damaged"},
            {scratch_.writeSound("header.wav", {{}}, 8000), "no audio"},
            {QDir::tempPath(), "a folder"}};
        for (const auto& item : cases) {
            const QString message = errorOf([&] { Recording::open(item.first); });
            CHECK_CONTAINS(message, item.first);
            CHECK_CONTAINS(message, item.second);
        }
    }

    void aFileCutShortOpensWithAWarning() {
        for (const int format : {SF_FORMAT_WAV, SF_FORMAT_AIFF}) {
            const QString path = scratch_.writeSound("short", {tone(2, 8000, 440, 0.5)}, 8000,
                                                     format | SF_FORMAT_PCM_16);
            QVERIFY(Recording::open(path).warnings().empty());
            QVERIFY(QFile::resize(path, QFileInfo(path).size() - 16000));
            const Recording recording = Recording::open(path);
            QCOMPARE(recording.info().frames, 8000);
            CHECK_CONTAINS(recording.warnings().join(' '), "shorter than its header");
        }
    }

    void aFileThatShrinksGivesAnErrorNotSilence() {
        const QString path = scratch_.writeSound("shrinks.wav", {tone(10, 8000, 440)}, 8000);
        const auto signal = Recording::open(path).channel(1);
        QVERIFY(QFile::resize(path, 1000));
        CHECK_CONTAINS(errorOf([&] { samplesOf(*signal, 40000, 100); }), "shrinks.wav");
    }

    void samplesThatAreNotNumbersReadAsSilenceWithAWarning() {
        const Recording recording =
            Recording::open(scratch_.writeSound("nan.wav", {{NAN, 2.5, INFINITY}}, 8000));
        QVERIFY(samplesOf(*recording.channel(1), 0, 3) == Samples({0, 2.5, 0}));
        CHECK_CONTAINS(recording.warnings().join(' '), "not numbers");
    }

    void guanoGivesTheTrueRateAndTheStartTime() {
        const QByteArray wav =
            contentsOf(scratch_.writeSound("bat.wav", {tone(1, 38400, 4000)}, 38400));
        const auto open = [&](const QByteArray& guano) {
            return Recording::open(
                scratch_.write("bat.wav", withChunk(wav, "guan", "GUANO|Version: 1.0\n" + guano)));
        };
        const RecordingInfo slowed =
            open("TE: 10\nSamplerate: 384000\nTimestamp: 2024-05-31 22:39:11+0100").info();
        QCOMPARE(slowed.sampleRate, 384000.0);
        QCOMPARE(slowed.duration(), 0.1);
        QCOMPARE(slowed.startTime, "2024-05-31T22:39:11+01:00");
        const Recording doubtful = open("TE: 10\nSamplerate: 38400\nTimestamp: yesterday");
        QCOMPARE(doubtful.info().timeExpansion, 1.0);
        QVERIFY(doubtful.info().startTime.isEmpty());
        CHECK_CONTAINS(doubtful.warnings().join(' '), "time expansion");
    }

    void anMp3HasItsTrueLengthWhateverItsHeaderSays() {
        REQUIRE_SHARED_DATA();
        CHECK_NEAR(Recording::open(sharedFile("canids/yellowstone_wolves.mp3")).info().duration(),
                   25.0, 0.03);
    }

    void everyRealRecordingReadsToItsEnd() {
        REQUIRE_SHARED_DATA();
        int count = 0;
        for (QDirIterator files(sharedFile(""), recordingPatterns(), QDir::Files,
                                QDirIterator::Subdirectories);
             files.hasNext();) {
            const QString path = files.next();
            if (!path.contains("scipy_wav") &&
                !path.contains("empty")) { // those include broken ones
                const auto signal = Recording::open(path).channel(1);
                const auto samples = samplesOf<float>(*signal, 0, signal->length());
                QVERIFY2(std::ranges::max(samples) > std::ranges::min(samples), qPrintable(path));
                ++count;
            }
        }
        QVERIFY(count > 30);
    }
};

QTEST_GUILESS_MAIN(TestRecording)
#include "test_recording.moc"
