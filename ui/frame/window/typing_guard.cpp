#include "ui/frame/window/typing_guard.h"

#include "ui/frame/window/main_window.h"

#include <QAbstractButton>
#include <QApplication>
#include <QComboBox>
#include <QKeyEvent>
#include <QLineEdit>

namespace chirpscope::ui {
namespace {

/// A field, or a box of choices or numbers that has one.
bool takesText(const QWidget* widget) {
    return qobject_cast<const QLineEdit*>(widget) != nullptr ||
           (widget != nullptr &&
            widget->findChild<QLineEdit*>({}, Qt::FindDirectChildrenOnly) != nullptr &&
            widget->testAttribute(Qt::WA_InputMethodEnabled));
}

bool isEnterKey(const QKeyEvent& key) {
    return key.key() == Qt::Key_Return || key.key() == Qt::Key_Enter;
}

bool isTextKey(const QKeyEvent& key) {
    // Qt numbers the keys that make no character from Escape upwards.
    return key.key() < Qt::Key_Escape || key.key() == Qt::Key_Backspace ||
           key.key() == Qt::Key_Delete;
}

bool isCommandKey(const QKeyEvent& key) {
    const bool altGr = key.modifiers().testFlags(Qt::ControlModifier | Qt::AltModifier);
    return (key.key() >= Qt::Key_F1 && key.key() <= Qt::Key_F35) ||
           (isTextKey(key) && !altGr &&
            key.modifiers().testAnyFlags(Qt::ControlModifier | Qt::AltModifier | Qt::MetaModifier));
}

} // namespace

TypingGuard::TypingGuard(MainWindow& window) : QObject(&window), window_(window) {
    QCoreApplication::instance()->installEventFilter(this);
}

bool TypingGuard::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() == QEvent::MouseButtonPress) {
        typing_ = false;
    }
    // A list of choices closes on Enter before the key is delivered, which must then do no more.
    const bool delivers = event->type() == QEvent::Shortcut ||
                          (event->type() == QEvent::KeyPress && watched->isWindowType());
    if (delivers && std::exchange(choosing_, false) &&
        QApplication::activePopupWidget() == nullptr) {
        return true;
    }
    // A key reaches the window first and once, and then perhaps several of its widgets.
    if (event->type() == QEvent::ShortcutOverride && watched->isWindowType() &&
        claims(*static_cast<QKeyEvent*>(event))) {
        event->accept();
        return true;
    }
    if (event->type() == QEvent::KeyPress && watched->isWindowType() &&
        std::exchange(stray_, false)) {
        emit window_.workspace().succeeded(
            tr("No field is taking this text. Press Esc to use the keys as commands again."));
        return true;
    }
    return false;
}

bool TypingGuard::claims(const QKeyEvent& key) {
    const QWidget* focus = window_.focusWidget();
    const bool wasTyping = typing_;
    stray_ = false;
    const QWidget* popup = QApplication::activePopupWidget();
    choosing_ =
        isEnterKey(key) && popup != nullptr && qobject_cast<QComboBox*>(popup->parent()) != nullptr;
    if (isEnterKey(key) || key.key() == Qt::Key_Escape || isCommandKey(key)) {
        typing_ = false;
    }
    const QWidget* active = QApplication::activeWindow();
    const bool elsewhere =
        active != nullptr && active != &window_ && active->windowType() != Qt::Popup;
    if (elsewhere || isCommandKey(key)) {
        return false;
    }
    if (takesText(focus)) {
        typing_ =
            typing_ || isTextKey(key) || key.key() == Qt::Key_Tab || key.key() == Qt::Key_Backtab;
        return false;
    }
    if (popup != nullptr) {
        return false;
    }
    if (isEnterKey(key) && !wasTyping) {
        // The text that follows is held back also if there was nothing to label.
        typing_ = window_.labelsOnEnter(focus) &&
                  key.modifiers() == (key.modifiers() & Qt::KeypadModifier) &&
                  window_.workspace().events.selectedRows().empty();
        return false;
    }
    // A list of choices has its own use for letters, and a button for the space bar.
    stray_ = typing_ && isTextKey(key) && qobject_cast<const QComboBox*>(focus) == nullptr &&
             (key.key() != Qt::Key_Space || qobject_cast<const QAbstractButton*>(focus) == nullptr);
    return wasTyping && (isTextKey(key) || isEnterKey(key) || key.key() == Qt::Key_Escape);
}

} // namespace chirpscope::ui
