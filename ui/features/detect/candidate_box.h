#pragma once

#include "ui/model/event_list.h"

#include <QWidget>

class QLabel;
class QPushButton;
class QSlider;

namespace chirpscope::ui {

class ScoreBars;

/// The threshold's slider under a histogram of the candidates' scores, and ways to settle them all.
/// It shows only while there are candidates.
class CandidateBox : public QWidget {
    Q_OBJECT

public:
    explicit CandidateBox(EventList& events);

private:
    void refresh();

    EventList& events_;
    double stepsPerUnit_ = 1;
    QLabel* count_;
    QLabel* value_;
    ScoreBars* bars_;
    QSlider* slider_;
    QPushButton* accept_;
};

} // namespace chirpscope::ui
