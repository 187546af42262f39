#include "ui/features/measure/energy_plots.h"

#include "ui/frame/panels/value_text.h"
#include "ui/frame/plot/canvas.h"
#include "ui/frame/plot/plot_style.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <qcustomplot.h>

namespace chirpscope::ui {
namespace {

/// The graphs of a distribution's plot, and of the contours' plot.
enum { Whole = 0, InRange = 1, Median = 2, PeakContour = 0, CenterContour = 1 };

/// Keeps the lowest and the highest point of each of a few hundred runs.
template <typename Position>
PlotCurve thinned(std::span<const double> values, Position positionOf) {
    const std::size_t run = values.size() / 400 + 1;
    PlotCurve curve;
    for (std::size_t first = 0; first < values.size(); first += run) {
        const auto [low, high] = std::ranges::minmax_element(
            values.subspan(first, std::min(run, values.size() - first)));
        for (const auto point : {std::min(low, high), std::max(low, high)}) {
            curve.x << positionOf(point - values.begin());
            curve.y << *point;
        }
    }
    return curve;
}

QCustomPlot* makePlot(QWidget* parent, const QString& title, int graphs, bool alongTime) {
    auto* plot = new QCustomPlot(parent);
    plot->setMinimumHeight(62);
    plot->setAccessibleName(title);
    for (int i = 0; i < graphs; ++i) {
        plot->addGraph();
    }
    setTicks(*plot->xAxis, [alongTime](Interval span, double pixels) {
        return alongTime ? timeTicks(span, pixels) : frequencyTicks(span, pixels / 2, false);
    });
    plot->yAxis->setVisible(false);
    return plot;
}

QCPRange rangeOf(const Grid& grid) {
    return {grid.extent().low, grid.extent().high};
}

void displaySpread(QCustomPlot& plot, const PlotCurve& curve, const Grid& grid,
                   const std::optional<Spread>& spread) {
    PlotCurve inside;
    for (qsizetype i = 0; spread && i < curve.x.size(); ++i) {
        if (spread->range.contains(curve.x[i])) {
            inside.x << curve.x[i];
            inside.y << curve.y[i];
        }
    }
    const double top = spread ? 1.08 * spread->peakEnergy : 1;
    plot.graph(Whole)->setData(curve.x, curve.y, true);
    plot.graph(InRange)->setData(inside.x, inside.y, true);
    plot.graph(Median)->setData(QVector<double>(spread ? 1 : 0, spread ? spread->center : 0),
                                QVector<double>(spread ? 1 : 0, top));
    plot.xAxis->setRange(rangeOf(grid));
    plot.yAxis->setRange(0, top);
}

} // namespace

EnergyCurves::EnergyCurves(const EnergyDistribution& energy)
    : envelope(thinned(energy.envelope, [&](std::size_t i) { return energy.times.at(i); })),
      spectrum(thinned(energy.spectrum, [&](std::size_t i) { return energy.frequencies.at(i); })),
      centerContour(
          thinned(energy.centerContour, [&](std::size_t i) { return energy.contourTimes[i]; })),
      peakContour(
          thinned(energy.peakContour, [&](std::size_t i) { return energy.contourTimes[i]; })) {}

EnergyPlots::EnergyPlots()
    : envelope_(makePlot(this, tr("Envelope"), 3, true)),
      spectrum_(makePlot(this, tr("Spectrum"), 3, false)),
      contours_(makePlot(this, tr("Contours"), 2, true)) {
    auto* column = packed<QVBoxLayout>(this);
    for (QCustomPlot* plot : {envelope_, spectrum_, contours_}) {
        auto* heading = new QHBoxLayout;
        auto* legend = legends_.emplace_back(new QLabel);
        legend->setFont(plotFont(*this));
        QLabel* title = faintLabel(plot->accessibleName());
        title->setFont(plotFont(*this));
        heading->addWidget(title, 1);
        heading->addWidget(legend);
        column->addLayout(heading);
        column->addWidget(plot, 1);
    }
    contours_->yAxis->setVisible(true);
    setTicks(*contours_->yAxis, [](Interval band, double pixels) {
        return frequencyTicks(band, 1.6 * pixels, false);
    });
    restyle();
}

void EnergyPlots::restyle() {
    const QColor accent = palette().color(QPalette::Link);
    const QColor second = amber(palette());
    for (QCustomPlot* plot : {envelope_, spectrum_, contours_}) {
        stylePlot(*plot);
        plot->axisRect()->setBackground(palette().base());
        plot->axisRect()->setMargins({plot == contours_ ? axisMargin - 6 : 0,
                                      plot == contours_ ? 6 : 1, 0, timeAxisHeight + 1});
    }
    for (QCustomPlot* plot : {envelope_, spectrum_}) {
        plot->graph(Whole)->setPen(accent);
        plot->graph(InRange)->setPen(Qt::NoPen);
        plot->graph(InRange)->setBrush(withAlpha(accent, 80));
        plot->graph(Median)->setLineStyle(QCPGraph::lsImpulse);
        plot->graph(Median)->setPen(second);
    }
    contours_->graph(CenterContour)->setPen(accent);
    contours_->graph(PeakContour)->setPen(second);
    const QString legend = "<font color='" + accent.name() + "'>%1</font> &nbsp; <font color='" +
                           second.name() + "'>%2</font>";
    for (QLabel* label : {legends_[0], legends_[1]}) {
        label->setText(legend.arg(withPercentages(tr("P1 to P2"), energyShare_), tr("center")));
    }
    legends_[2]->setText(legend.arg(tr("center"), tr("peak")));
    for (QCustomPlot* plot : {envelope_, spectrum_, contours_}) {
        plot->replot(QCustomPlot::rpQueuedReplot);
    }
}

void EnergyPlots::setEnergyShare(double share) {
    if (std::exchange(energyShare_, share) != share) {
        restyle();
    }
}

void EnergyPlots::display(const EnergyDistribution& energy, const EnergyCurves& curves) {
    displaySpread(*envelope_, curves.envelope, energy.times, energy.inTime);
    displaySpread(*spectrum_, curves.spectrum, energy.frequencies, energy.inFrequency);
    contours_->graph(CenterContour)->setData(curves.centerContour.x, curves.centerContour.y, true);
    contours_->graph(PeakContour)->setData(curves.peakContour.x, curves.peakContour.y, true);
    contours_->xAxis->setRange(rangeOf(energy.times));
    contours_->yAxis->setRange(rangeOf(energy.frequencies));
    for (QCustomPlot* plot : {envelope_, spectrum_, contours_}) {
        plot->xAxis->setVisible(energy.times.count > 0);
        plot->replot(QCustomPlot::rpQueuedReplot);
    }
    contours_->yAxis->setVisible(energy.times.count > 0);
}

void EnergyPlots::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) {
        restyle();
    }
}

} // namespace chirpscope::ui
