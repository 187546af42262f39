#include "core/analysis/calls/settings.h"

#include <array>

namespace chirpscope {

namespace {

const Setting callConfidence{.key = "min-confidence",
                             .title = "Least confidence",
                             .fallback = "0.5",
                             .limits = {0, 1},
                             .help = "Calls with less are hidden. Lower it for faint calls, and "
                                     "raise it for fewer, clearer ones."};
const Setting allKinds{.key = "all-kinds",
                       .title = "Show echoes, hum and clicks",
                       .kind = Setting::Kind::Flag,
                       .fallback = "off",
                       .help = "Also show what is taken for an echo, hum, a click or an artefact."};
const Setting callDuration{.key = "min-duration",
                           .title = "Shortest call",
                           .unit = "s",
                           .fallback = "0",
                           .limits = {0, 3600},
                           .help = "Shorter calls are hidden."};
const Setting callPitch{.key = "f0-range",
                        .title = "Fundamental",
                        .kind = Setting::Kind::Band,
                        .unit = "Hz",
                        .emptyWord = "any",
                        .limits = {0, 1e7},
                        .help = "Where the fundamental may lie. It settles the octave, and leaves "
                                "out other species."};
const Setting callBand{.key = "band",
                       .title = "Band",
                       .kind = Setting::Kind::Band,
                       .unit = "Hz",
                       .emptyWord = "all",
                       .limits = {0, 1e7},
                       .help = "The frequencies to search. A fundamental may lie below them."};

const std::array<std::string, 5> kindNames{"call", "echo", "hum", "click", "artefact"};

} // namespace

bool CallSettings::shows(const Track& track) const {
    return !track.voice ||
           ((showsAllKinds || track.voice->kind == SoundKind::Call) &&
            track.voice->confidence >= leastConfidence && track.time().size() >= leastDurationS);
}

SettingList CallSettings::declarations() {
    return {&callConfidence, &allKinds, &callDuration, &callPitch, &callBand};
}

CallSettings CallSettings::from(const Settings& values) {
    return {.band = values.band(callBand),
            .pitch = values.band(callPitch),
            .leastConfidence = *values.number(callConfidence),
            .leastDurationS = *values.number(callDuration),
            .showsAllKinds = values.flag(allKinds)};
}

const std::string& soundKindName(SoundKind kind) {
    return kindNames[static_cast<std::size_t>(kind)];
}

std::optional<SoundKind> soundKindNamed(std::string_view name) {
    const auto index = std::ranges::find(kindNames, name) - kindNames.begin();
    return index < std::ssize(kindNames) ? std::optional(static_cast<SoundKind>(index))
                                         : std::nullopt;
}

} // namespace chirpscope
