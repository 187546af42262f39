#include "core/views/superres/layout.h"

#include "core/dsp/fft.h"

#include <cmath>

namespace chirpscope::superres {
namespace {

/// The long-window input keeps about this many frames in the length of its window.
constexpr double longFramesPerWindow = 8;

/// Division must not turn a whole number into the next one down or up.
constexpr double slack = 1e-6;

/// Zero padding of the long window, so that a narrow band does not look blocky.
double paddingFor(double resolvedBins) {
    return resolvedBins < 100 ? 4 : resolvedBins < 250 ? 2 : 1;
}

std::int64_t timeThinning(const Windows& windows) {
    return static_cast<std::int64_t>(
        std::max(1.0, windows.longS / windows.stepS / longFramesPerWindow + slack));
}

} // namespace

IndexRange cellsOver(Interval span, double step) {
    const auto first = static_cast<std::int64_t>(std::floor(span.low / step + 0.5));
    const auto last = static_cast<std::int64_t>(std::ceil(span.high / step - 0.5));
    return {first, std::max<std::int64_t>(1, last - first + 1)};
}

void halveMirroredBins(std::span<float> power, const Grid& bins, double nyquistHz) {
    if (bins.start == 0) {
        power.front() /= 2;
    }
    if (std::abs(nyquistHz - bins.at(bins.count - 1)) < slack * bins.step) {
        power.back() /= 2;
    }
}

Layout::Bins::Bins(double sampleRate, Interval band, const Windows& windows) {
    // The short window's main lobe reaches 2 / length past the kept bins, and those lie up to
    // 1 / length outside the band.
    const double width = band.size() + 7 / windows.shortS;
    decimation = Baseband::largestDecimation(sampleRate, {0, width});
    const double rate = sampleRate / static_cast<double>(decimation);

    // The kept bins lie at most 1 / short window apart, and the transform's size divides by it.
    const double padding = paddingFor(band.size() * windows.longS);
    thinning = static_cast<std::int64_t>(padding * windows.longS / windows.shortS + slack);
    while (fastFftSize(thinning) != static_cast<std::size_t>(thinning)) {
        --thinning;
    }
    const double least = padding * windows.longS * rate / static_cast<double>(thinning);
    fftSize = thinning * static_cast<std::int64_t>(
                             fastFftSize(static_cast<std::size_t>(std::ceil(least - slack))));
    stepHz = rate / static_cast<double>(fftSize);

    shown = cellsOver(band, stepHz);
    kept.first = shown.first / thinning;
    kept.count = (shown.end() - 1 + thinning - 1) / thinning - kept.first + 1;
    centre = kept.first + kept.count / 2;
    passBand = Interval::around(static_cast<double>(centre * thinning) * stepHz, width);
}

Layout::Layout(const Signal& signal, Interval band, const Windows& windows, const Task& task)
    : windows_(windows), nyquistHz_(signal.sampleRate() / 2),
      bins_(signal.sampleRate(), band, windows),
      baseband_(signal, bins_.passBand, bins_.decimation),
      timeBlur_(BlurFilter::inTime(windows.shortS / windows.stepS, windows.longS / windows.stepS,
                                   timeThinning(windows), task)),
      frequencyBlur_(BlurFilter::inFrequency(1 / (windows.shortS * bins_.stepHz),
                                             1 / (windows.longS * bins_.stepHz), bins_.thinning,
                                             task)),
      fadeFrames_(2 * std::llround(windows.longS / windows.stepS / 2)),
      recordingFrames_(framesOver(signal.bounds().time).end()) {}

IndexRange Layout::framesOver(Interval time) const {
    return cellsOver(time, windows_.stepS);
}

Grid Layout::times(IndexRange frames) const {
    return {static_cast<double>(frames.first) * windows_.stepS, windows_.stepS,
            static_cast<std::size_t>(frames.count)};
}

Grid Layout::frequencies() const {
    return Grid{0, bins_.stepHz, 0}.part(bins_.shown);
}

IndexRange Layout::shownBins() const {
    return {bins_.shown.first - bins_.kept.first * bins_.thinning + frequencyBlur_.margin,
            bins_.shown.count};
}

BandSpectra Layout::fineSpectra(double windowS) const {
    return {windowS,
            static_cast<std::size_t>(bins_.fftSize),
            {(bins_.kept.first - bins_.centre) * bins_.thinning - frequencyBlur_.margin,
             frequencyBlur_.fineCount(bins_.kept.count)}};
}

BandSpectra Layout::thinnedShortSpectra() const {
    return {windows_.shortS,
            static_cast<std::size_t>(bins_.fftSize / bins_.thinning),
            {bins_.kept.first - bins_.centre, bins_.kept.count}};
}

IndexRange Layout::blocksOver(IndexRange frames) const {
    const std::int64_t first =
        std::max<std::int64_t>(0, frames.first - fadeFrames_ / 2) / blockFrames();
    const std::int64_t last = (frames.end() - 1 + fadeFrames_ / 2) / blockFrames();
    // The block that reaches the end of the recording needs no sliver of another after it.
    const std::int64_t final =
        std::max<std::int64_t>(0, recordingFrames_ - 1 - fadeFrames_ / 2) / blockFrames();
    return {first, std::max(first, std::min(last, final)) - first + 1};
}

BlockSpan Layout::block(std::int64_t index) const {
    const std::int64_t first = std::max<std::int64_t>(0, index * blockFrames() - fadeFrames_ / 2);
    const std::int64_t end =
        std::clamp(recordingFrames_, first + 1, (index + 1) * blockFrames() + fadeFrames_ / 2);
    const std::int64_t spacing = timeBlur_.spacing;
    const std::int64_t longFrames = (end - first - 1 + spacing - 1) / spacing + 1;
    return {{first, end - first},
            {first - timeBlur_.margin, timeBlur_.fineCount(longFrames)},
            longFrames};
}

std::int64_t Layout::inputCells(const BlockSpan& span) const {
    return span.longFrames * frequencyBlur_.fineCount(bins_.kept.count) +
           span.fitted.count * bins_.kept.count;
}

std::span<const float> Layout::toPower(std::span<float> magnitudes) const {
    const std::span<float> shown = magnitudes.subspan(shownBins().first, shownBins().count);
    for (float& value : shown) {
        value *= value;
    }
    halveMirroredBins(shown, frequencies(), nyquistHz_);
    return shown;
}

} // namespace chirpscope::superres
