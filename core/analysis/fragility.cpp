#include "core/analysis/fragility.h"

#include <cmath>

namespace chirpscope {
namespace {

/// The largest shift of `value` that is no cause for doubt.
double tolerableShift(const Measurement& measurement, double value,
                      const EnergyDistribution& energy) {
    // A time or a frequency that follows an edge by half of its move is tied to the box. It may
    // always hop to the next cell.
    const auto along = [](const Grid& grid) {
        return std::max(edgeMove / 2 * grid.extent().size(), 1.5 * grid.step);
    };
    if (measurement.unit == "s") {
        return along(energy.times);
    }
    if (measurement.unit == "Hz") {
        return along(energy.frequencies);
    }
    // Ratios lie between 0 and 1, and a slope near zero is judged against the box's diagonal.
    double least = measurement.unit.empty() ? 1 : 0;
    if (measurement.unit == "Hz/s") {
        least = energy.frequencies.extent().size() / energy.times.extent().size();
    }
    return edgeMove * std::max(std::abs(value), least);
}

} // namespace

std::vector<Region> movedBoxes(const Region& box, const Region& bounds, bool inFrequency) {
    const Region own = box.clippedTo(bounds);
    std::vector<Region> boxes;
    const auto add = [&](Interval time, Interval freq) {
        const Region moved = Region{time, freq}.clippedTo(bounds);
        if (moved != own && std::ranges::find(boxes, moved) == boxes.end()) {
            boxes.push_back(moved);
        }
    };
    for (const double outwards : {edgeMove, -edgeMove}) {
        const Interval time = own.time.widened(outwards * own.time.size());
        const Interval freq = own.freq.widened(inFrequency ? outwards * own.freq.size() : 0);
        add({time.low, own.time.high}, own.freq);
        add({own.time.low, time.high}, own.freq);
        add(own.time, {freq.low, own.freq.high});
        add(own.time, {own.freq.low, freq.high});
        add(time, freq);
    }
    return boxes;
}

std::vector<Fragility> measureFragility(const Signal& signal, const Region& box,
                                        const EnergyDistribution& energy,
                                        const EnergySettings& settings, const Task& task) {
    const MeasuredValues own = valuesOf(energy);
    std::vector<Fragility> result(own.size());
    if (!energy.peak) {
        return result;
    }
    const std::vector<Region> boxes = movedBoxes(box, signal.bounds(), !settings.standardBand);
    std::vector<MeasuredValues> moved(boxes.size());
    parallelFor(boxes.size(), task, [&](std::size_t i) {
        moved[i] = valuesOf(measureEnergy(signal, boxes[i], settings, task.inner()));
    });
    for (std::size_t i = 0; i < own.size(); ++i) {
        if (!own[i]) {
            continue;
        }
        double shift = 0;
        bool lost = false;
        for (const MeasuredValues& values : moved) {
            shift = std::max(shift, std::abs(values[i].value_or(*own[i]) - *own[i]));
            lost |= !values[i];
        }
        result[i] = {shift, lost || shift > tolerableShift(measurements()[i], *own[i], energy)};
    }
    return result;
}

} // namespace chirpscope
