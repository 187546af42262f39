#pragma once

#include "ui/features/summary/chart_tabs.h"
#include "ui/features/summary/count_page.h"
#include "ui/features/summary/summary_table.h"

class QSplitter;

namespace chirpscope::ui {

/// The project's counts as a table, beside a chart of them.
class SummaryPage : public CountPage {
    Q_OBJECT

public:
    SummaryPage(Workspace& workspace, EventsModel& model, SurveyFeed& feed);

    void exportTable();
    /// The chart of one of ChartTabs' tabs, or its table, under that name by default.
    void exportChart(std::size_t tab, const QString& name);

protected:
    void count() override;
    void offerChoices() override;
    void resizeEvent(QResizeEvent* event) override;

private:
    struct Counts {
        SurveyFeed::Snapshot survey;
        std::shared_ptr<const Summary> table;
        ChartTabs::Charts charts;
    };

    static Counts countsOf(const SurveyFeed::Snapshot& survey, SummaryOptions options,
                           CountStyle style, const Task& task);
    QWidget* makeTableSide();

    void display(Counts counts);
    void fitTable();

    std::array<QComboBox*, 3> keys_{};
    /// Until there have been several sites, the table is not by site.
    bool hasOfferedSites_ = false;
    SummaryTable* model_;
    QTableView* table_;
    ChartTabs* charts_;
    QSplitter* across_;
    /// Once the user has shared out the width, it stays so.
    bool fitsTable_ = true;
    Counts counts_;
};

} // namespace chirpscope::ui
