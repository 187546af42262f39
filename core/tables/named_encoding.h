#pragma once

#include <QString>

#include <optional>

namespace chirpscope {

/// `bytes` in the encoding of that name, such as "windows-1251", with U+FFFD for those that are not
/// in it. None if the name is not known.
std::optional<QString> decodedAs(const QByteArray& bytes, const QString& encoding);

} // namespace chirpscope
