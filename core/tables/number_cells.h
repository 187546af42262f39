#pragma once

#include <QString>

#include <optional>

namespace chirpscope {

/// Whether a cell is empty, or is "NA" or the like.
bool marksNoValue(const QString& cell);

/// Sums and differences of decimals carry a binary error, which would be written out in full.
double toNanoseconds(double seconds);

/// Reads the numbers of one table. Whether "1,250" is above a thousand depends on the table, so
/// every number is shown to observe() before any is read.
class NumberCells {
public:
    /// `decimalMark` settles the matter, unless it is null.
    explicit NumberCells(QChar separator, QChar decimalMark = {})
        : separator_(separator), decimalMark_(decimalMark) {}

    void observe(QStringView cell);

    /// Empty for a blank, "NA" or the like. With `clock`, also takes m:ss and h:mm:ss as seconds.
    /// Throws Error, saying what is wrong with the text, for anything else.
    std::optional<double> read(QStringView cell, bool clock = false) const;

    bool usesCommas() const {
        return decimalMark_.isNull() ? sawDecimalComma_ && !sawDecimalPoint_ : decimalMark_ == ',';
    }

private:
    QChar decimalMarkOf(const QString& text) const;

    QChar separator_;
    QChar decimalMark_;
    bool sawDecimalPoint_ = false;
    bool sawDecimalComma_ = false;
};

} // namespace chirpscope
