#pragma once

#include "core/tables/event_rows.h"

namespace chirpscope {

/// Whether `bytes` are JSON of another program, and so no project.
bool looksLikeJsonTable(const QByteArray& bytes);

/// The annotations of AviaNZ, batdetect2 or Whombat. They are counted from 1 in place of lines.
/// Throws Error for any other JSON.
EventRows jsonTableRows(const QByteArray& bytes, const Task& task);

} // namespace chirpscope
