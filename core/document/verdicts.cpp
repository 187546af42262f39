#include "core/document/verdicts.h"

#include "core/base/number_text.h"
#include "core/document/event_edits.h"
#include "core/document/nesting.h"

#include <QSet>

#include <cmath>

namespace chirpscope {
namespace {

constexpr QStringView ownSourcePrefix = u"Chirpscope ";

} // namespace

QString statusName(Status status) {
    return status == Status::Confirmed   ? QStringLiteral("confirmed")
           : status == Status::Candidate ? QStringLiteral("candidate")
                                         : QStringLiteral("rejected");
}

QString reviewCellOf(const Event& event, QStringView column) {
    if (column == scoreColumn) {
        return event.score ? QString::fromStdString(exactText(*event.score)) : QString();
    }
    return column == statusColumn     ? statusName(event.status)
           : column == proposedColumn ? event.proposedLabel()
           : column == authorColumn   ? event.origin->author
           : column == sourceColumn   ? event.origin->source
                                      : QString();
}

QString cellOf(const Event& event, const QString& column) {
    const auto own = event.extras.constFind(column);
    return own != event.extras.cend() ? *own
           : column == scoreColumn    ? reviewCellOf(event, column)
                                      : QString();
}

QString detectorSource(const std::string& detectorKey) {
    return ownSourcePrefix.toString() + QString::fromStdString(detectorKey);
}

bool isImported(const QString& source) {
    return !source.isEmpty() && !source.startsWith(ownSourcePrefix);
}

SharedOrigin OriginPool::of(const Origin& origin) {
    if (origin == Origin()) {
        return {};
    }
    return known_.try_emplace({origin.source, origin.author, origin.proposedLabel}, origin)
        .first->second;
}

void CellPool::share(Event& event) {
    if (event.extras.empty()) {
        event.extras = {}; // an emptied map still holds memory
    } else if (QMap<QString, QString>& last = lastByLabel_[event.label]; last == event.extras) {
        event.extras = last;
    } else {
        last = event.extras;
    }
}

void markProposed(std::span<Event> events, const QString& source) {
    OriginPool origins;
    for (Event& event : events) {
        event.status = Status::Candidate;
        event.origin = origins.of({.source = source, .proposedLabel = event.label});
    }
}

bool isProposal(const Event& event) {
    return event.isCandidate() || event.score || !event.origin->proposedLabel.isEmpty();
}

bool wasRight(const Event& event) {
    const QString& proposed = event.proposedLabel();
    return event.status == Status::Confirmed && (proposed.isEmpty() || proposed == event.label);
}

void setAuthor(Event& event, const QString& author) {
    if (!author.isEmpty() && author != event.origin->author) {
        event.origin = Origin{event.origin->source, author, event.origin->proposedLabel};
    }
}

void rejectEvents(ProjectRecording& recording, std::span<const int> places, const QString& author) {
    if (places.empty()) {
        return;
    }
    const std::vector<int> all =
        Nesting(recording.events.items()).withElements({places.begin(), places.end()});
    for (const int place : all) {
        Event& event = recording.rejected.edit().emplace_back(recording.events[place]);
        event.status = Status::Rejected;
        setAuthor(event, author);
    }
    removeEvents(recording, all);
}

void restoreEvents(ProjectRecording& recording, std::span<const int> places) {
    const std::vector<int> all =
        Nesting(recording.rejected.items()).withElements({places.begin(), places.end()});
    std::vector<Event> kept;
    std::vector<Event> returning;
    for (int place = 0; const Event& event : recording.rejected) {
        (std::ranges::binary_search(all, place++) ? returning : kept).push_back(event);
    }
    recording.rejected = std::move(kept);
    QSet<QString> ids;
    for (Event& event : returning) {
        event.status = isProposal(event) ? Status::Candidate : Status::Confirmed;
        ids << event.id;
    }
    if (ids.size() == std::ssize(returning)) {
        mergeEvents(recording, std::move(returning));
    } else { // an id was in use again, and was rejected again
        appendEvents(recording, std::move(returning));
    }
}

void passVerdicts(ProjectRecording& recording, std::vector<Event>& rows) {
    const auto isVerdict = [](const Event& row) { return isProposal(row) && !row.isCandidate(); };
    if (recording.events.empty() || std::ranges::none_of(rows, isVerdict)) {
        return;
    }
    std::multimap<KnownEvents::Key, int> waiting;
    for (int place = 0; const Event& event : recording.events) {
        if (event.isCandidate()) {
            waiting.emplace(KnownEvents::proposalKeyOf(event), place);
        }
        ++place;
    }
    std::vector<int> turnedDown;
    std::erase_if(rows, [&](const Event& row) {
        const auto found =
            isVerdict(row) ? waiting.find(KnownEvents::proposalKeyOf(row)) : waiting.end();
        if (found == waiting.end()) {
            return false;
        }
        Event& event = recording.events.edit()[found->second];
        event.extras.insert(row.extras);
        if (row.status == Status::Rejected) {
            setAuthor(event, row.origin->author);
            turnedDown.push_back(found->second);
        } else {
            acceptEvent(event, row.origin->author, row.label);
        }
        waiting.erase(found);
        return true;
    });
    std::ranges::sort(turnedDown);
    rejectEvents(recording, turnedDown, {});
}

int mergeRows(ProjectRecording& recording, std::vector<Event> rows) {
    std::erase_if(rows, [&](const Event& row) {
        if (row.status == Status::Rejected) {
            recording.rejected.edit().emplace_back(row).file.clear();
        }
        return row.status == Status::Rejected;
    });
    return mergeEvents(recording, std::move(rows));
}

void addScoreColumn(EventTable& table) {
    // Candidates with no source are those of older projects, whose tables had no such column.
    if (std::ranges::none_of(table.events, [&](const Event& event) {
            return event.score &&
                   (!event.isCandidate() || table.carriesReview || !event.origin->source.isEmpty());
        })) {
        return;
    }
    const QString column = scoreColumn.toString();
    for (Event& event : table.events) {
        if (event.score && !event.extras.contains(column)) {
            event.extras.insert(column, reviewCellOf(event, column));
        }
    }
    if (!table.extraColumns.contains(column)) {
        table.extraColumns << column;
    }
}

void addReviewColumns(EventTable& table) {
    QStringList columns;
    for (const QStringView column : reviewColumns) {
        columns << column.toString();
    }
    for (QString& own : table.extraColumns) {
        if (!columns.contains(own, Qt::CaseInsensitive)) {
            continue;
        }
        QString name = own;
        while (table.extraColumns.contains(name)) {
            name.prepend("imported_");
        }
        for (Event& event : table.events) {
            if (event.extras.contains(own)) {
                event.extras.insert(name, event.extras.take(own));
            }
        }
        own = name;
    }
    for (Event& event : table.events) {
        for (const QString& column : std::as_const(columns)) {
            if (const QString cell = reviewCellOf(event, column); !cell.isEmpty()) {
                event.extras.insert(column, cell);
            }
        }
    }
    table.extraColumns = columns + table.extraColumns;
}

void recoverVerdicts(Project& project) {
    QSet<QString> proposed;
    for (const ProjectRecording& recording : project.recordings) {
        for (const SharedList<Event>* list : {&recording.events, &recording.rejected}) {
            for (const Event& event : *list) {
                if (event.status != Status::Confirmed) {
                    proposed << event.label;
                }
            }
        }
    }
    const QString column = scoreColumn.toString();
    if (!project.extraColumns.contains(column) ||
        (proposed.empty() && !project.thresholds.ofDetectors)) {
        return;
    }
    OriginPool origins;
    bool isStillUsed = false;
    for (ProjectRecording& recording : project.recordings) {
        for (Event& event : recording.events.edit()) {
            const std::string cell = event.extras.value(column).toStdString();
            // Any other spelling of a number was typed or imported, and stays the user's text.
            if (const auto score = parseNumber(cell);
                score && exactText(*score) == cell && !isUnreviewed(event)) {
                // If the detector proposed no labels, this one was given with the verdict.
                const bool wasBare =
                    proposed.contains(QString()) && !proposed.contains(event.label);
                event.score = score;
                event.origin = origins.of({.proposedLabel = wasBare ? QString() : event.label});
                event.extras.remove(column);
            }
            isStillUsed = isStillUsed || event.extras.contains(column);
        }
        isStillUsed = isStillUsed || std::ranges::any_of(recording.rejected, [&](const Event& one) {
                          return one.extras.contains(column);
                      });
    }
    if (!isStillUsed) {
        project.extraColumns.removeAll(column);
    }
}

} // namespace chirpscope
