#include "core/tables/elan.h"

#include "core/base/error.h"
#include "core/tables/column_guesses.h"
#include "core/tables/number_cells.h"
#include "core/tables/xml_stream.h"

#include <QHash>
#include <QUrl>

#include <cmath>

namespace chirpscope {
namespace {

EventRows underElanHeadings(CellGrid grid, bool inMilliseconds) {
    const QString unit = inMilliseconds ? " (ms)" : " (s)";
    QStringList headings{"Begin" + unit, "End" + unit, "Label", "tier", "File"};
    EventRows rows = EventRows::under("ELAN annotations", headings, std::move(grid));
    rows.separator = '\t';
    return rows;
}

/// "Begin Time - ss.msec", and so on, are followed by a column for each tier.
std::optional<EventRows> tiersInColumns(const CellGrid& grid, std::size_t top, const Task& task) {
    using enum ColumnMap::Role;
    const QStringList headings = grid[top].cells();
    const ColumnMap columns = ColumnMap::fromHeadings(headings);
    if (!columns.has(Begin) || !columns.has(End) ||
        !headings[columns[Begin].index].startsWith("Begin Time - ", Qt::CaseInsensitive)) {
        return std::nullopt;
    }
    QList<qsizetype> tiers;
    for (qsizetype index = 0; index < headings.size(); ++index) {
        const QString plain = plainHeading(headings[index]);
        if (!plain.startsWith("begintime") && !plain.startsWith("endtime") &&
            !plain.startsWith("duration") && plain != "file" && plain != "filepath") {
            tiers << index;
        }
    }
    if (tiers.empty() || tiers.front() < columns[End].index) {
        return std::nullopt; // somebody has given ELAN's other layout headings
    }
    CellGrid events;
    for (std::size_t index = top + 1; index < grid.size(); ++index) {
        task.checkpoint();
        const CellGrid::Row row = grid[index];
        const auto add = [&](QStringView label, QStringView tier) {
            events.add(row.line(),
                       std::array{row[columns[Begin].index], row[columns[End].index], label, tier});
        };
        const std::size_t before = events.size();
        for (const qsizetype tier : tiers) {
            if (!row[tier].isEmpty()) {
                add(row[tier], headings[tier]);
            }
        }
        if (events.size() == before) {
            add({}, {});
        }
    }
    return underElanHeadings(std::move(events), columns[Begin].exponent < 0);
}

/// No headings: the tier, its participant, then begin, end and duration, each in up to three
/// notations, and the annotation.
std::optional<EventRows> tiersInRows(const CellGrid& grid, const Task& task) {
    // ELAN may name the recordings above the table.
    std::size_t top = 0;
    while (top + 1 < grid.size() && grid[top][0].startsWith(u"#file:")) {
        ++top;
    }
    const CellGrid::Row first = grid[top];
    if (first[2].isEmpty() || !first[2].front().isDigit()) { // it is a time in each of its layouts
        return std::nullopt;
    }
    const auto secondsAt = [&](qsizetype index) -> std::optional<double> {
        try {
            return NumberCells('\t', '.').read(first[index], true);
        } catch (const Error&) {
            return std::nullopt;
        }
    };
    const qsizetype begin = secondsAt(1) ? 1 : 2;
    for (qsizetype notations = 3; notations > 0 && !secondsAt(0) && !first[0].isEmpty();
         --notations) {
        const qsizetype label = begin + 3 * notations;
        const auto from = secondsAt(begin);
        const auto to = secondsAt(begin + notations);
        const auto duration = secondsAt(begin + 2 * notations);
        if (!from || !to || !duration || std::abs(*to - *from - *duration) > 2e-3 ||
            grid.width() > label + 1 || namesASoundFile(first[0])) {
            continue;
        }
        CellGrid events;
        for (std::size_t index = top; index < grid.size(); ++index) {
            task.checkpoint();
            const CellGrid::Row row = grid[index];
            events.add(row.line(),
                       std::array{row[begin], row[begin + notations], row[label], row[0]});
        }
        const bool isWhole = !first[begin].contains('.') && !first[begin].contains(':') &&
                             !first[begin + notations].contains('.');
        EventRows rows = underElanHeadings(std::move(events), isWhole);
        if (notations == 1) {
            rows.doubt(
                ColumnMap::RoleCount,
                QString("The table has no headings. Its columns are taken as tier, begin, end, "
                        "duration and label, in %1, as ELAN writes them.")
                    .arg(isWhole ? "milliseconds" : "seconds"));
        }
        return rows;
    }
    return std::nullopt;
}

struct ElanAnnotation {
    qint64 line = 0;
    QString tier{};
    /// The ids of two time slots, or that of the annotation whose times it shares.
    QString from{};
    QString to{};
    QString parent{};
    QString value{};
};

} // namespace

bool looksLikeElanDocument(QStringView text) {
    return text.left(1000).contains(u"<ANNOTATION_DOCUMENT");
}

EventRows elanDocumentRows(QStringView text, const Task& task) {
    constexpr int deepestTier = 32;
    XmlStream xml(text.mid(text.indexOf(u"<ANNOTATION_DOCUMENT")), task);
    const qint64 linesBefore = text.left(text.indexOf(u"<ANNOTATION_DOCUMENT")).count('\n');
    const auto attribute = [&](QStringView name) { return xml.attribute(name).toString(); };
    QHash<QString, QString> times;
    QHash<QString, std::size_t> places;
    std::vector<ElanAnnotation> annotations;
    QString tier;
    QString media;
    double origin = 0;
    while (xml.nextWithin(0)) {
        if (xml.isAt(u"MEDIA_DESCRIPTOR")) {
            if (media.isEmpty() || xml.attribute(u"MIME_TYPE").startsWith(u"audio")) {
                media =
                    QUrl::fromPercentEncoding(attribute(u"MEDIA_URL").toUtf8()).section('/', -1);
                origin = xml.attribute(u"TIME_ORIGIN").toInt();
            }
        } else if (xml.isAt(u"TIME_SLOT") && !xml.attribute(u"TIME_VALUE").isEmpty()) {
            times.insert(attribute(u"TIME_SLOT_ID"),
                         QString::number(xml.attribute(u"TIME_VALUE").toDouble() + origin, 'f', 0));
        } else if (xml.isAt(u"TIER")) {
            tier = attribute(u"TIER_ID");
        } else if (xml.isAt(u"ALIGNABLE_ANNOTATION") || xml.isAt(u"REF_ANNOTATION")) {
            places.insert(attribute(u"ANNOTATION_ID"), annotations.size());
            annotations.push_back({linesBefore + xml.line(), tier, attribute(u"TIME_SLOT_REF1"),
                                   attribute(u"TIME_SLOT_REF2"), attribute(u"ANNOTATION_REF")});
        } else if (xml.isAt(u"ANNOTATION_VALUE") && !annotations.empty()) {
            xml.appendText(annotations.back().value);
        }
    }
    CellGrid grid;
    for (const ElanAnnotation& annotation : annotations) {
        const ElanAnnotation* timed = &annotation;
        for (int depth = 0;
             depth < deepestTier && timed->from.isEmpty() && places.contains(timed->parent);
             ++depth) {
            timed = &annotations[places[timed->parent]];
        }
        grid.add(annotation.line, QStringList{times.value(timed->from), times.value(timed->to),
                                              annotation.value, annotation.tier, media});
    }
    return underElanHeadings(std::move(grid), true);
}

std::optional<EventRows> elanExportRows(const CellGrid& grid, std::size_t top, const Task& task) {
    if (grid.size() <= top) {
        return std::nullopt;
    }
    auto rows = tiersInColumns(grid, top, task);
    return rows ? rows : tiersInRows(grid, task);
}

} // namespace chirpscope
