#pragma once

#include <QStringList>

#include <span>
#include <vector>

namespace chirpscope {

/// The cells of a table, as text in one buffer: a million rows take little more than their letters.
class CellGrid {
public:
    /// Valid until the grid changes.
    class Row {
    public:
        /// Where the row starts in its file, from 1.
        qsizetype line() const { return line_; }
        /// Up to the last cell that holds anything.
        qsizetype size() const { return std::ssize(edges_) - 1; }
        /// Empty past the end of the row, and for a negative index.
        QStringView operator[](qsizetype index) const {
            return index < 0 || index >= size()
                       ? QStringView()
                       : text_.sliced(edges_[index], edges_[index + 1] - edges_[index]);
        }
        QStringList cells() const;

    private:
        friend class CellGrid;

        QStringView text_;
        std::span<const quint32> edges_;
        qsizetype line_ = 0;
    };

    /// A row with nothing in it is not kept. Throws Error past the limits of a table.
    void add(qsizetype line, std::span<const QStringView> cells);
    void add(qsizetype line, const QStringList& cells);

    std::size_t size() const { return lines_.size(); }
    /// How many cells row `index` was given, with the empty ones at its end.
    qsizetype givenWidth(std::size_t index) const { return givenWidths_[index]; }
    /// That of the longest row.
    qsizetype width() const { return width_; }
    Row operator[](std::size_t index) const;

private:
    QString text_;
    /// Of the cells in `text_`, and of the rows in `cellEdges_`.
    std::vector<quint32> cellEdges_{0};
    std::vector<quint32> rowEdges_{0};
    std::vector<quint32> lines_;
    std::vector<quint16> givenWidths_;
    qsizetype width_ = 0;
};

} // namespace chirpscope
