#pragma once

#include "core/document/project.h"

#include <array>
#include <map>
#include <span>

// Proposals, and what people have made of them.
namespace chirpscope {

/// The columns in which a table carries a review.
inline constexpr QStringView statusColumn = u"status";
inline constexpr QStringView proposedColumn = u"proposed_label";
inline constexpr QStringView scoreColumn = u"score";
inline constexpr QStringView authorColumn = u"author";
inline constexpr QStringView sourceColumn = u"source";
inline constexpr std::array reviewColumns{statusColumn, proposedColumn, scoreColumn, authorColumn,
                                          sourceColumn};

/// "confirmed", "candidate" or "rejected".
QString statusName(Status status);

/// The event's cell in one of `reviewColumns`. Empty for any other column.
QString reviewCellOf(const Event& event, QStringView column);
/// Its cell in one of the user's columns, as tableOf() has it: with its score under `score`.
QString cellOf(const Event& event, const QString& column);

/// The source of what one of our own detectors finds: "Chirpscope learned".
QString detectorSource(const std::string& detectorKey);
/// Whether candidates of this source came from another program.
bool isImported(const QString& source);

/// Hands out one shared copy of each origin.
class OriginPool {
public:
    SharedOrigin of(const Origin& origin);

private:
    std::map<std::tuple<QString, QString, QString>, SharedOrigin> known_;
};

/// Lets events share their cells of the user's columns where those are equal. A classifier's
/// columns, such as the scientific name, are the same throughout a label.
class CellPool {
public:
    void share(Event& event);

private:
    QHash<QString, QMap<QString, QString>> lastByLabel_;
};

/// Makes candidates of `events`, proposed by `source` under their present labels.
void markProposed(std::span<Event> events, const QString& source);

/// Whether it is a candidate, or was one before its verdict.
bool isProposal(const Event& event);
/// Whether a judged proposal was confirmed under its proposed label. One that proposed no label is
/// right under any.
bool wasRight(const Event& event);

/// An empty name leaves the author as it is.
void setAuthor(Event& event, const QString& author);

/// Moves the events at `places`, which rise, to the recording's `rejected` with their elements.
void rejectEvents(ProjectRecording& recording, std::span<const int> places, const QString& author);

/// Brings back the rejected events at `places`, which rise, at the end of the recording's events.
/// Proposals become candidates again, and the others are confirmed.
void restoreEvents(ProjectRecording& recording, std::span<const int> places);

/// Takes out of a table's `rows` those that judge a candidate of the recording, and gives that
/// candidate their verdict.
void passVerdicts(ProjectRecording& recording, std::vector<Event>& rows);

/// Appends a table's rows to the events or to the rejected ones, as their status says. Returns how
/// many took a new id because theirs was in use.
int mergeRows(ProjectRecording& recording, std::vector<Event> rows);

/// Gives the table the column `score`, if its events have scores. A cell of the user's stays.
void addScoreColumn(EventTable& table);
/// Gives the table all of `reviewColumns`. A column of the user's that has one of their names gets
/// "imported_" in front.
void addReviewColumns(EventTable& table);

/// For a project of version 1 or 2, in which accepting a candidate moved its score to the user's
/// column `score`. It makes verdicts of those events, if a detector has been run in the project.
void recoverVerdicts(Project& project);

} // namespace chirpscope
