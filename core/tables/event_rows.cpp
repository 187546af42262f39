#include "core/tables/event_rows.h"

#include "core/base/error.h"
#include "core/tables/row_parser.h"
#include "core/tables/table_limits.h"
#include "core/tables/table_nesting.h"

#include <QHash>
#include <QSet>

namespace chirpscope {
namespace {

using Row = CellGrid::Row;

/// Raven writes a row for each view of a selection. The spectrogram's cells win; the others fill
/// its blanks.
class ViewMerger {
public:
    explicit ViewMerger(const EventRows& source) : column_(source.columns[ColumnMap::View].index) {
        for (std::size_t row = 1; column_ >= 0 && !severalViews_ && row < source.size(); ++row) {
            severalViews_ = source[row][column_] != source[0][column_];
        }
    }

    /// Whether `event` was another view of one in `events`, and is now part of it.
    bool merged(const Row& row, Event& event, std::vector<Event>& events) {
        if (!severalViews_) {
            return false;
        }
        const QStringView view = row[column_];
        const QString key = QStringList{event.id, event.file, QString::number(event.channel),
                                        QString::number(event.time.low, 'f', 6)}
                                .join('\n');
        const auto seen = selections_.constFind(key);
        if (seen == selections_.cend() || seen->view.compare(view, Qt::CaseInsensitive) == 0) {
            selections_.insert(key, {events.size(), view});
            return false;
        }
        Event& kept = events[seen->index];
        if (isSpectrogram(view) && !isSpectrogram(seen->view)) {
            std::swap(kept, event);
        }
        event.extras.insert(kept.extras);
        kept.extras = event.extras;
        if (kept.label.isEmpty()) {
            kept.label = event.label;
        }
        return true;
    }

private:
    struct Seen {
        std::size_t index;
        QStringView view;
    };

    static bool isSpectrogram(QStringView view) {
        return view.startsWith(u"spectrogram", Qt::CaseInsensitive);
    }

