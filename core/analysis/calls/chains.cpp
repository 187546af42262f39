#include "core/analysis/calls/chains.h"

#include "core/analysis/calls/classification.h"
#include "core/analysis/calls/smoothing.h"
#include "core/dsp/statistics.h"

#include <cmath>

namespace chirpscope::calling {

namespace {

// These were tuned on the mice, the parrot, the bluebird and synthetic warbles.

/// A piece dominates a burst where it has this share of the power.
constexpr double dominantShare = 0.25;
/// A hidden piece can fill a frame in which it has this share.
constexpr double fillingShare = 0.1;
/// So can a call of up to this many frames.
constexpr std::size_t mostScrapFrames = 6;
/// The piece that filled the last frame counts this many times, so that two do not alternate.
constexpr double fillerLoyalty = 2;
/// A chain passes over at most this many frames that no piece fills.
constexpr std::size_t mostUnfilled = 4;
/// Two calls of a chain overlap by at most this many frames, plus the sigmas of their windows.
constexpr double mostOverlapFrames = 3;
/// The frequency changes by at most this ratio from one piece to the next.
constexpr double widestLink = 1.5;
/// Two calls are notes with an echo between them if the gap has more than so many frames, and under
/// this share of the power of both.
constexpr std::size_t mostQuietFrames = 10;
constexpr double quietGapShare = 0.4;
/// What leads up to a call is joined to it if it has this share of the call's energy.
constexpr double leastLeadShare = 0.05;
/// What follows a chain is its echo, unless it has this share of the chain's own energy.
constexpr double mostEchoShare = 0.5;
/// Then the chain goes on to the last frame with this share of the burst's peak, and further while
/// the sound is new at its frequency.
constexpr double bodyShare = 0.2;
/// A piece may follow a harmonic instead, up to this one, if it is within this ratio of it.
constexpr int highestFollowed = 3;
constexpr double widestHarmonicLink = 1.2;

/// Returns which harmonic of `fundamentalHz` continues at `freqHz`, or 0 if none does.
int linkedHarmonic(double freqHz, double fundamentalHz, int heard) {
    for (int harmonic = 1; harmonic <= std::min(heard, highestFollowed); ++harmonic) {
        const double ratio = freqHz / (harmonic * fundamentalHz);
        if (std::max(ratio, 1 / ratio) < (harmonic == 1 ? widestLink : widestHarmonicLink)) {
            return harmonic;
        }
    }
    return 0;
}

ContourFrame fundamentalOf(ContourFrame frame, int harmonic) {
    frame.point.freqHz /= harmonic;
    frame.point.rateHzPerS /= harmonic;
    frame.harmonics *= harmonic;
    return frame;
}

class Chainer {
public:
    Chainer(const Burst& burst, std::span<const Claim> claims)
        : burst_(burst), claims_(claims), count_(burst.frames.size()), calls_(dominantCalls()) {}

    std::vector<Chain> chains() const {
        std::vector<Chain> found;
        for (std::size_t i = 0; i < calls_.size();) {
            Chain chain{*calls_[i]->contour, {calls_[i]->contour}};
            double sum = calls_[i]->sum;
            if (i == 0) {
                extendBack(chain, *calls_[i]);
            }
            for (++i; i < calls_.size() && link(chain, *calls_[i - 1], *calls_[i]); ++i) {
                sum += calls_[i]->sum;
            }
            if (i == calls_.size()) {
                extendOn(chain, *calls_.back(), sum);
            }
            found.push_back(std::move(chain));
        }
        return found;
    }

private:
    /// The piece that fills a frame, if any does, and the harmonic that it follows.
    struct Filler {
        const Claim* claim = nullptr;
        int harmonic = 1;
    };
    using Fillers = std::vector<Filler>;

    double timeOf(std::size_t frame) const { return burst_.frames[frame].timeS; }
    double powerOf(std::size_t frame) const { return burst_.frames[frame].power; }

    /// They are in order of time, and none lies within a stronger one.
    std::vector<const Claim*> dominantCalls() const {
        std::vector<const Claim*> calls;
        for (const Claim& claim : claims_) {
            const auto holds = [&](const Claim& other) {
                return other.isCall && other.sum > claim.sum && other.first <= claim.first + 1 &&
                       other.end + 1 >= claim.end;
            };
            if (claim.isCall && claim.share > dominantShare &&
                std::ranges::none_of(claims_, holds)) {
                calls.push_back(&claim);
            }
        }
        if (calls.empty() && !claims_.empty()) {
            const Claim& strongest = *std::ranges::max_element(claims_, {}, &Claim::sum);
            if (strongest.share > dominantShare) {
                calls.push_back(&strongest);
            }
        }
        std::ranges::stable_sort(calls, {}, &Claim::first);
        return calls;
    }

