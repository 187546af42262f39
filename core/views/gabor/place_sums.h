#pragma once

#include "core/dsp/fft.h"
#include "core/views/gabor/band.h"

#include <map>

namespace chirpscope::gabor {

/// A coarse grid over the plane. Its rows are bins of a transform of `size` points, and their count
/// is a multiple of kernelBlock, so they may run on past the band and wrap around.
struct Places {
    Grid times;
    Grid frequencies;
    std::size_t size = 0;
};

/// A value for each place, column after column.
struct PlaceValues {
    std::size_t rows = 0;
    std::vector<float> values;

    PlaceValues(const Places& places, float value = 0)
        : rows(places.frequencies.count), values(places.times.count * rows, value) {}

    std::size_t columns() const { return values.size() / rows; }
    std::span<float> column(std::size_t index) {
        return std::span(values).subspan(index * rows, rows);
    }
    std::span<const float> column(std::size_t index) const {
        return std::span(values).subspan(index * rows, rows);
    }
};

/// The Gaussian mean over each place's neighbours, with standard deviations counted in columns and
/// in rows. The outermost values stand in for those beyond them.
PlaceValues blurred(const PlaceValues& values, double columns, double rows);
/// How many columns on each side blurred() reads.
std::int64_t blurReach(double columns);

/// Averages a window's spectrogram over the cell of each place. One thread uses an object at a
/// time.
class PlaceSums {
public:
    struct Means {
        PlaceValues power;
        /// The mean of ln(power + floor).
        PlaceValues level;
    };

    /// For windows of at most `longestSigma`.
    PlaceSums(const Band& band, const Places& places, double longestSigma);

    /// Until this is called, the floor is that of digital silence.
    void setFloor(PlaceValues floor);
    Means under(Shape shape, const Task& task);

private:
    /// The floor with each row repeated `perRow` times.
    const std::vector<float>& floorFor(std::size_t perRow);

    Places places_;
    Excerpt excerpt_;
    PlaceValues floor_;
    std::map<std::size_t, std::vector<float>> floors_;
    std::map<std::size_t, ComplexFft<float>> transforms_;
};

/// Stands in for the power of digital silence: -300 dB.
inline constexpr float silentPower = 1e-30F;

} // namespace chirpscope::gabor
