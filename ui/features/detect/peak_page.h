#pragma once

#include "ui/features/detect/peak_inspector.h"

#include <QScrollArea>

class QLabel;

namespace chirpscope::ui {

class PeakPlots;

/// Why the inspected peak is tonal or noise.
class PeakPage : public QScrollArea {
    Q_OBJECT

public:
    PeakPage(Workspace& workspace, PeakInspector& inspector);

private:
    QWidget* makeApproachBox();
    void addSettings(QLayout& column);
    void refresh();

    Workspace& workspace_;
    PeakInspector& inspector_;
    QLabel* invitation_;
    QWidget* results_;
    QLabel* verdict_;
    QLabel* figures_;
    PeakPlots* plots_;
};

} // namespace chirpscope::ui
