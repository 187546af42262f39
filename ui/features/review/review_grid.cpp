#include "ui/features/review/review_grid.h"

#include "core/base/number_text.h"
#include "core/document/event_edits.h"
#include "core/document/recording_columns.h"
#include "ui/frame/panels/events_table.h"
#include "ui/frame/plot/canvas.h"
#include "ui/frame/style/elision.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <QFileInfo>
#include <QPainter>
#include <QScrollBar>
#include <QStyledItemDelegate>
#include <QWheelEvent>

namespace chirpscope::ui {
namespace {

constexpr int captionLines = 2;

class ThumbnailDelegate final : public QStyledItemDelegate {
public:
    ThumbnailDelegate(const Workspace& workspace, const EventsModel& model, ReviewGrid& grid)
        : QStyledItemDelegate(&grid), workspace_(workspace), model_(model), grid_(grid) {}

    QSize sizeHint(const QStyleOptionViewItem& /*option*/,
                   const QModelIndex& /*index*/) const override {
        return grid_.gridSize();
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override {
        const int row = model_.shownRows()[index.row()];
        const Event& event = workspace_.events.at(row);
        const QRect cell = option.rect.adjusted(1, 1, -1, -1);
        const QRect inside = cell.adjusted(3, 3, -3, -1);
        const QRect area = inside.adjusted(0, 0, 0, -captionLines * option.fontMetrics.height());
        painter->save();
        if (workspace_.events.isSelected(row)) {
            painter->fillRect(cell, option.palette.highlight());
        }
        if (row == workspace_.events.currentRow()) {
            painter->setPen(
                QPen(option.palette.link(), 2, Qt::SolidLine, Qt::SquareCap, Qt::MiterJoin));
            painter->drawRect(QRectF(cell).adjusted(1, 1, -1, 0));
        }
        paintPicture(*painter, workspace_.events.refAt(row), area);
        const QRect line(area.left(), area.bottom() + 1, area.width(), option.fontMetrics.height());
        paintName(*painter, event, line, option.palette);
        paintOrigin(*painter, workspace_.events.refAt(row), line.translated(0, line.height()),
                    option.palette);
        painter->restore();
    }

private:
    void paintPicture(QPainter& painter, const EventRef& ref, const QRect& area) const {
        const Event& event = ref.event;
        const MarkColours colours = markColours(workspace_.look->colourMap);
        painter.fillRect(area, colours.shade);
        const auto* picture = grid_.thumbnails().of(ref, area.size() * grid_.devicePixelRatioF());
        if (picture == nullptr || picture->image.isNull()) {
            return;
        }
        painter.drawImage(area, picture->image);
        const Viewport shown{picture->viewport.region, area.width() - 1, area.height() - 1};
        const Region box = event.box(shown.region.freq.high).clippedTo(shown.region);
        painter.setPen(QPen(withAlpha(workspace_.labels().colourOf(event.label, colours.box), 170),
                            1, event.isCandidate() ? Qt::DashLine : Qt::SolidLine));
        painter.drawRect(QRectF(QPointF(shown.xOf(box.time.low), shown.yOf(box.freq.high)),
                                QPointF(shown.xOf(box.time.high), shown.yOf(box.freq.low)))
                             .translated(area.topLeft()));
        paintScale(painter, {event.time, shown.region.freq}, area, colours);
    }

    /// Each picture has a scale of its own, so its corners give its band and the event's duration.
    void paintScale(QPainter& painter, const Region& region, const QRect& area,
                    const MarkColours& colours) const {
        painter.save();
        painter.setFont(plotFont(grid_));
        for (const auto& [corner, text] :
             {std::pair{Qt::AlignLeft | Qt::AlignTop, frequencyText(region.freq.high, 2)},
              {Qt::AlignLeft | Qt::AlignBottom, frequencyText(region.freq.low, 2)},
              {Qt::AlignRight | Qt::AlignBottom, durationText(region.time.size(), 2)}}) {
            const QRect place = painter.boundingRect(area.adjusted(2, 0, -2, 0),
                                                     static_cast<int>(corner.toInt()), qs(text));
            painter.fillRect(place.adjusted(-2, 0, 2, 0), withAlpha(colours.shade, 200));
            painter.setPen(withAlpha(colours.neutral, 190));
            painter.drawText(place, qs(text));
        }
        painter.restore();
    }

    /// The score and the time, after the site or the recording if all recordings are listed.
    void paintOrigin(QPainter& painter, const EventRef& ref, const QRect& line,
                     const QPalette& palette) const {
        const auto score = scoreOf(ref.event);
        const QString number = score ? QString::number(*score, 'g', 3) : QString();
        const QString verdict = ref.event.isCandidate() ? "? " + number : ("✓ " + number).trimmed();
        painter.setFont(plotFont(grid_));
        painter.setPen(ref.event.isCandidate() ? amber(palette)
                                               : palette.color(QPalette::PlaceholderText));
        painter.drawText(line, Qt::AlignRight | Qt::AlignVCenter, verdict);
        const double second = ref.event.time.low + ref.offset;
        const int decimals = ref.event.time.size() < 0.1 ? 2 : 1;
        QString place =
            second < 100 ? qs(fixedText(second, decimals)) + " s" : qs(clockText(second, 0));
        if (workspace_.events.listsAll()) {
            place.prepend(" · ");
            const QFontMetrics metrics = painter.fontMetrics();
            const int room = line.width() - metrics.horizontalAdvance(verdict + place) - 6;
            // Where all recordings are of one site, their names say more.
            const auto& recordings = workspace_.events.project().recordings;
            const ProjectRecording& own = recordings[ref.recording];
            const Sites& sites = workspace_.document.sites();
            place.prepend(
                sites.nameOf(0) != sites.nameOf(recordings.size() - 1)
                    ? metrics.elidedText(sites.nameOf(ref.recording), Qt::ElideMiddle, room)
                    : elidedAmong(QFileInfo(own.path).completeBaseName(),
                                  model_.fileNamesBeside(ref.recording), metrics, room));
        }
        painter.setPen(palette.color(QPalette::PlaceholderText));
        painter.drawText(line, Qt::AlignVCenter, place);
    }

    void paintName(QPainter& painter, const Event& event, QRect line,
                   const QPalette& palette) const {
        if (const QColor colour = workspace_.labels().colourOf(event.label); colour.isValid()) {
            painter.fillRect(line.left(), line.center().y() - 3, 8, 8, colour);
            line.setLeft(line.left() + 11);
        }
        painter.setPen(
            palette.color(event.label.isEmpty() ? QPalette::PlaceholderText : QPalette::Text));
        const QString suggestion = event.extras.value(suggestionColumn.toString());
        const QString name = !event.label.isEmpty() ? event.label.simplified()
                             : suggestion.isEmpty() ? ReviewGrid::tr("no label")
                                                    : suggestion.simplified() + '?';
        painter.drawText(line, Qt::AlignVCenter,
                         painter.fontMetrics().elidedText(name, Qt::ElideMiddle, line.width()));
    }

    const Workspace& workspace_;
    const EventsModel& model_;
    ReviewGrid& grid_;
};

} // namespace

ReviewGrid::ReviewGrid(Workspace& workspace, EventsTable& table)
    : thumbnails_(workspace), cellWidth_(23 * fontMetrics().horizontalAdvance('0')) {
    setAccessibleName(tr("Review"));
    table.shareWith(*this);
    setModelColumn(EventsModel::Label);
    setSelectionBehavior(SelectRows);
    setSelectionMode(ExtendedSelection);
    setItemDelegate(new ThumbnailDelegate(workspace, table.events(), *this));
    setEditTriggers(NoEditTriggers);
    setContextMenuPolicy(Qt::CustomContextMenu);
    setFlow(LeftToRight);
    setWrapping(true);
    setResizeMode(Adjust);
    setUniformItemSizes(true);
    setVerticalScrollMode(ScrollPerPixel);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setFrameShape(NoFrame);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
    fitCells();
    connect(&thumbnails_, &Thumbnails::arrived, viewport(), qOverload<>(&QWidget::update));
    connect(&workspace.events, &EventList::selectionChanged, viewport(),
            qOverload<>(&QWidget::update));
}

void ReviewGrid::resizeEvent(QResizeEvent* event) {
    fitCells();
    QListView::resizeEvent(event);
}

void ReviewGrid::fitCells() {
    const int room = std::max(viewport()->width() - 2, cellWidth_);
    setGridSize(
        {room / (room / cellWidth_), cellWidth_ * 3 / 5 + captionLines * fontMetrics().height()});
    QEvent restyled(QEvent::StyleChange); // the view forgets the size of an item only on this
    QListView::event(&restyled);
}

void ReviewGrid::currentChanged(const QModelIndex& current, const QModelIndex& previous) {
    QListView::currentChanged(current.siblingAtColumn(modelColumn()), previous);
}

void ReviewGrid::keyPressEvent(QKeyEvent* event) {
    // The table may have left the current index in a column that the grid does not have.
    selectionModel()->setCurrentIndex(currentIndex().siblingAtColumn(modelColumn()),
                                      QItemSelectionModel::NoUpdate);
    QListView::keyPressEvent(event);
}

void ReviewGrid::showEvent(QShowEvent* event) {
    QListView::showEvent(event);
    scrollTo(currentIndex().siblingAtColumn(modelColumn()));
}

void ReviewGrid::wheelEvent(QWheelEvent* event) {
    if (event->modifiers().testFlag(Qt::ControlModifier)) {
        cellWidth_ = std::clamp(cellWidth_ + event->angleDelta().y() / 6, 90, 400);
        fitCells();
        return;
    }
    verticalScrollBar()->setSingleStep(gridSize().height() / 3);
    QListView::wheelEvent(event);
}

void ReviewGrid::paintEvent(QPaintEvent* event) {
    QListView::paintEvent(event);
    paintHintIfEmpty(*this, tr("There is nothing to review here.\nUse Find at the right, tick All "
                               "files, or import a table."));
}

} // namespace chirpscope::ui
