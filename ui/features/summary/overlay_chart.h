#pragma once

#include "core/operations/run.h"
#include "ui/frame/plot/chart.h"

namespace chirpscope::ui {

/// The tracks of events laid over each other from their starts, in one panel for each label.
class OverlayChart final : public Chart {
public:
    struct Style {
        bool equalAxes = true;
        /// See StyledText::label().
        bool italicNames = false;
    };

    /// Every event has a track, and its `file` is the name of its recording.
    OverlayChart(std::vector<PlacedEvent> events, QHash<QString, QColor> colours, Style style);

    std::size_t panelCount() const { return panels_.size(); }
    /// The event whose line is at `point`, or null.
    const PlacedEvent* eventAt(const ChartPlot& plot, QPointF point) const;

    ChartPlot plotIn(QSizeF size, const QFont& font) const override;
    double leastHeight(double width, const QFont& font) const override;
    void paint(ChartPainter& out, const ChartPlot& plot) const override;
    QString describe(const ChartPlot& plot, QPointF point) const override;
    bool leadsOn(const ChartPlot& plot, QPointF point) const override {
        return eventAt(plot, point) != nullptr;
    }

private:
    struct Panel {
        QString label;
        std::vector<const PlacedEvent*> events{};
        Region spans{};

        QPointF placeOf(const QRectF& area, double sinceStartS, double hertz) const;
    };

    int columns() const;
    int rows() const;
    QRectF areaOf(const ChartPlot& plot, int index) const;
    void paintPanel(ChartPainter& out, const ChartPlot& plot, int index) const;

    std::vector<PlacedEvent> events_;
    QHash<QString, QColor> colours_;
    std::vector<Panel> panels_;
    Style style_;
    /// One unit for all panels, in seconds and in hertz.
    double timeUnitS_ = 1;
    double frequencyUnitHz_ = 1;
};

} // namespace chirpscope::ui
