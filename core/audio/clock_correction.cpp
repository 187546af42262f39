#include "core/audio/clock_correction.h"

namespace chirpscope {

ClockTime ClockCorrection::corrected(const ClockTime& reading) const {
    ClockTime time = reading.after(offsetS);
    if (time.zone.isEmpty() && clockZone) {
        time = clockZone->local(time);
    }
    return timeZone ? timeZone->local(time) : time;
}

std::optional<ClockTime> ClockCorrection::startOf(const QString& stated) const {
    if (typedStart) {
        return timeZone ? timeZone->local(*typedStart) : typedStart;
    }
    const std::optional<ClockTime> reading = ClockTime::parse(stated);
    return reading ? std::optional(corrected(*reading)) : std::nullopt;
}

void ClockCorrection::applyTo(RecordingInfo& info) const {
    const QString stated = info.statedStartTime();
    const std::optional<ClockTime> start = startOf(stated);
    info.startTime = start ? start->text() : QString();
    info.uncorrectedStart = info.startTime == stated ? std::nullopt : std::optional(stated);
    info.timeZone = timeZone ? timeZone->name() : QString();
}

} // namespace chirpscope
