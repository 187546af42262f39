#pragma once

#include "ui/frame/plot/chart.h"

#include <QImage>

namespace chirpscope::ui {

/// The similarity matrix for paper, with a colour bar, and with each event's label as a colour
/// along two of its sides.
class MatrixChart final : public Chart {
public:
    struct Stripe {
        QString label;
        /// Invalid for an event whose label is not listed.
        QColor colour;
    };

    /// `stripes` has one entry for each event, in the order of the picture's rows.
    MatrixChart(QImage picture, std::vector<Stripe> stripes);

    ChartPlot plotIn(QSizeF size, const QFont& font) const override;
    double leastHeight(double width, const QFont& font) const override;
    void paint(ChartPainter& out, const ChartPlot& plot) const override;

private:
    QImage picture_;
    std::vector<Stripe> stripes_;
    std::map<QString, QColor> legend_;
};

} // namespace chirpscope::ui
