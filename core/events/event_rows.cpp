#include "core/events/event_rows.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/events/number_cells.h"

#include <QHash>
#include <QRegularExpression>
#include <QSet>

#include <cmath>

namespace chirpscope {
namespace {

using enum ColumnMap::Role;

/// Turns one row at a time into an event.
class RowParser {
public:
    explicit RowParser(const EventRows& source) : source_(source), numbers_(source.separator) {
        for (const Row& row : source.rows) {
            for (const auto role : {Begin, End, Duration, Low, High, Offset}) {
                numbers_.observe(quantity(row, role).first);
            }
        }
        findExtraColumns();
    }

    QStringList extraColumns() const { return extras_.values(); }

    /// Throws Error with the cause.
    Event parse(const Row& row) const {
        if (std::any_of(row.cells.begin() + std::min(row.cells.size(), source_.headings.size()),
                        row.cells.end(), [](const QString& cell) { return !cell.isEmpty(); })) {
            throw Error("it has more cells than the table has headings");
        }
        static const QStringList summaries{"total", "totals", "sum", "mean", "average"};
        if (source_.columns[Label].index != 0 &&
            summaries.contains(row.cell(0), Qt::CaseInsensitive)) {
            throw Error("it is a summary (\"" + row.cell(0).toStdString() + "\"), not an event");
        }
        static const QRegularExpression pointZero(
            R"(^(\d+)\.0$)"); // as pandas writes whole numbers
        Event event{.id = text(row, source_.columns[Id].index).replace(pointZero, "\\1"),
                    .file = text(row, source_.columns[File].index),
                    .channel = channelOf(row),
                    .time = timeOf(row),
                    .label = text(row, source_.columns[Label].index)};
        readBand(row, event);
        for (auto extra = extras_.begin(); extra != extras_.end(); ++extra) {
            if (!row.cell(extra.key()).isEmpty()) {
                event.extras.insert(extra.value(), text(row, extra.key()));
            }
        }
        return event;
    }

private:
    void findExtraColumns() {
        QSet<QString> taken;
        for (qsizetype index = 0; index < source_.headings.size(); ++index) {
            const QString heading = text({0, source_.headings}, index);
            const auto filled = [index](const Row& row) { return !row.cell(index).isEmpty(); };
            // "Begin Path" says more than the file's name, so it stays even when it gave that.
            const bool used =
                (source_.columns.uses(index) && plainHeading(heading) != "beginpath") ||
                plainHeading(heading) == "selection";
            if (used || (heading.isEmpty() && std::ranges::none_of(source_.rows, filled))) {
                continue;
            }
            QString name = heading.isEmpty() ? QString("column_%1").arg(index + 1) : heading;
            if (taken.contains(name)) {
                name += QString("_%1").arg(index + 1);
            }
            taken.insert(name);
            extras_.insert(index, name);
        }
    }

    QString text(const Row& row, qsizetype index) const {
        return source_.formulasGuarded ? unguardFormula(row.cell(index)) : row.cell(index);
    }

    /// A cell's number as text, and the power of ten of its unit: its own, else its column's.
    std::pair<QString, int> quantity(const Row& row, ColumnMap::Role role) const {
        using Units = std::array<std::pair<QStringView, int>, 2>;
        const bool isFrequency = role == Low || role == High;
        const QString cell = row.cell(source_.columns[role].index);
        for (const auto& [unit, exponent] :
             isFrequency ? Units{{{u"kHz", 3}, {u"Hz", 0}}} : Units{{{u"ms", -3}, {u"s", 0}}}) {
            if (cell.size() > unit.size() && cell.endsWith(unit, Qt::CaseInsensitive)) {
                return {cell.chopped(unit.size()), exponent};
            }
        }
        return {cell, source_.columns[role].exponent};
    }

    std::optional<double> number(const Row& row, ColumnMap::Role role) const {
        const ColumnMap::Column& column = source_.columns[role];
        const auto [digits, exponent] = quantity(row, role);
        const bool clock = role != Low && role != High && role != Channel && exponent == 0;
        std::optional<double> value;
        try {
            value = numbers_.read(digits, clock);
        } catch (const Error& error) {
            throw Error(source_.headings[column.index].toStdString() + " " + error.what());
        }
        if (value && std::abs(*value) > 1e12) {
            throw Error(source_.headings[column.index].toStdString() + " is impossibly large");
        }
        if (value && exponent != 0) { // moving the point keeps 1.1 kHz at exactly 1100 Hz
            value = parseNumber(fixedText(*value, 12) + "e" + std::to_string(exponent));
        }
        return value;
    }

