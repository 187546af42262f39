#include "core/audio/recording_info.h"

#include "core/audio/time_zone.h"

#include <QFileInfo>

#include <algorithm>
#include <cmath>

namespace chirpscope {

QString RecordingInfo::fileName() const {
    return QFileInfo(path).fileName();
}

double RecordingInfo::secondsOnClock(double second) const {
    const auto next =
        std::ranges::upper_bound(pauses, second * sampleRate + 0.5, {}, [](const Pause& pause) {
            return static_cast<double>(pause.frame);
        });
    return second + (next == pauses.begin() ? 0 : std::prev(next)->secondsSoFar);
}

QString RecordingInfo::clockTime(double second) const {
    const auto start = startTime.isEmpty() ? std::nullopt : ClockTime::parse(startTime);
    if (!start || !std::isfinite(second)) {
        return {};
    }
    const ClockTime time = start->after(secondsOnClock(second));
    const std::optional<TimeZone> zone = TimeZone::named(timeZone);
    return (zone ? zone->local(time) : time).text(3);
}

} // namespace chirpscope
