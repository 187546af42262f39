#include "ui/window/export_dialog.h"

#include "core/events/table_writer.h"

#include <QFileDialog>
#include <QLineEdit>
#include <QMessageBox>

namespace chirpscope::ui {

QString askExportPath(QWidget& window, bool withMeasurements, const QString& suggestion) {
    QStringList filters;
    QStringList extensions;
    for (const TableFormatInfo& format : tableFormats()) {
        if (format.holdsMeasurements || !withMeasurements) {
            filters << QString("%1 (*%2)").arg(format.title, format.extension);
            extensions << format.extension;
        }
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

    QFileDialog dialog(&window, withMeasurements ? QFileDialog::tr("Export Measurements")
                                                 : QFileDialog::tr("Export Events"));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setNameFilters(filters);
    dialog.selectNameFilter(filters.value(formatOf(suggestion), filters.front()));
    dialog.setDirectory(QFileInfo(suggestion).absolutePath());
    dialog.selectFile(QFileInfo(suggestion).fileName());
    const auto chosenExtension = [&] {
        return extensions.value(filters.indexOf(dialog.selectedNameFilter()), ".csv");
    };
    QObject::connect(
        &dialog, &QFileDialog::filterSelected, &dialog,
        [&] {
            const QString name =
                stemOf(QFileInfo(dialog.selectedFiles().value(0)).fileName()) + chosenExtension();
            if (auto* field =
                    dialog.findChild<QLineEdit*>("fileNameEdit")) { // only in Qt's own dialog
                field->setText(name);
            }
        },
        Qt::QueuedConnection);
    if (dialog.exec() != QDialog::Accepted) {
        return {};
    }

    QString path = dialog.selectedFiles().front();
    if (formatOf(path) < extensions.size()) {
        return path;
    }
    const bool meansRaven =
        path.endsWith(".txt", Qt::CaseInsensitive) && !chosenExtension().endsWith(".txt");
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
