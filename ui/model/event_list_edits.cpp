// How edits to rows become edits to the document.
#include "core/document/event_edits.h"
#include "core/document/event_tracks.h"
#include "core/document/label_edits.h"
#include "core/document/nesting_edits.h"
#include "core/document/verdicts.h"
#include "ui/model/event_list.h"
#include "ui/model/label_list.h"

namespace chirpscope::ui {
namespace {

constexpr auto selectThem = Document::Select::NewEvents;
/// A table with more labels than this is taken to hold free text, and does not fill the label list.
constexpr qsizetype mostLabelsToList = 24;

} // namespace

std::map<std::size_t, std::vector<int>> EventList::byRecording(std::vector<int> rows) const {
    std::ranges::sort(rows);
    rows.erase(std::ranges::unique(rows).begin(), rows.end());
    std::map<std::size_t, std::vector<int>> places;
    for (const int row : rows) {
        const auto [recording, place] = placeOf(row);
        places[recording].push_back(place);
    }
    return places;
}

void EventList::add(Event event) {
    if (shown_.size() > 0) {
        const std::size_t part = shown_.partAt(event.time.low);
        const ProjectRecording& recording = project_->recordings[shown_.recordings[part]];
        Event own = event;
        own.time = event.time.shifted(-shown_.offsets[part]);
        if (const std::optional<int> place = parentForNewBox(recording, own)) {
            const Event& parent = recording.events[*place];
            event.parent = parent.id;
            event.lowHz = event.lowHz ? event.lowHz : parent.lowHz;
            event.highHz = event.highHz ? event.highHz : parent.highHz;
        }
    }
    if (!event.isCandidate()) {
        setAuthor(event, author);
    }
    add(std::vector{std::move(event)}, tr("draw box"));
}

void EventList::add(std::vector<Event> events, const QString& what) {
    if (shown_.size() == 0) {
        return;
    }
    document_.edit(
        what,
        [&](Project& project) {
            for (auto& [index, own] : shown_.place(std::move(events), project)) {
                appendEvents(project.recordings[index], std::move(own));
            }
        },
        selectThem);
}

int EventList::import(EventTable imported, const Document::Edit& also) {
    const bool allInFiles = !document_.holdsUnexportedWork();
    int renumbered = 0;
    document_.edit(tr("import events"), [&](Project& project) {
        QHash<QString, std::size_t> indices;
        bool isFirst = true;
        for (std::size_t index = 0; index < project.recordings.size(); ++index) {
            indices.insert(project.recordings[index].path, index);
            isFirst = isFirst && project.recordings[index].events.empty();
        }
        indices.remove({});
        std::map<std::size_t, std::vector<Event>> placed;
        for (Event& event : imported.events) {
            if (const auto named = indices.constFind(event.file); named != indices.cend()) {
                placed[*named].push_back(std::move(event));
            } else if (shown_.size() > 0) {
                const std::size_t index = shown_.place(event, project);
                placed[index].push_back(std::move(event));
            }
        }
        imported.events = std::vector<Event>();
        for (auto& [index, own] : placed) {
            ProjectRecording& recording = project.recordings[index];
            passVerdicts(recording, own);
            const auto firstNew = static_cast<int>(recording.events.size());
            const int withNewIds = mergeRows(recording, std::move(own));
            renumbered += std::max(0, withNewIds - foldRepeatedParents(recording, firstNew));
        }
        if (also) {
            also(project);
        }
        if (isFirst) {
            project.ravenLabelColumn = imported.ravenLabelColumn;
        }
        project.extraColumns += imported.extraColumns;
        project.extraColumns.removeDuplicates();
        if (const QStringList used = labelsInUse(project);
            project.labels.empty() && used.size() <= mostLabelsToList) {
            for (const QString& name : used) {
                addLabels(project.labels, project.attributeValues, {{name}});
            }
        }
    });
    if (allInFiles) {
        document_.markExported(document_.project());
    }
    return renumbered;
}

void EventList::replace(int row, const Event& event, const QString& what) {
    replace({{row, event}}, what);
}

void EventList::replace(Rows events, const QString& what) {
    std::vector<int> rows;
    std::ranges::transform(events, std::back_inserter(rows), &Rows::value_type::first);
    edit(rows, what, [this, next = events.begin()](Event& event) mutable {
        const Event old = std::exchange(event, std::move(next++->second));
        if (event.isCandidate() && std::tie(old.time, old.lowHz, old.highHz) !=
                                       std::tie(event.time, event.lowHz, event.highHz)) {
            acceptEvent(event, author);
        }
    });
}

void EventList::edit(const std::vector<int>& rows, const QString& what,
                     const std::function<void(Event&)>& change, const QString& labelToList) {
    const auto changeAll = [&](Project& project) {
        addLabels(project.labels, project.attributeValues, {{labelToList}});
        std::vector<int> leaving;
        std::map<std::size_t, std::vector<Event>> arriving;
        for (const int row : rows) {
            const Part& part = partAt(row);
            const int place = row - part.firstRow;
            const Interval shown = part.placed[place].time;
            const Interval own = part.own[place].time;
            Event event = part.placed[place];
            change(event);
            const Interval asked = event.time;
            const std::size_t home =
                part.shown && asked != shown ? shown_.place(event, project) : part.recording;
            // A track stays with its sound when the box leaves it.
            if (event.track && (home != part.recording || event.channel != event.track->channel ||
                                (asked != shown && !event.time.overlaps(event.track->time())))) {
                releaseTrack(event, project.recordings[part.recording]);
            }
            if (home != part.recording) {
                leaving.push_back(row);
                arriving[home].push_back(std::move(event));
                continue;
            }
            // An edge that has not moved keeps its very number.
            event.time.low = asked.low == shown.low ? own.low : event.time.low;
            event.time.high =
                std::max(event.time.low, asked.high == shown.high ? own.high : event.time.high);
            project.recordings[home].events.edit()[place] = std::move(event);
        }
        for (const auto& [index, places] : byRecording(leaving)) {
            removeEvents(project.recordings[index], places);
        }
        for (auto& [index, own] : arriving) {
            for (Event& event : own) { // one by one: they may come from several, with the same id
                mergeEvents(project.recordings[index], {std::move(event)});
            }
        }
    };
    document_.edit(what, changeAll, selectThem);
}

void EventList::accept(const std::vector<int>& rows, const std::optional<QString>& label) {
    const auto confirm = [&](Event& event) { acceptEvent(event, author, label); };
    edit(rows, label ? tr("label") : tr("accept"), confirm, label.value_or(QString()));
    if (label) {
        setLastLabel(*label);
    }
}

void EventList::reject(std::vector<int> rows) {
    std::erase_if(rows, [this](int row) { return !isUnreviewed(at(row)) && !isProposal(at(row)); });
    document_.edit(
        tr("reject"),
        [&](Project& project) {
            for (const auto& [index, places] : byRecording(rows)) {
                rejectEvents(project.recordings[index], places, author);
            }
        },
        selectThem);
}

void EventList::remove(const std::vector<int>& rows, const QString& what) {
    document_.edit(
        what,
        [&](Project& project) {
            for (const auto& [index, places] : byRecording(withElements(rows))) {
                removeEvents(project.recordings[index], places);
            }
        },
        selectThem);
}

void EventList::setParent(const std::vector<int>& rows, const QString& parent) {
    document_.edit(tr("change the parent"), [&](Project& project) {
        for (const auto& [index, places] : byRecording(rows)) {
            chirpscope::setParent(project.recordings[index], places, parent);
        }
    });
}

void EventList::group(const std::vector<int>& rows) {
    std::vector<Place> wholes;
    document_.edit(tr("group"), [&](Project& project) {
        for (const auto& [index, places] : byRecording(rows)) {
            wholes.emplace_back(index, groupEvents(project.recordings[index], places));
        }
    });
    std::vector<int> made;
    std::ranges::transform(wholes, std::back_inserter(made),
                           [this](Place whole) { return rowOf(whole.first, whole.second); });
    select(made, noRow);
}

void EventList::removeSelected() {
    remove(selected_, tr("delete"));
}

void EventList::changeColumn(const QString& from, const QString& to) {
    const qsizetype place = columns().indexOf(from);
    if (columns().contains(to) || (place < 0 && (to.isEmpty() || !from.isEmpty()))) {
        return;
    }
    const QString what = place < 0      ? tr("add column")
                         : to.isEmpty() ? tr("remove column")
                                        : tr("rename column");
    document_.edit(what, [&](Project& project) {
        if (place < 0) {
            project.extraColumns << to;
            return;
        }
        moveCells(project, from, to);
        if (to.isEmpty()) {
            project.extraColumns.removeAt(place);
        } else {
            project.extraColumns[place] = to;
        }
    });
}

} // namespace chirpscope::ui
