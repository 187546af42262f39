#pragma once

#include "core/reports/survey/value_summary.h"
#include "ui/frame/plot/chart.h"

namespace chirpscope::ui {

/// One value by group: a dot for each event, with the mean, its standard deviation and the median.
class StripChart final : public Chart {
public:
    struct Group {
        QString name{};
        QColor colour{};
        /// In the unit of the title.
        std::vector<double> values{};
    };

    StripChart(std::vector<Group> groups, QString valueTitle, QString groupTitle);

    ChartPlot plotIn(QSizeF size, const QFont& font) const override;
    double leastHeight(double width, const QFont& font) const override;
    void paint(ChartPainter& out, const ChartPlot& plot) const override;
    QString describe(const ChartPlot& plot, QPointF point) const override;

private:
    void paintGroup(ChartPainter& out, const QRectF& strip, std::size_t index) const;
    double xOf(const QRectF& plot, double value) const {
        return plot.left() + plot.width() * (value - span_.low) / span_.size();
    }

    std::vector<Group> groups_;
    std::vector<ValueSummary> summaries_;
    QString valueTitle_;
    QString groupTitle_;
    Interval span_;
};

} // namespace chirpscope::ui
