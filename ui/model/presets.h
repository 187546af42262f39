#pragma once

#include "core/base/setting.h"

#include <QString>
#include <QStringList>

class QJsonObject;

namespace chirpscope::ui {

/// A way to show and measure a kind of sound, whatever the sample rate. What it leaves out is
/// automatic.
struct Preset {
    QString name = "Auto";
    std::optional<double> windowS{};
    std::optional<Interval> band{};
    /// Values of stftSettings().
    Settings spectrogram{};
    /// The window that events are measured with.
    std::optional<double> measuringWindowS{};
    /// The keys of the values that the card leads with, and that the table shows.
    QStringList values{};

    bool operator==(const Preset&) const = default;
};

/// Throws SettingError for impossible settings.
Preset presetFrom(const QJsonObject& object);
QJsonObject objectFrom(const Preset& preset);

/// Auto first.
std::vector<Preset> builtInPresets();

/// Where the user's own presets are kept.
QString userPresetsPath();

/// None if there is no such file. Throws Error if it is damaged or from a newer version.
std::vector<Preset> readPresets(const QString& path);
void writePresets(const QString& path, const std::vector<Preset>& presets);

} // namespace chirpscope::ui
