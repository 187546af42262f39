#pragma once

#include "core/tables/event_rows.h"

#include <optional>

// What ELAN writes. Each annotation is an event, and the column `tier` names its tier.
namespace chirpscope {

bool looksLikeElanDocument(QStringView text);
/// An .eaf file. Throws Error if it is damaged.
EventRows elanDocumentRows(QStringView text, const Task& task);

/// Its export as tab-separated text, with a column or a row for each tier, from row `top` on.
/// Nothing for any other table.
std::optional<EventRows> elanExportRows(const CellGrid& grid, std::size_t top, const Task& task);

} // namespace chirpscope
