#pragma once

#include "core/audio/clock_time.h"
#include "core/audio/recording_list.h"
#include "core/document/project.h"

#include <cmath>
#include <span>

namespace chirpscope {

struct SurveyedRecording {
    /// As a table names it.
    QString file{};
    /// Below the survey's own folder, which is ".". Empty if that is not known.
    QString folder{};
    QString site{};
    /// It has no sample rate if the file is not at hand.
    RecordingInfo info{};
    std::optional<ClockTime> start{};
    /// Its own columns, by name.
    QMap<QString, QString> columns{};
    /// They belong to the project, which must outlive this.
    std::span<const Event> events{};

    bool isAtHand() const { return info.sampleRate > 0; }
};

/// A project, with what its recordings say of when they were made and for how long.
struct FieldSurvey {
    std::vector<SurveyedRecording> recordings{};
    /// The first is the site.
    QStringList recordingColumns{};
    QStringList eventColumns{};
    /// Those that were looked for, whether or not any event has them.
    QStringList labels{};
    Thresholds thresholds{};
};

/// One for each of the project's recordings. One without a path has no error either.
std::vector<ListedRecording> probeProject(const Project& project, const Task& task = {});

/// `probed` is from probeProject(). Folders count from `root`, or else from the deepest one that
/// holds all the recordings.
FieldSurvey surveyOf(const Project& project, const std::vector<ListedRecording>& probed,
                     const QString& root = {});

/// When `event` begins, by a column of clock times that an earlier export gave it.
std::optional<ClockTime> notedClockTime(const Event& event);

} // namespace chirpscope
