#include "core/analysis/calls/main_call.h"

#include "core/analysis/calls/chaining.h"

namespace chirpscope {

namespace {

/// A box may be tight, so its band is widened by this factor.
constexpr double boxMargin = 1.05;
/// A track that is not sure still counts if it holds this share of the energy around it. A diffuse
/// echo needs the larger share, since a band of noise passes for one. Both were tuned on boxes of
/// water, rain and synthetic noise, and on the labelled finches and mice.
constexpr double leastShareOfBox = 0.15;
constexpr double leastEchoShareOfBox = 0.4;

/// Returns the call that grows from the first of `sounds`, unless it is only a scrap of noise.
std::optional<Track> clearCallFrom(const Signal& signal, const Region& box,
                                   std::span<const calling::BoxedSound> sounds, const Task& task) {
    const Track& first = sounds.front().track;
    Track call = calling::chainedCall(sounds, task);
    const double share = calling::shareOfBox(signal, box, call, task);
    if (!calling::isSureCall(first) &&
        share < (sounds.front().isDiffuse ? leastEchoShareOfBox : leastShareOfBox)) {
        return std::nullopt;
    }
    // Holding the box's energy raises the confidence of a rough track, but cannot make it sure.
    call.voice->confidence = std::max(call.voice->confidence, share * calling::sureConfidence);
    return call;
}

} // namespace

std::optional<Track> mainCallIn(const Signal& signal, const Region& box, const Task& task) {
    const Region searched{box.time.clippedTo(signal.bounds().time),
                          {box.freq.low / boxMargin, box.freq.high * boxMargin}};
    if (box.freq.low >= signal.bounds().freq.high || searched.time.size() <= 0) {
        return std::nullopt;
    }
    const std::vector<calling::BoxedSound> sounds = calling::boxedSounds(signal, searched, task);
    // If the best sound is only a scrap, a fainter one may still be a sure call.
    for (std::size_t i = 0; i < sounds.size(); ++i) {
        if (i == 0 || calling::isSureCall(sounds[i].track)) {
            if (auto call = clearCallFrom(signal, searched, std::span(sounds).subspan(i), task)) {
                return call;
            }
        }
    }
    return std::nullopt;
}

} // namespace chirpscope
