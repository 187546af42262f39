#include "core/analysis/calls/finder.h"
#include "core/analysis/calls/voices.h"
#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/separation.h"
#include "core/audio/recording.h"
#include "core/tables/project_file.h"
#include "core/tables/project_json.h"
#include "tests/calls/scenes.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/shared_data.h"
#include "tests/support/signals.h"

#include <QDir>

#include <numeric>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

constexpr int rate = 16000;

/// A call whose harmonics have `amplitudes`, in `seconds` of silence.
Samples voiced(double seconds, Interval time, const std::function<double(double)>& hertz,
               const std::vector<double>& amplitudes, double sampleRate = rate) {
    double phase = 0;
    return sampled(seconds, sampleRate, [&](double t) {
        if (!time.contains(t)) {
            return 0.0;
        }
        phase += 2 * std::numbers::pi * hertz(t) / sampleRate;
        double sum = 0;
        for (std::size_t i = 0; i < amplitudes.size(); ++i) {
            sum += amplitudes[i] * std::sin(static_cast<double>(i + 1) * phase);
        }
        return sum * std::min({(t - time.low) / 0.005, (time.high - t) / 0.005, 1.0});
    });
}

Samples noisy(const Samples& sound) {
    return mixed(sound, whiteNoise(static_cast<double>(sound.size()) / rate, rate, 0.003));
}

std::vector<Track> callsOf(const Samples& sound, const CallSettings& settings = {}) {
    const MemorySignal signal(noisy(sound), rate);
    return findCalls(signal, signal.bounds().time, settings);
}

double rising(double t) {
    return 400 + 100 * t;
}

double falling(double t) {
    return 720 - 130 * t;
}

/// Two calls whose fundamentals cross at 1.39 s.
Samples duet() {
    return mixed(voiced(3, {0.3, 2.3}, &rising, {0.1, 0.2, 0.05}),
                 voiced(3, {0.7, 2.7}, &falling, {0.15, 0.1, 0.1}));
}

double hertzAt(const Track& call, double time) {
    return pointAt(call.points, time).freqHz;
}

/// Noise with the shape of two resonances at 1.5 kHz, in `seconds` of silence.
Samples bark(double seconds, Interval time, unsigned seed) {
    Samples sound = whiteNoise(seconds, rate, 0.02, seed);
    for (std::size_t n = 0; n < sound.size(); ++n) {
        const double t = static_cast<double>(n) / rate;
        sound[n] *= std::clamp(std::min(t - time.low, time.high - t) / 0.01, 0.0, 1.0);
    }
    std::adjacent_difference(sound.begin(), sound.end(), sound.begin());
    constexpr double radius = 0.85;
    const double pull = 2 * radius * std::cos(2 * std::numbers::pi * 1500 / rate);
    for (int pass = 0; pass < 2; ++pass) {
        for (std::size_t n = 2; n < sound.size(); ++n) {
            sound[n] = 0.5 * sound[n] + pull * sound[n - 1] - radius * radius * sound[n - 2];
        }
    }
    return sound;
}

Samples soundOf(const std::shared_ptr<const Signal>& signal, std::span<const Track> calls, int id) {
    Samples alone(signal->length());
    separated(signal, calls, {id}, Part::Tracks, {})->read(0, std::span(alone));
    return alone;
}

/// Adds up the two calls and the residual in the folder "stems".
Samples sumOfStems(const Scratch& scratch, std::size_t length) {
    Samples sum(length);
    for (const QString name : {"call_1", "call_2", "residual"}) {
        Samples stem(length);
        Recording::open(scratch.path("stems/" + name + ".wav"))
            .channel(1)
            ->read(0, std::span(stem));
        sum = mixed(sum, stem);
    }
    return sum;
}

std::vector<Track> callsInShared(const QString& name) {
    const auto sound = Recording::open(sharedFile(name)).channel(1);
    return findCalls(*sound, sound->bounds().time, {});
}

double cell(const QMap<QString, QString>& row, const char* key) {
    return row.value(key).toDouble();
}

} // namespace

