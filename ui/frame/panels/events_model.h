#pragma once

#include "core/reports/timing.h"
#include "ui/frame/panels/value_text.h"
#include "ui/model/event_values.h"

#include <QAbstractTableModel>
#include <QSet>
#include <QTimer>

namespace chirpscope::ui {

class EventFilter;

/// The events that pass the filter, in the chosen order: their own columns, which can be edited,
/// then the user's, then the measurements. The table, the review grid and the scatter plot share
/// it. A "row" is the event list's, and a "place" is this model's.
class EventsModel : public QAbstractTableModel {
    Q_OBJECT

public:
    /// File, Site, Reviewed and Notes are those of the event's recording.
    enum Column {
        Id,
        File,
        Site,
        Label,
        Parent,
        Score,
        Channel,
        Begin,
        End,
        Duration,
        Low,
        High,
        Gap,
        /// The interval from begin to begin.
        Spacing,
        /// The same two from the previous event of any label.
        GapAny,
        SpacingAny,
        /// These four say where the event came from, and what was made of it.
        Verdict,
        Proposed,
        Source,
        Author,
        Reviewed,
        Notes,
        OwnColumnCount
    };
    enum class Kind { All, Confirmed, Candidates, Unlabelled, Labelled };

    /// Some events that a feature has chosen, such as those under a bar of a chart.
    struct Pick {
        /// A few words, shown with a way to let go of them.
        QString title{};
        /// Asked again after every edit. Null picks all.
        std::function<bool(const EventRef&)> holds{};
        /// If it is given, it orders the rows while no column does.
        std::function<int(const EventRef&)> rank{};
    };

    explicit EventsModel(Workspace& workspace);
    ~EventsModel() override;

    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    Qt::ItemFlags flags(const QModelIndex& index) const override;
    /// Text given to one of several selected events goes to all of them.
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;
    /// Gives `text` to that column of all these rows, or says why not and gives it to none.
    bool enter(const std::vector<int>& rows, int column, const QString& text);
    bool isEditable(int column) const;
    /// The texts from which a cell's own must be told apart if it is shortened: for a file's name
    /// those of the recordings next to it, and otherwise those of the cells above and below.
    QStringList neighboursOf(const QModelIndex& index) const;
    QStringList fileNamesBeside(std::size_t recording) const;
    /// Column -1 is the order of the event list, but in Review what detectors found comes first.
    void sort(int column, Qt::SortOrder order) override;

    /// While it is set, candidates come first, from the nearest to its own label's threshold.
    /// Sorting ends that.
    Observed<bool> doubtfulFirst;

    int sortColumn() const { return static_cast<int>(headings().indexOf(sortHeading_)); }

    /// See EventFilter for what `text` can say.
    void setFilter(const QString& text, Kind kind);
    const QString& filterText() const { return filterText_; }
    Kind filterKind() const { return kind_; }
    /// It narrows the rows as the filter does, until the list of recordings or the scope changes.
    void setPick(Pick pick);
    const Pick& pick() const { return pick_; }
    /// It narrows the rows to the events of one level, from 1. At 0 elements lie under their
    /// parents.
    Observed<int> level;
    bool isFiltered() const {
        return !filterText_.isEmpty() || kind_ != Kind::All || pick_.holds || *level > 0;
    }
    /// Also of an event that is not listed, unless the filter uses measurements.
    bool passes(const EventRef& ref) const;
    /// The same by the filter's text and kind alone.
    bool passesFilter(const EventRef& ref) const;
    const EventList& list() const { return workspace_.events; }
    bool filterUsesMeasurements() const;
    /// Whether rows may yet come or go as their measurements arrive.
    bool filterIsPending() const;
    /// Empty if all of the filter was understood.
    QString filterProblem() const;

