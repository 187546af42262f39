#pragma once

#include "core/render/figure_style.h"
#include "core/reports/survey/long_term.h"
#include "ui/frame/plot/chart.h"

namespace chirpscope::ui {

/// A long-term spectrogram with the levels that suit it.
struct LongTermPicture {
    /// Runs on a worker.
    explicit LongTermPicture(LongTermSpectrogram computed);

    /// Clear where nothing has been read.
    QImage coloured(const ColourScale& scale) const;

    LongTermSpectrogram cells;
    Interval levelsDb{-120, -60};
};

/// Spectra along a clock axis, over a strip that marks what was recorded.
class LongTermChart final : public Chart {
public:
    struct Layer {
        Region region{};
        QImage image{};
    };
    struct Content {
        std::shared_ptr<const Timeline> timeline{};
        QString title{};
        Region view{};
        ColourScale colours{};
        /// The later ones cover the earlier.
        std::vector<Layer> layers{};
        /// What the main spectrogram shows, on the clock.
        std::optional<Interval> shown{};
    };

    explicit LongTermChart(Content content);

    double clockAt(const QRectF& plot, double x) const;
    /// A click may miss a thin recording by a few pixels.
    std::optional<Timeline::Moment> momentAt(const QRectF& plot, QPointF point) const;

    ChartPlot plotIn(QSizeF size, const QFont& font) const override;
    void paint(ChartPainter& out, const ChartPlot& plot) const override;
    QString describe(const ChartPlot& plot, QPointF point) const override;
    bool leadsOn(const ChartPlot& plot, QPointF point) const override;

private:
    double xOf(const QRectF& plot, double clock) const;
    double yOf(const QRectF& plot, double hertz) const;
    void paintLayer(ChartPainter& out, const QRectF& plot, const Layer& layer) const;
    ChartPainter::Marks clockMarks(const QRectF& plot, double line) const;

    Content content_;
};

} // namespace chirpscope::ui
