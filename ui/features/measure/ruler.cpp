#include "ui/features/measure/ruler.h"

#include "core/base/number_text.h"
#include "ui/frame/panels/value_text.h"
#include "ui/frame/plot/painting.h"

#include <QPainter>

namespace chirpscope::ui {

Ruler::Ruler(Workspace& workspace, QObject* parent) : QObject(parent), workspace_(workspace) {
    workspace.tool.watch(this, [this] { setLine({}); });
    connect(&workspace, &Workspace::recordingChanged, this, [this] { setLine({}); });
}

void Ruler::setLine(std::optional<QLineF> line) {
    line_ = line;
    emit workspace_.overlaysChanged();
}

QString Ruler::readout() const {
    if (!line_) {
        return {};
    }
    // From the earlier end, whichever way it was drawn.
    const double seconds = std::abs(line_->dx());
    const double hertz = line_->dx() < 0 ? -line_->dy() : line_->dy();
    if (timeAlone_) {
        const QString span = tr("Δt %1").arg(qs(durationText(seconds, 4)));
        return seconds == 0 ? span
                            : span + tr("   1/Δt %1 per s").arg(qs(roundedText(1 / seconds, 4)));
    }
    const QString differences =
        tr("Δt %1   Δf %2").arg(qs(durationText(seconds, 4)), qs(frequencyText(hertz, 4)));
    return seconds == 0 ? differences
                        : differences + '\n' +
                              tr("slope %1   1/Δt %2 per s")
                                  .arg(slopeText(hertz / seconds), qs(roundedText(1 / seconds, 4)));
}

void Ruler::paintOverlay(QPainter& painter, const Canvas& canvas) {
    if (!line_ || !Interval::between(line_->x1(), line_->x2()).overlaps(canvas.region().time)) {
        return;
    }
    if (timeAlone_) {
        paintMoments(painter, canvas);
        return;
    }
    const MarkColours colours = markColours(workspace_.look->colourMap);
    const QLineF line(canvas.pointOf(line_->x1(), line_->y1()),
                      canvas.pointOf(line_->x2(), line_->y2()));
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setBrush(Qt::NoBrush);
    for (const QPen& pen : {QPen(colours.shade, 3.5), QPen(colours.highlight, 1.5)}) {
        painter.setPen(pen);
        painter.drawLine(line);
        painter.drawEllipse(line.p1(), 3, 3);
        painter.drawEllipse(line.p2(), 3, 3);
    }
    if (&canvas == drawnOn_) {
        paintNote(painter, canvas, QRectF(line.p1(), line.p2()).normalized(), readout(), colours);
    }
}

void Ruler::paintOnWaveform(QPainter& painter, const Canvas& canvas) {
    if (line_) {
        paintMoments(painter, canvas);
    }
}

void Ruler::paintMoments(QPainter& painter, const Canvas& canvas) const {
    const MarkColours colours = markColours(workspace_.look->colourMap);
    for (const double time : {line_->x1(), line_->x2()}) {
        paintTimeLine(painter, canvas, time, QPen(colours.shade, 3));
        paintTimeLine(painter, canvas, time, QPen(colours.highlight, 1));
    }
    if (&canvas == drawnOn_) {
        paintNote(
            painter, canvas,
            canvas.rectOf({Interval::between(line_->x1(), line_->x2()), canvas.region().freq}),
            readout(), colours);
    }
}

std::optional<Gesture> Ruler::gestureOnWaveform(Canvas& canvas, QPointF point) {
    if (*workspace_.tool != Tool::Ruler) {
        return std::nullopt;
    }
    Gesture gesture = gestureWith([this, &canvas, point](QPointF to) {
        const Interval shown = canvas.region().time;
        drawnOn_ = &canvas;
        timeAlone_ = true;
        setLine(QLineF(shown.clamp(canvas.timeAt(point)), 0, shown.clamp(canvas.timeAt(to)), 0));
    });
    gesture.hint = tr("Drag from one pulse to the next to read their interval and rate.");
    return gesture;
}

std::optional<Gesture> Ruler::gestureAt(Canvas& canvas, QPointF point,
                                        Qt::KeyboardModifiers modifiers) {
    if (*workspace_.tool != Tool::Ruler) {
        return std::nullopt;
    }
    const auto drag = [this, &canvas, point, modifiers](QPointF to) {
        if (modifiers.testFlag(Qt::ShiftModifier)) {
            const QPointF step = to - point;
            std::abs(step.x()) >= std::abs(step.y()) ? to.setY(point.y()) : to.setX(point.x());
        }
        const auto placeOf = [&](QPointF pixel) {
            return QPointF(canvas.region().time.clamp(canvas.timeAt(pixel)),
                           canvas.region().freq.clamp(canvas.frequencyAt(pixel)));
        };
        drawnOn_ = &canvas;
        timeAlone_ = false;
        setLine(QLineF(placeOf(point), placeOf(to)));
    };
    return gestureWith(drag);
}

Gesture Ruler::gestureWith(std::function<void(QPointF)> drag) {
    const auto clear = [this] { setLine({}); };
    return {.drag = std::move(drag),
            .drop = [this] { emit workspace_.succeeded(readout().replace('\n', "   ")); },
            .click = clear,
            .cancel = clear,
            .shape = Qt::CrossCursor,
            .hint = tr(
                "Drag to read a time, a bandwidth and a slope. With Shift, along one axis only.")};
}

} // namespace chirpscope::ui
