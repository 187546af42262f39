#pragma once

#include "core/base/task.h"
#include "core/document/project.h"

namespace chirpscope {

/// New paths, by index of recording.
using Relinks = std::map<std::size_t, QString>;

/// The indices of the recordings whose files are not where the project says.
std::vector<std::size_t> missingRecordings(const Project& project);

/// Recording `index` is now at `path`: gives that, and each missing one that moved the same way.
Relinks relinksLike(const Project& project, std::size_t index, const QString& path);

/// Looks for the missing recordings by name in `folder` and below. A file of another size than the
/// one remembered is passed over, and so are namesakes that fit equally well.
Relinks relinksWithin(const Project& project, const QString& folder, const Task& task = {});

/// For each relink that may be to another recording, the reasons as sentences: the file is in
/// another site's folder, has another name or size, or is in the project already.
using RelinkDoubts = std::map<std::size_t, QStringList>;
RelinkDoubts doubtsAbout(const Project& project, const Relinks& relinks);

/// Whether `recording` can take over what the user has made of `other`, with nothing lost.
bool canAbsorb(const ProjectRecording& recording, const ProjectRecording& other);

/// Gives the recordings their new paths, which are absolute. One whose new file is in the project
/// already absorbs that entry. Each keeps its site, whatever its folder is now called.
void applyRelinks(Project& project, const Relinks& relinks);

} // namespace chirpscope