    double required(const Row& row, ColumnMap::Role role) const {
        const auto value = number(row, role);
        if (!value) {
            throw Error(source_.headings[source_.columns[role].index].toStdString() +
                        " is missing");
        }
        return *value;
    }

    int channelOf(const Row& row) const {
        const double channel = number(row, Channel).value_or(1);
        if (channel < 1 || channel > 65535 || channel != std::floor(channel)) {
            throw Error("the channel is " + exactText(channel) + ", but channels count from 1");
        }
        return static_cast<int>(channel);
    }

    Interval timeOf(const Row& row) const {
        const double begin = required(row, Begin);
        Interval time{begin, source_.columns.has(End) ? required(row, End)
                                                      : begin + required(row, Duration)};
        if (time.high < time.low) {
            throw Error("it ends (" + exactText(time.high) + " s) before it begins (" +
                        exactText(time.low) + " s)");
        }
        // Raven's times run along the joined files, and it prints the offset with fewer decimals:
        // in the first file, the begin time is the more exact of the two.
        if (const auto offset = number(row, Offset); offset && std::abs(*offset - begin) > 1e-3) {
            time = {*offset, *offset + time.size()};
        }
        if (time.low < 0) {
            throw Error("it begins before the recording does (" + exactText(time.low) + " s)");
        }
        return time;
    }

    void readBand(const Row& row, Event& event) const {
        const auto defined = [](std::optional<double> hertz) {
            if (hertz && *hertz < 0 && *hertz != -1) {
                throw Error("a frequency is negative (" + exactText(*hertz) + " Hz)");
            }
            return hertz == -1.0 ? std::nullopt : hertz;
        };
        event.lowHz = defined(number(row, Low));
        event.highHz = defined(number(row, High));
        if (event.lowHz && event.highHz && *event.highHz < *event.lowHz) {
            throw Error("its high frequency (" + exactText(*event.highHz) +
                        " Hz) is below its low frequency (" + exactText(*event.lowHz) + " Hz)");
        }
        if (event.lowHz == 0.0 && event.highHz == 0.0) {
            event.lowHz = event.highHz = std::nullopt;
        }
    }

    const EventRows& source_;
    NumberCells numbers_;
    QMap<qsizetype, QString> extras_;
};

/// Raven writes a row for each view of a selection. The spectrogram's cells win; the others fill
/// its blanks.
void mergeViews(Event& kept, Event other, bool otherIsSpectrogram) {
    if (otherIsSpectrogram) {
        std::swap(kept, other);
    }
    other.extras.insert(kept.extras);
    kept.extras = other.extras;
    if (kept.label.isEmpty()) {
        kept.label = other.label;
    }
}

/// Counts from 1 within each recording, passing over the ids that the table gives.
void fillMissingIds(std::vector<Event>& events) {
    QSet<std::pair<QString, QString>> taken;
    for (const Event& event : events) {
        taken.insert({event.file, event.id});
    }
    QHash<QString, qint64> last;
    for (Event& event : events) {
        while (event.id.isEmpty()) {
            const QString next = QString::number(++last[event.file]);
            event.id = taken.contains({event.file, next}) ? QString() : next;
        }
    }
}

} // namespace

TableImport eventsFrom(const EventRows& source, const Task& task) {
    const RowParser parser(source);
    TableImport result{
        {.extraColumns = parser.extraColumns(), .hasChannels = source.columns.has(Channel)}, {}};
    std::vector<Event>& events = result.table.events;
    struct Seen {
        std::size_t index;
        QString view;
    };
    QHash<QString, Seen> selections;
    for (std::size_t i = 0; i < source.rows.size(); ++i) {
        task.report(static_cast<double>(i) / static_cast<double>(source.rows.size()));
        const Row& row = source.rows[i];
        try {
            Event event = parser.parse(row);
            if (source.columns.has(View)) {
                const QString view = row.cell(source.columns[View].index).toLower();
                const QString key =
                    QStringList{event.id, event.file, QString::number(event.channel),
                                QString::number(event.time.low, 'f', 6)}
                        .join('\n');
                if (const auto seen = selections.constFind(key);
                    seen != selections.cend() && seen->view != view) {
                    mergeViews(events[seen->index], std::move(event),
                               view.startsWith("spectrogram") &&
                                   !seen->view.startsWith("spectrogram"));
                    continue;
                }
                selections.insert(key, {events.size(), view});
            }
            events.push_back(std::move(event));
        } catch (const Error& error) {
            result.warnings << QString("Line %1 is left out: %2.").arg(row.line).arg(error.what());
        }
    }
    fillMissingIds(events);
    return result;
}

} // namespace chirpscope
