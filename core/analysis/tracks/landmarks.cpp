#include "core/analysis/tracks/landmarks.h"

#include "core/analysis/tracks/curve.h"
#include "core/dsp/statistics.h"

#include <cmath>

namespace chirpscope {

namespace {

/// A percentile of frequency is taken over this many moments, each for an equal share of energy.
constexpr int energySteps = 2000;
/// The shape is read in this many equal steps of time.
constexpr std::size_t shapeSteps = 200;
/// The shape leaves out this share of the energy at each end, where noise decides how far a track
/// runs.
constexpr double faintEndShare = 0.001;
/// The flattest part is sought among stretches of this many steps, a fifth of the whole.
constexpr std::size_t flatSteps = shapeSteps / 5;
/// The flattest part goes on while its stretches span at most this many times the least span, so a
/// straight sweep is flattest up to its end.
constexpr double flatTolerance = 1.2;
/// Before a knee, the sweep spans at least `leastKneeSweep` of the frequency, and is at least
/// `leastKneeRatio` times as steep as what follows. These two are conventions, and were not tuned.
constexpr double leastKneeSweep = 0.05;
constexpr double leastKneeRatio = 2;
/// Noise or a weaker echo moves the phase of a tone by less than a quarter of a cycle. Turns are
/// counted after wavering of up to this many cycles is taken out. It was tuned on the labelled
/// mice.
constexpr double jitterCycles = 0.2;

/// The energy of a track from its start up to each of its points.
class RunningEnergy {
public:
    explicit RunningEnergy(const Track& track) : points_(track.points), sums_{0} {
        const bool isSilent =
            std::ranges::max(points_, {}, &TrackPoint::amplitude).amplitude <= silentAmplitude;
        for (std::size_t i = 1; i < points_.size(); ++i) {
            const TrackPoint& a = points_[i - 1];
            const TrackPoint& b = points_[i];
            const double power =
                isSilent ? 1 : (a.amplitude * a.amplitude + b.amplitude * b.amplitude) / 2;
            sums_.push_back(sums_.back() + power * (b.timeS - a.timeS));
        }
    }

