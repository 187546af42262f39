#pragma once

#include "core/analysis/levels.h"
#include "core/analysis/peaks/peak_settings.h"

namespace chirpscope {

/// Each switches a group of optional columns on.
namespace column_setting {
extern const Setting raven;
extern const Setting snr;
extern const Setting contour;
extern const Setting elements;
extern const Setting belowPeak;
extern const Setting tonality;
extern const Setting fragility;
} // namespace column_setting

/// What to measure for a table.
struct MeasureOptions {
    EnergySettings settings{};
    bool withSnr = false;
    bool withVectors = false;
    bool withRavenColumns = false;
    bool withTonality = false;
    bool withFragility = false;
    bool withContour = false;
    double falseAlarmRate = PeakSettings().falseAlarmRate;
    std::optional<Calibration> calibration{};
    bool withElements = false;
    std::optional<double> belowPeakDb{};

    /// The energy settings, removeSetting, columnSettings() and the calibration, in that order.
    static SettingList declarations();
    static SettingList columnSettings();
    /// Throws SettingError on a conflict.
    static MeasureOptions from(const Settings& values);

    /// The measurement's own frames, padded enough for peaks to have a shape.
    PeakSettings peakSettings() const;

    bool operator==(const MeasureOptions&) const = default;
};

} // namespace chirpscope
