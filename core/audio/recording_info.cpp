#include "core/audio/recording_info.h"

#include "core/audio/clock_time.h"

#include <QFileInfo>

#include <cmath>

namespace chirpscope {

QString RecordingInfo::fileName() const {
    return QFileInfo(path).fileName();
}

QString RecordingInfo::clockTime(double second) const {
    const auto start = startTime.isEmpty() ? std::nullopt : ClockTime::parse(startTime);
    return start && std::isfinite(second) ? start->after(second).text(3) : QString();
}

} // namespace chirpscope
