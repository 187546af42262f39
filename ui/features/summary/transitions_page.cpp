#include "ui/features/summary/transitions_page.h"

#include "core/reports/survey/summary_output.h"
#include "ui/features/summary/transition_chart.h"
#include "ui/frame/style/theme.h"

#include <QTableView>

namespace chirpscope::ui {

TransitionsPage::TransitionsPage(Workspace& workspace, EventsModel& model, SurveyFeed& feed)
    : ListedPage(workspace, model, feed, "transitions", tr("Transitions between labels")) {
    view().onClick = [this](QPointF point) { choose(chart_->rowAt(view().plot(), point)); };
    connect(&table(), &QTableView::activated, this,
            [this](const QModelIndex& index) { choose(&summary_->rows[index.row()]); });
}

void TransitionsPage::choose(const SummaryRow* row) {
    if (row != nullptr && feed().isCurrent(survey_)) {
        emit eventsChosen(row->events, TransitionChart::nameOf(*row));
    }
}

void TransitionsPage::refresh() {
    SummaryOptions options;
    options.keys = QStringList{"label", "next_label"};
    options.unlabelledNext = keyText({});
    options.picked = pick({});
    job().start(
        [survey = feed().survey(), options](const Task& task) {
            return std::make_shared<const Summary>(summarise(*survey, options, task));
        },
        [this, survey = feed().survey(),
         subject = subjectOf(*options.picked)](std::shared_ptr<const Summary> summary) {
            survey_ = survey;
            display(std::move(summary), subject);
        });
}

void TransitionsPage::display(std::shared_ptr<const Summary> summary, const QString& subject) {
    // A larger matrix could be neither read nor printed.
    constexpr qsizetype mostLabels = 80;
    summary_ = std::move(summary);
    chart_ = std::make_shared<const TransitionChart>(summary_);
    Cells cells{{tr("Label"), tr("Next label"), tr("Count"), tr("Share (%)")}, 2};
    for (const SummaryRow& row : summary_->rows) {
        cells.rows.push_back({keyText(row.values[0]), TransitionChart::nextText(row.values[1]),
                              QString::number(row.events.size()),
                              qs(fixedText(100 * chart_->shareOf(row), 1))});
    }
    showCells(std::move(cells));
    setTableWriter([table = summary_](const QString& path) { writeSummary(path, *table); });
    QStringList warnings = summary_->warnings;
    if (chart_->size() > mostLabels) {
        warnings << tr("The figure takes at most %1 labels.").arg(mostLabels);
    }
    showChart(
        chart_->size() > 0 && chart_->size() <= mostLabels ? chart_ : nullptr, warnings,
        subject + ' ' +
            tr("The next event is that with the same file, channel and parent. Click a cell to "
               "list its events."));
}

} // namespace chirpscope::ui
