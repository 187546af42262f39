#include "ui/plot/label_editor.h"

#include <QCompleter>
#include <QKeyEvent>

namespace chirpscope::ui {

LabelEditor::LabelEditor(EventList& events, QWidget* parent, QPoint anchor)
    : QLineEdit(events.at(events.currentRow()).label, parent), events_(events) {
    setPlaceholderText(tr("Label"));
    setCursor(Qt::IBeamCursor);
    auto* completer = new QCompleter(events.labels(), this);
    completer->setCaseSensitivity(Qt::CaseInsensitive);
    setCompleter(completer);
    resize(160, sizeHint().height());
    move(qBound(0, anchor.x(), std::max(0, parent->width() - width())),
         std::max(0, anchor.y() - height()));
    connect(this, &QLineEdit::returnPressed, this, [this] { finish(true); });
    connect(this, &QLineEdit::editingFinished, this, [this] { finish(true); });
    connect(&events, &EventList::selectionChanged, this, [this] { finish(false); });
    selectAll();
    show();
    setFocus();
}

bool LabelEditor::event(QEvent* event) {
    if (event->type() == QEvent::ShortcutOverride) {
        // Plain keys are the spectrogram's shortcuts, but here they are for typing.
        if (!static_cast<QKeyEvent*>(event)->modifiers().testFlag(Qt::ControlModifier)) {
            event->accept();
            return true;
        }
    } else if (event->type() == QEvent::KeyPress &&
               static_cast<QKeyEvent*>(event)->key() == Qt::Key_Escape) {
        finish(false);
        return true;
    }
    const bool handled = QLineEdit::event(event);
    if (event->type() == QEvent::FocusOut &&
        static_cast<QFocusEvent*>(event)->reason() != Qt::PopupFocusReason) {
        finish(false); // any text that was typed has been kept by now
    }
    return handled;
}

void LabelEditor::finish(bool keep) {
    if (std::exchange(finished_, true)) {
        return;
    }
    if (keep) {
        events_.relabelSelected(text().trimmed());
    }
    if (hasFocus()) {
        parentWidget()->setFocus();
    }
    hide();
    deleteLater();
}

} // namespace chirpscope::ui
