#include "core/analysis/peaks/inspection.h"

#include "core/dsp/kernels.h"

namespace chirpscope {

std::optional<PeakInspection> inspectPeak(const Signal& signal, double time, double hertz,
                                          double reachHz, const PeakSettings& settings,
                                          Approach approach) {
    if (signal.length() == 0) {
        return std::nullopt;
    }
    PeakFinder finder(signal, settings);
    const auto peaks = finder.peaksOf(static_cast<std::int64_t>(finder.times().nearest(time)),
                                      signal.bounds().freq);
    if (peaks.empty()) {
        return std::nullopt;
    }
    const Grid& frequencies = finder.frequencies();
    const auto extentOf = [&](const SpectralPeak& peak) {
        return Interval{frequencies.at(peak.bins.first), frequencies.at(peak.bins.end() - 1)};
    };
    PeakInspection result;
    result.peak = *std::ranges::max_element(peaks, {}, [&](const SpectralPeak& peak) {
        const double distance = std::abs(extentOf(peak).clamp(hertz) - hertz);
        const bool reached = distance == 0 || std::abs(peak.hertz - hertz) <= reachHz;
        return reached ? peak.power : -distance;
    });
    result.extent = extentOf(result.peak);
    result.threshold = finder.threshold();

    const double resolution = signal.sampleRate() / static_cast<double>(settings.stft.windowSize);
    const IndexRange slice =
        frequencies.inside(result.extent.widened(std::max(result.extent.size(), 14 * resolution)));
    result.sliceFrequencies = frequencies.part(slice);
    for (std::int64_t bin = slice.first; bin < slice.end(); ++bin) {
        result.sliceDb.push_back(
            std::max<double>(10 * std::log10(finder.densityAt(bin)), kernels::silenceDb));
    }
    result.approach = approach;
    result.sequence =
        lagSequence(finder.spectrum(), result.peak.bins, settings.stft.fftSize, approach);
    result.fit = fitLag(result.sequence);
    result.noise = noiseSlopes(settings.stft, approach);
    return result;
}

std::vector<double> slopesWithin(const Signal& signal, const Region& region,
                                 const PeakSettings& settings, Approach approach,
                                 const Task& task) {
    std::vector<double> slopes;
    if (signal.length() == 0) {
        return slopes;
    }
    PeakFinder finder(signal, settings);
    const IndexRange frames = finder.times().insideOrNearest(region.time);
    // Noise has a peak in about every four bins of an unpadded transform.
    const double perFrame = 1 + region.freq.size() * static_cast<double>(settings.stft.windowSize) /
                                    signal.sampleRate() / 4;
    const double affordable = std::clamp(
        static_cast<double>(affordablePeaks(settings.stft.fftSize, approach)) / perFrame, 1.0, 1e3);
    const std::int64_t stride = 1 + (frames.count - 1) / static_cast<std::int64_t>(affordable);
    for (std::int64_t frame = frames.first; frame < frames.end(); frame += stride) {
        for (const SpectralPeak& peak : finder.peaksOf(frame, region.freq)) {
            task.checkpoint();
            if (const auto slope =
                    lagSlope(finder.spectrum(), peak.bins, settings.stft.fftSize, approach)) {
                slopes.push_back(*slope);
            }
        }
    }
    return slopes;
}

} // namespace chirpscope
