#pragma once

#include "core/tables/event_rows.h"

namespace chirpscope {

/// Guesses about columns go by this many rows.
inline constexpr std::size_t sampledRows = 200;

/// Whether `heading` holds any of `words`, which spaces separate.
bool headingMentions(const QString& heading, const char* words);

/// The part of guessColumns() that finds the times and the band among columns of numbers.
void guessBoxColumns(EventRows& source);

} // namespace chirpscope
