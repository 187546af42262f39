#pragma once

#include "core/events/table_writer.h"
#include "ui/model/event_values.h"

#include <QAbstractTableModel>

namespace chirpscope::ui {

/// The events as rows: their own columns, which can be edited, then any imported ones, then the
/// measurements. Qt::UserRole gives exact values, for sorting.
class EventsModel : public QAbstractTableModel {
    Q_OBJECT

public:
    enum Column { Id, Label, Channel, Begin, End, Duration, Low, High, OwnColumnCount };

    explicit EventsModel(Workspace& workspace);

    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    Qt::ItemFlags flags(const QModelIndex& index) const override;
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;

    int firstMeasurementColumn() const;

private:
    void updateColumns();
    bool holdsText(int column) const;
    QString textAt(const Event& event, int column) const;
    std::optional<double> numberAt(const Event& event, int column) const;
    std::string unitOf(int column) const;

    Workspace& workspace_;
    EventValues values_;
    std::vector<ValueColumn> measured_;
};

} // namespace chirpscope::ui
