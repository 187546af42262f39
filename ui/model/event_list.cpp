// The rows and their selection. The edits are in event_list_edits.cpp.
#include "ui/model/event_list.h"

#include "core/document/label_edits.h"
#include "core/document/project_table.h"
#include "ui/model/event_index.h"

#include <numeric>

namespace chirpscope::ui {
namespace {

/// What a change means for the rows.
struct RowEffect {
    bool edits = false;
    bool movesBoxes = false;
    bool movesRows = false;
    bool editsRecordings = false;
};

RowEffect effectOf(const RecordingPatch& out, const RecordingPatch& in, const EventList& list) {
    const auto box = [&](const Event& event) {
        return std::tuple(event.channel, event.time, event.lowHz, event.highHz,
                          list.isHidden(event), event.parent, event.track);
    };
    const auto columns = [](const ProjectRecording& recording) {
        return std::tie(recording.site, recording.notes, recording.reviewed);
    };
    const bool movesRows = out.rowsOf("events") != in.rowsOf("events");
    return {movesRows || !in.items.events.empty() || columns(out.items) != columns(in.items),
            movesRows || !std::ranges::equal(out.items.events, in.items.events, {}, box, box),
            movesRows, columns(out.items) != columns(in.items)};
}

} // namespace

EventList::EventList(Document& document, const Sequence& shown)
    : document_(document), owners_(shown), shown_(shown) {}

EventList::~EventList() = default;

const EventList::Part& EventList::partAt(int row) const {
    const Part* part = parts_.data() + lastPart_;
    if (row < part->firstRow || row - part->firstRow >= std::ssize(part->own)) {
        part = &*(std::ranges::upper_bound(parts_, row, {}, &Part::firstRow) - 1);
        lastPart_ = part - parts_.data();
    }
    return *part;
}

const Event& EventList::at(int row) const {
    const Part& part = partAt(row);
    return part.placed[row - part.firstRow];
}

EventRef EventList::refAt(int row) const {
    const Part& part = partAt(row);
    return {part.recording, part.own[row - part.firstRow], listsAll_ ? 0 : part.offset};
}

EventList::Place EventList::placeOf(int row) const {
    const Part& part = partAt(row);
    return {part.recording, row - part.firstRow};
}

int EventList::rowOf(std::size_t recording, int place) const {
    const auto part = listsAll_ ? recording : shown_.partOf(recording);
    return part ? parts_[*part].firstRow + place : noRow;
}

std::vector<int> EventList::shownRows() const {
    std::vector<int> rows;
    for (const Part& part : parts_) {
        if (part.shown) {
            rows.resize(rows.size() + part.own.size());
            std::iota(rows.end() - std::ssize(part.own), rows.end(), part.firstRow);
        }
    }
    return rows;
}

EventTable EventList::table() const {
    EventTable table{{}, columns(), project_->ravenLabelColumn};
    for (const Part& part : parts_) {
        if (part.shown) {
            table.events.insert(table.events.end(), part.placed.begin(), part.placed.end());
        }
    }
    return table;
}

const ShownEvents& EventList::index() const {
    // More tiers would take the height that the spectrogram needs.
    constexpr int mostTiers = 4;
    if (index_) {
        return *index_;
    }
    std::vector<EventIndex::Entry> boxes;
    std::vector<EventIndex::Entry> elements;
    std::vector<EventIndex::Entry> inTiers;
    bool anyLacksBand = false;
    for (const Part& part : parts_) {
        if (!part.shown) {
            continue;
        }
        const Nesting& nesting = nestingIn(part.recording);
        for (int place = 0; const Event& event : part.placed) {
            const EventIndex::Entry entry{event.time, part.firstRow + place, event.channel,
                                          nesting.levelOf(place)};
            if (!isHidden(event) && (passing_.empty() || passing_[entry.row])) {
                if (lacksBand(event)) {
                    anyLacksBand = true;
                } else {
                    (entry.level > 1 ? elements : boxes).push_back(entry);
                }
                if (lacksBand(event) || entry.level > 1 || !nesting.elementsOf(place).empty()) {
                    inTiers.push_back(entry);
                }
            }
            ++place;
        }
    }
    index_ = std::make_unique<ShownEvents>(
        ShownEvents{EventIndex(std::move(boxes)), EventIndex(std::move(elements)),
                    EventIndex(std::move(inTiers)), anyLacksBand});
    index_->inTiers.stackInTiers(mostTiers);
    return *index_;
}

void EventList::setPassing(std::vector<bool> passing) {
    if (passing != passing_) {
        passing_ = std::move(passing);
        index_.reset();
        emit passingChanged();
    }
}

void EventList::setLastLabel(const QString& label) {
    if (std::exchange(lastLabel_, label) != label) {
        emit lastLabelChanged();
    }
}

void EventList::rebuild() {
    project_ = document_.snapshot();
    const auto isStale = [this](const auto& known) {
        return known.first >= project_->recordings.size() ||
               !known.second.first.shares(project_->recordings[known.first].events);
    };
    std::erase_if(nestings_, isStale);
    std::erase_if(censuses_, isStale);
    std::vector<Part> parts(listsAll_ ? project_->recordings.size() : shown_.size());
    size_ = 0;
    for (std::size_t n = 0; n < parts.size(); ++n) {
        Part& part = parts[n];
        part.recording = listsAll_ ? n : shown_.recordings[n];
        part.placed = part.own = project_->recordings[part.recording].events;
        part.firstRow = size_;
        size_ += static_cast<int>(part.own.size());
    }
    for (std::size_t place = 0; place < shown_.size(); ++place) {
        const std::size_t n = listsAll_ ? shown_.recordings[place] : place;
        Part& part = parts[n];
        part.shown = true;
        part.offset = shown_.offsets[place];
        if (n < parts_.size() && parts_[n].offset == part.offset &&
            parts_[n].own.shares(part.own)) {
            part.placed = parts_[n].placed;
        } else if (part.offset != 0) {
            for (Event& event : part.placed.edit()) {
                event.time = event.time.shifted(part.offset);
            }
        }
    }
    parts_ = std::move(parts);
    lastPart_ = 0;
}

bool EventList::restructure(const NewPlace& newPlace, bool takesShown, bool otherRecordings,
                            const ProjectPatch* in) {
    emit aboutToRestructure();
    std::vector<std::optional<Place>> places;
    places.reserve(selected_.size());
    for (const int row : selected_) {
        places.push_back(newPlace(placeOf(row)));
    }
    const auto current = current_ == noRow ? std::nullopt : newPlace(placeOf(current_));
    if (takesShown) {
        shown_ = owners_;
    }
    if (otherRecordings) {
        names_ = recordingNames(document_.project());
        ++listRevision_;
    }
    rebuild();
    if (rowChange_ && in != nullptr) {
        rowChange_->arrived = rowsIn(*in);
    }
    index_.reset();
    passing_.clear(); // the filter is asked again, since the rows are others
    std::vector<int> rows;
    for (const auto& place : places) {
        if (const int row = place ? rowOf(place->first, place->second) : noRow; row != noRow) {
            rows.push_back(row);
        }
    }
    setSelection(std::move(rows), current ? rowOf(current->first, current->second) : noRow);
    emit restructured();
    return selected_.size() < places.size();
}

std::vector<int> EventList::rowsIn(const ProjectPatch& side) const {
    std::vector<int> rows;
    for (const RecordingPatch& patch : side.recordings) {
        if (const int first = rowOf(patch.index, 0); first != noRow) {
            for (const int place : patch.rowsOf("events")) {
                rows.push_back(first + place);
            }
        }
    }
    std::ranges::sort(rows);
    return rows;
}

void EventList::follow(const DocumentChange& change) {
    if (change.isNew ||
        (change.changesLabels() &&
         std::ranges::count(change.in.items.labels, lastLabel_, &Label::name) == 0)) {
        setLastLabel({});
    }
    const bool changesList = change.changesList();
    const bool renames = change.out.items.thresholds != change.in.items.thresholds;
    if (change.isNew || renames) {
        hiding_ = wantedHiding();
    }
    RowEffect effect{changesList, changesList, changesList};
    QHash<std::size_t, std::size_t> patchOf;
    for (std::size_t n = 0; n < change.in.recordings.size(); ++n) {
        if (listsAll_ || shown_.partOf(change.out.recordings[n].index)) {
            const RowEffect own =
                effectOf(change.out.recordings[n], change.in.recordings[n], *this);
            effect = {effect.edits || own.edits, effect.movesBoxes || own.movesBoxes,
                      effect.movesRows || own.movesRows,
                      effect.editsRecordings || own.editsRecordings};
            if (own.movesRows) {
                patchOf[change.out.recordings[n].index] = n;
            }
        }
    }
    const bool restructures = effect.movesRows || document_.project().extraColumns != columns();
    if (!effect.edits && !restructures && !change.changesSitesOrClocks()) {
        rebuild();
        return;
    }
    setDraft({});
    if (!changesList && !renames && !effect.editsRecordings &&
        document_.project().extraColumns == columns()) {
        rowChange_ = RowChange{rowsIn(change.out), {}};
    }
    bool reselected = false;
    if (restructures) {
        const auto newPlace = [&](Place place) -> std::optional<Place> {
            const auto recording = change.indexAfter(place.first);
            std::optional<int> row = place.second;
            if (const auto n = patchOf.constFind(place.first); n != patchOf.cend()) {
                row = rowAfter(*row, change.out.recordings[*n].rowsOf("events"),
                               change.in.recordings[*n].rowsOf("events"));
            }
            return recording && row ? std::optional(Place(*recording, *row)) : std::nullopt;
        };
        reselected = restructure(newPlace, changesList, changesList, &change.in);
    } else {
        rebuild();
        if (rowChange_) {
            rowChange_->arrived = rowChange_->gone;
        }
        if (effect.movesBoxes) {
            index_.reset();
        }
        emit rowsEdited();
    }
    rowChange_.reset();
    const std::vector<int> arrived = rowsIn(change.in);
    if (effect.movesBoxes) {
        emit boxesChanged(changesList ? std::nullopt : std::optional(arrived));
    }
    emit changed();

    const bool keeps = !change.selects || arrived.empty() ||
                       (!change.replayed && std::ranges::includes(selected_, arrived));
    if (setSelection(keeps ? selected_ : arrived, current_) || reselected) {
        emit selectionChanged();
    }
}

void EventList::showAnew() {
    setDraft({});
    // The selection stays only if it is what brought these recordings up.
    if (!listsAll_ || current_ == noRow || !owners_.partOf(partAt(current_).recording)) {
        select(noRow);
    }
    if (listsAll_) {
        shown_ = owners_;
        rebuild();
        index_.reset();
    } else {
        restructure([](Place) { return std::nullopt; }, true);
    }
    emit boxesChanged(std::nullopt);
    emit changed();
    if (current_ != noRow) {
        emit selectionChanged();
    }
}

void EventList::setListsAll(bool all) {
    if (all == listsAll_) {
        return;
    }
    setDraft({});
    listsAll_ = all;
    const bool reselected = restructure([](Place place) { return place; }, false);
    emit scopeChanged();
    emit boxesChanged(std::nullopt);
    emit changed();
    if (reselected) {
        emit selectionChanged();
    }
}

void EventList::select(int row) {
    select(row == noRow ? std::vector<int>() : std::vector{row}, row);
}

void EventList::select(std::vector<int> rows, int current) {
    if (setSelection(std::move(rows), current)) {
        emit selectionChanged();
    }
}

bool EventList::setSelection(std::vector<int> rows, int current) {
    if (!std::ranges::is_sorted(rows)) {
        std::ranges::sort(rows);
    }
    if (!hiding_.hidesNone()) {
        std::erase_if(rows, [this](int row) { return isHidden(at(row)); });
    }
    if (!std::ranges::binary_search(rows, current)) { // stay with this recording if possible
        const auto here = std::ranges::find_if(rows, [this](int row) { return isShown(row); });
        current = here != rows.end() ? *here : rows.empty() ? noRow : rows.front();
    }
    const bool differs = rows != selected_ || current != current_;
    selected_ = std::move(rows);
    current_ = current;
    return differs;
}

void EventList::setDraft(std::optional<Event> draft) {
    if (draft != draft_) {
        draft_ = std::move(draft);
        emit draftChanged();
    }
}

const Event* EventList::currentEvent() const {
    return current_ != noRow && isShown(current_) ? &at(current_) : nullptr;
}

std::optional<Event> EventList::shownEvent() const {
    const Event* current = currentEvent();
    return draft_ || current == nullptr ? draft_ : *current;
}

QStringList EventList::labels() const {
    return labelsInUse(*project_);
}

} // namespace chirpscope::ui
