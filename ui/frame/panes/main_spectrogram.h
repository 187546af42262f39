#pragma once

#include "ui/frame/plot/spectrogram_canvas.h"

namespace chirpscope::ui {

/// The wide canvas for annotating, with the lens that the panes look through.
class MainSpectrogram final : public SpectrogramCanvas {
    Q_OBJECT

public:
    explicit MainSpectrogram(Workspace& workspace);

    /// Whether any of what is in view is only a sparse preview.
    bool showsPreview() const;
    /// The handle that moves the lens.
    QRectF lensTab() const;

protected:
    ColourScale colourScale() const override;
    std::optional<Gesture> ownGestureAt(QPointF point) override;
    void clickedBackground(QPointF point) override;
    void paintContent(QPainter& painter) override;
    /// In a sequence, also the name of each file, above its stretch.
    void paintMargins(QPainter& painter) override;

private:
    /// A reminder that higher frequencies are out of view; a click on it shows them. Empty if
    /// there are none.
    QRectF hiddenBandTab() const;
    /// It changes between the cleaned sound and what was taken out. Empty with nothing removed.
    QRectF removedTab() const;
    QString removedTabText() const;
    QString hiddenBandText() const;
    /// Only Study has the views that look through it.
    bool lensIsInView() const;
    void paintLens(QPainter& painter) const;
};

} // namespace chirpscope::ui
