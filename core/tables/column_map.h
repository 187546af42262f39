#pragma once

#include <QStringList>

#include <array>

namespace chirpscope {

/// A heading in lower case with only its letters and digits, so that "Begin Time (s)" equals
/// R's "Begin.Time..s.".
QString plainHeading(const QString& heading);
QStringList plainHeadings(const QStringList& headings);

struct KnownProgram;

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
        /// The label of rows that have no other.
        SecondLabel,
        /// Goes before the file's name.
        Folder,
        /// When the recording began. After a place's name, it makes the file's: A1_20240503_050000.
        FileStart,
        RoleCount
    };

    struct Column {
        qsizetype index = -1;
        /// The power of ten that turns the column's unit into seconds or Hz.
        int exponent = 0;
        /// Whether it also stays as an extra column, since it says more than the event does.
        bool kept = false;
        /// Whether its times are counts of samples, which only the recording can turn into seconds.
        bool inSamples = false;
        /// Whether a person gave it this meaning.
        bool isNamed = false;

        bool operator==(const Column&) const = default;
    };
    /// Whose headings these are.
    enum class Dialect { Plain, Own, Raven, Kaleidoscope };

    /// Which part of a cell is the label.
    enum class LabelForm { Whole, AfterScientificName, BeforeScore };
    /// What the reader had to guess about the times: nothing, that they are seconds, or also which
    /// columns hold them.
    enum class TimeGuess { None, Unit, Columns };

    /// The program whose headings these are, or null.
    const KnownProgram* program = nullptr;
    Dialect dialect = Dialect::Plain;
    LabelForm labelForm = LabelForm::Whole;
    /// In place of a label column, a table may have one for each label, with 1 where it applies.
    QList<qsizetype> labelFlags;
    TimeGuess timeGuess = TimeGuess::None;
    /// The number that the table gives to the first channel.
    int firstChannel = 1;
    /// The column of the date and time at which events begin, if Begin or End holds such times.
    qsizetype clockBegin = -1;
    /// The duration of every event, for a detector that states none; else 0.
    double windowSeconds = 0;

    static bool isTime(Role role) { return role == Begin || role == End || role == Duration; }

    /// Matches headings in any order, letter case and punctuation.
    static ColumnMap fromHeadings(const QStringList& headings);

    /// Gives the column `heading` the meaning that the heading `meaning` would have: "low_khz".
    /// Returns that role. Throws SettingError if there is no such meaning, and Error if there is no
    /// such column.
    Role assign(const QString& meaning, const QString& heading, const QStringList& headings);
    /// Gives `role` to `column`, which may be none, and takes any other role from it. Only a column
    /// that a person names as both the begin and the end keeps both, and then holds points.
    void assign(Role role, Column column);

    bool has(Role role) const { return columns_[role].index >= 0; }
    const Column& operator[](Role role) const { return columns_[role]; }
    Column& operator[](Role role) { return columns_[role]; }

    bool placesEvents() const {
        return has(Begin) && (has(End) || has(Duration) || windowSeconds > 0);
    }
    bool holdsPoints() const { return has(End) && columns_[End].index == columns_[Begin].index; }
    /// Whether only the recordings' start times can place the events.
    bool isByClock() const { return clockBegin >= 0 && columns_[Begin].index == clockBegin; }
    /// Whether the column at `index` becomes part of an event, rather than an extra column.
    bool uses(qsizetype index) const;

    bool operator==(const ColumnMap&) const = default;

private:
    std::array<Column, RoleCount> columns_;
};

} // namespace chirpscope
