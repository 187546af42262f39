#include "core/analysis/fragility.h"
#include "core/reports/measured_table.h"
#include "core/reports/methods_text.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/shared_data.h"
#include "tests/support/tables.h"

#include <QDir>
#include <QRegularExpression>

#include <numbers>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

constexpr double rate = 8000;

MeasureOptions optionsOf(const std::map<std::string, std::string>& flags) {
    Settings values;
    for (const Setting* setting : MeasureOptions::declarations()) {
        if (flags.contains(setting->key)) {
            values.set(*setting, flags.at(setting->key));
        }
    }
    return MeasureOptions::from(values);
}

/// The cells of one event's row that are not empty.
std::map<QString, double> rowOf(const Samples& samples, const Region& box,
                                const std::map<std::string, std::string>& flags) {
    const Scratch scratch;
    const MeasureOptions options = optionsOf(flags);
    Event event;
    event.setBox(box);
    const MeasuredValues values =
        measureRow(Recording::open(scratch.writeSound("a.wav", {samples}, rate)), event, options,
                   {})
            .values;
    const std::vector<ValueColumn> columns = measurementColumns(options);
    std::map<QString, double> row;
    for (std::size_t i = 0; i < std::max(values.size(), columns.size()); ++i) {
        if (values.at(i)) {
            row[columns.at(i).name] = *values[i];
        }
    }
    return row;
}

std::map<std::string, Fragility> fragilityOf(const Samples& samples, const Region& box) {
    const MemorySignal signal(samples, rate);
    const std::vector<Fragility> all =
        measureFragility(signal, box, measureEnergy(signal, box, {}), {});
    std::map<std::string, Fragility> byKey;
    for (std::size_t i = 0; i < all.size(); ++i) {
        byKey[measurements()[i].key] = all[i];
    }
    return byKey;
}

} // namespace

/// Fragility, the columns that Raven's users expect, calibration and the methods text.
class TestTrust : public QObject {
    Q_OBJECT

private slots:
    void aCallWellInsideItsBoxHasNoFragileExtent() {
        const auto all = fragilityOf(mixed(Samples(80000), sweep(2, rate, 1500, 500), 32000),
                                     {{2, 8}, {500, 3500}});
        for (const char* key : {"center_time_s", "time_range_s", "p1_freq_hz", "freq_range_hz"}) {
            CHECK_NEAR(*all.at(key).shift, 0, 1e-9);
            QVERIFY(!all.at(key).fragile);
        }
        QVERIFY(!all.at("total_energy").fragile);
    }

    void aToneThatTheBoxCutsHasAFragileDurationButASoundFrequency() {
        const auto all = fragilityOf(tone(20, rate, 1000), {{5, 15}, {500, 1500}});
        // Both ends move by 1 s, and 90% of the box is the range. A frame is 32 ms.
        CHECK_NEAR(*all.at("time_range_s").shift, 1.8, 0.064);
        CHECK_NEAR(*all.at("p1_time_s").shift, 0.95, 0.064);
        CHECK_NEAR(*all.at("total_energy").shift, 0.5 * 2, 0.032);
        QVERIFY(all.at("time_range_s").fragile && all.at("total_energy").fragile);
        CHECK_NEAR(*all.at("center_freq_hz").shift, 0, 1e-9);
        QVERIFY(!all.at("center_freq_hz").fragile);
    }

    void edgesStayWithinTheRecording() {
        const Region bounds{{0, 10}, {0, 4000}};
        QCOMPARE(movedBoxes({{2, 3}, {100, 200}}, bounds, true).size(), 10U);
        QCOMPARE(movedBoxes(bounds, bounds, true).size(), 5U);
        QCOMPARE(movedBoxes({{2, 3}, {100, 200}}, bounds, false).size(), 6U);
    }

    void fragilityIsExportedOnRequest() {
        const Region box{{5, 15}, {500, 1500}};
        const auto row = rowOf(tone(20, rate, 1000), box, {{"fragility", "on"}});
        CHECK_NEAR(row.at("shift_time_range_s"), 1.8, 0.064);
        QVERIFY(row.at("fragile_values") >= 4);
        QVERIFY(!rowOf(tone(20, rate, 1000), box, {}).contains("fragile_values"));
    }

