#include "core/analysis/detect/ridge_linker.h"

#include <cmath>
#include <utility>

namespace chirpscope {
namespace {

/// How long a knock may hide a tone, in windows.
constexpr std::int64_t longestCover = 12;
/// An endless tone or chorus is cut at these, so that memory stays bounded.
constexpr std::int64_t mostRidgeFrames = 1 << 17;
constexpr std::size_t mostRidges = 2000;

/// Fills in `ridge` up to the frame before `frame`, on the way to `next`.
void bridge(Ridge& ridge, std::int64_t frame, const StandingPeak& next) {
    const StandingPeak last = ridge.path.back();
    const std::int64_t steps = frame - ridge.end() + 1;
    for (std::int64_t step = 1; step < steps; ++step) {
        const auto between = [&](float StandingPeak::* field) {
            return std::lerp(last.*field, next.*field,
                             static_cast<float>(step) / static_cast<float>(steps));
        };
        ridge.path.push_back({between(&StandingPeak::bin), between(&StandingPeak::low),
                              between(&StandingPeak::high), between(&StandingPeak::heightDb),
                              between(&StandingPeak::levelDb)});
    }
}

/// Hands `take` each of `ridges` that is `over`, and keeps the order of the rest.
template <typename Item, typename Over, typename Take>
void moveOut(std::vector<Item>& ridges, Over over, Take take) {
    std::size_t kept = 0;
    for (Item& ridge : ridges) {
        if (over(ridge)) {
            take(ridge);
        } else if (&ridges[kept++] != &ridge) {
            ridges[kept - 1] = std::move(ridge);
        }
    }
    ridges.resize(kept);
}

} // namespace

void RidgeLinker::Growing::extend(std::int64_t frame, const StandingPeak& peak) {
    if (path.empty()) {
        first = frame;
        path.reserve(4);
    } else {
        const float step = (peak.bin - path.back().bin) / static_cast<float>(frame - end() + 1);
        slope = peaks == 1 ? step : (slope + step) / 2;
        bridge(*this, frame, peak);
    }
    path.push_back(peak);
    ++peaks;
    longestRun = std::max(longestRun, ++run);
    missed = 0;
}

// Even a click lasts for one window, with the same peaks in each of its frames. A ridge must
// outlast that to count as persistent.
RidgeLinker::RidgeLinker(const ScanPlan& plan, std::int64_t longestStep, std::int64_t shortest,
                         Take take)
    : bins_(plan.bins.count), padding_(static_cast<float>(plan.padding())),
      perWindow_(plan.framesPerWindow()), longestStep_(longestStep),
      proven_(std::max<std::int64_t>(2, perWindow_)),
      persistent_(std::clamp(shortest, perWindow_ + 1, 2 * perWindow_)), take_(std::move(take)) {}

void RidgeLinker::add(std::int64_t frame, std::span<const StandingPeak> peaks, Cover cover) {
    link(frame, peaks);
    retire(frame, cover);
    if (kept_.empty()) {
        return;
    }
    const std::int64_t reach = keptEnd_ + longestStep_;
    const auto mayJoin = [&](const Ridge& ridge) { return ridge.first < reach; };
    if (keptFrames_ > mostRidgeFrames || kept_.size() > mostRidges ||
        (frame >= reach && std::ranges::none_of(live_, mayJoin) &&
         std::ranges::none_of(broken_, mayJoin))) {
        take_(std::exchange(kept_, {}));
        keptFrames_ = 0;
    }
}

void RidgeLinker::link(std::int64_t frame, std::span<const StandingPeak> peaks) {
    std::vector<bool> used(peaks.size());
    // The oldest ridges come first in the list, and so have the first choice.
    for (Growing& ridge : live_) {
        const StandingPeak& last = ridge.path.back();
        const float expected = last.bin + ridge.slope * static_cast<float>(frame - ridge.end() + 1);
        const Interval reach =
            Interval::between(last.bin, expected).widened((last.high - last.low) / 2);
        std::optional<std::size_t> best;
        const auto merit = [&](std::size_t i) {
            return peaks[i].heightDb - 2 * std::abs(peaks[i].bin - expected) / padding_;
        };
        for (std::size_t i = 0; i < peaks.size() && peaks[i].low <= reach.high; ++i) {
            if (peaks[i].high >= reach.low && !used[i] && (!best || merit(i) > merit(*best))) {
                best = i;
            }
        }
        if (best) {
            used[*best] = true;
            ridge.extend(frame, peaks[*best]);
            if (ridge.peaks == proven_) {
                resume(ridge);
            }
        }
    }
    for (std::size_t i = 0; i < peaks.size(); ++i) {
        if (!used[i]) {
            live_.emplace_back().extend(frame, peaks[i]);
        }
    }
}

void RidgeLinker::resume(Growing& ridge) {
    const auto fits = [&](const Growing& before) {
        const auto steps = static_cast<float>(ridge.first - before.end() + 1);
        // The tone may have kept its slope, taken the new one, or turned in between.
        const float jump = ridge.path.front().bin - before.path.back().bin;
        const auto [least, most] = std::minmax({0.0F, before.slope * steps, ridge.slope * steps});
        return steps >= 1 && std::ssize(before.path) < mostRidgeFrames &&
               std::abs(jump - std::clamp(jump, least, most)) <
                   padding_ * (2 + steps / static_cast<float>(perWindow_));
    };
    const auto before = std::ranges::max_element(
        broken_, {}, [&](const Growing& other) { return fits(other) ? other.peaks : 0; });
    if (before == broken_.end() || !fits(*before)) {
        return;
    }
    bridge(*before, ridge.first, ridge.path.front());
    std::ranges::copy(ridge.path, std::back_inserter(before->path));
    ridge.first = before->first;
    ridge.path = std::move(before->path);
    ridge.peaks += before->peaks;
    ridge.longestRun = std::max(before->longestRun, ridge.longestRun);
    broken_.erase(before);
}

void RidgeLinker::retire(std::int64_t frame, Cover cover) {
    const auto age = [&](Growing& ridge) {
        const auto part = static_cast<std::int64_t>(coverParts * ridge.path.back().bin) / bins_;
        const bool hidden = (cover >> std::min(part, coverParts - 1) & 1) != 0 &&
                            frame - ridge.end() < longestCover * perWindow_;
        ridge.missed += ridge.end() <= frame && !hidden ? 1 : 0;
    };
    std::ranges::for_each(live_, age);
    std::ranges::for_each(broken_, age);
    const std::int64_t stumble = std::min(longestStep_ - 1, (perWindow_ + 3) / 4);
    moveOut(
        live_,
        [&](const Ridge& ridge) {
            return frame - ridge.end() >= stumble || std::ssize(ridge.path) >= mostRidgeFrames;
        },
        [&](Growing& ridge) {
            if (ridge.peaks >= proven_) {
                broken_.push_back(std::move(ridge));
            }
        });
    // A sequel is known only once it has proved itself.
    moveOut(
        broken_, [&](const Growing& ridge) { return ridge.missed >= longestStep_ + proven_ - 1; },
        [&](Growing& ridge) { judge(ridge); });
}

void RidgeLinker::judge(Growing& ridge) {
    const auto tonal = std::ranges::count(ridge.path, true, &StandingPeak::tonal);
    if (ridge.longestRun >= persistent_ && tonal >= proven_ && 5 * tonal >= ridge.peaks) {
        keptEnd_ = std::max(keptEnd_, ridge.end());
        keptFrames_ += std::ssize(ridge.path);
        kept_.push_back({ridge.first, std::move(ridge.path)});
    }
}

void RidgeLinker::finish() {
    for (auto* ridges : {&broken_, &live_}) {
        for (Growing& ridge : *ridges) {
            judge(ridge);
        }
        ridges->clear();
    }
    take_(std::exchange(kept_, {}));
}

} // namespace chirpscope
