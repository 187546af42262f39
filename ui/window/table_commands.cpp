#include "ui/window/table_commands.h"

#include "core/files/files.h"
#include "core/reports/measured_table.h"
#include "ui/style/theme.h"
#include "ui/window/export_dialog.h"

#include <QDir>
#include <QFileDialog>
#include <QMessageBox>
#include <QPushButton>

namespace chirpscope::ui {

TableCommands::TableCommands(Workspace& workspace, QWidget& window)
    : workspace_(workspace), window_(window),
      importJob_(workspace.jobs, Lane::Files, tr("Importing")),
      exportJob_(workspace.jobs, Lane::Files, tr("Exporting")) {
    exportJob_.onCancelled = [this] {
        emit workspace_.noticed({Notice::Kind::Warning, tr("The export was cancelled.")});
    };
    connect(&workspace, &Workspace::recordingChanged, this, [this] {
        importJob_.drop();
        partlyImported_.clear();
        lastExport_.clear();
    });
}

void TableCommands::chooseImport() {
    const QString path = QFileDialog::getOpenFileName(
        &window_, tr("Import Events"), QFileInfo(workspace_.recording()->info().path).path(),
        tr("Tables: CSV, Raven, Audacity (*.csv *.tsv *.txt);;All files (*)"));
    if (!path.isEmpty()) {
        import(path);
    }
}

void TableCommands::import(const QString& path, const Then& then) {
    if (!workspace_.recording()) {
        emit workspace_.noticed(
            {.text = fileError(path, tr("open the recording first, then its table.")).what()});
        return;
    }
    importJob_.start([path](const Task& task) { return readTable(path, task); },
                     [this, path, then](const TableImport& imported) {
                         adopt(path, imported);
                         if (then) {
                             then();
                         }
                     });
}

void TableCommands::adopt(const QString& path, const TableImport& imported) {
    const RecordingInfo& info = workspace_.recording()->info();
    EventTable ours = imported.table;
    QHash<QString, int> matches;
    int best = 1;
    for (const Event& event : ours.events) {
        if (!event.file.isEmpty() && !matches.contains(event.file)) {
            best = std::max(best, matches[event.file] = fileMatch(event.file, info.path));
        }
    }
    const auto others = std::erase_if(ours.events, [&](const Event& event) {
        return !event.file.isEmpty() && matches[event.file] < best;
    });
    QStringList warnings = imported.warnings;
    for (Event& event : ours.events) {
        event.file.clear();
        event.channel = ours.hasChannels ? event.channel : workspace_.channel();
        if (event.channel > info.channels) {
            warnings << tr("Event %1 is on channel %2, which this recording lacks.")
                            .arg(event.id)
                            .arg(event.channel);
        } else if (event.time.low > info.duration()) {
            warnings << tr("Event %1 lies past the end of the recording.").arg(event.id);
        }
    }
    if (others > 0 || !imported.warnings.filter("left out").empty()) {
        partlyImported_.insert(QFileInfo(path).canonicalFilePath());
    }
    if (others > 0 && ours.events.empty() && matches.size() == 1) { // perhaps it was only renamed
        emit workspace_.noticed(
            {Notice::Kind::Warning,
             tr("%1 is a table for %2, not for %3.")
                 .arg(QFileInfo(path).fileName(), matches.begin().key(), info.fileName()),
             {},
             tr("Import Anyway"),
             [this, path, renamed = imported]() mutable {
                 for (Event& event : renamed.table.events) {
                     event.file.clear();
                 }
                 adopt(path, renamed);
             }});
        return;
    }
    if (others > 0) {
        warnings << tr("Rows that name other recordings are left out (%1 of %2).")
                        .arg(others)
                        .arg(imported.table.events.size());
    }
    const std::size_t count = ours.events.size();
    if (const int renumbered = workspace_.events.import(std::move(ours))) {
        warnings << tr("Some ids were in use, so those events have new ones (%1 of %2).")
                        .arg(renumbered)
                        .arg(count);
    }
    emit workspace_.succeeded(
        tr("Events imported from %1: %2").arg(QFileInfo(path).fileName(), QString::number(count)));
    report(path, warnings);
}

void TableCommands::report(const QString& path, const QStringList& warnings) {
    if (warnings.empty()) {
        return;
    }
    const QString first = QFileInfo(path).fileName() + ": " + warnings.front();
    emit workspace_.noticed(
        warnings.size() == 1
            ? Notice{Notice::Kind::Warning, first}
            : Notice{Notice::Kind::Warning,
                     tr("%1 (%2 warnings in all)").arg(first, QString::number(warnings.size())),
                     warnings});
}

void TableCommands::chooseExport(Content content, const Then& then) {
    const bool measured = content == Content::Measurements;
    const QFileInfo recording(workspace_.recording()->info().path);
    // A temporary folder, such as the demo's, is no place to leave work.
    const QDir folder = recording.absolutePath().startsWith(QDir::tempPath() + "/chirpscope-")
                            ? QDir::home()
                            : recording.dir();
    const QString suggestion = folder.filePath(recording.completeBaseName() +
                                               (measured ? ".measurements.csv" : ".events.csv"));
    const QString path = askExportPath(window_, measured, lastExport_.value(content, suggestion));
    if (!path.isEmpty()) {
        exportTo(path, content, then);
    }
}

void TableCommands::exportTo(const QString& path, Content content, const Then& then) {
    if (exportJob_.isRunning() || partlyImported_.contains(QFileInfo(path).canonicalFilePath())) {
        const QString cause = exportJob_.isRunning()
                                  ? tr("not written, because another export is still running.")
                                  : tr("not replaced, because it holds rows that were not "
                                       "imported. Choose another name.");
        emit workspace_.noticed({.text = fileError(path, cause).what()});
        return;
    }
    const EventTable table = workspace_.events.table();
    exportJob_.start(
        [path, content, table, recording = *workspace_.recording(),
         options = MeasureOptions::from(*workspace_.measurementSettings)](const Task& task) {
            const QString name = recording.info().fileName();
            TableExport out{.table = table};
            QStringList warnings;
            if (content == Content::Measurements) {
                const auto measured = measureEvents(recording, name, table.events, options, task);
                for (const MeasuredEvent& row : measured) {
                    warnings << row.warnings;
                }
                out = measuredTable(table, measured, options);
            }
            for (Event& event : out.table.events) {
                event.file = name;
            }
            out.recordings = {{name, recording.channel(1)->bounds()}};
            task.checkpoint();
            return writeTable(path, out) + warnings;
        },
        [this, path, content, table, then,
         source = workspace_.recording()->channel(1)](const QStringList& warnings) {
            if (source == workspace_.recording()->channel(1)) {
                workspace_.events.markExported(table.events);
                lastExport_[content] = path;
            }
            emit workspace_.succeeded(
                tr("Events exported to %1: %2")
                    .arg(QDir::toNativeSeparators(path), QString::number(table.events.size())));
            report(path, warnings);
            if (then) {
                then();
            }
        });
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

void TableCommands::confirmLeaving(const Then& then) {
    if (!workspace_.events.hasUnexported()) {
        then();
        return;
    }
    QMessageBox box(QMessageBox::Warning, tr("Unexported Events"),
                    tr("The events of %1 have changes that are not in any file.")
                        .arg(workspace_.recording()->info().fileName()),
                    QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, &window_);
    box.setTextFormat(Qt::PlainText);
    box.setInformativeText(tr("Export them, or they will be lost."));
    box.setIconPixmap(icon("warning").pixmap({40, 40}, window_.devicePixelRatioF()));
    box.button(QMessageBox::Save)->setText(tr("Export Events…"));
    box.button(QMessageBox::Discard)->setText(tr("Discard Changes"));
    box.setDefaultButton(QMessageBox::Save);
    const int answer = box.exec();
    if (answer == QMessageBox::Discard) {
        then();
    } else if (answer == QMessageBox::Save) {
        // Boxes can be drawn while the export runs, so look again afterwards.
        chooseExport(Content::Events, [this, then] { confirmLeaving(then); });
    }
}

} // namespace chirpscope::ui
