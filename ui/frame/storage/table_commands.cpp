#include "ui/frame/storage/table_commands.h"

#include "core/base/qt/files.h"
#include "ui/frame/storage/import_preview.h"
#include "ui/frame/storage/project_store.h"
#include "ui/frame/storage/scope_chooser.h"
#include "ui/frame/storage/table_import.h"
#include "ui/frame/window/export_dialog.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/project_model.h"
#include "ui/model/suited_settings.h"

#include <QDir>
#include <QFileDialog>
#include <QMessageBox>
#include <QPushButton>

#include <variant>

namespace chirpscope::ui {
namespace {

/// The events, unless a person should look at the table first.
std::optional<TableImport> eventsBeyondDoubt(const EventFile& file, const Task& task) {
    const EventRows& rows = file.rows;
    if (file.project || !couldHoldEvents(rows)) {
        return file.events(task);
    }
    if (!rows.doubts.empty() || rows.guessedCodePage) {
        return std::nullopt;
    }
    try {
        TableImport imported = file.events(task);
        const bool manyFaults = imported.rowsLeftOut > 1 &&
                                10 * imported.rowsLeftOut > std::ssize(imported.table.events);
        return manyFaults || imported.assumedScale ? std::nullopt
                                                   : std::optional(std::move(imported));
    } catch (const Error&) {
        return std::nullopt; // the preview shows why, and what to do about it
    }
}

/// With the scale that would be assumed for it, if that matters, for a person to confirm.
EventFile withAssumedScale(EventFile file, const Task& task) {
    try {
        file.recordings.scale = file.events(task).assumedScale;
    } catch (const Error&) {
        return file; // the preview shows why
    }
    return file;
}

} // namespace

TableCommands::TableCommands(MainWindow& window)
    : window_(window), workspace_(window.workspace()),
      importJob_(workspace_.jobs, Lane::Files, tr("Importing")),
      exportJob_(workspace_.jobs, Lane::Files, tr("Exporting")) {
    exportJob_.onCancelled = [this] {
        emit workspace_.noticed({Notice::Kind::Warning, tr("The export was cancelled.")});
    };
    connect(&workspace_, &Workspace::recordingChanged, this, [this] {
        if (importJob_.isRunning()) {
            importJob_.drop();
            // Later, as below.
            QMetaObject::invokeMethod(
                this,
                [this] {
                    emit workspace_.noticed(
                        {Notice::Kind::Warning, tr("The import was stopped, because the recording "
                                                   "changed. Import the table again.")});
                },
                Qt::QueuedConnection);
        }
        lastExport_.clear();
        // Later, so that it is not cleared away with the notices of the recording before.
        QMetaObject::invokeMethod(this, &TableCommands::offerMarkers, Qt::QueuedConnection);
    });
}

void TableCommands::offerMarkers() {
    if (!workspace_.recording() || !workspace_.events.shownRows().empty()) {
        return;
    }
    const RecordingInfo& info = workspace_.recording()->info();
    if (!info.markers.empty()) {
        emit workspace_.noticed({Notice::Kind::Warning,
                                 tr("%1 holds markers (%2).")
                                     .arg(info.fileName(), QString::number(info.markers.size())),
                                 {},
                                 tr("Import as Events"),
                                 [this, path = info.path] { import(path); }});
    }
}

void TableCommands::chooseImport(bool withPreview) {
    const QString path = QFileDialog::getOpenFileName(
        &window_, tr("Import Events"), QFileInfo(workspace_.recording()->info().path).path(),
        tr("Tables and labels (*.csv *.tsv *.txt *.xlsx *.TextGrid *.svl *.eaf *.data *.json "
           "*.chirpscope);;All files (*)"));
    if (!path.isEmpty()) {
        import(path, {}, withPreview);
    }
}

ImportTarget TableCommands::importTarget() {
    const ProjectModel& project = window_.project();
    ImportTarget target{project.paths(),
                        {},
                        project.shownPaths(),
                        workspace_.recording()->info(),
                        workspace_.channel()};
    for (std::size_t index = 0; index < project.size(); ++index) {
        target.timeExpansions.push_back(project.at(index).timeExpansion);
    }
    return target;
}

void TableCommands::import(const QString& path, const Then& then, bool withPreview) {
    if (!workspace_.recording()) {
        emit workspace_.noticed(
            {.text = fileError(path, tr("open the recording first, then its table.")).what()});
        return;
    }
    using Outcome = std::variant<EventFile, PlacedEvents>;
    importJob_.start(
        [path, withPreview, asks = asksWhenInDoubt,
         target = importTarget()](const Task& task) -> Outcome {
            EventFile file = EventFile::open(path, task.slice(0, 0.5));
            file.recordings = {target.paths, target.timeExpansions, {}, target.shownPaths};
            const Task rest = task.slice(0.5, 1);
            if (withPreview && file.rows.size() > 0) {
                return withAssumedScale(std::move(file), rest);
            }
            if (auto imported = asks ? eventsBeyondDoubt(file, rest) : file.events(rest)) {
                return placeEvents(std::move(*imported), target, task);
            }
            return withAssumedScale(std::move(file), rest);
        },
        [this, path, then](Outcome outcome) {
            if (auto* placed = std::get_if<PlacedEvents>(&outcome)) {
                adopt(path, std::move(*placed), then);
            } else {
                preview(std::get<EventFile>(std::move(outcome)), then);
            }
        });
}

void TableCommands::preview(EventFile file, const Then& then) {
    auto* dialog = new ImportPreview(std::move(file), workspace_.jobs, window_);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(&workspace_, &Workspace::recordingChanged, dialog, &QObject::deleteLater);
    connect(this, &QObject::destroyed, dialog,
            [dialog] { delete dialog; }); // before its job's pool
    connect(dialog, &QDialog::rejected, this, then ? then : [] {});
    connect(dialog, &QDialog::accepted, this, [this, dialog, then] {
        const EventFile chosen = dialog->chosen();
        importJob_.start(
            [chosen, target = importTarget()](const Task& task) {
                return placeEvents(chosen.events(task), target, task);
            },
            [this, path = chosen.path, then](PlacedEvents placed) {
                adopt(path, std::move(placed), then);
            });
    });
    dialog->open();
}

void TableCommands::adopt(const QString& path, PlacedEvents placed, const Then& then) {
    const QFileInfo file(path);
    if (placed.isPartial) {
        partlyImported_.insert(file.canonicalFilePath());
    } else {
        partlyImported_.remove(file.canonicalFilePath());
    }
    if (const QString stranger = std::exchange(placed.stranger, {}); !stranger.isEmpty()) {
        emit workspace_.noticed(
            {Notice::Kind::Warning,
             tr("%1 is a table for %2, not for %3.")
                 .arg(file.fileName(), stranger, workspace_.recording()->info().fileName()),
             {},
             tr("Import Anyway"),
             [this, path, placed] { adopt(path, placed, {}); }});
    } else {
        if (placed.table.events.empty()) {
            placed.table.extraColumns.clear();
        }
        const QString count = QString::number(placed.table.events.size());
        if (const int renumbered = workspace_.events.import(placed.table)) {
            placed.warnings << tr("Some ids were in use, so those events have new ones (%1 of %2).")
                                   .arg(QString::number(renumbered), count);
        }
        emit workspace_.succeeded(tr("Events imported from %1: %2").arg(file.fileName(), count));
        report(path, placed.warnings);
    }
    if (then) {
        then();
    }
}

void TableCommands::report(const QString& path, const QStringList& warnings) {
    if (warnings.empty()) {
        return;
    }
    const QString first = QFileInfo(path).fileName() + ": " + warnings.front();
    Notice notice{.kind = Notice::Kind::Warning, .text = first, .file = path};
    if (warnings.size() > 1) {
        notice.text = tr("%1 (%2 warnings in all)").arg(first, QString::number(warnings.size()));
        notice.details = warnings;
    }
    emit workspace_.noticed(notice);
}

void TableCommands::chooseExport(Content content) {
    window_.finishTyping();
    if (eventCount(projectInScope(window_, {true, false, true})) == 0) {
        emit workspace_.noticed(
            {Notice::Kind::Warning,
             tr("There are no events to export. Drag on the spectrogram to draw one.")});
        return;
    }
    const bool measured = content == Content::Measurements;
    ExportScope scope;
    QWidget* chooser = makeScopeChooser(window_, scope);
    QString namesake = workspace_.recording()->info().path;
    if (scope.wholeProject) {
        const QDir folder = window_.project().folder();
        namesake = window_.store().path().isEmpty() ? folder.filePath(folder.dirName() + ".all")
                                                    : window_.store().path();
    }
    const QString suggestion =
        exportSuggestion(namesake, measured ? ".measurements.csv" : ".events.csv");
    const QString path = askExportPath(
        window_, measured ? tr("Export Measurements") : tr("Export Events"),
        tableExportFormats(measured), lastExport_.value(content, suggestion), chooser);
    if (!path.isEmpty()) {
        exportTo(path, content, {}, scope);
    }
}

QString TableCommands::obstacleTo(const QString& path, const ExportScope& scope) {
    if (exportJob_.isRunning()) {
        return tr("not written, because another export is still running.");
    }
    if (partlyImported_.contains(QFileInfo(path).canonicalFilePath())) {
        return tr(
            "not replaced, because it holds rows that were not imported. Choose another name.");
    }
    if (scope.filtered && window_.table().events().filterIsPending()) {
        return tr("not written, because the filter is still waiting for measurements. Try again "
                  "when they are done.");
    }
    return {};
}

void TableCommands::exportTo(const QString& path, Content content, const Then& then,
                             const ExportScope& scope) {
    if (const QString obstacle = obstacleTo(path, scope); !obstacle.isEmpty()) {
        emit workspace_.noticed({.text = fileError(path, obstacle).what()});
        return;
    }
    ExportRequest request;
    request.project = projectInScope(window_, scope);
    request.withRecordingColumns = scope.withRecordingColumns;
    request.whole = workspace_.document.snapshot();
    // Other files are opened afresh: one may have gone or changed since it was last looked at.
    request.audio = std::make_shared<ProjectAudio>(
        *workspace_.recording(),
        window_.project().at(window_.project().shown().front()).timeExpansion);
    if (workspace_.sequence().size() == 1) {
        request.open = workspace_.recording()->info();
    }
    if (content == Content::Measurements) {
        request.measurementSettings = *workspace_.measurementSettings;
        request.threshold = workspace_.events.threshold();
        request.hiddenValues = window_.table().hiddenHeadings();
        const QStringList& own = workspace_.events.columns();
        for (int i = 0; i < own.size(); ++i) {
            if (window_.table().isColumnHidden(EventsModel::OwnColumnCount + i)) {
                request.hiddenExtras << own[i];
            }
        }
    }
    const std::size_t count = eventCount(request.project);
    exportJob_.start([path, request](const Task& task) { return exportTable(path, request, task); },
                     [this, path, content, then, count, scope, written = request.project,
                      whole = request.hiddenExtras.empty(),
                      source = workspace_.recording()->channel(1)](const QStringList& warnings) {
                         if (whole && !scope.filtered && !scope.withCandidates &&
                             warnings.filter("left out").empty()) {
                             workspace_.document.markExported(written);
                         }
                         if (workspace_.recording() &&
                             source == workspace_.recording()->channel(1)) {
                             lastExport_[content] = path;
                         }
                         emit workspace_.succeeded(
                             tr("Events exported to %1: %2")
                                 .arg(QDir::toNativeSeparators(path), QString::number(count)));
                         emit workspace_.rewritten(path);
                         report(path, warnings);
                         if (content == Content::Measurements) {
                             offerSuitedSettings(path, scope);
                         }
                         if (then) {
                             then();
                         }
                     });
}

void TableCommands::offerSuitedSettings(const QString& path, const ExportScope& scope) {
    if (!suitedSettings(workspace_)) {
        return;
    }
    emit workspace_.noticed({Notice::Kind::Warning,
                             tr("%1: the measurements' window does not suit most of the project's "
                                "events, so their values are coarse.")
                                 .arg(QFileInfo(path).fileName()),
                             {},
                             tr("Export Again with Settings That Suit"),
                             [this, path, scope] {
                                 useSuitedSettings(workspace_);
                                 exportTo(path, Content::Measurements, {}, scope);
                             }});
}

bool TableCommands::confirmStoppingExport() {
    if (!exportJob_.isRunning()) {
        return true;
    }
    QMessageBox box(QMessageBox::NoIcon, tr("Export Running"),
                    tr("An export has not finished. If you quit now, its file is not written."),
                    QMessageBox::Discard | QMessageBox::Cancel, &window_);
    box.button(QMessageBox::Discard)->setText(tr("Quit Anyway"));
    box.button(QMessageBox::Cancel)->setText(tr("Keep Exporting"));
    box.setDefaultButton(QMessageBox::Cancel);
    return box.exec() == QMessageBox::Discard;
}

} // namespace chirpscope::ui
