#include "core/audio/metadata_fields.h"

#include "core/audio/audio_limits.h"

#include <QRegularExpression>
#include <QStringDecoder>
#include <QtEndian>

namespace chirpscope {
namespace {

/// Keeps the first value of each key, within the limits.
class FieldList {
public:
    void add(const QString& key, const QString& value) {
        constexpr int longestKey = 100;
        const MetadataField field{key.trimmed().left(longestKey),
                                  value.trimmed().left(audio_limit::metadataValueLength)};
        // Repeats count, so that the time spent is bounded too.
        if (!field.key.isEmpty() && !field.value.isEmpty() &&
            ++offered_ <= audio_limit::metadataFields &&
            metadataValue(fields, field.key).isEmpty()) {
            fields.push_back(field);
        }
    }

    QList<MetadataField> fields;

private:
    int offered_ = 0;
};

void readGuano(const QByteArray& chunk, FieldList& list) {
    const QString text = metadataText(chunk).replace('\r', '\n');
    for (const QStringView line : QStringTokenizer(text, u'\n', Qt::SkipEmptyParts)) {
        if (const qsizetype colon = line.indexOf(':'); colon > 0) {
            list.add(line.first(colon).toString(),
                     line.sliced(colon + 1).toString().replace("\\n", "\n"));
        }
    }
}

/// Wildlife Acoustics: records of a 16-bit id, a 32-bit length and a value.
void readWamd(QByteArrayView chunk, FieldList& list) {
    constexpr quint16 timeExpansionId = 0x0F;
    static const QMap<quint16, QString> keys{
        {0x01, "Model"},        {0x02, "Serial"},    {0x03, "Firmware"},   {0x04, "Prefix"},
        {0x05, "Timestamp"},    {0x06, "Position"},  {0x08, "Software"},   {0x0A, "Notes"},
        {0x0B, "Auto ID"},      {0x0C, "Manual ID"}, {0x12, "Microphone"}, {0x13, "Sensitivity"},
        {timeExpansionId, "TE"}};
    while (chunk.size() >= 6) {
        const auto id = qFromLittleEndian<quint16>(chunk.data());
        const qsizetype size = qFromLittleEndian<quint32>(chunk.data() + 2);
        if (size > chunk.size() - 6) {
            return;
        }
        const QByteArrayView value = chunk.sliced(6, size);
        // The factor is a 16-bit number, but reads as a large one where it was written as text.
        if (id == timeExpansionId && size >= 2 && static_cast<uchar>(value[1]) < ' ') {
            list.add("wamd|TE", QString::number(qFromLittleEndian<quint16>(value.data())));
        } else if (keys.contains(id)) {
            list.add("wamd|" + keys[id], metadataText(value));
        }
        chunk = chunk.sliced(6 + size);
    }
}

/// Broadcast WAV (EBU Tech 3285): text in fields of fixed size.
void readBext(const QByteArray& chunk, FieldList& list) {
    qsizetype offset = 0;
    for (const auto& [key, size] : {std::pair{"bext|Description", 256},
                                    {"bext|Originator", 32},
                                    {"bext|Reference", 32},
                                    {"bext|Date", 10},
                                    {"bext|Time", 8}}) {
        list.add(key, metadataText(chunk.mid(offset, size)));
        offset += size;
    }
}

/// Pettersson D500X: text at fixed places, and then lines of "key: value".
void readD500x(const QByteArray& notes, FieldList& list) {
    list.add("D500X|Time", metadataText(notes.mid(0xB4, 16)));
    list.add("D500X|Firmware", metadataText(notes.mid(0xC4, 48)));
    list.add("D500X|Settings", metadataText(notes.mid(0xF4, 48)));
    for (const QString& line : metadataText(notes.mid(0x1D4)).split('\n')) {
        list.add("D500X|" + line.section(':', 0, 0), line.section(':', 1));
    }
}

void readInfoList(QByteArrayView chunk, bool isBigEndian, FieldList& list) {
    static const QMap<QByteArray, QString> keys{
        {"INAM", "Title"},     {"IART", "Artist"},   {"ICMT", "Comment"}, {"ICRD", "Date"},
        {"ICOP", "Copyright"}, {"ISFT", "Software"}, {"ISBJ", "Subject"}, {"IKEY", "Keywords"}};
    for (qsizetype at = 4; at + 8 <= chunk.size();) {
        const char* stated = chunk.data() + at + 4;
        const qsizetype size = std::min<qsizetype>(isBigEndian ? qFromBigEndian<quint32>(stated)
                                                               : qFromLittleEndian<quint32>(stated),
                                                   chunk.size() - at - 8);
        list.add(keys.value(chunk.sliced(at, 4).toByteArray()),
                 metadataText(chunk.sliced(at + 8, size)));
        at += 8 + size;
        at += at < chunk.size() && chunk[at] == '\0' ? 1 : 0;
    }
}

} // namespace

QString metadataText(QByteArrayView bytes) {
    bytes = bytes.first(std::ranges::find(bytes, '\0') - bytes.begin());
    QStringDecoder utf8(QStringDecoder::Utf8, QStringDecoder::Flag::Stateless);
    const QString text = utf8(bytes);
    return utf8.hasError() ? QString::fromLatin1(bytes) : text;
}

QList<MetadataField> metadataFields(const Container& container, const QList<MetadataField>& tags) {
    FieldList list;
    readGuano(container.chunks["guan"], list);
    readWamd(container.chunks["wamd"], list);
    readD500x(container.chunks["d500"], list);
    readBext(container.chunks["bext"], list);
    readInfoList(container.chunks["INFO"], container.isBigEndian, list);
    for (const auto& [key, value] : tags) {
        list.add(key, value);
    }
    return list.fields;
}

QList<MetadataField> guanoFields(const Container& container) {
    FieldList list;
    readGuano(container.chunks["guan"], list);
    return list.fields;
}

QString statedGainIn(const QList<MetadataField>& fields) {
    const auto find = [&](const char* key, const QRegularExpression& pattern) {
        return pattern.match(metadataValue(fields, key)).captured(1);
    };
    // An AudioMoth gives the same five steps by name or by number, according to its firmware.
    static const QStringList steps{"low", "low-medium", "medium", "medium-high", "high"};
    static const QRegularExpression stepName(R"(AudioMoth \w+ at ([a-z-]+) gain)");
    static const QRegularExpression stepNumber(R"((?:at gain setting|GAIN) ([0-4])\b)");
    static const QRegularExpression songMeter(R"("gain"\s*:\s*"?(-?[\d.]+))");
    if (QString name = find("Comment", stepName); !name.isEmpty()) {
        return name;
    }
    for (const char* key : {"Comment", "OAD|Recording Settings"}) {
        if (const QString number = find(key, stepNumber); !number.isEmpty()) {
            return steps[number.toInt()];
        }
    }
    if (const QString db = find("WA|Song Meter|Audio settings", songMeter); !db.isEmpty()) {
        return QString::number(db.toDouble()) + " dB";
    }
    for (const auto& [key, value] : fields) {
        if (key.section('|', -1).compare("Gain", Qt::CaseInsensitive) == 0) {
            return value;
        }
    }
    // wamd has no field for the gain, but its sensitivity is that of the whole recorder.
    const QString sensitivity = metadataValue(fields, "wamd|Sensitivity");
    return sensitivity.isEmpty() ? QString() : "sensitivity " + sensitivity;
}

QString metadataValue(const QList<MetadataField>& fields, const QString& key) {
    const auto found = std::ranges::find_if(fields, [&](const MetadataField& field) {
        return field.key.compare(key, Qt::CaseInsensitive) == 0;
    });
    return found == fields.end() ? QString() : found->value;
}

} // namespace chirpscope
