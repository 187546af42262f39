#include "core/analysis/calls/harmonic_summation.h"

#include <array>
#include <cmath>

namespace chirpscope::calling {

namespace {

constexpr int mostHarmonics = 60;
/// Harmonic h has the weight h^-harmonicDecay. A larger value favours the octave above, and a
/// smaller one the octave below.
constexpr float harmonicDecay = 0.3F;
/// A harmonic keeps this share of its weight when the one below it is missing. That penalises the
/// subharmonic at half the fundamental, whose odd harmonics are all missing. A smaller value finds
/// a missing fundamental less often.
constexpr float isolatedPartialShare = 0.35F;
/// Each harmonic costs this much salience, because some peak lies near any frequency by chance.
constexpr float partialCost = 0.5F;
/// Peaks between the harmonics lower the salience, by this many times what such peaks would add by
/// chance. A larger value loses a low voice among others. A smaller one finds false low voices
/// wherever tones are dense.
constexpr float interharmonicPenalty = 2.5F;
/// A partial may lie this far from its harmonic frequency: so many bins, plus a share of that
/// frequency. A wider tolerance holds rough calls, but takes more partials from other voices.
constexpr float toleranceBins = 0.7F;
constexpr float toleranceShare = 0.004F;
/// A partial counts half if its slope differs by this many bins per frame from what the lower
/// partials predict.
constexpr float slopeTolerance = 3;
/// The sum stops once more than this many harmonics in a row are missing.
constexpr int mostMissing = 5;
/// A fundamental must be at least this many bins, because closer harmonics merge into one peak.
constexpr float leastSpacing = 3.5F;
/// Candidates come from the strongest `mostSeeds` peaks of a frame. Each peak is tried as every
/// harmonic up to `deepestSeed`.
constexpr std::size_t mostSeeds = 7;
constexpr int deepestSeed = 6;
/// To save time, peaks and candidates weaker than `leastSeedWeight` are left out, and a frame keeps
/// only its best `mostCandidates`.
constexpr float leastSeedWeight = 2;
constexpr std::size_t mostCandidates = 10;

const std::array<float, mostHarmonics + 1> harmonicWeights = [] {
    std::array<float, mostHarmonics + 1> weights{};
    for (int h = 1; h <= mostHarmonics; ++h) {
        weights[h] = std::pow(static_cast<float>(h), -harmonicDecay);
    }
    return weights;
}();

/// The whole bins at which a frame has peaks. A seed with no neighbour in the series of a
/// fundamental is no evidence for it. Leaving such fundamentals out saves time, and keeps them from
/// taking the harmonics of two voices for one.
class PeakPlaces {
public:
    explicit PeakPlaces(std::span<const Sinusoid> peaks) {
        for (const Sinusoid& peak : peaks) {
            const float tolerance = toleranceBins + toleranceShare * peak.bin;
            for (std::size_t place = placeOf(peak.bin - tolerance);
                 place <= placeOf(peak.bin + tolerance); ++place) {
                isNear_[place] = true;
            }
        }
    }

    bool hasNear(float bin) const { return isNear_[placeOf(bin)]; }

private:
    static std::size_t placeOf(float bin) {
        return static_cast<std::size_t>(static_cast<int>(std::clamp<float>(bin, 0, lastPlace)));
    }

