#include "core/audio/wav_writer.h"

#include "core/audio/audio_file.h"
#include "core/audio/clock_time.h"
#include "core/audio/metadata_fields.h"
#include "core/audio/sound_file.h"
#include "core/base/number_text.h"
#include "core/base/qt/files.h"
#include "core/base/qt/output_file.h"

#include <QFileInfo>

#include <cmath>

namespace chirpscope {
namespace {

constexpr const char* softwareName = "Chirpscope";

/// Empty for a file that we cannot read, which is still somebody's recording.
QString tagOf(const QString& path, const QString& key) {
    try {
        return metadataValue(metadataFields(examineContainer(path), {}), key);
    } catch (const Error&) {
        return {};
    }
}

Error overwriteError(const QString& path) {
    return fileError(path, "already exists, and a recording is never overwritten.");
}

int formatFor(const WavLayout& layout) {
    constexpr double mostWavBytes = 0xFFFFFFFF - (1 << 20);
    const int bits = layout.integerBits == 16 || layout.integerBits == 24 ? layout.integerBits : 32;
    const double bytes = static_cast<double>(layout.frames) * layout.channels * bits / 8;
    return (bytes > mostWavBytes ? SF_FORMAT_RF64 : SF_FORMAT_WAV) |
           (bits == 16   ? SF_FORMAT_PCM_16
            : bits == 24 ? SF_FORMAT_PCM_24
                         : SF_FORMAT_FLOAT);
}

void addGuano(SNDFILE* wav, const QList<MetadataField>& fields) {
    QByteArray text = "GUANO|Version: 1.0\n";
    for (const auto& [key, value] : fields) {
        text += (key + ": " + QString(value).remove('\r').replace('\n', "\\n") + '\n').toUtf8();
    }
    text.append((4 - text.size() % 4) % 4, ' '); // libsndfile would pad with zeros
    const SF_CHUNK_INFO chunk{.id = "guan",
                              .id_size = 4,
                              .datalen = static_cast<unsigned>(text.size()),
                              .data = text.data()};
    sf_set_chunk(wav, &chunk);
}

/// Adds to a clip's `fields` the GUANO of its recording, as far as that holds for the clip.
void inheritGuano(const RecordingInfo& source, std::int64_t frames, QList<MetadataField>& fields) {
    constexpr qsizetype mostBytes = 32'000; // libsndfile cannot write a much larger header
    if (metadataValue(source.metadata, "GUANO|Version").isEmpty()) {
        return;
    }
    // A clip has a length of its own, and is written at the true rate with no time expansion.
    const QMap<QString, QString> changed{
        {"guano|version", ""},
        {"timestamp", ""},
        {"te", "1"},
        {"samplerate", QString::number(std::llround(source.sampleRate))},
        {"length",
         QString::fromStdString(fixedText(static_cast<double>(frames) / source.sampleRate, 6))}};
    qsizetype bytes = 0;
    int leftOut = 0;
    for (const auto& [key, stated] : guanoFields(examineContainer(source.path))) {
        const QString value = changed.value(key.toLower(), stated);
        const qsizetype size = (key + value).toUtf8().size();
        if (bytes + size > mostBytes) {
            ++leftOut;
        } else if (!value.isEmpty() && metadataValue(fields, key).isEmpty()) {
            fields.push_back({key, value});
            bytes += size;
        }
    }
    if (leftOut > 0) {
        fields.push_back({"Chirpscope|Fields Left Out", QString::number(leftOut)});
    }
}

void writeSignals(const QString& path, const WavLayout& layout,
                  const std::vector<const Signal*>& channels, std::int64_t first,
                  const Task& task) {
    WavWriter writer(path, layout);
    const std::int64_t blockFrames = std::max(256, (1 << 18) / layout.channels);
    std::vector<double> samples;
    std::vector<double> frames;
    for (std::int64_t done = 0; done < layout.frames; done += blockFrames) {
        task.report(static_cast<double>(done) / static_cast<double>(layout.frames));
        samples.resize(std::min(blockFrames, layout.frames - done));
        frames.resize(samples.size() * channels.size());
        for (std::size_t channel = 0; channel < channels.size(); ++channel) {
            channels[channel]->read(first + done, samples);
            for (std::size_t i = 0; i < samples.size(); ++i) {
                frames[i * channels.size() + channel] = samples[i];
            }
        }
        writer.append(frames);
    }
    writer.commit();
}

} // namespace

struct WavWriter::State {
    explicit State(const QString& name) : path(name), file(name) {}

    void require(bool done) const {
        file.requireNoFailure();
        if (!done) {
            throw writeError(path, sf_strerror(wav.get()));
        }
    }

