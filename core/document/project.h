#pragma once

#include "core/analysis/tracks/track.h"
#include "core/document/event.h"
#include "core/document/labels.h"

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
    std::vector<Event> events{};
    std::vector<Track> tracks{};
    /// The file's size when it was last seen, or zero. It tells namesakes apart in relinking.
    qint64 fileBytes = 0;
    /// What the table that the project was made from calls it, if not by its file name.
    QString nameInTable{};

    bool operator==(const ProjectRecording&) const = default;
};

/// Settings::values() by group. They are checked only when they are put to use.
using SettingGroups = std::map<std::string, std::map<std::string, std::string>>;

/// All that a `.chirpscope` file holds.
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
    std::vector<int> rowOrder{};

    bool operator==(const Project&) const = default;
};

} // namespace chirpscope
