#include "core/audio/audio_file.h"

#include "core/audio/decoded_copy.h"
#include "core/audio/guano.h"
#include "core/base/number_text.h"
#include "core/dsp/kernels.h"
#include "core/files/files.h"

#include <QFileInfo>

#include <cmath>
#include <set>

namespace chirpscope {
namespace {

struct OpenPaths {
    std::mutex mutex;
    std::multiset<QString> paths;
};

OpenPaths& openPaths() {
    static auto* const shared = new OpenPaths; // workers may outlast the statics
    return *shared;
}

QString formatName(int format) {
    const auto nameOf = [](int part) {
        SF_FORMAT_INFO info{.format = part, .name = "", .extension = ""};
        sf_command(nullptr, SFC_GET_FORMAT_INFO, &info, sizeof info);
        return QString::fromUtf8(info.name).section(" (", 0, 0);
    };
    return nameOf(format & SF_FORMAT_TYPEMASK) + ", " + nameOf(format & SF_FORMAT_SUBMASK);
}

int integerBitsOf(int format) {
    switch (format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8:
        return 8;
    case SF_FORMAT_PCM_16:
        return 16;
    case SF_FORMAT_PCM_24:
        return 24;
    case SF_FORMAT_PCM_32:
        return 32;
    default:
        return 0;
    }
}

RecordingInfo describe(const QString& path, const SoundFile& file,
                       std::optional<double> timeExpansion, QStringList& warnings) {
    const SF_INFO& header = file.info();
    const RecorderMetadata metadata = readGuano(file);
    warnings = metadata.warnings;
    if (file.isCutShort()) {
        warnings << "The file is shorter than its header says. The audio that is there is used.";
    }
    const double factor = timeExpansion.value_or(metadata.timeExpansion);
    return {.path = path,
            .sampleRate = header.samplerate * factor,
            .channels = header.channels,
            .frames = header.frames,
            .timeExpansion = factor,
            .startTime = metadata.startTime,
            .format = formatName(header.format),
            .integerBits = integerBitsOf(header.format)};
}

void requireAudio(const RecordingInfo& info) {
    if (info.frames <= 0) {
        throw fileError(info.path, "the file has a header but no audio.");
    }
}

} // namespace

/// A handle with its position and scratch space, lent to one read at a time.
struct AudioFile::Reader {
    Reader(const QString& path, const SF_INFO& layout) : file(path, layout) {}

