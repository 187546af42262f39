#include "core/tables/event_rows.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/tables/column_guesses.h"
#include "core/tables/delimited.h"
#include "core/tables/label_columns.h"
#include "core/tables/number_cells.h"
#include "core/tables/table_limits.h"
#include "core/tables/table_nesting.h"

#include <QHash>
#include <QSet>

#include <cmath>

namespace chirpscope {
namespace {

using Row = CellGrid::Row;

/// Also true of a blank.
bool isCommaNumber(QStringView cell) {
    return cell == u"NA" || (cell.count(',') <= 1 && std::ranges::all_of(cell, [](QChar letter) {
                                 return letter.isDigit() || QStringView(u",-+eE").contains(letter);
                             }));
}

bool seemsASummary(const Row& row) {
    static const QStringList summaries{"total", "totals", "sum", "mean", "average"};
    return summaries.contains(row[0], Qt::CaseInsensitive);
}

/// Turns one row at a time into an event.
class RowParser {
    using enum ColumnMap::Role;

public:
    RowParser(const EventRows& source, const Task& task)
        : source_(source), columns_(source.columns),
          numbers_(source.separator, source.decimalMark) {
        std::vector<bool> filled(std::max(source.cells->width(), source.headings.size()));
        holdsWords_ = filled;
        for (std::size_t index = 0; index < source.size(); ++index) {
            task.checkpoint();
            const Row row = source[index];
            for (const auto role : {Begin, End, Duration, Low, High, Offset}) {
                numbers_.observe(quantity(row, role).first);
            }
            for (qsizetype cell = 0; cell < row.size(); ++cell) {
                filled[cell] = filled[cell] || !row[cell].isEmpty();
                holdsWords_[cell] = holdsWords_[cell] || !isCommaNumber(row[cell]);
            }
        }
        nameExtraColumns(filled);
    }

    QStringList extraColumns() const {
        QStringList names = extras_ + QStringList{scoreHeading_};
        names.removeAll(QString());
        return names;
    }

    /// Tables joined end to end repeat their headings.
    bool repeatsHeadings(const Row& row) const {
        const qsizetype begin = columns_[Begin].index;
        return source_.firstRow > 0 && row[begin] == source_.headings[begin] &&
               row.cells() == (*source_.cells)[source_.firstRow - 1].cells();
    }

    /// Whether the row only says that nothing was found.
    bool isSilent(const Row& row) const {
        if (!columns_.labelFlags.empty()) {
            return std::ranges::all_of(columns_.labelFlags,
                                       [&](qsizetype flag) { return flagIn(row[flag]) == false; });
        }
        return !source_.placeholder.isEmpty() && row[columns_[Label].index] == source_.placeholder;
    }

    /// The headings of the label flags that are set. Throws Error for a cell that is no flag.
    QStringList flaggedLabels(const Row& row) const {
        QStringList labels;
        for (const qsizetype column : columns_.labelFlags) {
            const std::optional<bool> flag = flagIn(row[column]);
            if (!flag) {
                throw Error(source_.headings[column].toStdString() + " is neither 0 nor 1");
            }
            if (*flag) {
                labels << composed(text(source_.headings[column]));
            }
        }
        return labels;
    }

    QString fileOf(const Row& row) {
        const QString folder = shared(row[columns_[Folder].index]);
        const QString name = shared(row[columns_[File].index]);
        if (const auto start = clockTimeIn(row[columns_[FileStart].index]);
            start && source_.namesPlaces()) {
            return name + '_' + start->text().left(19).remove('-').remove(':').replace('T', '_');
        }
        return folder.isEmpty() ? name : folder + '/' + name;
    }

    /// Throws Error with the cause.
    Event parse(const Row& row) {
        if (row.size() > source_.headings.size()) {
            throw Error("it has more cells than the table has headings");
        }
        if (columns_[Label].index != 0 && seemsASummary(row)) {
            throw Error("it is a summary (\"" + row[0].toUtf8().toStdString() +
                        "\"), not an event");
        }

        Event event{
            .id = idOf(row), .file = fileOf(row), .channel = channelOf(row), .time = timeOf(row)};
        readLabel(row, event);
        readBand(row, event);
        if (!columns_.isByClock()) {
            placeInFile(row, event);
        }
        for (qsizetype index = 0; index < row.size(); ++index) {
            if (!extras_[index].isEmpty() && !row[index].isEmpty()) {
                // Tables are written with decimal points, and R must find numbers in such a column.
                const bool convert = !holdsWords_[index] && numbers_.usesCommas();
                QString cell = text(row[index]);
                event.extras.insert(extras_[index], convert ? cell.replace(',', '.') : cell);
            }
        }
        return event;
    }

