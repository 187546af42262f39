#include "core/playback/settings.h"

namespace chirpscope {

namespace playback_setting {

const Setting speed{.key = "speed",
                    .title = "Speed",
                    .fallback = "1",
                    .limits = {1.0 / 32, 32},
                    .choices = {"0.03125", "0.05", "0.0625", "0.1", "0.125", "0.25", "0.5", "1",
                                "2", "4", "8", "16", "32"},
                    .place = Setting::Place::FlagOnly,
                    .help = "How fast to play. Pitch follows speed, as on a tape."};
const Setting loop{.key = "loop",
                   .title = "Loop",
                   .kind = Setting::Kind::Flag,
                   .fallback = "off",
                   .help = "Play again and again, until stopped."};
const Setting bandOnly{.key = "band-only",
                       .title = "Band only",
                       .kind = Setting::Kind::Flag,
                       .fallback = "off",
                       .help = "Filter out what is above and below the box, or the view."};
const Setting heterodyne{.key = "heterodyne",
                         .title = "Heterodyne",
                         .kind = Setting::Kind::Flag,
                         .fallback = "off",
                         .help = "Listen as with a bat detector: what is within 5 kHz of the "
                                 "tuning is heard as its distance from it."};
const Setting tuning{.key = "tuning",
                     .title = "Tuned to",
                     .unit = "kHz",
                     .limits = {1, 10'000},
                     .choices = {"20", "25", "35", "45", "55", "80", "110"},
                     .help = "The heterodyne's frequency. Auto takes the middle of the event's "
                             "band, or else of the focus."};
const Setting gain{.key = "gain",
                   .title = "Gain",
                   .unit = "dB",
                   .fallback = "0",
                   .limits = {-60, 80},
                   .choices = {"-12", "-6", "0", "6", "12", "18", "24", "30", "42", "60"},
                   .help = "Makes it louder or quieter. What goes beyond full scale is clipped."};
const Setting playOnSelecting{.key = "play-on-selecting",
                              .title = "Play on selecting",
                              .kind = Setting::Kind::Flag,
                              .fallback = "off",
                              .help = "Play each event as soon as it is selected."};

} // namespace playback_setting

SettingList Listening::declarations() {
    using namespace playback_setting;
    return {
        &playback_setting::speed, &gain, &playback_setting::loop, &bandOnly, &heterodyne, &tuning,
        &playOnSelecting};
}

Listening Listening::from(const Settings& values, const Region& box, double likelyHz) {
    // A project file may hold any text here.
    const auto number = [&](const Setting& setting, double otherwise) {
        return setting.limits.clamp(values.number(setting).value_or(otherwise));
    };
    Listening listening{.time = box.time,
                        .speed = number(playback_setting::speed, 1),
                        .gainDb = number(playback_setting::gain, 0),
                        .loop = values.flag(playback_setting::loop)};
    if (values.flag(playback_setting::bandOnly)) {
        listening.band = box.freq;
    }
    if (values.flag(playback_setting::heterodyne)) {
        listening.heterodyneHz = 1000 * number(playback_setting::tuning, likelyHz / 1000);
    }
    return listening;
}

} // namespace chirpscope
