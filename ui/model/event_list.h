#pragma once

#include "core/events/event.h"

#include <QObject>
#include <QUndoStack>

#include <map>

namespace chirpscope::ui {

/// The open recording's events, their selection and their undo history. Events are known by row.
class EventList : public QObject {
    Q_OBJECT

public:
    static constexpr int noRow = -1;

    const EventTable& table() const { return table_; }
    int size() const { return static_cast<int>(table_.events.size()); }
    const Event& at(int row) const { return table_.events[row]; }
    QUndoStack& history() { return history_; }

    /// Empties the list and its history.
    void clear();

    // Each of these is one undo step.
    /// Gives the event the next free id, and selects it.
    void add(Event event);
    /// Returns how many events had to take a new id because theirs was in use.
    int import(EventTable imported);
    void replace(int row, const Event& event, const QString& what);
    void relabelSelected(const QString& label);
    void removeSelected();

    /// In ascending order.
    const std::vector<int>& selectedRows() const { return selected_; }
    bool isSelected(int row) const { return std::ranges::binary_search(selected_, row); }
    /// The selected row that the panes and the panel show, or noRow.
    int currentRow() const { return current_; }
    /// noRow selects nothing.
    void select(int row);
    void select(std::vector<int> rows, int current);

    /// What the current event, or a new one, looks like in the middle of a drag.
    const std::optional<Event>& draft() const { return draft_; }
    void setDraft(std::optional<Event> draft);
    /// The draft, else the current event.
    std::optional<Event> shownEvent() const;

    /// Whether closing now would lose anything.
    bool hasUnexported() const { return !table_.events.empty() && table_.events != exported_; }
    void markExported(std::vector<Event> events);

    /// Every label in use, sorted.
    QStringList labels() const;

signals:
    /// Rows or columns are about to come or go, and then have.
    void aboutToRestructure();
    void restructured();
    void rowEdited(int row);
    /// After any change to the events, or to what has been exported.
    void changed();
    /// After an undo or a redo, which the user should get to see.
    void replayed();
    void selectionChanged();
    void draftChanged();

private:
    class Edit;
    using Rows = std::map<int, Event>;

    /// Takes out the rows of `out`, puts in those of `in`, and selects them if `selectThem`.
    void apply(const Rows& out, const Rows& in, bool selectThem);
    qint64 highestId() const;

    EventTable table_;
    std::vector<Event> exported_;
    std::vector<int> selected_;
    int current_ = noRow;
    std::optional<Event> draft_;
    QUndoStack history_;
};

} // namespace chirpscope::ui
