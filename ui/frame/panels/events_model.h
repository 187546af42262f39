#pragma once

#include "core/tables/table_writer.h"
#include "ui/model/event_values.h"

#include <QAbstractTableModel>
#include <QTimer>

namespace chirpscope::ui {

class EventFilter;

/// The events that pass the filter, in the chosen order: their own columns, which can be edited,
/// then the user's, then the measurements. The table, the review grid and the scatter plot share
/// it. A "row" is the event list's, and a "place" is this model's.
class EventsModel : public QAbstractTableModel {
    Q_OBJECT

public:
    enum Column { Id, Label, Score, Channel, Begin, End, Duration, Low, High, OwnColumnCount };
    enum class Kind { All, Confirmed, Candidates, Unlabelled };

    explicit EventsModel(Workspace& workspace);
    ~EventsModel() override;

    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    Qt::ItemFlags flags(const QModelIndex& index) const override;
    /// Text typed into one of several selected events goes to all of them.
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;
    /// Column -1 is the order of the event list.
    void sort(int column, Qt::SortOrder order) override;

    int sortColumn() const { return static_cast<int>(headings().indexOf(sortHeading_)); }

    /// See EventFilter for what `text` can say.
    void setFilter(const QString& text, Kind kind);
    bool isFiltered() const { return !filterText_.isEmpty() || kind_ != Kind::All; }
    /// Also of an event in another recording, unless the filter uses measurements.
    bool passes(const Event& event) const;
    bool filterUsesMeasurements() const;
    /// Whether rows may yet come or go as their measurements arrive.
    bool filterIsPending() const;
    /// Empty if all of the filter was understood.
    QString filterProblem() const;

    const std::vector<int>& shownRows() const { return rows_; }
    /// -1 if the row is not shown.
    int placeOf(int row) const { return row >= 0 && row < std::ssize(places_) ? places_[row] : -1; }

    int firstMeasurementColumn() const;
    QString heading(int column) const;
    QStringList headings() const;
    bool holdsText(int column) const;
    bool isMeasured(const Event& event) const { return values_.of(event) != nullptr; }
    /// With every digit.
    QString textAt(const Event& event, int column) const;
    /// Also of text that is a number. Empty until the event has been measured.
    std::optional<double> numberAt(const Event& event, int column) const;

signals:
    /// More events have been measured.
    void valuesArrived();

private:
    void updateColumns();
    /// Of a column that does not hold text.
    std::optional<double> valueAt(const Event& event, int column) const;
    std::string unitOf(int column) const;
    std::vector<int> wantedRows();
    void sortRows(std::vector<int>& rows, int column) const;
    void adopt(std::vector<int> rows);
    /// Filters and sorts again, and disturbs the views only if that changes anything.
    void rearrange();

    Workspace& workspace_;
    mutable EventValues values_;
    std::vector<ValueColumn> measured_;
    QString filterText_;
    Kind kind_ = Kind::All;
    std::unique_ptr<EventFilter> filter_;
    /// By name, because columns come and go.
    QString sortHeading_;
    Qt::SortOrder sortOrder_ = Qt::AscendingOrder;
    std::vector<int> rows_;
    std::vector<int> places_;
    /// Rearranges now and then while values that matter to the order arrive.
    QTimer settle_;
};

} // namespace chirpscope::ui
