#include "core/analysis/denoise.h"
#include "core/analysis/measurements.h"
#include "core/audio/recording.h"
#include "core/base/number_text.h"
#include "core/tables/column_map.h"
#include "tests/analysis/naive_energy.h"
#include "tests/support/checks.h"
#include "tests/support/shared_data.h"
#include "tests/support/tables.h"

#include <QDir>

#include <numbers>
#include <numeric>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

constexpr double rate = 8000;

std::map<std::string, double> byKey(const EnergyDistribution& energy) {
    std::map<std::string, double> values;
    for (const Measurement& measurement : measurements()) {
        if (const auto value = measurement.value(energy)) {
            values[measurement.key] = *value;
        }
    }
    return values;
}

EnergyDistribution measure(const Samples& samples, const Region& box,
                           const EnergySettings& settings = {}) {
    return measureEnergy(MemorySignal(samples, rate), box, settings);
}

} // namespace

class TestEnergy : public QObject {
    Q_OBJECT

private slots:
    void all38ValuesEqualANaiveImplementation_data() {
        QTest::addColumn<int>("window");
        for (const std::string& name : windowNames()) {
            QTest::newRow(name.c_str()) << static_cast<int>(*windowNamed(name));
        }
    }

    void all38ValuesEqualANaiveImplementation() {
        QFETCH(int, window);
        const auto taper = static_cast<Window>(window);
        const Samples samples =
            mixed(sweep(0.3, rate, 600, 7000, 0.3), whiteNoise(0.3, rate, 0.1, window));
        const Region call{{0.0312, 0.2603}, {410, 3300}};
        const std::vector<std::pair<Region, EnergySettings>> cases{
            {call, {{128, 128, 64, taper}}},
            {call, {{101, 77, 19, taper}, 0.75, 0.9}},
            {call, {{64, 48, 48, taper}, 0.5, 0.31, Interval{1010, 1990}}},
            {{{0, 0.4}, {0, 4000}}, {{4, 4, 2, taper}}}};
        for (const auto& [box, settings] : cases) {
            const auto actual = byKey(measure(samples, box, settings));
            const auto expected = naiveEnergy(samples, rate, box, settings);
            QCOMPARE(expected.size(), 38U);
            QCOMPARE(actual.size(), 38U);
            for (const auto& [key, value] : expected) {
                const double scale =
                    key.ends_with("per_s") ? std::max(1e3, std::abs(value)) : std::abs(value);
                QVERIFY2(std::abs(actual.at(key) - value) <= 1e-9 * scale, key.c_str());
            }
        }
    }

    void totalEnergyIsTheIntegralOfTheSquare() {
        // Squared Hann windows add up to a constant at 75% overlap, so this holds for any signal.
        for (const std::int64_t size : {4, 500, 65536}) {
            const Samples burst = mixed(whiteNoise(1, rate, 0.2), Samples(8000, 0.1));
            const Samples samples = mixed(Samples(160000), burst, 70000);
            const double integral =
                std::inner_product(burst.begin(), burst.end(), burst.begin(), 0.0) / rate;
            const auto energy = measure(samples, {{0, 20}, {0, 4000}}, {{size, size, size / 4}});
            CHECK_NEAR(*energy.totalEnergy / integral, 1, 1e-10);
            CHECK_NEAR(std::accumulate(energy.spectrum.begin(), energy.spectrum.end(), 0.0) /
                           integral,
                       1, 1e-10);
        }
    }

    void aSteadyToneHasItsAnalyticValues() {
        // A Hann window puts 2/3 of a bin-centred tone in its bin, and 1/6 in each neighbour.
        auto values = byKey(measure(tone(4, rate, 1000, 0.5), {{1, 3}, {500, 1500}}));
        const double bin = rate / 512;
        QCOMPARE(values["center_freq_hz"], 1000.0);
        QCOMPARE(values["freq_range_hz"], 2 * bin);
        QCOMPARE(values["freq_concentration_hz"], 3 * bin);
        QCOMPARE(values["freq_asymmetry"], 0.5);
        QCOMPARE(values["peak_power"], 0.125 * 2 / 3 / bin);
        QCOMPARE(values["envelope_peak_energy"], 0.125 * 256 / rate);
        QCOMPARE(values["time_range_s"], (58 - 3) * 256 / rate); // 5% and 95% of 62 equal frames
        QCOMPARE(values["peak_contour_total_abs_slope_hz_per_s"], 0.0);
    }

    void contoursFollowASweepAndCountAVibratosTurns() {
        auto rising = byKey(measure(sweep(2, rate, 500, 1200), {{0.2, 1.8}, {0, 4000}}));
        CHECK_NEAR(rising["center_contour_mean_slope_hz_per_s"], 1200, 12);
        CHECK_NEAR(rising["peak_contour_mean_abs_slope_hz_per_s"], 1200, 12);
        QCOMPARE(rising["peak_contour_inflections"], 0.0);
        const Samples vibrato = sampled(3, rate, [](double t) {
            return std::cos(2 * std::numbers::pi * 2000 * t +
                            300 * std::cos(2 * std::numbers::pi * t));
        });
        QCOMPARE(byKey(measure(vibrato, {{0.1, 2.9}, {0, 4000}}))["center_contour_inflections"],
                 6.0);
    }

