#include "ui/frame/plot/plot_style.h"

#include "ui/frame/plot/canvas.h"

#include <qcustomplot.h>

namespace chirpscope::ui {
namespace {

class UnitTicker final : public QCPAxisTicker {
public:
    UnitTicker(const QCPAxis& axis, std::function<Ticks(Interval, double)> ticksFor)
        : axis_(axis), ticksFor_(std::move(ticksFor)) {}

    void generate(const QCPRange& range, const QLocale& /*locale*/, QChar /*format*/,
                  int /*precision*/, QVector<double>& values, QVector<double>* subTicks,
                  QVector<QString>* labels) override {
        const QCustomPlot& plot = *axis_.parentPlot();
        const QRect area = plot.rect().marginsRemoved(axis_.axisRect()->margins());
        const double length = axis_.orientation() == Qt::Horizontal ? area.width() : area.height();
        const Ticks ticks = ticksFor_({range.lower, range.upper}, length);
        values = {ticks.values.begin(), ticks.values.end()};
        if (subTicks != nullptr) {
            subTicks->clear();
        }
        if (labels != nullptr) {
            labels->clear();
            for (std::size_t i = 0; i < ticks.values.size(); ++i) {
                labels->append(QString::fromStdString(ticks.labelWithUnit(i)));
            }
        }
    }

private:
    const QCPAxis& axis_;
    std::function<Ticks(Interval, double)> ticksFor_;
};

} // namespace

void stylePlot(QCustomPlot& plot) {
    // Else each plot would paint the window at once, and not with the others in one frame.
    plot.setPlottingHint(QCP::phImmediateRefresh, false);
    const QPalette palette = plot.parentWidget()->palette();
    plot.setBackground(palette.window());
    plot.axisRect()->setAutoMargins(QCP::msNone);
    plot.axisRect()->setMinimumSize(1, 1);
    for (QCPAxis* axis : {plot.xAxis, plot.yAxis}) {
        axis->grid()->setVisible(false);
        axis->setBasePen(Qt::NoPen);
        axis->setTickPen(palette.color(QPalette::PlaceholderText));
        axis->setTickLength(0, 3);
        axis->setSubTicks(false);
        axis->setTickLabelPadding(2);
        axis->setTickLabelColor(palette.color(QPalette::PlaceholderText));
        axis->setTickLabelFont(plotFont(plot));
    }
}

void setTicks(QCPAxis& axis, std::function<Ticks(Interval, double)> ticksFor) {
    axis.setTicker(QSharedPointer<UnitTicker>::create(axis, std::move(ticksFor)));
}

} // namespace chirpscope::ui
