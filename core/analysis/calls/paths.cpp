#include "core/analysis/calls/paths.h"

#include <cmath>

namespace chirpscope::calling {

namespace {

/// The score that a frame must bring. Less follows fainter calls, and further into noise.
constexpr float frameCost = 2.4F;
/// The least evidence that is worth keeping.
constexpr float leastEvidence = 10;
/// The most frames from one step to the next.
constexpr int longestStride = 4;
/// How far a fundamental usually strays in a frame from where its slope leads: the lesser of so
/// many bins and such a share of itself. More holds quick turns, and changes voice more easily.
constexpr float strayBins = 0.6F;
constexpr float strayShare = 0.025F;
/// What a slope adds to that, as a share of itself.
constexpr float straySlope = 0.2F;
/// The usual change of slope, in usual strays.
constexpr float turnShare = 2.5F;
/// The cost of the usual stray: fixed, and as a share of the score, so that a loud call cannot
/// afford any leap.
constexpr float strayCost = 1;
constexpr float strayCostShare = 0.08F;
/// The cost of a frame that is skipped, as a share of the score.
constexpr float skipShare = 0.15F;
/// No step has a squared misfit of more than this.
constexpr float mostStray = 12;
/// A path is cut where it has lost this much evidence.
constexpr float mostLoss = 20;

float strideCost(const Comb& from, const Comb& to, int frames) {
    const auto stride = static_cast<float>(frames);
    const float slope = (from.slope + to.slope) / 2;
    const float usual = (std::min(strayBins, strayShare * to.bin) + straySlope * std::abs(slope)) *
                        (0.5F + stride / 2);
    const float stray = (to.bin - from.bin - slope * stride) / usual;
    const float turn = (to.slope - from.slope) / (turnShare * usual);
    const float misfit = stray * stray + turn * turn;
    if (misfit > mostStray) {
        return HUGE_VALF;
    }
    const float score = std::min(from.score, to.score);
    return misfit * (strayCost + strayCostShare * score) +
           (stride - 1) * (frameCost + skipShare * score);
}

} // namespace

float Step::gain() const {
    return comb.score - frameCost;
}

float evidenceOf(const Path& path) {
    float evidence = path.front().cost;
    for (const Step& step : path) {
        evidence += step.gain() - step.cost;
    }
    return evidence;
}

std::vector<Path> pathsThrough(const Layer& layer, double leastHz, const Task& task) {
    struct Node {
        Step step;
        /// Of the best path that ends here.
        float evidence = 0;
        int before = -1;
        bool isUsed = false;
    };
    std::vector<Node> nodes;
    std::vector<Comb> combs;
    for (int frame = 0; frame < layer.frames(); ++frame) {
        if (frame % 256 == 0) {
            task.checkpoint();
        }
        combs.clear();
        addCombs(layer.at(frame), static_cast<float>(leastHz / layer.binHz()), combs);
        const auto earlier = static_cast<int>(nodes.size());
        for (const Comb& comb : combs) {
            Node node{.step = {frame, comb}};
            for (int i = earlier - 1; i >= 0 && frame - nodes[i].step.frame <= longestStride; --i) {
                if (nodes[i].evidence <= node.evidence) {
                    continue;
                }
                const float cost =
                    strideCost(nodes[i].step.comb, comb, frame - nodes[i].step.frame);
                if (nodes[i].evidence - cost > node.evidence) {
                    node = {{frame, comb, cost}, nodes[i].evidence - cost, i};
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
        for (int i = end; i >= 0 && !nodes[i].isUsed; i = nodes[i].before) {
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

std::vector<Path> remainsOf(Path path, const Layer& layer) {
    for (Step& step : path) {
        step.comb.score =
            std::min(step.comb.score, combAt(layer.at(step.frame), step.comb.bin).score);
    }
    std::vector<Path> remains;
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
            remains.emplace_back(begin, end);
        }
        begin = end;
    }
    return remains;
}

} // namespace chirpscope::calling
