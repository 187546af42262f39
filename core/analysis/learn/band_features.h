#pragma once

#include "core/dsp/stft.h"

#include <array>

namespace chirpscope::learn {

/// The front end holds the settings that turn audio into rows of band features. They are in seconds
/// and hertz, so that they serve at any sample rate.
struct FrontEnd {
    Interval band;
    double windowS = 0;
    /// This is the time from one row to the next. A row is the mean of one or more STFT frames.
    double stepS = 0;
    /// These are the examples' shortest, median and longest durations.
    double shortestS = 0;
    double usualS = 0;
    double longestS = 0;
    /// Whether the features include the wide band. A model of version 1 has none.
    bool hasWideBand = false;

    /// Chooses the settings for boxes of these durations. There must be at least one duration.
    static FrontEnd suiting(std::vector<double> durations, Interval band);

    /// Returns the number of rows that last this long, and never less than one.
    std::int64_t rowsIn(double seconds) const;
    /// Returns the times of all the rows of a signal.
    Grid rowsOf(const Signal& signal) const;
};

/// The band is pooled into this many cells.
inline constexpr std::size_t cellCount = 24;

/// The wide band is a finer spectrogram of the band and its surroundings, which shows whether a
/// sound stays within the band.
struct WideBand {
    /// The band itself fills the cells between these margins.
    static constexpr std::size_t marginCells = 12;
    static constexpr std::size_t cellCount = 64;
    using Cells = std::array<float, cellCount>;

    /// Returns the centre frequencies of the cells. Some may be negative.
    static Grid cellsFor(Interval band);

    /// Each value is the power over that of the background. It is 1 where the recording has no
    /// such frequency.
    std::vector<Cells> rows;
    /// This is the background's power at the first row, and 0 where there is no such frequency.
    Cells background{};
};

/// Shifts `values` so that their mean is zero.
void subtractMean(std::span<float> values);

/// A curve holds a value for each row, and gives the mean of any run of rows in constant time.
class Curve {
public:
    Curve() = default;
    explicit Curve(std::vector<float> values);

    std::span<const float> values() const { return values_; }
    /// Returns the mean over the rows that exist in this range, or the nearest row if none does.
    float mean(std::int64_t first, std::int64_t end) const;
    /// Returns the moving average over each row and `reach` rows on each side of it.
    std::vector<float> smoothed(std::int64_t reach) const;

private:
    std::vector<float> values_;
    std::vector<double> sums_;
};

/// The band features are the front end's output for a stretch of a recording, in dB above the
/// background. Rows are counted from the start of the stretch.
struct BandFeatures {
    using Cells = std::array<float, cellCount>;

    /// `rows` must be among those of frontEnd.rowsOf(signal), and must not be empty.
    BandFeatures(const Signal& signal, const FrontEnd& frontEnd, IndexRange rows, const Task& task);

    Grid times;
    /// The energy is the band's mean power, and the peak is the power of its strongest pair of
    /// bins. The breadth is the mean of the cells' levels in dB, which stays low for a lone tone.
    Curve energy;
    Curve peak;
    Curve breadth;
    /// The presence is the log odds that a row is in a call. It is empty until classifyFrames() has
    /// run.
    Curve presence;
    /// It is empty unless the front end asks for it.
    WideBand wide;

    std::int64_t size() const { return static_cast<std::int64_t>(times.count); }
    /// Returns the rows within `time`, or the nearest row if there is none.
    IndexRange rowsOf(Interval time) const;
    Interval timeOf(IndexRange rows) const { return times.part(rows).extent(); }
    /// Returns each cell's mean level between two fractional rows. Rows outside the stretch count
    /// as background.
    Cells levels(double from, double to) const;
    /// Returns each cell's mean absolute change from row to row, which tells a trill from a drone.
    Cells spectralFlux(IndexRange rows) const;

private:
    std::vector<std::array<double, cellCount>> levelSums_;
    std::vector<std::array<double, cellCount>> fluxSums_;
};

} // namespace chirpscope::learn
