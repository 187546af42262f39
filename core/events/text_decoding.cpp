#include "core/events/text_decoding.h"

#include "core/base/error.h"

#include <QStringDecoder>

namespace chirpscope {
namespace {

QStringConverter::Encoding encodingOf(const QByteArray& bytes) {
    if (const auto marked = QStringConverter::encodingForData(bytes)) {
        return *marked;
    }
    const QByteArray start = bytes.left(200);
    if (start.count('\0') > start.size() / 4) {
        return start.indexOf('\0') % 2 == 0 ? QStringConverter::Utf16BE : QStringConverter::Utf16LE;
    }
    return QStringConverter::Utf8;
}

/// Qt knows this code page only where it is built with ICU.
QString fromWindows1252(const QByteArray& bytes) {
    constexpr QStringView from0x80 = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    QString text = QString::fromLatin1(bytes);
    for (QChar& letter : text) {
        if (letter.unicode() >= 0x80 && letter.unicode() < 0xA0) {
            letter = from0x80[letter.unicode() - 0x80];
        }
    }
    return text;
}

} // namespace

QString decodeText(const QByteArray& bytes, QStringList& warnings) {
    if (bytes.startsWith("PK\x03\x04") || bytes.startsWith("\xD0\xCF\x11\xE0")) {
        throw Error("this is a spreadsheet or an archive. Save the table as CSV first.");
    }
    const QStringConverter::Encoding encoding = encodingOf(bytes);
    QStringDecoder decoder(encoding, QStringConverter::Flag::Stateless);
    QString text = decoder(bytes);
    if (decoder.hasError() && encoding == QStringConverter::Utf8) {
        text = fromWindows1252(bytes.startsWith("\xEF\xBB\xBF") ? bytes.mid(3) : bytes);
        warnings << "The text is not UTF-8, so it was read as Windows-1252. If accents look "
                    "wrong, save it as UTF-8.";
    }
    if (text.contains(QChar(0))) {
        throw Error("this is not a text table.");
    }
    if (text.endsWith(QChar(0x1A))) { // the end-of-file mark of old Windows programs
        text.chop(1);
    }
    return text.remove(QChar::ByteOrderMark).replace("\r\n", "\n").replace('\r', '\n');
}

} // namespace chirpscope
