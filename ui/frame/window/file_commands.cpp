#include "ui/frame/window/file_commands.h"

#include "core/audio/recording_list.h"
#include "core/base/qt/files.h"
#include "core/demo/demo_files.h"
#include "core/document/relink.h"
#include "core/tables/project_file.h"
#include "ui/frame/storage/project_store.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/label_list.h"
#include "ui/model/project_model.h"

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

bool isTable(const QString& path) {
    return QStringList{"csv", "tsv", "txt", "xlsx", "textgrid", "svl", "eaf", "data", "json"}
        .contains(QFileInfo(path).suffix(), Qt::CaseInsensitive);
}

QString soundPatterns() {
    const QString patterns = recordingPatterns().join(' ');
    return patterns + ' ' + patterns.toUpper();
}

QString lastFolder() {
    return QFileInfo(FileCommands::recent().value(0)).path();
}

QStringList withFoldersListed(const QStringList& paths, QStringList& passedOver, const Task& task) {
    QStringList files;
    for (const QString& path : paths) {
        files +=
            QFileInfo(path).isDir() ? recordingsIn(path, task, &passedOver) : QStringList{path};
    }
    if (files.empty()) {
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
      searchJob_(workspace_.jobs, Lane::Files, tr("Looking for recordings")) {
    const ProjectModel* project = &window.project();
    connect(&window.store(), &ProjectStore::used, this, remember);
    connect(project, &ProjectModel::listChanged, this, [this] { searchJob_.drop(); });
    connect(project, &ProjectModel::shownChanged, this, &FileCommands::watchShown);
    connect(&watcher_, &QFileSystemWatcher::fileChanged, this, &FileCommands::reportChanged);
    connect(project, &ProjectModel::failedToShow, this,
            [this, project](std::size_t index, const QString& message) {
                Notice notice{.text = message};
                if (!QFileInfo::exists(project->at(index).path)) {
                    notice.actionText = tr("Locate…");
                    notice.action = locating(index);
                }
                emit workspace_.noticed(notice);
            });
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
                        const Then& then) {
    struct Found {
        QStringList files;
        qsizetype first;
        ProjectModel::Opened opened;
        QStringList passedOver;
    };
    job_.title = tr("Opening %1").arg(QFileInfo(paths.front()).fileName());
    job_.start(
        [paths, prepare, preset = *workspace_.preset](const Task& task) {
            prepare();
            QStringList passedOver;
            const QStringList files = withFoldersListed(paths, passedOver, task.slice(0, 0));
            const qsizetype first = firstReadable(files, task.slice(0, 0));
            return Found{files, first, ProjectModel::open({files[first]}, {}, preset, task),
                         passedOver};
        },
        [this, into, then](const Found& found) {
            const auto adopt = [this, found, then] {
                ProjectModel& project = window_.project();
                const std::size_t index = project.add(found.files)[found.first];
                if (project.at(index).timeExpansion) {
                    project.show({index}, then);
                } else {
                    project.present({index}, found.opened);
                    then();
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
            window_.store().confirmLeaving([this, adopt] {
                window_.store().startAfresh(true);
                adopt();
            });
        });
}

void FileCommands::openDemo(const Then& then) {
    if (!demoFolder_) {
        demoFolder_ = std::make_shared<QTemporaryDir>(QDir::temp().filePath("chirpscope-XXXXXX"));
        // It outlives the open recordings, because Windows removes no file that is open.
        QObject::connect(&window_, &QObject::destroyed, [folder = demoFolder_] {});
    }
    if (!demoFolder_->isValid()) {
        emit workspace_.noticed({.text = tr("The demo cannot be written in %1 (%2).")
                                             .arg(QDir::tempPath(), demoFolder_->errorString())});
        demoFolder_.reset();
        return;
    }
    const QString path = demoFolder_->filePath("demo.wav");
    load(
        {path}, Into::NewProject,
        [folder = demoFolder_, path] {
            if (!QFileInfo::exists(path)) {
                writeDemo(path);
            }
        },
        [this, then] {
            const std::size_t own = workspace_.labels()->size();
            window_.tables().import(demoFolder_->filePath("demo.csv"), [this, then, own] {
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
    Then rest = then ? then : [] {};
    for (const QString& path : QStringList(paths.rbegin(), paths.rend())) {
        if (isTable(path)) {
            rest = [this, path, rest] { window_.tables().import(path, rest); };
        } else {
            (isProjectName(path) ? projects : recordings).prepend(path);
        }
    }
    if (!recordings.empty()) {
        const Then remembering = [recordings, rest] {
            remember(recordings.front());
            rest();
        };
        rest = [=, this] {
            load(recordings, projects.empty() ? into : Into::ThisProject, [] {}, remembering);
        };
    }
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

void FileCommands::reportMissing() {
    searchJob_.start(
        [project = window_.project().snapshot()](const Task&) {
            return missingRecordings(project);
        },
        [this](const std::vector<std::size_t>& missing) {
            if (missing.empty()) {
                return;
            }
            QStringList paths;
            for (const std::size_t index : missing) {
                paths << window_.project().at(index).path;
            }
            const QString text =
                missing.size() > 1 ? tr("%1 recordings are not where the project left them. Their "
                                        "events are kept.")
                                         .arg(missing.size())
                : paths.front().isEmpty()
                    ? tr("The project does not say which recording its events belong to.")
                    : tr("%1 is not there. Its events are kept.").arg(paths.front());
            emit workspace_.noticed({Notice::Kind::Warning, text,
                                     paths.size() > 1 ? paths : QStringList(), tr("Locate…"),
                                     locating(missing.front())});
        });
}

std::function<void()> FileCommands::locating(std::size_t index) {
    // By its path, since recordings may come or go while a notice waits.
    return [this, path = window_.project().at(index).path] {
        if (const auto now = window_.project().paths().indexOf(path); now >= 0) {
            locate(now);
        }
    };
}

void FileCommands::locate(std::size_t index) {
    if (index >= window_.project().size()) {
        return;
    }
    const QString name = QFileInfo(window_.project().at(index).path).fileName();
    const QString path = QFileDialog::getOpenFileName(
        &window_, tr("Locate %1").arg(name), QFileInfo(window_.store().path()).path(),
        tr("Recordings (%1);;All files (*)").arg(soundPatterns()), nullptr,
        QFileDialog::HideNameFilterDetails);
    if (path.isEmpty()) {
        return;
    }
    if (const auto known = window_.project().paths().indexOf(path);
        known >= 0 && std::cmp_not_equal(known, index)) {
        emit workspace_.noticed(
            {.text = fileError(path, tr("it is in the project already.")).what()});
        return;
    }
    searchJob_.start(
        [project = window_.project().snapshot(), index, path](const Task&) {
            probeRecording(path); // says so if it is no recording
            return relinksLike(project, index, path);
        },
        [this](const Relinks& found) { relink(found); });
}

void FileCommands::searchForMissing() {
    const QString folder = QFileDialog::getExistingDirectory(
        &window_, tr("Look for Missing Recordings In"), QFileInfo(window_.store().path()).path());
    if (!folder.isEmpty()) {
        searchJob_.start([project = window_.project().snapshot(), folder](
                             const Task& task) { return relinksWithin(project, folder, task); },
                         [this](const Relinks& found) { relink(found); });
    }
}

void FileCommands::relink(const Relinks& paths) {
    emit workspace_.succeeded(tr("Recordings found: %1").arg(paths.size()));
    if (paths.empty()) {
        reportMissing();
        return;
    }
    ProjectModel& project = window_.project();
    const ProjectModel::Indices shown = project.shown();
    project.relink(paths);
    project.show(shown.empty() ? ProjectModel::Indices{paths.begin()->first} : shown,
                 [this] { reportMissing(); });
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
             locating(index)});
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
