#include "core/base/error.h"
#include "core/views/registry.h"
#include "tests/ui/driver.h"
#include "ui/features/exchange/figure_dialog.h"

#include <QApplication>
#include <QCheckBox>
#include <QClipboard>
#include <QComboBox>
#include <QFontDatabase>
#include <QFontMetricsF>
#include <QLabel>
#include <QLineEdit>
#include <QMimeData>
#include <QPushButton>
#include <QToolButton>
#include <QXmlStreamReader>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

namespace {

/// A figure as it was exported to SVG.
struct Drawn {
    struct Text {
        QString words;
        QPointF foot;
        bool italic = false;
        QString family;
    };

    Drawn(Driver& user, FigureOptions options) {
        options.colourMap = "magma";
        const FigurePlan plan(user.window(), options);
        caption = plan.caption(plan.pictures({})).plain();
        plan.save(user.scratch.path("drawn.svg"), {});
        for (QXmlStreamReader xml(contentsOf(user.scratch.path("drawn.svg"))); !xml.atEnd();) {
            if (xml.readNext() != QXmlStreamReader::StartElement) {
                continue;
            }
            const QXmlStreamAttributes with = xml.attributes();
            if (xml.name() == u"text") {
                texts.push_back({xml.readElementText(),
                                 {with.value("x").toDouble(), with.value("y").toDouble()},
                                 with.value("font-style") == u"italic",
                                 with.value("font-family").toString()});
                words << texts.back().words;
            } else if (xml.name() == u"image") {
                images << with.value("xlink:href").toString();
            } else if (with.value("stroke") == u"#000000" && with.value("stroke-width") == u"1.2") {
                trackDashes << with.value("stroke-dasharray").toString();
            } else if (with.value("stroke-width") == u"0.4") {
                ++waveforms;
            }
        }
    }

    const Text& text(const QString& wanted) const { return texts.at(words.indexOf(wanted)); }

    QString caption;
    std::vector<Text> texts;
    QStringList words;
    QStringList images;
    QStringList trackDashes;
    int waveforms = 0;
};

/// The whistle of writeCalls() is in the focus, and it and the tone are events.
void openCalls(Driver& user) {
    user.drop({writeCalls(user.scratch)});
    user.events().add({.time = {1, 1.5}, .lowHz = 1800, .highHz = 4200, .label = "Canis lupus"});
    user.events().add({.time = {4, 4.5}, .lowHz = 800, .highHz = 1200, .label = "Common Potoo"});
    user.events().select(EventList::noRow);
    user.settle();
    user.workspace().focus.set({{1, 1.6}, {1000, 5000}});
    user.settle();
}

template <typename Widget>
Widget& part(QDialog& dialog, const QString& name) {
    return *dialog.findChild<Widget*>(name);
}

} // namespace

/// Figures for a paper, and the dialog that makes them.
class TestFigures : public QObject {
    Q_OBJECT

private slots:
    void theViewsShareOneWaveformAndOneSpectrumAndNameTheirWindows() {
        Driver user;
        openCalls(user);
        for (const bool stacked : {false, true}) {
            const Drawn drawn(user, {.panes = {0, 1, 2},
                                     .stacked = stacked,
                                     .paper = {{170, stacked ? 150.0 : 78.0}},
                                     .waveform = true,
                                     .spectrum = true});
            QCOMPARE(drawn.waveforms, 1);
            QCOMPARE(drawn.words.count("50 dB"), 1);
            QCOMPARE(drawn.words.filter(QRegularExpression("s window$")).size(), 1);
            QCOMPARE(drawn.words.filter(QRegularExpression(" and .*s windows$")).size(), 1);
            QCOMPARE(drawn.words.filter("σ ").size(), 1);
            CHECK_CONTAINS(drawn.caption, "(a) Standard spectrogram (Hann window of ");
            CHECK_CONTAINS(drawn.caption, "(b) Super-resolution spectrogram, estimated by ");
            CHECK_CONTAINS(drawn.caption, "(c) Optimal Gabor spectrogram");
        }
    }

