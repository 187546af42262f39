#pragma once

#include "core/audio/container.h"
#include "core/audio/recording_info.h"

namespace chirpscope {

/// The fields of a WAV file's GUANO, wamd, bext and INFO chunks, in that order, and then `tags`.
/// GUANO's keep their keys; the others' start with "wamd|" or "bext|", or are plain words. Damage
/// ends a chunk's fields, and is never an error.
QList<MetadataField> metadataFields(const Container& container, const QList<MetadataField>& tags);

/// Empty if there is none. The case of `key` does not matter.
QString metadataValue(const QList<MetadataField>& fields, const QString& key);

} // namespace chirpscope
