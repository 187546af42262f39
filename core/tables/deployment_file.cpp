#include "core/tables/deployment_file.h"

#include "core/document/sites.h"
#include "core/tables/delimited.h"
#include "core/tables/deployment_cells.h"
#include "core/tables/file_bytes.h"
#include "core/tables/plain_lines.h"
#include "core/tables/table_limits.h"
#include "core/tables/text_decoding.h"
#include "core/tables/xlsx.h"

#include <QRegularExpression>

namespace chirpscope {
namespace {

constexpr qint64 maxDeploymentBytes = 16 << 20;

/// Only the letters of a heading, in lower case.
QString lettersOf(const QString& heading) {
    static const QRegularExpression others(R"([^\p{L}\d])");
    return heading.toLower().remove(others);
}

/// One of deploymentHeadings(), or else the heading as it is.
QString meaningOf(const QString& heading) {
    static const QList<QRegularExpression> names{
        QRegularExpression("^(folders?|foldername|directory)$"),
        QRegularExpression("^(site|sitename)$"),
        QRegularExpression("^(decimal)?(latitude|lat)(deg|degrees|dd|wgs84)?n?$"),
        QRegularExpression("^(decimal)?(longitude|long|lon|lng)(deg|degrees|dd|wgs84)?e?$"),
        QRegularExpression("^(timezone|tz)$"),
        QRegularExpression("^clock(time)?zone$"),
        QRegularExpression("^clockoffset(s|sec|seconds)?$")};
    const QString letters = lettersOf(heading);
    const auto found = std::ranges::find_if(
        names, [&](const QRegularExpression& name) { return letters.contains(name); });
    return deploymentHeadings().value(found - names.begin(), heading.simplified());
}

/// The cells of a file, with the row of its headings.
struct HeadedGrid {
    CellGrid grid{};
    QChar separator{};
    std::size_t row = 0;
    /// How many of those headings are ours. Zero if there is no `folder`.
    qsizetype known = 0;
    QStringList warnings{};