    /// No layer has peaks this high.
    static constexpr int lastPlace = 511;
    std::array<bool, lastPlace + 1> isNear_{};
};

} // namespace

F0Candidate sumHarmonics(std::span<const Sinusoid> peaks, float bin,
                         std::vector<Partial>* partials) {
    F0Candidate best{.bin = bin};
    std::size_t kept = partials != nullptr ? partials->size() : 0;
    // These are weighted sums over the partials. The first guess counts as a faint second harmonic.
    float mass = 4;
    float bins = mass * bin;
    float slopeMass = 1e-6F;
    float slopes = 0;
    float shares = 1e-6F;
    float harmonics = 0;
    float echoDepths = 0;
    float loudest = -HUGE_VALF;
    float salience = 0;
    float previousWeight = HUGE_VALF;
    auto next = std::ranges::lower_bound(peaks, 0.75F * bin, {}, &Sinusoid::bin);
    for (int h = 1, missing = 0; h <= mostHarmonics && missing <= mostMissing; ++h) {
        const auto number = static_cast<float>(h);
        const float place = number * bin;
        const float tolerance = std::min(toleranceBins + toleranceShare * place, 0.25F * bin);
        // Where many peaks lie between the harmonics, some would lie on them by chance too.
        for (; next != peaks.end() && next->bin < place - tolerance; ++next) {
            if (!next->taken && next->bin > place - bin + tolerance && h > 1) {
                salience -= interharmonicPenalty * harmonicWeights[h] * next->weight * tolerance /
                            (bin - 2 * tolerance);
            }
        }
        if (next == peaks.end()) {
            break;
        }
        const float miss = (next->bin - place) / tolerance;
        if (miss >= 1) {
            salience -= partialCost * harmonicWeights[h];
            previousWeight = 0;
            ++missing;
            continue;
        }
        missing = 0;
        float weight = next->weight * (1 - miss * miss);
        if (slopeMass > 1) {
            const float turn = (next->slope - number * slopes / slopeMass) / slopeTolerance;
            weight /= 1 + turn * turn;
        }
        const float share =
            harmonicWeights[h] * std::min(weight, isolatedPartialShare * weight + previousWeight);
        previousWeight = weight;
        if (next->taken) {
            continue;
        }
        salience += share - (h > 1 ? partialCost * harmonicWeights[h] : 0);
        const float precision = weight * weight;
        mass += precision * number;
        bins += precision * next->bin;
        bin = bins / mass;
        slopeMass += precision * number;
        slopes += precision * next->slope;
        shares += share;
        harmonics += share * number;
        echoDepths += share * next->echoDepthDb;
        loudest = std::max(loudest, next->levelDb);
        if (partials != nullptr) {
            partials->push_back({h, &*next, share});
        }
        if (salience > best.salience) {
            best = {bin,     slopes / slopeMass, salience, harmonics / shares,
                    loudest, echoDepths / shares};
            kept = partials != nullptr ? partials->size() : 0;
        }
    }
    if (partials != nullptr) {
        partials->resize(kept);
    }
    return best;
}

void addF0Candidates(std::span<const Sinusoid> peaks, float leastBin,
                     std::vector<F0Candidate>& candidates) {
    std::array<const Sinusoid*, mostSeeds + 1> strongest{};
    std::size_t count = 0;
    for (const Sinusoid& peak : peaks) {
        if (!peak.taken && peak.weight > leastSeedWeight) {
            std::size_t place = count;
            for (; place > 0 && strongest[place - 1]->weight < peak.weight; --place) {
                strongest[place] = strongest[place - 1];
            }
            strongest[place] = &peak;
            count = std::min(count + 1, mostSeeds);
        }
    }
    if (count == 0) {
        return;
    }
    const auto seeds = std::span(strongest).first(count);
    const PeakPlaces places(peaks);
    const auto first = std::ssize(candidates);
    for (const Sinusoid* seed : seeds) {
        // A faint peak is no evidence of a fundamental far below it.
        for (int h = 1; h <= deepestSeed && seed->weight > static_cast<float>(h); ++h) {
            const float bin = seed->bin / static_cast<float>(h);
            if (bin < std::max(leastSpacing, leastBin)) {
                break;
            }
            if (h > 1 && !places.hasNear(seed->bin - bin) && !places.hasNear(seed->bin + bin) &&
                (h % 2 == 0 || !places.hasNear(seed->bin - 2 * bin))) {
                continue;
            }
            const auto duplicateOf = [&](float fundamental, float within) {
                return std::find_if(
                    candidates.begin() + first, candidates.end(), [&](const F0Candidate& other) {
                        return std::abs(other.bin - fundamental) * other.centroid < within;
                    });
            };
            if (duplicateOf(bin, 0.2F) != candidates.end()) {
                continue;
            }
            const F0Candidate candidate = sumHarmonics(peaks, bin);
            if (const auto duplicate = duplicateOf(candidate.bin, 0.5F);
                duplicate != candidates.end()) {
                *duplicate = candidate.salience > duplicate->salience ? candidate : *duplicate;
            } else if (candidate.salience > leastSeedWeight) {
                candidates.push_back(candidate);
            }
        }
    }
    std::ranges::sort(std::span(candidates).subspan(first), std::greater(), &F0Candidate::salience);
    candidates.resize(std::min<std::size_t>(candidates.size(), first + mostCandidates));
}

} // namespace chirpscope::calling
