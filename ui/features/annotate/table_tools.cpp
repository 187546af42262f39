// The filter over the events, and the commands on the table's columns.
#include "ui/features/annotate/filter_builder.h"
#include "ui/features/annotate/labelling.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QHeaderView>
#include <QInputDialog>
#include <QMenu>
#include <QToolButton>

namespace chirpscope::ui {
namespace {

/// Whether the table lists every recording. Events that a feature has picked take its place.
QList<QWidget*> makeScope(MainWindow& window, QAction& command) {
    EventsModel& model = window.table().events();
    EventList& events = window.workspace().events;
    auto* all = new QCheckBox(Commands::tr("All files"));
    all->setObjectName("listAll");
    all->setFocusPolicy(Qt::TabFocus);
    all->setToolTip(plainToolTip(
        Commands::tr("List, review and plot the events of every recording in the project (%1)")
            .arg(command.shortcut().toString(QKeySequence::NativeText))));
    auto* picked = new QToolButton;
    picked->setObjectName("picked");
    picked->setAccessibleName(Commands::tr("List all events again"));
    picked->setFocusPolicy(Qt::TabFocus);
    picked->setIcon(icon("close"));
    picked->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    command.setCheckable(true);
    const auto update = [=, &model, &events, &command] {
        const EventsModel::Pick& pick = model.pick();
        command.setChecked(events.listsAll());
        all->setChecked(events.listsAll());
        all->setHidden(pick.holds ||
                       (events.project().recordings.size() < 2 && !events.listsAll()));
        picked->setHidden(!pick.holds);
        picked->setText(picked->fontMetrics()
                            .elidedText(pick.title, Qt::ElideRight,
                                        16 * picked->fontMetrics().horizontalAdvance('0'))
                            .replace('&', "&&"));
        picked->setToolTip(
            plainToolTip(Commands::tr("Only %1. Click to list all events again.").arg(pick.title)));
    };
    QObject::connect(all, &QCheckBox::clicked, &events, &EventList::setListsAll);
    QObject::connect(picked, &QToolButton::clicked, &model, [&model] { model.setPick({}); });
    QObject::connect(&events, &EventList::restructured, all, update);
    QObject::connect(&model, &EventsModel::pickChanged, all, update);
    all->hide();
    picked->hide();
    return {picked, all};
}

/// Which level of nested events is listed. It is hidden while no event has elements.
QComboBox* makeLevelChoice(EventsModel& model) {
    auto* box = new QComboBox;
    box->setObjectName("level");
    box->setAccessibleName(Commands::tr("Which level to list"));
    box->setToolTip(plainToolTip(Commands::tr("Lists only whole events, or only their elements. "
                                              "Plots, values and comparisons take one level.")));
    box->setFocusPolicy(Qt::TabFocus);
    box->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    const auto follow = [box, &model] {
        const int depth = model.list().depth();
        if (box->count() != depth + 1) {
            box->clear();
            box->addItem(Commands::tr("All levels"));
            for (int level = 1; level <= depth; ++level) {
                box->addItem(levelName(level));
            }
        }
        box->setCurrentIndex(*model.level);
        box->setHidden(depth == 1);
    };
    QObject::connect(box, &QComboBox::activated, &model,
                     [&model](int level) { model.level.set(level); });
    QObject::connect(&model.list(), &EventList::changed, box, [follow, &model] {
        if (const int depth = model.list().depth(); depth == 1 || *model.level > depth) {
            model.level.set(0);
        }
        follow();
    });
    model.level.watch(box, follow);
    box->hide();
    return box;
}

/// "3 events", "3 of 40" or "3 events, 111 elements".
QString listedText(const EventsModel& model) {
    const EventList& events = model.list();
    const auto listed = std::ssize(model.listedRows());
    const int level = *model.level;
    std::ptrdiff_t all = level == 0 ? events.size() : 0;
    if (level > 0) {
        events.forEach(
            [&](int, const EventRef& ref) { all += events.levelOf(ref) == level ? 1 : 0; });
    }
    if (listed < all) {
        return Commands::tr("%L1 of %L2").arg(listed).arg(all);
    }
    if (level > 1) {
        return elementsText(listed);
    }
    const auto whole = events.depth() > 1 ? std::ssize(model.rowsOfOneLevel()) : listed;
    const QString text =
        whole == 1 ? Commands::tr("1 event") : Commands::tr("%L1 events").arg(whole);
    return whole == listed ? text : text + ", " + elementsText(listed - whole);
}

QWidget* makeFilter(MainWindow& window, QAction& listAll) {
    EventsModel& model = window.table().events();
    auto* field = new QLineEdit;
    field->setObjectName("filter");
    field->setPlaceholderText(Commands::tr("Words to find"));
    field->setToolTip(
        plainToolTip(Commands::tr("Words to find in labels, ids and your own columns. Filter adds "
                                  "comparisons, which you can also type:\n"
                                  "song -faint low_hz>=2000 label=\"call A\"")));
    field->setAccessibleName(Commands::tr("Filter"));
    field->setClearButtonEnabled(true);
    field->setMinimumWidth(9 * field->fontMetrics().horizontalAdvance('0'));
    field->setMaximumWidth(44 * field->fontMetrics().horizontalAdvance('0'));
    auto* kind = new QComboBox;
    kind->setObjectName("kind");
    kind->setAccessibleName(Commands::tr("Which events to list"));
    kind->setFocusPolicy(Qt::TabFocus);
    kind->addItems({Commands::tr("All events"), Commands::tr("Confirmed"),
                    Commands::tr("Candidates"), Commands::tr("Unlabelled"),
                    Commands::tr("Labelled"), Commands::tr("Rejected…")});
    QLabel* count = faintLabel();
    count->setObjectName("count");
    count->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    count->setMaximumWidth(30 * field->fontMetrics().horizontalAdvance('0'));
    const auto recount = [count, &model, &events = window.workspace().events] {
        const QString shown = listedText(model);
        const auto selected = events.selectedRows().size();
        const QString text =
            !model.filterProblem().isEmpty()      ? model.filterProblem()
            : selected > 1 && model.hasBranches() ? Commands::tr("%1 selected").arg(selected)
            : selected > 1 ? Commands::tr("%1, %2 selected").arg(shown).arg(selected)
                           : shown;
        count->setText(
            count->fontMetrics().elidedText(text, Qt::ElideRight, count->maximumWidth()));
    };
    const auto apply = [=, &model, &events = window.workspace().events] {
        model.setFilter(field->text(), static_cast<EventsModel::Kind>(kind->currentIndex()));
        // No key may act on an event that the filter has taken out of sight.
        std::vector<int> rows = events.selectedRows();
        std::erase_if(rows, [&](int row) { return model.placeOf(row) < 0; });
        events.select(rows, events.currentRow());
        recount();
    };
    QObject::connect(field, &QLineEdit::textChanged, field, apply);
    QObject::connect(kind, &QComboBox::currentIndexChanged, field, [=, &window, &model](int index) {
        if (index + 1 < kind->count()) {
            apply();
            return;
        }
        // Rejected events are not among the table's rows, and have a page of their own.
        kind->setCurrentIndex(static_cast<int>(model.filterKind()));
        window.findChild<QAction*>("listRejected")->trigger();
    });
    model.level.watch(field, apply);
    QObject::connect(&window.workspace().document, &Document::changed, field,
                     [=, &model](const DocumentChange& change) {
                         if (change.isNew) {
                             field->clear();
                             kind->setCurrentIndex(0);
                             model.level.set(0);
                         }
                     });
    QObject::connect(field, &QLineEdit::returnPressed, &window, &MainWindow::finishTyping);
    QObject::connect(&model, &QAbstractItemModel::modelReset, count, recount);
    QObject::connect(&window.workspace().events, &EventList::selectionChanged, count, recount);
    auto* build = new QPushButton(Commands::tr("Filter…"));
    build->setObjectName("buildFilter");
    build->setFocusPolicy(Qt::TabFocus);
    build->setToolTip(
        plainToolTip(Commands::tr("Show only some events, in the table and on the spectrograms.")));
    auto* builder = new FilterBuilder(model, build);
    QObject::connect(build, &QPushButton::clicked, builder,
                     [builder, build] { builder->popUp(*build); });
    QObject::connect(
        builder, &FilterBuilder::built, field,
        [field](const QString& heading, const QString& relation, const QString& value) {
            field->setText(withCondition(field->text(), heading, relation, value));
        });

    auto* bar = new QWidget;
    auto* row = packed<QHBoxLayout>(bar);
    row->setSpacing(6);
    row->setContentsMargins(8, 1, 4, 1);
    for (QWidget* part : QList<QWidget*>{count, build, field, kind, makeLevelChoice(model)} +
                             makeScope(window, listAll)) {
        row->addWidget(part, part == field ? 1 : 0);
    }
    return bar;
}

/// Adds a column if `from` is empty.
void nameColumn(MainWindow& window, const QString& from) {
    const QString name = QInputDialog::getText(&window,
                                               from.isEmpty() ? Commands::tr("Add a Column")
                                                              : Commands::tr("Rename the Column"),
                                               Commands::tr("Its name:"), QLineEdit::Normal, from)
                             .simplified();
    if (name.isEmpty() || name == from) {
        return;
    }
    if (isReservedHeading(window, name)) {
        emit window.workspace().noticed(
            {Notice::Kind::Warning, Commands::tr("There is a column “%1” already.").arg(name)});
        return;
    }
    window.workspace().events.changeColumn(from, name);
}

void showHeadingMenu(MainWindow& window, const Commands& commands, QPoint point) {
    EventsTable& table = window.table();
    const int column = table.horizontalHeader()->logicalIndexAt(point);
    auto* menu = new QMenu(&table);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    if (column >= 0 && table.shownColumns().size() > 1) {
        menu->addAction(Commands::tr("&Hide This Column"), &table,
                        [&table, heading = table.events().heading(column)] {
                            table.setHiddenHeadings(table.hiddenHeadings() + QStringList{heading});
                        });
    }
    if (column >= table.events().firstMeasurementColumn()) {
        Observed<QStringList>& pinned = window.workspace().pinnedColumns;
        QStringList keys = *pinned;
        const bool wasPinned = keys.removeAll(table.events().heading(column)) > 0;
        keys << (wasPinned ? QStringList() : QStringList{table.events().heading(column)});
        menu->addAction(wasPinned ? Commands::tr("Un&pin This Column")
                                  : Commands::tr("&Pin This Column"),
                        &table, [&pinned, keys] { pinned.set(keys); });
    }
    commands.fill(*menu, {"chooseColumns", "addColumn"});
    EventList& events = window.workspace().events;
    if (const QString own = events.columns().value(column - EventsModel::OwnColumnCount);
        !own.isEmpty()) {
        menu->addSeparator();
        menu->addAction(Commands::tr("&Rename This Column…"), &table,
                        [&window, own] { nameColumn(window, own); });
        menu->addAction(Commands::tr("&Delete This Column"), &table,
                        [&events, own] { events.changeColumn(own, {}); });
    }
    menu->popup(table.horizontalHeader()->mapToGlobal(point));
}

/// The menu of the selected events, and a way to filter by the cell under the mouse.
void showRowMenu(MainWindow& window, const Commands& commands, QLineEdit& filter, QPoint point) {
    EventsTable& table = window.table();
    const QModelIndex index = table.indexAt(point);
    if (!index.isValid()) {
        return;
    }
    QMenu* menu = commands.contextMenu(true);
    const QString text = index.data(Qt::EditRole).toString();
    if (table.events().holdsText(index.column()) && index.column() != EventsModel::Id &&
        !text.isEmpty()) {
        menu->addSeparator();
        menu->addAction(
            Commands::tr("Show Only “%1”").arg(text.simplified().left(40).replace('&', "&&")),
            &filter, [&filter, text, heading = table.events().heading(index.column())] {
                filter.setText(withCondition({}, heading, "=", text));
            });
    }
    menu->popup(table.viewport()->mapToGlobal(point));
}

} // namespace

bool isReservedHeading(MainWindow& window, const QString& name) {
    QStringList headings = window.table().events().headings();
    for (const int column : {EventsModel::Notes, EventsModel::Reviewed, EventsModel::Author,
                             EventsModel::Source, EventsModel::Proposed, EventsModel::Verdict,
                             EventsModel::Score, EventsModel::Parent, EventsModel::Site}) {
        headings.removeAt(column); // these give way
    }
    return headings.contains(name, Qt::CaseInsensitive);
}

void addTableTools(MainWindow& window, Commands& commands) {
    constexpr auto project = Commands::Needs::Project;
    EventList& events = window.workspace().events;
    EventsTable& table = window.table();
    QAction* listAll =
        commands.add({"allRecordings", Commands::tr("List the Events of All Files"), {Qt::Key_F4}},
                     [&events] { events.setListsAll(!events.listsAll()); });
    QWidget* filter = makeFilter(window, *listAll);
    auto* field = filter->findChild<QLineEdit*>("filter");
    commands.add({"filter", Commands::tr("Filter the Events"), {QKeySequence::Find}, project},
                 [&window, filter, field] {
                     if (!filter->isVisible()) {
                         window.reveal(window.table());
                     }
                     field->selectAll();
                     field->setFocus();
                 });

    addColumnCommands(window, commands);
    commands.add({"addColumn", Commands::tr("A&dd a Column…"), {}, project},
                 [&window] { nameColumn(window, {}); });
    auto* columns = new QPushButton(Commands::tr("Columns"));
    columns->setObjectName("columnsButton");
    columns->setToolTip(Commands::tr("Which columns the table shows and exports"));
    columns->setFocusPolicy(Qt::TabFocus);
    columns->setMenu(new QMenu(&window));
    commands.fill(*columns->menu(), {"pinnedColumns", "noMeasurements", "allColumns",
                                     "chooseColumns", "", "addColumn"});
    filter->layout()->addWidget(columns);
    QObject::connect(&window.places(), &Places::changed, columns, [&window, columns] {
        columns->setVisible(window.pages().current().widget == &window.table());
    });
    window.pages().setFilter(filter);

    QObject::connect(&table, &QWidget::customContextMenuRequested, &commands,
                     [&window, &commands, field](QPoint point) {
                         showRowMenu(window, commands, *field, point);
                     });
    QHeaderView* header = window.table().horizontalHeader();
    header->setContextMenuPolicy(Qt::CustomContextMenu);
    QObject::connect(
        header, &QWidget::customContextMenuRequested, &commands,
        [&window, &commands](QPoint point) { showHeadingMenu(window, commands, point); });
}

} // namespace chirpscope::ui
