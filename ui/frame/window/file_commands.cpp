#include "ui/frame/window/file_commands.h"

#include "core/analysis/energy_settings.h"
#include "core/audio/recording_list.h"
#include "core/base/number_text.h"
#include "core/base/qt/files.h"
#include "core/demo/demo_files.h"
#include "core/document/relink.h"
#include "core/tables/project_file.h"
#include "core/tables/table_matching.h"
#include "ui/frame/storage/project_store.h"
#include "ui/frame/style/question.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/project_model.h"

#include <QFileDialog>
#include <QGridLayout>
#include <QLabel>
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

QString soundPatterns() {
    const QString patterns = recordingPatterns().join(' ');
    return patterns + ' ' + patterns.toUpper();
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

/// Asks for the file that was at `wanted`, in a dialog that says where that was.
QString askWhereItIs(QWidget& window, const QString& wanted, const QString& startFolder) {
    const QFileInfo file(wanted);
    QFileDialog dialog(&window, FileCommands::tr("Locate %1").arg(file.fileName()), startFolder,
                       FileCommands::tr("Recordings (%1);;All files (*)").arg(soundPatterns()));
    // The system's own dialog takes no text of ours.
    dialog.setOptions(QFileDialog::DontUseNativeDialog | QFileDialog::HideNameFilterDetails);
    dialog.setFileMode(QFileDialog::ExistingFile);
    if (!wanted.isEmpty()) {
        auto* text = new QLabel(
            FileCommands::tr("%1 of the folder \"%2\", last seen in %3")
                .arg(file.fileName(), file.dir().dirName(), QDir::toNativeSeparators(file.path())));
        text->setObjectName("wanted");
        text->setTextFormat(Qt::PlainText);
        text->setWordWrap(true);
        auto* grid = qobject_cast<QGridLayout*>(dialog.layout());
        const int row = grid->rowCount();
        grid->addWidget(new QLabel(FileCommands::tr("Wanted:")), row, 0);
        grid->addWidget(text, row, 1, 1, -1);
    }
    return dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().front() : QString();
}

/// Names the notices about what a project may take over from the last, so that they can be
/// withdrawn.
QString carriedOver() {
    return "carried over";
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
                [this, adopt, files = found.files] { startProjectWith(files, adopt); });
        });
}

void FileCommands::startProjectWith(const QStringList& files, const std::function<void()>& adopt) {
    // Labels go on to the next file of a folder, and wherever they would be lost otherwise. For
    // what may be another study, they are only offered.
    ProjectStore& store = window_.store();
    const ProjectModel& old = window_.project();
    const bool elsewhere =
        old.size() > 0 && QFileInfo(old.at(0).path).dir() != QFileInfo(files.front()).dir();
    const bool passOn = !elsewhere || store.hasUnsavedLabels();
    const Project labels = store.labelsToPassOn();
    store.startAfresh(passOn ? ProjectStore::Keep::SettingsAndLabels
                             : ProjectStore::Keep::Settings);
    // One band for all events would give nonsense for another animal.
    SettingsGroup& measuring = workspace_.measurementSettings;
    const Settings before = *measuring;
    const bool dropsBand = elsewhere && before.isSet(energy_setting::band);
    if (dropsBand) {
        measuring.set(Settings(before).set(energy_setting::band, std::string()));
    }
    window_.places().openIn(files.size() > 1 ? Place::Annotate : Place::Study);
    adopt();
    if (!passOn) {
        offerLabelsOf(labels);
    }
    if (const Preset& preset = *workspace_.preset; elsewhere && preset.band) {
        emit workspace_.noticed({Notice::Kind::News,
                                 tr("The animal preset is still “%1”, which shows %2 to %3.")
                                     .arg(preset.name, qs(frequencyText(preset.band->low, 3)),
                                          qs(frequencyText(preset.band->high, 3))),
                                 {},
                                 tr("Use Auto"),
                                 [this] { workspace_.applyPreset({}); },
                                 carriedOver()});
    }
    if (dropsBand) {
        emit workspace_.noticed(
            {Notice::Kind::News,
             tr("The last project measured all events in one band. Here each box has its own."),
             {},
             tr("Use That Band"),
             [&measuring, band = before.text(energy_setting::band)] {
                 measuring.set(Settings(*measuring).set(energy_setting::band, band));
             },
             carriedOver()});
    }
    // Whoever starts to work has answered them all.
    connect(
        &workspace_.document, &Document::changed, this,
        [this] { emit workspace_.rewritten(carriedOver()); }, Qt::SingleShotConnection);
}