    void findHeadings() {
        for (std::size_t index = 0; index < std::min(grid.size(), longestPreamble); ++index) {
            QStringList ours = grid[index].cells();
            std::ranges::transform(ours, ours.begin(), meaningOf);
            ours.removeIf([](const QString& one) { return !deploymentHeadings().contains(one); });
            if (ours.contains("folder") && ours.size() > known) {
                known = ours.size();
                row = index;
            }
        }
    }
};

HeadedGrid headedGridOf(const QByteArray& bytes, const QString& codePage, const Task& task) {
    std::vector<HeadedGrid> readings;
    if (bytes.startsWith("PK\x03\x04")) {
        for (CellGrid& sheet : xlsxSheets(bytes, task)) {
            readings.push_back({std::move(sheet)});
        }
    } else {
        QStringList warnings;
        const QString text = decodeText(bytes, warnings, codePage);
        for (const QChar separator : QStringView(u",;\t|")) {
            HeadedGrid& reading = readings.emplace_back();
            reading.warnings = warnings;
            reading.grid = separatedCells(text, {separator}, reading.warnings, task);
            reading.separator = separator;
        }
    }
    std::ranges::for_each(readings, &HeadedGrid::findHeadings);
    const auto best = std::ranges::max_element(readings, {}, &HeadedGrid::known);
    if (best == readings.end() || best->known == 0) {
        throw Error("a table of deployments needs a column \"folder\". It may also have " +
                    deploymentHeadings().mid(1).join(", ").toStdString() + ".");
    }
    return std::move(*best);
}

Error errorAt(const CellGrid::Row& row, const QString& text) {
    return Error(QString("line %1: %2").arg(QString::number(row.line()), text).toStdString());
}

QStringList meaningsOf(const CellGrid::Row& row, QStringList& warnings) {
    static const QRegularExpression alike("^(lat|lon|clock|utc|gps|coord)|zone|offset|drift");
    QStringList meanings;
    for (const QString& heading : row.cells()) {
        const QString meaning = meaningOf(unguardFormula(heading));
        if (!meaning.isEmpty() && meanings.contains(meaning, Qt::CaseInsensitive)) {
            throw errorAt(row, "two columns are both \"" + meaning + "\".");
        }
        if (!deploymentHeadings().contains(meaning) && lettersOf(heading).contains(alike)) {
            warnings << QString("The column \"%1\" is kept as text, and changes no place or time. "
                                "Those that do are %2.")
                            .arg(meaning, deploymentHeadings().mid(2).join(", "));
        }
        meanings << meaning;
    }
    return meanings;
}

Deployment deploymentIn(const CellGrid::Row& row, const QStringList& headings, QChar separator) {
    if (row.size() > headings.size()) {
        throw errorAt(row, "it has more cells than there are headings. A number with a decimal "
                           "comma needs quotation marks in a table that commas separate.");
    }
    Deployment deployment;
    for (qsizetype column = 0; column < headings.size(); ++column) {
        try {
            if (!headings[column].isEmpty()) { // R and pandas number their rows under no heading
                setDeploymentCell(deployment, headings[column],
                                  unguardFormula(row[column].toString()), separator);
            }
        } catch (const Error& error) {
            throw errorAt(row, headings[column] + ' ' + error.what());
        }
    }
    if (deployment.folder.isEmpty()) {
        throw errorAt(row, "it names no folder. For all folders, write a full stop.");
    }
    return deployment;
}

} // namespace

DeploymentTable parseDeployments(const QByteArray& bytes, const QString& codePage,
                                 const Task& task) {
    const HeadedGrid source = headedGridOf(bytes, codePage, task);
    DeploymentTable table{.warnings = source.warnings};
    const QStringList headings = meaningsOf(source.grid[source.row], table.warnings);
    QHash<QStringList, std::size_t> places;
    for (std::size_t index = source.row + 1; index < source.grid.size(); ++index) {
        task.checkpoint();
        const CellGrid::Row row = source.grid[index];
        if (row.cells() == source.grid[source.row].cells()) { // as where tables were joined
            continue;
        }
        Deployment deployment = deploymentIn(row, headings, source.separator);
        const QStringList steps = foldedSteps(deployment.folder);
        if (places.contains(steps)) {
            if (table.rows[places[steps]] != deployment) {
                throw errorAt(row, "the folder \"" + deployment.folder +
                                       "\" has another row already. Give each deployment a folder "
                                       "of its own.");
            }
            continue;
        }
        if (deployment.latitude.has_value() != deployment.longitude.has_value()) {
            table.warnings
                << QString("Line %1 has only one of latitude and longitude.").arg(row.line());
        }
        places.insert(steps, table.rows.size());
        table.rows.push_back(std::move(deployment));
    }
    if (table.rows.empty()) {
        throw Error("it has headings, but no deployments.");
    }
    return table;
}

DeploymentTable readDeployments(const QString& path, const QString& codePage, const Task& task) {
    const QByteArray bytes = readAtMost(path, maxDeploymentBytes, "a table of deployments");
    return namingFile(path, [&] { return parseDeployments(bytes, codePage, task); });
}

void writeDeployments(const QString& path, const std::vector<Deployment>& rows) {
    const QStringList headings = headingsOf(rows);
    PlainLines lines(path);
    lines.add(headings);
    for (Deployment row : rows) {
        for (QString* zone : {&row.timeZone, &row.clockZone}) {
            // A spreadsheet would take a bare offset for a formula or a time of day.
            zone->prepend(zone->startsWith('+') || zone->startsWith('-') ? "UTC" : "");
        }
        QStringList cells;
        for (const QString& heading : headings) {
            cells << deploymentCell(row, heading);
        }
        lines.add(cells);
    }
    writeTogether({lines.output()});
}

} // namespace chirpscope
