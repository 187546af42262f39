#include "ui/frame/panes/main_spectrogram.h"

#include "core/base/number_text.h"
#include "ui/frame/plot/grip.h"
#include "ui/frame/plot/painting.h"

#include <QPainter>

namespace chirpscope::ui {

MainSpectrogram::MainSpectrogram(Workspace& workspace)
    : SpectrogramCanvas(workspace, workspace.view, {axisMargin, 2, colourBarMargin, timeAxisHeight},
                        TileFiller::Client::Main) {
    setAccessibleName(tr("Spectrogram"));
    boxes().hasTiersBelow = true;
    workspace.place.watch(this, [this] { redraw(); });
    connect(&workspace.focus, &RegionModel::changed, this, &Canvas::redraw);
    connect(&workspace.tiles, &TileFiller::pausedChanged, this, &Canvas::redraw);
    connect(&workspace, &Workspace::recordingChanged, this, [this, &workspace] {
        const bool named = workspace.recording() && workspace.recording()->parts().size() > 1;
        setMargins({axisMargin, named ? fontMetrics().height() : 2, colourBarMargin,
                    height() - 1 - plotRect().bottom()});
    });
}

void MainSpectrogram::paintMargins(QPainter& painter) {
    constexpr int leastWidth = 60;
    SpectrogramCanvas::paintMargins(painter);
    if (!workspace().recording() || workspace().recording()->parts().size() == 1) {
        return;
    }
    painter.setPen(palette().color(QPalette::PlaceholderText));
    for (const RecordingPart& part : workspace().recording()->parts()) {
        const Interval time = Interval{0, part.info.duration()}.shifted(part.offset());
        const QRectF span = rectOf({time, region().freq}) & plotRect();
        if (span.width() >= leastWidth) {
            const QRect room(qRound(span.left()) + 3, 0, qRound(span.width()) - 9,
                             plotRect().top());
            painter.drawText(room, Qt::AlignVCenter,
                             painter.fontMetrics().elidedText(part.info.fileName(), Qt::ElideMiddle,
                                                              room.width()));
        }
    }
}

ColourScale MainSpectrogram::colourScale() const {
    return workspace().coloursFor(deviceViewport());
}

bool MainSpectrogram::showsPreview() const {
    return tilePicture() && std::ranges::any_of(tilePicture()->previews, [this](const auto& tile) {
               return tile.time.overlaps(model().region().time);
           });
}

QString MainSpectrogram::hiddenBandText() const {
    return tr("▲ show up to %1").arg(qs(frequencyText(model().bounds().freq.high)));
}

QRectF MainSpectrogram::hiddenBandTab() const {
    if (model().region().freq.high > 0.999 * model().bounds().freq.high) {
        return {};
    }
    const QFontMetrics metrics(plotFont(*this));
    return {plotRect().topLeft() + QPointF(4, 4),
            QSizeF(metrics.horizontalAdvance(hiddenBandText()) + 10, metrics.height() + 4)};
}

QString MainSpectrogram::removedTabText() const {
    return *workspace().showsRemoved ? tr("◀ back to the call") : tr("▶ show what was removed");
}

QRectF MainSpectrogram::removedTab() const {
    if (!workspace().removal().any()) {
        return {};
    }
    const QFontMetrics metrics(plotFont(*this));
    QRectF tab(0, 0, metrics.horizontalAdvance(removedTabText()) + 10, metrics.height() + 4);
    tab.moveTopLeft(plotRect().topLeft() + QPointF(4, 4));
    if (const QRectF other = hiddenBandTab(); !other.isEmpty()) {
        tab.moveLeft(other.right() + 4);
    }
    return tab;
}

bool MainSpectrogram::lensIsInView() const {
    return *workspace().place == Place::Study &&
           workspace().focus.region().time.overlaps(model().region().time) &&
           workspace().focus.region().freq.overlaps(model().region().freq);
}

QRectF MainSpectrogram::lensTab() const {
    const QFontMetrics metrics(plotFont(*this));
    const QRectF lens = rectOf(workspace().focus.region());
    const QRectF plot = plotRect();
    QRectF tab(0, 0, metrics.horizontalAdvance(tr("focus")) + 10, metrics.height());
    tab.moveTo(qBound(plot.left(), lens.center().x() - tab.width() / 2,
                      std::max(plot.left(), plot.right() - tab.width())),
               std::min(lens.bottom() + 1, plot.bottom() - tab.height()));
    if (tab.top() < lens.bottom() && lens.width() < 3 * tab.width() &&
        lens.right() + tab.width() < plot.right()) {
        tab.moveLeft(lens.right() + 1); // it would cover the call
    }
    return tab;
}

std::optional<Gesture> MainSpectrogram::ownGestureAt(QPointF point) {
    if (hiddenBandTab().contains(point)) {
        return Gesture{
            .click = [this] { model().set({model().region().time, model().bounds().freq}); },
            .shape = Qt::PointingHandCursor,
            .hint = tr("Higher frequencies are out of view. Click to show them.")};
    }
    if (removedTab().contains(point)) {
        return Gesture{
            .click = [&shown = workspace().showsRemoved] { shown.set(!*shown); },
            .shape = Qt::PointingHandCursor,
            .hint = tr("Click to change between the cleaned sound and what was taken out of it.")};
    }
    RegionModel& focus = workspace().focus;
    const Region start = focus.region();
    const QRectF lens = rectOf(start);
    Grip grip = gripAt(lens, point);
    // Only its corners resize the lens, so that a box can be drawn from anywhere else.
    const bool atCorner =
        shapeOf(grip) == Qt::SizeFDiagCursor || shapeOf(grip) == Qt::SizeBDiagCursor;
    if (lensTab().contains(point)) {
        grip = wholeGrip;
    }
    if (!lensIsInView() || (grip != wholeGrip && !atCorner)) {
        return std::nullopt;
    }
    return Gesture{.drag =
                       [=, this, &focus](QPointF to) {
                           focus.set(dragged(*this, start, grip, point, to, focus.bounds()));
                       },
                   .click = grip == wholeGrip ? [] {} : std::function<void()>(),
                   .cancel = [&focus, start] { focus.set(start); },
                   .shape = shapeOf(grip),
                   .hint = grip == wholeGrip
                               ? tr("Drag to move the focus, which the three views show.")
                               : tr("Drag to resize the focus, which the three views show.")};
}

void MainSpectrogram::clickedBackground(QPointF point) {
    const Region lens = workspace().focus.region();
    const double hertz = frequencyAt(point);
    workspace().focus.set(
        {Interval::around(timeAt(point), lens.time.size()),
         lens.freq.contains(hertz) ? lens.freq : Interval::around(hertz, lens.freq.size())});
}

void MainSpectrogram::paintContent(QPainter& painter) {
    paintStandard(painter);
    const auto paintTab = [&](const QRectF& tab, const QString& text, int opacity) {
        if (!tab.isEmpty()) {
            painter.fillRect(tab, withAlpha(marks().shade, opacity));
            painter.setPen(withAlpha(marks().neutral, 160));
            painter.drawText(tab, Qt::AlignCenter, text);
        }
    };
    paintTab(hiddenBandTab(), hiddenBandText(), 130);
    const Cleaning& cleaning = workspace().cleaning();
    if (QString done = cleaning.after(workspace().showsOverBackground() ? tr("background removed")
                                                                        : QString());
        !done.isEmpty()) {
        done[0] = done[0].toUpper();
        // The labels of events gather along the top, so this stays at the bottom.
        paintBadge(painter, *this, Qt::AlignBottom | Qt::AlignLeft, done, marks());
    }
    paintLens(painter);
    paintMarks(painter);
    paintTab(removedTab(), removedTabText(), 235); // over any label, so that it can be read
    if (showsPreview()) {
        for (const auto& tile : tilePicture()->previews) {
            QRectF strip = rectOf({tile.time, viewport().region.freq});
            strip.setHeight(4);
            painter.fillRect(strip, amber(palette()));
        }
        paintBadge(painter, *this, Qt::AlignBottom | Qt::AlignRight,
                   workspace().tiles.isPaused()
                       ? tr("Sparse preview: short sounds may be missing. Move the view to go on.")
                   : cleaning.removal().any()
                       ? tr("Sparse preview: nothing is removed under the amber line yet")
                       : tr("Sparse preview: short sounds may be missing until it fills in"),
                   marks());
    }
}

void MainSpectrogram::paintLens(QPainter& painter) const {
    if (!lensIsInView()) {
        return;
    }
    const QRectF lens = rectOf(workspace().focus.region());
    const QColor colour = marks().neutral;
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(withAlpha(colour, 70), 1));
    painter.drawRect(lens);
    const double across = std::min(9.0, lens.width() / 3);
    const double down = std::min(9.0, lens.height() / 3);
    const bool aroundEvent = workspace().events.currentRow() != EventList::noRow;
    painter.setPen(QPen(withAlpha(colour, aroundEvent ? 170 : 235), aroundEvent ? 1 : 2));
    for (const QPointF corner :
         {lens.topLeft(), lens.topRight(), lens.bottomLeft(), lens.bottomRight()}) {
        painter.drawLine(corner, corner + QPointF(corner.x() == lens.left() ? across : -across, 0));
        painter.drawLine(corner, corner + QPointF(0, corner.y() == lens.top() ? down : -down));
    }
    painter.fillRect(lensTab(), withAlpha(colour, 205));
    painter.setPen(marks().shade);
    painter.drawText(lensTab(), Qt::AlignCenter, tr("focus"));
}

} // namespace chirpscope::ui
