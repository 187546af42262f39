#include "core/analysis/calls/boxed_sounds.h"

#include "core/analysis/calls/finder.h"
#include "core/analysis/tracks/chirplet.h"
#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/landmarks.h"
#include "core/dsp/decibels.h"
#include "core/dsp/fft.h"
#include "core/dsp/kernels.h"
#include "core/dsp/noise_floor.h"
#include "core/dsp/window.h"

#include <cmath>
#include <map>

namespace chirpscope::calling {

namespace {

// The numbers here were tuned on the recordings that docs/contours.md names.

/// The search runs past the box by this share of its duration, to see which sounds go on outside.
constexpr double searchedPastBox = 0.15;
/// Sounds rank by the integral of their amplitude to this power. At 2, which gives the energy, a
/// long faint sound beats a short loud one too easily.
constexpr double rankExponent = 3;
/// The rank of a diffuse echo is multiplied by `echoRankWeight`, and that of any other sound but a
/// call by `otherRankWeight`. A confidence of zero multiplies it by `unsureRankWeight`.
constexpr double echoRankWeight = 0.05;
constexpr double otherRankWeight = 0.3;
constexpr double unsureRankWeight = 0.3;
/// An echo is diffuse if it turns at least once in this many sigmas.
constexpr double diffuseTurnSigmas = 12;
/// To save time, only this many of the best sounds are kept.
constexpr std::size_t mostBoxedSounds = 200;
/// A sound is steady if it is less than this far over the usual level at its frequencies. The
/// finder takes the ridge of a chorus for an echo, and its louder pulses for brief sounds. So an
/// echo needs the larger margin, and so does a sound that lasts less than `briefShare` of the box.
constexpr double steadyWithinDb = 9;
constexpr double chorusWithinDb = 14;
constexpr double briefShare = 0.02;
/// The usual level is read from this quantile of so many moments, at the lowest few harmonics.
constexpr double usualQuantile = 0.25;
constexpr int usualMoments = 40;
constexpr int usualHarmonics = 8;
/// A steady sound is the main one only if it is a tone that fills this share of the box's time.
constexpr double leastSteadyShare = 0.3;
/// A call's share is of the energy from its lowest frequency over this factor, to the top of its
/// harmonics times this factor. Rumble far below a call then does not count against it.
constexpr double nearBandFactor = 2;
/// The energy of a box is estimated from at most this many frames, each so many sigmas long.
constexpr double mostShareFrames = 256;
constexpr double shareWindowSigmas = 6;

bool wandersLikeNoise(const Track& sound) {
    double sigmas = 0;
    int turns = 0;
    for (std::size_t i = 2; i < sound.points.size(); ++i) {
        const TrackPoint& middle = sound.points[i - 1];
        sigmas += (sound.points[i].timeS - middle.timeS) / middle.sigmaS;
        turns +=
            (sound.points[i].freqHz > middle.freqHz) != (middle.freqHz > sound.points[i - 2].freqHz)
                ? 1
                : 0;
    }
    // One turn is only an arch.
    return (turns - 1) * diffuseTurnSigmas > sigmas;
}

double preferenceFor(const BoxedSound& sound) {
    const Voice& voice = *sound.track.voice;
    const double weight = voice.kind == SoundKind::Call ? 1
                          : sound.isDiffuse             ? echoRankWeight
                                                        : otherRankWeight;
    return weight * std::lerp(unsureRankWeight, 1, voice.confidence) *
           amplitudeIntegral(sound.track.points, rankExponent);
}

/// Returns the power that is usual, in and around `box`, at the harmonics of the sound's median
/// frequency.
double usualPowerAt(const Signal& signal, const Region& box, const Track& sound) {
    const double medianHz = frequencyPercentile(sound, 0.5);
    const double sigmaS = usualSigmaS(sound);
    const Interval around =
        box.time.widened(box.time.size() + 10 * sigmaS).clippedTo(signal.bounds().time);
    tracking::ChirpletTransform transform;
    std::vector<double> powers(usualMoments);
    for (int harmonic = 1; harmonic <= std::min(sound.voice->harmonics, usualHarmonics);
         ++harmonic) {
        const double hertz = harmonic * medianHz;
        for (int i = 0; i < usualMoments && box.freq.contains(hertz); ++i) {
            const double time = std::lerp(around.low, around.high, (i + 0.5) / usualMoments);
            transform.centreOn(signal, {.timeS = time, .freqHz = hertz, .sigmaS = sigmaS});
            powers[i] += std::pow(transform.amplitude(), 2) / noiseQuantile(usualQuantile);
        }
    }
    return quantileOf(std::span(powers), usualQuantile);
}

} // namespace

std::vector<BoxedSound> boxedSounds(const Signal& signal, const Region& box, const Task& task) {
    const double margin = searchedPastBox * box.time.size();
    std::multimap<double, BoxedSound, std::greater<>> ranked;
    for (Track& sound : findSounds(signal, box.time.widened(margin), {.band = box.freq}, task)) {
        const bool isPassing = !box.time.widened(margin / 2).contains(sound.time());
        sound.points = pointsWithin(sound.points, box.time);
        if (!sound.points.empty() && !sound.voice->noisyBand) {
            const bool isDiffuse = sound.voice->kind == SoundKind::Echo && wandersLikeNoise(sound);
            BoxedSound boxed{.isPassing = isPassing, .isDiffuse = isDiffuse};
            boxed.track = std::move(sound);
            const double preference = preferenceFor(boxed);
            ranked.emplace(preference, std::move(boxed));
        }
    }
    std::vector<BoxedSound> sounds;
    for (auto entry = ranked.begin(); entry != ranked.end() && sounds.size() < mostBoxedSounds;
         ++entry) {
        task.checkpoint();
        BoxedSound& sound = sounds.emplace_back(std::move(entry->second));
        const bool mayBeChorus = sound.track.voice->kind == SoundKind::Echo ||
                                 sound.track.time().size() < briefShare * box.time.size();
        const double marginDb = mayBeChorus ? chorusWithinDb : steadyWithinDb;
        sound.isSteady = std::pow(loudnessOf(sound.track), 2) <
                         powerRatio(marginDb) * usualPowerAt(signal, box, sound.track);
    }
    const auto main = std::ranges::find_if(sounds, [&](const BoxedSound& sound) {
        const Voice& voice = *sound.track.voice;
        return !sound.isSteady ||
               (voice.kind != SoundKind::Echo && voice.confidence > sureConfidence &&
                sound.track.time().size() > leastSteadyShare * box.time.size());
    });
    sounds.erase(sounds.begin(), main);
    if (!sounds.empty() && !sounds.front().isSteady) {
        std::erase_if(sounds, [](const BoxedSound& sound) { return sound.isSteady; });
    }
    return sounds;
}

double shareOfBox(const Signal& signal, const Region& box, const Track& call, const Task& task) {
    const Interval own = boxAround(call.points).freq;
    const Interval band = box.freq.clippedTo(
        {own.low / nearBandFactor, own.high * call.voice->harmonics * nearBandFactor});
    const double rate = signal.sampleRate();
    const double sigmaS = usualSigmaS(call);
    const std::size_t size =
        fastFftSize(std::max(64LL, std::llround(shareWindowSigmas * sigmaS * rate)));
    const std::vector<double> window = makeWindow(Window::Hann, size);
    RealFft<double> fft(size);
    const double binHz = rate / static_cast<double>(size);
    const int frames =
        static_cast<int>(std::min(std::ceil(box.time.size() / sigmaS), mostShareFrames));
    double power = 0;
    for (int frame = 0; frame < frames; ++frame) {
        task.checkpoint();
        const double time = std::lerp(box.time.low, box.time.high, (frame + 0.5) / frames);
        signal.read(std::llround(time * rate) - std::ssize(window) / 2, fft.input());
        kernels::multiply(fft.input(), window, fft.input());
        for (double bin = 0; const std::complex<double> value : fft.run()) {
            power += band.contains(bin++ * binHz) ? std::norm(value) : 0;
        }
    }
    // By Parseval's theorem, this is the power that the bins have for a cosine of amplitude 1.
    const double unitPower = 3.0 / 32 * std::pow(size, 2);
    const double energy = power / unitPower * box.time.size() / frames;
    return energy > 0 ? std::min(amplitudeIntegral(call.points, 2) / energy, 1.0) : 0;
}

double amplitudeIntegral(std::span<const TrackPoint> points, double exponent) {
    double sum = 0;
    for (std::size_t i = 1; i < points.size(); ++i) {
        sum += std::pow((points[i - 1].amplitude + points[i].amplitude) / 2, exponent) *
               (points[i].timeS - points[i - 1].timeS);
    }
    return sum;
}

double loudnessOf(const Track& track) {
    const double energy = amplitudeIntegral(track.points, 2);
    return energy > 0 ? std::sqrt(amplitudeIntegral(track.points, 4) / energy) : 0;
}

} // namespace chirpscope::calling
