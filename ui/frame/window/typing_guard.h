#pragma once

#include <QObject>

class QKeyEvent;

namespace chirpscope::ui {

class MainWindow;

/// Keeps typed text from running as commands. Once the user has begun to type, plain keys are text
/// until Enter, Escape, a click or a command key ends that, wherever the keyboard's focus has gone
/// meanwhile: by Tab to a button, say, or away from a field that had to close.
class TypingGuard : public QObject {
    Q_OBJECT

public:
    explicit TypingGuard(MainWindow& window);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// Follows the typing, and returns whether the key must not be a shortcut.
    bool claims(const QKeyEvent& key);

    MainWindow& window_;
    bool typing_ = false;
    /// The key that is on its way is text with no field to take it.
    bool stray_ = false;
    /// The key that is on its way is an Enter in an open list of choices.
    bool choosing_ = false;
};

} // namespace chirpscope::ui
