#pragma once

#include <QStringList>

#include <optional>

namespace chirpscope {

struct Row {
    /// Where the row starts, from 1.
    qsizetype line = 0;
    QStringList cells;

    /// Empty past the end of the row, and for a negative index.
    QString cell(qsizetype index) const { return cells.value(index); }
};

/// Reads rows of separated cells from text whose lines end in "\n". Cells are trimmed unless
/// quoted. A quote that does not close at the end of a cell is ordinary text, as it is in Raven's
/// and Audacity's files.
class RowReader {
public:
    RowReader(QStringView text, QChar separator) : text_(text), separator_(separator) {}

    /// The next row that has any content.
    std::optional<Row> next();

    /// Whether a quoted cell may run over several lines, as in CSV.
    bool multiLineCells = true;

private:
    QString readCell();
    std::optional<QString> readQuotedCell();
    bool endsCell(qsizetype index) const;
    qsizetype pastSpaces(qsizetype index) const;

    QStringView text_;
    QChar separator_;
    qsizetype position_ = 0;
    qsizetype line_ = 1;
};

/// `text`, quoted if RowReader, R or pandas would otherwise change or split it.
QString quotedCell(const QString& text, QChar separator);

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
QString guardFormula(const QString& text);
/// Undoes guardFormula().
QString unguardFormula(const QString& text);

} // namespace chirpscope
