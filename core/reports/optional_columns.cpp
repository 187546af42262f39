#include "core/reports/optional_columns.h"

#include "core/analysis/below_peak.h"
#include "core/analysis/fragility.h"
#include "core/analysis/peaks/tonality.h"
#include "core/analysis/tracks/summary.h"
#include "core/base/number_text.h"
#include "core/reports/event_sound.h"
#include "core/reports/event_track_table.h"
#include "core/views/gabor/event_snr.h"

namespace chirpscope {
namespace {

struct MeasuredBox {
    const Signal& signal;
    int integerBits;
    Region box;
    const EnergyDistribution& energy;
    /// The same as it was recorded, with nothing removed and no denoising. It is measured only
    /// for the groups whose subject is the recording.
    const EnergyDistribution& plain;
    const MeasureOptions& options;
    const EventTrack& track;
    std::span<const Interval> elements;
};

/// What a group of columns describes. Its values are empty where that is silent.
enum class Subject { Recording, Call, Always };

/// Columns that are measured together.
struct ColumnGroup {
    std::string title;
    std::vector<OptionalColumn> columns;
    MeasuredValues (*measure)(const MeasuredBox&, const Task&);
    Subject subject = Subject::Recording;
};

ColumnGroup standingGroup() {
    return {"The call alone",
            {{"call_over_noise_db", "Over the noise", "dB",
              "The energy of the call over that of the noise in the box."},
             {"call_over_echoes_db", "Over its echoes", "dB",
              "The energy of the direct sound over that of its echoes. It is empty where no echoes "
              "were found."},
             {"echo_decay_s", "Echo decay", "s", "The time in which the echoes fall by 60 dB."},
             {"too_faint", "Too faint", "",
              "1 if nothing in the box stands out enough to be measured, and otherwise 0."},
             {"noise_removed", "Noise removed", "", "1 if the noise was removed, and otherwise 0."},
             {"echoes_removed", "Echoes removed", "",
              "1 if the echoes were removed, and otherwise 0."}},
            [](const MeasuredBox& of, const Task&) {
                const std::optional<CallStanding>& call = of.energy.standing;
                MeasuredValues values =
                    call ? MeasuredValues{call->overNoiseDb, call->overEchoesDb,
                                          call->echoDecaySeconds, call->tooFaint ? 1.0 : 0.0}
                         : MeasuredValues(4);
                for (const auto& [key, value] : of.options.settings.removal.columns()) {
                    values.emplace_back(value);
                }
                return values;
            },
            Subject::Always};
}

/// `powerDb` is that of all the box's bins together.
double ravenPowerDensityDb(const MeasuredBox& of, double powerDb) {
    // Raven divides 16-bit samples by 32767, which can move the last digit that it prints.
    const double scale = of.integerBits == 16 ? 32768.0 / 32767 : 1;
    return powerDb +
           10 * std::log10(scale * scale / static_cast<double>(of.plain.frequencies.count));
}

ColumnGroup ravenGroup() {
    return {
        "Quartiles, entropy and power",
        {{"q1_time_s", "Q1 time", "s", "The time with a quarter of the energy before it.",
          "Q1 Time (s)"},
         {"q3_time_s", "Q3 time", "s", "The time with three quarters of the energy before it.",
          "Q3 Time (s)"},
         {"time_iqr_s", "IQR duration", "s", "From the Q1 to the Q3 time.", "IQR Dur (s)"},
         {"q1_freq_hz", "Q1 frequency", "Hz",
          "The frequency with a quarter of the energy below it.", "Q1 Freq (Hz)"},
         {"q3_freq_hz", "Q3 frequency", "Hz",
          "The frequency with three quarters of the energy below it.", "Q3 Freq (Hz)"},
         {"freq_iqr_hz", "IQR bandwidth", "Hz", "From the Q1 to the Q3 frequency.", "IQR BW (Hz)"},
         {"aggregate_entropy_bits", "Aggregate entropy", "bits",
          "The entropy of the box's spectrum: 0 if one bin holds all the energy, and more the more "
          "evenly it is spread.",
          "Agg Entropy (bits)"},
         {"average_entropy_bits", "Average entropy", "bits",
          "The mean entropy of the frames' spectra. It stays low for a tone that sweeps.",
          "Avg Entropy (bits)"},
         {"inband_power_db", "In-band power", "dB",
          "The mean square of the sound in the box, in dB re full scale: -3 for a full-scale "
          "tone."},
         {"inband_snr_db", "In-band SNR", "dB",
          "The power that the box holds beyond the noise, over that of the noise before and after "
          "it in the same band."},
         {"avg_power_density_db", "Average power density", "dB",
          "The mean power of the box's cells, in dB re full scale. As in Raven, it is per bin and "
          "not per hertz, so it falls as the FFT size grows.",
          "Avg Power Density (dB FS/Hz)"}},
        [](const MeasuredBox& of, const Task& task) {
            const BoxLevels levels =
                measureLevels(of.signal, of.plain, of.options.settings.stft, task);
            const Interval time = *levels.timeQuartiles;
            const Interval freq = *levels.freqQuartiles;
            return MeasuredValues{time.low,
                                  time.high,
                                  time.size(),
                                  freq.low,
                                  freq.high,
                                  freq.size(),
                                  levels.aggregateEntropy,
                                  levels.averageEntropy,
                                  levels.powerDb,
                                  levels.snrDb,
                                  ravenPowerDensityDb(of, *levels.powerDb)};
        }};
}

/// Raven's older columns, whose unit U is one step of an integer sample.
ColumnGroup sampleUnitGroup() {
    return {
        "Levels in sample units",
        {{"avg_power_db_u", "Average power", "dB",
          "The mean power of the box's cells, in dB re one step of a sample.", "Avg Power (dB)"},
         {"inband_power_db_u", "In-band power", "dB",
          "The mean square of the sound in the box, in dB re one step of a sample.",
          "Inband Power (dB)"},
         {"energy_db_u", "Energy", "dB",
          "The sum of the squared samples of the sound in the box, in dB re one step.",
          "Energy (dB)"},
         {"filtered_rms_u", "Filtered RMS amplitude", "U",
          "The root mean square of the sound in the box, in steps of a sample.", "F-RMS Amp (U)"},
         {"leq_db_u", "Equivalent level", "dB", "That amplitude in dB re one step.", "Leq (dB)"},
         {"sel_db_u", "Exposure", "dB",
          "The level that would give the box's energy in one second, in dB re one step.",
          "SEL (dB)"}},
        [](const MeasuredBox& of, const Task&) {
            const auto decibels = [](double ratio) { return 10 * std::log10(ratio); };
            const Stft& stft = of.options.settings.stft;
            const double steps = std::exp2((of.integerBits > 0 ? of.integerBits : 16) - 1);
            const double rms = steps * std::sqrt(*meanPower(of.plain));
            const double level = decibels(rms * rms);
            const double duration = of.box.time.clippedTo(of.signal.bounds().time).size();
            return MeasuredValues{level - decibels(static_cast<double>(of.plain.frequencies.count) /
                                                   static_cast<double>(stft.fftSize)),
                                  level,
                                  level + decibels(static_cast<double>(of.plain.times.count) *
                                                   static_cast<double>(stft.hop)),
                                  rms,
                                  level,
                                  duration > 0 ? std::optional(level + decibels(duration))
                                               : std::nullopt};
        }};
}

ColumnGroup pressureGroup(const Calibration& calibration) {
    const std::string pressure = exactText(calibration.referenceMicropascals);
    const std::string suffix = "_db_re_" + pressure + "upa";
    return {"Sound pressure, re " + pressure + " µPa",
            {{"spl" + suffix, "Pressure level", "dB",
              "The sound pressure level in the box: of the root mean square over its duration."},
             {"sel" + suffix, "Exposure level", "dB",
              "The sound exposure level: of the box's energy, as if it came in one second."},
             {"peak_psd" + suffix, "Peak density", "dB",
              "The level, in one hertz, of the strongest single cell."}},
            [](const MeasuredBox& of, const Task&) {
                const Calibration& scale = *of.options.calibration;
                const EnergyDistribution& sound = of.energy.standing ? of.energy : of.plain;
                return MeasuredValues{scale.levelOf(*meanPower(sound)),
                                      scale.levelOf(*sound.totalEnergy),
                                      scale.levelOf(sound.peak->power)};
            },
            Subject::Call};
}

ColumnGroup snrGroup() {
    return {"SNR",
            {{"snr_median_db", "Median", "dB",
              "The median, over the moments with sound, of the strongest sound's power over that "
              "of the noise in the band."},
             {"snr_mean_db", "Mean", "dB", "The same ratio for the mean power of those moments."},
             {"snr_peak_db", "Peak", "dB", "The highest value of that ratio."},
             {"snr_peak_time_s", "Peak time", "s", "The time of the highest ratio."},
             {"snr_sound_fraction", "Sound fraction", "",
              "The share of the box's duration in which a sound stands out."}},
            [](const MeasuredBox& of, const Task& task) {
                const SnrSummary snr = measureSnr(of.signal, of.box, task);
                return MeasuredValues{snr.medianDb, snr.meanDb, snr.peakDb, snr.peakTimeS,
                                      snr.soundFraction};
            }};
}

ColumnGroup tonalityGroup() {
    return {"Tonality",
            {{"tonal_energy_share", "Tonal share", "",
              "The share of the energy of the box's spectral peaks that the tonal ones hold."},
             {"mean_slope_descriptor", "Mean descriptor", "",
              "The mean slope descriptor of those peaks, weighted by their energy."}},
            [](const MeasuredBox& of, const Task& task) {
                const Tonality tonality =
                    measureTonality(of.signal, of.box, of.options.peakSettings(), task);
                return MeasuredValues{tonality.energyShare, tonality.meanSlope};
            }};
}

ColumnGroup contourGroup(double energyFraction) {
    ColumnGroup group{
        "Track",
        {},
        [](const MeasuredBox& of, const Task& task) {
            const EnergySettings& settings = of.options.settings;
            const std::optional<Track> track = of.track ? *of.track
                                               : of.energy.peak
                                                   ? traceBox(of.signal, of.box, settings, task)
                                                   : std::nullopt;
            MeasuredValues values;
            for (const TrackFigure& figure : contourFigures(settings.energyFraction)) {
                values.push_back(track ? figure.of(*track) : std::nullopt);
            }
            values.push_back(track ? std::optional(track->time().size()) : std::nullopt);
            values.push_back(track ? std::optional(track->edited ? 1.0 : 0.0) : std::nullopt);
            return values;
        },
        Subject::Always};
    for (const TrackFigure& figure : contourFigures(energyFraction)) {
        group.columns.push_back({figure.key, figure.title, figure.unit, figure.help});
    }
    group.columns.push_back(
        {"f0_duration_s", "Track duration", "s", "From the start of the track to its end."});
    group.columns.push_back({.key = "f0_source",
                             .title = "Track",
                             .unit = "",
                             .help = "Whether the track is as it was traced, or a person has "
                                     "edited it.",
                             .words = trackSources});
    return group;
}

ColumnGroup elementGroup() {
    return {"Elements",
            {{"element_count", "Element count", "",
              "The number of its notes, syllables or pulses. One unbroken sound counts 1."},
             {"element_rate_hz", "Element rate", "/s",
              "The note or pulse rate: one less than the count, over the time from the centre of "
              "the first to that of the last."},
             {"element_duration_s", "Element duration", "s", "The median of their durations."},
             {"element_rise_s", "Element rise", "s",
              "The median time in which their amplitude rises from 10% to 90% of its peak."},
             {"element_fall_s", "Element fall", "s",
              "The median time in which their amplitude falls from 90% to 10% of its peak."}},
            [](const MeasuredBox& of, const Task& task) {
                if (!of.energy.peak && of.elements.empty()) {
                    return MeasuredValues(5);
                }
                Region box = of.box;
                std::vector<Interval> times(of.elements.begin(), of.elements.end());
                for (const Interval time : times) {
                    box.time = {std::min(box.time.low, time.low),
                                std::max(box.time.high, time.high)};
                }
                const Splitter splitter = splitterOfBox(of.signal, box, of.options.settings, task);
                if (times.empty()) {
                    std::ranges::transform(splitter.elements(), std::back_inserter(times),
                                           &Element::time);
                }
                const ElementValues values = splitter.valuesOf(times);
                return MeasuredValues{values.count, values.rateHz, values.durationS, values.riseS,
                                      values.fallS};
            },
            Subject::Always};
}

ColumnGroup belowPeakGroup(double belowDb) {
    const std::string level = "−" + exactText(belowDb) + " dB";
    const std::string under = exactText(belowDb) + " dB under its peak.";
    return {"At " + level,
            {{"threshold_begin_s", level + " begin", "s",
              "The first time at which the envelope rises to " + under},
             {"threshold_end_s", level + " end", "s",
              "The last time at which the envelope falls to " + under},
             {"threshold_duration_s", level + " duration", "s", "From that begin to that end."},
             {"threshold_low_hz", level + " low frequency", "Hz",
              "The lowest frequency at which the spectrum rises to " + under},
             {"threshold_high_hz", level + " high frequency", "Hz",
              "The highest frequency at which the spectrum falls to " + under},
             {"threshold_bandwidth_hz", level + " bandwidth", "Hz",
              "From that low to that high frequency."},
             {"threshold_cut_ends", level + " ends cut by the box", "",
              "How many of those four ends lie at an edge of the box, because the sound or the "
              "noise is still over the level there."}},
            [](const MeasuredBox& of, const Task&) {
                const EnergyDistribution& energy = of.energy;
                const double below = *of.options.belowPeakDb;
                const auto time = rangeBelowPeak(energy.envelope, energy.times, below);
                const auto freq = rangeBelowPeak(energy.spectrum, energy.frequencies, below);
                if (!energy.peak || !time || !freq) {
                    return MeasuredValues(7);
                }
                const auto cutEnds = [](Interval range, const Grid& grid) {
                    return (range.low <= grid.at(0) ? 1 : 0) +
                           (range.high >= grid.at(grid.count - 1) ? 1 : 0);
                };
                return MeasuredValues{time->low,
                                      time->high,
                                      time->size(),
                                      freq->low,
                                      freq->high,
                                      freq->size(),
                                      cutEnds(*time, energy.times) +
                                          cutEnds(*freq, energy.frequencies)};
            },
            Subject::Always};
}

ColumnGroup fragilityGroup() {
    ColumnGroup group{
        "Fragility",
        {{"fragile_values", "Fragile values", "",
          "How many of the values depend more on the box than on the sound."}},
        [](const MeasuredBox& of, const Task& task) {
            const std::vector<Fragility> all =
                measureFragility(of.signal, of.box, of.energy, of.options.settings, task);
            MeasuredValues values{
                static_cast<double>(std::ranges::count(all, true, &Fragility::fragile))};
            std::ranges::transform(all, std::back_inserter(values), &Fragility::shift);
            return values;
        },
        Subject::Call};
    for (const Measurement& measurement : measurements()) {
        group.columns.push_back(
            {"shift_" + measurement.key, measurement.group + ": " + measurement.title,
             measurement.unit,
             "The furthest that " + measurement.key + " moves when the box's edges move by 10%."});
    }
    return group;
}

std::vector<ColumnGroup> groupsFor(const MeasureOptions& options) {
    std::vector<ColumnGroup> groups;
    if (options.settings.removal.any()) {
        groups.push_back(standingGroup());
    }
    if (options.withSnr) {
        groups.push_back(snrGroup());
    }
    if (options.withRavenColumns) {
        groups.push_back(ravenGroup());
        groups.push_back(sampleUnitGroup());
    }
    if (options.calibration) {
        groups.push_back(pressureGroup(*options.calibration));
    }
    if (options.withTonality) {
        groups.push_back(tonalityGroup());
    }
    if (options.withContour) {
        groups.push_back(contourGroup(options.settings.energyFraction));
    }
    if (options.withElements) {
        groups.push_back(elementGroup());
    }
    if (options.belowPeakDb) {
        groups.push_back(belowPeakGroup(*options.belowPeakDb));
    }
    if (options.withFragility) {
        groups.push_back(fragilityGroup());
    }
    return groups;
}

} // namespace

std::vector<OptionalColumn> optionalColumns(const MeasureOptions& options) {
    std::vector<OptionalColumn> columns;
    for (ColumnGroup& group : groupsFor(options)) {
        for (OptionalColumn& column : group.columns) {
            column.group = group.title;
            columns.push_back(std::move(column));
        }
    }
    return columns;
}

MeasuredValues optionalValues(const Signal& signal, int integerBits, const Event& event,
                              std::span<const Interval> elements, const EnergyDistribution& energy,
                              const MeasureOptions& options, const Task& task) {
    Region box = event.box(signal.sampleRate() / 2);
    box.freq = options.settings.standardBand.value_or(box.freq);
    const std::vector<ColumnGroup> groups = groupsFor(options);
    const bool removes = options.settings.removal.any();
    const auto subjectOf = [removes](const ColumnGroup& group) {
        return group.subject == Subject::Call && !removes ? Subject::Recording : group.subject;
    };
    std::optional<EnergyDistribution> recorded;
    if ((options.settings.denoiseFraction || removes) &&
        std::ranges::count(groups, Subject::Recording, subjectOf) > 0) {
        EnergySettings settings = options.settings;
        settings.denoiseFraction.reset();
        settings.removal = {};
        recorded = measureEnergy(signal, box, settings, task.inner());
    }
    const MeasuredBox measured{signal,  integerBits, box,     energy, recorded ? *recorded : energy,
                               options, event.track, elements};
    MeasuredValues values;
    const auto count = static_cast<double>(groups.size());
    for (double done = 0; const ColumnGroup& group : groups) {
        const Subject subject = subjectOf(group);
        const MeasuredValues part =
            subject == Subject::Always || (subject == Subject::Call ? energy : measured.plain).peak
                ? group.measure(measured, task.slice(done / count, (done + 1) / count))
                : MeasuredValues(group.columns.size());
        values.insert(values.end(), part.begin(), part.end());
        ++done;
    }
    return values;
}

} // namespace chirpscope
