#pragma once

#include "core/document/nesting.h"
#include "ui/model/document.h"
#include "ui/model/sequence.h"

#include <limits>

namespace chirpscope::ui {

struct ShownEvents;

/// An event where it is kept. Valid until the next change.
struct EventRef {
    std::size_t recording;
    /// With the times of its own recording.
    const Event& event;
    /// What the table adds to those times: in a sequence, the start of that recording.
    double offset = 0;
};

/// A view of the document: the events of what is shown, or of every recording, as rows, and their
/// selection. A candidate is hidden while its score is under its threshold.
class EventList : public QObject {
    Q_OBJECT

public:
    static constexpr int noRow = -1;
    static constexpr double noThreshold = std::numeric_limits<double>::lowest();
    using Rows = std::map<int, Event>;

    /// The owner of `shown` keeps it up to date, and then calls follow() or showAnew().
    EventList(Document& document, const Sequence& shown);
    ~EventList() override;
    void follow(const DocumentChange& change);
    void showAnew();

    /// Whether the rows are those of every recording, and not only of what is shown.
    bool listsAll() const { return listsAll_; }
    void setListsAll(bool all);

    /// With every candidate, hidden or not.
    int size() const { return size_; }
    /// With its times on the spectrogram if it is shown, else with those of its own recording.
    const Event& at(int row) const;
    EventRef refAt(int row) const;
    /// Whether the row's recording is shown.
    bool isShown(int row) const { return partAt(row).shown; }
    /// The rows of the recordings that are shown.
    std::vector<int> shownRows() const;
    /// The row of a recording's event number `place`, or noRow if that recording is not listed.
    int rowOf(std::size_t recording, int place) const;
    /// Of any recording's events, listed or not. Valid until the next change.
    const Nesting& nestingIn(std::size_t recording) const;
    /// As Nesting::levelOf().
    int levelOf(const EventRef& ref) const;
    /// The highest level among the rows.
    int depth() const;
    /// noRow if it has no parent.
    int parentRow(int row) const;
    int elementCount(int row) const;
    /// The times of the event's elements, in its own recording.
    std::vector<Interval> timesOfElements(const EventRef& ref) const;
    /// `rows` with their elements at every depth, in rising order.
    std::vector<int> withElements(const std::vector<int>& rows) const;
    /// The project that the rows are of.
    const Project& project() const { return *project_; }
    /// What tables call a recording.
    const QString& nameOf(std::size_t recording) const { return names_.at(qsizetype(recording)); }
    /// Changes whenever recordings come or go, and indices with them.
    int listRevision() const { return listRevision_; }
    /// The user's own.
    const QStringList& columns() const { return project_->extraColumns; }
    /// A copy of the events of the recordings that are shown, with every candidate.
    EventTable table() const;
    QUndoStack& history() { return document_.history(); }
    /// Finds the rows on the spectrogram, by time. Valid until the next change.
    const ShownEvents& index() const;
    /// Takes the rows that are false here off the spectrograms. Empty leaves all of them there.
    void setPassing(std::vector<bool> passing);

    /// It signs the boxes that are drawn and the verdicts that are given.
    QString author;

    // Each of these is one undo step, or none if it changes nothing. Times are as at() has them.
    /// The label that was last given, which a new box takes.
    const QString& lastLabel() const { return lastLabel_; }
    /// Gives the event the next free id of its recording, and selects it. Within an event that has
    /// elements, it becomes one of them.
    void add(Event event);
    void add(std::vector<Event> events, const QString& what);
    /// Each event goes to the recording whose path is its `file`, else to what is shown. Returns
    /// how many had to take a new id because theirs was in use. Their labels fill an empty list.
    /// `also` makes a further change in the same undo step.
    int import(EventTable imported, const Document::Edit& also = {});
    /// Correcting the box of a candidate accepts it.
    void replace(int row, const Event& event, const QString& what);
    void replace(Rows events, const QString& what);
    /// `labelToList` joins the label list in the same step, if it is new.
    void edit(const std::vector<int>& rows, const QString& what,
              const std::function<void(Event&)>& change, const QString& labelToList = {});
    /// Confirms the candidates among `rows`, and gives all of `rows` the `label` if there is one.
    void accept(const std::vector<int>& rows, const std::optional<QString>& label = {});
    /// Moves the proposals among them to their recording's `rejected`. Other events stay.
    void reject(std::vector<int> rows);
    /// Their elements go with them.
    void remove(const std::vector<int>& rows, const QString& what);
    /// As setParent() and groupEvents() do, in each recording. The first throws as that does.
    void setParent(const std::vector<int>& rows, const QString& parent);
    void group(const std::vector<int>& rows);
    void removeSelected();
    /// In every recording: adds one of the user's own columns if `from` is empty, removes one with
    /// its cells if `to` is, and otherwise renames it.
    void changeColumn(const QString& from, const QString& to);

