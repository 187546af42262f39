#include "core/tables/table_limits.h"
#include "core/tables/textgrid.h"

namespace chirpscope {
namespace {

/// Praat reads only the numbers and the quoted texts of a file, and passes over the words between
/// them. The long and the short form therefore hold the same values.
class PraatValues {
public:
    explicit PraatValues(QStringView text) : text_(text) { skipToValue(); }

    bool atEnd() const { return position_ >= text_.size(); }
    bool atNumber() const { return !atEnd() && text_[position_] != '"'; }
    qsizetype line() const { return line_; }
    double progress() const {
        return static_cast<double>(position_) / static_cast<double>(text_.size());
    }

    QStringView number() {
        expect(atNumber(), "a number");
        const qsizetype start = position_;
        skipUntil([](QChar letter) { return letter.isSpace() || letter == '!'; });
        return finish(start, position_);
    }

    QString text() {
        expect(!atEnd() && !atNumber(), "text in quotes");
        const qsizetype start = position_ + 1;
        do {
            ++position_;
            skipUntil([](QChar letter) { return letter == '"'; });
            expect(!atEnd(), "a closing quote");
            ++position_;
        } while (!atEnd() && text_[position_] == '"');
        return finish(start, position_ - 1).toString().replace("\"\"", "\"");
    }

private:
    void expect(bool holds, const char* what) const {
        if (!holds) {
            throw Error("the TextGrid is " + std::string(atEnd() ? "cut short" : "damaged") +
                        ": line " + std::to_string(line_) + " should hold " + what + ".");
        }
    }

    template <typename Test>
    void skipUntil(const Test& stops) {
        for (; !atEnd() && !stops(text_[position_]); ++position_) {
            line_ += text_[position_] == '\n' ? 1 : 0;
        }
    }

    QStringView finish(qsizetype start, qsizetype end) {
        checkLimit(end - start, maxLineCharacters, "characters in a row", line_);
        skipToValue();
        return text_.sliced(start, end - start);
    }

    void skipToValue() {
        while (true) {
            skipUntil([](QChar letter) { return !letter.isSpace() && letter != '='; });
            const QChar first = atEnd() ? '"' : text_[position_];
            if (first.isDigit() || QStringView(u"\"+-.").contains(first)) {
                return;
            }
            skipUntil([first](QChar letter) {
                const bool endsWord = letter.isSpace() || letter == '=' || letter == '"';
                return letter == '\n' || (first == '[' ? letter == ']' : first != '!' && endsWord);
            });
        }
    }

    QStringView text_;
    qsizetype position_ = 0;
    qsizetype line_ = 1;
};

/// Goes by what is there rather than by the stated count, which editing by hand leaves wrong.
void readTier(PraatValues& values, CellGrid& grid, QStringList& warnings, const Task& task) {
    const qsizetype firstLine = values.line();
    const QString kind = values.text();
    if (kind != "IntervalTier" && kind != "TextTier") {
        throw Error("the TextGrid is damaged: line " + std::to_string(firstLine) +
                    " should name a kind of tier.");
    }
    const QString name = values.text();
    values.number();
    values.number();
    const qint64 stated = values.number().toLongLong();
    qint64 count = 0;
    for (; values.atNumber(); ++count) {
        if (count % 1024 == 0) {
            task.report(values.progress());
        }
        const qsizetype line = values.line();
        const QStringView begin = values.number();
        const QStringView end = kind == "TextTier" ? begin : values.number();
        const QString text = values.text();
        const bool blank = QStringView(text).trimmed().isEmpty();
        if (!blank || kind == "TextTier") {
            const QStringView label = blank || text == praatNoLabel ? QStringView() : text;
            grid.add(line, std::array<QStringView, 4>{begin, end, label, name});
        }
    }
    if (count != stated) {
        warnings << QString("The tier on line %1 should have %2 entries, but has %3.")
                        .arg(firstLine)
                        .arg(stated)
                        .arg(count);
    }
}

} // namespace

bool looksLikePraat(QStringView text) {
    const QString start = text.trimmed().left(80).toString().remove(' ');
    return start.startsWith("Filetype=\"ooTextFile", Qt::CaseInsensitive) ||
           start.startsWith("\"ooTextFile") || start.startsWith("\"Praatchronological");
}

EventRows textGridRows(QStringView text, const Task& task) {
    PraatValues values(text);
    if (!values.text().startsWith("ooTextFile")) {
        throw Error(
            "this TextGrid is in chronological order. In Praat, choose \"Save as text file\".");
    }
    if (const QString kind = values.text(); kind != "TextGrid") {
        throw Error("this is a Praat " + kind.left(40).toStdString() + ", not a TextGrid.");
    }
    values.number();
    values.number();
    const qint64 stated = values.atNumber() ? values.number().toLongLong() : 0;
    CellGrid grid;
    QStringList warnings;
    qint64 tiers = 0;
    for (; !values.atEnd(); ++tiers) {
        readTier(values, grid, warnings, task);
    }
    if (tiers != stated) {
        warnings
            << QString("The TextGrid should have %1 tiers, but has %2.").arg(stated).arg(tiers);
    }
    EventRows source = EventRows::under(
        "Praat TextGrid", {"Begin", "End", "Label", tierColumn.toString()}, std::move(grid));
    source.decimalMark = '.';
    source.warnings = warnings;
    return source;
}

} // namespace chirpscope
