#include "core/reports/survey/summary_doubts.h"

namespace chirpscope {

void SummaryDoubts::noteTime(const SurveyedRecording& recording,
                             const std::optional<ClockTime>& time, const SurveyHours& hours,
                             const std::vector<SunEvent>& sunEvents) {
    if (!time) {
        lacks_.insert(Lack::Clock);
        return;
    }
    const ClockCorrection& clock = recording.clock;
    if (!clock.timeZone && sunEvents.empty()) {
        static const QString none = "none";
        zones_.insert(time->zone.isEmpty()                    ? none
                      : clock.clockZone && time->zone != u"Z" ? clock.clockZone->name()
                                                              : time->zone);
    }
    for (const SunEvent event : sunEvents) {
        if (!hours.ofSun.at(static_cast<std::size_t>(event))) {
            lacks_.insert(!recording.coordinates ? Lack::Coordinates
                          : time->zone.isEmpty() ? Lack::Zone
                                                 : Lack::Sun);
        }
    }
}

void SummaryDoubts::noteCounted(const SurveyedRecording& recording, const Event& event,
                                bool wasSought) {
    if (!recording.hasLength()) {
        untimed_.add(recording.file);
    } else if (event.time.low > recording.duration() || event.channel > recording.channels()) {
        outside_.add(recording.file);
    } else if (!wasSought) {
        unsought_.add(recording.file);
    }
}

void SummaryDoubts::finishRecording(const SurveyedRecording& recording) {
    for (const Lack lack : std::exchange(lacks_, {})) {
        lacking_[lack].add(recording.file);
    }
    if (recording.searches.empty() && recording.hasLength()) {
        unsearched_.add(recording.file);
    }
}

void SummaryDoubts::addClockWarnings(QStringList& warnings) const {
    static const std::map<Lack, const char*> texts{
        {Lack::Clock, "Recordings with no start time (%1), such as %2, are counted under an empty "
                      "date and hour."},
        {Lack::Zone, "Recordings whose time zone is not known (%1), such as %2, have no hour by "
                     "the sun. Give their site a time zone."},
        {Lack::Coordinates, "Recordings whose site has no coordinates (%1), such as %2, have no "
                            "hour by the sun."},
        {Lack::Sun, "Recordings from a polar day or night (%1), such as %2, have no hour by the "
                    "sun, which neither rose nor set within a day of them."}};
    for (const auto& [lack, occurrences] : lacking_) {
        occurrences.report(texts.at(lack), warnings);
    }
    if (zones_.size() > 1) {
        warnings << "The recorders' clocks name different time zones (" +
                        QStringList(zones_.begin(), zones_.end()).join(", ") +
                        "). Dates and hours are as each clock read them. To convert them, give a "
                        "time zone.";
    } else if (zones_.contains("Z")) {
        warnings << "The recorders' clocks are in UTC, and so are the dates, nights and hours. For "
                    "local ones, give a time zone.";
    }
}

QStringList SummaryDoubts::warnings(const FieldSurvey& survey, const SummaryOptions& options,
                                    bool allSearched) const {
    QStringList warnings;
    const bool hasLengths = std::ranges::any_of(survey.recordings, &SurveyedRecording::hasLength);
    if (!options.picked && !allSearched) {
        unsearched_.report("Recordings that nobody has searched (%1), such as %2, are left out.",
                           warnings);
        unsought_.report("Events that nothing had searched for (%1), as in %2, are counted, and "
                         "their groups have no rate.",
                         warnings);
    } else if (!options.picked && !options.allSearched && !survey.allSearched &&
               (survey.recordsSearches || options.forHistory)) {
        unsearched_.report(
            "Recordings with no record of a search, such as %2, count as having no events (%1).",
            warnings);
    }
    if (options.forHistory && !hasLengths && !survey.recordings.empty()) {
        warnings << "Without the recordings, only those that have events are known to have been "
                    "searched.";
    }
    if (depth < options.level) {
        warnings << QString("No event lies at level %1, so nothing is counted.").arg(options.level);
    } else if (depth > 1 && !options.picked) {
        warnings << QString("The events are nested on %1 levels, and only level %2 is counted.")
                        .arg(depth)
                        .arg(options.level);
    }
    if (candidates > 0) {
        warnings << QString("Detections that nobody has accepted yet are %1 (%2).")
                        .arg(options.confirmedOnly ? "left out" : "counted")
                        .arg(candidates);
    }
    if (hidden > 0) {
        warnings
            << QString("Detections under the project's threshold are left out (%1).").arg(hidden);
    }
    addClockWarnings(warnings);
    if (hasLengths) {
        untimed_.report("Events in recordings whose length is not known (%1), such as %2, are "
                        "counted, and their groups have no rate.",
                        warnings);
    }
    outside_.report("Events that lie past the end of their recording or on a channel that it "
                    "lacks (%1), as in %2, are counted. Check the time expansion.",
                    warnings);
    return options.picked ? warnings : warnings + survey.warnings;
}

} // namespace chirpscope
