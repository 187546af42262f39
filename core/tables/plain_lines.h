#pragma once

#include "core/base/qt/output_file.h"

#include <QStringList>

namespace chirpscope {

/// Builds the text of a plain table whose rows begin with words.
class PlainLines {
public:
    /// For a .csv, a .tsv or an .xlsx, or with no path for standard output.
    explicit PlainLines(QString path);

    /// `words` stay text in a spreadsheet, and `numbers` are written as they are.
    void add(const QStringList& words, const QByteArrayList& numbers = {});
    const QByteArray& text() const { return text_; }
    Output output() const;

private:
    QString path_;
    char separator_;
    QByteArray text_;
};

} // namespace chirpscope
