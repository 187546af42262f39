#pragma once

#include <QString>

namespace chirpscope {

/// How a spreadsheet shows a number, as far as that changes what it means.
struct CellFormat {
    enum class Kind { Number, Duration, HoursAndMinutes, Date };

    Kind kind = Kind::Number;
    /// Shown even where they are zeros.
    int decimals = 0;

    /// `code` is empty for one of Excel's own formats, which have only an id.
    static CellFormat of(int id, QString code);

    /// Times, which are held as days, become "h:mm:ss" and dates ISO 8601, even those of which only
    /// the time of day is shown. No digit is rounded away.
    QString text(double value, bool daysFrom1904) const;
};

/// Office writes a character that XML cannot hold as "_x000D_".
QString officeEscaped(const QString& text);
QString officeUnescaped(const QString& text);

} // namespace chirpscope
