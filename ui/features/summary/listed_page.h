#pragma once

#include "ui/features/summary/page_tools.h"
#include "ui/features/summary/survey_feed.h"
#include "ui/frame/panels/events_model.h"
#include "ui/frame/plot/chart.h"

#include "core/base/qt/output_file.h"
#include "core/reports/survey/summary.h"

class QBoxLayout;
class QTableView;

namespace chirpscope::ui {

/// A page of Results about the events that the table lists, on one level. It has a row of controls,
/// a table if it is given one, a chart, and a line of remarks.
class ListedPage : public QWidget {
    Q_OBJECT

public:
    /// The rows of a table, as they are shown. Its first columns hold words, and the rest numbers.
    struct Cells {
        QStringList headings{};
        int wordColumns = 1;
        std::vector<QStringList> rows{};

        /// As a .csv, a .tsv or an .xlsx.
        Output output(const QString& path) const;
    };

    ListedPage(Workspace& workspace, EventsModel& model, SurveyFeed& feed, const QString& name,
               const QString& chartName);

    void exportFigure();
    /// With the names, the units and the rounding of the page.
    virtual void exportAsShown();
    void exportTable() { exportWith(writeTable_); }

signals:
    /// By their indices in the project as it now is.
    void eventsChosen(const std::vector<chirpscope::SurveyedEvent>& events, const QString& title);

protected:
    /// Called while the page is in sight, after anything that it shows may have changed.
    virtual void refresh() = 0;
    void refreshSoon();
    void showEvent(QShowEvent* event) override;

    /// The listed events, with their values in these columns of the table.
    std::shared_ptr<PickedEvents> pick(const std::vector<int>& columns) const;
    /// Says which events the page is about, such as "Of 111 elements in 2 recordings."
    QString subjectOf(const PickedEvents& picked) const;
    QHash<QString, QColor> labelColours() const;
    /// A null chart leaves the page blank, with `warnings` to say why.
    void showChart(std::shared_ptr<const Chart> chart, const QStringList& warnings,
                   const QString& usual);
    void showCells(Cells cells);
    const Cells& cells() const;

    Workspace& workspace() const { return workspace_; }
    EventsModel& model() const { return model_; }
    SurveyFeed& feed() const { return feed_; }
    QBoxLayout& controls() const { return *controls_; }
    QTableView& table() const { return *table_; }
    ChartView& view() const { return *view_; }
    Job& job() { return job_; }
    /// Asks for the name of a table, and has `write` fill it on a worker.
    void exportWith(const std::function<void(const QString& path)>& write);
    /// How the table is exported. It runs on a worker.
    void setTableWriter(std::function<void(const QString& path)> write) {
        writeTable_ = std::move(write);
    }

private:
    class CellModel;

    /// Whether the page can be exported. If it cannot, it tells the user why.
    bool isReady();

    Workspace& workspace_;
    EventsModel& model_;
    SurveyFeed& feed_;
    QBoxLayout* controls_;
    CellModel* cells_;
    QTableView* table_;
    ChartView* view_;
    Remarks* remarks_ = new Remarks;
    std::shared_ptr<const Chart> chart_;
    std::function<void(const QString&)> writeTable_;
    QTimer soon_;
    Job job_;
};

} // namespace chirpscope::ui
