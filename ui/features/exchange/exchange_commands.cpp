#include "core/reports/methods_text.h"
#include "ui/features/exchange/figure_dialog.h"
#include "ui/features/features.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/export_dialog.h"
#include "ui/frame/window/main_window.h"

#include <QApplication>
#include <QClipboard>
#include <QDir>
#include <QMenu>

namespace chirpscope::ui {
namespace {

class FigureExport : public QObject {
public:
    FigureExport(MainWindow& window, QObject& owner) : QObject(&owner), window_(window) {}

    void choose() {
        window_.finishTyping();
        FigureDialog dialog(window_);
        QString path;
        while (path.isEmpty()) { // from the file dialog, Cancel leads back to the choices
            if (dialog.exec() != QDialog::Accepted) {
                return;
            }
            path = askExportPath(window_, dialog.windowTitle(), figureFormats(), suggestion());
        }
        lastSuffix_ = QFileInfo(path).suffix();
        startExport(*this, window_.workspace(), path,
                    tr("Figure exported to %1").arg(QDir::toNativeSeparators(path)),
                    [plan = FigurePlan(window_, dialog.options()), path](const Task& task) {
                        plan.save(path, task);
                    });
    }

private:
    /// In the format of the last one.
    QString suggestion() const {
        return exportSuggestion(window_.workspace().recording()->info().path, '.' + lastSuffix_);
    }

    MainWindow& window_;
    QString lastSuffix_ = "png";
};

void copyMethodsText(Workspace& workspace) {
    QApplication::clipboard()->setText(
        methodsText(MeasureOptions::from(*workspace.measurementSettings),
                    workspace.recording()->info().sampleRate));
    emit workspace.succeeded(QObject::tr("The methods text is on the clipboard."));
}

} // namespace

void addExchange(MainWindow& window, Commands& commands) {
    using enum TableCommands::Content;
    using Needs = Commands::Needs;
    TableCommands& tables = window.tables();
    const auto tr = [](const char* text) { return QObject::tr(text); };
    commands.add({"import",
                  tr("&Import Events…"),
                  {tr("Ctrl+I")},
                  Needs::Recording,
                  tr("Reads one table, many, or a folder of them: from Raven, Audacity, Praat, "
                     "BirdNET or a spreadsheet.")},
                 [&tables] { tables.importer().chooseTables(); });
    commands.add(
        {"exportMeasurements",
         tr("Table with &Measurements…"),
         {tr("Ctrl+E")},
         Needs::Project,
         tr("The events with the columns that the table shows, as CSV, for Excel or for Raven.")},
        [&tables] { tables.chooseExport(Measurements); });
    commands.add({"exportEvents",
                  tr("&Events Alone…"),
                  {tr("Ctrl+Shift+E")},
                  Needs::Project,
                  tr("The boxes and labels with no measurements, as CSV or for Excel, Raven, "
                     "Audacity or Praat.")},
                 [&tables] { tables.chooseExport(Events); });
    commands.add({"copyMethods",
                  tr("Methods &Text, to the Clipboard"),
                  {},
                  Needs::Recording,
                  tr("Copies a paragraph for a paper on how the events were measured.")},
                 [&window] { copyMethodsText(window.workspace()); });
    commands.add({"exportFigure",
                  tr("&Figure of the Sound…"),
                  {tr("Ctrl+P")},
                  Needs::Recording,
                  tr("A picture of the spectrogram, the three views or a plate of events, as PNG, "
                     "SVG or PDF.")},
                 [figures = new FigureExport(window, commands)] { figures->choose(); });
}

} // namespace chirpscope::ui
