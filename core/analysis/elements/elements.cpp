#include "core/analysis/elements/elements.h"

#include "core/analysis/elements/envelope.h"
#include "core/analysis/elements/groups.h"
#include "core/analysis/elements/own_bands.h"
#include "core/analysis/elements/pieces.h"
#include "core/analysis/elements/slopes.h"
#include "core/dsp/statistics.h"

#include <cmath>
#include <numeric>

namespace chirpscope {
namespace {

/// Filters ring, so only the samples themselves can tell.
bool isDigitalSilence(const Signal& signal, Interval time, const Task& task) {
    constexpr std::int64_t blockSamples = 1 << 12;
    const std::int64_t end = std::llround(time.high * signal.sampleRate());
    std::vector<float> samples;
    for (std::int64_t first = std::llround(time.low * signal.sampleRate()); first < end;
         first += blockSamples) {
        task.checkpoint();
        samples.resize(std::min(blockSamples, end - first));
        signal.read(first, samples);
        if (std::ranges::any_of(samples, [](float sample) { return sample != 0; })) {
            return false;
        }
    }
    return true;
}

std::optional<double> medianIfAny(std::vector<double> values) {
    return values.empty() ? std::nullopt : std::optional(medianOf(std::span(values)));
}

} // namespace

struct Splitter::Analysis {
    std::vector<splitting::Piece> pieces;
    /// For each gap between the automatic elements.
    std::vector<double> closings;
    splitting::OwnBands bands;
    splitting::Series power;
    double noise = 0;

    std::vector<Interval> timesAt(double fineness) const {
        std::vector<Interval> times;
        for (const splitting::Piece& piece : pieces) {
            if (piece.showsAt(fineness)) {
                times.push_back(piece.time);
            }
        }
        return times;
    }
};

Splitter::Splitter(const Signal& signal, const Region& box, const Task& task) {
    const auto made = std::make_shared<Analysis>();
    analysis_ = made;
    const Region inside = box.clippedTo(signal.bounds());
    const bool hasArea = inside.time.size() > 0 && inside.freq.size() > 0;
    if (!hasArea || isDigitalSilence(signal, inside.time, task)) {
        return;
    }
    splitting::BandPowers powers = splitting::bandPowersOf(signal, inside, task.slice(0, 0.4));
    const std::vector<double> quiet = splitting::quietPowers(powers, task);
    made->pieces = splitting::piecesOf(powers, quiet, inside.time, task.slice(0.4, 0.8));
    const std::vector<Interval> automatic = made->timesAt(0);
    made->closings = splitting::closingFineness(automatic, powers);
    made->bands = splitting::OwnBands(signal, inside, automatic, task.slice(0.8, 1));
    made->power = std::move(powers.whole);
    made->noise = std::accumulate(quiet.begin(), quiet.end(), 0.0);
}

std::vector<Element> Splitter::elements(double fineness) const {
    fineness = std::isnan(fineness) ? 0 : std::clamp(fineness, -1.0, 1.0);
    const std::vector<Interval> times = analysis_->timesAt(std::max(0.0, fineness));
    std::vector<Element> found;
    for (std::size_t i = 0; i < times.size(); ++i) {
        const Interval band = analysis_->bands.of(times[i]);
        if (fineness < 0 && i > 0 && fineness < analysis_->closings[i - 1]) {
            Element& group = found.back();
            group.time.high = times[i].high;
            group.freq = {std::min(group.freq.low, band.low), std::max(group.freq.high, band.high)};
        } else {
            found.push_back({times[i], band});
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
    std::vector<double> durations;
    std::vector<double> rises;
    std::vector<double> falls;
    for (const Interval element : elements) {
        durations.push_back(element.size());
        if (const auto slopes = splitting::slopesOf(analysis_->power, analysis_->noise, element)) {
            rises.push_back(slopes->riseS);
            falls.push_back(slopes->fallS);
        }
    }
    values.durationS = medianIfAny(std::move(durations));
    values.riseS = medianIfAny(std::move(rises));
    values.fallS = medianIfAny(std::move(falls));
    return values;
}

} // namespace chirpscope
