#include "core/analysis/tracks/ridge_follower.h"

#include "core/analysis/tracks/chirplet.h"
#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/found_tracks.h"
#include "core/analysis/tracks/seeds.h"
#include "core/analysis/tracks/tonality.h"
#include "core/analysis/tracks/vold_kalman.h"
#include "core/dsp/decibels.h"

#include <cmath>

namespace chirpscope::tracking {

namespace {

/// Noise beside a track counts once it is this many times the steady noise. A lower value loses
/// calls in a chorus, and a higher one follows gusts.
constexpr double passingNoiseRatio = 1.7;
/// Anything under this share of a call's own amplitude is taken for its echo.
constexpr double ownEchoShare = 0.08;
/// Measurements are independent once they are about this many sigmas apart.
constexpr double independentSigmas = 2.5;
/// A track must last `leastTrackSigmas`. If more than `faintShare` of it is faint, it must last
/// `leastFaintSigmas`.
constexpr double leastTrackSigmas = 4;
constexpr double faintShare = 0.7;
constexpr double leastFaintSigmas = 16;

struct Step {
    ChirpletPeak peak{};
    /// The SNR is a ratio of powers, not decibels.
    double snr = 0;
    /// This SNR counts only the steady noise.
    double steadySnr = 0;
    bool isResidue = false;
};

class RidgeFollower {
public:
    RidgeFollower(const Excerpt& excerpt, const Seeds& seeds, const FoundTracks& found,
                  Interval sigmaS, const TrackSettings& settings, const Task& task)
        : excerpt_(excerpt), seeds_(seeds), found_(found), sigmaS_(sigmaS),
          bend_(settings.bend.value_or(0)), startSnr_(powerRatio(settings.startSnrDb)),
          keepSnr_(powerRatio(settings.keepSnrDb)), task_(task) {
        for (const TrackPoint& seed : seeds.maxima()) {
            leastPower_ = std::max(leastPower_, seed.amplitude * seed.amplitude /
                                                    powerRatio(settings.rangeDb) / startSnr_);
        }
    }

    /// Returns the steps of the track through `seed`. There are none if the seed was noise or
    /// belongs to another track.
    std::vector<Step> follow(const TrackPoint& seed);
    bool isSignificant(std::span<const Step> steps) const;
    /// Returns whether `seed` lies further under the loudest seed than the settings' range allows.
    bool isOutOfRange(const TrackPoint& seed) const {
        return seed.amplitude * seed.amplitude < leastPower_ * startSnr_;
    }

private:
    std::optional<Step> startAt(const TrackPoint& seed);
    std::vector<Step> followOneWay(const Step& start, double direction);
    std::vector<Step> followWithRetries(const Step& start, double direction);
    void refineEnd(std::vector<Step>& steps, double direction);
    /// `side` carries the smoothed noise density beside the track from one step to the next.
    Step withSnr(const ChirpletPeak& peak, double& side) const;
    double nextSigma(const Step& step, double speed) const;
    bool isInside(const TrackPoint& point) const;

