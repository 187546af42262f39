#include "core/analysis/calls/joining.h"

#include <cmath>

namespace chirpscope::calling {

namespace {

/// Two pieces touch if the gap between them is under this many sigmas of the longer window.
constexpr double touchingSigmas = 3.5;
/// A fade may last this share of the two pieces' total duration. A larger value joins repeated
/// notes.
constexpr double fadeShare = 0.25;
/// A fade may also last at most this many times as long as the shorter piece.
constexpr double fadeOfShorter = 3;
/// A call that ends above this SNR has stopped rather than faded, unless another sound masks it.
constexpr double fadedSnrDb = 20;
/// A call may jump in frequency by at most this ratio. It is short of an octave, which would be
/// another harmonic.
constexpr double widestJump = 1.8;
/// Below `clearSalience` the finder may simply have lost the call, so it believes only jumps up to
/// `widestFaintJump`.
constexpr double clearSalience = 16;
constexpr double widestFaintJump = 1.25;
/// A faint call may be lost during such a jump, for this share of the shorter piece's duration.
/// It was tuned on the dolphins.
constexpr double lostJumpShare = 1.0 / 3;
/// The level may change by at most this much across a jump.
constexpr double jumpLevelDb = 12;
/// The pieces on both sides of a jump must have this many cycles. Shorter ones lie end to end by
/// chance.
constexpr double jumpCycles = 40;
/// Two pieces may miss each other by this share of their frequency.
constexpr double joinTolerance = 0.03;
/// A slope is extrapolated over at most this many sigmas, which is about as long as it took to
/// measure.
constexpr double slopeSigmas = 12;
/// A contour is a harmonic of another if `onHarmonicShare` of its frames lie within
/// `harmonicTolerance` of a multiple of it. A tighter tolerance keeps more voices of a chord apart,
/// but leaves more harmonics as calls of their own.
constexpr double harmonicTolerance = 0.015;
constexpr double onHarmonicShare = 0.6;
/// The end of a piece is measured over this many frames.
constexpr std::size_t endFrames = 6;

/// How a piece begins or ends.
struct PieceEnd {
    TrackPoint point;
    double levelDb = -300;
    double snrDb = 0;
    double salience = 0;
    double riseDb = -300;
    double echoDepthDb = 0;
};

PieceEnd pieceEndOf(const Contour& piece, bool isLast) {
    const std::size_t count = std::min(piece.frames.size(), endFrames);
    const auto frames =
        isLast ? std::span(piece.frames).last(count) : std::span(piece.frames).first(count);
    PieceEnd end{.point = (isLast ? frames.back() : frames.front()).point};
    // The outermost frame may already be bent towards another voice.
    const auto sure = count < 5 ? frames : frames.subspan(isLast ? count - 5 : 1, 4);
    const TrackPoint& outer = (isLast ? sure.back() : sure.front()).point;
    end.point.rateHzPerS = (sure.back().point.freqHz - sure.front().point.freqHz) /
                           (sure.back().point.timeS - sure.front().point.timeS);
    end.point.freqHz = std::max(
        outer.freqHz + end.point.rateHzPerS * (end.point.timeS - outer.timeS), outer.freqHz / 2);
    for (const ContourFrame& frame : frames) {
        end.levelDb = std::max(end.levelDb, frame.levelDb());
        end.snrDb = std::max(end.snrDb, frame.point.snrDb);
        end.salience = std::max(end.salience, frame.salience);
        end.riseDb = std::max(end.riseDb, frame.riseDb);
        end.echoDepthDb += frame.echoDepthDb / static_cast<double>(count);
    }
    return end;
}

struct Link {
    double cost = 0;
    std::size_t earlier = 0;
    std::size_t later = 0;
};

class Joiner {
public:
    explicit Joiner(std::span<const Contour> pieces) : pieces_(pieces) {
        for (const Contour& piece : pieces) {
            firsts_.push_back(pieceEndOf(piece, false));
            lasts_.push_back(pieceEndOf(piece, true));
            longestS_ = std::max(longestS_, piece.time().size());
        }
    }