class TestCalls : public QObject {
    Q_OBJECT

private slots:
    void fieldScenesAreFollowedAndCounted() {
        int calls = 0;
        int followed = 0;
        int reported = 0;
        int countedRight = 0;
        int scenes = 0;
        for (const double sampleRate : {8000, 16000, 44100, 96000, 250000}) {
            for (int draw = 0; draw < 4; ++draw) {
                const CallScene scene = fieldScene(sampleRate, ++scenes);
                const MemorySignal signal(scene.samples, scene.rate);
                const auto found = findCalls(signal, signal.bounds().time, {});
                for (const Track& truth : scene.calls) {
                    const auto follows = [&](const Track& call) {
                        return shareFollowed(truth, call) >= 0.8;
                    };
                    followed += std::ranges::any_of(found, follows) ? 1 : 0;
                    ++calls;
                }
                reported += static_cast<int>(found.size());
                countedRight += chorusOfCalls(found).callers == 2 ? 1 : 0;
            }
        }
        qInfo("%d of %d calls followed, %d reported; two callers in %d of %d scenes", followed,
              calls, reported, countedRight, scenes);
        QVERIFY(followed >= 0.92 * calls);
        QVERIFY(reported <= 1.1 * calls);
        QVERIFY(countedRight >= 0.9 * scenes);
    }

    void aMissingFundamentalIsFound() {
        const auto calls = callsOf(voiced(2, {0.5, 1.5}, &rising, {0, 0.1, 0.2, 0.1, 0.05}));
        QCOMPARE(calls.size(), 1U);
        CHECK_NEAR(hertzAt(calls[0], 1), 500, 0.5);
        CHECK_NEAR(pointAt(calls[0].points, 1).amplitude, 0.25, 0.01);
        CHECK_NEAR(calls[0].time().low, 0.5, 0.03);
        CHECK_NEAR(calls[0].time().high, 1.5, 0.03);
        QCOMPARE(calls[0].voice->harmonics, 5);
    }

    void theEndsOfATrackHaveNoHooks() {
        constexpr double fastRate = 44100;
        for (const double slope : {0, 4000, -2000}) {
            for (const double start : {0.3, 0.3004, 0.3011}) {
                const auto hertz = [&](double t) { return 3000 + slope * (t - start); };
                const MemorySignal signal(
                    mixed(voiced(1, {start, start + 0.3}, hertz, {0.2}, fastRate),
                          whiteNoise(1, fastRate, 1e-4)),
                    fastRate);
                const auto calls = findCalls(signal, signal.bounds().time, {});
                QCOMPARE(calls.size(), 1U);
                CHECK_NEAR(calls[0].time().size(), 0.3, 0.005);
                for (const TrackPoint& point : calls[0].points) {
                    CHECK_NEAR(point.freqHz, hertz(point.timeS), 10);
                }
            }
        }
    }

    void aGruntOfEightCyclesIsFound() {
        const auto calls =
            callsOf(voiced(1, {0.5, 0.58}, [](double) { return 100; }, std::vector(10, 0.05)));
        QCOMPARE(calls.size(), 1U);
        CHECK_NEAR(hertzAt(calls[0], 0.54), 100, 1);
    }

    void aCallHoldsThroughAJumpButNotThroughSilence() {
        const std::vector harmonics{0.2, 0.1, 0.05};
        const auto jumps = [](double t) { return rising(t) * (t < 1 ? 1 : 1.4); };
        const auto calls = callsOf(voiced(2, {0.3, 1.7}, jumps, harmonics));
        QCOMPARE(calls.size(), 1U);
        CHECK_NEAR(hertzAt(calls[0], 1.2), 728, 1);

        const auto octave = [](double t) { return 2 * rising(t); };
        QCOMPARE(callsOf(mixed(voiced(2, {0.3, 0.9}, &rising, harmonics),
                               voiced(2, {1, 1.7}, octave, harmonics)))
                     .size(),
                 2U);
    }

    void crossingCallsKeepTheirWaysAndAreSeparated() {
        const auto signal = std::make_shared<MemorySignal>(noisy(duet()), rate);
        const auto calls = findCalls(*signal, signal->bounds().time, {});
        QCOMPARE(calls.size(), 2U);
        CHECK_NEAR(hertzAt(calls[0], 2), rising(2), 1);
        CHECK_NEAR(hertzAt(calls[1], 2), falling(2), 1);
        QCOMPARE(chorusOfCalls(calls).callers, 2);
        QCOMPARE(voicesOverTime(calls).size(), 4U);

        const Samples truth = voiced(3, {0.3, 2.3}, &rising, {0.1, 0.2, 0.05});
        const double ratioDb = distortionDb(truth, soundOf(signal, calls, 1));
        QVERIFY2(ratioDb > 13, qPrintable(QString::number(ratioDb)));
    }

