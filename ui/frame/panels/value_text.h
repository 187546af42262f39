#pragma once

#include "core/base/number_text.h"

#include <QStringList>

// Measured values and their names, as the window shows them. Files keep the keys and plain units.
namespace chirpscope::ui {

class Workspace;

/// A value rounded for reading, in the unit of the files. Times get the decimals that tell
/// `sampleRate`'s frames apart, however far into the recording.
QString valueText(std::optional<double> value, std::string_view unit, double sampleRate);

/// A number that the user has typed, with a point or a comma for its decimal mark.
std::optional<double> typedNumber(QString text);

/// The unit in which one column is shown.
struct ShownUnit {
    /// That of the files.
    std::string plain{};
    QString name{};
    /// In the plain unit.
    double size = 1;
    /// As ValueColumn::words.
    QStringList words{};

    QString text(std::optional<double> value, double sampleRate) const;
};

/// Which larger and smaller units suit the sounds of a recording.
struct UnitChoice {
    bool kilohertz = false;
    bool milliseconds = false;

    static UnitChoice of(const Workspace& workspace);
    /// Moments stay in seconds, whatever durations are in.
    ShownUnit unitOf(const QString& key, const std::string& plainUnit) const;
    bool operator==(const UnitChoice&) const = default;
};

/// What the events of one level of nesting, from 1, are called.
QString levelName(int level);
/// "1 element", "12 elements".
QString elementsText(std::ptrdiff_t count);

/// "-25.7 kHz/ms", "340 Hz/s".
QString slopeText(double hertzPerSecond, int digits = 3);

/// What a column is called where it stands alone, without its unit. `title` is its name within
/// `group`, and `energyShare` the setting.
QString columnTitle(const std::string& key, const std::string& group, const std::string& title,
                    double energyShare);

/// `text` with P1 and P2 as percentages.
QString withPercentages(QString text, double energyShare);

/// A sentence on what a measurement is good for, after a space. Empty for any other column.
QString useOfColumn(const QString& key);
/// The help of a column, and of its `unit` if that needs any.
QString columnHelp(const QString& help, const std::string& unit, double energyShare);

} // namespace chirpscope::ui
