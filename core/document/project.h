#pragma once

#include "core/analysis/tracks/track.h"
#include "core/document/deployment.h"
#include "core/document/event.h"
#include "core/document/labels.h"
#include "core/document/shared_list.h"
#include "core/document/thresholds.h"

#include <QJsonObject>

#include <map>
#include <string>

namespace chirpscope {

/// What a recording's header said when it was last read, so that it is counted with its sound
/// offline.
struct RecordingFacts {
    double durationS = 0;
    int channels = 1;
    /// By the recorder's own clock, before any correction. Empty if it gave none.
    QString startTime{};

    bool operator==(const RecordingFacts&) const = default;
};

/// A detector, a classifier or a person has looked through a recording.
struct SearchRecord {
    /// Who or what looked, for people to read.
    QString by{};
    /// What was looked for, sorted. Empty means anything.
    QStringList labels{};
    /// Empty means the whole recording.
    std::optional<Interval> time{};
    /// Empty means every channel.
    std::optional<int> channel{};

    bool operator==(const SearchRecord&) const = default;
};

struct ProjectRecording {
    /// Absolute here, relative in the file. Empty for events whose recording is not known.
    QString path{};
    /// The user's factor, in place of the one in the recording's metadata.
    std::optional<double> timeExpansion{};
    /// Their `file` is not stored: keep it empty.
    SharedList<Event> events{};
    SharedList<Track> tracks{};
    /// The events whose status is Rejected. Their ids may be in use again.
    SharedList<Event> rejected{};
    /// The file's size when it was last seen, or zero. It tells namesakes apart in relinking.
    qint64 fileBytes = 0;
    /// What the table that the project was made from calls it, if not by its file name.
    QString nameInTable{};
    /// The path of the recording that followed this one when an event was put over its end.
    QString runsInto{};
    /// Empty leaves it to the deployments and the folders: see Sites.
    QString site{};
    QString notes{};
    bool reviewed = false;
    /// The ISO 8601 time that the user has typed, in place of the recorder's.
    QString startTime{};
    std::optional<RecordingFacts> facts{};
    SharedList<SearchRecord> searches{};

    bool operator==(const ProjectRecording&) const = default;
};

/// Calls `visit(key, list...)` with each kind of item that recordings hold. Undo and recovery know
/// of them from here alone. An item has `==`, and an `id` that qHash() takes.
template <typename Visit, typename... Recordings>
void forEachList(const Visit& visit, Recordings&... recordings) {
    visit("events", recordings.events...);
    visit("tracks", recordings.tracks...);
    visit("rejected", recordings.rejected...);
}

/// Settings::values() by group. They are checked only when they are put to use.
using SettingGroups = std::map<std::string, std::map<std::string, std::string>>;

/// All that a `.chirpscope` file holds. A copy shares every recording's items.
struct Project {
    std::vector<ProjectRecording> recordings{};
    /// The names in the events' `extras`, in the order they are shown and written.
    QStringList extraColumns{};
    QString ravenLabelColumn = "Annotation";
    std::vector<Label> labels{};
    SettingGroups settings{};
    /// The window's own business.
    QJsonObject layout{};
    /// The recording of each row, if the project was made from a table in which they alternate.
    /// It is ignored once it no longer fits the events.
    SharedList<int> rowOrder{};
    /// The values of one attribute stand together.
    std::vector<AttributeValue> attributeValues{};
    SharedList<Deployment> deployments{};
    /// The zone of dates and hours where no deployment gives one. Empty leaves each clock as it is.
    QString timeZone{};
    /// Whether a recording with no record of a search counts as searched all the same. Projects
    /// from before searches were recorded do not say.
    std::optional<bool> allSearched{};
    Thresholds thresholds{};

    bool operator==(const Project&) const = default;
};

} // namespace chirpscope
