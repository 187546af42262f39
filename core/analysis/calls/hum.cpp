#include "core/analysis/calls/hum.h"

#include "core/dsp/statistics.h"

#include <bit>
#include <cmath>

namespace chirpscope::calling {

namespace {

/// A clip must last this long, or hum cannot be told from a steady call.
constexpr double leastHumS = 1;
/// Hum is sought through a window of at most this length. A longer one tells hum from steadier
/// howls, but misses hum that drifts.
constexpr double humWindowS = 0.7;
/// A spectral line is hum if it is absent from at most this share of the frames.
constexpr double humAbsence = 0.15;
/// A line of hum stands at least this far over the median of the frequencies beside it.
constexpr double humProminenceDb = 11;
/// Lines further than this under the loudest frequency are left out.
constexpr float humRangeDb = 70;
/// A line joins a harmonic series only below this harmonic number.
constexpr double humHarmonics = 40;

struct SpectralLine {
    double freqHz = 0;
    double levelDb = 0;
    double snrDb = 0;
};

std::vector<SpectralLine> spectralLinesOf(const Clip& clip, int size, Interval band) {
    Spectra spectra(clip, size, size / 2 + 1);
    const std::vector<float> levels =
        spectra.quantilesDb(clip.landmarks.grid(size / hopsInAWindow), humAbsence, 48);
    const std::vector<float> beside = runningMedian<float>(levels, 8);
    const float loudest = std::ranges::max(levels);
    std::vector<SpectralLine> lines;
    for (std::size_t k = 3; k + 1 < levels.size(); ++k) {
        const double below = levels[k] - levels[k - 1];
        const double above = levels[k] - levels[k + 1];
        if (below > 0 && above >= 0 && levels[k] > beside[k] + humProminenceDb &&
            levels[k] > loudest - humRangeDb) {
            const double bin = static_cast<double>(k) + (below - above) / (below + above) / 2;
            if (band.contains(bin * clip.rate / size)) {
                lines.push_back({bin * clip.rate / size, levels[k] + 1, levels[k] - beside[k] - 7});
            }
        }
    }
    return lines;
}

} // namespace

std::vector<Contour> extractHum(const Clip& clip, Interval band, std::span<Layer> layers) {
    const Interval time = clip.time();
    const auto size = static_cast<int>(std::bit_floor(
        static_cast<std::size_t>(std::min(humWindowS, time.size() / 5) * clip.rate)));
    if (time.size() < leastHumS || size < 64) {
        return {};
    }
    const double binHz = clip.rate / size;
    const double sigmaS = 1 / (binHz * sigmasInAWindow);
    std::vector<Contour> hums;
    for (const SpectralLine& line : spectralLinesOf(clip, size, band)) {
        for (Layer& layer : layers) {
            // The level gets a margin, because noise lifts a faint line's peaks in a short window.
            layer.take({time.centre(), line.freqHz, 0, line.levelDb + 3, time.size(), binHz});
        }
        const double amplitude = std::pow(10, line.levelDb / 20);
        const auto series = std::ranges::find_if(hums, [&](const Contour& hum) {
            const double fundamental = hum.frames.front().point.freqHz;
            return line.freqHz < humHarmonics * fundamental &&
                   std::abs(std::remainder(line.freqHz, fundamental)) <
                       binHz / 2 + line.freqHz / 1000;
        });
        if (series != hums.end()) {
            for (ContourFrame& frame : series->frames) {
                frame.harmonics = static_cast<int>(std::lround(line.freqHz / frame.point.freqHz));
                frame.point.amplitude = std::hypot(frame.point.amplitude, amplitude);
            }
            continue;
        }
        Contour& hum = hums.emplace_back();
        hum.kind = SoundKind::Hum;
        const auto steps = static_cast<int>(time.size() * binHz);
        for (int i = 0; i <= steps; ++i) {
            hum.frames.push_back({.point = {std::lerp(time.low, time.high, 1.0 * i / steps),
                                            line.freqHz, 0, amplitude, line.snrDb, sigmaS},
                                  .salience = line.snrDb,
                                  .evidence = line.snrDb * hopsInAWindow});
        }
    }
    return hums;
}

} // namespace chirpscope::calling
