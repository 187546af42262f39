#include "core/audio/recording.h"
#include "core/audio/recording_list.h"
#include "core/base/error.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/shared_data.h"
#include "tests/support/wave_bytes.h"

#include <QDir>

#include <numeric>

using namespace chirpscope;
using namespace chirpscope::test;

class TestRecording : public QObject {
    Q_OBJECT

    Scratch scratch_;

private slots:
    void losslessFormatsGiveEachChannelsSamples_data() {
        QTest::addColumn<int>("format");
        QTest::addColumn<int>("rate");
        QTest::newRow("wav") << (SF_FORMAT_WAV | SF_FORMAT_PCM_16) << 100;
        QTest::newRow("WAV") << (SF_FORMAT_WAVEX | SF_FORMAT_FLOAT) << 1'000'000;
        QTest::newRow("8.wav") << (SF_FORMAT_WAV | SF_FORMAT_PCM_U8) << 8000;
        QTest::newRow("double.wav") << (SF_FORMAT_WAV | SF_FORMAT_DOUBLE) << 8000;
        QTest::newRow("big-endian.wav")
            << (SF_FORMAT_WAV | SF_FORMAT_PCM_24 | SF_ENDIAN_BIG) << 8000;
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
        QCOMPARE(recording.warnings(), QStringList());
        for (const int channel : {3, 1, 2}) {
            const auto exact = samplesOf(*recording.channel(channel), 777, 50000);
            const auto quick = samplesOf<float>(*recording.channel(channel), 777, 50000);
            for (std::size_t i = 0; i < exact.size(); i += 7) {
                CHECK_NEAR(exact[i], channels[channel - 1][777 + i],
                           recording.info().integerBits == 8 ? 0.012 : 6e-5);
                QVERIFY(quick[i] == static_cast<float>(exact[i]));
            }
        }
        CHECK_CONTAINS(errorOf([&] { recording.channel(4); }), "no channel 4");
    }

    void lossyFormatsGiveTheSameSamplesAtAnyPosition_data() {
        QTest::addColumn<int>("format");
        QTest::newRow("ogg") << (SF_FORMAT_OGG | SF_FORMAT_VORBIS);
        QTest::newRow("opus") << (SF_FORMAT_OGG | SF_FORMAT_OPUS);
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
            CHECK_CONTAINS(message, QDir::toNativeSeparators(item.first));
            CHECK_CONTAINS(message, item.second);
        }
    }

    void samplesThatAreNotNumbersReadAsSilenceWithAWarning() {
        const Recording recording =
            Recording::open(scratch_.writeSound("nan.wav", {{NAN, 2.5, INFINITY}}, 8000));
        QVERIFY(samplesOf(*recording.channel(1), 0, 3) == Samples({0, 2.5, 0}));
        CHECK_CONTAINS(recording.warnings().join(' '), "not numbers");
    }

    void anMp3HasItsTrueLengthWhateverItsHeaderSays() {
        REQUIRE_SHARED_DATA();
        CHECK_NEAR(Recording::open(sharedFile("canids/yellowstone_wolves.mp3")).info().duration(),
                   25.0, 0.03);
    }

    void everyRealRecordingReadsAsLibsndfileReadsItOrIsRefused() {
        REQUIRE_SHARED_DATA();
        QStringList refused;
        for (const auto& [info, error] : probeRecordings(recordingsIn(sharedFile("")))) {
            if (info.path.startsWith(sharedFile("reported"))) { // libsndfile misreads these
                continue;
            }
            if (!error.isEmpty()) {
                refused << info.fileName().section('-', -1);
                continue;
            }
            const auto signal = Recording::open(info.path).channel(info.channels);
            QCOMPARE(signal->length(), info.frames);
            SF_INFO header{};
            SNDFILE* file = sf_open(qPrintable(info.path), SFM_READ, &header);
            Samples frames(header.frames * header.channels);
            const sf_count_t count = sf_readf_double(file, frames.data(), header.frames);
            sf_close(file);
            QCOMPARE(info.frames, count);
            const Samples samples = samplesOf(*signal, 0, count);
            for (std::size_t i = 0; i < samples.size(); i += 3) {
                QVERIFY2(std::abs(samples[i] - frames[(i + 1) * info.channels - 1]) < 1e-6,
                         qPrintable(info.path));
            }
        }
        QCOMPARE(refused, QStringList({"empty_2c.wav", "36bit.wav", "45bit.wav", "53bit.wav",
                                       "64bit.wav", "data.wav", "chunk.wav"}));
    }
};

QTEST_GUILESS_MAIN(TestRecording)
#include "test_recording.moc"
