#include "ui/features/summary/history_page.h"

#include "core/render/figure_style.h"
#include "core/reports/survey/summary_output.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QScrollArea>
#include <QSettings>

namespace chirpscope::ui {

HistoryPage::HistoryPage(Workspace& workspace, EventsModel& model, SurveyFeed& feed)
    : CountPage(workspace, model, feed, "history"),
      occasion_(choiceBox("history_occasion", tr("What one occasion is"))),
      view_(new ChartView("history_chart", tr("Detection history"))) {
    controls().addWidget(faintLabel(tr("for each")));
    controls().addWidget(occasion_);
    offer(*occasion_, {"night", "date", "week"});
    connect(occasion_, &QComboBox::currentIndexChanged, this, [this] {
        isOccasionChosen_ = true;
        recount();
    });
    view_->onClick = [this](QPointF at) {
        const CountChart& chart = *result_.chart;
        choose(result_.survey, chart.eventsAt(view_->plot(), at), chart.nameAt(view_->plot(), at));
    };
    auto* scrolled = new QScrollArea;
    scrollVertically(*scrolled, view_);
    setBody(scrolled);
    auto* write = new QPushButton(tr("Export the History…"));
    write->setObjectName("history_export");
    write->setToolTip(tr("As a table of 1, 0 and empty cells, for an occupancy model"));
    write->setFocusPolicy(Qt::TabFocus);
    setPrimary(*write);
    connect(write, &QPushButton::clicked, this, &HistoryPage::exportTable);
    controls().addWidget(write);
    job().onFailure = [this](const QString& message) {
        display({});
        remarks().say({message}, {});
    };
}

void HistoryPage::offerChoices() {
    CountPage::offerChoices();
    if (!isOccasionChosen_) {
        const QSignalBlocker quiet(occasion_);
        occasion_->setCurrentText(isNocturnal(*feed().survey()) ? "night" : "date");
    }
}

void HistoryPage::count() {
    SummaryOptions options = chosenOptions();
    options.keys =
        QStringList{"label", feed().survey()->recordingColumns.front(), occasion_->currentText()};
    const CountStyle style =
        withSubject({.italicNames = QSettings().value(figure_preference::italicNames).toBool()});
    job().start(
        [survey = feed().survey(), options, style](const Task& task) {
            const auto chart = historyMatrix(summarise(*survey, options, task), style);
            const std::shared_ptr<const Summary> summary(chart, &chart->summary());
            return Result{survey, chart, std::make_shared<const DetectionHistory>(summary)};
        },
        [this](Result result) { display(std::move(result)); });
}

void HistoryPage::display(Result result) {
    result_ = std::move(result);
    const bool isBlank = !result_.chart || result_.chart->isEmpty();
    view_->setChart(isBlank ? nullptr : result_.chart);
    if (!result_.history) {
        return;
    }
    QStringList warnings = result_.history->summary().warnings;
    if (result_.history->rows().size() > mostMatrixRows) {
        warnings.prepend(tr("The picture has the first %L1 of %L2 rows, and the export has all. "
                            "Choose a label to see its sites.")
                             .arg(mostMatrixRows)
                             .arg(result_.history->rows().size()));
    }
    remarks().say(warnings, isBlank ? tr("There is nothing to count yet.")
                                    : tr("Click a cell to go to its events."));
}

void HistoryPage::exportTable() {
    if (isReady(result_.history != nullptr)) {
        exportFrom(*this, workspace(), tr("Export the Detection History"), "history.csv",
                   plainTableFormats(),
                   [history = result_.history](const QString& path, const Task& /*task*/) {
                       writeHistory(path, *history);
                   });
    }
}

void HistoryPage::exportFigure() {
    if (isReady(result_.chart && !result_.chart->isEmpty())) {
        exportFrom(*this, workspace(), tr("Export the Figure"), "history.png", figureFormats(),
                   [chart = result_.chart](const QString& path, const Task& task) {
                       saveChart(path, *chart, task);
                   });
    }
}

} // namespace chirpscope::ui
