#include "ui/features/detect/peak_plots.h"

#include "core/base/number_text.h"
#include "ui/frame/plot/canvas.h"
#include "ui/frame/plot/plot_style.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <qcustomplot.h>

namespace chirpscope::ui {
namespace {

/// The graphs of each plot.
enum { Slice = 0, Shaded = 1, Base = 2 };
enum { LagPoints = 0, LagLine = 1 };
enum { OfNoise = 0, OfFocus = 1, Threshold = 2, ThisPeak = 3 };

void setRangeWithRoom(QCPAxis& axis, Interval range) {
    range = range.widened(range.size() > 0 ? 0.08 * range.size() : 1);
    axis.setRange(range.low, range.high);
}

/// A vertical line up to `top`, or nothing.
void setMark(QCPGraph& graph, std::optional<double> at, double top) {
    graph.data()->clear();
    if (at) {
        graph.addData(*at, top);
    }
}

} // namespace

PeakPlots::PeakPlots()
    : spectrum_(makePart(tr("Spectrum"), 3)), sequence_(makePart(tr("Envelope"), 1)),
      lag_(makePart(tr("Lag plot"), 2)), histograms_(makePart(tr("Slopes"), 4)) {
    auto* pair = new QHBoxLayout;
    pair->setSpacing(6);
    pair->addLayout(sequence_.layout, 1);
    pair->addLayout(lag_.layout, 1);
    auto* column = packed<QVBoxLayout>(this);
    column->setSpacing(4);
    column->addLayout(spectrum_.layout, 1);
    column->addLayout(pair, 1);
    column->addLayout(histograms_.layout, 1);

    setTicks(*spectrum_.plot->xAxis,
             [](Interval band, double pixels) { return frequencyTicks(band, pixels / 2, false); });
    setTicks(*spectrum_.plot->yAxis, levelTicks);
    spectrum_.plot->yAxis->setVisible(true);
    spectrum_.plot->graph(Shaded)->setChannelFillGraph(spectrum_.plot->graph(Base));
    sequence_.plot->xAxis->setVisible(false);
    lag_.plot->xAxis->setVisible(false);
    lag_.plot->setToolTip(plainToolTip(
        tr("Each value of the sequence against the one before it, and the line that fits best.")));
    histograms_.plot->xAxis->ticker()->setTickCount(4);
    histograms_.plot->xAxis->setSubTicks(false);
    histograms_.plot->setToolTip(plainToolTip(
        tr("The slopes of the peaks of white noise and of the peaks in the focus. The dashed line "
           "is the threshold.")));
    restyle();
}

PeakPlots::Part PeakPlots::makePart(const QString& title, int graphs) {
    auto* column = packed<QVBoxLayout>();
    const Part part{new QCustomPlot(this), faintLabel(title), new QLabel, column};
    part.plot->setMinimumSize(60, 76);
    part.plot->setAccessibleName(title);
    part.plot->yAxis->setVisible(false);
    for (int i = 0; i < graphs; ++i) {
        part.plot->addGraph();
    }
    part.title->setFont(plotFont(*this));
    part.legend->setFont(plotFont(*this));
    auto* heading = new QHBoxLayout;
    heading->addWidget(part.title, 1);
    heading->addWidget(part.legend);
    column->addLayout(heading);
    column->addWidget(part.plot, 1);
    return part;
}

void PeakPlots::restyle() {
    const QColor accent = palette().color(QPalette::Link);
    const QColor second = amber(palette());
    const QColor faint = palette().color(QPalette::PlaceholderText);
    for (const Part* part : {&spectrum_, &sequence_, &lag_, &histograms_}) {
        stylePlot(*part->plot);
        part->plot->axisRect()->setBackground(palette().base());
        part->plot->axisRect()->setMargins({part == &spectrum_ ? axisMargin - 8 : 0, 1, 0,
                                            part->plot->xAxis->visible() ? timeAxisHeight + 1 : 0});
        part->plot->replot(QCustomPlot::rpQueuedReplot);
    }
    spectrum_.plot->graph(Slice)->setPen(faint);
    spectrum_.plot->graph(Shaded)->setPen(QPen(accent, 1.5));
    spectrum_.plot->graph(Shaded)->setBrush(withAlpha(accent, 80));
    spectrum_.plot->graph(Base)->setPen(Qt::NoPen);
    sequence_.plot->graph()->setPen(accent);
    lag_.plot->graph(LagPoints)->setPen(accent);
    lag_.plot->graph(LagPoints)->setLineStyle(QCPGraph::lsNone);
    lag_.plot->graph(LagPoints)->setScatterStyle({QCPScatterStyle::ssDisc, 4});
    lag_.plot->graph(LagLine)->setPen(QPen(second, 1.5));
    const auto styleGraph = [&](int index, QCPGraph::LineStyle style, const QPen& pen,
                                const QBrush& brush) {
        QCPGraph* graph = histograms_.plot->graph(index);
        graph->setLineStyle(style);
        graph->setPen(pen);
        graph->setBrush(brush);
    };
    styleGraph(OfNoise, QCPGraph::lsStepCenter, Qt::NoPen, withAlpha(faint, 110));
    styleGraph(OfFocus, QCPGraph::lsStepCenter, QPen(accent, 1.5), Qt::NoBrush);
    styleGraph(Threshold, QCPGraph::lsImpulse, QPen(faint, 1, Qt::DashLine), Qt::NoBrush);
    styleGraph(ThisPeak, QCPGraph::lsImpulse, QPen(second, 2), Qt::NoBrush);
    const auto coloured = [](const QColor& colour, const QString& text) {
        return "<font color='" + colour.name() + "'>" + text + "</font>";
    };
    histograms_.legend->setText(coloured(faint, tr("noise")) + " &nbsp; " +
                                coloured(accent, tr("focus")) + " &nbsp; " +
                                coloured(second, tr("this peak")));
    QPalette colours;
    colours.setColor(QPalette::WindowText, second);
    lag_.legend->setPalette(colours);
}

void PeakPlots::display(const PeakInspection& inspection, const SlopeHistograms& histograms) {
    displaySpectrum(inspection);
    displaySequence(inspection);
    displayHistograms(inspection, histograms);
    for (const Part* part : {&spectrum_, &sequence_, &lag_, &histograms_}) {
        part->plot->replot(QCustomPlot::rpQueuedReplot);
    }
}

void PeakPlots::displaySpectrum(const PeakInspection& inspection) {
    QCustomPlot& plot = *spectrum_.plot;
    const Grid& grid = inspection.sliceFrequencies;
    const auto [lowest, highest] = std::ranges::minmax(inspection.sliceDb);
    const Interval levels{std::max(lowest, std::min(highest - 70, inspection.peak.levelDb() - 20)),
                          highest};
    setRangeWithRoom(*plot.yAxis, levels);
    plot.xAxis->setRange(grid.start, grid.at(grid.count - 1));
    for (const int graph : {Slice, Shaded, Base}) {
        plot.graph(graph)->data()->clear();
    }
    for (std::size_t i = 0; i < grid.count; ++i) {
        plot.graph(Slice)->addData(grid.at(i), inspection.sliceDb[i]);
        if (inspection.extent.widened(grid.step / 2).contains(grid.at(i))) {
            plot.graph(Shaded)->addData(grid.at(i), inspection.sliceDb[i]);
            plot.graph(Base)->addData(grid.at(i), lowest - levels.size());
        }
    }
}

void PeakPlots::displaySequence(const PeakInspection& inspection) {
    const std::vector<double>& values = inspection.sequence;
    // Scaled to 1, because QCustomPlot refuses very small ranges.
    const auto [lowest, highest] = std::ranges::minmax(values);
    const double unit = std::max({-lowest, highest, 1e-300});
    const Interval range{std::min(lowest / unit, 0.0), highest / unit};
    QCPGraph& curve = *sequence_.plot->graph();
    QCPGraph& points = *lag_.plot->graph(LagPoints);
    curve.data()->clear();
    QVector<double> before;
    QVector<double> after;
    for (std::size_t n = 0; n < values.size(); ++n) {
        curve.addData(static_cast<double>(n), values[n] / unit);
        if (n > 0 && n % (values.size() / 300 + 1) == 0) {
            before << values[n - 1] / unit;
            after << values[n] / unit;
        }
    }
    curve.setScatterStyle(
        {values.size() < 40 ? QCPScatterStyle::ssDisc : QCPScatterStyle::ssNone, 4});
    points.setData(before, after);
    setRangeWithRoom(*sequence_.plot->xAxis, {0, static_cast<double>(values.size() - 1)});
    for (QCPAxis* axis : {sequence_.plot->yAxis, lag_.plot->xAxis, lag_.plot->yAxis}) {
        setRangeWithRoom(*axis, range);
    }
    QCPGraph& line = *lag_.plot->graph(LagLine);
    line.data()->clear();
    if (const auto& fit = inspection.fit) {
        for (const double x : {range.low, range.high}) {
            line.addData(x, fit->slope * x + fit->intercept / unit);
        }
    }
    const bool isSignal = inspection.approach == Approach::NarrowSignal ||
                          inspection.approach == Approach::BroadSignal;
    sequence_.title->setText(isSignal ? tr("Signal") : tr("Envelope"));
    lag_.legend->setText(
        inspection.fit ? tr("slope %1").arg(qs(fixedText(inspection.fit->slope, 2))) : QString());
}

void PeakPlots::displayHistograms(const PeakInspection& inspection,
                                  const SlopeHistograms& histograms) {
    QCustomPlot& plot = *histograms_.plot;
    const auto slope = inspection.fit ? std::optional(inspection.fit->slope) : std::nullopt;
    Interval range = histograms.slopes.count > 0 ? histograms.slopes.extent() : Interval{0, 1};
    range = {std::min(range.low, slope.value_or(range.low)),
             std::max(range.high, slope.value_or(range.high))};
    double top = 0.01;
    plot.graph(OfNoise)->data()->clear();
    plot.graph(OfFocus)->data()->clear();
    for (std::size_t i = 0; i < histograms.slopes.count; ++i) {
        plot.graph(OfNoise)->addData(histograms.slopes.at(i), histograms.noise[i]);
        plot.graph(OfFocus)->addData(histograms.slopes.at(i), histograms.focus[i]);
        top = std::max({top, 1.1 * histograms.noise[i], 1.1 * histograms.focus[i]});
    }
    const bool classifies = inspection.approach == Approach::MagnitudeEnvelope;
    setMark(*plot.graph(Threshold), classifies ? std::optional(inspection.threshold) : std::nullopt,
            top);
    setMark(*plot.graph(ThisPeak), slope, top);
    setRangeWithRoom(*plot.xAxis, range);
    plot.yAxis->setRange(0, top);
    const QString share = qs(fixedText(100 * inspection.noise->shareAbove(slope.value_or(0)), 1));
    histograms_.title->setText(slope ? tr("%1% of noise is higher").arg(share) : tr("Slopes"));
}

void PeakPlots::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) {
        restyle();
    }
}

} // namespace chirpscope::ui
