#include "core/tables/xlsx_formats.h"

#include "core/base/number_text.h"

#include <QDateTime>
#include <QRegularExpression>

#include <cmath>

namespace chirpscope {
namespace {

QString builtInFormat(int id) {
    if (id == 2) {
        return "0.00";
    }
    if (id == 18 || id == 20) {
        return "h:mm";
    }
    if (id == 19 || id == 21 || (id >= 45 && id <= 47)) {
        return "h:mm:ss";
    }
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 31) ? "yyyy" : "";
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
    const QDateTime zero(from1904 ? QDate(1904, 1, 1) : QDate(1899, 12, 30), QTime(0, 0), Qt::UTC);
    const QDateTime moment = zero.addMSecs(std::llround(days * 86400e3));
    if (moment.time() == QTime(0, 0)) {
        return moment.toString("yyyy-MM-dd");
    }
    return moment.toString(moment.time().msec() == 0 ? "yyyy-MM-ddTHH:mm:ss"
                                                     : "yyyy-MM-ddTHH:mm:ss.zzz");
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
        return kind == Kind::Date ? dateCell(value, daysFrom1904)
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