    void timeCanStartAtZero() {
        Driver user;
        openCalls(user);
        QVERIFY(Drawn(user, {.panes = {0}}).words.contains("1.2"));
        const Drawn drawn(user, {.panes = {0}, .timeFromZero = true});
        QVERIFY(drawn.words.contains("0") && drawn.words.contains("Time (ms)"));
        QVERIFY(!drawn.words.contains("1.2"));
        CHECK_CONTAINS(drawn.caption, "from 1.000 to 1.600 s of calls.wav, channel 1");
    }

    void aTickAtTheEdgeKeepsItsLabelOffTheScaleBar() {
        Driver user;
        openCalls(user);
        const Drawn drawn(user, {.panes = {0}, .spectrum = true});
        FigureStyle style;
        style.setPrint({});
        style.withSpectrum = true;
        QFont font;
        font.setPixelSize(FigureStyle::textUnits);
        QCOMPARE_LT(drawn.text("1.6").foot.x() + QFontMetricsF(font).horizontalAdvance("1.6"),
                    style.spectrumArea(0, 1).left());
    }

    void everyViewCanFillAPlate() {
        Driver user;
        openCalls(user);
        user.events().select({0, 1}, 0);
        QSet<QString> pictures;
        for (const ViewMethod& method : viewMethods()) {
            const Drawn drawn(user, {.events = true, .plateMethod = method.key});
            QCOMPARE(drawn.images.size(), 3);
            pictures << drawn.images.front();
            CHECK_CONTAINS(drawn.caption, "(b) Common Potoo, at 4.000 s in the same recording.");
            CHECK_CONTAINS(drawn.caption.toLower(),
                           QString::fromStdString(method.title + " spectrogram").toLower());
        }
        QCOMPARE(pictures.size(), std::ssize(viewMethods()));
    }

    void namesAreItalicInTheChosenFont() {
        Driver user;
        openCalls(user);
        user.events().select({0, 1}, 0);
        const QString family = QFontDatabase::systemFont(QFontDatabase::FixedFont).family();
        const Drawn drawn(user, {.events = true,
                                 .title = "Not *Vulpes* <b>",
                                 .italicNames = true,
                                 .fontFamily = family});
        QVERIFY(drawn.text("Canis lupus").italic && drawn.text("Vulpes").italic);
        QVERIFY(!drawn.text("(b) Common Potoo").italic && !drawn.text(" <b>").italic);
        QCOMPARE(drawn.text("Frequency (kHz)").family, "'" + family + "', monospace");
    }

    void typedLimitsAreKeptExactlyOrRefused() {
        Driver user;
        openCalls(user);
        FigureOptions options{.panes = {2},
                              .printStyle = true,
                              .time = {3, 5},
                              .hertz = {0, 2000},
                              .levelsDb = {-90, -30}};
        const Drawn drawn(user, options);
        for (const QString label : {"3.0", "5.0", "2000", "−90", "−30", "Common Potoo"}) {
            QVERIFY2(drawn.words.contains(label), qPrintable(label));
        }
        CHECK_CONTAINS(drawn.caption, "from −90 dB (white) to −30 dB (black)");
        options.levelsDb = {.low = 100};
        QVERIFY_THROWS_EXCEPTION(Error, Drawn(user, options));
        options.hertz = {9000, 10000};
        CHECK_CONTAINS(FigurePlan(user.window(), options).problem(), "frequency limits");
        options.time = {2, 1};
        CHECK_CONTAINS(FigurePlan(user.window(), options).problem(), "time limits");
    }

