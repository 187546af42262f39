#include "core/tables/json_tables.h"

#include "core/base/number_text.h"
#include "core/tables/table_limits.h"

#include <QHash>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include <array>
#include <cmath>

namespace chirpscope {
namespace {

QByteArray withoutByteOrderMark(const QByteArray& bytes) {
    return bytes.startsWith("\xEF\xBB\xBF") ? bytes.mid(3) : bytes;
}

/// Python writes NaN and Infinity, which are no JSON. They become null.
QJsonDocument pythonsJson(const QByteArray& bytes, QJsonParseError* error = nullptr) {
    QByteArray text = withoutByteOrderMark(bytes);
    if (text.contains("NaN") || text.contains("Infinity")) {
        QByteArray mended;
        bool isInString = false;
        for (QByteArrayView rest = text; !rest.empty();) {
            const auto words = std::array<QByteArrayView, 3>{"NaN", "Infinity", "-Infinity"};
            const auto* word = std::ranges::find_if(
                words, [&](QByteArrayView one) { return !isInString && rest.startsWith(one); });
            const bool isEscape = rest.front() == '\\' && rest.size() > 1;
            const qsizetype size = word != words.end() ? word->size() : isEscape ? 2 : 1;
            isInString = isInString != (rest.front() == '"');
            mended.append(word != words.end() ? QByteArrayView("null") : rest.first(size));
            rest = rest.sliced(size);
        }
        text = mended;
    }
    return QJsonDocument::fromJson(text, error);
}

/// In any key or text, however deep.
bool holdsAZero(const QJsonValue& root) {
    for (QList<QJsonValue> values{root}; !values.empty();) {
        const QJsonValue value = values.takeLast();
        if (value.toString().contains(QChar(0))) {
            return true;
        }
        std::ranges::copy(value.toArray(), std::back_inserter(values));
        const QJsonObject object = value.toObject();
        for (auto member = object.begin(); member != object.end(); ++member) {
            values << member.key() << member.value();
        }
    }
    return false;
}

/// Lists and objects have none.
QString jsonCell(const QJsonValue& value) {
    if (value.isBool()) {
        return value.toBool() ? "true" : "false";
    }
    return value.isDouble() ? QString::fromStdString(exactText(value.toDouble()))
                            : value.toString();
}

/// Gathers events whose other columns show only along the way.
class JsonRows {
public:
    explicit JsonRows(const Task& task) : task_(task) {}

    struct Box {
        QJsonValue begin;
        QJsonValue end;
        QJsonValue low;
        QJsonValue high;
    };

    void add(const QString& file, const Box& box, const QString& label, const QJsonObject& others) {
        task_.checkpoint();
        QStringList cells{
            file, jsonCell(box.begin), jsonCell(box.end), jsonCell(box.low), jsonCell(box.high),
            label};
        for (auto other = others.begin(); other != others.end(); ++other) {
            if (const QString cell = jsonCell(*other); !cell.isEmpty()) {
                if (!extras_.contains(other.key())) {
                    checkLimit(own_.size() + extras_.size() + 1, maxTableColumns, "columns");
                    extras_ << other.key();
                }
                cells.resize(own_.size() + extras_.size());
                cells[own_.size() + extras_.indexOf(other.key())] = cell;
            }
        }
        // An entry with nothing in it must be reported too.
        cells[1] = cells[1].isEmpty() ? "?" : cells[1];
        grid_.add(++count_, cells);
    }

