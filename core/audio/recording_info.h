#pragma once

#include <QList>
#include <QStringList>

#include <cstdint>
#include <optional>

namespace chirpscope {

/// One thing that a recorder noted, as it noted it. Both are the file's own text.
struct MetadataField {
    QString key;
    QString value;

    bool operator==(const MetadataField&) const = default;
};

/// A place or a stretch that was marked in the file.
struct Marker {
    std::int64_t frame = 0;
    std::int64_t frames = 0;
    QString label{};
};

/// Where a recorder that sleeps between the parts of one file woke again.
struct Pause {
    std::int64_t frame = 0;
    /// Of this pause and all before it.
    double secondsSoFar = 0;
};

struct RecordingInfo {
    QString path{};
    /// The true rate: the header's, times the time expansion.
    double sampleRate = 0;
    int channels = 0;
    std::int64_t frames = 0;
    double timeExpansion = 1;
    /// ISO 8601, with a zone only if the recorder gave one. Empty if unknown.
    QString startTime{};
    QString format{};
    /// 8, 16, 24 or 32 for whole-number samples; otherwise 0.
    int integerBits = 0;
    /// In the file's order, after one that says where the start time is from. No key comes twice.
    QList<MetadataField> metadata{};
    QList<Marker> markers{};
    QList<Pause> pauses{};
    /// What the recorder said, if a ClockCorrection has changed `startTime`.
    std::optional<QString> uncorrectedStart{};
    /// The name of the zone in which clock times are given, if the user has chosen one.
    QString timeZone{};
    /// What is in doubt about `startTime`. A recording's warnings hold these too.
    QStringList clockWarnings{};
    /// The gain that the recorder noted, such as "medium" or "12 dB". Empty if it noted none.
    QString statedGain{};
    /// What probeRecording() found odd, `clockWarnings` included. A Recording has warnings().
    QStringList warnings{};

    /// The start by the recorder's own clock.
    QString statedStartTime() const { return uncorrectedStart.value_or(startTime); }

    double duration() const { return static_cast<double>(frames) / sampleRate; }
    QString fileName() const;
    /// How far the recorder's clock has run at `second` into the file: as far, and any pauses.
    double secondsOnClock(double second) const;
    /// The ISO 8601 time, to the millisecond, of `second` into the file, in `timeZone`, or
    /// else in the zone of `startTime` or in none. Empty if unknown.
    QString clockTime(double second) const;
};

} // namespace chirpscope
