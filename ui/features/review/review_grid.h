#pragma once

#include "ui/features/review/thumbnails.h"

#include <QListView>

namespace chirpscope::ui {

class EventsTable;

/// The table's events as thumbnails, with the table's order, filter and selection.
class ReviewGrid : public QListView {
    Q_OBJECT

public:
    ReviewGrid(Workspace& workspace, EventsTable& table);

    Thumbnails& thumbnails() { return thumbnails_; }

protected:
    void currentChanged(const QModelIndex& current, const QModelIndex& previous) override;
    void keyPressEvent(QKeyEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void showEvent(QShowEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    /// Shares the width out among cells of about cellWidth_.
    void fitCells();

    Thumbnails thumbnails_;
    int cellWidth_;
};

} // namespace chirpscope::ui
