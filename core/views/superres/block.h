#pragma once

#include "core/views/superres/layout.h"
#include "core/views/superres/model.h"

#include <optional>

namespace chirpscope::superres {

struct FitOptions {
    bool convergent = false;
    /// In each block; empty to suit each block's sound.
    std::optional<std::size_t> components{};
    /// Empty to stop when the fit no longer improves.
    std::optional<int> iterations{};
    std::uint64_t seed = 0;
};

/// The model of one block. It depends on the layout and the options, never on the focus.
struct Block {
    BlockSpan span{};
    /// Over the fitted frames, in the square root of power density. None if the block is silent.
    Components components{};
    /// Of the envelopes.
    Support support{};
    /// In the same units, so that loud blocks count for more in a sum.
    Fit fit{};
    /// How well a blank picture, all at the mean level, would fit.
    Fit blankFit{};
    int iterations = 0;

    bool silent() const { return components.spectra.rows() == 0; }
    std::size_t bytes() const {
        return sizeof(Block) + components.spectra.bytes() + components.envelopes.bytes() +
               support.bytes();
    }
};

Block fitBlock(const Layout& layout, std::int64_t index, const FitOptions& options,
               const Task& task);

} // namespace chirpscope::superres
