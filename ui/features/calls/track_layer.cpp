#include "ui/features/calls/track_layer.h"

#include "core/analysis/calls/tracing.h"
#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/finder.h"
#include "core/render/track_colour.h"
#include "ui/frame/plot/painting.h"

#include <QPainter>

#include <cmath>

namespace chirpscope::ui {

namespace {

constexpr double gripPixels = 7;
/// The harmonics of more selected calls than this would hide the picture.
constexpr std::size_t mostWithHarmonics = 8;

Region regionBetween(const Canvas& canvas, QPointF a, QPointF b) {
    return {Interval::between(canvas.timeAt(a), canvas.timeAt(b)),
            Interval::between(canvas.frequencyAt(a), canvas.frequencyAt(b))};
}

Region spotAround(const Canvas& canvas, QPointF point, double pixels) {
    return regionBetween(canvas, point - QPointF(pixels, pixels), point + QPointF(pixels, pixels));
}

QPointF placeOf(const Canvas& canvas, const TrackPoint& point, int harmonic = 1) {
    const QPointF place = canvas.pointOf(point.timeS, harmonic * point.freqHz);
    return {place.x(), std::clamp(place.y(), -1e4, 1e4)};
}

/// The visible part, with a corner about every three pixels however far the view is zoomed.
QList<QLineF> linesOf(const Canvas& canvas, const Track& track, int harmonic = 1) {
    const Interval time = track.time().clippedTo(canvas.region().time);
    QList<QLineF> lines;
    const double pixelS = canvas.viewport().secondsPerPixel();
    QPointF last = placeOf(canvas, pointAt(track.points, time.low), harmonic);
    for (double t = time.low; t < time.high;) {
        const double sigma = pointAt(track.points, t).sigmaS;
        t = std::min(time.high, t + std::clamp(sigma, 0.5 * pixelS, 3 * pixelS));
        const QPointF next = placeOf(canvas, pointAt(track.points, t), harmonic);
        lines << QLineF(std::exchange(last, next), next);
    }
    return lines;
}

/// A noisy call has no line to follow, so the two edges of its band stand for it.
QList<QLineF> bandEdgesOf(const Canvas& canvas, const Track& call) {
    QList<QLineF> edges;
    const Interval time = call.time().clippedTo(canvas.region().time);
    for (const double hertz : {call.voice->noisyBand->low, call.voice->noisyBand->high}) {
        edges << QLineF(placeOf(canvas, {time.low, hertz}), placeOf(canvas, {time.high, hertz}));
    }
    return edges;
}

/// Some of the lines, with gaps. A dashed pen would start anew on each short line.
QList<QLineF> dashed(const QList<QLineF>& lines) {
    QList<QLineF> dashes;
    double length = 0;
    for (const QLineF& line : lines) {
        if (std::fmod(length, 9) < 5) {
            dashes << line;
        }
        length += line.length();
    }
    return dashes;
}

void paintLabel(QPainter& painter, const Canvas& canvas, const Track& call, const QColor& colour,
                const QColor& shade) {
    const QString label = QString::fromStdString(call.voice->label);
    const double start = std::max(call.time().low, canvas.region().time.low);
    QRectF plate = QRectF(painter.fontMetrics().boundingRect(label)).adjusted(-3, 0, 3, 0);
    plate.moveBottomLeft(placeOf(canvas, pointAt(call.points, start)) - QPointF(0, 6));
    painter.fillRect(plate, withAlpha(shade, 190));
    painter.setPen(colour);
    painter.drawText(plate, Qt::AlignCenter, label);
}

} // namespace

TrackLayer::TrackLayer(TrackEditor& editor, QMenu& menu)
    : QObject(&editor), editor_(editor), workspace_(editor.workspace()), menu_(menu) {
    workspace_.layers.push_back(this);
    connect(&editor, &TrackEditor::shownChanged, &workspace_, &Workspace::layersChanged);
    connect(&workspace_.tracks, &TrackList::selectionChanged, &workspace_,
            &Workspace::layersChanged);
    for (const Notifier* value :
         std::initializer_list<const Notifier*>{&editor.solo, &editor.hidden, &workspace_.tool}) {
        connect(value, &Notifier::changed, &workspace_, &Workspace::layersChanged);
    }
    connect(&editor.mark, &Notifier::changed, &workspace_, &Workspace::overlaysChanged);
}

void TrackLayer::paint(QPainter& painter, const Canvas& canvas) {
    const MarkColours marks = markColours(workspace_.look->colourMap);
    const bool isSolo = workspace_.picturesPart();
    std::vector<const Track*> shown;
    for (const Track& track : workspace_.tracks.all()) {
        if (!*editor_.hidden && !isSolo && editor_.shows(track) &&
            track.time().overlaps(canvas.region().time)) {
            shown.push_back(&track);
        }
    }
    std::ranges::stable_partition(
        shown, [this](const Track* track) { return !workspace_.tracks.isSelected(track->id); });
    const bool isCrowded = shown.size() > 300;
    const int ofCurrentEvent = editor_.trackOfCurrentEvent();
    painter.setRenderHint(QPainter::Antialiasing, !isCrowded);
    for (const Track* track : shown) {
        const bool isOther = track->voice && track->voice->kind != SoundKind::Call;
        const QList<QLineF> lines =
            track->isNoisy() ? dashed(linesOf(canvas, *track)) + bandEdgesOf(canvas, *track)
            : isOther        ? dashed(linesOf(canvas, *track))
                             : linesOf(canvas, *track);
        const bool isSelected =
            workspace_.tracks.isSelected(track->id) || track->id == ofCurrentEvent;
        const bool isDimmed = !isSelected && !workspace_.tracks.selection().empty();
        if (!isCrowded) {
            painter.setPen(QPen(withAlpha(marks.shade, isSelected ? 255 : 150),
                                isSelected ? 4.5 : 3, Qt::SolidLine, Qt::RoundCap));
            painter.drawLines(lines);
        }
        const QColor colour =
            marks.shade.lightness() > 128 ? trackColour(*track).darker(140) : trackColour(*track);
        painter.setPen(QPen(withAlpha(colour, isDimmed ? 200 : 255),
                            isCrowded    ? 1
                            : isSelected ? 2.2
                                         : 1.4,
                            Qt::SolidLine, Qt::FlatCap));
        painter.drawLines(lines);
        if (track->voice && isSelected &&
            workspace_.tracks.selection().size() <= mostWithHarmonics) {
            painter.setPen(QPen(colour, 1.2, Qt::SolidLine, Qt::FlatCap));
            for (int harmonic = 2; harmonic <= track->voice->harmonics; ++harmonic) {
                painter.drawLines(dashed(linesOf(canvas, *track, harmonic)));
            }
        }
        if (track->voice && !track->voice->label.empty() && !isCrowded) {
            paintLabel(painter, canvas, *track, colour, marks.shade);
        }
    }
    if (isSolo) {
        paintBadge(painter, canvas, Qt::AlignBottom | Qt::AlignRight,
                   *editor_.solo == TrackEditor::Solo::Rest ? tr("Without the selection")
                                                            : tr("The selection alone"),
                   marks);
    }
}

void TrackLayer::paintOverlay(QPainter& painter, const Canvas& canvas) {
    const MarkColours marks = markColours(workspace_.look->colourMap);
    painter.setRenderHint(QPainter::Antialiasing);
    if (const Track* track = editor_.only();
        track != nullptr && *workspace_.tool == Tool::Trace && !*editor_.hidden) {
        painter.setPen(marks.shade);
        painter.setBrush(trackColour(*track));
        for (const TrackPoint& end : {track->points.front(), track->points.back()}) {
            if (canvas.region().time.contains(end.timeS)) {
                painter.drawRect(QRectF(placeOf(canvas, end) - QPointF(3, 3), QSizeF(6, 6)));
            }
        }
        if (*editor_.mark && canvas.region().time.contains(**editor_.mark)) {
            painter.setBrush(marks.neutral);
            painter.drawEllipse(placeOf(canvas, pointAt(track->points, **editor_.mark)), 3.5, 3.5);
        }
    }
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(marks.neutral, 1.5));
    for (std::size_t i = 1; i < sketch_.stroke.size(); ++i) {
        painter.drawLine(placeOf(canvas, sketch_.stroke[i - 1]),
                         placeOf(canvas, sketch_.stroke[i]));
    }
    painter.setPen(QPen(marks.neutral, 1, Qt::DashLine));
    if (sketch_.box) {
        painter.drawRect(canvas.rectOf(*sketch_.box));
    }
    if (sketch_.cut) {
        painter.setBrush(withAlpha(marks.shade, 140));
        painter.drawRect(canvas.rectOf({*sketch_.cut, canvas.region().freq}).adjusted(0, -2, 0, 2));
    }
}

