#pragma once

#include "core/analysis/tracks/track.h"
#include "core/document/event.h"
#include "core/document/labels.h"
#include "core/document/shared_list.h"

#include <QJsonObject>

#include <map>
#include <string>

namespace chirpscope {

struct ProjectRecording {
    /// Absolute here, relative in the file. Empty for events whose recording is not known.
    QString path{};
    /// The user's factor, in place of the one in the recording's metadata.
    std::optional<double> timeExpansion{};
    /// Their `file` is not stored: keep it empty.
    SharedList<Event> events{};
    SharedList<Track> tracks{};
    /// Candidates that the user has turned down, with their scores. Their ids may be in use again.
    SharedList<Event> rejected{};
    /// The file's size when it was last seen, or zero. It tells namesakes apart in relinking.
    qint64 fileBytes = 0;
    /// What the table that the project was made from calls it, if not by its file name.
    QString nameInTable{};
    /// The path of the recording that followed this one when an event was put over its end.
    QString runsInto{};
    /// Empty means the name of its folder: see siteOf().
    QString site{};
    QString notes{};
    bool reviewed = false;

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

    bool operator==(const Project&) const = default;
};

} // namespace chirpscope
