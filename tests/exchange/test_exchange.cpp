#include "core/render/track_colour.h"
#include "core/reports/methods_text.h"
#include "tests/support/wave_bytes.h"
#include "tests/ui/driver.h"
#include "ui/features/exchange/figure_plan.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/window/notice_bar.h"

#include <QApplication>
#include <QCheckBox>
#include <QClipboard>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QPainter>
#include <QSpinBox>
#ifdef QT_SVG_LIB
#include <QSvgRenderer>
#endif
#include <QTableWidget>
#include <QTextDocumentFragment>
#include <QToolButton>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

namespace {

/// Picks `meaning` for a column of the preview, as a click on it does.
void giveMeaning(QDialog& preview, int column, const QString& meaning) {
    auto* box =
        qobject_cast<QComboBox*>(preview.findChild<QTableWidget*>("cells")->cellWidget(0, column));
    emit box->activated(box->findText(meaning));
}

QStringList columnOf(const QString& path, const QString& heading) {
    QStringList cells;
    for (const auto& row : rowsOf(contentsOf(path))) {
        cells << row[heading];
    }
    return cells;
}

/// Whether a pixel within two of `point` has about that colour.
bool hasColourNear(const QImage& picture, QPointF point, const QColor& colour) {
    for (int offset = 0; offset < 25; ++offset) {
        const QColor found =
            picture.pixelColor(point.toPoint() + QPoint(offset % 5 - 2, offset / 5 - 2));
        if (std::abs(found.red() - colour.red()) + std::abs(found.green() - colour.green()) +
                std::abs(found.blue() - colour.blue()) <
            40) {
            return true;
        }
    }
    return false;
}

} // namespace

/// Tables and figures, into and out of the window.
class TestExchange : public QObject {
    Q_OBJECT

private slots:
    void aRecordingOpensOnItsSoundAndOffersItsMarkers() {
        Driver user;
        const QByteArray sound = contentsOf(user.scratch.writeSound(
            "marked.wav", {Samples(16000), tone(2, 8000, 1000, 0.3)}, 8000));
        const QByteArray cue = littleEndian(1) + QByteArray(20, '\0') + littleEndian(8000);
        user.drop({user.scratch.write("marked.wav", riff(sound.mid(12) + chunk("cue ", cue)))});
        QCOMPARE(user.workspace().channel(), 2);
        while (!user.notice().contains("markers")) {
            CHECK_CONTAINS(user.notice(), "Channel 2 has sound");
            user.window().findChild<NoticeBar*>()->findChild<QToolButton*>()->click();
        }
        for (QAbstractButton* button : user.window().findChildren<QAbstractButton*>()) {
            if (button->text() == "Import as Events") {
                button->click();
            }
        }
        user.settle();
        QCOMPARE(user.events().size(), 1);
        QCOMPARE(user.events().at(0).time.low, 1);
    }

    void aTableForSlowedSoundIsPreviewedWithItsScale() {
        Driver user;
        const QByteArray sound = contentsOf(writeCalls(user.scratch));
        user.drop({user.scratch.write(
            "bat.wav", riff(sound.mid(12) + chunk("guan", "GUANO|Version: 1.0\nTE: 10")))});
        user.drop({user.scratch.write("bat.txt", "1\t1.5\tA\n\\\t2000\t4000\n")});
        QWidget* preview = QApplication::activeModalWidget();
        QVERIFY(preview != nullptr);
        CHECK_CONTAINS(preview->findChild<QComboBox*>("tableScale")->currentText(), "Slowed");
        QTest::keyClick(preview, Qt::Key_Return);
        user.settle();
        QVERIFY(user.events().at(0).box(0) == Region({{0.1, 0.15}, {20000, 40000}}));
    }

    void aTableInDoubtIsPreviewedAndMapped() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        user.drop({user.scratch.write(
            "nuit.csv", "Début;Durée;Haut;Espèce;Site\n1,5;250;4,5;<b>hibou des marais;étang\n")});
        auto* preview = qobject_cast<QDialog*>(QApplication::activeModalWidget());
        QVERIFY(preview != nullptr && user.events().size() == 0);
        CHECK_CONTAINS(preview->findChild<QLabel*>("verdict")->text(), "Choose a column for Begin");
        giveMeaning(*preview, 0, "Begin (s)");
        giveMeaning(*preview, 1, "Duration (ms)");
        giveMeaning(*preview, 2, "High (kHz)");
        giveMeaning(*preview, 4, "Label");
        giveMeaning(*preview, 3, "Label");
        QCOMPARE(preview->findChild<QTableWidget*>("events")->item(0, 1)->text(), "1.75");
        QTest::keyClick(preview, Qt::Key_Return);
        user.settle();
        QCOMPARE(user.events().size(), 1);
        QVERIFY(!user.events().at(0).origin->source.isEmpty());
        QVERIFY(user.events().at(0) == Event({.id = "1",
                                              .time = {1.5, 1.75},
                                              .highHz = 4500,
                                              .label = "<b>hibou des marais",
                                              .extras = {{"Site", "étang"}},
                                              .origin = user.events().at(0).origin}));
        const QModelIndex label = user.window().table().events().index(0, EventsModel::Label);
        QCOMPARE(
            QTextDocumentFragment::fromHtml(label.data(Qt::ToolTipRole).toString()).toPlainText(),
            "<b>hibou des marais");

