#pragma once

#include "ui/frame/panes/pane_model.h"
#include "ui/frame/plot/spectrogram_canvas.h"

#include <QTimer>

namespace chirpscope::ui {

/// The focus as one method pictures it. Until that picture is there it shows the standard
/// spectrogram, dimmed, and says so.
class PaneCanvas final : public SpectrogramCanvas {
    Q_OBJECT

public:
    PaneCanvas(Workspace& workspace, PaneModel& pane);

    /// Whether the method's finished picture of the present focus is on the screen.
    bool isFinished() const;
    /// What the pane says over its picture; empty when there is nothing to add.
    QString statusText() const;
    /// What has been taken out of the sound or the picture, which is written in its corner.
    QString treatmentText() const;

protected:
    ColourScale colourScale() const override;
    const Raster* shownRaster() const override { return raster_.get(); }
    void clickedBackground(QPointF point) override;
    void refresh() override;
    void paintContent(QPainter& painter) override;
    void paintOverlay(QPainter& painter) override;

private:
    /// All that a raster is made from.
    struct Recipe {
        std::shared_ptr<const PaneModel::Picture> picture;
        Viewport viewport;
        ColourScale colours;

        bool operator==(const Recipe&) const = default;
    };

    void paintWindowShape(QPainter& painter, const ViewResult& result) const;

    PaneModel& pane_;
    Recipe requested_;
    std::shared_ptr<const Raster> raster_;
    Job rasterJob_;
    QTimer progressTimer_;
};

} // namespace chirpscope::ui
