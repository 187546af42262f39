#include "core/analysis/calls/untraced_calls.h"

#include "core/analysis/calls/finder.h"
#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/separation.h"

#include <cmath>

namespace chirpscope {
namespace {

/// Whether one of two calls lies on a harmonic of the other for most of their common time.
bool areOneVoice(const Track& one, const Track& other) {
    constexpr int samples = 15;
    constexpr double tolerance = 0.03;
    const Interval time = one.time().clippedTo(other.time());
    if (time.size() <= 0 || one.isNoisy() || other.isNoisy()) {
        return time.size() > 0; // a noisy call may hold a faint tone
    }
    int agreeing = 0;
    for (int n = 0; n < samples; ++n) {
        const double at = std::lerp(time.low, time.high, (n + 0.5) / samples);
        const Interval both =
            Interval::between(pointAt(one.points, at).freqHz, pointAt(other.points, at).freqHz);
        const double ratio = both.high / both.low;
        agreeing += std::abs(ratio / std::round(ratio) - 1) < tolerance ? 1 : 0;
    }
    return 2 * agreeing > samples;
}

} // namespace

std::vector<Track> withUntracedCalls(const Signal& signal, std::vector<Track> known,
                                     const std::vector<int>& wanted, const Task& task) {
    const std::size_t count = wanted.size() <= mostHandPicked ? known.size() : 0;
    int lastId = known.empty() ? 0 : std::ranges::max(known, {}, &Track::id).id;
    for (std::size_t i = 0; i < count; ++i) {
        if (!known[i].voice || std::ranges::count(wanted, known[i].id) == 0) {
            continue;
        }
        const Interval own = known[i].time();
        const Interval around = own.widened(own.size() / 2).clippedTo(signal.bounds().time);
        for (Track& other : findCalls(signal, around, {}, task.inner())) {
            const auto isKnown = [&](const Track& call) {
                return call.voice && areOneVoice(call, other);
            };
            if (other.time().overlaps(own) && !other.isNoisy() &&
                std::ranges::none_of(known, isKnown)) {
                other.id = other.group = ++lastId;
                other.channel = known[i].channel;
                known.push_back(std::move(other));
            }
        }
    }
    return known;
}

} // namespace chirpscope
