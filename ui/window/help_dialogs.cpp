#include "ui/window/help_dialogs.h"

#include <QApplication>
#include <QBoxLayout>
#include <QDialog>
#include <QMainWindow>
#include <QMenuBar>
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
           row(tr("Middle or right drag"), tr("Pan. So does dragging an axis or the waveform."));
}

QString keyRows(const QMenuBar& bar) {
    QString rows;
    QList<QAction*> pending = bar.actions();
    while (!pending.empty()) {
        const QAction* action = pending.takeFirst();
        if (const auto* menu = QMenu::menuInAction(action)) {
            pending = menu->actions() + pending;
        } else if (!action->shortcut().isEmpty()) {
            const bool isMove =
                qobject_cast<QMenu*>(action->associatedObjects().front())->title() ==
                QMenu::tr("&Move");
            rows += row(action->shortcut().toString(QKeySequence::NativeText),
                        (isMove ? QMenu::tr("Move: ") : QString()) +
                            action->text().remove('&').remove(u'…'));
        }
    }
    return rows;
}

} // namespace

void showControls(QMainWindow& window) {
    auto* dialog = new QDialog(&window);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(QDialog::tr("Mouse and Keys"));
    auto* page = new QTextBrowser;
    page->setHtml(
        QString(
            "<h3>%1</h3><table cellpadding=2>%2</table><h3>%3</h3><table cellpadding=2>%4</table>")
            .arg(QDialog::tr("Mouse"), mouseRows(), QDialog::tr("Keys"),
                 keyRows(*window.menuBar())));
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
