#include "core/analysis/calls/contour.h"

#include "core/analysis/tracks/curve.h"

#include <cmath>

namespace chirpscope::calling {

double ContourFrame::levelDb() const {
    return 20 * std::log10(point.amplitude + silentAmplitude);
}

std::size_t Contour::indexAt(double timeS) const {
    return std::ranges::lower_bound(frames.begin(), frames.end() - 1, timeS, {},
                                    [](const ContourFrame& frame) { return frame.point.timeS; }) -
           frames.begin();
}

TrackPoint Contour::at(double timeS) const {
    const std::size_t next = std::max<std::size_t>(indexAt(timeS), 1);
    return pointBetween(frames[next - 1].point, frames[next].point, time().clamp(timeS));
}

double Contour::evidence() const {
    double sum = 0;
    for (const ContourFrame& frame : frames) {
        sum += frame.evidence;
    }
    return sum;
}

double Contour::levelDb() const {
    double energy = 0;
    double time = 0;
    for (const ContourFrame& frame : frames) {
        energy += frame.point.amplitude * frame.point.amplitude * frame.point.sigmaS;
        time += frame.point.sigmaS;
    }
    return 10 * std::log10(energy / time + 1e-30);
}

void Contour::append(const Contour& piece) {
    leastConfidence = std::max(leastConfidence, piece.leastConfidence);
    const TrackPoint& first = piece.frames.front().point;
    while (frames.size() > 1 && first.sigmaS <= frames.back().point.sigmaS &&
           time().high > first.timeS - first.sigmaS / 2) {
        frames.pop_back();
    }
    for (const ContourFrame& frame : piece.frames) {
        if (frame.point.timeS > time().high + frame.point.sigmaS / 4) {
            frames.push_back(frame);
        }
    }
}

void sortByStart(std::span<Contour> contours) {
    std::ranges::stable_sort(contours, {}, [](const Contour& one) { return one.time().low; });
}

} // namespace chirpscope::calling
