#include "core/analysis/detect/ridges.h"

#include <cmath>
#include <numeric>

namespace chirpscope {
namespace {

/// How long a knock may hide a tone, in windows.
constexpr std::int64_t longestCover = 12;

/// Whether two paths keep a ratio of small whole numbers. They are in bins from 0 Hz.
bool areHarmonics(std::span<const float> a, std::span<const float> b, float offset) {
    for (const float order : {1.0F, 2.0F, 3.0F}) {
        std::size_t agreeing = 0;
        for (std::size_t i = 0; i < a.size(); ++i) {
            const float ratio = order * (std::max(a[i], b[i]) + offset) /
                                std::max(std::min(a[i], b[i]) + offset, 1.0F);
            agreeing +=
                std::abs(ratio - std::round(ratio)) < std::min(0.015F * ratio, 0.1F) ? 1 : 0;
        }
        if (3 * agreeing >= 2 * a.size()) {
            return true;
        }
    }
    return false;
}

} // namespace

void RidgeLinker::Ridge::extend(std::int64_t frame, const StandingPeak& peak) {
    if (path.empty()) {
        first = frame;
        path.push_back(peak.bin);
        bins = {peak.low, peak.high};
    } else {
        const auto steps = static_cast<float>(frame - end() + 1);
        const float step = (peak.bin - newest.bin) / steps;
        slope = peaks == 1 ? step : (slope + step) / 2;
        while (end() <= frame) {
            path.push_back(path.back() + step);
        }
        bins = {std::min<double>(bins.low, peak.low), std::max<double>(bins.high, peak.high)};
    }
    newest = peak;
    ++peaks;
    tonalPeaks += peak.tonal ? 1 : 0;
    longestRun = std::max(longestRun, ++run);
    summedDb += peak.heightDb;
    missed = 0;
}

RidgeLinker::RidgeLinker(const ScanPlan& plan, const DetectSettings& settings)
    : times_(plan.times()), frequencies_(plan.frequencies()),
      perWindow_(plan.stft.windowSize / plan.stft.hop),
      padding_(static_cast<float>(plan.stft.fftSize) / static_cast<float>(plan.stft.windowSize)),
      gap_(std::llround(settings.minGapS.value_or(2 * plan.windowS()) / times_.step)),
      shortest_(std::llround(settings.minDurationS.value_or(2.5 * plan.windowS()) / times_.step)),
      proven_(std::max<std::int64_t>(2, perWindow_)) {}

void RidgeLinker::add(std::int64_t frame, std::span<const StandingPeak> peaks, Cover cover) {
    link(frame, peaks);
    retire(frame, cover);
    const auto mayJoin = [&](const Ridge& ridge) {
        return std::ranges::any_of(
            ended_, [&](const Ridge& other) { return ridge.first <= other.end() + gap_; });
    };
    // An endless chorus is cut now and then, so that memory and time stay bounded.
    constexpr std::size_t mostRidges = 2000;
    if (!ended_.empty() && frame % 16 == 0 &&
        (ended_.size() > mostRidges ||
         (!mayJoin({.first = frame, .path = {}, .bins = {}}) &&
          std::ranges::none_of(live_, mayJoin) && std::ranges::none_of(broken_, mayJoin)))) {
        gatherCalls();
    }
}

void RidgeLinker::link(std::int64_t frame, std::span<const StandingPeak> peaks) {
    std::vector<bool> used(peaks.size());
    // The oldest ridges come first in the list, and so have the first choice.
    for (Ridge& ridge : live_) {
        const auto steps = static_cast<float>(frame - ridge.end() + 1);
        const float expected = ridge.newest.bin + ridge.slope * steps;
        const Interval reach = Interval::between(ridge.newest.bin, expected)
                                   .widened((ridge.newest.high - ridge.newest.low) / 2);
        std::optional<std::size_t> best;
        const auto merit = [&](std::size_t i) {
            return peaks[i].heightDb - 2 * std::abs(peaks[i].bin - expected) / padding_;
        };
        for (std::size_t i = 0; i < peaks.size() && peaks[i].low <= reach.high; ++i) {
            if (!used[i] && peaks[i].high >= reach.low && (!best || merit(i) > merit(*best))) {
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

void RidgeLinker::resume(Ridge& ridge) {
    const auto misfit = [&](const Ridge& before) {
        const auto steps = static_cast<float>(ridge.first - before.end() + 1);
        if (steps < 1) {
            return 2.0;
        }
        // The tone may have kept its slope, taken the new one, or turned in between.
        const float jump = ridge.path.front() - before.newest.bin;
        const auto [least, most] = std::minmax({0.0F, before.slope * steps, ridge.slope * steps});
        const double off = std::abs(jump - std::clamp(jump, least, most));
        return off / (padding_ * (2 + steps / static_cast<float>(perWindow_)));
    };
    const auto before = std::ranges::min_element(
        broken_, {}, [&](const Ridge& other) { return misfit(other) < 1 ? -other.summedDb : 0; });
    if (before == broken_.end() || misfit(*before) >= 1) {
        return;
    }
    Ridge whole = std::move(*before);
    broken_.erase(before);
    const float step =
        (ridge.path.front() - whole.newest.bin) / static_cast<float>(ridge.first - whole.end() + 1);
    while (whole.end() < ridge.first) {
        whole.path.push_back(whole.path.back() + step);
    }
    whole.path.insert(whole.path.end(), ridge.path.begin(), ridge.path.end());
    ridge.first = whole.first;
    ridge.path = std::move(whole.path);
    ridge.bins = {std::min(whole.bins.low, ridge.bins.low),
                  std::max(whole.bins.high, ridge.bins.high)};
    ridge.peaks += whole.peaks;
    ridge.tonalPeaks += whole.tonalPeaks;
    ridge.longestRun = std::max(whole.longestRun, ridge.longestRun);
    ridge.summedDb += whole.summedDb;
}

void RidgeLinker::retire(std::int64_t frame, Cover cover) {
    const auto age = [&](Ridge& ridge) {
        const auto part = static_cast<std::size_t>(64 * ridge.newest.bin) / frequencies_.count;
        const bool hidden = (cover >> std::min<std::size_t>(part, 63) & 1) != 0 &&
                            frame - ridge.end() < longestCover * perWindow_;
        ridge.missed += ridge.end() <= frame && !hidden ? 1 : 0;
    };
    const auto moveOut = [](std::vector<Ridge>& ridges, auto over, auto take) {
        std::size_t kept = 0;
        for (Ridge& ridge : ridges) {
            if (over(ridge)) {
                take(std::move(ridge));
            } else {
                std::swap(ridges[kept++], ridge);
            }
        }
        ridges.resize(kept);
    };
    std::ranges::for_each(live_, age);
    std::ranges::for_each(broken_, age);
    const std::int64_t stumble = std::min(gap_, (perWindow_ + 3) / 4);
    moveOut(
        live_, [&](const Ridge& ridge) { return frame - ridge.end() >= stumble; },
        [&](Ridge&& ridge) {
            if (ridge.peaks >= proven_) {
                broken_.push_back(std::move(ridge));
            }
        });
    // A sequel is known only once it has proved itself.
    moveOut(
        broken_, [&](const Ridge& ridge) { return ridge.missed >= gap_ + proven_ - 1; },
        [&](Ridge&& ridge) { end(std::move(ridge)); });
}

void RidgeLinker::end(Ridge&& ridge) {
    // Even a click lasts for one window, with the same peaks in each frame.
    const std::int64_t persistent =
        std::max<std::int64_t>(2, std::clamp(shortest_, perWindow_ + 1, 2 * perWindow_));
    if (ridge.longestRun >= persistent && ridge.tonalPeaks >= proven_ &&
        5 * ridge.tonalPeaks >= ridge.peaks) {
        ended_.push_back(std::move(ridge));
    }
}

bool RidgeLinker::ofOneCall(const Ridge& earlier, const Ridge& later) const {
    const std::int64_t shared = std::min(earlier.end(), later.end()) - later.first;
    if (shared <= -std::max<std::int64_t>(gap_, 1)) {
        return false;
    }
    const auto offset = static_cast<float>(frequencies_.start / frequencies_.step);
    // Notes in a row, or the strands of one blurred sound.
    const double near =
        3 * padding_ + 0.1 * (std::min(earlier.bins.high, later.bins.high) + offset);
    if (shared <= perWindow_ || earlier.bins.widened(near).overlaps(later.bins)) {
        return true;
    }
    const auto [shorter, longer] = std::minmax({std::ssize(earlier.path), std::ssize(later.path)});
    return 4 * shared >= 3 * longer ||
           (2 * shared >= shorter &&
            areHarmonics(std::span(earlier.path).subspan(later.first - earlier.first, shared),
                         std::span(later.path).first(shared), offset));
}

void RidgeLinker::gatherCalls() {
    std::ranges::stable_sort(ended_, {}, &Ridge::first);
    std::vector<std::size_t> leader(ended_.size());
    std::iota(leader.begin(), leader.end(), 0);
    const auto leaderOf = [&](std::size_t i) {
        while (leader[i] != i) {
            i = leader[i] = leader[leader[i]];
        }
        return i;
    };
    for (std::size_t a = 0; a < ended_.size(); ++a) {
        for (std::size_t b = a + 1; b < ended_.size() && ended_[b].first <= ended_[a].end() + gap_;
             ++b) {
            if (ofOneCall(ended_[a], ended_[b])) {
                leader[leaderOf(b)] = leaderOf(a);
            }
        }
    }
    std::map<std::size_t, Detection> calls;
    for (std::size_t i = 0; i < ended_.size(); ++i) {
        const Ridge& ridge = ended_[i];
        const auto hertz = [&](double bin) { return frequencies_.start + bin * frequencies_.step; };
        const Detection own{{times_.part({ridge.first, std::ssize(ridge.path)}).extent(),
                             {hertz(ridge.bins.low), hertz(ridge.bins.high)}},
                            ridge.summedDb / static_cast<double>(ridge.peaks)};
        Detection& call = calls.try_emplace(leaderOf(i), own).first->second;
        call.box.time.high = std::max(call.box.time.high, own.box.time.high);
        call.box.freq = {std::min(call.box.freq.low, own.box.freq.low),
                         std::max(call.box.freq.high, own.box.freq.high)};
        call.score = std::max(call.score, own.score);
    }
    for (const auto& [key, call] : calls) {
        if (std::llround(call.box.time.size() / times_.step) >= shortest_) {
            found_.push_back(call);
        }
    }
    ended_.clear();
}

std::vector<Detection> RidgeLinker::finish() {
    for (auto* ridges : {&broken_, &live_}) {
        for (Ridge& ridge : *ridges) {
            end(std::move(ridge));
        }
        ridges->clear();
    }
    gatherCalls();
    return std::move(found_);
}

} // namespace chirpscope
