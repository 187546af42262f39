#include "core/analysis/tracks/call_mask.h"

#include "core/analysis/removal/echo_fit.h"
#include "core/analysis/removal/noise_estimate.h"
#include "core/analysis/tracks/curve.h"
#include "core/dsp/statistics.h"

#include <cmath>
#include <deque>
#include <numeric>

namespace chirpscope::tracking {

namespace {

using removing::Cells;

// These were tuned on the calls of tests/benchmarks/degraded_calls.py that are not kept aside, and
// on the pairs of bench_calls.py.

/// The window is this many of the call's sigmas long, within these limits in samples.
constexpr double maskWindowSigmas = 4.5;
constexpr Interval maskWindowSamples{64, 16384};
constexpr std::int64_t maskHops = 4;
/// The noise is read from this many frames on each side of the call, if there are at least so many.
constexpr std::int64_t noiseContextFrames = 96;
constexpr std::int64_t leastContextFrames = 8;
/// A mask is 0 up to these multiples of the noise: for the fitted harmonics, for what they leave,
/// and for a noisy call.
constexpr float harmonicsFloor = 0.7F;
constexpr float leftoverFloor = 2;
constexpr float noisyFloor = 1.5F;
/// A chance peak of loud noise, such as rumble, would do much harm. So these multiples grow
/// by this many times the ratio of the noise to the call's own power.
constexpr float loudNoiseCaution = 4;
/// A track may be cut from a longer tone, which then passes for the noise around it. So the floor
/// of the harmonics is at most this share of the call's power, unless the noise fills the whole
/// octave below, as no tone does.
constexpr float mostFloorShare = 0.03F;
/// What the harmonics leave is the call's within this share of a harmonic's frequency, plus so
/// many bins. That holds up to `unheardHarmonics` past the highest that was found.
constexpr double leftoverShare = 0.4;
constexpr double leftoverBins = 2;
constexpr double unheardHarmonics = 2;
/// These are added to that distance, as a share of the reach, when two calls compete: for a
/// harmonic that was not found, and outside the call's time.
constexpr double unheardDoubt = 0.6;
constexpr double outsideDoubt = 0.2;
/// A noisy call's band is widened by this ratio.
constexpr double noisyBandRatio = 1.3;
/// Within that band, a tonal call keeps what lies within this share of its own reach.
constexpr double noisyRemoteness = 0.4;
/// The sound fades over this time on each side, as scaled by echoTimeScale(), or over this many
/// sigmas if that is longer.
constexpr double stemFadeS = 0.01;
constexpr double stemFadeSigmas = 2;
/// Before a tonal call, sound is kept while it has `leadingShare` of the call's power, for as long
/// as the call lasts but at most `mostUnvoicedS`. After it, the time is half of that and the share
/// is higher, which keeps most of an echo out.
constexpr double mostUnvoicedS = 0.2;
constexpr double leadingShare = 0.02;
constexpr double trailingShare = 0.1;
/// A noisy call goes on around its time if the noise there has this share of its power.
constexpr double likeTheCallShare = 0.3;
/// The powers are averaged over this reach before they are compared with the noise.
constexpr removing::Reach maskSmoothing{2, 1};
/// A long call is masked in pieces of this many frames.
constexpr std::int64_t maskPieceFrames = 512;

/// Returns how far `freqHz` lies from a call whose point is `point`. From 1 on it is out of reach.
double remotenessOf(const Track& call, const TrackPoint& point, double freqHz, double binHz) {
    if (const auto& band = call.voice->noisyBand) {
        const bool isInside = freqHz > band->low / noisyBandRatio - binHz &&
                              freqHz < band->high * noisyBandRatio + binHz;
        const double offCentre = std::abs(freqHz - point.freqHz) / (freqHz + point.freqHz);
        return isInside ? noisyRemoteness * (1 + offCentre / 2) : 1;
    }
    const double harmonicHz = point.freqHz * std::clamp(std::round(freqHz / point.freqHz), 1.0,
                                                        call.voice->harmonics + unheardHarmonics);
    return std::abs(freqHz - harmonicHz) / (leftoverShare * harmonicHz + leftoverBins * binHz);
}

/// Returns how weak a call's claim to a cell is. Of two calls, the one with less doubt gets it.
double doubtOf(const Track& call, const TrackPoint& point, double freqHz, double binHz) {
    const double remoteness = remotenessOf(call, point, freqHz, binHz);
    if (remoteness >= 1) {
        return HUGE_VAL;
    }
    const bool isUnheard = !call.isNoisy() && freqHz > (call.voice->harmonics + 0.5) * point.freqHz;
    const double awayS = std::abs(point.timeS - call.time().clamp(point.timeS));
    const double lengthS = std::min(call.time().size(), mostUnvoicedS);
    return remoteness + (isUnheard ? unheardDoubt : 0) +
           (awayS > 0 ? outsideDoubt + awayS / lengthS : 0);
}

TrackPoint heldPointAt(const Track& call, double timeS) {
    TrackPoint point = pointAt(call.points, call.time().clamp(timeS));
    point.timeS = timeS;
    point.freqHz = std::max(point.freqHz, 1.0);
    return point;
}

/// For each bin, the powers up to which the two masks are 0.
struct MaskFloors {
    std::vector<float> fitted;
    std::vector<float> left;
};

class StemMaker {
public:
    StemMaker(const Track& call, const StemSources& sources)
        : call_(call), sources_(sources), rate_(sources.mixture.sampleRate()),
          hop_(static_cast<std::int64_t>(fastFftSize(static_cast<std::size_t>(
              maskWindowSamples.clamp(maskWindowSigmas * usualSigmaS(call) * rate_) / maskHops)))),
          size_(maskHops * hop_), bins_(size_ / 2 + 1), window_(makeWindow(Window::Hann, size_)),
          forward_(window_, size_), inverse_(size_, FftDirection::Inverse) {
        const double topHz = boxAround(call.points).freq.high * std::min(call.voice->harmonics, 2);
        fadeS_ = std::max(stemFadeS * removing::echoTimeScale(topHz),
                          stemFadeSigmas * usualSigmaS(call));
        const Interval time =
            stemReachOf(call).widened(fadeS_).clippedTo(sources.mixture.bounds().time);
        stem_.first = std::llround(time.low * rate_);
        stem_.samples.resize(std::llround(time.high * rate_) - stem_.first);
    }

