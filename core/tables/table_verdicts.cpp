#include "core/tables/table_verdicts.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/document/verdicts.h"
#include "core/tables/column_map.h"
#include "core/tables/number_cells.h"

namespace chirpscope {
namespace {

/// A column is offered as the scores if at least this share of the rows has a number in it. A table
/// in which people's own boxes lie among accepted detections has fewer.
constexpr double leastScoredShare = 0.9;

/// The likeliest first.
constexpr std::array<QStringView, 10> scoreHeadings{
    u"confidence", u"score",    u"probability", u"prob",   u"conf",
    u"class_prob", u"det_prob", u"logit",       u"logits", u"match_ratio"};

/// The column that has this name, else one that differs only in letter case and punctuation.
QString columnLike(const QStringList& columns, QStringView name) {
    const auto found = std::ranges::find(columns, plainHeading(name.toString()), plainHeading);
    return columns.contains(name) ? name.toString() : found == columns.end() ? QString() : *found;
}

/// The first of several rows with one fault, and how many there are.
struct FaultyRows {
    std::size_t count = 0;
    QString first{};

    void add(const std::function<QString()>& describe) {
        first = count++ == 0 ? describe() : first;
    }
    void warn(TableImport& imported, const QString& outcome) const {
        if (count > 0) {
            imported.warnings << QString("%1. %2 (%3 of %4).")
                                     .arg(first, outcome, QString::number(count),
                                          QString::number(imported.table.events.size()));
        }
    }
};

/// Reads one column of scores. "85%" is 0.85.
class ScoreCells {
public:
    ScoreCells(const std::vector<Event>& events, const QString& column) {
        for (const Event& event : events) {
            numbers_.observe(digitsOf(event.extras.value(column)));
        }
    }

    /// Empty for a blank. Throws Error for anything but a number.
    std::optional<double> read(const QString& cell) const {
        const std::optional<double> number = numbers_.read(digitsOf(cell));
        // Moving the point keeps 85.3% at exactly 0.853.
        return number && isPercentage(cell) ? parseNumber(fixedText(*number, 12) + "e-2") : number;
    }
    /// Empty for anything but a number.
    std::optional<double> numberIn(const QString& cell) const {
        try {
            return read(cell);
        } catch (const Error&) {
            return std::nullopt;
        }
    }
    static bool isPercentage(const QString& cell) {
        return QStringView(cell).trimmed().endsWith('%');
    }

private:
    static QStringView digitsOf(const QString& cell) {
        return QStringView(cell).trimmed().chopped(isPercentage(cell) ? 1 : 0).trimmed();
    }

