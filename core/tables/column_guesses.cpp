#include "core/tables/column_guesses.h"

#include "core/audio/recording.h"
#include "core/base/error.h"
#include "core/tables/number_cells.h"

#include <QHash>
#include <QRegularExpression>

namespace chirpscope {
namespace {

using enum ColumnMap::Role;

/// Guesses go by this many rows.
constexpr std::size_t sampledRows = 200;

/// Whether nine in ten of the sampled rows pass. A few may be totals, blanks or slips.
template <typename Test>
bool holdsInMostRows(const EventRows& source, const Test& test) {
    const std::size_t rows = std::min(source.size(), sampledRows);
    std::size_t passed = 0;
    for (std::size_t row = 0; row < rows; ++row) {
        passed += test(source[row]) ? 1 : 0;
    }
    return passed > 0 && 10 * passed >= 9 * rows;
}

bool mentions(const QString& heading, const char* words) {
    const QString plain = plainHeading(heading);
    return std::ranges::any_of(QString(words).split(' '),
                               [&](const QString& word) { return plain.contains(word); });
}

bool speaksOfFrequency(const QString& heading) {
    return mentions(heading, "freq fréq frec frek hz częstot частот гц 频率 頻率 周波数 주파수");
}

QString bothHeadings(const EventRows& source, qsizetype one, qsizetype other) {
    return '"' + source.headings[one] + "\" and \"" + source.headings[other] + '"';
}

void guessFileColumn(EventRows& source) {
    ColumnMap& columns = source.columns;
    // DeepSqueak names its own file of detections there.
    if (holdsInMostRows(source, [&](const auto& row) {
            return row[columns[File].index].endsWith(u".mat", Qt::CaseInsensitive);
        })) {
        columns[File] = {};
    }
    if (columns.has(File)) {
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
    const qsizetype name = source.columns[File].index;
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
                source.columns[File] = {.index = index, .kept = true};
                source.columns[Folder] = {};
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
    ColumnMap& columns = source.columns;
    if (columns.has(End) && !holdsClockTimes(source, columns[End].index)) {
        return;
    }
    QList<qsizetype> clocks;
    for (qsizetype index = 0; index < source.headings.size(); ++index) {
        clocks += holdsClockTimes(source, index) ? QList<qsizetype>{index} : QList<qsizetype>();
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

/// Two columns side by side, of which the second holds the greater numbers.
struct RisingPair {
    qsizetype first;
    double greatest;
};

std::vector<RisingPair> risingPairs(const EventRows& source) {
    const std::size_t rows = std::min(source.size(), sampledRows);
    const NumberCells numbers(source.separator, source.separator == ';' ? QChar(',') : QChar());
    const auto numberIn = [&](QStringView cell) -> std::optional<double> {
        try {
            return !cell.isEmpty() && cell.front().isDigit() ? numbers.read(cell, true)
                                                             : std::nullopt;
        } catch (const Error&) {
            return std::nullopt;
        }
    };
    const auto isFree = [&](qsizetype column) {
        static const QStringList counters{"",       "n",   "no",    "nr", "num",
                                          "number", "idx", "index", "row"};
        double count = 0;
        const bool counts = rows > 2 && holdsInMostRows(source, [&](const auto& row) {
                                return numberIn(row[column]) == ++count;
                            });
        return !source.columns.uses(column) && !counts &&
               !counters.contains(plainHeading(source.headings[column]));
    };
    std::vector<RisingPair> pairs;
    for (qsizetype first = 0; first + 1 < source.headings.size(); ++first) {
        double greatest = 0;
        const bool rises = holdsInMostRows(source, [&](const auto& row) {
            const auto low = numberIn(row[first]);
            const auto high = low ? numberIn(row[first + 1]) : std::nullopt;
            greatest = std::max(greatest, high.value_or(0));
            return high && *high > *low;
        });
        if (rises && isFree(first) && isFree(first + 1)) {
            pairs.push_back({first, greatest});
        }
    }
    // Of begin, end, low and high, the end and the low frequency rise too.
    if (pairs.size() == 3 && pairs[2].first == pairs[0].first + 2) {
        pairs.erase(pairs.begin() + 1);
    }
    return pairs;
}

int exponentIn(const QString& heading) {
    static const QRegularExpression milliseconds(R"((^|[\W_])(ms|msec|мс)([\W_]|$))",
                                                 QRegularExpression::CaseInsensitiveOption);
    return mentions(heading, "khz кгц") ? 3 : heading.contains(milliseconds) ? -3 : 0;
}

void usePair(EventRows& source, qsizetype first, ColumnMap::Role low, ColumnMap::Role high) {
    source.columns[low] = {first, exponentIn(source.headings[first])};
    source.columns[high] = {first + 1, exponentIn(source.headings[first + 1])};
    const QString units =
        low == Begin ? (source.columns[low].exponent < 0 ? "begin and end, in ms"
                                                         : "begin and end, in seconds")
                     : (source.columns[low].exponent > 0 ? "the band, in kHz" : "the band, in Hz");
    source.doubt("By their cells, " + bothHeadings(source, first, first + 1) + " are taken as " +
                 units + '.');
}

/// Only where the choice is plain: one pair, or that and a band.
bool guessTimes(EventRows& source, std::vector<RisingPair>& pairs) {
    const auto couldBeTimes = [&](const RisingPair& pair) {
        const QString heading = source.headings[pair.first] + source.headings[pair.first + 1];
        return !speaksOfFrequency(heading) && !mentions(heading, "sample frame pixel minute");
    };
    const auto times = std::ranges::find_if(pairs, couldBeTimes);
    const auto count = std::ranges::count_if(pairs, couldBeTimes);
    const bool overlap = std::ranges::any_of(pairs, [&](const RisingPair& pair) {
        return times != pairs.end() && std::abs(pair.first - times->first) == 1 &&
               couldBeTimes(pair);
    });
    if (count == 0 || count > 2 || overlap ||
        (count == 2 && (pairs.size() > 2 || pairs.back().greatest < pairs.front().greatest))) {
        return false;
    }
    usePair(source, times->first, Begin, End);
    std::erase_if(pairs, [first = times->first](const RisingPair& pair) {
        return std::abs(pair.first - first) <= 1;
    });
    return true;
}

void guessBand(EventRows& source, const std::vector<RisingPair>& pairs, bool timesAreGuessed) {
    constexpr Interval likelyHertz{200, 500'000};
    for (const RisingPair& pair : pairs) {
        const QString& low = source.headings[pair.first];
        const QString& high = source.headings[pair.first + 1];
        const bool isNamed = speaksOfFrequency(low) && speaksOfFrequency(high);
        const bool isMeasure =
            mentions(low + high, "peak mean med cent start end delta width dom 5");
        if (isMeasure || !(isNamed || likelyHertz.contains(pair.greatest))) {
            continue;
        }
        if (pairs.size() == 1 && (isNamed || timesAreGuessed)) {
            usePair(source, pair.first, Low, High);
        } else {
            source.doubt(bothHeadings(source, pair.first, pair.first + 1) +
                         " look like a band, but are not used as one. To use them, name them as "
                         "low_hz and high_hz.");
        }
        return;
    }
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
    if (columns.dialect == ColumnMap::Dialect::Kaleidoscope || columns.has(View) ||
        (columns.placesEvents() && columns.has(Low) && columns.has(High))) {
        return;
    }
    std::vector<RisingPair> pairs = risingPairs(source);
    const bool guessed = !columns.has(Begin) && !columns.has(End) && guessTimes(source, pairs);
    if (guessed) {
        source.columns[Duration] = {};
    }
    if (columns.placesEvents() && !columns.has(Low) && !columns.has(High)) {
        guessBand(source, pairs, guessed);
    }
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
    return mentions(heading, "file audio recording wav source path datei fichier archivo") &&
           !mentions(heading, "clip template example");
}

} // namespace chirpscope
