#pragma once

#include "ui/frame/plot/interactive_canvas.h"

class QMenu;

namespace chirpscope::ui {

/// Something that a feature draws on every spectrogram, and may let the mouse work on. Put it in
/// Workspace::layers, and emit Workspace::layersChanged or overlaysChanged to have it drawn again.
class Layer {
public:
    Layer() = default;
    Layer(const Layer&) = delete;
    Layer& operator=(const Layer&) = delete;
    virtual ~Layer() = default;

    /// Over the picture and under the boxes.
    virtual void paint(QPainter& /*painter*/, const Canvas& /*canvas*/) {}
    /// Over everything; cheap to draw again.
    virtual void paintOverlay(QPainter& /*painter*/, const Canvas& /*canvas*/) {}
    /// What the left button would do at `point`, ahead of the boxes. It must change nothing.
    virtual std::optional<Gesture> gestureAt(Canvas& /*canvas*/, QPointF /*point*/,
                                             Qt::KeyboardModifiers /*modifiers*/) {
        return std::nullopt;
    }
    /// The same two for a waveform, which has time alone.
    virtual void paintOnWaveform(QPainter& /*painter*/, const Canvas& /*canvas*/) {}
    virtual std::optional<Gesture> gestureOnWaveform(Canvas& /*canvas*/, QPointF /*point*/) {
        return std::nullopt;
    }
    /// For a right click, ahead of the boxes: selects what the layer has drawn at `point`, and
    /// returns its menu. Null if there is nothing.
    virtual QMenu* pickForMenu(const Canvas& /*canvas*/, QPointF /*point*/) { return nullptr; }
};

} // namespace chirpscope::ui
