#pragma once

#include "ui/features/summary/listed_page.h"

namespace chirpscope::ui {

class TransitionChart;

/// Which label follows which, and after how long.
class TransitionsPage final : public ListedPage {
    Q_OBJECT

public:
    TransitionsPage(Workspace& workspace, EventsModel& model, SurveyFeed& feed);

private:
    void refresh() override;
    void display(std::shared_ptr<const Summary> summary, const QString& subject);
    void choose(const SummaryRow* row);

    SurveyFeed::Snapshot survey_;
    std::shared_ptr<const Summary> summary_;
    std::shared_ptr<const TransitionChart> chart_;
};

} // namespace chirpscope::ui
