#pragma once

#include "core/analysis/compare/compare.h"

#include <array>

namespace chirpscope {

/// The sounds as the leaves of their average-linkage tree, so that like ones are neighbours.
std::vector<std::size_t> clusteredOrder(const Likeness& likeness, const Task& task);

/// A place in the plane for each sound, near those most like it, by t-SNE (van der Maaten and
/// Hinton, 2008). The axes mean nothing, and nor do the distances between groups.
std::vector<std::array<float, 2>> mapOf(const Likeness& likeness, const Task& task);

} // namespace chirpscope
