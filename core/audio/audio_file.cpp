#include "core/audio/audio_file.h"

#include "core/audio/audio_limits.h"
#include "core/audio/decoded_copy.h"
#include "core/audio/metadata_fields.h"
#include "core/audio/packet_reader.h"
#include "core/audio/recorder_clock.h"
#include "core/audio/sample_check.h"
#include "core/audio/wave_notes.h"
#include "core/base/number_text.h"
#include "core/base/qt/files.h"
#include "core/base/region.h"
#include "core/dsp/kernels.h"

#include <QFileInfo>

#include "core/audio/ffmpeg_library.h"
#include "core/audio/recording.h"
#include <cmath>
#include <set>

namespace chirpscope {
namespace {

constexpr const char* seemsSilentWarning = "The recording seems to be silent: every sample that "
                                           "was tried, from its start to its end, is zero.";

struct OpenPaths {
    std::mutex mutex;
    std::multiset<QString> paths;
};

OpenPaths& openPaths() {
    static auto* const shared = new OpenPaths; // workers may outlast the statics
    return *shared;
}

RecordingInfo describe(const Container& container, const Decoder& decoder,
                       std::optional<double> timeExpansion, QStringList& warnings) {
    RecordingInfo info = decoder.stated;
    warnings = container.warnings + decoder.warnings;
    info.metadata = metadataFields(container, info.metadata);
    info.statedGain = statedGainIn(info.metadata);
    info.markers = markersIn(container);
    readHarpParts(container, info, warnings);
    findStartTime(info, info.clockWarnings);
    warnings << info.clockWarnings;
    info.timeExpansion = timeExpansion ? *timeExpansion : statedTimeExpansion(info, warnings);
    info.sampleRate *= info.timeExpansion;
    if (info.sampleRate < audio_limit::lowestRate || info.sampleRate > audio_limit::highestRate) {
        throw fileError(
            info.path,
            QString("a sample rate of %1 Hz is outside the %2 Hz to %3 MHz that can be read.")
                .arg(info.sampleRate, 0, 'g', 12)
                .arg(audio_limit::lowestRate)
                .arg(audio_limit::highestRate / 1e6));
    }
    return info;
}

void requireAudio(const RecordingInfo& info) {
    if (info.frames <= 0) {
        throw fileError(info.path, "the file has a header but no audio.");
    }
}

QString lossWarning(const std::vector<LostStretch>& lost, double sampleRate) {
    constexpr std::size_t mostListed = 10;
    const auto time = [&](std::int64_t frame) {
        return QString::fromStdString(
            fixedText(std::max(0.0, static_cast<double>(frame) / sampleRate), 3));
    };
    QStringList times;
    for (const LostStretch& stretch : std::span(lost).first(std::min(lost.size(), mostListed))) {
        times << time(stretch.first) + " to " + time(stretch.end) + " s";
    }
    if (lost.size() > mostListed) {
        times << QString("and %1 more stretches").arg(lost.size() - mostListed);
    }
    return "The stream is damaged. What is lost reads as silence: " + times.join(", ") + '.';
}

/// "Channel 2 has" or "Channels 2, 3 have", for indices from 0.
QString channelsText(const QList<int>& indices, const char* one, const char* several) {
    constexpr qsizetype mostListed = 16;
    QStringList numbers;
    for (const int index : indices.mid(0, mostListed)) {
        numbers << QString::number(index + 1);
    }
    numbers += indices.size() > mostListed ? QStringList{"and more"} : QStringList();
    return indices.size() == 1 ? "Channel " + numbers.front() + ' ' + one
                               : "Channels " + numbers.join(", ") + ' ' + several;
}

} // namespace

/// A handle with its position and scratch space, lent to one read at a time.
struct AudioFile::Reader {
    /// One of these.
    std::unique_ptr<SoundFile> file;
    std::unique_ptr<PacketReader> packets;
    /// Whether `file` is the decoded copy.
    bool readsCopy = false;
    std::int64_t position = 0;
    std::vector<std::int16_t> shorts;
    std::vector<double> doubles;

