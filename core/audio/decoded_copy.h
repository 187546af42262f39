#pragma once

#include "core/audio/decoder.h"
#include "core/audio/sound_file.h"
#include "core/base/task.h"

#include <QTemporaryFile>

#include <mutex>

namespace chirpscope {

/// A temporary file of float samples, which is made when it is first needed and removed with this
/// object. Files that are joined share one, because a process may hold only so many open.
class DecodedStore {
public:
    /// Decodes all that `decoder` has, and returns where in the file it lies. Throws Error naming
    /// the decoder's file and the cause.
    Splice append(Decoder& decoder, const Task& task);
    /// By which the file can be opened, once something has been appended.
    const QString& name() const { return name_; }

private:
    std::mutex mutex_;
    QTemporaryFile file_;
    QString name_;
    qint64 size_ = 0;
};

/// A recording decoded once, from start to end, into a DecodedStore. Seeking in most compressed
/// formats gives wrong samples with no error, so those that have no PacketIndex are only ever read
/// through such a copy.
class DecodedCopy {
public:
    /// `decoder` is freshly opened. Throws Error naming its file and the cause.
    DecodedCopy(Decoder& decoder, std::shared_ptr<DecodedStore> store, const Task& task)
        : store_(std::move(store)), place_(store_->append(decoder, task)),
          channels_(decoder.stated.channels) {}

    std::int64_t frames() const { return place_.length / channels_ / qint64{sizeof(float)}; }
    std::unique_ptr<SoundFile> open() const;

private:
    std::shared_ptr<DecodedStore> store_;
    Splice place_;
    int channels_;
};

} // namespace chirpscope