    /// Returns every link that could be made, the cheapest first.
    std::vector<Link> links() const {
        std::vector<Link> found;
        for (std::size_t a = 0; a < pieces_.size(); ++a) {
            const Interval time = pieces_[a].time();
            const double latest =
                time.high + time.size() + 8 * touchingSigmas * lasts_[a].point.sigmaS;
            for (std::size_t b = a + 1; b < pieces_.size() && pieces_[b].time().low < latest; ++b) {
                if (const double cost = costOf(a, b); cost < HUGE_VAL) {
                    found.push_back({cost, a, b});
                }
            }
        }
        std::ranges::stable_sort(found, {}, &Link::cost);
        return found;
    }

private:
    double costOf(std::size_t a, std::size_t b) const {
        const Contour& earlier = pieces_[a];
        const Contour& later = pieces_[b];
        const TrackPoint& from = lasts_[a].point;
        const TrackPoint& to = firsts_[b].point;
        const double gap = to.timeS - from.timeS;
        const double finer = std::min(from.sigmaS, to.sigmaS);
        const double sigma = std::min(std::max(from.sigmaS, to.sigmaS), 6 * finer);
        const double shorter = std::min(earlier.time().size(), later.time().size());
        if (earlier.kind != later.kind || gap < -std::min(4 * sigma, 0.6 * shorter)) {
            return HUGE_VAL;
        }
        // The call may turn within the gap, so any slope between those of the two ends is allowed.
        const Interval reach =
            Interval::between(from.rateHzPerS * std::min(gap, slopeSigmas * from.sigmaS),
                              to.rateHzPerS * std::min(gap, slopeSigmas * to.sigmaS))
                .clippedTo(Interval::around(0, 0.6 * std::min(from.freqHz, to.freqHz)));
        const double change = to.freqHz - from.freqHz;
        const double tolerance =
            earlier.kind == SoundKind::Hum
                ? 0.2 / sigma
                : joinTolerance * from.freqHz +
                      std::min(0.1 / finer + std::abs(from.rateHzPerS + to.rateHzPerS) * finer / 2,
                               0.06 * from.freqHz);
        const double miss =
            (std::abs(change - reach.clamp(change)) + 0.25 * std::abs(change - reach.centre())) /
            tolerance;
        const double levelStep = std::abs(firsts_[b].levelDb - lasts_[a].levelDb);
        // A piece with little evidence costs more as a partner than a long one.
        const double cost = levelStep / 20 + std::abs(gap) / (10 * sigma) +
                            20 / std::max(10.0, std::min(earlier.evidence(), later.evidence()));
        const bool touches = gap < touchingSigmas * sigma;
        const bool startsAnew = gap > 2 * finer && firsts_[b].riseDb > 12;
        if (startsAnew && levelStep > jumpLevelDb) {
            return HUGE_VAL;
        }
        if (miss < 1 && touches) {
            return cost + miss;
        }
        if (miss < 1 && gap < fadeShare * (earlier.time().size() + later.time().size()) &&
            gap < fadeOfShorter * shorter && earlier.kind != SoundKind::Echo &&
            (std::max(lasts_[a].snrDb, firsts_[b].snrDb) < fadedSnrDb || isMasked(a, b))) {
            return cost + miss + 0.5;
        }
        const double ratio = std::max(to.freqHz / from.freqHz, from.freqHz / to.freqHz);
        const bool isClear = std::min(lasts_[a].salience, firsts_[b].salience) > clearSalience;
        const bool isLost = !isClear && gap < lostJumpShare * shorter;
        if (earlier.kind == SoundKind::Call && (touches || isLost) && gap > -2 * sigma &&
            ratio < (isClear ? widestJump : widestFaintJump) && levelStep < jumpLevelDb &&
            shorter * from.freqHz > jumpCycles && shorter > 4 * sigma &&
            firsts_[b].echoDepthDb < 3) {
            return cost + 1 + ratio;
        }
        return HUGE_VAL;
    }

    /// Returns whether a harmonic of a third piece, about as loud, runs through the gap between
    /// pieces `a` and `b`.
    bool isMasked(std::size_t a, std::size_t b) const {
        const TrackPoint& from = lasts_[a].point;
        const TrackPoint& to = firsts_[b].point;
        const Interval gap{from.timeS, to.timeS};
        const double freqHz = (from.freqHz + to.freqHz) / 2;
        for (std::size_t i = b; i-- > 0;) {
            if (pieces_[i].time().low < gap.low - longestS_) {
                break;
            }
            if (i == a || !pieces_[i].time().contains(gap.centre())) {
                continue;
            }
            const TrackPoint other = pieces_[i].at(gap.centre());
            const double harmonic = std::max(1.0, std::round(freqHz / other.freqHz));
            if (other.amplitude > std::min(from.amplitude, to.amplitude) / 2 &&
                std::abs(harmonic * other.freqHz - freqHz) < 0.05 * freqHz + 0.3 / other.sigmaS) {
                return true;
            }
        }
        return false;
    }