    bool moveTo(std::int64_t frame) {
        if (file && position != frame && sf_seek(file->get(), frame, SEEK_SET) != frame) {
            file->requireNoFailure();
            return false;
        }
        position = frame;
        return true;
    }
};

AudioFile::AudioFile(const QString& path, std::optional<double> timeExpansion, const Task& task,
                     Purpose purpose, std::shared_ptr<DecodedStore> store)
    : path_(QFileInfo(path).canonicalFilePath()),
      store_(store ? std::move(store) : std::make_shared<DecodedStore>()) {
    if (timeExpansion && !timeExpansionLimits.contains(*timeExpansion)) {
        throw SettingError("The time expansion must be from " + exactText(timeExpansionLimits.low) +
                           " to " + exactText(timeExpansionLimits.high) + ".");
    }
    const Container container = examineContainer(path);
    const auto decoder = Decoder::open(path, container);
    info_ = describe(container, *decoder, timeExpansion, warnings_);
    splice_ = container.splice;
    holdsFloats_ = decoder->holdsFloats && purpose != Purpose::List;
    unusedHighBits_ = container.unusedHighBits;
    isFlac_ = container.flacBits > 0;
    index_ = decoder->index(task);
    if (index_) {
        info_.frames = index_->frames;
    } else if (!decoder->canSeek) {
        decodeWhole(*decoder, purpose, task);
    }
    warnings_ << decoder->warnings;
    if (!decoder->lost.empty()) {
        warnings_ << lossWarning(decoder->lost, info_.sampleRate);
    }
    warnings_.removeDuplicates();
    requireAudio(info_);
    fingerprint_ = fingerprint();
    if (purpose != Purpose::List) {
        const std::scoped_lock lock(openPaths().mutex);
        openPaths().paths.insert(path_);
        isCountedAsOpen_ = true;
    }
}

void AudioFile::decodeWhole(Decoder& decoder, Purpose purpose, const Task& task) {
    if (purpose == Purpose::Read) {
        copy_ = std::make_shared<DecodedCopy>(decoder, store_, task);
        info_.frames = copy_->frames();
    } else {
        info_.frames = purpose == Purpose::List ? decoder.countFrames() : skim(decoder, task);
        keepsNoSamples_ = true;
    }
    warnings_ << decoder.warnings;
    if (decoder.failed() && warnings_.filter(cutShortWarning).empty()) {
        warnings_ << "The stream is damaged after " +
                         QString::fromStdString(durationText(info_.duration(), 5)) +
                         "; only the part before that is used.";
    } else if (info_.frames < decoder.stated.frames) {
        warnings_ << cutShortWarning;
    }
}

AudioFile::~AudioFile() {
    const std::scoped_lock lock(openPaths().mutex);
    if (isCountedAsOpen_) {
        openPaths().paths.extract(path_);
    }
}

RecordingInfo AudioFile::probe(const QString& path, std::optional<double> timeExpansion) {
    // A study has thousands of files, and many have a channel with no microphone.
    constexpr std::int64_t samplesAtAGlance = samplesToCheck / 32;
    AudioFile file(path, timeExpansion, {}, Purpose::List);
    file.checkSamples(samplesAtAGlance, {});
    if (file.warnings_.removeAll(seemsSilentWarning) > 0) {
        file.checkSamples(1 + samplesToCheck, {});
    }
    file.info_.warnings = file.warnings();
    return file.info_;
}

RecordingInfo AudioFile::probeHeader(const QString& path, std::optional<double> timeExpansion) {
    return AudioFile(path, timeExpansion, {}, Purpose::List).info_;
}

bool AudioFile::isOpen(const QString& path) {
    const QString canonical = QFileInfo(path).canonicalFilePath();
    const std::scoped_lock lock(openPaths().mutex);
    return !canonical.isEmpty() && openPaths().paths.contains(canonical);
}

QStringList AudioFile::warnings() const {
    std::unique_lock lock(mutex_);
    QStringList all = warnings_ + lateWarnings_;
    std::vector<LostStretch> lost;
    for (const std::int64_t packet : damagedPackets_) {
        const std::int64_t first = packet * index_->framesPerPacket - index_->delay;
        if (lost.empty() || lost.back().end != first) {
            lost.push_back({first, first});
        }
        lost.back().end += index_->framesPerPacket;
    }
    lock.unlock();
    if (!lost.empty()) {
        all << lossWarning(lost, info_.sampleRate) +
                   " More may be lost where it has not been read.";
    }
    if (sawUnusableSample_) {
        all << "Some samples are not numbers, or are absurdly large; they are read as silence.";
    }
    // Whoever names no channel gets the first.
    if (readSilentChannel_ || silentChannels_.contains(0)) {
        QList<int> others;
        for (int channel = 0; channel < info_.channels; ++channel) {
            others += silentChannels_.contains(channel) ? QList<int>() : QList<int>{channel};
        }
        all << channelsText(silentChannels_, "is", "are") + " silent, or nearly. " +
                   channelsText(others, "has", "have") + " sound.";
    }
    return all;
}

int AudioFile::firstChannelWithSound() const {
    int index = 0;
    while (silentChannels_.contains(index)) {
        ++index;
    }
    return index + 1;
}

template <typename Sample>
void AudioFile::read(int channel, std::int64_t first, std::span<Sample> out) {
    // A reader that throws is dropped, so the pool never holds one in an unknown state.
    std::unique_ptr<Reader> reader = borrow(first);
    if (std::as_const(silentChannels_).contains(channel)) {
        readSilentChannel_ = true;
    }
    const std::size_t blockFrames = std::max(1, (1 << 17) / info_.channels);
    while (!out.empty()) {
        // The copy of a damaged FLAC may end early.
        const std::int64_t left =
            (reader->readsCopy ? reader->file->info().frames : info_.frames) - first;
        if (left <= 0) {
            std::ranges::fill(out, Sample{0});
            break;
        }
        const auto block =
            out.first(std::min({out.size(), blockFrames, static_cast<std::size_t>(left)}));
        if (!reader->moveTo(first) || !readBlock(*reader, channel, block)) {
            if (reader->readsCopy || !copyDamagedFlac()) {
                failAt(first);
            }
            reader = borrow(first);
            continue;
        }
        first += std::ssize(block);
        reader->position = first;
        out = out.subspan(block.size());
    }
    const std::scoped_lock lock(mutex_);
    if (reader->readsCopy == (copy_ != nullptr)) {
        idle_.push_back(std::move(reader));
    }
}

bool AudioFile::copyDamagedFlac() {
    if (!isFlac_ || !loadFfmpeg()) {
        return false;
    }
    const std::scoped_lock copying(copyingMutex_);
    if (copy_) {
        return true;
    }
    requireUnchanged();
    const auto decoder = openWithFfmpeg(path_, splice_);
    if (decoder->stated.channels != info_.channels) {
        return false;
    }
    auto copy = std::make_shared<DecodedCopy>(*decoder, store_, Task());
    const std::scoped_lock lock(mutex_);
    copy_ = std::move(copy);
    idle_.clear();
    lateWarnings_ = decoder->warnings;
    if (copy_->frames() < info_.frames) {
        lateWarnings_.removeIf(
            [](const QString& text) { return text.startsWith(cutShortWarning); });
        decoder->lost.push_back({copy_->frames(), info_.frames});
    }
    if (!decoder->lost.empty()) {
        lateWarnings_ << lossWarning(decoder->lost, info_.sampleRate);
    }
    return true;
}

void AudioFile::noteDamagedPackets(Reader& reader) {
    for (const std::int64_t packet : reader.packets->takeDamagedPackets()) {
        std::unique_lock lock(mutex_);
        if (!damagedPackets_.contains(packet)) {
            lock.unlock();
            reader.packets->exploreDamageAt(packet);
            const std::vector<std::int64_t> around = reader.packets->takeDamagedPackets();
            lock.lock();
            damagedPackets_.insert(packet);
            damagedPackets_.insert(around.begin(), around.end());
        }
    }
}

void AudioFile::closeIdleHandles() {
    const std::scoped_lock lock(mutex_);
    idle_.clear();
}

std::int64_t AudioFile::skim(Decoder& decoder, const Task& task) {
    SampleCheck check(info_.channels);
    std::vector<float> block(1 << 16);
    std::int64_t frames = 0;
    while (const std::int64_t count = decoder.read(block)) {
        check.add(std::vector<double>(block.begin(), block.begin() + count * info_.channels));
        frames += count;
        task.report(decoder.progress());
    }

    sawUnusableSample_ = check.sawUnusableSample();
    report(check, true);
    return frames;
}

void AudioFile::checkSamples(std::int64_t budget, const Task& task) {
    if (keepsNoSamples_) {
        return;
    }
    const std::int64_t blockFrames = std::max(1, (1 << 14) / info_.channels);
    const std::int64_t stride = 1 + info_.frames * info_.channels / budget;
    const auto reader = borrow(0);
    SampleCheck check(info_.channels);
    for (std::int64_t first = 0; first < info_.frames; first += stride * blockFrames) {
        task.checkpoint();
        const std::int64_t count = std::min(blockFrames, info_.frames - first);
        if (!reader->moveTo(first) || !readFrames(*reader, count)) {
            return; // whoever reads there is told
        }
        reader->position += count;
        check.add(std::span(reader->doubles).first(count * info_.channels));
        sawUnusableSample_ = check.sawUnusableSample();
        if (check.hasSoundOnEveryChannel() && (!holdsFloats_ || sawUnusableSample_)) {
            return;
        }
    }
    report(check, stride == 1);
}

void AudioFile::report(const SampleCheck& check, bool sawEverySample) {
    silentChannels_ = check.silentChannels();
    if (check.isAllZero()) {
        warnings_ << (sawEverySample ? "The recording is silent: every sample is zero."
                                     : seemsSilentWarning);
    }
}

/// Some bytes from the middle of the audio. Unlike a date or a size, they stay the same in a file
/// that is touched or is still being recorded.
QByteArray AudioFile::fingerprint() const {
    SplicedFile file(path_, {.from = splice_.from, .length = splice_.length});
    return bytesAt(file, splice_.length / 2, 256);
}

void AudioFile::requireUnchanged() const {
    if (!QFileInfo::exists(path_)) {
        throw fileError(info_.path, "the file has been moved or deleted since it was opened, or "
                                    "its drive is gone.");
    }
    if (QFileInfo(path_).size() < splice_.from + splice_.length || fingerprint() != fingerprint_) {
        throw fileError(info_.path, "the file has changed since it was opened. Open it again.");
    }
}

std::unique_ptr<AudioFile::Reader> AudioFile::borrow(std::int64_t frame) {
    std::unique_ptr<Reader> reader;
    const auto now = std::chrono::steady_clock::now();
    std::unique_lock lock(mutex_);
    if (!idle_.empty()) {
        // Threads that each read on through a compressed file would otherwise swap, and seek.
        const auto chosen = std::ranges::min_element(
            idle_, {}, [frame](const auto& one) { return std::abs(one->position - frame); });
        reader = std::move(*chosen);
        idle_.erase(chosen);
    }
    if (reader && now < nextCheck_) {
        return reader;
    }
    nextCheck_ = now + std::chrono::milliseconds(250);
    const std::shared_ptr<const DecodedCopy> copy = copy_;
    lock.unlock();
    if (!copy) {
        requireUnchanged();
    }
    if (!reader) {
        reader = std::make_unique<Reader>();
        if (index_) {
            reader->packets = std::make_unique<PacketReader>(path_, splice_, index_);
        } else {
            reader->file = copy ? copy->open() : std::make_unique<SoundFile>(path_, splice_);
            reader->readsCopy = copy != nullptr;
        }
    }
    // The buffers are sized by this, and a header that is not ours may have been rewritten.
    if (reader->file && reader->file->info().channels != info_.channels) {
        failAt(0);
    }
    return reader;
}

void AudioFile::failAt(std::int64_t frame) const {
    const std::string time = durationText(static_cast<double>(frame) / info_.sampleRate, 5);
    throw fileError(info_.path, "the audio cannot be read from " + QString::fromStdString(time) +
                                    " on. The file is damaged, or has changed since it was "
                                    "opened.");
}

bool AudioFile::readFrames(Reader& reader, std::int64_t count) {
    const auto size = static_cast<std::size_t>(count * info_.channels);
    reader.doubles.resize(std::max(reader.doubles.size(), size));
    const auto samples = std::span(reader.doubles).first(size);
    if (reader.packets) {
        const bool isRead = reader.packets->read(reader.position, samples);
        noteDamagedPackets(reader);
        return isRead;
    }
    const bool isWhole = sf_readf_double(reader.file->get(), samples.data(), count) == count &&
                         !reader.file->metDamage();
    reader.file->requireNoFailure();
    for (std::size_t i = 0; unusedHighBits_ > 0 && i < size; ++i) {
        // Those bits are zero, or repeat the sign. Wrapping round full scale drops either.
        const double shifted = std::ldexp(samples[i], unusedHighBits_);
        samples[i] = shifted - 2 * std::floor((shifted + 1) / 2);
    }
    return isWhole;
}

template <typename Sample>
bool AudioFile::readBlock(Reader& reader, int channel, std::span<Sample> out) {
    const auto count = static_cast<sf_count_t>(out.size());
    const auto stride = static_cast<std::size_t>(info_.channels);
    // Most recordings are 16-bit, which libsndfile hands over without converting.
    if (info_.integerBits == 16 && reader.file && !reader.readsCopy && unusedHighBits_ == 0) {
        reader.shorts.resize(std::max(reader.shorts.size(), out.size() * stride));
        if (sf_readf_short(reader.file->get(), reader.shorts.data(), count) != count ||
            reader.file->metDamage()) {
            reader.file->requireNoFailure();
            return false;
        }
        for (std::size_t i = 0; stride > 1 && i < out.size(); ++i) {
            reader.shorts[i] = reader.shorts[i * stride + channel];
        }
        kernels::toFullScale(std::span(reader.shorts).first(out.size()), out);
        return true;
    }
    if (!readFrames(reader, count)) {
        return false;
    }
    bool allUsable = true;
    for (std::size_t i = 0; i < out.size(); ++i) {
        const double sample = reader.doubles[i * stride + channel];
        const bool usable = isUsableSample(sample);
        out[i] = static_cast<Sample>(usable ? sample : 0);
        allUsable &= usable;
    }
    if (!allUsable) {
        sawUnusableSample_ = true;
    }
    return true;
}

template void AudioFile::read(int, std::int64_t, std::span<float>);
template void AudioFile::read(int, std::int64_t, std::span<double>);

} // namespace chirpscope