    void aRoughWarbleAmongEchoesIsOneCall() {
        int whole = 0;
        constexpr int draws = 12;
        for (unsigned seed = 1; seed <= draws; ++seed) {
            const CallScene scene = warbleScene(seed);
            const MemorySignal signal(scene.samples, scene.rate);
            const Interval time = scene.calls[0].time();
            const auto covers = [&](const Track& call) {
                return call.time().clippedTo(time).size() > 0.8 * time.size();
            };
            whole +=
                std::ranges::any_of(findCalls(signal, signal.bounds().time, {}), covers) ? 1 : 0;
        }
        qInfo("%d of %d warbles are whole", whole, draws);
        QVERIFY(whole >= 0.75 * draws);
    }

    void eachPulseOfATrainIsACall() {
        constexpr int pulses = 20;
        Samples sound(2 * std::size_t{rate});
        for (int i = 0; i < pulses; ++i) {
            const double start = 0.4 + 0.045 * i;
            sound = mixed(sound, voiced(2, {start, start + 0.02}, [](double) { return 3000; },
                                        {i % 2 == 0 ? 0.2 : 0.12}));
        }
        const auto calls = callsOf(sound);
        QCOMPARE(std::ssize(calls), pulses);
        for (int i = 0; i < pulses; ++i) {
            CHECK_NEAR(calls[i].time().centre(), 0.41 + 0.045 * i, 0.005);
            CHECK_NEAR(hertzAt(calls[i], calls[i].time().centre()), 3000, 30);
        }
    }

    void cuttingSamplesOffTheStartChangesNoTrack() {
        const CallScene scene = fieldScene(rate, 3);
        const MemorySignal whole(scene.samples, rate);
        const auto calls = findCalls(whole, whole.bounds().time, {});
        for (const int cut : {1, 37}) {
            const MemorySignal rest({scene.samples.begin() + cut, scene.samples.end()}, rate);
            const auto moved = findCalls(rest, rest.bounds().time, {});
            QCOMPARE(moved.size(), calls.size());
            for (std::size_t i = 0; i < calls.size(); ++i) {
                CHECK_NEAR(moved[i].time().low * rate + cut, calls[i].time().low * rate, 1);
                CHECK_NEAR(moved[i].points.back().freqHz, calls[i].points.back().freqHz, 0.5);
            }
        }
    }

    void aNoisyCallIsOneCallWithABandAndASound() {
        const Samples truth = bark(2, {0.8, 1.1}, 2);
        const auto signal = std::make_shared<MemorySignal>(noisy(truth), rate);
        const auto calls = findCalls(*signal, signal->bounds().time, {});
        QCOMPARE(calls.size(), 1U);
        QVERIFY(calls[0].isNoisy() && calls[0].voice->noisyBand->contains({1200, 1800}));
        CHECK_NEAR(calls[0].time().low, 0.8, 0.015);
        CHECK_NEAR(calls[0].time().high, 1.1, 0.015);
        QCOMPARE(chorusOfCalls(calls).callers, 1);
        QVERIFY(distortionDb(truth, soundOf(signal, calls, 1)) > 15);
        QVERIFY(findCalls(*signal, signal->bounds().time, {.pitch = Interval{300, 600}}).empty());
    }

    void aBuzzThatNeverPausesIsOneCallButABandOfNoiseIsNone() {
        const Samples band = bark(3, {-1, 4}, 3);
        QCOMPARE(callsOf(band).size(), 0U);
        Samples buzz = band;
        for (std::size_t n = 0; n < buzz.size(); ++n) {
            const double pulse = std::sin(std::numbers::pi * 85 * static_cast<double>(n) / rate);
            buzz[n] *= 0.2 + std::pow(pulse, 4);
        }
        const auto calls = callsOf(buzz);
        QCOMPARE(calls.size(), 1U);
        QVERIFY(calls[0].isNoisy() && calls[0].time().size() > 2.9);
    }

