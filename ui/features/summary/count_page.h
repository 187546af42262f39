#pragma once

#include "ui/features/summary/count_charts.h"
#include "ui/features/summary/page_tools.h"
#include "ui/features/summary/survey_feed.h"
#include "ui/frame/panels/events_model.h"

class QBoxLayout;
class QCheckBox;

namespace chirpscope::ui {

/// A page of Results that counts the whole project. It has the controls that choose what is
/// counted, follows the filter, and ends in a line of remarks.
class CountPage : public QWidget {
    Q_OBJECT

public:
    /// Its widgets' names begin with `name`.
    CountPage(Workspace& workspace, EventsModel& model, SurveyFeed& feed, const QString& name);

signals:
    /// By their indices in the project as it now is.
    void eventsChosen(const std::vector<chirpscope::SurveyedEvent>& events, const QString& title);

protected:
    /// Called while the page is in sight and the survey is up to date.
    virtual void count() = 0;
    virtual void offerChoices();
    virtual bool makesHistory() const { return false; }
    /// Calls count() if it can, and otherwise as soon as it can.
    void recount();
    void showEvent(QShowEvent* event) override;

    /// Puts `body` between the controls and the remarks.
    void setBody(QWidget* body);
    /// What the controls and the filter say. The keys are left to the page.
    SummaryOptions chosenOptions() const;
    /// Names that choice in the title of a chart, and gives the labels their colours.
    CountStyle withSubject(CountStyle style) const;
    /// Tells of events that were chosen in a count of `survey`, if that is still the project's.
    void choose(const SurveyFeed::Snapshot& survey, const std::vector<SurveyedEvent>& events,
                const QString& title);
    /// Whether the page can be exported. If it cannot, it tells the user why.
    bool isReady(bool hasResult);

    Workspace& workspace() const { return workspace_; }
    SurveyFeed& feed() const { return feed_; }
    /// A page may add its own controls after the choice of the site.
    QBoxLayout& controls() const { return *controls_; }
    Remarks& remarks() const { return *remarks_; }
    Job& job() { return job_; }

private:
    std::shared_ptr<const std::vector<std::vector<bool>>> passingEvents() const;

    Workspace& workspace_;
    EventsModel& model_;
    SurveyFeed& feed_;
    QBoxLayout* controls_;
    QComboBox* site_;
    QComboBox* label_;
    QComboBox* level_;
    QCheckBox* confirmed_;
    QCheckBox* allSearched_;
    Remarks* remarks_ = new Remarks;
    QTimer soon_;
    Job job_;
};

} // namespace chirpscope::ui
