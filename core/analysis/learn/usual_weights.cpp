#include "core/analysis/learn/traits.h"

namespace chirpscope::learn {

const Traits& usualWeights() {
    // Written by tests/benchmarks/fit_weights.py.
    // NOLINTBEGIN(modernize-use-std-numbers)
    // clang-format off
    static constexpr Traits weights{
        -1.262F, -1.461F, 0.804F, -1.497F, 0.580F, 1.058F, -2.179F, 0.155F, 2.302F, -1.183F,
        2.214F, -0.189F, -2.365F, 1.546F, 0.747F, 2.561F, -1.017F, -1.342F, 0.900F, 0.628F,
        -0.360F, 1.808F, -0.617F, -6.294F, 0.217F, -0.345F, 1.502F, -1.688F, -2.319F, 0.771F,
        -1.891F, -0.685F, 0.473F, -0.296F, 3.042F, 2.992F, -0.458F, -0.512F, 0.495F, 0.324F,
        -1.033F, -0.266F, -1.119F, 0.731F, -0.016F};
    // clang-format on
    // NOLINTEND(modernize-use-std-numbers)
    return weights;
}

} // namespace chirpscope::learn
