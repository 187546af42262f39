#include "core/audio/recording.h"

#include "core/audio/audio_file.h"
#include "core/audio/decoded_copy.h"
#include "core/audio/recording_list.h"
#include "core/base/number_text.h"
#include "core/base/qt/files.h"

#include <cmath>
#include <deque>

namespace chirpscope {
namespace {

QString layoutText(const RecordingInfo& info) {
    return QString("%1 %2 at %3")
        .arg(info.channels)
        .arg(info.channels == 1 ? "channel" : "channels",
             QString::fromStdString(frequencyText(info.sampleRate, 7)));
}

} // namespace

class Recording::Sequence {
public:
    void append(std::shared_ptr<AudioFile> file, const RecordingInfo& added) {
        if (parts.empty()) {
            info = added;
            info.frames = 0;
        } else if (added.sampleRate != info.sampleRate || added.channels != info.channels) {
            throw fileError(added.path,
                            QString("cannot be joined to %1, because it has %2, not %3.")
                                .arg(info.fileName(), layoutText(added), layoutText(info)));
        }
        parts.push_back({added, info.frames});
        info.frames += added.frames;
        info.integerBits = added.integerBits == info.integerBits ? info.integerBits : 0;
        files.push_back(std::move(file));
        noteUse(*files.back());
    }

    std::size_t indexAt(std::int64_t frame) const {
        const auto next = std::ranges::upper_bound(parts, frame, {}, &RecordingPart::firstFrame);
        return std::max<std::ptrdiff_t>(next - parts.begin() - 1, 0);
    }

    template <typename Sample>
    void read(int channel, std::int64_t first, std::span<Sample> out) {
        std::span<Sample> rest = zeroOutside(first, out, info.frames);
        first = std::max<std::int64_t>(first, 0);
        for (std::size_t index = indexAt(first); !rest.empty(); ++index) {
            const std::int64_t within = first - parts[index].firstFrame;
            const std::int64_t count =
                std::min<std::int64_t>(std::ssize(rest), parts[index].info.frames - within);
            files[index]->read(channel, within, rest.first(count));
            noteUse(*files[index]);
            first += count;
            rest = rest.subspan(count);
        }
    }

    RecordingInfo info;
    std::vector<RecordingPart> parts;
    std::vector<std::shared_ptr<AudioFile>> files;
    /// The longer sequence that this is cut from, if any. It keeps count of the open files.
    std::shared_ptr<Sequence> whole;

private:
    /// A season has more files than a process may hold open.
    void noteUse(AudioFile& file) {
        constexpr std::size_t mostOpen = 8;
        Sequence& keeper = whole ? *whole : *this;
        const std::scoped_lock lock(keeper.mutex_);
        std::erase(keeper.recent_, &file);
        keeper.recent_.push_back(&file);
        if (keeper.recent_.size() > mostOpen) {
            keeper.recent_.front()->closeIdleHandles();
            keeper.recent_.pop_front();
        }
    }

    std::mutex mutex_;
    std::deque<AudioFile*> recent_;
};

class Recording::Channel final : public Signal {
public:
    Channel(std::shared_ptr<Sequence> sequence, int index)
        : sequence_(std::move(sequence)), index_(index) {}

