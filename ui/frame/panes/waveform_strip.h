#pragma once

#include "ui/frame/plot/interactive_canvas.h"
#include "ui/frame/plot/tile_feed.h"

namespace chirpscope::ui {

/// The waveform over the main spectrogram, from that spectrogram's feed.
class WaveformStrip final : public InteractiveCanvas {
    Q_OBJECT

public:
    WaveformStrip(Workspace& workspace, const TileFeed& feed);

protected:
    void paintContent(QPainter& painter) override;
    void paintMargins(QPainter& painter) override;

private:
    const TileFeed& feed_;
    /// The values at the bottom and the top of the strip.
    Interval range_;
};

} // namespace chirpscope::ui