    NumberCells numbers_{QChar()};
};

/// Moves the numbers in `column` to the events' scores. Text that is no number stays in its cell.
void takeScores(TableImport& imported, const QString& column, bool warnsOfBlanks) {
    std::vector<Event>& events = imported.table.events;
    const ScoreCells cells(events, column);
    FaultyRows unscored;
    FaultyRows bare;
    bool anyPercentage = false;
    bool keepsText = false;
    for (std::size_t row = 0; row < events.size(); ++row) {
        Event& event = events[row];
        const QString cell = event.extras.take(column);
        try {
            event.score = cells.read(cell);
            if (!event.score && warnsOfBlanks) {
                unscored.add([&] { return imported.placeOf(row) + " has no " + column; });
            }
        } catch (const Error& error) {
            unscored.add(
                [&] { return imported.placeOf(row) + ": " + column + ' ' + error.what(); });
            event.extras.insert(column, cell);
            keepsText = true;
        }
        if (ScoreCells::isPercentage(cell)) {
            anyPercentage = true;
        } else if (event.score > 1) {
            bare.add([&] { return imported.placeOf(row) + " has the score " + cell; });
        }
    }
    unscored.warn(imported, "Such rows have no score, so no threshold applies to them");
    if (anyPercentage) {
        bare.warn(imported, "Other rows have percentages, which count from 0 to 1, but such "
                            "numbers are taken as they stand");
    }
    if (!keepsText) {
        imported.table.extraColumns.removeAll(column);
    }
}

std::optional<Status> statusNamed(const QString& cell) {
    const QString word = plainHeading(cell);
    for (const Status status : {Status::Confirmed, Status::Candidate, Status::Rejected}) {
        if (word == statusName(status)) {
            return status;
        }
    }
    return word == "accepted" ? std::optional(Status::Confirmed) : std::nullopt;
}

} // namespace

void takeReview(TableImport& imported) {
    EventTable& table = imported.table;
    const QString status = columnLike(table.extraColumns, statusColumn);
    const QString proposed = columnLike(table.extraColumns, proposedColumn);
    if (status.isEmpty() || proposed.isEmpty()) {
        return;
    }
    const auto hasWord = [&](const Event& event) { return event.extras.contains(status); };
    const auto hasStatus = [&](const Event& event) {
        return statusNamed(event.extras.value(status)).has_value();
    };
    if (std::ranges::any_of(table.events, hasWord) &&
        std::ranges::none_of(table.events, hasStatus)) {
        imported.warnings << QString("No row's \"%1\" is candidate, confirmed or rejected, so the "
                                     "table is not read as a review.")
                                 .arg(status);
        return;
    }
    table.carriesReview = true;
    if (const QString score = columnLike(table.extraColumns, scoreColumn); !score.isEmpty()) {
        takeScores(imported, score, false);
    }
    const QString author = columnLike(table.extraColumns, authorColumn);
    const QString source = columnLike(table.extraColumns, sourceColumn);
    const bool hasLabels = !std::ranges::all_of(table.events, &QString::isEmpty, &Event::label);
    OriginPool origins;
    CellPool cells;
    FaultyRows unknown;
    FaultyRows respelled;
    QHash<QString, std::optional<Status>> words;
    for (std::size_t row = 0; row < table.events.size(); ++row) {
        Event& event = table.events[row];
        const QString word = event.extras.take(status).trimmed();
        Origin origin;
        origin.source = event.extras.take(source).trimmed();
        origin.author = event.extras.take(author).trimmed();
        origin.proposedLabel = event.extras.take(proposed).normalized(QString::NormalizationForm_C);
        if (origin.proposedLabel != event.label) {
            origin.proposedLabel = origin.proposedLabel.trimmed();
            event.label = event.label.trimmed();
        }
        if (!words.contains(word)) {
            words.insert(word, statusNamed(word));
        }
        const bool isBlank = marksNoValue(word);
        const bool isDrawn = isBlank && origin.proposedLabel.isEmpty() && !event.score;
        event.status = words[word].value_or(isDrawn ? Status::Confirmed : Status::Candidate);
        if (!words[word] && !isBlank) {
            unknown.add([&] {
                return QString("%1 has the status \"%2\", which is not candidate, confirmed or "
                               "rejected")
                    .arg(imported.placeOf(row), word);
            });
        }
        if (event.label.isEmpty() && (!hasLabels || event.status != Status::Confirmed)) {
            event.label = origin.proposedLabel;
        }
        if (event.status == Status::Confirmed && event.label != origin.proposedLabel &&
            !origin.proposedLabel.isEmpty() &&
            event.label.simplified().compare(origin.proposedLabel.simplified(),
                                             Qt::CaseInsensitive) == 0) {
            respelled.add([&] {
                return QString(R"(%1 is confirmed as "%2" and was proposed as "%3")")
                    .arg(imported.placeOf(row), event.label, origin.proposedLabel);
            });
        }
        event.origin = origins.of(origin);
        cells.share(event);
    }
    unknown.warn(imported, "Such rows are taken as candidates that nobody has judged");
    respelled.warn(imported, "Labels that differ only in letter case or spaces are still "
                             "different, so such proposals count as wrong");
    for (const QString& column : {status, proposed, author, source}) {
        table.extraColumns.removeAll(column);
    }
}

QString likelyScoreColumn(const EventTable& table) {
    for (const QStringView name : scoreHeadings) {
        const QString column = columnLike(table.extraColumns, name);
        if (column.isEmpty() || table.carriesReview || table.events.empty()) {
            continue;
        }
        const ScoreCells cells(table.events, column);
        const auto scored = std::ranges::count_if(table.events, [&](const Event& event) {
            return !event.score && cells.numberIn(event.extras.value(column));
        });
        if (static_cast<double>(scored) >=
            leastScoredShare * static_cast<double>(table.events.size())) {
            return column;
        }
    }
    return {};
}

void takeAsCandidates(TableImport& imported, const QString& column, const QString& source) {
    EventTable& table = imported.table;
    const QString own = columnLike(table.extraColumns, column);
    if (own.isEmpty() && !table.events.empty()) {
        throw Error(QString("it has no column \"%1\" to take scores from%2.")
                        .arg(column, table.extraColumns.empty()
                                         ? QString()
                                         : ", only " + table.extraColumns.mid(0, 12).join(", "))
                        .toStdString());
    }
    takeScores(imported, own, true);
    if (!table.events.empty() && std::ranges::none_of(table.events, [](const Event& one) {
            return one.score.has_value();
        })) {
        throw Error(QString("its column \"%1\" holds no numbers to take as scores.")
                        .arg(own)
                        .toStdString());
    }
    markProposed(table.events, source);
    CellPool cells;
    for (Event& event : table.events) {
        cells.share(event);
    }
    table.carriesReview = true;
}

std::size_t takeScoredAsCandidates(Project& project, const QString& source) {
    const auto* name = std::ranges::find_if(scoreHeadings, [&](QStringView one) {
        return !columnLike(project.extraColumns, one).isEmpty();
    });
    if (name == scoreHeadings.end()) {
        return 0;
    }
    const QString column = columnLike(project.extraColumns, *name);
    OriginPool origins;
    CellPool cells;
    std::size_t count = 0;
    bool isStillUsed = false;
    for (ProjectRecording& recording : project.recordings) {
        const ScoreCells scores(recording.events.items(), column);
        for (Event& event : recording.events.edit()) {
            if (const auto score = scores.numberIn(event.extras.value(column));
                score && !isProposal(event)) {
                event.score = score;
                event.status = Status::Candidate;
                event.origin = origins.of({.source = source, .proposedLabel = event.label});
                event.extras.remove(column);
                cells.share(event);
                ++count;
            }
            isStillUsed = isStillUsed || event.extras.contains(column);
        }
    }
    if (count > 0 && !isStillUsed) {
        project.extraColumns.removeAll(column);
    }
    return count;
}

void nameSource(EventTable& table, const QString& source) {
    const SharedOrigin named = Origin{.source = source};
    for (Event& event : table.events) {
        if (event.status == Status::Confirmed && event.origin == SharedOrigin()) {
            event.origin = named;
        }
    }
}

} // namespace chirpscope
