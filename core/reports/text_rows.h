#pragma once

#include "core/base/number_text.h"
#include "core/tables/delimited.h"

#include <QStringList>

#include <cmath>

namespace chirpscope {

/// Writes a table of separated text, cell by cell.
class TextRows {
public:
    explicit TextRows(char separator) : separator_(separator) {}

    TextRows& texts(const QStringList& cells) {
        for (const QString& cell : cells) {
            bytes.append(quotedCell(guardFormula(cell), QChar(separator_)).toUtf8())
                .append(separator_);
        }
        return *this;
    }
    /// Infinity is written as R and pandas read it.
    TextRows& number(std::optional<double> value) {
        if (value) {
            bytes.append(*value == HUGE_VAL ? "Inf" : exactText(*value).c_str());
        }
        bytes.append(separator_);
        return *this;
    }
    TextRows& count(std::size_t value) {
        bytes.append(QByteArray::number(static_cast<qulonglong>(value))).append(separator_);
        return *this;
    }
    /// The row must have a cell.
    void end() { bytes.back() = '\n'; }

    QByteArray bytes;

private:
    char separator_;
};

} // namespace chirpscope
