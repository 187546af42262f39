#include "core/analysis/measurements.h"

#include <cmath>

namespace chirpscope {
namespace {

using Value = std::optional<double>;
using List = std::vector<Measurement>;

Interval line(double at) {
    return {at, at};
}

Value placeWithin(Interval range, double center) {
    return range.size() > 0 ? Value((center - range.low) / range.size()) : std::nullopt;
}

/// The words that tell the envelope's twelve measures from the spectrum's.
struct Axis {
    std::optional<Spread> EnergyDistribution::* spread;
    std::optional<Interval> Highlight::* side;
    std::vector<double> EnergyDistribution::* energy;
    Grid EnergyDistribution::* grid;
    std::string group;
    std::string groupKey;
    std::string key;
    std::string unitKey;
    std::string unit;
    std::string noun;
    std::string extent;
    std::string cell;
    std::string below;
    std::string lowest;
    std::string highest;
    /// Raven's words: "Time" or "Freq", and "Dur" or "BW".
    std::string ravenNoun;
    std::string ravenExtent;
};

void addSpread(List& list, const Axis& axis) {
    const auto add = [&](const std::string& key, const std::string& title, const std::string& unit,
                         const std::string& help, auto value, auto span,
                         std::vector<Measurement::RavenName> raven = {}) {
        list.push_back(
            {key, axis.group, title, unit, help,
             [spread = axis.spread, value](const EnergyDistribution& all) -> Value {
                 return all.*spread ? Value(value(*(all.*spread))) : std::nullopt;
             },
             [spread = axis.spread, side = axis.side, span](const EnergyDistribution& all) {
                 Highlight highlight;
                 highlight.*side = span(*(all.*spread));
                 return highlight;
             },
             std::move(raven)});
    };
    const auto addPosition = [&](const std::string& prefix, const std::string& title,
                                 const std::string& help, auto value,
                                 std::vector<Measurement::RavenName> raven = {}) {
        add(
            prefix + "_" + axis.key + axis.unitKey, title + " " + axis.noun, axis.unit, help, value,
            [value](const Spread& s) { return line(value(s)); }, std::move(raven));
    };
    const auto range = [](const Spread& s) { return s.range; };
    const auto extremes = [](const Spread& s) { return s.extremes; };
    const std::string inUnit = " (" + axis.unit + ")";
    const std::string raven = axis.ravenNoun;

    addPosition("center", "Center", "The " + axis.noun + " with half of the energy on each side.",
                [](const Spread& s) { return s.center; }, {{{}, "Center " + raven + inUnit}});
    addPosition("p1", "P1",
                "The " + axis.noun + " with (1 - P) / 2 of the energy " + axis.below +
                    " it: 5% when the energy share P is 0.9.",
                [](const Spread& s) { return s.range.low; },
                {{0.9, raven + " 5%" + inUnit}, {0.5, "Q1 " + raven + inUnit}});
    addPosition("p2", "P2",
                "The " + axis.noun + " with (1 + P) / 2 of the energy " + axis.below +
                    " it: 95% when the energy share P is 0.9.",
                [](const Spread& s) { return s.range.high; },
                {{0.9, raven + " 95%" + inUnit}, {0.5, "Q3 " + raven + inUnit}});
    add(axis.key + "_range" + axis.unitKey, "Range", axis.unit,
        "The " + axis.extent + " from P1 to P2.", [](const Spread& s) { return s.range.size(); },
        range,
        {{0.9, axis.ravenExtent + " 90%" + inUnit}, {0.5, "IQR " + axis.ravenExtent + inUnit}});
    add(
        axis.key + "_asymmetry", "Asymmetry", "",
        "Where the center " + axis.noun + " lies between P1 (0) and P2 (1).",
        [](const Spread& s) { return placeWithin(s.range, s.center); }, range);
    add(
        axis.key + "_concentration" + axis.unitKey, "Concentration", axis.unit,
        "The total " + axis.extent + " of the strongest " + axis.cell +
            "s that together hold the energy share P; gaps do not count.",
        [](const Spread& s) { return s.concentration; }, extremes);
    list.back().highlight = [axis](const EnergyDistribution& all) {
        const Spread& spread = *(all.*axis.spread);
        const Grid& grid = all.*axis.grid;
        Highlight highlight;
        highlight.*axis.side = spread.extremes;
        highlight.parts = strongestStretches(all.*axis.energy, grid,
                                             std::lround(spread.concentration / grid.step));
        return highlight;
    };
    addPosition("lower", "Lower", "The " + axis.lowest + " " + axis.cell + " in the concentration.",
                [](const Spread& s) { return s.extremes.low; });
    addPosition("upper", "Upper",
                "The " + axis.highest + " " + axis.cell + " in the concentration.",
                [](const Spread& s) { return s.extremes.high; });
    add(
        axis.key + "_spread" + axis.unitKey, "Spread", axis.unit,
        "From the lower to the upper " + axis.noun + ", gaps included.",
        [](const Spread& s) { return s.extremes.size(); }, extremes);
    add(
        axis.key + "_skew", "Skew", "",
        "Where the center " + axis.noun + " lies between the lower (0) and the upper (1).",
        [](const Spread& s) { return placeWithin(s.extremes, s.center); }, extremes);
    add(
        axis.groupKey + "_peak_energy", "Peak energy", "FS²·s",
        "The energy of the strongest " + axis.cell + ".",
        [](const Spread& s) { return s.peakEnergy; },
        [](const Spread& s) { return line(s.peakAt); });
    addPosition(axis.groupKey + "_peak", "Peak",
                "The " + axis.noun + " of the strongest " + axis.cell + ".",
                [](const Spread& s) { return s.peakAt; });
}

void addContour(List& list, Highlight::Contour contour) {
    const bool center = contour == Highlight::Contour::Center;
    const auto shape = center ? &EnergyDistribution::centerShape : &EnergyDistribution::peakShape;
    const std::string line = std::string("the line through each frame's ") +
                             (center ? "median" : "strongest") + " frequency";
    const auto add = [&](const std::string& key, const std::string& title, const std::string& unit,
                         const std::string& help, double ContourShape::* field) {
        list.push_back(
            {(center ? "center_contour_" : "peak_contour_") + key,
             center ? "Center contour" : "Peak contour", title, unit, help,
             [shape, field](const EnergyDistribution& all) {
                 return all.*shape ? Value((*(all.*shape)).*field) : std::nullopt;
             },
             [contour](const EnergyDistribution&) { return Highlight{.contour = contour}; }});
    };
    add("median_slope_hz_per_s", "Median slope", "Hz/s", "The median slope of " + line + ".",
        &ContourShape::medianSlope);
    add("mean_slope_hz_per_s", "Mean slope", "Hz/s", "The mean slope of " + line + ".",
        &ContourShape::meanSlope);
    add("total_abs_slope_hz_per_s", "Total absolute slope", "Hz/s",
        "The sum of the slopes, up or down, of " + line + ".", &ContourShape::totalAbsSlope);
    add("mean_abs_slope_hz_per_s", "Mean absolute slope", "Hz/s",
        "The mean steepness, up or down, of " + line + ".", &ContourShape::meanAbsSlope);
    add("inflections", "Inflections", "",
        "How often " + line + " turns from rising to falling, or back.",
        &ContourShape::inflections);
}

void addSpectrogram(List& list) {
    using Peak = EnergyDistribution::Peak;
    list.push_back({"total_energy", "Spectrogram", "Total energy", "FS²·s",
                    "The energy of all the cells in the box.",
                    [](const EnergyDistribution& all) { return all.totalEnergy; },
                    [](const EnergyDistribution& all) {
                        return Highlight{all.times.extent(), all.frequencies.extent()};
                    }});
    const auto add = [&](const std::string& key, const std::string& title, const std::string& unit,
                         const std::string& what, double Peak::* field,
                         std::vector<Measurement::RavenName> raven) {
        list.push_back({key, "Spectrogram", title, unit,
                        "The " + what + " of the strongest single cell.",
                        [field](const EnergyDistribution& all) {
                            return all.peak ? Value((*all.peak).*field) : std::nullopt;
                        },
                        [](const EnergyDistribution& all) {
                            return Highlight{line(all.peak->time), line(all.peak->hertz)};
                        },
                        std::move(raven)});
    };
    add("peak_power", "Peak power", "FS²/Hz", "power density", &Peak::power, {});
    add("peak_time_s", "Peak time", "s", "time", &Peak::time, {{{}, "Peak Time (s)"}});
    add("peak_freq_hz", "Peak frequency", "Hz", "frequency", &Peak::hertz,
        {{{}, "Peak Freq (Hz)"}});
}

/// What each measurement is good for, by the end of its key. The first that fits counts.
std::string useOf(const std::string& key) {
    static const std::vector<std::pair<std::string, std::string>> uses{
        {"center_time_s", "Use it to time a call, or the gap between two, in a loose box."},
        {"p1_time_s", "Use it for the call's start, in place of the box's edge."},
        {"p2_time_s", "Use it for the call's end, in place of the box's edge."},
        {"time_range_s", "Use it for the call's duration, in place of the box's."},
        {"time_asymmetry", "It tells a call that starts loud (under 0.5) from one that swells."},
        {"time_concentration_s", "Use it for the time that a pulsed call really sounds."},
        {"lower_time_s", "Use it for the start of the loud part."},
        {"upper_time_s", "Use it for the end of the loud part."},
        {"time_spread_s", "Compare it with the concentration to see how much of a call is gaps."},
        {"time_skew", "It tells whether the loud part is strongest early or late."},
        {"envelope_peak_time_s", "Use it to line calls up by their loudest moment."},
        {"center_freq_hz", "Use it for the call's overall pitch. It is steadier than the peak."},
        {"p1_freq_hz", "Use it for the call's lowest frequency, in place of the box's edge."},
        {"p2_freq_hz", "Use it for the call's highest frequency, in place of the box's edge."},
        {"freq_range_hz", "Use it for the call's bandwidth, in place of the box's."},
        {"freq_asymmetry", "It tells whether the energy leans to the low side (under 0.5)."},
        {"freq_concentration_hz",
         "It is small for tones and harmonics, and large for noisy calls."},
        {"lower_freq_hz", "Use it for the lowest strong harmonic."},
        {"upper_freq_hz", "Use it for the highest strong harmonic."},
        {"freq_spread_hz", "Compare it with the concentration to tell harmonics from noise."},
        {"freq_skew", "It tells whether the low or the high harmonics are the stronger."},
        {"spectrum_peak_freq_hz", "This is what many papers call the dominant frequency."},
        {"median_slope_hz_per_s", "It tells upsweeps from downsweeps, and ignores brief jumps."},
        {"mean_slope_hz_per_s", "It gives the overall rise or fall from start to end."},
        {"total_abs_slope_hz_per_s", "It grows with both the modulation and the length of a call."},
        {"mean_abs_slope_hz_per_s", "It tells a flat call from a modulated one of any length."},
        {"inflections", "It tells a simple sweep from a warble. Noise adds to it."},
        {"peak_time_s", "Use it to find the loudest spot, as Raven's Peak Time does."},
        {"peak_freq_hz",
         "Use it to compare with Raven's Peak Freq. It can jump between harmonics."}};
    const auto found =
        std::ranges::find_if(uses, [&](const auto& one) { return key.ends_with(one.first); });
    return found != uses.end() ? found->second // the rest are energies and powers
                               : "Use it to compare levels that were recorded with the same gain.";
}

List declareAll() {
    List list;
    addSpread(list, {&EnergyDistribution::inTime, &Highlight::time, &EnergyDistribution::envelope,
                     &EnergyDistribution::times, "Envelope", "envelope", "time", "_s", "s", "time",
                     "duration", "frame", "before", "earliest", "latest", "Time", "Dur"});
    addSpread(list,
              {&EnergyDistribution::inFrequency, &Highlight::freq, &EnergyDistribution::spectrum,
               &EnergyDistribution::frequencies, "Spectrum", "spectrum", "freq", "_hz", "Hz",
               "frequency", "bandwidth", "bin", "below", "lowest", "highest", "Freq", "BW"});
    addContour(list, Highlight::Contour::Center);
    addContour(list, Highlight::Contour::Peak);
    addSpectrogram(list);
    for (Measurement& one : list) {
        one.use = useOf(one.key);
    }
    return list;
}

} // namespace

std::string Measurement::ravenColumn(const EnergySettings& settings) const {
    // Raven neither removes anything nor measures outside the box's own band.
    if (!settings.denoiseFraction && !settings.removal.any() && !settings.standardBand) {
        for (const RavenName& raven : ravenNames) {
            if (!raven.energyFraction || *raven.energyFraction == settings.energyFraction) {
                return raven.name;
            }
        }
    }
    return key;
}

const std::vector<Measurement>& measurements() {
    static const List all = declareAll();
    return all;
}

MeasuredValues valuesOf(const EnergyDistribution& distribution) {
    MeasuredValues values;
    values.reserve(measurements().size());
    for (const Measurement& measurement : measurements()) {
        values.push_back(measurement.value(distribution));
    }
    return values;
}

} // namespace chirpscope
