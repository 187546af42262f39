#pragma once

#include <QStringList>

namespace chirpscope {

/// The Cyrillic, Chinese, Japanese and Korean code pages in which `bytes` make sense, the likeliest
/// first. None for text in Latin letters.
QStringList likelyCodePages(const QByteArray& bytes);

} // namespace chirpscope
