#pragma once

#include "core/analysis/calls/bursts.h"
#include "core/analysis/calls/contour.h"

namespace chirpscope::calling {

struct Reconciled {
    std::vector<Contour> tonal{};
    std::vector<Contour> noisy{};
};

/// Checks the classified contours against the bursts, which show where the sound really is. They
/// must be in order of time.
///
/// Fast modulation and close echoes break a call into pieces, and make some of them so rough that
/// they pass for echoes. Where such pieces lie end to end along a burst and carry its energy, they
/// become one call. A burst that no tonal call accounts for becomes a noisy call, and takes the
/// place of the scraps in it.
Reconciled reconcileWithBursts(std::vector<Contour> contours, std::span<const Burst> bursts);

} // namespace chirpscope::calling
