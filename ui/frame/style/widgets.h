#pragma once

#include <QLabel>
#include <QPushButton>
#include <QToolButton>

class QAbstractItemView;
class QAction;
class QDialog;
class QDialogButtonBox;
class QScrollArea;
class QTableView;
class QToolBar;

/// Small widgets that the whole window is made from.
namespace chirpscope::ui {

/// A layout with no margins and no spacing.
template <typename Layout>
Layout* packed(QWidget* parent = nullptr) {
    auto* layout = new Layout(parent);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    return layout;
}

QFont bold(QFont font);

/// Plain text in the quieter text colour.
QLabel* faintLabel(const QString& text = {});

QToolButton* iconButton(const QString& iconName, const QString& toolTip);

/// A button that shows and hides `content`, which starts hidden.
QToolButton* disclosure(const QString& title, QWidget* content);
/// Opens every disclosure that hides `widget`.
void disclose(const QWidget& widget);
/// Scrolls to `widget` once the layouts around it have settled, and no further than keeps `top` in
/// sight, if that is given.
void scrollIntoSight(QWidget& widget, const QWidget* top = nullptr);
/// A line of faint text that wraps.
QLabel* faintParagraph(const QString& text = {});
/// Gives `label` the colour of warnings, or the quiet one, in any theme.
void setWarningColour(QLabel& label, bool warns);

/// Dense rows that are selected whole, and sorted by a click on a heading. Set the model first.
void styleAsList(QTableView& table);

/// Writes `text` in the middle of a view that has no rows. Call it from paintEvent().
void paintHintIfEmpty(QAbstractItemView& view, const QString& text);

/// Has `area` take over `content`, fit it to its width and scroll it up and down, with no frame.
void scrollVertically(QScrollArea& area, QWidget* content);

/// Replaces the arrow that leads to what does not fit. The style's own is black in any theme.
void themeOverflowArrow(QToolBar& bar);

/// Buttons that accept and reject `dialog`.
QDialogButtonBox* okAndCancel(QDialog& dialog);

/// A button that runs a command, and is enabled when that is. It leaves the keys where they are.
class CommandButton : public QPushButton {
    Q_OBJECT

public:
    CommandButton(QAction& command, const QString& text);
};

/// Marks the one button of a place that the user most likely wants, or takes that mark away.
void setPrimary(QPushButton& button, bool primary = true);

/// One line of faint plain text that shortens to fit, and is whole in its tooltip.
class ElidedLabel : public QLabel {
    Q_OBJECT

public:
    ElidedLabel();

    void setFullText(const QString& text);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    QString fullText_;
};

} // namespace chirpscope::ui