    /// A longer call is another voice, and a click before a call is no part of it.
    bool canFill(const Claim& claim, int direction) const {
        return (!claim.isCall || claim.powers.size() <= mostScrapFrames) &&
               (direction > 0 || claim.contour->kind != SoundKind::Click) &&
               std::ranges::find(calls_, &claim) == calls_.end();
    }

    /// Follows the strongest hidden pieces from `freqHz` through `count` frames, from `frame` on in
    /// `direction`. It stops early where none leads on. The call has `heard` harmonics.
    Fillers follow(double& freqHz, int heard, std::size_t frame, std::size_t count,
                   int direction) const {
        Fillers fillers;
        const Claim* last = nullptr;
        for (std::size_t unfilled = 0; fillers.size() < count && unfilled <= mostUnfilled;
             frame += direction) {
            Filler best;
            double most = fillingShare * powerOf(frame);
            for (const Claim& claim : claims_) {
                const double power = claim.powerAt(frame) * (&claim == last ? fillerLoyalty : 1);
                if (power <= most || !canFill(claim, direction)) {
                    continue;
                }
                if (const int harmonic =
                        linkedHarmonic(claim.contour->at(timeOf(frame)).freqHz, freqHz, heard)) {
                    most = power;
                    best = {&claim, harmonic};
                }
            }
            fillers.push_back(best);
            unfilled = best.claim == nullptr ? unfilled + 1 : 0;
            if (best.claim != nullptr) {
                last = best.claim;
                freqHz = last->contour->at(timeOf(frame)).freqHz / best.harmonic;
            }
        }
        return fillers;
    }

    /// Returns the frames that `fillers` have from the burst's frame `first` on, and within `time`.
    std::vector<ContourFrame> framesOf(Chain& chain, const Fillers& fillers, std::size_t first,
                                       Interval time) const {
        std::vector<ContourFrame> frames;
        for (std::size_t i = 0; i < fillers.size(); ++i) {
            if (fillers[i].claim == nullptr) {
                continue;
            }
            Contour& piece = *fillers[i].claim->contour;
            const Interval own = Interval::around(timeOf(first + i), 1.05 * burst_.stepS);
            if (chain.loans.empty() || chain.loans.back().first != &piece) {
                chain.loans.emplace_back(&piece, own);
            }
            chain.loans.back().second.high = own.high;
            for (std::size_t j = piece.indexAt(own.low);
                 j < piece.frames.size() && own.contains(piece.frames[j].point.timeS); ++j) {
                const TrackPoint& point = piece.frames[j].point;
                if (time.contains(Interval::around(point.timeS, point.sigmaS))) {
                    frames.push_back(fundamentalOf(piece.frames[j], fillers[i].harmonic));
                    time.low = point.timeS;
                }
            }
        }
        smoothFrequencies(frames, burst_.stepS);
        return frames;
    }

    double meanPowerIn(std::size_t first, std::size_t end) const {
        double sum = 0;
        for (std::size_t frame = first; frame < end; ++frame) {
            sum += powerOf(frame);
        }
        return sum / static_cast<double>(end - first);
    }

    bool startsAnew(const Claim& earlier, const Claim& later) const {
        return later.first > earlier.end + mostQuietFrames &&
               meanPowerIn(earlier.end, later.first) <
                   quietGapShare * std::min(meanPowerIn(earlier.first, earlier.end),
                                            meanPowerIn(later.first, later.end));
    }

    bool link(Chain& chain, const Claim& earlier, const Claim& later) const {
        const TrackPoint from = chain.contour.frames.back().point;
        const TrackPoint& to = later.contour->frames.front().point;
        const std::size_t gap = later.first - std::min(earlier.end, later.first);
        if (from.timeS - to.timeS > mostOverlapFrames * burst_.stepS + from.sigmaS + to.sigmaS ||
            later.contour->time().high <= from.timeS || startsAnew(earlier, later)) {
            return false;
        }
        double freqHz = from.freqHz;
        const Fillers fillers = follow(freqHz, earlier.harmonics, earlier.end, gap, 1);
        const int harmonic = linkedHarmonic(to.freqHz, freqHz, earlier.harmonics);
        // Only a faint piece without harmonics of its own is taken for a harmonic.
        const bool isOwnVoice =
            later.contour->evidence() > chain.contour.evidence() || later.harmonics > 2;
        if (fillers.size() < gap || harmonic == 0 || (harmonic > 1 && isOwnVoice)) {
            return false;
        }
        std::ranges::copy(framesOf(chain, fillers, earlier.end, {from.timeS, to.timeS}),
                          std::back_inserter(chain.contour.frames));
        Contour piece = *later.contour;
        for (ContourFrame& frame : piece.frames) {
            frame = fundamentalOf(frame, harmonic);
        }
        chain.contour.append(piece);
        chain.parts.push_back(later.contour);
        return true;
    }

