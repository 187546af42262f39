#pragma once

#include "core/tables/column_map.h"

#include <vector>

// The headings that the reader knows, as data: the usual ones, and those of particular programs.
// All are written as plainHeading() gives them.
namespace chirpscope {

struct HeadingUnit {
    QString suffix;
    /// The power of ten that turns the unit into seconds or Hz.
    int exponent = 0;
    bool isSamples = false;
};

/// The headings that have one meaning. Each is a stem followed by a unit.
struct HeadingNames {
    ColumnMap::Role role;
    /// The most trusted first. With none, a program's tables have no column of this meaning.
    QStringList stems{};
    std::vector<HeadingUnit> units{{""}};
    /// Whether the column also stays as one of the user's own.
    bool kept = false;
};

/// How one program's tables differ from the usual reading.
struct KnownProgram {
    QString name;
    /// Its tables have each of these headings. Bars separate a heading's alternatives.
    QStringList signs;
    /// Whether the signs count only in a table where no usual heading gives the begin. The
    /// meanings then leave alone what the usual headings have settled, apart from the times.
    bool isLastResort = false;
    std::vector<HeadingNames> meanings{};
    ColumnMap::Dialect dialect = ColumnMap::Dialect::Plain;
    ColumnMap::LabelForm labelForm = ColumnMap::LabelForm::Whole;
    int firstChannel = 1;
    /// The duration of every event, if the program states none.
    double windowSeconds = 0;
    /// Whether it writes events with no duration on purpose.
    bool marksPoints = false;
    /// Whether columns that look like a label or a band, and have no meaning here, are known to
    /// be something else.
    bool explainsAllColumns = false;
    /// Whether its rows are a classifier's proposals.
    bool isClassifier = false;
    /// The label of the row that it writes for a recording in which nothing was found.
    QString placeholder{};
};

/// A later entry for a role takes over from an earlier one.
const std::vector<HeadingNames>& usualHeadings();
/// Times in samples, which are used only if they are asked for or the table has no others.
const std::vector<HeadingNames>& sampleHeadings();

/// The programs whose signs are among `headings`. The first one decides what the columns mean.
std::vector<const KnownProgram*> programsWriting(const QStringList& headings);

/// The classifier that writes these headings, such as "BirdNET". Empty if it is not known.
QString classifierOf(const QStringList& headings);

} // namespace chirpscope
