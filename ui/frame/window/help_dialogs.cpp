#include "ui/frame/window/help_dialogs.h"

#include <QAction>
#include <QApplication>
#include <QBoxLayout>
#include <QDialog>
#include <QMainWindow>
#include <QMessageBox>
#include <QTextBrowser>

namespace chirpscope::ui {
namespace {

QString row(const QString& input, const QString& effect) {
    return QString("<tr><td width=190><b>%1</b></td><td>%2</td></tr>")
        .arg(input.toHtmlEscaped(), effect.toHtmlEscaped());
}

QString mouseRows() {
    const auto tr = [](const char* text) { return QApplication::translate("Controls", text); };
    return row(tr("Drag"), tr("Draw a box. With Shift, even over the selected box.")) +
           row(tr("Click a box"), tr("Select it. With Ctrl, add it to the selection.")) +
           row(tr("Drag the selected box"),
               tr("Move it, or resize it by an edge. Esc takes the drag back.")) +
           row(tr("Double-click a box"), tr("Label it.")) +
           row(tr("Click elsewhere"), tr("Move the focus there.")) +
           row(tr("Drag the focus"), tr("Move it by its tab, or resize it by a corner.")) +
           row(tr("Wheel"),
               tr("Zoom in time. With Ctrl, or over the frequency axis, in frequency.")) +
           row(tr("Shift+wheel"), tr("Pan in time.")) +
           row(tr("Middle or right drag"), tr("Pan. So does dragging an axis or the waveform.")) +
           row(tr("Right click"), tr("The commands for a box, a track, a row, a column's "
                                     "heading or a recording.")) +
           row(tr("Trace: click"), tr("Trace the call there, or select its track. Ctrl adds it.")) +
           row(tr("Trace: drag"), tr("Trim the selected track by an end, or redraw it. Elsewhere, "
                                     "trace the calls in a box.")) +
           row(tr("Trace: Shift+drag"),
               tr("Draw a track, snapped to its ridge. With Ctrl too, freely.")) +
           row(tr("Inspect: click"), tr("Show the spectral peak there, and whether it is tonal.")) +
           row(tr("Ruler: drag"),
               tr("Read the differences, the slope and the rate. With Shift, along one axis.")) +
           row(tr("Spectrum: click"),
               tr("Mark a peak to measure from. The arrow keys go from peak to peak.")) +
           row(tr("Recordings: click"),
               tr("Show it. With Shift or Ctrl, select several to join or remove.")) +
           row(tr("Table: double-click"), tr("Edit a cell. Text goes to every selected event.")) +
           row(tr("Review: double-click"), tr("Play the event. Ctrl+wheel resizes the pictures.")) +
           row(tr("Plot: click or drag"),
               tr("Go to an event, or draw a ring around several. Ctrl adds them."));
}

QString keyRows(const QList<QAction*>& commands) {
    QString rows;
    for (const QAction* action : commands) {
        QStringList keys;
        for (const QKeySequence& key : action->shortcuts()) {
            keys << key.toString(QKeySequence::NativeText);
        }
        if (!keys.empty()) {
            rows += row(keys.join(QDialog::tr(" or ")), action->text().remove('&').remove(u'…'));
        }
    }
    return rows;
}

QString section(const QString& title, const QString& rows) {
    return QString("<h3>%1</h3><table cellpadding=2>%2</table>").arg(title, rows);
}

} // namespace

void showControls(QMainWindow& window, const QList<QAction*>& commands) {
    auto* dialog = new QDialog(&window);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(QDialog::tr("Mouse and Keys"));
    auto* page = new QTextBrowser;
    page->setHtml(section(QDialog::tr("Mouse"), mouseRows()) +
                  section(QDialog::tr("Keys"), keyRows(commands)));
    (new QVBoxLayout(dialog))->addWidget(page);
    dialog->resize(680, 620);
    dialog->show();
}

void showAbout(QMainWindow& window) {
    QMessageBox::about(
        &window, QDialog::tr("About Chirpscope"),
        QDialog::tr(
            "<h3>Chirpscope %1</h3><p>A spectrogram workbench for biologists.</p>"
            "<p>Its methods follow Cortopassi (2004), Nam and others (2010) and Lachambre and "
            "others (2015).</p><p>Free software under the GNU General Public License, version 3 "
            "or later, with no warranty.</p>")
            .arg(QApplication::applicationVersion()));
}

} // namespace chirpscope::ui
