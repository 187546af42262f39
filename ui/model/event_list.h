#pragma once

#include "core/document/event.h"

#include <QObject>
#include <QUndoStack>

#include <limits>
#include <map>
#include <memory>

namespace chirpscope::ui {

class EventIndex;

/// The open recording's events, their selection and their undo history. Events are known by row.
/// An event with a candidateScore is a candidate: it is hidden while its score is under the
/// threshold, and is exported only once it has been accepted.
class EventList : public QObject {
    Q_OBJECT

public:
    static constexpr int noRow = -1;
    static constexpr double noThreshold = std::numeric_limits<double>::lowest();
    using Rows = std::map<int, Event>;

    EventList();
    ~EventList() override;

    /// With every candidate, hidden or not.
    const EventTable& table() const { return table_; }
    /// Without the candidates: what is exported.
    EventTable confirmed() const;
    int size() const { return static_cast<int>(table_.events.size()); }
    const Event& at(int row) const { return table_.events[row]; }
    QUndoStack& history() { return history_; }
    /// Finds the events that are not hidden, by time. Valid until the next change.
    const EventIndex& index() const;

    /// Replaces the list, and empties its history.
    void reset(EventTable table = {});

    // Each of these is one undo step, or none if it changes nothing.
    /// Gives the event the next free id, and selects it.
    void add(Event event);
    void add(std::vector<Event> events, const QString& what);
    /// A detector's run. Leaves out those whose very box is in the list already, and returns how
    /// many it added. The other events and the selection stay as they are.
    int addCandidates(std::vector<Event> candidates, const QString& what);
    /// Returns how many events had to take a new id because theirs was in use.
    int import(EventTable imported);
    void replace(int row, const Event& event, const QString& what);
    void replace(Rows events, const QString& what);
    void edit(const std::vector<int>& rows, const QString& what,
              const std::function<void(Event&)>& change);
    /// Naming a candidate accepts it.
    void relabelSelected(const QString& label);
    /// Confirms the candidates among `rows`, and gives all of `rows` the `label` if there is one.
    /// A candidate's score moves to the column "score".
    void accept(const std::vector<int>& rows, const std::optional<QString>& label = {});
    void remove(const std::vector<int>& rows, const QString& what);
    void removeSelected();
    /// Adds one of the user's own columns if `from` is empty, removes one with its cells if `to`
    /// is, and otherwise renames it.
    void changeColumn(const QString& from, const QString& to);

    double threshold() const { return threshold_; }
    /// Not an undo step: it changes only what is shown.
    void setThreshold(double score);
    bool isHidden(const Event& event) const {
        return event.candidateScore && *event.candidateScore < threshold_;
    }
    /// The rows of the candidates that are shown, or of those that are hidden.
    std::vector<int> candidateRows(bool hidden = false) const;

    /// In ascending order.
    const std::vector<int>& selectedRows() const { return selected_; }
    bool isSelected(int row) const { return std::ranges::binary_search(selected_, row); }
    /// The selected row that the panes and the panel show, or noRow.
    int currentRow() const { return current_; }
    /// noRow selects nothing. Hidden rows are never selected.
    void select(int row);
    void select(std::vector<int> rows, int current);

    /// What the current event, or a new one, looks like in the middle of a drag.
    const std::optional<Event>& draft() const { return draft_; }
    void setDraft(std::optional<Event> draft);
    /// The draft, else the current event.
    std::optional<Event> shownEvent() const;

    /// Whether there are events that are not, as they are now, in a table on disk.
    bool hasUnexported() const { return !table_.events.empty() && table_.events != exported_; }
    void markExported(std::vector<Event> events);

    /// Every label in use, sorted.
    QStringList labels() const;

signals:
    /// Rows or columns are about to come or go, and then have.
    void aboutToRestructure();
    void restructured();
    /// Some rows have other contents.
    void rowsEdited();
    void thresholdChanged();
    /// Shown boxes have come, gone or moved. A new label, for one, leaves them as they were.
    /// `rows` are all that can have a new box; without them, any row can.
    void boxesChanged(const std::optional<std::vector<int>>& rows);
    /// After any change to the events, to the threshold, or to what has been exported.
    void changed();
    /// After an undo or a redo, which the user should get to see.
    void replayed();
    void selectionChanged();
    void draftChanged();

private:
    class Edit;
    /// One side of an edit.
    struct State {
        Rows rows;
        QStringList columns;
        QString ravenLabelColumn;
    };

    State stateOf(Rows rows) const;
    void push(const QString& what, Rows before, State after, bool selects);
    /// Takes out the rows of `out`, puts in those of `in`, and selects them if `selectThem`.
    void apply(const State& out, const State& in, bool selectThem);
    /// `events` with free ids, in the rows after the last.
    Rows appended(std::vector<Event> events) const;
    qint64 highestId() const;

    EventTable table_;
    mutable std::unique_ptr<EventIndex> index_;
    double threshold_ = noThreshold;
    std::vector<Event> exported_;
    std::vector<int> selected_;
    int current_ = noRow;
    std::optional<Event> draft_;
    QUndoStack history_;
};

} // namespace chirpscope::ui
