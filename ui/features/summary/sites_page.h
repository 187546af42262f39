#pragma once

#include "ui/features/summary/page_tools.h"
#include "ui/features/summary/sites_table.h"
#include "ui/features/summary/survey_feed.h"

class QLineEdit;
class QTableView;

namespace chirpscope::ui {

/// The table of sites, in which the user gives their coordinates and corrects their clocks.
class SitesPage : public QWidget {
    Q_OBJECT

public:
    SitesPage(Workspace& workspace, SurveyFeed& feed);

    /// Asks for a table of deployments, which takes the place of the project's.
    void chooseFile();
    void exportTable();

protected:
    void showEvent(QShowEvent* event) override;

private:
    void refresh();
    void describe();
    void enterZone();

    Workspace& workspace_;
    SurveyFeed& feed_;
    SitesTable* model_;
    QTableView* table_;
    QLineEdit* zone_;
    Remarks* remarks_ = new Remarks;
    /// Of the file that was last read, until the next change.
    QStringList fileWarnings_;
    Job job_;
};

} // namespace chirpscope::ui
