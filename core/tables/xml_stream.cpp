#include "core/tables/xml_stream.h"

#include "core/tables/table_limits.h"

#include <QBuffer>

namespace chirpscope {
namespace {

/// Room for Excel's longest cell, however it is escaped.
constexpr qint64 maxXmlTokenBytes = 300'000;

XmlStream::Source sourceOfText(QStringView text) {
    const auto bytes = std::make_shared<QBuffer>();
    bytes->setData(text.toUtf8());
    bytes->open(QIODevice::ReadOnly);
    return [bytes](char* data, qint64 size) { return bytes->read(data, size); };
}

} // namespace

qint64 XmlStream::Feed::readData(char* data, qint64 size) {
    const qint64 given = bytesSinceToken > maxXmlTokenBytes ? -1 : source(data, size);
    bytesSinceToken += std::max<qint64>(given, 0);
    return given;
}

XmlStream::XmlStream(Source source, QString what, Task task)
    : what_(std::move(what)), task_(std::move(task)) {
    feed_.source = std::move(source);
    feed_.open(QIODevice::ReadOnly | QIODevice::Unbuffered);
    reader_.setDevice(&feed_);
}

XmlStream::XmlStream(QStringView text, Task task)
    : XmlStream(sourceOfText(text), "the XML", std::move(task)) {}

QXmlStreamReader::TokenType XmlStream::step() {
    task_.checkpoint();
    attributes_ = {}; // or the reader would have to copy its own
    feed_.bytesSinceToken = 0;
    const QXmlStreamReader::TokenType token = reader_.readNext();
    checkLimit(feed_.bytesSinceToken, maxXmlTokenBytes, "bytes in one piece of XML");
    if (token == QXmlStreamReader::StartElement) {
        checkLimit(++depth_, maxXmlDepth, "levels of XML");
        attributes_ = reader_.attributes();
    } else if (token == QXmlStreamReader::EndElement) {
        --depth_;
    } else if (token == QXmlStreamReader::DTD && !reader_.entityDeclarations().empty()) {
        throw Error(what_.toStdString() + " declares XML entities, which no table needs.");
    } else if (token == QXmlStreamReader::Invalid) {
        throw Error(QString("%1 is damaged or cut short (line %2: %3)")
                        .arg(what_, QString::number(line()), reader_.errorString())
                        .toStdString());
    }
    return token;
}

bool XmlStream::nextWithin(qint64 depth) {
    while (depth_ >= depth && !reader_.isEndDocument()) {
        if (step() == QXmlStreamReader::StartElement) {
            return true;
        }
    }
    return false;
}

QStringView XmlStream::attribute(QStringView name) const {
    const auto found = std::ranges::find(attributes_, name, &QXmlStreamAttribute::name);
    return found == attributes_.end() ? QStringView() : found->value();
}

void XmlStream::appendText(QString& text) {
    for (const qint64 own = depth_; depth_ >= own;) {
        if (step() == QXmlStreamReader::Characters) {
            text += reader_.text();
            checkLimit(text.size(), maxLineCharacters, "characters in a row");
        }
    }
}

} // namespace chirpscope
