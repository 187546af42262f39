#pragma once

#include "core/base/task.h"
#include "core/dsp/signal.h"

#include <QString>
#include <QStringList>

#include <memory>

namespace chirpscope {

struct RecordingInfo {
    QString path;
    /// The true rate: the header's, times the time expansion.
    double sampleRate = 0;
    int channels = 0;
    std::int64_t frames = 0;
    double timeExpansion = 1;
    /// ISO 8601; empty if unknown.
    QString startTime;
    QString format;

    double duration() const { return static_cast<double>(frames) / sampleRate; }
    QString fileName() const;
};

/// An audio file, opened read-only and streamed. Copies share the open file, and any number of
/// threads may use them.
class Recording {
public:
    /// Throws Error naming the file and the cause. Slow only for MP3 and Ogg, which are decoded
    /// once to a temporary file.
    static Recording open(const QString& path, const Task& task = {});

    const RecordingInfo& info() const;
    /// Channel `number`, counted from 1; it keeps the file open. Throws Error if there is none.
    std::shared_ptr<const Signal> channel(int number) const;
    /// What was odd about the file when it was opened, and in the samples read since.
    QStringList warnings() const;

private:
    class Source;
    class Channel;

    explicit Recording(const std::shared_ptr<Source>& source);

    std::shared_ptr<Source> source_;
    std::vector<std::shared_ptr<const Signal>> channels_;
};

/// Patterns for file dialogs: "*.wav" and the rest.
QStringList recordingPatterns();

} // namespace chirpscope
