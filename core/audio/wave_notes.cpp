#include "core/audio/wave_notes.h"

#include "core/audio/audio_limits.h"
#include "core/audio/clock_time.h"
#include "core/audio/metadata_fields.h"

#include <QtEndian>

#include <cmath>

namespace chirpscope {
namespace {

/// 0 past the end.
quint32 wordAt(QByteArrayView bytes, qsizetype at, bool isBigEndian = false) {
    if (at + 4 > bytes.size()) {
        return 0;
    }
    return isBigEndian ? qFromBigEndian<quint32>(bytes.data() + at)
                       : qFromLittleEndian<quint32>(bytes.data() + at);
}

/// A byte each for the year, month, day, hour, minute and second, and two for the milliseconds.
std::optional<ClockTime> harpTime(QByteArrayView part) {
    const auto byte = [&](int at) { return static_cast<uchar>(part[at]); };
    const auto time =
        ClockTime::parse(QString::asprintf("%04d-%02d-%02dT%02d:%02d:%02d", 2000 + byte(0) % 100,
                                           byte(1), byte(2), byte(3), byte(4), byte(5)));
    return time ? std::optional(time->after(qFromLittleEndian<quint16>(part.data() + 6) / 1e3))
                : std::nullopt;
}

} // namespace

QList<Marker> markersIn(const Container& container) {
    constexpr qsizetype cueBytes = 24;
    const bool isBig = container.isBigEndian;
    const QByteArray cues = container.chunks["cue "];
    const auto count = std::min<qint64>(
        {wordAt(cues, 0, isBig), (cues.size() - 4) / cueBytes, audio_limit::markers});
    QMap<quint32, Marker> byId;
    for (qsizetype at = 4; at < 4 + count * cueBytes; at += cueBytes) {
        // Writers fill in the place in the data, the place in the play list, or both.
        const quint32 inData = wordAt(cues, at + 20, isBig);
        byId[wordAt(cues, at, isBig)].frame = inData > 0 ? inData : wordAt(cues, at + 4, isBig);
    }
    const QByteArray list = container.chunks["adtl"];
    for (qsizetype at = 4; at + 12 <= list.size();) {
        const QByteArrayView id = QByteArrayView(list).sliced(at, 4);
        const qsizetype size = std::min<qint64>(wordAt(list, at + 4, isBig), list.size() - at - 8);
        const QByteArrayView body = QByteArrayView(list).sliced(at + 8, size);
        if (const auto marker = byId.find(wordAt(body, 0, isBig));
            size >= 4 && marker != byId.end()) {
            if (id.startsWith("ltxt")) {
                marker->frames = wordAt(body, 4, isBig);
            } else if (id.startsWith("labl") ||
                       (id.startsWith("note") && marker->label.isEmpty())) {
                marker->label = metadataText(body.sliced(4)).left(audio_limit::metadataValueLength);
            }
        }
        at += 8 + size + size % 2;
    }
    QList<Marker> markers = byId.values();
    std::ranges::stable_sort(markers, {}, &Marker::frame);
    return markers;
}

void readHarpParts(const Container& container, RecordingInfo& info, QStringList& warnings) {
    constexpr qsizetype headerBytes = 56;
    constexpr qsizetype partBytes = 32;
    constexpr qsizetype countOffset = 36;
    const QByteArray chunk = container.chunks["harp"];
    if (chunk.isEmpty()) {
        return;
    }
    const qsizetype count = wordAt(chunk, countOffset) & 0xFFFF;
    const auto part = [&](qsizetype number) {
        return QByteArrayView(chunk).sliced(headerBytes + number * partBytes, partBytes);
    };
    const bool isKnown = static_cast<uchar>(chunk[0]) <= 1 && count > 0 &&
                         container.frameBytes > 0 &&
                         chunk.size() >= headerBytes + count * partBytes;
    const auto start = isKnown ? harpTime(part(0)) : std::nullopt;
    qsizetype number = 1;
    for (qint64 bytes = 0; start && number < count; ++number) {
        const auto time = harpTime(part(number));
        if (!time) {
            break;
        }
        bytes += wordAt(part(number - 1), 12);
        const std::int64_t frame = bytes / container.frameBytes;
        const double paused =
            start->secondsUntil(*time) - static_cast<double>(frame) / info.sampleRate;
        if (std::abs(paused - (info.pauses.empty() ? 0 : info.pauses.back().secondsSoFar)) > 2e-3) {
            info.pauses.push_back({frame, paused});
        }
    }
    if (start) {
        info.metadata.push_back({"harp|Start", start->text()});
    }
    if (!start || number < count) {
        warnings << "This XWAV's list of parts cannot be read to its end. If it was recorded with "
                    "pauses, clock times are too early.";
    }
}

} // namespace chirpscope
