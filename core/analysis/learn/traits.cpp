#include "core/analysis/learn/traits.h"

#include "core/analysis/learn/logistic.h"
#include "core/dsp/kernels.h"

#include <cmath>

namespace chirpscope::learn {
namespace {

/// What a factor of e in duration takes off a correlation.
constexpr float durationCost = 0.15F;
/// The contrast that counts as half clear, in a level and in the presence.
constexpr float kneeDb = 4;
constexpr float logitKnee = 1.5F;

struct Nearest {
    float picture = -1;
    float timbre = -1;
    bool exists = false;
};

Nearest nearestOf(std::span<const Specimen> specimens, const std::vector<bool>& overlooked,
                  const Look& look, double durationS) {
    Nearest nearest;
    for (std::size_t i = 0; i < specimens.size(); ++i) {
        if (i >= overlooked.size() || !overlooked[i]) {
            nearest = {
                std::max(nearest.picture, pictureLikeness(specimens[i], look, durationS)),
                std::max(nearest.timbre, kernels::dot(look.timbre, specimens[i].look.timbre)),
                true};
        }
    }
    return nearest;
}

float above(float value) {
    return std::max(value, 0.0F);
}

float logRatio(double a, double b) {
    return std::log(static_cast<float>(a / b));
}

/// From -1 to 1, and a half at `knee`.
float saturated(float value, float knee) {
    return value / (std::abs(value) + knee);
}

} // namespace

float pictureLikeness(const Specimen& specimen, const Look& look, double durationS) {
    return kernels::dot(look.picture, specimen.look.picture) -
           durationCost * std::abs(logRatio(durationS, specimen.durationS));
}

Evidence evidenceOf(const Finder& finder, const Strip& strip, const Cut& cut,
                    const Overlooked& overlooked) {
    // The factors give the traits a like spread, so that one stiffness suits them all.
    Evidence evidence{};
    std::size_t next = 0;
    const auto add = [&](auto... values) {
        ((evidence[next++] = static_cast<float>(values)), ...);
    };
    const Lens& lens = finder.lens;
    // Examples of one length say more about the next call's than examples of many.
    const float evenness = 1 / (1 + 2 * logRatio(lens.longestS, lens.shortestS));

    const Reliefs reliefs = reliefsOf(strip, lens, cut.rows);
    for (std::size_t curve = 0; curve < reliefs.size(); ++curve) {
        const Relief& own = reliefs[curve];
        const Relief& usual = finder.usualReliefs[curve];
        const bool isPresence = curve == 2;
        const float knee = isPresence ? logitKnee : kneeDb;
        const float louder = isPresence ? saturated(own.mean - usual.mean, 2 * knee)
                                        : logRatio(above(own.mean) + 2, above(usual.mean) + 2);
        add(saturated(own.overLouder, knee), saturated(own.overQuieter, knee), above(-louder),
            above(louder), saturated(own.mean, 2 * knee), 2 * own.notch,
            2 * above(own.notch - usual.notch));
    }
    const Relief& energy = reliefs[0];
    const Relief& peak = reliefs[1];
    // How plainly it is one sound, whatever the examples are like.
    const float notch = std::min(energy.notch, peak.notch);
    const float plain =
        2 * above(saturated(std::max(energy.overLouder, peak.overLouder), kneeDb)) * (1 - notch);
    add(plain, plain * (1 - evenness));

    const double duration = strip.timeOf(cut.rows).size();
    const float shorter = above(logRatio(lens.shortestS, duration));
    const float longer = above(logRatio(duration, lens.longestS));
    // The more examples there are, the less likely is a call that is unlike them all.
    const float many = saturated(static_cast<float>(finder.wanted.size()), 10);
    add(1, cut.isSlid, evenness, 2 * notch);
    add(shorter, longer, 2 * saturated(longer, 0.5F), (many - 0.5F) * (shorter + longer),
        evenness * std::abs(logRatio(duration, lens.usualS)));

    const Look look = Look::of(strip, cut.rows);
    Nearest wanted = nearestOf(finder.wanted, overlooked.wanted, look, duration);
    if (!wanted.exists) {
        wanted = {finder.usualPicture, finder.usualTimbre};
    }
    const float unlike = above(finder.usualPicture - wanted.picture);
    add(2 * wanted.picture, 2 * unlike, wanted.timbre, above(finder.usualTimbre - wanted.timbre),
        2 * many * saturated(above(finder.oddPicture - wanted.picture), 0.1F));

    // A plain sound that is as loud as the examples is forgiven more.
    const float loud = std::min(1.0F, above(peak.mean) / (above(finder.usualReliefs[1].mean) + 1));
    const float strong = plain * loud * loud;
    add(strong * shorter, strong * longer, 2 * strong * unlike);

    const Nearest unwanted = nearestOf(finder.unwanted, overlooked.unwanted, look, duration);
    const float doubt = unwanted.picture - wanted.picture;
    const float opposed = 2 * saturated(static_cast<float>(finder.unwanted.size()), 3);
    add(opposed * above(doubt + 0.2F), above(unwanted.timbre - wanted.timbre + 0.2F),
        4 * above(unwanted.picture - 0.7F), opposed * unlike,
        opposed * std::clamp(-doubt, -0.3F, 0.3F));

    std::ranges::copy(look.timbre, std::ranges::copy(look.picture, &evidence[traitCount]).out);
    return evidence;
}

double scoreOf(const Finder& finder, const Strip& strip, const Cut& cut) {
    return chanceOf(kernels::dot(evidenceOf(finder, strip, cut), finder.judgement));
}

const Specimen& likeliest(const Finder& finder, const Look& look, double durationS) {
    return *std::ranges::max_element(finder.wanted, {}, [&](const Specimen& specimen) {
        return pictureLikeness(specimen, look, durationS);
    });
}

} // namespace chirpscope::learn
