#include "ui/features/review/scatter_canvas.h"

#include "ui/frame/panels/events_model.h"
#include "ui/frame/style/theme.h"

#include <QMouseEvent>
#include <QPainter>
#include <QToolTip>

namespace chirpscope::ui {

ScatterCanvas::ScatterCanvas(Workspace& workspace, const EventsModel& model)
    : Canvas({.time = true, .frequency = true}, {axisMargin, 6, 18, timeAxisHeight}),
      workspace_(workspace), model_(model) {
    setAccessibleName(tr("Scatter plot"));
    setFocusPolicy(Qt::ClickFocus);
    setCursor(Qt::CrossCursor);
    setTicksOf(Qt::Horizontal,
               [](Interval span, double pixels) { return numberTicks(span, pixels / 2.2); });
    setTicksOf(Qt::Vertical, numberTicks);
    connect(&workspace.events, &EventList::selectionChanged, this, &Canvas::redrawOverlay);
    connect(&workspace.events, &EventList::aboutToRestructure, this,
            [this] { content_.points.clear(); });
}

void ScatterCanvas::plot(int acrossColumn, int upColumn) {
    content_.points.clear();
    if (std::max(acrossColumn, upColumn) >= model_.firstMeasurementColumn()) {
        model_.measureEveryRow();
    }
    content_.legend.clear();
    const double acrossUnit = model_.unitOf(acrossColumn).size;
    const double upUnit = model_.unitOf(upColumn).size;
    QHash<QString, QRgb> colours;
    for (const Label& label : *workspace_.labels()) {
        colours[label.name] = QColor(label.colour).rgb();
    }
    for (const int row :
         acrossColumn < 0 || upColumn < 0 ? std::vector<int>() : model_.rowsOfOneLevel()) {
        const EventRef ref = workspace_.events.refAt(row);
        const Event& event = ref.event;
        const auto across = model_.numberAt(ref, acrossColumn);
        const auto up = model_.numberAt(ref, upColumn);
        if (!colours.contains(event.label)) { // one that is not listed still gets a hue of its own
            colours[event.label] =
                event.label.isEmpty()
                    ? qRgb(140, 146, 156)
                    : QColor::fromHsv(qChecksum(event.label.toUtf8()) % 360, 150, 220).rgb();
        }
        if (across && up) {
            content_.points.push_back({row, *across / acrossUnit, *up / upUnit,
                                       colours[event.label], event.isCandidate()});
            content_.legend.try_emplace(event.label, colours[event.label]);
        }
    }
    const auto spanOf = [this](double Point::* value) {
        const auto [least, most] = std::ranges::minmax_element(content_.points, {}, value);
        return content_.points.empty() ? Interval{0, 1}
                                       : withRoom({(*least).*value, (*most).*value});
    };
    content_.spans = {spanOf(&Point::across), spanOf(&Point::up)};
    content_.acrossTitle = acrossColumn < 0 ? QString() : model_.title(acrossColumn);
    content_.upTitle = upColumn < 0 ? QString() : model_.title(upColumn);
    setRegion(content_.spans, false);
}

void ScatterCanvas::paintContent(QPainter& painter) {
    constexpr std::size_t mostDiscs = 3000;
    painter.fillRect(plotRect(), palette().base());
    painter.setRenderHint(QPainter::Antialiasing, content_.points.size() <= mostDiscs);
    for (const Point& point : content_.points) {
        const QColor colour(point.colour);
        if (content_.points.size() > mostDiscs) {
            painter.fillRect(QRect(placeOf(point).toPoint() - QPoint(1, 1), QSize(2, 2)), colour);
        } else {
            painter.setPen(QPen(colour, 1.2));
            painter.setBrush(withAlpha(colour, point.candidate ? 0 : 190));
            painter.drawEllipse(placeOf(point), 3, 3);
        }
    }
    paintLegend(painter);
    if (content_.points.empty()) {
        painter.setPen(palette().color(QPalette::PlaceholderText));
        painter.drawText(plotRect(), Qt::AlignCenter,
                         tr("Each event of the table that has both values is a point here."));
    }
}

void ScatterCanvas::paintLegend(QPainter& painter) const {
    const int line = painter.fontMetrics().height();
    if (content_.legend.size() < 2 ||
        std::ssize(content_.legend) * line > plotRect().height() / 2) {
        return;
    }
    QRect row(plotRect().left(), plotRect().top() + 4, plotRect().width() - 22, line);
    for (const auto& [label, colour] : content_.legend) {
        painter.fillRect(row.right() + 6, row.center().y() - 3, 8, 8, QColor(colour));
        painter.setPen(palette().color(QPalette::Text));
        painter.drawText(row, Qt::AlignRight, legendText(label));
        row.translate(0, line);
    }
}

void ScatterCanvas::paintOverlay(QPainter& painter) {
    const EventList& events = workspace_.events;
    const bool few = events.selectedRows().size() <= 3000;
    painter.setRenderHint(QPainter::Antialiasing, few);
    painter.setBrush(Qt::NoBrush);
    for (const Point& point : content_.points) {
        if (events.isSelected(point.row)) {
            painter.setPen(QPen(palette().text(), point.row == events.currentRow() ? 2 : 1));
            few ? painter.drawEllipse(placeOf(point), 5.5, 5.5) : painter.drawPoint(placeOf(point));
        }
    }
    painter.setPen(palette().color(QPalette::Link));
    painter.setBrush(withAlpha(palette().color(QPalette::Link), 50));
    painter.drawPolygon(ring_);
}

const ScatterCanvas::Point* ScatterCanvas::nearest(QPointF place) const {
    const auto distance = [&](const Point& point) {
        return (placeOf(point) - place).manhattanLength();
    };
    const auto best = std::ranges::min_element(content_.points, {}, distance);
    return best != content_.points.end() && distance(*best) <= 10 ? &*best : nullptr;
}

bool ScatterCanvas::event(QEvent* event) {
    if (event->type() != QEvent::ToolTip) {
        return Canvas::event(event);
    }
    const auto* help = static_cast<QHelpEvent*>(event);
    QString text;
    if (const Point* point = nearest(help->pos())) {
        const Event& shown = workspace_.events.at(point->row);
        text = QString("%1  %2\n%3, %4")
                   .arg(shown.id, shown.label, QString::number(point->across),
                        QString::number(point->up));
        if (workspace_.events.listsAll()) {
            text += '\n' + workspace_.events.nameOf(workspace_.events.refAt(point->row).recording);
        }
    }
    QToolTip::showText(help->globalPos(), plainToolTip(text), this);
    return true;
}

void ScatterCanvas::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton) {
        ring_ = QPolygonF({event->position()});
    }
}

