#pragma once

#include "core/base/error.h"

#include <QByteArray>

namespace chirpscope::test {

inline QByteArray inputBytes(const std::uint8_t* data, std::size_t size) {
    return {reinterpret_cast<const char*>(data), static_cast<qsizetype>(size)};
}

inline void require(bool holds, const char* what) {
    if (!holds) {
        qFatal("It should be that %s.", what);
    }
}

} // namespace chirpscope::test