    Stem made(const Task& task) {
        // Frame 0 starts with the stem, and the earlier ones reach into it.
        const std::int64_t end = (std::ssize(stem_.samples) + hop_ - 1) / hop_;
        const MaskFloors floors = floorsAround(end, task);
        for (std::int64_t first = 1 - maskHops; first < end; first += maskPieceFrames) {
            task.checkpoint();
            addPiece({first, std::min(maskPieceFrames, end - first)}, floors);
        }
        fadeOutside(soundingTime());
        return std::move(stem_);
    }

private:
    using Spectrogram = removing::CellGrid<std::complex<float>>;

    std::int64_t startOf(std::int64_t frame) const { return stem_.first + frame * hop_; }

    double timeOf(std::int64_t index) const {
        return static_cast<double>(stem_.first + index) / rate_;
    }

    double powerIn(Interval time) const {
        const auto indexAt = [&](double timeS) {
            return stem_.samples.begin() +
                   std::clamp<std::int64_t>(std::llround(timeS * rate_) - stem_.first, 0,
                                            std::ssize(stem_.samples));
        };
        return std::inner_product(indexAt(time.low), indexAt(time.high), indexAt(time.low), 0.0) /
               time.size();
    }

    /// Returns the call's time, with the unvoiced sound that leads up to it or runs on from it.
    Interval soundingTime() const {
        const Interval reach = stemReachOf(call_);
        const double power = powerIn(call_.time());
        const double stepS = static_cast<double>(hop_) / rate_;
        const auto goesOn = [&](Interval next, double share) {
            return power > 0 && powerIn(next) > share * power;
        };
        Interval time = call_.time();
        while (time.low - stepS >= reach.low &&
               goesOn({time.low - fadeS_, time.low}, leadingShare)) {
            time.low -= stepS;
        }
        while (time.high + stepS <= reach.high &&
               goesOn({time.high, time.high + fadeS_}, trailingShare)) {
            time.high += stepS;
        }
        return time;
    }

    void fadeOutside(Interval time) {
        for (std::int64_t n = 0; n < std::ssize(stem_.samples); ++n) {
            if (const double outside = std::abs(timeOf(n) - time.clamp(timeOf(n))); outside > 0) {
                stem_.samples[n] *= static_cast<float>(
                    0.5 + 0.5 * std::cos(std::numbers::pi * std::min(outside / fadeS_, 1.0)));
            }
        }
    }

    Spectrogram spectraOf(const Signal& signal, std::int64_t start, std::int64_t hop,
                          std::int64_t count) {
        std::vector<float> samples(count * hop + size_);
        signal.read(start, samples);
        Spectrogram spectra(count, bins_);
        for (std::int64_t frame = 0; frame < count; ++frame) {
            std::ranges::copy(forward_.of(samples, frame * hop), spectra[frame].begin());
        }
        return spectra;
    }

