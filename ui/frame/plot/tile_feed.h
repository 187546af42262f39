#pragma once

#include "core/render/raster.h"
#include "core/views/standard/waveform.h"
#include "ui/model/workspace.h"

namespace chirpscope::ui {

/// The standard spectrogram and the waveform of a stretch of the recording, ready to paint.
struct TilePicture {
    Raster raster;
    Waveform waveform;
    Stft stft;
    /// The stretches that are only a sparse preview.
    std::vector<TileMosaic::Missing> previews;
};

/// Keeps a TilePicture of one plot up to date. A worker makes it somewhat wider than the plot, so
/// that panning only has to copy pixels.
class TileFeed : public QObject {
    Q_OBJECT

public:
    /// Of the workspace's channel, unless it is given the `tiles` of another.
    TileFeed(Workspace& workspace, TileFiller::Client client, TileFiller* tiles = nullptr);

    /// `visible` is in device pixels. Cheap when the picture already serves.
    void show(const Viewport& visible, const ColourScale& colours);
    /// Possibly of an earlier view, though always of this signal; null at first.
    const std::shared_ptr<const TilePicture>& picture() const { return picture_; }

signals:
    void pictureChanged();

private:
    struct Request {
        Viewport viewport;
        TileLevel level;
        ColourScale colours;
    };

    Request requestFor(double marginShare) const;
    bool isServed() const;
    void update();

    Workspace& workspace_;
    TileFiller& tiles_;
    TileFiller::Client client_;
    Viewport visible_;
    ColourScale colours_;
    /// What the picture, or the job under way, was asked for.
    std::optional<Request> requested_;
    bool tilesArrived_ = false;
    std::shared_ptr<const TilePicture> picture_;
    Job job_;
};

} // namespace chirpscope::ui
