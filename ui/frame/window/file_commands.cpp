#include "ui/frame/window/file_commands.h"

#include "core/audio/recording_list.h"
#include "core/base/qt/files.h"
#include "core/demo/demo_files.h"
#include "core/tables/project_file.h"
#include "core/tables/table_matching.h"
#include "ui/frame/storage/project_store.h"
#include "ui/frame/window/carry_over.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/project_model.h"
#include "ui/model/user_folders.h"

#include <QFileDialog>
#include <QSettings>

namespace chirpscope::ui {
namespace {

constexpr auto recentKey = "recentRecordings";

void remember(const QString& path) {
    QStringList recent = FileCommands::recent();
    recent.prepend(absolutePathOf(path));
    recent.removeDuplicates();
    QSettings().setValue(recentKey, recent.mid(0, 10));
}

QString lastFolder() {
    return QFileInfo(FileCommands::recent().value(0)).path();
}

/// Folders that hold tables and no recordings are added to `ofTables`.
QStringList withFoldersListed(const QStringList& paths, QStringList& passedOver,
                              QStringList& ofTables, const Task& task) {
    QStringList files;
    for (const QString& path : paths) {
        const QStringList own =
            QFileInfo(path).isDir() ? recordingsIn(path, task, &passedOver) : QStringList{path};
        if (own.empty() && !tablesIn(path, true, task).empty()) {
            ofTables << path;
        }
        files += own;
    }
    if (files.empty() && ofTables.empty()) {
        throw fileError(paths.front(), "there are no recordings in this folder.");
    }
    return files;
}

/// The place of the first of `files` that can be read. If none can, the first will say why.
qsizetype firstReadable(const QStringList& files, const Task& task) {
    for (qsizetype place = 0; files.size() > 1 && place < files.size(); ++place) {
        if (probeRecordings({files[place]}, task).front().error.isEmpty()) {
            return place;
        }
    }
    return 0;
}

} // namespace

FileCommands::FileCommands(MainWindow& window)
    : window_(window), workspace_(window.workspace()), job_(workspace_.jobs, Lane::Files),
      missing_(window) {
    const ProjectModel* project = &window.project();
    connect(&window.store(), &ProjectStore::used, this, remember);
    connect(project, &ProjectModel::shownChanged, this, &FileCommands::watchShown);
    connect(&watcher_, &QFileSystemWatcher::fileChanged, this, &FileCommands::reportChanged);
}

QStringList FileCommands::recent() {
    return QSettings().value(recentKey).toStringList();
}

void FileCommands::chooseFiles(Into into) {
    const bool adding = into == Into::ThisProject;
    const QString filter = adding ? tr("Recordings (%1);;All files (*)")
                                  : tr("Recordings and projects (%1 *.chirpscope);;Projects "
                                       "(*.chirpscope);;All files (*)");
    openAll(QFileDialog::getOpenFileNames(&window_, adding ? tr("Add Recordings") : tr("Open"),
                                          lastFolder(), filter.arg(soundPatterns()), nullptr,
                                          QFileDialog::HideNameFilterDetails),
            {}, into);
}

void FileCommands::chooseFolder(Into into) {
    const QString folder = QFileDialog::getExistingDirectory(
        &window_, into == Into::ThisProject ? tr("Add a Folder") : tr("Open a Folder"),
        lastFolder());
    if (!folder.isEmpty()) {
        openAll({folder}, {}, into);
    }
}

void FileCommands::load(const QStringList& paths, Into into, const std::function<void()>& prepare,
                        const ThenImport& then) {
    struct Found {
        QStringList files;
        qsizetype first = 0;
        std::optional<ProjectModel::Opened> opened;
        QStringList passedOver;
        QStringList tableFolders;
    };
    job_.title = tr("Opening %1").arg(QFileInfo(paths.front()).fileName());
    job_.start(
        [paths, prepare, preset = *workspace_.preset](const Task& task) {
            prepare();
            Found found;
            found.files =
                withFoldersListed(paths, found.passedOver, found.tableFolders, task.slice(0, 0));
            if (!found.files.empty()) {
                found.first = firstReadable(found.files, task.slice(0, 0));
                found.opened = ProjectModel::open({found.files[found.first]}, {}, preset, task);
            }
            return found;
        },
        [this, into, then](const Found& found) {
            const Then goOn = [then, folders = found.tableFolders] { then(folders); };
            if (!found.opened) {
                goOn();
                return;
            }
            const auto adopt = [this, found, opened = *found.opened, goOn] {
                ProjectModel& project = window_.project();
                const std::size_t index = project.add(found.files)[found.first];
                if (project.at(index).timeExpansion) {
                    project.show({index}, goOn);
                } else {
                    project.present({index}, opened);
                    goOn();
                }
                if (!found.passedOver.empty()) {
                    emit workspace_.noticed(
                        {Notice::Kind::Warning,
                         tr("Some files and folders were passed over, such as %1.")
                             .arg(found.passedOver.front()),
                         found.passedOver});
                }
            };
            if (into == Into::ThisProject) {
                adopt();
                return;
            }
            window_.store().confirmLeaving(
                [this, adopt, files = found.files] { startProjectWith(window_, files, adopt); });
        });
}

void FileCommands::openDemo(const Then& then) {
    if (!demoFolder_) {
        demoFolder_ = std::make_shared<QTemporaryDir>(demoFolderPattern());
        // It outlives the open recordings, because Windows removes no file that is open.
        QObject::connect(&window_, &QObject::destroyed, [folder = demoFolder_] {});
    }
    if (!demoFolder_->isValid()) {
        emit workspace_.noticed({.text = tr("The demo cannot be written in %1 (%2).")
                                             .arg(QDir::tempPath(), demoFolder_->errorString())});
        demoFolder_.reset();
        return;
    }
    const QString path = demoFolder_->filePath("pond.wav");
    load(
        {path}, Into::NewProject,
        [folder = demoFolder_, path] {
            if (!QFileInfo::exists(path)) {
                writeDemo(path, Demo::Tutorial);
            }
        },
        [this, then](const QStringList& /*tableFolders*/) {
            const std::size_t own = workspace_.labels()->size();
            window_.tables().import(demoFolder_->filePath("pond.csv"), [this, then, own] {
                for (std::size_t n = own; n < workspace_.labels()->size(); ++n) {
                    window_.store().passingLabels << (*workspace_.labels())[n].name;
                }
                workspace_.events.history().clear();
                workspace_.events.select(0);
                if (then) {
                    then();
                }
            });
        });
}

void FileCommands::openAll(const QStringList& paths, const Then& then, Into into) {
    QStringList recordings;
    QStringList projects;
    QStringList tables;
    for (const QString& path : paths) {
        (isTableName(path) ? tables : isProjectName(path) ? projects : recordings) << path;
    }
    const auto importTables = [=, this](const QStringList& folders) {
        if (recordings.size() > folders.size()) {
            remember(recordings.front());
            window_.tables().importer().offerTablesBeside(recordings);
        }
        window_.tables().importer().import(tables + folders, then);
    };
    const Then rest = [=, this] {
        if (recordings.empty()) {
            importTables({});
        } else {
            load(recordings, projects.empty() ? into : Into::ThisProject, [] {}, importTables);
        }
    };
    if (projects.empty()) {
        rest();
        return;
    }
    window_.store().open(projects.front(), [this, projects, rest] {
        if (projects.size() > 1) {
            emit workspace_.noticed(
                {Notice::Kind::Warning,
                 tr("One project is open at a time, so only the first of %1 was opened.")
                     .arg(projects.size())});
        }
        rest();
    });
}

void FileCommands::watchShown() {
    constexpr int mostWatched = 256;
    if (!watcher_.files().empty()) {
        watcher_.removePaths(watcher_.files());
    }
    if (const QStringList paths = window_.project().shownPaths(); !paths.empty()) {
        watcher_.addPaths(paths.mid(0, mostWatched));
    }
}

void FileCommands::reportChanged(const QString& path) {
    ProjectModel& project = window_.project();
    const auto place = project.shownPaths().indexOf(path);
    if (place < 0) {
        return;
    }
    const std::size_t index = project.shown()[place];
    const QFileInfo file(path);
    if (!file.exists()) {
        emit workspace_.noticed(
            {Notice::Kind::Warning,
             tr("%1 has been moved or deleted. Its events are kept.").arg(file.fileName()),
             {},
             tr("Locate…"),
             missing_.locating(index)});
    } else if (file.size() != project.at(index).fileBytes) {
        emit workspace_.noticed(
            {Notice::Kind::Warning,
             tr("%1 has changed in length since it was opened.").arg(file.fileName()),
             {},
             tr("Open Again"),
             [&project] { project.show(project.shown()); }});
    }
}

} // namespace chirpscope::ui
