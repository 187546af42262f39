#include "ui/frame/plot/painting.h"

#include "core/render/figure.h"
#include "core/render/ticks.h"

#include <QPainter>

#include <cmath>

namespace chirpscope::ui {

namespace {

/// Around the text of a plate.
constexpr QMargins plateRoom{9, 6, 9, 6};

void paintPlate(QPainter& painter, const QRect& area, int flags, const QString& text,
                const MarkColours& colours) {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(withAlpha(colours.shade, 190));
    painter.drawRoundedRect(area.adjusted(-5, -2, 5, 2), 3, 3);
    painter.setPen(withAlpha(colours.neutral, 225));
    painter.drawText(area, flags, text);
    painter.restore();
}

} // namespace

void paintRaster(QPainter& painter, const Canvas& canvas, const Raster& raster) {
    const Viewport& from = raster.viewport();
    const Viewport to = canvas.deviceViewport();
    const Region shared = from.region.clippedTo(to.region);
    if (from.logFrequency != to.logFrequency || shared.time.size() <= 0 ||
        shared.freq.size() <= 0) {
        return;
    }
    const bool sameScale = from.region.freq == to.region.freq && from.height == to.height &&
                           std::abs(from.secondsPerPixel() / to.secondsPerPixel() - 1) < 1e-4;
    if (sameScale) { // whole pixels, so that it is a plain copy
        const double ratio = canvas.devicePixelRatioF();
        const QPointF corner = canvas.plotRect().topLeft() +
                               QPointF(std::round(to.xOf(from.region.time.low)) / ratio, 0);
        painter.drawImage(QRectF(corner, QSizeF(raster.image().size()) / ratio), raster.image());
        return;
    }
    const QRectF source(QPointF(from.xOf(shared.time.low), from.yOf(shared.freq.high)),
                        QPointF(from.xOf(shared.time.high), from.yOf(shared.freq.low)));
    painter.drawImage(canvas.rectOf(shared), raster.image(), source);
}

Interval paintWaveform(QPainter& painter, const Canvas& canvas, const Waveform& waveform,
                       const QColor& colour) {
    const Viewport device = canvas.deviceViewport();
    const IndexRange shown = waveform.time.inside(device.region.time.widened(waveform.time.step));
    Interval range = shown.count > 0 ? waveform.samples[shown.first] : Interval();
    for (std::int64_t i = shown.first; i < shown.end(); ++i) {
        range = {std::min(range.low, waveform.samples[i].low),
                 std::max(range.high, waveform.samples[i].high)};
    }
    if (std::abs(range.centre()) <
        range.size() / 4) { // zero in the middle, unless there is an offset
        range = Interval().widened(std::max(-range.low, range.high));
    }
    const QRectF area = canvas.plotRect();
    const auto yOf = [&](double sample) {
        const double up = range.size() > 0 ? (sample - range.centre()) / range.size() : 0;
        return area.center().y() - up * (area.height() - 4);
    };
    const double pixel = 1 / canvas.devicePixelRatioF();
    const auto xOf = [&](std::int64_t i) { return device.xOf(waveform.time.at(i)); };

    if (waveform.time.step > 1.5 * device.secondsPerPixel()) {
        QPolygonF line;
        for (std::int64_t i = shown.first; i < shown.end(); ++i) {
            const double x = area.left() + xOf(i) * pixel;
            line << QPointF(x, yOf(waveform.samples[i].low))
                 << QPointF(x, yOf(waveform.samples[i].high));
        }
        painter.save();
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(QPen(colour, 0));
        painter.drawPolyline(line);
        if (waveform.time.step > 8 * canvas.viewport().secondsPerPixel()) {
            painter.setPen(QPen(colour, 3, Qt::SolidLine, Qt::RoundCap));
            painter.drawPoints(line);
        }
        painter.restore();
        return range;
    }
    for (std::int64_t i = shown.first; i < shown.end(); ++i) {
        // Reaching to the step before keeps a steep line unbroken.
        const Interval now = waveform.samples[i];
        const Interval before = waveform.samples[std::max<std::int64_t>(i - 1, 0)];
        const double top = yOf(std::max(now.high, before.low));
        const double bottom = yOf(std::min(now.low, before.high));
        painter.fillRect(QRectF(area.left() + std::floor(xOf(i)) * pixel, top, pixel,
                                std::max(pixel, bottom - top)),
                         colour);
    }
    return range;
}

void paintColourBar(QPainter& painter, const Canvas& canvas, const ColourScale& scale) {
    const QRect plot = canvas.plotRect();
    const int lineHeight = painter.fontMetrics().height();
    const QRect bar(plot.right() + 7, plot.top(), 8, plot.height());
    painter.drawImage(bar, colourBarImage(scale.map));
    painter.setPen(canvas.palette().color(QPalette::PlaceholderText));
    const auto write = [&](double y, const QString& text) {
        painter.drawText(QRectF(bar.right() + 4, y - lineHeight / 2.0, colourBarMargin, lineHeight),
                         Qt::AlignVCenter, text);
    };
    write(bar.top() + lineHeight / 2.0, "dB");
    const Ticks ticks = levelTicks(scale.levelsDb, bar.height());
    for (std::size_t i = 0; i < ticks.values.size(); ++i) {
        const double down = (scale.levelsDb.high - ticks.values[i]) / scale.levelsDb.size();
        if (down * bar.height() > 1.4 * lineHeight) {
            write(bar.top() + down * bar.height(), qs(ticks.labels[i]));
        }
    }
}

void paintBadge(QPainter& painter, const Canvas& canvas, Qt::Alignment place, const QString& text,
                const MarkColours& colours) {
    const int flags = static_cast<int>(place.toInt()) | Qt::TextWordWrap;
    paintPlate(painter,
               painter.boundingRect(canvas.plotRect().marginsRemoved(plateRoom), flags, text),
               flags, text, colours);
}

void paintNote(QPainter& painter, const Canvas& canvas, const QRectF& subject, const QString& text,
               const MarkColours& colours) {
    const QRect room = canvas.plotRect().marginsRemoved(plateRoom);
    const QRect clear = subject.toRect().marginsAdded(plateRoom + 3);
    QRect area = painter.boundingRect(room, Qt::AlignLeft, text);
    area.moveCenter(clear.center());
    if (clear.bottom() + area.height() <= room.bottom()) {
        area.moveTop(clear.bottom());
    } else if (clear.right() + area.width() <= room.right()) {
        area.moveLeft(clear.right());
    } else {
        area.moveRight(clear.left());
    }
    area.moveTo(std::max(room.left(), std::min(area.left(), room.right() - area.width())),
                std::max(room.top(), std::min(area.top(), room.bottom() - area.height())));
    paintPlate(painter, area, Qt::AlignLeft, text, colours);
}

void paintCurve(QPainter& painter, std::span<const double> times, std::span<const double> values,
                Interval visible, const std::function<QPointF(double, double)>& pointOf) {
    const auto first = std::max<std::ptrdiff_t>(0, std::ranges::lower_bound(times, visible.low) -
                                                       times.begin() - 1);
    const auto end = std::min(std::ssize(times),
                              std::ranges::upper_bound(times, visible.high) - times.begin() + 1);
    const std::ptrdiff_t stride = (end - first) / 3000 + 1;
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    // Segment by segment: stroking one long, jagged, wide path takes seconds.
    for (auto i = first; i + stride < end; i += stride) {
        if (std::isfinite(values[i]) && std::isfinite(values[i + stride])) {
            painter.drawLine(pointOf(times[i], values[i]),
                             pointOf(times[i + stride], values[i + stride]));
        }
    }
    painter.restore();
}

void paintContour(QPainter& painter, const Canvas& canvas, std::span<const double> times,
                  std::span<const double> hertz, const MarkColours& colours) {
    for (const QPen& pen : {QPen(colours.shade, 3.5), QPen(colours.highlight, 1.5)}) {
        painter.setPen(pen);
        paintCurve(painter, times, hertz, canvas.viewport().region.time,
                   [&](double time, double value) { return canvas.pointOf(time, value); });
    }
}

void paintEventMarks(QPainter& painter, const Canvas& canvas, const EventIndex& events, int channel,
                     const QColor& colour) {
    const QRect plot = canvas.plotRect();
    const auto marked = events.occupied(channel, canvas.region().time, plot.width());
    for (auto run = marked.begin(); run != marked.end();) {
        const auto end = std::find(run, marked.end(), !*run);
        if (*run) {
            painter.fillRect(plot.left() + static_cast<int>(run - marked.begin()),
                             plot.bottom() - 2, static_cast<int>(end - run), 3, colour);
        }
        run = end;
    }
}

void paintTimeLine(QPainter& painter, const Canvas& canvas, double time, const QPen& pen) {
    if (canvas.viewport().region.time.contains(time)) {
        const double x = canvas.pointOf(time, 1).x();
        painter.setPen(pen);
        painter.drawLine(QLineF(x, 0, x, canvas.height()));
    }
}

} // namespace chirpscope::ui
