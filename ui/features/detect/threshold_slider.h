#pragma once

#include "ui/model/workspace.h"

#include <QWidget>

class QLabel;
class QPushButton;
class QSlider;

namespace chirpscope::ui {

class ScoreBars;

/// The threshold of the chosen label, or the one that the labels share, as a slider under a
/// histogram of the candidates' scores. The label's precision curve lies over the histogram.
class ThresholdSlider : public QWidget {
    Q_OBJECT

public:
    explicit ThresholdSlider(Workspace& workspace);

protected:
    void showEvent(QShowEvent* event) override;

private:
    /// Null while the slider is for several labels.
    const LabelCheck* soleLabel() const;
    /// That label, or else the largest and those whose scores are on the same scale.
    std::vector<const LabelCheck*> labelsInHand() const;
    void refresh();
    void moveTo(double score);

    Workspace& workspace_;
    double stepsPerUnit_ = 1;
    ScoreBars* bars_;
    QSlider* slider_;
    QLabel* value_;
    QPushButton* follow_;
    QLabel* story_;
};

} // namespace chirpscope::ui
