#pragma once

#include "ui/frame/plot/interactive_canvas.h"
#include "ui/frame/plot/tile_feed.h"

namespace chirpscope::ui {

/// The whole recording, with its events and the span that the main spectrogram shows. Dragging
/// moves that span, or one of its ends.
class OverviewStrip final : public InteractiveCanvas {
    Q_OBJECT

public:
    explicit OverviewStrip(Workspace& workspace);

protected:
    Gesture gestureAt(QPointF point, Qt::MouseButton button,
                      Qt::KeyboardModifiers modifiers) override;
    void paintContent(QPainter& painter) override;
    void paintMargins(QPainter& painter) override;

private:
    void refresh();
    QRectF spanRect() const;

    TileFeed feed_;
};

} // namespace chirpscope::ui
