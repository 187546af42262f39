#pragma once

#include "core/analysis/energy_settings.h"
#include "tests/support/signals.h"

#include <map>

namespace chirpscope::test {

/// The energy distribution by key, straight from the conventions in docs/measurements.md: a direct
/// Fourier sum, whole arrays and full sorts. It shares only the window with the product.
/// Undefined values are absent.
std::map<std::string, double> naiveEnergy(const Samples& samples, double rate, const Region& box,
                                          const EnergySettings& settings);

} // namespace chirpscope::test
