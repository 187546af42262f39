#include "core/batch/part.h"

#include "core/base/error.h"

#include <QDataStream>
#include <QIODevice>

namespace chirpscope::batch {

namespace {

/// Writing and reading share the order of the fields.
struct PartWriter {
    QDataStream& stream;

    template <typename... Fields>
    void operator()(const Fields&... fields) {
        (one(fields), ...);
    }
    static bool isAtEnd() { return false; }
    template <typename Items>
    void count(const Items& items) {
        stream << static_cast<qint32>(items.size());
    }

    template <typename Field>
    void one(const Field& field) {
        stream << field;
    }
    void one(const std::int64_t& field) { stream << qint64{field}; }
    void one(const std::optional<double>& field) {
        stream << field.has_value() << field.value_or(0);
    }
};

struct PartReader {
    QDataStream& stream;

    template <typename... Fields>
    void operator()(Fields&... fields) {
        (one(fields), ...);
    }
    bool isAtEnd() const { return stream.atEnd(); }
    template <typename Items>
    void count(Items& items) {
        qint32 size = 0;
        stream >> size;
        items.resize(std::clamp<qint64>(size, 0, stream.device()->bytesAvailable()));
    }

    template <typename Field>
    void one(Field& field) {
        stream >> field;
    }
    void one(std::int64_t& field) {
        qint64 value = 0;
        stream >> value;
        field = value;
    }
    void one(std::optional<double>& field) {
        bool isSet = false;
        double value = 0;
        stream >> isSet >> value;
        field = isSet ? std::optional(value) : std::nullopt;
    }
};

template <typename Visitor, typename SomePart>
void visitFields(Visitor visit, SomePart& part) {
    visit.stream.setVersion(QDataStream::Qt_6_0);
    auto& info = part.info;
    visit(part.error, part.name, part.rows, part.lines, part.warnings, info.path, info.sampleRate,
          info.frames, info.timeExpansion, info.startTime, part.table.extraColumns,
          part.table.ravenLabelColumn);
    visit.count(part.table.events);
    for (auto& event : part.table.events) {
        visit(event.id, event.file, event.channel, event.time.low, event.time.high, event.lowHz,
              event.highHz, event.label, event.extras);
    }
    visit.count(part.values);
    for (auto& row : part.values) {
        visit.count(row);
        for (auto& value : row) {
            visit(value);
        }
    }
    if (visit.isAtEnd()) { // as the parts of version 0.1.0 are
        return;
    }
    visit(part.account.read, part.account.leftOut);
    visit.count(info.pauses);
    for (auto& pause : info.pauses) {
        visit(pause.frame, pause.secondsSoFar);
    }
    if (!visit.isAtEnd()) { // the parts of version 0.2.0 end here
        visit(part.tableWarnings);
    }
    if (!visit.isAtEnd()) {
        visit(part.table.hasParents);
        for (auto& event : part.table.events) {
            visit(event.parent);
        }
    }
    if (!visit.isAtEnd()) {
        visit(info.timeZone);
    }
    if (!visit.isAtEnd()) {
        visit(info.statedGain, part.clippedIds);
    }
}

} // namespace

QByteArray Part::bytes() const {
    QByteArray out;
    QDataStream stream(&out, QIODevice::WriteOnly);
    visitFields(PartWriter{stream}, *this);
    return out;
}

Part Part::from(const QByteArray& bytes) {
    Part part;
    QDataStream stream(bytes);
    visitFields(PartReader{stream}, part);
    if (stream.status() != QDataStream::Ok || part.values.size() != part.table.events.size()) {
        throw Error("a stored result is damaged.");
    }
    return part;
}

} // namespace chirpscope::batch
