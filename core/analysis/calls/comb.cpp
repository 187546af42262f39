#include "core/analysis/calls/comb.h"

#include <array>
#include <cmath>

namespace chirpscope::calling {

namespace {

constexpr int mostHarmonics = 60;
/// Harmonic h counts h to the minus this. More favours the octave above, and less the one below.
constexpr float harmonicFall = 0.3F;
/// What a harmonic counts when the one before it is missing. Half a fundamental has only such
/// harmonics. Less finds a missing fundamental less often.
constexpr float loneShare = 0.35F;
/// What each harmonic must bring, since some peak lies near any frequency by chance.
constexpr float toothCost = 0.5F;
/// What a comb pays for the peaks between its teeth, against what they would bring by chance. More
/// loses a low voice among others; less finds low voices in any thicket of tones.
constexpr float chanceFactor = 2.5F;
/// How far from its place a harmonic may lie: in bins, and as a share of its frequency. More holds
/// rough calls, and takes more of another voice.
constexpr float slackBins = 0.7F;
constexpr float slackShare = 0.004F;
/// A harmonic counts half if its slope is this many bins a frame from that of the lower ones.
constexpr float slopeSlack = 3;
/// A comb ends after this many missing harmonics in a row.
constexpr int mostMissing = 5;
/// Closer harmonics than this, in bins, merge.
constexpr float leastSpacing = 3.5F;
/// Fundamentals are sought under this many of a frame's peaks, down to this harmonic.
constexpr std::size_t mostSeeds = 10;
constexpr int deepestSeed = 6;
/// Fainter peaks and combs are left out, and so are all but the best in a frame. Both save time.
constexpr float leastSeedWeight = 2;
constexpr std::size_t mostCombs = 10;

const std::array<float, mostHarmonics + 1> harmonicWeights = [] {
    std::array<float, mostHarmonics + 1> weights{};
    for (int h = 1; h <= mostHarmonics; ++h) {
        weights[h] = std::pow(static_cast<float>(h), -harmonicFall);
    }
    return weights;
}();

} // namespace

Comb combAt(std::span<const Sinusoid> peaks, float bin, std::vector<Tooth>* teeth) {
    Comb best{.bin = bin};
    std::size_t kept = teeth != nullptr ? teeth->size() : 0;
    // Weighted sums over the teeth. The first guess counts as a faint second harmonic.
    float mass = 4;
    float bins = mass * bin;
    float slopeMass = 1e-6F;
    float slopes = 0;
    float shares = 1e-6F;
    float harmonics = 0;
    float shades = 0;
    float loudest = -HUGE_VALF;
    float score = 0;
    float before = HUGE_VALF;
    auto next = peaks.begin();
    for (int h = 1, missing = 0; h <= mostHarmonics && missing <= mostMissing; ++h) {
        const auto number = static_cast<float>(h);
        const float place = number * bin;
        const float slack = std::min(slackBins + slackShare * place, 0.25F * bin);
        // Where peaks lie thick between the teeth, some would lie on them too.
        for (; next != peaks.end() && next->bin < place - slack; ++next) {
            if (!next->taken && next->bin > place - bin + slack && h > 1) {
                score -=
                    chanceFactor * harmonicWeights[h] * next->weight * slack / (bin - 2 * slack);
            }
        }
        if (next == peaks.end()) {
            break;
        }
        const float miss = (next->bin - place) / slack;
        if (miss >= 1) {
            score -= toothCost * harmonicWeights[h];
            before = 0;
            ++missing;
            continue;
        }
        missing = 0;
        float weight = next->weight * (1 - miss * miss);
        if (slopeMass > 1) {
            const float turn = (next->slope - number * slopes / slopeMass) / slopeSlack;
            weight /= 1 + turn * turn;
        }
        const float share = harmonicWeights[h] * std::min(weight, loneShare * weight + before);
        before = weight;
        if (next->taken) {
            continue;
        }
        score += share - (h > 1 ? toothCost * harmonicWeights[h] : 0);
        const float trust = weight * weight;
        mass += trust * number;
        bins += trust * next->bin;
        bin = bins / mass;
        slopeMass += trust * number;
        slopes += trust * next->slope;
        shares += share;
        harmonics += share * number;
        shades += share * next->shadeDb;
        loudest = std::max(loudest, next->levelDb);
        if (teeth != nullptr) {
            teeth->push_back({h, &*next, share});
        }
        if (score > best.score) {
            best = {bin, slopes / slopeMass, score, harmonics / shares, loudest, shades / shares};
            kept = teeth != nullptr ? teeth->size() : 0;
        }
    }
    if (teeth != nullptr) {
        teeth->resize(kept);
    }
    return best;
}

void addCombs(std::span<const Sinusoid> peaks, float leastBin, std::vector<Comb>& combs) {
    std::vector<const Sinusoid*> seeds;
    seeds.reserve(peaks.size());
    for (const Sinusoid& peak : peaks) {
        if (!peak.taken && peak.weight > leastSeedWeight) {
            seeds.push_back(&peak);
        }
    }
    std::ranges::sort(seeds, std::greater(), &Sinusoid::weight);
    seeds.resize(std::min(seeds.size(), mostSeeds));
    const auto first = std::ssize(combs);
    for (const Sinusoid* seed : seeds) {
        // A faint peak is no evidence of a fundamental far below it.
        for (int h = 1; h <= deepestSeed && seed->weight > static_cast<float>(h); ++h) {
            const float bin = seed->bin / static_cast<float>(h);
            if (bin < std::max(leastSpacing, leastBin)) {
                break;
            }
            const auto twinOf = [&](float fundamental, float within) {
                return std::find_if(combs.begin() + first, combs.end(), [&](const Comb& other) {
                    return std::abs(other.bin - fundamental) * other.middle < within;
                });
            };
            if (twinOf(bin, 0.2F) != combs.end()) {
                continue;
            }
            const Comb comb = combAt(peaks, bin);
            if (const auto twin = twinOf(comb.bin, 0.5F); twin != combs.end()) {
                *twin = comb.score > twin->score ? comb : *twin;
            } else if (comb.score > leastSeedWeight) {
                combs.push_back(comb);
            }
        }
    }
    std::ranges::sort(std::span(combs).subspan(first), std::greater(), &Comb::score);
    combs.resize(std::min<std::size_t>(combs.size(), first + mostCombs));
}

} // namespace chirpscope::calling
