#pragma once

#include "core/reports/survey/timeline.h"

// Each cell is the mean power density of Hann frames that overlap by half, with bins no wider than
// the cell. A column averages about 512 frames, more if other columns are empty, in runs of 16
// that are spread evenly over its time.

namespace chirpscope {

struct LongTermSettings {
    /// On a timeline's clock.
    Region region{};
    int columns = 1600;
    int rows = 256;
    int channel = 1;
    /// A column that holds more frames averages about this many, from all through its time, and
    /// empty columns leave theirs to the rest. More gives steadier levels and misses fewer short
    /// sounds; fewer draws a season sooner.
    int framesPerColumn = 512;
};

/// The mean power density of each cell of a region.
struct LongTermSpectrogram {
    LongTermSettings settings{};
    /// In dB re 1 full scale^2 per Hz, column after column, each from its lowest frequency up. Not
    /// a number where nothing has been read.
    std::vector<float> levelsDb{};
    /// How much of the recorded time went into it, from 0 to 1.
    double shareRead = 0;
    /// Each names a recording that adds nothing, or not all that it should.
    QStringList warnings{};
    /// The warnings of the recordings that could be read.
    QStringList damage{};

    float at(int column, int row) const {
        return levelsDb[static_cast<std::size_t>(column) * settings.rows + row];
    }
};

/// A recording that fails does not stop the rest. `onPartial` gets the picture so far a few times a
/// second, from one worker at a time.
LongTermSpectrogram
longTermSpectrogram(const Timeline& timeline, const LongTermSettings& settings, const Task& task,
                    const std::function<void(LongTermSpectrogram)>& onPartial = {});

} // namespace chirpscope
