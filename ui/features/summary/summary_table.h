#pragma once

#include "core/reports/survey/summary.h"

#include <QAbstractTableModel>

namespace chirpscope::ui {

/// A summary's rows: their keys, then the events, the time recorded and the rate.
class SummaryTable : public QAbstractTableModel {
public:
    using QAbstractTableModel::QAbstractTableModel;

    void setSummary(std::shared_ptr<const Summary> summary);
    const SummaryRow& rowAt(int row) const { return *rows_[row]; }

    int rowCount(const QModelIndex& parent) const override;
    int columnCount(const QModelIndex& parent) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    void sort(int column, Qt::SortOrder order) override;

private:
    int keyCount() const { return static_cast<int>(summary_->keys.size()); }
    std::optional<double> numberAt(const SummaryRow& row, int column) const;

    std::shared_ptr<const Summary> summary_ = std::make_shared<Summary>();
    std::vector<const SummaryRow*> rows_;
    int sortColumn_ = -1;
    Qt::SortOrder sortOrder_ = Qt::AscendingOrder;
};

} // namespace chirpscope::ui
