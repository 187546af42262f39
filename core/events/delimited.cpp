#include "core/events/delimited.h"

#include "core/base/number_text.h"

#include <algorithm>

namespace chirpscope {
namespace {

bool looksLikeFormula(QStringView text) {
    while (text.startsWith('\'')) { // text that already looks guarded needs a guard of its own
        text = text.mid(1);
    }
    return text.size() > 1 && QStringView(u"=+-@").contains(text.front()) &&
           !parseNumber(text.toUtf8().toStdString());
}

} // namespace

std::optional<Row> RowReader::next() {
    while (position_ < text_.size()) {
        Row row{line_, {}};
        for (bool more = true; more; ++position_) {
            row.cells << readCell();
            more = position_ < text_.size() && text_[position_] == separator_;
        }
        ++line_;
        if (!std::ranges::all_of(row.cells, &QString::isEmpty)) {
            return row;
        }
    }
    return std::nullopt;
}

bool RowReader::endsCell(qsizetype index) const {
    return index >= text_.size() || text_[index] == separator_ || text_[index] == '\n';
}

qsizetype RowReader::pastSpaces(qsizetype index) const {
    while (!endsCell(index) && text_[index].isSpace()) {
        ++index;
    }
    return index;
}

QString RowReader::readCell() {
    if (auto quoted = readQuotedCell()) {
        return *quoted;
    }
    const qsizetype start = position_;
    while (!endsCell(position_)) {
        ++position_;
    }
    return text_.sliced(start, position_ - start).trimmed().toString();
}

std::optional<QString> RowReader::readQuotedCell() {
    const qsizetype open = pastSpaces(position_);
    if (open >= text_.size() || text_[open] != '"') {
        return std::nullopt;
    }
    qsizetype close = text_.indexOf('"', open + 1);
    while (close >= 0 && text_.mid(close + 1).startsWith('"')) {
        close = text_.indexOf('"', close + 2);
    }
    if (close < 0 || !endsCell(pastSpaces(close + 1))) {
        return std::nullopt;
    }
    const QStringView inside = text_.sliced(open + 1, close - open - 1);
    if (!multiLineCells && inside.contains('\n')) {
        return std::nullopt;
    }
    line_ += inside.count('\n');
    position_ = pastSpaces(close + 1);
    return inside.toString().replace("\"\"", "\"");
}

QString quotedCell(const QString& text, QChar separator) {
    const bool plain = text.trimmed().size() == text.size() &&
                       std::ranges::none_of(text, [separator](QChar letter) {
                           return letter == separator || QStringView(u"\"\n\r").contains(letter);
                       });
    return plain ? text : '"' + QString(text).replace('"', "\"\"") + '"';
}

QString guardFormula(const QString& text) {
    return looksLikeFormula(text) ? '\'' + text : text;
}

QString unguardFormula(const QString& text) {
    return text.startsWith('\'') && looksLikeFormula(text) ? text.mid(1) : text;
}

} // namespace chirpscope
