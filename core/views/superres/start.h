#pragma once

#include "core/views/superres/model.h"

#include <cstdint>

namespace chirpscope::superres {

/// How far a component's first envelope reaches.
enum class Reach {
    /// Over the block, so that it can move to a sound nearby.
    Everywhere,
    /// Over its neighbours' tiles, with zeros beyond, which the coupled solver passes over.
    Nearby,
};

/// How many components a block needs: more the longer it is, and the more of the band its sound
/// fills.
std::size_t componentsFor(const Inputs& inputs, Reach reach);

/// A first guess, in which each component is a smooth bump on its own tile of the block.
///
/// From plain noise, every component would go after the loudest sound and copy its rhythm onto the
/// others. Tiles are smaller where there is more sound, but a faint one still gets its own. The
/// seed moves each bump within its tile.
Components startingComponents(const Inputs& inputs, std::size_t count, std::uint64_t seed,
                              Reach reach);

} // namespace chirpscope::superres
