#pragma once

#include "core/audio/clock_time.h"
#include "core/base/error.h"
#include "core/tables/event_rows.h"
#include "core/tables/number_cells.h"

#include <QHash>

namespace chirpscope {

/// Whether the row begins with a word such as "total".
bool seemsASummary(const CellGrid::Row& row);

/// Turns one row at a time into an event.
class RowParser {
    using enum ColumnMap::Role;

public:
    using Row = CellGrid::Row;

    /// `source` must outlive it.
    RowParser(const EventRows& source, const Task& task);
    QStringList extraColumns() const;
    /// Tables joined end to end repeat their headings.
    bool repeatsHeadings(const Row& row) const;
    /// Whether the row only says that nothing was found.
    bool isSilent(const Row& row) const;
    /// The headings of the label flags that are set. Throws Error for a cell that is no flag.
    QStringList flaggedLabels(const Row& row) const;
    QString fileOf(const Row& row);
    /// Throws Error with the cause.
    Event parse(const Row& row);
    /// When each file begins along the joined files, by the rows that were parsed.
    QMap<QString, double> fileStarts() const;

private:
    void nameExtraColumns(const std::vector<bool>& filled);
    QString text(QStringView cell) const;
    /// One copy of a text that many rows hold.
    QString shared(QStringView cell);
    QString idOf(const Row& row) const;
    /// An accent may be one character with its letter, or follow it. Labels get the first form, so
    /// that those which look alike are equal.
    static QString composed(const QString& label);
    void readLabel(const Row& row, Event& event);
    /// A cell's number as text, and the power of ten of its unit: its own, else its column's.
    std::pair<QStringView, int> quantity(const Row& row, ColumnMap::Role role) const;
    Error wrong(ColumnMap::Role role, const std::string& what) const;
    std::optional<double> number(const Row& row, ColumnMap::Role role) const;
    double required(const Row& row, ColumnMap::Role role) const;
    int channelOf(const Row& row) const;
    ClockTime clockAt(const Row& row, qsizetype column) const;
    /// The end, or for want of one in seconds, the duration.
    double endOrDuration(const Row& row) const;
    Interval timeOf(const Row& row) const;
    /// Raven's times run along the joined files, and it prints the offset with fewer decimals: in
    /// the first file, the begin time is the more exact of the two.
    void placeInFile(const Row& row, Event& event);
    void readBand(const Row& row, Event& event) const;

    const EventRows& source_;
    const ColumnMap& columns_;
    NumberCells numbers_;
    /// The name of each column that is an extra; empty for the rest.
    QStringList extras_;
    std::vector<bool> holdsWords_;
    /// The column for the scores that stand in the labels, if they do.
    QString scoreHeading_;
    QHash<QStringView, QString> sharedTexts_;
    QHash<QStringView, QString> labels_;
    /// The least and the greatest start that a file's rows give it.
    QHash<QString, Interval> shifts_;
};

} // namespace chirpscope
