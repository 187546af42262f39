#include "tests/manual/pictures/controls.h"

#include <QComboBox>
#include <QHeaderView>
#include <QLabel>
#include <QMenu>
#include <QMenuBar>
#include <QPushButton>
#include <QTabBar>
#include <QTableView>
#include <QTest>

namespace chirpscope::test {
namespace {

/// Without the marks that a reader would not copy: the ampersand of a key, and closing dots.
QString plainName(QString text) {
    return text.remove('&').remove(u'…').simplified();
}

template <typename Widget>
QList<Widget*> inSight(const QWidget& window) {
    QList<Widget*> widgets = window.findChildren<Widget*>();
    widgets.removeIf([](const Widget* widget) { return !widget->isVisible(); });
    return widgets;
}

[[noreturn]] void failToFind(const QString& name, const QStringList& present) {
    throw std::runtime_error(QString("\"%1\" is not in sight. These are: %2.")
                                 .arg(name, present.join("; "))
                                 .toStdString());
}

QAction& actionNamed(const QList<QAction*>& actions, const QString& name) {
    QStringList present;
    for (QAction* action : actions) {
        if (action->isEnabled() && action->isVisible()) {
            present << plainName(action->text());
            if (present.back() == name) {
                return *action;
            }
        }
    }
    failToFind(name, present);
}

bool clickTab(const QWidget& window, const QString& name) {
    for (QTabBar* bar : inSight<QTabBar>(window)) {
        for (int tab = 0; tab < bar->count(); ++tab) {
            if (bar->isTabVisible(tab) && plainName(bar->tabText(tab)) == name) {
                QTest::mouseClick(bar, Qt::LeftButton, {}, bar->tabRect(tab).center());
                return true;
            }
        }
    }
    return false;
}

bool clickCell(const QWidget& window, const QString& name) {
    for (QAbstractItemView* view : inSight<QAbstractItemView>(window)) {
        const QAbstractItemModel& model = *view->model();
        const int columns = view->inherits("QListView") ? 1 : model.columnCount();
        for (int row = 0; !view->inherits("QHeaderView") && row < model.rowCount(); ++row) {
            for (int column = 0; column < columns; ++column) {
                const QModelIndex cell = model.index(row, column);
                if (cell.data().toString() == name) {
                    view->scrollTo(cell);
                    QTest::mouseClick(view->viewport(), Qt::LeftButton, {},
                                      view->visualRect(cell).center());
                    return true;
                }
            }
        }
    }
    return false;
}

} // namespace

QAbstractButton& buttonNamed(const QWidget& window, const QString& name) {
    QStringList present;
    for (QAbstractButton* button : inSight<QAbstractButton>(window)) {
        present << plainName(button->text());
        if (present.back() == name && button->isEnabled()) {
            return *button;
        }
    }
    failToFind(name, present);
}

void clickOn(const QWidget& window, const QString& name) {
    const auto buttons = inSight<QAbstractButton>(window);
    // Of "Find" and "Find…", the one that is written just so is meant.
    const auto exact = std::ranges::find_if(buttons, [&](const QAbstractButton* button) {
        return button->isEnabled() && button->text().remove('&') == name;
    });
    if (exact != buttons.end()) {
        (*exact)->click();
    } else if (!clickTab(window, name) && !clickCell(window, name)) {
        buttonNamed(window, plainName(name)).click();
    }
}

void chooseItem(const QWidget& window, const QString& item, int nth) {
    QStringList present;
    for (QComboBox* box : inSight<QComboBox>(window)) {
        for (int index = 0; index < box->count(); ++index) {
            present << plainName(box->itemText(index));
            if (present.back() == item && nth-- == 0) {
                box->setCurrentIndex(index);
                emit box->activated(index);
                return;
            }
        }
    }
    failToFind(item, present);
}

QAction& menuItem(const QWidget& window, const QStringList& path) {
    QList<QAction*> actions;
    for (const QMenuBar* bar : inSight<QMenuBar>(window)) {
        actions << bar->actions();
    }
    QMenu* menu = nullptr;
    for (const QPushButton* button : inSight<QPushButton>(window)) {
        if (plainName(button->text()) == path.front()) {
            menu = button->menu();
        }
    }
    QAction* action = menu != nullptr ? menu->menuAction() : &actionNamed(actions, path.front());
    for (const QString& name : path.mid(1)) {
        menu = QMenu::menuInAction(action);
        emit menu->aboutToShow();
        action = &actionNamed(menu->actions(), name);
    }
    return *action;
}

QWidget& fieldNamed(const QWidget& window, const QString& name) {
    QStringList present;
    for (QWidget* field : inSight<QWidget>(window)) {
        if (!field->accessibleName().isEmpty()) {
            present << field->accessibleName();
            if (present.back() == name) {
                return *field;
            }
        }
    }
    failToFind(name, present);
}

QList<QStringList> shownTable(const QWidget& window, const QStringList& columns) {
    QStringList present;
    for (const QTableView* view : inSight<QTableView>(window)) {
        const QAbstractItemModel& model = *view->model();
        QStringList headings;
        for (int column = 0; column < model.columnCount(); ++column) {
            const QString heading = model.headerData(column, Qt::Horizontal).toString();
            headings << (view->isColumnHidden(column) ? QString() : heading.simplified());
        }
        present << headings;
        if (!std::ranges::all_of(columns,
                                 [&](const QString& name) { return headings.contains(name); })) {
            continue;
        }
        QList<QStringList> rows{columns};
        for (int row = 0; row < model.rowCount(); ++row) {
            rows.emplace_back();
            for (const QString& name : columns) {
                const auto column = static_cast<int>(headings.indexOf(name));
                rows.back() << model.index(row, column).data().toString().simplified();
            }
        }
        return rows;
    }
    failToFind(columns.join(", "), present);
}

QString shownText(const QWidget& window) {
    QStringList texts;
    for (const QLabel* label : inSight<QLabel>(window)) {
        texts << label->text().simplified();
    }
    return texts.join('\n');
}

} // namespace chirpscope::test
