#include "core/reports/survey/timeline.h"

namespace chirpscope {

Timeline Timeline::of(const FieldSurvey& survey, const std::optional<QString>& site) {
    const auto belongs = [&](const SurveyedRecording& recording) {
        return !site || recording.site == *site;
    };
    Timeline timeline;
    for (const SurveyedRecording& recording : survey.recordings) {
        if (timeline.zone.isEmpty() && belongs(recording) && recording.isAtHand() &&
            recording.start) {
            timeline.zone = recording.start->zone;
        }
    }
    QStringList unread;
    QStringList clockless;
    for (std::size_t index = 0; index < survey.recordings.size(); ++index) {
        const SurveyedRecording& recording = survey.recordings[index];
        if (!belongs(recording)) {
            continue;
        }
        if (!recording.isAtHand()) {
            unread << recording.file;
        } else if (!recording.start) {
            clockless << recording.file;
        } else {
            const double start = ClockTime{0, timeline.zone}.secondsUntil(*recording.start);
            timeline.entries.push_back(
                {index, recording.info, Interval{start, start + recording.info.duration()}});
        }
    }
    std::ranges::stable_sort(timeline.entries, {},
                             [](const Entry& entry) { return entry.clock.low; });
    // Clocks are read to the second, so files that follow on may seem to overlap by that much.
    constexpr double slackSeconds = 1.5;
    QStringList overlapping;
    for (double end = -HUGE_VAL; const Entry& entry : timeline.entries) {
        if (entry.clock.low < end - slackSeconds) {
            overlapping << survey.recordings[entry.recording].file;
        }
        end = std::max(end, entry.clock.high);
    }
    for (const auto& [files, text] :
         {std::pair{unread, "Recordings that cannot be read (%1), such as %2, are left out."},
          {clockless, "Recordings with no start time (%1), such as %2, are left out."},
          {overlapping, "Recordings that overlap others in time (%1), such as %2, are averaged "
                        "with them."}}) {
        if (!files.empty()) {
            timeline.warnings << QString(text).arg(QString::number(files.size()), files.front());
        }
    }
    return timeline;
}

Region Timeline::bounds() const {
    Region all{entries.empty() ? Interval() : entries.front().clock, {}};
    for (const Entry& entry : entries) {
        all.time.high = std::max(all.time.high, entry.clock.high);
        all.freq.high = std::max(all.freq.high, entry.info.sampleRate / 2);
    }
    return all;
}

std::vector<Interval> Timeline::recorded() const {
    std::vector<Interval> stretches;
    for (const Entry& entry : entries) {
        if (!stretches.empty() && entry.clock.low <= stretches.back().high) {
            stretches.back().high = std::max(stretches.back().high, entry.clock.high);
        } else {
            stretches.push_back(entry.clock);
        }
    }
    return stretches;
}

std::optional<Timeline::Moment> Timeline::momentAt(double clock, double reach) const {
    const auto distance = [clock](const Entry& entry) {
        return std::abs(entry.clock.clamp(clock) - clock);
    };
    const auto nearest = std::ranges::min_element(entries, {}, distance);
    if (nearest == entries.end() || distance(*nearest) > reach) {
        return std::nullopt;
    }
    return Moment{&*nearest, nearest->clock.clamp(clock) - nearest->clock.low};
}

} // namespace chirpscope
