#pragma once

#include "core/analysis/energy_distribution.h"

#include <functional>

namespace chirpscope {

/// What to point at on the spectrogram to show a value. An interval of size zero is a line.
struct Highlight {
    std::optional<Interval> time{};
    std::optional<Interval> freq{};
    enum class Contour { None, Center, Peak } contour = Contour::None;
    /// If there are any, only these parts of `time`, or else of `freq`, are marked.
    std::vector<Interval> parts{};
};

/// One measured value, declared once. The panel, the events table, every export and the reference
/// page read this list.
struct Measurement {
    /// The column's name in files.
    std::string key;
    std::string group;
    /// Unique within the group.
    std::string title;
    std::string unit;
    std::string help;
    /// Empty where the value is undefined.
    std::function<std::optional<double>(const EnergyDistribution&)> value;
    /// Call it only where there is a value.
    std::function<Highlight(const EnergyDistribution&)> highlight;
    /// Raven's column for the same measure, by the energy share P that makes it so.
    struct RavenName {
        std::optional<double> energyFraction;
        std::string name;
    };
    std::vector<RavenName> ravenNames{};
    /// A sentence on what it is good for.
    std::string use{};

    /// Raven's column if, with these settings, Raven would give the same number; else the key.
    std::string ravenColumn(const EnergySettings& settings) const;
};

/// In the order of the columns in files.
const std::vector<Measurement>& measurements();

/// One for each of measurements().
using MeasuredValues = std::vector<std::optional<double>>;
MeasuredValues valuesOf(const EnergyDistribution& distribution);

} // namespace chirpscope
