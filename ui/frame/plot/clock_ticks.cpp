#include "ui/frame/plot/clock_ticks.h"

#include "core/audio/clock_time.h"

#include <cmath>

namespace chirpscope::ui {

Ticks clockTicks(const Recording& recording, Interval span, double pixels) {
    constexpr double day = 86400;
    const auto unknown = [](const RecordingPart& part) { return part.info.startTime.isEmpty(); };
    const Ticks spaced = timeTicks(span.shifted(day - span.low), 0.8 * pixels);
    if (spaced.values.size() < 2 || std::ranges::any_of(recording.parts(), unknown)) {
        return timeTicks(span, pixels);
    }
    const double step = spaced.values[1] - spaced.values[0];
    const int decimals = std::clamp(static_cast<int>(std::ceil(-std::log10(step) - 1e-3)), 0, 6);
    const double roundStep = std::round(step * 1e6) / 1e6;
    Ticks ticks;
    QString lastDate;
    for (double from = span.low; from <= span.high;) {
        const RecordingPart& part = recording.partAt(from);
        const ClockTime start = ClockTime::parse(part.info.startTime).value_or(ClockTime());
        const double sinceMidnight = static_cast<double>(start.microseconds % 86'400'000'000) / 1e6;
        double second =
            std::ceil((sinceMidnight + from - part.offset()) / roundStep - 1e-6) * roundStep -
            sinceMidnight;
        const RecordingPart* holder = &part;
        // Where the clock jumps, the next file's start stands in for the round time that was
        // skipped.
        while (second > holder->info.duration() && holder != &recording.parts().back()) {
            const ClockTime wanted =
                ClockTime::parse(holder->info.startTime).value_or(start).after(second);
            ++holder;
            second = ClockTime::parse(holder->info.startTime).value_or(start).secondsUntil(wanted);
            second = second < 0 || second > step ? 0 : second;
        }
        const double value = holder->offset() + second;
        if (value > span.high) {
            break;
        }
        const QString text =
            ClockTime::parse(holder->info.startTime).value_or(start).after(second).text(decimals);
        const QString time = text.mid(11, decimals > 0                            ? 9 + decimals
                                          : step >= 60 && text.mid(17, 2) == "00" ? 5
                                                                                  : 8);
        const bool newDay = std::exchange(lastDate, text.left(10)) != text.left(10);
        ticks.values.push_back(value);
        ticks.labels.push_back((newDay ? text.mid(5, 5) + ' ' + time : time).toStdString());
        from = std::max(from, value) + 0.75 * step;
    }
    return ticks;
}

} // namespace chirpscope::ui