    qsizetype column_;
    bool severalViews_ = false;
    QHash<QString, Seen> selections_;
};

/// Counts from 1 within each recording, passing over the ids that the table gives.
void fillMissingIds(std::vector<Event>& events) {
    if (std::ranges::none_of(events, &QString::isEmpty, &Event::id)) {
        return;
    }
    QSet<std::pair<QString, QString>> taken;
    for (const Event& event : events) {
        if (!event.id.isEmpty()) {
            taken.insert({event.file, event.id});
        }
    }
    QHash<QString, qint64> last;
    for (Event& event : events) {
        while (event.id.isEmpty()) {
            const QString next = QString::number(++last[event.file]);
            event.id = taken.contains({event.file, next}) ? QString() : next;
        }
    }
}

const char* emptinessOf(const Event& event) {
    if (event.time.size() == 0) {
        return "has no duration, and is kept as a point";
    }
    return event.highHz == event.lowHz.value_or(0) ? "has no height, and is kept as a line"
                                                   : nullptr;
}

/// Adds `event` once for each of `labels`, or as it is if there are none.
void addEvents(TableImport& result, Event event, const QStringList& labels, qsizetype line) {
    for (qsizetype n = 0; n + 1 < labels.size(); ++n) {
        event.label = labels[n];
        result.table.events.push_back(event);
        result.lines.push_back(line);
        event.id.clear();
    }
    event.label = labels.empty() ? event.label : labels.back();
    result.table.events.push_back(std::move(event));
    result.lines.push_back(line);
}

void checkTimeColumns(const EventRows& source) {
    using enum ColumnMap::Role;
    const ColumnMap& columns = source.columns;
    if (!columns.placesEvents()) {
        const QString found = source.headings.mid(0, 12).join(", ").left(300);
        const auto refusal = std::ranges::find(source.doubts, Begin, &Doubt::about);
        throw Error("no begin and end times were found" +
                    (found.isEmpty() ? "" : " among its columns (" + found.toStdString() + ")") +
                    ". " +
                    (refusal != source.doubts.end()
                         ? refusal->text.toStdString()
                         : "A table needs headings such as begin_s and end_s, or Raven's \"Begin "
                           "Time (s)\" and \"End Time (s)\"."));
    }
    if (columns[Begin].inSamples != columns[columns.has(End) ? End : Duration].inSamples) {
        throw Error("only one of its two time columns is in samples. Both need the same unit.");
    }
}

} // namespace

QStringList EventRows::doubtTexts() const {
    QStringList texts;
    std::ranges::transform(doubts, std::back_inserter(texts), &Doubt::text);
    return texts;
}

void EventRows::settleDoubts(ColumnMap::Role role) {
    role = ColumnMap::isTime(role)   ? ColumnMap::Begin
           : role == ColumnMap::High ? ColumnMap::Low
                                     : role;
    std::erase_if(doubts, [role](const Doubt& doubt) {
        return doubt.about == role || doubt.about == ColumnMap::RoleCount;
    });
}

void EventRows::settleDoubts() {
    doubts.clear();
    columns.timeGuess = ColumnMap::TimeGuess::None;
}

EventRows EventRows::under(const QString& format, const QStringList& headings, CellGrid cells) {
    ColumnMap columns = ColumnMap::fromHeadings(headings);
    columns.timeGuess = ColumnMap::TimeGuess::None;
    return {.format = format,
            .headings = headings,
            .columns = columns,
            .cells = std::make_shared<CellGrid>(std::move(cells)),
            .marksPoints = true,
            .scale = TableScale::LikelyHeader};
}

TableImport eventsFrom(const EventRows& source, const Task& task) {
    using enum ColumnMap::Role;
    checkTimeColumns(source);
    RowParser parser(source, task);
    ViewMerger views(source);
    TableImport result{
        {.extraColumns = parser.extraColumns(), .hasChannels = source.columns.has(Channel)}};
    std::vector<Event>& events = result.table.events;
    events.reserve(source.size());
    QStringList remarks;
    qsizetype remarkCount = 0;
    const auto remark = [&](const Row& row, const QString& text) {
        if (++remarkCount <= mostRowWarnings) {
            remarks << QString("Line %1 %2.").arg(QString::number(row.line()), text);
        }
    };
    for (std::size_t index = 0; index < source.size(); ++index) {
        if (index % 256 == 0) {
            task.report(static_cast<double>(index) / static_cast<double>(source.size()));
        }
        const Row row = source[index];
        if (parser.repeatsHeadings(row)) {
            continue;
        }
        if (parser.isSilent(row)) {
            ++result.rowsSilent;
            result.silentFiles << parser.fileOf(row);
            continue;
        }
        try {
            if (Event event = parser.parse(row); !views.merged(row, event, events)) {
                if (const char* emptiness = emptinessOf(event);
                    emptiness && !source.marksPoints && !source.columns.holdsPoints()) {
                    remark(row, emptiness);
                }
                if (index + 1 == source.size() && seemsASummary(row)) {
                    remark(row, "may be a summary, but is kept as an event with that label");
                }
                addEvents(result, std::move(event), parser.flaggedLabels(row), row.line());
            }
        } catch (const Error& error) {
            ++result.rowsLeftOut;
            remark(row, QString("is left out: ") + error.what());
        }
        checkLimit(std::ssize(events), maxTableRows, "events");
        if (events.empty() && result.rowsLeftOut > mostRowWarnings) {
            throw Error("none of the first " + std::to_string(mostRowWarnings) +
                        " rows can be used. " + remarks.front().toStdString());
        }
    }
    if (events.empty() && result.rowsLeftOut > 0 && result.rowsSilent == 0) {
        throw Error("no row can be used. " + remarks.front().toStdString());
    }
    fillMissingIds(events);
    result.fileStarts = parser.fileStarts();
    if (source.columns.has(View) && source.columns.has(Label)) {
        result.table.ravenLabelColumn = source.headings[source.columns[Label].index];
    }
    result.warnings = source.warnings;
    for (const Doubt& doubt : source.doubts) {
        result.note(doubt.advice.isEmpty() ? doubt.text : doubt.text + ' ' + doubt.advice);
    }
    if (result.rowsSilent > 0 && source.columns.labelFlags.empty()) {
        result.note("Rows labelled \"" + source.placeholder +
                    "\" only say that nothing was found in a recording, so they are not events.");
    }
    result.warnings << remarks;
    if (remarkCount > mostRowWarnings) {
        result.warnings << QString("%1 more lines have faults. In all, %2 are left out.")
                               .arg(remarkCount - mostRowWarnings)
                               .arg(result.rowsLeftOut);
    }
    takeNesting(result);
    return result;
}

} // namespace chirpscope
