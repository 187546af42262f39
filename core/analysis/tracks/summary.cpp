#include "core/analysis/tracks/summary.h"

#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/landmarks.h"

#include <cmath>

namespace chirpscope {

namespace {

/// A call turns only if its fundamental moves by this share, a third of a semitone. Voices waver by
/// less than that while they hold a note.
constexpr double leastTurnShare = 0.02;

/// Returns the mean over time. A mean over the points would favour steep stretches, where they are
/// denser.
double meanAlong(const Track& track, double TrackPoint::* member) {
    double sum = 0;
    for (std::size_t i = 1; i < track.points.size(); ++i) {
        const TrackPoint& a = track.points[i - 1];
        const TrackPoint& b = track.points[i];
        sum += (b.timeS - a.timeS) * (a.*member + b.*member) / 2;
    }
    return sum / track.time().size();
}

double inflectionsOf(const Track& track) {
    if (track.voice) {
        return turnsOf(track, leastTurnShare);
    }
    const double least = windowWidthHz(usualSigmaS(track));
    double extreme = track.points.front().freqHz;
    double direction = 0;
    int turns = 0;
    for (const TrackPoint& point : track.points) {
        const double change = point.freqHz - extreme;
        if (change * direction > 0 || std::abs(change) > least) {
            turns += change * direction < 0 ? 1 : 0;
            direction = change;
            extreme = point.freqHz;
        }
    }
    return turns;
}

const TrackFigure& figureNamed(const std::string& key) {
    return *std::ranges::find(trackFigures(), key, &TrackFigure::key);
}

double confidenceOfTrack(const Track& track) {
    return track.voice ? track.voice->confidence : 1;
}

/// Makes the figures empty for a noisy call, whose points are not those of a fundamental.
std::vector<TrackFigure> onlyForTonal(std::vector<TrackFigure> figures) {
    for (TrackFigure& figure : figures) {
        figure.of = [of = std::move(figure.of)](const Track& call) {
            return call.isNoisy() ? std::nullopt : of(call);
        };
    }
    return figures;
}

/// Returns the figures of a fundamental that both an event and the summary of a call have.
std::vector<TrackFigure> outlineFigures() {
    return {{"start_f0_hz", "Start f0", "Hz", "The fundamental where the call starts.",
             figureNamed("start_freq_hz").of},
            {"end_f0_hz", "End f0", "Hz", "The fundamental where the call ends.",
             figureNamed("end_freq_hz").of},
            {"min_f0_hz", "Lowest f0", "Hz", "The lowest fundamental.",
             [](const Track& call) { return boxAround(call.points).freq.low; }},
            {"max_f0_hz", "Highest f0", "Hz", "The highest fundamental.",
             [](const Track& call) { return boxAround(call.points).freq.high; }},
            {"mean_f0_hz", "Mean f0", "Hz", "The mean of the fundamental over time.",
             [](const Track& call) { return meanAlong(call, &TrackPoint::freqHz); }},
            {"f0_slope_hz_per_s", "f0 slope", "Hz/s",
             "The end less the start of the fundamental, over the call's duration.",
             figureNamed("mean_slope_hz_per_s").of},
            {"f0_inflections", "f0 inflections", "",
             "Changes between rising and falling, by more than 2% and more than noise or an echo "
             "could cause.",
             &inflectionsOf}};
}

} // namespace

const std::vector<TrackFigure>& trackFigures() {
    static const std::vector<TrackFigure> figures{
        {"duration_s", "Duration", "s", "From the first point to the last.",
         [](const Track& track) { return track.time().size(); }},
        {"start_freq_hz", "Start freq.", "Hz", "The frequency of the first point.",
         [](const Track& track) { return track.points.front().freqHz; }},
        {"end_freq_hz", "End freq.", "Hz", "The frequency of the last point.",
         [](const Track& track) { return track.points.back().freqHz; }},
        {"mean_slope_hz_per_s", "Mean slope", "Hz/s",
         "The end frequency less the start frequency, over the duration.",
         [](const Track& track) {
             return (track.points.back().freqHz - track.points.front().freqHz) /
                    track.time().size();
         }},
        {"min_slope_hz_per_s", "Least slope", "Hz/s",
         "The lowest chirp rate: the steepest fall, if it is negative.",
         [](const Track& track) {
             return std::ranges::min(track.points, {}, &TrackPoint::rateHzPerS).rateHzPerS;
         }},
        {"max_slope_hz_per_s", "Most slope", "Hz/s",
         "The highest chirp rate: the steepest rise, if it is positive.",
         [](const Track& track) {
             return std::ranges::max(track.points, {}, &TrackPoint::rateHzPerS).rateHzPerS;
         }},
        {"inflections", "Inflections", "",
         "Changes between rising and falling, by more than 2% for a call, and by more than the "
         "window's own width in frequency for a single ridge.",
         &inflectionsOf},
        {"mean_snr_db", "Mean SNR", "dB", "The mean over time of the points' SNR.",
         [](const Track& track) { return meanAlong(track, &TrackPoint::snrDb); }},
        {"group", "Group", "", "The lowest track of the same voice.",
         [](const Track& track) { return static_cast<double>(track.group); }},
        {"harmonic", "Harmonic", "", "The track's frequency over its voice's fundamental.",
         [](const Track& track) { return static_cast<double>(track.harmonic); }}};
    return figures;
}

std::vector<TrackFigure> contourFigures(double energyFraction) {
    const double p1 = (1 - energyFraction) / 2;
    const double p2 = 1 - p1;
    std::vector<TrackFigure> figures = outlineFigures();
    figures.insert(figures.end(),
                   {{"p1_time_f0_hz", "Early f0", "Hz",
                     "The fundamental at the P1 time of the track's own energy. Use it for the "
                     "start frequency, since noise and a faint onset hardly move it.",
                     [p1](const Track& call) { return frequencyAtEnergyTime(call, p1); }},
                    {"p2_time_f0_hz", "Late f0", "Hz",
                     "The fundamental at the P2 time of the track's own energy. Use it for the end "
                     "frequency, since noise and a fading end hardly move it.",
                     [p2](const Track& call) { return frequencyAtEnergyTime(call, p2); }},
                    {"p1_f0_hz", "Low f0", "Hz",
                     "The P1 percentile of the fundamental, weighted by the track's energy. It "
                     "compares better between recordings than the lowest fundamental.",
                     [p1](const Track& call) { return frequencyPercentile(call, p1); }},
                    {"p2_f0_hz", "High f0", "Hz",
                     "The P2 percentile of the fundamental, weighted by the track's energy. It "
                     "compares better between recordings than the highest fundamental.",
                     [p2](const Track& call) { return frequencyPercentile(call, p2); }},
                    {"knee_f0_hz", "Knee f0", "Hz",
                     "The fundamental where a steep sweep turns flat, which helps to tell bats "
                     "apart. It is empty if the call has no such turn.",
                     &kneeFrequency},
                    {"characteristic_f0_hz", "Characteristic f0", "Hz",
                     "The fundamental at the end of the call's flattest part. Keys to bats use it, "
                     "since it varies little within a species.",
                     &characteristicFrequency},
                    {"f0_confidence", "f0 confidence", "",
                     "From 0 to 1: how well the sound stands out, and how like a tone it is. Sort "
                     "by it to find the tracks that need checking.",
                     &confidenceOfTrack}});
    return onlyForTonal(std::move(figures));
}

const std::vector<TrackFigure>& callFigures() {
    static const std::vector<TrackFigure> figures = [] {
        std::vector<TrackFigure> all = onlyForTonal(outlineFigures());
        all.insert(all.begin() + 4,
                   {{"harmonics", "Harmonics", "", "The highest harmonic in the call's sound.",
                     [](const Track& call) -> std::optional<double> {
                         return call.isNoisy()
                                    ? std::nullopt
                                    : std::optional(call.voice ? call.voice->harmonics : 1.0);
                     }},
                    figureNamed("mean_snr_db")});
        all.insert(all.begin(), figureNamed("duration_s"));
        all.push_back({"confidence", "Confidence", "",
                       "From 0 to 1: how well it stands out, and how like a tone it is.",
                       &confidenceOfTrack});
        return all;
    }();
    return figures;
}

} // namespace chirpscope
