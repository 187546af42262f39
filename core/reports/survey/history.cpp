#include "core/reports/survey/history.h"

#include "core/base/error.h"
#include "core/reports/survey/summary_key.h"

#include <QSet>

namespace chirpscope {

const SummaryRow* DetectionHistory::Row::at(qsizetype occasion) const {
    const auto cell = cells.find(occasion);
    return cell == cells.end() ? nullptr : cell->second;
}

DetectionHistory::Outcome DetectionHistory::Row::outcomeAt(qsizetype occasion) const {
    const SummaryRow* cell = at(occasion);
    return cell == nullptr         ? Outcome::NotSearched
           : !cell->events.empty() ? Outcome::Found
           : cell->wasSearched     ? Outcome::NotFound
                                   : Outcome::NotSearched;
}

DetectionHistory::DetectionHistory(std::shared_ptr<const Summary> summary)
    : summary_(std::move(summary)) {
    QSet<QString> distinct;
    for (const SummaryRow& row : summary_->rows) {
        distinct << row.values.back();
    }
    const QStringList values = distinct.values();
    occasions_.resize(values.size());
    QHash<QString, qsizetype> places;
    for (qsizetype number = 0; const int rank : ranksOf(values)) {
        occasions_[rank] = values[number++];
        places.insert(occasions_[rank], rank);
    }
    for (const SummaryRow& row : summary_->rows) {
        const QStringList others = row.values.first(row.values.size() - 1);
        if (rows_.empty() || rows_.back().values != others) {
            rows_.push_back({others});
        }
        rows_.back().cells[places[row.values.back()]] = &row;
    }
    // Each takes a byte or two of the file, and no model could be fitted to more.
    constexpr qsizetype mostCells = 100'000'000;
    if (std::ssize(rows_) * occasions_.size() > mostCells) {
        throw Error("The history would have more than 100 million cells. Take longer occasions.");
    }
}

} // namespace chirpscope
