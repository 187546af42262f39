#include "core/analysis/calls/burst_calls.h"

#include "core/analysis/calls/chains.h"
#include "core/analysis/calls/classification.h"
#include "core/analysis/calls/smoothing.h"
#include "core/analysis/removal/echo_fit.h"

#include <cmath>
#include <deque>

namespace chirpscope::calling {

namespace {

// These were tuned on the field recordings, on the mice and the canary, and on the calls and the
// backgrounds of tests/benchmarks/degraded_calls.py that are not kept aside.

/// A burst has a confidence of one half at this height, and at this colour.
constexpr double evenHeightDb = 13;
constexpr double evenColourDb = 12;
/// A burst with less confidence changes nothing.
constexpr double leastBurstConfidence = 0.2;
/// A burst is part of a louder sound if it lies this far under it at the time. It is an echo if it
/// lies as far under one that ended in its band within `echoDelayS`, as scaled by echoTimeScale(),
/// and further by what the slowest echo has lost since.
constexpr double underBurstDb = 10;
constexpr double echoDelayS = 0.3;
constexpr double slowestEchoDbPerS = 50;
/// It is an artefact if it lies this far under any burst within `faintBurstS`.
constexpr double faintBurstDb = 30;
constexpr double faintBurstS = 2;

/// A call with less than this share of a burst's power is not part of it. Nor is one whose
/// fundamental lies under `lowVoiceShare` of the burst's centre, as a vowel's does beside a hiss.
constexpr double partShare = 0.03;
constexpr double lowVoiceShare = 0.3;
/// A burst is tonal if a clear call has `clearCallShare` of its power, through `clearCallLength` of
/// its time or for `clearCallFrames`. A call is clear by its confidence or by its harmonics.
constexpr double clearCallShare = 0.1;
constexpr double clearCallLength = 0.3;
constexpr double clearCallFrames = 25;
constexpr double clearCallConfidence = 0.8;
constexpr int clearCallHarmonics = 6;
/// It is also tonal if its calls together hold `tonalShare` of its energy, and last through
/// `coveringShare` of it. A doubtful call does not count if it strays by more than `mostCallStray`.
constexpr double tonalShare = 0.4;
constexpr double coveringShare = 0.7;
constexpr double mostCallStray = 0.035;

/// A hidden chain is a tone if it strays by at most `mostStray`, and holds `hiddenToneShare` of the
/// burst's energy. If it strays half as much, `smoothToneShare` is enough.
constexpr double mostStray = 0.025;
constexpr double hiddenToneShare = 0.45;
constexpr double smoothToneShare = 0.25;
/// It must also last this long, and have this much evidence.
constexpr double leastPulseS = 0.004;
constexpr double leastPulseEvidence = 20;
/// A noisy call lasts at least this long, and for so many cycles. Shorter bursts are clicks.
constexpr double leastNoisyS = 0.02;
constexpr double leastNoisyCycles = 25;

double burstConfidence(const Burst& burst) {
    const double overDb = std::min(burst.heightDb - evenHeightDb, burst.colourDb - evenColourDb);
    return 1 / (1 + std::pow(10, -overDb / 5));
}

/// Returns the RMS distance of the frames from the middle of their neighbours `lagS` away, as a
/// share of the frequency. A sweep has none, and the ridge of a band of noise has much.
double strayOf(const Contour& contour, double lagS) {
    double squares = 0;
    double weights = 1e-30;
    for (const ContourFrame& frame : contour.frames) {
        const TrackPoint& point = frame.point;
        if (contour.time().contains(Interval::around(point.timeS, 2 * lagS))) {
            const double middle =
                (contour.frames[contour.indexAt(point.timeS - lagS)].point.freqHz +
                 contour.frames[contour.indexAt(point.timeS + lagS)].point.freqHz) /
                2;
            squares += point.amplitude * point.sigmaS * std::pow(middle / point.freqHz - 1, 2);
            weights += point.amplitude * point.sigmaS;
        }
    }
    return std::sqrt(squares / weights);
}

/// Returns whether a burst is too long for a click. Its faint frames count for little.
bool outlastsAClick(const Burst& burst) {
    double roots = 0;
    for (const Burst::Frame& frame : burst.frames) {
        roots += std::sqrt(frame.power);
    }
    const double seconds = burst.stepS * roots * roots / burst.sum();
    return burst.frames.size() > 1 && seconds >= leastNoisyS &&
           seconds * burst.centreHz >= leastNoisyCycles;
}

bool isMostlyWithin(const Contour& contour, const Burst& burst) {
    return contour.time().clippedTo(burst.time()).size() > contour.time().size() / 2;
}

/// Returns whether a chain that grew from the hidden piece `seed` is a tone after all.
bool isTone(Contour& chain, const Contour& seed, const Burst& burst) {
    const double seconds = chain.time().size();
    double stray = strayOf(chain, burst.stepS);
    if (seed.kind == SoundKind::Call && seed.time().size() > seconds / 4) {
        // A smooth seed speaks for the rough pieces beside it.
        stray = std::min(stray, 2 * strayOf(seed, burst.stepS));
    }
    const double leastShare = stray < mostStray / 2 ? smoothToneShare : hiddenToneShare;
    return stray <= mostStray && seconds >= leastPulseS && chain.evidence() >= leastPulseEvidence &&
           Claim(chain, burst).sum >= leastShare * burst.sum();
}

bool isTonalBurst(const Burst& burst, std::span<const Claim> claims) {
    const double clearFrames = std::min(clearCallLength * static_cast<double>(burst.frames.size()),
                                        burst.isSteady ? HUGE_VAL : clearCallFrames);
    double sum = 0;
    double covered = 0;
    for (const Claim& claim : claims) {
        if (!claim.isCall || claim.share < partShare) {
            continue;
        }
        const bool isSure = confidenceOf(*claim.contour) > clearCallConfidence;
        if ((isSure || claim.harmonics >= clearCallHarmonics) && claim.share > clearCallShare &&
            static_cast<double>(claim.powers.size()) > clearFrames) {
            return true;
        }
        if (isSure || strayOf(*claim.contour, burst.stepS) < mostCallStray) {
            sum += claim.sum;
            covered += claim.sum / claim.share;
        }
    }
    return sum > tonalShare * burst.sum() && covered > coveringShare * burst.sum();
}

/// Returns whether a call is only a scrap of a noisy burst.
bool isScrapOf(const Claim& claim, const Burst& burst) {
    return claim.isCall && claim.share >= partShare && isMostlyWithin(*claim.contour, burst) &&
           claim.contour->frames.front().point.freqHz > lowVoiceShare * burst.centreHz;
}

Contour noisyCallOf(const Burst& burst) {
    Contour call{.leastConfidence = burstConfidence(burst), .noisyBand = burst.band};
    const double mean = burst.sum() / static_cast<double>(burst.frames.size());
    for (const auto& [timeS, power] : burst.frames) {
        call.frames.push_back(
            {.point = {.timeS = timeS,
                       .freqHz = burst.centreHz,
                       .amplitude = std::sqrt(power),
                       .snrDb =
                           std::max(burst.heightDb + 10 * std::log10(power / mean + 1e-9), 0.0),
                       .sigmaS = burst.stepS}});
    }
    return call;
}

class Reconciler {
public:
    Reconciler(std::vector<Contour> contours, std::span<const Burst> bursts) : bursts_(bursts) {
        for (Contour& contour : contours) {
            add(std::move(contour));
        }
        for (const Burst& burst : bursts) {
            peaksDb_.push_back(10 * std::log10(burst.peak()));
            burstTimes_.push_back(burst.time());
        }
    }

