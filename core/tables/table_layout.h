#pragma once

#include "core/tables/event_rows.h"

namespace chirpscope {

/// What the first rows of a grid show it to be.
struct TableLayout {
    /// From the least convincing to the most.
    enum class Kind { Nothing, Unknown, TimesFirst, Headed };

    Kind kind = Kind::Nothing;
    /// The row of the headings, or the first with times.
    std::size_t row = 0;
    /// For telling which of two unknown layouts is the likelier.
    qsizetype regularCells = 0;
    bool isRaven = false;
    /// Whether the text begins with a quote, as R's does.
    bool startsQuoted = false;

    bool isBetterThan(const TableLayout& other) const {
        if (kind == Kind::Headed && other.kind == kind) { // later headings may be a cell's text
            return row < other.row;
        }
        return std::pair{kind, regularCells} > std::pair{other.kind, other.regularCells};
    }
};

/// As many rows as layoutOf() looks at.
inline constexpr std::size_t layoutRows = 60;

TableLayout layoutOf(const CellGrid& grid);

/// Gives the columns of `grid` their meanings. `separator` is null for a spreadsheet.
EventRows rowsInLayout(CellGrid grid, const TableLayout& layout, QChar separator, const Task& task);

} // namespace chirpscope
