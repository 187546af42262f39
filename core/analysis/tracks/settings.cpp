#include "core/analysis/tracks/settings.h"

#include "core/base/error.h"
#include "core/base/number_text.h"

namespace chirpscope {

namespace {

const Setting startSnr{.key = "start-snr",
                       .title = "Start at",
                       .unit = "dB",
                       .fallback = "15",
                       .limits = {8, 100},
                       .help = "How far a call must stand above the noise around it. A long call "
                               "adds up to this from less. Raise it for fewer, clearer tracks."};
const Setting keepSnr{.key = "keep-snr",
                      .title = "Follow down to",
                      .unit = "dB",
                      .fallback = "6.5",
                      .limits = {4, 100},
                      .help = "A track ends where the call stays closer to the noise than this."};
const Setting leastDuration{.key = "min-duration",
                            .title = "Shortest track",
                            .unit = "s",
                            .fallback = "0",
                            .limits = {0, 3600},
                            .help = "Shorter tracks are left out."};
const Setting longestGap{.key = "max-gap",
                         .title = "Longest fade",
                         .unit = "s",
                         .limits = {0, 60},
                         .help = "The longest silence that a track bridges. By default it follows "
                                 "the length of the pieces on either side."};
const Setting trackBand{.key = "band",
                        .title = "Band",
                        .kind = Setting::Kind::Band,
                        .unit = "Hz",
                        .emptyWord = "all",
                        .limits = {0, 1e7},
                        .help = "The frequencies to search."};
const Setting levelRange{.key = "range",
                         .title = "Level range",
                         .unit = "dB",
                         .fallback = "60",
                         .limits = {1, 120},
                         .place = Setting::Place::Expert,
                         .help = "Calls this far below the loudest one nearby are left out."};
const Setting trackSigma{
    .key = "sigma",
    .title = "Window",
    .unit = "s",
    .limits = {1e-6, 10},
    .place = Setting::Place::Expert,
    .help =
        "The standard deviation of the Gaussian window. By default it adapts along each track."};
const Setting largestBend{
    .key = "max-bend",
    .title = "Sharpest bend",
    .unit = "Hz/s²",
    .limits = {1e-6, 1e15},
    .place = Setting::Place::Expert,
    .help = "The most that the chirp rate may change in a second, which sets the search window."};

} // namespace

SettingList TrackSettings::declarations() {
    return {&startSnr,  &keepSnr,    &leastDuration, &longestGap,
            &trackBand, &levelRange, &trackSigma,    &largestBend};
}

TrackSettings TrackSettings::from(const Settings& values) {
    const TrackSettings settings{.band = values.band(trackBand),
                                 .startSnrDb = *values.number(startSnr),
                                 .keepSnrDb = *values.number(keepSnr),
                                 .rangeDb = *values.number(levelRange),
                                 .leastDurationS = *values.number(leastDuration),
                                 .longestGapS = values.number(longestGap),
                                 .sigmaS = values.number(trackSigma),
                                 .bend = values.number(largestBend)};
    if (settings.keepSnrDb > settings.startSnrDb) {
        throw SettingError("The level that tracks are followed down to must not be above the level "
                           "that they start at.");
    }
    return settings;
}

void checkSearchedBand(const std::optional<Interval>& band, double highestHz) {
    if (band && band->low >= highestHz) {
        throw SettingError("The band lies above this recording's highest frequency, " +
                           frequencyText(highestHz) + ".");
    }
}

} // namespace chirpscope