    void reconcile(std::size_t index) {
        const Burst& burst = bursts_[index];
        if (burstConfidence(burst) < leastBurstConfidence || isOvershadowed(index)) {
            return;
        }
        if (!burst.isSteady) {
            for (Chain& chain : chainsThrough(burst, claimsOn(burst))) {
                adopt(std::move(chain), burst);
            }
        } else if (isHum(burst)) {
            return;
        }
        const std::vector<Claim> claims = claimsOn(burst);
        if (!outlastsAClick(burst) || isTonalBurst(burst, claims)) {
            return;
        }
        noisy_.push_back(noisyCallOf(burst));
        for (const Claim& claim : claims) {
            if (burstConfidence(burst) >= evenConfidence && isScrapOf(claim, burst)) {
                claim.contour->frames.clear();
            }
        }
    }

    Reconciled finish() {
        Reconciled result{.noisy = std::move(noisy_)};
        for (Contour& contour : contours_) {
            if (!contour.frames.empty()) {
                result.tonal.push_back(std::move(contour));
            }
        }
        return result;
    }

private:
    bool isOvershadowed(std::size_t index) const {
        const Burst& burst = bursts_[index];
        const Interval time = burstTimes_[index];
        const double delayS = echoDelayS * removing::echoTimeScale(burst.centreHz);
        for (std::size_t i = 0; i < bursts_.size() && !burst.isSteady; ++i) {
            const Interval other = burstTimes_[i];
            const double underDb = peaksDb_[i] - peaksDb_[index];
            if (underDb <= 0 || !other.overlaps(time.widened(faintBurstS)) ||
                bursts_[i].sum() * bursts_[i].stepS < burst.sum() * burst.stepS) {
                continue;
            }
            const bool isWithin =
                other.clippedTo(time).size() > time.size() / 2 &&
                (underDb > underBurstDb || bursts_[i].band.contains(burst.centreHz));
            const bool follows =
                other.overlaps({time.low - delayS, time.low}) &&
                bursts_[i].band.overlaps(burst.band) &&
                underDb > underBurstDb + slowestEchoDbPerS * (time.low - other.high);
            if (isWithin || follows || underDb > faintBurstDb) {
                return true;
            }
        }
        return false;
    }

