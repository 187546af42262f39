#include "core/analysis/tracks/summary.h"

#include "core/analysis/tracks/curve.h"

#include <cmath>

namespace chirpscope {

namespace {

/// Over time, because points are closer together where the track is steep.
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
         "Changes between rising and falling, by more than the window's own width in frequency.",
         &inflectionsOf},
        {"mean_snr_db", "Mean SNR", "dB", "The mean over time of the points' SNR.",
         [](const Track& track) { return meanAlong(track, &TrackPoint::snrDb); }},
        {"group", "Group", "", "The lowest track of the same voice.",
         [](const Track& track) { return static_cast<double>(track.group); }},
        {"harmonic", "Harmonic", "", "The track's frequency over its voice's fundamental.",
         [](const Track& track) { return static_cast<double>(track.harmonic); }}};
    return figures;
}

} // namespace chirpscope
