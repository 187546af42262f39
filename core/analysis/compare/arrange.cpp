#include "core/analysis/compare/arrange.h"

#include <cmath>

namespace chirpscope {
namespace {

struct Bond {
    std::size_t a;
    std::size_t b;
    float strength;
};

/// Each sound's pull on its nearest, with a total of 1. `perplexity` is how many count.
std::vector<Bond> bondsOf(const Likeness& likeness, double perplexity, const Task& task) {
    const std::size_t size = likeness.size();
    const std::size_t nearest = std::min(size - 1, static_cast<std::size_t>(3 * perplexity));
    std::vector<Bond> bonds;
    std::vector<std::pair<float, std::size_t>> others(size);
    std::vector<double> pulls(nearest);
    for (std::size_t a = 0; a < size; ++a) {
        task.checkpoint();
        for (std::size_t b = 0; b < size; ++b) {
            others[b] = {a == b ? 2 : 1 - likeness.at(a, b).similarity, b};
        }
        std::ranges::partial_sort(others, others.begin() + std::ssize(pulls));
        Interval logSharpness{-5, 15};
        double total = 0;
        for (int halving = 0; halving < 20; ++halving) {
            const double sharpness = std::exp(logSharpness.centre());
            double weighted = 0;
            total = 0;
            for (std::size_t i = 0; i < nearest; ++i) {
                const double exponent = sharpness * (others[i].first - others[0].first);
                pulls[i] = std::exp(-exponent);
                total += pulls[i];
                weighted += pulls[i] * exponent;
            }
            const bool tooBroad = std::log(total) + weighted / total > std::log(perplexity);
            (tooBroad ? logSharpness.low : logSharpness.high) = logSharpness.centre();
        }
        for (std::size_t i = 0; i < nearest; ++i) {
            bonds.push_back({a, others[i].second,
                             static_cast<float>(pulls[i] / total / static_cast<double>(size))});
        }
    }
    return bonds;
}

using Places = std::vector<std::array<float, 2>>;

/// A quarter of the gradient of the divergence, with the bonds `exaggeration` times as strong.
Places slopeAt(const Places& places, std::span<const Bond> bonds, float exaggeration) {
    Places slope(places.size());
    const auto pull = [&](std::size_t a, std::size_t b, const auto& strengthAt) {
        const float across = places[a][0] - places[b][0];
        const float up = places[a][1] - places[b][1];
        const float strength = strengthAt(1 / (1 + across * across + up * up));
        slope[a] = {slope[a][0] + strength * across, slope[a][1] + strength * up};
        slope[b] = {slope[b][0] - strength * across, slope[b][1] - strength * up};
    };
    double total = 0;
    for (std::size_t a = 0; a < places.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b) {
            pull(a, b, [&](float closeness) {
                total += 2 * closeness;
                return -closeness * closeness;
            });
        }
    }
    for (auto& [across, up] : slope) {
        across /= static_cast<float>(total);
        up /= static_cast<float>(total);
    }
    for (const Bond& bond : bonds) {
        pull(bond.a, bond.b,
             [&](float closeness) { return exaggeration * bond.strength / 2 * closeness; });
    }
    return slope;
}

} // namespace

std::vector<std::size_t> clusteredOrder(const Likeness& likeness, const Task& task) {
    const std::size_t size = likeness.size();
    std::vector<float> means(size * size / 2);
    const auto meanOf = [&](std::size_t a, std::size_t b) -> float& {
        return means[std::max(a, b) * (std::max(a, b) - 1) / 2 + std::min(a, b)];
    };
    std::vector<std::vector<std::size_t>> groups(size);
    std::vector<std::size_t> open(size);
    for (std::size_t a = 0; a < size; ++a) {
        groups[a] = {open[a] = a};
        for (std::size_t b = 0; b < a; ++b) {
            meanOf(a, b) = likeness.at(a, b).similarity;
        }
    }
    // Follows nearest neighbours until two groups are each other's, and joins them.
    std::vector<std::size_t> chain;
    while (open.size() > 1) {
        task.checkpoint();
        if (chain.empty()) {
            chain.push_back(open.front());
        }
        const std::size_t a = chain.back();
        const std::size_t previous = chain.size() > 1 ? chain[chain.size() - 2] : a;
        std::size_t b = previous;
        for (const std::size_t other : open) {
            b = other != a && (b == a || meanOf(a, other) > meanOf(a, b)) ? other : b;
        }
        if (b != previous) {
            chain.push_back(b);
            continue;
        }
        chain.resize(chain.size() - 2);
        std::erase(open, a);
        std::vector<std::size_t>& kept = groups[b];
        std::vector<std::size_t> added = std::move(groups[a]);
        const float share =
            static_cast<float>(added.size()) / static_cast<float>(added.size() + kept.size());
        for (const std::size_t other : open) {
            if (other != b) {
                meanOf(b, other) = std::lerp(meanOf(b, other), meanOf(a, other), share);
            }
        }
        // Each is turned so that the likest ends meet.
        const auto fit = [&](std::size_t end, std::size_t other) {
            return likeness.at(end, other).similarity;
        };
        const auto bestFit = [&](std::size_t end) {
            return std::max(fit(end, added.front()), fit(end, added.back()));
        };
        if (bestFit(kept.front()) > bestFit(kept.back())) {
            std::ranges::reverse(kept);
        }
        if (fit(kept.back(), added.back()) > fit(kept.back(), added.front())) {
            std::ranges::reverse(added);
        }
        kept.insert(kept.end(), added.begin(), added.end());
    }
    return open.empty() ? open : groups[open.front()];
}

std::vector<std::array<float, 2>> mapOf(const Likeness& likeness, const Task& task) {
    const std::size_t size = likeness.size();
    Places places(size);
    if (size < 2) {
        return places;
    }
    const auto count = static_cast<float>(size);
    // The tree's order, bent into a ring, is a start that needs no chance and parts no group.
    for (float turn = 0; const std::size_t sound : clusteredOrder(likeness, task)) {
        places[sound] = {std::cos(turn) / 100, std::sin(turn) / 100};
        turn += 6 / count;
    }
    const std::vector<Bond> bonds = bondsOf(likeness, std::clamp(count / 5.0, 1.5, 30.0), task);
    constexpr int steps = 400;
    Places speeds(size);
    for (int step = 0; step < steps; ++step) {
        task.report(static_cast<double>(step) / steps);
        const float exaggeration = step < steps / 4 ? 6 : 1.5F;
        const Places slope = slopeAt(places, bonds, exaggeration);
        for (std::size_t sound = 0; sound < size; ++sound) {
            for (const std::size_t axis : {0, 1}) {
                float& speed = speeds[sound][axis];
                speed = 0.8F * speed - count / exaggeration * slope[sound][axis];
                places[sound][axis] += speed;
            }
        }
    }
    return places;
}

} // namespace chirpscope