    static Cells powersOf(const Spectrogram& spectra) {
        Cells powers(spectra.frames, spectra.bins, 1e-25F);
        kernels::raiseToPower(spectra.values, powers.values);
        return powers;
    }

    /// The powers of frames with half overlap, as many as fit between two samples.
    Cells powersBetween(std::int64_t first, std::int64_t end) {
        first = std::max<std::int64_t>(first, 0);
        end = std::min(end, sources_.mixture.length());
        const std::int64_t count = std::max<std::int64_t>((end - first) / (size_ / 2) - 1, 0);
        return powersOf(spectraOf(sources_.mixture, first, size_ / 2, count));
    }

    MaskFloors floorsAround(std::int64_t frames, const Task& task) {
        const std::int64_t reach = noiseContextFrames * size_ / 2;
        const auto contextAround = [&](std::int64_t first, std::int64_t end) {
            Cells both = powersBetween(first - reach, first);
            const Cells after = powersBetween(end, end + reach);
            both.values.insert(both.values.end(), after.values.begin(), after.values.end());
            both.frames += after.frames;
            return both;
        };
        Cells context = contextAround(stem_.first, startOf(frames));
        if (context.frames < noiseContextFrames / 2) {
            // A short recording has to make do with the time in which unvoiced sound may lie.
            context = contextAround(std::llround(call_.time().low * rate_),
                                    std::llround(call_.time().high * rate_));
        }
        const bool hasContext = context.frames >= leastContextFrames;
        const std::int64_t middle = startOf(frames / 2);
        const Cells own = powersBetween(std::max(stem_.first - size_ / 2, middle - reach),
                                        std::min(startOf(frames) + size_ / 2, middle + reach));
        if (!hasContext && own.frames == 0) {
            return {std::vector<float>(bins_), std::vector<float>(bins_)};
        }
        std::vector<float> noise = removing::estimateNoise(hasContext ? context : own, {}, task);
        if (!hasContext || isLikeTheCall(noise, own)) {
            // The call goes on through all that was read, so only other bins show the noise.
            std::vector<float> levels = noise;
            const float level = medianOf(std::span(levels));
            for (float& power : noise) {
                power = std::min(power, level);
            }
        }
        // What the harmonics leave must also beat the other sounds that are usual at its frequency.
        std::vector<float> usual(bins_);
        for (std::int64_t frame = 0; frame < context.frames && hasContext; ++frame) {
            for (std::int64_t bin = 0; bin < bins_; ++bin) {
                usual[bin] += context[frame][bin] / static_cast<float>(context.frames);
            }
        }
        // A cosine has a quarter of its amplitude times the window's length in its bin.
        const auto callPower = static_cast<float>(std::pow(
            medianAlong(call_.points, &TrackPoint::amplitude) * static_cast<double>(size_) / 4, 2));
        MaskFloors floors;
        std::deque<std::int64_t> quietest;
        for (std::int64_t bin = 0; bin < bins_; ++bin) {
            const auto cautious = [&](float floor, float power) {
                return (1 + loudNoiseCaution * power / (callPower + 1e-25F)) * floor;
            };
            // The bins of the octave below are kept in rising order of their noise.
            while (!quietest.empty() && noise[quietest.back()] >= noise[bin]) {
                quietest.pop_back();
            }
            quietest.push_back(bin);
            if (quietest.front() < bin / 2) {
                quietest.pop_front();
            }
            const float broad = noise[quietest.front()];
            floors.fitted.push_back(std::min(
                cautious(harmonicsFloor * noise[bin], noise[bin]),
                std::max(mostFloorShare * callPower, cautious(harmonicsFloor * broad, broad))));
            const float floor = call_.isNoisy() ? noisyFloor * noise[bin]
                                                : leftoverFloor * std::max(noise[bin], usual[bin]);
            floors.left.push_back(cautious(floor, noise[bin]));
        }
        return floors;
    }

    /// Returns whether the noise has much of a noisy call's power, in the call's own band.
    bool isLikeTheCall(std::span<const float> noise, const Cells& own) const {
        double noiseSum = 0;
        double ownSum = 0;
        const double binHz = rate_ / static_cast<double>(size_);
        const TrackPoint point = heldPointAt(call_, call_.time().centre());
        for (std::int64_t bin = 0; bin < bins_; ++bin) {
            if (remotenessOf(call_, point, static_cast<double>(bin) * binHz, binHz) < 1) {
                for (std::int64_t frame = 0; frame < own.frames; ++frame) {
                    noiseSum += noise[bin];
                    ownSum += own[frame][bin];
                }
            }
        }
        return call_.isNoisy() && noiseSum > likeTheCallShare * ownSum;
    }

