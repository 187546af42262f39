#pragma once

#include "core/tables/cell_grid.h"
#include "core/tables/column_map.h"
#include "core/tables/table_reader.h"

#include <memory>

namespace chirpscope {

/// Something that the reader guessed about a table's columns, or left unused.
struct Doubt {
    /// Whoever names a column of this meaning settles it. Begin stands for the times, Low for the
    /// band, and RoleCount for the table as a whole.
    ColumnMap::Role about = ColumnMap::RoleCount;
    QString text{};
    /// How to settle it on the command line, if that needs saying.
    QString advice{};
    /// Whether a person should look at the table before it is used. If not, a warning is enough.
    bool needsALook = true;
};

/// What the cells of one column are like, over a whole table.
struct ColumnTraits {
    bool isFilled = false;
    bool hasWords = false;
    bool hasZero = false;
    bool hasOtherThanZero = false;

    auto operator<=>(const ColumnTraits&) const = default;
};

/// A table of any format, once it is cut into cells. Copies share the cells, so that other
/// meanings for the columns are cheap to try.
struct EventRows {
    /// For people: "Raven selection table".
    QString format{};
    QStringList headings{};
    ColumnMap columns{};
    /// What a StudyReading starts from: the meanings that need no other table's cells. It is empty
    /// for a format whose columns are fixed.
    std::optional<ColumnMap> statedColumns{};
    /// One for each heading, if there are `statedColumns`.
    std::vector<ColumnTraits> traits{};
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
    /// Whether the file has no row of headings, so that `headings` are ours.
    bool lacksHeadings = false;
    /// Whether we wrote it, so that no column is other than it seems.
    bool isOurs = false;
    /// The label of rows that only say that nothing was found in a recording.
    QString placeholder{};
    TableScale scale = TableScale::LikelyReal;
    /// The column that was taken for the recordings', although its heading does not say so.
    qsizetype guessedFileColumn = -1;
    QStringList warnings{};
    /// They become warnings of its events, unless a person has settled them.
    std::vector<Doubt> doubts{};

    std::size_t size() const { return cells->size() - firstRow; }
    CellGrid::Row operator[](std::size_t index) const { return (*cells)[firstRow + index]; }

    /// Whether the file column holds only where each recording was made, and another holds when.
    bool namesPlaces() const {
        return columns.has(ColumnMap::FileStart) && guessedFileColumn >= 0 &&
               guessedFileColumn == columns[ColumnMap::File].index;
    }

    void doubt(ColumnMap::Role about, const QString& text, const QString& advice = {}) {
        doubts.push_back({about, text, advice});
    }
    /// A doubt that needs no look.
    void note(ColumnMap::Role about, const QString& text, const QString& advice = {}) {
        doubts.push_back({about, text, advice, false});
    }
    QStringList doubtTexts() const;
    /// Takes back the doubts that a person has settled by naming a column of this meaning.
    void settleDoubts(ColumnMap::Role role);
    /// Takes back all doubts, once a person has looked at the columns.
    void settleDoubts();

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
