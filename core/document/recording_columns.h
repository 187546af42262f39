#pragma once

#include "core/document/project.h"

#include <array>

// What the user says of a whole recording, as columns beside its events.
namespace chirpscope {

enum class RecordingColumn { Site, Reviewed, Notes };
inline constexpr std::array allRecordingColumns{RecordingColumn::Site, RecordingColumn::Reviewed,
                                                RecordingColumn::Notes};

/// The user's word for it, else the name of the recording's folder.
QString siteOf(const ProjectRecording& recording);

/// "site", "reviewed" or "recording_notes". Where the events have a column of that name,
/// "recording_" goes in front.
QString headingOf(RecordingColumn column, const QStringList& extraColumns);

/// Reviewed is "yes" or "no".
QString cellOf(const ProjectRecording& recording, RecordingColumn column);

/// `project` with these columns among every event's own, ready for tableOf().
Project withRecordingColumns(Project project);

} // namespace chirpscope
