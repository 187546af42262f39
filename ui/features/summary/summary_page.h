#pragma once

#include "ui/features/summary/chart_tabs.h"
#include "ui/features/summary/page_tools.h"
#include "ui/features/summary/summary_table.h"
#include "ui/features/summary/survey_feed.h"

class QCheckBox;
class QSplitter;

namespace chirpscope::ui {

/// The project's counts as a table, beside a chart of them.
class SummaryPage : public QWidget {
    Q_OBJECT

public:
    SummaryPage(Workspace& workspace, SurveyFeed& feed);

    void exportTable();
    /// The chart of one of ChartTabs' tabs, or its table, under that name by default.
    void exportChart(std::size_t tab, const QString& name);

signals:
    /// By their indices in the project as it now is.
    void eventsChosen(const std::vector<chirpscope::SurveyedEvent>& events, const QString& title);

protected:
    void showEvent(QShowEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    struct Counts {
        SurveyFeed::Snapshot survey;
        std::shared_ptr<const Summary> table;
        ChartTabs::Charts charts;
    };

    static Counts count(const SurveyFeed::Snapshot& survey, SummaryOptions options,
                        CountStyle style, const Task& task);
    QLayout* makeControls();
    QWidget* makeTableSide();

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
    QComboBox* level_;
    QCheckBox* confirmed_;
    SummaryTable* model_;
    QTableView* table_;
    ChartTabs* charts_;
    QSplitter* across_;
    /// Once the user has shared out the width, it stays so.
    bool fitsTable_ = true;
    Remarks* remarks_ = new Remarks;
    Counts counts_;
    Job job_;
};

} // namespace chirpscope::ui
