#pragma once

#include <QJsonArray>
#include <QJsonObject>

#include <span>

namespace chirpscope {

/// NaN is written as null.
inline QJsonArray jsonArray(std::span<const double> values) {
    QJsonArray array;
    for (const double value : values) {
        array.append(value);
    }
    return array;
}

} // namespace chirpscope
