#pragma once

#include "ui/frame/plot/layer.h"

namespace chirpscope::ui {

/// A line that the Ruler tool draws on any spectrogram, and what it spans. It stays until the next
/// one, or until the tool or the recording changes.
class Ruler final : public QObject, public Layer {
    Q_OBJECT

public:
    Ruler(Workspace& workspace, QObject* parent);

    /// The differences in time and frequency, the slope and the rate. Empty without a line.
    QString readout() const;

    void paintOverlay(QPainter& painter, const Canvas& canvas) override;
    std::optional<Gesture> gestureAt(Canvas& canvas, QPointF point,
                                     Qt::KeyboardModifiers modifiers) override;

private:
    /// Seconds along x, and hertz along y.
    void setLine(std::optional<QLineF> line);

    Workspace& workspace_;
    std::optional<QLineF> line_;
    /// The one that it was drawn on has the readout.
    const Canvas* drawnOn_ = nullptr;
};

} // namespace chirpscope::ui
