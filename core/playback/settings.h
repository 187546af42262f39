#pragma once

#include "core/base/setting.h"

namespace chirpscope {

namespace playback_setting {
extern const Setting speed;
extern const Setting loop;
extern const Setting bandOnly;
extern const Setting heterodyne;
extern const Setting tuning;
extern const Setting gain;
extern const Setting playOnSelecting;
} // namespace playback_setting

/// How a stretch of sound is to be heard.
struct Listening {
    /// A heterodyne passes what is this near to its tuning.
    static constexpr double heterodyneReachHz = 5000;

    Interval time{};
    /// All else is filtered out.
    std::optional<Interval> band{};
    /// Pitch follows speed, as on a tape.
    double speed = 1;
    /// A frequency f is heard as its distance from this, before the speed applies.
    std::optional<double> heterodyneHz{};
    double gainDb = 0;
    bool loop = false;

    static SettingList declarations();
    /// `box` under `values`. An automatic heterodyne is tuned to `likelyHz`.
    static Listening from(const Settings& values, const Region& box, double likelyHz);

    bool operator==(const Listening&) const = default;
};

} // namespace chirpscope
