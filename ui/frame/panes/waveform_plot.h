#pragma once

#include "core/views/standard/waveform.h"
#include "ui/frame/plot/interactive_canvas.h"
#include "ui/frame/plot/tile_feed.h"

namespace chirpscope::ui {

/// A waveform over the time of a region, with the selected event shaded. The ruler works on it. It
/// has a time axis of its own once it has been pulled tall.
class WaveformPlot : public InteractiveCanvas {
    Q_OBJECT

public:
    WaveformPlot(Workspace& workspace, RegionModel& model);

    /// Null while there is none to show.
    virtual const Waveform* waveform() const = 0;

protected:
    Gesture gestureAt(QPointF point, Qt::MouseButton button,
                      Qt::KeyboardModifiers modifiers) override;
    void paintContent(QPainter& painter) override;
    void paintMargins(QPainter& painter) override;
    void paintOverlay(QPainter& painter) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    /// The values at the bottom and the top of the plot.
    Interval range_;
};

/// The waveform of the main spectrogram's span, with all its frequencies.
class RecordingWaveform final : public WaveformPlot {
    Q_OBJECT

public:
    RecordingWaveform(Workspace& workspace, const TileFeed& feed);

    const Waveform* waveform() const override;

private:
    const TileFeed& feed_;
};

/// The waveform of the focus, with only the frequencies that the views show.
class FocusWaveform final : public WaveformPlot {
    Q_OBJECT

public:
    explicit FocusWaveform(Workspace& workspace);

    const Waveform* waveform() const override { return waveform_ ? &*waveform_ : nullptr; }

protected:
    void paintContent(QPainter& painter) override;
    void showEvent(QShowEvent* event) override;

private:
    void compute();
    void forget();

    std::optional<Waveform> waveform_;
    /// The band that `waveform_` is of.
    Interval band_;
    /// Why there is no waveform, if that will not change by itself.
    QString obstacle_;
    Job job_;
};

} // namespace chirpscope::ui
