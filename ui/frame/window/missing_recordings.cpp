#include "ui/frame/window/missing_recordings.h"

#include "core/audio/recording_list.h"
#include "core/base/qt/files.h"
#include "core/document/relink.h"
#include "ui/frame/storage/project_store.h"
#include "ui/frame/style/question.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/project_model.h"

#include <QFileDialog>
#include <QGridLayout>
#include <QLabel>

namespace chirpscope::ui {
namespace {

/// Asks for the file that was at `wanted`, in a dialog that says where that was.
QString askWhereItIs(QWidget& window, const QString& wanted, const QString& startFolder) {
    const QFileInfo file(wanted);
    QFileDialog dialog(
        &window, MissingRecordings::tr("Locate %1").arg(file.fileName()), startFolder,
        MissingRecordings::tr("Recordings (%1);;All files (*)").arg(soundPatterns()));
    // The system's own dialog takes no text of ours.
    dialog.setOptions(QFileDialog::DontUseNativeDialog | QFileDialog::HideNameFilterDetails);
    dialog.setFileMode(QFileDialog::ExistingFile);
    if (!wanted.isEmpty()) {
        auto* text = new QLabel(
            MissingRecordings::tr("%1 of the folder \"%2\", last seen in %3")
                .arg(file.fileName(), file.dir().dirName(), QDir::toNativeSeparators(file.path())));
        text->setObjectName("wanted");
        text->setTextFormat(Qt::PlainText);
        text->setWordWrap(true);
        auto* grid = qobject_cast<QGridLayout*>(dialog.layout());
        const int row = grid->rowCount();
        grid->addWidget(new QLabel(MissingRecordings::tr("Wanted:")), row, 0);
        grid->addWidget(text, row, 1, 1, -1);
    }
    return dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().front() : QString();
}

} // namespace

QString soundPatterns() {
    const QString patterns = recordingPatterns().join(' ');
    return patterns + ' ' + patterns.toUpper();
}

MissingRecordings::MissingRecordings(MainWindow& window)
    : window_(window), workspace_(window.workspace()),
      job_(workspace_.jobs, Lane::Files, tr("Looking for recordings")) {
    const ProjectModel* project = &window.project();
    connect(project, &ProjectModel::listChanged, this, [this] { job_.drop(); });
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

void MissingRecordings::report() {
    job_.start([project = window_.project().snapshot()](
                   const Task&) { return missingRecordings(project); },
               [this](const std::vector<std::size_t>& missing) {
                   if (missing.empty()) {
                       return;
                   }
                   QStringList paths;
                   for (const std::size_t index : missing) {
                       paths << window_.project().at(index).path;
                   }
                   const QString text =
                       missing.size() > 1
                           ? tr("%1 recordings are not where the project left them. Their "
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

std::function<void()> MissingRecordings::locating(std::size_t index) {
    // By its path, since recordings may come or go while a notice waits.
    return [this, path = window_.project().at(index).path] {
        if (const auto now = window_.project().paths().indexOf(path); now >= 0) {
            locate(now);
        }
    };
}

void MissingRecordings::locate(std::size_t index) {
    if (index >= window_.project().size()) {
        return;
    }
    const QString path = askWhereItIs(window_, window_.project().at(index).path,
                                      QFileInfo(window_.store().path()).path());
    if (path.isEmpty()) {
        return;
    }
    job_.start(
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
                    report();
                    return;
                }
            }
            relink(found);
        });
}

void MissingRecordings::search() {
    const QString folder = QFileDialog::getExistingDirectory(
        &window_, tr("Look for Missing Recordings In"), QFileInfo(window_.store().path()).path());
    if (folder.isEmpty()) {
        return;
    }
    job_.start(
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

void MissingRecordings::relink(const Relinks& paths) {
    emit workspace_.succeeded(tr("Recordings found: %1").arg(paths.size()));
    if (paths.empty()) {
        report();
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
    project.show(shown, [this] { report(); });
}

} // namespace chirpscope::ui
