// Which events are rows, and in what order.
#include "core/document/event_edits.h"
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
        adopt(wantedRows());
        endResetModel();
        if (losesPick) {
            emit pickChanged();
        }
    });
    connect(events, &EventList::thresholdChanged, this, &EventsModel::rearrange);
    connect(events, &EventList::rowsEdited, this, &EventsModel::rearrange);
    connect(events, &EventList::selectionChanged, this, &EventsModel::unfoldToSelection);
    doubtfulScore.watch(this, [this] { rearrange(); });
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
    if (isFiltered() || events.threshold() != EventList::noThreshold) {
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
    } else if (*workspace_.place == Place::Review) {
        // A candidate stays where it is when it is accepted, so that the tiles do not jump.
        std::ranges::stable_partition(rows,
                                      [&](int row) { return scoreOf(events.at(row)).has_value(); });
    }
    if (const std::optional<double> doubtful = *doubtfulScore) {
        std::ranges::stable_sort(rows, {}, [&](int row) {
            return std::abs(events.at(row).candidateScore.value_or(HUGE_VAL) - *doubtful);
        });
    }
    return events.depth() > 1 ? asTree(rows) : rows;
}

/// Numbers come before text, and empty cells last, in either direction.
void EventsModel::sortRows(std::vector<int>& rows, int column) const {
    struct Key {
        int rank;
        double number;
        QString text;
    };
    std::vector<Key> keys(workspace_.events.size());
    for (const int row : rows) {
        const EventRef event = workspace_.events.refAt(row);
        const auto number = numberAt(event, column);
        const QString text =
            number || !holdsText(column) ? QString() : textAt(event, column).toCaseFolded();
        keys[row] = {number ? 0 : text.isEmpty() ? 2 : 1, number.value_or(0), text};
    }
    const bool ascending = sortOrder_ == Qt::AscendingOrder;
    std::ranges::stable_sort(rows, [key = keys.data(), ascending](int first, int second) {
        if (key[first].rank != key[second].rank) {
            return key[first].rank < key[second].rank;
        }
        const Key& a = key[ascending ? first : second];
        const Key& b = key[ascending ? second : first];
        return a.rank == 0 ? a.number < b.number : a.text < b.text;
    });
}

void EventsModel::adopt(std::vector<int> listed) {
    const EventList& events = workspace_.events;
    std::vector<bool> passing(events.size());
    for (const int row : listed) {
        passing[row] = true;
    }
    const bool isNested = events.depth() > 1;

    branches_.assign(isNested ? events.size() : 0, false);
    places_.assign(events.size(), -1);
    rows_.clear();
    for (const int row : listed) {
        const int parent = isNested ? events.parentRow(row) : EventList::noRow;
        const bool liesUnder = parent != EventList::noRow && passing[parent];
        if (liesUnder) {
            branches_[parent] = true;
        }
        if (!liesUnder || (places_[parent] >= 0 && isUnfolded(parent))) {
            places_[row] = static_cast<int>(rows_.size());
            rows_.push_back(row);
        }
    }
    listed_ = isNested ? std::move(listed) : std::vector<int>();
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
    doubtfulScore.set(std::nullopt);
    rearrange();
}

void EventsModel::setFilter(const QString& text, Kind kind) {
    filterText_ = text.trimmed();
    kind_ = kind;
    rearrange();
}

void EventsModel::setPick(Pick pick) {
    pick_ = std::move(pick);
    pickRevision_ = list().listRevision();
    rearrange();
    emit pickChanged();
}

bool EventsModel::passes(const EventRef& ref) const {
    const Event& event = ref.event;
    const bool ofKind = kind_ == Kind::All ||
                        (kind_ == Kind::Unlabelled || kind_ == Kind::Labelled
                             ? event.label.isEmpty() == (kind_ == Kind::Unlabelled)
                             : event.candidateScore.has_value() == (kind_ == Kind::Candidates));
    return ofKind && (*level == 0 || list().levelOf(ref) == *level) &&
           !workspace_.events.isHidden(event) && (!pick_.holds || pick_.holds(ref)) &&
           filter_->accepts(ref);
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
