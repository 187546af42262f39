#include "core/analysis/tracks/follower.h"

#include "core/analysis/tracks/chirplet.h"
#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/envelopes.h"
#include "core/analysis/tracks/found_tracks.h"
#include "core/analysis/tracks/seeds.h"
#include "core/analysis/tracks/tonality.h"

#include <cmath>

namespace chirpscope::tracking {

namespace {

/// Noise beside a track counts once it is this far over the steady noise. Lower loses calls in a
/// chorus; higher follows gusts.
constexpr double passingNoiseRatio = 1.7;
/// Under this share of a call's own amplitude lie only its echoes.
constexpr double ownEchoShare = 0.08;
/// Readings are independent once they are about this many sigmas apart.
constexpr double independentSigmas = 2.5;
/// The shortest track, in sigmas. One that is faint along this share of it is believed only if it
/// is long.
constexpr double leastTrackSigmas = 4;
constexpr double faintShare = 0.7;
constexpr double leastFaintSigmas = 16;

double powerRatio(double decibels) {
    return std::pow(10.0, decibels / 10);
}

struct Step {
    Reading reading{};
    /// As a ratio of powers.
    double snr = 0;
    /// Against the steady noise alone.
    double steadySnr = 0;
    bool overshadowed = false;
};

class Follower {
public:
    Follower(const Excerpt& excerpt, const Seeds& seeds, const FoundTracks& found, Interval sigmaS,
             const TrackSettings& settings, const Task& task)
        : excerpt_(excerpt), seeds_(seeds), found_(found), sigmaS_(sigmaS),
          bend_(settings.bend.value_or(0)), startSnr_(powerRatio(settings.startSnrDb)),
          keepSnr_(powerRatio(settings.keepSnrDb)), task_(task) {
        for (const TrackPoint& seed : seeds.maxima()) {
            leastPower_ = std::max(leastPower_, seed.amplitude * seed.amplitude /
                                                    powerRatio(settings.rangeDb) / startSnr_);
        }
    }

