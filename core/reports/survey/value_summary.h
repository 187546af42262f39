#pragma once

#include <QStringList>

#include <optional>
#include <vector>

namespace chirpscope {

/// What a paper reports of one value in one group of events.
struct ValueSummary {
    /// The events that have the value.
    std::size_t n = 0;
    std::optional<double> mean{};
    /// The standard deviation with n - 1. It needs two values.
    std::optional<double> sd{};
    std::optional<double> median{};

    static ValueSummary of(std::vector<double> values);
    /// `COLUMN_n`, `COLUMN_mean`, `COLUMN_sd` and `COLUMN_median`.
    static QStringList headingsFor(const QString& column);
    /// In the order of those headings.
    std::vector<std::optional<double>> cells() const {
        return {static_cast<double>(n), mean, sd, median};
    }
};

} // namespace chirpscope
