#include "tests/support/checks.h"
#include "tests/survey/study.h"

using namespace chirpscope::test;

namespace {

constexpr int pcm16 = SF_FORMAT_WAV | SF_FORMAT_PCM_16;

Samples limited(Samples samples, double limit) {
    for (double& sample : samples) {
        sample = std::clamp(sample, -limit, limit);
    }
    return samples;
}

QByteArray audioMothComment(const QByteArray& gain) {
    return "Recorded at 21:00:00 03/05/2024 (UTC) by AudioMoth 0000000000000001 at " + gain +
           " gain while battery was 4.2V and temperature was 15.0C.";
}

} // namespace

/// Warnings about values that cannot be compared, and about the recordings that they come from.
class TestComparability : public QObject {
    Q_OBJECT

private slots:
    void mixedRatesAreNamedOnceIfTheyHaveRows() {
        const Scratch scratch;
        QStringList command{"measure"};
        for (const auto& [name, rate] :
             {std::pair{"a.wav", 8000}, {"b.wav", 48000}, {"c.wav", 48000}}) {
            command << scratch.writeSound(name, {tone(0.3, rate, 3000, 0.5)}, rate);
        }
        const QString errors = runCli(command).errors;
        CHECK_CONTAINS(errors, "sample rates differ (8 kHz in a.wav, 48 kHz in b.wav and 1 more)");
        QCOMPARE(errors.count("warning"), 1);
        command << "--events"
                << scratch.write("events.csv", "file,begin_s,end_s\nb.wav,0,0.2\nc.wav,0,0.2\n");
        QVERIFY(!runCli(command).errors.contains("sample rates"));
    }

    void aMergeFindsWhatNoShardCouldSee() {
        const Scratch scratch;
        record(scratch, "night/a.wav", 5, audioMothComment("low"));
        record(scratch, "night/b.wav", 5, audioMothComment("high"));
        for (const QString name : {"night/c.wav", "night/d.wav"}) {
            scratch.writeSound(name, {limited(tone(1, 200, 10, 3), 0.9999)}, 200, pcm16);
        }
        QStringList merge{"merge"};
        for (const QString shard : {"1", "2"}) {
            merge << scratch.path(shard + ".csv");
            QVERIFY(!runCli({"measure", scratch.path("night"), "--fft", "64", "--shard",
                             shard + "/2", "-o", merge.back()})
                         .errors.contains("gains"));
        }
        const QString errors = runCli(merge).errors;
        CHECK_CONTAINS(errors, "different gains (high in b.wav, low in a.wav)");
        CHECK_CONTAINS(errors, "clipped (2), such as event 1 of c.wav");
        QVERIFY(!errors.contains("sample rates"));
    }

    void onlyAWaveThatIsCutFlatIsClipped_data() {
        QTest::addColumn<double>("hertz");
        QTest::addColumn<double>("amplitude");
        QTest::addColumn<double>("limit");
        QTest::addColumn<bool>("isClipped");
        QTest::newRow("overloaded") << 1000.0 << 2.0 << 1.0 << true;
        QTest::newRow("by half a decibel") << 1000.0 << 1.06 << 1.0 << true;
        QTest::newRow("near half the rate") << 19001.0 << 2.0 << 1.0 << true;
        QTest::newRow("just under full scale") << 1000.0 << 2.0 << 0.99 << true;
        QTest::newRow("touching full scale") << 1000.0 << 1.0 << 1.0 << false;
        QTest::newRow("low and touching it") << 61.0 << 1.0 << 1.0 << false;
        QTest::newRow("floating point beyond it") << 1000.0 << 2.0 << 9.0 << false;
    }
    void onlyAWaveThatIsCutFlatIsClipped() {
        QFETCH(const double, hertz);
        QFETCH(const double, amplitude);
        QFETCH(const double, limit);
        QFETCH(const bool, isClipped);
        const Scratch scratch;
        const Samples call = limited(tone(0.2, 48000, hertz, amplitude), limit);
        const QString sound =
            scratch.writeSound("a.wav", {mixed(whiteNoise(1, 48000, 1e-7), call, 24000)}, 48000,
                               limit > 1 ? SF_FORMAT_WAV | SF_FORMAT_FLOAT : pcm16);
        const Outcome outcome =
            runCli({"measure", sound, "--events",
                    scratch.write("a.csv", "begin_s,end_s\n0.1,0.3\n0.45,0.75\n")});
        QCOMPARE(outcome.status, 0);
        QCOMPARE(outcome.errors.contains("clipped (1), such as event 2 of a.wav"), isClipped);
        QCOMPARE(outcome.errors.contains("clipped"), isClipped);
    }

    void aSensitivityInAnotherUnitIsExplained() {
        const Scratch scratch;
        const QString sound = record(scratch, "a.wav", 5);
        const Outcome outcome = runCli({"measure", sound, "--sensitivity", "-18"});
        QCOMPARE(outcome.status, 2);
        CHECK_CONTAINS(outcome.errors, "dB re 1 V/Pa (dBV), subtract 120");
        CHECK_CONTAINS(runCli({"measure", sound, "--sensitivity", "165"}).errors, "minus sign");
    }

    void everySubcommandThatOpensARecordingGivesItsWarnings() {
        const Scratch scratch;
        record(scratch, "night/20240503_160000.wav", 5, audioMothComment("low"));
        for (int n = 1; n <= 8; ++n) {
            const QString name = QString("night/cut_%1.wav").arg(n);
            scratch.write(name, contentsOf(record(scratch, name, 5)).chopped(400));
        }
        const QString night = scratch.path("night");
        const QString table = scratch.write("calls.csv", "file,begin_s,end_s\ncut_1.wav,1,2\n");
        const QString project = scratch.path("calls.chirpscope");
        for (const QStringList& command :
             {QStringList{"events", table, "--audio", night, "-o", project},
              QStringList{"summary", table, "--audio", night}, QStringList{"events", project},
              QStringList{"summary", project}}) {
            const QString errors = runCli(command).errors;
            CHECK_CONTAINS(errors, "20240503_160000.wav: Its start times disagree");
            CHECK_CONTAINS(errors, "cut_1.wav: The file is shorter than its header says");
            QCOMPARE(errors.count("shorter than its header"), 3);
            CHECK_CONTAINS(errors, "More recordings have such a warning (5)");
        }
    }
};

QTEST_GUILESS_MAIN(TestComparability)
#include "test_comparability.moc"
