#include "ui/features/annotate/label_bar.h"

#include "ui/frame/style/widgets.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"

#include <QGridLayout>
#include <QPainter>
#include <QToolBar>

namespace chirpscope::ui {

QKeySequence labelShortcut(const QWidget& window, const QString& key) {
    if (key.size() != 1) {
        return {};
    }
    QList<QKeySequence> taken;
    for (const auto* action : window.findChildren<QAction*>()) {
        if (qobject_cast<const LabelBar*>(action->parent()) == nullptr) {
            taken += action->shortcuts();
        }
    }
    const auto code = static_cast<Qt::Key>(key.front().toUpper().unicode());
    if (!taken.contains(QKeySequence(code))) {
        return code;
    }
    const QKeySequence shifted(Qt::SHIFT | code);
    return key.front().isLetter() && !taken.contains(shifted) ? shifted : QKeySequence();
}

QString keyConflictText(const QWidget& window, const QString& key) {
    const QString keys = labelShortcut(window, key).toString();
    return keys == key.toUpper() ? QString()
           : keys.isEmpty()
               ? LabelBar::tr("A command has the key %1, so choose another.").arg(key.toUpper())
               : LabelBar::tr("A command has the key %1, so press %2 in its place.")
                     .arg(key.toUpper(), keys);
}

QIcon swatch(const QColor& colour) {
    QPixmap picture(40, 40);
    picture.fill(Qt::transparent);
    QPainter painter(&picture);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour);
    painter.drawRoundedRect(picture.rect().adjusted(3, 3, -3, -3), 8, 8);
    return picture;
}

LabelBar::LabelBar(MainWindow& window, const Commands& commands)
    : window_(window), moveOn_(*commands["moveOn"]), labels_(new QToolBar),
      attributes_(new QToolBar) {
    labels_->setAccessibleName(tr("Labels"));
    attributes_->setAccessibleName(tr("Attributes"));
    for (QToolBar* row : {labels_, attributes_}) {
        row->setIconSize({12, 12});
        row->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
        row->layout()->setContentsMargins(2, 0, 0, 0);
        row->setMinimumHeight(fontMetrics().height() + 10);
        themeOverflowArrow(*row);
    }
    auto* grid = packed<QGridLayout>(this);
    grid->setContentsMargins(0, 0, 4, 2);
    grid->setHorizontalSpacing(4);
    grid->addWidget(labels_, 0, 0);
    grid->addWidget(new CommandButton(*commands["labels"], tr("Labels…")), 0, 1);
    grid->addWidget(new CommandButton(*commands["attributes"], tr("Attributes…")), 0, 2);
    grid->addWidget(attributes_, 1, 0, 1, -1);
    grid->setColumnStretch(0, 1);

    const Workspace& workspace = window.workspace();
    workspace.labels().watch(this, [this] { rebuild(); });
    for (const auto change :
         {&EventList::changed, &EventList::selectionChanged, &EventList::lastLabelChanged}) {
        connect(&workspace.events, change, this, &LabelBar::markCurrent);
    }
    rebuild();
}

QAction* LabelBar::addChoice(QToolBar& row, const QString& column, const QString& value,
                             const QString& key) {
    constexpr int mostDigits = 34;
    const QKeySequence keys = labelShortcut(window_, key);
    const QString name = fontMetrics()
                             .elidedText(value.simplified(), Qt::ElideMiddle,
                                         mostDigits * fontMetrics().horizontalAdvance('0'))
                             .replace('&', "&&");
    auto* action = new QAction(name, this);
    action->setShortcut(keys);
    action->setCheckable(true);
    action->setIconText((keys.toString(QKeySequence::NativeText) + "  " + name).trimmed());
    action->setToolTip(plainToolTip(
        column.isEmpty() ? tr("Label the selected events “%1”").arg(value)
                         : tr("Give the selected events “%1” as their %2").arg(value, column)));
    connect(action, &QAction::triggered, this, [this, column, value] {
        column.isEmpty() ? giveLabel(value) : giveValue(column, value);
        markCurrent();
    });
    row.addAction(action);
    window_.addAction(action); // the key works also where the bar is not shown
    choices_.push_back({column, value, action});
    return action;
}

void LabelBar::rebuild() {
    constexpr std::size_t mostWithoutKeys = 24;
    const LabelList& list = window_.workspace().labels();
    for (const Choice& choice : std::exchange(choices_, {})) {
        delete choice.action;
    }
    qDeleteAll(labels_->actions() + attributes_->actions());
    const auto addCaption = [](QToolBar& row, const QString& text) {
        QLabel* caption = faintLabel(text);
        caption->setContentsMargins(row.actions().empty() ? 4 : 16, 0, 4, 0);
        row.addWidget(caption);
    };
    for (const Label& label : *list) {
        if (!label.key.isEmpty() || choices_.size() < mostWithoutKeys) {
            addChoice(*labels_, {}, label.name, label.key)->setIcon(swatch(QColor(label.colour)));
        }
    }
    if (list->empty()) {
        addCaption(*labels_,
                   tr("Draw a box and press Enter to label it. Each label then gets a key here."));
    }
    for (const AttributeValue& listed : list.attributeValues()) {
        if (choices_.empty() || choices_.back().column != listed.column) {
            addCaption(*attributes_, listed.column);
        }
        addChoice(*attributes_, listed.column, listed.value, listed.key);
    }
    attributes_->setHidden(list.attributeValues().empty());
    markCurrent();
}

void LabelBar::markCurrent() {
    const EventList& events = window_.workspace().events;
    const Event* event =
        events.currentRow() == EventList::noRow ? nullptr : &events.at(events.currentRow());
    for (const auto& [column, value, action] : choices_) {
        action->setChecked(column.isEmpty()
                               ? value == (event != nullptr ? event->label : events.lastLabel())
                               : event != nullptr && event->extras.value(column) == value);
    }
}

bool LabelBar::hasSelection() {
    if (window_.workspace().events.selectedRows().empty() ||
        !window_.places().shows(Page::Items::Events)) {
        emit window_.workspace().succeeded(
            tr("Draw or select a box first, then choose its label."));
        return false;
    }
    return true;
}

void LabelBar::giveLabel(const QString& label) {
    if (!hasSelection()) {
        return;
    }
    EventList& events = window_.workspace().events;
    const auto give = [&] { events.accept(events.selectedRows(), label); };
    // Someone who has just drawn this box is about to draw the next, here.
    const int next = events.currentRow() + 1;
    const bool justDrawn =
        events.history().undoText() == EventList::tr("draw box") &&
        (next == events.size() || events.refAt(next).recording != events.refAt(next - 1).recording);
    // The keys of the attributes are still to come, and are for the same event.
    const bool stays = justDrawn || !window_.workspace().labels().attributeValues().empty();
    moveOn_.isChecked() && !stays ? window_.table().changeAndMoveOn(give) : give();
}

void LabelBar::giveValue(const QString& column, const QString& value) {
    if (hasSelection()) {
        EventList& events = window_.workspace().events;
        events.edit(std::vector(events.selectedRows()), tr("set %1").arg(column),
                    [&](Event& event) { event.extras[column] = value; });
    }
}

} // namespace chirpscope::ui
