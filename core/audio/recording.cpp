#include "core/audio/recording.h"

#include "core/audio/decoded_copy.h"
#include "core/audio/guano.h"
#include "core/base/number_text.h"
#include "core/dsp/kernels.h"
#include "core/files/files.h"

#include <QFileInfo>

#include <atomic>
#include <cmath>
#include <mutex>

namespace chirpscope {
namespace {

QString formatName(int format) {
    const auto nameOf = [](int part) {
        SF_FORMAT_INFO info{.format = part, .name = "", .extension = ""};
        sf_command(nullptr, SFC_GET_FORMAT_INFO, &info, sizeof info);
        return QString::fromUtf8(info.name).section(" (", 0, 0);
    };
    return nameOf(format & SF_FORMAT_TYPEMASK) + ", " + nameOf(format & SF_FORMAT_SUBMASK);
}

} // namespace

class Recording::Source {
public:
    Source(const QString& path, const Task& task) {
        auto reader = std::make_unique<Reader>(path, SF_INFO{});
        const SF_INFO header = reader->file.info();
        const RecorderMetadata metadata = readGuano(reader->file);
        warnings = metadata.warnings;
        if (reader->file.isCutShort()) {
            warnings
                << "The file is shorter than its header says. The audio that is there is used.";
        }
        info = {path,
                header.samplerate * metadata.timeExpansion,
                header.channels,
                header.frames,
                metadata.timeExpansion,
                metadata.startTime,
                formatName(header.format)};
        if (DecodedCopy::isNeededFor(header)) {
            copy_ = std::make_unique<DecodedCopy>(path, reader->file, warnings, task);
            info.frames = copy_->layout().frames;
        }
        if (info.frames <= 0) {
            throw fileError(path, "the file has a header but no audio.");
        }
        idle_.push_back(copy_ ? newReader() : std::move(reader));
    }

    template <typename Sample>
    void read(int channel, std::int64_t first, std::span<Sample> out) {
        std::span<Sample> rest = zeroOutside(first, out, info.frames);
        if (rest.empty()) {
            return;
        }
        // A reader that throws is dropped, so the pool never holds one in an unknown state.
        std::unique_ptr<Reader> reader = borrow();
        first = std::max<std::int64_t>(first, 0);
        if (reader->position != first && sf_seek(reader->file.get(), first, SEEK_SET) != first) {
            throw cutShort(first);
        }
        reader->position = first;
        const std::size_t blockFrames = std::max(1, (1 << 17) / info.channels);
        while (!rest.empty()) {
            const auto block = rest.first(std::min(rest.size(), blockFrames));
            readBlock(*reader, channel, block);
            reader->position += std::ssize(block);
            rest = rest.subspan(block.size());
        }
        const std::scoped_lock lock(mutex_);
        idle_.push_back(std::move(reader));
    }

    RecordingInfo info;
    QStringList warnings;
    std::atomic<bool> sawUnusableSample = false;

private:
    /// A handle with its position and scratch space, lent to one read at a time.
    struct Reader {
        Reader(const QString& path, const SF_INFO& layout) : file(path, layout) {}

        SoundFile file;
        std::int64_t position = 0;
        std::vector<std::int16_t> shorts;
        std::vector<double> doubles;
    };

    std::unique_ptr<Reader> newReader() const {
        return copy_ ? std::make_unique<Reader>(copy_->fileName(), copy_->layout())
                     : std::make_unique<Reader>(info.path, SF_INFO{});
    }

    std::unique_ptr<Reader> borrow() {
        std::unique_lock lock(mutex_);
        if (!idle_.empty()) {
            auto reader = std::move(idle_.back());
            idle_.pop_back();
            return reader;
        }
        lock.unlock();
        auto reader = newReader();
        if (reader->file.info().channels != info.channels) {
            throw fileError(info.path, "the file has changed since it was opened.");
        }
        return reader;
    }

    Error cutShort(std::int64_t frame) const {
        const std::string time = durationText(static_cast<double>(frame) / info.sampleRate, 5);
        return fileError(info.path, "the audio cannot be read from " +
                                        QString::fromStdString(time) +
                                        " on. The file is damaged, or has changed since it was "
                                        "opened.");
    }

    template <typename Sample>
    void readBlock(Reader& reader, int channel, std::span<Sample> out) {
        const auto count = static_cast<sf_count_t>(out.size());
        const auto stride = static_cast<std::size_t>(info.channels);
        // Most recordings are 16-bit, which libsndfile hands over without converting.
        if constexpr (std::is_same_v<Sample, float>) {
            if ((reader.file.info().format & SF_FORMAT_SUBMASK) == SF_FORMAT_PCM_16) {
                reader.shorts.resize(out.size() * stride);
                if (sf_readf_short(reader.file.get(), reader.shorts.data(), count) != count) {
                    throw cutShort(reader.position);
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
            throw cutShort(reader.position);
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
            sawUnusableSample = true;
        }
    }

    std::unique_ptr<DecodedCopy> copy_;
    std::mutex mutex_;
    std::vector<std::unique_ptr<Reader>> idle_;
};

class Recording::Channel final : public Signal {
public:
    Channel(std::shared_ptr<Source> source, int index)
        : source_(std::move(source)), index_(index) {}

    double sampleRate() const override { return source_->info.sampleRate; }
    std::int64_t length() const override { return source_->info.frames; }
    void read(std::int64_t first, std::span<float> out) const override {
        source_->read(index_, first, out);
    }
    void read(std::int64_t first, std::span<double> out) const override {
        source_->read(index_, first, out);
    }

private:
    std::shared_ptr<Source> source_;
    int index_;
};

QString RecordingInfo::fileName() const {
    return QFileInfo(path).fileName();
}

Recording::Recording(const std::shared_ptr<Source>& source) : source_(source) {
    for (int index = 0; index < source->info.channels; ++index) {
        channels_.push_back(std::make_shared<Channel>(source, index));
    }
}

Recording Recording::open(const QString& path, const Task& task) {
    return Recording(std::make_shared<Source>(path, task));
}

const RecordingInfo& Recording::info() const {
    return source_->info;
}

std::shared_ptr<const Signal> Recording::channel(int number) const {
    if (number < 1 || number > info().channels) {
        throw fileError(info().path, QString("there is no channel %1; the recording has %2.")
                                         .arg(number)
                                         .arg(info().channels));
    }
    return channels_[number - 1];
}

QStringList Recording::warnings() const {
    QStringList all = source_->warnings;
    if (source_->sawUnusableSample) {
        all << "Some samples are not numbers, or are absurdly large; they are read as silence.";
    }
    return all;
}

QStringList recordingPatterns() {
    return {"*.wav",  "*.rf64", "*.w64", "*.flac", "*.aif", "*.aiff",
            "*.aifc", "*.ogg",  "*.oga", "*.opus", "*.mp3"};
}

} // namespace chirpscope
