#pragma once

#include "core/base/error.h"
#include "core/base/setting.h"
#include "core/tables/project_json.h"

namespace chirpscope {

inline constexpr QStringView projectExtension = u".chirpscope";

/// The file is not as it was when it was read: another window or program has saved it since.
class ProjectConflict : public Error {
public:
    using Error::Error;
};

bool isProjectName(const QString& path);

/// Throws Error, naming the file and the cause, if it is damaged or of a later version.
LoadedProject readProject(const QString& path, const Task& task = {});

/// Writes the file whole or not at all, and returns its new stamp. Given the stamp of the last read
/// or save, it throws ProjectConflict rather than replace any other contents. Without one it
/// replaces anything but a project of a later version.
QByteArray saveProject(const QString& path, const Project& project,
                       const std::optional<QByteArray>& stamp = std::nullopt);

/// The values of `declared` in one of the project's groups. One that is not valid becomes a
/// warning.
Settings storedSettings(const Project& project, const std::string& group,
                        const SettingList& declared, QStringList& warnings);

} // namespace chirpscope
