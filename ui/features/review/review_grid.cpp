#include "ui/features/review/review_grid.h"

#include "ui/frame/panels/events_table.h"

namespace chirpscope::ui {

ReviewGrid::ReviewGrid(Workspace& workspace, EventsTable& table)
    : TileView(workspace, EventsModel::Label,
               tr("There is nothing to review here.\nUse Find at the right, tick All files, or "
                  "import a table.")),
      events_(workspace.events), table_(table.events()) {
    setAccessibleName(tr("Review"));
    table.shareWith(*this);
    setContextMenuPolicy(Qt::CustomContextMenu);
    for (const auto change : {&EventList::selectionChanged, &EventList::thresholdChanged}) {
        connect(&workspace.events, change, viewport(), qOverload<>(&QWidget::update));
    }
}

Tile ReviewGrid::tileAt(int place) const {
    const int row = table_.shownRows()[place];
    Tile tile = tileOf(events_.refAt(row));
    tile.isSelected = events_.isSelected(row);
    tile.isCurrent = row == events_.currentRow();
    return tile;
}

} // namespace chirpscope::ui
