#pragma once

#include <QStringList>

class QAbstractButton;
class QAction;
class QWidget;

/// Finds the window's controls as a reader of the manual does: by the words on them. Each function
/// looks only at what is in sight, and throws if nothing there has the name.
namespace chirpscope::test {

QAbstractButton& buttonNamed(const QWidget& window, const QString& name);
/// Clicks the button, the tab or the table cell that has these words.
void clickOn(const QWidget& window, const QString& name);
/// Picks `item` in whichever list of choices has it. If several do, `nth` counts them from 0.
void chooseItem(const QWidget& window, const QString& item, int nth);
/// Follows a path such as {"File", "Open a Folder"} from the menu bar, or from a button's menu.
QAction& menuItem(const QWidget& window, const QStringList& path);
/// The field that a screen reader calls `name`.
QWidget& fieldNamed(const QWidget& window, const QString& name);
/// The heading and then the rows of the table that has all of these columns, as it shows them.
QList<QStringList> shownTable(const QWidget& window, const QStringList& columns);
/// All the text of the labels that are in sight.
QString shownText(const QWidget& window);

} // namespace chirpscope::test
