#include "core/analysis/learn/self_training.h"

#include "core/analysis/learn/candidates.h"
#include "core/dsp/kernels.h"

namespace chirpscope::learn {
namespace {

/// A series is followed for this many rows after an example.
constexpr double seriesRows = 600;
/// A pause in a series lasts at most this many durations of the call before it.
constexpr double longestPause = 5;
/// The duration changes by less than this factor from one call to the next.
constexpr double mostChange = 2;
/// The next call must exceed this value, either in its score or in its correlation with the last.
constexpr double leastLink = 0.6;
/// The next call must stand this far above its flanks, and reach this share of the last call's
/// level in dB. An echo does neither.
constexpr double leastContrastDb = 1.5;
constexpr double leastLevelShare = 0.6;
/// A call that scores this much is found already, so it is not added as an example.
constexpr double doubtedBelow = 0.7;
constexpr std::size_t mostPseudoLabels = 6;

/// Returns the segment that best continues a series after `last`, or null if none does.
const Segment* nextInSeries(Interval last, const BandFeatures& features,
                            std::span<const Segment> segments, const Finder& finder) {
    const Patch model = Patch::of(features, features.rowsOf(last));
    const float level = contrastsOf(features, finder.lens, features.rowsOf(last))[0].mean;
    const Segment* next = nullptr;
    double best = leastLink;
    for (const Segment& segment : segments) {
        const Interval time = features.timeOf(segment.rows);
        if (time.low > last.high + longestPause * last.size() ||
            (next != nullptr && segment.rows.first >= next->rows.end())) {
            break;
        }
        if (segment.isSlidingWindow || time.low < last.high ||
            time.size() >= mostChange * last.size() || last.size() >= mostChange * time.size()) {
            continue;
        }
        const double link = std::max<double>(
            scoreOf(finder, features, segment),
            kernels::dot(model.picture, Patch::of(features, segment.rows).picture));
        const Contrast contrast = contrastsOf(features, finder.lens, segment.rows)[0];
        if (link > best && contrast.overLouder >= leastContrastDb &&
            contrast.mean >= leastLevelShare * level) {
            best = link;
            next = &segment;
        }
    }
    return next;
}

/// Follows the series that begins at `example`, and appends its low-scoring calls to `added`.
void followSeries(const Example& example, const TrainingSet& trainingSet, const Finder& finder,
                  std::vector<Example>& added, const Task& task) {
    const FrontEnd& frontEnd = finder.lens;
    Interval last = example.box.time;
    const IndexRange rows =
        frontEnd.rowsOf(*example.signal)
            .inside({last.low - last.size(), last.high + seriesRows * frontEnd.stepS});
    if (rows.count <= 0) {
        return;
    }
    const BandFeatures features = featuresFor(finder, *example.signal, rows, task);
    const std::vector<Segment> segments = proposeSegments(features, frontEnd, finder.faintestDb);
    while (const Segment* next = nextInSeries(last, features, segments, finder)) {
        task.checkpoint();
        last = features.timeOf(next->rows);
        const auto touches = [&](const Example& box) {
            return box.signal == example.signal && box.box.time.overlaps(last);
        };
        // The series ends where the user has marked something, or where another series has been.
        if (std::ranges::any_of(trainingSet.examples, touches) ||
            std::ranges::any_of(trainingSet.rejected, touches) ||
            std::ranges::any_of(trainingSet.complete, touches) ||
            std::ranges::any_of(added, touches)) {
            return;
        }
        if (scoreOf(finder, features, *next) < doubtedBelow) {
            added.push_back(
                {example.signal, {finder.asDrawn(last), example.box.freq}, example.kind});
        }
    }
}

} // namespace

std::vector<Example> pseudoLabelledExamples(const TrainingSet& trainingSet, const Finder& finder,
                                            const Task& task) {
    std::vector<Example> all;
    for (const Example& example : trainingSet.examples) {
        followSeries(example, trainingSet, finder, all, task);
    }
    const std::size_t count = std::min(all.size(), mostPseudoLabels);
    std::vector<Example> few(count);
    for (std::size_t i = 0; i < count; ++i) {
        few[i] = all[(2 * i + 1) * all.size() / (2 * count)];
    }
    return few;
}

} // namespace chirpscope::learn
