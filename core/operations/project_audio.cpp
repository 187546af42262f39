#include "core/operations/project_audio.h"

#include "core/audio/recording_list.h"
#include "core/base/qt/files.h"

#include <QFileInfo>

namespace chirpscope {
namespace {

/// The recording that goes on where the one that `info` describes ends, if any can be read.
std::optional<RecordingInfo> sequelOf(const Project& project, const ProjectRecording& recording,
                                      const RecordingInfo& info) {
    const ProjectRecording* next = &recording + 1;
    try {
        if (!recording.runsInto.isEmpty()) {
            return probeRecording(recording.runsInto, recording.timeExpansion);
        }
        if (next != project.recordings.data() + project.recordings.size() &&
            next->timeExpansion == recording.timeExpansion &&
            QFileInfo(absolutePathOf(next->path)).path() ==
                QFileInfo(absolutePathOf(recording.path)).path()) {
            RecordingInfo sequel = probeRecording(next->path, next->timeExpansion);
            if (followsOn(info, sequel)) {
                return sequel;
            }
        }
    } catch (const Error&) {
        return std::nullopt; // measuring then warns that the event runs past the end
    }
    return std::nullopt;
}

} // namespace

class ProjectAudio::LazySignal final : public Signal {
public:
    LazySignal(std::shared_ptr<ProjectAudio> audio, const Recording& recording,
               std::optional<double> timeExpansion, int channel)
        : audio_(std::move(audio)), timeExpansion_(timeExpansion), channel_(channel),
          sampleRate_(recording.info().sampleRate), length_(recording.info().frames),
          seeksSlowly_(recording.channel(channel)->seeksSlowly()) {
        for (const RecordingPart& part : recording.parts()) {
            paths_ << part.info.path;
        }
    }

    double sampleRate() const override { return sampleRate_; }
    std::int64_t length() const override { return length_; }
    void read(std::int64_t first, std::span<float> out) const override { open()->read(first, out); }
    void read(std::int64_t first, std::span<double> out) const override {
        open()->read(first, out);
    }
    bool seeksSlowly() const override { return seeksSlowly_; }

private:
    std::shared_ptr<const Signal> open() const {
        return audio_->join(paths_, timeExpansion_, {}).channel(channel_);
    }

    std::shared_ptr<ProjectAudio> audio_;
    QStringList paths_;
    std::optional<double> timeExpansion_;
    int channel_;
    double sampleRate_;
    std::int64_t length_;
    bool seeksSlowly_;
};

std::shared_ptr<const Signal> ProjectAudio::lazySignal(const std::shared_ptr<ProjectAudio>& audio,
                                                       const Project& project, std::size_t index,
                                                       Interval time, int channel,
                                                       const Task& task) {
    return std::make_shared<LazySignal>(audio, audio->under(project, index, time, task),
                                        project.recordings[index].timeExpansion, channel);
}

ProjectAudio::ProjectAudio(Recording open, std::optional<double> timeExpansion)
    : given_(std::move(open)), givenExpansion_(timeExpansion) {}

Recording ProjectAudio::open(const ProjectRecording& recording, const Task& task) {
    return join({recording.path}, recording.timeExpansion, task);
}

Recording ProjectAudio::under(const Project& project, std::size_t index, Interval time,
                              const Task& task) {
    const ProjectRecording& first = project.recordings[index];
    Recording alone = open(first, task);
    double end = alone.info().duration();
    if (time.high <= end || time.low >= end) {
        return alone;
    }
    QStringList paths{first.path};
    RecordingInfo info = alone.info();
    for (auto last = project.recordings.begin() + static_cast<std::ptrdiff_t>(index);
         time.high > end && last != project.recordings.end();) {
        const auto sequel = sequelOf(project, *last, info);
        if (!sequel || paths.contains(sequel->path)) {
            break;
        }
        info = *sequel;
        paths << info.path;
        end += info.duration();
        const auto isSequel = [&](const ProjectRecording& other) {
            return other.path == info.path ||
                   (!last->runsInto.isEmpty() && absolutePathOf(other.path) == info.path);
        };
        // It is nearly always the next, so the search starts there.
        const auto later = std::find_if(last + 1, project.recordings.end(), isSequel);
        last = later != project.recordings.end()
                   ? later
                   : std::ranges::find_if(project.recordings, isSequel);
    }
    return join(paths, first.timeExpansion, task);
}

Recording ProjectAudio::join(const QStringList& paths, std::optional<double> timeExpansion,
                             const Task& task) {
    // A table may go back and forth between recordings, so several stay open. Each of them holds
    // file handles, and an MP3 also holds a decoded copy on the disk.
    constexpr std::size_t mostOpen = 12;
    std::shared_ptr<Slot> slot;
    {
        const std::scoped_lock lock(mutex_);
        const auto found = std::ranges::find_if(recent_, [&](const auto& known) {
            return known->paths == paths && known->timeExpansion == timeExpansion;
        });
        if (found != recent_.end()) {
            slot = *found;
            recent_.erase(found);
        } else {
            slot = std::make_shared<Slot>();
            slot->paths = paths;
            slot->timeExpansion = timeExpansion;
        }
        recent_.push_back(slot);
        if (recent_.size() > mostOpen) {
            recent_.pop_front();
        }
    }
    const std::scoped_lock lock(slot->opening);
    if (!slot->recording && given_ && paths.size() == 1 && timeExpansion == givenExpansion_) {
        for (const RecordingPart& part : given_->parts()) {
            if (part.info.path == paths.front() && part.info.frames > 0) {
                slot->recording = given_->filesUnder({part.offset(), part.offset()});
            }
        }
    }
    if (!slot->recording) {
        slot->recording = Recording::join(paths, task.inner(), timeExpansion);
    }
    return *slot->recording;
}

} // namespace chirpscope
