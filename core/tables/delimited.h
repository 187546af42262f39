#pragma once

#include "core/base/task.h"
#include "core/tables/cell_grid.h"

#include <limits>

namespace chirpscope {

struct CellSyntax {
    QChar separator;
    /// Whether any quoted cell may run over several lines, as in CSV. If not, only one that holds
    /// no separator may, since that cannot have swallowed a row.
    bool multiLineCells = true;
    /// Whether the quotes around a cell are part of its text, as they are in Audacity's labels.
    /// They never are if it holds doubled quotes, which Chirpscope 0.2 wrote there too.
    bool keepsPlainQuotes = false;
};

/// Cuts text whose lines end in "\n" into cells, as far as `rows` rows. Cells are trimmed unless
/// quoted. A quote that does not close at the end of a cell is ordinary text, as it is in Raven's
/// and Audacity's files. Warns of a pair of quotes that seems to have swallowed rows.
CellGrid separatedCells(QStringView text, CellSyntax syntax, QStringList& warnings,
                        const Task& task,
                        std::size_t rows = std::numeric_limits<std::size_t>::max());

/// `text`, quoted if separatedCells(), R or pandas would otherwise change or split it.
QString quotedCell(const QString& text, QChar separator);

/// Whether lines of a begin, an end and a label have quotes around every label, as R writes them.
bool quotesEveryLabel(const QString& text);

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
QString guardFormula(const QString& text);
/// Undoes guardFormula().
QString unguardFormula(const QString& text);

} // namespace chirpscope