    EventRows finish(const QString& format, TableScale scale) {
        EventRows rows = EventRows::under(format, own_, std::move(grid_));
        rows.headings << extras_;
        rows.decimalMark = '.';
        rows.scale = scale;
        return rows;
    }

private:
    const Task& task_;
    const QStringList own_{"File", "Begin", "End", "Low (Hz)", "High (Hz)", "Label"};
    QStringList extras_;
    CellGrid grid_;
    qsizetype count_ = 0;
};

/// Notes on the recording, then segments: begin, end, low, high and a list of labels.
EventRows aviaNzRows(const QJsonArray& entries, const Task& task) {
    JsonRows rows(task);
    for (qsizetype index = 0; index < entries.size(); ++index) {
        const QJsonValue entry = entries[index];
        if (index == 0 && (entry.isObject() || entry[0].toInt() == -1)) {
            continue;
        }
        // Older versions give names alone.
        const QJsonArray labels = entry[4].isArray() ? entry[4].toArray() : QJsonArray{entry[4]};
        QStringList names;
        for (const QJsonValue label : labels) {
            names << (label.isObject() ? label["species"] : label).toString();
        }
        QJsonObject others = labels.at(0).toObject();
        others.remove("species");
        others.insert("other_species", names.mid(1).join("; "));
        rows.add({}, {entry[0], entry[1], entry[2], entry[3]}, names.value(0), others);
    }
    return rows.finish("AviaNZ annotations", TableScale::LikelyHeader);
}

/// An object for each recording. Its times are real ones, whatever `time_exp` says.
EventRows batDetectRows(const QJsonArray& recordings, const Task& task) {
    JsonRows rows(task);
    for (const QJsonValue recording : recordings) {
        for (const QJsonValue call : recording["annotation"].toArray()) {
            QJsonObject others = call.toObject();
            const JsonRows::Box box{others.take("start_time"), others.take("end_time"),
                                    others.take("low_freq"), others.take("high_freq")};
            const QString label = jsonCell(others.take("class"));
            rows.add(recording["id"].toString(), box, label, others);
        }
    }
    return rows.finish("batdetect2 annotations", TableScale::Real);
}

/// The smallest box around a geometry of any type.
JsonRows::Box boxOfGeometry(const QJsonValue& geometry) {
    const QJsonValue at = geometry["coordinates"];
    if (at.isDouble()) {
        return {at, at, {}, {}};
    }
    if (geometry["type"] == "TimeInterval") {
        return {at[0], at[1], {}, {}};
    }
    if (geometry["type"] == "BoundingBox") {
        return {at[0], at[2], at[1], at[3]};
    }
    Region box{{HUGE_VAL, -HUGE_VAL}, {HUGE_VAL, -HUGE_VAL}};
    for (QList<QJsonValue> lists{at}; !lists.empty();) {
        const QJsonValue list = lists.takeLast();
        if (list[0].isDouble()) {
            const double time = list[0].toDouble();
            const double hertz = list[1].toDouble();
            box = {{std::min(box.time.low, time), std::max(box.time.high, time)},
                   {std::min(box.freq.low, hertz), std::max(box.freq.high, hertz)}};
        } else {
            std::ranges::copy(list.toArray(), std::back_inserter(lists));
        }
    }
    return box.time.size() >= 0
               ? JsonRows::Box{box.time.low, box.time.high, box.freq.low, box.freq.high}
               : JsonRows::Box{};
}

/// The Acoustic Objects Exchange Format of Whombat and soundevent: lists that refer to each other.
class WhombatReader {
public:
    WhombatReader(QJsonObject data, const Task& task) : data_(std::move(data)), rows_(task) {}

    EventRows read() {
        const auto sounds = listed("sound_events");
        for (const char* list : {"sound_event_annotations", "sound_event_predictions"}) {
            for (const QJsonValue entry : data_.value(list).toArray()) {
                const QJsonValue sound = sounds.value(jsonCell(entry["sound_event"]));
                add(entry, sound["recording"], boxOfGeometry(sound["geometry"]));
            }
        }
        const auto clips = listed("clips");
        for (const char* list : {"clip_annotations", "clip_predictions"}) {
            for (const QJsonValue entry : data_.value(list).toArray()) {
                if (!entry["tags"].toArray().empty()) {
                    const QJsonValue clip = clips.value(jsonCell(entry["clip"]));
                    add(entry, clip["recording"], {clip["start_time"], clip["end_time"], {}, {}});
                }
            }
        }
        return rows_.finish("Whombat annotations", TableScale::Real);
    }

private:
    QHash<QString, QJsonValue> listed(const char* list, const char* key = "uuid") const {
        QHash<QString, QJsonValue> byId;
        for (const QJsonValue entry : data_.value(list).toArray()) {
            byId.insert(jsonCell(entry[key]), entry);
        }
        return byId;
    }

