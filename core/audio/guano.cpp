#include "core/audio/guano.h"

#include <QDateTime>
#include <QHash>
#include <QRegularExpression>

namespace chirpscope {
namespace {

QHash<QString, QString> readFields(const SoundFile& file) {
    constexpr unsigned largestChunk = 1U << 20;
    SF_CHUNK_INFO chunk{.id = "guan", .id_size = 4, .datalen = 0, .data = nullptr};
    const SF_CHUNK_ITERATOR* found = sf_get_chunk_iterator(file.get(), &chunk);
    if (found == nullptr || sf_get_chunk_size(found, &chunk) != SF_ERR_NO_ERROR ||
        chunk.datalen > largestChunk) {
        return {};
    }
    QByteArray bytes(chunk.datalen, '\0');
    chunk.data = bytes.data();
    sf_get_chunk_data(found, &chunk);
    QHash<QString, QString> fields;
    for (const QString& line : QString::fromUtf8(bytes.constData()).split('\n')) {
        fields.insert(line.section(':', 0, 0).trimmed(), line.section(':', 1).trimmed());
    }
    return fields;
}

/// Recorders put a space for the T, and leave the colon or the minutes out of the zone.
QString isoTime(const QString& stamp) {
    static const QRegularExpression pattern(
        R"(^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(\.\d+)? ?(?:(Z)|([+-]\d\d):?(\d\d)?)?$)");
    const auto match = pattern.match(stamp);
    const QString local = match.captured(1) + 'T' + match.captured(2);
    if (!QDateTime::fromString(local + 'Z', Qt::ISODate).isValid()) {
        return {};
    }
    const QString zone = match.hasCaptured(5)
                             ? match.captured(5) + ':' + match.captured(6).rightJustified(2, '0')
                             : match.captured(4);
    return local + match.captured(3).left(7) + zone;
}

} // namespace

RecorderMetadata readGuano(const SoundFile& file) {
    const QHash<QString, QString> fields = readFields(file);
    RecorderMetadata metadata;
    if (fields.empty()) {
        return metadata;
    }
    metadata.startTime = isoTime(fields.value("Timestamp"));
    const double factor = fields.value("TE").toDouble();
    if (factor > 1 && factor <= 1000) {
        if (fields.value("Samplerate").toDouble() == file.info().samplerate) {
            metadata.warnings << QString("The metadata gives a time expansion of %1, but its "
                                         "sample rate equals the header's, so none is applied.")
                                     .arg(factor);
        } else {
            metadata.timeExpansion = factor;
        }
    }
    return metadata;
}

} // namespace chirpscope
