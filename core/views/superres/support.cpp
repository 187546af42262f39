#include "core/views/superres/support.h"

#include <algorithm>

namespace chirpscope::superres {

Support::Support(const Matrix& factor) : columns(factor.rows()) {
    const auto isUsed = [](float value) { return value > 0; };
    std::vector<std::int64_t> firsts(factor.rows());
    std::vector<std::int64_t> ends(factor.rows());
    for (std::size_t z = 0; z < factor.rows(); ++z) {
        const auto row = factor[z];
        firsts[z] = std::ranges::find_if(row, isUsed) - row.begin();
        ends[z] = std::max<std::int64_t>(
            row.rend() - std::find_if(row.rbegin(), row.rend(), isUsed), z > 0 ? ends[z - 1] : 0);
    }
    auto first = static_cast<std::int64_t>(factor.columns());
    for (std::size_t z = factor.rows(); z-- > 0;) {
        firsts[z] = first = std::min({first, firsts[z], ends[z]});
        columns[z] = {first, ends[z] - first};
    }
    for (std::int64_t column = 0; column < static_cast<std::int64_t>(factor.columns()); ++column) {
        const std::int64_t over = std::ranges::upper_bound(ends, column) - ends.begin();
        const std::int64_t begun = std::ranges::upper_bound(firsts, column) - firsts.begin();
        components.push_back({over, begun - over});
    }
}

} // namespace chirpscope::superres
