#include "core/tables/table_layout.h"

#include "core/tables/column_guesses.h"
#include "core/tables/elan.h"
#include "core/tables/known_headings.h"
#include "core/tables/study_reading.h"
#include "core/tables/table_limits.h"

#include <QHash>
#include <QRegularExpression>

namespace chirpscope {
namespace {

bool isNumberLike(QStringView cell) {
    const auto isDigit = [](QChar letter) { return letter.isDigit(); };
    return std::ranges::any_of(cell, isDigit) && cell.front().toLower() != 'e' &&
           std::ranges::all_of(cell, [](QChar letter) {
               return letter.isDigit() || QStringView(u".,:-+eE").contains(letter);
           });
}

bool startsWithTwoTimes(const CellGrid::Row& row) {
    return isNumberLike(row[0]) && isNumberLike(row[1]);
}

/// Empty for anything but a plain number.
std::optional<double> looseNumber(QStringView cell) {
    bool valid = false;
    const double value = cell.toString().replace(',', '.').toDouble(&valid);
    return valid ? std::optional(value) : std::nullopt;
}

/// Kaleidoscope names files without their folder, and recorders use the same names.
void tellNamesakesApart(EventRows& source) {
    const qsizetype folder = source.headings.indexOf(
        QRegularExpression("folder", QRegularExpression::CaseInsensitiveOption));
    QHash<QStringView, QStringView> folders;
    for (std::size_t index = 0; folder >= 0 && index < source.size(); ++index) {
        const CellGrid::Row row = source[index];
        const QStringView name = row[source.columns[ColumnMap::File].index];
        if (folders.value(name, row[folder]) != row[folder]) {
            source.columns[ColumnMap::Folder] = {.index = folder, .kept = true};
            return;
        }
        folders.insert(name, row[folder]);
    }
}

/// R writes the names of its rows with no heading above them.
bool hasRowNames(const EventRows& source) {
    for (std::size_t index = 0; index < source.size(); ++index) {
        if (source.cells->givenWidth(source.firstRow + index) != source.headings.size() + 1 ||
            source[index][0].toLongLong() <= 0) {
            return false;
        }
    }
    return source.cells->width() > source.headings.size();
}

EventRows headedRows(CellGrid grid, const TableLayout& layout, QChar separator) {
    EventRows source{
        .headings = grid[layout.row].cells(), .firstRow = layout.row + 1, .separator = separator};
    // A column may lack its heading. But a row of text with more cells than the row of headings
    // has been split in the wrong place.
    const qsizetype allowed = separator.isNull() ? grid.width() : grid.givenWidth(layout.row);
    source.headings.resize(std::min(allowed, grid.width()));
    source.cells = std::make_shared<CellGrid>(std::move(grid));
    source.columns = ColumnMap::fromHeadings(source.headings);
    if (layout.startsQuoted && source.columns.placesEvents() && hasRowNames(source)) {
        source.headings.prepend("row_name");
        source.columns = ColumnMap::fromHeadings(source.headings);
        source.doubt(ColumnMap::RoleCount,
                     "The rows have one cell more than the headings, so the first is taken "
                     "as a row name, as R writes it.");
    }
    const bool raven = source.columns.has(ColumnMap::View);
    const KnownProgram* program = source.columns.program;
    const bool isOwn = source.columns.dialect == ColumnMap::Dialect::Own;
    const bool isNamed =
        program != nullptr && program->dialect != ColumnMap::Dialect::Raven && !isOwn;
    source.format = raven     ? "Raven selection table"
                    : isNamed ? program->name + " results"
                              : "Table";
    source.marksPoints = program != nullptr && program->marksPoints;
    source.formulasGuarded = !raven && !separator.isNull();
    if (source.columns.dialect == ColumnMap::Dialect::Kaleidoscope) {
        tellNamesakesApart(source);
    }
    // Our own Raven tables are in real time, and have these two straight after the box.
    const bool isOurRaven =
        source.headings.mid(7, 2) == QStringList{"Begin File", "File Offset (s)"};
    source.scale = isOwn                  ? TableScale::Real
                   : raven && !isOurRaven ? TableScale::LikelyHeader
                                          : TableScale::LikelyReal;
    source.isOurs = isOwn || isOurRaven;
    for (const KnownProgram* writer : programsWriting(source.headings)) {
        if (!source.isOurs && source.placeholder.isEmpty()) {
            source.placeholder = writer->placeholder;
        }
    }
    if (isNamed && source.columns.windowSeconds > 0) {
        source.note(
            ColumnMap::RoleCount,
            QString("The table gives no end, so each event is taken to last %1's window of %2 s.")
                .arg(program->name)
                .arg(source.columns.windowSeconds));
    }
    guessColumns(source);
    readOnItsOwn(source);
    return source;
}

/// Names the columns that follow `known` by their place in the file.
QStringList withNumberedColumns(QStringList known, qsizetype width) {
    while (known.size() < width) {
        known << QString("column_%1").arg(known.size() + 1);
    }
    return known;
}

/// Audacity may follow a label with a line that holds a backslash and the band.
CellGrid withBandsInRows(const CellGrid& grid, qsizetype width, const Task& task) {
    CellGrid joined;
    std::vector<QStringView> cells;
    for (std::size_t index = 0; index < grid.size(); ++index) {
        task.checkpoint();
        const CellGrid::Row row = grid[index];
        cells.clear();
        for (qsizetype cell = 0; cell < width; ++cell) {
            cells.push_back(row[cell]);
        }
        if (index + 1 < grid.size() && grid[index + 1][0] == u"\\") {
            ++index;
            cells.insert(cells.end(), {grid[index][1], grid[index][2]});
        }
        joined.add(row.line(), cells);
    }
    return joined;
}

/// Audacity: begin, end, label. BirdNET adds a confidence. Sonic Visualiser: begin, end, low, high,
/// label.
EventRows timesFirstRows(CellGrid grid, std::size_t firstRow, const Task& task) {
    bool hasBandLines = false;
    std::size_t rows = 0;
    std::size_t boxes = 0;
    std::size_t confidences = 0;
    for (std::size_t index = firstRow; index < grid.size(); ++index) {
        const CellGrid::Row row = grid[index];
        hasBandLines = hasBandLines || row[0] == u"\\";
        if (startsWithTwoTimes(row) && ++rows > 0 && isNumberLike(row[3])) {
            const bool fraction = Interval{0, 1}.contains(looseNumber(row[3]).value_or(2));
            confidences += fraction ? 1 : 0;
            boxes += !fraction && isNumberLike(row[2]) ? 1 : 0;
        }
    }
    if (2 * boxes > rows && !hasBandLines) {
        const QStringView time = grid[firstRow][0];
        const bool nineDecimals = time.size() > 10 && time[time.size() - 10] == '.';
        const QStringList headings =
            withNumberedColumns({"Begin", "End", "Low (Hz)", "High (Hz)", "Label"}, grid.width());
        EventRows source = EventRows::under("Sonic Visualiser boxes", headings, std::move(grid));
        if (!nineDecimals) {
            source.doubt(ColumnMap::RoleCount,
                         "The table has no headings. Its columns are taken as begin, end, "
                         "low Hz, high Hz and label, as in Sonic Visualiser's boxes.");
        }
        return source;
    }
    const bool birdNet = 2 * confidences > rows;
    const QStringList known =
        QStringList{"Begin", "End", "Label", "confidence"}.mid(0, birdNet ? 4 : 3);
    QStringList headings = withNumberedColumns(known, grid.width());
    const bool unexplained = headings.size() > known.size();
    if (hasBandLines) {
        grid = withBandsInRows(grid, headings.size(), task);
        headings << "Low (Hz)" << "High (Hz)";
    }
    EventRows source =
        EventRows::under(birdNet ? "BirdNET labels" : "Audacity labels", headings, std::move(grid));
    if (unexplained) {
        source.doubt(ColumnMap::RoleCount,
                     "The table has no headings. Its first columns are taken as begin, end "
                     "and label, as in Audacity's labels.");
    }
    // Audacity gives its seconds decimals. Whole numbers may be milliseconds or samples.
    if (!source[0][1].contains('.') && !source[0][1].contains(',')) {
        source.columns.timeGuess = ColumnMap::TimeGuess::Unit;
    }
    source.lacksHeadings = true;
    readOnItsOwn(source);
    return source;
}

bool seemsHeadings(const CellGrid::Row& row) {
    const QStringList cells = row.cells();
    return cells.size() - cells.count(QString()) >= 2 && std::ranges::none_of(cells, isNumberLike);
}

/// The first row that is as wide as most of those below it.
TableLayout unknownLayout(const CellGrid& grid) {
    if (grid.size() == 1 && seemsHeadings(grid[0])) { // the study's other tables may explain them
        return {TableLayout::Kind::Unknown, 0, grid[0].size()};
    }
    TableLayout best;
    const std::size_t rows = std::min(grid.size(), layoutRows);
    for (std::size_t first = 0; first < std::min(rows, longestPreamble + 1); ++first) {
        const qsizetype width = grid[first].size();
        qsizetype cells = 0;
        for (std::size_t row = first + 1; row < rows; ++row) {
            cells += grid[row].size() >= 2 && grid[row].size() <= width ? grid[row].size() : 0;
        }
        // Headings outweigh any width, or decimal commas would pass for separators.
        cells +=
            seemsHeadings(grid[first]) && cells > 0 ? maxTableColumns * qsizetype{layoutRows} : 0;
        if (cells > best.regularCells) {
            best = {TableLayout::Kind::Unknown, first, cells};
        }
    }
    return best;
}

} // namespace

TableLayout layoutOf(const CellGrid& grid) {
    const std::size_t rows = std::min(grid.size(), longestPreamble + 1);
    for (std::size_t row = 0; row < rows; ++row) {
        if (const auto map = ColumnMap::fromHeadings(grid[row].cells()); map.placesEvents()) {
            return {
                .kind = TableLayout::Kind::Headed, .row = row, .isRaven = map.has(ColumnMap::View)};
        }
    }
    for (std::size_t row = 0; row < rows && !seemsHeadings(grid[row]); ++row) {
        if (startsWithTwoTimes(grid[row])) {
            return {TableLayout::Kind::TimesFirst, row};
        }
    }
    return unknownLayout(grid);
}

EventRows rowsInLayout(CellGrid grid, const TableLayout& layout, QChar separator,
                       const Task& task) {
    using enum TableLayout::Kind;
    if (layout.kind == Nothing) {
        return {};
    }
    if (auto elan =
            layout.kind != TimesFirst ? elanExportRows(grid, layout.row, task) : std::nullopt) {
        return *elan;
    }
    if (layout.kind == Headed || (layout.kind == Unknown && seemsHeadings(grid[layout.row]))) {
        return headedRows(std::move(grid), layout, separator);
    }
    const QStringList numbered = withNumberedColumns({}, grid.width());
    EventRows source = layout.kind == TimesFirst
                           ? timesFirstRows(std::move(grid), layout.row, task)
                           : EventRows::under("Table", numbered, std::move(grid));
    source.separator = separator;
    if (layout.kind == Unknown && std::ranges::any_of(source[0].cells(), namesASoundFile)) {
        source.lacksHeadings = true;
        guessColumns(source);
        readOnItsOwn(source);
    }
    return source;
}

} // namespace chirpscope
