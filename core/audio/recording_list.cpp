#include "core/audio/recording_list.h"

#include "core/audio/audio_file.h"
#include "core/audio/clock_time.h"
#include "core/base/error.h"

#include <cmath>

namespace chirpscope {

// Pads every run of digits to one width. QCollator's numeric mode does nothing in the C locale.
QString naturalSortKey(const QString& path) {
    constexpr qsizetype width = 20;
    QString key;
    QString digits;
    for (const QChar letter : path.toCaseFolded() + QChar(0)) {
        if (letter.isDigit()) {
            digits += letter;
            continue;
        }
        if (!digits.isEmpty()) {
            key += std::exchange(digits, {}).rightJustified(width, '0');
        }
        key += letter;
    }
    return key + path;
}

RecordingInfo probeRecording(const QString& path, std::optional<double> timeExpansion) {
    return AudioFile::probe(path, timeExpansion);
}

RecordingInfo probeHeader(const QString& path, std::optional<double> timeExpansion) {
    return AudioFile::probeHeader(path, timeExpansion);
}

std::vector<ListedRecording> probeRecordings(const QStringList& paths, const Task& task) {
    std::vector<ListedRecording> list(paths.size());
    parallelFor(list.size(), task.scattered(), [&](std::size_t index) {
        const QString& path = paths[static_cast<qsizetype>(index)];
        try {
            list[index].info = probeRecording(path);
        } catch (const Error& error) {
            list[index] = {{.path = path}, error.what()};
        }
    });
    return list;
}

std::optional<double> gapBetween(const RecordingInfo& first, const RecordingInfo& next) {
    const auto from = ClockTime::parse(first.startTime);
    const auto to = ClockTime::parse(next.startTime);
    return from && to
               ? std::optional(from->secondsUntil(*to) - first.secondsOnClock(first.duration()))
               : std::nullopt;
}

bool followsOn(const RecordingInfo& first, const RecordingInfo& next) {
    // Clocks are read to the second, and a sample clock drifts from them by up to 1 in 10,000.
    const auto gap = gapBetween(first, next);
    return first.sampleRate == next.sampleRate && first.channels == next.channels && gap &&
           std::abs(*gap) <= 1.5 + 1e-4 * first.duration();
}

} // namespace chirpscope
