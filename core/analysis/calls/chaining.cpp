#include "core/analysis/calls/chaining.h"

#include "core/analysis/tracks/curve.h"

#include <cmath>

namespace chirpscope::calling {

namespace {

// The numbers here were tuned on the recordings that docs/contours.md names.

/// A sound takes time from the chain only where its amplitude is this many times the chain's.
constexpr double takeOverRatio = 2;
/// A gap may last a share of the two pieces beside it, plus `gapSigmas` sigmas of each window. The
/// share is `fadeGapShare` if their frequencies meet, and else `jumpGapShare`. Larger shares join
/// the separate notes of a song.
constexpr double fadeGapShare = 0.35;
constexpr double jumpGapShare = 0.15;
constexpr double gapSigmas = 2;
/// A piece continues another if their frequencies meet within this range of shares. Within the
/// range, the limit is `meetingWidths` widths of the shorter window.
constexpr Interval meetingShare{0.06, 0.12};
constexpr double meetingWidths = 2;
/// In a gap, a call may also drift this many times as fast as the two pieces sweep on average.
constexpr double driftFactor = 1.5;
/// A piece may continue the chain if it is at most this far under the chain's loudest piece.
constexpr double continuedDb = 30;
/// A piece that meets a harmonic of another to within this share is on that harmonic. Above
/// `highestMetHarmonic`, too many would meet one by chance.
constexpr int highestMetHarmonic = 4;
constexpr double harmonicMeetingShare = 0.04;
/// A call may jump by this ratio of frequencies.
constexpr double mostJumpRatio = 2;
/// The sounds on the two sides of a jump may overlap by this share of the shorter one. If they
/// overlap more, they are two voices, or two harmonics of one.
constexpr double mostJumpOverlap = 0.15;
/// After a jump, a piece needs this share of the first piece's energy if it is sure, and the larger
/// share if it is not.
constexpr double sureJumpEnergy = 0.005;
constexpr double unsureJumpEnergy = 0.1;
/// It must also last this share of the first piece, which a click does not.
constexpr double leastJumpLength = 0.05;
/// At an end of the chain, a piece that is not sure needs this share of the first piece's energy.
constexpr double unsureEndEnergy = 0.01;
/// At an end of the chain, an echo counts only while it is within this much of the loudest piece.
constexpr double loudEchoDb = 6;
/// A diffuse echo is smoothed over this many sigmas to each side.
constexpr double echoSmoothingSigmas = 12;
/// An echo counts as a piece of at most this confidence.
constexpr double mostEchoConfidence = 0.3;

double amplitudeRatioOf(double decibelsDown) {
    return std::pow(10, -decibelsDown / 20);
}

/// Lowers the confidence of an echo, and averages its frequencies and its power if it is diffuse.
Track steadied(const BoxedSound& boxed) {
    const Track& sound = boxed.track;
    Track result = sound;
    if (sound.voice->kind != SoundKind::Echo) {
        return result;
    }
    result.voice->confidence = std::min(result.voice->confidence, mostEchoConfidence);
    if (!boxed.isDiffuse) {
        return result;
    }
    for (TrackPoint& point : result.points) {
        // The reach narrows towards the ends, so that a sweep keeps its slope there.
        const double reach = std::min(echoSmoothingSigmas * point.sigmaS,
                                      3 * point.sigmaS + std::min(point.timeS - sound.time().low,
                                                                  sound.time().high - point.timeS));
        double weights = 0;
        double power = 0;
        double hertz = 0;
        for (auto other = std::ranges::upper_bound(sound.points, point.timeS - reach, {},
                                                   &TrackPoint::timeS);
             other != sound.points.end() && other->timeS < point.timeS + reach; ++other) {
            const double weight = 1 - std::abs(other->timeS - point.timeS) / reach;
            const double share = weight * std::pow(other->amplitude + silentAmplitude, 2);
            weights += weight;
            power += share;
            hertz += share * other->freqHz;
        }
        point.freqHz = hertz / power;
        point.amplitude = std::sqrt(power / weights);
    }
    for (std::size_t i = 0; i < result.points.size(); ++i) {
        const TrackPoint& a = result.points[std::max<std::size_t>(i, 1) - 1];
        const TrackPoint& b = result.points[std::min(i + 1, result.points.size() - 1)];
        result.points[i].rateHzPerS = (b.freqHz - a.freqHz) / (b.timeS - a.timeS);
    }
    return result;
}

/// The end of a new piece that faces a piece of the chain, and the nearest point of that one.
struct ChainJoint {
    TrackPoint own;
    TrackPoint other;
    /// The two pieces' ranges of frequency over their durations.
    double sweepHzPerS;

    ChainJoint(const Track& piece, const Track& neighbour)
        : own(neighbour.time().low < piece.time().low ? piece.points.front() : piece.points.back()),
          other(pointAt(neighbour.points, neighbour.time().clamp(own.timeS))),
          sweepHzPerS(
              (boxAround(piece.points).freq.size() + boxAround(neighbour.points).freq.size()) /
              (piece.time().size() + neighbour.time().size())) {}

