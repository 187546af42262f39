#pragma once

#include "ui/features/detect/detect_runner.h"

#include <QSet>
#include <QWidget>

class QComboBox;
class QLabel;
class QPushButton;

namespace chirpscope::ui {

/// What the learned detector is to look for, how much it has to learn from, and saving that.
class LessonBox : public QWidget {
    Q_OBJECT

public:
    LessonBox(Workspace& workspace, DetectRunner& runner);

protected:
    void showEvent(QShowEvent* event) override;

private:
    /// What one recording has to teach, with the lists that it was counted in.
    struct Tally {
        SharedList<Event> events{};
        SharedList<Event> rejected{};
        std::size_t examples = 0;
        std::size_t against = 0;
        QSet<QString> labels{};
    };

    /// Counts only the recordings that have changed, since a project may hold a million candidates.
    void recount();
    void refresh();
    void choose(int index);
    void saveModel();

    Workspace& workspace_;
    DetectRunner& runner_;
    QComboBox* choice_;
    /// One for each of the first items of the choice.
    std::vector<Wanted> listed_;
    std::vector<Tally> tallies_;
    Wanted tallied_;
    QLabel* counts_;
    QPushButton* save_;
};

} // namespace chirpscope::ui
