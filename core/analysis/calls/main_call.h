#pragma once

#include "core/analysis/tracks/track.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"

namespace chirpscope {

/// Finds the track of the main sound in `box`, cut to the box's time. It starts from the loudest
/// sound that the call finder has there (boxed_sounds.h), and takes in those that go on from it
/// (chaining.h). The result is empty for noise, and for a chorus without a fundamental.
///
/// Only the sound in the box counts, so the fundamental can lie below the box only if the box holds
/// two or more harmonics. The track's kind is always Call, but a rough or faint one has a
/// confidence under one half. docs/contours.md gives the method and its figures.
std::optional<Track> mainCallIn(const Signal& signal, const Region& box, const Task& task = {});

} // namespace chirpscope
