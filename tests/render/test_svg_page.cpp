#include "core/render/svg_page.h"

#include <QBuffer>
#include <QPainter>
#include <QRandomGenerator>
#include <QTest>
#include <QXmlStreamReader>

using namespace chirpscope;

namespace {

/// The attributes of each `element` in an SVG of what `draw` paints.
QList<QXmlStreamAttributes> drawnElements(QStringView element, QSize size,
                                          const std::function<void(QPainter&)>& draw) {
    QBuffer file;
    file.open(QIODevice::WriteOnly);
    SvgPage page(file, size, {}, "Test");
    QPainter painter(&page);
    draw(painter);
    painter.end();
    QList<QXmlStreamAttributes> found;
    for (QXmlStreamReader xml(file.data()); !xml.atEnd();) {
        if (xml.readNext() == QXmlStreamReader::StartElement && xml.name() == element) {
            found << xml.attributes();
        }
    }
    return found;
}

} // namespace

class TestSvgPage : public QObject {
    Q_OBJECT

private slots:
    void aLargePictureComesInStripsThatLibxml2Accepts() {
        constexpr qsizetype libxml2Limit = 10'000'000;
        QImage noise(2000, 1400, QImage::Format_RGB32);
        QRandomGenerator random(1);
        for (int y = 0; y < noise.height(); ++y) {
            for (int x = 0; x < noise.width(); ++x) {
                noise.setPixel(x, y, random.generate() | 0xFF000000);
            }
        }
        QImage joined(noise.size(), noise.format());
        joined.fill(Qt::white);
        QPainter joining(&joined);
        qsizetype total = 0;
        for (const auto& strip : drawnElements(u"image", noise.size(), [&](QPainter& painter) {
                 painter.drawImage(noise.rect(), noise);
             })) {
            const QByteArray link = strip.value("xlink:href").toLatin1();
            QVERIFY(link.size() < libxml2Limit);
            total += link.size();
            joining.drawImage(QRect(strip.value("x").toInt(), strip.value("y").toInt(),
                                    strip.value("width").toInt(), strip.value("height").toInt()),
                              QImage::fromData(QByteArray::fromBase64(link.split(',').back())));
        }
        joining.end();
        QVERIFY(total > libxml2Limit);
        QCOMPARE(joined, noise);
    }

    void aFontNamesItsKindForComputersThatLackIt() {
        const auto texts = drawnElements(u"text", {100, 100}, [](QPainter& painter) {
            for (const char* family : {"Source Sans 3", "Times New Roman"}) {
                painter.setFont(QFont(family));
                painter.drawText(10, 50, "owl");
            }
        });
        QCOMPARE(texts.at(0).value("font-family").toString(), "'Source Sans 3', sans-serif");
        QCOMPARE(texts.at(1).value("font-family").toString(), "'Times New Roman', serif");
    }
};

QTEST_MAIN(TestSvgPage)
#include "test_svg_page.moc"
