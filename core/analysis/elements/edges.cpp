#include "core/analysis/elements/edges.h"

#include "core/dsp/decibels.h"

#include <cmath>

namespace chirpscope::splitting {
namespace {

// The first five were tuned on the published notes that docs/elements.md names.
/// An edge lies no lower than this under the element's peak,
constexpr double edgeRangeDb = 30;
/// than this share of the way up from the level that it stands on, in dB,
constexpr double edgeShare = 0.3;
/// or than so many of chance's standard deviations over that level, up to highestEdgeShare.
constexpr double edgeChances = 3;
constexpr double highestEdgeShare = 0.5;
/// What is within this of the peak belongs to the element, even beyond a dip.
constexpr double coreRangeDb = 15;
/// A scale can place an edge that lies so many standard deviations over the level beside it.
constexpr double fineChances = 2;
/// The level of noise spans about so many standard deviations.
constexpr double rangeChances = 6;
/// One sound has edges of its own only if it stands out by this much more.
constexpr double leastContrastDb = 3;

/// Where the values cross `line` between `inside`, which is above it, and the next value `way`.
double crossingTime(const Series& series, std::ptrdiff_t inside, std::ptrdiff_t way, double line) {
    const double above = series.values[inside] - line;
    const double drop = series.values[inside] - series.values[inside + way];
    const double share = drop > 0 ? std::clamp(above / drop, 0.0, 1.0) : 0;
    return series.timeAt(static_cast<double>(inside) + static_cast<double>(way) * share);
}

float highestIn(const Series& series, Interval time) {
    const auto first = series.values.begin();
    return *std::max_element(first + series.indexAt(time.low),
                             first + series.indexAt(time.high) + 1);
}

/// Moves one end of `time` inwards to where the values first exceed `line`, if they do.
/// `way` is -1 for its start, and 1 for its end.
double trimmedEnd(const Series& series, Interval time, std::ptrdiff_t way, double line) {
    const double end = way < 0 ? time.low : time.high;
    const std::ptrdiff_t outer = series.indexAt(end);
    const std::ptrdiff_t inner = series.indexAt(way < 0 ? time.high : time.low);
    std::ptrdiff_t at = outer;
    while (at != inner && series.values[at] <= line) {
        at -= way;
    }
    return at == outer || series.values[at] <= line
               ? end
               : time.clamp(crossingTime(series, at, way, line));
}

/// One side of an element: as far as it may reach, and the level that it stands on there.
struct Flank {
    std::ptrdiff_t way = 0;
    double limit = 0;
    double baseDb = 0;
};

double edgeLineDb(double peakDb, double baseDb, double chanceDb) {
    const double depth = peakDb - baseDb;
    return std::max({peakDb - edgeRangeDb, baseDb + edgeShare * depth,
                     baseDb + std::min(edgeChances * chanceDb, highestEdgeShare * depth)});
}

/// Takes in all that is nearly as loud as the peak, and goes on outwards down to the edge's level.
double roughEdge(const Scale& scale, std::ptrdiff_t top, double peakDb, const Flank& flank) {
    const Series& level = scale.level;
    const double line = edgeLineDb(peakDb, flank.baseDb, scale.chanceDb);
    const double core = std::max(peakDb - coreRangeDb, (peakDb + line) / 2);
    const std::ptrdiff_t limit = level.indexAt(flank.limit);
    std::ptrdiff_t at = limit;
    while (at != top && level.values[at] < core) {
        at -= flank.way;
    }
    while (at != limit && level.values[at + flank.way] > line) {
        at += flank.way;
    }
    return at == limit ? flank.limit : crossingTime(level, at, flank.way, line);
}

/// Smoothing has widened `rough`, so this trims it on the finest scale that noise allows.
double fineEdge(std::span<const Scale> scales, Interval rough, const Flank& flank) {
    const Scale& coarse = scales.back();
    const double line = edgeLineDb(highestIn(coarse.level, rough), flank.baseDb, coarse.chanceDb);
    const Scale& fine = *std::find_if(scales.begin(), scales.end() - 1, [&](const Scale& scale) {
        return fineChances * scale.chanceDb < line - flank.baseDb;
    });
    return trimmedEnd(fine.level, rough, flank.way,
                      edgeLineDb(highestIn(fine.level, rough), flank.baseDb, coarse.chanceDb));
}

Interval edgesBetween(std::span<const Scale> scales, const Series& whole, std::ptrdiff_t top,
                      const Flank& before, const Flank& after) {
    const Scale& scale = scales.back();
    const Interval cell{before.limit, after.limit};
    const double peakDb = scale.level.values[top];
    const Interval rough = Interval::between(roughEdge(scale, top, peakDb, before),
                                             roughEdge(scale, top, peakDb, after))
                               .clippedTo(cell);
    const Interval fine =
        Interval::between(fineEdge(scales, rough, before), fineEdge(scales, rough, after));
    const double line = highestIn(whole, fine) * powerRatio(-edgeRangeDb);
    const Interval sharp{trimmedEnd(whole, fine, -1, line), trimmedEnd(whole, fine, 1, line)};
    return sharp.size() > 0 ? sharp : cell;
}

double contrastOf(const Scale& scale) {
    const auto [lowest, highest] = std::ranges::minmax(scale.level.values);
    return highest - lowest - rangeChances * scale.chanceDb;
}

} // namespace

std::vector<Interval> edgesOf(std::span<const Hump> humps, std::span<const Scale> scales,
                              std::size_t scale, const Series& whole, Interval bounds) {
    const Series& level = scales[scale].level;
    const auto values = std::span(level.values);
    std::vector<double> limits{bounds.low};
    std::vector<double> bases{std::ranges::min(values.first(humps.front().top + 1))};
    for (const std::ptrdiff_t valley : valleysBetween(level, humps)) {
        limits.push_back(bounds.clamp(level.timeAt(static_cast<double>(valley))));
        bases.push_back(values[valley]);
    }
    limits.push_back(bounds.high);
    bases.push_back(std::ranges::min(values.subspan(humps.back().top)));
    // The box may cut through the first or the last, which then stands on what its other side does.
    const auto mendCut = [&](double& outer, double inner, const Hump& hump) {
        if (values[hump.top] - outer < outer - inner) {
            outer = inner;
        }
    };
    mendCut(bases.front(), bases[1], humps.front());
    mendCut(bases.back(), bases[bases.size() - 2], humps.back());

    std::vector<Interval> edges;
    edges.reserve(humps.size());
    for (std::size_t i = 0; i < humps.size(); ++i) {
        edges.push_back(edgesBetween(scales.first(scale + 1), whole, humps[i].top,
                                     {-1, limits[i], bases[i]}, {1, limits[i + 1], bases[i + 1]}));
    }
    return edges;
}

Interval edgesOfOne(std::span<const Scale> scales, const Series& whole, Interval bounds) {
    const auto best = std::ranges::max_element(scales, {}, contrastOf);
    if (contrastOf(*best) < leastContrastDb) {
        return bounds;
    }
    const std::vector<float>& values = best->level.values;
    const Hump hump{std::ranges::max_element(values) - values.begin()};
    return edgesOf({&hump, 1}, scales, best - scales.begin(), whole, bounds).front();
}

double contrastDb(std::span<const Scale> scales) {
    return contrastOf(*std::ranges::max_element(scales, {}, contrastOf));
}

} // namespace chirpscope::splitting
