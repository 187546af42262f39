#include "core/analysis/learn/candidates.h"
#include "core/analysis/learn/edges.h"
#include "core/analysis/learn/learn.h"
#include "core/analysis/stretches.h"
#include "core/base/number_text.h"

namespace chirpscope::learn {
namespace {

/// Returns the calls whose middles lie in `stretch`.
std::vector<Detection> callsIn(const Finder& finder, const Signal& signal, IndexRange stretch,
                               double lowest, const Task& task) {
    const FrontEnd& frontEnd = finder.lens;
    const Grid rows = frontEnd.rowsOf(signal);
    const Interval own = rows.part(stretch).extent();
    const double margin = rows.step * static_cast<double>(longestSegment(frontEnd));
    const BandFeatures features =
        featuresFor(finder, signal, rows.inside(own.widened(margin)), task);
    std::vector<Detection> found;
    for (const Candidate& candidate : candidatesIn(finder, features, lowest, task)) {
        const Interval time = candidate.time;
        if (own.contains(candidate.middleS)) {
            const Verifier* verifier = candidate.verifier;
            const Patch patch = Patch::of(features, features.rowsOf(time));
            const Exemplar& like = nearestExemplar(
                finder, patch, time.size(),
                verifier != nullptr ? std::optional(verifier->label) : std::nullopt);
            const Region box{time, like.band};
            found.push_back(
                {finder.edges ? withOwnEdges(box, features, frontEnd, *finder.edges) : box,
                 candidate.score, like.label});
        }
    }
    return found;
}

} // namespace

double Slack::of(double durationS) const {
    return std::abs(seconds) < std::abs(share * durationS) ? seconds : share * durationS;
}

std::vector<Detection> search(const Model& model, const Signal& signal, Interval span,
                              double lowest, const Task& task) {
    const Region searched = Region{span, signal.bounds().freq}.clippedTo(signal.bounds());
    std::vector<Detection> found;
    const auto finders = static_cast<double>(model.finders.size());
    double done = 0;
    for (const Finder& finder : model.finders) {
        const FrontEnd& frontEnd = finder.lens;
        if (frontEnd.band.low >= searched.freq.high) {
            throw UnsuitedSearch("The examples lie above " + frequencyText(searched.freq.high, 5) +
                                 ", the highest frequency of the recording.");
        }
        std::vector<Detection> calls;
        inStretches(
            frontEnd.rowsOf(signal).inside(searched.time),
            std::max<std::int64_t>(1 << 13, 24 * longestSegment(frontEnd)),
            task.slice(done / finders, (done + 1) / finders),
            [&](IndexRange stretch, const Task& part) {
                return callsIn(finder, signal, stretch, lowest, part);
            },
            [&](const std::vector<Detection>& more) {
                for (const Detection& call : more) {
                    // A call on the border between two stretches may have been found in both.
                    if (&call != more.data() || calls.empty() ||
                        intersectionOverUnion(call.box.time, calls.back().box.time) < 0.3) {
                        calls.push_back(call);
                    } else if (call.score > calls.back().score) {
                        calls.back() = call;
                    }
                }
            });
        for (Detection& call : calls) {
            call.box = call.box.clippedTo(searched);
            found.push_back(call);
        }
        ++done;
    }
    std::ranges::stable_sort(found, {}, [](const Detection& call) { return call.box.time.low; });
    return found;
}

std::optional<std::size_t> suggestLabel(const Model& model, const Signal& signal, const Region& box,
                                        const Task& task) {
    const auto fitOf = [&](const Finder& finder) {
        return intersectionOverUnion(finder.lens.band, box.freq);
    };
    const Finder& finder = *std::ranges::max_element(model.finders, {}, fitOf);
    const IndexRange rows = finder.lens.rowsOf(signal).inside(
        box.time.widened(box.time.size() / 2 + finder.lens.stepS));
    if (fitOf(finder) <= 0 || rows.count <= 0 || box.time.size() <= 0) {
        return std::nullopt;
    }
    const BandFeatures features(signal, finder.lens, rows, task);
    return nearestExemplar(finder, Patch::of(features, features.rowsOf(box.time)), box.time.size())
        .label;
}

} // namespace chirpscope::learn
