#include "core/analysis/learn/edges.h"

#include "core/analysis/learn/descriptor.h"
#include "core/dsp/kernels.h"
#include "core/dsp/statistics.h"

#include <cmath>
#include <numeric>

namespace chirpscope::learn {
namespace {

// These numbers were tuned on the published boxes of the labelled sets of docs/detectors.md.

/// An edge lies at most this far under the top of the envelope, or of the spectrum.
constexpr double timeDepthDb = 30;
constexpr double bandDepthDb = 25;
/// An edge lies at least this share of the way from the valley up to the top.
constexpr double leastRiseShare = 0.28;
/// The valley is sought within this share of the sound's size, beyond each rough edge.
constexpr double valleyReach = 0.4;
/// The envelope is smoothed over this share of the sound's duration, to each side.
constexpr double envelopeReach = 0.03;
/// The envelope takes in this share of the bandwidth on each side, where a call may run on.
constexpr double envelopeBandMargin = 0.15;
/// A band reaches at most this share beyond the nearest example's, or it would run into rumble.
constexpr double mostBandGrowth = 0.25;
/// A faint sound shows only its strongest part. Each rough edge therefore moves inwards by at most
/// the share of the size that the sound's rise is of this.
constexpr double fullRiseDb = 30;

/// Returns the place of the upper edge of the hump in `inner`, in fractional indices.
double upperEdge(std::span<const float> curve, IndexRange inner, double depthDb) {
    const auto within = curve.subspan(inner.first, inner.count);
    const std::int64_t top = std::ranges::max_element(within) - within.begin() + inner.first;
    const std::int64_t last = inner.end() - 1;
    const std::int64_t end = std::min<std::int64_t>(
        std::ssize(curve), last + 2 + std::llround(valleyReach * static_cast<double>(inner.count)));
    const std::int64_t valley =
        std::min_element(curve.begin() + last, curve.begin() + end) - curve.begin();
    const double rise = curve[top] - curve[valley];
    const double rough = static_cast<double>(last) + 0.5;
    const double level = std::max(curve[top] - depthDb, curve[valley] + leastRiseShare * rise);
    if (level >= curve[top]) {
        return rough;
    }
    std::int64_t above = last;
    while (above > top && curve[above] <= level) {
        --above;
    }
    while (above + 1 < valley && curve[above + 1] > level) {
        ++above;
    }
    const double edge =
        static_cast<double>(above) + (curve[above] - level) / (curve[above] - curve[above + 1]);
    return std::max(edge, rough - static_cast<double>(inner.count) * rise / fullRiseDb);
}

/// Returns both edges of the hump that `rough` delimits, on the curve's own axis.
Interval edgesOfHump(std::vector<float> curve, const Grid& axis, Interval rough, double depthDb) {
    const IndexRange inner = axis.insideOrNearest(rough);
    const double high = upperEdge(curve, inner, depthDb);
    std::ranges::reverse(curve);
    const std::int64_t size = std::ssize(curve);
    const double low = static_cast<double>(size - 1) -
                       upperEdge(curve, {size - inner.end(), inner.count}, depthDb);
    return {axis.start + low * axis.step, axis.start + high * axis.step};
}

Interval soundTime(const Region& rough, const BandFeatures& features, const FrontEnd& frontEnd,
                   const EdgeRule& rule) {
    const double step = features.times.step;
    const IndexRange rows = features.rowsOf(rough.time.widened(rough.time.size() + 2 * step));
    const IndexRange cells =
        WideBand::cellsFor(frontEnd.band)
            .insideOrNearest(rough.freq.widened(envelopeBandMargin * rough.freq.size()));
    std::vector<float> levels(rows.count);
    for (std::int64_t i = 0; i < rows.count; ++i) {
        const auto own =
            std::span(features.wide.rows[rows.first + i]).subspan(cells.first, cells.count);
        levels[i] = 0.1F + (rule.followsPeak ? std::ranges::max(own)
                                             : std::reduce(own.begin(), own.end()) /
                                                   static_cast<float>(own.size()));
    }
    kernels::toDecibels(levels, levels);
    const auto reach = static_cast<std::int64_t>(envelopeReach * rough.time.size() / step);
    return edgesOfHump(Curve(std::move(levels)).smoothed(reach), features.times.part(rows),
                       rough.time, timeDepthDb);
}

Interval soundBand(const Region& rough, const BandFeatures& features, const FrontEnd& frontEnd) {
    // Each cell takes its loudest part of the call, or a brief note would be lost beside a long
    // one.
    constexpr std::size_t stepsInAPart = 3;
    const Detail detail = Detail::of(features, rough.time);
    std::vector<float> spectrum(WideBand::cellCount, 1);
    for (std::size_t first = Detail::marginSteps; first < Detail::marginSteps + Detail::innerSteps;
         first += stepsInAPart) {
        for (std::size_t cell = 0; cell < spectrum.size(); ++cell) {
            float level = 1;
            for (const WideBand::Cells& step :
                 std::span(detail.steps).subspan(first, stepsInAPart)) {
                level += step[cell] / stepsInAPart;
            }
            spectrum[cell] = std::max(spectrum[cell], level);
        }
    }
    kernels::toDecibels(spectrum, spectrum);
    return edgesOfHump(std::move(spectrum), WideBand::cellsFor(frontEnd.band), rough.freq,
                       bandDepthDb);
}

Interval withSlack(Interval sound, const EdgeRule& rule) {
    return {sound.low - rule.before.of(sound.size()), sound.high + rule.after.of(sound.size())};
}

/// An example's box, with the features around it.
struct DrawnBox {
    const BandFeatures* features;
    Region box;
};

/// Returns the median by which the drawn intervals reach beyond the sounds, at one edge. It is
/// never negative, since what suits a few long examples would cut short calls to nothing.
Slack slackBetween(std::span<const Interval> sounds, std::span<const Interval> drawn,
                   double Interval::* edge) {
    std::vector<double> amounts;
    std::vector<double> shares;
    for (std::size_t i = 0; i < sounds.size(); ++i) {
        const double outwards = edge == &Interval::low ? -1 : 1;
        amounts.push_back(std::max(0.0, outwards * (drawn[i].*edge - sounds[i].*edge)));
        shares.push_back(amounts.back() / sounds[i].size());
    }
    return {medianOf<double>(amounts), medianOf<double>(shares)};
}

/// Fits the slacks in time, and returns the sum of the overlaps with the drawn boxes.
double fitTimeSlack(std::span<const DrawnBox> examples, const FrontEnd& frontEnd, EdgeRule& rule) {
    std::vector<Interval> sounds;
    std::vector<Interval> drawn;
    for (const auto& [features, box] : examples) {
        sounds.push_back(soundTime(box, *features, frontEnd, rule));
        drawn.push_back(box.time);
    }
    rule.before = slackBetween(sounds, drawn, &Interval::low);
    rule.after = slackBetween(sounds, drawn, &Interval::high);
    double overlap = 0;
    for (std::size_t i = 0; i < sounds.size(); ++i) {
        overlap += intersectionOverUnion(withSlack(sounds[i], rule), drawn[i]);
    }
    return overlap;
}

void fitBandSlack(std::span<const DrawnBox> examples, const FrontEnd& frontEnd, EdgeRule& rule) {
    std::vector<Interval> sounds;
    std::vector<Interval> drawn;
    for (const auto& [features, box] : examples) {
        sounds.push_back(soundBand(box, *features, frontEnd));
        drawn.push_back(box.freq);
    }
    rule.fitsBand = std::ranges::none_of(drawn, [&](Interval band) {
        return 2 * std::ranges::count(drawn, band) > std::ssize(drawn);
    });
    rule.below = slackBetween(sounds, drawn, &Interval::low).share;
    rule.above = slackBetween(sounds, drawn, &Interval::high).share;
}

} // namespace

EdgeRule fitEdgeRule(const std::vector<Excerpt>& excerpts, const FrontEnd& frontEnd) {
    std::vector<DrawnBox> examples;
    for (const Excerpt& excerpt : excerpts) {
        for (const Example& example : excerpt.examples) {
            examples.push_back({&excerpt.features, example.box});
        }
    }
    EdgeRule best;
    double bestOverlap = -1;
    for (const bool followsPeak : {false, true}) {
        EdgeRule rule;
        rule.followsPeak = followsPeak;
        if (const double overlap = fitTimeSlack(examples, frontEnd, rule); overlap > bestOverlap) {
            bestOverlap = overlap;
            best = rule;
        }
    }
    fitBandSlack(examples, frontEnd, best);
    return best;
}

Region withOwnEdges(const Region& rough, const BandFeatures& features, const FrontEnd& frontEnd,
                    const EdgeRule& rule) {
    Region box{withSlack(soundTime(rough, features, frontEnd, rule), rule), rough.freq};
    if (rule.fitsBand) {
        const Interval sound = soundBand(box, features, frontEnd);
        box.freq = {sound.low - rule.below * sound.size(), sound.high + rule.above * sound.size()};
        box.freq = box.freq.clippedTo(rough.freq.widened(mostBandGrowth * rough.freq.size()));
    }
    return box;
}

} // namespace chirpscope::learn
