#include "ui/window/file_commands.h"

#include "core/demo/demo_files.h"

#include <QDir>
#include <QFileDialog>
#include <QSettings>

namespace chirpscope::ui {
namespace {

constexpr auto recentKey = "recentRecordings";

void remember(const QString& path) {
    QStringList recent = FileCommands::recentRecordings();
    recent.prepend(QFileInfo(path).absoluteFilePath());
    recent.removeDuplicates();
    QSettings().setValue(recentKey, recent.mid(0, 10));
}

bool isTable(const QString& path) {
    return QStringList{"csv", "tsv", "txt"}.contains(QFileInfo(path).suffix(), Qt::CaseInsensitive);
}

} // namespace

FileCommands::FileCommands(Workspace& workspace, TableCommands& tables, QWidget& window)
    : workspace_(workspace), tables_(tables), window_(window), job_(workspace.jobs, Lane::Files) {}

QStringList FileCommands::recentRecordings() {
    return QSettings().value(recentKey).toStringList();
}

void FileCommands::chooseRecording() {
    const QString patterns = recordingPatterns().join(' ');
    const QString path = QFileDialog::getOpenFileName(
        &window_, tr("Open Recording"), QFileInfo(recentRecordings().value(0)).path(),
        tr("Recordings (%1);;All files (*)").arg(patterns + ' ' + patterns.toUpper()), nullptr,
        QFileDialog::HideNameFilterDetails);
    if (!path.isEmpty()) {
        open(path);
    }
}

void FileCommands::load(const QString& path, const std::function<void()>& prepare,
                        const Then& then) {
    job_.title = tr("Opening %1").arg(QFileInfo(path).fileName());
    job_.start(
        [path, prepare, preset = *workspace_.preset](const Task& task) {
            prepare();
            const Recording recording = Recording::open(path, task.slice(0, 0.9));
            return std::pair(recording,
                             displayFor(*recording.channel(1), preset, task.slice(0.9, 1)));
        },
        [this, then](const std::pair<Recording, AutoDisplay>& opened) {
            tables_.confirmLeaving([this, opened, then] {
                workspace_.show(opened.first, opened.second);
                then();
            });
        });
}

void FileCommands::open(const QString& path, const Then& then) {
    load(
        path, [] {},
        [path, then] {
            remember(path);
            if (then) {
                then();
            }
        });
}

void FileCommands::openDemo(const Then& then) {
    if (!demoFolder_) {
        demoFolder_ = std::make_shared<QTemporaryDir>(QDir::temp().filePath("chirpscope-XXXXXX"));
    }
    if (!demoFolder_->isValid()) {
        emit workspace_.noticed({.text = tr("The demo cannot be written in %1 (%2).")
                                             .arg(QDir::tempPath(), demoFolder_->errorString())});
        demoFolder_.reset();
        return;
    }
    const QString path = demoFolder_->filePath("demo.wav");
    load(
        path, [folder = demoFolder_, path] { writeDemo(path); },
        [this, then] {
            tables_.import(demoFolder_->filePath("demo.csv"), [this, then] {
                workspace_.events.history().clear();
                workspace_.events.select(0);
                if (then) {
                    then();
                }
            });
        });
}

void FileCommands::openAll(const QStringList& paths, const Then& then) {
    QStringList recordings;
    Then rest = then;
    for (const QString& path : QStringList(paths.rbegin(), paths.rend())) {
        if (isTable(path)) {
            rest = [this, path, rest] { tables_.import(path, rest); };
        } else {
            recordings.prepend(path);
        }
    }
    if (recordings.empty()) {
        if (rest) {
            rest();
        }
        return;
    }
    open(recordings.front(), [this, recordings, rest] {
        if (recordings.size() > 1) {
            emit workspace_.noticed(
                {Notice::Kind::Warning,
                 tr("One recording is open at a time, so only the first of %1 was opened.")
                     .arg(recordings.size())});
        }
        if (rest) {
            rest();
        }
    });
}

} // namespace chirpscope::ui
