#pragma once

#include "core/audio/spliced_file.h"
#include "core/base/error.h"

#include <sndfile.h>

#include <memory>

namespace chirpscope {

struct CloseSound {
    void operator()(SNDFILE* handle) const { sf_close(handle); }
};
using SoundHandle = std::unique_ptr<SNDFILE, CloseSound>;

/// Hands libsndfile an open device, which must outlive the handle. Throws Error naming `path`.
SoundHandle openSound(QIODevice& device, const QString& path, int mode, SF_INFO& info);

Error notAudioError(const QString& path);

/// One open, read-only libsndfile handle. One thread uses it at a time.
class SoundFile {
public:
    /// Throws Error naming the file and the cause. `layout` is for samples with no header.
    SoundFile(const QString& path, const Splice& splice, const SF_INFO& layout = {});

    SNDFILE* get() const { return handle_.get(); }
    const SF_INFO& info() const { return info_; }
    double fractionRead() const { return file_.fractionRead(); }
    /// Call it when a seek or a read falls short.
    void requireNoFailure() const { file_.requireNoFailure(); }
    /// Whether the last read passed over damage, as libFLAC may with no shortfall.
    bool metDamage() const { return sf_error(get()) != SF_ERR_NO_ERROR; }
    /// Whether an AIFF, AU or CAF header promises more audio than the file holds.
    bool isCutShort() const;

private:
    SplicedFile file_;
    SF_INFO info_;
    SoundHandle handle_;
};

} // namespace chirpscope
