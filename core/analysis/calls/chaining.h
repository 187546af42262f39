#pragma once

#include "core/analysis/calls/boxed_sounds.h"

namespace chirpscope::calling {

/// Returns one call, made of the first of `sounds` and those that go on from it, before or after.
/// An earlier one in the list is tried first. The call is silent across its gaps, and its
/// confidence is the mean of its pieces', weighted by their energy.
///
/// The finder's own joining (joining.h) must not mix up animals anywhere in a recording. A box says
/// that its sound belongs together, so this also crosses short silences, and stretches that the
/// finder took for echoes, clicks or artefacts.
Track chainedCall(std::span<const BoxedSound> sounds, const Task& task);

} // namespace chirpscope::calling
