#include "core/tables/named_encoding.h"

#include <QRegularExpression>
#include <QStringDecoder>

#ifdef Q_OS_WIN
#include <windows.h>
#endif

namespace chirpscope {
namespace {

#ifdef Q_OS_WIN
/// Windows' number for it, or 0. Qt knows code pages only through ICU, which Windows can do
/// without.
UINT windowsCodePage(const QString& encoding) {
    const QString name = encoding.toLower().remove('-').remove('_');
    for (const auto& [known, number] : {std::pair{"koi8r", 20866},
                                        {"koi8u", 21866},
                                        {"shiftjis", 932},
                                        {"sjis", 932},
                                        {"eucjp", 20932},
                                        {"euckr", 949},
                                        {"gb18030", 54936},
                                        {"gbk", 936},
                                        {"gb2312", 936},
                                        {"big5", 950},
                                        {"macintosh", 10000}}) {
        if (name == known) {
            return number;
        }
    }
    constexpr UINT beforeIso8859 = 28590;
    const auto match = QRegularExpression(R"(^(windows|cp|ibm|iso8859)(\d+)$)").match(name);
    return match.captured(2).toUInt() + (match.captured(1) == "iso8859" ? beforeIso8859 : 0);
}

std::optional<QString> decodedBySystem(const QByteArray& bytes, const QString& encoding) {
    const UINT page = windowsCodePage(encoding);
    if (page == 0 || IsValidCodePage(page) == 0) {
        return std::nullopt;
    }
    // Left to itself, Windows puts an ordinary letter for what it cannot decode.
    const auto strictly = [&](QByteArrayView part) {
        QString letters(part.size(), Qt::Uninitialized);
        const auto size = static_cast<int>(part.size());
        letters.truncate(MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, part.data(), size,
                                             reinterpret_cast<wchar_t*>(letters.data()), size));
        return letters;
    };
    QString text = strictly(bytes);
    for (qsizetype at = text.isEmpty() ? 0 : bytes.size(); at < bytes.size();) {
        constexpr qsizetype longestLetter = 4;
        QString letter;
        qsizetype size = 0;
        while (letter.isEmpty() && size < std::min(longestLetter, bytes.size() - at)) {
            letter = strictly(QByteArrayView(bytes).sliced(at, ++size));
        }
        text += letter.isEmpty() ? QString(QChar::ReplacementCharacter) : letter;
        at += letter.isEmpty() ? 1 : size;
    }
    return text;
}
#endif

} // namespace

std::optional<QString> decodedAs(const QByteArray& bytes, const QString& encoding) {
    QStringDecoder decoder(encoding.toLatin1().constData());
    if (decoder.isValid()) {
        return decoder(bytes);
    }
#ifdef Q_OS_WIN
    return decodedBySystem(bytes, encoding);
#else
    return std::nullopt;
#endif
}

} // namespace chirpscope
