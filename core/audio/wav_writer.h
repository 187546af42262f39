#pragma once

#include <QString>

#include <span>

namespace chirpscope {

/// Writes one channel as 16-bit WAV, whole or not at all, with `title` in its metadata. Recordings
/// are never written to, so this throws Error if `path` holds anything without the same title.
void writeWav(const QString& path, std::span<const double> samples, int sampleRate,
              const QByteArray& title);

} // namespace chirpscope
