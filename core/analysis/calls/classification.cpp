#include "core/analysis/calls/classification.h"

#include "core/dsp/statistics.h"

#include <cmath>

namespace chirpscope::calling {

namespace {

/// An echo tail starts where a contour falls this far under earlier sound at the same frequency.
constexpr double tailStartDb = 5;
/// A tail counts as an echo only if it lies this far under the earlier sound on average. A smaller
/// value cuts the ends off calls that fade.
constexpr double tailDepthDb = 7;
/// An echo tail lasts at least this many cycles, because a voice itself takes some to die away.
constexpr double tailCycles = 30;
/// A smoother tail than this is the voice itself, which fades. It was tuned on speech and on tones.
constexpr double leastTailRoughness = 0.25;
/// A rise in level of this much marks the onset of a new sound. An echo fluctuates by less.
constexpr double onsetDb = 9;
/// A contour without an onset is an echo if it lies this far under earlier sound on average.
constexpr double leastEchoDepthDb = 1;
/// Each decibel that a contour lies under earlier sound adds this much to the rise that it needs to
/// count as a call.
constexpr double onsetPerDepth = 0.5;
/// A sound with fewer cycles than this is a click.
constexpr double clickCycles = 3;
/// A sound is also a click if it is shorter than `clickSigmas` and its salience is under
/// `clickSalience`, while broadband noise is raised by more than `clickDb`.
constexpr double clickSigmas = 14;
constexpr double clickSalience = 18;
constexpr double clickDb = 14;
/// A sound this far under a simultaneous one is taken for its distortion or for a codec's artefact.
/// A smaller value hides distant animals.
constexpr double artefactDb = 35;
/// A contour with this much evidence has a confidence of one half. The low value holds in quiet,
/// and the high value within broadband noise. The low one keeps out the bubbles of running water.
constexpr Interval midpointEvidence{57, 80};
/// This roughness halves the confidence. A larger value keeps hoarse and reverberant calls, but
/// also the resonances of noise.
constexpr double midpointRoughness = 0.9;
/// Less roughness halves the confidence within broadband noise, such as a hiss, which has many
/// resonances.
constexpr double midpointRoughnessInNoise = 0.62;
/// A resonance of noise seldom has more salience than this. A contour with more is a voice, which
/// another voice or too long a window may make rough. So it may be rougher in proportion, up to
/// `mostRoughnessAllowance` times. The salience was tuned on all the pairs of speakers, the raven
/// and the spinetail.
constexpr double resonanceSalience = 22;
constexpr double mostRoughnessAllowance = 2;
/// A contour counts as lying within broadband noise when its SNR exceeds its salience: not at all
/// below this range, and fully above it.
constexpr Interval inNoiseDb{6, 16};
/// A sound is also an artefact if it lies `nearArtefactDb` under another within `nearS` seconds.
constexpr double nearArtefactDb = 55;
constexpr double nearS = 2;
/// A copy of a call is its reflection if it is `reflectionDb` weaker, and is delayed by at most
/// `reflectionLengths` times the call's duration. Looser limits hide the notes of a fading trill.
constexpr double reflectionDb = 8;
constexpr double reflectionLengths = 1.5;
/// A reflection must sweep over this share of its frequency. Otherwise any two flat calls at one
/// pitch would pass for a call and its reflection.
constexpr double leastReflectedSweep = 0.05;
/// A reflection must follow the call's frequency to within this share of its own sweep.
constexpr double reflectionTolerance = 0.06;

template <typename Value>
double medianOver(std::span<const ContourFrame> frames, Value value) {
    std::vector<double> values;
    for (const ContourFrame& frame : frames) {
        if (frame.roughness) {
            values.push_back(value(frame));
        }
    }
    return values.empty() ? 1 : medianOf(std::span(values));
}

double roughnessOf(std::span<const ContourFrame> frames) {
    return std::cbrt(
        medianOver(frames, [](const ContourFrame& frame) { return frame.roughness->frequency; }) *
        medianOver(frames, [](const ContourFrame& frame) { return frame.roughness->slope; }) *
        medianOver(frames, [](const ContourFrame& frame) { return frame.roughness->level; }));
}

/// A click has very few cycles, or is a brief peak within a burst of broadband noise.
bool isClick(const Contour& contour) {
    const ContourFrame& top =
        *std::ranges::max_element(contour.frames, {}, &ContourFrame::salience);
    return contour.time().size() * top.point.freqHz < clickCycles ||
           (contour.time().size() < clickSigmas * top.point.sigmaS && top.harmonics <= 2 &&
            top.salience < clickSalience && top.point.snrDb - top.salience > clickDb);
}

/// Returns whether `contour` repeats a part of `source`, weaker and a little later.
bool isReflection(const Contour& contour, const Contour& source) {
    const Interval delays{0, reflectionLengths * source.time().size()};
    const auto [lowest, highest] = std::ranges::minmax(
        contour.frames, {}, [](const ContourFrame& frame) { return frame.point.freqHz; });
    const double range = highest.point.freqHz - lowest.point.freqHz;
    if (range < leastReflectedSweep * lowest.point.freqHz ||
        contour.time().high - source.time().high > delays.high) {
        return false;
    }
    const TrackPoint middle = contour.at(contour.time().centre());
    for (std::size_t i = 1; i < source.frames.size(); ++i) {
        const TrackPoint& a = source.frames[i - 1].point;
        const TrackPoint& b = source.frames[i].point;
        if ((a.freqHz < middle.freqHz) == (b.freqHz < middle.freqHz)) {
            continue;
        }
        const double delay =
            middle.timeS -
            std::lerp(a.timeS, b.timeS, (middle.freqHz - a.freqHz) / (b.freqHz - a.freqHz));
        const auto copies = [&](const ContourFrame& frame) {
            const TrackPoint there = source.at(frame.point.timeS - delay);
            return std::abs(there.freqHz - frame.point.freqHz) < reflectionTolerance * range &&
                   20 * std::log10(there.amplitude / frame.point.amplitude) > reflectionDb;
        };
        if (delays.contains(delay) &&
            10 * std::ranges::count_if(contour.frames, copies) > 7 * std::ssize(contour.frames)) {
            return true;
        }
    }
    return false;
}

void addPart(std::vector<Contour>& parts, std::span<const ContourFrame> frames, SoundKind kind) {
    if (frames.size() > 1) {
        parts.push_back({{frames.begin(), frames.end()}, kind});
    }
}

/// Returns the index at which an echo starts that runs to the end of `frames`, or their count if
/// there is no such echo.
std::size_t tailOf(std::span<const ContourFrame> frames) {
    std::size_t start = frames.size();
    double sum = 0;
    double best = 0;
    double time = 0;
    double depth = 0;
    for (std::size_t i = frames.size(); i-- > 2;) {
        sum += (std::min(frames[i].echoDepthDb, 12.0) - tailStartDb) * frames[i].point.sigmaS;
        time += frames[i].point.sigmaS;
        if (sum > best) {
            best = sum;
            start = i;
            depth = tailStartDb + sum / time;
        }
    }
    const bool isEcho =
        depth > tailDepthDb && roughnessOf(frames.subspan(start)) > leastTailRoughness &&
        (frames.back().point.timeS - frames[start - 1].point.timeS) * frames.back().point.freqHz >
            tailCycles;
    return isEcho ? start : frames.size();
}

bool isEcho(const Contour& contour) {
    double depth = 0;
    double weight = 1e-12;
    double rise = -HUGE_VAL;
    for (std::size_t i = 1; i < contour.frames.size(); ++i) {
        const ContourFrame& frame = contour.frames[i];
        depth += frame.echoDepthDb * frame.salience;
        weight += frame.salience;
        rise = std::max(rise, (frame.riseDb + contour.frames[i - 1].riseDb) / 2);
    }
    return depth / weight > leastEchoDepthDb && rise < onsetDb + onsetPerDepth * depth / weight;
}

} // namespace

std::vector<Contour> cutEchoTails(std::vector<Contour> contours) {
    std::vector<Contour> parts;
    for (Contour& contour : contours) {
        if (contour.kind != SoundKind::Call) {
            parts.push_back(std::move(contour));
            continue;
        }
        std::span<const ContourFrame> frames = contour.frames;
        // An echo ends with the contour, or where the next note sets in over it.
        for (std::size_t end = 2; end <= frames.size(); ++end) {
            const bool isOnset = end + 2 < frames.size() &&
                                 frames[end].echoDepthDb < frames[end - 1].echoDepthDb - 3 &&
                                 frames[end + 1].riseDb > onsetDb &&
                                 frames[end + 2].levelDb() > frames[end - 1].levelDb() + onsetDb;
            if (end < frames.size() && !isOnset) {
                continue;
            }
            const std::size_t tail = tailOf(frames.first(end));
            if (tail < end || end == frames.size()) {
                addPart(parts, frames.first(tail), SoundKind::Call);
                addPart(parts, frames.subspan(tail, end - tail), SoundKind::Echo);
                frames = frames.subspan(end);
                end = 1;
            }
        }
    }
    return parts;
}

void classifySounds(std::span<Contour> contours) {
    sortByStart(contours);
    std::vector<double> levels(contours.size());
    std::ranges::transform(contours, levels.begin(), &Contour::levelDb);
    std::vector<std::size_t> near;
    std::size_t next = 0;
    for (std::size_t i = 0; i < contours.size(); ++i) {
        Contour& contour = contours[i];
        if (contour.kind != SoundKind::Call) {
            continue;
        }
        const Interval time = contour.time();
        std::erase_if(near,
                      [&](std::size_t j) { return contours[j].time().high < time.low - nearS; });
        for (; next < contours.size() && contours[next].time().low <= time.high + nearS; ++next) {
            if (next == i || contours[next].kind == SoundKind::Call) {
                near.push_back(next);
            }
        }
        const auto masks = [&](std::size_t j) {
            const Contour& other = contours[j];
            return (other.time().overlaps(time.widened(nearS)) &&
                    levels[j] > levels[i] + nearArtefactDb) ||
                   (other.time().contains(time) &&
                    20 * std::log10(other.at(time.centre()).amplitude) > levels[i] + artefactDb);
        };
        const auto isSource = [&](std::size_t j) {
            return j < i && levels[j] > levels[i] &&
                   contours[j]
                       .time()
                       .widened(reflectionLengths * contours[j].time().size())
                       .contains(time) &&
                   isReflection(contour, contours[j]);
        };
        if (isClick(contour)) {
            contour.kind = SoundKind::Click;
        } else if (isEcho(contour) || std::ranges::any_of(near, isSource)) {
            contour.kind = SoundKind::Echo;
        } else if (std::ranges::any_of(near, masks)) {
            contour.kind = SoundKind::Artefact;
        }
    }
}

double confidenceOf(const Contour& contour) {
    const auto sigmoid = [&](double midpoint) {
        const double odds = std::pow(std::max(contour.evidence(), 0.0) / midpoint, 2);
        return odds / (1 + odds);
    };
    if (contour.kind != SoundKind::Call) {
        return sigmoid(midpointEvidence.low);
    }
    const double roughness = roughnessOf(contour.frames);
    const double raisedDb = medianOver(contour.frames, [](const ContourFrame& frame) {
        return frame.point.snrDb - frame.salience;
    });
    const double inNoise = (inNoiseDb.clamp(raisedDb) - inNoiseDb.low) / inNoiseDb.size();
    const double salience =
        medianOver(contour.frames, [](const ContourFrame& frame) { return frame.salience; });
    const double allowance = std::clamp(salience / resonanceSalience, 1.0, mostRoughnessAllowance);
    const double overRoughness =
        roughness / (allowance * std::lerp(midpointRoughness, midpointRoughnessInNoise, inNoise));
    return std::max(contour.leastConfidence,
                    sigmoid(std::lerp(midpointEvidence.low, midpointEvidence.high, inNoise)) /
                        (1 + std::pow(overRoughness, 8)));
}

} // namespace chirpscope::calling
