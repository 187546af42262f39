#include "ui/features/summary/summary_page.h"

#include "ui/frame/panels/value_text.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QHeaderView>
#include <QScrollBar>
#include <QSplitter>
#include <QTableView>

namespace chirpscope::ui {
namespace {

/// Whether the recordings go through midnight and not through noon. The first key is the hour.
bool isNocturnal(const Summary& byHour) {
    const auto has = [&](const char* hour) {
        return std::ranges::any_of(byHour.rows,
                                   [&](const SummaryRow& row) { return row.values[0] == hour; });
    };
    return has("23") && has("0") && !has("12");
}

} // namespace

SummaryPage::SummaryPage(Workspace& workspace, SurveyFeed& feed)
    : workspace_(workspace), feed_(feed), site_(choiceBox("summary_site", tr("Site to count"))),
      label_(choiceBox("summary_label", tr("Label to count"))),
      level_(choiceBox("summary_level", tr("Level to count"))),
      confirmed_(new QCheckBox(tr("Leave out candidates"))), model_(new SummaryTable(this)),
      table_(new QTableView), charts_(new ChartTabs), across_(new QSplitter),
      job_(workspace.jobs, Lane::Foreground) {
    setObjectName("summary_page");

    setFocusProxy(table_);
    table_->setObjectName("summary_table");
    table_->setAccessibleName(tr("Counts"));
    table_->setModel(model_);
    styleAsList(*table_);
    table_->setSelectionMode(QTableView::SingleSelection);
    table_->horizontalHeader()->setResizeContentsPrecision(50);
    table_->horizontalHeader()->setMaximumSectionSize(48 * fontMetrics().horizontalAdvance('0'));

    QLayout* controls = makeControls();
    across_->setChildrenCollapsible(false);
    across_->addWidget(makeTableSide());
    across_->addWidget(charts_);
    across_->setStretchFactor(1, 1);
    connect(across_, &QSplitter::splitterMoved, this, [this] { fitsTable_ = false; });
    auto* column = packed<QVBoxLayout>(this);
    column->addLayout(controls);
    column->addWidget(across_, 1);
    column->addWidget(remarks_);

    connect(table_, &QTableView::activated, this, [this](const QModelIndex& index) {
        const SummaryRow& row = model_->rowAt(index.row());
        choose(row.events, row.values.join(", "));
    });
    connect(charts_, &ChartTabs::eventsChosen, this, &SummaryPage::choose);
    connect(charts_, &ChartTabs::styleChosen, this, &SummaryPage::recount);
    connect(&feed, &SurveyFeed::changed, this, [this] {
        offerChoices();
        recount();
    });
    connect(&feed, &SurveyFeed::stopped, this, [this] {
        remarks_->say({tr("Stopped, so this is not up to date.")},
                      tr("Come back to this page to count again."));
    });
    feed.watch(this);
}

QLayout* SummaryPage::makeControls() {
    auto* row = new QHBoxLayout;
    row->setContentsMargins(8, 4, 4, 4);
    row->setSpacing(6);
    row->addWidget(faintLabel(tr("Count")));
    row->addWidget(level_);
    row->addWidget(label_);
    row->addWidget(faintLabel(tr("at")));
    row->addWidget(site_);
    for (QComboBox* box : {level_, label_, site_}) {
        box->setMinimumContentsLength(box == label_ ? 24 : 16);
        connect(box, &QComboBox::currentIndexChanged, this, &SummaryPage::recount);
    }
    confirmed_->setObjectName("summary_confirmed");
    confirmed_->setChecked(true);
    confirmed_->setToolTip(tr("Count only the events that a person has drawn or accepted"));
    confirmed_->setFocusPolicy(Qt::TabFocus);
    connect(confirmed_, &QCheckBox::toggled, this, &SummaryPage::recount);
    row->addSpacing(6);
    row->addWidget(confirmed_);
    row->addStretch();

    return row;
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
    if (counts_.survey) {
        exportFrom(*this, workspace_, tr("Export the Counts"), "summary.csv", plainTableFormats(),
                   [table = counts_.table](const QString& path, const Task& /*task*/) {
                       writeSummary(path, *table);
                   });
    }
}

void SummaryPage::exportChart(std::size_t tab, const QString& name) {
    if (counts_.survey) {
        exportFrom(*this, workspace_, tr("Export as a Figure or a Table"), name,
                   figureFormats() + plainTableFormats(),
                   [chart = counts_.charts[tab]](const QString& path, const Task& task) {
                       isFigurePath(path) ? saveChart(path, *chart, task)
                                          : writeSummary(path, chart->summary());
                   });
    }
}

void SummaryPage::showEvent(QShowEvent* /*event*/) {
    if (counts_.survey != feed_.survey()) {
        recount();
    }
}

void SummaryPage::resizeEvent(QResizeEvent* /*event*/) {
    fitTable();
}

void SummaryPage::offerChoices() {
    const QStringList keys = summaryKeys(*feed_.survey());
    const bool firstWithSites = feed_.sites().size() > 1 && site_->count() <= 2;
    for (QComboBox* box : keys_) {
        offer(*box, keys, box == keys_[0] ? QString() : "–");
    }
    if (firstWithSites && !chosenIn(*keys_[1])) {
        const QSignalBlocker quiet(keys_[1]);
        keys_[1]->setCurrentText(feed_.survey()->recordingColumns.front());
    }
    QStringList levels;
    for (int level = 1; level <= feed_.depth(); ++level) {
        levels << levelName(level);
    }
    offer(*level_, levels);
    level_->setHidden(levels.size() < 2);
    offer(*site_, feed_.sites(), tr("All sites"));
    offer(*label_, feed_.labels(), tr("All labels"));
}

SummaryPage::Counts SummaryPage::count(const SurveyFeed::Snapshot& survey, SummaryOptions options,
                                       CountStyle style, const Task& task) {
    // More bars than this could be neither read nor printed.
    constexpr std::size_t mostBars = 300;
    auto table = std::make_shared<const Summary>(summarise(*survey, options, task));
    const QString firstKey = options.keys.value(0);
    const auto by = [&](const QStringList& keys) {
        options.keys = keys + survey->recordingColumns.mid(0, style.bySite ? 1 : 0);
        return summarise(*survey, options, task);
    };
    Summary byHour = by({"hour", "label"});
    style.byNight = isNocturnal(byHour);
    // The bars follow the table's first key, unless the other charts show that already.
    const bool ownKey = !QStringList{"date", "night", "hour"}.contains(firstKey) &&
                        !(style.bySite && firstKey == survey->recordingColumns.value(0)) &&
                        table->rows.size() <= mostBars;
    const auto labels = labelBars(by({ownKey ? firstKey : "label"}), style);
    const auto map = activityMap(by({style.byNight ? "night" : "date", "hour"}), style);
    const auto hours = hourBars(std::move(byHour), style);
    return {survey, table, {labels, hours, map}};
}

void SummaryPage::recount() {
    if (!feed_.survey() || !isVisible()) {
        return;
    }
    SummaryOptions options;
    options.keys.clear();
    for (const QComboBox* box : keys_) {
        if (const auto key = chosenIn(*box)) {
            options.keys << *key;
        }
    }
    options.level = level_->currentIndex() + 1;
    options.label = chosenIn(*label_);
    options.site = chosenIn(*site_);
    options.confirmedOnly = confirmed_->isChecked();
    charts_->offerSites(!options.site && feed_.sites().size() > 1);
    CountStyle style = charts_->chosenStyle();
    if (options.label) {
        style.subject = StyledText::label(label_->currentText(), style.italicNames);
    }
    if (options.site) {
        style.subject += (options.label ? ", " : "") + printableText(site_->currentText());
    }
    style.colours = coloursOfLabels(feed_.labels(), workspace_.labels());
    job_.onFailure = [this](const QString& message) {
        display({});
        remarks_->say({message}, {});
    };
    job_.start([survey = feed_.survey(), options,
                style](const Task& task) { return count(survey, options, style, task); },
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
    remarks_->say(warnings,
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

void SummaryPage::choose(const std::vector<SurveyedEvent>& events, const QString& title) {
    if (!events.empty() && feed_.isCurrent(counts_.survey)) {
        emit eventsChosen(events, title);
    }
}

} // namespace chirpscope::ui
