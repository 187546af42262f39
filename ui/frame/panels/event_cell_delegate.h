#pragma once

#include <QStyledItemDelegate>

namespace chirpscope::ui {

/// Draws the cells of an `EventsModel`, with the arrows that fold elements under their parents.
class EventCellDelegate final : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    /// Where the arrow stands in the cell of an id. It is null while no event has elements.
    static QRect arrowIn(const QRect& cell, const QModelIndex& index);
    /// The pixels that the arrow and its indent need, among events that nest `depth` levels deep.
    static int roomForArrows(int depth);

    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override;

protected:
    void initStyleOption(QStyleOptionViewItem* option, const QModelIndex& index) const override;
};

} // namespace chirpscope::ui
