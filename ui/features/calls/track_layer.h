#pragma once

#include "ui/features/calls/track_editor.h"
#include "ui/frame/plot/layer.h"

namespace chirpscope::ui {

/// Draws the tracks on every spectrogram, and is the Trace tool.
class TrackLayer final : public QObject, public Layer {
    Q_OBJECT

public:
    /// A right click on a line opens `menu`.
    TrackLayer(TrackEditor& editor, QMenu& menu);

    void paint(QPainter& painter, const Canvas& canvas) override;
    void paintOverlay(QPainter& painter, const Canvas& canvas) override;
    std::optional<Gesture> gestureAt(Canvas& canvas, QPointF point,
                                     Qt::KeyboardModifiers modifiers) override;
    QMenu* pickForMenu(const Canvas& canvas, QPointF point) override;

private:
    /// What a drag looks like until it is dropped.
    struct Sketch {
        std::vector<TrackPoint> stroke{};
        std::optional<Region> box{};
        std::optional<Interval> cut{};
    };

    const Track* trackNear(const Canvas& canvas, QPointF point) const;
    Gesture trimGesture(const Canvas& canvas, Interval time, bool atStart);
    /// `use` takes the stroke, and how far from it a ridge may lie.
    Gesture strokeGesture(const Canvas& canvas, QPointF from,
                          std::function<void(const std::vector<TrackPoint>&, double snapHz)> use);
    Gesture findGesture(const Canvas& canvas, QPointF from);
    void click(const Canvas& canvas, QPointF point, bool adds);
    void setSketch(Sketch sketch);

    TrackEditor& editor_;
    Workspace& workspace_;
    QMenu& menu_;
    Sketch sketch_;
};

} // namespace chirpscope::ui
