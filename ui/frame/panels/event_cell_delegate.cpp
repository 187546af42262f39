#include "ui/frame/panels/event_cell_delegate.h"

#include "ui/frame/panels/events_model.h"
#include "ui/frame/style/elision.h"

#include <QPainter>

namespace chirpscope::ui {
namespace {

/// The room for the arrow that folds a row, and the indent of each level, in pixels.
constexpr int foldWidth = 13;
constexpr int mostIndents = 4;

const EventsModel& eventsModelOf(const QModelIndex& index) {
    return dynamic_cast<const EventsModel&>(*index.model());
}

} // namespace

QRect EventCellDelegate::arrowIn(const QRect& cell, const QModelIndex& index) {
    const EventsModel& model = eventsModelOf(index);
    if (index.column() != EventsModel::Id || !model.hasBranches()) {
        return {};
    }
    const int indent = std::min(model.indentOf(model.shownRows()[index.row()]), mostIndents);
    return {cell.left() + 2 + indent * foldWidth, cell.top(), foldWidth, cell.height()};
}

int EventCellDelegate::roomForArrows(int depth) {
    return std::min(depth, mostIndents + 1) * foldWidth;
}

void EventCellDelegate::paint(QPainter* painter, const QStyleOptionViewItem& option,
                              const QModelIndex& index) const {
    const QRect arrow = arrowIn(option.rect, index);
    QStyleOptionViewItem rest = option;
    rest.rect.setLeft(arrow.isNull() ? option.rect.left() : arrow.right());
    QStyledItemDelegate::paint(painter, rest, index);
    if (arrow.isNull()) {
        return;
    }
    const bool isSelected = option.state.testFlag(QStyle::State_Selected);
    if (isSelected) {
        painter->fillRect(QRect(option.rect.topLeft(), arrow.bottomRight()),
                          option.palette.highlight());
    }
    const EventsModel& model = eventsModelOf(index);
    if (const int row = model.shownRows()[index.row()]; model.canFold(row)) {
        painter->save();
        painter->setRenderHint(QPainter::Antialiasing);
        painter->translate(QRectF(arrow).center());
        painter->rotate(model.isUnfolded(row) ? 90 : 0);
        painter->setPen(Qt::NoPen);
        painter->setBrush(isSelected ? option.palette.highlightedText() : option.palette.text());
        painter->drawPolygon(QPolygonF({QPointF(-2.5, -4), QPointF(3.5, 0), QPointF(-2.5, 4)}));
        painter->restore();
    }
}

void EventCellDelegate::initStyleOption(QStyleOptionViewItem* option,
                                        const QModelIndex& index) const {
    QStyledItemDelegate::initStyleOption(option, index);
    option->decorationSize = {9, 9};
    const int room = option->rect.width() - (option->icon.isNull() ? 8 : 24);
    if (option->displayAlignment.testFlag(Qt::AlignLeft) &&
        option->fontMetrics.horizontalAdvance(option->text) > room) {
        option->text = elidedAmong(option->text, eventsModelOf(index).neighboursOf(index),
                                   option->fontMetrics, room);
    }
    // This keeps a number off the text beside it.
    if (option->displayAlignment.testFlag(Qt::AlignRight)) {
        option->text += QChar(QChar::Nbsp);
    }
}

} // namespace chirpscope::ui