    QString path;
    OutputFile file;
    SoundHandle wav;
};

WavWriter::WavWriter(const QString& path, const WavLayout& layout)
    : state_(std::make_unique<State>(path)) {
    requireReplaceable(path);
    SF_INFO info{};
    info.samplerate = static_cast<int>(std::lround(std::clamp(layout.sampleRate, 1.0, 2e9)));
    info.channels = layout.channels;
    info.format = formatFor(layout);
    try {
        state_->wav = openSound(state_->file, path, SFM_WRITE, info);
    } catch (const Error&) {
        state_->file.requireNoFailure(); // the disk's cause says more than libsndfile's
        throw;
    }
    SNDFILE* wav = state_->wav.get();
    // The peak chunk holds the time of writing, so that equal sounds would make unequal files.
    if ((info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_WAV) {
        sf_command(wav, SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
    }
    sf_command(wav, SFC_SET_CLIPPING, nullptr, SF_TRUE);
    if (!layout.title.isEmpty()) {
        sf_set_string(wav, SF_STR_TITLE, layout.title.constData());
    }
    sf_set_string(wav, SF_STR_SOFTWARE, softwareName);
    if (!layout.metadata.empty()) {
        addGuano(wav, layout.metadata);
    }
}

WavWriter::~WavWriter() = default;

bool WavWriter::hasWritten(const QString& path) {
    return tagOf(path, "Software").startsWith(softwareName) ||
           tagOf(path, "Title").startsWith(softwareName);
}

bool WavWriter::isReplaceable(const QString& path) {
    return !AudioFile::isOpen(path) && (QFileInfo(path).size() == 0 || hasWritten(path));
}

void WavWriter::requireReplaceable(const QString& path) {
    if (AudioFile::isOpen(path)) {
        throw fileError(path, "is open as a recording, and a recording is never overwritten.");
    }
    if (!isReplaceable(path)) {
        throw overwriteError(path);
    }
}

void WavWriter::append(std::span<const double> samples) {
    const sf_count_t count = std::ssize(samples);
    state_->require(sf_write_double(state_->wav.get(), samples.data(), count) == count);
}

void WavWriter::append(std::span<const float> samples) {
    const sf_count_t count = std::ssize(samples);
    state_->require(sf_write_float(state_->wav.get(), samples.data(), count) == count);
}

void WavWriter::commit() {
    state_->require(sf_close(state_->wav.release()) == 0);
    state_->file.commit();
}

void writeWav(const QString& path, const Signal& signal, std::int64_t first, std::int64_t count,
              const Task& task) {
    writeSignals(path, {.sampleRate = signal.sampleRate(), .frames = count}, {&signal}, first,
                 task);
}

void writeWav(const QString& path, std::span<const double> samples, int sampleRate,
              const QByteArray& title) {
    if (QFileInfo(path).size() > 0 && tagOf(path, "Title") != title) {
        throw overwriteError(path);
    }
    WavWriter writer(path, {.sampleRate = static_cast<double>(sampleRate),
                            .frames = std::ssize(samples),
                            .integerBits = 16,
                            .title = title});
    writer.append(samples);
    writer.commit();
}

void writeClip(const QString& path, const Recording& recording, Interval time,
               std::optional<int> channel, const Task& task) {
    const RecordingInfo& info = recording.info();
    time = time.clippedTo({0, info.duration()});
    const std::int64_t first = std::llround(time.low * info.sampleRate);
    const std::int64_t count = std::llround(time.high * info.sampleRate) - first;
    if (count <= 0) {
        throw fileError(path, "is not written, because the clip holds no audio.");
    }
    std::vector<const Signal*> channels;
    for (int number = channel.value_or(1); number <= channel.value_or(info.channels); ++number) {
        channels.push_back(recording.channel(number).get());
    }
    const RecordingPart& part = recording.partAt(time.low);
    const double offset = static_cast<double>(first - part.firstFrame) / info.sampleRate;
    QList<MetadataField> metadata{{"Original Filename", part.info.fileName()},
                                  {"Chirpscope|Offset", QString::fromStdString(exactText(offset))}};
    if (const auto start = ClockTime::parse(part.info.startTime)) {
        metadata.prepend({"Timestamp", start->after(part.info.secondsOnClock(offset)).text()});
    }
    inheritGuano(part.info, count, metadata);
    writeSignals(path,
                 {.sampleRate = info.sampleRate,
                  .frames = count,
                  .channels = static_cast<int>(channels.size()),
                  .integerBits = info.integerBits == 8 ? 16 : info.integerBits,
                  .metadata = metadata},
                 channels, first, task);
}

} // namespace chirpscope