    void aSoundThatIsCutFromALongerOneDoesNotClick() {
        const auto signal = std::make_shared<MemorySignal>(noisy(tone(1, rate, 3000, 0.2)), rate);
        for (const auto& voice : {Voice(), Voice{.noisyBand = Interval{2000, 4000}}}) {
            const std::vector<Track> calls{
                {.id = 1,
                 .points = {{0.4, 3000, 0, 0.2, 30, 0.0005}, {0.6, 3000, 0, 0.2, 30, 0.0005}},
                 .voice = voice}};
            const Samples alone = soundOf(signal, calls, 1);
            // This filter cancels a steady tone, and leaves whatever changes its amplitude quickly.
            const double pull = 2 * std::cos(2 * std::numbers::pi * 3000 / rate);
            double most = 0;
            for (std::size_t n = 2; n < alone.size(); ++n) {
                most = std::max(most, std::abs(alone[n] - pull * alone[n - 1] + alone[n - 2]));
            }
            QVERIFY(std::ranges::max(alone) > 0.15);
            QVERIFY2(most < 0.02, qPrintable(QString::number(most)));
        }
    }

    void aNoisyCallHasARowAndAStemButNoFundamental() {
        const Scratch scratch;
        const Samples sound =
            noisy(mixed(bark(2, {0.3, 0.6}, 4), voiced(2, {1, 1.6}, &rising, {0.1})));
        const Outcome outcome =
            runCli({"calls", scratch.writeSound("a.wav", {sound}, rate), "--summary",
                    scratch.path("s.csv"), "--stems", scratch.path("stems")});
        QCOMPARE(rowsOf(outcome.out).front().value("call"), "2");
        const auto rows = rowsOf(contentsOf(scratch.path("s.csv")));
        QCOMPARE(rows.size(), 2);
        for (const char* key : {"start_f0_hz", "mean_f0_hz", "harmonics"}) {
            QVERIFY(rows[0].value(key).isEmpty() && !rows[1].value(key).isEmpty());
        }
        QVERIFY(cell(rows[0], "low_hz") < 1200 && cell(rows[0], "high_hz") > 1800);
        QVERIFY(distortionDb(sound, sumOfStems(scratch, sound.size())) > 60);
    }

    void aNoisyCallSurvivesTheProjectFile() {
        const Scratch scratch;
        const auto calls = callsOf(bark(2, {0.8, 1.1}, 2));
        Project project;
        project.recordings.push_back({.path = scratch.path("a.wav"), .tracks = calls});
        const QString path = scratch.write("a.chirpscope", projectJson(project, scratch.path("")));
        QVERIFY(calls.at(0).isNoisy());
        QVERIFY(readProject(path).project.recordings.at(0).tracks.at(0) == calls[0]);
    }

    void realNoisyCallsAndChirpsAreOneCallEach() {
        REQUIRE_SHARED_DATA();
        QCOMPARE(std::ranges::count_if(callsInShared("field/raven.flac"), &Track::isNoisy), 3);
        QCOMPARE(std::ranges::count_if(callsInShared("field/cicada.flac"), &Track::isNoisy), 1);
        const auto fox = callsInShared("field/fox_bark.flac");
        QVERIFY(fox.at(0).isNoisy() && fox[0].time().contains({0.7, 1}));
        const auto isChirp = [](const Track& call) { return call.time().size() > 0.08; };
        QCOMPARE(std::ranges::count_if(callsInShared("field/cricket.flac"), isChirp), 4);
        QVERIFY(callsInShared("field/water_noise.flac").empty());
    }

    void humAndAReflectionAreHiddenUnlessAskedFor() {
        const auto sweep = [](double t) { return 6000 - 20000 * (t - 1); };
        const Samples sound =
            mixed(mixed(tone(3, rate, 150, 0.02), voiced(3, {1, 1.1}, sweep, {0.3})),
                  voiced(3, {1, 1.1}, sweep, {0.05}), 800);
        QCOMPARE(callsOf(sound).size(), 1U);
        const auto all = callsOf(sound, {.showsAllKinds = true});
        QCOMPARE(all.size(), 3U);
        QCOMPARE(all[0].voice->kind, SoundKind::Hum);
        QCOMPARE(all[2].voice->kind, SoundKind::Echo);
    }

