#pragma once

#include "core/dsp/grid.h"
#include "core/views/superres/matrix.h"

namespace chirpscope::superres {

/// Where a factor is not zero, so that products can pass over the rest.
///
/// Neither end of a range ever falls from one to the next, so the first and the last of a run of
/// ranges bound them all. That costs little if the components are in order of time.
struct Support {
    Support() = default;
    explicit Support(const Matrix& factor);

    std::size_t bytes() const { return (columns.size() + components.size()) * sizeof(IndexRange); }

    /// For each component.
    std::vector<IndexRange> columns;
    /// For each column.
    std::vector<IndexRange> components;
};

/// What holds the `count` ranges from `first` on, in one of a Support's lists.
inline IndexRange hullOf(const IndexRange* first, std::size_t count) {
    return {first->first, first[count - 1].end() - first->first};
}

} // namespace chirpscope::superres