    QMap<QString, double> fileStarts() const {
        QMap<QString, double> starts;
        for (auto file = shifts_.begin(); file != shifts_.end(); ++file) {
            starts.insert(file.key(), toNanoseconds(file->centre()));
        }
        return starts;
    }

private:
    void nameExtraColumns(const std::vector<bool>& filled) {
        QSet<QString> taken;
        for (qsizetype index = 0; index < source_.headings.size(); ++index) {
            const QString heading = text(source_.headings[index]);
            const bool used =
                columns_.uses(index) || (columns_.dialect == ColumnMap::Dialect::Raven &&
                                         plainHeading(heading) == "selection");
            if (used || (heading.isEmpty() && !filled[index])) {
                extras_ << QString();
                continue;
            }
            QString name = heading.isEmpty() ? QString("column_%1").arg(index + 1) : heading;
            while (taken.contains(name)) {
                name += QString("_%1").arg(index + 1);
            }
            taken.insert(name);
            extras_ << name;
        }
        if (columns_.labelForm == ColumnMap::LabelForm::BeforeScore) {
            scoreHeading_ = "score";
            while (taken.contains(scoreHeading_)) {
                scoreHeading_.prepend("label_");
            }
        }
    }

    QString text(QStringView cell) const {
        // Some programs quote every cell, stray spaces and all. We quote spaces that are meant.
        cell = columns_.dialect == ColumnMap::Dialect::Own ? cell : cell.trimmed();
        return source_.formulasGuarded ? unguardFormula(cell.toString()) : cell.toString();
    }

    /// One copy of a text that many rows hold.
    QString shared(QStringView cell) {
        const auto known = sharedTexts_.constFind(cell);
        return known != sharedTexts_.cend() ? *known : *sharedTexts_.insert(cell, text(cell));
    }

    QString idOf(const Row& row) const {
        const QStringView id = row[columns_[Id].index];
        // As pandas writes whole numbers.
        const bool pointZero = id.endsWith(u".0") && id.chopped(2).toULongLong() > 0;
        return text(pointZero ? id.chopped(2) : id);
    }

    /// An accent may be one character with its letter, or follow it. Labels get the first form, so
    /// that those which look alike are equal.
    static QString composed(const QString& label) {
        return label.normalized(QString::NormalizationForm_C);
    }

    void readLabel(const Row& row, Event& event) {
        QStringView cell = row[columns_[Label].index];
        cell = cell.isEmpty() ? row[columns_[SecondLabel].index] : cell;
        const auto [label, score] = labelAndScoreIn(cell, columns_.labelForm);
        if (!score.isEmpty()) {
            event.extras.insert(scoreHeading_, score.toString().replace(',', '.'));
        }
        const auto known = labels_.constFind(label);
        event.label =
            known != labels_.cend() ? *known : *labels_.insert(label, composed(text(label)));
    }

    /// A cell's number as text, and the power of ten of its unit: its own, else its column's.
    std::pair<QStringView, int> quantity(const Row& row, ColumnMap::Role role) const {
        using Units = std::array<std::pair<QStringView, int>, 2>;
        const QStringView cell = row[columns_[role].index];
        if (!cell.isEmpty() && !cell.back().isDigit()) {
            for (const auto& [unit, exponent] : role == Low || role == High
                                                    ? Units{{{u"kHz", 3}, {u"Hz", 0}}}
                                                    : Units{{{u"ms", -3}, {u"s", 0}}}) {
                if (cell.size() > unit.size() && cell.endsWith(unit, Qt::CaseInsensitive)) {
                    return {cell.chopped(unit.size()), exponent};
                }
            }
        }
        return {cell, columns_[role].exponent};
    }

    Error wrong(ColumnMap::Role role, const std::string& what) const {
        return Error(source_.headings[columns_[role].index].toStdString() + " " + what);
    }

    std::optional<double> number(const Row& row, ColumnMap::Role role) const {
        const auto [digits, exponent] = quantity(row, role);
        const bool clock = role != Low && role != High && role != Channel && exponent == 0;
        std::optional<double> value;
        try {
            value = numbers_.read(digits, clock);
        } catch (const Error& error) {
            throw wrong(role, error.what());
        }
        if (value && std::abs(*value) > 1e11) {
            throw wrong(role, "is impossibly large");
        }
        if (value && exponent != 0) { // moving the point keeps 1.1 kHz at exactly 1100 Hz
            value = parseNumber(fixedText(*value, 12) + "e" + std::to_string(exponent));
        }
        return value;
    }