    void noiseClicksAndSilenceGiveNoCalls() {
        Samples sound = whiteNoise(10, rate, 0.01, 5);
        for (unsigned click = 1; click < 30; ++click) {
            sound = mixed(sound, whiteNoise(0.001 * click, rate, 0.3, click),
                          std::size_t{5000} * click);
        }
        QCOMPARE(callsOf(sound).size(), 0U);
        for (const std::size_t length : {0, 10, 100, 20000}) {
            const MemorySignal silence(Samples(length), rate);
            QVERIFY(findSounds(silence, silence.bounds().time, {}).empty());
        }
    }

    void aCallRunsThroughBlocksAlikeOnAnyNumberOfThreads() {
        const auto wavers = [](double t) { return 500 + 30 * std::sin(3 * t); };
        const MemorySignal signal(noisy(voiced(34, {15, 19}, wavers, {0.1, 0.1})), rate);
        const auto calls = findCalls(signal, signal.bounds().time, {});
        QCOMPARE(calls.size(), 1U);
        CHECK_NEAR(calls[0].time().size(), 4, 0.1);
        QVERIFY(calls == findCalls(signal, signal.bounds().time, {}, {.threads = 2}));
    }

    void callsOfALongRecordingAreEachFoundOnceAndWhole() {
        // At this rate a block lasts 300 s, and the finder joins the pieces of eight blocks at a
        // time. So it pauses at 2400 s and 4800 s, and each time holds back the last block's calls.
        constexpr double lowRate = 400;
        constexpr double seconds = 5400;
        const std::vector<Interval> times{{100, 112},   {1794, 1806}, {2070, 2082},
                                          {2094, 2106}, {2250, 2262}, {2394, 2406},
                                          {2430, 2442}, {3750, 5000}, {5380, 5392}};
        const auto wavers = [](double t) { return 50 + 10 * std::sin(t / 4); };
        Samples sound = whiteNoise(seconds, lowRate, 0.003);
        for (const Interval time : times) {
            const auto hertz = [&](double t) { return wavers(time.low + t); };
            sound = mixed(std::move(sound),
                          voiced(time.size(), {0, time.size()}, hertz, {0.1, 0.1, 0.05}, lowRate),
                          static_cast<std::size_t>(time.low * lowRate));
        }
        const MemorySignal signal(std::move(sound), lowRate);

        const auto calls = findCalls(signal, signal.bounds().time, {});
        QCOMPARE(calls.size(), times.size());
        for (std::size_t i = 0; i < times.size(); ++i) {
            CHECK_NEAR(calls[i].time().low, times[i].low, 0.5);
            CHECK_NEAR(calls[i].time().high, times[i].high, 0.5);
            QCOMPARE(calls[i].voice->harmonics, 3);
            for (int second = 1; second < times[i].size(); ++second) {
                const double time = times[i].low + second;
                CHECK_NEAR(hertzAt(calls[i], time), wavers(time), 0.2);
            }
        }
        QVERIFY(calls == findCalls(signal, signal.bounds().time, {}, {.threads = 3}));
    }

    void commandLineWritesPointsSummaryAndStemsThatSumToTheInput() {
        const Scratch scratch;
        const Samples sound = noisy(duet());
        const QString audio = scratch.writeSound("duet.wav", {sound}, rate);
        const Outcome outcome = runCli({"calls", audio, "--summary", scratch.path("s.csv"),
                                        "--measure", "--stems", scratch.path("stems")});
        QCOMPARE(outcome.status, 0);
        QVERIFY(outcome.out.startsWith("call,time_s,f0_hz,amplitude,snr_db\n"));
        const auto point = rowsOf(outcome.out).at(8);
        CHECK_NEAR(cell(point, "f0_hz"), rising(cell(point, "time_s")), 1);

        const QByteArray summary = contentsOf(scratch.path("s.csv"));
        CHECK_CONTAINS(summary, ",call,duration_s,start_f0_hz,end_f0_hz,min_f0_hz,max_f0_hz,"
                                "harmonics,mean_snr_db,least_callers,");
        const auto row = rowsOf(summary).at(0);
        CHECK_NEAR(cell(row, "end_f0_hz"), 630, 6);
        CHECK_NEAR(cell(row, "high_hz"), 3 * 630, 18);
        QCOMPARE(cell(row, "harmonics"), 3);
        QCOMPARE(cell(row, "least_callers"), 2);
        CHECK_NEAR(cell(row, "total_energy"), 0.0525, 0.004);

        CHECK_NEAR(sumOfStems(scratch, sound.size())[20000], sound[20000], 1e-6);
        QCOMPARE(runCli({"calls", audio, "--min-confidence", "2"}).status, 2);
        QCOMPARE(runCli({"calls", audio, "--band", "9000:12000"}).status, 1);
        QCOMPARE(rowsOf(runCli({"calls", audio, "--f0-range", "2000:3000"}).out).size() <
                     rowsOf(outcome.out).size(),
                 true);
    }

