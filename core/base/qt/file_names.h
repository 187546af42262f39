#pragma once

#include <QString>

namespace chirpscope {

/// `text` as one part of a file's name that any system accepts: no separator, no control
/// character, no dot or dash in front, no reserved name of Windows, and at most 80 bytes. Letters
/// of any script are kept. Never empty: text with nothing usable gives "_".
QString safeFileName(const QString& text);

} // namespace chirpscope
