#include "core/analysis/calls/finder.h"

#include "core/analysis/calls/burst_calls.h"
#include "core/analysis/calls/classification.h"
#include "core/analysis/calls/ends.h"
#include "core/analysis/calls/f0_refinement.h"
#include "core/analysis/calls/joining.h"
#include "core/analysis/calls/matching_pursuit.h"
#include "core/analysis/calls/missing_fundamental.h"
#include "core/analysis/calls/silences.h"
#include "core/analysis/calls/voices.h"
#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/finder.h"
#include "core/dsp/statistics.h"

#include <cmath>

namespace chirpscope {

namespace {

using calling::Burst;
using calling::Contour;
using calling::ContourFrame;

/// Sound is searched in blocks of this many samples, or of `longestBlockS` if that is shorter.
/// Longer blocks waste less on their margins, but need more memory and follow the noise less well.
constexpr double blockSamples = 1 << 19;
constexpr double longestBlockS = 300;
/// The pieces of this many blocks are joined at once. A larger batch keeps more threads busy, but
/// needs more memory.
constexpr std::size_t blocksPerBatch = 8;
/// A margin of this share of a block is read on each side of it.
constexpr double marginShare = 1.0 / 20;
/// Even a short span gets a margin of this many samples, which shows the noise and earlier sounds.
constexpr double leastMargin = 1 << 14;
/// A frame stands for the time around it, so a call reaches this many sigmas past its outer frames.
constexpr double outerSigmas = 0.8;

/// A call is refined only if it has this many harmonics. Fewer cannot check each other.
constexpr int leastRefined = 3;
/// The search takes this share of the progress bar, and the refinement takes the rest.
constexpr double searchShare = 0.9;

/// What has been found in some blocks, before it is put together.
struct Findings {
    std::vector<Contour> pieces;
    std::vector<Burst> bursts;
};

/// Searches `time`, and returns what lies within `kept`.
Findings findingsIn(const Signal& signal, Interval time, Interval kept,
                    const CallSettings& settings, const Task& task) {
    const Region bounds = signal.bounds();
    const Interval band = settings.band.value_or(bounds.freq);
    const calling::Clip clip(signal, time.clippedTo(bounds.time));
    Findings found;
    found.bursts = calling::findBursts(clip, band, task);
    found.pieces = calling::matchingPursuit(clip, band, settings.pitch.value_or(bounds.freq),
                                            found.bursts, task);
    const auto isOutside = [&](double timeS) { return timeS < kept.low || timeS >= kept.high; };
    for (Contour& piece : found.pieces) {
        std::erase_if(piece.frames,
                      [&](const ContourFrame& frame) { return isOutside(frame.point.timeS); });
    }
    for (Burst& burst : found.bursts) {
        std::erase_if(burst.frames,
                      [&](const Burst::Frame& frame) { return isOutside(frame.timeS); });
    }
    std::erase_if(found.pieces, [](const Contour& piece) { return piece.frames.size() < 2; });
    std::erase_if(found.bursts, [](const Burst& burst) { return burst.frames.empty(); });
    return found;
}

Track callOf(Contour contour, Interval time) {
    calling::straightenEnds(contour.frames);
    Track call;
    std::vector<int> harmonics;
    for (const ContourFrame& frame : contour.frames) {
        if (!call.points.empty() && contour.kind != SoundKind::Hum) {
            // The slopes at the edges of a gap say little about the way across.
            TrackPoint& last = call.points.back();
            const double gap = frame.point.timeS - last.timeS;
            if (gap > last.sigmaS + frame.point.sigmaS) {
                const double chord = (frame.point.freqHz - last.freqHz) / gap;
                TrackPoint next = frame.point;
                last.rateHzPerS = next.rateHzPerS = chord;
                bridgeTo(call.points, next);
            }
        }
        call.points.push_back(frame.point);
        harmonics.push_back(frame.harmonics);
    }
    const auto beyond = [&](const TrackPoint& end, double sigmas) {
        TrackPoint point = pointAt(call.points, end.timeS + sigmas * end.sigmaS);
        point.freqHz = std::clamp(point.freqHz, 0.9 * end.freqHz, 1.1 * end.freqHz);
        return point;
    };
    call.points.insert(call.points.begin(), beyond(call.points.front(), -outerSigmas));
    call.points.push_back(beyond(call.points.back(), outerSigmas));
    call.points = pointsWithin(call.points, time);
    call.voice =
        Voice{quantileOf(std::span(harmonics), 0.8), contour.kind, calling::confidenceOf(contour)};
    call.voice->noisyBand = contour.noisyBand;
    return call;
}

std::vector<Contour> wholeSounds(const Findings& found, const CallSettings& settings) {
    std::vector<Contour> contours = found.pieces;
    // Pieces that have grown in the first pass bridge longer fades in the second.
    for (int pass = 0; pass < 2; ++pass) {
        calling::absorbHarmonics(contours);
        contours = calling::joinPieces(std::move(contours));
    }
    contours = calling::cutAtSilences(std::move(contours), found.bursts);
    contours = calling::cutEchoTails(std::move(contours));
    calling::absorbHarmonics(contours);
    calling::classifySounds(contours);
    // If the user gave a range for the fundamental, that has settled the octave already.
    if (!settings.pitch) {
        calling::joinUnderMissingFundamental(contours);
    }
    calling::Reconciled sounds = calling::reconcileWithBursts(std::move(contours), found.bursts);
    // Pieces that have just become calls may continue others.
    calling::absorbHarmonics(sounds.tonal);
    contours = calling::cutAtSilences(calling::joinPieces(std::move(sounds.tonal)), found.bursts);
    // A noisy call has no fundamental that could lie in the user's range.
    if (!settings.pitch) {
        std::ranges::move(sounds.noisy, std::back_inserter(contours));
    }
    return contours;
}

/// Adds to `sounds` the contours that end within `own` and the hum that lies in it, all cut to
/// `time`. Returns the earliest start of a contour that ends later, and so is not settled yet.
double takeEnded(std::span<const Contour> contours, Interval own, Interval time,
                 std::vector<Track>& sounds) {
    double open = own.high;
    for (const Contour& contour : contours) {
        const Interval lasts = contour.time();
        const bool isHum = contour.kind == SoundKind::Hum;
        const Interval wanted = isHum ? time.clippedTo(own) : time;
        if (!isHum && lasts.high >= own.high) {
            open = std::min(open, lasts.low);
        } else if (lasts.high >= own.low && lasts.clippedTo(wanted).size() > 0) {
            sounds.push_back(callOf(contour, wanted));
        }
    }
    return open;
}

std::vector<Track> soundsIn(const Signal& signal, Interval time, const CallSettings& settings,
                            bool onlyShown, const Task& task) {
    const Region bounds = signal.bounds();
    checkSearchedBand(settings.band, bounds.freq.high);
    time = time.clippedTo(bounds.time);
    const double blockS = std::min(blockSamples / signal.sampleRate(), longestBlockS);
    const auto count = static_cast<std::size_t>(std::ceil(time.size() / blockS));
    const auto seam = [&](std::size_t index) {
        return std::lerp(time.low, time.high,
                         static_cast<double>(index) / static_cast<double>(count));
    };
    const double marginS = std::min(marginShare * blockS,
                                    std::max(3 * time.size(), leastMargin / signal.sampleRate()));
    const auto findingsOf = [&](std::size_t index, const Task& part) {
        // The margins outside the whole span are kept for now, because they show which sounds are
        // echoes of something outside it.
        const Interval kept{index > 0 ? seam(index) : -HUGE_VAL,
                            index + 1 < count ? seam(index + 1) : HUGE_VAL};
        return findingsIn(signal, Interval{seam(index), seam(index + 1)}.widened(marginS), kept,
                          settings, part);
    };
    std::vector<Track> sounds;
    Findings known;
    Interval own{0, -HUGE_VAL};
    for (std::size_t first = 0; first < count; first += blocksPerBatch) {
        const std::size_t end = std::min(first + blocksPerBatch, count);
        const Task search =
            task.slice(searchShare * static_cast<double>(first) / static_cast<double>(count),
                       searchShare * static_cast<double>(end) / static_cast<double>(count));
        std::vector<Findings> found(end - first);
        parallelFor(found.size(), search, [&](std::size_t i) {
            found[i] = findingsOf(first + i, count == 1 ? search : task.inner());
        });
        for (std::size_t i = 0; i < found.size(); ++i) {
            std::ranges::move(found[i].pieces, std::back_inserter(known.pieces));
            calling::appendBursts(known.bursts, std::move(found[i].bursts), seam(first + i));
        }
        // A sound is settled once a block on each side of it is known.
        own = {own.high, end == count ? HUGE_VAL : seam(end - 1)};
        const double open = takeEnded(wholeSounds(known, settings), own, time, sounds);
        std::erase_if(sounds,
                      [&](const Track& sound) { return onlyShown && !settings.shows(sound); });
        const auto isPast = [&](const auto& one) { return one.time().high < open - blockS; };
        std::erase_if(known.pieces, isPast);
        std::erase_if(known.bursts, isPast);
    }
    parallelFor(sounds.size(), task.slice(searchShare, 1), [&](std::size_t i) {
        const Voice& voice = *sounds[i].voice;
        if (voice.kind == SoundKind::Call && voice.harmonics >= leastRefined) {
            calling::refineF0(signal, sounds[i], task.inner());
        }
    });
    numberByStart(sounds);
    return sounds;
}

} // namespace

std::vector<Track> findSounds(const Signal& signal, Interval time, const CallSettings& settings,
                              const Task& task) {
    return soundsIn(signal, time, settings, false, task);
}

std::vector<Track> findCalls(const Signal& signal, Interval time, const CallSettings& settings,
                             const Task& task) {
    return soundsIn(signal, time, settings, true, task);
}

std::vector<Track> soundsAmongTracks(const Signal& signal, const Region& region,
                                     const TrackSettings& settings, const Task& task) {
    std::vector<Track> sounds =
        findSounds(signal, region.time,
                   {.band = region.freq.clippedTo(settings.band.value_or(region.freq))}, task);
    std::erase_if(sounds, [](const Track& sound) {
        return !CallSettings{.showsAllKinds = true}.shows(sound);
    });
    return sounds;
}

int callersOfTracks(std::span<const Track> sounds) {
    return std::max(chorusOfCalls(sounds).callers, 1);
}

VoicedTracks findVoicedTracks(const Signal& signal, const Region& region,
                              const TrackSettings& settings, const Task& task) {
    VoicedTracks found{findTracks(signal, region, settings, task.slice(0, 0.8))};
    if (found.tracks.empty()) {
        return found;
    }
    const std::vector<Track> sounds =
        soundsAmongTracks(signal, region, settings, task.slice(0.8, 1));
    groupByCalls(found.tracks, sounds);
    found.callers = callersOfTracks(sounds);
    return found;
}

} // namespace chirpscope
