#include "core/tables/plain_lines.h"

#include "core/tables/delimited.h"
#include "core/tables/plain_table.h"

namespace chirpscope {

PlainLines::PlainLines(QString path) : path_(std::move(path)), separator_(separatorFor(path_)) {}

void PlainLines::add(const QStringList& words, const QByteArrayList& numbers) {
    // A workbook is made from lines that are split at every tab.
    const bool onOneLine = path_.endsWith(".xlsx", Qt::CaseInsensitive);
    QByteArrayList cells;
    for (QString word : words) {
        if (onOneLine) {
            word.replace('\n', ' ').replace('\t', ' ');
        }
        cells << quotedCell(guardFormula(word), QChar(separator_)).toUtf8();
    }
    text_ += (cells + numbers).join(separator_) + '\n';
}

Output PlainLines::output() const {
    return plainTableOutput(path_, [text = text_](const TextSink& sink) { sink(text); });
}

} // namespace chirpscope
