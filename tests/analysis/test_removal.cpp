#include "core/analysis/removal/cleaned_sound.h"
#include "core/analysis/removal/interference.h"
#include "core/reports/measured_table.h"
#include "core/reports/methods_text.h"
#include "tests/support/shared_data.h"
#include "tests/support/signals.h"

#include <QTest>

#include <cmath>
#include <numeric>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

constexpr double rate = 22050;
constexpr Removal both{true, true};
/// The call sweeps from 3 to 5 kHz between 1 and 1.3 s.
constexpr Region looseBox{{0.85, 1.6}, {2000, 6000}};

Samples callAt(double start, double seconds = 2.5) {
    return mixed(Samples(static_cast<std::size_t>(seconds * rate)),
                 sweep(0.3, rate, 3000, 2000 / 0.3, 0.1), static_cast<std::size_t>(start * rate));
}

Samples withHiss(const Samples& sound, double deviation, unsigned seed = 1) {
    return mixed(sound,
                 whiteNoise(static_cast<double>(sound.size()) / rate, rate, deviation, seed));
}

/// Convolves with noise that falls 60 dB in `decay` seconds and has `share` of the energy.
Samples withEchoes(const Samples& sound, double share, double decay) {
    Samples response = whiteNoise(decay, rate, 1, 7);
    for (std::size_t i = 0; i < response.size(); ++i) {
        response[i] *= std::pow(10, -3 * static_cast<double>(i) / rate / decay);
    }
    const double scale = std::sqrt(
        share / std::inner_product(response.begin(), response.end(), response.begin(), 0.0));
    Samples result = sound;
    for (std::size_t i = 0; i < sound.size(); ++i) {
        for (std::size_t k = 0; sound[i] != 0 && k < std::min(response.size(), sound.size() - i);
             ++k) {
            result[i + k] += scale * sound[i] * response[k];
        }
    }
    return result;
}

EnergyDistribution measured(const Samples& sound, Removal removal, Region box = looseBox,
                            Stft stft = {}) {
    return measureEnergy(MemorySignal(sound, rate), box, {.stft = stft, .removal = removal});
}

double decibels(double ratio) {
    return 10 * std::log10(ratio);
}

/// Duration and bandwidth are within 10% or one step, and the energy is within `toleranceDb`.
bool agree(const EnergyDistribution& found, const EnergyDistribution& truth, double toleranceDb) {
    const auto within = [](const Spread& a, const Spread& b, const Grid& grid) {
        return std::abs(a.range.size() - b.range.size()) <=
               std::max(0.1 * b.range.size(), 1.001 * grid.step);
    };
    return found.peak && within(*found.inTime, *truth.inTime, truth.times) &&
           within(*found.inFrequency, *truth.inFrequency, truth.frequencies) &&
           std::abs(decibels(*found.totalEnergy / *truth.totalEnergy)) <= toleranceDb;
}

Samples cleaned(const Samples& sound, Removal removal, SoundPart part = SoundPart::Cleaned) {
    const MemorySignal signal(sound, rate);
    return samplesOf(*cleanedSignal(signal, removal, signal.bounds(), {}, part));
}

double energyOf(const Samples& sound, Interval time) {
    const auto first = sound.begin() + std::llround(time.low * rate);
    return std::inner_product(first, first + std::llround(time.size() * rate), first, 0.0);
}

Samples difference(Samples a, const Samples& b) {
    std::ranges::transform(a, b, a.begin(), std::minus());
    return a;
}

double largestOf(const Samples& sound) {
    return std::abs(std::ranges::max(sound, {}, [](double sample) { return std::abs(sample); }));
}

std::size_t indexOfMeasurement(const std::string& key) {
    return std::ranges::find(measurements(), key, &Measurement::key) - measurements().begin();
}

/// Ten hours of a repeated sound, which counts the samples that are read.
class EndlessSignal final : public Signal {
public:
    explicit EndlessSignal(Samples loop) : loop_(std::move(loop)) {}

    double sampleRate() const override { return rate; }
    std::int64_t length() const override { return 36000 * static_cast<std::int64_t>(rate); }
    void read(std::int64_t first, std::span<float> out) const override { fill(first, out); }
    void read(std::int64_t first, std::span<double> out) const override { fill(first, out); }