    void quartilesAndEntropiesHaveTheirAnalyticValues() {
        // Unwindowed tones on bin centres fill one bin each: four in turn, for 1.024 s each.
        Samples steps(std::size_t{4} * 8192);
        for (std::size_t i = 0; i < 4; ++i) {
            steps =
                mixed(steps, tone(1.024, rate, 500.0 * static_cast<double>(i + 1), 0.5), i * 8192);
        }
        const Region box{{0, 4.096}, {0, 4000}};
        const auto row =
            rowOf(steps, box, {{"raven-columns", "on"}, {"window", "rectangular"}, {"hop", "512"}});
        CHECK_NEAR(row.at("aggregate_entropy_bits"), 2, 1e-6);
        CHECK_NEAR(row.at("average_entropy_bits"), 0, 1e-6);
        CHECK_NEAR(row.at("q1_time_s"), 1.024, 0.033);
        CHECK_NEAR(row.at("q3_time_s"), 3.072, 0.033);
        CHECK_NEAR(row.at("inband_power_db"), 10 * std::log10(0.125), 1e-6);
        CHECK_NEAR(row.at("avg_power_density_db"), 10 * std::log10(0.125 / 257), 1e-6);
        QVERIFY(!row.contains("inband_snr_db")); // nothing lies beside the box

        // Hann shares such a tone among three bins, as 1 to 4 to 1.
        const auto hann =
            rowOf(tone(3, rate, 1000), {{1, 2}, {0, 4000}}, {{"raven-columns", "on"}});
        CHECK_NEAR(hann.at("average_entropy_bits"), std::log2(6) - 4.0 / 3, 1e-6);

        const auto swept =
            rowOf(sweep(4, rate, 1000, 500), {{0, 4}, {0, 4000}}, {{"raven-columns", "on"}});
        CHECK_NEAR(swept.at("q1_freq_hz"), 1500, 16);
        CHECK_NEAR(swept.at("freq_iqr_hz"), 1000, 16);
    }

    void levelsInSampleUnitsHaveTheirAnalyticValues() {
        // A file of floats counts as one of 16 bits. The box holds 65 of the 512 bins.
        const auto row =
            rowOf(tone(9, rate, 1000, 0.5), {{2, 6}, {500, 1500}}, {{"raven-columns", "on"}});
        const double rms = 16384 / std::numbers::sqrt2;
        const double level = 20 * std::log10(rms);
        CHECK_NEAR(row.at("filtered_rms_u"), rms, 0.01);
        CHECK_NEAR(row.at("leq_db_u"), level, 1e-5);
        CHECK_NEAR(row.at("inband_power_db_u"), level, 1e-5);
        CHECK_NEAR(row.at("avg_power_db_u"), level + 10 * std::log10(512.0 / 65), 1e-5);
        CHECK_NEAR(row.at("energy_db_u"), level + 10 * std::log10(4 * rate), 1e-5);
        CHECK_NEAR(row.at("sel_db_u"), level + 10 * std::log10(4), 1e-5);
    }

    void averagePowerDensityEqualsRavensToThePrintedDigit() {
        REQUIRE_SHARED_DATA();
        const MeasureOptions options = optionsOf({{"raven-columns", "on"}});
        const std::vector<ValueColumn> columns = measurementColumns(options);
        const auto column = std::ranges::find(columns, "avg_power_density_db", &ValueColumn::name);
        const QDir folder(sharedFile("raven_oracle/humpback_power"));
        int compared = 0;
        for (const QString& name : folder.entryList({"*.txt"})) {
            const auto recording =
                Recording::open(folder.filePath(name.section("_annot", 0, 0) + ".wav"));
            for (const Event& event : readTable(folder.filePath(name)).table.events) {
                if (event.time.high <= recording.info().duration()) {
                    const double ours =
                        *measureRow(recording, event, options, {}).values[column - columns.begin()];
                    QCOMPARE(QString::number(ours, 'f', 2).toDouble(),
                             event.extras[column->ravenName].toDouble());
                    ++compared;
                }
            }
        }
        QCOMPARE(compared, 117);
    }