        user.drop({user.scratch.write("small.csv", "begin,end,low,high\n1,2,2.5,4\n")});
        QVERIFY(QApplication::activeModalWidget() != nullptr);
        QTest::keyClick(QApplication::activeModalWidget(), Qt::Key_Escape);
        user.drop({user.scratch.write("late.csv", "begin,end\n1,2\n7,8\n")});
        QCOMPARE(user.events().size(), 3);
        CHECK_CONTAINS(user.notice(), "Line 3 lies past the end");
    }

    void aProjectsEventsGoInAndOutAsOnTheCommandLine() {
        Driver user;
        const QString first = writeCalls(user.scratch);
        const QString second =
            user.scratch.writeSound("dawn_20240501_053000.wav", {tone(3, 8000, 1000, 0.5)}, 8000);
        const QString table = user.scratch.write(
            "all.csv",
            "file,begin,end,label\ncalls.wav,1,1.5,owl\ncalls.wav,4,5,wolf\ncalls.wav,2,3,owl\n"
            "E:\\dawn_20240501_053000.WAV,1,2,owl\nE:\\dawn_20240501_053000.WAV,2,3,wren\n");
        user.drop({first, second, table});
        QCOMPARE(user.events().size(), 3);
        user.addCandidates(
            {{.time = {5, 5.5}, .label = "owl", .score = 0.5, .status = Status::Candidate}});

        const QString out = user.scratch.path("out.csv");
        for (const QString name : {"out.selections.txt", "out.csv"}) {
            QFile::remove(user.scratch.path("out.selections.txt")); // or the dialog would select it
            user.willChooseFile(user.scratch.path(name));
            user.press(Qt::Key_E, Qt::ControlModifier);
            const QByteArray fromWindow = contentsOf(user.scratch.path(name));
            const QByteArray settings = contentsOf(user.scratch.path(name + ".settings.json"));
            QCOMPARE(runCli({"measure", first, second, "--timing", "--events", table, "-o",
                             user.scratch.path(name)})
                         .status,
                     0);
            QCOMPARE(contentsOf(user.scratch.path(name)), fromWindow);
            QCOMPARE(contentsOf(user.scratch.path(name + ".settings.json")), settings);
        }
        QCOMPARE(columnOf(out, "clock_time").back(), "2024-05-01T05:30:02.000");

        user.window().table().events().setFilter("owl", EventsModel::Kind::All);
        user.window().table().events().sort(EventsModel::Begin, Qt::DescendingOrder);
        const auto exportFiltered = [&](int where, bool candidates) {
            QFile::remove(out);
            user.onNextDialog([&](QDialog& dialog) {
                dialog.findChild<QComboBox*>("exportWhere")->setCurrentIndex(where);
                QVERIFY(dialog.findChild<QCheckBox*>("exportFiltered")->isChecked());
                dialog.findChild<QCheckBox*>("exportCandidates")->setChecked(candidates);
                dialog.findChild<QLineEdit*>("fileNameEdit")->setText(out);
                dialog.accept();
            });
            user.press(Qt::Key_E, Qt::ControlModifier | Qt::ShiftModifier);
            return columnOf(out, "begin_s");
        };
        QCOMPARE(exportFiltered(1, false), QStringList({"1", "2", "1"}));
        QCOMPARE(exportFiltered(0, false), QStringList({"2", "1"}));
        QCOMPARE(exportFiltered(0, true), QStringList({"5", "2", "1"}));
        QCOMPARE(columnOf(out, "candidate_score"), QStringList({"0.5", "", ""}));

        user.onNextDialog([](QDialog& dialog) { // another type for the name that was last used
            QTest::qWait(200);
            auto* types = dialog.findChild<QComboBox*>("fileTypeCombo");
            types->setFocus();
            QTest::keyClicks(types, "Excel");
            QCoreApplication::processEvents();
            dialog.accept();
        });
        user.press(Qt::Key_E, Qt::ControlModifier | Qt::ShiftModifier);
        QCOMPARE(rowsOf(runCli({"events", user.scratch.path("out.xlsx")}).out).size(),
                 3); // still filtered

        QFile::remove(second);
        user.window().tables().exportTo(out, TableCommands::Content::Measurements, {},
                                        {.wholeProject = true});
        user.settle();
        QCOMPARE(columnOf(out, "center_freq_hz").mid(3), QStringList({"", ""}));
        CHECK_CONTAINS(user.notice(), "no such file");

        user.window().findChild<QAction*>("copyMethods")->trigger();
        QCOMPARE(QApplication::clipboard()->text(), methodsText({}, 16000));
    }

    void aFigureHasItsSizeAndItsMarksInPlace() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        const Track track{.id = 1, .group = 1, .points = {{2, 6000}, {9, 6000}}};
        user.workspace().tracks.edit("track", {}, {track});
        user.events().add(
            {.time = {1, 1.5}, .lowHz = 2000, .highHz = 4000, .label = "<b>&\x01owl"});
        user.workspace().view.set({{0, 4}, {0, 8000}});
        const QString png = user.scratch.path("figure.png");
        user.onNextDialog([&](QDialog& dialog) {
            auto* subject = dialog.findChild<QComboBox*>("subject");
            CHECK_CONTAINS(subject->currentText(), "three views"); // as Study shows them
            subject->setCurrentText("The main spectrogram");
            dialog.findChild<QLineEdit*>("width")->setText("127");
            dialog.findChild<QSpinBox*>("resolution")->setValue(200);
            dialog.accept();
            user.willChooseFile(png);
        });
        user.press(Qt::Key_P, Qt::ControlModifier);
        const QImage picture(png);
        QCOMPARE(picture.size(), QSize(1000, 551));
        QCOMPARE(qRound(picture.dotsPerMeterX() * 0.0254), 200);

        FigureOptions options{.paper = {{127, 70}, 200}, .colourMap = "magma"};
        const QString svg = user.scratch.path("figure.svg");
        FigurePlan(user.window(), options).save(svg, {});
        CHECK_CONTAINS(contentsOf(svg).left(500), R"(width="127mm" height="70mm")");
        QVERIFY(contentsOf(svg).contains("&lt;b&gt;&amp;owl"));
        QList<QImage> pictures{picture};