    mutable std::atomic<std::int64_t> samplesRead = 0;

private:
    template <typename Sample>
    void fill(std::int64_t first, std::span<Sample> out) const {
        samplesRead += std::ssize(out);
        std::size_t next = std::max<std::int64_t>(first, 0);
        for (Sample& sample : zeroOutside(first, out, length())) {
            sample = static_cast<Sample>(loop_[next++ % loop_.size()]);
        }
    }

    Samples loop_;
};

} // namespace

class TestRemoval : public QObject {
    Q_OBJECT

private slots:
    void theSettingTakesBothInEitherOrder() {
        const auto parsed = [](const char* text) {
            return Removal::from(Settings().set(removeSetting, text));
        };
        QCOMPARE(parsed("noise,echoes"), both);
        QCOMPARE(parsed("echoes,noise"), both);
        QCOMPARE(parsed("echoes"), (Removal{false, true}));
        QVERIFY(!parsed("off").any());
        QVERIFY_THROWS_EXCEPTION(SettingError, parsed("wind"));
        QCOMPARE(parsed(both.settingText().c_str()), both);
        QCOMPARE(both.words(), std::string("noise and echoes removed"));
    }

    void negativeEnergyIsPooledWithItsNeighbours() {
        // The running sum -1, 3, 1, 6, 5 becomes 0, 2, 2, 5, 5.
        std::vector<double> energy{-1, 4, -2, 5, -1};
        poolNegativeEnergy(energy);
        QCOMPARE(energy, (std::vector<double>{0, 2, 0, 3, 0}));
    }

    void noiseIsRemovedWithoutBias() {
        const EnergyDistribution truth = measured(callAt(1), {});
        constexpr double deviation = 0.05;
        QVERIFY(!agree(measured(withHiss(callAt(1), deviation), {}), truth, 1));
        constexpr unsigned draws = 8;
        double energy = 0;
        for (unsigned seed = 1; seed <= draws; ++seed) {
            const EnergyDistribution found = measured(withHiss(callAt(1), deviation, seed), both);
            QVERIFY(agree(found, truth, 0.6));
            energy += *found.totalEnergy / draws;
            const double noise =
                deviation * deviation * looseBox.time.size() * looseBox.freq.size() / (rate / 2);
            QVERIFY(std::abs(*found.standing->overNoiseDb - decibels(*truth.totalEnergy / noise)) <
                    1);
            QVERIFY(!found.standing->overEchoesDb);
        }
        QVERIFY(std::abs(decibels(energy / *truth.totalEnergy)) < 0.15);
    }

    void echoesAreFittedAndRemoved() {
        const EnergyDistribution truth = measured(callAt(1), {});
        QVERIFY(!agree(measured(echoing_, {}), truth, 1));
        for (const Removal removal : {both, Removal{false, true}}) {
            const EnergyDistribution found = measured(echoing_, removal);
            QVERIFY(agree(found, truth, 1));
            QVERIFY(std::abs(*found.standing->overEchoesDb - 3) < 2);
            QVERIFY(std::abs(*found.standing->echoDecaySeconds - 0.7) < 0.2);
        }
        QVERIFY(agree(measured(echoing_, {true, false}), measured(echoing_, {}), 0.2));
    }

    void anyGridGivesTheCallAlone() {
        const Samples sound = withHiss(echoing_, 0.02, 3);
        for (const Stft stft : {Stft{1024, 256, 32}, Stft{301, 301, 77, Window::Blackman},
                                Stft{128, 128, 128, Window::Hamming}}) {
            const EnergyDistribution found = measured(sound, both, looseBox, stft);
            const EnergyDistribution truth = measured(callAt(1), {}, looseBox, stft);
            QCOMPARE(found.times.start, truth.times.start);
            QCOMPARE(found.spectrum.size(), truth.spectrum.size());
            QVERIFY(agree(found, truth, 1.5));
        }
    }

