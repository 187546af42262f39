#pragma once

#include <QList>
#include <QString>

#include <cstdint>

namespace chirpscope {

/// One thing that a recorder noted, as it noted it. Both are the file's own text.
struct MetadataField {
    QString key;
    QString value;

    bool operator==(const MetadataField&) const = default;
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

    double duration() const { return static_cast<double>(frames) / sampleRate; }
    QString fileName() const;
    /// The ISO 8601 time, to the millisecond, of `second` into the file, in the zone of
    /// `startTime` or in none. Empty if unknown.
    QString clockTime(double second) const;
};

} // namespace chirpscope
