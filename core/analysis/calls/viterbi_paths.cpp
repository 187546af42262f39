#include "core/analysis/calls/viterbi_paths.h"

#include <cmath>

namespace chirpscope::calling {

namespace {

/// Each frame of a path costs this much salience. A smaller value follows fainter calls, but also
/// runs further into noise.
constexpr float frameCost = 2.4F;
/// A path with less evidence than this is dropped.
constexpr float leastEvidence = 10;
/// Two steps of a path may be at most this many frames apart.
constexpr int longestStride = 4;
/// In one frame, a fundamental usually deviates from what its slope predicts by the lesser of so
/// many bins and such a share of itself. Larger values hold quick turns, but let a path change
/// voice more easily.
constexpr float deviationBins = 0.6F;
constexpr float deviationShare = 0.025F;
/// The usual deviation grows by this share of the slope.
constexpr float deviationPerSlope = 0.2F;
/// The usual change of slope is this many times the usual deviation.
constexpr float slopeChangeFactor = 2.5F;
/// The usual deviation costs a fixed amount plus a share of the salience. The share keeps a loud
/// call from affording any jump.
constexpr float deviationCost = 1;
constexpr float deviationCostShare = 0.08F;
/// A skipped frame costs this share of the salience, on top of `frameCost`.
constexpr float skipShare = 0.15F;
/// A transition is forbidden if its squared error, in usual deviations, is more than this.
constexpr float mostSquaredError = 12;
/// No transition that is worth its cost moves further than so many bins, plus so many times the
/// slope.
constexpr float steadyReachBins = 12;
constexpr float reachPerSlope = 8;
/// A path is cut where it has lost this much evidence.
constexpr float mostLoss = 20;

float transitionCost(const F0Candidate& from, const F0Candidate& to, int frames) {
    const auto stride = static_cast<float>(frames);
    const float slope = (from.slope + to.slope) / 2;
    const float usual =
        (std::min(deviationBins, deviationShare * to.bin) + deviationPerSlope * std::abs(slope)) *
        (0.5F + stride / 2);
    const float miss = to.bin - from.bin - slope * stride;
    if (miss * miss > mostSquaredError * usual * usual) {
        return HUGE_VALF;
    }
    const float deviation = miss / usual;
    const float slopeChange = (to.slope - from.slope) / (slopeChangeFactor * usual);
    const float squaredError = deviation * deviation + slopeChange * slopeChange;
    if (squaredError > mostSquaredError) {
        return HUGE_VALF;
    }
    const float salience = std::min(from.salience, to.salience);
    return squaredError * (deviationCost + deviationCostShare * salience) +
           (stride - 1) * (frameCost + skipShare * salience);
}

} // namespace

float Step::gain() const {
    return candidate.salience - frameCost;
}

float evidenceOf(const Path& path) {
    float evidence = path.front().cost;
    for (const Step& step : path) {
        evidence += step.gain() - step.cost;
    }
    return evidence;
}

std::vector<Path> viterbiPaths(const Layer& layer, double leastHz, const Task& task) {
    struct Node {
        Step step;
        /// The evidence of the best path that ends at this node.
        float evidence = 0;
        int predecessor = -1;
        bool isUsed = false;
    };
    std::vector<Node> nodes;
    std::vector<F0Candidate> candidates;
    for (int frame = 0; frame < layer.frames(); ++frame) {
        if (frame % 256 == 0) {
            task.checkpoint();
        }
        candidates.clear();
        addF0Candidates(layer.at(frame), static_cast<float>(leastHz / layer.binHz()), candidates);
        const auto earlier = static_cast<int>(nodes.size());
        for (const F0Candidate& candidate : candidates) {
            Node node{.step = {frame, candidate}};
            const float reach = steadyReachBins + reachPerSlope * std::abs(candidate.slope);
            for (int i = earlier - 1; i >= 0 && frame - nodes[i].step.frame <= longestStride; --i) {
                // Most candidates lie far apart, which is quicker to tell than their cost.
                if (std::abs(nodes[i].step.candidate.bin - candidate.bin) > reach ||
                    nodes[i].evidence <= node.evidence) {
                    continue;
                }
                const float cost =
                    transitionCost(nodes[i].step.candidate, candidate, frame - nodes[i].step.frame);
                if (nodes[i].evidence - cost > node.evidence) {
                    node = {{frame, candidate, cost}, nodes[i].evidence - cost, i};
                }
            }
            node.evidence += node.step.gain();
            nodes.push_back(node);
        }
    }
    std::vector<int> ends;
    for (int i = 0; i < std::ssize(nodes); ++i) {
        if (nodes[i].evidence > leastEvidence) {
            ends.push_back(i);
        }
    }
    std::ranges::stable_sort(ends, std::greater(), [&](int i) { return nodes[i].evidence; });
    std::vector<Path> paths;
    for (const int end : ends) {
        Path path;
        for (int i = end; i >= 0 && !nodes[i].isUsed; i = nodes[i].predecessor) {
            nodes[i].isUsed = true;
            path.push_back(nodes[i].step);
        }
        std::ranges::reverse(path);
        if (path.size() > 1 && evidenceOf(path) > leastEvidence) {
            paths.push_back(std::move(path));
        }
    }
    return paths;
}

std::vector<Path> residualPaths(Path path, const Layer& layer) {
    for (Step& step : path) {
        step.candidate.salience =
            std::min(step.candidate.salience,
                     sumHarmonics(layer.at(step.frame), step.candidate.bin).salience);
    }
    std::vector<Path> residuals;
    for (auto begin = path.begin(); begin != path.end();) {
        float evidence = begin->cost;
        float best = 0;
        auto end = begin + 1;
        for (auto step = begin; step != path.end(); ++step) {
            evidence += step->gain() - step->cost;
            if (evidence > best) {
                best = evidence;
                end = step + 1;
            } else if (evidence <= 0 || evidence < best - mostLoss) {
                break;
            }
        }
        if (best > leastEvidence && end - begin > 1) {
            residuals.emplace_back(begin, end);
        }
        begin = end;
    }
    return residuals;
}

} // namespace chirpscope::calling
