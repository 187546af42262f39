#include "ui/frame/storage/table_commands.h"

#include "core/base/qt/files.h"
#include "core/reports/timing.h"
#include "core/tables/table_reader.h"
#include "ui/frame/storage/project_store.h"
#include "ui/frame/storage/scope_chooser.h"
#include "ui/frame/window/export_dialog.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/project_model.h"
#include "ui/model/suited_settings.h"

#include <QDir>
#include <QMessageBox>
#include <QPushButton>

namespace chirpscope::ui {

TableCommands::TableCommands(MainWindow& window)
    : window_(window), workspace_(window.workspace()), importer_(window),
      exportJob_(workspace_.jobs, Lane::Files, tr("Exporting")) {
    exportJob_.onCancelled = [this] {
        emit workspace_.noticed(
            {Notice::Kind::Warning, tr("The export was cancelled, so nothing was written.")});
    };
    connect(&workspace_, &Workspace::recordingChanged, this, [this] { lastExport_.clear(); });
}

void TableCommands::report(const QString& path, const QStringList& warnings) {
    if (warnings.empty()) {
        return;
    }
    const QString first = tr("%1 is written. %2").arg(QFileInfo(path).fileName(), warnings.front());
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
    QString namesake = window_.project().shownPaths().value(0);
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
    if (importer_.isPartlyImported(path)) {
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
    request.audio = workspace_.recording()
                        ? std::make_shared<ProjectAudio>(
                              *workspace_.recording(),
                              window_.project().at(window_.project().shown().front()).timeExpansion)
                        : std::make_shared<ProjectAudio>();
    if (workspace_.sequence().size() == 1) {
        request.open = workspace_.recording()->info();
    }
    if (content == Content::Measurements) {
        Recipe& recipe = request.recipe.emplace(workspace_.recipeOf(Analysis::Measure));
        recipe.settings.set(timingSetting, "on");

        request.hiddenValues = window_.table().hiddenHeadings();
        const QStringList& own = workspace_.events.columns();
        for (int i = 0; i < own.size(); ++i) {
            if (window_.table().isColumnHidden(EventsModel::OwnColumnCount + i)) {
                request.hiddenExtras << own[i];
            }
        }
    }
    const std::size_t count = eventCount(request.project);
    // Whoever has set up a survey or attributes expects to find them again, and not only a table.
    const bool tableCanStandForProject =
        request.whole->recordings.size() == 1 && request.whole->attributeValues.empty();
    exportJob_.onFailure = [this, path](const QString& cause) {
        emit workspace_.noticed(
            {.text = tr("Nothing was written to %1. %2").arg(QFileInfo(path).fileName(), cause)});
    };
    exportJob_.start([path, request](const Task& task) { return exportTable(path, request, task); },
                     [this, path, content, then, count, scope, written = request.project,
                      whole = request.hiddenExtras.empty() && tableCanStandForProject,
                      source = window_.project().shownPaths()](const QStringList& warnings) {
                         if (whole && !scope.filtered && !scope.withCandidates &&
                             !reportsLoss(warnings)) {
                             workspace_.document.markExported(written);
                         }
                         if (source == window_.project().shownPaths()) {
                             lastExport_[content] = path;
                         }
                         emit workspace_.succeeded(
                             tr("Events exported to %1: %2")
                                 .arg(QDir::toNativeSeparators(path), QString::number(count)));
                         emit workspace_.rewritten(path);
                         if (content == Content::Measurements) {
                             offerSuitedSettings(path, scope);
                         }
                         report(path, warnings); // last, so that it is the one in sight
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
