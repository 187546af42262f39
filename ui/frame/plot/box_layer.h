#pragma once

#include "ui/frame/plot/interactive_canvas.h"

namespace chirpscope::ui {

/// The events on one spectrogram: how they look, and what the mouse does to them.
class BoxLayer {
public:
    BoxLayer(Workspace& workspace, const Canvas& canvas) : workspace_(workspace), canvas_(canvas) {}

    /// The panes stay still while a box that they hold whole is moved or resized in them.
    bool steadyFocus = false;
    /// If not, a line along the bottom stands for the events that have no band.
    bool hasTiersBelow = false;
    /// Empty follows the workspace.
    std::optional<int> ownChannel;
    int channel() const { return ownChannel.value_or(workspace_.channel()); }

    void paint(QPainter& painter) const;
    /// What stands over an event's box: its label or else its id, and a candidate's score.
    static QString nameOf(const Event& event, const QString& label);
    /// The same, but empty for an element with no label, since so many ids would hide the picture.
    static QString tagTextOf(const Event& event, const QString& label);
    /// "12.5 ms × 30 kHz", as shown beside a box while it is drawn or resized.
    static QString sizeText(const Region& box);

    /// The smallest box at `point`, or EventList::noRow.
    int rowAt(QPointF point) const;
    /// Where the event lies on the canvas.
    QRectF rectOf(const Event& event) const;

    /// Resizes the current box by an edge, or else moves it by its inside. Empty elsewhere.
    std::optional<Gesture> editGesture(QPointF point, bool edgesOnly) const;
    /// Draws a new box from `point`.
    Gesture drawGesture(QPointF point) const;

private:
    struct Tag {
        QString text;
        QRectF rect;
    };

    bool isInView(const Event& event) const;
    /// Elements that are too narrow for boxes are bars along the top, unless tiers show them.
    /// Returns the rows of those that are wide enough.
    std::vector<int> paintNarrowElements(QPainter& painter) const;
    void paintBox(QPainter& painter, const Event& event, bool selected, bool current) const;
    Tag tagOf(const QPainter& painter, const Event& event) const;
    void paintTag(QPainter& painter, const Tag& tag, const Event& event, bool selected) const;

    Workspace& workspace_;
    const Canvas& canvas_;
};

} // namespace chirpscope::ui
