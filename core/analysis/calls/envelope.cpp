#include "core/analysis/calls/envelope.h"

#include <algorithm>
#include <numeric>

namespace chirpscope::calling {

std::vector<double> movingMeans(std::span<const double> values, std::size_t reach) {
    std::vector<double> means(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        const auto around =
            values.first(std::min(i + reach + 1, values.size())).subspan(i - std::min(i, reach));
        means[i] =
            std::accumulate(around.begin(), around.end(), 0.0) / static_cast<double>(around.size());
    }
    return means;
}

std::vector<std::int64_t> valleysOf(std::span<const double> envelope, double depth) {
    std::vector<std::int64_t> valleys;
    double peak = 0;
    std::int64_t lowest = 0;
    for (std::int64_t i = 0; i < std::ssize(envelope); ++i) {
        if (std::min(peak, envelope[i]) > depth * envelope[lowest]) {
            valleys.push_back(lowest);
            peak = 0;
        }
        if (envelope[i] > peak || envelope[i] < envelope[lowest]) {
            peak = std::max(peak, envelope[i]);
            lowest = i;
        }
    }
    valleys.push_back(std::ssize(envelope));
    return valleys;
}

} // namespace chirpscope::calling
