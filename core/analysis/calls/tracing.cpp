#include "core/analysis/calls/tracing.h"

#include "core/analysis/calls/finder.h"
#include "core/analysis/tracks/chirplet.h"
#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/edits.h"
#include "core/analysis/tracks/finder.h"
#include "core/base/error.h"
#include "core/dsp/statistics.h"

#include <cmath>

namespace chirpscope {

namespace {

/// The search covers `firstReach` samples on each side of the user's click. It widens up to
/// `lastReach` while the call runs past its edge.
constexpr double firstReach = 1 << 17;
constexpr double lastReach = 1 << 22;
/// A harmonic is present if, along a quarter of the call, its amplitude is this many times the
/// amplitude beside it.
constexpr double heardRatio = 4;
/// The search for harmonics ends at `highestSought`, or once more than `mostUnheard` in a row are
/// absent.
constexpr int highestSought = 40;
constexpr int mostUnheard = 4;
/// The sigma of a drawn call's window is this share of its duration, and at least so many periods.
constexpr double drawnSigmaShare = 1.0 / 40;
constexpr double drawnSigmaPeriods = 1.5;

struct HarmonicLevel {
    double amplitude = 0;
    /// The amplitude between this harmonic and the next lower one, which estimates the noise.
    double beside = 0;
};

HarmonicLevel levelOf(const Signal& signal, TrackPoint point, int harmonic,
                      tracking::ChirpletTransform& transform) {
    const double fundamental = point.freqHz;
    point.sigmaS = std::max(point.sigmaS, drawnSigmaPeriods / fundamental);
    point.freqHz *= harmonic;
    point.rateHzPerS *= harmonic;
    if (point.freqHz >= signal.sampleRate() / 2) {
        return {};
    }
    transform.centreOn(signal, point);
    return {transform.amplitude(),
            transform.amplitude(-std::min(fundamental / 2, 8 * windowWidthHz(point.sigmaS)))};
}

int highestHeard(const Signal& signal, const Track& call, const Task& task) {
    constexpr int places = 24;
    tracking::ChirpletTransform transform;
    int highest = 1;
    for (int harmonic = 2; harmonic <= std::min(highest + mostUnheard + 1, highestSought);
         ++harmonic) {
        task.checkpoint();
        std::vector<double> ratios;
        for (int place = 0; place < places; ++place) {
            const double time = call.time().low + call.time().size() * (place + 0.5) / places;
            TrackPoint point = pointAt(call.points, time);
            point.freqHz = boxAround(call.points).freq.clamp(point.freqHz);
            const HarmonicLevel level = levelOf(signal, point, harmonic, transform);
            ratios.push_back(level.amplitude / (level.beside + silentAmplitude));
        }
        highest = quantileOf(std::span(ratios), 0.75) > heardRatio ? harmonic : highest;
    }
    return highest;
}

} // namespace

double distanceToSound(const Track& track, const Region& spot) {
    if (track.isNoisy()) {
        // Any place in its band is as good as its centre.
        const double off =
            track.points.front().freqHz - track.voice->noisyBand->clamp(spot.freq.centre());
        return distanceTo(track, {spot.time, spot.freq.shifted(off)});
    }
    double least = HUGE_VAL;
    for (int harmonic = 1; harmonic <= (track.voice ? track.voice->harmonics : 1); ++harmonic) {
        const Interval band{spot.freq.low / harmonic, spot.freq.high / harmonic};
        least = std::min(least, distanceTo(track, {spot.time, band}));
    }
    return least;
}

bool reachesInto(const Track& track, Interval band) {
    const Interval own = track.isNoisy() ? *track.voice->noisyBand : boxAround(track.points).freq;
    for (int harmonic = 1; harmonic <= (track.voice ? track.voice->harmonics : 1); ++harmonic) {
        if (band.overlaps({own.low * harmonic, own.high * harmonic})) {
            return true;
        }
    }
    return false;
}

std::optional<Track> traceCall(const Signal& signal, const Region& spot,
                               const CallSettings& settings, const Task& task) {
    // A confident call is preferred to a fragment or an echo that lies a little nearer.
    const auto costOf = [&](const Track& sound) {
        const double distance = distanceToSound(sound, spot);
        const double sure = sound.voice->kind == SoundKind::Call ? sound.voice->confidence : 0;
        return distance > 1 ? HUGE_VAL : distance + 2 * (1 - sure);
    };
    for (double reach = firstReach;; reach *= 4) {
        const Interval time = Interval::around(spot.time.centre(),
                                               spot.time.size() + 2 * reach / signal.sampleRate());
        const std::vector<Track> sounds = findSounds(signal, time, settings, task);
        const auto nearest = std::ranges::min_element(sounds, {}, costOf);
        if (nearest == sounds.end() || std::isinf(costOf(*nearest))) {
            return std::nullopt;
        }
        const bool isCut = nearest->time().low <= time.low || nearest->time().high >= time.high;
        if (!isCut || reach >= lastReach || nearest->voice->kind == SoundKind::Hum) {
            Track call = *nearest;
            if (!settings.shows(call)) {
                call.voice =
                    Voice{.harmonics = call.voice->harmonics, .noisyBand = call.voice->noisyBand};
            }
            return call;
        }
    }
}

std::optional<Track> drawnCall(const Signal& signal, std::vector<TrackPoint> stroke,
                               std::optional<double> snapHz, const Task& task) {
    std::erase_if(stroke, [](const TrackPoint& point) { return point.freqHz < 1; });
    sortStroke(stroke);
    const Region box = stroke.size() < 2 ? Region() : boxAround(stroke);
    const Interval time = box.time.clippedTo(signal.bounds().time);
    if (time.size() * signal.sampleRate() < 16) {
        return std::nullopt;
    }
    const double sigma =
        std::clamp(std::max(drawnSigmaShare * time.size(), drawnSigmaPeriods / box.freq.centre()),
                   tracking::sigmaSamples.low / signal.sampleRate(),
                   tracking::sigmaSamples.high / signal.sampleRate());
    Track call{.points = pointsAlong(stroke, time, sigma, sigma), .voice = Voice()};
    if (snapHz) {
        // Snapping reads the noise from a track's amplitudes and SNRs.
        tracking::ChirpletTransform transform;
        for (TrackPoint& point : call.points) {
            point.amplitude = levelOf(signal, point, 1, transform).beside;
        }
        call = redrawn(signal, call, stroke, *snapHz, task.slice(0, 0.5));
    }
    return remeasured(signal, std::move(call), 1, task.slice(0.5, 1));
}

Track remeasured(const Signal& signal, Track call, double factor, const Task& task) {
    if (call.isNoisy() && factor != 1) {
        throw Error("Call " + std::to_string(call.id) +
                    " is noisy, and has no fundamental to move.");
    }
    // Whoever corrects the line of a noisy call has seen a fundamental in it.
    call.voice->noisyBand.reset();
    for (TrackPoint& point : call.points) {
        point.freqHz = std::max(point.freqHz * factor, 1.0);
        point.rateHzPerS *= factor;
    }
    if (factor > 1 && boxAround(call.points).freq.high >= signal.sampleRate() / 2) {
        throw Error("Call " + std::to_string(call.id) +
                    " would lie above the recording's highest frequency.");
    }
    call.voice->harmonics = highestHeard(signal, call, task);
    tracking::ChirpletTransform transform;
    std::vector<double> besides;
    for (TrackPoint& point : call.points) {
        task.checkpoint();
        double power = 0;
        double beside = 0;
        for (int harmonic = 1; harmonic <= call.voice->harmonics; ++harmonic) {
            const HarmonicLevel level = levelOf(signal, point, harmonic, transform);
            power += level.amplitude * level.amplitude;
            beside += level.beside * level.beside / call.voice->harmonics;
        }
        point.amplitude = std::sqrt(power);
        besides.push_back(std::sqrt(beside));
    }
    const double noise = medianOf(std::span(besides)) + silentAmplitude;
    for (TrackPoint& point : call.points) {
        point.snrDb = 20 * std::log10(point.amplitude / noise + 1e-15);
    }
    return call;
}

} // namespace chirpscope
