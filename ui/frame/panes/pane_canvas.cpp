#include "ui/frame/panes/pane_canvas.h"

#include "core/base/number_text.h"
#include "core/views/standard/spectrum.h"
#include "ui/frame/plot/painting.h"

#include <QPainter>

#include <cmath>
#include <numbers>

namespace chirpscope::ui {

namespace {

/// Measured cells fill only their box, which may even lie outside the focus.
Region drawnRegionOf(const PaneModel::Picture& picture) {
    const TfImage& image = picture.result.image;
    return image.hasHardCells
               ? Region{image.time.extent(), image.freq.extent()}.clippedTo(picture.region)
               : picture.region;
}

} // namespace

PaneCanvas::PaneCanvas(Workspace& workspace, PaneModel& pane)
    : SpectrogramCanvas(workspace, workspace.focus, {axisMargin, 0, paneGap, timeAxisHeight},
                        TileFiller::Client::Panes),
      pane_(pane), rasterJob_(workspace.jobs, Lane::Interactive) {
    boxes().steadyFocus = true;
    connect(&pane, &PaneModel::changed, this, &PaneCanvas::refresh);
    workspace.focusLevelsDb.watch(this, [this] { refresh(); });
    workspace.showContours.watch(this, [this] { redraw(); });
    progressTimer_.setInterval(150);
    connect(&progressTimer_, &QTimer::timeout, this, &Canvas::redrawOverlay);
}

ColourScale PaneCanvas::colourScale() const {
    return workspace().focusColours();
}

bool PaneCanvas::isFinished() const {
    return pane_.state() == PaneModel::State::Done && raster_ && !rasterJob_.isRunning();
}

QString PaneCanvas::statusText() const {
    const QString shown = raster_                      ? tr("Unfinished")
                          : pane_.showsMeasuredCells() ? tr("No cells")
                                                       : tr("Standard preview");
    switch (pane_.state()) {
    case PaneModel::State::Failed:
        return pane_.failure();
    case PaneModel::State::Cancelled:
        return tr("%1 · cancelled; click to compute").arg(shown);
    case PaneModel::State::Working:
        return tr("%1 · computing %2%").arg(shown).arg(qRound(100 * pane_.progress()));
    case PaneModel::State::Done:
        break;
    }
    return raster_ ? QString() : shown;
}

void PaneCanvas::clickedBackground(QPointF /*point*/) {
    if (pane_.state() == PaneModel::State::Cancelled) {
        pane_.recompute();
    }
}

void PaneCanvas::refresh() {
    SpectrogramCanvas::refresh();
    const bool showsProgress = pane_.state() == PaneModel::State::Working && isVisible();
    showsProgress ? progressTimer_.start() : progressTimer_.stop();
    // While another recording comes in, the picture is of a sound that has gone.
    Recipe recipe{workspace().signal() ? pane_.picture() : nullptr, deviceViewport(),
                  colourScale()};
    const auto [time, freq] = recipe.picture ? drawnRegionOf(*recipe.picture) : Region();
    if (time.size() <= 0 || freq.size() <= 0) {
        rasterJob_.drop();
        raster_.reset();
        requested_ = {};
        return;
    }
    recipe.viewport.region = {time, recipe.viewport.logFrequency ? loggable(freq) : freq};
    if (recipe == requested_) {
        return;
    }
    requested_ = recipe;
    rasterJob_.start(
        [recipe, signal = workspace().signal(), cache = workspace().viewCache,
         windowSize = workspace().automatic->windowSize](const Task& task) {
            const ViewResult& result = recipe.picture->result;
            const auto background =
                recipe.colours.overBackground
                    ? backgroundUnder(result, *signal, windowSize, cache.get(), task)
                    : nullptr;
            return std::make_shared<const Raster>(FrameSource::of(result.image, background),
                                                  recipe.viewport, recipe.colours, task);
        },
        [this](std::shared_ptr<const Raster> raster) {
            raster_ = std::move(raster);
            redraw();
        });
}

void PaneCanvas::paintContent(QPainter& painter) {
    if (pane_.state() == PaneModel::State::Failed || pane_.showsMeasuredCells()) {
        painter.fillRect(plotRect(), marks().shade);
    } else {
        paintStandard(painter);
        painter.fillRect(plotRect(), withAlpha(marks().shade, 110));
    }
    if (raster_) {
        paintRaster(painter, *this, *raster_);
    }
    if (pane_.picture() && *workspace().showContours) {
        for (const Series& contour : pane_.picture()->result.contours) {
            paintContour(painter, *this, contour.times, contour.values, marks());
        }
    }
    paintMarks(painter);
    if (const QString done = treatmentText(); !done.isEmpty()) {
        // The top left is for the event's label, and the bottom left for the status.
        paintBadge(painter, *this, Qt::AlignBottom | Qt::AlignRight, done, marks());
    }
}

QString PaneCanvas::treatmentText() const {
    QStringList parts{pane_.showsMeasuredCells() ? qs(workspace().removal().words())
                                                 : workspace().cleaning().words(),
                      pane_.isChecking() ? tr("doubtful detail dimmed") : QString()};
    parts.removeAll(QString());
    const QString text = parts.join(", ");
    return text.left(1).toUpper() + text.mid(1);
}

void PaneCanvas::paintOverlay(QPainter& painter) {
    SpectrogramCanvas::paintOverlay(painter);
    if (pane_.picture()) {
        paintWindowShape(painter, pane_.picture()->result);
    }
    if (const QString status = statusText(); !status.isEmpty()) {
        paintBadge(painter, *this,
                   pane_.state() == PaneModel::State::Failed ? Qt::AlignCenter
                                                             : Qt::AlignBottom | Qt::AlignLeft,
                   status, marks());
    }
}

/// The line on which the window's ambiguity function falls to half its height:
/// t^2 / (4 sigma^2) + (pi sigma (f - rate t))^2 = ln 2.
void PaneCanvas::paintWindowShape(QPainter& painter, const ViewResult& result) const {
    using std::numbers::pi;
    const auto& cursor = *workspace().cursor;
    if (!result.windowAt || !cursor || !cursor->hertz ||
        !viewport().region.time.contains(cursor->time)) {
        return;
    }
    const WindowShape shape = result.windowAt(cursor->time, *cursor->hertz);
    const double radius = std::sqrt(std::numbers::ln2);
    constexpr int corners = 64;
    QPolygonF outline;
    for (int i = 0; i < corners; ++i) {
        const double angle = 2 * pi * i / corners;
        const double t = 2 * shape.sigmaS * radius * std::cos(angle);
        outline << pointOf(cursor->time + t, *cursor->hertz + shape.rateHzPerS * t +
                                                 radius * std::sin(angle) / (pi * shape.sigmaS));
    }
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(marks().neutral, 1.2));
    painter.drawPolygon(outline);
    if (underMouse()) {
        paintBadge(painter, *this, Qt::AlignTop | Qt::AlignRight,
                   tr("separates tones %1 apart").arg(qs(frequencyText(shape.resolutionHz, 2))),
                   marks());
    }
}

} // namespace chirpscope::ui
