#pragma once

#include "core/document/project.h"

#include <functional>

namespace chirpscope {

/// Hands `write` the text of projectJson() a recording at a time, so that a large project is never
/// in memory twice. Returns how many bytes that was.
qint64 streamProjectJson(const Project& project, const QString& folder, const QJsonObject& origin,
                         const std::function<void(const QByteArray&)>& write);

} // namespace chirpscope
