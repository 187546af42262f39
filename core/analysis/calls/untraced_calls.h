#pragma once

#include "core/analysis/tracks/track.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"

namespace chirpscope {

/// Returns `known`, and after them the calls that sound during the wanted ones and have no track
/// yet. A separated call takes the sound near it that no other call claims, so this must come first
/// where a user has traced only some. It adds none if many are wanted, since those come from a
/// search.
std::vector<Track> withUntracedCalls(const Signal& signal, std::vector<Track> known,
                                     const std::vector<int>& wanted, const Task& task);

} // namespace chirpscope
