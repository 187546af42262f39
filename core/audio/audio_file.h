#pragma once

#include "core/audio/recording_info.h"
#include "core/base/task.h"

#include <QStringList>

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

namespace chirpscope {

class DecodedCopy;

/// One file of a Recording, with a pool of handles so that threads read it at once.
class AudioFile {
public:
    /// Throws Error naming the file and the cause.
    AudioFile(const QString& path, std::optional<double> timeExpansion, const Task& task);
    ~AudioFile();
    AudioFile(const AudioFile&) = delete;
    AudioFile& operator=(const AudioFile&) = delete;

    /// What opening would find, from the header alone.
    static RecordingInfo probe(const QString& path, std::optional<double> timeExpansion);
    /// Whether this process has the file open, by this name or another.
    static bool isOpen(const QString& path);

    const RecordingInfo& info() const { return info_; }
    QStringList warnings() const;
    /// `channel` counts from 0, and the samples lie within the file. For float and double.
    template <typename Sample>
    void read(int channel, std::int64_t first, std::span<Sample> out);
    void closeIdleHandles();

private:
    struct Reader;

    std::unique_ptr<Reader> newReader() const;
    std::unique_ptr<Reader> borrow();
    template <typename Sample>
    void readBlock(Reader& reader, int channel, std::span<Sample> out);
    [[noreturn]] void failAt(std::int64_t frame) const;

    RecordingInfo info_;
    QString canonicalPath_;
    QStringList warnings_;
    std::atomic<bool> sawUnusableSample_ = false;
    std::unique_ptr<DecodedCopy> copy_;
    std::mutex mutex_;
    std::vector<std::unique_ptr<Reader>> idle_;
};

} // namespace chirpscope
