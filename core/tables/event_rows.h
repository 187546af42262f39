#pragma once

#include "core/tables/cell_grid.h"
#include "core/tables/column_map.h"
#include "core/tables/table_reader.h"

#include <memory>

namespace chirpscope {

/// A table of any format, once it is cut into cells. Copies share the cells, so that other
/// meanings for the columns are cheap to try.
struct EventRows {
    /// For people: "Raven selection table".
    QString format{};
    QStringList headings{};
    ColumnMap columns{};
    std::shared_ptr<const CellGrid> cells = std::make_shared<CellGrid>();
    /// The rows before this are titles and headings.
    std::size_t firstRow = 0;
    QChar separator{};
    /// What "1,250" and "1.250" hold. If it is null, the table's other numbers decide.
    QChar decimalMark{};
    /// Whether text cells may carry guardFormula()'s apostrophe.
    bool formulasGuarded = false;
    /// Whether equal ends are the format's way to mark a point, rather than a slip.
    bool marksPoints = false;
    /// Whether the text is not Unicode, and its code page was guessed. The first warning says so.
    bool guessedCodePage = false;
    TableScale scale = TableScale::LikelyReal;
    /// The column that was taken for the recordings' only because its cells end like their names.
    qsizetype guessedFileColumn = -1;
    QStringList warnings{};
    /// Guesses about the columns that a person should look at.
    QStringList doubts{};

    std::size_t size() const { return cells->size() - firstRow; }
    CellGrid::Row operator[](std::size_t index) const { return (*cells)[firstRow + index]; }

    void doubt(const QString& text) {
        warnings << text;
        doubts << text;
    }
    /// Takes back the doubts and their warnings, once a person has looked at the columns.
    void settleDoubts() {
        warnings.removeIf([this](const QString& text) { return doubts.contains(text); });
        doubts.clear();
    }

    /// For formats without headings of their own: `headings` are ours, and say what `cells` mean.
    static EventRows under(const QString& format, const QStringList& headings, CellGrid cells);
};

/// Cuts up a table, which need not have known headings. Throws Error, with no file name, if the
/// bytes are no table at all or are past a limit. `codePage` is as for decodeText().
EventRows cutTable(const QByteArray& bytes, const Task& task = {}, const QString& codePage = {});

/// Turns rows into events. A row that cannot be used becomes a warning with its line. Throws Error,
/// with no file name, if the columns place no events or no row can be used. fitToRecordings() comes
/// next.
TableImport eventsFrom(const EventRows& source, const Task& task = {});

} // namespace chirpscope
