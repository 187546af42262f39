#pragma once

#include <QString>

#include <optional>

namespace chirpscope {

/// Reads the numbers of one table. Whether "1,250" is above a thousand depends on the table, so
/// every number is shown to observe() before any is read.
class NumberCells {
public:
    explicit NumberCells(QChar separator) : separator_(separator) {}

    void observe(const QString& cell);

    /// Empty for a blank, "NA" or the like. With `clock`, also takes m:ss and h:mm:ss as seconds.
    /// Throws Error, saying what is wrong with the text, for anything else.
    std::optional<double> read(const QString& cell, bool clock = false) const;

private:
    QChar decimalMarkOf(const QString& text) const;

    QChar separator_;
    bool sawDecimalPoint_ = false;
    bool sawDecimalComma_ = false;
};

} // namespace chirpscope