void FileCommands::offerLabelsOf(const Project& last) {
    if (last.labels.empty() && last.attributeValues.empty()) {
        return;
    }
    const auto take = [this, last] {
        workspace_.document.edit(tr("keep labels"), [&](Project& project) {
            if (project.attributeValues.empty()) {
                project.attributeValues = last.attributeValues;
            }
            addLabels(project.labels, project.attributeValues, last.labels);
        });
    };

    emit workspace_.noticed({Notice::Kind::News,
                             tr("Do you want the last project's labels and attributes here too?"),
                             {},
                             tr("Use Them"),
                             take,
                             carriedOver()});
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
        [this, then](const QStringList& /*tableFolders*/) {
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
    const QString path = askWhereItIs(window_, window_.project().at(index).path,
                                      QFileInfo(window_.store().path()).path());
    if (path.isEmpty()) {
        return;
    }
    searchJob_.start(
        [project = window_.project().snapshot(), index, path](const Task&) {
            probeRecording(path); // says so if it is no recording
            const Relinks found = relinksLike(project, index, path);
            return std::pair(found, doubtsAbout(project, found)[index]);
        },
        [this, index, path](const std::pair<Relinks, QStringList>& outcome) {
            auto [found, doubts] = outcome;
            const ProjectModel& project = window_.project();
            const qsizetype known = project.paths().indexOf(found[index]);
            const bool isTaken = known >= 0 && std::cmp_not_equal(known, index);
            if (isTaken && !canAbsorb(project.at(index), project.at(known))) {
                emit workspace_.noticed(
                    {.text = fileError(path, tr("it is in the project already, with tracks "
                                                "or a time expansion of its own."))
                                 .what()});
                return;
            }
            if (!doubts.empty()) {
                doubts << tr("If you use it, the events of %1 (%2) move to it.")
                              .arg(QDir::toNativeSeparators(project.at(index).path),
                                   QString::number(project.at(index).events.size()));
                if (found.size() > 1) {
                    doubts << tr("Other missing recordings follow in the same way (%1).")
                                  .arg(found.size() - 1);
                }
                if (ask(window_, tr("Locate"),
                        tr("%1 may be another recording.").arg(QDir::toNativeSeparators(path)),
                        doubts.join(' '),
                        {{QMessageBox::Cancel, tr("Cancel")},
                         {QMessageBox::Yes, tr("Use It Anyway")}}) != QMessageBox::Yes) {
                    reportMissing();
                    return;
                }
            }
            relink(found);
        });
}

void FileCommands::searchForMissing() {
    const QString folder = QFileDialog::getExistingDirectory(
        &window_, tr("Look for Missing Recordings In"), QFileInfo(window_.store().path()).path());
    if (folder.isEmpty()) {
        return;
    }
    searchJob_.start(
        [project = window_.project().snapshot(), folder](const Task& task) {
            const Relinks found = relinksWithin(project, folder, task);
            return std::pair(found, doubtsAbout(project, found));
        },
        [this](const std::pair<Relinks, RelinkDoubts>& outcome) {
            Relinks found = outcome.first;
            const RelinkDoubts& doubts = outcome.second;
            if (!doubts.empty() &&
                ask(window_, tr("Locate"),
                    tr("Some of the files found may be other recordings (%1 of %2).")
                        .arg(doubts.size())
                        .arg(found.size()),
                    tr("One is %1. %2")
                        .arg(QDir::toNativeSeparators(found[doubts.begin()->first]),
                             doubts.begin()->second.join(' ')),
                    {{QMessageBox::Cancel, tr("Leave Those")},
                     {QMessageBox::Yes, tr("Use Them Anyway")}}) != QMessageBox::Yes) {
                std::erase_if(found, [&](const auto& one) { return doubts.contains(one.first); });
            }
            relink(found);
        });
}

void FileCommands::relink(const Relinks& paths) {
    emit workspace_.succeeded(tr("Recordings found: %1").arg(paths.size()));
    if (paths.empty()) {
        reportMissing();
        return;
    }
    ProjectModel& project = window_.project();
    QStringList toShow;
    for (const std::size_t index : project.shown()) {
        toShow << (paths.contains(index) ? paths.at(index) : project.at(index).path);
    }
    project.relink(paths);
    // By their paths, because two entries may have become one.
    const QStringList now = project.paths();
    toShow.removeDuplicates();
    ProjectModel::Indices shown;
    for (const QString& path : toShow.empty() ? QStringList{paths.begin()->second} : toShow) {
        shown.push_back(now.indexOf(path));
    }
    project.show(shown, [this] { reportMissing(); });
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
