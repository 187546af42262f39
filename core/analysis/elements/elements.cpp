#include "core/analysis/elements/elements.h"

#include "core/dsp/baseband.h"
#include "core/dsp/statistics.h"

#include <cmath>

namespace chirpscope {

struct Splitter::Analysis {
    Region box;
    double step = 0;
    /// The band's amplitude in each step of the box.
    std::vector<float> amplitude;
    double quiet = 0;
    double loud = 0;
};

Splitter::Splitter(const Signal& signal, const Region& box, const Task& task) {
    const auto made = std::make_shared<Analysis>();
    analysis_ = made;
    made->box = box.clippedTo(signal.bounds());
    const auto [time, freq] = made->box;
    if (!(time.size() > 0 && freq.size() > 0)) {
        return;
    }
    const Baseband band(signal, freq, Baseband::largestDecimation(signal.sampleRate(), freq));
    const auto pooled = static_cast<std::int64_t>(std::max(4.0, 0.003 * band.sampleRate()));
    made->step = static_cast<double>(pooled) / band.sampleRate();
    made->amplitude.resize(static_cast<std::size_t>(time.size() / made->step));
    std::int64_t first = std::llround(time.low * band.sampleRate());
    for (float& amplitude : made->amplitude) {
        float sum = 0;
        for (const auto sample : band.read(first, pooled, task)) {
            sum += std::norm(sample);
        }
        amplitude = std::sqrt(sum / static_cast<float>(pooled));
        first += pooled;
    }
    if (std::vector<float> sorted = made->amplitude; !sorted.empty()) {
        made->loud = quantileOf(std::span(sorted), 0.98);
        made->quiet = std::max<double>(quantileOf(std::span(sorted), 0.1), made->loud / 1000);
    }
}

std::vector<Element> Splitter::elements(double fineness) const {
    const auto& [box, step, amplitude, quiet, loud] = *analysis_;
    if (loud <= 0) {
        return {};
    }
    if (loud < 4 * quiet) {
        return {{box.time, box.freq}};
    }
    const double threshold = std::sqrt(quiet * loud);
    const double leastGap = 2.5 * step * std::pow(30, -fineness);
    std::vector<Element> found;
    for (std::size_t i = 0; i < amplitude.size(); ++i) {
        if (amplitude[i] > threshold) {
            const double begin = box.time.low + static_cast<double>(i) * step;
            if (found.empty() || begin - found.back().time.high > leastGap) {
                found.push_back({{begin, begin}, box.freq});
            }
            found.back().time.high = box.time.clamp(begin + step);
        }
    }
    return found;
}

ElementValues Splitter::valuesOf(std::span<const Interval> elements) const {
    ElementValues values{.count = static_cast<int>(elements.size())};
    if (elements.empty()) {
        return values;
    }
    const auto [first, last] = std::ranges::minmax(elements, {}, &Interval::centre);
    if (last.centre() > first.centre()) {
        values.rateHz = (values.count - 1) / (last.centre() - first.centre());
    }
    std::vector<double> durations(elements.size());
    std::ranges::transform(elements, durations.begin(), &Interval::size);
    values.durationS = medianOf(std::span(durations));
    return values;
}

} // namespace chirpscope
