#include "core/tables/box_guesses.h"

#include "core/base/error.h"
#include "core/tables/number_cells.h"

#include <QRegularExpression>

#include <cmath>
#include <map>
#include <ranges>
#include <set>

namespace chirpscope {
namespace {

/// Where the top of a band is likely to lie. Few events last as many seconds.
constexpr Interval likelyHertz{200, 500'000};

constexpr auto bandAdvice = "To use them, give --column low_hz=HEADING high_hz=HEADING.";

bool speaksOfFrequency(const QString& heading) {
    return headingMentions(heading,
                           "freq fréq frec frek hz częstot частот гц 频率 頻率 周波数 주파수");
}

/// Such as a peak frequency or a percentile, which is no edge of a box.
bool speaksOfAMeasure(const QString& heading) {
    return headingMentions(heading, "peak mean med cent start end delta width dom year") ||
           (speaksOfFrequency(heading) && heading.contains('5'));
}

bool speaksOfEdge(const QString& heading, ColumnMap::Role edge) {
    constexpr auto anyCase = QRegularExpression::CaseInsensitiveOption;
    static const QRegularExpression low("low|min(?!ut)|bot|unte|baj|нижн|(^|[^a-z]|f)lo($|[^a-z])",
                                        anyCase);
    static const QRegularExpression high("high|max|top|upp|obe|alta|верх|(^|[^a-z]|f)hi($|[^a-z])",
                                         anyCase);
    return heading.contains(edge == ColumnMap::Low ? low : high);
}

int exponentIn(const QString& heading) {
    static const QRegularExpression milliseconds(R"((^|[\W_])(ms|msec|мс)([\W_]|$))",
                                                 QRegularExpression::CaseInsensitiveOption);
    return headingMentions(heading, "khz кгц") ? 3 : heading.contains(milliseconds) ? -3 : 0;
}

class BoxGuesser {
    using enum ColumnMap::Role;

public:
    explicit BoxGuesser(EventRows& source)
        : source_(source), columns_(source.columns), headings_(source.headings),
          rows_(std::min(source.size(), sampledRows)) {
        for (qsizetype column = 0; column < headings_.size(); ++column) {
            numbers_.push_back(numbersIn(column));
        }
    }

    void run() {
        const bool timesAreGuessed = !columns_.has(Begin) && !columns_.has(End) && guessBothTimes();
        if (!columns_.placesEvents()) {
            guessOneTime();
        }
        if (columns_.placesEvents() && !(columns_.has(Low) && columns_.has(High)) &&
            !guessBand(timesAreGuessed)) {
            warnOfBandInOneCell();
            noteUnusedFrequencies();
        }
    }

private:
    using Numbers = std::vector<std::optional<double>>;

    /// Two columns, of which `high` holds the greater numbers.
    struct Pair {
        qsizetype low;
        qsizetype high;
    };

    /// Empty unless half of the rows have one, and they do not just count the rows.
    Numbers numbersIn(qsizetype column) const {
        static const QStringList counters{"",       "n",   "no",    "nr", "num",
                                          "number", "idx", "index", "row"};
        const NumberCells cells(source_.separator, source_.separator == ';' ? QChar(',') : QChar());
        Numbers numbers(rows_);
        std::size_t found = 0;
        std::size_t counting = 0;
        for (std::size_t row = 0; row < rows_; ++row) {
            try {
                const QStringView cell = source_[row][column];
                numbers[row] = !cell.isEmpty() && cell.front().isDigit() ? cells.read(cell, true)
                                                                         : std::nullopt;
            } catch (const Error&) {
                continue;
            }
            found += numbers[row] ? 1 : 0;
            counting += numbers[row] == static_cast<double>(found) ? 1 : 0;
        }
        const bool counts =
            !columns_.uses(column) && ((found > 2 && 10 * counting >= 9 * found) ||
                                       counters.contains(plainHeading(headings_[column])));
        return found > 0 && 2 * found >= rows_ && !counts ? numbers : Numbers();
    }

    /// Whether it holds numbers and has no meaning yet, or has that of `role`.
    bool isOpen(qsizetype column, std::optional<ColumnMap::Role> role = {}) const {
        if (column < 0 || column >= headings_.size() || numbers_[column].empty()) {
            return false;
        }
        return role && columns_.has(*role) ? columns_[*role].index == column
                                           : !columns_.uses(column);
    }

    /// In nine of ten rows that have both numbers. Equal numbers may be points, and do not count
    /// while they are fewer.
    bool rises(Pair pair, double byMoreThan = 0) const {
        std::size_t tried = 0;
        std::size_t equal = 0;
        std::size_t passed = 0;
        for (std::size_t row = 0; row < rows_; ++row) {
            const auto low = numbers_[pair.low][row];
            const auto high = numbers_[pair.high][row];
            (low == high && byMoreThan == 0 ? equal : tried) += low && high ? 1 : 0;
            passed += low && high && *high > *low + byMoreThan ? 1 : 0;
        }
        return passed > 0 && 10 * passed >= 9 * tried && passed > equal;
    }

    double greatestIn(qsizetype column) const {
        return std::ranges::max(numbers_[column]).value_or(0);
    }

    std::vector<Pair> risingNeighbours(ColumnMap::Role low, ColumnMap::Role high) const {
        std::vector<Pair> pairs;
        for (qsizetype first = 0; first + 1 < headings_.size(); ++first) {
            if (isOpen(first, low) && isOpen(first + 1, high) && rises({first, first + 1})) {
                pairs.push_back({first, first + 1});
            }
        }
        // Of begin, end, low and high, the end and the low frequency rise too.
        if (pairs.size() == 3 && pairs[2].low == pairs[0].low + 2) {
            pairs.erase(pairs.begin() + 1);
        }
        return pairs;
    }

    QString headingsOf(Pair pair) const {
        return '"' + headings_[pair.low] + "\" and \"" + headings_[pair.high] + '"';
    }

    /// A column that names no unit has that of the other.
    void use(Pair pair, ColumnMap::Role low, ColumnMap::Role high) {
        const auto stated = [&](qsizetype column, ColumnMap::Role role) {
            return columns_.has(role) ? columns_[role].exponent : exponentIn(headings_[column]);
        };
        const int exponent =
            stated(pair.low, low) != 0 ? stated(pair.low, low) : stated(pair.high, high);
        for (const auto& [column, role] : {std::pair{pair.low, low}, {pair.high, high}}) {
            columns_[role] =
                columns_.has(role) ? columns_[role] : ColumnMap::Column{column, exponent};
        }
        const QString meaning = high == High
                                    ? (exponent > 0 ? "the band, in kHz" : "the band, in Hz")
                                    : QString("begin and %1, in %2")
                                          .arg(high == End ? "end" : "duration",
                                               columns_[low].exponent < 0 ? "ms" : "seconds");
        if (low == Begin) {
            columns_.timeGuess = ColumnMap::TimeGuess::Columns;
        }
        source_.doubt(low,
                      "By their cells, " + headingsOf(pair) + " are taken as " + meaning + '.');
    }

    /// Such as the number of a track, beside the times of its points.
    bool isGroupOf(Pair pair) const {
        const auto different = [this](qsizetype column) {
            return std::set(numbers_[column].begin(), numbers_[column].end()).size();
        };
        return 2 * different(pair.low) < different(pair.high);
    }

    bool couldBeTimes(Pair pair) const {
        const QString both = headings_[pair.low] + headings_[pair.high];
        return !speaksOfFrequency(both) && !headingMentions(both, "sample frame pixel minute") &&
               (pair.high == columns_[Duration].index ||
                !headingMentions(both, "dur dauer len длит"));
    }

    /// Begin, low, end and high: a box by two of its corners.
    bool guessCorners(const std::vector<Pair>& pairs) {
        if (pairs.size() != 2 || pairs[1].low != pairs[0].low + 2) {
            return false;
        }
        const Pair times{pairs[0].low, pairs[1].low};
        const Pair band{pairs[0].high, pairs[1].high};
        if (!couldBeTimes(times) || !rises(times) || !rises(band) ||
            !rises(pairs[0], likelyHertz.low)) {
            return false;
        }
        use(times, Begin, End);
        use(band, Low, High);
        return true;
    }

    /// Whether `pair` is a place in the recording, written as h:mm:ss.s, and then a duration. A
    /// time of day has no decimals, and the same time in seconds is no duration.
    bool beginsDurations(Pair pair) const {
        static const QRegularExpression position(R"(^\d+(:\d\d)+[.,]\d+$|^0+:\d\d:\d\d$)");
        if (!isOpen(pair.low) || !couldBeTimes(pair)) {
            return false;
        }
        bool differs = false;
        for (std::size_t row = 0; row < rows_; ++row) {
            const auto begin = numbers_[pair.low][row];
            if (begin && (!source_[row][pair.low].contains(position) ||
                          source_[row][pair.high].contains(':'))) {
                return false;
            }
            differs = differs ||
                      (begin && std::abs(*begin - numbers_[pair.high][row].value_or(*begin)) > 1);
        }
        return differs && !risesFromRowToRow(pair.high);
    }

    /// As the begins of many events do, and their durations do not.
    bool risesFromRowToRow(qsizetype column) const {
        constexpr std::size_t fewestTelling = 5;
        return rows_ >= fewestTelling && std::ranges::is_sorted(numbers_[column]) &&
               numbers_[column].front() != numbers_[column].back();
    }

    /// Whether the events of each recording would differ, and yet each last many times as long as
    /// all their begins lie apart. A duration and a level look like that.
    bool allOverlap(Pair pair) const {
        constexpr double manyTimes = 10;
        struct Spread {
            Interval begins;
            double shortest;
            std::size_t count = 0;
        };
        std::map<QStringView, Spread> files;
        for (std::size_t row = 0; row < rows_; ++row) {
            const auto begin = numbers_[pair.low][row];
            const auto end = numbers_[pair.high][row];
            if (begin && end) {
                Spread& own = files
                                  .try_emplace(source_[row][columns_[File].index],
                                               Spread{{*begin, *begin}, *end - *begin})
                                  .first->second;
                own = {{std::min(own.begins.low, *begin), std::max(own.begins.high, *begin)},
                       std::min(own.shortest, *end - *begin),
                       own.count + 1};
            }
        }
        std::size_t heaped = 0;
        for (const Spread& own : files | std::views::values) {
            const double apart = own.begins.size();
            heaped +=
                own.count > 2 && apart > 0 && own.shortest > manyTimes * apart ? own.count : 0;
        }
        return 2 * heaped > rows_;
    }

    /// Only where the choice is plain: one pair, or that and a band.
    bool guessBothTimes() {
        const std::vector<Pair> pairs = risingNeighbours(Begin, End);
        std::vector<Pair> times = pairs;
        std::erase_if(times, [this](Pair pair) { return !couldBeTimes(pair) || isGroupOf(pair); });
        const bool isBeforeABand = times.size() == 2 && pairs.size() == 2 &&
                                   times[1].low > times[0].high &&
                                   greatestIn(times[1].high) >= greatestIn(times[0].high);
        if (!guessCorners(pairs)) {
            if (times.size() != 1 && !isBeforeABand) {
                return false;
            }
            if (const Pair earlier{times.front().low - 1, times.front().low};
                beginsDurations(earlier)) {
                use(earlier, Begin, Duration);
                return true;
            }
            if (allOverlap(times.front())) {
                source_.doubt(Begin, headingsOf(times.front()) +
                                         " rise from one to the other, but as begin and end they "
                                         "would make long events that all lie on each other.");
                return false;
            }
            use(times.front(), Begin, End);
        }
        columns_[Duration] = {};
        return true;
    }

    /// The end after a begin, or the begin before a duration.
    void guessOneTime() {
        if (const Pair pair{columns_[Begin].index, columns_[Begin].index + 1};
            isOpen(pair.low, Begin) && isOpen(pair.high, End) && couldBeTimes(pair) &&
            rises(pair) &&
            !rises(pair, likelyHertz.low * std::pow(10, -columns_[Begin].exponent))) {
            use(pair, Begin, End);
        } else if (const Pair other{columns_[Duration].index - 1, columns_[Duration].index};
                   isOpen(other.low, Begin) && couldBeTimes(other) &&
                   headingMentions(headings_[other.low], "time pos sec zeit tiempo temps")) {
            use(other, Begin, Duration);
        }
    }

    /// Those that are headed like a band's edges, wherever they stand.
    std::vector<Pair> risingEdges() const {
        constexpr qsizetype mostTried = 8;
        const auto named = [&](ColumnMap::Role edge) {
            QList<qsizetype> found;
            for (qsizetype column = 0; column < headings_.size(); ++column) {
                if (isOpen(column, edge) &&
                    (columns_.has(edge) || speaksOfEdge(headings_[column], edge))) {
                    found << column;
                }
            }
            return found.mid(0, mostTried);
        };
        std::vector<Pair> pairs;
        const QList<qsizetype> highs = named(High);
        for (const qsizetype low : named(Low)) {
            for (const qsizetype high : highs) {
                if (rises({low, high})) {
                    pairs.push_back({low, high});
                }
            }
        }
        return pairs;
    }

    bool namesFrequencies(Pair pair) const {
        return (columns_.has(Low) || speaksOfFrequency(headings_[pair.low])) &&
               (columns_.has(High) || speaksOfFrequency(headings_[pair.high]));
    }

    std::vector<Pair> likelyBands(std::vector<Pair> pairs) const {
        std::erase_if(pairs, [this](Pair pair) {
            return speaksOfAMeasure(headings_[pair.low]) ||
                   speaksOfAMeasure(headings_[pair.high]) ||
                   !(namesFrequencies(pair) || likelyHertz.contains(greatestIn(pair.high)));
        });
        return pairs;
    }

    /// Returns whether it has used a band, or warned of one.
    bool guessBand(bool timesAreGuessed) {
        const std::vector<Pair> edges = likelyBands(risingEdges());
        const std::vector<Pair> bands =
            edges.empty() ? likelyBands(risingNeighbours(Low, High)) : edges;
        if (bands.empty()) {
            return false;
        }
        const auto named =
            std::ranges::find_if(bands, [this](Pair one) { return namesFrequencies(one); });
        const bool isOnlyNamed =
            std::ranges::count_if(bands, [this](Pair one) { return namesFrequencies(one); }) == 1;
        const Pair band = named != bands.end() ? *named : bands.front();
        const bool isHalfKnown = columns_.has(Low) || columns_.has(High);
        if (isHalfKnown ? edges.size() == 1
                        : isOnlyNamed || (bands.size() == 1 && timesAreGuessed)) {
            use(band, Low, High);
        } else {
            source_.doubt(Low, headingsOf(band) + " look like a band, but are not used as one.",
                          bandAdvice);
        }
        return true;
    }

    /// Such as a start and an end frequency, which some programs write for the edges of a box.
    void noteUnusedFrequencies() {
        const std::vector<Pair> pairs = risingNeighbours(Low, High);
        const auto found = std::ranges::find_if(pairs, [this](Pair pair) {
            return namesFrequencies(pair) && headingMentions(headings_[pair.low], "start begin");
        });
        if (found != pairs.end()) {
            source_.note(Low, headingsOf(*found) + " could be a band, but are not used as one.",
                         bandAdvice);
        }
    }

    void warnOfBandInOneCell() {
        static const QRegularExpression range(R"(^\d[\d.,]* ?(-|–|to) ?\d[\d.,]* ?(k?Hz)?$)");
        for (qsizetype column = 0; rows_ > 0 && column < headings_.size(); ++column) {
            const QString& heading = headings_[column];
            if ((speaksOfFrequency(heading) || headingMentions(heading, "band")) &&
                source_[rows_ / 2][column].contains(range)) {
                source_.doubt(Low, '"' + heading +
                                       "\" looks like a band, but is not used as one. To use "
                                       "it, split it into low_hz and high_hz.");
                return;
            }
        }
    }

    EventRows& source_;
    ColumnMap& columns_;
    const QStringList& headings_;
    std::size_t rows_;
    /// Of each column.
    std::vector<Numbers> numbers_;
};

} // namespace

bool headingMentions(const QString& heading, const char* words) {
    const QString plain = plainHeading(heading);
    return std::ranges::any_of(QString(words).split(' '),
                               [&](const QString& word) { return plain.contains(word); });
}

void guessBoxColumns(EventRows& source) {
    BoxGuesser(source).run();
}

} // namespace chirpscope