    const std::vector<int>& shownRows() const { return rows_; }
    /// Those, and the elements that are folded under them.
    const std::vector<int>& listedRows() const { return listed_.empty() ? rows_ : listed_; }
    /// Those of the listed rows that have the first level among them. Songs and their notes are
    /// not to be counted, plotted or compared together.
    std::vector<int> rowsOfOneLevel() const;
    /// How many listed events a shown row lies under.
    int indentOf(int row) const;
    bool hasBranches() const { return *level == 0 && !branches_.empty(); }
    /// Whether a row has elements that are listed under it, folded or not.
    bool canFold(int row) const { return !branches_.empty() && branches_[row]; }
    bool isUnfolded(int row) const;
    void setUnfolded(const std::vector<int>& rows, bool unfolded);
    /// -1 if the row is not shown.
    int placeOf(int row) const { return row >= 0 && row < std::ssize(places_) ? places_[row] : -1; }

    int firstMeasurementColumn() const;
    /// The column's key, as in files and filters.
    QString heading(int column) const;
    /// In plain words, with the unit in which it is shown.
    QString title(int column) const;
    ShownUnit unitOf(int column) const;
    QStringList headings() const;
    bool holdsText(int column) const;
    static bool isOfRecording(int column) {
        return column == File || column == Site || column == Reviewed || column == Notes;
    }
    static bool isOfOrigin(int column) { return column >= Verdict && column <= Author; }
    bool isMeasured(const EventRef& ref) const { return values_.of(ref) != nullptr; }
    /// Events of recordings that are not shown are measured only when they are seen, or after this.
    void measureEveryRow() const { values_.measureEveryRow(); }
    /// With every digit.
    QString textAt(const EventRef& ref, int column) const;
    /// Also of text that is a number. Empty until the event has been measured.
    std::optional<double> numberAt(const EventRef& ref, int column) const;
    /// The same for several columns, which is quicker than asking for each.
    MeasuredValues numbersAt(const EventRef& ref, const std::vector<int>& columns) const;

signals:
    /// More events have been measured.
    void valuesArrived();
    void pickChanged();
    void filterChanged();

private:
    void updateColumns();
    /// Of a column that does not hold text.
    std::optional<double> valueAt(const EventRef& ref, int column) const;
    const EventSpacing& spacingIn(std::size_t recording) const;
    QString helpOf(int column) const;
    void setRecordingCell(const std::vector<int>& rows, int column, const QString& text);
    bool setEdge(const std::vector<int>& rows, int column, const QString& text);

    /// Has the rows follow the events and their values from now on.
    void keepArranged();
    /// With the elements that are folded away.
    std::vector<int> wantedRows();
    /// The same, worked out from the present rows after an edit to a few of them. Empty if that
    /// cannot be done, and every row must be looked at.
    std::optional<std::vector<int>> rowsAfterEdit() const;
    bool isInOrder(int row) const;
    void sortByDoubt(std::vector<int>& rows) const;
    /// Puts each element after its parent, if that is among `rows`.
    std::vector<int> asTree(const std::vector<int>& rows) const;
    void unfoldToSelection();
    void sortRows(std::vector<int>& rows, int column) const;
    void adopt(std::vector<int> listed);
    /// Filters and sorts again, and disturbs the views only if that changes anything.
    void rearrange();
    void followEdit();

    Workspace& workspace_;
    mutable EventValues values_;
    std::vector<ValueColumn> measured_;
    QStringList measuredTitles_;
    double energyShare_ = 0;
    UnitChoice units_;
    /// Of the recordings that have been asked about since the last change.
    mutable std::map<std::size_t, EventSpacing> spacings_;
    QString filterText_;
    Kind kind_ = Kind::All;
    Pick pick_;
    int pickRevision_ = 0;
    std::unique_ptr<EventFilter> filter_;
    /// By name, because columns come and go.
    QString sortHeading_;
    Qt::SortOrder sortOrder_ = Qt::AscendingOrder;
    std::vector<int> rows_;
    std::vector<int> places_;
    /// These two are empty while no event has a parent.
    std::vector<int> listed_;
    std::vector<bool> branches_;
    /// By the index of the recording and the id.
    QSet<std::pair<std::size_t, QString>> unfolded_;
    int unfoldedRevision_ = 0;
    /// Rearranges now and then while values that matter to the order arrive.
    QTimer settle_;
};

} // namespace chirpscope::ui
