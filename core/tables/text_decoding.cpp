#include "core/tables/text_decoding.h"

#include "core/base/error.h"
#include "core/tables/code_pages.h"
#include "core/tables/named_encoding.h"

#include <QStringDecoder>

#include <bit>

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

/// Keeps whatever is valid UTF-8, which text in a code page almost never is by chance, and takes
/// each other byte as Windows-1252. Qt knows that code page only where it is built with ICU.
QString fromMixedBytes(QByteArrayView bytes) {
    constexpr QStringView from0x80 = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    QString text;
    while (!bytes.empty()) {
        const auto lead = static_cast<unsigned char>(bytes.front());
        const qsizetype length = std::countl_one(lead);
        if (length >= 2 && length <= bytes.size() && bytes.first(length).isValidUtf8()) {
            text += QString::fromUtf8(bytes.first(length));
            bytes = bytes.sliced(length);
        } else {
            text += lead >= 0x80 && lead < 0xA0 ? from0x80[lead - 0x80] : QChar(lead);
            bytes = bytes.sliced(1);
        }
    }
    return text;
}

/// As when a few rows from another program were pasted in.
bool isMostlyUtf8(const QString& text) {
    const auto beyondAscii =
        std::ranges::count_if(text, [](QChar one) { return one.unicode() >= 0x80; });
    return 4 * text.count(QChar::ReplacementCharacter) < beyondAscii;
}

/// Drops byte-order marks and unifies line ends, in one pass: QString::replace() moves the whole
/// tail again for every thousand matches.
void tidyInPlace(QString& text) {
    qsizetype length = 0;
    bool afterReturn = false;
    QChar* const letters = text.data();
    for (const QChar letter : std::as_const(text)) {
        if (letter != QChar::ByteOrderMark && !(afterReturn && letter == '\n')) {
            letters[length++] = letter == '\r' ? '\n' : letter;
        }
        afterReturn = letter == '\r';
    }
    text.truncate(length);
}

} // namespace

QString decodeText(const QByteArray& bytes, QStringList& warnings, const QString& codePage) {
    const QStringConverter::Encoding encoding = encodingOf(bytes);
    QStringDecoder decoder(encoding, QStringConverter::Flag::Stateless);
    QString text = decoder(bytes);
    const bool unknown = decoder.hasError() && encoding == QStringConverter::Utf8;
    if (unknown && !codePage.isEmpty()) {
        const auto named = decodedAs(bytes, codePage);
        if (!named) {
            throw SettingError("The encoding \"" + codePage.toStdString() + "\" is not known.");
        }
        text = *named;
    } else if (const QStringList pages =
                   unknown && !isMostlyUtf8(text) ? likelyCodePages(bytes) : QStringList();
               !pages.empty()) {
        text = decodedAs(bytes, pages.front()).value_or(text);
        warnings << "The text is not UTF-8, so it was read as " + pages.front() +
                        ", which fits it best. If letters look wrong, name its encoding" +
                        (pages.size() > 1 ? ": it may be " + pages.mid(1).join(", ") : "") + '.';
    } else if (unknown) {
        text = fromMixedBytes(bytes);
        warnings << "The text is not UTF-8, so it was read as Windows-1252. If accents look "
                    "wrong, save it as UTF-8, or name its encoding, such as windows-1250.";
    }
    if (const qsizetype zero = text.indexOf(QChar(0)); zero >= 0) {
        throw Error("this is not a text table: line " +
                    std::to_string(text.left(zero).count('\n') + 1) + " holds a zero byte.");
    }
    if (text.endsWith(QChar(0x1A))) { // the end-of-file mark of old Windows programs
        text.chop(1);
    }
    tidyInPlace(text);
    return text;
}

} // namespace chirpscope
