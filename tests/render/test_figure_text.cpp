#include "core/render/figure_painter.h"
#include "core/render/typesetting.h"

#include <QTest>

using namespace chirpscope;

/// Italics, and the breaking of lines.
class TestFigureText : public QObject {
    Q_OBJECT

private slots:
    void scientificNamesAreItalicAndTheRestIsUpright_data() {
        QTest::addColumn<QString>("html");
        for (const char* html :
             {"<i>Myotis myotis</i>", "<i>M. myotis</i>", "<i>Canis lupus arctos</i>",
              "<i>Myotis</i>", "<i>Myotis</i> sp.", "<i>Myotis</i> sp. two",
              "<i>Myotis</i> cf.<i> nigricans</i>", "<i>Myotis myotis</i> (feeding buzz)",
              "<i>Myotis myotis</i>, male", "<i>Myotis_myotis</i>", "Common Potoo",
              "Rufous-bellied Thrush", "MYOMYO", "noise", "A"}) {
            QTest::newRow(html) << html;
        }
    }

    void scientificNamesAreItalicAndTheRestIsUpright() {
        QFETCH(QString, html);
        const QString plain = QString(html).remove("<i>").remove("</i>");
        QCOMPARE(StyledText::label(plain, true).html(), html);
        QCOMPARE(StyledText::label(plain, false).html(), plain);
    }

    void onlyAPairOfAsterisksAroundWordsIsMarkup() {
        QCOMPARE(StyledText::marked("Calls of *Canis lupus*, at dusk").html(),
                 "Calls of <i>Canis lupus</i>, at dusk");
        QCOMPARE(StyledText::label("*Myotis* buzz", true).html(), "<i>Myotis</i> buzz");
        for (const QString text : {"a* and b*", "2 * 3 * 4", "a*b*c", "**", "*open", "<i>x</i>"}) {
            QCOMPARE(StyledText::marked(text), StyledText(text));
        }
    }

    void aLongTitleIsBrokenBeforeItIsCut() {
        const QFont font = figureFont({});
        const StyledText title = "(b) " + StyledText::label("Rhynchonycteris naso", true);
        const double width = textWidth(title, font) - 5;
        const auto lines = wrapped(title, font, width, 2);
        QCOMPARE(lines.size(), 2U);
        QCOMPARE(lines[0].html() + '|' + lines[1].html(), "(b) <i>Rhynchonycteris</i>|<i>naso</i>");
        const StyledText cut = wrapped(title, font, width, 1).at(0);
        QVERIFY(textWidth(cut, font) <= width);
        QVERIFY(cut.plain().startsWith("(b) Rhy") && cut.plain().endsWith("naso"));
    }
};

QTEST_MAIN(TestFigureText)
#include "test_figure_text.moc"