    bool hasGapUnder(double longestS) const {
        return std::abs(own.timeS - other.timeS) <
               longestS + gapSigmas * (own.sigmaS + other.sigmaS);
    }

    /// Whether the frequencies meet, if the chain's sweep either stops or goes on across the gap.
    bool meets() const {
        const double ahead = other.freqHz + other.rateHzPerS * (own.timeS - other.timeS);
        const double miss = own.freqHz - Interval::between(other.freqHz, ahead).clamp(own.freqHz);
        const double widths = meetingWidths * windowWidthHz(std::min(own.sigmaS, other.sigmaS));
        const double drift = driftFactor * sweepHzPerS * std::abs(own.timeS - other.timeS);
        return std::abs(miss) - drift < meetingShare.clamp(widths / other.freqHz) * other.freqHz;
    }
};

/// If one of the two was found on a harmonic that the other has, this moves `piece` to the
/// neighbour's fundamental and returns true.
bool moveToSameHarmonic(Track& piece, const Track& neighbour, const ChainJoint& joint) {
    const double ratio = joint.own.freqHz / joint.other.freqHz;
    const double number = std::round(std::max(ratio, 1 / ratio));
    const double factor = ratio > 1 ? 1 / number : number;
    if (number < 2 || number > highestMetHarmonic ||
        (ratio > 1 ? neighbour : piece).voice->harmonics < number ||
        std::abs(ratio * factor - 1) > harmonicMeetingShare) {
        return false;
    }
    for (TrackPoint& point : piece.points) {
        point.freqHz *= factor;
        point.rateHzPerS *= factor;
    }
    piece.voice->harmonics = std::max(1, static_cast<int>(piece.voice->harmonics / factor));
    return true;
}

/// Appends `more` to `points`. A gap is crossed by a straight line of silent points.
void appendAcrossGap(std::vector<TrackPoint>& points, std::span<const TrackPoint> more) {
    if (!points.empty()) {
        TrackPoint last = points.back();
        TrackPoint next = more.front();
        const double gap = next.timeS - last.timeS;
        if (gap < last.sigmaS / 4) {
            more = more.subspan(1);
        } else if (gap > last.sigmaS + next.sigmaS) {
            last.rateHzPerS = next.rateHzPerS = (next.freqHz - last.freqHz) / gap;
            last.amplitude = next.amplitude = silentAmplitude;
            last.snrDb = next.snrDb = 0;
            std::vector<TrackPoint> bridge{last};
            bridgeTo(bridge, next);
            points.insert(points.end(), bridge.begin() + 1, bridge.end());
        }
    }
    points.insert(points.end(), more.begin(), more.end());
}

/// The pieces of one call, in order of time and without overlaps.
class CallChain {
public:
    explicit CallChain(const Track& first)
        : pieces_{first}, firstEnergy_(amplitudeIntegral(first.points, 2)),
          firstLengthS_(first.time().size()), loudest_(loudnessOf(first)) {}

    /// Adds the part of `sound` that the chain lacks, if that goes on from one of its pieces.
    bool add(const BoxedSound& sound) {
        Track piece = sound.track;
        piece.points = pointsWithin(piece.points, timeWonBy(piece));
        if (piece.points.empty() || piece.time().size() < piece.points.front().sigmaS) {
            return false;
        }
        const Interval time = piece.time();
        const auto next = std::ranges::upper_bound(pieces_, time.high, {}, &endOfPiece);
        Track* before = next == pieces_.begin() ? nullptr : &*(next - 1);
        Track* after = next == pieces_.end() ? nullptr : &*next;
        // A piece may shorten its neighbours, but neither replaces one nor cuts one in two.
        if ((before != nullptr && before->time().low >= time.low) ||
            (after != nullptr && after->time().low <= time.low)) {
            return false;
        }
        if (piece.voice->kind == SoundKind::Echo && (before == nullptr || after == nullptr) &&
            !cutFaintEnd(piece, after == nullptr)) {
            return false;
        }
        if (!goesOnFrom(before, piece, sound) && !goesOnFrom(after, piece, sound)) {
            return false;
        }
        if (before != nullptr) {
            before->points = pointsWithin(before->points, {-HUGE_VAL, time.low});
        }
        if (after != nullptr) {
            after->points = pointsWithin(after->points, {time.high, HUGE_VAL});
        }
        loudest_ = std::max(loudest_, loudnessOf(piece));
        pieces_.insert(next, std::move(piece));
        return true;
    }

    /// Drops the scraps at both ends, which would make hooks. Within the chain they bridge fades.
    void dropEndScraps() {
        const auto isFirm = [this](const Track& piece) {
            return isSureCall(piece) ||
                   amplitudeIntegral(piece.points, 2) >= unsureEndEnergy * firstEnergy_;
        };
        if (std::ranges::any_of(pieces_, isFirm)) {
            pieces_.erase(std::find_if(pieces_.rbegin(), pieces_.rend(), isFirm).base(),
                          pieces_.end());
            pieces_.erase(pieces_.begin(), std::ranges::find_if(pieces_, isFirm));
        }
    }

