#include "core/tables/column_guesses.h"

#include "core/audio/recording.h"
#include "core/tables/box_guesses.h"

#include <QHash>

namespace chirpscope {
namespace {

/// Whether half of the sampled rows pass. The others may be totals, units, blanks or slips.
template <typename Test>
bool holdsInMostRows(const EventRows& source, const Test& test) {
    const std::size_t rows = std::min(source.size(), sampledRows);
    std::size_t passed = 0;
    for (std::size_t row = 0; row < rows; ++row) {
        passed += test(source[row]) ? 1 : 0;
    }
    return passed > 0 && 2 * passed >= rows;
}

void guessFileColumn(EventRows& source) {
    using enum ColumnMap::Role;
    ColumnMap& columns = source.columns;
    // DeepSqueak names its own file of detections there.
    if (holdsInMostRows(source, [&](const auto& row) {
            return row[columns[File].index].endsWith(u".mat", Qt::CaseInsensitive);
        })) {
        columns[File] = {};
    }
    if (columns.has(File)) {
        if (columns.has(FileStart) && !speaksOfRecordings(source.headings[columns[File].index])) {
            source.guessedFileColumn = columns[File].index;
        }
        return;
    }
    qsizetype best = -1;
    for (qsizetype index = source.headings.size() - 1; index >= 0; --index) {
        if (!columns.uses(index) &&
            (best < 0 || speaksOfRecordings(source.headings[index]) ||
             !speaksOfRecordings(source.headings[best])) &&
            holdsInMostRows(source, [&](const auto& row) { return namesASoundFile(row[index]); })) {
            best = index;
        }
    }
    columns[File] = {.index = best, .kept = best >= 0};
    source.guessedFileColumn = best;
}

/// Recorders use the same names, so a column with the whole path says more than one with the name.
void preferPathsToNamesakes(EventRows& source) {
    const qsizetype name = source.columns[ColumnMap::File].index;
    for (qsizetype index = 0; name >= 0 && index < source.headings.size(); ++index) {
        if (!holdsInMostRows(source, [&](const auto& row) {
                const qsizetype more = row[index].size() - row[name].size();
                return more > 0 && row[index].endsWith(row[name]) &&
                       (row[index][more - 1] == '/' || row[index][more - 1] == '\\');
            })) {
            continue;
        }
        QHash<QStringView, QStringView> paths;
        for (std::size_t number = 0; number < source.size(); ++number) {
            const CellGrid::Row row = source[number];
            if (paths.value(row[name], row[index]) != row[index]) {
                source.columns[ColumnMap::File] = {.index = index, .kept = true};
                source.columns[ColumnMap::Folder] = {};
                return;
            }
            paths.insert(row[name], row[index]);
        }
    }
}

bool holdsClockTimes(const EventRows& source, qsizetype column) {
    return holdsInMostRows(source,
                           [&](const auto& row) { return clockTimeIn(row[column]).has_value(); });
}

void findClockColumns(EventRows& source) {
    using enum ColumnMap::Role;
    ColumnMap& columns = source.columns;
    if (columns.has(End) && !holdsClockTimes(source, columns[End].index)) {
        return;
    }
    QList<qsizetype> clocks;
    for (qsizetype index = 0; index < source.headings.size(); ++index) {
        clocks += holdsClockTimes(source, index) ? QList<qsizetype>{index} : QList<qsizetype>();
    }
    if (clocks.size() == 2 && holdsInMostRows(source, [&](const auto& row) {
            const auto first = clockTimeIn(row[clocks.front()]);
            const auto second = clockTimeIn(row[clocks.back()]);
            return first && second && first->secondsUntil(*second) < 0;
        })) {
        clocks.swapItemsAt(0, 1);
    }
    if (clocks.contains(columns[Begin].index) ||
        (!columns.has(Begin) && columns.has(Duration) && clocks.size() == 1)) {
        columns.clockBegin = columns.has(Begin) ? columns[Begin].index : clocks.front();
        columns[Begin] = {.index = columns.clockBegin, .kept = true};
    } else if (clocks.size() == 2 && !columns.has(Duration) &&
               columns[End].index != clocks.front()) {
        columns.clockBegin = clocks.front();
        columns[End].index = clocks.back();
        if (!columns.has(Begin)) {
            columns[Begin] = columns.has(Offset)
                                 ? std::exchange(columns[Offset], {})
                                 : ColumnMap::Column{.index = clocks.front(), .kept = true};
        }
    }
    columns[End].kept = columns.has(End) && columns.clockBegin >= 0;
}

} // namespace

void guessColumns(EventRows& source) {
    const ColumnMap& columns = source.columns;
    if (columns.dialect == ColumnMap::Dialect::Own) {
        return;
    }
    guessFileColumn(source);
    preferPathsToNamesakes(source);
    findClockColumns(source);
}

std::optional<ClockTime> clockTimeIn(QStringView cell) {
    constexpr qsizetype shortest = 19;
    if (cell.size() < shortest || (cell[4] != '-' && cell[4] != '/') || cell[13] != ':') {
        return std::nullopt;
    }
    return ClockTime::parse(cell.toString().replace('/', '-'));
}

bool namesASoundFile(QStringView cell) {
    const qsizetype dot = cell.lastIndexOf('.');
    return dot > 0 &&
           std::ranges::any_of(cell.sliced(dot), [](QChar one) { return one.isLetter(); }) &&
           recordingPatterns().contains('*' + cell.sliced(dot).toString(), Qt::CaseInsensitive);
}

bool speaksOfRecordings(const QString& heading) {
    return headingMentions(heading, "file audio recording wav source path datei fichier archivo") &&
           !headingMentions(heading, "clip template example");
}

} // namespace chirpscope
