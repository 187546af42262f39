#pragma once

#include "core/reports/survey/summary.h"
#include "ui/frame/plot/chart.h"

namespace chirpscope::ui {

/// How often each label is followed by each other, as a matrix of counts. A cell is shaded by its
/// share of its row.
class TransitionChart final : public Chart {
public:
    /// `summary` is by label and next label, and the second is empty only where nothing follows.
    explicit TransitionChart(std::shared_ptr<const Summary> summary);

    static QString nextText(const QString& label);

    /// The number of labels.
    qsizetype size() const { return labels_.size(); }
    /// The share of the events of its label that `row` holds.
    double shareOf(const SummaryRow& row) const;
    /// "a → b"
    static QString nameOf(const SummaryRow& row);
    /// Null where there is no transition.
    const SummaryRow* rowAt(const ChartPlot& plot, QPointF point) const;

    ChartPlot plotIn(QSizeF size, const QFont& font) const override;
    double leastHeight(double width, const QFont& font) const override;
    void paint(ChartPainter& out, const ChartPlot& plot) const override;
    QString describe(const ChartPlot& plot, QPointF point) const override;
    bool leadsOn(const ChartPlot& plot, QPointF point) const override {
        return rowAt(plot, point) != nullptr;
    }

private:
    QRectF cellOf(const QRectF& plot, qsizetype row, qsizetype column) const;
    QRectF cellOf(const QRectF& plot, const SummaryRow& row) const;
    double widestName(const QFont& font, double most) const;
    void paintNames(ChartPainter& out, const ChartPlot& plot) const;

    std::shared_ptr<const Summary> summary_;

    /// Down the rows, and along the columns.
    QStringList labels_;
    QStringList nextLabels_;
    QHash<QString, std::size_t> totals_;
};

} // namespace chirpscope::ui
