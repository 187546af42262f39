#pragma once

#include "ui/frame/storage/table_commands.h"
#include "ui/frame/window/missing_recordings.h"

#include <QFileSystemWatcher>
#include <QTemporaryDir>

namespace chirpscope::ui {

class MainWindow;

/// Opening recordings, folders and projects, and watching those that are shown. What is open
/// is replaced only once the new thing has been read, and the user has had the chance to save.
class FileCommands : public QObject {
    Q_OBJECT

public:
    using Then = TableCommands::Then;
    /// Whether recordings start a new project, or join the open one.
    enum class Into { NewProject, ThisProject };

    explicit FileCommands(MainWindow& window);

    void chooseFiles(Into into = Into::NewProject);
    void chooseFolder(Into into = Into::NewProject);
    /// A recording, a folder or a project.
    void open(const QString& path, const Then& then = {}) { openAll({path}, then); }
    void openDemo(const Then& then = {});
    /// Opens the project among `paths`, then the recordings and folders, then imports the tables
    /// and folders of tables. With none of those, it offers the tables beside the recordings.
    void openAll(const QStringList& paths, const Then& then = {}, Into into = Into::NewProject);

    MissingRecordings& missing() { return missing_; }

    /// Recordings, folders and projects, the newest first.
    static QStringList recent();

private:
    /// Takes the folders that turned out to hold only tables.
    using ThenImport = std::function<void(const QStringList& tableFolders)>;
    /// `prepare` runs first, on the worker.
    void load(const QStringList& paths, Into into, const std::function<void()>& prepare,
              const ThenImport& then);
    void watchShown();
    void reportChanged(const QString& path);

    MainWindow& window_;
    Workspace& workspace_;
    std::shared_ptr<QTemporaryDir> demoFolder_;
    QFileSystemWatcher watcher_;
    Job job_;
    MissingRecordings missing_;
};

} // namespace chirpscope::ui
