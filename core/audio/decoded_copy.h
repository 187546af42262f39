#pragma once

#include "core/audio/sound_file.h"
#include "core/base/task.h"

#include <QStringList>
#include <QTemporaryFile>

namespace chirpscope {

/// A recording decoded once, from start to end, into a temporary file of float samples that is
/// removed with this object. Seeking in MP3 and Ogg gives wrong samples with no error, and their
/// headers misstate the length, so those formats are only ever read through such a copy.
class DecodedCopy {
public:
    /// Whether a file of this kind cannot be trusted to seek.
    static bool isNeededFor(const SF_INFO& info);

    /// `source` is `path`, freshly opened. Adds to `warnings` if the stream is damaged.
    DecodedCopy(const QString& path, const SoundFile& source, QStringList& warnings,
                const Task& task);

    QString fileName() const;
    /// For opening the copy as a SoundFile; `frames` is the true length.
    const SF_INFO& layout() const { return layout_; }

private:
    /// These return whether the stream ended cleanly.
    bool decodeMpeg(const QString& path, const Task& task);
    bool decodeOther(const QString& path, const SoundFile& source, const Task& task);
    void append(const QString& path, const float* samples, qint64 frames);

    QTemporaryFile file_;
    SF_INFO layout_;
};

} // namespace chirpscope
