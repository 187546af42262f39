#pragma once

#include "core/tables/project_json.h"

namespace chirpscope {

/// A file that holds a project and then each change to it, so that keeping it up to date costs as
/// much as the change. It is written whole again once the changes outweigh the project.
class Journal {
public:
    /// Empty until something has been written.
    const QString& path() const { return path_; }

    /// Returns once the file at `path` gives `project`, and is on the disk. Throws Error if it
    /// cannot be written: the file then gives what it gave before.
    void write(const QString& path, Project project, const QJsonObject& origin);
    /// Gives the file, if there is one, another name.
    void moveTo(const QString& path);
    void remove();

    /// Also reads a plain project file. A last change that was cut short is left out. Throws Error,
    /// naming the file, if the project before the changes is damaged.
    static LoadedProject read(const QString& path, const Task& task = {});

private:
    /// False if the file had better be written whole.
    bool append(const Project& project, const QJsonObject& origin);

    QString path_;
    /// What the file gives. Empty if its end is in doubt.
    std::optional<Project> written_;
    QJsonObject origin_;
    qint64 projectBytes_ = 0;
    qint64 allBytes_ = 0;
};

} // namespace chirpscope
