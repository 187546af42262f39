#include "core/tables/row_parser.h"

#include "core/base/number_text.h"
#include "core/tables/column_guesses.h"
#include "core/tables/delimited.h"
#include "core/tables/label_columns.h"

#include <QSet>

#include <cmath>

namespace chirpscope {
namespace {

/// Also true of a blank.
bool isCommaNumber(QStringView cell) {
    return cell == u"NA" || (cell.count(',') <= 1 && std::ranges::all_of(cell, [](QChar letter) {
                                 return letter.isDigit() || QStringView(u",-+eE").contains(letter);
                             }));
}

} // namespace

bool seemsASummary(const CellGrid::Row& row) {
    static const QStringList summaries{"total", "totals", "sum", "mean", "average"};
    return summaries.contains(row[0], Qt::CaseInsensitive);
}

RowParser::RowParser(const EventRows& source, const Task& task)
    : source_(source), columns_(source.columns), numbers_(source.separator, source.decimalMark) {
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

QStringList RowParser::extraColumns() const {
    QStringList names = extras_ + QStringList{scoreHeading_};
    names.removeAll(QString());
    return names;
}

bool RowParser::repeatsHeadings(const Row& row) const {
    const qsizetype begin = columns_[Begin].index;
    return source_.firstRow > 0 && row[begin] == source_.headings[begin] &&
           row.cells() == (*source_.cells)[source_.firstRow - 1].cells();
}

bool RowParser::isSilent(const Row& row) const {
    if (!columns_.labelFlags.empty()) {
        return std::ranges::all_of(columns_.labelFlags,
                                   [&](qsizetype flag) { return flagIn(row[flag]) == false; });
    }
    return !source_.placeholder.isEmpty() && row[columns_[Label].index] == source_.placeholder;
}

QStringList RowParser::flaggedLabels(const Row& row) const {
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

QString RowParser::fileOf(const Row& row) {
    const QString folder = shared(row[columns_[Folder].index]);
    const QString name = shared(row[columns_[File].index]);
    if (const auto start = clockTimeIn(row[columns_[FileStart].index]);
        start && source_.namesPlaces()) {
        return name + '_' + start->text().left(19).remove('-').remove(':').replace('T', '_');
    }
    return folder.isEmpty() ? name : folder + '/' + name;
}

Event RowParser::parse(const Row& row) {
    if (row.size() > source_.headings.size()) {
        throw Error("it has more cells than the table has headings");
    }
    if (columns_[Label].index != 0 && seemsASummary(row)) {
        throw Error("it is a summary (\"" + row[0].toUtf8().toStdString() + "\"), not an event");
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

QMap<QString, double> RowParser::fileStarts() const {
    QMap<QString, double> starts;
    for (auto file = shifts_.begin(); file != shifts_.end(); ++file) {
        starts.insert(file.key(), toNanoseconds(file->centre()));
    }
    return starts;
}

void RowParser::nameExtraColumns(const std::vector<bool>& filled) {
    QSet<QString> taken;
    for (qsizetype index = 0; index < source_.headings.size(); ++index) {
        const QString heading = text(source_.headings[index]);
        const bool used = columns_.uses(index) || (columns_.dialect == ColumnMap::Dialect::Raven &&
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

QString RowParser::text(QStringView cell) const {
    // Some programs quote every cell, stray spaces and all. We quote spaces that are meant.
    cell = columns_.dialect == ColumnMap::Dialect::Own ? cell : cell.trimmed();
    return source_.formulasGuarded ? unguardFormula(cell.toString()) : cell.toString();
}

QString RowParser::shared(QStringView cell) {
    const auto known = sharedTexts_.constFind(cell);
    return known != sharedTexts_.cend() ? *known : *sharedTexts_.insert(cell, text(cell));
}

QString RowParser::idOf(const Row& row) const {
    const QStringView id = row[columns_[Id].index];
    // As pandas writes whole numbers.
    const bool pointZero = id.endsWith(u".0") && id.chopped(2).toULongLong() > 0;
    return text(pointZero ? id.chopped(2) : id);
}

QString RowParser::composed(const QString& label) {
    return label.normalized(QString::NormalizationForm_C);
}

void RowParser::readLabel(const Row& row, Event& event) {
    QStringView cell = row[columns_[Label].index];
    cell = cell.isEmpty() ? row[columns_[SecondLabel].index] : cell;
    const auto [label, score] = labelAndScoreIn(cell, columns_.labelForm);
    if (!score.isEmpty()) {
        event.extras.insert(scoreHeading_, score.toString().replace(',', '.'));
    }
    const auto known = labels_.constFind(label);
    event.label = known != labels_.cend() ? *known : *labels_.insert(label, composed(text(label)));
}

std::pair<QStringView, int> RowParser::quantity(const Row& row, ColumnMap::Role role) const {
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

Error RowParser::wrong(ColumnMap::Role role, const std::string& what) const {
    return Error(source_.headings[columns_[role].index].toStdString() + " " + what);
}

std::optional<double> RowParser::number(const Row& row, ColumnMap::Role role) const {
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

double RowParser::required(const Row& row, ColumnMap::Role role) const {
    const auto value = number(row, role);
    if (!value) {
        throw wrong(role, "is missing");
    }
    return *value;
}

int RowParser::channelOf(const Row& row) const {
    const int first = columns_.firstChannel;
    double channel = number(row, Channel).value_or(first);
    channel = first == 0 && channel == -1 ? 0 : channel; // such tables write -1 for no channel
    if (channel < first || channel > 65535 || channel != std::floor(channel)) {
        throw Error("the channel is " + exactText(channel) + ", but channels count from " +
                    std::to_string(first));
    }
    return static_cast<int>(channel) + 1 - first;
}

ClockTime RowParser::clockAt(const Row& row, qsizetype column) const {
    const auto clock = clockTimeIn(row[column]);
    if (!clock) {
        throw Error(source_.headings[column].toStdString() + " is not a date and time");
    }
    return *clock;
}

double RowParser::endOrDuration(const Row& row) const {
    if (columns_.has(End) && columns_.clockBegin >= 0) {
        return clockAt(row, columns_.clockBegin).secondsUntil(clockAt(row, columns_[End].index));
    }
    if (columns_.has(End) || columns_.has(Duration)) {
        return required(row, columns_.has(End) ? End : Duration);
    }
    return columns_.windowSeconds;
}

Interval RowParser::timeOf(const Row& row) const {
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

void RowParser::placeInFile(const Row& row, Event& event) {
    const auto offset = number(row, Offset);
    const double shift = offset ? event.time.low - *offset : 0;
    const bool moves = std::abs(shift) > 1e-3;
    if (moves) {
        const double end = std::max(*offset, toNanoseconds(*offset + event.time.size()));
        event.time = {*offset, event.time.size() == 0 ? *offset : end};
    }
    if (event.time.low < 0) {
        throw Error("it begins before the recording does (" + exactText(event.time.low) + " s)");
    }
    if (offset) {
        const double start = moves ? shift : 0;
        const Interval seen = shifts_.value(event.file, {start, start});
        shifts_[event.file] = {std::min(seen.low, start), std::max(seen.high, start)};
    }
}

void RowParser::readBand(const Row& row, Event& event) const {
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

} // namespace chirpscope
