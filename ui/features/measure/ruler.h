#pragma once

#include "ui/frame/plot/layer.h"

namespace chirpscope::ui {

/// A line that the Ruler tool draws on any spectrogram or waveform, and what it spans. It stays
/// until the next one, or until the tool or the recording changes.
class Ruler final : public QObject, public Layer {
    Q_OBJECT

public:
    Ruler(Workspace& workspace, QObject* parent);

    /// The differences in time and frequency, the slope and the rate. Empty without a line.
    QString readout() const;

    void paintOverlay(QPainter& painter, const Canvas& canvas) override;
    std::optional<Gesture> gestureAt(Canvas& canvas, QPointF point,
                                     Qt::KeyboardModifiers modifiers) override;

    void paintOnWaveform(QPainter& painter, const Canvas& canvas) override;
    std::optional<Gesture> gestureOnWaveform(Canvas& canvas, QPointF point) override;

private:
    Gesture gestureWith(std::function<void(QPointF)> drag);
    /// Marks the two moments of a line that was drawn on a waveform.
    void paintMoments(QPainter& painter, const Canvas& canvas) const;
    /// Seconds along x, and hertz along y.
    void setLine(std::optional<QLineF> line);

    Workspace& workspace_;
    std::optional<QLineF> line_;
    /// The line was drawn on a waveform, so its frequencies mean nothing.
    bool timeAlone_ = false;
    /// The one that it was drawn on has the readout.
    const Canvas* drawnOn_ = nullptr;
};

} // namespace chirpscope::ui