    const Excerpt& excerpt_;
    const Seeds& seeds_;
    const FoundTracks& found_;
    Interval sigmaS_;
    double bend_;
    double startSnr_;
    double keepSnr_;
    const Task& task_;
    double leastPower_ = 1e-28;
    /// The smallest sigma that the current track may use.
    double shortest_ = 0;
    ChirpletTransform transform_;
};

bool RidgeFollower::isInside(const TrackPoint& point) const {
    const double cycles =
        std::min(point.freqHz, excerpt_.sampleRate() / 2 - point.freqHz) * point.sigmaS;
    return cycles > 0.8 * leastCycles && excerpt_.region().time.contains(point.timeS) &&
           excerpt_.region().freq.contains(point.freqHz);
}

Step RidgeFollower::withSnr(const ChirpletPeak& peak, double& side) const {
    Step step{peak};
    TrackPoint& point = step.peak.point;
    side = side < 0 ? peak.sideDensity
                    : std::lerp(std::min(side, 4 * peak.sideDensity), peak.sideDensity, 0.3);
    const double steady = seeds_.noiseDensity(point.freqHz, point.sigmaS);
    const double passing = std::max(side, peak.sideDensity / 2);
    // The call itself may have raised the noise gain, so the density beside the call limits it.
    const double raised =
        std::min(steady * seeds_.noiseGainAt(point), std::max(steady, 4 * passing));
    const double density =
        std::max(raised, passing > passingNoiseRatio * steady ? 1.5 * passing : 0);
    const double noise = std::max(noisePower(density, point.sigmaS), leastPower_);
    step.snr = point.amplitude * point.amplitude / noise;
    step.steadySnr =
        point.amplitude * point.amplitude / std::max(noisePower(steady, point.sigmaS), leastPower_);
    point.snrDb = 10 * std::log10(step.snr);
    step.isResidue = found_.isResidue(point);
    return step;
}

/// The window grows until the call's changes of slope and level cost it a little amplitude.
double RidgeFollower::nextSigma(const Step& step, double speed) const {
    const TrackPoint& point = step.peak.point;
    const double gradient = step.peak.windowGain + 0.14;
    // Beyond the end of a call a longer window gains too, but only by reaching back.
    const double timeCentroid = step.peak.timeCentroid * step.peak.timeCentroid;
    const double growth = gradient < 0 ? std::max(gradient, -0.3)
                                       : std::min(gradient, 0.3) * std::max(0.0, 1 - timeCentroid);
    const double sigma = point.sigmaS * std::exp(speed * growth);
    return sigmaS_.clamp(
        std::max({sigma, shortest_, std::min(point.sigmaS, leastCycles / point.freqHz)}));
}

std::optional<Step> RidgeFollower::startAt(const TrackPoint& seed) {
    transform_.centreOn(excerpt_, seed);
    if (transform_.amplitude() < 0.5 * seed.amplitude) {
        return std::nullopt; // The seed was subtracted along with an earlier track.
    }
    Step step;
    for (int round = 0; round < 12; ++round) {
        const double sigma = round == 0 ? seed.sigmaS : nextSigma(step, 2);
        if (round > 0) {
            TrackPoint guess = step.peak.point;
            if (round > 1 && std::abs(std::log(sigma / guess.sigmaS)) < 0.06) {
                break;
            }
            guess.sigmaS = sigma;
            transform_.centreOn(excerpt_, guess);
        }
        const double width = windowWidthHz(sigma);
        double side = -1;
        step = withSnr(transform_.findPeak({1.5 * width, 4 * width / sigma}, 0.02), side);
        if (step.snr < 1.5 * keepSnr_ || !isInside(step.peak.point)) {
            return std::nullopt;
        }
    }
    return step.isResidue || step.snr < 0.3 * startSnr_ ? std::nullopt : std::optional(step);
}

std::vector<Step> RidgeFollower::followOneWay(const Step& start, double direction) {
    // A track ends once it has been too weak for `mostDeficit` sigmas, or has coasted behind
    // another track for `longestCoast` sigmas.
    constexpr double mostDeficit = 3;
    constexpr double longestCoast = 10;
    std::vector<Step> steps{start};
    std::size_t kept = 1;
    TrackPoint state = start.peak.point;
    double bend = 0;
    double side = start.peak.sideDensity;
    double level = state.amplitude;
    double deficit = 0;

    double coasted = 0;
    while (deficit < mostDeficit && coasted < longestCoast) {
        task_.checkpoint();
        const double step = std::max(stepFrom(state), 1 / excerpt_.sampleRate());
        const double share = step / state.sigmaS;
        const SearchWindow window = searchWindowFrom(state, bend_);
        state.timeS += direction * step;
        state.freqHz += direction * step * (state.rateHzPerS + direction * step * bend / 2);
        state.rateHzPerS += direction * step * bend;
        if (!isInside(state)) {
            break;
        }
        transform_.centreOn(excerpt_, state);
        const Step last = steps.back();
        const double expectedSnr =
            last.steadySnr * std::pow(transform_.amplitude() / last.peak.point.amplitude, 2);
        // The weaker the call, the more the prediction counts against the measurement.
        const double regularisation = (0.08 + 2 / (expectedSnr + 0.5)) / share;
        const Step next = withSnr(transform_.findPeak(window, regularisation), side);
        const TrackPoint& point = next.peak.point;
        if (!isInside(point)) {
            break;
        }
        const double strength =
            std::min(next.snr / keepSnr_, std::pow(point.amplitude / (ownEchoShare * level), 2));
        steps.push_back(next);
        if (found_.isCancelled({state.timeS, state.freqHz, 0, level, 0, state.sigmaS})) {
            // Subtracting another track removed this one too, so it coasts along its prediction.
            coasted += share;
            bend *= 1 - 0.2 * share;
            steps.back().isResidue = true;
            steps.back().peak.point = {point.timeS, state.freqHz,          state.rateHzPerS,
                                       level,       last.peak.point.snrDb, state.sigmaS};
            if (point.amplitude < 0.5 * level) {
                continue;
            }
        } else {
            deficit = std::max(
                0.0, deficit + share * (next.isResidue ? 0.6 : 1 - std::min(strength, 3.0)));
            coasted = std::max(0.0, coasted - 2 * share);
            level = std::max(point.amplitude, level * (1 - 0.05 * share));
            kept = deficit == 0 ? steps.size() : kept;
        }
        bend = bend * (1 - 0.25 * share) +
               0.4 * direction * (point.rateHzPerS - state.rateHzPerS) / state.sigmaS;
        state = point;
        if (strength > 1 && !steps.back().isResidue) {
            state.sigmaS = nextSigma(next, share);
        }
    }
    steps.resize(kept);
    refineEnd(steps, direction);
    return steps;
}

/// A window that has grown long on a straight stretch can miss the next bend. So where the call
/// seems to end, the follower tries again with a shorter window.
std::vector<Step> RidgeFollower::followWithRetries(const Step& start, double direction) {
    std::vector<Step> steps = followOneWay(start, direction);
    while (true) {
        const double end = steps.back().peak.point.timeS;
        auto from = steps.end() - 1;
        while (from != steps.begin() && (from->isResidue || std::abs(from->peak.point.timeS - end) <
                                                                3 * from->peak.point.sigmaS)) {
            --from;
        }
        Step again = *from;
        const double sigma = again.peak.point.sigmaS;
        again.peak.point.sigmaS = sigmaS_.clamp(std::max(0.5 * sigma, shortest_));
        if (again.snr < 2 * keepSnr_ || again.peak.point.sigmaS > 0.8 * sigma) {
            return steps;
        }
        const std::vector<Step> other = followOneWay(again, direction);
        if (direction * (other.back().peak.point.timeS - end) < 1.5 * sigma) {
            return steps;
        }
        steps.erase(from + 1, steps.end());
        steps.insert(steps.end(), other.begin() + 1, other.end());
    }
}

/// A window still picks up a call after its end. This goes back to where the call is in the middle
/// of the window, and follows it from there with shorter windows.
void RidgeFollower::refineEnd(std::vector<Step>& steps, double direction) {
    const auto isPast = [&](const Step& step) {
        return -direction * step.peak.timeCentroid > 0.75 || step.isResidue;
    };
    const auto isFarWeaker = [&] {
        const TrackPoint& last = steps.back().peak.point;
        for (auto step = steps.rbegin();
             step != steps.rend() &&
             std::abs(step->peak.point.timeS - last.timeS) < 5 * last.sigmaS;
             ++step) {
            if (step->peak.point.amplitude > 10 * last.amplitude) {
                return true;
            }
        }
        return false;
    };
    while (steps.size() > 1 && (isPast(steps.back()) || isFarWeaker())) {
        steps.pop_back();
    }
    const double shortest = std::max(sigmaS_.low, steps.back().peak.point.sigmaS / 3);
    for (int i = 0; i < 8; ++i) {
        const TrackPoint last = steps.back().peak.point;
        TrackPoint guess =
            pointAt({&last, 1}, last.timeS + direction * std::max(0.4 * last.sigmaS,
                                                                  1 / excerpt_.sampleRate()));
        guess.sigmaS = std::max(shortest, 0.7 * last.sigmaS);
        if (!isInside(guess)) {
            return;
        }
        transform_.centreOn(excerpt_, guess);
        double side = -1;
        const Step next = withSnr(transform_.findPeak(searchWindowFrom(guess, bend_), 0.7), side);
        if (isPast(next) || next.snr < 2 * keepSnr_ || !isInside(next.peak.point)) {
            return;
        }
        steps.push_back(next);
    }
}

std::vector<Step> RidgeFollower::follow(const TrackPoint& seed) {
    // Without a lower limit, a window would shrink until any band of noise looked like a tone.
    shortest_ = seed.sigmaS / 3;
    const auto start = startAt(seed);
    if (!start) {
        return {};
    }
    shortest_ = start->peak.point.sigmaS / 14;
    std::vector<Step> steps = followWithRetries(*start, -1);
    std::ranges::reverse(steps);
    const std::vector<Step> onward = followWithRetries(*start, 1);
    steps.insert(steps.end(), onward.begin() + 1, onward.end());

    const auto timeOf = [](const Step& step) { return step.peak.point.timeS; };
    steps.erase(std::ranges::unique(steps, {}, timeOf).begin(), steps.end());
    return steps;
}

bool RidgeFollower::isSignificant(std::span<const Step> steps) const {
    double evidence = 0;
    double windows = 0;
    double faint = 0;
    for (std::size_t i = 1; i < steps.size(); ++i) {
        const TrackPoint& point = steps[i].peak.point;
        const double share =
            steps[i].isResidue ? 0 : (point.timeS - steps[i - 1].peak.point.timeS) / point.sigmaS;
        evidence += share / independentSigmas * (steps[i].snr - keepSnr_);
        windows += share;
        const bool isFaint = steps[i].snr < startSnr_ / 2 ||
                             point.amplitude * point.amplitude < 100 * leastPower_ * startSnr_;
        faint += isFaint || found_.isMasked(point, excerpt_.shiftHz()) ? share : 0;
    }
    return evidence >= startSnr_ &&
           windows >= (faint > faintShare * windows ? leastFaintSigmas : leastTrackSigmas);
}

Track trackOf(std::span<const Step> steps) {
    Track track;
    for (const Step& step : steps) {
        track.points.push_back(step.peak.point);
    }
    return track;
}

} // namespace

std::vector<Track> followSeeds(Excerpt& excerpt, Interval sigmaS, const TrackSettings& settings,
                               const Task& task) {
    const Seeds seeds(excerpt, sigmaS, 0.35 * powerRatio(settings.startSnrDb), task);
    const std::vector<float> original = excerpt.samples();
    FoundTracks found(excerpt.region().time);
    RidgeFollower follower(excerpt, seeds, found, sigmaS, settings, task);
    const auto count = static_cast<double>(seeds.maxima().size());
    std::vector<Track> tonal;
    double done = 0;
    for (const TrackPoint& seed : seeds.maxima()) {
        task.report(std::sqrt(++done / count));
        if (follower.isOutOfRange(seed) || found.isResidue(seed)) {
            continue;
        }
        const std::vector<Step> steps = follower.follow(seed);
        if (!follower.isSignificant(steps)) {
            continue;
        }
        Track track = trackOf(steps);
        std::vector<double> steadySnrs(steps.size());
        std::ranges::transform(steps, steadySnrs.begin(), &Step::steadySnr);
        const std::vector<bool> noisy = noiseLike(track.points, steadySnrs, excerpt.shiftHz());
        for (auto first = noisy.begin(); first != noisy.end();) {
            const auto end = std::find(first, noisy.end(), !*first);
            const auto part = std::span(steps).subspan(first - noisy.begin(), end - first);
            if (!*first && follower.isSignificant(part)) {
                tonal.push_back(trackOf(part));
            }
            first = end;
        }
        // The noise-like stretches are subtracted too, so that they are not followed again.
        fitEnvelopes(excerpt, {&track, 1}, Bandwidth::Wide, task.inner())
            .front()
            .addTo(excerpt.first(), excerpt.samples(), -1);
        found.add(std::move(track));
    }
    excerpt.samples() = original;
    return tonal;
}

} // namespace chirpscope::tracking
