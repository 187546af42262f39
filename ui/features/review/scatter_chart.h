#pragma once

#include "core/base/region.h"
#include "ui/frame/plot/chart.h"

namespace chirpscope::ui {

/// All that a scatter plot shows.
struct ScatterContent {
    struct Point {
        int row = 0;
        /// In the units of the titles.
        double across = 0;
        double up = 0;
        QRgb colour = 0;
        bool candidate = false;
    };

    std::vector<Point> points{};
    /// The colour of each label that has a point.
    std::map<QString, QRgb> legend{};
    QString acrossTitle{};
    QString upTitle{};
    /// Its time is the span across, and its frequency the span up.
    Region spans{};
};

/// A scatter plot for paper, with titles on its axes and its legend at the right.
class ScatterChart final : public Chart {
public:
    explicit ScatterChart(ScatterContent content) : content_(std::move(content)) {}

    ChartPlot plotIn(QSizeF size, const QFont& font) const override;
    double leastHeight(double width, const QFont& font) const override;
    void paint(ChartPainter& out, const ChartPlot& plot) const override;

private:
    ScatterContent content_;
};

} // namespace chirpscope::ui
