#include "core/tables/table_writer.h"

#include "core/base/number_text.h"
#include "core/tables/column_map.h"
#include "core/tables/delimited.h"
#include "core/tables/export_columns.h"
#include "core/tables/file_bytes.h"
#include "core/tables/plain_table.h"
#include "core/tables/textgrid.h"
#include "core/tables/xlsx.h"

#include <QHash>
#include <QRegularExpression>
#include <QSet>

namespace chirpscope {
namespace {

/// Raven and Audacity know no quoting, so tabs and line ends cannot be kept, and they show any
/// quotes that are added. Text is quoted only if it would not be read back otherwise.
QString oneLineCell(QString text, TableFormat format) {
    static const QRegularExpression seemsEscaped(R"(^"[^"]*+(""[^"]*+)++"$)");
    // A spreadsheet may have saved a Raven table, so there a quote that opens a cell runs on.
    static const QRegularExpression opensACell(R"(^"([^"]|"")*+"?$)");
    text = text.replace('\t', ' ').replace('\n', ' ').replace('\r', ' ').trimmed();
    const bool isMistaken = text.startsWith('"') &&
                            text.contains(format == TableFormat::Raven ? opensACell : seemsEscaped);
    return isMistaken ? quotedCell(text, '\t') : text;
}

/// Writes lines of cells.
class Lines {
public:
    explicit Lines(TableFormat format)
        : format_(format), separator_(format == TableFormat::Csv ? ',' : '\t') {}

    Lines& texts(const QStringList& cells) {
        for (const QString& cell : cells) {
            bytes += format_ == TableFormat::Csv || format_ == TableFormat::Tsv
                         ? textCell(cell, separator_)
                         : oneLineCell(cell, format_).toUtf8();
            bytes += separator_;
        }
        return *this;
    }
    Lines& number(std::optional<double> value) {
        if (value) {
            bytes.append(exactText(*value).c_str());
        }
        bytes += separator_;
        return *this;
    }
    Lines& values(const TableExport& content, std::size_t row) {
        for (std::size_t column = 0; column < content.columns.size(); ++column) {
            const ValueColumn& own = content.columns[column];
            const std::optional<double> value = content.values[row][column];
            own.words.empty() ? number(value) : texts({own.wordFor(value)});
        }
        return *this;
    }
    /// The line must have a cell.
    void end() { bytes.back() = '\n'; }

    QByteArray bytes;

private:
    TableFormat format_;
    char separator_;
};

QByteArray separatedBytes(const TableExport& content, TableFormat format, const Task& task) {
    const TextColumns texts(content, ownHeadings(content));
    Lines lines(format);
    lines.texts(texts.allHeadings()).end();
    for (std::size_t row = 0; row < content.table.events.size(); ++row) {
        reportRow(task, row, content.table.events.size());
        const Event& event = content.table.events[row];
        lines.texts({event.id, event.file}).number(event.channel);
        lines.number(event.time.low)
            .number(event.time.high)
            .number(event.lowHz)
            .number(event.highHz);
        lines.texts({event.label}).values(content, row).texts(texts.cells(event)).end();
    }
    return lines.bytes;
}

bool idsSuitRaven(const std::vector<Event>& events) {
    QSet<QString> seen;
    return std::ranges::all_of(events, [&](const Event& event) {
        const bool fresh = !seen.contains(event.id);
        seen.insert(event.id);
        return fresh && event.id.toInt() > 0 && QString::number(event.id.toInt()) == event.id;
    });
}

struct RavenPlace {
    double start = 0;
    double nyquistHz = 0;
};

/// Where each file stands among the joined files: by the recordings if all are at hand, else as in
/// the table that the events came from.
QHash<QString, RavenPlace> ravenPlaces(const TableExport& content, QStringList& warnings) {
    QHash<QString, RavenPlace> places;
    double elapsed = 0;
    for (const RecordingExtent& recording : content.recordings) {
        places.insert(recording.file, {elapsed, recording.bounds.freq.high});
        elapsed += recording.bounds.time.size();
    }
    QSet<QString> files;
    bool bandUnknown = false;
    for (const Event& event : content.table.events) {
        files.insert(event.file);
        bandUnknown = bandUnknown || (!event.highHz && !places.contains(event.file));
    }
    if (bandUnknown) {
        warnings << "Raven needs a band, and without the recording its top is unknown: events "
                    "with no high frequency are written with no height.";
    }
    const auto allIn = [&](const auto& known) {
        return std::ranges::all_of(files,
                                   [&](const QString& file) { return known.contains(file); });
    };
    if (allIn(places)) {
        return places;
    }
    const bool startsKnown = allIn(content.fileStarts);
    for (const QString& file : std::as_const(files)) {
        places[file].start = startsKnown ? content.fileStarts[file] : 0;
    }
    if (!startsKnown && files.size() > 1) {
        warnings << "Without the recordings their lengths are unknown: times count from the "
                    "start of each file, not along the joined files as Raven expects.";
    }
    return places;
}

QByteArray ravenBytes(const TableExport& content, QStringList& warnings, const Task& task) {
    const std::vector<Event>& events = content.table.events;
    const QHash<QString, RavenPlace> places = ravenPlaces(content, warnings);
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
    const TextColumns texts(content, headings);

    std::size_t lowered = 0;
    Lines lines(TableFormat::Raven);
    lines.texts(texts.allHeadings()).end();
    for (std::size_t row = 0; row < events.size(); ++row) {
        const Event& event = events[row];
        reportRow(task, row, events.size());
        const RavenPlace place = places.value(event.file);
        Region box = event.box(place.nyquistHz);
        if (place.nyquistHz > 0 && box.freq.high > place.nyquistHz) {
            box.freq = box.freq.clippedTo({0, place.nyquistHz});
            ++lowered;
        }
        lines.texts({keepIds ? event.id : QString::number(row + 1), "Spectrogram 1"});
        lines.number(event.channel);
        lines.number(place.start + box.time.low).number(place.start + box.time.high);
        lines.number(box.freq.low).number(box.freq.high);
        if (namesFiles) {
            lines.texts({event.file}).number(box.time.low);
        }
        if (!keepIds) {
            lines.texts({event.id});
        }
        lines.texts({event.label}).values(content, row).texts(texts.cells(event)).end();
    }
    if (lowered > 0) {
        warnings << QString("Raven refuses a band that reaches above the recording's highest "
                            "frequency, so such bands are cut there (%1 of %2).")
                        .arg(lowered)
                        .arg(events.size());
    }
    return lines.bytes;
}

QByteArray audacityBytes(const TableExport& content, QStringList& warnings) {
    const std::vector<Event>& events = content.table.events;
    Lines lines(TableFormat::Audacity);
    for (const Event& event : events) {
        lines.number(event.time.low).number(event.time.high).texts({event.label}).end();
        if (event.lowHz || event.highHz) {
            lines.texts({"\\"})
                .number(event.lowHz.value_or(-1))
                .number(event.highHz.value_or(-1))
                .end();
        }
    }
    if (std::ranges::any_of(events, [&](const Event& event) {
            return event.channel != 1 || event.file != events.front().file ||
                   !event.extras.empty() || !event.parent.isEmpty();
        })) {
        warnings << "Audacity labels hold only times, bands and labels: files, channels, "
                    "parents and other columns are left out.";
    }
    if (quotesEveryLabel(QString::fromUtf8(lines.bytes))) {
        // Audacity ignores a tab after a label, and it tells us that these quotes are not R's.
        lines.bytes.replace("\"\n", "\"\t\n");
    }
    return lines.bytes;
}

} // namespace

const std::vector<TableFormatInfo>& tableFormats() {
    static const std::vector<TableFormatInfo> formats{
        {TableFormat::Csv, "CSV", ".csv", true},
        {TableFormat::Tsv, "Tab-separated", ".tsv", true},
        {TableFormat::Xlsx, "Excel workbook", ".xlsx", true},
        {TableFormat::Raven, "Raven selection table", ".selections.txt", true},
        {TableFormat::Audacity, "Audacity labels", ".labels.txt", false},
        {TableFormat::TextGrid, "Praat TextGrid", ".TextGrid", false}};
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
    throw SettingError(fileError(path, "a table's name must end in one of " +
                                           extensions.join(", ") +
                                           ", or a project's in .chirpscope.")
                           .what());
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

QByteArray tableBytes(const TableExport& content, TableFormat format, QStringList& warnings,
                      const Task& task) {
    const bool isForOtherProgram = format == TableFormat::Raven ||
                                   format == TableFormat::Audacity ||
                                   format == TableFormat::TextGrid;
    if (isForOtherProgram && std::ranges::any_of(content.recordings, [](const auto& recording) {
            return recording.timeExpansion != 1;
        })) {
        warnings << "The times and frequencies are the real ones. A program that knows no time "
                    "expansion needs the header's, which `events --output-scale header` writes.";
    }
    switch (format) {
    case TableFormat::Xlsx:
        return xlsxBytes(content, warnings, task);
    case TableFormat::TextGrid:
        return textGridBytes(content, warnings, task);
    case TableFormat::Raven:
        return ravenBytes(content, warnings, task);
    case TableFormat::Audacity:
        return audacityBytes(content, warnings);
    case TableFormat::Csv:
    case TableFormat::Tsv:
        break;
    }
    return separatedBytes(content, format, task);
}

Output tableOutput(const QString& path, const TableExport& content, QStringList& warnings,
                   const Task& task) {
    const TableFormat format = tableFormatOf(path).format;
    const QByteArray bytes =
        namingFile(path, [&] { return tableBytes(content, format, warnings, task); });
    task.checkpoint();
    return {path, writerOf(bytes)};
}

QStringList writeTable(const QString& path, const TableExport& content, const Task& task) {
    QStringList warnings;
    writeTogether({tableOutput(path, content, warnings, task)});
    return warnings;
}

} // namespace chirpscope
