#pragma once

#include <QWidget>

class QProgressBar;
class QLabel;
class QPushButton;

namespace chirpscope::ui {

class MainWindow;
class SampleBox;

/// How far the review has come, the thresholds of the labels, and ways to settle many candidates.
class CandidateBox : public QWidget {
    Q_OBJECT

public:
    explicit CandidateBox(MainWindow& window);

    SampleBox& sample() { return *sample_; }

signals:
    /// Whether any candidate waits over its threshold.
    void waitingChanged(bool any);

protected:
    void showEvent(QShowEvent* event) override;

private:
    QLayout* makeButtons();
    void refresh();
    void showProgress(std::size_t over, std::size_t under);
    /// A sample and the doubtful order need candidates from under the thresholds.
    void showWeakOnesIfNeeded();

    MainWindow& window_;
    QLabel* count_;
    QProgressBar* progress_;
    QLabel* judged_;
    SampleBox* sample_;
    QWidget* thresholds_;
    QPushButton* accept_;
    QPushButton* discard_;
    QPushButton* rejected_;
};

} // namespace chirpscope::ui