    void theInBandRatioIsThatOfThePowers() {
        // The noise has a quarter of its power of 0.01 in the band, and the tone has 0.02.
        const Samples samples = mixed(whiteNoise(12, rate, 0.1), tone(2, rate, 1500, 0.2), 40000);
        for (const char* hop : {"256", "32"}) {
            const auto row =
                rowOf(samples, {{5, 7}, {1000, 2000}}, {{"raven-columns", "on"}, {"hop", hop}});
            CHECK_NEAR(row.at("inband_snr_db"), 10 * std::log10(0.02 / 0.0025), 0.3);
        }
    }

    void aPascalReadsNinetyFourDecibelsInAir() {
        // 10 mV/Pa and 20 dB of gain give 0.1 V, of a full scale of 2 V.
        const Samples samples = tone(6, rate, 1000, 0.05 * std::numbers::sqrt2);
        std::map<std::string, std::string> flags{
            {"sensitivity", "-160"}, {"gain", "20"}, {"full-scale", "2"}, {"denoise", "0.5"}};
        const double level = 20 * std::log10(1e6 / 20);
        const auto air = rowOf(samples, {{1, 5}, {500, 1500}}, flags);
        CHECK_NEAR(air.at("spl_db_re_20upa"), level, 1e-4);
        CHECK_NEAR(air.at("sel_db_re_20upa"), level + 10 * std::log10(4), 0.04);
        CHECK_NEAR(air.at("peak_psd_db_re_20upa"), level - 10 * std::log10(1.5 * rate / 512), 1e-4);
        flags["reference"] = "1";
        CHECK_NEAR(rowOf(samples, {{1, 5}, {500, 1500}}, flags).at("spl_db_re_1upa"), 120, 1e-4);
        CHECK_CONTAINS(errorOf([] { optionsOf({{"sensitivity", "-38"}}); }), "-300 to -80");
    }

    void aSilentBoxHasEveryColumnEmpty() {
        QVERIFY(rowOf(Samples(8000), {{0.2, 0.8}, {0, 4000}}, everything_).empty());
    }

    void ravensNamesAreNeverUsedTwice() {
        QStringList names;
        for (const ValueColumn& column :
             measurementColumns(optionsOf({{"raven-columns", "on"}, {"energy", "0.5"}}))) {
            names << column.ravenName;
        }
        QCOMPARE(names.removeDuplicates(), 0);
        QVERIFY(names.contains("Q1 Freq (Hz)") && names.contains("Agg Entropy (bits)"));
    }

    void theMethodsTextGivesTheSettings() {
        const QString plain = methodsText({}, 48000);
        CHECK_CONTAINS(plain, "Hann window of 512 samples, a hop of 256 samples (50% overlap)");
        CHECK_CONTAINS(plain, "5.33 ms by 93.8 Hz");
        CHECK_CONTAINS(plain, "central 90% of the energy, from 5% to 95%");
        QVERIFY(plain.contains(QRegularExpression(R"(Chirpscope \d+\.\d+)")) &&
                !plain.contains("µPa"));
        const QString full = methodsText(optionsOf(everything_));
        for (const char* part : {"Blackman-Harris", "75% of its cells", "-170 dB re 1 V/µPa",
                                 "2% of the peaks", "out by 10%"}) {
            CHECK_CONTAINS(full, part);
        }
    }

private:
    const std::map<std::string, std::string> everything_{
        {"raven-columns", "on"},      {"snr", "on"},           {"tonality", "on"},
        {"fragility", "on"},          {"sensitivity", "-170"}, {"denoise", "0.75"},
        {"window", "blackman-harris"}};
};

QTEST_GUILESS_MAIN(TestTrust)
#include "test_trust.moc"
