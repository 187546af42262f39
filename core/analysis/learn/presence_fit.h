#pragma once

#include "core/analysis/learn/pages.h"

namespace chirpscope::learn {

/// A weight for each cue, fitted to the rows of the examples against those known, or too quiet, to
/// be of no call.
std::vector<float> presenceFrom(const std::vector<Page>& pages, const Lens& lens, const Task& task);

} // namespace chirpscope::learn
