#pragma once

#include "core/audio/decoder.h"
#include "core/audio/sound_file.h"
#include "core/base/task.h"

#include <QTemporaryFile>

namespace chirpscope {

/// A recording decoded once, from start to end, into a temporary file of float samples that is
/// removed with this object. Seeking in most compressed formats gives wrong samples with no error,
/// so those that have no PacketIndex are only ever read through such a copy.
class DecodedCopy {
public:
    /// `decoder` is freshly opened. Throws Error naming its file and the cause.
    DecodedCopy(Decoder& decoder, const Task& task);

    std::int64_t frames() const { return frames_; }
    std::unique_ptr<SoundFile> open() const;

private:
    QTemporaryFile file_;
    QString name_;
    int channels_;
    std::int64_t frames_ = 0;
};

} // namespace chirpscope
