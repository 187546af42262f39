// The grid of Review with its buttons, and the page "Plot".
#include "ui/features/features.h"
#include "ui/features/review/review_grid.h"
#include "ui/features/review/review_parts.h"
#include "ui/features/review/scatter_page.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QHeaderView>
#include <QMenu>

namespace chirpscope::ui {
namespace {

/// The order of the tiles, which is that of the table.
QComboBox* makeOrderChoice(EventsTable& table, LabelChecks& checks, QAction& doubtfulFirst) {
    struct Order {
        const char* title;
        int column;
        Qt::SortOrder direction;
    };
    constexpr int byScore = EventsModel::Score;
    static constexpr std::array<Order, 5> orders{
        {{QT_TR_NOOP("Found ones first"), -1, Qt::AscendingOrder},
         {QT_TR_NOOP("Highest score first"), byScore, Qt::DescendingOrder},
         {QT_TR_NOOP("Lowest score first"), byScore, Qt::AscendingOrder},
         {QT_TR_NOOP("By label"), EventsModel::Label, Qt::AscendingOrder},
         {QT_TR_NOOP("By time"), EventsModel::Begin, Qt::AscendingOrder}}};
    constexpr int doubtful = orders.size();
    auto* box = new QComboBox;
    box->setObjectName("order");
    box->setAccessibleName(Commands::tr("Order"));
    box->setToolTip(Commands::tr("The order of the tiles"));
    box->setFocusPolicy(Qt::TabFocus);
    box->setPlaceholderText(Commands::tr("As in the table"));
    for (const Order& order : orders) {
        box->addItem(Commands::tr(order.title));
    }
    box->addItem(Commands::tr("Most doubtful first"));
    const auto follow = [box, &table] {
        const auto* found = std::ranges::find_if(orders, [&](const Order& order) {
            return order.column == table.events().sortColumn() &&
                   (order.column < 0 ||
                    order.direction == table.horizontalHeader()->sortIndicatorOrder());
        });
        box->setCurrentIndex(*table.events().doubtfulFirst ? doubtful
                             : found == orders.end()       ? -1
                                                     : static_cast<int>(found - orders.begin()));
    };
    QObject::connect(
        box, &QComboBox::activated, &table, [&table, &checks, &doubtfulFirst, follow](int index) {
            checks.catchUp();
            if (doubtfulFirst.isChecked() != (index == doubtful)) {
                doubtfulFirst.trigger();
            }
            if (index != doubtful) {
                table.sortByColumn(orders.at(index).column, orders.at(index).direction);
            }
            follow();
        });
    QObject::connect(table.horizontalHeader(), &QHeaderView::sortIndicatorChanged, box, follow,
                     Qt::QueuedConnection);
    table.events().doubtfulFirst.watch(box, follow);
    follow();
    return box;
}

QWidget* makeVerdictTools(MainWindow& window, const Commands& commands) {
    auto* accept = new CommandButton(*commands["accept"], Commands::tr("Accept (A)"));
    auto* tools = new QWidget;
    auto* row = packed<QHBoxLayout>(tools);
    row->setContentsMargins(4, 1, 0, 1);
    row->setSpacing(4);
    row->addWidget(accept);
    row->addWidget(new CommandButton(*commands["reject"], Commands::tr("Reject (R)")));
    row->addWidget(new CommandButton(*commands["label"], Commands::tr("Relabel…")));
    row->addSpacing(8);
    row->addWidget(
        makeOrderChoice(window.table(), window.workspace().checks, *commands["doubtfulFirst"]));
    // Until there are candidates, Find is the primary button.
    const EventList& events = window.workspace().events;
    const auto mark = [accept, &events, &window] {
        const EventsModel& table = window.table().events();
        const bool waits = accept->isVisible() && events.census().candidates > 0 &&
                           std::ranges::any_of(table.shownRows(), [&](int one) {
                               return events.at(one).isCandidate();
                           });
        setPrimary(*accept, waits);
    };
    QObject::connect(&events, &EventList::changed, accept, mark);
    QObject::connect(&window.places(), &Places::changed, accept, mark, Qt::QueuedConnection);
    return tools;
}

} // namespace

void addReview(MainWindow& window, Commands& commands) {
    const auto tr = [](const char* text) { return Commands::tr(text); };
    auto* grid = new ReviewGrid(window.workspace(), window.table());
    auto* plot = new ScatterPage(window);
    QObject::connect(grid, &QAbstractItemView::doubleClicked, commands["play"], &QAction::trigger);
    QObject::connect(
        grid, &QWidget::customContextMenuRequested, &commands, [grid, &commands](QPoint point) {
            if (grid->indexAt(point).isValid()) {
                commands.contextMenu(true)->popup(grid->viewport()->mapToGlobal(point));
            }
        });
    window.workspace().place.watch(grid, [&window] {
        if (*window.workspace().place == Place::Review) {
            window.table().goToACandidate();
        }
    });
    grid->addAction(commands["label"]);
    plot->addAction(commands["label"]);
    window.pages().add(grid, {.key = "grid",
                              .title = tr("Review"),
                              .places = {Place::Review},
                              .hint = tr("A accepts, R rejects, and a label's key relabels. Space "
                                         "plays, and Ctrl with the wheel resizes the tiles."),
                              .labelsOnEnter = true,
                              .tools = makeVerdictTools(window, commands)});
    window.pages().add(plot, {.key = "plot",
                              .title = tr("Plot"),
                              .places = {Place::Results},
                              .hint = tr("Click a point, or draw a ring around a group, to select "
                                         "its events. Enter labels them, and Space plays one."),
                              .labelsOnEnter = true});

    addPrecisionPage(window, commands);
    addRejectedPage(window, commands);
    addAgreementPage(window, commands);
    addVerdictCommands(window, commands);

    commands.addPageExport(*plot, "exportPlot", tr("Figure of the Plot…"),
                           [plot] { plot->exportFigure(); });
    commands.add(
        {"eventsPage", tr("Show the Table of Events"), {Qt::Key_F5}, Commands::Needs::Project},
        [&window] { window.reveal(window.table()); });
    commands.add({"plotPage", tr("Scatter Plot"), {Qt::Key_F7}, Commands::Needs::Project},
                 [&window, plot] { window.reveal(*plot); });
}

} // namespace chirpscope::ui