    double required(const Row& row, ColumnMap::Role role) const {
        const auto value = number(row, role);
        if (!value) {
            throw wrong(role, "is missing");
        }
        return *value;
    }

    int channelOf(const Row& row) const {
        const int first = columns_.firstChannel;
        double channel = number(row, Channel).value_or(first);
        channel = first == 0 && channel == -1 ? 0 : channel; // such tables write -1 for no channel
        if (channel < first || channel > 65535 || channel != std::floor(channel)) {
            throw Error("the channel is " + exactText(channel) + ", but channels count from " +
                        std::to_string(first));
        }
        return static_cast<int>(channel) + 1 - first;
    }

    ClockTime clockAt(const Row& row, qsizetype column) const {
        const auto clock = clockTimeIn(row[column]);
        if (!clock) {
            throw Error(source_.headings[column].toStdString() + " is not a date and time");
        }
        return *clock;
    }

    /// The end, or for want of one in seconds, the duration.
    double endOrDuration(const Row& row) const {
        if (columns_.has(End) && columns_.clockBegin >= 0) {
            return clockAt(row, columns_.clockBegin)
                .secondsUntil(clockAt(row, columns_[End].index));
        }
        if (columns_.has(End) || columns_.has(Duration)) {
            return required(row, columns_.has(End) ? End : Duration);
        }
        return columns_.windowSeconds;
    }

    Interval timeOf(const Row& row) const {
        Interval time{columns_.isByClock() ? 0 : required(row, Begin), endOrDuration(row)};
        if (!columns_.has(End) || columns_.clockBegin >= 0) {
            const double end = toNanoseconds(time.low + time.high);
            time.high = time.high > 0 ? std::max(end, time.low) : time.low + time.high;
        }
        if (time.high < time.low) {
            throw Error("it ends (" + exactText(time.high) + " s) before it begins (" +
                        exactText(time.low) + " s)");
        }
        return time;
    }

    /// Raven's times run along the joined files, and it prints the offset with fewer decimals: in
    /// the first file, the begin time is the more exact of the two.
    void placeInFile(const Row& row, Event& event) {
        const auto offset = number(row, Offset);
        const double shift = offset ? event.time.low - *offset : 0;
        const bool moves = std::abs(shift) > 1e-3;
        if (moves) {
            const double end = std::max(*offset, toNanoseconds(*offset + event.time.size()));
            event.time = {*offset, event.time.size() == 0 ? *offset : end};
        }
        if (event.time.low < 0) {
            throw Error("it begins before the recording does (" + exactText(event.time.low) +
                        " s)");
        }
        if (offset) {
            const double start = moves ? shift : 0;
            const Interval seen = shifts_.value(event.file, {start, start});
            shifts_[event.file] = {std::min(seen.low, start), std::max(seen.high, start)};
        }
    }

    void readBand(const Row& row, Event& event) const {
        const auto defined = [&](ColumnMap::Role role) -> std::optional<double> {
            const auto hertz = number(row, role);
            if (!hertz || *hertz >= 0) {
                return hertz;
            }
            if (numbers_.read(quantity(row, role).first) != -1.0) {
                throw Error("a frequency is negative (" + exactText(*hertz) + " Hz)");
            }
            return std::nullopt;
        };
        event.lowHz = defined(Low);
        event.highHz = defined(High);
        if (event.lowHz && event.highHz && *event.highHz < *event.lowHz) {
            throw Error("its high frequency (" + exactText(*event.highHz) +
                        " Hz) is below its low frequency (" + exactText(*event.lowHz) + " Hz)");
        }
        if (event.lowHz == 0.0 && event.highHz == 0.0) {
            event.lowHz = event.highHz = std::nullopt;
        }
    }

    const EventRows& source_;
    const ColumnMap& columns_;
    NumberCells numbers_;
    /// The name of each column that is an extra; empty for the rest.
    QStringList extras_;
    std::vector<bool> holdsWords_;
    /// The column for the scores that stand in the labels, if they do.
    QString scoreHeading_;
    QHash<QStringView, QString> sharedTexts_;
    QHash<QStringView, QString> labels_;
    /// The least and the greatest start that a file's rows give it.
    QHash<QString, Interval> shifts_;
};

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