    Track call() const {
        Track whole{.id = 1, .group = 1};
        Voice voice{.confidence = 0};
        double energy = 0;
        for (const Track& piece : pieces_) {
            appendAcrossGap(whole.points, piece.points);
            const double own =
                amplitudeIntegral(piece.points, 2) + silentAmplitude * silentAmplitude;
            energy += own;
            voice.confidence = std::lerp(voice.confidence, piece.voice->confidence, own / energy);
            voice.harmonics = std::max(voice.harmonics, piece.voice->harmonics);
        }
        whole.voice = voice;
        return whole;
    }

private:
    static double endOfPiece(const Track& piece) { return piece.time().high; }

    double amplitudeAt(double timeS) const {
        const auto piece = std::ranges::lower_bound(pieces_, timeS, {}, &endOfPiece);
        return piece != pieces_.end() && piece->time().contains(timeS)
                   ? pointAt(piece->points, timeS).amplitude
                   : 0;
    }

    /// Returns the stretch over which `sound` leads the chain by the most, by Kadane's algorithm
    /// for the greatest sum of a run.
    Interval timeWonBy(const Track& sound) const {
        Interval best;
        double bestLead = 0;
        double lead = 0;
        double start = sound.time().low;
        for (std::size_t i = 1; i < sound.points.size(); ++i) {
            const TrackPoint& a = sound.points[i - 1];
            const TrackPoint& b = sound.points[i];
            const double rival = takeOverRatio * amplitudeAt((a.timeS + b.timeS) / 2);
            lead += (b.timeS - a.timeS) * ((a.amplitude + b.amplitude) / 2 - rival);
            if (lead <= 0) {
                lead = 0;
                start = b.timeS;
            } else if (lead > bestLead) {
                bestLead = lead;
                best = {start, b.timeS};
            }
        }
        return best;
    }

    /// Cuts off the faint part at the outer end of an echo, and returns whether any of it is left.
    bool cutFaintEnd(Track& echo, bool isLast) const {
        Interval loud{HUGE_VAL, -HUGE_VAL};
        for (const TrackPoint& point : echo.points) {
            if (point.amplitude > amplitudeRatioOf(loudEchoDb) * loudest_) {
                loud = {std::min(loud.low, point.timeS), point.timeS};
            }
        }
        if (loud.size() <= 0) {
            return false;
        }
        echo.points = pointsWithin(echo.points, isLast ? Interval{-HUGE_VAL, loud.high}
                                                       : Interval{loud.low, HUGE_VAL});
        return true;
    }

    /// `piece` is a part of `sound`. It is moved to the neighbour's harmonic if it was on another.
    bool goesOnFrom(const Track* neighbour, Track& piece, const BoxedSound& sound) const {
        if (neighbour == nullptr || loudnessOf(piece) < amplitudeRatioOf(continuedDb) * loudest_) {
            return false;
        }
        const ChainJoint joint(piece, *neighbour);
        // A sound that runs out of the box belongs to the next event, unless it has no gap at all.
        const double lengthS = sound.isPassing ? 0 : piece.time().size() + neighbour->time().size();
        if (!joint.hasGapUnder(fadeGapShare * lengthS)) {
            return false;
        }
        if (!joint.meets() && moveToSameHarmonic(piece, *neighbour, joint)) {
            return true;
        }
        const Interval own = boxAround(piece.points).freq;
        if (!boxAround(neighbour->points)
                 .freq.overlaps({own.low / mostJumpRatio, own.high * mostJumpRatio})) {
            return false;
        }
        return joint.meets() ||
               (joint.hasGapUnder(jumpGapShare * lengthS) && isAfterJump(piece, sound, *neighbour));
    }

    /// Returns whether `piece` is enough of a sound for the call to have jumped to it.
    bool isAfterJump(const Track& piece, const BoxedSound& sound, const Track& neighbour) const {
        const Interval whole = sound.track.time();
        const double shorterS = std::min(whole.size(), neighbour.time().size());
        const double energy = amplitudeIntegral(piece.points, 2);
        return !sound.isPassing &&
               whole.clippedTo(neighbour.time()).size() < mostJumpOverlap * shorterS &&
               energy > (isSureCall(piece) ? sureJumpEnergy : unsureJumpEnergy) * firstEnergy_ &&
               piece.time().size() > leastJumpLength * firstLengthS_;
    }

    std::vector<Track> pieces_;
    double firstEnergy_;
    double firstLengthS_;
    double loudest_;
};

} // namespace

Track chainedCall(std::span<const BoxedSound> sounds, const Task& task) {
    CallChain chain(steadied(sounds.front()));
    std::vector<BoxedSound> left(sounds.begin() + 1, sounds.end());
    for (BoxedSound& sound : left) {
        sound.track = steadied(sound);
    }
    // Each new piece may bring a better sound within reach, so the search starts again.
    for (auto sound = left.begin(); sound != left.end();) {
        task.checkpoint();
        if (chain.add(*sound)) {
            left.erase(sound);
            sound = left.begin();
        } else {
            ++sound;
        }
    }
    chain.dropEndScraps();
    return chain.call();
}

} // namespace chirpscope::calling
