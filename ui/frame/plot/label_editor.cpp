#include "ui/frame/plot/label_editor.h"

#include "ui/model/label_list.h"

#include <QCompleter>
#include <QKeyEvent>

namespace chirpscope::ui {

void offerCompletions(QLineEdit& field, QStringList texts) {
    texts.removeDuplicates();
    texts.removeAll("");
    auto* completer = new QCompleter(texts, &field);
    completer->setCaseSensitivity(Qt::CaseInsensitive);
    completer->setFilterMode(Qt::MatchContains);
    field.setCompleter(completer);
}

QStringList knownLabels(const Workspace& workspace) {
    QStringList names;
    std::ranges::transform(*workspace.labels(), std::back_inserter(names), &LabelStyle::name);
    return names + workspace.events.labels();
}

LabelEditor::LabelEditor(Workspace& workspace, QWidget* parent, QPoint anchor)
    : QLineEdit(workspace.events.shownEvent()->label, parent), workspace_(workspace),
      hadKeys_(parent->window()->focusWidget()) {
    setPlaceholderText(tr("Label"));
    setCursor(Qt::IBeamCursor);
    offerCompletions(*this, knownLabels(workspace));
    resize(160, sizeHint().height());
    move(qBound(0, anchor.x(), std::max(0, parent->width() - width())),
         std::max(0, anchor.y() - height()));
    connect(this, &QLineEdit::returnPressed, this, [this] { finish(true); });
    connect(this, &QLineEdit::editingFinished, this, [this] { finish(true); });
    connect(&workspace.events, &EventList::selectionChanged, this, [this] { finish(false); });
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
        workspace_.labels().add({{text().trimmed()}});
        workspace_.events.relabelSelected(text().trimmed());
    }
    if (hasFocus()) {
        (hadKeys_ && hadKeys_->isVisible() ? hadKeys_.data() : parentWidget())->setFocus();
    }
    hide();
    deleteLater();
}

} // namespace chirpscope::ui
