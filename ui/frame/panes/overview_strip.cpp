#include "ui/frame/panes/overview_strip.h"

#include "core/base/number_text.h"
#include "ui/frame/plot/painting.h"

#include <QPainter>

namespace chirpscope::ui {

OverviewStrip::OverviewStrip(Workspace& workspace)
    : InteractiveCanvas(workspace, workspace.view, {}, {axisMargin, 4, colourBarMargin, 2}),
      feed_(workspace, TileFiller::Client::Overview) {
    setAccessibleName(tr("Overview"));
    setFixedHeight(40);
    connect(this, &Canvas::resized, this, &OverviewStrip::refresh);
    connect(&workspace, &Workspace::signalChanged, this, &OverviewStrip::refresh);
    workspace.automatic.watch(this, [this] { refresh(); });
    workspace.look.watch(this, [this] { refresh(); });
    workspace.removeBackground.watch(this, [this] { refresh(); });
    connect(&workspace, &Workspace::picturedChanged, this, &OverviewStrip::refresh);
    connect(&feed_, &TileFeed::pictureChanged, this, &Canvas::redraw);
    connect(&workspace.view, &RegionModel::changed, this, &Canvas::redraw);
    connect(&workspace.events, &EventList::changed, this, &Canvas::redraw);
    connect(&workspace.events, &EventList::passingChanged, this, &Canvas::redraw);
}

void OverviewStrip::refresh() {
    if (workspace().automatic->band.size() > 0) {
        setRegion(workspace().home(), false);
        feed_.show(deviceViewport(), workspace().coloursFor(deviceViewport()));
    }
}

QRectF OverviewStrip::spanRect() const {
    QRectF span = rectOf({model().region().time, viewport().region.freq});
    const double shortfall = std::max(0.0, 3 - span.width());
    return span.adjusted(-shortfall / 2, 0, shortfall / 2, 0);
}

Gesture OverviewStrip::gestureAt(QPointF point, Qt::MouseButton /*button*/,
                                 Qt::KeyboardModifiers /*modifiers*/) {
    const Region start = model().region();
    const QRectF span = spanRect();
    const auto show = [this, start](Interval time) { model().set({time, start.freq}); };
    const auto cancel = [show, start] { show(start.time); };
    for (const auto& [edge, other] :
         {std::pair{span.left(), start.time.high}, {span.right(), start.time.low}}) {
        if (span.width() > 16 && std::abs(point.x() - edge) <= 4) {
            return {.drag =
                        [this, show, fixed = other](QPointF to) {
                            show(Interval::between(fixed, model().bounds().time.clamp(timeAt(to))));
                        },
                    .cancel = cancel,
                    .shape = Qt::SizeHorCursor,
                    .hint = tr("Drag to show more or less of the recording.")};
        }
    }
    const double offset =
        start.time.contains(timeAt(point)) ? start.time.centre() - timeAt(point) : 0;
    const auto moveTo = [=, this](QPointF to) {
        show(Interval::around(timeAt(to) + offset, start.time.size()));
    };
    return {.drag = moveTo,
            .click = [=] { moveTo(point); },
            .cancel = cancel,
            .shape = Qt::PointingHandCursor,
            .hint = tr("This is the whole recording. Click or drag to go to a part of it.")};
}

void OverviewStrip::paintContent(QPainter& painter) {
    const MarkColours colours = markColours(workspace().look->colourMap);
    const QRectF plot = plotRect();
    painter.fillRect(plot, colours.shade);
    if (feed_.picture()) {
        paintRaster(painter, *this, feed_.picture()->raster);
        for (const auto& tile : feed_.picture()->previews) {
            const QRectF strip = rectOf({tile.time, viewport().region.freq});
            painter.fillRect(QRectF(strip.topLeft(), QSizeF(strip.width(), 3)), amber(palette()));
        }
    }
    const ShownEvents& events = workspace().events.index();
    for (const EventIndex* some : {&events.boxes, &events.inTiers}) {
        paintEventMarks(painter, *this, *some, EventIndex::anyChannel, colours.box);
    }
    const QRectF span = spanRect();
    const QColor veil = withAlpha(palette().color(QPalette::Window), 130);
    painter.fillRect(QRectF(plot.topLeft(), span.bottomLeft()), veil);
    painter.fillRect(QRectF(span.topRight(), plot.bottomRight()), veil);
    painter.setPen(withAlpha(colours.neutral, 170));
    painter.setBrush(Qt::NoBrush);
    painter.drawRect(span.adjusted(0, 0, -1, -1));
}

void OverviewStrip::paintMargins(QPainter& painter) {
    const double duration = viewport().region.time.high;
    painter.setPen(palette().color(QPalette::PlaceholderText));
    painter.drawText(QRect(0, plotRect().top(), axisMargin - 5, plotRect().height()),
                     Qt::AlignRight | Qt::AlignVCenter,
                     qs(duration < 100 ? durationText(duration) : clockText(duration, 0)));
}

} // namespace chirpscope::ui