    std::span<const Contour> pieces_;
    std::vector<PieceEnd> firsts_;
    std::vector<PieceEnd> lasts_;
    double longestS_ = 0;
};

/// Returns whether `contour` is a harmonic of `other`, and if so raises the count of harmonics in
/// the frames of `other`.
bool absorb(Contour& other, const Contour& contour) {
    std::vector<std::pair<std::size_t, int>> hits;
    const bool isFragment = contour.time().size() < 0.2 * other.time().size();
    for (const ContourFrame& frame : contour.frames) {
        const TrackPoint& point = frame.point;
        const TrackPoint there = other.at(point.timeS);
        const std::size_t index = other.indexAt(point.timeS);
        const double harmonic = std::round(point.freqHz / there.freqHz);
        const double tolerance = std::min((isFragment ? 2 : 1) * harmonicTolerance * point.freqHz +
                                              0.08 / std::min(point.sigmaS, there.sigmaS),
                                          0.2 * there.freqHz);
        // The harmonic number is limited, because any loud whistle lies near some high harmonic of
        // a faint rumble.
        const int heard = other.frames[index].harmonics;
        const int highest = point.amplitude < there.amplitude ? 3 * heard + 8 : heard + 2;
        if (other.time().widened(there.sigmaS).contains(point.timeS) && harmonic >= 1 &&
            harmonic <= highest && std::abs(point.freqHz - harmonic * there.freqHz) < tolerance) {
            hits.emplace_back(index, static_cast<int>(harmonic));
        }
    }
    if (static_cast<double>(hits.size()) <=
        onHarmonicShare * static_cast<double>(contour.frames.size())) {
        return false;
    }
    for (const auto& [index, harmonic] : hits) {
        int& heard = other.frames[index].harmonics;
        heard = harmonic <= heard + 4 ? std::max(heard, harmonic) : heard;
    }
    return true;
}

} // namespace

void absorbHarmonics(std::vector<Contour>& contours) {
    sortByStart(contours);
    std::vector<double> weights(contours.size());
    std::ranges::transform(contours, weights.begin(), [](const Contour& one) {
        return one.evidence() / static_cast<double>(one.frames.size()) * one.time().size();
    });
    std::vector<bool> isGone(contours.size());
    for (std::size_t a = 0; a < contours.size(); ++a) {
        for (std::size_t b = a + 1;
             b < contours.size() && contours[b].time().low < contours[a].time().high; ++b) {
            const auto [strong, weak] = weights[a] > weights[b] ? std::pair(a, b) : std::pair(b, a);
            for (const auto& [kept, lost] : {std::pair(strong, weak), std::pair(weak, strong)}) {
                if (!isGone[kept] && !isGone[lost] && contours[kept].kind == SoundKind::Call &&
                    contours[lost].kind == SoundKind::Call && weights[kept] > 0.3 * weights[lost]) {
                    isGone[lost] = absorb(contours[kept], contours[lost]);
                }
            }
        }
    }
    std::vector<Contour> kept;
    for (std::size_t i = 0; i < contours.size(); ++i) {
        if (!isGone[i]) {
            kept.push_back(std::move(contours[i]));
        }
    }
    contours = std::move(kept);
}

std::vector<Contour> joinPieces(std::vector<Contour> pieces) {
    sortByStart(pieces);
    const std::size_t none = pieces.size();
    std::vector<std::size_t> next(pieces.size(), none);
    std::vector<bool> follows(pieces.size());
    for (const Link& link : Joiner(pieces).links()) {
        if (next[link.earlier] == none && !follows[link.later]) {
            next[link.earlier] = link.later;
            follows[link.later] = true;
        }
    }
    std::vector<Contour> calls;
    for (std::size_t first = 0; first < pieces.size(); ++first) {
        if (!follows[first]) {
            Contour& call = calls.emplace_back(std::move(pieces[first]));
            for (std::size_t i = next[first]; i != none; i = next[i]) {
                call.append(pieces[i]);
            }
        }
    }
    return calls;
}

} // namespace chirpscope::calling
