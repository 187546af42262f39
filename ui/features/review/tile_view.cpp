#include "ui/features/review/tile_view.h"

#include "ui/frame/style/widgets.h"

#include <QPainter>
#include <QScrollBar>
#include <QWheelEvent>

namespace chirpscope::ui {

TileView::TileView(Workspace& workspace, int column, QString hintIfEmpty)
    : thumbnails_(workspace), painter_(workspace, thumbnails_, *this), column_(column),
      hintIfEmpty_(std::move(hintIfEmpty)), cellWidth_(23 * fontMetrics().horizontalAdvance('0')) {
    setSelectionBehavior(SelectRows);
    setSelectionMode(ExtendedSelection);
    setEditTriggers(NoEditTriggers);
    setFrameShape(NoFrame);
    setVerticalScrollMode(ScrollPerPixel);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
    connect(&thumbnails_, &Thumbnails::arrived, viewport(), qOverload<>(&QWidget::update));
}

int TileView::columns() const {
    return std::max(1, (viewport()->width() - 2) / cellWidth_);
}

QSize TileView::cellSize() const {
    return {std::max(viewport()->width() - 2, cellWidth_) / columns(),
            cellWidth_ * 3 / 5 + TilePainter::captionLines * fontMetrics().height()};
}

int TileView::verticalOffset() const {
    return verticalScrollBar()->value();
}

QRect TileView::rectAt(int place) const {
    const QSize size = cellSize();
    return {
        {place % columns() * size.width(), place / columns() * size.height() - verticalOffset()},
        size};
}

int TileView::placeAt(QPoint point) const {
    const QSize size = cellSize();
    return std::max(0, point.y() + verticalOffset()) / size.height() * columns() +
           std::clamp(point.x() / size.width(), 0, columns() - 1);
}

QRect TileView::visualRect(const QModelIndex& index) const {
    return index.isValid() ? rectAt(index.row()) : QRect();
}

QModelIndex TileView::indexAt(const QPoint& point) const {
    return placeAt(point) < count() ? model()->index(placeAt(point), column_) : QModelIndex();
}

void TileView::dataChanged(const QModelIndex& /*first*/, const QModelIndex& /*last*/,
                           const QList<int>& /*roles*/) {
    viewport()->update();
}

void TileView::updateGeometries() {
    const int height = cellSize().height();
    verticalScrollBar()->setRange(
        0, std::max(0, (count() + columns() - 1) / columns() * height - viewport()->height()));
    verticalScrollBar()->setPageStep(viewport()->height());
    verticalScrollBar()->setSingleStep(height / 3);
    QAbstractItemView::updateGeometries();
}

void TileView::scrollTo(const QModelIndex& index, ScrollHint /*hint*/) {
    if (index.isValid()) {
        updateGeometries();
        const QRect place = visualRect(index);
        verticalScrollBar()->setValue(
            verticalOffset() +
            std::min(place.top(), std::max(0, place.bottom() + 1 - viewport()->height())));
    }
}

QModelIndex TileView::moveCursor(CursorAction action, Qt::KeyboardModifiers /*modifiers*/) {
    if (count() == 0) {
        return {};
    }
    const int page = columns() * std::max(1, viewport()->height() / cellSize().height());
    const std::map<CursorAction, int> steps{
        {MoveLeft, -1},       {MoveRight, 1},        {MovePrevious, -1},  {MoveNext, 1},
        {MoveUp, -columns()}, {MoveDown, columns()}, {MovePageUp, -page}, {MovePageDown, page},
        {MoveHome, -count()}, {MoveEnd, count()}};
    const int place = currentIndex().isValid() ? currentIndex().row() + steps.at(action) : 0;
    return model()->index(std::clamp(place, 0, count() - 1), column_);
}

void TileView::setSelection(const QRect& rect, QItemSelectionModel::SelectionFlags command) {
    const int one = placeAt(rect.topLeft());
    const int other = placeAt(rect.bottomRight());
    QItemSelection selection;
    if (std::min(one, other) < count()) {
        selection.select(model()->index(std::min(one, other), column_),
                         model()->index(std::min(std::max(one, other), count() - 1), column_));
    }
    selectionModel()->select(selection, command);
}

QRegion TileView::visualRegionForSelection(const QItemSelection& /*selection*/) const {
    return viewport()->rect();
}

void TileView::paintEvent(QPaintEvent* event) {
    if (count() == 0) {
        paintHintIfEmpty(*this, hintIfEmpty_);
        return;
    }
    QPainter painter(viewport());
    const int end = std::min(count(), placeAt(viewport()->rect().bottomRight()) + 1);
    for (int place = placeAt({}); place < std::min(count(), end + columns()); ++place) {
        if (place < end && event->rect().intersects(rectAt(place))) {
            painter_.paint(painter, tileAt(place), rectAt(place));
        } else {
            painter_.prepare(tileAt(place), rectAt(place));
        }
    }
}

void TileView::showEvent(QShowEvent* event) {
    QAbstractItemView::showEvent(event);
    updateGeometries();
    scrollTo(currentIndex());
}

void TileView::wheelEvent(QWheelEvent* event) {
    if (event->modifiers().testFlag(Qt::ControlModifier)) {
        cellWidth_ = std::clamp(cellWidth_ + event->angleDelta().y() / 6, 90, 400);
        updateGeometries();
        viewport()->update();
        return;
    }
    QAbstractItemView::wheelEvent(event);
}

} // namespace chirpscope::ui
