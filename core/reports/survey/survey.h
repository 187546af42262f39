#pragma once

#include "core/audio/clock_correction.h"
#include "core/audio/recording_list.h"
#include "core/document/project.h"
#include "core/reports/survey/sun.h"

#include <cmath>
#include <span>

namespace chirpscope {

struct SurveyedRecording {
    /// As a table names it.
    QString file{};
    /// Below the survey's own folder, which is ".". Empty if that is not known.
    QString folder{};
    QString site{};
    QString notes{};
    /// It has no sample rate if the file is not at hand.
    RecordingInfo info{};
    /// What the project remembers of a file that is not at hand.
    std::optional<RecordingFacts> remembered{};
    /// With `clock` applied.
    std::optional<ClockTime> start{};
    ClockCorrection clock{};
    std::optional<Coordinates> coordinates{};
    std::vector<SearchRecord> searches{};
    /// Its own columns, by name.
    QMap<QString, QString> columns{};
    /// They belong to the project, which must outlive this.
    std::span<const Event> events{};

    bool isAtHand() const { return info.sampleRate > 0; }
    bool hasLength() const { return isAtHand() || remembered; }
    /// These two need hasLength().
    double duration() const { return remembered ? remembered->durationS : info.duration(); }
    int channels() const { return remembered ? remembered->channels : info.channels; }
    /// The corrected time at which `event` begins. Of a recording that has never been read, the
    /// `clock_time` that an earlier export gave the event says more than the file's name.
    std::optional<ClockTime> timeOf(const Event& event) const;
};

/// A project, with what is known of where its recordings were made, when, and for how long.
struct FieldSurvey {
    std::vector<SurveyedRecording> recordings{};
    /// The first is the site.
    QStringList recordingColumns{};
    QStringList eventColumns{};
    /// Those that were looked for or found, on any level. Each comes once.
    QStringList labels{};
    /// The candidates that they hide are not counted.
    Thresholds thresholds{};
    /// As the project's.
    std::optional<bool> allSearched{};
    /// Whether any recording has a record of a search, or is marked as reviewed.
    bool recordsSearches = false;
    /// What is in doubt about the deployments, and about the recordings and their clocks.
    QStringList warnings{};
};

/// One for each of the project's recordings. One without a path has no error either.
std::vector<ListedRecording> probeProject(const Project& project, const Task& task = {});

/// `probed` is from probeProject(). Folders count from `root`, or else from the deepest one that
/// holds all the recordings.
FieldSurvey surveyOf(const Project& project, const std::vector<ListedRecording>& probed,
                     const QString& root = {});

/// Whether the recordings go through midnight and not through noon, so that a night is their unit.
bool isNocturnal(const FieldSurvey& survey);

/// How often something happened, and in which recording first.
struct Occurrences {
    qint64 count = 0;
    QString example{};

    void add(const QString& file);
    /// Adds a warning if it happened at all. `text` takes the count and then the example.
    void report(const char* text, QStringList& warnings) const;
};

} // namespace chirpscope
