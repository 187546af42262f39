#pragma once

#include "core/analysis/energy_distribution.h"

#include <QWidget>

class QCustomPlot;

namespace chirpscope::ui {

/// A curve cut down to what a small plot can show.
struct PlotCurve {
    QVector<double> x;
    QVector<double> y;
};

/// All that EnergyPlots draws. Made on a worker.
struct EnergyCurves {
    EnergyCurves() = default;
    explicit EnergyCurves(const EnergyDistribution& energy);

    PlotCurve envelope;
    PlotCurve spectrum;
    PlotCurve centerContour;
    PlotCurve peakContour;
};

/// The envelope and the spectrum, with the percentile range shaded and the median marked, and both
/// contours.
class EnergyPlots : public QWidget {
    Q_OBJECT

public:
    EnergyPlots();

    void display(const EnergyDistribution& energy, const EnergyCurves& curves);

protected:
    void changeEvent(QEvent* event) override;

private:
    void restyle();

    QCustomPlot* envelope_;
    QCustomPlot* spectrum_;
    QCustomPlot* contours_;
};

} // namespace chirpscope::ui
