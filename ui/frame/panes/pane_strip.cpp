#include "ui/frame/panes/pane_strip.h"

#include "core/base/number_text.h"
#include "ui/frame/panels/value_text.h"
#include "ui/frame/plot/painting.h"

#include <QMenu>
#include <QMouseEvent>
#include <QPainter>

#include <cmath>

namespace chirpscope::ui {
namespace {

QString readingAt(const Series& series, double time) {
    const auto index =
        std::min<std::size_t>(std::ranges::lower_bound(series.times, time) - series.times.begin(),
                              series.times.size() - 1);
    const double value = series.values[index];
    if (!std::isfinite(value)) {
        return "–";
    }
    if (series.unit == "s") {
        return qs(durationText(value, 2));
    }
    return series.unit == "Hz/s" ? slopeText(value, 2)
                                 : qs(roundedText(value, 2)) + ' ' + qs(series.unit);
}

} // namespace

PaneStrip::PaneStrip(Workspace& workspace, const PaneModel& pane)
    : InteractiveCanvas(workspace, workspace.focus, {}, {axisMargin, 0, colourBarMargin, 2}),
      pane_(pane), edits_(workspace) {
    setFixedHeight(44);
    setAccessibleName(tr("Window over time"));
    connect(&pane, &PaneModel::changed, this, &PaneStrip::refresh);
}

const ViewResult* PaneStrip::result() const {
    return pane_.picture() ? &pane_.picture()->result : nullptr;
}

void PaneStrip::refresh() {
    setRegion(model().region(), false);
    const SettingList& declared = pane_.method().settings;
    if (result() != nullptr && pane_.state() == PaneModel::State::Done) {
        boundaries_ = result()->boundaries;
        boundarySetting_ = result()->boundarySetting;
    } else if (std::ranges::find(declared, boundarySetting_) == declared.end() ||
               !workspace().settingsOf(pane_.method().key)->isSet(*boundarySetting_)) {
        boundaries_.clear();
        boundarySetting_ = nullptr;
    }
    setToolTip(boundarySetting_ == nullptr
                   ? QString()
                   : plainToolTip(tr(
                         "The lines part the segments that each get their own window. Drag one to "
                         "move it; double-click to add or remove one; right-click for more.")));
}

std::optional<std::size_t> PaneStrip::boundaryAt(QPointF point) const {
    const auto distance = [&](double time) { return std::abs(pointOf(time, 1).x() - point.x()); };
    const auto nearest = std::ranges::min_element(boundaries_, {}, distance);
    if (boundarySetting_ == nullptr || nearest == boundaries_.end() || distance(*nearest) > 4) {
        return std::nullopt;
    }
    return nearest - boundaries_.begin();
}

void PaneStrip::storeBoundaries() {
    if (boundarySetting_ == nullptr) {
        return;
    }
    std::ranges::sort(boundaries_);
    const int decimals =
        std::max(1, static_cast<int>(1 - std::log10(viewport().secondsPerPixel())));
    QStringList times;
    for (const double time : boundaries_) {
        times << qs(fixedText(time, decimals));
    }
    edits_.set(pane_.method().key, *boundarySetting_,
               times.empty() ? "1" : times.join(',').toStdString());
}

void PaneStrip::toggleBoundary(QPointF point) {
    if (const auto index = boundaryAt(point)) {
        boundaries_.erase(boundaries_.begin() + static_cast<std::ptrdiff_t>(*index));
    } else {
        boundaries_.push_back(model().region().time.clamp(timeAt(point)));
    }
    storeBoundaries();
}

void PaneStrip::showMenu(QPointF point) {
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addAction(boundaryAt(point) ? tr("Remove This Boundary") : tr("Add a Boundary Here"),
                    this, [this, point] { toggleBoundary(point); });
    Observed<Settings>& settings = workspace().settingsOf(pane_.method().key);
    menu->addAction(tr("Automatic Segments"), this,
                    [this, key = pane_.method().key, setting = boundarySetting_] {
                        edits_.set(key, *setting, "auto");
                    })
        ->setEnabled(settings->text(*boundarySetting_) != "auto");
    menu->popup(mapToGlobal(point).toPoint());
}

Gesture PaneStrip::gestureAt(QPointF point, Qt::MouseButton button,
                             Qt::KeyboardModifiers modifiers) {
    Gesture gesture = InteractiveCanvas::gestureAt(point, button, modifiers);
    if (button == Qt::RightButton && boundarySetting_ != nullptr) {
        gesture.click = [this, point] { showMenu(point); };
    } else if (const auto index = boundaryAt(point); index && button == Qt::LeftButton) {
        const auto moveTo = [this, index, start = boundaries_](double time) {
            boundaries_ = start;
            boundaries_[*index] = model().region().time.clamp(time);
            redraw();
        };
        gesture = {
            .drag = [this, moveTo](QPointF to) { moveTo(timeAt(to)); },
            .drop = [this] { storeBoundaries(); },
            .cancel = [moveTo, time = boundaries_[*index]] { moveTo(time); },
            .shape = Qt::SizeHorCursor,
            .hint = tr(
                "Drag to move this boundary between two segments, or double-click to remove it.")};
    }
    return gesture;
}

void PaneStrip::mouseDoubleClickEvent(QMouseEvent* event) {
    if (boundarySetting_ != nullptr && event->button() == Qt::LeftButton) {
        toggleBoundary(event->position());
    }
}

QColor PaneStrip::colourOf(std::size_t series) const {
    const std::array colours{palette().color(QPalette::Link), amber(palette()), QColor(0x5fb86a)};
    return colours[series % colours.size()];
}

void PaneStrip::paintSeries(QPainter& painter, const Series& series) const {
    // Each curve has a scale of its own that takes in zero; the cursor reads their values.
    Interval range;
    for (const double value : series.values) {
        if (std::isfinite(value)) {
            range = {std::min(range.low, value), std::max(range.high, value)};
        }
    }
    const QRectF area = QRectF(plotRect()).adjusted(0, 3, 0, -7);
    paintCurve(painter, series.times, series.values, viewport().region.time,
               [&](double time, double value) {
                   const double up = range.size() > 0 ? (value - range.low) / range.size() : 0.5;
                   return QPointF(pointOf(time, 1).x(), area.bottom() - up * area.height());
               });
}

void PaneStrip::paintContent(QPainter& painter) {
    painter.fillRect(plotRect(), palette().base());
    const bool hasCurves = result() != nullptr && !result()->strips.empty();
    painter.setPen(withAlpha(palette().color(QPalette::Text), 130));
    for (const double time : boundaries_) { // whole lines would bury the curves
        const double x = rectOf({{time, time}, viewport().region.freq}).left();
        painter.drawLine(QLineF(x, plotRect().bottom() - 3, x, plotRect().bottom()));
    }
    for (std::size_t i = hasCurves ? result()->strips.size() : 0; i-- > 0;) {
        painter.setPen(QPen(withAlpha(colourOf(i), i < 2 ? 255 : 130), 1.2));
        paintSeries(painter, result()->strips[i]);
    }
}

void PaneStrip::paintOverlay(QPainter& painter) {
    InteractiveCanvas::paintOverlay(painter);
    for (const double time : underMouse() ? boundaries_ : std::vector<double>()) {
        paintTimeLine(painter, *this, time, withAlpha(palette().color(QPalette::Text), 110));
    }
    if (result() == nullptr) {
        return;
    }
    // The legend, in the margin, turns into a readout while the cursor is in the focus.
    painter.setClipping(false);
    const auto& cursor = *workspace().cursor;
    const std::vector<Series>& strips = result()->strips;
    for (std::size_t i = 0; i < strips.size(); ++i) {
        const bool reading =
            cursor && viewport().region.time.contains(cursor->time) && !strips[i].times.empty();
        const QString text = reading ? readingAt(strips[i], cursor->time) : qs(strips[i].title);
        const double rowHeight = plotRect().height() / static_cast<double>(strips.size());
        const double width =
            std::max(axisMargin - 4, painter.fontMetrics().horizontalAdvance(text));
        const QRectF row(0, static_cast<double>(i) * rowHeight, width, rowHeight);
        painter.fillRect(row, palette().window());
        painter.setPen(colourOf(i));
        painter.drawText(row, Qt::AlignRight | Qt::AlignVCenter, text);
    }
}

} // namespace chirpscope::ui
