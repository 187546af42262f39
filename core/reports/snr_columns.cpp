#include "core/reports/snr_columns.h"

namespace chirpscope {

const Setting snrSetting{.key = "snr",
                         .title = "SNR columns",
                         .kind = Setting::Kind::Flag,
                         .fallback = "off",
                         .help = "Add columns on the signal-to-noise ratio of each event's "
                                 "strongest sound, from the Optimal Gabor analysis. Slower."};

const std::vector<SnrColumn>& snrColumns() {
    static const std::vector<SnrColumn> columns{
        {"snr_median_db", "dB",
         "The median, over the moments with sound, of the strongest sound's power over that of "
         "the noise in the band.",
         &SnrSummary::medianDb},
        {"snr_mean_db", "dB", "The same ratio for the mean power of those moments.",
         &SnrSummary::meanDb},
        {"snr_peak_db", "dB", "The highest value of that ratio.", &SnrSummary::peakDb},
        {"snr_peak_time_s", "s", "The time of the highest ratio.", &SnrSummary::peakTimeS},
        {"snr_sound_fraction", "", "The share of the box's duration in which a sound stands out.",
         &SnrSummary::soundFraction}};
    return columns;
}

} // namespace chirpscope
