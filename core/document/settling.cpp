#include "core/document/settling.h"

#include "core/document/event_edits.h"
#include "core/document/verdicts.h"

namespace chirpscope {
namespace {

constexpr QStringView betweenOpinions = u"; ";

/// Mine is known by its id, so that its box may be corrected meanwhile. Theirs has had a new id if
/// it was taken, and is known by its box and label.
std::optional<int> placeAmong(const SharedList<Event>& events, const Dispute& dispute) {
    const auto found = std::ranges::find_if(events, [&](const Event& event) {
        if (const Event* mine = dispute.mine; mine != nullptr) {
            return event.id == mine->id && event.time.overlaps(mine->time);
        }
        const Event& theirs = *dispute.theirs;
        return event.time == theirs.time && event.channel == theirs.channel &&
               event.label == theirs.label;
    });
    return found == events.end() ? std::nullopt
                                 : std::optional(static_cast<int>(found - events.begin()));
}

QString opinionOf(const QString& name, const Event* event) {
    return name + ": " +
           (event == nullptr         ? "no event"
            : event->label.isEmpty() ? "no label"
                                     : event->label);
}

bool hasOpinion(const Event& event, const QString& opinion) {
    const QString between = betweenOpinions.toString();
    return (between + event.extras.value(otherOpinionColumn.toString()) + between)
        .contains(between + opinion + between);
}

/// `noted` takes the place of `withdrawn`. The opinions of other colleagues stay.
void noteOpinion(Event& event, const QString& noted, const QString& withdrawn) {
    QString& cell = event.extras[otherOpinionColumn.toString()];
    QStringList opinions = cell.split(betweenOpinions.toString(), Qt::SkipEmptyParts);
    opinions.removeAll(noted);
    opinions.removeAll(withdrawn);
    cell = (opinions << noted).join(betweenOpinions);
}

/// The lone event's place among the events, once it has been brought there.
int bringIn(ProjectRecording& recording, const Dispute& dispute) {
    if (const std::optional<int> place = placeAmong(recording.events, dispute)) {
        return *place;
    }
    const auto end = static_cast<int>(recording.events.size());
    if (const std::optional<int> rejected = placeAmong(recording.rejected, dispute)) {
        restoreEvents(recording, std::array{*rejected});
    } else if (dispute.mine != nullptr) { // it has been deleted
        mergeEvents(recording, {*dispute.mine});
    } else {
        Event theirs = *dispute.theirs;
        setAuthor(theirs, theirs.origin->author.isEmpty() ? dispute.theirName : QString());
        theirs.parent.clear(); // that id is one of theirs
        appendEvents(recording, {std::move(theirs)});
    }
    return end;
}

} // namespace

std::optional<Side> settlementOf(const ProjectRecording& recording, const Dispute& dispute) {
    const std::optional<int> place = placeAmong(recording.events, dispute);
    if (dispute.mine == nullptr) {
        if (place) {
            return Side::Theirs;
        }
        return placeAmong(recording.rejected, dispute) ? std::optional(Side::Mine) : std::nullopt;
    }
    if (!place) {
        return dispute.theirs == nullptr ? std::optional(Side::Theirs) : std::nullopt;
    }
    const Event& event = recording.events[*place];
    if (dispute.theirs != nullptr && event.label == dispute.theirs->label) {
        return Side::Theirs;
    }
    return hasOpinion(event, opinionOf(dispute.theirName, dispute.theirs))
               ? std::optional(Side::Mine)
               : std::nullopt;
}

void settle(ProjectRecording& recording, const Dispute& dispute, Side side) {
    if (settlementOf(recording, dispute) == side) {
        return;
    }
    const bool isMine = side == Side::Mine;
    const Event* holds = isMine ? dispute.mine : dispute.theirs;
    const QString myOpinion = opinionOf(dispute.myName, dispute.mine);
    const QString theirOpinion = opinionOf(dispute.theirName, dispute.theirs);
    const int place = bringIn(recording, dispute);
    Event& event = recording.events.edit()[place];
    if (holds == nullptr) {
        const bool wasMine = dispute.mine != nullptr;
        noteOpinion(event, wasMine ? myOpinion : theirOpinion, wasMine ? theirOpinion : myOpinion);
        rejectEvents(recording, std::array{place}, isMine ? dispute.myName : dispute.theirName);
        return;
    }
    // A label that I have corrected since the comparison stays.
    const bool isCorrected =
        isMine && (dispute.theirs == nullptr || event.label != dispute.theirs->label);
    const QString& author = !holds->origin->author.isEmpty() ? holds->origin->author
                            : isMine                         ? dispute.myName
                                                             : dispute.theirName;
    acceptEvent(event, author, isCorrected ? event.label : holds->label);
    setAuthor(event, isMine ? QString() : author);
    noteOpinion(event, isMine ? theirOpinion : myOpinion, isMine ? myOpinion : theirOpinion);
}

} // namespace chirpscope
