#pragma once

#include "core/tables/event_rows.h"
#include "core/tables/table_writer.h"

namespace chirpscope {

/// The extra column that holds the name of an event's tier.
inline constexpr QStringView tierColumn = u"tier";
/// To Praat an interval with no text is a gap, so an event with no label is written with this one.
inline constexpr QStringView praatNoLabel = u"(no label)";

bool looksLikePraat(QStringView text);

/// The labelled intervals and the points of a TextGrid, long or short, tier by tier.
EventRows textGridRows(QStringView text, const Task& task);

/// A long TextGrid. Events that overlap go on further tiers.
QByteArray textGridBytes(const TableExport& content, QStringList& warnings, const Task& task);

} // namespace chirpscope
