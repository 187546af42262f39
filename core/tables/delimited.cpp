#include "core/tables/delimited.h"

#include "core/base/number_text.h"
#include "core/tables/table_limits.h"

#include <QRegularExpression>

#include <algorithm>

namespace chirpscope {
namespace {

bool looksLikeFormula(QStringView text) {
    // Text that already looks guarded needs a guard of its own, and a spreadsheet skips line ends.
    while (!text.isEmpty() && QStringView(u"'\t\r\n").contains(text.front())) {
        text = text.mid(1);
    }
    return text.size() > 1 && QStringView(u"=+-@").contains(text.front()) &&
           !parseNumber(text.toUtf8().toStdString());
}

class RowCutter {
public:
    RowCutter(QStringView text, CellSyntax syntax, QStringList& warnings)
        : text_(text), syntax_(syntax), warnings_(warnings) {}

    bool atEnd() const { return position_ >= text_.size(); }
    double progress() const {
        return static_cast<double>(position_) / static_cast<double>(text_.size());
    }

    void cutRowInto(CellGrid& grid) {
        const qsizetype line = line_;
        const qsizetype start = position_;
        cells_.clear();
        unescaped_.clear();
        for (bool more = true; more; ++position_) {
            cells_.push_back(readCell());
            checkLimit(position_ - start, maxLineCharacters, "characters in a row", line);
            more = !atEnd() && text_[position_] == syntax_.separator;
        }
        ++line_;
        grid.add(line, cells_);
    }

private:
    bool endsCell(qsizetype index) const {
        return index >= text_.size() || text_[index] == syntax_.separator || text_[index] == '\n';
    }

    qsizetype pastSpaces(qsizetype index) const {
        while (!endsCell(index) && text_[index].isSpace()) {
            ++index;
        }
        return index;
    }

    QStringView readCell() {
        if (const auto inside = readQuotedCell()) {
            if (!inside->contains('"')) {
                return *inside;
            }
            unescaped_ << inside->toString().replace("\"\"", "\"");
            return unescaped_.back();
        }
        const qsizetype start = position_;
        while (!endsCell(position_)) {
            ++position_;
        }
        return text_.sliced(start, position_ - start).trimmed();
    }

    std::optional<QStringView> readQuotedCell() {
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
        if (syntax_.keepsPlainQuotes && !inside.contains('"')) {
            return std::nullopt;
        }
        if (const qsizetype breaks = inside.count('\n'); breaks > 0) {
            if (!syntax_.multiLineCells && inside.contains(syntax_.separator)) {
                return std::nullopt;
            }
            warnIfItHoldsRows(inside, breaks);
            line_ += breaks;
        }
        position_ = pastSpaces(close + 1);
        return inside;
    }

    /// A stray quote closed by another in the same column leaves a row's worth of cells before it.
    void warnIfItHoldsRows(QStringView inside, qsizetype breaks) {
        const QStringView lastLine = inside.sliced(inside.lastIndexOf('\n') + 1);
        if (cells_.size() >= 2 && lastLine.count(syntax_.separator) == std::ssize(cells_) &&
            std::ranges::count_if(lastLine, [](QChar letter) { return letter.isDigit(); }) >= 2) {
            warnings_ << QString("Lines %1 to %2 are read as one row, because a quote opens on the "
                                 "first and closes on the last.")
                             .arg(line_)
                             .arg(line_ + breaks);
        }
    }

    QStringView text_;
    CellSyntax syntax_;
    QStringList& warnings_;
    qsizetype position_ = 0;
    qsizetype line_ = 1;
    std::vector<QStringView> cells_;
    /// Owns those of `cells_` that are not in `text_` as they stand.
    QStringList unescaped_;
};

} // namespace

CellGrid separatedCells(QStringView text, CellSyntax syntax, QStringList& warnings,
                        const Task& task, std::size_t rows) {
    CellGrid grid;
    RowCutter cutter(text, syntax, warnings);
    for (std::size_t count = 0; !cutter.atEnd() && grid.size() < rows; ++count) {
        if (count % 1024 == 0) {
            task.report(cutter.progress());
        }
        cutter.cutRowInto(grid);
    }
    return grid;
}

QString quotedCell(const QString& text, QChar separator) {
    const bool plain = text.trimmed().size() == text.size() &&
                       std::ranges::none_of(text, [separator](QChar letter) {
                           return letter == separator || QStringView(u"\"\n\r").contains(letter);
                       });
    return plain ? text : '"' + QString(text).replace('"', "\"\"") + '"';
}

bool quotesEveryLabel(const QString& text) {
    static const QRegularExpression bareLabel(R"(^[^\t\n]*\t[^\t\n]*\t(?!(".*"|NA)(\t.|$)))",
                                              QRegularExpression::MultilineOption);
    return !text.contains(bareLabel);
}

QString guardFormula(const QString& text) {
    return looksLikeFormula(text) ? '\'' + text : text;
}

QString unguardFormula(const QString& text) {
    return text.startsWith('\'') && looksLikeFormula(text) ? text.mid(1) : text;
}

} // namespace chirpscope
