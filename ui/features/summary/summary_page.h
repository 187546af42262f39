#pragma once

#include "ui/features/summary/count_charts.h"
#include "ui/features/summary/page_tools.h"
#include "ui/features/summary/summary_table.h"
#include "ui/features/summary/survey_feed.h"

class QCheckBox;
class QSplitter;

namespace chirpscope::ui {

/// The project's counts as a table, as bars by hour, and as a map of date against hour.
class SummaryPage : public QWidget {
    Q_OBJECT

public:
    SummaryPage(Workspace& workspace, SurveyFeed& feed);

signals:
    /// By their indices in the project as it now is.
    void eventsChosen(const std::vector<chirpscope::SurveyedEvent>& events, const QString& title);

protected:
    void showEvent(QShowEvent* event) override;

private:
    struct Counts {
        SurveyFeed::Snapshot survey;
        std::shared_ptr<const Summary> table;
        std::shared_ptr<const CountChart> bars;
        std::shared_ptr<const CountChart> map;
    };

    static Counts count(const SurveyFeed::Snapshot& survey, SummaryOptions options,
                        CountStyle style, const Task& task);
    QLayout* makeControls();
    QWidget* makeExportButton();
    void offerChoices();
    void recount();
    void display(Counts counts);
    void fitTable();
    void choose(const std::vector<SurveyedEvent>& events, const QString& title);

    Workspace& workspace_;
    SurveyFeed& feed_;
    std::array<QComboBox*, 3> keys_{};
    QComboBox* site_;
    QComboBox* label_;
    QCheckBox* confirmed_;
    QCheckBox* asRate_;
    SummaryTable* model_;
    QTableView* table_;
    ChartView* bars_;
    ChartView* map_;
    QSplitter* across_;
    /// Once the user has shared out the width, it stays so.
    bool fitsTable_ = true;
    Remarks* remarks_ = new Remarks;
    Counts counts_;
    Job job_;
};

} // namespace chirpscope::ui
