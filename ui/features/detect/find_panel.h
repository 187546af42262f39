#pragma once

#include "ui/features/detect/detect_runner.h"

#include <QScrollArea>

class QButtonGroup;
class QLabel;
class QPushButton;

namespace chirpscope::ui {

class CandidateBox;

/// The panel of Review: the choice of a detector, its settings, and then the candidates.
class FindPanel : public QScrollArea {
    Q_OBJECT

public:
    /// Takes over `candidates`.
    FindPanel(Workspace& workspace, DetectRunner& runner, CandidateBox* candidates);

private:
    QLayout* makeChoice();
    QLayout* makeStart();
    QWidget* makeSettings();
    void refresh();

    Workspace& workspace_;
    DetectRunner& runner_;
    QButtonGroup* methods_;
    QLabel* help_;
    QWidget* lesson_;
    /// One for each of detectors().
    std::vector<QWidget*> forms_;
    QPushButton* takeBand_;
    QPushButton* start_;
};

} // namespace chirpscope::ui
