#pragma once

#include "ui/panels/events_model.h"

#include <QTableView>

namespace chirpscope::ui {

/// The table of events. Its selection is the workspace's, and a click on a heading sorts it.
class EventsTable : public QTableView {
    Q_OBJECT

public:
    explicit EventsTable(Workspace& workspace);

    EventsModel& events() { return model_; }
    /// Selects the event `step` rows on in the table's present order, and shows it.
    void selectNeighbour(int step);
    /// Runs `change` on the selected events, which may remove or reorder them, then selects the
    /// event that came after them.
    void changeAndMoveOn(const std::function<void()>& change);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void fitColumns();
    void takeSelection();
    void giveSelection();

    Workspace& workspace_;
    EventsModel model_;

    bool syncing_ = false;
    int fittedColumns_ = 0;
};

} // namespace chirpscope::ui
