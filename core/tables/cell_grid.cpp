#include "core/tables/cell_grid.h"

#include "core/tables/table_limits.h"

namespace chirpscope {

QStringList CellGrid::Row::cells() const {
    QStringList all;
    for (qsizetype index = 0; index < size(); ++index) {
        all << (*this)[index].toString();
    }
    return all;
}

void CellGrid::add(qsizetype line, std::span<const QStringView> cells) {
    const auto given = static_cast<quint16>(std::min<qint64>(std::ssize(cells), maxTableColumns));
    while (!cells.empty() && cells.back().isEmpty()) {
        cells = cells.first(cells.size() - 1);
    }
    if (cells.empty()) {
        return;
    }
    checkLimit(std::ssize(cells), maxTableColumns, "columns", line);
    checkLimit(std::ssize(lines_), maxTableRows, "rows"); // the headings come on top
    checkLimit(std::ssize(cellEdges_), maxTableCells, "cells");
    checkLimit(text_.size(), maxTableBytes, "characters");
    for (const QStringView cell : cells) {
        text_ += cell;
        cellEdges_.push_back(static_cast<quint32>(text_.size()));
    }
    rowEdges_.push_back(static_cast<quint32>(cellEdges_.size() - 1));
    givenWidths_.push_back(given);
    lines_.push_back(static_cast<quint32>(line));
    width_ = std::max<qsizetype>(width_, std::ssize(cells));
}

void CellGrid::add(qsizetype line, const QStringList& cells) {
    add(line, std::vector<QStringView>(cells.begin(), cells.end()));
}

CellGrid::Row CellGrid::operator[](std::size_t index) const {
    Row row;
    row.text_ = text_;
    row.edges_ = std::span(cellEdges_)
                     .subspan(rowEdges_[index], rowEdges_[index + 1] - rowEdges_[index] + 1);
    row.line_ = lines_[index];
    return row;
}

} // namespace chirpscope