#ifdef QT_SVG_LIB
        QPainter painter(&pictures.emplace_back(picture.size(), QImage::Format_RGB32));
        QSvgRenderer(svg).render(&painter);
        painter.end();
#endif
        FigureStyle style;
        style.setPrint(options.paper);
        const QRectF plot = style.plotArea();
        const auto at = [&](double second, double hertz) {
            return (plot.bottomLeft() +
                    QPointF(plot.width() * second / 4, -plot.height() * hertz / 8000)) *
                   1000 / style.size.width();
        };
        for (const QImage& image : pictures) {
            QVERIFY(hasColourNear(image, at(1.25, 2000), markColours("magma").box));
            QVERIFY(hasColourNear(image, at(3.9, 6000), trackColour(track)));
            QVERIFY(!hasColourNear(image, at(4.05, 6000), trackColour(track)));
            QVERIFY(qGray(image.pixel(at(1.25, 3000).toPoint())) >
                    qGray(image.pixel(at(3, 3000).toPoint())) + 80);
        }

        user.workspace().picture(user.workspace().recording()->channel(2)); // 6 kHz, and no whistle
        FigurePlan(user.window(), options).save(png, {});
        const QImage part(png);
        QVERIFY(qGray(part.pixel(at(1, 6000).toPoint())) >
                qGray(part.pixel(at(1.25, 3000).toPoint())) + 80);
        FigurePlan(user.window(), options).save(svg, {});
        QVERIFY(contentsOf(svg).contains("calls.wav, channel 1 (separated)"));
        user.workspace().picture(nullptr);

        options.panes = {0, 1, 2};
        options.paper.millimetres = {254, 127};
        user.settle();
        FigurePlan(user.window(), options).save(svg, {});
        QVERIFY(contentsOf(svg).contains("(b) Super-resolution"));
        QCOMPARE(contentsOf(svg).count("<image"), 4);
        FigurePlan(user.window(), options).save(user.scratch.path("figure.pdf"), {});
        QVERIFY(contentsOf(user.scratch.path("figure.pdf"))
                    .contains("/MediaBox [0 0 720.000000 360.000000]"));
        options.paper.millimetres = {60, 60};
        CHECK_CONTAINS(FigurePlan(user.window(), options).problem(), "no room for axes");
    }
};

QTEST_MAIN(TestExchange)
#include "test_exchange.moc"