    void concentrationLeavesOutGapsThatTheSpreadIncludes() {
        const Samples two =
            mixed(mixed(Samples(32000), tone(0.5, rate, 1000), 4000), tone(0.5, rate, 1000), 24000);
        const auto energy = measure(two, {{0, 4}, {0, 4000}}, {.energyFraction = 0.99});
        CHECK_NEAR(energy.inTime->concentration, 1, 0.07);
        CHECK_NEAR(energy.inTime->extremes.size(), 3, 0.07);
        QVERIFY(energy.contourTimes.size() < 40); // silent frames have no contour point
    }

    void tiesGoToTheEarliestAndPercentilesDoNotInterpolate() {
        const Samples energy{1, 3, 3, 1};
        const Spread spread = *spreadOf(energy, {10, 1, 4}, 0.375);
        QCOMPARE(spread.center, 11.0);
        QCOMPARE(spread.peakAt, 11.0);
        QVERIFY(spread.extremes == Interval(11, 11));
        QVERIFY(spreadOf(energy, {10, 1, 4}, 1)->range == Interval(10, 13));
    }

    void denoisingRanksExactlyAndSparesBinsWithNoNoise() {
        Samples cells;
        for (int frame = 1; frame <= 10; ++frame) {
            cells.insert(cells.end(), {frame * 1.0, frame == 1 ? 5.0 : 0.0});
        }
        denoise(cells, 2, 0.7, {});
        QCOMPARE(cells[1], 5.0);
        QCOMPARE(cells[12], 0.0);
        QCOMPARE(cells[14], 1.0);
        QCOMPARE(cells[18], 3.0);
    }

    void undefinedValuesAreEmpty() {
        const auto silent = measure(Samples(8000), {{0.1, 0.9}, {0, 4000}});
        QVERIFY(byKey(silent).empty());
        CHECK_CONTAINS(silent.warnings.at(0).c_str(), "silent");
        QVERIFY(byKey(measure(tone(1, rate, 1000), {{2, 3}, {0, 4000}})).empty());

        const auto point = measure(tone(1, rate, 1000), {{0.5, 0.5}, {1003, 1004}});
        const auto values = byKey(point);
        QCOMPARE(point.warnings.size(), 2U);
        QCOMPARE(values.at("center_time_s"), (15 * 256 + 255.5) / rate);
        QCOMPARE(values.at("center_freq_hz"), 1000.0);
        QCOMPARE(values.size(), 38U - 4 - 10); // the four ratios, and both contours
    }

    void coarseAndOverhangingBoxesGetAWarning() {
        const Samples samples = tone(1, rate, 1000);
        QVERIFY(measure(samples, {{0, 1}, {0, 4000}}).warnings.empty());
        CHECK_CONTAINS(measure(samples, {{0.5, 0.55}, {0, 4000}}).warnings.at(0).c_str(),
                       "only 2 frames");
        CHECK_CONTAINS(measure(samples, {{0, 9}, {0, 4000}}).warnings.at(0).c_str(),
                       "past the end");
    }

    void ravensNamesAreUsedOnlyForRavensMeasures() {
        const Measurement& p1 = *std::ranges::find(measurements(), "p1_freq_hz", &Measurement::key);
        QCOMPARE(p1.ravenColumn({}), "Freq 5% (Hz)");
        QCOMPARE(p1.ravenColumn({.energyFraction = 0.5}), "Q1 Freq (Hz)");
        QCOMPARE(p1.ravenColumn({.energyFraction = 0.8}), "p1_freq_hz");
        QCOMPARE(p1.ravenColumn({.denoiseFraction = 0.5}), "p1_freq_hz");
    }

    void ravensOwnValuesAreReproducedToThePrintedDigit() {
        REQUIRE_SHARED_DATA();
        const EnergySettings settings{{2048, 1024, 256, Window::Hann}};
        const QMap<QString, std::pair<std::string, int>> columns{
            {"centerfreqhz", {"center_freq_hz", 1}}, {"freq5hz", {"p1_freq_hz", 1}},
            {"freq95hz", {"p2_freq_hz", 1}},         {"bw90hz", {"freq_range_hz", 1}},
            {"centertimes", {"center_time_s", 3}},   {"dur90s", {"time_range_s", 1}}};
        int rows = 0;
        int compared = 0;
        for (const QFileInfo& file :
             QDir(sharedFile("raven_oracle/gibbon_trills")).entryInfoList({"*.txt"})) {
            const auto signal = Recording::open(file.filePath().chopped(3) + "wav").channel(1);
            const Grid frames = settings.stft.times(*signal);
            // Raven printed times to 1 ms, so an edge this near a frame could lie on either side.
            const auto doubtful = [&](double edge) {
                return std::abs(edge - frames.at(frames.nearest(edge))) <= 0.0005;
            };
            for (const Event& event : readTable(file.filePath()).table.events) {
                ++rows;
                if (doubtful(event.time.low) || doubtful(event.time.high)) {
                    continue;
                }
                auto values = byKey(measureEnergy(*signal, event.box(22050), settings));
                for (auto cell = event.extras.begin(); cell != event.extras.end(); ++cell) {
                    if (columns.contains(plainHeading(cell.key()))) {
                        const auto [key, decimals] = columns[plainHeading(cell.key())];
                        QCOMPARE(fixedText(values[key], decimals),
                                 fixedText(cell->toDouble(), decimals));
                        ++compared;
                    }
                }
            }
        }
        QCOMPARE(rows, 332);
        QCOMPARE(compared, 6 * 76);
    }
};

QTEST_GUILESS_MAIN(TestEnergy)
#include "test_energy.moc"
