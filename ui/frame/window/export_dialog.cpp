#include "ui/frame/window/export_dialog.h"

#include "core/tables/table_writer.h"
#include "ui/model/user_folders.h"

#include <QFileDialog>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QListView>
#include <QMessageBox>

namespace chirpscope::ui {
namespace {

/// Empty until something has been exported from the open project.
QString& lastExportFolder() {
    static QString folder;
    return folder;
}

} // namespace

void rememberExportFolder(const QString& folder) {
    lastExportFolder() = folder;
}

void startExport(QObject& owner, Workspace& workspace, const QString& path, const QString& doneText,
                 const std::function<void(const Task&)>& write) {
    auto* keeper = new QObject(&owner);
    const auto job = std::make_shared<Job>(workspace.jobs, Lane::Files, QObject::tr("Exporting"));
    QObject::connect(keeper, &QObject::destroyed, [job] { job->drop(); });
    job->onFailure = [keeper, &workspace](const QString& cause) {
        emit workspace.noticed({.text = QObject::tr("The export was not made. %1").arg(cause)});
        keeper->deleteLater();
    };
    job->onCancelled = [keeper, &workspace] {
        emit workspace.noticed({Notice::Kind::Warning, QObject::tr("The export was cancelled.")});
        keeper->deleteLater();
    };
    job->start(
        [path, write](const Task& task) {
            requireWritable(path);
            write(task);
            return true;
        },
        [keeper, doneText, &workspace](bool /*written*/) {
            emit workspace.succeeded(doneText);
            keeper->deleteLater();
        });
}

QString exportSuggestion(const QString& recordingPath, const QString& ending) {
    const QFileInfo recording(recordingPath);
    // The demo's folder is temporary, and so no place to leave work.
    const QDir usual = isInDemoFolder(recording.absolutePath()) ? QDir::home() : recording.dir();
    return (QFileInfo(lastExportFolder()).isDir() ? QDir(lastExportFolder()) : usual)
        .filePath(recording.completeBaseName() + ending);
}

QList<ExportFormat> tableExportFormats(bool withMeasurements) {
    QList<ExportFormat> formats;
    for (const TableFormatInfo& format : tableFormats()) {
        if (format.holdsMeasurements || !withMeasurements) {
            formats.push_back({format.title, format.extension});
        }
    }
    return formats;
}

QList<ExportFormat> plainTableFormats() {
    return {{QObject::tr("CSV"), ".csv"},
            {QObject::tr("Tab-separated"), ".tsv"},
            {QObject::tr("Excel workbook"), ".xlsx"}};
}

QList<ExportFormat> figureFormats() {
    return {{QObject::tr("PNG picture"), ".png"},
            {QObject::tr("SVG drawing"), ".svg"},
            {QObject::tr("PDF document"), ".pdf"}};
}

void exportFrom(QWidget& page, Workspace& workspace, const QString& title, const QString& name,
                const QList<ExportFormat>& formats,
                const std::function<void(const QString&, const Task&)>& write) {
    const auto& shown = workspace.recording();
    const QDir folder =
        QFileInfo(exportSuggestion(shown ? shown->info().path : QDir::home().filePath(name), {}))
            .dir();
    const QString path = askExportPath(*page.window(), title, formats, folder.filePath(name));
    if (!path.isEmpty()) {
        startExport(page, workspace, path,
                    QObject::tr("Exported %1").arg(QDir::toNativeSeparators(path)),
                    std::bind_front(write, path));
    }
}

QString askExportPath(QWidget& window, const QString& title, const QList<ExportFormat>& formats,
                      const QString& suggestion, QWidget* choices) {
    QStringList filters;
    QStringList extensions;
    for (const ExportFormat& format : formats) {
        filters << QString("%1 (*%2)").arg(format.title, format.extension);
        extensions << format.extension;
    }
    const auto formatOf = [&](const QString& name) {
        return std::ranges::find_if(extensions,
                                    [&](const QString& extension) {
                                        return name.endsWith(extension, Qt::CaseInsensitive);
                                    }) -
               extensions.begin();
    };
    // Dialogs swap only the last part of a two-part extension, and may leave ".txt" alone.
    const auto stemOf = [&](QString name) {
        for (const QString& ending : extensions + QStringList{".txt", ".selections", ".labels"}) {
            if (name.endsWith(ending, Qt::CaseInsensitive)) {
                name.chop(ending.size());
            }
        }
        return name;
    };

    QFileDialog dialog(&window, title);
    if (choices != nullptr) { // the system's own dialog takes no controls of ours
        dialog.setOption(QFileDialog::DontUseNativeDialog);
        auto* grid = qobject_cast<QGridLayout*>(dialog.layout());
        const int row = grid->rowCount();
        grid->addWidget(new QLabel(QFileDialog::tr("Events:")), row, 0);
        grid->addWidget(choices, row, 1, 1, -1);
        dialog.resize(dialog.sizeHint().expandedTo({760, 480}));
    }
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setNameFilters(filters);
    dialog.selectNameFilter(filters.value(formatOf(suggestion), filters.front()));
    dialog.setDirectory(QFileInfo(suggestion).absolutePath());
    dialog.selectFile(QFileInfo(suggestion).fileName());
    const auto chosenExtension = [&] {
        return extensions.value(filters.indexOf(dialog.selectedNameFilter()), extensions.front());
    };
    QObject::connect(
        &dialog, &QFileDialog::filterSelected, &dialog,
        [&] {
            const QString name =
                stemOf(QFileInfo(dialog.selectedFiles().value(0)).fileName()) + chosenExtension();
            if (auto* field =
                    dialog.findChild<QLineEdit*>("fileNameEdit")) { // only in Qt's own dialog
                // A file that is still selected in the list would count for more than the field.
                dialog.findChild<QListView*>("listView")->clearSelection();
                field->setText(name);
            }
        },
        Qt::QueuedConnection);
    if (dialog.exec() != QDialog::Accepted) {
        return {};
    }

    QString path = dialog.selectedFiles().front();
    rememberExportFolder(QFileInfo(path).path());
    if (formatOf(path) < extensions.size()) {
        return path;
    }
    const bool meansRaven = extensions.contains(".selections.txt") &&
                            path.endsWith(".txt", Qt::CaseInsensitive) &&
                            !chosenExtension().endsWith(".txt");
    path = stemOf(path) + (meansRaven ? ".selections.txt" : chosenExtension());
    // The dialog has asked only about the name as it was typed.
    QMessageBox question(
        QMessageBox::Question, dialog.windowTitle(),
        QFileDialog::tr("%1 already exists. Replace it?").arg(QFileInfo(path).fileName()),
        QMessageBox::Yes | QMessageBox::No, &window);
    question.setTextFormat(Qt::PlainText);
    return !QFileInfo::exists(path) || question.exec() == QMessageBox::Yes ? path : QString();
}

} // namespace chirpscope::ui
