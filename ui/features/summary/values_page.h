#pragma once

#include "ui/features/summary/listed_page.h"
#include "ui/frame/panels/events_table.h"

namespace chirpscope::ui {

/// The n, mean, standard deviation and median of each value that the table of events shows, by
/// label or any other key, and a figure of one of them.
class ValuesPage final : public ListedPage {
    Q_OBJECT

public:
    ValuesPage(Workspace& workspace, EventsTable& events, SurveyFeed& feed);

    void exportAsShown() override;

private:
    struct Value {
        QString key;
        QString title;
        double unitSize = 1;
    };
    struct Result {
        std::shared_ptr<const PickedEvents> picked;
        std::shared_ptr<const Summary> summary;
        std::vector<Value> values;
        QString subject;
        QStringList warnings;

        Cells cells;
        std::ptrdiff_t cutByTheBox = 0;
    };

    static Cells cellsOf(const Summary& summary, const std::vector<Value>& values,
                         const FieldSurvey& survey);
    void refresh() override;
    /// The columns of the table of events that are worth a mean.
    std::vector<int> valueColumns() const;
    void display(Result result);
    /// Adds the settings that the values were measured with, beside what `table` writes.
    std::function<void(const QString&)>
    withSettings(std::function<Output(const QString&)> table) const;
    QStringList doubts() const;
    void drawChosenValue();

    EventsTable& events_;
    std::array<QComboBox*, 2> keys_{};
    QComboBox* value_;
    QPushButton* suit_;
    Result result_;
};

} // namespace chirpscope::ui
