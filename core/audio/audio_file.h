#pragma once

#include "core/audio/recording_info.h"
#include "core/audio/spliced_file.h"
#include "core/base/task.h"

#include <QStringList>

#include <atomic>
#include <chrono>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <span>
#include <vector>

namespace chirpscope {

class DecodedCopy;
class DecodedStore;
class Decoder;
class SampleCheck;
struct PacketIndex;

/// One file of a Recording, with a pool of handles so that threads read it at once.
class AudioFile {
public:
    enum class Purpose {
        Read,
        /// Only for info() and warnings(). A stream that cannot seek is then not copied to disk.
        Describe,
        /// As Describe, but such a stream's length is found by the quickest way.
        List,
    };

    /// Throws Error naming the file and the cause. Any decoded copy goes into `store`, or else into
    /// one of its own.
    AudioFile(const QString& path, std::optional<double> timeExpansion, const Task& task,
              Purpose purpose = Purpose::Read, std::shared_ptr<DecodedStore> store = {});
    ~AudioFile();
    AudioFile(const AudioFile&) = delete;
    AudioFile& operator=(const AudioFile&) = delete;

    /// What opening would find, without keeping any samples.
    static RecordingInfo probe(const QString& path, std::optional<double> timeExpansion);
    /// The same without a look at the samples, and so with no warnings.
    static RecordingInfo probeHeader(const QString& path, std::optional<double> timeExpansion);
    /// Whether this process has the file open, by this name or another.
    static bool isOpen(const QString& path);

    const RecordingInfo& info() const { return info_; }
    QStringList warnings() const;
    bool isDecodedInPlace() const { return index_ != nullptr; }
    /// `channel` counts from 0, and the samples lie within the file. For float and double.
    template <typename Sample>
    void read(int channel, std::int64_t first, std::span<Sample> out);
    void closeIdleHandles();
    /// How many samples of a recording, or of several joined, are checked when it is opened.
    static constexpr std::int64_t samplesToCheck = 1 << 23;
    /// Looks at up to `budget` samples, spread over the file, for silence, for silent channels and
    /// for samples that are not numbers.
    void checkSamples(std::int64_t budget, const Task& task);
    /// From 1.
    int firstChannelWithSound() const;

private:
    struct Reader;

    /// For a stream that can only be read from its start to its end.
    void decodeWhole(Decoder& decoder, Purpose purpose, const Task& task);
    /// Checks the samples of the whole stream without keeping them, and returns how many frames it
    /// has.
    std::int64_t skim(Decoder& decoder, const Task& task);
    void report(const SampleCheck& check, bool sawEverySample);
    QByteArray fingerprint() const;
    void requireUnchanged() const;
    /// The idle one that stands nearest to `frame`, or a new one.
    std::unique_ptr<Reader> borrow(std::int64_t frame);
    /// False if the samples cannot be read.
    template <typename Sample>
    bool readBlock(Reader& reader, int channel, std::span<Sample> out);
    /// Fills `reader.doubles` with `count` frames from its position on. False if that fails.
    bool readFrames(Reader& reader, std::int64_t count);
    /// Decodes a FLAC that has turned out to be damaged into `copy_`, with silence for what is
    /// lost. False if the file is of another kind, or that has failed to help.
    bool copyDamagedFlac();
    void noteDamagedPackets(Reader& reader);
    [[noreturn]] void failAt(std::int64_t frame) const;

    RecordingInfo info_;
    /// Canonical.
    QString path_;
    bool holdsFloats_ = false;
    bool keepsNoSamples_ = false;
    bool isCountedAsOpen_ = false;
    int unusedHighBits_ = 0;
    Splice splice_;
    QByteArray fingerprint_;
    QStringList warnings_;
    std::atomic<bool> sawUnusableSample_ = false;
    /// From 0. Empty unless another channel has sound.
    QList<int> silentChannels_;
    std::atomic<bool> readSilentChannel_ = false;
    bool isFlac_ = false;
    std::shared_ptr<DecodedStore> store_;
    /// Null if there is a copy.
    std::shared_ptr<const PacketIndex> index_;
    /// Held while a damaged FLAC is copied, so that only one thread does it.
    std::mutex copyingMutex_;
    /// Guards all that follows.
    mutable std::mutex mutex_;
    std::shared_ptr<const DecodedCopy> copy_;
    /// What reading has found since the file was opened.
    QStringList lateWarnings_;
    std::set<std::int64_t> damagedPackets_;
    std::chrono::steady_clock::time_point nextCheck_;
    std::vector<std::unique_ptr<Reader>> idle_;
};

} // namespace chirpscope
