#include "ui/frame/panels/value_text.h"

#include "core/reports/measured_table.h"
#include "ui/frame/style/theme.h"
#include "ui/model/workspace.h"

#include <QRegularExpression>

#include <cmath>

namespace chirpscope::ui {
namespace {

int decimalsOfSeconds(double sampleRate) {
    return std::clamp(static_cast<int>(std::log10(sampleRate)), 3, 6);
}

QString percentageOf(double share) {
    return qs(roundedText(100 * share, 4)) + '%';
}

/// For the columns whose own titles need their group to make sense.
const std::map<std::string, const char*>& standaloneTitles() {
    static const std::map<std::string, const char*> titles{
        {"time_range_s", QT_TRANSLATE_NOOP("Columns", "%1 duration")},
        {"freq_range_hz", QT_TRANSLATE_NOOP("Columns", "%1 bandwidth")},
        {"time_asymmetry", QT_TRANSLATE_NOOP("Columns", "Time asymmetry")},
        {"freq_asymmetry", QT_TRANSLATE_NOOP("Columns", "Freq. asymmetry")},
        {"time_concentration_s", QT_TRANSLATE_NOOP("Columns", "Time concentration")},
        {"freq_concentration_hz", QT_TRANSLATE_NOOP("Columns", "Freq. concentration")},
        {"time_spread_s", QT_TRANSLATE_NOOP("Columns", "Time spread")},
        {"freq_spread_hz", QT_TRANSLATE_NOOP("Columns", "Freq. spread")},
        {"time_skew", QT_TRANSLATE_NOOP("Columns", "Time skew")},
        {"freq_skew", QT_TRANSLATE_NOOP("Columns", "Freq. skew")},
        {"envelope_peak_energy", QT_TRANSLATE_NOOP("Columns", "Envelope peak energy")},
        {"envelope_peak_time_s", QT_TRANSLATE_NOOP("Columns", "Envelope peak time")},
        {"spectrum_peak_energy", QT_TRANSLATE_NOOP("Columns", "Spectrum peak energy")},
        {"spectrum_peak_freq_hz", QT_TRANSLATE_NOOP("Columns", "Dominant freq.")},
        {"start_f0_hz", QT_TRANSLATE_NOOP("Columns", "Start freq.")},
        {"end_f0_hz", QT_TRANSLATE_NOOP("Columns", "End freq.")},
        {"inband_power_db_u", QT_TRANSLATE_NOOP("Columns", "In-band power re 1 U")}};
    return titles;
}

} // namespace

QString valueText(std::optional<double> value, std::string_view unit, double sampleRate) {
    if (!value) {
        return "–";
    }
    if (unit == "s") {
        return qs(fixedText(*value, decimalsOfSeconds(sampleRate)));
    }
    if (unit == "Hz" || unit == "Hz/s") {
        const bool steep = unit == "Hz/s" && std::abs(*value) >= 1e4;
        return qs(fixedText(*value, steep ? 0 : sampleRate < 2500 ? 2 : 1));
    }
    return qs(roundedText(*value, 4));
}

std::optional<double> typedNumber(QString text) {
    return parseNumber(text.replace(',', '.').toStdString());
}

QString ShownUnit::text(std::optional<double> value, double sampleRate) const {
    if (value && !words.empty()) {
        return words.value(static_cast<qsizetype>(*value));
    }
    if (!value || size == 1) {
        return valueText(value, plain, sampleRate);
    }
    const int decimals = plain == "s" ? decimalsOfSeconds(sampleRate) - 3 : plain == "Hz" ? 3 : 2;
    return qs(fixedText(*value / size, decimals));
}

UnitChoice UnitChoice::of(const Workspace& workspace) {
    constexpr double kilohertzFrom = 5'000;
    constexpr double ultrasoundFrom = 30'000;
    const double top = workspace.automatic->band.high;
    return {top > kilohertzFrom, top > ultrasoundFrom};
}

ShownUnit UnitChoice::unitOf(const QString& key, const std::string& plainUnit) const {
    if (plainUnit == "s" && milliseconds && !isMoment(key)) {
        return {plainUnit, "ms", 1e-3};
    }
    if (plainUnit == "Hz" && kilohertz) {
        return {plainUnit, "kHz", 1e3};
    }
    if (plainUnit == "Hz/s" && kilohertz) {
        return {plainUnit, milliseconds ? "kHz/ms" : "kHz/s", milliseconds ? 1e6 : 1e3};
    }
    return {plainUnit, qs(plainUnit)};
}

QString levelName(int level) {
    return level == 1   ? QObject::tr("Whole events")
           : level == 2 ? QObject::tr("Elements")
                        : QObject::tr("Elements, level %1").arg(level);
}

QString elementsText(std::ptrdiff_t count) {
    return count == 1 ? QObject::tr("1 element") : QObject::tr("%L1 elements").arg(count);
}

QString slopeText(double hertzPerSecond, int digits) {
    return std::abs(hertzPerSecond) >= 1e6
               ? qs(frequencyText(hertzPerSecond / 1000, digits)) + "/ms"
               : qs(frequencyText(hertzPerSecond, digits)) + "/s";
}

QString columnTitle(const std::string& key, const std::string& group, const std::string& title,
                    double energyShare) {
    if (const auto own = standaloneTitles().find(key); own != standaloneTitles().end()) {
        return translated(own->second, "Columns").replace("%1", percentageOf(energyShare));
    }
    const QString brief = withPercentages(translated(title), energyShare)
                              .replace("frequency", "freq.")
                              .replace("absolute slope", "|slope|");
    if (key.starts_with("shift_")) {
        return "± " + brief;
    }
    const bool needsGroup = group.ends_with("contour") || group == "SNR";
    return needsGroup ? translated(group) + ": " + brief.toLower() : brief;
}

QString withPercentages(QString text, double energyShare) {
    return text.replace("P1", percentageOf((1 - energyShare) / 2))
        .replace("P2", percentageOf((1 + energyShare) / 2));
}

QString useOfColumn(const QString& key) {
    const auto found = std::ranges::find(measurements(), key.toStdString(), &Measurement::key);
    return found == measurements().end() ? QString() : ' ' + translated(found->use);
}

QString columnHelp(const QString& help, const std::string& unit, double energyShare) {
    // The manual gives these for any share. Here the share is known.
    static const QRegularExpression example(R"(: \d+% when the energy share P is 0\.9)");
    QString text = translated(help.toStdString())
                       .remove(example)
                       .replace("(1 - P) / 2", "P1")
                       .replace("(1 + P) / 2", "P2")
                       .replace("the energy share P", percentageOf(energyShare) + " of the energy");
    if (unit.starts_with("FS")) {
        text += QObject::tr(" FS is full scale: the largest sample that the file can hold.");
    }
    return withPercentages(text, energyShare);
}

} // namespace chirpscope::ui