    void extendBack(Chain& chain, const Claim& call) const {
        const TrackPoint start = chain.contour.frames.front().point;
        double freqHz = start.freqHz;
        Fillers fillers = follow(freqHz, call.harmonics, call.first - 1, call.first, -1);
        double sum = 0;
        for (std::size_t i = 0; i < fillers.size(); ++i) {
            sum += fillers[i].claim != nullptr ? fillers[i].claim->powerAt(call.first - 1 - i) : 0;
        }
        if (sum < leastLeadShare * call.sum) {
            return;
        }
        std::ranges::reverse(fillers);
        const std::vector<ContourFrame> frames =
            framesOf(chain, fillers, call.first - fillers.size(), {-HUGE_VAL, start.timeS});
        chain.contour.frames.insert(chain.contour.frames.begin(), frames.begin(), frames.end());
    }

    void extendOn(Chain& chain, const Claim& call, double ownSum) const {
        const TrackPoint end = chain.contour.frames.back().point;
        double freqHz = end.freqHz;
        Fillers fillers = follow(freqHz, call.harmonics, call.end, count_ - call.end, 1);
        const double body = bodyShare * burst_.peak();
        double sum = 0;
        std::size_t kept = 0;
        for (std::size_t i = 0; i < fillers.size(); ++i) {
            if (fillers[i].claim != nullptr) {
                const Contour& piece = *fillers[i].claim->contour;
                const std::size_t frame = call.end + i;
                sum += fillers[i].claim->powerAt(frame);
                const bool isNew = piece.frames[piece.indexAt(timeOf(frame))].echoDepthDb < 0;
                kept = powerOf(frame) > body || (isNew && i <= kept + mostUnfilled) ? i + 1 : kept;
            }
        }
        if (sum > mostEchoShare * ownSum) {
            fillers.resize(kept);
            std::ranges::copy(framesOf(chain, fillers, call.end, {end.timeS, HUGE_VAL}),
                              std::back_inserter(chain.contour.frames));
        }
    }

    const Burst& burst_;
    std::span<const Claim> claims_;
    std::size_t count_;
    std::vector<const Claim*> calls_;
};

} // namespace

Claim::Claim(Contour& claimant, const Burst& burst)
    : contour(&claimant),
      isCall(claimant.kind == SoundKind::Call && confidenceOf(claimant) >= evenConfidence) {
    const auto frameFrom = [&](double timeS) -> std::size_t {
        return std::ranges::lower_bound(burst.frames, timeS, {}, &Burst::Frame::timeS) -
               burst.frames.begin();
    };
    const auto reachOf = [&](const ContourFrame& frame) {
        return std::max(frame.point.sigmaS, burst.stepS) / 2;
    };
    first = frameFrom(claimant.time().low - reachOf(claimant.frames.front()));
    end = frameFrom(claimant.time().high + reachOf(claimant.frames.back()));
    double whole = 0;
    std::vector<int> heard;
    for (const auto& [timeS, power] : std::span(burst.frames).subspan(first, end - first)) {
        const ContourFrame& frame = claimant.frames[claimant.indexAt(timeS)];
        const double freqHz = frame.point.freqHz;
        const bool isInBand = burst.band.overlaps({freqHz, freqHz * frame.harmonics});
        powers.push_back(isInBand ? std::min(std::pow(claimant.at(timeS).amplitude, 2), power) : 0);
        heard.push_back(frame.harmonics);
        sum += powers.back();
        whole += power;
    }
    if (sum > 0) {
        share = sum / whole;
        harmonics = quantileOf(std::span(heard), 0.7);
    }
}

std::vector<Chain> chainsThrough(const Burst& burst, std::span<const Claim> claims) {
    return Chainer(burst, claims).chains();
}

} // namespace chirpscope::calling
