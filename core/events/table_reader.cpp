#include "core/events/table_reader.h"

#include "core/events/event_rows.h"
#include "core/events/file_bytes.h"
#include "core/events/text_decoding.h"

#include <QRegularExpression>

namespace chirpscope {
namespace {

using enum ColumnMap::Role;

constexpr QStringView separators = u"\t,;|";
/// How many rows of titles and notes may stand above the table.
constexpr int longestPreamble = 30;

/// Raven lets people name the label's column as they like. Its own measures have a unit or hold
/// numbers, so the label is the first other column that holds words.
qsizetype guessRavenLabel(const EventRows& source) {
    static const QRegularExpression ravensOwn(
        R"(\(.*\)$|\.\..*\.$|^(begin|end)[ .]|^notes?$|^comments?$|^selection$)",
        QRegularExpression::CaseInsensitiveOption);
    static const QRegularExpression word(R"(^(?!NA$|NaN$)[^\d-].*|^\p{L}$)");
    for (qsizetype index = 0; index < source.headings.size(); ++index) {
        const auto hasWord = [&](const Row& row) {
            return row.cell(index) != "?" && word.match(row.cell(index)).hasMatch();
        };
        if (!source.columns.uses(index) && !source.headings[index].isEmpty() &&
            !ravensOwn.match(source.headings[index]).hasMatch() &&
            std::ranges::any_of(source.rows, hasWord)) {
            return index;
        }
    }
    return -1;
}

/// Raven adds an empty "Annotation" column to tables whose labels stand under another name.
qsizetype ravenLabelColumn(const EventRows& source) {
    const qsizetype first = source.columns[Label].index;
    QStringList headings = source.headings;
    for (qsizetype index = first; index >= 0;
         index = ColumnMap::fromHeadings(headings)[Label].index) {
        if (std::ranges::any_of(source.rows,
                                [&](const Row& row) { return !row.cell(index).isEmpty(); })) {
            return index;
        }
        headings[index].clear();
    }
    return first >= 0 ? first : guessRavenLabel(source);
}

std::optional<EventRows> headedRows(QStringView text, QChar separator, const Task& task) {
    RowReader reader(text, separator);
    for (int skipped = 0; skipped <= longestPreamble; ++skipped) {
        const auto header = reader.next();
        if (!header) {
            break;
        }
        EventRows source{header->cells, ColumnMap::fromHeadings(header->cells), {}, separator};
        if (!source.columns.placesEvents()) {
            continue;
        }
        const bool raven = source.columns.has(View);
        source.formulasGuarded = !raven;
        reader.multiLineCells = !raven || separator != '\t';
        while (auto row = reader.next()) {
            task.checkpoint();
            if (row->cells != header->cells) { // tables joined end to end repeat their header
                source.rows.push_back(std::move(*row));
            }
        }
        if (raven) {
            source.columns[Label].index = ravenLabelColumn(source);
        }
        return source;
    }
    return std::nullopt;
}

bool startsWithTwoTimes(const Row& row) {
    static const QRegularExpression time(R"(^[-+]?[\d.,:]*\d[\d.,:]*([eE][-+]?\d+)?$)");
    return time.match(row.cell(0)).hasMatch() && time.match(row.cell(1)).hasMatch();
}

/// Audacity's labels have no header: begin, end and text, then perhaps a line with a backslash
/// and the band.
std::optional<EventRows> audacityRows(QStringView text, QChar separator, const Task& task) {
    EventRows source{{"Low", "High", "Begin", "End", "Label"}, {}, {}, separator};
    source.columns = ColumnMap::fromHeadings(source.headings);
    RowReader reader(text, separator);
    reader.multiLineCells = false;
    bool recognised = false;
    while (auto row = reader.next()) {
        task.checkpoint();
        if (row->cell(0) == "\\" && !source.rows.empty()) {
            source.rows.back().cells[0] = row->cell(1);
            source.rows.back().cells[1] = row->cell(2);
            continue;
        }
        recognised = recognised || startsWithTwoTimes(*row);
        // With any separator but Audacity's own, more than three cells is some other format.
        const bool tooWide = separator != '\t' && !row->cell(3).isEmpty();
        // Words over several columns are headings that we do not know, not a title.
        const bool headings = !recognised && row->cell(0).contains(QRegularExpression("\\p{L}")) &&
                              !row->cell(1).isEmpty();
        if (tooWide || headings || (!recognised && std::ssize(source.rows) > longestPreamble)) {
            return std::nullopt;
        }
        source.rows.push_back({row->line, QStringList{"", ""} + row->cells});
        while (source.headings.size() < source.rows.back().cells.size()) {
            source.headings << (row->cell(source.headings.size() - 2).isEmpty()
                                    ? ""
                                    : QString("column_%1").arg(source.headings.size() - 1));
        }
    }
    return recognised ? std::optional(std::move(source)) : std::nullopt;
}

EventRows rowsOf(QStringView text, const Task& task) {
    for (const auto format : {headedRows, audacityRows}) {
        for (const QChar separator : separators) {
            if (auto source = format(text, separator, task)) {
                return std::move(*source);
            }
        }
    }
    throw Error("no begin and end times were found. A table needs headings such as begin_s and "
                "end_s, or Raven's \"Begin Time (s)\" and \"End Time (s)\", or must be Audacity "
                "labels.");
}

/// Without offsets, times in a Raven table of several files cannot be traced to their files.
bool timesRunAcrossFiles(const EventRows& source, const std::vector<Event>& events) {
    return source.columns.has(View) && !source.columns.has(Offset) &&
           std::ranges::any_of(
               events, [&](const Event& event) { return event.file != events.front().file; });
}

} // namespace

TableImport parseTable(const QByteArray& bytes, const Task& task) {
    QStringList warnings;
    const QString text = decodeText(bytes, warnings);
    if (QStringView(text).trimmed().isEmpty()) {
        return {{}, {"The file is empty."}}; // as Audacity writes it when there are no labels
    }
    const EventRows source = rowsOf(text, task);
    TableImport result = eventsFrom(source, task);
    if (result.table.events.empty() && !result.warnings.empty()) {
        throw Error("no row can be used. " + result.warnings.front().toStdString());
    }
    if (source.columns.has(View) && source.columns.has(Label)) {
        result.table.ravenLabelColumn = source.headings[source.columns[Label].index];
    }
    if (timesRunAcrossFiles(source, result.table.events)) {
        warnings << "The table covers several files but has no \"File Offset (s)\" column, so "
                    "its times are taken as they stand, from the start of each file.";
    }
    result.warnings = warnings + result.warnings;
    return result;
}

TableImport readTable(const QString& path, const Task& task) {
    const QByteArray bytes = readAtMost(path, maxTableBytes, "a table");
    return namingFile(path, [&] { return parseTable(bytes, task); });
}

} // namespace chirpscope