    void dryCallsSteadyNotesAndCloseNeighboursAreUnharmed() {
        const Samples note =
            mixed(Samples(std::size_t{6} * 22050), tone(4, rate, 4000, 0.1), 22050);
        const Samples train = mixed(mixed(callAt(0.65), callAt(1)), callAt(1.35));
        const std::vector<std::pair<Samples, Region>> cases{
            {callAt(1), looseBox},
            {note, {{0.9, 5.1}, looseBox.freq}},
            {note, {{2.9, 3.1}, looseBox.freq}},
            {tone(3, rate, 4000, 0.1), {{0, 3}, looseBox.freq}},
            {train, {{0.98, 1.32}, looseBox.freq}}};
        for (const auto& [dry, box] : cases) {
            for (const double deviation : {0.0, 0.002}) {
                const Samples sound = withHiss(dry, deviation);
                QVERIFY(agree(measured(sound, both, box), measured(dry, {}, box), 0.1));
                const double harm = energyOf(difference(cleaned(sound, both), dry), box.time);
                QVERIFY(decibels(harm / energyOf(dry, box.time)) < -25);
            }
        }
    }

    void contoursHoldOnlyTheCall() {
        const EnergyDistribution found = measured(withHiss(callAt(1), 0.03), both);
        std::size_t onCall = 0;
        for (std::size_t i = 0; i < found.contourTimes.size(); ++i) {
            const double hertz = 3000 + (found.contourTimes[i] - 1) * 2000 / 0.3;
            onCall += std::abs(found.peakContour[i] - hertz) < 100 ? 1 : 0;
        }
        QVERIFY(onCall >= 25);
        QVERIFY(found.contourTimes.size() <= onCall + 2);
    }

    void theLevelOfTheRecordingDoesNotMatter() {
        const EnergyDistribution usual = measured(echoing_, both);
        for (const double gain : {0x1p-20, 0x1p31}) {
            Samples sound = echoing_;
            std::ranges::transform(sound, sound.begin(), [gain](double x) { return gain * x; });
            const EnergyDistribution found = measured(sound, both);
            QCOMPARE(found.inTime->range, usual.inTime->range);
            QCOMPARE(*found.totalEnergy / gain / gain, *usual.totalEnergy);
        }
    }

    void aHumBesideACallIsNoise() {
        const Samples sound = withHiss(mixed(callAt(1), tone(2.5, rate, 2300, 0.04)), 0.002);
        QVERIFY(agree(measured(sound, both), measured(callAt(1), {}), 0.3));
        const Region fromZero{looseBox.time, {0, 6000}};
        const Samples offset = mixed(withHiss(callAt(1), 0.002), Samples(sound.size(), 0.5));
        QVERIFY(agree(measured(offset, both, fromZero), measured(callAt(1), {}, fromZero), 0.3));
    }

    void aBoxWithoutACallIsTooFaint() {
        for (const double deviation : {0.0, 0.05}) {
            const EnergyDistribution found = measured(whiteNoise(2.5, rate, deviation), both);
            QVERIFY(found.standing->tooFaint);
            QVERIFY(std::ranges::none_of(valuesOf(found),
                                         [](auto value) { return value.has_value(); }));
            QVERIFY(found.warnings.back().find("too faint") != std::string::npos);
        }
    }

    void tinyRecordingsAndBoxesAreHandled() {
        for (const double seconds : {1 / rate, 0.01, 0.05}) {
            const Samples sound = whiteNoise(seconds, rate, 0.1);
            QVERIFY(measured(sound, both, {{0, 0}, {rate, rate}}).standing);
            QVERIFY(measured(sound, both, {{0, 1}, {0, rate}}, {4, 4, 1}).standing);
            QVERIFY(largestOf(cleaned(sound, both)) < 1);
        }
    }

    void aLongBoxFollowsChangingNoise() {
        // The noise grows by 14 dB in three minutes.
        Samples calls(static_cast<std::size_t>(180 * rate));
        for (std::size_t second = 2; second < 180; second += 12) {
            calls = mixed(std::move(calls), callAt(1), second * 22050);
        }
        Samples sound = whiteNoise(180, rate, 0.004);
        for (std::size_t i = 0; i < sound.size(); ++i) {
            sound[i] = calls[i] + sound[i] * std::pow(5, static_cast<double>(i) / rate / 180);
        }
        const Region box{{0, 180}, looseBox.freq};
        QVERIFY(agree(measured(sound, both, box), measured(calls, {}, box), 0.3));
    }

