#include "core/tables/xlsx_formats.h"

#include "core/base/number_text.h"

#include <QDateTime>
#include <QRegularExpression>

#include <cmath>

namespace chirpscope {
namespace {

/// Ten years. No stretch of a recording is so long, so a "time" of more days has a date too.
constexpr double longestDurationDays = 3653;

/// A code of the same kind as one of Excel's own formats. Those from 27 to 36 and from 50 to 58 are
/// East Asian, and those from 71 to 81 are Thai. Some are a time in China and a date in Japan. They
/// count as times here, since a date is then told by its size.
QString builtInFormat(int id) {
    const auto isAmong = [id](const QList<int>& ids) { return ids.contains(id); };
    if (id == 2) {
        return "0.00";
    }
    if (isAmong({18, 20, 32, 34, 52, 55, 75})) {
        return "h:mm";
    }
    if (isAmong({19, 21, 33, 35, 45, 46, 47, 53, 56, 76, 78, 79, 80})) {
        return "h:mm:ss";
    }
    const bool isDate = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) ||
                        (id >= 50 && id <= 58) || (id >= 71 && id <= 81);
    return isDate ? "yyyy" : "";
}

/// Days hold a time to about a microsecond.
QString durationCell(double days, bool wholeMinutes) {
    const qint64 micro = std::llround(days * 86400e6);
    const qint64 seconds = micro / 1'000'000;
    QString text = QString("%1:%2").arg(seconds / 3600).arg(seconds / 60 % 60, 2, 10, QChar('0'));
    if (wholeMinutes && micro % 60'000'000 == 0) {
        return text;
    }
    text += QString(":%1.%2")
                .arg(seconds % 60, 2, 10, QChar('0'))
                .arg(micro % 1'000'000, 6, 10, QChar('0'));
    static const QRegularExpression zeros(R"(\.0*$|(?<=\d)0+$)");
    return text.remove(zeros);
}

QString dateCell(double days, bool from1904) {
    constexpr qint64 millisecondsInDay = 86'400'000;
    const qint64 milliseconds = std::llround(days * millisecondsInDay);
    const QDate zero = from1904 ? QDate(1904, 1, 1) : QDate(1899, 12, 30);
    const QString date = zero.addDays(milliseconds / millisecondsInDay).toString("yyyy-MM-dd");
    const QTime time =
        QTime::fromMSecsSinceStartOfDay(static_cast<int>(milliseconds % millisecondsInDay));
    return time == QTime(0, 0)
               ? date
               : date + 'T' + time.toString(time.msec() == 0 ? "HH:mm:ss" : "HH:mm:ss.zzz");
}

const QRegularExpression& officeEscape() {
    static const QRegularExpression pattern("_x([[:xdigit:]]{4})_");
    return pattern;
}

} // namespace

CellFormat CellFormat::of(int id, QString code) {
    static const QRegularExpression literal(R"("[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general)");
    static const QRegularExpression fixed(R"(^0\.0{1,15}$)");
    code = (code.isEmpty() ? builtInFormat(id) : code.left(255)).toLower().remove(literal);
    if (code.contains('y') || code.contains('d')) {
        return {Kind::Date};
    }
    if (code.contains('s') || code.contains('h')) {
        return {code.contains('s') ? Kind::Duration : Kind::HoursAndMinutes};
    }
    return {Kind::Number, code.contains(fixed) ? static_cast<int>(code.size()) - 2 : 0};
}

QString CellFormat::text(double value, bool daysFrom1904) const {
    if (kind != Kind::Number && value >= 0 && value < 3e6) {
        return kind == Kind::Date || value > longestDurationDays
                   ? dateCell(value, daysFrom1904)
                   : durationCell(value, kind == Kind::HoursAndMinutes);
    }
    const std::string padded =
        decimals > 0 && std::abs(value) < 1e15 ? fixedText(value, decimals) : "";
    return QString::fromStdString(parseNumber(padded) == value ? padded : exactText(value));
}

QString officeEscaped(const QString& text) {
    QString escaped;
    for (qsizetype index = 0; index < text.size(); ++index) {
        const char16_t letter = text[index].unicode();
        const bool unfit = (letter < 0x20 && letter != '\t' && letter != '\n') || letter >= 0xFFFE;
        const bool seemsEscape = letter == '_' && text.mid(index, 7).contains(officeEscape());
        if (unfit || seemsEscape) {
            escaped += "_x" + QString::number(letter, 16).toUpper().rightJustified(4, '0') + '_';
        } else {
            escaped += text[index];
        }
    }
    return escaped;
}

QString officeUnescaped(const QString& text) {
    if (!text.contains(u"_x")) {
        return text;
    }
    QString plain;
    qsizetype done = 0;
    for (const QRegularExpressionMatch& match : officeEscape().globalMatch(text)) {
        plain += QStringView(text).sliced(done, match.capturedStart() - done);
        plain += QChar(match.captured(1).toUShort(nullptr, 16));
        done = match.capturedEnd();
    }
    return plain + text.sliced(done);
}

} // namespace chirpscope
