#include "ui/frame/storage/project_store.h"

#include "core/base/qt/files.h"
#include "core/base/qt/output_file.h"
#include "core/document/event_tracks.h"
#include "core/tables/project_clocks.h"
#include "core/tables/project_file.h"
#include "ui/frame/storage/window_layout.h"
#include "ui/frame/style/question.h"
#include "ui/frame/window/export_dialog.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/project_model.h"
#include "ui/model/user_folders.h"

#include <QApplication>
#include <QFileDialog>
#include <QPointer>

namespace chirpscope::ui {
namespace {

QString recoveryFolder() {
    return dataFolder() + "/recovery";
}

/// Unsaved work from version 0.2 names the plain demo, `demo.wav`.
bool isDemo(const QString& path) {
    return isInDemoFolder(path) && (path.endsWith("/pond.wav") || path.endsWith("/demo.wav"));
}

/// The demo's folder goes when the program ends, so a saved project names a copy that stays.
Project withLastingDemo(Project project) {
    const QString folder = dataFolder();
    for (ProjectRecording& recording : project.recordings) {
        if (!isDemo(recording.path)) {
            continue;
        }
        const QString copy = folder + "/" + QFileInfo(recording.path).fileName();
        if (!QFile::exists(copy) && QFile::exists(recording.path)) {
            QFile demo(recording.path);
            openForReading(demo);
            QDir().mkpath(folder);
            writeWhole(copy, demo.readAll());
        }
        recording.path = copy;
    }
    return project;
}

QString describeWork(const LoadedProject& loaded) {
    std::size_t events = 0;
    std::size_t tracks = 0;
    for (const ProjectRecording& recording : loaded.project.recordings) {
        events += recording.events.size();
        tracks += trackCountOf(recording);
    }
    const auto& recordings = loaded.project.recordings;
    const QString name =
        !loaded.path.isEmpty() || recordings.empty() ? loaded.path : recordings.front().path;
    return ProjectStore::tr("%1\nRecordings: %2. Events: %3. Tracks: %4.")
        .arg(QFileInfo(name).fileName(), QString::number(recordings.size()),
             QString::number(events), QString::number(tracks));
}

} // namespace

ProjectStore::ProjectStore(MainWindow& window)
    : window_(window), readJob_(window.workspace().jobs, Lane::Files),
      saveJob_(window.workspace().jobs, Lane::Files),
      handOverJob_(window.workspace().jobs, Lane::Files) {
    Workspace& workspace = window.workspace();
    recovery_ = std::make_shared<RecoveryWriter>(
        recoveryFolder(), [owner = QPointer(&workspace)](const QString& message) {
            QMetaObject::invokeMethod(qApp, [owner, message] {
                if (owner) {
                    emit owner->noticed({.text = message});
                }
            });
        });
    // A run of edits does not put the copy off: it is made this long after the first of them.
    protectSoon_.setInterval(100);
    protectSoon_.setSingleShot(true);
    connect(&protectSoon_, &QTimer::timeout, this, &ProjectStore::protect);

    const auto noteEdit = [this] {
        edited_ = true;
        noteChange();
    };
    QUndoStack& history = workspace.events.history();
    connect(&history, &QUndoStack::indexChanged, this, &ProjectStore::noteChange);
    connect(&workspace.events, &EventList::thresholdChanged, this, noteEdit);
    connect(&workspace.document, &Document::exportedChanged, this, &ProjectStore::noteChange);
    connect(&window.project(), &ProjectModel::shownChanged, this, &ProjectStore::noteChange);
    connect(&window.project(), &ProjectModel::edited, this, noteEdit);
    connect(&workspace, &Workspace::settingsChanged, this, noteEdit);
    connect(&workspace.document, &Document::changed, this, [this](const DocumentChange& change) {
        labelsEdited_ = labelsEdited_ || (change.changesLabels() && change.in.recordings.empty());
    });
}

bool ProjectStore::isModified() const {
    if (path_.isEmpty()) { // someone who only looks, or has exported all, needs no project file
        return recovered_ || window_.workspace().document.holdsUnexportedWork();
    }
    return recovered_ || edited_ || !window_.workspace().events.history().isClean();
}

void ProjectStore::noteChange() {
    ++revision_;
    if (!protectSoon_.isActive()) {
        protectSoon_.start();
    }
    emit stateChanged();
}

Project ProjectStore::whole() const {
    Project project = window_.project().snapshot();
    project.layout = layoutOf(window_);
    return project;
}

void ProjectStore::protect() {
    if (isModified() || hasUnsavedLabels()) {
        recovery_->keep(whole(), path_, stamp_);
    } else if (window_.project().size() > 0) {
        recovery_->prepare(whole());
    } else {
        recovery_->clear();
    }
}

void ProjectStore::abandon() {
    protectSoon_.stop();
    recovery_->clear();
}

void ProjectStore::confirmLeaving(const Then& then) {
    window_.finishTyping();
    const Then again = [this, then] { confirmLeaving(then); }; // edits go on while it is saved
    if (saveJob_.isRunning()) {
        afterSave_ = again;
        return;
    }
    if (!isModified()) {
        then();
        return;
    }
    const QString what =
        path_.isEmpty() ? tr("This work has not been saved in a project.")
                        : tr("%1 has changes that are not saved.").arg(QFileInfo(path_).fileName());
    const auto answer =
        ask(window_, tr("Unsaved Work"), what, tr("Save it, or it will be lost."),
            {{QMessageBox::Save, path_.isEmpty() ? tr("Save Project…") : tr("Save")},
             {QMessageBox::Discard, tr("Discard Changes")},
             {QMessageBox::Cancel, tr("Cancel")}});
    if (answer == QMessageBox::Discard) {
        then();
    } else if (answer == QMessageBox::Save) {
        save(again);
    }
}

Project ProjectStore::labelsToPassOn() const {
    const Project old = window_.project().snapshot();
    Project next{.labels = old.labels, .attributeValues = old.attributeValues};
    std::erase_if(next.labels,
                  [this](const Label& label) { return passingLabels.contains(label.name); });
    return next;
}

void ProjectStore::startAfresh(Keep keep) {
    labelsEdited_ = hasUnsavedLabels() && keep == Keep::SettingsAndLabels;
    LoadedProject fresh;
    if (keep == Keep::SettingsAndLabels) {
        fresh.project = labelsToPassOn();
    }
    if (keep == Keep::Nothing) {
        window_.workspace().preset.set({});
    } else {
        fresh.project.settings = window_.project().snapshot().settings;
    }

    adopt(fresh, false, {});
}

void ProjectStore::adopt(LoadedProject loaded, bool modified, const Then& then) {
    readJob_.drop();
    passingLabels.clear();
    const QJsonObject layout = loaded.project.layout;
    const bool hasRecordings = !loaded.project.recordings.empty();
    loaded.warnings += window_.project().reset(std::move(loaded.project));
    restoreChoices(window_, layout);
    rememberExportFolder({});
    path_ = loaded.path;
    stamp_ = loaded.stamp;
    edited_ = false;
    recovered_ = modified;
    noteChange();
    const auto finish = [this, warnings = loaded.warnings, hasRecordings, then] {
        if (!warnings.empty()) {
            emit window_.workspace().noticed({Notice::Kind::Warning,
                                              QFileInfo(path_).fileName() + ": " + warnings.front(),
                                              warnings.size() > 1 ? warnings : QStringList()});
        }
        if (hasRecordings) {
            window_.files().missing().report();
        }
        if (then) {
            then();
        }
    };
    hasRecordings ? restoreLayout(window_, layout, finish) : finish();
}

void ProjectStore::open(const QString& path, const Then& then) {
    readJob_.title = tr("Opening %1").arg(QFileInfo(path).fileName());
    readJob_.onFailure = {};
    // Read twice: first so that no work is given up for a file that cannot be opened, and again
    // because the answer may be to save into this very file.
    const auto read = [path](const Task& task) { return readProject(path, task); };
    const auto take = [this, then](LoadedProject loaded) {
        emit used(loaded.path);
        adopt(std::move(loaded), false, then);
    };
    readJob_.start(read, [this, read, take](LoadedProject loaded) {
        window_.finishTyping();
        if (isModified() || saveJob_.isRunning()) {
            confirmLeaving([this, read, take] { readJob_.start(read, take); });
        } else {
            take(std::move(loaded));
        }
    });
}

void ProjectStore::save(const Then& then) {
    if (saveJob_.isRunning()) { // its path and stamp are not known yet
        afterSave_ = [this, then] { save(then); };
    } else if (path_.isEmpty()) {
        chooseSaveAs(then);
    } else {
        write(path_, stamp_, then);
    }
}

void ProjectStore::chooseSaveAs(const Then& then) {
    QFileDialog dialog(&window_, tr("Save Project"), {}, tr("Chirpscope projects (*.chirpscope)"));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix("chirpscope");
    const QFileInfo near(path_.isEmpty() ? window_.project().paths().value(0) : path_);
    const QDir folder = path_.isEmpty() ? window_.project().folder() : near.dir();
    // Never the project's own name, which may by now hold another window's work.
    const QString name = !path_.isEmpty() ? tr("%1 copy").arg(near.completeBaseName())
                         : window_.project().size() == 1 ? near.completeBaseName()
                                                         : folder.dirName();
    dialog.selectFile((isDemo(near.filePath()) ? QDir::home() : folder)
                          .filePath(name + projectExtension.toString()));
    if (dialog.exec() != QDialog::Accepted) {
        return;
    }
    const QString path = dialog.selectedFiles().front();
    if (isProjectName(path)) {
        saveAs(path, then);
    } else { // never over a recording or a table, nor unasked over another project
        write(path + projectExtension.toString(), QByteArray(), then);
    }
}

void ProjectStore::saveAs(const QString& path, const Then& then) {
    write(path, std::nullopt, then);
}

void ProjectStore::write(const QString& path, const std::optional<QByteArray>& stamp,
                         const Then& then) {
    if (saveJob_.isRunning()) {
        afterSave_ = [=, this] { write(path, stamp, then); };
        return;
    }
    window_.finishTyping();
    saveJob_.onFailure = [this](const QString& message) {
        afterSave_ = {};
        emit window_.workspace().noticed({.text = message + tr(" Your work is still here."),
                                          .actionText = tr("Save As…"),
                                          .action = [this] { chooseSaveAs(); }});
    };
    saveJob_.start(
        [path, stamp, project = whole()](const Task&) -> std::optional<QByteArray> {
            try {
                Project saved = withLastingDemo(project);
                rememberRecordings(saved);
                return saveProject(path, saved, stamp);
            } catch (const ProjectConflict&) {
                return std::nullopt;
            }
        },
        [this, path, then, revision = revision_](const std::optional<QByteArray>& saved) {
            const Then waiting = std::exchange(afterSave_, {});
            if (!saved) {
                resolveConflict(path, then);
                return;
            }
            path_ = QFileInfo(path).absoluteFilePath();
            stamp_ = *saved;
            recovered_ = false;
            edited_ = revision != revision_;
            window_.workspace().events.history().setClean();
            protect(); // at once: the copy's stamp is out of date
            emit stateChanged();
            emit used(path_);
            emit window_.workspace().succeeded(tr("Saved %1").arg(QDir::toNativeSeparators(path_)));
            for (const Then& next : {then, waiting}) {
                if (next) {
                    next();
                }
            }
        });
}

void ProjectStore::resolveConflict(const QString& path, const Then& then) {
    const auto answer = ask(window_, tr("Project Changed"),
                            tr("%1 holds work that another window or program has saved.")
                                .arg(QFileInfo(path).fileName()),
                            tr("Save yours under another name to keep both."),
                            {{QMessageBox::Save, tr("Save As…")},
                             {QMessageBox::Discard, tr("Overwrite")},
                             {QMessageBox::Cancel, tr("Cancel")}});
    if (answer == QMessageBox::Save) {
        chooseSaveAs(then);
    } else if (answer == QMessageBox::Discard) {
        saveAs(path, then);
    }
}

void ProjectStore::offerRecovery(const Then& otherwise) {
    offer(findRecoveries(recoveryFolder()), otherwise);
}

void ProjectStore::offer(std::vector<Recovery> left, const Then& otherwise) {
    if (left.empty()) {
        otherwise();
        return;
    }
    const Recovery work = left.front();
    left.erase(left.begin());
    readJob_.title.clear();
    readJob_.onFailure = [=, this](const QString& message) {
        work.setAside();
        ask(window_, tr("Recovery"),
            tr("Unsaved work was found, but it cannot be read. Saved projects are not affected."),
            message, {{QMessageBox::Ok, tr("Carry On")}});
        QMetaObject::invokeMethod(
            this, [=, this] { offer(left, otherwise); }, Qt::QueuedConnection);
    };
    readJob_.start(
        [work](const Task& task) { return work.read(task); },
        [=, this](LoadedProject loaded) {
            const auto answer = ask(window_, tr("Recovery"),
                                    tr("Chirpscope stopped with unsaved work, last changed %1.")
                                        .arg(work.written.toString("yyyy-MM-dd hh:mm")),
                                    describeWork(loaded),
                                    {{QMessageBox::Open, tr("Recover")},
                                     {QMessageBox::Discard, tr("Discard It")},
                                     {QMessageBox::Cancel, tr("Ask Next Time")}});
            if (answer != QMessageBox::Open) {
                if (answer == QMessageBox::Discard) {
                    work.discard();
                }
                offer(left, otherwise);
                return;
            }
            recovery_->keep(loaded.project, loaded.path, loaded.stamp);
            adopt(std::move(loaded), true, {});
            handOverJob_.start(
                [work, writer = recovery_](const Task&) {
                    if (writer->flush()) { // the old copy goes only once this window has its own
                        work.discard();
                    }
                    return true;
                },
                [](bool) {});
        });
}

} // namespace chirpscope::ui
