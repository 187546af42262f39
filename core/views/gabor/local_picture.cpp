#include "core/views/gabor/local_picture.h"

#include "core/views/gabor/frame.h"
#include "core/views/gabor/raster.h"

#include <bitset>
#include <cmath>
#include <utility>

namespace chirpscope::gabor {
namespace {

/// Cells lie at most this many standard deviations of the thinnest window apart, which keeps the
/// energy of any line to 0.1 dB. Closer would only add cells that no pane can show.
constexpr double cellSpacing = 1.4;
/// A small region is still drawn smoothly on a large screen.
constexpr double fewestFrames = 800;
constexpr double fewestRows = 500;
/// Side lobes are 100 dB down.
constexpr double paintedReach = 4.5;
/// Frames are centred to this part of the plain sigma, so that a window, once computed, serves
/// many. Coarser would make the steepest lines ragged.
constexpr double centringPrecision = 1.0 / 64;

/// Where a cell lies between two places.
struct Between {
    std::size_t below = 0;
    /// The share of the place above. It has no corners, so the places do not show as a mesh.
    float share = 0;

    Between(const Grid& places, double value) {
        const double index =
            std::clamp(places.indexOf(value), 0.0, static_cast<double>(places.count - 1));
        below = std::min(static_cast<std::size_t>(index), places.count - 2);
        const auto part = static_cast<float>(index - static_cast<double>(below));
        share = part * part * (3 - 2 * part);
    }
};

class LocalPainter {
public:
    LocalPainter(const Band& band, const WindowMap& map, const Raster& raster)
        : band_(band), map_(map), raster_(raster), fft_(raster.size),
          phases_(std::llround(std::ceil(1 / (centringPrecision * map.bank.plain().sigma)))),
          firstRows_(map.places.frequencies.count) {
        for (std::size_t row = 0; row < raster.frequencies.count; ++row) {
            const Between between(map.places.frequencies, raster.frequencies.at(row));
            shares_.push_back(between.share);
            std::fill(firstRows_.begin() + static_cast<std::int64_t>(between.below) + 1,
                      firstRows_.end(), row + 1);
        }
    }

    void paint(double time, std::span<float> rows) {
        const Between when(map_.places.times, time);
        const auto before = map_.column(when.below);
        const auto after = map_.column(when.below + 1);
        std::bitset<256> done;
        for (std::size_t place = 0; place + 1 < before.size(); ++place) {
            if (firstRows_[place] == firstRows_[place + 1]) {
                continue;
            }
            for (const std::uint8_t window :
                 {before[place], after[place], before[place + 1], after[place + 1]}) {
                if (!done[window]) {
                    done[window] = true;
                    addMagnitudes(time, window, place, when, rows);
                }
            }
        }
        for (float& value : rows) {
            value *= value;
        }
    }

private:
    std::span<const Sample> spectrumAt(double time, std::uint8_t window) {
        const std::int64_t centre = std::llround(time * static_cast<double>(phases_));
        const std::int64_t phase = centre % phases_;
        std::vector<Sample>& values = windows_[{window, phase}];
        if (values.empty()) {
            const Shape shape = map_.bank.entries[window].shape;
            const double blocks = std::ceil(2 * (paintedReach * shape.sigma + 1) / kernelBlock);
            values.assign(kernelBlock * static_cast<std::size_t>(blocks), 1);
            applyWindow(values,
                        -0.5 * static_cast<double>(values.size()) -
                            static_cast<double>(phase) / static_cast<double>(phases_),
                        shape, raster_.frequencies.start, values);
        }
        const std::int64_t count = std::ssize(values);
        foldWindowed(band_.view({centre / phases_ - count / 2, count}, scratch_), values,
                     fft_.input());
        return fft_.run();
    }

    void addMagnitudes(double time, std::uint8_t window, std::size_t firstPlace, Between when,
                       std::span<float> rows) {
        const auto before = map_.column(when.below);
        const auto after = map_.column(when.below + 1);
        const auto weightAt = [&](std::size_t place) {
            return (before[place] == window ? 1 - when.share : 0) +
                   (after[place] == window ? when.share : 0);
        };
        const auto spectrum = spectrumAt(time, window);
        float above = weightAt(firstPlace);
        for (std::size_t place = firstPlace; place + 1 < before.size(); ++place) {
            const float below = std::exchange(above, weightAt(place + 1));
            if (below + above == 0) {
                continue;
            }
            for (std::size_t row = firstRows_[place]; row < firstRows_[place + 1]; ++row) {
                const Sample value = spectrum[row < spectrum.size() ? row : row % spectrum.size()];
                rows[row] += (below + (above - below) * shares_[row]) *
                             std::sqrt(value.real() * value.real() + value.imag() * value.imag());
            }
        }
    }

    const Band& band_;
    const WindowMap& map_;
    const Raster& raster_;
    ComplexFft<float> fft_;
    /// The positions between two samples at which a frame may be centred.
    std::int64_t phases_;
    /// By index in the bank, and position.
    std::map<std::pair<std::uint8_t, std::int64_t>, std::vector<Sample>> windows_;
    std::vector<Sample> scratch_;
    /// For each place, the first row of the picture at or above it.
    std::vector<std::size_t> firstRows_;
    std::vector<float> shares_;
};

} // namespace

TfImage localPicture(const Band& band, const WindowMap& map, std::size_t maxColumns,
                     const Task& task) {
    const Shape plain = map.bank.plain();
    const double spacing = cellSpacing / map.bank.greatestStretch();
    const Raster raster =
        Raster::of(band, std::max(fewestFrames, band.span().size() / (spacing * plain.sigma)),
                   std::max(fewestRows, band.frequencies().size() / (spacing * plain.bandwidth())));
    const auto newPainter = [&]() -> FramePainter {
        return std::bind_front(&LocalPainter::paint,
                               std::make_shared<LocalPainter>(band, map, raster));
    };
    return paint(band, raster, maxColumns, newPainter, task);
}

} // namespace chirpscope::gabor
