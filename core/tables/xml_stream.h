#pragma once

#include "core/base/task.h"

#include <QIODevice>
#include <QXmlStreamReader>

namespace chirpscope {

/// XML read as it comes, within limits: no entities of its own, no endless nesting or text.
class XmlStream {
public:
    /// Fills a buffer, and returns how many bytes it gave: none at the end, and -1 on a failure.
    using Source = std::function<qint64(char*, qint64)>;

    /// Messages call the document `what`.
    XmlStream(Source source, QString what, Task task);
    /// Of text that is decoded already, which messages call "the XML".
    XmlStream(QStringView text, Task task);

    /// Moves to the next element that starts inside the one at `depth`, at any level. The whole
    /// document is at depth 0. Throws Error if the XML is damaged.
    bool nextWithin(qint64 depth);
    /// That of the element just started.
    qint64 depth() const { return depth_; }
    bool isAt(QStringView name) const { return reader_.name() == name; }
    /// Of the element just started, whatever its namespace. Valid until the stream moves.
    QStringView attribute(QStringView name) const;
    /// Reads to the end of the element just started, adding its text to `text`.
    void appendText(QString& text);
    qint64 line() const { return reader_.lineNumber(); }

private:
    class Feed : public QIODevice {
    public:
        Source source;
        qint64 bytesSinceToken = 0;

        bool isSequential() const override { return true; }

    protected:
        qint64 readData(char* data, qint64 size) override;
        qint64 writeData(const char* /*data*/, qint64 /*size*/) override { return -1; }
    };

    QXmlStreamReader::TokenType step();

    Feed feed_;
    QXmlStreamReader reader_;
    QXmlStreamAttributes attributes_;
    QString what_;
    Task task_;
    qint64 depth_ = 0;
};

} // namespace chirpscope
