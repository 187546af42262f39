#include "ui/frame/plot/interactive_canvas.h"

#include "ui/frame/plot/painting.h"

#include <QMouseEvent>
#include <QPainter>

#include <cmath>

namespace chirpscope::ui {

InteractiveCanvas::InteractiveCanvas(Workspace& workspace, RegionModel& model, Axes axes,
                                     QMargins margins)
    : Canvas(axes, margins), workspace_(workspace), model_(model),
      hasFrequencyAxis_(axes.frequency) {
    setFocusPolicy(Qt::ClickFocus);
    setContextMenuPolicy(Qt::PreventContextMenu); // the right button also pans
    workspace.cursor.watch(this, [this] { redrawOverlay(); });
    // The rows that a drag is about are gone, as after an undo in the middle of it.
    connect(&workspace.events, &EventList::aboutToRestructure, this, [this] { cancelGesture(); });
    connect(&workspace, &Workspace::recordingChanged, this, [this] { cancelGesture(); });
}

Gesture InteractiveCanvas::gestureAt(QPointF point, Qt::MouseButton /*button*/,
                                     Qt::KeyboardModifiers /*modifiers*/) {
    const bool onFrequencyAxis = hasFrequencyAxis_ && point.x() < plotRect().left();
    const bool onTimeAxis = point.y() > plotRect().bottom();
    return panGesture(point, !onFrequencyAxis, hasFrequencyAxis_ && !onTimeAxis);
}

Gesture InteractiveCanvas::panGesture(QPointF from, bool inTime, bool inFrequency) {
    return {.drag =
                [=, this, last = from](QPointF to) mutable {
                    const QPointF step = to - std::exchange(last, to);
                    model_.pan(inTime ? -step.x() / viewport().width : 0,
                               inFrequency ? step.y() / viewport().height : 0,
                               *workspace_.logFrequency);
                },
            .cancel = [this, start = model_.region()] { model_.set(start); },
            .shape = Qt::OpenHandCursor,
            .hint = tr("Drag to pan. The wheel zooms.")};
}

void InteractiveCanvas::selectByClick(int row, Qt::KeyboardModifiers modifiers) {
    EventList& events = workspace_.events;
    if (!modifiers.testFlag(Qt::ControlModifier)) {
        events.select(row);
        return;
    }
    std::vector<int> rows = events.selectedRows();
    if (row != EventList::noRow && std::erase(rows, row) == 0) {
        rows.push_back(row);
    }
    events.select(rows, events.currentRow());
}

void InteractiveCanvas::requestMenu(QPointF point, int row) {
    if (row != EventList::noRow && !workspace_.events.isSelected(row)) {
        workspace_.events.select(row);
    }
    emit menuRequested(mapToGlobal(point).toPoint(), row != EventList::noRow);
}

bool InteractiveCanvas::cancelGesture() {
    const auto gesture = std::exchange(gesture_, std::nullopt);
    if (gesture && dragging_ && gesture->cancel) {
        gesture->cancel();
    }
    return gesture.has_value();
}

void InteractiveCanvas::paintOverlay(QPainter& painter) {
    if (const auto& cursor = *workspace_.cursor) {
        paintTimeLine(painter, *this, cursor->time,
                      withAlpha(palette().color(QPalette::Text), 110));
    }
}

bool InteractiveCanvas::event(QEvent* event) {
    const bool isKey =
        event->type() == QEvent::ShortcutOverride || event->type() == QEvent::KeyPress;
    if (isKey && gesture_) { // no command runs in the middle of a drag
        if (event->type() == QEvent::KeyPress &&
            static_cast<QKeyEvent*>(event)->key() == Qt::Key_Escape) {
            cancelGesture();
        }
        event->accept();
        return true;
    }
    return Canvas::event(event);
}

void InteractiveCanvas::mousePressEvent(QMouseEvent* event) {
    if (cancelGesture() || !workspace_.signal()) {
        return;
    }
    gesture_ = gestureAt(event->position(), event->button(), event->modifiers());
    button_ = event->button();
    pressedAt_ = event->position();
    dragging_ = false;
}

void InteractiveCanvas::mouseMoveEvent(QMouseEvent* event) {
    constexpr double leastDrag = 4;
    const QPointF point = event->position();
    if (!workspace_.signal()) {
        return;
    }
    if (gesture_) {
        dragging_ = dragging_ || (point - pressedAt_).manhattanLength() >= leastDrag;
        if (dragging_ && gesture_->drag) {
            gesture_->drag(point);
        }
    } else {
        const Gesture offered = gestureAt(point, Qt::LeftButton, event->modifiers());
        setCursor(offered.shape);
        workspace_.hint.set(offered.hint);
    }
    workspace_.cursor.set(QRectF(plotRect()).contains(point) ? std::optional(cursorAt(point))
                                                             : std::nullopt);
}

void InteractiveCanvas::mouseReleaseEvent(QMouseEvent* event) {
    if (!gesture_ || event->button() != button_) {
        return;
    }
    mouseMoveEvent(event);
    const Gesture gesture = *std::exchange(gesture_, std::nullopt);
    if (const auto& finish = dragging_ ? gesture.drop : gesture.click) {
        finish();
    }
}

void InteractiveCanvas::wheelEvent(QWheelEvent* event) {
    const QPointF notches = QPointF(event->angleDelta()) / 120;
    const QPointF point = event->position();
    const bool logarithmic = *workspace_.logFrequency;
    const double factor = std::pow(0.8, notches.y());
    if (!workspace_.signal() || gesture_) {
        return;
    }
    if (event->modifiers().testFlag(Qt::ShiftModifier) ||
        std::abs(notches.x()) > std::abs(notches.y())) {
        model_.pan(-0.1 * (notches.x() + notches.y()), 0, logarithmic);
    } else if (hasFrequencyAxis_ && (event->modifiers().testFlag(Qt::ControlModifier) ||
                                     point.x() < plotRect().left())) {
        model_.zoomFrequency(factor, frequencyAt(point), logarithmic);
    } else {
        model_.zoomTime(factor, model_.region().time.clamp(timeAt(point)));
    }
}

void InteractiveCanvas::leaveEvent(QEvent* /*event*/) {
    workspace_.cursor.set({});
    workspace_.hint.set({});
}

} // namespace chirpscope::ui
