#pragma once

#include "ui/features/detect/peak_inspector.h"

#include <QWidget>

class QCustomPlot;
class QLabel;

namespace chirpscope::ui {

/// A peak in its spectrum, the sequence made of it, that sequence's lag plot, and where its slope
/// falls among others.
class PeakPlots : public QWidget {
    Q_OBJECT

public:
    PeakPlots();

    void display(const PeakInspection& inspection, const SlopeHistograms& histograms);

protected:
    void changeEvent(QEvent* event) override;

private:
    /// A plot under its title and legend.
    struct Part {
        QCustomPlot* plot;
        QLabel* title;
        QLabel* legend;
        QLayout* layout;
    };

    Part makePart(const QString& title, int graphs);
    void restyle();
    void displaySpectrum(const PeakInspection& inspection);
    void displaySequence(const PeakInspection& inspection);
    void displayHistograms(const PeakInspection& inspection, const SlopeHistograms& histograms);

    Part spectrum_;
    Part sequence_;
    Part lag_;
    Part histograms_;
};

} // namespace chirpscope::ui