    /// Sets `isOwn` for the bins of one frame that lie nearest to the call.
    void markOwnBins(double timeS, std::vector<bool>& isOwn) const {
        const double binHz = rate_ / static_cast<double>(size_);
        const TrackPoint own = heldPointAt(call_, timeS);
        std::vector<std::pair<const Track*, TrackPoint>> rivals;
        for (const Track* rival : sources_.rivals) {
            if (stemReachOf(*rival).widened(fadeS_).contains(timeS)) {
                rivals.emplace_back(rival, heldPointAt(*rival, timeS));
            }
        }
        for (std::int64_t bin = 0; bin < bins_; ++bin) {
            const double freqHz = static_cast<double>(bin) * binHz;
            const double doubt = doubtOf(call_, own, freqHz, binHz);
            isOwn[bin] = remotenessOf(call_, own, freqHz, binHz) < 1 &&
                         std::ranges::none_of(
                             rivals,
                             [&](const auto& rival) {
                                 return doubtOf(*rival.first, rival.second, freqHz, binHz) < doubt;
                             });
        }
    }

    void addPiece(IndexRange frames, const MaskFloors& floors) {
        const removing::Reach reach = maskSmoothing;
        const std::int64_t start = startOf(frames.first - reach.frames);
        const std::int64_t count = frames.count + 2 * reach.frames;
        const Spectrogram fitted = spectraOf(sources_.harmonics, start, hop_, count);
        Spectrogram left = spectraOf(sources_.mixture, start, hop_, count);
        std::ranges::transform(left.values, fitted.values, left.values.begin(), std::minus());
        const Cells fittedPowers = removing::movingMean(powersOf(fitted), {reach.frames, 0});
        const Cells leftPowers = removing::movingMean(powersOf(left), reach);
        const auto wiener = [](float power, float floor) {
            return std::max(1 - floor / power, 0.0F);
        };
        std::vector<bool> isOwn(bins_);
        for (std::int64_t frame = reach.frames; frame + reach.frames < count; ++frame) {
            const std::int64_t first = start + frame * hop_;
            markOwnBins(static_cast<double>(first + 2 * hop_) / rate_, isOwn);
            const auto masked = inverse_.input();
            // A short window's fit lets rumble through, and no call has sound that far below it.
            const double lowestHz =
                call_.isNoisy()
                    ? 0
                    : heldPointAt(call_, timeOf(first + 2 * hop_ - stem_.first)).freqHz / 3;
            for (std::int64_t bin = 0; bin < bins_; ++bin) {
                if (static_cast<double>(bin) * rate_ < lowestHz * static_cast<double>(size_)) {
                    masked[bin] = 0;
                    continue;
                }
                masked[bin] =
                    fitted[frame][bin] * wiener(fittedPowers[frame][bin], floors.fitted[bin]);
                if (isOwn[bin]) {
                    masked[bin] +=
                        left[frame][bin] * wiener(leftPowers[frame][bin], floors.left[bin]);
                }
            }
            overlapAdd(first - stem_.first);
        }
    }

    void overlapAdd(std::int64_t offset) {
        // The real part of the inverse of a one-sided spectrum is half the sound, but for the two
        // bins without a mirror image. The squares of the overlapping windows sum to 1.5.
        inverse_.input()[0] *= 0.5F;
        inverse_.input()[bins_ - 1] *= 0.5F;
        const auto sound = inverse_.run();
        const double gain = 2 / (1.5 * static_cast<double>(size_));
        for (std::int64_t n = std::max<std::int64_t>(-offset, 0);
             n < std::min(size_, std::ssize(stem_.samples) - offset); ++n) {
            stem_.samples[offset + n] += static_cast<float>(gain * window_[n]) * sound[n].real();
        }
    }

    const Track& call_;
    const StemSources& sources_;
    double rate_;
    std::int64_t hop_;
    std::int64_t size_;
    std::int64_t bins_;
    std::vector<double> window_;
    WindowedFft<float> forward_;
    ComplexFft<float> inverse_;
    double fadeS_ = 0;
    Stem stem_;
};

} // namespace

void Stem::addTo(std::int64_t from, std::span<float> out, float gain) const {
    const std::int64_t end = std::min(from + std::ssize(out), first + std::ssize(samples));
    for (std::int64_t n = std::max(from, first); n < end; ++n) {
        out[n - from] += gain * samples[n - first];
    }
}

Interval stemReachOf(const Track& call) {
    const double seconds = std::min(call.time().size(), mostUnvoicedS);
    return call.isNoisy() ? call.time()
                          : Interval{call.time().low - seconds, call.time().high + seconds / 2};
}

Stem stemOf(const Track& call, const StemSources& sources, const Task& task) {
    return StemMaker(call, sources).made(task);
}

} // namespace chirpscope::tracking
