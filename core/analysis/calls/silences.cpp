#include "core/analysis/calls/silences.h"

#include "core/analysis/calls/classification.h"

#include <cmath>

namespace chirpscope::calling {

namespace {

// These were tuned on the trills of the canary and the chorus frogs, the loon and speech.

/// A window reaches across a silence that lies within this many of its sigmas.
constexpr double acrossSigmas = 1.0;
/// A peak is false if it is this much louder than the silence.
constexpr double overSilenceDb = 6;
/// A contour is cut if it is this much louder than the silence on both sides, within
/// `besideSilenceSteps` steps of the bursts' spectrogram.
constexpr double cutOverSilenceDb = 12;
constexpr double besideSilenceSteps = 30;
/// A frame in a silence is an echo if it lies this far under earlier sound.
constexpr double silentEchoDepthDb = 8;
/// A note that is cut from a train is as sure as the train, if it has this much evidence.
constexpr double sureNoteEvidence = 40;

bool runsThrough(const Contour& contour, const Silence& silence) {
    const double timeS = silence.place.time.centre();
    const double reachS = besideSilenceSteps * silence.place.time.size();
    if (contour.at(timeS).freqHz * silence.place.time.size() < 1) {
        // The bursts' window is too short to tell what so low a voice does.
        return false;
    }
    double beforeDb = -HUGE_VAL;
    double afterDb = -HUGE_VAL;
    double withinDb = -HUGE_VAL;
    for (std::size_t i = contour.indexAt(timeS - reachS); i <= contour.indexAt(timeS + reachS);
         ++i) {
        const ContourFrame& frame = contour.frames[i];
        const TrackPoint& point = frame.point;
        if (std::abs(point.timeS - timeS) < std::max(point.sigmaS, silence.place.time.size() / 2)) {
            if (frame.echoDepthDb < silentEchoDepthDb) {
                // This is no echo, so the voice goes on faintly, as in the trough of a warble.
                return false;
            }
            withinDb = std::max(withinDb, frame.levelDb());
        } else if (silence.place.freq.overlaps({point.freqHz, point.freqHz * frame.harmonics})) {
            double& sideDb = point.timeS < timeS ? beforeDb : afterDb;
            sideDb = std::max(sideDb, frame.levelDb());
        }
    }
    // A contour that keeps its level has only left the silent band.
    return std::min(beforeDb, afterDb) >
           std::max(10 * std::log10(silence.power), withinDb) + cutOverSilenceDb;
}

} // namespace

void takeAcrossSilences(Layer& layer, std::span<const Burst> bursts) {
    for (const Burst& burst : bursts) {
        if (burst.silence && layer.sigmaS() > burst.stepS) {
            const auto& [place, power] = *burst.silence;
            layer.takeOver(
                {Interval::around(place.time.centre(), 2 * acrossSigmas * layer.sigmaS()),
                 place.freq},
                10 * std::log10(power) + overSilenceDb);
        }
    }
}

std::vector<Contour> cutAtSilences(std::vector<Contour> contours, std::span<const Burst> bursts) {
    std::vector<Silence> silences;
    for (const Burst& burst : bursts) {
        if (burst.silence) {
            silences.push_back(*burst.silence);
        }
    }
    const auto timeOf = [](const Silence& silence) { return silence.place.time.centre(); };
    std::ranges::stable_sort(silences, {}, timeOf);
    std::vector<Contour> parts;
    for (Contour& contour : contours) {
        auto first = contour.frames.begin();
        const auto cutAt = [&](auto end) {
            if (end - first > 1) {
                parts.push_back({{first, end}, contour.kind, contour.leastConfidence});
                if (end - first < std::ssize(contour.frames)) {
                    parts.back().leastConfidence =
                        std::min(confidenceOf(contour), parts.back().evidence() / sureNoteEvidence);
                }
            }
            first = end;
        };
        for (auto silence = std::ranges::upper_bound(silences, contour.time().low, {}, timeOf);
             silence != silences.end() && timeOf(*silence) < contour.time().high; ++silence) {
            if (contour.kind != SoundKind::Hum && runsThrough(contour, *silence)) {
                cutAt(contour.frames.begin() +
                      static_cast<std::ptrdiff_t>(contour.indexAt(timeOf(*silence))));
            }
        }
        cutAt(contour.frames.end());
    }
    return parts;
}

} // namespace chirpscope::calling
