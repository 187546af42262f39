#pragma once

#include "core/audio/container.h"
#include "core/audio/recording_info.h"

namespace chirpscope {

/// The fields of a WAV file's GUANO, wamd, D500X, bext and INFO notes, and then `tags`.
/// GUANO's keep their keys; the others' start with a word such as "wamd|", or are plain words.
/// Damage ends a chunk's fields, and is never an error.
QList<MetadataField> metadataFields(const Container& container, const QList<MetadataField>& tags);

/// Those of its GUANO alone.
QList<MetadataField> guanoFields(const Container& container);

/// RecordingInfo::statedGain, from an AudioMoth's comment or from GUANO or wamd fields.
QString statedGainIn(const QList<MetadataField>& fields);

/// Up to the first zero; UTF-8 if it can be, else Latin-1.
QString metadataText(QByteArrayView bytes);

/// Empty if there is none. The case of `key` does not matter.
QString metadataValue(const QList<MetadataField>& fields, const QString& key);

} // namespace chirpscope