    /// Returns the time that has `fraction` of the energy before it.
    double timeAt(double fraction) const {
        const double wanted = fraction * sums_.back();
        const auto next = std::lower_bound(sums_.begin() + 1, sums_.end() - 1, wanted);
        const double step = *next - *(next - 1);
        const auto i = next - sums_.begin();
        return std::lerp(points_[i - 1].timeS, points_[i].timeS,
                         step > 0 ? (wanted - *(next - 1)) / step : 0);
    }

private:
    std::span<const TrackPoint> points_;
    std::vector<double> sums_;
};

/// Returns the frequencies of a track at equal steps of time, up to the end of its flattest part.
std::vector<double> shapeUpToFlatEnd(const Track& track) {
    const RunningEnergy energy(track);
    const Interval time{energy.timeAt(faintEndShare), energy.timeAt(1 - faintEndShare)};
    std::vector<double> shape;
    for (std::size_t i = 0; i <= shapeSteps; ++i) {
        const double share = static_cast<double>(i) / shapeSteps;
        shape.push_back(straightHzAt(track.points, std::lerp(time.low, time.high, share)));
    }
    std::vector<double> spans;
    for (std::size_t i = 0; i + flatSteps <= shapeSteps; ++i) {
        const auto [low, high] = std::ranges::minmax(std::span(shape).subspan(i, flatSteps + 1));
        spans.push_back(high - low);
    }
    const auto flattest = std::ranges::min_element(spans);
    const auto past = std::find_if(flattest, spans.end(),
                                   [&](double span) { return span > flatTolerance * *flattest; });
    shape.resize(static_cast<std::size_t>(past - spans.begin()) + flatSteps);
    return shape;
}

/// Returns the frequencies, in order, of the simplest curve whose phase stays within `cycles` of
/// the track's. This is the taut string through a tube around the phase, which has the fewest turns
/// of any curve in that tube.
std::vector<double> tautFrequencies(std::span<const TrackPoint> points, double cycles) {
    std::vector<double> phases{0};
    for (std::size_t i = 1; i < points.size(); ++i) {
        const double meanHz = (points[i - 1].freqHz + points[i].freqHz) / 2;
        phases.push_back(phases.back() + meanHz * (points[i].timeS - points[i - 1].timeS));
    }
    struct Bend {
        std::size_t index = 0;
        double hertz = 0;
    };
    std::vector<double> frequencies;
    double phase = 0;
    for (std::size_t from = 0; from + 1 < points.size();) {
        // The string runs straight for as long as some frequency passes both walls of the tube.
        Bend least{from + 1, -HUGE_VAL};
        Bend most{from + 1, HUGE_VAL};
        bool bendsAtMost = false;
        for (std::size_t i = from + 1; i < points.size(); ++i) {
            const double room = i + 1 < points.size() ? cycles : 0;
            const double seconds = points[i].timeS - points[from].timeS;
            const Interval passing{(phases[i] - room - phase) / seconds,
                                   (phases[i] + room - phase) / seconds};
            bendsAtMost = passing.low > most.hertz;
            if (bendsAtMost || passing.high < least.hertz) {
                break;
            }
            least = passing.low >= least.hertz ? Bend{i, passing.low} : least;
            most = passing.high <= most.hertz ? Bend{i, passing.high} : most;
        }
        const Bend bend = bendsAtMost ? most : least;
        frequencies.push_back(bend.hertz);
        phase += bend.hertz * (points[bend.index].timeS - points[from].timeS);
        from = bend.index;
    }
    return frequencies;
}

} // namespace

double frequencyAtEnergyTime(const Track& track, double fraction) {
    return straightHzAt(track.points, RunningEnergy(track).timeAt(fraction));
}

double frequencyPercentile(const Track& track, double fraction) {
    const RunningEnergy energy(track);
    std::vector<double> frequencies;
    for (int i = 0; i <= energySteps; ++i) {
        frequencies.push_back(
            straightHzAt(track.points, energy.timeAt(static_cast<double>(i) / energySteps)));
    }
    return quantileOf(std::span(frequencies), fraction);
}

double characteristicFrequency(const Track& track) {
    return shapeUpToFlatEnd(track).back();
}

std::optional<double> kneeFrequency(const Track& track) {
    const std::vector<double> shape = shapeUpToFlatEnd(track);
    const auto end = shape.end() - 1;
    // The sweep starts at the point that lies furthest in frequency from the flat part's end.
    const auto start = std::ranges::max_element(shape.begin(), end, {},
                                                [&](double hz) { return std::abs(hz - *end); });
    const auto slope = [](auto from, auto to) {
        return (*to - *from) / static_cast<double>(to - from);
    };
    // The knee is where the track has run furthest ahead of the straight line between the two.
    const double chord = slope(start, end);
    auto knee = start;
    double mostLead = 0;
    for (auto point = start + 1; point < end; ++point) {
        const double lead = (*point - *start - chord * static_cast<double>(point - start)) * chord;
        if (lead > mostLead) {
            mostLead = lead;
            knee = point;
        }
    }
    const bool isKnee = std::abs(*knee - *start) > leastKneeSweep * *knee &&
                        std::abs(slope(start, knee)) > leastKneeRatio * std::abs(slope(knee, end));
    return isKnee ? std::optional(*knee) : std::nullopt;
}

int turnsOf(const Track& track, double leastShare) {
    // Higher harmonics measure the phase of the fundamental more finely.
    const double meanHarmonic = track.voice ? (1 + track.voice->harmonics) / 2.0 : 1;
    // This holds the frequencies since the last turn, or since the start.
    Interval range{HUGE_VAL, -HUGE_VAL};
    int direction = 0;
    int turns = 0;
    for (const double hertz : tautFrequencies(track.points, jitterCycles / meanHarmonic)) {
        range = {std::min(range.low, hertz), std::max(range.high, hertz)};
        const bool rises = direction <= 0 && hertz > range.low * (1 + leastShare);
        if (rises || (direction >= 0 && hertz * (1 + leastShare) < range.high)) {
            turns += direction != 0 ? 1 : 0;
            direction = rises ? 1 : -1;
            range = {hertz, hertz};
        }
    }
    return turns;
}

} // namespace chirpscope
