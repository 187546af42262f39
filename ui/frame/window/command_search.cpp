#include "ui/frame/window/command_search.h"

#include "ui/frame/panels/settings_form.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"
#include "ui/frame/window/side_sheet.h"

#include <QApplication>
#include <QHeaderView>
#include <QKeyEvent>
#include <QMenu>
#include <QStackedWidget>
#include <QTextDocumentFragment>
#include <QTreeWidget>

namespace chirpscope::ui {
namespace {

/// An entry of a submenu may need that menu's title to make sense: "Colours: Magma".
QString fullTitleOf(const QAction& action) {
    QString title = QString(action.text()).remove('&');
    for (const QObject* holder : action.associatedObjects()) {
        const auto* menu = qobject_cast<const QMenu*>(holder);
        if (menu != nullptr && qobject_cast<const QMenu*>(menu->parent()) != nullptr) {
            const QString group = menu->title().remove('&');
            return title.startsWith(group) ? title : group + ": " + title;
        }
    }
    return title;
}

QString plainTextOf(const QString& toolTip) {
    return QTextDocumentFragment::fromHtml(toolTip).toPlainText();
}

} // namespace

CommandSearch::CommandSearch(MainWindow& window, Commands& commands)
    : window_(window), commands_(commands), results_(new QTreeWidget(&window)) {
    const QAction* command = commands.add(
        {"search", tr("&Search Commands and Settings"), {tr("Ctrl+K")}, Commands::Needs::Nothing},
        [this] {
            setFocus();
            list();
        });
    setObjectName("commandSearch");
    setAccessibleName(tr("Search commands and settings"));
    setPlaceholderText(
        tr("Search commands (%1)").arg(command->shortcut().toString(QKeySequence::NativeText)));
    addAction(icon("search"), LeadingPosition);
    setFixedWidth(fontMetrics().horizontalAdvance(placeholderText()) + 44);

    results_->setObjectName("searchResults");
    results_->setAccessibleName(tr("Commands and settings found"));
    results_->setColumnCount(2);
    results_->setHeaderHidden(true);
    results_->setRootIsDecorated(false);
    results_->setUniformRowHeights(true);
    results_->setFocusPolicy(Qt::NoFocus);
    results_->setFrameStyle(QFrame::Box | QFrame::Plain);
    results_->setForegroundRole(QPalette::PlaceholderText);
    results_->header()->setStretchLastSection(false);
    results_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    results_->header()->setSectionResizeMode(1, QHeaderView::ResizeToContents);
    results_->hide();
    connect(this, &QLineEdit::textEdited, this, &CommandSearch::list);
    connect(
        results_, &QTreeWidget::clicked, this,
        [this](const QModelIndex& index) { run(index.row()); }, Qt::QueuedConnection);
    connect(qApp, &QApplication::focusChanged, this, [this](QWidget* old, const QWidget* now) {
        if (now == this && old != nullptr) {
            hadKeys_ = old;
        }
    });
}

std::vector<CommandSearch::Item> CommandSearch::everything() const {
    std::vector<Item> items;
    for (QAction* action : commands_.all()) {
        if (action->isVisible() && action->objectName() != "search") {
            Item& item =
                items.emplace_back(Item{fullTitleOf(*action), commands_.obstacleTo(*action),
                                        plainTextOf(action->toolTip())});
            if (action->isChecked()) {
                item.title += "  ✓";
            }
            if (action->isEnabled()) {
                item.note = action->shortcut().toString(QKeySequence::NativeText);
                item.run = [action] { action->trigger(); };
            }
        }
    }
    const bool open = window_.workspace().recording().has_value();
    // Several analyses have settings of one name, and those of the pictures and the values are the
    // likeliest.
    QList<SettingsForm*> forms = window_.findChildren<SettingsForm*>();
    std::ranges::stable_sort(forms, {}, [this](const SettingsForm* form) {
        return std::pair(!window_.sheet().isAncestorOf(form),
                         !window_.places().card().isAncestorOf(form));
    });
    for (SettingsForm* form : forms) {
        for (const auto& [setting, field] : form->fields()) {
            Item& item =
                items.emplace_back(Item{form->accessibleName() + ": " + translated(setting->title),
                                        tr("setting"), translated(setting->help)});
            if (open) {
                item.run = [this, form, wanted = field] {
                    emit form->wanted();
                    window_.reveal(*wanted);
                };
            }
        }
    }
    return items;
}

std::vector<CommandSearch::Item> CommandSearch::find(const QString& query) const {
    const QStringList words = query.split(' ', Qt::SkipEmptyParts);
    const auto hasAll = [&](const QString& text) {
        return std::ranges::all_of(
            words, [&](const QString& word) { return text.contains(word, Qt::CaseInsensitive); });
    };
    std::vector<Item> items = everything();
    std::erase_if(items, [&](const Item& item) { return !hasAll(item.title + ' ' + item.help); });
    std::ranges::stable_sort(items, {}, [&](const Item& item) {
        return std::tuple(!hasAll(item.title), !item.run,
                          !item.title.startsWith(query.trimmed(), Qt::CaseInsensitive));
    });
    return items;
}

void CommandSearch::list() {
    constexpr int mostRows = 16;
    found_ = find(text());
    if (found_.empty()) {
        found_.push_back({tr("No command or setting has these words.")});
    }
    results_->clear();
    const QColor faint = palette().color(QPalette::PlaceholderText);
    for (const Item& item : found_) {
        auto* row = new QTreeWidgetItem(results_, {item.title, item.note});
        row->setToolTip(0, plainToolTip(item.help));
        row->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
        row->setForeground(1, faint);
        row->setSizeHint(0, {1, fontMetrics().height() + 6});
        if (!item.run) {
            row->setForeground(0, faint);
        }
    }
    results_->setCurrentItem(results_->topLevelItem(0));
    const int wide = 66 * fontMetrics().horizontalAdvance('0');
    const QPoint corner = mapTo(&window_, rect().bottomLeft());
    results_->setGeometry(
        std::max(0, std::min(corner.x(), window_.width() - wide)), corner.y() + 2, wide,
        std::min(results_->topLevelItemCount(), mostRows) * results_->sizeHintForRow(0) + 4);
    results_->show();
    results_->raise();
}

void CommandSearch::leave() {
    clear();
    hadKeys_ && hadKeys_->isVisible() ? hadKeys_->setFocus() : clearFocus();
    results_->hide();
}

void CommandSearch::run(int row) {
    if (row >= 0 && row < std::ssize(found_) && found_[row].run) {
        const auto chosen = found_[row].run;
        leave();
        chosen();
    }
}

bool CommandSearch::takeKey(const QKeyEvent& key) {
    switch (key.key()) {
    case Qt::Key_Escape:
        leave();
        return true;
    case Qt::Key_Return:
    case Qt::Key_Enter:
        run(results_->isHidden() ? -1 : results_->currentIndex().row());
        return true;
    case Qt::Key_Up:
    case Qt::Key_Down:
    case Qt::Key_PageUp:
    case Qt::Key_PageDown: {
        QKeyEvent copy(key.type(), key.key(), {});
        QApplication::sendEvent(results_, &copy);
        return true;
    }
    default:
        return false;
    }
}

bool CommandSearch::event(QEvent* event) {
    if (event->type() == QEvent::KeyPress && takeKey(*static_cast<QKeyEvent*>(event))) {
        return true;
    }
    if (event->type() == QEvent::MouseButtonPress) {
        list();
    } else if (event->type() == QEvent::FocusOut) {
        results_->hide();
    }
    return QLineEdit::event(event);
}

} // namespace chirpscope::ui
