#include "core/document/event_pairs.h"

#include <cmath>
#include <map>
#include <numeric>

namespace chirpscope {
namespace {

/// Times come from decimal text, so an overlap of exactly the limit may fall this far short of it.
constexpr double overlapSlack = 1e-9;

class EventPairer {
public:
    EventPairer(std::span<const Event> a, std::span<const Event> b)
        : a_(a), b_(b), freeA_(a.size()), freeB_(b.size()) {
        std::iota(freeA_.begin(), freeA_.end(), 0);
        std::iota(freeB_.begin(), freeB_.end(), 0);
    }

    /// Pairs events whose keys are equal. A classifier stacks many labels on each window, and those
    /// need not be tried against each other.
    template <typename Key>
    void pairTwins(const Key& keyOf) {
        std::ranges::stable_sort(freeA_, {}, [&](int index) { return keyOf(a_[index]); });
        std::ranges::stable_sort(freeB_, {}, [&](int index) { return keyOf(b_[index]); });
        for (auto one = freeA_.begin(), other = freeB_.begin();
             one != freeA_.end() && other != freeB_.end();) {
            if (keyOf(a_[*one]) == keyOf(b_[*other])) {
                pairs.push_back({std::exchange(*one++, taken), std::exchange(*other++, taken), 1});
            } else {
                ++(keyOf(a_[*one]) < keyOf(b_[*other]) ? one : other);
            }
        }
        std::erase(freeA_, taken);
        std::erase(freeB_, taken);
    }

    void pairTheRest(double minOverlap, const Task& task) {
        std::vector<EventPair> offers = offersOver(minOverlap, task);
        std::ranges::sort(offers, {}, [&](const EventPair& pair) {
            return std::tuple(-std::round(pair.overlap / overlapSlack),
                              a_[pair.a].label != b_[pair.b].label, pair.a, pair.b);
        });
        std::vector<bool> hasA(a_.size());
        std::vector<bool> hasB(b_.size());
        for (const EventPair& pair : offers) {
            if (!hasA[pair.a] && !hasB[pair.b]) {
                hasA[pair.a] = true;
                hasB[pair.b] = true;
                pairs.push_back(pair);
            }
        }
    }

    std::vector<EventPair> pairs;

private:
    static constexpr int taken = -1;

    /// The second list is shelved by channel and by the power of two of the duration. An event is
    /// tried only against those of a similar duration, so a long one does not visit all that it
    /// covers.
    std::vector<EventPair> offersOver(double minOverlap, const Task& task) const {
        std::map<std::pair<int, int>, std::vector<int>> shelves;
        for (const int index : freeB_) { // in order of time, since pairTwins()
            if (const Event& event = b_[index]; event.time.size() > 0) {
                shelves[{event.channel, std::ilogb(event.time.size())}].push_back(index);
            }
        }
        const double least = std::max(minOverlap - overlapSlack, overlapSlack);
        std::vector<EventPair> offers;
        for (const int index : freeA_) {
            task.checkpoint();
            const Interval own = a_[index].time;
            if (own.size() <= 0) {
                continue;
            }
            const int channel = a_[index].channel;
            const auto end = shelves.upper_bound({channel, std::ilogb(own.size() / least)});
            for (auto shelf = shelves.lower_bound({channel, std::ilogb(own.size() * least)});
                 shelf != end; ++shelf) {
                const double longest = std::ldexp(2.0, shelf->first.second);
                auto next = std::ranges::lower_bound(shelf->second, own.low - longest, {},
                                                     [&](int other) { return b_[other].time.low; });
                for (; next != shelf->second.end() && b_[*next].time.low < own.high; ++next) {
                    const Interval other = b_[*next].time;
                    const double shared = own.clippedTo(other).size();
                    const double overlap =
                        shared / (std::max(own.high, other.high) - std::min(own.low, other.low));
                    if (overlap >= least) {
                        offers.push_back({index, *next, overlap});
                    }
                }
            }
        }
        return offers;
    }

    std::span<const Event> a_;
    std::span<const Event> b_;
    std::vector<int> freeA_;
    std::vector<int> freeB_;
};

} // namespace

std::vector<EventPair> pairEvents(std::span<const Event> a, std::span<const Event> b,
                                  double minOverlap, const Task& task) {
    EventPairer pairer(a, b);
    pairer.pairTwins([](const Event& one) {
        return std::tie(one.channel, one.time.low, one.time.high, one.label);
    });
    pairer.pairTwins(
        [](const Event& one) { return std::tie(one.channel, one.time.low, one.time.high); });
    pairer.pairTheRest(minOverlap, task);
    return std::move(pairer.pairs);
}

} // namespace chirpscope
