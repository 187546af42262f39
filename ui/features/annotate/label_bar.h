#pragma once

#include <QWidget>

class QToolBar;

namespace chirpscope::ui {

class Commands;
class MainWindow;

/// The listed labels with their colours and keys, over a row with the values of the attributes.
/// Choosing one gives it to the selected events. Those of the current event are marked, or with no
/// selection the label that a new box will take.
class LabelBar : public QWidget {
    Q_OBJECT

public:
    LabelBar(MainWindow& window, const Commands& commands);

private:
    /// A label if `column` is empty, else a value of that attribute.
    struct Choice {
        QString column;
        QString value;
        QAction* action;
    };

    void rebuild();
    QAction* addChoice(QToolBar& row, const QString& column, const QString& value,
                       const QString& key);
    void giveLabel(const QString& label);
    void giveValue(const QString& column, const QString& value);
    /// Whether any events are selected. If none is, it tells the user.
    bool hasSelection();
    void markCurrent();

    MainWindow& window_;
    const QAction& moveOn_;
    QToolBar* labels_;
    QToolBar* attributes_;
    std::vector<Choice> choices_;
};

/// `key`, or else Shift and `key`, whichever no command has. Empty if both are taken.
QKeySequence labelShortcut(const QWidget& window, const QString& key);
/// A sentence on what to press, if a command has `key`. Else empty.
QString keyConflictText(const QWidget& window, const QString& key);
QIcon swatch(const QColor& colour);

} // namespace chirpscope::ui
