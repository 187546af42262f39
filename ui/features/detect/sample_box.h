#pragma once

#include "ui/model/job.h"

#include <QWidget>

class QSpinBox;

namespace chirpscope::ui {

class MainWindow;

/// Draws a sample of each label's candidates, and lists only those in Review until they are judged.
class SampleBox : public QWidget {
    Q_OBJECT

public:
    explicit SampleBox(MainWindow& window);

    /// Of the chosen label, or of all.
    void draw();
    /// How many the sample has. Zero while none is listed.
    int drawn() const;
    /// How many of those wait for a verdict.
    int waiting() const;

private:
    /// The rank of each member, by its id and the index of its recording.
    using Members = std::vector<QHash<QString, int>>;

    void list(const std::shared_ptr<const Members>& members, int count);
    void tellIfDone();

    MainWindow& window_;
    QSpinBox* perLabel_;
    int drawn_ = 0;
    bool isDone_ = false;
    Job job_;
};

} // namespace chirpscope::ui
