#pragma once

#include "core/base/qt/files.h"

namespace chirpscope {

/// The whole of a file or pipe. Throws Error if it has more than `limit` bytes, saying that `kind`
/// ("a table") may not.
QByteArray readAtMost(const QString& path, qint64 limit, const QString& kind);

/// The result of `parse`, whose errors come to name `path`.
template <typename Parse>
auto namingFile(const QString& path, const Parse& parse) {
    try {
        return parse();
    } catch (const SettingError&) {
        throw;
    } catch (const Error& error) {
        throw fileError(path, error.what());
    }
}

} // namespace chirpscope
