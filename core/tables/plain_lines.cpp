#include "core/tables/plain_lines.h"

#include "core/base/number_text.h"
#include "core/tables/plain_table.h"

#include <cmath>

namespace chirpscope {

PlainLines::PlainLines(QString path) : path_(std::move(path)), separator_(separatorFor(path_)) {}

void PlainLines::add(const QStringList& words, const QByteArrayList& numbers) {
    texts(words);
    for (const QByteArray& bytes : numbers) {
        cell(bytes);
    }
    if (words.empty() && numbers.empty()) {
        cell({});
    }
    end();
}

PlainLines& PlainLines::texts(const QStringList& words) {
    for (const QString& word : words) {
        cell(textCell(word, separator_));
    }
    return *this;
}

PlainLines& PlainLines::number(std::optional<double> value) {
    return cell(!value ? "" : *value == HUGE_VAL ? "Inf" : exactText(*value).c_str());
}

PlainLines& PlainLines::count(std::size_t value) {
    return cell(QByteArray::number(static_cast<qulonglong>(value)));
}

PlainLines& PlainLines::cell(const QByteArray& bytes) {
    text_.append(bytes).append(separator_);
    return *this;
}

Output PlainLines::output() const {
    return plainTableOutput(path_, [text = text_](const TextSink& sink) { sink(text); });
}

} // namespace chirpscope
