#pragma once

#include "core/views/tf_image.h"

#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>

namespace chirpscope::test {

/// Magnitudes, the square root of power density, along one axis of a picture.
struct Profile {
    Grid axis;
    std::vector<double> values;

    /// The mean over `band` of each frame in `time`.
    static Profile overTime(const TfImage& image, Interval time, Interval band) {
        return averaged(image.time, time, image.freq.insideOrNearest(band),
                        [&](std::size_t frame, std::size_t bin) { return image.at(frame, bin); });
    }

    /// The mean over `time` of each bin in `band`.
    static Profile overFrequency(const TfImage& image, Interval time, Interval band) {
        return averaged(image.freq, band, image.time.insideOrNearest(time),
                        [&](std::size_t bin, std::size_t frame) { return image.at(frame, bin); });
    }

    double peak() const { return std::ranges::max(values); }
    double mean() const {
        return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(axis.count);
    }

    /// Where the highest ridge is above half its height, interpolated linearly.
    Interval halfHeightSpan() const {
        const std::int64_t top = std::ranges::max_element(values) - values.begin();
        const auto edge = [&](std::int64_t direction) {
            std::int64_t i = top;
            while (values.at(i + direction) > peak() / 2) {
                i += direction;
            }
            const double part = (values[i] - peak() / 2) / (values[i] - values[i + direction]);
            return axis.at(i) + static_cast<double>(direction) * part * axis.step;
        };
        return {edge(-1), edge(1)};
    }

    /// The ripple of the given period as a share of the mean, with phase 0 for crests at multiples
    /// of the period.
    std::complex<double> ripple(double period) const {
        const double level = mean();
        std::complex<double> total = 0;
        for (std::size_t i = 0; i < axis.count; ++i) {
            total +=
                (values[i] - level) * std::polar(1.0, 2 * std::numbers::pi * axis.at(i) / period);
        }
        return 2.0 * total / (level * static_cast<double>(axis.count));
    }

    /// The period in `periods` with the deepest ripple.
    double spacing(Interval periods) const {
        double best = periods.low;
        for (int i = 1; i <= 500; ++i) {
            const double period = periods.low + periods.size() * i / 500;
            best = std::abs(ripple(period)) > std::abs(ripple(best)) ? period : best;
        }
        return best;
    }

private:
    template <typename PowerAt>
    static Profile averaged(const Grid& along, Interval span, IndexRange across, PowerAt powerAt) {
        const IndexRange kept = along.insideOrNearest(span);
        Profile profile{along.part(kept), std::vector<double>(kept.count)};
        for (std::int64_t i = 0; i < kept.count; ++i) {
            for (std::int64_t j = across.first; j < across.end(); ++j) {
                profile.values[i] +=
                    std::sqrt(powerAt(kept.first + i, j)) / static_cast<double>(across.count);
            }
        }
        return profile;
    }
};

inline double decibelsApart(double magnitude, double reference) {
    return std::abs(20 * std::log10(magnitude / reference));
}

/// Whether the picture's cells reach every edge of `region`, and all hold a finite power.
inline bool isValidPictureOf(const TfImage& image, const Region& region) {
    const auto covers = [](const Grid& grid, Interval span) {
        return grid.extent().widened(0.01 * grid.step).contains(span);
    };
    return covers(image.time, region.time) && covers(image.freq, region.freq) &&
           std::ranges::all_of(image.power, [](float p) { return std::isfinite(p) && p >= 0; });
}

} // namespace chirpscope::test
