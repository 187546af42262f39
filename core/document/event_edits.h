#pragma once

#include "core/document/project.h"

#include <map>
#include <span>
#include <tuple>

namespace chirpscope {

/// The column that tells candidates from accepted events in a table, which has no other way.
inline constexpr QStringView candidateColumn = u"candidate_score";

/// The column that holds the likeliest label of an event that has none, until that is accepted.
inline constexpr QStringView suggestionColumn = u"suggested_label";

/// Whether nobody has accepted this detection yet, also after a trip through a table.
bool isUnreviewed(const Event& event);
/// Its own score, or else the one that an imported event has in its column `score`.
std::optional<double> scoreOf(const Event& event);

/// Confirms a candidate in the name of `author`, and gives it `label` if there is one. Without a
/// label, an event takes the suggested one.
void acceptEvent(Event& event, const QString& author = {},
                 const std::optional<QString>& label = {});

/// The highest id that is a number, or 0.
qint64 highestId(const std::vector<Event>& events);

/// Appends `events` with the next free ids. Here and in mergeEvents(), an element keeps its parent
/// if that is among `events`, or if the recording has an event of that id at its time.
void appendEvents(ProjectRecording& recording, std::vector<Event> events);

/// Appends `events` with their own ids. Returns how many took a new one because theirs was in use.
int mergeEvents(ProjectRecording& recording, std::vector<Event> events);

/// Appends those whose very box is not there already, and returns how many.
int appendNewBoxes(ProjectRecording& recording, std::vector<Event> events);

/// Tells which rows of a table are among some events already: those with the same channel, box and
/// label. Each event stands for one row only, so a row that the table has twice is known twice only
/// if the events have it twice. A candidate is also known by the label that it was proposed under,
/// whatever its verdict, and a verdict is news while its candidate still waits for one.
class KnownEvents {
public:
    explicit KnownEvents(std::span<const Event> events, std::span<const Event> rejected = {});
    /// Whether `row` is known. If it is, that event is used up.
    bool take(const Event& row);

    /// Two events with the same key are taken for one.
    using Key = std::tuple<double, double, double, double, int, QString>;
    static Key keyOf(const Event& event);
    /// The same with the proposed label.
    static Key proposalKeyOf(const Event& event);

private:
    std::map<Key, int> counts_;
    /// By proposalKeyOf().
    std::map<Key, int> waiting_;
    std::map<Key, int> judged_;
};

/// `rows` are in rising order. Their elements stay, with no parent, unless they are among them.
void removeEvents(ProjectRecording& recording, std::span<const int> rows);

/// Renames one of the user's columns in every event, or empties it if `to` is empty.
void moveCells(Project& project, const QString& from, const QString& to);

/// For a recording that turns out to be `faster` times as fast as was thought.
void rescale(ProjectRecording& recording, double faster);

} // namespace chirpscope
