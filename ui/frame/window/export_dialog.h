#pragma once

#include "ui/model/workspace.h"

#include <QList>
#include <QString>

class QWidget;

namespace chirpscope::ui {

struct ExportFormat {
    QString title;
    /// With its dot.
    QString extension;
};

/// Those of tables of events, or only those that can hold measurements.
QList<ExportFormat> tableExportFormats(bool withMeasurements);

/// CSV, tab-separated and Excel, for a table that is not one of events.
QList<ExportFormat> plainTableFormats();

/// PNG, SVG and PDF.
QList<ExportFormat> figureFormats();

/// Asks where to export. The name comes back with the extension of one of `formats`: the one typed,
/// else the one chosen in the dialog. Empty if the user cancels. The dialog takes over `choices`, a
/// row of controls to show beside the word "Events".
QString askExportPath(QWidget& window, const QString& title, const QList<ExportFormat>& formats,
                      const QString& suggestion, QWidget* choices = nullptr);

/// Runs `write` on a worker, once `path` is known to be writable, and then says `doneText`. Each
/// export has a job of its own, so that the next one does not cancel it. It ends with `owner`.
void startExport(QObject& owner, Workspace& workspace, const QString& path, const QString& doneText,
                 const std::function<void(const Task&)>& write);

/// Asks for a name, by default `name` in the folder that exportSuggestion() gives, and has `write`
/// fill the file on a worker.
void exportFrom(QWidget& page, Workspace& workspace, const QString& title, const QString& name,
                const QList<ExportFormat>& formats,
                const std::function<void(const QString&, const Task&)>& write);

/// Later exports are suggested in this folder. Empty goes back to that of each recording.
void rememberExportFolder(const QString& folder);

/// Named after the recording, with `ending` in place of its extension. It lies in the folder of the
/// last export, or else beside the recording.
QString exportSuggestion(const QString& recordingPath, const QString& ending);

} // namespace chirpscope::ui