    SoundFile file;
    std::int64_t position = 0;
    std::vector<std::int16_t> shorts;
    std::vector<double> doubles;
};

AudioFile::AudioFile(const QString& path, std::optional<double> timeExpansion, const Task& task)
    : canonicalPath_(QFileInfo(path).canonicalFilePath()) {
    auto reader = std::make_unique<Reader>(path, SF_INFO{});
    info_ = describe(path, reader->file, timeExpansion, warnings_);
    if (DecodedCopy::isNeededFor(reader->file.info())) {
        copy_ = std::make_unique<DecodedCopy>(path, reader->file, warnings_, task);
        info_.frames = copy_->layout().frames;
    }
    requireAudio(info_);
    idle_.push_back(copy_ ? newReader() : std::move(reader));
    const std::scoped_lock lock(openPaths().mutex);
    openPaths().paths.insert(canonicalPath_);
}

AudioFile::~AudioFile() {
    const std::scoped_lock lock(openPaths().mutex);
    openPaths().paths.extract(canonicalPath_);
}

RecordingInfo AudioFile::probe(const QString& path, std::optional<double> timeExpansion) {
    QStringList warnings;
    RecordingInfo info = describe(path, SoundFile(path), timeExpansion, warnings);
    requireAudio(info);
    return info;
}

bool AudioFile::isOpen(const QString& path) {
    const QString canonical = QFileInfo(path).canonicalFilePath();
    const std::scoped_lock lock(openPaths().mutex);
    return !canonical.isEmpty() && openPaths().paths.contains(canonical);
}

QStringList AudioFile::warnings() const {
    QStringList all = warnings_;
    if (sawUnusableSample_) {
        all << "Some samples are not numbers, or are absurdly large; they are read as silence.";
    }
    return all;
}

template <typename Sample>
void AudioFile::read(int channel, std::int64_t first, std::span<Sample> out) {
    // A reader that throws is dropped, so the pool never holds one in an unknown state.
    std::unique_ptr<Reader> reader = borrow();
    if (reader->position != first && sf_seek(reader->file.get(), first, SEEK_SET) != first) {
        failAt(first);
    }
    reader->position = first;
    const std::size_t blockFrames = std::max(1, (1 << 17) / info_.channels);
    while (!out.empty()) {
        const auto block = out.first(std::min(out.size(), blockFrames));
        readBlock(*reader, channel, block);
        reader->position += std::ssize(block);
        out = out.subspan(block.size());
    }
    const std::scoped_lock lock(mutex_);
    idle_.push_back(std::move(reader));
}

void AudioFile::closeIdleHandles() {
    const std::scoped_lock lock(mutex_);
    idle_.clear();
}

std::unique_ptr<AudioFile::Reader> AudioFile::newReader() const {
    return copy_ ? std::make_unique<Reader>(copy_->fileName(), copy_->layout())
                 : std::make_unique<Reader>(info_.path, SF_INFO{});
}

std::unique_ptr<AudioFile::Reader> AudioFile::borrow() {
    std::unique_lock lock(mutex_);
    if (!idle_.empty()) {
        auto reader = std::move(idle_.back());
        idle_.pop_back();
        return reader;
    }
    lock.unlock();
    auto reader = newReader();
    if (reader->file.info().channels != info_.channels) {
        throw fileError(info_.path, "the file has changed since it was opened.");
    }
    return reader;
}

void AudioFile::failAt(std::int64_t frame) const {
    const std::string time = durationText(static_cast<double>(frame) / info_.sampleRate, 5);
    throw fileError(info_.path, "the audio cannot be read from " + QString::fromStdString(time) +
                                    " on. The file is damaged, or has changed since it was "
                                    "opened.");
}

template <typename Sample>
void AudioFile::readBlock(Reader& reader, int channel, std::span<Sample> out) {
    const auto count = static_cast<sf_count_t>(out.size());
    const auto stride = static_cast<std::size_t>(info_.channels);
    // Most recordings are 16-bit, which libsndfile hands over without converting.
    if constexpr (std::is_same_v<Sample, float>) {
        if (info_.integerBits == 16 && !copy_) {
            reader.shorts.resize(out.size() * stride);
            if (sf_readf_short(reader.file.get(), reader.shorts.data(), count) != count) {
                failAt(reader.position);
            }
            for (std::size_t i = 0; stride > 1 && i < out.size(); ++i) {
                reader.shorts[i] = reader.shorts[i * stride + channel];
            }
            kernels::toFullScale(std::span(reader.shorts).first(out.size()), out);
            return;
        }
    }
    reader.doubles.resize(out.size() * stride);
    if (sf_readf_double(reader.file.get(), reader.doubles.data(), count) != count) {
        failAt(reader.position);
    }
    // Beyond this, a sample's power would overflow single precision.
    constexpr double largestSample = 1e12;
    bool allUsable = true;
    for (std::size_t i = 0; i < out.size(); ++i) {
        const double sample = reader.doubles[i * stride + channel];
        const bool usable = std::abs(sample) <= largestSample;
        out[i] = static_cast<Sample>(usable ? sample : 0);
        allUsable &= usable;
    }
    if (!allUsable) {
        sawUnusableSample_ = true;
    }
}

template void AudioFile::read(int, std::int64_t, std::span<float>);
template void AudioFile::read(int, std::int64_t, std::span<double>);

} // namespace chirpscope