    void theCellsShownAreThoseMeasured() {
        const MemorySignal signal(withHiss(callAt(1), 0.01), rate);
        for (const Removal removal : {Removal{}, both}) {
            const EnergySettings settings{.removal = removal};
            const EnergyDistribution energy = measureEnergy(signal, looseBox, settings);
            const MeasuredCells cells = measuredCells(signal, looseBox, settings);
            QCOMPARE(cells.times.count, energy.times.count);
            const double total = std::reduce(cells.power.begin(), cells.power.end(), 0.0) *
                                 cells.times.step * cells.frequencies.step;
            QVERIFY(std::abs(total / *energy.totalEnergy - 1) < 0.005);
            const MeasuredCells pooled = measuredCells(signal, looseBox, settings, 10);
            QVERIFY(pooled.times.count <= 10);
            QCOMPARE(std::ranges::max(pooled.power), static_cast<float>(energy.peak->power));
        }
    }

    void interferenceNamesItsCause() {
        const auto interferenceIn = [](const Samples& sound) {
            return measureInterference(MemorySignal(sound, rate), looseBox, measured(sound, {}),
                                       {});
        };
        QVERIFY(!interferenceIn(withHiss(callAt(1), 0.001)).causes.any());
        QCOMPARE(interferenceIn(withHiss(callAt(1), 0.05)).causes, (Removal{true, false}));
        const Interference echoes =
            interferenceIn(withHiss(withEchoes(callAt(1), 1.5, 0.9), 0.001));
        QCOMPARE(echoes.causes, (Removal{false, true}));
        QVERIFY(echoes.causeOfValue[indexOfMeasurement("p2_time_s")].echoes);
        QVERIFY(!echoes.causeOfValue[indexOfMeasurement("p1_freq_hz")].any());
    }

    void theCleanedSoundIsCloserToTheCall() {
        const Samples call = callAt(1);
        const Samples noisy = withHiss(call, 0.03);
        const auto errorOf = [&](const Samples& sound, Interval time) {
            return decibels(energyOf(difference(sound, call), time));
        };
        QVERIFY(errorOf(cleaned(noisy, both), {0, 2.5}) < errorOf(noisy, {0, 2.5}) - 15);
        QVERIFY(errorOf(cleaned(echoing_, {false, true}), {1.33, 2}) <
                errorOf(echoing_, {1.33, 2}) - 8);
    }

    void aHeldNoteAmongLoudEchoesKeepsItsSound() {
        const Samples note = mixed(Samples(static_cast<std::size_t>(3.5 * rate)),
                                   sweep(1.5, rate, 3000, 30, 0.1), static_cast<std::size_t>(rate));
        const Samples sound = withHiss(withEchoes(note, 1, 0.6), 1e-4);
        const Samples dry = cleaned(sound, {.echoes = true});
        QCOMPARE_GT(decibels(energyOf(dry, {1.3, 2.4}) / energyOf(sound, {1.3, 2.4})), -4.0);
        QCOMPARE_LT(decibels(energyOf(dry, {2.6, 3}) / energyOf(sound, {2.6, 3})), -10.0);
    }

    void aSurgeOfTheNoiseIsTurnedDownWithTheRest() {
        const Samples sound = mixed(whiteNoise(3, rate, 0.01), whiteNoise(0.3, rate, 0.017, 2),
                                    static_cast<std::size_t>(rate));
        QCOMPARE_LT(decibels(energyOf(cleaned(sound, both), {1, 1.3}) / energyOf(sound, {1, 1.3})),
                    -20.0);
    }

    void thePartsSumToTheRecording() {
        const Samples sum =
            mixed(cleaned(echoing_, both), cleaned(echoing_, both, SoundPart::TakenOut));
        QVERIFY(largestOf(difference(sum, echoing_)) < 1e-9);
    }

    void blocksJoinWithoutATrace() {
        // With no echoes to remove, every gain is 1, from the first sample to the last.
        const Samples noise = whiteNoise(7, rate, 0.1);
        QVERIFY(largestOf(difference(cleaned(noise, {false, true}), noise)) < 1e-5);
    }

    void noiseAloneLeavesNoSpecks() {
        const Samples noise = whiteNoise(7, rate, 0.1);
        QVERIFY(largestOf(cleaned(noise, both)) < 0.1 * largestOf(noise));
    }

    void readsInAnyOrderOnAnyThreadsAgree() {
        const Samples sound = withHiss(mixed(callAt(1.9, 8), echoing_, 80000), 0.01);
        const Samples inOrder = cleaned(sound, both);
        const MemorySignal signal(sound, rate);
        const auto shared = cleanedSignal(signal, both, signal.bounds(), {});
        constexpr std::size_t pieces = 49;
        Samples scattered(sound.size());
        const std::size_t size = sound.size() / pieces;
        parallelFor(pieces, {.threads = 4}, [&](std::size_t i) {
            const std::size_t first = (i * 20 + 31) % pieces * size;
            shared->read(static_cast<std::int64_t>(first),
                         std::span(scattered).subspan(first, size));
        });
        QVERIFY(scattered == inOrder);
    }

