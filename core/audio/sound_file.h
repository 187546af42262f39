#pragma once

#include <QFile>
#include <QString>

#include <sndfile.h>

#include <memory>

namespace chirpscope {

struct CloseSound {
    void operator()(SNDFILE* handle) const { sf_close(handle); }
};
using SoundHandle = std::unique_ptr<SNDFILE, CloseSound>;

/// Hands libsndfile an open file, which must outlive the handle. Throws Error naming the file.
SoundHandle openSound(QFileDevice& file, int mode, SF_INFO& info);

/// One open, read-only libsndfile handle. One thread uses it at a time.
class SoundFile {
public:
    /// Throws Error naming the file and the cause.
    explicit SoundFile(const QString& path);
    /// Opens headerless samples that `layout` describes.
    SoundFile(const QString& path, const SF_INFO& layout);

    SNDFILE* get() const { return handle_.get(); }
    const SF_INFO& info() const { return info_; }
    /// Whether the header promises more audio than the file holds.
    bool isCutShort() const;

private:
    QFile file_;
    SF_INFO info_;
    SoundHandle handle_;
};

} // namespace chirpscope
