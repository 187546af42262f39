#pragma once

#include <QStringList>

#include <array>

namespace chirpscope {

/// A heading in lower case with only its letters and digits, so that "Begin Time (s)" equals
/// R's "Begin.Time..s.".
QString plainHeading(const QString& heading);

/// Which column of a table holds which part of an event.
class ColumnMap {
public:
    enum Role {
        Id,
        File,
        Channel,
        Begin,
        End,
        Duration,
        Low,
        High,
        Label,
        View,
        Offset,
        RoleCount
    };

    struct Column {
        qsizetype index = -1;
        /// The power of ten that turns the column's unit into seconds or Hz.
        int exponent = 0;
    };

    /// Matches headings in any order, letter case and punctuation.
    static ColumnMap fromHeadings(const QStringList& headings);

    bool has(Role role) const { return columns_[role].index >= 0; }
    const Column& operator[](Role role) const { return columns_[role]; }
    Column& operator[](Role role) { return columns_[role]; }

    bool placesEvents() const { return has(Begin) && (has(End) || has(Duration)); }
    /// Whether the column at `index` becomes part of an event, rather than an extra column.
    bool uses(qsizetype index) const;

private:
    std::array<Column, RoleCount> columns_;
};

} // namespace chirpscope