    /// The track through `seed`, or nothing if that was noise or belongs to another.
    std::vector<Step> follow(const TrackPoint& seed);
    bool isConvincing(std::span<const Step> steps) const;
    /// Whether it is too far below the loudest.
    bool isHopeless(const TrackPoint& seed) const {
        return seed.amplitude * seed.amplitude < leastPower_ * startSnr_;
    }

private:
    std::optional<Step> settle(const TrackPoint& seed);
    std::vector<Step> run(const Step& start, double direction);
    std::vector<Step> runToTheEnd(const Step& start, double direction);
    void creepToTheEnd(std::vector<Step>& steps, double direction);
    /// `side` carries the density beside the track from one step to the next.
    Step judged(const Reading& reading, double& side) const;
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
    /// Of the windows for the track in hand.
    double shortest_ = 0;
    Chirplets chirplets_;
};

bool Follower::isInside(const TrackPoint& point) const {
    const double cycles =
        std::min(point.freqHz, excerpt_.sampleRate() / 2 - point.freqHz) * point.sigmaS;
    return cycles > 0.8 * leastCycles && excerpt_.region().time.contains(point.timeS) &&
           excerpt_.region().freq.contains(point.freqHz);
}

Step Follower::judged(const Reading& reading, double& side) const {
    Step step{reading};
    TrackPoint& point = step.reading.point;
    side = side < 0 ? reading.sideDensity
                    : std::lerp(std::min(side, 4 * reading.sideDensity), reading.sideDensity, 0.3);
    const double steady = seeds_.noiseDensity(point.freqHz, point.sigmaS);
    const double passing = std::max(side, reading.sideDensity / 2);
    // What lies beside the call bounds a swell, which the call itself may have made.
    const double swollen = std::min(steady * seeds_.swellAt(point), std::max(steady, 4 * passing));
    const double density =
        std::max(swollen, passing > passingNoiseRatio * steady ? 1.5 * passing : 0);
    const double noise = std::max(noisePower(density, point.sigmaS), leastPower_);
    step.snr = point.amplitude * point.amplitude / noise;
    step.steadySnr =
        point.amplitude * point.amplitude / std::max(noisePower(steady, point.sigmaS), leastPower_);
    point.snrDb = 10 * std::log10(step.snr);
    step.overshadowed = found_.overshadow(point);
    return step;
}

/// The window grows until the call's bends and swells cost it a little amplitude.
double Follower::nextSigma(const Step& step, double speed) const {
    const TrackPoint& point = step.reading.point;
    const double wish = step.reading.windowGain + 0.14;
    // Beyond the end of a call a longer window gains too, but only by reaching back.
    const double lean = step.reading.lean * step.reading.lean;
    const double growth =
        wish < 0 ? std::max(wish, -0.3) : std::min(wish, 0.3) * std::max(0.0, 1 - lean);
    const double sigma = point.sigmaS * std::exp(speed * growth);
    return sigmaS_.clamp(
        std::max({sigma, shortest_, std::min(point.sigmaS, leastCycles / point.freqHz)}));
}

std::optional<Step> Follower::settle(const TrackPoint& seed) {
    chirplets_.aim(excerpt_, seed);
    if (chirplets_.amplitude() < 0.5 * seed.amplitude) {
        return std::nullopt; // it went with a track that has been taken out
    }
    Step step;
    for (int round = 0; round < 12; ++round) {
        const double sigma = round == 0 ? seed.sigmaS : nextSigma(step, 2);
        if (round > 0) {
            TrackPoint guess = step.reading.point;
            if (round > 1 && std::abs(std::log(sigma / guess.sigmaS)) < 0.06) {
                break;
            }
            guess.sigmaS = sigma;
            chirplets_.aim(excerpt_, guess);
        }
        const double width = windowWidthHz(sigma);
        double side = -1;
        step = judged(chirplets_.climb({1.5 * width, 4 * width / sigma}, 0.02), side);
        if (step.snr < 1.5 * keepSnr_ || !isInside(step.reading.point)) {
            return std::nullopt;
        }
    }
    return step.overshadowed || step.snr < 0.3 * startSnr_ ? std::nullopt : std::optional(step);
}

std::vector<Step> Follower::run(const Step& start, double direction) {
    // In sigmas: how long a call may stay too weak, or hidden behind another.
    constexpr double patience = 3;
    constexpr double longestShadow = 10;
    std::vector<Step> steps{start};
    std::size_t kept = 1;
    TrackPoint state = start.reading.point;
    double bend = 0;
    double side = start.reading.sideDensity;
    double level = state.amplitude;
    double debt = 0;

    double inShadow = 0;
    while (debt < patience && inShadow < longestShadow) {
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
        chirplets_.aim(excerpt_, state);
        const Step last = steps.back();
        const double expectedSnr =
            last.steadySnr * std::pow(chirplets_.amplitude() / last.reading.point.amplitude, 2);
        // The weaker the call, the more the prediction counts against the reading.
        const double caution = (0.08 + 2 / (expectedSnr + 0.5)) / share;
        const Step next = judged(chirplets_.climb(window, caution), side);
        const TrackPoint& point = next.reading.point;
        if (!isInside(point)) {
            break;
        }
        const double strength =
            std::min(next.snr / keepSnr_, std::pow(point.amplitude / (ownEchoShare * level), 2));
        steps.push_back(next);
        if (found_.swallow({state.timeS, state.freqHz, 0, level, 0, state.sigmaS})) {
            // Taking the other track out took this one with it: go straight on.
            inShadow += share;
            bend *= 1 - 0.2 * share;
            steps.back().overshadowed = true;
            steps.back().reading.point = {
                point.timeS, state.freqHz, state.rateHzPerS, level, last.reading.point.snrDb,
                state.sigmaS};
            if (point.amplitude < 0.5 * level) {
                continue;
            }
        } else {
            debt = std::max(0.0,
                            debt + share * (next.overshadowed ? 0.6 : 1 - std::min(strength, 3.0)));
            inShadow = std::max(0.0, inShadow - 2 * share);
            level = std::max(point.amplitude, level * (1 - 0.05 * share));
            kept = debt == 0 ? steps.size() : kept;
        }
        bend = bend * (1 - 0.25 * share) +
               0.4 * direction * (point.rateHzPerS - state.rateHzPerS) / state.sigmaS;
        state = point;
        if (strength > 1 && !steps.back().overshadowed) {
            state.sigmaS = nextSigma(next, share);
        }
    }
    steps.resize(kept);
    creepToTheEnd(steps, direction);
    return steps;
}

/// A window that has grown long on a straight stretch can miss the next bend, so where the call
/// seems to end, a shorter one has another go.
std::vector<Step> Follower::runToTheEnd(const Step& start, double direction) {
    std::vector<Step> steps = run(start, direction);
    while (true) {
        const double end = steps.back().reading.point.timeS;
        auto from = steps.end() - 1;
        while (from != steps.begin() &&
               (from->overshadowed ||
                std::abs(from->reading.point.timeS - end) < 3 * from->reading.point.sigmaS)) {
            --from;
        }
        Step again = *from;
        const double sigma = again.reading.point.sigmaS;
        again.reading.point.sigmaS = sigmaS_.clamp(std::max(0.5 * sigma, shortest_));
        if (again.snr < 2 * keepSnr_ || again.reading.point.sigmaS > 0.8 * sigma) {
            return steps;
        }
        const std::vector<Step> other = run(again, direction);
        if (direction * (other.back().reading.point.timeS - end) < 1.5 * sigma) {
            return steps;
        }
        steps.erase(from + 1, steps.end());
        steps.insert(steps.end(), other.begin() + 1, other.end());
    }
}

/// A window goes on hearing a call after its end. Go back to where the call is still in the middle
/// of the window, and from there on with shorter ones.
void Follower::creepToTheEnd(std::vector<Step>& steps, double direction) {
    const auto isPast = [&](const Step& step) {
        return -direction * step.reading.lean > 0.75 || step.overshadowed;
    };
    const auto isOutshone = [&] {
        const TrackPoint& last = steps.back().reading.point;
        for (auto step = steps.rbegin();
             step != steps.rend() &&
             std::abs(step->reading.point.timeS - last.timeS) < 5 * last.sigmaS;
             ++step) {
            if (step->reading.point.amplitude > 10 * last.amplitude) {
                return true;
            }
        }
        return false;
    };
    while (steps.size() > 1 && (isPast(steps.back()) || isOutshone())) {
        steps.pop_back();
    }
    const double shortest = std::max(sigmaS_.low, steps.back().reading.point.sigmaS / 3);
    for (int i = 0; i < 8; ++i) {
        const TrackPoint last = steps.back().reading.point;
        TrackPoint guess =
            pointAt({&last, 1}, last.timeS + direction * std::max(0.4 * last.sigmaS,
                                                                  1 / excerpt_.sampleRate()));
        guess.sigmaS = std::max(shortest, 0.7 * last.sigmaS);
        if (!isInside(guess)) {
            return;
        }
        chirplets_.aim(excerpt_, guess);
        double side = -1;
        const Step next = judged(chirplets_.climb(searchWindowFrom(guess, bend_), 0.7), side);
        if (isPast(next) || next.snr < 2 * keepSnr_ || !isInside(next.reading.point)) {
            return;
        }
        steps.push_back(next);
    }
}

std::vector<Step> Follower::follow(const TrackPoint& seed) {
    // Left free, a window would shrink until any band of noise looked like a tone.
    shortest_ = seed.sigmaS / 3;
    const auto start = settle(seed);
    if (!start) {
        return {};
    }
    shortest_ = start->reading.point.sigmaS / 14;
    std::vector<Step> steps = runToTheEnd(*start, -1);
    std::ranges::reverse(steps);
    const std::vector<Step> onward = runToTheEnd(*start, 1);
    steps.insert(steps.end(), onward.begin() + 1, onward.end());

    const auto timeOf = [](const Step& step) { return step.reading.point.timeS; };
    steps.erase(std::ranges::unique(steps, {}, timeOf).begin(), steps.end());
    return steps;
}

bool Follower::isConvincing(std::span<const Step> steps) const {
    double evidence = 0;
    double windows = 0;
    double drowned = 0;
    for (std::size_t i = 1; i < steps.size(); ++i) {
        const TrackPoint& point = steps[i].reading.point;
        const double share = steps[i].overshadowed
                                 ? 0
                                 : (point.timeS - steps[i - 1].reading.point.timeS) / point.sigmaS;
        evidence += share / independentSigmas * (steps[i].snr - keepSnr_);
        windows += share;
        const bool isFaint = steps[i].snr < startSnr_ / 2 ||
                             point.amplitude * point.amplitude < 100 * leastPower_ * startSnr_;
        drowned += isFaint || found_.drown(point, excerpt_.shiftHz()) ? share : 0;
    }
    return evidence >= startSnr_ &&
           windows >= (drowned > faintShare * windows ? leastFaintSigmas : leastTrackSigmas);
}

Track trackOf(std::span<const Step> steps) {
    Track track;
    for (const Step& step : steps) {
        track.points.push_back(step.reading.point);
    }
    return track;
}

} // namespace

std::vector<Track> followSeeds(Excerpt& excerpt, Interval sigmaS, const TrackSettings& settings,
                               const Task& task) {
    const Seeds seeds(excerpt, sigmaS, 0.35 * powerRatio(settings.startSnrDb), task);
    const std::vector<float> original = excerpt.samples();
    FoundTracks found(excerpt.region().time);
    Follower follower(excerpt, seeds, found, sigmaS, settings, task);
    const auto count = static_cast<double>(seeds.maxima().size());
    std::vector<Track> tonal;
    double done = 0;
    for (const TrackPoint& seed : seeds.maxima()) {
        task.report(std::sqrt(++done / count));
        if (follower.isHopeless(seed) || found.overshadow(seed)) {
            continue;
        }
        const std::vector<Step> steps = follower.follow(seed);
        if (!follower.isConvincing(steps)) {
            continue;
        }
        Track track = trackOf(steps);
        std::vector<double> steadySnrs(steps.size());
        std::ranges::transform(steps, steadySnrs.begin(), &Step::steadySnr);
        const std::vector<bool> noisy = noiseLike(track.points, steadySnrs, excerpt.shiftHz());
        for (auto first = noisy.begin(); first != noisy.end();) {
            const auto end = std::find(first, noisy.end(), !*first);
            const auto part = std::span(steps).subspan(first - noisy.begin(), end - first);
            if (!*first && follower.isConvincing(part)) {
                tonal.push_back(trackOf(part));
            }
            first = end;
        }
        // The noise goes too, so that it is not followed again.
        fitEnvelopes(excerpt, {&track, 1}, Detail::Whole, task.inner())
            .front()
            .addTo(excerpt.first(), excerpt.samples(), -1);
        found.add(std::move(track));
    }
    excerpt.samples() = original;
    return tonal;
}

} // namespace chirpscope::tracking