    double sampleRate() const override { return sequence_->info.sampleRate; }
    std::int64_t length() const override { return sequence_->info.frames; }
    void read(std::int64_t first, std::span<float> out) const override {
        sequence_->read(index_, first, out);
    }
    void read(std::int64_t first, std::span<double> out) const override {
        sequence_->read(index_, first, out);
    }
    bool seeksSlowly() const override {
        return std::ranges::any_of(sequence_->files, &AudioFile::isDecodedInPlace);
    }

private:
    std::shared_ptr<Sequence> sequence_;
    int index_;
};

Recording::Recording(const std::shared_ptr<Sequence>& sequence) : sequence_(sequence) {
    for (int index = 0; index < sequence->info.channels; ++index) {
        channels_.push_back(std::make_shared<Channel>(sequence, index));
    }
}

Recording Recording::open(const QString& path, const Task& task,
                          std::optional<double> timeExpansion) {
    return join({path}, task, timeExpansion);
}

Recording Recording::join(const QStringList& paths, const Task& task,
                          std::optional<double> timeExpansion) {
    if (paths.empty()) {
        throw Error("There is no recording to open.");
    }
    const auto sequence = std::make_shared<Sequence>();
    const auto store = std::make_shared<DecodedStore>();
    const double share = 1 / static_cast<double>(paths.size());
    for (const QString& path : paths) {
        const double done = share * static_cast<double>(sequence->parts.size());
        task.report(done);
        auto file = std::make_shared<AudioFile>(path, timeExpansion, task.slice(done, done + share),
                                                AudioFile::Purpose::Read, store);
        file->checkSamples(1 + AudioFile::samplesToCheck / paths.size(), task);
        sequence->append(file, file->info());
    }
    return Recording(sequence);
}

const RecordingInfo& Recording::info() const {
    return sequence_->info;
}

const std::vector<RecordingPart>& Recording::parts() const {
    return sequence_->parts;
}

const RecordingPart& Recording::partAt(double second) const {
    const double within = Interval{0, info().duration()}.clamp(second);
    return parts()[sequence_->indexAt(std::llround(within * info().sampleRate))];
}

Recording Recording::filesUnder(Interval time) const {
    if (parts().size() == 1) {
        return *this;
    }
    const auto cut = std::make_shared<Sequence>();
    cut->whole = sequence_->whole ? sequence_->whole : sequence_;
    auto index = static_cast<std::size_t>(&partAt(time.low) - parts().data());
    do {
        cut->append(sequence_->files[index], parts()[index].info);
        ++index;
    } while (index < parts().size() && parts()[index].offset() < time.high);
    return Recording(cut);
}

Recording Recording::withClocks(const std::function<void(RecordingInfo&)>& correct) const {
    const auto copy = std::make_shared<Sequence>();
    copy->whole = sequence_->whole ? sequence_->whole : sequence_;
    bool differs = false;
    for (std::size_t index = 0; const RecordingPart& part : parts()) {
        RecordingInfo info = part.info;
        correct(info);
        differs =
            differs || info.startTime != part.info.startTime || info.timeZone != part.info.timeZone;
        copy->append(sequence_->files[index++], info);
    }
    return differs ? Recording(copy) : *this;
}

QString Recording::clockTime(double second) const {
    const RecordingPart& part = partAt(second);
    return part.info.clockTime(second - part.offset());
}

std::shared_ptr<const Signal> Recording::channel(int number) const {
    if (number < 1 || number > info().channels) {
        throw fileError(info().path, QString("there is no channel %1; the recording has %2.")
                                         .arg(number)
                                         .arg(info().channels));
    }
    return channels_[number - 1];
}

int Recording::firstChannelWithSound() const {
    return sequence_->files.front()->firstChannelWithSound();
}

QStringList Recording::warnings() const {
    if (parts().size() == 1) {
        return sequence_->files.front()->warnings();
    }
    QStringList all;
    QStringList breaks;
    for (std::size_t index = 0; index < parts().size(); ++index) {
        const RecordingInfo& part = parts()[index].info;
        for (const QString& warning : sequence_->files[index]->warnings()) {
            all << part.fileName() + ": " + warning;
        }
        if (index > 0 && gapBetween(parts()[index - 1].info, part) &&
            !followsOn(parts()[index - 1].info, part)) {
            breaks << part.fileName();
        }
    }
    if (!breaks.empty()) {
        all << QString("The clock jumps at the start of %1%2. The files are joined with no gap.")
                   .arg(breaks.front(),
                        breaks.size() > 1 ? QString(" and %1 more").arg(breaks.size() - 1) : "");
    }
    return all;
}

QStringList recordingPatterns() {
    static const QStringList patterns =
        QString(
            "*.wav *.bwf *.rf64 *.w64 *.flac *.aif *.aiff *.aifc *.caf *.au *.ogg *.oga *.opus "
            "*.mp3 *.mp2 *.m4a *.m4b *.aac *.amr *.3gp *.3ga *.wma *.wv *.ape *.tta *.ac3 *.mka "
            "*.mp4 *.m4v *.mov *.avi *.webm *.mkv *.wmv *.asf *.mts *.m2ts *.mpg *.mpeg *.flv "
            "*.eac3 *.spx *.mpc *.m4r *.3g2 *.ogv *.ts *.vob *.mxf")
            .split(' ');
    return patterns;
}

} // namespace chirpscope