    void aLongRecordingIsReadOnlyWhereAskedAndCanBeCancelled() {
        const auto source = std::make_shared<EndlessSignal>(echoing_);
        const CleanedSound sound(source, both, source->bounds());
        const StopSource stop;
        const auto signal = sound.signal(SoundPart::Cleaned, stop.token());
        QCOMPARE(source->samplesRead.load(), 0);
        Samples samples(22050);
        signal->read(source->length() / 2 + 22050, samples);
        QVERIFY(largestOf(samples) > 0.05);
        QVERIFY(static_cast<double>(source->samplesRead) < 120 * rate);
        stop.requestStop();
        QVERIFY_THROWS_EXCEPTION(Cancelled, signal->read(22050, samples));
        sound.signal()->read(22050, samples);
        QVERIFY(largestOf(samples) > 0.05);
    }

    void fieldCallsComeOutAsTheCleanOnes() {
        REQUIRE_SHARED_DATA();
        const std::vector<std::pair<QString, Region>> calls{
            {"lamb", {{0.893, 2.679}, {100, 6000}}}, {"loon", {{0.945, 2.834}, {500, 4000}}}};
        for (const auto& [name, box] : calls) {
            const QString stem = sharedFile("field/" + name);
            const EnergyDistribution truth =
                measureEnergy(*Recording::open(stem + "_clean.flac", {}).channel(1), box, {});
            for (const char* version : {"_clean", "_noise_10dB", "_echoes"}) {
                const auto signal = Recording::open(stem + version + ".flac", {}).channel(1);
                const EnergyDistribution found = measureEnergy(*signal, box, {.removal = both});
                if (name + version != "loon_echoes") {
                    QVERIFY2(agree(found, truth, 1.5), qPrintable(name + version));
                    continue;
                }
                // Echoes as loud as this narrow call colour it, so it only comes closer.
                const double plain = measureEnergy(*signal, box, {}).inTime->range.size();
                QVERIFY(found.inTime->range.size() < 0.95 * plain);
                QVERIFY(found.inTime->range.size() > 0.9 * truth.inTime->range.size());
                QVERIFY(found.standing->overEchoesDb.value_or(INFINITY) < 6);
            }
        }
    }

    void aTableSaysWhatWasRemoved() {
        REQUIRE_SHARED_DATA();
        const Recording recording = Recording::open(sharedFile("field/loon_noise_10dB.flac"), {});
        Settings settings;
        settings.set(column_setting::raven, "on").set(column_setting::contour, "on");
        const auto rowOf = [&](Interval time) {
            const MeasureOptions options = MeasureOptions::from(settings);
            Event event;
            event.setBox({time, {500, 4000}});
            const MeasuredValues values = measureRow(recording, event, options, {}).values;
            std::map<QString, std::optional<double>> row;
            for (const ValueColumn& column : measurementColumns(options)) {
                row[column.ravenName] = values.at(row.size());
            }
            return row;
        };
        const auto plain = rowOf({0.945, 2.834});
        QVERIFY(!plain.contains("too_faint"));
        settings.set(removeSetting, "noise");
        const auto alone = rowOf({0.945, 2.834});
        QCOMPARE(alone.at("too_faint"), 0.0);
        QVERIFY(alone.at("time_range_s") < plain.at("Dur 90% (s)"));
        QCOMPARE(alone.at("Agg Entropy (bits)"), plain.at("Agg Entropy (bits)"));
        const auto empty = rowOf({0.2, 0.8});
        QCOMPARE(empty.at("too_faint"), 1.0);
        QVERIFY(!empty.at("time_range_s") && !empty.at("call_over_noise_db"));
        QVERIFY(methodsText(MeasureOptions::from(settings)).contains("with the noise removed"));
    }

private:
    const Samples echoing_ = withHiss(withEchoes(callAt(1), 0.5, 0.7), 0.001);
};

QTEST_GUILESS_MAIN(TestRemoval)
#include "test_removal.moc"
