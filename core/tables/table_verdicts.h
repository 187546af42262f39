#pragma once

#include "core/document/project.h"
#include "core/tables/table_reader.h"

// How tables say that their rows are proposals, and what was made of them.
namespace chirpscope {

/// If the table has both `status` and `proposed_label`, gives the events what those columns and
/// `score`, `author` and `source` say, and takes the columns away.
void takeReview(TableImport& imported);

/// The column in which a classifier seems to have scored nearly every row. Empty if there is none.
QString likelyScoreColumn(const EventTable& table);

/// Makes every event a candidate from `source`, with the score in `column`, which goes. A row with
/// no number there gets a warning and no score. Throws Error, with no file name, if there is no
/// such column or it holds no numbers.
void takeAsCandidates(TableImport& imported, const QString& column, const QString& source);

/// The same for those of a project's events that were never proposals, and have a number in a
/// column that likelyScoreColumn() knows. Returns how many there were.
std::size_t takeScoredAsCandidates(Project& project, const QString& source);

/// Gives the events that have no origin this source.
void nameSource(EventTable& table, const QString& source);

} // namespace chirpscope