    /// The project's, which counts and exports obey.
    const Thresholds& thresholds() const { return document_.project().thresholds; }
    /// Neither is an undo step. The second leaves the rows as they are until catchUp(), so that no
    /// tile goes from under the user's hand.
    void setThresholds(const Thresholds& thresholds);
    void setThresholdsQuietly(const Thresholds& thresholds);
    void catchUp();
    /// Thresholds::ofDetectors, or noThreshold.
    double threshold() const { return thresholds().ofDetectors.value_or(noThreshold); }
    void setThreshold(double score);
    /// Which of the candidates under their thresholds are shown all the same, to be judged.
    enum class Weak { None, Near, All };
    void showWeak(Weak weak);
    /// The thresholds by which rows are hidden now.
    const Thresholds& hiding() const { return hiding_; }
    bool isHidden(const Event& event) const { return hiding_.hides(event); }
    /// What the rows hold, known without a look at each.
    struct Census {
        int candidates = 0;
        int scored = 0;
        /// Those that are confirmed under another label than the proposed one.
        int relabelled = 0;
        /// Each holds at most two, which tells whether there are several.
        QStringList sources{};
        QStringList authors{};
    };
    Census census() const;
    /// The rows that the last change took away, as they were, and those that it brought or edited.
    /// Empty outside the signals of a change, and if recordings or columns came or went.
    struct RowChange {
        std::vector<int> gone;
        std::vector<int> arrived;
    };
    const std::optional<RowChange>& rowChange() const { return rowChange_; }
    /// The rows of the candidates that are over the threshold, or of those that are hidden.
    std::vector<int> candidateRows(bool hidden = false) const;
    /// Calls `use(row, ref)` for every row, in order.
    template <typename Use>
    void forEach(const Use& use) const {
        for (const Part& part : parts_) {
            int row = part.firstRow;
            for (const Event& event : part.own) {
                use(row++, EventRef{part.recording, event, listsAll_ ? 0 : part.offset});
            }
        }
    }

    /// In ascending order.
    const std::vector<int>& selectedRows() const { return selected_; }
    bool isSelected(int row) const { return std::ranges::binary_search(selected_, row); }
    /// The selected row that the panes and the panel are for, or noRow. Its recording may still be
    /// opening.
    int currentRow() const { return current_; }
    /// noRow selects nothing. Hidden rows are never selected.
    void select(int row);
    void select(std::vector<int> rows, int current);

    /// What the current event, or a new one, looks like in the middle of a drag.
    const std::optional<Event>& draft() const { return draft_; }
    void setDraft(std::optional<Event> draft);
    /// The current event, if its recording is shown.
    const Event* currentEvent() const;
    /// The draft, else that.
    std::optional<Event> shownEvent() const;

    /// Every label in use in the project, sorted.
    QStringList labels() const;

signals:
    /// Rows or columns are about to come or go, and then have.
    void aboutToRestructure();
    void restructured();
    /// Some rows have other contents.
    void rowsEdited();
    /// The project's thresholds have changed.
    void thresholdChanged();
    /// Other candidates are hidden.
    void hidingChanged();
    void scopeChanged();
    /// Other rows pass the filter.
    void passingChanged();
    void lastLabelChanged();
    /// Boxes have come, gone or moved, or have another track or parent. A new label does not
    /// count. `rows` are all that can have a new box; without them, any row can.
    void boxesChanged(const std::optional<std::vector<int>>& rows);
    /// After any change to the rows or to the threshold.
    void changed();
    void selectionChanged();
    void draftChanged();

private:
    /// The rows of one recording.
    struct Part {
        std::size_t recording = 0;
        int firstRow = 0;
        bool shown = false;
        double offset = 0;
        SharedList<Event> own{};
        /// `own`, later by `offset`.
        SharedList<Event> placed{};
    };
    /// The index of a recording, and that of an event in it.
    using Place = std::pair<std::size_t, int>;
    using NewPlace = std::function<std::optional<Place>(Place)>;

    const Part& partAt(int row) const;
    Place placeOf(int row) const;
    /// For each recording among `rows`, their places in it in rising order.
    std::map<std::size_t, std::vector<int>> byRecording(std::vector<int> rows) const;
    /// Takes the rows afresh from the document.
    void rebuild();
    /// The same, for rows that come or go. The selection keeps to its events, which `newPlace`
    /// finds. Returns whether it has lost any. With `takesShown`, the rows become those of the
    /// owner's sequence. `otherRecordings` says that recordings have come or gone. `in` is what an
    /// edit brought.
    bool restructure(const NewPlace& newPlace, bool takesShown, bool otherRecordings = false,
                     const ProjectPatch* in = nullptr);
    /// The rows of the events of `side`, while the rows are those of that side of a change.
    std::vector<int> rowsIn(const ProjectPatch& side) const;
    Thresholds wantedHiding() const;
    bool setSelection(std::vector<int> rows, int current);
    void setLastLabel(const QString& label);

    Document& document_;
    const Sequence& owners_;
    /// What the rows are of. It takes after `owners_` only when the views are told, so that an edit
    /// in between cannot swap the rows under them.
    Sequence shown_;
    Document::Snapshot project_ = document_.snapshot();
    QStringList names_;
    int listRevision_ = 0;
    bool listsAll_ = false;
    std::vector<Part> parts_;
    /// Most look-ups are for the part of the last one.
    mutable std::size_t lastPart_ = 0;
    int size_ = 0;
    mutable std::unique_ptr<ShownEvents> index_;
    /// By recording, each with the list that it is of.
    mutable std::map<std::size_t, std::pair<SharedList<Event>, Nesting>> nestings_;
    std::vector<bool> passing_;
    QString lastLabel_;
    Weak weak_ = Weak::None;
    Thresholds hiding_;
    std::optional<RowChange> rowChange_;
    /// By recording, each with the list that it is of.
    mutable std::map<std::size_t, std::pair<SharedList<Event>, Census>> censuses_;
    std::vector<int> selected_;
    int current_ = noRow;
    std::optional<Event> draft_;
};

} // namespace chirpscope::ui
