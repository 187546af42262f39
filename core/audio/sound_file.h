#pragma once

#include <QFile>
#include <QString>

#include <sndfile.h>

#include <memory>

namespace chirpscope {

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
    struct Close {
        void operator()(SNDFILE* handle) const { sf_close(handle); }
    };

    QFile file_;
    SF_INFO info_;
    std::unique_ptr<SNDFILE, Close> handle_;
};

} // namespace chirpscope
