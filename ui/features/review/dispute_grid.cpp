#include "ui/features/review/dispute_grid.h"

#include "core/operations/agree.h"
#include "ui/frame/window/main_window.h"

namespace chirpscope::ui {

DisputeGrid::DisputeGrid(MainWindow& window)
    : AsideGrid(window, tr("You agree on every event.")), document_(window.workspace().document),
      job_(window.workspace().jobs, Lane::Files, tr("Comparing labels")) {
    setObjectName("disputeGrid");
    setAccessibleName(tr("Disagreements"));
    addKey(Qt::Key_M, [this] { settleSelected(Side::Mine); });
    addKey(Qt::Key_T, [this] { settleSelected(Side::Theirs); });
    connect(&document_, &Document::changed, this, &DisputeGrid::follow);
}

void DisputeGrid::compareWith(const Project& theirs, const QString& theirName) {
    job_.start(
        [mine = document_.snapshot(), theirs](const Task& task) {
            return std::make_shared<const Agreement>(agree(*mine, theirs, usualMinOverlap, task));
        },
        [this, theirName](std::shared_ptr<const Agreement> agreement) {
            const QString& author = workbench().workspace().events.author;
            myName_ = author.isEmpty() ? tr("me") : author;
            theirName_ = theirName;
            adopt(std::move(agreement));
            bringUp();
            goToOpenFrom(0);
        });
}

void DisputeGrid::adopt(std::shared_ptr<const Agreement> agreement) {
    setCount(0);
    agreement_ = std::move(agreement);
    disputes_.clear();
    for (std::size_t n = 0; agreement_ && n < agreement_->rows.size(); ++n) {
        if (const Agreement::Row& row = agreement_->rows[n]; row.match != Concord::Same) {
            Entry& entry = disputes_.emplace_back(Entry{row, {}});
            entry.settled =
                settlementOf(document_.project().recordings[row.recording], disputeOf(entry));
        }
    }
    setCount(disputeCount());
    emit compared();
    emit progressed();
}

void DisputeGrid::follow(const DocumentChange& change) {
    if (change.changesList()) {
        job_.drop();
        adopt(nullptr);
        workbench().pages().choose(Place::Review, "grid");
        return;
    }
    std::optional<int> reopened;
    for (const RecordingPatch& patch : change.in.recordings) {
        for (Entry& entry : std::ranges::equal_range(
                 disputes_, patch.index, {}, [](const Entry& one) { return one.row.recording; })) {
            const auto before = std::exchange(
                entry.settled,
                settlementOf(document_.project().recordings[patch.index], disputeOf(entry)));
            if (before && !entry.settled && !reopened) {
                reopened = static_cast<int>(&entry - disputes_.data());
            }
        }
    }
    if (reopened && change.replayed) {
        goTo(*reopened);
    }
    if (agreement_) {
        viewport()->update();
        emit progressed();
    }
}

Dispute DisputeGrid::disputeOf(const Entry& entry) const {
    return {agreement_->eventOfA(entry.row), agreement_->eventOfB(entry.row), myName_, theirName_};
}

int DisputeGrid::openCount() const {
    return static_cast<int>(
        std::ranges::count_if(disputes_, [](const Entry& entry) { return !entry.settled; }));
}

void DisputeGrid::goToOpenFrom(int place) {
    for (int step = 0; step < disputeCount(); ++step) {
        if (const int next = (place + step) % disputeCount(); !disputes_[next].settled) {
            goTo(next);
            return;
        }
    }
    if (disputeCount() > 0) {
        emit workbench().workspace().succeeded(tr("Every disagreement is settled."));
    }
}

void DisputeGrid::settleSelected(Side side) {
    const std::vector<int> places = selectedPlaces();
    if (places.empty()) {
        return;
    }
    document_.edit(side == Side::Mine ? tr("keep mine") : tr("take theirs"), [&](Project& project) {
        for (const int place : places) {
            settle(project.recordings[disputes_[place].row.recording], disputeOf(disputes_[place]),
                   side);
        }
    });
    goToOpenFrom(places.back() + 1);
}

void DisputeGrid::mergeTheRest() {
    document_.edit(tr("merge"), [&](Project& project) {
        for (const Entry& entry : disputes_) {
            if (!entry.settled) {
                settle(project.recordings[entry.row.recording], disputeOf(entry),
                       entry.row.match == Concord::OnlyB ? Side::Theirs : Side::Mine);
            }
        }
    });
}

QString DisputeGrid::textOf(const Dispute& dispute) {
    const auto nameOf = [](const Event& event) {
        return event.label.isEmpty() ? tr("no label") : event.label.simplified();
    };
    return dispute.mine == nullptr ? tr("Only theirs: %1").arg(nameOf(*dispute.theirs))
           : dispute.theirs == nullptr
               ? tr("Only mine: %1").arg(nameOf(*dispute.mine))
               : tr("Mine: %1 · theirs: %2").arg(nameOf(*dispute.mine), nameOf(*dispute.theirs));
}

QString DisputeGrid::currentText() const {
    return currentIndex().isValid() ? textOf(disputeOf(disputes_[currentIndex().row()]))
                                    : QString();
}

Tile DisputeGrid::tileAt(int place) const {
    const Entry& entry = disputes_[place];
    const Dispute dispute = disputeOf(entry);
    Tile tile{{entry.row.recording, *(dispute.mine != nullptr ? dispute.mine : dispute.theirs)}};
    tile.name = textOf(dispute);
    const Event* holds = entry.settled == Side::Mine ? dispute.mine : dispute.theirs;
    tile.mark = !entry.settled                ? "?"
                : holds == nullptr            ? tr("✗ rejected")
                : entry.settled == Side::Mine ? tr("✓ mine")
                                              : tr("✓ theirs");
    tile.isOpen = !entry.settled;
    tile.other = dispute.theirs;
    tile.isOnlyTheirs = dispute.mine == nullptr;
    return selectedAs(tile, place);
}

} // namespace chirpscope::ui