void TrackLayer::setSketch(Sketch sketch) {
    sketch_ = std::move(sketch);
    emit workspace_.overlaysChanged();
}

const Track* TrackLayer::trackNear(const Canvas& canvas, QPointF point) const {
    const Region spot = spotAround(canvas, point, gripPixels);
    const Track* nearest = nullptr;
    double least = 2;
    for (const Track& track : workspace_.tracks.all()) {
        if (!*editor_.hidden && editor_.shows(track) && track.time().overlaps(spot.time)) {
            // A curve that is drawn comes before another call's harmonic.
            const double own = distanceTo(track, spot);
            if (const double distance = own < 1 ? own : 1 + distanceToSound(track, spot);
                distance < least) {
                least = distance;
                nearest = &track;
            }
        }
    }
    return nearest;
}

std::optional<Gesture> TrackLayer::gestureAt(Canvas& canvas, QPointF point,
                                             Qt::KeyboardModifiers modifiers) {
    if (*workspace_.tool != Tool::Trace) {
        return std::nullopt;
    }
    const Track* near = trackNear(canvas, point);
    Gesture gesture = findGesture(canvas, point);
    gesture.shape = near != nullptr ? Qt::PointingHandCursor : Qt::CrossCursor;
    gesture.hint = near != nullptr ? tr("Click to select this track and mend it. Ctrl adds it to "
                                        "the selection, and a right click has more.")
                                   : tr("Click a call to trace it, or drag a box to trace all in "
                                        "it. With Shift, a drag draws a track.");
    if (modifiers.testFlag(Qt::ShiftModifier)) {
        const bool isFree = modifiers.testFlag(Qt::ControlModifier);
        gesture = strokeGesture(canvas, point, [this, isFree](const auto& stroke, double snapHz) {
            editor_.draw(stroke, isFree ? std::nullopt : std::optional(snapHz));
        });
        gesture.shape = Qt::CrossCursor;
        gesture.hint =
            tr("Drag along a call to draw its track. With Ctrl too, it does not snap to the call.");
    } else if (const Track* track = editor_.only()) {
        const auto isAt = [&](const TrackPoint& end) {
            return QLineF(placeOf(canvas, end), point).length() < gripPixels;
        };
        if (isAt(track->points.front()) || isAt(track->points.back())) {
            gesture = trimGesture(canvas, track->time(), isAt(track->points.front()));
        } else if (distanceTo(*track, spotAround(canvas, point, gripPixels)) < 1) {
            const bool isFree = modifiers.testFlag(Qt::ControlModifier);
            gesture =
                strokeGesture(canvas, point, [this, isFree](const auto& stroke, double snapHz) {
                    editor_.redraw(stroke, isFree ? 0 : snapHz);
                });
        }
    }
    gesture.click = [this, &canvas, point, modifiers] {
        click(canvas, point, modifiers.testFlag(Qt::ControlModifier));
    };
    gesture.cancel = [this] { setSketch({}); };
    return gesture;
}

