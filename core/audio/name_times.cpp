#include "core/audio/name_times.h"

#include "core/base/error.h"

#include <QDate>
#include <QMap>

#include <algorithm>

namespace chirpscope {
namespace {

/// In English whatever the computer's language, so that a name means the same everywhere.
const QStringList& monthNames() {
    static const QStringList names =
        QString("jan feb mar apr may jun jul aug sep oct nov dec").split(' ');
    return names;
}

std::optional<ClockTime> timeOfMatch(const QRegularExpressionMatch& match) {
    const auto part = [&](const char* name) { return match.captured(name); };
    if (!part("unix").isEmpty()) {
        return ClockTime{0, "Z"}.after((part("unix") + '.' + part("f") + '0').toDouble());
    }
    const auto two = [&](const char* name) { return part(name).rightJustified(2, '0'); };
    const QString year = part("Y") + (part("y").isEmpty() ? "" : "20" + part("y"));
    const QString month =
        part("b").isEmpty()
            ? part("M")
            : QString("%1").arg(monthNames().indexOf(part("b").left(3).toLower()) + 1, 2, 10,
                                QChar('0'));
    const QString date =
        part("j").isEmpty()
            ? QString("%1-%2-%3").arg(year, month, part("D"))
            : QDate(year.toInt(), 1, 1).addDays(part("j").toInt() - 1).toString(Qt::ISODate);
    const QString zone = part("z").isEmpty() && !part("utc").isEmpty() ? "Z" : part("z");
    return ClockTime::parse(
        QString("%1T%2:%3:%4.%5%6").arg(date, two("h"), two("m"), two("s"), part("f") + '0', zone));
}

/// Early AudioMoths name a file by its Unix time, in hexadecimal. With no letter among the digits,
/// the name is likelier to be a serial number.
std::optional<ClockTime> timeInHexadecimalName(const QString& name) {
    constexpr qsizetype digits = 8;
    constexpr uint year2016 = 0x5685C180;
    const QString rest = name.mid(digits).toUpper();
    const uint seconds = name.left(digits).toUInt(nullptr, 16);
    if ((rest != ".WAV" && rest != "T.WAV" && rest != ".FLAC") || seconds < year2016 ||
        seconds >= 0x80000000 || name.left(digits).toUInt() > 0) {
        return std::nullopt;
    }
    return ClockTime{0, "Z"}.after(seconds);
}

} // namespace

std::optional<ClockTime> firstTime(const QRegularExpression& pattern, const QString& text) {
    for (auto matches = pattern.globalMatch(text); matches.hasNext();) {
        if (auto time = timeOfMatch(matches.next())) {
            return time;
        }
    }
    return std::nullopt;
}

std::optional<ClockTime> timeInName(const QString& name) {
    // A SoundTrap's year has two digits, and follows its serial number and a dot. "-0500" is a
    // zone only in a name of ISO's or OSEkit's form, because it could as well be a number.
    static const QRegularExpression usual(
        R"((?:(?<=\d\.)(?<y>\d\d)(?=\d{10}(?!\d))|(?<!\d)(?<Y>(?:19|20)\d\d))(?<dash>[-_.]?))"
        R"((?<M>\d\d)\k<dash>(?<D>\d\d)(?:(?<iso>T)|-birdnet-(?:RTSP_\d+-)?| at |[-_$ ])?)"
        R"((?<h>\d\d)(?<colon>[-_.:]?)(?<m>\d\d)\k<colon>(?<s>\d\d))"
        R"((?:[_.](?<f>\d{3}|(?<osekit>\d{6})(?=[+-]\d{4})|(?<=\.)(?(<iso>)\d{1,9}|\d{6})))?(?!\d))"
        R"((?<z>Z(?![A-Za-z])|(?(<iso>)[+-]|(?(<osekit>)[+-]|\+)))"
        R"((?:0\d|1[0-4]):?(?:00|30|45)(?!\d))?)");
    // Zoom's and Tascam's recorders, and Triton.
    static const QRegularExpression shortYear(
        R"((?<!\d)(?<y>[0-3]\d)(?<M>\d\d)(?<D>\d\d)[-_](?<h>\d\d)(?<m>\d\d)(?<s>\d\d)(?!\d))");
    auto time = firstTime(usual, name);
    time = time ? time : firstTime(shortYear, name);
    return time ? time : timeInHexadecimalName(name);
}

QRegularExpression compiledNamePattern(const QString& pattern) {
    static const QMap<QString, QString> groups{
        {"%Y", R"((?<Y>\d{4}))"},
        {"%y", R"((?<y>\d\d))"},
        {"%m", R"((?<M>\d\d))"},
        {"%d", R"((?<D>\d\d))"},
        {"%j", R"((?<j>\d{3}))"},
        {"%H", R"((?<h>\d\d))"},
        {"%M", R"((?<m>\d\d))"},
        {"%S", R"((?<s>\d\d))"},
        {"%f", R"((?<f>\d+))"},
        {"%z", R"((?<z>Z|[+-]\d\d(?::?\d\d)?))"},
        {"%s", R"((?<unix>\d{9,10}))"},
        {"%%", "%"},
        {"%b", "(?<b>(?i:(?:" + monthNames().join('|') +
                   ")(?:r?uary|ch|il|e|y|ust|t(?:ember)?|[eo]m?ber)?))"}};
    QString text;
    bool isKnown = true;
    for (qsizetype at = 0; at < pattern.size(); ++at) {
        if (pattern[at] == '%') {
            const QString code = pattern.mid(at++, 2);
            isKnown = isKnown && groups.contains(code);
            text += groups[code];
        } else {
            text += pattern[at] == '*' ? "[^/]*?" : QRegularExpression::escape(pattern.mid(at, 1));
        }
    }
    QRegularExpression compiled(
        (pattern.startsWith('%') && !pattern.startsWith("%b") ? R"((?<!\d))" : "") + text);
    const auto has = [&](const char* code) { return pattern.contains(code); };
    const bool hasDate =
        (has("%Y") != has("%y")) && (has("%j") || (has("%m") != has("%b") && has("%d")));
    if (!isKnown || !compiled.isValid() || !(hasDate || has("%s"))) {
        throw SettingError(
            "The pattern for names needs a date, as in %d-%m-%Y_%H%M%S. It may hold "
            "%Y %y %m %b %d %j %H %M %S %f %z and %s, each once, and * for any text.");
    }
    return compiled;
}

} // namespace chirpscope
