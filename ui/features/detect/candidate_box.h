#pragma once

#include "ui/model/event_list.h"

#include <QWidget>

class QCheckBox;
class QLabel;
class QPushButton;
class QSlider;

namespace chirpscope::ui {

class EventsModel;
class ScoreBars;

/// The threshold's slider under a histogram of the candidates' scores, and ways to settle them all.
/// It shows only while there are candidates.
class CandidateBox : public QWidget {
    Q_OBJECT

public:
    CandidateBox(EventList& events, EventsModel& table);

private:
    void refresh();
    void putDoubtfulFirst(bool first);
    /// From the candidates that were accepted and rejected.
    QString precisionText(std::vector<double> scores, bool inDb) const;

    EventList& events_;
    EventsModel& table_;
    /// The slider's lowest.
    double lowestScore_ = 0;
    double stepsPerUnit_ = 1;
    QLabel* count_;
    QLabel* value_;
    ScoreBars* bars_;
    QSlider* slider_;
    QPushButton* accept_;
    QCheckBox* doubtful_;
    QLabel* precision_;
};

} // namespace chirpscope::ui
