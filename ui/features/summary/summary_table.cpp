#include "ui/features/summary/summary_table.h"

#include "core/base/number_text.h"
#include "ui/features/summary/count_charts.h"
#include "ui/features/summary/page_tools.h"
#include "ui/frame/style/theme.h"

namespace chirpscope::ui {
namespace {

/// The columns after the keys.
enum Figure { Events, Recorded, Rate, FigureCount };

} // namespace

void SummaryTable::setSummary(std::shared_ptr<const Summary> summary) {
    beginResetModel();
    summary_ = std::move(summary);
    rows_.clear();
    for (const SummaryRow& row : summary_->rows) {
        rows_.push_back(&row);
    }
    if (sortColumn_ >= 0 && sortColumn_ < keyCount() + FigureCount) {
        std::vector<std::pair<std::pair<double, QString>, const SummaryRow*>> keyed;
        keyed.reserve(rows_.size());
        for (const SummaryRow* row : rows_) {
            keyed.push_back({{numberAt(*row, sortColumn_).value_or(-HUGE_VAL),
                              naturalSortKey(row->values.value(sortColumn_))},
                             row});
        }
        std::ranges::stable_sort(keyed, [this](const auto& a, const auto& b) {
            return sortOrder_ == Qt::AscendingOrder ? a.first < b.first : b.first < a.first;
        });
        std::ranges::transform(keyed, rows_.begin(),
                               [](const auto& entry) { return entry.second; });
    }
    endResetModel();
}

void SummaryTable::sort(int column, Qt::SortOrder order) {
    sortColumn_ = column;
    sortOrder_ = order;
    setSummary(summary_);
}

int SummaryTable::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(rows_.size());
}

int SummaryTable::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : keyCount() + FigureCount;
}

std::optional<double> SummaryTable::numberAt(const SummaryRow& row, int column) const {
    switch (column - keyCount()) {
    case Events:
        return static_cast<double>(row.events.size());
    case Recorded:
        return row.recordedSeconds;
    case Rate:
        return row.eventsPerHour;
    default:
        return parseNumber(row.values[column].toStdString());
    }
}

QVariant SummaryTable::data(const QModelIndex& index, int role) const {
    const int column = index.column();
    if (role == Qt::TextAlignmentRole) {
        return (Qt::AlignVCenter | (column < keyCount() ? Qt::AlignLeft : Qt::AlignRight)).toInt();
    }
    if (role != Qt::DisplayRole || !index.isValid()) {
        return {};
    }
    const SummaryRow& row = rowAt(index.row());
    if (column < keyCount()) {
        return keyText(row.values[column]);
    }
    const std::optional<double> number = numberAt(row, column);
    return !number                           ? QString()
           : column == keyCount() + Recorded ? recordedText(*number)
                                             : qs(roundedText(*number, 3));
}

QVariant SummaryTable::headerData(int section, Qt::Orientation orientation, int role) const {
    if (role != Qt::DisplayRole || orientation != Qt::Horizontal) {
        return {};
    }
    return (summary_->keys +
            QStringList{Chart::tr("Events"), Chart::tr("Recorded"), Chart::tr("Per hour")})
        .value(section);
}

} // namespace chirpscope::ui
