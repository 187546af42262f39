#pragma once

#include "ui/model/event_list.h"

#include <QWidget>

class QProgressBar;
class QLabel;
class QPushButton;
class QSlider;

namespace chirpscope::ui {

class EventsModel;
class ScoreBars;

/// The threshold's slider under a histogram of the candidates' scores, and ways to settle them all.
/// It also says how far the review has come.
class CandidateBox : public QWidget {
    Q_OBJECT

public:
    CandidateBox(EventList& events, EventsModel& table);

    void putDoubtfulFirst(bool first);

signals:
    /// Whether any candidate is shown.
    void waitingChanged(bool any);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void refresh();
    void showProgress(std::size_t waiting, std::size_t hidden);
    /// From the decisions on candidates of the same labels.
    QString precisionText(bool inDb) const;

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
    QWidget* controls_;
    QProgressBar* progress_;
    QLabel* judged_;
    QLabel* precision_;
};

} // namespace chirpscope::ui
