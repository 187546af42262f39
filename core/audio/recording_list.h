#pragma once

#include "core/audio/recording_info.h"
#include "core/base/task.h"

#include <QStringList>

#include <optional>
#include <vector>

namespace chirpscope {

/// What Recording::open would find, without keeping any audio. Throws Error as it does.
RecordingInfo probeRecording(const QString& path, std::optional<double> timeExpansion = {});
/// The same without a look at the samples, and so with no warnings. It is much quicker.
RecordingInfo probeHeader(const QString& path, std::optional<double> timeExpansion = {});

/// What to sort names by, so that case does not matter and "2" comes before "10".
QString naturalSortKey(const QString& path);

/// The reason for which recordingsIn() passes over the stems in a folder.
constexpr const char* stemsReason = "the separated sounds in it, which Chirpscope wrote";

/// The recordings in `folder` and the folders below it, by path, with "2" before "10". They are
/// told by their extension or their first bytes. What may be sound but is out of reach, such as a
/// locked folder or a dangling link, is among them, and says why when it is opened. What is passed
/// over although it might be sound is added to `passedOver`, with the reason. Throws Error if
/// `folder` cannot be read.
QStringList recordingsIn(const QString& folder, const Task& task = {},
                         QStringList* passedOver = nullptr);

struct ListedRecording {
    /// Only the path is set if there is an error.
    RecordingInfo info;
    /// Why the file cannot be opened, with its name. Empty if it can.
    QString error;
};
/// Probes each of `paths`. One that fails does not stop the rest.
std::vector<ListedRecording> probeRecordings(const QStringList& paths, const Task& task = {});

/// The seconds from the end of `first` to the start of `next`, if both have a clock time.
std::optional<double> gapBetween(const RecordingInfo& first, const RecordingInfo& next);
/// Whether `next` can be joined to `first`, and starts where it ends as nearly as clocks tell.
bool followsOn(const RecordingInfo& first, const RecordingInfo& next);

} // namespace chirpscope
