#include "core/reports/survey/value_summary.h"

#include "core/dsp/statistics.h"

#include <cmath>
#include <numeric>

namespace chirpscope {

ValueSummary ValueSummary::of(std::vector<double> values) {
    ValueSummary summary{values.size()};
    if (values.empty()) {
        return summary;
    }
    const auto count = static_cast<double>(values.size());
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
    double squares = 0;
    for (const double value : values) {
        squares += (value - mean) * (value - mean);
    }
    summary.mean = mean;
    summary.sd = values.size() > 1 ? std::optional(std::sqrt(squares / (count - 1))) : std::nullopt;
    summary.median = medianOf<double>(values);
    return summary;
}

QStringList ValueSummary::headingsFor(const QString& column) {
    return {column + "_n", column + "_mean", column + "_sd", column + "_median"};
}

} // namespace chirpscope
