#pragma once

#include "ui/frame/panels/events_model.h"

#include <QTableView>

namespace chirpscope::ui {

class CellEditing;

/// The table of events. Its selection is the workspace's, and a click on a heading sorts it.
class EventsTable : public QTableView {
    Q_OBJECT

public:
    explicit EventsTable(Workspace& workspace);

    EventsModel& events() { return model_; }
    /// Gives another view the same rows and the same selection.
    void shareWith(QAbstractItemView& view);
    /// Selects the event `step` rows on in the table's present order, and shows it.
    void selectNeighbour(int step);
    /// Selects the first candidate that is listed, unless a candidate is selected already.
    void goToACandidate();
    /// Runs `change` on the selected events, which may remove or reorder them, then selects the
    /// event that came after them.
    void changeAndMoveOn(const std::function<void()>& change);
    /// Accepts or rejects the candidates among the selected events, and selects the next candidate.
    /// Says so if there is none. Accepting also takes a suggested label.
    void judge(bool accept);

    /// The columns that are not hidden, as they stand from left to right.
    std::vector<int> shownColumns() const;
    /// Hides these and shows the rest. A column that would be empty stays hidden.
    void setHiddenHeadings(const QStringList& headings);
    const QStringList& hiddenHeadings() const { return hidden_; }
    /// The hidden columns and the order of the rows, for the project file.
    QJsonObject arrangement() const;
    void arrange(const QJsonObject& arrangement);

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    /// After the last verdict the thresholds are fitted again, which may bring more candidates.
    void goOnToLateCandidates();
    /// Lets the panes prepare for the next and the previous event.
    void announceNeighbours();
    void fitColumns();
    /// Makes room for the names of files, sites and labels.
    void widenForNames();
    /// Shows only the values of the preset, or all if it names none.
    void showPresetColumns();
    /// Puts the pinned measurements before the others.
    void orderColumns();
    /// The first place, or going backwards the last, that is of a shown recording if any is.
    int nearestShownPlace(int step) const;
    /// The rows nearest after and before the current one that are `wanted` and not selected. Either
    /// may be noRow.
    std::pair<int, int> rowsAround(const std::function<bool(const Event&)>& wanted) const;
    /// Folds or unfolds a row if the click is on its arrow, and says whether it was.
    bool foldsAt(const QMouseEvent& click);
    void scrollToShown();
    void scrollToCurrent();
    void takeSelection();
    void giveSelection();

    Workspace& workspace_;
    EventsModel model_;
    CellEditing* editing_;
    /// The selection that the last click was in, and has narrowed. A double click brings it back.
    std::vector<int> clickedAmong_;

    bool syncing_ = false;
    QStringList fitted_;
    QStringList hidden_;
    /// In pixels, by column.
    std::map<int, int> widestNames_;
};

} // namespace chirpscope::ui
