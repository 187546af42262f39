#pragma once

#include "core/tables/event_files.h"
#include "ui/model/job.h"

#include <QDialog>

class QComboBox;
class QLabel;
class QTableWidget;

namespace chirpscope::ui {

/// Shows the first rows of a table, lets the user say what each column means, and shows the events
/// that follow from that.
class ImportPreview : public QDialog {
    Q_OBJECT

public:
    ImportPreview(EventFile file, JobPool& jobs, QWidget& window);

    /// With the user's choices.
    EventFile chosen() const;

private:
    QLayout* makeChoices();
    void showCells();
    void choose(qsizetype column, int meaning);
    void showMeanings();
    void showEvents();
    void reread(const QString& codePage);

    EventFile file_;
    QLabel* doubts_;
    QTableWidget* cells_;
    std::vector<QComboBox*> meanings_;
    QTableWidget* events_;
    QLabel* verdict_;
    QPushButton* import_ = nullptr;
    Job rereadJob_;
};

} // namespace chirpscope::ui
