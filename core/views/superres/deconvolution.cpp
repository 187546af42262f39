#include "core/views/superres/deconvolution.h"

#include "core/dsp/fft.h"

#include <array>
#include <cmath>
#include <numbers>

namespace chirpscope::superres {
namespace {

// Each input has this many frames in the length of its window, and bins in 1 / that length. With
// fewer, lines ripple as they cross the grid.
constexpr double inputFramesPerWindow = 6;
constexpr double inputBinsPerResolution = 2;

// Beyond what it shows, a block has margins so that its edges leave no seam.
constexpr double marginInLongWindows = 1.5;
constexpr double marginInShortResolutions = 2;
/// A window's spectrum is 100 dB down this many times 1 / its length from its centre.
constexpr double skirtInResolutions = 4;

/// Noise is judged under a Gaussian of this many long windows and short resolutions. A wider one is
/// less misled by a call, and a narrower one follows echoes better.
constexpr double noiseInLongWindows = 1;
constexpr double noiseInShortResolutions = 2;

/// A difference between an input and the blurred picture is half believed at this many times the
/// power of the noise. Less sharpens fainter sounds, and lets more grain through.
constexpr float halfBelievedOverNoise = 2;

/// Erasing leaves half of a cell at this many times the noise. Less keeps fainter calls, and more
/// specks of noise.
constexpr float clearOfNoise = 10;

double passBandWidth(Interval band, const Windows& windows) {
    return band.size() + 2 * (marginInShortResolutions + skirtInResolutions) / windows.shortS;
}

std::size_t fftSizeFor(double windowS, double rate, double binsPerResolution) {
    return fastFftSize(static_cast<std::size_t>(std::ceil(binsPerResolution * windowS * rate)));
}

/// An odd number of bins, so that the middle one can be the baseband's 0 Hz.
Grid binsAround(double centreHz, double halfWidthHz, double stepHz) {
    const double half = std::ceil(halfWidthHz / stepHz - 1e-6);
    return {centreHz - half * stepHz, stepHz, static_cast<std::size_t>(2 * half + 1)};
}

Grid fineBins(Interval band, const Windows& windows, double rate) {
    // A narrow band gets more bins, so that it does not look blocky.
    const double padding = (band.size() * windows.longS < 100 ? 2 : 1) * inputBinsPerResolution;
    const double stepHz = rate / static_cast<double>(fftSizeFor(windows.longS, rate, padding));
    return binsAround(std::round(band.centre() / stepHz) * stepHz,
                      band.size() / 2 + marginInShortResolutions / windows.shortS + stepHz, stepHz);
}

Grid regridded(const Grid& grid, double step) {
    const double size = grid.step * static_cast<double>(grid.count - 1);
    return {grid.start, step, static_cast<std::size_t>(std::ceil(size / step - 1e-6)) + 1};
}

/// The spread of a click in time and of a tone in frequency, in power.
Spread spreadUnder(double windowS) {
    const double sigmaS = BandSpectra::gaussianSigma * windowS;
    return {sigmaS / std::numbers::sqrt2,
            1 / (2 * std::numbers::pi * std::numbers::sqrt2 * sigmaS)};
}

/// Keeps in `least` the lesser of each pair of values.
void lowerTo(const Matrix& values, Matrix& least) {
    for (std::size_t row = 0; row < least.rows(); ++row) {
        std::ranges::transform(values[row], least[row], least[row].begin(),
                               [](float a, float b) { return std::min(a, b); });
    }
}

Matrix powerOfDecibels(Matrix levels) {
    for (std::size_t row = 0; row < levels.rows(); ++row) {
        for (float& level : levels[row]) {
            level = std::exp(level * std::numbers::ln10_v<float> / 10);
        }
    }
    return levels;
}

Matrix powerOfMagnitudes(Matrix magnitudes) {
    for (std::size_t row = 0; row < magnitudes.rows(); ++row) {
        for (float& value : magnitudes[row]) {
            value = value * value + factorFloor;
        }
    }
    return magnitudes;
}

float greatestRatio(const Matrix& above, const Matrix& below, IndexRange rows, IndexRange columns) {
    float greatest = 0;
    for (std::int64_t row = rows.first; row < rows.end(); ++row) {
        for (std::int64_t column = columns.first; column < columns.end(); ++column) {
            if (above[row][column] > greatest * below[row][column]) {
                greatest = above[row][column] / below[row][column];
            }
        }
    }
    return greatest;
}

/// Steeply, but with no step that would make the edges of lines jagged.
void fadeNoise(const Matrix& noise, Matrix& picture) {
    for (std::size_t row = 0; row < picture.rows(); ++row) {
        std::ranges::transform(
            picture[row], noise[row], picture[row].begin(), [](float power, float noiseHere) {
                const float ratio = std::clamp(power / (clearOfNoise * noiseHere), 0.01F, 100.0F);
                const float odds = ratio * ratio * ratio * ratio;
                return power * (odds / (1 + odds));
            });
    }
}

} // namespace

struct Deconvolution::Work {
    const Input* input;
    Matrix magnitudes;
    Matrix model = input->plane.matrix();
    Matrix forward = input->blur.scratch();
    Matrix back = input->back.scratch();
    Matrix noise{};
};

Deconvolution::Deconvolution(const Signal& signal, Interval band, const Windows& windows,
                             std::int64_t frames)
    : windows_(windows), bounds_(signal.bounds()), frames_(frames),
      marginFrames_(std::llround(std::ceil(marginInLongWindows * windows.longS / windows.stepS))),
      decimation_(
          Baseband::largestDecimation(signal.sampleRate(), {0, passBandWidth(band, windows)})),
      fine_{{0, windows.stepS, static_cast<std::size_t>(frames + 2 * marginFrames_)},
            fineBins(band, windows, signal.sampleRate() / static_cast<double>(decimation_))},
      shownBins_(cellsOver(band, fine_.freq.step)),
      baseband_(signal,
                Interval::around(fine_.freq.extent().centre(), passBandWidth(band, windows)),
                decimation_),
      noisePlane_{regridded(fine_.time, windows.longS / 2),
                  regridded(fine_.freq, 1 / windows.shortS)},
      short_(inputFor(windows.shortS, windows.stepS)),
      middle_(inputFor(std::sqrt(windows.shortS * windows.longS), 0)),
      long_(inputFor(windows.longS, 0)), start_(Smoother::interpolating(middle_.plane, fine_)) {}

Deconvolution::Input Deconvolution::inputFor(double windowS, double stepS) const {
    const double rate = baseband_.sampleRate();
    const std::size_t fftSize = windowS == windows_.longS
                                    ? static_cast<std::size_t>(std::llround(rate / fine_.freq.step))
                                    : fftSizeFor(windowS, rate, inputBinsPerResolution);
    const Interval band = fine_.freq.extent();
    const Plane plane{regridded(fine_.time, stepS > 0 ? stepS : windowS / inputFramesPerWindow),
                      binsAround(band.centre(), (band.size() - fine_.freq.step) / 2,
                                 rate / static_cast<double>(fftSize))};
    // Gaussian blurs add in squares, and the picture has the finest spread of any input each way.
    const auto beyond = [](double whole, double part) {
        return std::sqrt(std::max(0.0, whole * whole - part * part));
    };
    const Spread own = spreadUnder(windowS);
    const Spread blur{beyond(own.seconds, spreadUnder(windows_.shortS).seconds),
                      beyond(own.hertz, spreadUnder(windows_.longS).hertz)};
    const auto bins = static_cast<std::int64_t>(plane.freq.count);
    const BandSpectra spectra{windowS, fftSize, {-bins / 2, bins}, BandSpectra::Shape::Gaussian};
    Smoother forward(fine_, plane, blur);
    Smoother back(plane, fine_, blur);
    Smoother fromNoise = Smoother::interpolating(noisePlane_, plane);
    NoiseGauge gauge(
        plane, windowS, noisePlane_,
        {noiseInLongWindows * windows_.longS, noiseInShortResolutions / windows_.shortS});
    return {spectra,
            plane,
            std::move(forward),
            std::move(back),
            std::move(gauge),
            std::move(fromNoise)};
}

std::int64_t Deconvolution::inputCells() const {
    std::size_t cells = 0;
    for (const Input* input : {&short_, &middle_, &long_}) {
        cells += input->plane.time.count * input->plane.freq.count;
    }
    return static_cast<std::int64_t>(cells);
}

IndexRange Deconvolution::shownFrames(const Input& input) const {
    return input.plane.time.insideOrNearest(fine_.time.part({marginFrames_, frames_}).extent());
}

Misfit Deconvolution::misfitOf(const Matrix& picture, Work& work) const {
    work.input->blur.apply(picture, work.forward, work.model);
    const IndexRange rows = shownFrames(*work.input);
    Misfit misfit;
    std::vector<float> scratch(work.model.columns());
    for (std::int64_t row = rows.first; row < rows.end(); ++row) {
        takeRoots(work.model[row]);
        misfit.addRow(work.magnitudes[row], work.model[row], scratch);
    }
    return misfit;
}

Deconvolution::Estimate Deconvolution::estimate(std::int64_t first, const Options& options,
                                                const Task& task) const {
    const double startS = static_cast<double>(first - marginFrames_) * windows_.stepS;
    const double rate = baseband_.sampleRate();
    const IndexRange range = long_.spectra.samplesUnder(
        {startS, fine_.time.extent().size() + windows_.longS / inputFramesPerWindow, 2}, rate);
    auto samples = baseband_.read(range.first, range.count, task);
    double energy = 0;
    for (const std::complex<double> sample : samples) {
        energy += std::norm(sample);
    }
    const double meanDensity = energy / static_cast<double>(samples.size()) / (2 * rate);
    if (!std::isnormal(meanDensity)) {
        return {Matrix(frames_, shownBins_.count)};
    }
    for (auto& sample : samples) {
        sample *= static_cast<float>(1 / std::sqrt(meanDensity));
    }

    const auto workOn = [&](const Input& input) {
        const Grid times{startS, input.plane.time.step, input.plane.time.count};
        return Work{&input, input.spectra.magnitudes(samples, range.first, rate, times, task)};
    };
    std::array works{workOn(short_), workOn(long_), workOn(middle_)};
    Work& middle = works.back();

    // A window that cannot part two sounds takes them for noise, so the least reading counts.
    const Interval recorded{-startS, bounds_.time.high - startS};
    Matrix noise = middle_.gauge.decibels(middle.magnitudes, recorded);
    for (const Work& work : std::span(works).first(2)) {
        lowerTo(work.input->gauge.decibels(work.magnitudes, recorded), noise);
    }
    noise = powerOfDecibels(std::move(noise));
    for (Work& work : works) {
        work.noise = work.input->fromNoise(noise);
    }

    // Richardson-Lucy updates, from each input in turn. Where none is believed, the picture stays
    // the ordinary spectrogram that it starts as.
    const Matrix plain = powerOfMagnitudes(middle.magnitudes);
    Matrix picture = start_(plain);
    for (int i = 0; i < options.iterations; ++i) {
        for (Work& work : works) {
            task.checkpoint();
            work.input->blur.apply(picture, work.forward, work.model);
            toBelievedRatios(work.magnitudes, work.noise, halfBelievedOverNoise, work.model);
            work.input->back.apply(work.model, work.back, picture, Store::Multiply);
        }
    }

    Fit fit;
    fit.add({misfitOf(picture, works[1]), misfitOf(picture, works[0])}, std::sqrt(meanDensity));
    if (options.eraseNoise) {
        fadeNoise(Smoother::interpolating(noisePlane_, fine_)(noise), picture);
    }
    return {shownPart(picture, static_cast<float>(meanDensity)), fit,
            greatestRatio(plain, middle.noise, shownFrames(middle_),
                          middle_.plane.freq.insideOrNearest(frequencies().extent()))};
}

Matrix Deconvolution::shownPart(const Matrix& picture, float unit) const {
    const std::int64_t firstBin =
        shownBins_.first - std::llround(fine_.freq.start / fine_.freq.step);
    Matrix shown(frames_, shownBins_.count);
    for (std::int64_t row = 0; row < frames_; ++row) {
        std::ranges::transform(picture[marginFrames_ + row].subspan(firstBin, shownBins_.count),
                               shown[row].begin(), [unit](float power) { return power * unit; });
        halveMirroredBins(shown[row], frequencies(), bounds_.freq.high);
    }
    return shown;
}

} // namespace chirpscope::superres
