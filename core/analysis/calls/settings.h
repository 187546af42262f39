#pragma once

#include "core/analysis/tracks/track.h"
#include "core/base/setting.h"

namespace chirpscope {

/// How calls are found, and which are shown.
struct CallSettings {
    /// The sound that is listened to.
    std::optional<Interval> band{};
    /// Where fundamentals may lie.
    std::optional<Interval> pitch{};
    double leastConfidence = 0.5;
    double leastDurationS = 0;
    /// Whether echoes, hum, clicks and artefacts are shown too.
    bool showsAllKinds = false;

    /// A track that is not a call is always shown.
    bool shows(const Track& track) const;

    /// The first two are the confidence and the kinds, which change only what is shown.
    static SettingList declarations();
    static CallSettings from(const Settings& values);
};

/// "call", "echo", "hum", "click" or "artefact".
const std::string& soundKindName(SoundKind kind);
std::optional<SoundKind> soundKindNamed(std::string_view name);

} // namespace chirpscope