    /// Each key of a tag is a column. The label is the species, or else the first tag.
    void add(const QJsonValue& entry, const QJsonValue& recording, const JsonRows::Box& box) {
        QJsonObject others{{"score", entry["score"].isDouble() ? entry["score"] : QJsonValue()}};
        QString first;
        QString species;
        for (const QJsonValue id : entry["tags"].toArray()) {
            const QJsonValue tag = tags_.value(jsonCell(id.isArray() ? id[0] : id));
            const QString key = tag["key"].toString("tag");
            const QString value = jsonCell(tag["value"]);
            const QString earlier = others.value(key).toString();
            checkLimit(earlier.size(), maxLineCharacters, "characters in a row");
            others.insert(key, earlier.isEmpty() ? value : earlier + "; " + value);
            first = first.isEmpty() ? value : first;
            species =
                species.isEmpty() && key.contains("species", Qt::CaseInsensitive) ? value : species;
        }
        rows_.add(recordings_.value(jsonCell(recording))["path"].toString(), box,
                  species.isEmpty() ? first : species, others);
    }

    QJsonObject data_;
    JsonRows rows_;
    const QHash<QString, QJsonValue> tags_ = listed("tags", "id");
    const QHash<QString, QJsonValue> recordings_ = listed("recordings");
};

} // namespace

bool looksLikeJsonTable(const QByteArray& bytes) {
    const QByteArray start = withoutByteOrderMark(bytes.left(200)).simplified().replace(" ", "");
    if (start.startsWith("[{") || start.startsWith("[[") || start == "[]") {
        return true;
    }
    if (!start.startsWith("{\"") ||
        !(bytes.contains("\"annotation\"") || bytes.contains("\"collection_type\""))) {
        return false;
    }
    const QJsonObject root =
        bytes.size() > maxJsonBytes ? QJsonObject() : pythonsJson(bytes).object();
    if (root.isEmpty()) {
        return !start.toLower().contains("chirpscope");
    }
    return root["annotation"].isArray() || root["data"]["collection_type"].isString();
}

EventRows jsonTableRows(const QByteArray& bytes, const Task& task) {
    // No table could hold it again.
    constexpr auto zeroByte = "this JSON is damaged: its text holds a zero byte.";
    if (bytes.contains('\0')) {
        throw Error(zeroByte);
    }
    checkLimit(bytes.size(), maxJsonBytes, "bytes of JSON");
    QJsonParseError error;
    const QJsonDocument document = pythonsJson(bytes, &error);
    if (error.error != QJsonParseError::NoError) {
        throw Error("the JSON is damaged at byte " + std::to_string(error.offset) + " (" +
                    error.errorString().toStdString() + ").");
    }
    const QJsonArray entries =
        document.isArray() ? document.array() : QJsonArray{document.object()};
    // The escape's letters also stand in a path such as "D:\\u0000.wav".
    if (bytes.contains("\\u0000") && holdsAZero(entries)) {
        throw Error(zeroByte);
    }
    if (document["data"]["collection_type"].isString()) {
        return WhombatReader(document["data"].toObject(), task).read();
    }
    if (entries.at(0)["annotation"].isArray()) {
        return batDetectRows(entries, task);
    }
    if (entries.empty() || entries.last().isArray() || !entries.at(0)["Duration"].isUndefined()) {
        return aviaNzRows(entries, task);
    }
    throw Error("this is JSON, but not that of AviaNZ, batdetect2 or Whombat.");
}

} // namespace chirpscope
