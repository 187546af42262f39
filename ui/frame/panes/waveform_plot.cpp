#include "ui/frame/panes/waveform_plot.h"

#include "core/base/number_text.h"
#include "ui/frame/plot/layer.h"
#include "ui/frame/plot/painting.h"
#include "ui/frame/style/theme.h"
#include "ui/model/event_index.h"

#include <QPainter>

namespace chirpscope::ui {

WaveformPlot::WaveformPlot(Workspace& workspace, RegionModel& model)
    : InteractiveCanvas(workspace, model, {}, {axisMargin, 0, colourBarMargin, 0}) {
    setMinimumHeight(2 * fontMetrics().height());
    const auto follow = [this, &model] { setRegion(model.region(), false); };
    connect(&model, &RegionModel::changed, this, follow);
    connect(&workspace, &Workspace::signalChanged, this, follow);
    connect(&workspace, &Workspace::overlaysChanged, this, &Canvas::redrawOverlay);
    for (const auto change :
         {&EventList::changed, &EventList::selectionChanged, &EventList::draftChanged}) {
        connect(&workspace.events, change, this, &Canvas::redraw);
    }
}

Gesture WaveformPlot::gestureAt(QPointF point, Qt::MouseButton button,
                                Qt::KeyboardModifiers modifiers) {
    for (Layer* layer : workspace().layers) {
        if (const auto own =
                button == Qt::LeftButton ? layer->gestureOnWaveform(*this, point) : std::nullopt) {
            return *own;
        }
    }
    Gesture pan = InteractiveCanvas::gestureAt(point, button, modifiers);
    pan.hint =
        tr("Drag to pan. Pull the waveform's edge to make it tall, and measure it with the Ruler.");
    return pan;
}

void WaveformPlot::resizeEvent(QResizeEvent* event) {
    constexpr int leastLinesForAxis = 6;
    setTimeAxisShown(height() >= leastLinesForAxis * fontMetrics().height());
    InteractiveCanvas::resizeEvent(event);
}

void WaveformPlot::paintContent(QPainter& painter) {
    painter.fillRect(plotRect(), palette().base());
    if (const auto event = workspace().events.shownEvent()) {
        painter.fillRect(rectOf({event->time, viewport().region.freq}),
                         withAlpha(palette().color(QPalette::Highlight), 130));
    }
    // The waveform shows best whether a split has found the pulses.
    const auto most = static_cast<std::size_t>(plotRect().width() / 2);
    const auto elements = workspace().events.index().elements.entriesIn(
        workspace().channel(), viewport().region.time, most + 1);
    for (std::size_t n = 0; elements.size() <= most && n < elements.size(); ++n) {
        painter.fillRect(rectOf({elements[n].time, viewport().region.freq}).adjusted(0, 0, -0.5, 0),
                         withAlpha(palette().color(QPalette::Link), 60));
    }
    range_ = waveform() != nullptr ? paintWaveform(painter, *this, *waveform(),
                                                   palette().color(QPalette::PlaceholderText))
                                   : Interval();
}

void WaveformPlot::paintMargins(QPainter& painter) {
    if (range_.size() > 0) {
        const QRect labels(0, plotRect().top(), axisMargin - 5, plotRect().height());
        painter.setPen(palette().color(QPalette::PlaceholderText));
        painter.drawText(labels, Qt::AlignRight | Qt::AlignTop, qs(roundedText(range_.high, 2)));
        painter.drawText(labels, Qt::AlignRight | Qt::AlignBottom, qs(roundedText(range_.low, 2)));
    }
}

void WaveformPlot::paintOverlay(QPainter& painter) {
    InteractiveCanvas::paintOverlay(painter);
    for (Layer* layer : workspace().layers) {
        painter.save();
        layer->paintOnWaveform(painter, *this);
        painter.restore();
    }
}

RecordingWaveform::RecordingWaveform(Workspace& workspace, const TileFeed& feed)
    : WaveformPlot(workspace, workspace.view), feed_(feed) {
    setAccessibleName(tr("Waveform"));
    connect(&feed, &TileFeed::pictureChanged, this, &Canvas::redraw);
}

const Waveform* RecordingWaveform::waveform() const {
    return feed_.picture() ? &feed_.picture()->waveform : nullptr;
}

FocusWaveform::FocusWaveform(Workspace& workspace)
    : WaveformPlot(workspace, workspace.focus), job_(workspace.jobs, Lane::Foreground) {
    setAccessibleName(tr("Waveform of the focus"));
    job_.delayMs = 40;
    job_.onFailure = [this](const QString& message) {
        obstacle_ = message;
        waveform_.reset();
        redraw();
    };
    connect(&workspace.focus, &RegionModel::changed, this, &FocusWaveform::compute);
    connect(this, &Canvas::resized, this, &FocusWaveform::compute);
    for (const auto change : {&Workspace::signalChanged, &Workspace::picturedChanged}) {
        connect(&workspace, change, this, &FocusWaveform::forget);
    }
}

void FocusWaveform::forget() {
    waveform_.reset();
    compute();
}

void FocusWaveform::showEvent(QShowEvent* /*event*/) {
    forget();
}

void FocusWaveform::compute() {
    // Filtering this many samples takes about a second.
    constexpr double mostSamples = 5e7;
    job_.drop();
    obstacle_.clear();
    redraw();
    const Region focus = model().region();
    if (!isVisible() || !workspace().signal()) {
        return;
    }
    if (focus.time.size() * workspace().signal()->sampleRate() > mostSamples) {
        job_.onFailure(tr("Shorten the focus to see the waveform of its band."));
        return;
    }
    job_.start([sound = workspace().picturedCloseUp(), focus, pixels = deviceViewport().width](
                   const Task& task) { return bandWaveformOf(*sound(focus), focus, pixels, task); },
               [this, focus](Waveform waveform) {
                   waveform_ = std::move(waveform);
                   band_ = focus.freq;
                   redraw();
               });
}

void FocusWaveform::paintContent(QPainter& painter) {
    WaveformPlot::paintContent(painter);
    painter.setPen(palette().color(QPalette::PlaceholderText));
    if (!waveform_) {
        painter.drawText(plotRect(), Qt::AlignCenter, obstacle_);
        return;
    }
    const QString band =
        tr("%1 to %2").arg(qs(frequencyText(band_.low, 2)), qs(frequencyText(band_.high, 2)));
    const QRect place =
        painter.boundingRect(plotRect().adjusted(0, 0, -3, 0), Qt::AlignRight | Qt::AlignTop, band);
    painter.fillRect(place.adjusted(-3, 0, 3, 0), withAlpha(palette().color(QPalette::Base), 200));
    painter.drawText(place, band);
}

} // namespace chirpscope::ui