    void aBriefSteadyStackIsOneCall() {
        const auto calls = callsOf(
            voiced(1, {0.4, 0.44}, [](double) { return 900.0; }, {0, 0, 0, 0.01, 0.006, 0.02}));
        QCOMPARE(calls.size(), 1);
        CHECK_NEAR(hertzAt(calls[0], 0.42), 900, 10);
    }

    void shardsOfAFolderMergeIntoTheWhole() {
        const Scratch scratch;
        QVERIFY(QDir().mkpath(scratch.path("survey")));
        scratch.writeSound("survey/a.wav", {noisy(duet())}, rate);
        scratch.writeSound("survey/b.wav", {noisy(voiced(1, {0.2, 0.8}, &rising, {0.1}))}, rate);
        const QStringList command{"calls", scratch.path("survey")};
        const Outcome whole = runCli(command + QStringList{"--summary", scratch.path("whole.csv")});
        QCOMPARE(rowsOf(whole.out).back().value("file"), "b.wav");
        for (const QString shard : {"1", "2"}) {
            const QStringList flags{"--shard", shard + "/2", "-o", scratch.path(shard + ".csv")};
            QCOMPARE(runCli(command + flags).status, 0);
        }
        const Outcome merged = runCli({"merge", scratch.path("1.csv"), scratch.path("2.csv"),
                                       "--summary", scratch.path("merged.csv")});
        QCOMPARE(merged.out, whole.out);
        QCOMPARE(contentsOf(scratch.path("merged.csv")), contentsOf(scratch.path("whole.csv")));
    }

    void eventsGetTheContourOfTheirMainCall() {
        const Scratch scratch;
        const auto arch = [](double t) {
            return 1000 + 200 * std::sin(std::numbers::pi * (t - 0.5));
        };
        const Samples sound =
            mixed(voiced(3, {0.5, 1.5}, arch, {0.1, 0.2}), voiced(3, {0.2, 1.8}, &rising, {0.03}));
        const QString events = scratch.write("e.csv", "begin_s,end_s\n0.4,1.6\n2.2,2.8\n");
        const auto rows =
            rowsOf(runCli({"measure", scratch.writeSound("a.wav", {noisy(sound)}, rate), "--events",
                           events, "--contour"})
                       .out);
        QCOMPARE(rows.size(), 2);
        CHECK_NEAR(cell(rows[0], "start_f0_hz"), 1000, 12);
        CHECK_NEAR(cell(rows[0], "max_f0_hz"), 1200, 2);
        CHECK_NEAR(cell(rows[0], "mean_f0_hz"), 1000 + 400 / std::numbers::pi, 6);
        QCOMPARE(cell(rows[0], "f0_inflections"), 1);
        QVERIFY(rows[1].contains("mean_f0_hz") && rows[1].value("mean_f0_hz").isEmpty());
    }

    void realWolvesAreCountedAndTheirTracksNumbered() {
        REQUIRE_SHARED_DATA();
        const auto mixture =
            Recording::open(sharedFile("contours/wolves_mixed/ab.flac")).channel(1);
        QCOMPARE(chorusOfCalls(findCalls(*mixture, mixture->bounds().time, {})).callers, 2);

        const auto wolf = Recording::open(sharedFile("contours/wolves/wolf_b.flac")).channel(1);
        QVERIFY(findCalls(*wolf, wolf->bounds().time, {}).size() <= 3);
        const VoicedTracks found = findVoicedTracks(*wolf, {{1, 5}, {0, 2100}}, {});
        QCOMPARE(found.callers, 1);
        int checked = 0;
        for (const Track& track : found.tracks) {
            if (track.time().size() > 1) {
                // Its fundamental stays from 370 to 420 Hz.
                CHECK_NEAR(hertzAt(track, track.time().centre()) / track.harmonic, 395, 30);
                ++checked;
            }
        }
        QVERIFY(checked >= 4);
    }
};

QTEST_GUILESS_MAIN(TestCalls)
#include "test_calls.moc"
