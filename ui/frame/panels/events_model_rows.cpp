// Which events are rows, and in what order.
#include "core/analysis/precision_curve.h"
#include "core/document/event_edits.h"
#include "core/document/verdicts.h"
#include "ui/frame/panels/event_filter.h"
#include "ui/frame/panels/events_model.h"

#include <cmath>
#include <numeric>

namespace chirpscope::ui {

void EventsModel::keepArranged() {
    const EventList* events = &workspace_.events;
    connect(events, &EventList::aboutToRestructure, this, &EventsModel::beginResetModel);
    connect(events, &EventList::restructured, this, [this] {
        const bool losesPick =
            pick_.holds && (!list().listsAll() || list().listRevision() != pickRevision_);
        if (losesPick) {
            pick_ = {};
        }
        if (std::exchange(unfoldedRevision_, list().listRevision()) != list().listRevision()) {
            unfolded_.clear();
        }
        std::optional<std::vector<int>> rows = losesPick ? std::nullopt : rowsAfterEdit();
        adopt(rows ? std::move(*rows) : wantedRows());
        endResetModel();
        if (losesPick) {
            emit pickChanged();
        }
    });
    connect(events, &EventList::hidingChanged, this, &EventsModel::rearrange);
    connect(events, &EventList::rowsEdited, this, &EventsModel::followEdit);
    connect(events, &EventList::selectionChanged, this, &EventsModel::unfoldToSelection);
    doubtfulFirst.watch(this, [this] { rearrange(); });
    level.watch(this, [this] { rearrange(); });
    workspace_.place.watch(this, [this] { rearrange(); });
    settle_.setSingleShot(true);
    connect(&settle_, &QTimer::timeout, this, &EventsModel::rearrange);
    connect(&values_, &EventValues::arrived, this, [this] {
        if (!settle_.isActive() &&
            (filter_->usesMeasurements() || sortColumn() >= firstMeasurementColumn())) {
            settle_.start(workspace_.events.size() / 50);
        }
    });
}

std::vector<int> EventsModel::wantedRows() {
    const EventList& events = workspace_.events;
    filter_ = std::make_unique<EventFilter>(filterText_, *this);
    std::vector<int> rows;
    if (isFiltered() || !events.hiding().hidesNone()) {
        events.forEach([&](int row, const EventRef& ref) {
            if (passes(ref)) {
                rows.push_back(row);
            }
        });
    } else {
        rows.resize(events.size());
        std::iota(rows.begin(), rows.end(), 0);
    }
    const int column = sortColumn();
    if (filter_->usesMeasurements() || column >= firstMeasurementColumn()) {
        values_.measureEveryRow();
    }
    if (column >= 0) {
        sortRows(rows, column);
    } else if (pick_.rank) {
        std::ranges::stable_sort(rows, {}, [&](int row) { return pick_.rank(events.refAt(row)); });
    } else if (*workspace_.place == Place::Review) {
        // A candidate stays where it is when it is accepted, so that the tiles do not jump.
        std::ranges::stable_partition(rows, [&](int row) {
            return isProposal(events.at(row)) || scoreOf(events.at(row)).has_value();
        });
    }
    if (*doubtfulFirst) {
        sortByDoubt(rows);
    }
    return events.depth() > 1 ? asTree(rows) : rows;
}

void EventsModel::sortByDoubt(std::vector<int>& rows) const {
    std::vector<std::pair<double, int>> distances;
    distances.reserve(rows.size());
    for (const int row : rows) {
        const Event& event = list().at(row);
        double distance = HUGE_VAL;
        if (event.isCandidate() && event.score) {
            distance = distanceFromThreshold(
                *event.score, list().thresholds().of(event.proposedLabel(), event.origin->source));
        }
        distances.emplace_back(distance, row);
    }
    std::ranges::stable_sort(distances, {}, &std::pair<double, int>::first);
    std::ranges::transform(distances, rows.begin(), &std::pair<double, int>::second);
}

/// Numbers come before text, and empty cells last, in either direction.
void EventsModel::sortRows(std::vector<int>& rows, int column) const {
    struct Key {
        int rank;
        int row;
        double number;
        QString text;
    };
    std::vector<Key> keys;
    keys.reserve(rows.size());
    for (const int row : rows) {
        const EventRef event = workspace_.events.refAt(row);
        const auto number = numberAt(event, column);
        const QString text =
            number || !holdsText(column) ? QString() : textAt(event, column).toCaseFolded();
        keys.push_back({number ? 0 : text.isEmpty() ? 2 : 1, row, number.value_or(0), text});
    }
    const bool ascending = sortOrder_ == Qt::AscendingOrder;
    std::vector<int> order(rows.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, [key = keys.data(), ascending](int first, int second) {
        if (key[first].rank != key[second].rank) {
            return key[first].rank < key[second].rank;
        }
        const Key& a = key[ascending ? first : second];
        const Key& b = key[ascending ? second : first];
        return a.rank == 0 ? a.number < b.number : a.text < b.text;
    });
    std::ranges::transform(order, rows.begin(), [&](int place) { return keys[place].row; });
}

bool EventsModel::isInOrder(int row) const {
    const int column = sortColumn();
    if (column < 0 || *doubtfulFirst) {
        return true;
    }
    const int place = placeOf(row);
    const std::vector<int> around(rows_.begin() + std::max(place - 1, 0),
                                  rows_.begin() + std::min(place + 2, rowCount()));
    std::vector<int> sorted = around;
    std::ranges::sort(sorted);
    sortRows(sorted, column);
    return sorted == around;
}

std::optional<std::vector<int>> EventsModel::rowsAfterEdit() const {
    constexpr std::size_t mostFollowed = 100;
    const std::optional<EventList::RowChange>& change = list().rowChange();
    if (!change || change->gone.empty() || change->gone.size() > mostFollowed ||
        !branches_.empty() || list().depth() > 1) {
        return std::nullopt;
    }
    // Thresholds move with the verdicts, and doubt with them. Only a long list keeps its order.
    constexpr int mostSortedAgain = 20'000;
    if (*doubtfulFirst && rowCount() <= mostSortedAgain) {
        return std::nullopt;
    }
    // These columns depend on the neighbouring events too.
    for (int column = Gap; column <= SpacingAny; ++column) {
        if (column == sortColumn() || filterText_.contains(heading(column), Qt::CaseInsensitive)) {
            return std::nullopt;
        }
    }
    const std::vector<int>& gone = change->gone;
    const bool areRemoved = change->arrived.empty();
    if (!areRemoved && change->arrived != gone) {
        return std::nullopt;
    }
    std::vector<int> leaving;
    for (const int row : gone) {
        const bool stays = !areRemoved && passes(list().refAt(row));
        if (stays && (placeOf(row) < 0 || !isInOrder(row))) {
            return std::nullopt;
        }
        if (!stays && placeOf(row) >= 0) {
            leaving.push_back(placeOf(row));
        }
    }
    std::ranges::sort(leaving, std::greater());
    std::vector<int> rows = rows_;
    for (const int place : leaving) {
        rows.erase(rows.begin() + place);
    }
    for (auto last = gone.rbegin(); areRemoved && last != gone.rend(); ++last) {
        const int removed = *last;
        for (int& row : rows) {
            row -= row > removed ? 1 : 0;
        }
    }
    return rows;
}

void EventsModel::followEdit() {
    if (std::optional<std::vector<int>> rows = rowsAfterEdit(); !rows) {
        rearrange();
    } else if (rows->size() != rows_.size()) {
        beginResetModel();
        adopt(std::move(*rows));
        endResetModel();
    }
}

void EventsModel::adopt(std::vector<int> listed) {
    const EventList& events = workspace_.events;
    const bool isNested = events.depth() > 1;
    std::vector<bool> passing(isNested || isFiltered() ? events.size() : 0);
    for (std::size_t n = 0; !passing.empty() && n < listed.size(); ++n) {
        passing[listed[n]] = true;
    }

    branches_.assign(isNested ? events.size() : 0, false);
    places_.assign(events.size(), -1);
    listed_.clear();
    if (isNested) {
        listed_ = std::move(listed);
        rows_.clear();
    } else {
        rows_ = std::move(listed);
        for (int place = 0; const int row : rows_) {
            places_[row] = place++;
        }
    }
    for (const int row : listed_) {
        const int parent = events.parentRow(row);
        const bool liesUnder = parent != EventList::noRow && passing[parent];
        if (liesUnder) {
            branches_[parent] = true;
        }
        if (!liesUnder || (places_[parent] >= 0 && isUnfolded(parent))) {
            places_[row] = static_cast<int>(rows_.size());
            rows_.push_back(row);
        }
    }
    workspace_.events.setPassing(isFiltered() ? std::move(passing) : std::vector<bool>());
}

void EventsModel::rearrange() {
    // A new parent may leave the order as it was, and still change what is folded.
    const auto keepsItsPlace = [this](int row) {
        const int parent = list().parentRow(row);
        return placeOf(row) >= 0 ? indentOf(row) == 0 || (canFold(parent) && isUnfolded(parent))
                                 : parent != EventList::noRow && canFold(parent);
    };
    if (std::vector<int> rows = wantedRows(); rows != listedRows() ||
                                              (list().depth() > 1) == branches_.empty() ||
                                              !std::ranges::all_of(listed_, keepsItsPlace)) {
        beginResetModel();
        adopt(std::move(rows));
        endResetModel();
    }
}

void EventsModel::sort(int column, Qt::SortOrder order) {
    sortHeading_ = headings().value(column);
    sortOrder_ = order;
    doubtfulFirst.set(false);
    rearrange();
}

void EventsModel::setFilter(const QString& text, Kind kind) {
    filterText_ = text.trimmed();
    kind_ = kind;
    rearrange();
    emit filterChanged();
}

void EventsModel::setPick(Pick pick) {
    pick_ = std::move(pick);
    pickRevision_ = list().listRevision();
    rearrange();
    emit pickChanged();
}

bool EventsModel::passes(const EventRef& ref) const {
    return (*level == 0 || list().levelOf(ref) == *level) &&
           !workspace_.events.isHidden(ref.event) && (!pick_.holds || pick_.holds(ref)) &&
           passesFilter(ref);
}

bool EventsModel::passesFilter(const EventRef& ref) const {
    const Event& event = ref.event;
    const bool ofKind =
        kind_ == Kind::All || (kind_ == Kind::Unlabelled || kind_ == Kind::Labelled
                                   ? event.label.isEmpty() == (kind_ == Kind::Unlabelled)
                                   : event.isCandidate() == (kind_ == Kind::Candidates));
    return ofKind && filter_->accepts(ref);
}

bool EventsModel::filterUsesMeasurements() const {
    return filter_->usesMeasurements();
}

bool EventsModel::filterIsPending() const {
    if (!filterUsesMeasurements()) {
        return false;
    }
    bool waits = settle_.isActive();
    list().forEach([&](int, const EventRef& ref) {
        waits = waits || (!list().isHidden(ref.event) && !isMeasured(ref));
    });
    return waits;
}

QString EventsModel::filterProblem() const {
    return filter_->problem();
}

} // namespace chirpscope::ui
