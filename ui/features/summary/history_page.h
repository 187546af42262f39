#pragma once

#include "core/reports/survey/history.h"
#include "ui/features/summary/count_page.h"

namespace chirpscope::ui {

/// Whether each label was found at each site on each occasion, as an occupancy model takes it.
class HistoryPage : public CountPage {
    Q_OBJECT

public:
    HistoryPage(Workspace& workspace, EventsModel& model, SurveyFeed& feed);

    void exportTable();
    void exportFigure();

protected:
    void count() override;
    void offerChoices() override;
    bool makesHistory() const override { return true; }

private:
    struct Result {
        SurveyFeed::Snapshot survey;
        std::shared_ptr<const CountChart> chart;
        /// Of the chart's summary.
        std::shared_ptr<const DetectionHistory> history;
    };

    void display(Result result);

    QComboBox* occasion_;
    /// Until the user has chosen one, the occasion suits the recordings.
    bool isOccasionChosen_ = false;
    ChartView* view_;
    Result result_;
};

} // namespace chirpscope::ui
