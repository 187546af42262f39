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

} // namespace chirpscope
