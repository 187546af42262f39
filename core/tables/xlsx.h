#pragma once

#include "core/tables/event_rows.h"
#include "core/tables/table_writer.h"

namespace chirpscope {

/// The author of the workbooks that we write, until a spreadsheet saves them again.
inline constexpr const char* workbookAuthor = "Chirpscope";
/// Below the headings.
inline constexpr std::size_t mostExcelRows = 1'048'575;

/// The first sheet of an Excel workbook that holds events. Its row numbers stand for lines.
EventRows xlsxRows(const QByteArray& bytes, const Task& task);

/// The cells of each of its sheets, for a table that holds no events.
std::vector<CellGrid> xlsxSheets(const QByteArray& bytes, const Task& task);

/// A workbook of one sheet, in which text is never a formula.
QByteArray xlsxBytes(const TableExport& content, QStringList& warnings, const Task& task);
/// The same for lines of cells between `workbookSeparator`s, the first of which holds the headings.
/// Text must be written by textCell(), since any other cell is a number if it can be.
QByteArray xlsxOfLines(const QByteArray& lines);

} // namespace chirpscope
