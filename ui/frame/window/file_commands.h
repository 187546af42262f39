#pragma once

#include "ui/frame/storage/table_commands.h"

#include <QFileSystemWatcher>
#include <QTemporaryDir>

namespace chirpscope::ui {

class MainWindow;

/// Opening recordings, folders and projects, and finding recordings that have moved. What is open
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

    /// Says how many of the project's recordings are not where they were, if any.
    void reportMissing();
    /// Asks where a recording is now. Others that moved with it follow. A file that may be another
    /// recording is taken only if the user agrees.
    void locate(std::size_t index);
    /// Asks for a folder, and looks in it for all that are missing.
    void searchForMissing();

    /// Recordings, folders and projects, the newest first.
    static QStringList recent();

private:
    /// What a notice's "Locate…" does.
    std::function<void()> locating(std::size_t index);
    /// Takes the folders that turned out to hold only tables.
    using ThenImport = std::function<void(const QStringList& tableFolders)>;
    /// `prepare` runs first, on the worker.
    void load(const QStringList& paths, Into into, const std::function<void()>& prepare,
              const ThenImport& then);
    void relink(const std::map<std::size_t, QString>& paths);
    /// Leaves the present project for one of `files`, which `adopt` then adds.
    void startProjectWith(const QStringList& files, const std::function<void()>& adopt);
    void offerLabelsOf(const Project& last);
    void watchShown();
    void reportChanged(const QString& path);

    MainWindow& window_;
    Workspace& workspace_;
    std::shared_ptr<QTemporaryDir> demoFolder_;
    QFileSystemWatcher watcher_;
    Job job_;
    Job searchJob_;
};

} // namespace chirpscope::ui
