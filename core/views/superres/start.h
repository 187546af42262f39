#pragma once

#include "core/views/superres/model.h"

#include <cstdint>

namespace chirpscope::superres {

/// How many components a block needs: more the longer it is, and the more of the band its sound
/// fills.
std::size_t componentsFor(const Inputs& inputs);

/// A first guess, in which each component is a smooth bump on its own tile of the block.
///
/// From plain noise, every component would go after the loudest sound and copy its rhythm onto the
/// others. Tiles are smaller where there is more sound, but a faint one still gets its own. The
/// seed moves each bump within its tile.
Components startingComponents(const Inputs& inputs, std::size_t count, std::uint64_t seed);

} // namespace chirpscope::superres
