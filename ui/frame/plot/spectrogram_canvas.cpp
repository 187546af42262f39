#include "ui/frame/plot/spectrogram_canvas.h"

#include "ui/frame/plot/label_editor.h"
#include "ui/frame/plot/layer.h"
#include "ui/frame/plot/painting.h"

#include <QMenu>
#include <QMouseEvent>
#include <QPainter>

namespace chirpscope::ui {

SpectrogramCanvas::SpectrogramCanvas(Workspace& workspace, RegionModel& model, QMargins margins,
                                     TileFiller::Client client, TileFiller* tiles)
    : InteractiveCanvas(workspace, model, {.time = true, .frequency = true}, margins),
      feed_(workspace, client, tiles), boxes_(workspace, *this) {
    setFocusPolicy(Qt::StrongFocus);
    setMinimumSize(150, 80);
    const auto refreshAll = [this] { refresh(); };
    connect(&model, &RegionModel::changed, this, refreshAll);
    connect(this, &Canvas::resized, this, refreshAll);
    connect(&workspace, &Workspace::signalChanged, this, refreshAll);
    workspace.look.watch(this, refreshAll);
    workspace.logFrequency.watch(this, refreshAll);
    workspace.removeBackground.watch(this, refreshAll);
    connect(&workspace, &Workspace::picturedChanged, this, refreshAll);
    workspace.automatic.watch(this, refreshAll);
    workspace.labels().watch(this, [this] { redraw(); });
    connect(&feed_, &TileFeed::pictureChanged, this, &Canvas::redraw);
    connect(&workspace, &Workspace::layersChanged, this, &Canvas::redraw);
    connect(&workspace, &Workspace::overlaysChanged, this, &Canvas::redrawOverlay);
    for (const auto change : {&EventList::changed, &EventList::selectionChanged,
                              &EventList::draftChanged, &EventList::passingChanged}) {
        connect(&workspace.events, change, this, &Canvas::redraw);
    }
}

void SpectrogramCanvas::refresh() {
    setRegion(model().region(), *workspace().logFrequency);
    feed_.show(isVisible() ? deviceViewport() : Viewport(), colourScale());
}

void SpectrogramCanvas::showEvent(QShowEvent* /*event*/) {
    refresh();
}

const Raster* SpectrogramCanvas::shownRaster() const {
    return feed_.picture() ? &feed_.picture()->raster : nullptr;
}

Cursor SpectrogramCanvas::cursorAt(QPointF point) const {
    Cursor cursor{timeAt(point), frequencyAt(point)};
    if (const Raster* raster = shownRaster()) {
        cursor.levelDb = raster->levelAt(cursor.time, *cursor.hertz);
    }
    return cursor;
}

void SpectrogramCanvas::paintStandard(QPainter& painter) {
    const Viewport* have = feed_.picture() ? &feed_.picture()->raster.viewport() : nullptr;
    const Region needed{region().time.widened(viewport().secondsPerPixel()), region().freq};
    if (have == nullptr || !have->region.contains(needed) ||
        have->logFrequency != viewport().logFrequency) {
        painter.fillRect(plotRect(), QColor(colourMapNamed(workspace().look->colourMap).front()));
    }
    if (feed_.picture()) {
        paintRaster(painter, *this, feed_.picture()->raster);
    }
}

void SpectrogramCanvas::paintMargins(QPainter& painter) {
    if (showsColourBar) {
        paintColourBar(painter, *this, colourScale());
    }
}

void SpectrogramCanvas::paintOverlay(QPainter& painter) {
    const auto& cursor = *workspace().cursor;
    if (cursor && viewport().region.time.contains(cursor->time)) {
        paintTimeLine(painter, *this, cursor->time, withAlpha(marks().neutral, 80));
        if (cursor->hertz && viewport().region.freq.contains(*cursor->hertz)) {
            const double y = pointOf(cursor->time, *cursor->hertz).y();
            painter.drawLine(QLineF(0, y, width(), y));
        }
    }
    paintLayers(painter, &Layer::paintOverlay);
}

void SpectrogramCanvas::paintMarks(QPainter& painter) {
    paintLayers(painter, &Layer::paint);
    boxes_.paint(painter);
}

void SpectrogramCanvas::paintLayers(QPainter& painter,
                                    void (Layer::*part)(QPainter&, const Canvas&)) {
    if (boxes_.ownChannel) { // layers are about the workspace's channel
        return;
    }
    for (Layer* layer : workspace().layers) {
        painter.save();
        (layer->*part)(painter, *this);
        painter.restore();
    }
}

Gesture SpectrogramCanvas::gestureAt(QPointF point, Qt::MouseButton button,
                                     Qt::KeyboardModifiers modifiers) {
    if (button != Qt::LeftButton || !QRectF(plotRect()).adjusted(-3, -3, 3, 3).contains(point)) {
        Gesture pan = InteractiveCanvas::gestureAt(point, button, modifiers);
        if (button == Qt::RightButton) {
            pan.click = [this, point] { openMenu(point); };
        }
        return pan;
    }
    for (Layer* layer : workspace().layers) {
        if (const auto own =
                boxes_.ownChannel ? std::nullopt : layer->gestureAt(*this, point, modifiers)) {
            return *own;
        }
    }
    std::optional<Gesture> gesture;
    if (*workspace().tool == Tool::Pan) {
        gesture = panGesture(point, true, true);
    } else if (!modifiers.testFlag(Qt::ShiftModifier)) {
        gesture = boxes_.editGesture(point, true);
        gesture = gesture ? gesture : ownGestureAt(point);
        gesture = gesture ? gesture : boxes_.editGesture(point, false);
    }
    gesture = gesture ? gesture : boxes_.drawGesture(point);
    if (!gesture->click) {
        gesture->click = [this, point, modifiers] { click(point, modifiers); };
    }
    return *gesture;
}

void SpectrogramCanvas::openMenu(QPointF point) {
    const QPoint globalPoint = mapToGlobal(point).toPoint();
    for (Layer* layer : workspace().layers) {
        if (QMenu* menu = boxes_.ownChannel ? nullptr : layer->pickForMenu(*this, point)) {
            menu->popup(globalPoint);
            return;
        }
    }
    requestMenu(point, boxes_.rowAt(point));
}

void SpectrogramCanvas::click(QPointF point, Qt::KeyboardModifiers modifiers) {
    const int row = boxes_.rowAt(point);
    selectByClick(row, modifiers);
    if (modifiers.testFlag(Qt::ControlModifier)) {
        return;
    }
    if (row == EventList::noRow) {
        clickedBackground(point);
    } else if (!boxes_.steadyFocus) {
        workspace().focusOnCurrentEvent();
    }
}

void SpectrogramCanvas::mouseDoubleClickEvent(QMouseEvent* event) {
    // The first click has selected the box, if there was one, and may have moved a pane.
    if (event->button() == Qt::LeftButton && event->modifiers() == Qt::NoModifier &&
        workspace().events.currentRow() != EventList::noRow && plotRect().contains(event->pos())) {
        editLabel();
    } else {
        mousePressEvent(event);
    }
}

void SpectrogramCanvas::editLabel() {
    const EventList& events = workspace().events;
    if (events.currentRow() == EventList::noRow || events.draft()) {
        return;
    }
    // The event's recording may still be opening, and a maximised spectrum hides every canvas.
    const Event* event = events.currentEvent();
    const auto* field =
        new LabelEditor(workspace(), isVisible() ? this : window(),
                        event != nullptr && isVisible() ? boxes_.rectOf(*event).topLeft().toPoint()
                                                        : plotRect().center());
    connect(field, &EventField::tabbed, this, &SpectrogramCanvas::labelTabbed);
}

} // namespace chirpscope::ui
