#include "core/views/superres/model.h"
#include "core/views/superres/products.h"

#include <cmath>
#include <random>

namespace chirpscope::superres {

Components startingComponents(const Inputs& inputs, std::size_t count, std::uint64_t seed) {
    std::mt19937_64 generator(seed);
    const auto uniform = [&generator] { return static_cast<float>(generator() >> 40) * 0x1p-24F; };
    Components result{Matrix(count, inputs.longWindow.columns()),
                      Matrix(count, inputs.shortWindow.columns())};
    for (std::size_t z = 0; z < count; ++z) {
        for (float& value : result.spectra[z]) {
            value = 0.1F + uniform();
        }
        for (float& value : result.envelopes[z]) {
            value = 0.1F + uniform();
        }
    }
    return result;
}

} // namespace chirpscope::superres
