#pragma once

#include "core/tables/event_rows.h"

namespace chirpscope {

/// Guesses about columns go by this many rows.
inline constexpr std::size_t sampledRows = 200;

/// Whether `heading` holds any of `words`, which spaces separate.
bool headingMentions(const QString& heading, const char* words);

/// Finds the times and the band among columns of numbers whose headings are unknown. Adds a doubt
/// for each guess, and for columns that look like a band and stay unused.
void guessBoxColumns(EventRows& source);

} // namespace chirpscope
