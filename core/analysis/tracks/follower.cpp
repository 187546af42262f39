#include "core/analysis/tracks/follower.h"

#include "core/analysis/tracks/chirplet.h"
#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/envelopes.h"
#include "core/analysis/tracks/seeds.h"

#include <cmath>

namespace chirpscope::tracking {

namespace {

double powerRatio(double decibels) {
    return std::pow(10.0, decibels / 10);
}

/// The tracks found so far, by time.
class FoundTracks {
public:
    explicit FoundTracks(Interval time) : time_(time) {}

    void add(Track track) {
        const double reach = lingering * medianAlong(track.points, &TrackPoint::sigmaS);
        const Interval time = track.time().widened(reach);
        for (std::size_t slot = slotOf(time.low); slot <= slotOf(time.high); ++slot) {
            slots_[slot].emplace_back(tracks.size(), time);
        }
        tracks.push_back(std::move(track));
    }

    /// Whether `point` could be what is left of a track: the louder that was, the wider its traces.
    bool overshadow(const TrackPoint& point) const {
        return std::ranges::any_of(slots_[slotOf(point.timeS)], [&](const auto& entry) {
            if (!entry.second.contains(point.timeS)) {
                return false;
            }
            const TrackPoint other = pointAt(tracks[entry.first].points, point.timeS);
            const double louder = other.amplitude / point.amplitude;
            const double width = windowWidthHz(std::min(other.sigmaS, point.sigmaS));
            return louder > 0.3 && std::abs(other.freqHz - point.freqHz) <
                                       width * std::clamp(1.2 * louder, 1.8, 9.0);
        });
    }

    std::vector<Track> tracks;

private:
    static constexpr double lingering = 1;

    std::size_t slotOf(double time) const {
        const auto last = static_cast<double>(slots_.size() - 1);
        return static_cast<std::size_t>((time_.clamp(time) - time_.low) / time_.size() * last);
    }

    Interval time_;
    std::vector<std::vector<std::pair<std::size_t, Interval>>> slots_{512};
};

struct Step {
    Reading reading{};
    /// As a ratio of powers.
    double snr = 0;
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
    std::vector<TrackPoint> follow(const TrackPoint& seed);
    /// Whether it is too far below the loudest.
    bool isHopeless(const TrackPoint& seed) const {
        return seed.amplitude * seed.amplitude < leastPower_ * startSnr_;
    }

private:
    std::optional<Step> settle(const TrackPoint& seed);
    std::vector<Step> run(const Step& start, double direction);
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
    const double noise =
        std::max(noisePower(passing > 1.7 * steady ? passing : steady, point.sigmaS), leastPower_);
    step.snr = point.amplitude * point.amplitude / noise;
    point.snrDb = 10 * std::log10(step.snr);
    step.overshadowed = found_.overshadow(point);
    return step;
}

/// The window grows until the call's bends and swells cost it a little amplitude. In noise it
/// accepts more of that, up to the length that gives the highest SNR.
double Follower::nextSigma(const Step& step, double speed) const {
    const TrackPoint& point = step.reading.point;
    const double loss = std::min(0.17 + 3 / step.snr, 0.5);
    // Beyond the end of a call a longer window gains too, but only by reaching back.
    const double gain = step.reading.windowGain - step.reading.lean * step.reading.lean;
    const double sigma = point.sigmaS * std::exp(speed * std::clamp(gain + loss, -0.4, 0.2));
    return sigmaS_.clamp(std::max(sigma, std::min(point.sigmaS, leastCycles / point.freqHz)));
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
    constexpr double patience = 2.5;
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
        const Step& last = steps.back();
        const double expectedSnr =
            last.snr * std::pow(chirplets_.amplitude() / last.reading.point.amplitude, 2);
        const Step next =
            judged(chirplets_.climb(window, (0.08 + 4 / (expectedSnr + 0.5)) / share), side);
        const TrackPoint& point = next.reading.point;
        if (!isInside(point)) {
            break;
        }
        // Far below the call's own level lie only its echoes.
        const double strength =
            std::min(next.snr / keepSnr_, std::pow(point.amplitude / (0.06 * level), 2));
        steps.push_back(next);
        if (next.overshadowed ||
            found_.overshadow({state.timeS, state.freqHz, 0, level, 0, state.sigmaS})) {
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
            debt = std::max(0.0, debt + share * (1 - std::min(strength, 3.0)));
            inShadow = std::max(0.0, inShadow - 2 * share);
            level = std::max(point.amplitude, level * (1 - 0.12 * share));
            kept = debt == 0 ? steps.size() : kept;
        }
        bend = bend * (1 - 0.25 * share) +
               0.4 * direction * (point.rateHzPerS - state.rateHzPerS) / state.sigmaS;
        state = point;
        if (strength > 1 && !steps.back().overshadowed) {
            state.sigmaS = nextSigma(next, 0.7 * share);
        }
    }
    steps.resize(kept);
    creepToTheEnd(steps, direction);
    return steps;
}

/// A window goes on hearing a call after its end. Go back to where the call is still in the middle
/// of the window, and from there on with shorter ones.
void Follower::creepToTheEnd(std::vector<Step>& steps, double direction) {
    const auto isPast = [&](const Step& step) {
        return -direction * step.reading.lean > 0.75 || step.overshadowed;
    };
    while (steps.size() > 1 && (isPast(steps.back()) || isPast(steps[steps.size() - 2]))) {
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

std::vector<TrackPoint> Follower::follow(const TrackPoint& seed) {
    const auto start = settle(seed);
    if (!start) {
        return {};
    }
    std::vector<Step> steps = run(*start, -1);
    std::ranges::reverse(steps);
    const std::vector<Step> onward = run(*start, 1);
    steps.insert(steps.end(), onward.begin() + 1, onward.end());

    // Readings are independent once they are some 2.5 sigmas apart.
    std::vector<TrackPoint> points{steps.front().reading.point};
    double evidence = 0;
    double windows = 0;
    for (const Step& step : std::span(steps).subspan(1)) {
        const double share =
            (step.reading.point.timeS - points.back().timeS) / step.reading.point.sigmaS;
        if (share > 0) {
            evidence += step.overshadowed ? 0 : share / 2.5 * (step.snr - keepSnr_);
            windows += step.overshadowed ? 0 : share;
            points.push_back(step.reading.point);
        }
    }
    return evidence >= startSnr_ && windows >= 3 ? points : std::vector<TrackPoint>();
}

} // namespace

std::vector<Track> followSeeds(Excerpt& excerpt, Interval sigmaS, const TrackSettings& settings,
                               const Task& task) {
    const Seeds seeds(excerpt, sigmaS, 0.35 * powerRatio(settings.startSnrDb), task);
    const std::vector<float> original = excerpt.samples();
    FoundTracks found(excerpt.region().time);
    Follower follower(excerpt, seeds, found, sigmaS, settings, task);
    const auto count = static_cast<double>(seeds.maxima().size());
    double done = 0;
    for (const TrackPoint& seed : seeds.maxima()) {
        task.report(std::sqrt(++done / count));
        if (follower.isHopeless(seed) || found.overshadow(seed)) {
            continue;
        }
        Track track{.points = follower.follow(seed)};
        if (!track.points.empty()) {
            fitEnvelopes(excerpt, {&track, 1}, Detail::Whole, task.inner())
                .front()
                .addTo(excerpt.first(), excerpt.samples(), -1);
            found.add(std::move(track));
        }
    }
    excerpt.samples() = original;
    return std::move(found.tracks);
}

} // namespace chirpscope::tracking
