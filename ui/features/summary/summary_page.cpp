#include "ui/features/summary/summary_page.h"

#include "core/reports/survey/summary_output.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QHeaderView>
#include <QScrollBar>
#include <QSet>
#include <QSplitter>
#include <QTableView>

namespace chirpscope::ui {
namespace {

/// The sites go across the matrix that compares them, unless there are too many to be named there.
QStringList matrixKeysOf(const FieldSurvey& survey) {
    constexpr qsizetype mostAcross = 20;
    QSet<QString> sites;
    for (const SurveyedRecording& recording : survey.recordings) {
        sites << recording.site;
    }
    const QString& site = survey.recordingColumns.front();
    return sites.size() > std::max(mostAcross, survey.labels.size()) ? QStringList{site, "label"}
                                                                     : QStringList{"label", site};
}

/// The key of the chart by hour: the first of the table's that counts hours.
QString hourKeyAmong(const QStringList& keys) {
    const QStringList hours{"hour", "sunrise_hour", "sunset_hour"};
    const auto found = std::ranges::find_first_of(keys, hours);
    return found == keys.end() ? hours.front() : *found;
}

} // namespace

SummaryPage::SummaryPage(Workspace& workspace, EventsModel& model, SurveyFeed& feed)
    : CountPage(workspace, model, feed, "summary"), model_(new SummaryTable(this)),
      table_(new QTableView), charts_(new ChartTabs), across_(new QSplitter) {
    setFocusProxy(table_);
    table_->setObjectName("summary_table");
    table_->setAccessibleName(tr("Counts"));
    table_->setModel(model_);
    styleAsList(*table_);
    table_->setSelectionMode(QTableView::SingleSelection);
    table_->horizontalHeader()->setResizeContentsPrecision(50);
    table_->horizontalHeader()->setMaximumSectionSize(48 * fontMetrics().horizontalAdvance('0'));

    across_->setChildrenCollapsible(false);
    across_->addWidget(makeTableSide());
    across_->addWidget(charts_);
    across_->setStretchFactor(1, 1);
    connect(across_, &QSplitter::splitterMoved, this, [this] { fitsTable_ = false; });
    setBody(across_);

    connect(table_, &QTableView::activated, this, [this](const QModelIndex& index) {
        const SummaryRow& row = model_->rowAt(index.row());
        choose(counts_.survey, row.events, row.values.join(", "));
    });
    connect(charts_, &ChartTabs::eventsChosen, this,
            [this](const std::vector<SurveyedEvent>& events, const QString& title) {
                choose(counts_.survey, events, title);
            });
    connect(charts_, &ChartTabs::styleChosen, this, &SummaryPage::recount);
    job().onFailure = [this](const QString& message) {
        display({});
        remarks().say({message}, {});
    };
}

QWidget* SummaryPage::makeTableSide() {
    auto* row = new QHBoxLayout;
    row->setContentsMargins(8, 2, 4, 4);
    row->setSpacing(6);
    row->addWidget(faintLabel(tr("A row for each")));
    for (int number = 1; QComboBox * &box : keys_) {
        box = choiceBox(QString("summary_key_%1").arg(number),
                        tr("Column %1 to count by").arg(number));
        connect(box, &QComboBox::currentIndexChanged, this, &SummaryPage::recount);
        row->addWidget(box, 1);
        ++number;
    }
    auto* side = new QWidget;
    auto* column = packed<QVBoxLayout>(side);
    column->addLayout(row);
    column->addWidget(table_, 1);
    return side;
}

void SummaryPage::exportTable() {
    if (isReady(counts_.survey != nullptr)) {
        exportFrom(*this, workspace(), tr("Export the Counts"), "summary.csv", plainTableFormats(),
                   [table = counts_.table](const QString& path, const Task& /*task*/) {
                       writeSummary(path, *table);
                   });
    }
}

void SummaryPage::exportChart(std::size_t tab, const QString& name) {
    if (isReady(counts_.survey != nullptr)) {
        exportFrom(*this, workspace(), tr("Export as a Figure or a Table"), name,
                   figureFormats() + plainTableFormats(),
                   [chart = counts_.charts[tab]](const QString& path, const Task& task) {
                       isFigurePath(path) ? saveChart(path, *chart, task)
                                          : writeSummary(path, chart->summary());
                   });
    }
}

void SummaryPage::resizeEvent(QResizeEvent* /*event*/) {
    fitTable();
}

void SummaryPage::offerChoices() {
    CountPage::offerChoices();
    QStringList keys = summaryKeys(*feed().survey());
    if (!keys.contains("sunrise_hour")) { // choosing one says what it needs
        keys = keys.first(keys.indexOf("week") + 1) + QStringList{"sunrise_hour", "sunset_hour"} +
               keys.sliced(keys.indexOf("week") + 1);
    }
    for (QComboBox* box : keys_) {
        offer(*box, keys, box == keys_[0] ? QString() : "–");
    }
    const bool hasSites = feed().sites().size() > 1;
    if (!std::exchange(hasOfferedSites_, hasSites) && hasSites && !chosenIn(*keys_[1])) {
        const QSignalBlocker quiet(keys_[1]);
        keys_[1]->setCurrentText(feed().survey()->recordingColumns.front());
    }
}

SummaryPage::Counts SummaryPage::countsOf(const SurveyFeed::Snapshot& survey,
                                          SummaryOptions options, CountStyle style,
                                          const Task& task) {
    // More bars than this could be neither read nor printed.
    constexpr std::size_t mostBars = 300;
    auto table = std::make_shared<const Summary>(summarise(*survey, options, task));
    const QString firstKey = options.keys.value(0);
    const QString hourKey = hourKeyAmong(options.keys);
    const QStringList site = survey->recordingColumns.first(1);
    const auto by = [&](const QStringList& keys) {
        options.keys = style.bySite ? keys + site : keys;
        return summarise(*survey, options, task);
    };
    style.byNight = isNocturnal(*survey);
    // The bars follow the table's first key, unless the other charts show that already.
    const bool ownKey = !QStringList{"date", "night", hourKey}.contains(firstKey) &&
                        !(style.bySite && firstKey == site.front()) &&
                        table->rows.size() <= mostBars;
    const auto labels = labelBars(by({ownKey ? firstKey : "label"}), style);
    const auto map = activityMap(by({style.byNight ? "night" : "date", "hour"}), style);
    const auto hours = hourBars(by({hourKey, "label"}), style);
    style.bySite = false;
    return {survey, table, {labels, hours, map, siteMatrix(by(matrixKeysOf(*survey)), style)}};
}

void SummaryPage::count() {
    SummaryOptions options = chosenOptions();
    options.keys.clear();
    for (const QComboBox* box : keys_) {
        if (const auto key = chosenIn(*box)) {
            options.keys << *key;
        }
    }
    charts_->offerSites(!options.site && feed().sites().size() > 1);
    job().start([survey = feed().survey(), options, style = withSubject(charts_->chosenStyle())](
                    const Task& task) { return countsOf(survey, options, style, task); },
                [this](Counts counts) { display(std::move(counts)); });
}

void SummaryPage::display(Counts counts) {
    counts_ = std::move(counts);
    const int scrolled = table_->verticalScrollBar()->value();
    model_->setSummary(counts_.table ? counts_.table : std::make_shared<const Summary>());
    fitTable();
    table_->verticalScrollBar()->setValue(scrolled);
    charts_->setCharts(counts_.charts);
    if (!counts_.survey) {
        return;
    }
    const Summary& byDate = counts_.charts[ChartTabs::ByDateAndHour]->summary();
    QStringList warnings = counts_.table->warnings + byDate.warnings;
    warnings.removeDuplicates();
    std::size_t undrawn = 0;
    for (const SummaryRow& row : byDate.rows) {
        undrawn += row.values[0].isEmpty() ? row.events.size() : 0;
    }
    if (undrawn > 0) {
        warnings.prepend(
            tr("Events with no clock time (%1) are not in the charts by hour.").arg(undrawn));
    }
    if (std::cmp_greater(std::max(feed().sites().size(), feed().labels().size()), mostMatrixRows)) {
        warnings << tr("The chart that compares sites has only the %1 rows with most events.")
                        .arg(mostMatrixRows);
    }
    std::size_t offAxis = 0;
    const Summary& byHour = counts_.charts[ChartTabs::ByHour]->summary();
    for (const SummaryRow& row : byHour.rows) {
        const int hour = row.values[0].toInt();
        offAxis += byHour.keys[0] != "hour" && (hour < -12 || hour >= 12) ? row.events.size() : 0;
    }
    if (offAxis > 0) {
        warnings << tr("Events more than 12 hours from the sun's rising or setting (%1) are not in "
                       "the chart by hour.")
                        .arg(offAxis);
    }
    remarks().say(warnings,
                  tr("Click a bar or a cell, or double-click a row, to go to its events."));
}

void SummaryPage::fitTable() {
    for (int column = 0; column < model_->columnCount({}); ++column) {
        // A heading would ask for room for a sort arrow, which few of them ever show.
        const QString heading =
            model_->headerData(column, Qt::Horizontal, Qt::DisplayRole).toString();
        table_->setColumnWidth(
            column, std::max(static_cast<QAbstractItemView*>(table_)->sizeHintForColumn(column) + 4,
                             fontMetrics().horizontalAdvance(heading + "00")));
    }
    if (fitsTable_) {
        const int wanted = table_->horizontalHeader()->length() +
                           table_->verticalScrollBar()->sizeHint().width() +
                           2 * across_->handleWidth();
        const int taken = std::min(wanted, across_->width() / 2);
        across_->setSizes({taken, across_->width() - taken});
    }
}

} // namespace chirpscope::ui
