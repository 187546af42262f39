#pragma once

#include "ui/features/review/tile_view.h"

namespace chirpscope::ui {

class EventsModel;
class EventsTable;

/// The table's events as tiles, with the table's order, filter and selection.
class ReviewGrid : public TileView {
    Q_OBJECT

public:
    ReviewGrid(Workspace& workspace, EventsTable& table);

protected:
    Tile tileAt(int place) const override;

private:
    const EventList& events_;
    const EventsModel& table_;
};

} // namespace chirpscope::ui
