#pragma once

#include "core/audio/recording_info.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"

#include <QStringList>

#include <functional>
#include <memory>
#include <optional>

namespace chirpscope {

/// The time expansions that a user or a file may state.
inline constexpr Interval timeExpansionLimits{0.001, 1000};

/// One file of a recording.
struct RecordingPart {
    RecordingInfo info;
    /// Where the file begins in the whole.
    std::int64_t firstFrame = 0;

    double offset() const { return static_cast<double>(firstFrame) / info.sampleRate; }
};

/// An audio file, or several end to end, opened read-only and streamed. Copies share the open
/// files, and any number of threads may use them.
class Recording {
public:
    /// Throws Error naming the file and the cause. Slow only for formats such as Ogg, which are
    /// decoded once to a temporary file. A `timeExpansion` overrides the one in the metadata.
    static Recording open(const QString& path, const Task& task = {},
                          std::optional<double> timeExpansion = {});
    /// The files as one sequence, in the given order and with no gap between them. Throws Error
    /// unless they agree in rate and channels; warns where their clock times do not follow on.
    static Recording join(const QStringList& paths, const Task& task = {},
                          std::optional<double> timeExpansion = {});

    /// Of a sequence: the first file's, but with the length of the whole.
    const RecordingInfo& info() const;
    /// At least one.
    const std::vector<RecordingPart>& parts() const;
    /// The part that holds `second`, or else the nearest.
    const RecordingPart& partAt(double second) const;
    /// Only the files that `time` touches, counting from the start of partAt(time.low).
    Recording filesUnder(Interval time) const;
    /// The same sound, with what `correct` makes of each part's clock. If that changes none, it is
    /// a plain copy.
    Recording withClocks(const std::function<void(RecordingInfo&)>& correct) const;
    /// As RecordingInfo::clockTime, by the clock of the part that holds `second`.
    QString clockTime(double second) const;
    /// Channel `number`, counted from 1; it keeps the files open. Throws Error if there is none.
    std::shared_ptr<const Signal> channel(int number) const;
    /// From 1: the first that is not silent while another has sound.
    int firstChannelWithSound() const;
    /// What was odd about the files when they were opened, and in the samples read since.
    QStringList warnings() const;

private:
    class Sequence;
    class Channel;

    explicit Recording(const std::shared_ptr<Sequence>& sequence);

    std::shared_ptr<Sequence> sequence_;
    std::vector<std::shared_ptr<const Signal>> channels_;
};

/// Patterns for file dialogs: "*.wav" and the rest.
QStringList recordingPatterns();

} // namespace chirpscope