QMenu* TrackLayer::pickForMenu(const Canvas& canvas, QPointF point) {
    const Track* near = trackNear(canvas, point);
    if (near == nullptr) {
        return nullptr;
    }
    if (!workspace_.tracks.isSelected(near->id)) {
        if (distanceTo(*near, spotAround(canvas, point, gripPixels)) >= 1) {
            return nullptr; // only a harmonic is there, which is not drawn
        }
        workspace_.tracks.select({near->id});
    }
    if (editor_.only() == near) {
        editor_.mark.set(near->time().clamp(canvas.timeAt(point)));
    }
    return &menu_;
}

Gesture TrackLayer::trimGesture(const Canvas& canvas, Interval time, bool atStart) {
    return {.drag =
                [=, this, &canvas](QPointF to) {
                    const double at = time.clamp(canvas.timeAt(to));
                    setSketch({.cut = atStart ? Interval{time.low, at} : Interval{at, time.high}});
                },
            .drop =
                [=, this] {
                    editor_.trim(atStart ? Interval{sketch_.cut->high, time.high}
                                         : Interval{time.low, sketch_.cut->low});
                    setSketch({});
                },
            .shape = Qt::SizeHorCursor,
            .hint = tr("Drag this end inwards to trim the track.")};
}

Gesture
TrackLayer::strokeGesture(const Canvas& canvas, QPointF from,
                          std::function<void(const std::vector<TrackPoint>&, double snapHz)> use) {
    return {.drag =
                [=, this, &canvas](QPointF to) {
                    const auto pointOf = [&](QPointF place) {
                        return TrackPoint{canvas.timeAt(place), workspace_.view.bounds().freq.clamp(
                                                                    canvas.frequencyAt(place))};
                    };
                    if (sketch_.stroke.empty()) {
                        sketch_.stroke.push_back(pointOf(from));
                    }
                    sketch_.stroke.push_back(pointOf(to));
                    emit workspace_.overlaysChanged();
                },
            .drop =
                [this, &canvas, from, use = std::move(use)] {
                    use(sketch_.stroke, spotAround(canvas, from, gripPixels).freq.size() / 2);
                    setSketch({});
                },
            .shape = Qt::PointingHandCursor,
            .hint = tr("Drag along the call to redraw or lengthen the track; with Ctrl it does not "
                       "snap. Click and press S to cut it here.")};
}

Gesture TrackLayer::findGesture(const Canvas& canvas, QPointF from) {
    return {.drag =
                [=, this, &canvas](QPointF to) {
                    setSketch({.box = regionBetween(canvas, from, to).clippedTo(canvas.region())});
                },
            .drop =
                [this] {
                    editor_.find({*sketch_.box});
                    setSketch({});
                }};
}

void TrackLayer::click(const Canvas& canvas, QPointF point, bool adds) {
    const Track* near = trackNear(canvas, point);
    if (near == nullptr) {
        // A call is followed beyond the pane that was clicked, through all that the main view
        // shows.
        const Interval shown = workspace_.view.region().freq;
        const Interval band{std::min(shown.low, canvas.region().freq.low),
                            std::max(shown.high, canvas.region().freq.high)};
        editor_.trace(spotAround(canvas, point, 1.5 * gripPixels), band);
        return;
    }
    std::vector<int> ids = adds ? workspace_.tracks.selection() : std::vector<int>();
    if (std::erase(ids, near->id) == 0) {
        ids.push_back(near->id);
    }
    workspace_.tracks.select(ids);
    if (editor_.only() == near) {
        editor_.mark.set(near->time().clamp(canvas.timeAt(point)));
    }
}

} // namespace chirpscope::ui
