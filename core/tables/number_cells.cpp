#include "core/tables/number_cells.h"

#include "core/base/error.h"
#include "core/base/number_text.h"

#include <QRegularExpression>

#include <array>
#include <cmath>

namespace chirpscope {
namespace {

/// With plain digits and a plain minus, and without the spaces and apostrophes that group digits.
QString tidied(const QString& text) {
    static const QRegularExpression grouping(R"((?<=\d)[ '\x{2019}\x{A0}\x{202F}](?=\d{3}(?!\d)))");
    return text.normalized(QString::NormalizationForm_KC)
        .trimmed()
        .replace(QChar(0x2212), '-')
        .remove(grouping);
}

/// "1,250" or "1.250": either a decimal or a thousand.
bool isAmbiguous(const QString& text) {
    static const QRegularExpression pattern(R"(^[-+]?[1-9]\d{0,2}[.,]\d{3}$)");
    return pattern.match(text).hasMatch();
}

/// The decimal mark that `text` shows by itself, or null.
QChar evidentMark(const QString& text) {
    const qsizetype last = std::max(text.lastIndexOf('.'), text.lastIndexOf(','));
    if (last < 0 || isAmbiguous(text)) {
        return {};
    }
    const bool groups = text.count(text[last]) > 1;
    return (text[last] == '.') != groups ? '.' : ',';
}

std::optional<double> plainNumber(QString text, QChar decimalMark) {
    static const QRegularExpression grouped(R"(^[-+]?\d{1,3}([.,]\d{3})+([.,]\d*)?$)");
    const QChar groupMark = decimalMark == '.' ? ',' : '.';
    if (text.contains(groupMark) && !grouped.match(text).hasMatch()) {
        return std::nullopt;
    }
    return parseNumber(text.remove(groupMark).replace(decimalMark, '.').toStdString());
}

std::optional<double> clockSeconds(const QString& text) {
    static const QRegularExpression pattern(R"(^(?:(\d+):)?(\d+):([0-5]?\d)(?:[.,](\d*))?$)");
    const auto match = pattern.match(text);
    if (!match.hasMatch()) {
        return std::nullopt;
    }
    const double whole = 3600 * match.captured(1).toDouble() + 60 * match.captured(2).toDouble() +
                         match.captured(3).toDouble();
    // Joined as text, so that 1:02.3 is the same double as 62.3.
    return parseNumber(fixedText(whole, 0) + "." + match.captured(4).toStdString());
}

/// Digits with at most one point or comma, as nearly every number is. They need no patterns.
struct SimpleNumber {
    double value = 0;
    QChar mark{};
    bool ambiguous = false;
};

std::optional<SimpleNumber> simpleNumber(QStringView cell) {
    std::array<char, 40> digits{};
    if (cell.size() > std::ssize(digits)) {
        return std::nullopt;
    }
    SimpleNumber number;
    for (qsizetype index = 0; index < cell.size(); ++index) {
        const char16_t letter = cell[index].unicode();
        if (letter >= '0' && letter <= '9') {
            digits[index] = static_cast<char>(letter);
        } else if ((letter == '.' || letter == ',') && number.mark.isNull()) {
            digits[index] = '.';
            number.mark = letter;
            number.ambiguous =
                index >= 1 && index <= 3 && cell.size() == index + 4 && cell[0] != '0';
        } else {
            return std::nullopt;
        }
    }
    const auto value = parseNumber({digits.data(), static_cast<std::size_t>(cell.size())});
    number.value = value.value_or(0);
    return value ? std::optional(number) : std::nullopt;
}

} // namespace

bool marksNoValue(const QString& cell) {
    static const QStringList blanks{"", "na", "n/a", "#n/a", "nan", "null", "none", "?", "-?", "-"};
    return blanks.contains(cell, Qt::CaseInsensitive);
}

double toNanoseconds(double seconds) {
    return seconds < 1e6 ? std::round(seconds * 1e9) / 1e9 : seconds;
}

void NumberCells::observe(QStringView cell) {
    if (const auto simple = simpleNumber(cell); simple || cell.isEmpty()) {
        if (simple && !simple->mark.isNull() && !simple->ambiguous) {
            (simple->mark == '.' ? sawDecimalPoint_ : sawDecimalComma_) = true;
        }
        return;
    }
    const QString text = tidied(cell.toString());
    const QChar mark = evidentMark(text);
    if (!mark.isNull() && (plainNumber(text, mark) || clockSeconds(text))) {
        (mark == '.' ? sawDecimalPoint_ : sawDecimalComma_) = true;
    }
}

QChar NumberCells::decimalMarkOf(const QString& text) const {
    if (!isAmbiguous(text)) {
        const QChar mark = evidentMark(text);
        return mark.isNull() ? '.' : mark;
    }
    if (!decimalMark_.isNull()) {
        return decimalMark_;
    }
    if (sawDecimalPoint_ != sawDecimalComma_) {
        return sawDecimalPoint_ ? '.' : ',';
    }
    if (!sawDecimalComma_ && (text.contains('.') || separator_ == ';')) {
        return text.contains('.') ? '.' : ',';
    }
    throw Error("\"" + text.toStdString() +
                "\" could be a decimal or a thousand; write numbers with a decimal point and "
                "no grouping");
}

std::optional<double> NumberCells::read(QStringView cell, bool clock) const {
    if (cell.isEmpty()) {
        return std::nullopt;
    }
    if (const auto simple = simpleNumber(cell);
        simple &&
        (!simple->ambiguous || (simple->mark == '.' && !sawDecimalComma_ && decimalMark_ != ','))) {
        return simple->value;
    }

    const QString text = tidied(cell.toString());
    if (marksNoValue(text)) {
        return std::nullopt;
    }
    const auto value =
        clock && text.contains(':') ? clockSeconds(text) : plainNumber(text, decimalMarkOf(text));
    if (!value) {
        throw Error("\"" + cell.left(40).toUtf8().toStdString() + "\" is not a number");
    }
    return value;
}

} // namespace chirpscope