void ScatterCanvas::mouseMoveEvent(QMouseEvent* event) {
    if (!ring_.empty()) {
        ring_ << event->position();
        redrawOverlay();
    }
}

void ScatterCanvas::mouseReleaseEvent(QMouseEvent* event) {
    if (ring_.empty()) {
        return;
    }
    const QPolygonF ring = std::exchange(ring_, {});
    const QRectF band = ring.boundingRect();
    std::vector<int> rows;
    if (band.width() + band.height() > 5) {
        for (const Point& point : content_.points) {
            if (band.contains(placeOf(point)) &&
                ring.containsPoint(placeOf(point), Qt::WindingFill)) {
                rows.push_back(point.row);
            }
        }
    } else if (const Point* point = nearest(event->position())) {
        rows.push_back(point->row);
    }
    EventList& events = workspace_.events;
    const int current = rows.empty() ? events.currentRow() : rows.front();
    if (event->modifiers().testAnyFlags(Qt::ControlModifier | Qt::ShiftModifier)) {
        std::erase_if(rows, [&](int row) { return events.isSelected(row); });
        std::ranges::copy(events.selectedRows(), std::back_inserter(rows));
    }
    events.select(rows, current);
    workspace_.revealCurrentEvent();
    redrawOverlay();
}

} // namespace chirpscope::ui
