#include "core/tables/label_columns.h"

#include "core/base/error.h"
#include "core/tables/box_guesses.h"
#include "core/tables/known_headings.h"
#include "core/tables/number_cells.h"

#include <QRegularExpression>

#include <cmath>

namespace chirpscope {
namespace {

using Columns = QList<qsizetype>;

/// As in "OVEN;0.912" or "Wren (0.91)". A label such as "type 0.5" has a space, and is left whole.
const QRegularExpression& scoredLabel() {
    static const QRegularExpression pattern(
        R"(^(.{0,200}[^\s\d]\d{0,9}) ?[;,:|(] ?(0[.,]\d{2,}|1[.,]00+)\)?$)");
    return pattern;
}

/// Those with a heading that labels are known to stand under, the most trusted first.
Columns knownLabelColumns(const EventRows& rows) {
    constexpr qsizetype mostTried = 20;
    const ColumnMap& columns = rows.columns;
    const bool looksFurther =
        columns.has(ColumnMap::View) || columns.dialect == ColumnMap::Dialect::Plain;
    Columns found;
    QStringList headings = rows.headings;
    for (qsizetype index = columns[ColumnMap::Label].index; index >= 0 && found.size() < mostTried;
         index = looksFurther ? ColumnMap::fromHeadings(headings)[ColumnMap::Label].index : -1) {
        found << index;
        headings[index].clear();
    }
    return found;
}

/// Those with no meaning yet. Raven's own measures, which have a unit, and notes are not among
/// them.
Columns openColumns(const EventRows& rows) {
    static const QRegularExpression notALabel(
        R"(\(.*\)$|\.\..*\.$|^(begin|end)[ .]|^notes?$|^comments?$|^selection$|^clock_time$)",
        QRegularExpression::CaseInsensitiveOption);
    Columns open;
    for (qsizetype index = 0; index < rows.headings.size(); ++index) {
        const QString& heading = rows.headings[index];
        if (!rows.columns.uses(index) && index != rows.columns[ColumnMap::File].index &&
            !heading.isEmpty() && !heading.contains(notALabel)) {
            open << index;
        }
    }
    return open;
}

bool speaksOfLabels(const QString& heading) {
    return headingMentions(heading, "specie label taxon espèce espece espécie commonname "
                                    "scientificname annotation classname") &&
           !headingMentions(heading,
                            "author status comment note source qual conf score count file path");
}

template <typename Test>
int tablesWhere(const TraitCounts& tables, const Test& test) {
    int count = 0;
    for (const auto& [traits, alike] : tables) {
        count += test(traits) ? alike : 0;
    }
    return count;
}

bool holdsWords(const TraitCounts& tables, qsizetype column) {
    return tablesWhere(tables, [&](const auto& own) { return own[column].hasWords; }) > 0;
}

/// At most three of their headings, in quotes.
QString quotedHeadings(const EventRows& rows, const Columns& columns) {
    constexpr qsizetype mostNamed = 3;
    QStringList names;
    for (const qsizetype column : columns.mid(0, mostNamed)) {
        names << '"' + rows.headings[column].left(60) + '"';
    }
    if (columns.size() > mostNamed) {
        names << QString("%1 more").arg(columns.size() - mostNamed);
    }
    const QString last = names.takeLast();
    return names.empty() ? last : names.join(", ") + " and " + last;
}

constexpr auto labelAdvice = "To use another column, give --column label=HEADING.";

QString labelAndItsRivals(const EventRows& rows, const Columns& rivals) {
    const QString taken = "The label is taken from " +
                          quotedHeadings(rows, {rows.columns[ColumnMap::Label].index}) + '.';
    return rivals.empty() ? taken
                          : taken + " It could also be in " + quotedHeadings(rows, rivals) + '.';
}

std::size_t sampledRowsOf(const EventRows& rows) {
    return std::min(rows.size(), sampledRows);
}

/// A scientific name beside a common one is the same label in other words, and tells no more.
bool tellsMoreThanTheLabel(const EventRows& rows, qsizetype column) {
    QHash<QStringView, QStringView> cells;
    for (std::size_t index = 0; index < sampledRowsOf(rows); ++index) {
        const QStringView label = rows[index][rows.columns[ColumnMap::Label].index];
        const QStringView cell = rows[index][column];
        if (cells.value(label, cell) != cell || (label.isEmpty() && !cell.isEmpty())) {
            return true;
        }
        cells.insert(label, cell);
    }
    return false;
}

/// Whether the rows are a classifier's clips, nearly all of which last equally long.
bool holdsClips(const EventRows& rows) {
    const NumberCells numbers(rows.separator);
    const ColumnMap& columns = rows.columns;
    std::map<long long, std::size_t> lengths;
    for (std::size_t index = 0; index < sampledRowsOf(rows); ++index) {
        const auto at = [&](ColumnMap::Role role) {
            return numbers.read(rows[index][columns[role].index], true).value_or(0);
        };
        try {
            const double length = columns.has(ColumnMap::End)
                                      ? at(ColumnMap::End) - at(ColumnMap::Begin)
                                      : at(ColumnMap::Duration);
            ++lengths[std::llround(std::clamp(length, 0.0, 1e9) * 100)];
        } catch (const Error&) {
            continue;
        }
    }
    return std::ranges::any_of(lengths, [&](const auto& length) {
        return length.second >= 2 && 3 * length.second >= 2 * sampledRowsOf(rows);
    });
}

/// Rows of units or of totals may stand at the ends of a table, and are not asked.
bool holdsFlags(const EventRows& rows, qsizetype column) {
    const std::size_t count = sampledRowsOf(rows);
    std::size_t flags = 0;
    for (std::size_t index = 0; index < count; ++index) {
        if (flagIn(rows[index][column])) {
            ++flags;
        } else if (index > 0 && index + 1 < count) {
            return false;
        }
    }
    return 2 * flags > count;
}

void findScoresInLabels(EventRows& rows) {
    ColumnMap& columns = rows.columns;
    if (rows.isOurs || columns.labelForm != ColumnMap::LabelForm::Whole) {
        return;
    }
    std::size_t labelled = 0;
    std::size_t scored = 0;
    for (std::size_t index = 0; index < sampledRowsOf(rows); ++index) {
        const QStringView cell = rows[index][columns[ColumnMap::Label].index];
        labelled += cell.isEmpty() ? 0 : 1;
        scored += cell.contains(scoredLabel()) ? 1 : 0;
    }
    if (2 * scored > labelled) {
        columns.labelForm = ColumnMap::LabelForm::BeforeScore;
        rows.note(ColumnMap::Label,
                  "The labels end in a score, which is moved to a column of its own.",
                  "To keep them whole, give --column \"label=" +
                      rows.headings[columns[ColumnMap::Label].index] + "\".");
    }
}

/// For a table whose events have no label: names the columns in which it may stand.
void tellOfMissingLabel(EventRows& rows, const TraitCounts& tables) {
    const Columns open = openColumns(rows);
    const bool isClips = !rows.columns.has(ColumnMap::Label) && holdsClips(rows);
    Columns flags = open;
    flags.removeIf([&](qsizetype column) { return !holdsFlags(rows, column); });
    if (isClips && open.size() > 1 && flags == open) {
        rows.columns.labelFlags = flags;
        rows.doubt(ColumnMap::Label,
                   "The columns " + quotedHeadings(rows, flags) +
                       " hold only 0 and 1, so each 1 is taken as an event with its column's "
                       "heading as the label, and a row with no 1 is no event.",
                   "To take each row as one event, give --column label= with no heading.");
        return;
    }
    Columns likely = open;
    likely.removeIf([&](qsizetype column) {
        const bool isFilled =
            tablesWhere(tables, [&](const auto& own) { return own[column].isFilled; }) > 0;
        return !holdsWords(tables, column) && !flags.contains(column) &&
               !(isFilled &&
                 (speaksOfLabels(rows.headings[column]) || (isClips && open.size() > 1) ||
                  headingMentions(rows.headings[column], "class cluster")));
    });
    if (!likely.empty()) {
        const bool hasColumn = rows.columns.has(ColumnMap::Label);
        rows.doubts.push_back(
            {ColumnMap::Label,
             (hasColumn ? quotedHeadings(rows, {rows.columns[ColumnMap::Label].index}) + " is empty"
                        : QString("No column is known to hold the label")) +
                 ", so the events have no label. It could be in " + quotedHeadings(rows, likely) +
                 '.',
             "To use a column, give --column label=HEADING.", !hasColumn});
    }
}

} // namespace

void LabelVotes::add(const EventRows& sample, const TraitCounts& tables) {
    const Columns known = knownLabelColumns(sample);
    Columns all = known + openColumns(sample);
    std::ranges::sort(all);
    all.erase(std::ranges::unique(all).begin(), all.end());
    for (const qsizetype column : std::as_const(all)) {
        votes_[plainHeading(sample.headings[column])] += tablesWhere(tables, [&](const auto& own) {
            return known.contains(column) ? own[column].isFilled : own[column].hasWords;
        });
    }
}

void LabelVotes::guessAmongUnknown(EventRows& sample, const TraitCounts& tables) const {
    // The label is among Raven's columns of words. In other tables its heading must suggest it.
    const bool takesAny = sample.columns.has(ColumnMap::View) || sample.lacksHeadings;
    Columns wordy = openColumns(sample);
    wordy.removeIf([&](qsizetype column) {
        const QString& heading = sample.headings[column];
        return votesFor(heading) == 0 || !(takesAny || speaksOfLabels(heading));
    });
    if (wordy.empty()) {
        return;
    }
    const qsizetype best = std::ranges::max(wordy, {}, [&](qsizetype column) {
        const QString& heading = sample.headings[column];
        return std::pair(speaksOfLabels(heading), votesFor(heading));
    });
    sample.columns[ColumnMap::Label] = {.index = best, .kept = !takesAny};
    wordy.removeIf([&](qsizetype column) { return column == best || !holdsWords(tables, column); });
    sample.doubt(ColumnMap::Label, labelAndItsRivals(sample, wordy), labelAdvice);
}

QList<qsizetype> LabelVotes::choose(EventRows& sample, const TraitCounts& tables) const {
    ColumnMap::Column& label = sample.columns[ColumnMap::Label];
    const Columns known = knownLabelColumns(sample);
    const auto votesAt = [&](qsizetype column) { return votesFor(sample.headings[column]); };
    const int most = known.empty() ? 0 : votesAt(std::ranges::max(known, {}, votesAt));
    const KnownProgram* program = sample.columns.program;
    const bool isExplained = sample.isOurs || (program != nullptr && program->explainsAllColumns);
    if (most == 0) {
        if (known.empty() && sample.columns.dialect != ColumnMap::Dialect::Own) {
            guessAmongUnknown(sample, tables);
        }
        if ((!known.empty() || label.index < 0) && !isExplained) {
            tellOfMissingLabel(sample, tables);
        }
        findScoresInLabels(sample);
        return {};
    }
    // Raven adds an empty "Annotation" to tables whose labels stand under another heading. The
    // most trusted heading wins unless it is filled in only half as many tables as another.
    label.index =
        *std::ranges::find_if(known, [&](qsizetype column) { return 2 * votesAt(column) > most; });
    Columns standIns;
    Columns rivals;
    for (const qsizetype column : known + openColumns(sample)) {
        if (column == label.index || standIns.contains(column) || rivals.contains(column) ||
            !(known.contains(column) ||
              (speaksOfLabels(sample.headings[column]) && holdsWords(tables, column)))) {
            continue;
        }
        const bool isFilledBeside = tablesWhere(tables, [&](const auto& own) {
                                        return own[column].isFilled && own[label.index].isFilled;
                                    }) > 0;
        if (known.contains(column) && !isFilledBeside) {
            standIns << column;
        } else if (!isExplained && tellsMoreThanTheLabel(sample, column)) {
            rivals << column;
        }
    }
    if (!rivals.empty()) {
        sample.note(ColumnMap::Label, labelAndItsRivals(sample, rivals), labelAdvice);
    }
    findScoresInLabels(sample);
    return standIns;
}

std::optional<bool> flagIn(QStringView cell) {
    if (cell == u"1" || cell == u"1.0" || cell.compare(u"true", Qt::CaseInsensitive) == 0) {
        return true;
    }
    if (cell == u"0" || cell == u"0.0" || cell.compare(u"false", Qt::CaseInsensitive) == 0) {
        return false;
    }
    return std::nullopt;
}

std::pair<QStringView, QStringView> labelAndScoreIn(QStringView cell, ColumnMap::LabelForm form) {
    if (form == ColumnMap::LabelForm::AfterScientificName) {
        return {cell.sliced(cell.indexOf('_') + 1), {}};
    }
    if (form == ColumnMap::LabelForm::BeforeScore) {
        if (const auto match = scoredLabel().match(cell.toString()); match.hasMatch()) {
            return {cell.first(match.capturedEnd(1)),
                    cell.sliced(match.capturedStart(2), match.capturedLength(2))};
        }
    }
    return {cell, {}};
}

} // namespace chirpscope