    /// Lines of hum that lie close together beat like a train.
    bool isHum(const Burst& burst) {
        double sum = 0;
        for (Contour& contour : contours_) {
            if (contour.kind == SoundKind::Hum) {
                sum += Claim(contour, burst).sum;
            }
        }
        return sum > tonalShare * burst.sum();
    }

    std::vector<Claim> claimsOn(const Burst& burst) {
        std::vector<Claim> claims;
        const Interval time = burst.time();
        for (std::size_t i = 0; i < contours_.size(); ++i) {
            Contour& contour = contours_[i];
            if (times_[i].overlaps(time) && !contour.frames.empty() &&
                contour.kind != SoundKind::Hum) {
                if (Claim claim(contour, burst); claim.sum > 0) {
                    claims.push_back(std::move(claim));
                }
            }
        }
        return claims;
    }

    /// Puts a chain in the place of its parts. One without a call among them must look like a tone.
    void adopt(Chain chain, const Burst& burst) {
        Contour& seed = *chain.parts.front();
        Contour& whole = chain.contour;
        if (seed.kind == SoundKind::Call && confidenceOf(seed) >= evenConfidence) {
            if (chain.parts.size() == 1 && chain.loans.empty()) {
                return;
            }
            for (const Contour* part : chain.parts) {
                whole.leastConfidence = std::max(whole.leastConfidence, confidenceOf(*part));
            }
            if (2 * seed.time().size() < whole.time().size() && chain.parts.size() == 1) {
                smoothFrequencies(whole.frames, burst.stepS);
            }
        } else {
            const Interval time = seed.kind == SoundKind::Call && isMostlyWithin(seed, burst)
                                      ? whole.time()
                                      : burst.time();
            std::erase_if(whole.frames, [&](const ContourFrame& frame) {
                return !time.contains(frame.point.timeS);
            });
            if (whole.frames.size() < 2 || !isTone(whole, seed, burst)) {
                return;
            }
            smoothFrequencies(whole.frames, burst.stepS);
            whole.kind = SoundKind::Call;
            whole.leastConfidence = burstConfidence(burst);
            // The seed may run on through other bursts, which will need it.
            chain.loans.emplace_back(&seed, whole.time());
            chain.parts.clear();
        }
        for (Contour* part : chain.parts) {
            part->frames.clear();
        }
        for (const auto& [piece, time] : chain.loans) {
            if (!piece->frames.empty()) {
                cutOut(*piece, time);
            }
        }
        add(std::move(whole));
    }

    /// Leaves `piece` with its frames after `time`, and makes those before it a piece of their own.
    void cutOut(Contour& piece, Interval time) {
        const auto timeOf = [](const ContourFrame& frame) { return frame.point.timeS; };
        const auto first = std::ranges::lower_bound(piece.frames, time.low, {}, timeOf);
        const auto end = std::ranges::upper_bound(piece.frames, time.high, {}, timeOf);
        if (first - piece.frames.begin() > 1) {
            add({{piece.frames.begin(), first}, piece.kind});
        }
        piece.frames.erase(piece.frames.begin(),
                           piece.frames.end() - end > 1 ? end : piece.frames.end());
    }

    void add(Contour contour) {
        times_.push_back(contour.time());
        contours_.push_back(std::move(contour));
    }

    /// A deque keeps the claims valid while it grows. A contour that is gone has no frames.
    std::deque<Contour> contours_;
    std::span<const Burst> bursts_;
    std::vector<Interval> times_;
    std::vector<Interval> burstTimes_;
    std::vector<double> peaksDb_;
    std::vector<Contour> noisy_;
};

} // namespace

Reconciled reconcileWithBursts(std::vector<Contour> contours, std::span<const Burst> bursts) {
    Reconciler reconciler(std::move(contours), bursts);
    for (std::size_t i = 0; i < bursts.size(); ++i) {
        reconciler.reconcile(i);
    }
    return reconciler.finish();
}

} // namespace chirpscope::calling
