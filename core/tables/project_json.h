#pragma once

#include "core/base/task.h"
#include "core/document/project_change.h"

#include <QJsonArray>

namespace chirpscope {

inline constexpr int projectVersion = 3;
inline constexpr qint64 maxProjectBytes = qint64{512} << 20;

struct LoadedProject {
    Project project{};
    /// The project file. For recovered work, the one it belongs to: empty if it was never saved.
    QString path{};
    /// Identifies the contents of that file, for saveProject().
    QByteArray stamp{};
    QStringList warnings{};
    /// That of the format in which it was stored.
    int version = projectVersion;
};

/// The text of a project file in `folder`. With no folder, paths stay absolute. `origin` marks
/// the text as recovered work. Every number reads back exactly.
QByteArray projectJson(const Project& project, const QString& folder,
                       const QJsonObject& origin = {});

/// Undoes projectJson(). `path` and `stamp` are those of the origin, if there is one. Throws Error,
/// with no file name, for a damaged project or one of a later version.
LoadedProject parseProject(const QByteArray& bytes, const QString& folder, const Task& task = {});

/// The two steps of parseProject(). A recovery file's changes are made between them, because they
/// are changes to the project as it was stored. The second migrates an older version, and mends
/// the nesting of events.
LoadedProject parseAsStored(const QByteArray& bytes, const QString& folder, const Task& task = {});
void bringUpToDate(LoadedProject& loaded);

/// The text of a change, for a recovery file. Paths stay absolute, and `rowOrder` is left out.
QByteArray changeJson(const ProjectChange& change, const QJsonObject& origin);

/// Makes the change that changeJson() wrote. Throws Error, and changes nothing, if it is damaged.
void applyChangeJson(const QByteArray& bytes, LoadedProject& loaded, const Task& task = {});

/// The deployments as a project file lists them, for another file that holds some.
QJsonArray deploymentsJson(const std::vector<Deployment>& deployments);
/// Reads such a list from the member "deployments" of `owner`. Throws Error if it is damaged.
std::vector<Deployment> storedDeployments(const QJsonObject& owner);

/// Whether `bytes` begin as a project does and no table can.
bool looksLikeProject(const QByteArray& bytes);

/// Throws Error, with no file name, if `bytes` are a project of a later version.
void refuseLaterVersion(const QByteArray& bytes);

} // namespace chirpscope
