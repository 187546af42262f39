#pragma once

#include "ui/features/review/tile_painter.h"

#include <QAbstractItemView>

namespace chirpscope::ui {

/// The rows of a model as a grid of tiles of one size. It works out where a tile lies, and so costs
/// the same for a million rows as for ten. QListView would lay all of them out after each verdict.
class TileView : public QAbstractItemView {
    Q_OBJECT

public:
    /// The indices that it makes are in `column`.
    TileView(Workspace& workspace, int column, QString hintIfEmpty);

    Thumbnails& thumbnails() { return thumbnails_; }

    QRect visualRect(const QModelIndex& index) const override;
    void scrollTo(const QModelIndex& index, ScrollHint hint = EnsureVisible) override;
    QModelIndex indexAt(const QPoint& point) const override;

protected:
    /// `place` is a row of the model.
    virtual Tile tileAt(int place) const = 0;

    QModelIndex moveCursor(CursorAction action, Qt::KeyboardModifiers modifiers) override;
    int horizontalOffset() const override { return 0; }
    int verticalOffset() const override;
    bool isIndexHidden(const QModelIndex& /*index*/) const override { return false; }
    void setSelection(const QRect& rect, QItemSelectionModel::SelectionFlags command) override;
    QRegion visualRegionForSelection(const QItemSelection& selection) const override;
    /// The base class would ask where each of the changed cells lies.
    void dataChanged(const QModelIndex& first, const QModelIndex& last,
                     const QList<int>& roles) override;
    void updateGeometries() override;
    void keyboardSearch(const QString& /*search*/) override {}
    void paintEvent(QPaintEvent* event) override;
    void showEvent(QShowEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    int count() const { return model() == nullptr ? 0 : model()->rowCount(); }
    /// The width is shared out among cells of about `cellWidth_`.
    int columns() const;
    QSize cellSize() const;
    QRect rectAt(int place) const;
    /// It may lie past the last tile.
    int placeAt(QPoint point) const;

    Thumbnails thumbnails_;
    TilePainter painter_;
    int column_;
    QString hintIfEmpty_;
    int cellWidth_;
};

} // namespace chirpscope::ui
