#include "ui/model/region_model.h"

#include "core/render/raster.h"

#include <cmath>

namespace chirpscope::ui {
namespace {

Interval scaled(Interval span, double factor, double anchor, double leastSize) {
    factor = std::max(factor, leastSize / span.size());
    return {anchor + (span.low - anchor) * factor, anchor + (span.high - anchor) * factor};
}

Interval atLeast(Interval span, double size) {
    return span.size() >= 0.999 * size ? span : Interval::around(span.centre(), size);
}

Interval logarithmOf(Interval band) {
    return {std::log(band.low), std::log(band.high)};
}

Interval exponentialOf(Interval logs, double nyquistHz) {
    logs = logs.movedInto(logarithmOf({nyquistHz * 1e-6, nyquistHz}));
    return {std::exp(logs.low), std::exp(logs.high)};
}

} // namespace

void RegionModel::setBounds(const Region& bounds) {
    bounds_ = bounds;
    region_ = region_.movedInto(bounds);
}

Region RegionModel::smallest() const {
    const double sampleRate = 2 * bounds_.freq.high;
    return {{0, 16 / sampleRate}, {0, sampleRate / 32768}};
}

Region RegionModel::fitted(const Region& region) const {
    return Region{atLeast(region.time, smallest().time.size()),
                  atLeast(region.freq, smallest().freq.size())}
        .movedInto(bounds_);
}

void RegionModel::set(const Region& region) {
    if (const Region next = fitted(region); next != region_) {
        region_ = next;
        emit changed();
    }
}

void RegionModel::zoomTime(double factor, double anchor) {
    set({scaled(region_.time, factor, anchor, smallest().time.size()), region_.freq});
}

void RegionModel::zoomFrequency(double factor, double anchor, bool logarithmic) {
    if (!logarithmic) {
        set({region_.time, scaled(region_.freq, factor, anchor, smallest().freq.size())});
        return;
    }
    const Interval shown = loggable(region_.freq);
    const Interval logs = scaled(logarithmOf(shown), factor, std::log(shown.clamp(anchor)), 1e-3);
    set({region_.time, exponentialOf(logs, bounds_.freq.high)});
}

void RegionModel::pan(double timeShare, double frequencyShare, bool logarithmic) {
    const double shift = std::clamp(timeShare * region_.time.size(), -region_.time.low,
                                    std::max(0.0, bounds_.time.high - region_.time.high));
    Region next{region_.time.shifted(shift), region_.freq};
    if (frequencyShare != 0 && logarithmic) {
        const Interval logs = logarithmOf(loggable(region_.freq));
        next.freq = exponentialOf(logs.shifted(frequencyShare * logs.size()), bounds_.freq.high);
    } else if (frequencyShare != 0) {
        next.freq = next.freq.shifted(frequencyShare * next.freq.size());
    }
    set(next);
}

} // namespace chirpscope::ui
