#pragma once

#include "ui/frame/plot/box_layer.h"
#include "ui/frame/plot/tile_feed.h"
#include "ui/frame/style/theme.h"

namespace chirpscope::ui {

/// What the main spectrogram and the panes share: a region of the standard spectrogram with boxes
/// to draw and edit on it.
class SpectrogramCanvas : public InteractiveCanvas {
    Q_OBJECT

public:
    SpectrogramCanvas(Workspace& workspace, RegionModel& model, QMargins margins,
                      TileFiller::Client client, TileFiller* tiles = nullptr);

    /// It needs a right margin of colourBarMargin.
    bool showsColourBar = true;

    TileFeed& feed() { return feed_; }
    /// Opens a field for the label of the selected events, if there are any.
    void editLabel();

signals:

    /// Tab (1) or Shift+Tab (-1) has ended the typing of a label.
    void labelTabbed(int step);

protected:
    virtual ColourScale colourScale() const = 0;
    /// The picture that the level under the cursor is read from, or null.
    virtual const Raster* shownRaster() const;
    /// A gesture on something of the subclass's own. It yields to the edges of the current box.
    virtual std::optional<Gesture> ownGestureAt(QPointF /*point*/) { return std::nullopt; }
    virtual void clickedBackground(QPointF /*point*/) {}
    /// Brings the axes and the picture up to date with the model, the size and the colours.
    virtual void refresh();

    MarkColours marks() const { return markColours(workspace().look->colourMap); }
    BoxLayer& boxes() { return boxes_; }
    const std::shared_ptr<const TilePicture>& tilePicture() const { return feed_.picture(); }
    /// Paints the feed's picture, and the quietest colour where it does not reach.
    void paintStandard(QPainter& painter);
    /// Paints the layers, then the boxes.
    void paintMarks(QPainter& painter);

    Gesture gestureAt(QPointF point, Qt::MouseButton button,
                      Qt::KeyboardModifiers modifiers) override;
    Cursor cursorAt(QPointF point) const override;
    void paintMargins(QPainter& painter) override;
    void paintOverlay(QPainter& painter) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void showEvent(QShowEvent* event) override;

private:
    void openMenu(QPointF point);
    void click(QPointF point, Qt::KeyboardModifiers modifiers);
    void paintLayers(QPainter& painter, void (Layer::*part)(QPainter&, const Canvas&));

    TileFeed feed_;
    BoxLayer boxes_;
};

} // namespace chirpscope::ui
