#include "core/document/event_edits.h"

#include "core/base/number_text.h"
#include "core/document/event_tracks.h"
#include "core/document/nesting.h"
#include "core/document/nesting_edits.h"
#include "core/document/verdicts.h"

#include <QSet>

#include <cmath>
#include <set>

namespace chirpscope {
namespace {

/// Gives `events` their new `ids`. An element follows its parent if that comes too, and otherwise
/// keeps it only if an event of that id is there already, at its time.
void renumber(std::vector<Event>& events, const QStringList& ids,
              const SharedList<Event>& present) {
    const Nesting among(events);
    QMultiHash<QString, Interval> known;
    for (std::size_t n = 0; !among.isFlat() && n < present.size(); ++n) {
        known.insert(present[n].id, present[n].time);
    }
    for (int index = 0; Event & event : events) {
        const auto [first, last] = std::as_const(known).equal_range(event.parent);
        if (const int parent = among.parentOf(index); parent != Nesting::none) {
            event.parent = ids[parent];
        } else if (std::none_of(first, last,
                                [&](Interval time) { return time.overlaps(event.time); })) {
            event.parent.clear();
        }
        event.id = ids[index++];
    }
}

void append(ProjectRecording& recording, std::vector<Event> events, const QStringList& ids) {
    SharedList<Event>& list = recording.events;
    if (events.empty()) {
        return;
    }
    renumber(events, ids, list);
    for (int trackId = 0; Event & event : events) {
        if (event.track) {
            trackId = trackId == 0 ? freeTrackId(recording) : trackId + 1;
            giveTrack(event, *event.track, trackId);
        }
    }
    std::vector<Event> all;
    all.reserve(list.size() + events.size());
    all.insert(all.end(), list.begin(), list.end());
    for (Event& event : events) {
        event.file.clear();
        all.push_back(std::move(event));
    }
    list = std::move(all);
}

} // namespace

std::optional<double> scoreOf(const Event& event) {
    if (event.score || event.extras.empty()) {
        return event.score;
    }
    return parseNumber(event.extras.value(QStringLiteral("score")).toStdString());
}

bool isUnreviewed(const Event& event) {
    static const QString column = candidateColumn.toString();
    return event.isCandidate() || !event.extras.value(column).isEmpty();
}

void acceptEvent(Event& event, const QString& author, const std::optional<QString>& label) {
    const bool isVerdict = isUnreviewed(event);
    if (event.isCandidate()) {
        event.origin = Origin{event.origin->source, event.origin->author, event.proposedLabel()};
    } else if (isVerdict) {
        const QString text = event.extras.take(candidateColumn.toString());
        event.score = parseNumber(text.toStdString());
        event.origin = Origin{event.origin->source, event.origin->author, event.label};
    }
    event.status = Status::Confirmed;
    const QString before = std::exchange(event.label, label.value_or(event.label));
    if (const QString column = suggestionColumn.toString(); event.extras.contains(column)) {
        const QString suggestion = event.extras.take(column);
        event.label = event.label.isEmpty() ? suggestion : event.label;
    }
    if (isVerdict || event.label != before) {
        setAuthor(event, author);
    }
}

qint64 highestId(const std::vector<Event>& events) {
    qint64 highest = 0;
    for (const Event& event : events) {
        highest = std::max<qint64>(highest, event.id.toInt());
    }
    return highest;
}

void appendEvents(ProjectRecording& recording, std::vector<Event> events) {
    qint64 lastId =
        std::max(highestId(recording.events.items()), highestId(recording.rejected.items()));
    QStringList ids(std::ssize(events));
    std::ranges::generate(ids, [&] { return QString::number(++lastId); });
    append(recording, std::move(events), ids);
}

int mergeEvents(ProjectRecording& recording, std::vector<Event> events) {
    QSet<QString> taken;
    for (const Event& event : recording.events) {
        taken.insert(event.id);
    }
    qint64 lastId = std::max(highestId(recording.events.items()), highestId(events));
    int renumbered = 0;
    QStringList ids;
    for (const Event& event : events) {
        const bool isTaken = taken.contains(event.id);
        ids << (isTaken ? QString::number(++lastId) : event.id);
        renumbered += isTaken ? 1 : 0;
    }
    append(recording, std::move(events), ids);
    return renumbered;
}

int appendNewBoxes(ProjectRecording& recording, std::vector<Event> events) {
    const auto boxOf = [](const Event& event) {
        return std::tuple(event.channel, event.time.low, event.time.high, event.lowHz,
                          event.highHz);
    };
    std::set<decltype(boxOf({}))> boxes;
    std::ranges::transform(recording.events, std::inserter(boxes, boxes.end()), boxOf);
    std::erase_if(events, [&](const Event& event) { return boxes.contains(boxOf(event)); });
    const auto count = static_cast<int>(events.size());
    appendEvents(recording, std::move(events));
    return count;
}

KnownEvents::KnownEvents(std::span<const Event> events, std::span<const Event> rejected) {
    for (const Event& event : events) {
        ++counts_[keyOf(event)];
        if (isProposal(event)) {
            ++(event.isCandidate() ? waiting_ : judged_)[proposalKeyOf(event)];
        }
    }
    for (const Event& event : rejected) {
        ++judged_[proposalKeyOf(event)];
    }
}

bool KnownEvents::take(const Event& row) {
    const auto takeFrom = [](std::map<Key, int>& counts, const Key& key) {
        const auto found = counts.find(key);
        return found != counts.end() && found->second-- > 0;
    };
    if (isProposal(row) || row.status == Status::Rejected) {
        if (takeFrom(waiting_, proposalKeyOf(row))) {
            takeFrom(counts_, keyOf(row));
            return row.isCandidate();
        }
        if (takeFrom(judged_, proposalKeyOf(row))) {
            takeFrom(counts_, keyOf(row));
            return true;
        }
    }
    return row.status != Status::Rejected && takeFrom(counts_, keyOf(row));
}

KnownEvents::Key KnownEvents::proposalKeyOf(const Event& event) {
    Key key = keyOf(event);
    std::get<QString>(key) = event.proposedLabel();
    return key;
}

KnownEvents::Key KnownEvents::keyOf(const Event& event) {
    // To the microsecond and the millihertz, since a sequence's offsets disturb the last digits.
    return {std::round(event.time.low * 1e6),
            std::round(event.time.high * 1e6),
            std::round(event.lowHz.value_or(0) * 1e3),
            std::round(event.highHz.value_or(-1) * 1e3),
            event.channel,
            event.label};
}

void removeEvents(ProjectRecording& recording, std::span<const int> rows) {
    std::vector<Event> kept;
    kept.reserve(recording.events.size() - rows.size());
    auto next = recording.events.begin();
    for (const int row : rows) {
        kept.insert(kept.end(), next, recording.events.begin() + row);
        next = recording.events.begin() + row + 1;
    }
    kept.insert(kept.end(), next, recording.events.end());
    recording.events = std::move(kept);
    cutBrokenLinks(recording);
}

void moveCells(Project& project, const QString& from, const QString& to) {
    for (AttributeValue& listed : project.attributeValues) {
        listed.column = listed.column == from ? to : listed.column;
    }
    std::erase_if(project.attributeValues,
                  [](const AttributeValue& listed) { return listed.column.isEmpty(); });
    const auto isFilled = [&](const Event& event) { return event.extras.contains(from); };
    for (ProjectRecording& recording : project.recordings) {
        for (SharedList<Event>* list : {&recording.events, &recording.rejected}) {
            if (std::ranges::none_of(*list, isFilled)) {
                continue;
            }
            for (Event& event : list->edit()) {
                if (isFilled(event) && to.isEmpty()) {
                    event.extras.remove(from);
                } else if (isFilled(event)) {
                    event.extras.insert(to, event.extras.take(from));
                }
            }
        }
    }
}

void rescale(ProjectRecording& recording, double faster) {
    const auto rescaled = [faster](Track track) {
        for (TrackPoint& point : track.points) {
            point.timeS /= faster;
            point.sigmaS /= faster;
            point.freqHz *= faster;
            point.rateHzPerS *= faster * faster;
        }
        if (track.isNoisy()) {
            Interval& band = *track.voice->noisyBand;
            band = {band.low * faster, band.high * faster};
        }
        return track;
    };
    for (SharedList<Event>* list : {&recording.events, &recording.rejected}) {
        for (Event& event : list->edit()) {
            event.time = {event.time.low / faster, event.time.high / faster};
            if (event.track) {
                event.track = rescaled(*event.track);
            }
            for (std::optional<double>* edge : {&event.lowHz, &event.highHz}) {
                if (*edge) {
                    **edge *= faster;
                }
            }
        }
    }
    for (Track& track : recording.tracks.edit()) {
        track = rescaled(std::move(track));
    }
    if (recording.facts) {
        recording.facts->durationS /= faster;
    }
    for (SearchRecord& search : recording.searches.edit()) {
        if (search.time) {
            search.time = Interval{search.time->low / faster, search.time->high / faster};
        }
    }
}

} // namespace chirpscope
