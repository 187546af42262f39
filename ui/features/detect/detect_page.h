#pragma once

#include "ui/features/detect/detect_runner.h"

#include <QScrollArea>

class QButtonGroup;
class QLabel;
class QPushButton;

namespace chirpscope::ui {

class EventsModel;

/// The choice of a detector, its settings, and what to do with the candidates that it found.
class DetectPage : public QScrollArea {
    Q_OBJECT

public:
    DetectPage(Workspace& workspace, EventsModel& table, DetectRunner& runner);

private:
    QLayout* makeChoice();
    QLayout* makeStart();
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
