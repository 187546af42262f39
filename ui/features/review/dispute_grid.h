#pragma once

#include "core/document/settling.h"
#include "core/reports/agreement.h"
#include "ui/features/review/aside_grid.h"

namespace chirpscope::ui {

/// The disagreements with a colleague, as tiles to be settled. The agreement stays as it was when
/// the two were compared, so that settling does not flatter it.
class DisputeGrid : public AsideGrid {
    Q_OBJECT

public:
    explicit DisputeGrid(MainWindow& window);

    /// Compares the project with `theirs`, which lists the same recordings, on a worker. Then it
    /// brings itself up.
    void compareWith(const Project& theirs, const QString& theirName);
    /// Null until there is one, and again once recordings have come or gone.
    const std::shared_ptr<const Agreement>& agreement() const { return agreement_; }
    const QString& theirName() const { return theirName_; }
    int disputeCount() const { return static_cast<int>(disputes_.size()); }
    int openCount() const;
    /// Both opinions on the current tile, which may have no room for them.
    QString currentText() const;

    /// Settles the selected disagreements for `side`, and goes to the next that is open.
    void settleSelected(Side side);
    /// Adds the events that only they have, and otherwise keeps mine, wherever that is still open.
    void mergeTheRest();

signals:
    void compared();
    void progressed();

protected:
    Tile tileAt(int place) const override;

private:
    struct Entry {
        Agreement::Row row;
        std::optional<Side> settled;
    };

    static QString textOf(const Dispute& dispute);
    Dispute disputeOf(const Entry& entry) const;
    void adopt(std::shared_ptr<const Agreement> agreement);
    void follow(const DocumentChange& change);
    void goToOpenFrom(int place);

    Document& document_;
    std::shared_ptr<const Agreement> agreement_;
    QString myName_;
    QString theirName_;
    /// In order of recording.
    std::vector<Entry> disputes_;
    Job job_;
};

} // namespace chirpscope::ui
