#include "core/events/table_writer.h"

#include "core/base/number_text.h"
#include "core/events/column_map.h"
#include "core/events/delimited.h"
#include "core/files/files.h"

#include <QHash>
#include <QSet>

namespace chirpscope {
namespace {

QString numberCell(std::optional<double> value) {
    return value ? QString::fromStdString(exactText(*value)) : QString();
}

/// Raven and Audacity know no quoting: tabs and line ends cannot be kept.
QString oneLineCell(QString text) {
    text = text.replace('\t', ' ').replace('\n', ' ').replace('\r', ' ').trimmed();
    return text.startsWith('"') ? quotedCell(text, '\t') : text;
}

/// Appends the headings of the imported columns, none equal to one already there.
void addExtraHeadings(QStringList& headings, const TableExport& content) {
    for (const QString& column : content.table.extraColumns) {
        QString heading = headingBeside(column, content.columns);
        while (headings.contains(heading)) {
            heading = "imported_" + heading;
        }
        headings << heading;
    }
}

void addValuesAndExtras(QStringList& cells, const TableExport& content, std::size_t row) {
    for (std::size_t column = 0; column < content.columns.size(); ++column) {
        cells << numberCell(content.values[row][column]);
    }
    for (const QString& column : content.table.extraColumns) {
        cells << content.table.events[row].extras.value(column);
    }
}

void appendLine(QByteArray& bytes, QStringList cells, TableFormat format) {
    const QChar separator = format == TableFormat::Csv ? ',' : '\t';
    const bool quoting = format == TableFormat::Csv || format == TableFormat::Tsv;
    for (QString& cell : cells) {
        cell = quoting ? quotedCell(guardFormula(cell), separator) : oneLineCell(cell);
    }
    bytes += cells.join(separator).toUtf8() + '\n';
}

QByteArray separatedBytes(const TableExport& content, TableFormat format) {
    QStringList headings{"id", "file", "channel", "begin_s", "end_s", "low_hz", "high_hz", "label"};
    for (const ValueColumn& column : content.columns) {
        headings << column.name;
    }
    addExtraHeadings(headings, content);
    QByteArray bytes;
    appendLine(bytes, headings, format);
    for (std::size_t row = 0; row < content.table.events.size(); ++row) {
        const Event& event = content.table.events[row];
        QStringList cells{event.id,
                          event.file,
                          QString::number(event.channel),
                          numberCell(event.time.low),
                          numberCell(event.time.high),
                          numberCell(event.lowHz),
                          numberCell(event.highHz),
                          event.label};
        addValuesAndExtras(cells, content, row);
        appendLine(bytes, cells, format);
    }
    return bytes;
}

bool idsSuitRaven(const std::vector<Event>& events) {
    QSet<QString> seen;
    return std::ranges::all_of(events, [&](const Event& event) {
        const bool fresh = !seen.contains(event.id);
        seen.insert(event.id);
        return fresh && event.id.toInt() > 0 && QString::number(event.id.toInt()) == event.id;
    });
}

QByteArray ravenBytes(const TableExport& content, QStringList& warnings) {
    const std::vector<Event>& events = content.table.events;
    struct Place {
        double start = 0;
        double nyquistHz = 0;
    };
    QHash<QString, Place> places;
    double elapsed = 0;
    for (const RecordingExtent& recording : content.recordings) {
        places.insert(recording.file, {elapsed, recording.bounds.freq.high});
        elapsed += recording.bounds.time.size();
    }
    const bool keepIds = idsSuitRaven(events);
    const bool namesFiles =
        std::ranges::any_of(events, [](const Event& e) { return !e.file.isEmpty(); });

    QStringList headings{"Selection",    "View",          "Channel",       "Begin Time (s)",
                         "End Time (s)", "Low Freq (Hz)", "High Freq (Hz)"};
    headings += namesFiles ? QStringList{"Begin File", "File Offset (s)"} : QStringList{};
    headings += keepIds ? QStringList{} : QStringList{"Event ID"};
    headings << content.table.ravenLabelColumn;
    for (const ValueColumn& column : content.columns) {
        // Raven's times run along the joined files; ours count from the start of each.
        const bool differs = places.size() > 1 && column.ravenName.contains("Time");
        headings << (differs ? column.name : column.ravenName);
    }
    addExtraHeadings(headings, content);

    QByteArray bytes;
    appendLine(bytes, headings, TableFormat::Raven);
    for (std::size_t row = 0; row < events.size(); ++row) {
        const Event& event = events[row];
        const Place place = places.value(event.file);
        const Region box = event.box(place.nyquistHz);
        QStringList cells{keepIds ? event.id : QString::number(row + 1),
                          "Spectrogram 1",
                          QString::number(event.channel),
                          numberCell(place.start + box.time.low),
                          numberCell(place.start + box.time.high),
                          numberCell(box.freq.low),
                          numberCell(box.freq.high)};
        cells += namesFiles ? QStringList{event.file, numberCell(box.time.low)} : QStringList{};
        cells += keepIds ? QStringList{} : QStringList{event.id};
        cells << event.label;
        addValuesAndExtras(cells, content, row);
        appendLine(bytes, cells, TableFormat::Raven);

        if (!places.contains(event.file) && !event.highHz) {
            warnings << "Raven needs a band, and without the recording its top is unknown: events "
                        "with no high frequency are written with no height.";
        }
        if (!places.contains(event.file) && event.file != events.front().file) {
            warnings << "Without the recordings their lengths are unknown: times count from the "
                        "start of each file, not along the joined files as Raven expects.";
        }
        warnings.removeDuplicates();
    }
    return bytes;
}

QByteArray audacityBytes(const TableExport& content, QStringList& warnings) {
    const std::vector<Event>& events = content.table.events;
    QByteArray bytes;
    for (const Event& event : events) {
        appendLine(bytes, {numberCell(event.time.low), numberCell(event.time.high), event.label},
                   TableFormat::Audacity);
        if (event.lowHz || event.highHz) {
            appendLine(
                bytes,
                {"\\", numberCell(event.lowHz.value_or(-1)), numberCell(event.highHz.value_or(-1))},
                TableFormat::Audacity);
        }
    }
    if (std::ranges::any_of(events, [&](const Event& event) {
            return event.channel != 1 || event.file != events.front().file || !event.extras.empty();
        })) {
        warnings << "Audacity labels hold only times, bands and labels: files, channels and "
                    "other columns are left out.";
    }
    return bytes;
}

} // namespace

const std::vector<TableFormatInfo>& tableFormats() {
    static const std::vector<TableFormatInfo> formats{
        {TableFormat::Csv, "CSV", ".csv", true},
        {TableFormat::Tsv, "Tab-separated", ".tsv", true},
        {TableFormat::Raven, "Raven selection table", ".selections.txt", true},
        {TableFormat::Audacity, "Audacity labels", ".labels.txt", false}};
    return formats;
}

const TableFormatInfo& tableFormatOf(const QString& path) {
    QStringList extensions;
    for (const TableFormatInfo& info : tableFormats()) {
        if (path.endsWith(info.extension, Qt::CaseInsensitive)) {
            return info;
        }
        extensions << info.extension;
    }
    throw SettingError(
        fileError(path, "a table's name must end in one of " + extensions.join(", ") + ".").what());
}

QString headingBeside(const QString& heading, const std::vector<ValueColumn>& columns) {
    const auto same = [plain = plainHeading(heading)](const QString& name) {
        return plainHeading(name) == plain;
    };
    const bool clashes = std::ranges::any_of(columns, [&](const ValueColumn& column) {
        return same(column.name) || std::ranges::any_of(column.aliases, same);
    });
    return clashes ? "imported_" + heading : heading;
}

QByteArray tableBytes(const TableExport& content, TableFormat format, QStringList& warnings) {
    switch (format) {
    case TableFormat::Raven:
        return ravenBytes(content, warnings);
    case TableFormat::Audacity:
        return audacityBytes(content, warnings);
    case TableFormat::Csv:
    case TableFormat::Tsv:
        break;
    }
    return separatedBytes(content, format);
}

QStringList writeTable(const QString& path, const TableExport& content) {
    QStringList warnings;
    writeWhole(path, tableBytes(content, tableFormatOf(path).format, warnings));
    return warnings;
}

} // namespace chirpscope
