#pragma once

#include "core/base/qt/output_file.h"

#include <QStringList>

#include <optional>

namespace chirpscope {

/// Builds the text of a plain table of words and numbers, a row or a cell at a time.
class PlainLines {
public:
    /// For a .csv, a .tsv or an .xlsx, or with no path for standard output.
    explicit PlainLines(QString path);

    /// `words` stay text in a spreadsheet, and `numbers` are written as they are.
    void add(const QStringList& words, const QByteArrayList& numbers = {});
    PlainLines& texts(const QStringList& words);
    /// Infinity is written as R and pandas read it.
    PlainLines& number(std::optional<double> value);
    PlainLines& count(std::size_t value);
    /// Ends the row, which must have a cell.
    void end() { text_.back() = '\n'; }

    const QByteArray& text() const { return text_; }
    Output output() const;

private:
    PlainLines& cell(const QByteArray& bytes);

    QString path_;
    char separator_;
    QByteArray text_;
};

} // namespace chirpscope
