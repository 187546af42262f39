#pragma once

#include "core/reports/threshold_table.h"
#include "ui/frame/plot/chart.h"

namespace chirpscope::ui {

/// One label's chance of being right against the score, with its 95% band, its verdicts along the
/// top and the bottom, and its threshold.
class PrecisionChart final : public Chart {
public:
    PrecisionChart(const LabelCheck& check, std::optional<double> threshold);

    ChartPlot plotIn(QSizeF size, const QFont& font) const override;
    void paint(ChartPainter& out, const ChartPlot& plot) const override;
    QString describe(const ChartPlot& plot, QPointF point) const override;

private:
    QPointF pointOf(const QRectF& plot, double score, double chance) const;
    void paintCurve(ChartPainter& out, const ChartPlot& plot) const;
    void paintThreshold(ChartPainter& out, const ChartPlot& plot) const;

    /// Without the scores of its candidates.
    LabelCheck check_;
    std::optional<double> threshold_;
    Interval scores_;
};

} // namespace chirpscope::ui