    void theCaptionSaysWhatWasRemoved() {
        Driver user;
        openCalls(user);
        CHECK_CONTAINS(Drawn(user, {}).caption, "Nothing was removed from the sound.");
        user.workspace().setRemoval({.noise = true});
        user.settle();
        const Drawn drawn(user, {.panes = {0, 1}, .title = "Wolf"});
        CHECK_CONTAINS(drawn.caption, "Noise was removed from the sound.");
        QVERIFY(drawn.caption.startsWith("Wolf. ") && drawn.words.contains("Wolf, noise removed"));
    }

    void printedTracksDifferAndCarryTheirLabels() {
        Driver user;
        openCalls(user);
        std::vector<Track> tracks;
        for (int id = 1; id <= 4; ++id) {
            tracks.push_back(
                {.id = id,
                 .group = id,
                 .points = {{1, 5000.0 + 200 * id, 0, 0.1, 30}, {3, 6500.0 - 200 * id, 0, 0.1, 30}},
                 .voice = Voice{.label = "wolf " + std::to_string(id)}});
        }
        user.workspace().tracks.edit("tracks", {}, tracks);
        user.workspace().view.set({{0, 4}, {0, 8000}});
        const Drawn drawn(user, {.printStyle = true});
        QCOMPARE(QSet(drawn.trackDashes.begin(), drawn.trackDashes.end()).size(), 4);
        QCOMPARE(drawn.words.filter("wolf ").size(), 4);
        QVERIFY(Drawn(user, {.labels = false, .printStyle = true}).words.filter("wolf ").empty());
    }

    void theDialogFitsALaptopAndKeepsItsChoices() {
        Driver user;
        openCalls(user);
        {
            FigureDialog dialog(user.window());
            dialog.open();
            QTRY_COMPARE(QApplication::activeWindow(), &dialog);
            part<QToolButton>(dialog, "limits").click();
            part<QToolButton>(dialog, "details").click();
            QTest::keyClicks(&part<QLineEdit>(dialog, "title"), "*Canis* at dusk");
            QTest::keyClick(&part<QComboBox>(dialog, "colours"), Qt::Key_Down);
            QTest::keyClicks(&part<QLineEdit>(dialog, "time-to"), "2");
            QTest::keyClicks(&part<QLineEdit>(dialog, "frequency-to"), "4,5x");
            user.settle();
            QVERIFY(dialog.width() <= 1366 && dialog.minimumSizeHint().height() <= 680);
            QVERIFY(!part<QPushButton>(dialog, "export").isEnabled());
            CHECK_CONTAINS(part<QLabel>(dialog, "preview").text(), "Frequency to");
            QTest::keyClick(&part<QLineEdit>(dialog, "frequency-to"), Qt::Key_Backspace);
            user.settle();
            part<QPushButton>(dialog, "copyCaption").click();
            QVERIFY(QApplication::clipboard()->text().startsWith("Canis at dusk. Sound from"));
            CHECK_CONTAINS(QApplication::clipboard()->mimeData()->html(), "<i>Canis</i> at dusk");
            dialog.reject();
        }
        {
            FigureDialog again(user.window());
            const FigureOptions kept = again.options();
            QCOMPARE(kept.title, "*Canis* at dusk");
            QVERIFY(kept.printStyle);
            QCOMPARE(kept.hertz.high.value_or(0), 4500);
            QCOMPARE(kept.time.high.value_or(0), 2);
            QVERIFY(part<QLineEdit>(again, "time-to").isVisibleTo(&again));
        }

        // Typed times do not outlast the view, nor does a title pass to another project.
        user.workspace().view.set({{3, 5}, {0, 8000}});
        QVERIFY(!FigureDialog(user.window()).options().time.any());
        user.restart();
        user.drop({user.scratch.writeSound("other.wav", {tone(1, 8000, 1000, 0.3)}, 8000)});
        const FigureOptions other = FigureDialog(user.window()).options();
        QVERIFY(other.printStyle && other.title.isEmpty() && !other.hertz.any());
    }
};

QTEST_MAIN(TestFigures)
#include "test_figures.moc"
