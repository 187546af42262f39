#include "core/analysis/calls/steady_trains.h"

#include "core/analysis/calls/envelope.h"
#include "core/dsp/statistics.h"
#include "core/dsp/window.h"

#include <cmath>
#include <numeric>

namespace chirpscope::calling {

namespace {

// These were tuned on the cicada and the spadefoot toads, against bands of Gaussian noise and the
// backgrounds of tests/benchmarks/degraded_calls.py.

/// A train's band stands this many times over the noise within two octaves on each side, and
/// reaches as far as the noise stays over this share of its top.
constexpr float leastTrainProminence = 15;
constexpr float trainEdgeShare = 0.15F;
constexpr std::int64_t lowestTrainBin = 4;
/// The envelope's spectrum is taken over this many frames. Pulses that come fewer than so many
/// times in them have silence between them, or are the gusts of a noise.
constexpr std::int64_t rhythmFrames = 128;
constexpr std::size_t fewestPulses = 8;
/// In a band of noise, the strongest three bins of that spectrum hold up to this share of it on
/// average. The share of one spectrum may be twice that.
constexpr double chanceRhythmShare = 0.2;
/// A train is cut where its envelope, over this many frames on each side, dips by this ratio.
constexpr std::size_t trainPauseFrames = 12;
constexpr double trainPauseRatio = 5;

/// Returns the usual number of pulses in `rhythmFrames`, if `envelope` is periodic.
std::optional<double> rhythmOf(std::span<const double> envelope) {
    const std::vector<double> window = makeWindow(Window::Hann, rhythmFrames);
    RealFft<double> fft(rhythmFrames);
    std::vector<double> counts;
    double shares = 0;
    for (; envelope.size() >= rhythmFrames; envelope = envelope.subspan(rhythmFrames)) {
        std::ranges::transform(
            envelope.first(rhythmFrames), window, fft.input().begin(),
            [](double power, double weight) { return weight * std::sqrt(power); });
        // The mean leaks into the two lowest bins only.
        const auto spectrum = fft.run();
        double sum = 1e-60;
        std::pair<double, std::size_t> strongest;
        for (std::size_t k = 3; k + 1 < spectrum.size(); ++k) {
            sum += std::norm(spectrum[k]);
            const double three =
                std::norm(spectrum[k - 1]) + std::norm(spectrum[k]) + std::norm(spectrum[k + 1]);
            strongest = k >= fewestPulses ? std::max(strongest, {three, k}) : strongest;
        }
        shares += strongest.first / sum;
        counts.push_back(static_cast<double>(strongest.second));
    }
    const auto spectra = static_cast<double>(counts.size());
    if (counts.empty() || shares < chanceRhythmShare * (spectra + std::sqrt(spectra))) {
        return std::nullopt;
    }
    return medianOf(std::span(counts));
}

/// Returns whether the envelope's standard deviation is half of its mean. A steady tone has a faint
/// ripple, which may be periodic too.
bool isDeeplyPulsed(std::span<const double> envelope) {
    const double sum = std::accumulate(envelope.begin(), envelope.end(), 0.0);
    const double squares =
        std::inner_product(envelope.begin(), envelope.end(), envelope.begin(), 0.0);
    return squares * static_cast<double>(envelope.size()) > 1.25 * sum * sum;
}

struct TrainBand {
    std::int64_t top = 0;
    IndexRange bins;
    double prominence = 0;
    double rhythm = 0;
    std::vector<double> envelope{};
};

std::optional<TrainBand> trainBandAt(const BurstCells& cells, std::int64_t top) {
    const std::span<const float> noise = cells.noise;
    const auto below = noise.subspan(top / 4, top - top / 4);
    const auto above = noise.subspan(top + 1, std::min(3 * top, std::ssize(noise) - top - 1));
    const float prominence =
        noise[top] / std::max(std::ranges::min(below), std::ranges::min(above));
    if (noise[top] <= below.back() || noise[top] < above.front() ||
        prominence < leastTrainProminence) {
        return std::nullopt;
    }
    std::int64_t first = top;
    std::int64_t end = top + 1;
    while (noise[first - 1] > trainEdgeShare * noise[top]) {
        --first;
    }
    while (noise[end] > trainEdgeShare * noise[top]) {
        ++end;
    }
    TrainBand band{top, {first - 1, end - first + 2}, prominence};
    for (std::int64_t frame = 0; frame < cells.power.frames; ++frame) {
        band.envelope.push_back(cells.powerIn(frame, band.bins));
    }
    const std::optional<double> rhythm = rhythmOf(band.envelope);
    if (!rhythm || !isDeeplyPulsed(band.envelope)) {
        return std::nullopt;
    }
    band.rhythm = *rhythm;
    return band;
}

} // namespace

std::vector<Burst> steadyTrainsIn(const BurstCells& cells, IndexRange searched) {
    std::vector<TrainBand> bands;
    for (std::int64_t top = std::max(searched.first, lowestTrainBin);
         top < std::min(searched.end(), cells.power.bins - 1); ++top) {
        std::optional<TrainBand> band = trainBandAt(cells, top);
        if (!band) {
            continue;
        }
        // Bands that pulse together are one animal's.
        const auto same = std::ranges::find_if(bands, [&](const TrainBand& other) {
            return std::abs(other.rhythm - band->rhythm) <= 1 || other.bins.end() > top;
        });
        if (same == bands.end()) {
            bands.push_back(std::move(*band));
            continue;
        }
        const IndexRange bins{same->bins.first,
                              std::max(band->bins.end(), same->bins.end()) - same->bins.first};
        if (cells.noise[top] > cells.noise[same->top]) {
            *same = std::move(*band);
        }
        same->bins = bins;
    }
    std::vector<Burst> trains;
    for (const TrainBand& band : bands) {
        std::int64_t frame = 0;
        for (const std::int64_t pause :
             valleysOf(movingMeans(band.envelope, trainPauseFrames), trainPauseRatio)) {
            Burst& train = trains.emplace_back();
            for (; frame < pause; ++frame) {
                train.frames.push_back({cells.timesS[frame], band.envelope[frame]});
            }
            train.stepS = cells.stepS;
            train.band = cells.bandOf(band.bins);
            train.centreHz = static_cast<double>(band.top) * cells.binHz;
            train.heightDb = train.colourDb = 10 * std::log10(band.prominence);
            train.isSteady = true;
        }
    }
    return trains;
}

} // namespace chirpscope::calling
