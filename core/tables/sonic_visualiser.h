#pragma once

#include "core/tables/event_rows.h"

namespace chirpscope {

bool looksLikeXml(QStringView text);

/// The boxes, regions, notes or instants of a Sonic Visualiser layer file (.svl). Throws Error for
/// other XML.
EventRows sonicVisualiserRows(QStringView text, const Task& task);

} // namespace chirpscope
