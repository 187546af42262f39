#include "ui/features/summary/listed_page.h"

#include "core/tables/plain_lines.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QScrollArea>
#include <QScrollBar>
#include <QTableView>

namespace chirpscope::ui {

Output ListedPage::Cells::output(const QString& path) const {
    PlainLines lines(path);
    lines.add(headings);
    for (const QStringList& row : rows) {
        QByteArrayList numbers;
        for (QString cell : row.mid(wordColumns)) {
            numbers << cell.remove("–").toUtf8();
        }
        lines.add(row.mid(0, wordColumns), numbers);
    }
    return lines.output();
}

class ListedPage::CellModel final : public QAbstractTableModel {
public:
    using QAbstractTableModel::QAbstractTableModel;

    const Cells& cells() const { return cells_; }
    void replace(Cells cells) {
        beginResetModel();
        cells_ = std::move(cells);
        endResetModel();
    }
    int rowCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : static_cast<int>(cells_.rows.size());
    }
    int columnCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : static_cast<int>(cells_.headings.size());
    }
    QVariant data(const QModelIndex& index, int role) const override {
        if (role != Qt::DisplayRole || !index.isValid()) {
            return alignment(index.column(), role);
        }
        const QString text = cells_.rows[index.row()].value(index.column());
        const bool repeats =
            index.column() == 0 && index.row() > 0 && cells_.rows[index.row() - 1].value(0) == text;
        return repeats ? QString() : text;
    }
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
        return role == Qt::DisplayRole && orientation == Qt::Horizontal
                   ? cells_.headings.value(section)
                   : alignment(section, role);
    }

private:
    QVariant alignment(int column, int role) const {
        const Qt::Alignment side = column < cells_.wordColumns ? Qt::AlignLeft : Qt::AlignRight;
        return role == Qt::TextAlignmentRole ? (side | Qt::AlignVCenter).toInt() : QVariant();
    }

    Cells cells_;
};

ListedPage::ListedPage(Workspace& workspace, EventsModel& model, SurveyFeed& feed,
                       const QString& name, const QString& chartName)
    : workspace_(workspace), model_(model), feed_(feed), controls_(new QHBoxLayout),
      cells_(new CellModel(this)), table_(new QTableView),
      view_(new ChartView(name + "_chart", chartName)), job_(workspace.jobs, Lane::Foreground) {
    setObjectName(name);
    table_->setObjectName(name + "_table");
    table_->setAccessibleName(tr("%1, as a table").arg(chartName));
    table_->setModel(cells_);
    styleAsList(*table_);
    table_->setSortingEnabled(false);
    table_->setSelectionMode(QTableView::SingleSelection);
    table_->horizontalHeader()->setResizeContentsPrecision(200);
    table_->horizontalHeader()->setMaximumSectionSize(32 * fontMetrics().horizontalAdvance('0'));
    table_->hide();
    auto* scrolled = new QScrollArea;
    scrollVertically(*scrolled, view_);
    controls_->setContentsMargins(8, 4, 4, 4);
    controls_->setSpacing(6);
    auto* across = packed<QHBoxLayout>();
    across->addWidget(table_);
    across->addWidget(scrolled, 1);
    auto* column = packed<QVBoxLayout>(this);
    column->addLayout(controls_);
    column->addLayout(across, 1);
    column->addWidget(remarks_);

    soon_.setSingleShot(true);
    connect(&soon_, &QTimer::timeout, this, [this] {
        if (isVisible() && feed_.survey() && feed_.isCurrent(feed_.survey())) {
            refresh();
        }
    });
    connect(&model, &QAbstractItemModel::modelReset, this, &ListedPage::refreshSoon);
    connect(&model, &QAbstractItemModel::headerDataChanged, this, &ListedPage::refreshSoon);
    connect(&feed, &SurveyFeed::changed, this, &ListedPage::refreshSoon);
    job_.onFailure = [this](const QString& message) { showChart(nullptr, {message}, {}); };
    job_.onCancelled = [this] {
        showChart(nullptr, {tr("Stopped.")}, tr("Come back to this page to start again."));
    };
    feed.watch(this);
}

void ListedPage::refreshSoon() {
    if (isVisible() && !soon_.isActive()) {
        soon_.start(model_.list().size() / 50);
    }
}

void ListedPage::showEvent(QShowEvent* /*event*/) {
    refreshSoon();
}

std::shared_ptr<PickedEvents> ListedPage::pick(const std::vector<int>& columns) const {
    const EventList& events = model_.list();
    auto picked = std::make_shared<PickedEvents>();
    for (const int column : columns) {
        picked->columns << model_.heading(column);
    }
    for (const int row : model_.rowsOfOneLevel()) {
        const EventRef ref = events.refAt(row);
        picked->values.emplace_hint(
            picked->values.end(),
            SurveyedEvent{static_cast<int>(ref.recording), row - events.rowOf(ref.recording, 0)},
            model_.numbersAt(ref, columns));
    }
    return picked;
}

QString ListedPage::subjectOf(const PickedEvents& picked) const {
    if (picked.values.empty()) {
        return tr("No event is listed.");
    }
    const EventList& events = model_.list();
    const auto [recording, place] = picked.values.begin()->first;
    const auto count = std::ssize(picked.values);
    if (events.nestingIn(recording).levelOf(place) > 1) {
        return tr("Of %1.").arg(elementsText(count));
    }
    return (count == 1 ? tr("Of 1 event.") : tr("Of %L1 events.").arg(count)) +
           (events.depth() > 1 ? tr(" For their elements, choose that level at the top.")
                               : QString());
}

QHash<QString, QColor> ListedPage::labelColours() const {
    return coloursOfLabels(feed_.labels(), workspace_.labels());
}

void ListedPage::showChart(std::shared_ptr<const Chart> chart, const QStringList& warnings,
                           const QString& usual) {
    chart_ = std::move(chart);
    view_->setChart(chart_);
    remarks_->say(warnings, usual);
}

void ListedPage::showCells(Cells cells) {
    const int scrolled = table_->verticalScrollBar()->value();
    cells_->replace(std::move(cells));
    table_->resizeColumnsToContents();
    table_->setFixedWidth(std::min(table_->horizontalHeader()->length() +
                                       table_->verticalScrollBar()->sizeHint().width() + 4,
                                   width() / 2));
    table_->show();
    table_->verticalScrollBar()->setValue(scrolled);
}

const ListedPage::Cells& ListedPage::cells() const {
    return cells_->cells();
}

void ListedPage::exportAsShown() {
    exportWith([shown = cells()](const QString& path) { writeTogether({shown.output(path)}); });
}

bool ListedPage::isReady() {
    const bool isBehind = job_.isRunning() || soon_.isActive() || !writeTable_;
    if (isBehind || !chart_) {
        emit workspace_.succeeded(
            chart_ || job_.isRunning()
                ? tr("This page is still being worked out. Export it again in a moment.")
                : tr("This page has nothing to export."));
    }
    return !isBehind && chart_;
}

void ListedPage::exportFigure() {
    if (isReady()) {
        exportFrom(*this, workspace_, tr("Export the Figure"), objectName() + ".png",
                   figureFormats(), [chart = chart_](const QString& path, const Task& task) {
                       saveChart(path, *chart, task);
                   });
    }
}

void ListedPage::exportWith(const std::function<void(const QString& path)>& write) {
    if (isReady()) {
        exportFrom(*this, workspace_, tr("Export the Table"), objectName() + ".csv",
                   plainTableFormats(), [write](const QString& path, const Task&) { write(path); });
    }
}

} // namespace chirpscope::ui
