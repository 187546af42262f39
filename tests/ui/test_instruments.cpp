#include "core/analysis/suited_window.h"
#include "core/dsp/stft_settings.h"
#include "tests/ui/driver.h"
#include "ui/features/exchange/figure_plan.h"
#include "ui/features/measure/event_card.h"
#include "ui/features/measure/ruler.h"
#include "ui/frame/panes/spectrum_plot.h"
#include "ui/frame/storage/project_store.h"
#include "ui/frame/window/screen_fit.h"

#include <QAccessible>
#include <QAction>
#include <QHeaderView>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QScreen>

#include <numbers>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

namespace {

constexpr int batRate = 500'000;

double decibels(double ratio) {
    return 10 * std::log10(ratio);
}

/// Three calls of 1 ms that fall from 80 to 40 kHz, 50 ms apart, each with its box.
void openBat(Driver& user) {
    Samples sound = whiteNoise(0.2, batRate, 0.001);
    QByteArray table = "begin,end,low_hz,high_hz\n";
    for (const double start : {0.05, 0.1, 0.15}) {
        sound = mixed(sound, sweep(0.001, batRate, 80e3, -40e6, 0.3), qRound(start * batRate));
        table += QString("%1,%2,30000,90000\n").arg(start - 0.0005).arg(start + 0.0015).toUtf8();
    }
    user.drop({user.scratch.writeSound("bat.wav", {sound}, batRate),
               user.scratch.write("bat.csv", table)});
}

QList<QMap<QString, QString>> exported(Driver& user, const ExportScope& scope = {}) {
    const QString path = user.scratch.path("out.csv");
    user.window().tables().exportTo(path, TableCommands::Content::Measurements, {}, scope);
    user.settle();
    return rowsOf(contentsOf(path));
}

} // namespace

/// The spectrum, the ruler, the table's columns, the layouts and the figures for print.
class TestInstruments : public QObject {
    Q_OBJECT

private slots:
    void theSpectrumOfTonesInNoiseHasItsAnalyticLevels() {
        constexpr double rate = 16000;
        const Samples calls = mixed(tone(1, rate, 1234.5, 0.5), tone(1, rate, 3000, 0.05));
        const MemorySignal signal(mixed(whiteNoise(10, rate, 0.01), calls, 16000), rate);
        const Stft stft{2048, 512, 128};
        const auto peaks = peaksOf(meanSpectrum(signal, stft, {1.1, 1.9}, {}), {0, 8000}, 8);
        // A tone's power is spread over the window's noise bandwidth, which for Hann is 1.5 bins.
        const double level = decibels(0.5 * 0.5 / 2 / (1.5 * rate / 512));
        QCOMPARE(peaks.size(), 2U);
        CHECK_NEAR(peaks[0].hertz, 1234.5, 0.1);
        CHECK_NEAR(peaks[0].levelDb, level, 0.02);
        CHECK_NEAR(peaks[1].hertz, 3000, 0.2);
        CHECK_NEAR(peaks[1].levelDb, level - 20, 0.1);
        const auto background = backgroundOf(signal, stft, nullptr, {});
        for (const double hertz : {1234.5, 5000.0}) {
            CHECK_NEAR(background->levelAt(hertz), decibels(0.01 * 0.01 / (rate / 2)), 1.2);
        }
        const MemorySignal silence(Samples(3), rate);
        QVERIFY(peaksOf(meanSpectrum(silence, stft, {0, 1}, {}), {0, 8000}, 8).empty());
        QVERIFY(std::isfinite(backgroundOf(silence, stft, nullptr, {})->levelAt(100)));
    }

    void aPaneShowsReadsAndExportsTheSpectrum() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        user.enterSetting("standard", "fft", "512");
        user.events().add({.time = {4.2, 4.8}, .lowHz = 500, .highHz = 4500});
        user.press(Qt::Key_X, Qt::ShiftModifier);
        SpectrumPlot& plot = user.pane(2).spectrum();
        plot.setFocus();
        user.press(Qt::Key_Right);
        const double level = decibels(0.02 * 0.02 / 2 / (1.5 * 16000 / 512));
        CHECK_CONTAINS(plot.readout(), QString("Hz   %1 dB FS/Hz").arg(level, 0, 'f', 1));
        const QString path = user.scratch.path("spectrum.csv");
        user.willChooseFile(path);
        plot.chooseExport();
        user.settle();
        auto rows = rowsOf(contentsOf(path));
        rows.removeIf([](const auto& row) { return row["peak_freq_hz"].isEmpty(); });
        QCOMPARE(rows.size(), 1);
        CHECK_NEAR(rows[0]["peak_freq_hz"].toDouble(), 1000, 0.5);
        CHECK_NEAR(rows[0]["level_db"].toDouble(), level, 0.05);

        user.pane(2).setShownKey(FocusPane::sliceKey);
        user.workspace().cursor.set(Cursor{1.25}); // where the whistle passes 3 kHz
        user.settle();
        user.press(Qt::Key_Right);
        CHECK_NEAR(plot.readout().section(' ', 0, 0).toDouble(), 3, 0.003);
    }

    void theRulerReadsDifferencesSlopeAndRate() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        user.press(Qt::Key_U, Qt::ShiftModifier);
        // 100 pixels are then 0.25 s, and 40 are 1 kHz.
        const QSize plot = user.main().plotRect().size();
        user.workspace().view.set({{0, plot.width() * 0.0025}, {0, plot.height() * 25.0}});
        const QPoint from = user.main().plotRect().topLeft() + QPoint(300, 20);
        const Ruler& ruler = *user.window().findChild<Ruler*>();
        user.drag(user.main(), from, from + QPoint(100, 40));
        QCOMPARE(ruler.readout(), "Δt 250 ms   Δf -1 kHz\nslope -4 kHz/s   1/Δt 4 per s");
        user.drag(user.main(), from, from + QPoint(-200, 40));
        QCOMPARE(ruler.readout(), "Δt 500 ms   Δf 1 kHz\nslope 2 kHz/s   1/Δt 2 per s");
        QCOMPARE(user.events().size(), 0);
        user.press(Qt::Key_B);
        QVERIFY(ruler.readout().isEmpty());
    }

    void removingTheBackgroundHidesHumAndMovesNoValue() {
        Driver user;
        Samples sound = mixed(whiteNoise(6, 16000, 0.003), tone(6, 16000, 1000, 0.5));
        sound = mixed(sound, tone(0.5, 16000, 3000, 0.01), 32000);
        user.drop({user.scratch.writeSound("hum.wav", {sound}, 16000)});
        user.enterSetting("standard", "fft", "512");
        user.workspace().view.set({{1.5, 3}, {0, 4000}});
        user.events().add({.time = {2, 2.5}, .lowHz = 500, .highHz = 3500});
        const auto before = exported(user);
        const auto levelAt = [&](double hertz) {
            return *user.main().feed().picture()->raster.levelAt(2.25, hertz);
        };
        QVERIFY(levelAt(1000) > levelAt(3000) + 30);
        const double plain = levelAt(3000);
        user.press(Qt::Key_W, Qt::ShiftModifier);
        CHECK_NEAR(levelAt(1000), decibels(std::numbers::ln2), 0.3);
        CHECK_NEAR(plain - levelAt(3000), decibels(0.003 * 0.003 / 8000), 1.5);
        QCOMPARE(exported(user), before);
    }

    void theCardAndTheExportSayWhatCannotBeCompared() {
        Driver user;
        Samples loud = tone(2, 16000, 1000, 2);
        for (double& sample : loud) {
            sample = std::clamp(sample, -1.0, 1.0);
        }
        user.window().places().first = Place::Study;
        user.drop(
            {user.scratch.writeSound("a.wav", {loud}, 16000),
             user.scratch.writeSound("b.wav", {tone(2, 8000, 1000, 0.5)}, 8000),
             user.scratch.write("calls.csv", "file,begin_s,end_s\na.wav,0.5,1\nb.wav,0.5,1\n")});
        user.press(Qt::Key_N);
        CHECK_CONTAINS(user.window().findChild<QLabel*>("measureWarning")->text(), "is clipped");

        QStringList said;
        connect(&user.workspace(), &Workspace::noticed, this,
                [&said](const Notice& notice) { said << notice.text << notice.details; });
        QCOMPARE(exported(user, {.wholeProject = true}).size(), 2);
        CHECK_CONTAINS(said.join(' '), "sample rates differ (8 kHz in b.wav, 16 kHz in a.wav)");
        CHECK_CONTAINS(said.join(' '), "clipped (1), such as event 1 of a.wav");
    }

    void shortCallsGetAWarningAndSettingsThatSuitThem() {
        Driver user;
        openBat(user);
        user.press(Qt::Key_N);
        const QLabel& warning = *user.window().findChild<QLabel*>("measureWarning");
        CHECK_CONTAINS(warning.text(), "too long for this box");
        QCOMPARE(user.reading("center_time_s").shift, "±.0005"); // the hop, in seconds
        QVERIFY(*user.workspace().measurementSettings == Settings());
        exported(user);
        CHECK_CONTAINS(user.notice(), "does not suit");

        QPushButton& offer = *user.window().findChild<QPushButton*>("suitSettings");
        QVERIFY(offer.isVisible());
        offer.click();
        for (const auto& row : exported(user)) {
            CHECK_NEAR(row["time_range_s"].toDouble(), 0.0009, 0.00007);
        }
        QVERIFY(!offer.isVisible() && warning.text().isEmpty());

        const auto whale = settingsThatSuit({{{0, 1}, {15, 30}}}, 48000, {});
        QCOMPARE(resolveStft(whale.value()).windowSize, 16384);
        QVERIFY(!settingsThatSuit({{{0, 1}, {2000, 8000}}, {{2, 2}, {0, 0}}}, 48000, {}));
    }

    void aPresetChoosesTheColumnsAndAnExportHasThose() {
        Driver user;
        openBat(user);
        user.press(Qt::Key_N);
        user.trigger("preset Bats");
        QCOMPARE(resolveStft(*user.workspace().measurementSettings).windowSize, 256);
        QCOMPARE(user.window().findChild<ValueList*>("leadingValues")->keys().size(), 8);
        EventsTable& table = user.window().table();
        QStringList titles;
        for (const int column : table.shownColumns()) {
            titles << table.events().title(column);
        }
        QCOMPARE(titles.join(';'),
                 "ID;Label;Begin (s);End (s);Box duration (ms);Low (kHz);High (kHz);90% duration "
                 "(ms);Start freq. (kHz);End freq. (kHz);Knee f0 (kHz);Characteristic f0 "
                 "(kHz);Dominant freq. (kHz);90% bandwidth (kHz);f0 slope (kHz/ms);Gap, same label "
                 "(ms);Interval, same label (ms);Gap, any label (ms);Interval, any label (ms)");
        table.events().setFilter("interval_s>0.04", EventsModel::Kind::All);
        const auto rows = exported(user, {.filtered = true});
        QCOMPARE(rows.size(), 2);
        QCOMPARE(
            rows[0].keys().join(' '),
            "begin_s channel characteristic_f0_hz duration_s end_f0_hz end_s f0_slope_hz_per_s "
            "f0_source file freq_range_hz gap_any_s gap_s high_hz id interval_any_s interval_s "
            "knee_f0_hz label low_hz spectrum_peak_freq_hz start_f0_hz time_range_s");
        CHECK_NEAR(rows[0]["interval_s"].toDouble(), 0.05, 1e-9); // from one that is filtered out
        QCOMPARE(table.events().index(0, EventsModel::Spacing).data().toString(), "50.00");
        user.events().edit({1}, "label", [](Event& event) { event.label = "other"; });
        QCOMPARE(table.events().index(0, EventsModel::Spacing).data().toString(), "100.00");

        user.trigger("preset Auto");
        QVERIFY(*user.workspace().measurementSettings == Settings());
        QVERIFY(table.hiddenHeadings().empty());
    }

    void aCellIsTypedInTheUnitOfItsHeadingAndAPinnedValueComesFirst() {
        Driver user;
        openBat(user);
        EventsTable& table = user.window().table();
        table.setCurrentIndex(table.events().index(0, EventsModel::Low));
        table.setFocus();
        user.press(Qt::Key_F2);
        QLineEdit& field = *table.viewport()->findChild<QLineEdit*>();
        QCOMPARE(field.text(), "30");
        field.selectAll();
        QTest::keyClicks(&field, "32,1");
        QTest::keyClick(&field, Qt::Key_Return);
        user.settle();
        QCOMPARE(user.events().at(0).lowHz, 32100);

        user.workspace().pinnedColumns.set({});
        user.press(Qt::Key_N);
        QTest::mouseClick(user.window().findChild<ValueList*>("allValues")->rowOf("total_energy"),
                          Qt::LeftButton);
        user.settle();
        const ValueList& leading = *user.window().findChild<ValueList*>("leadingValues");
        QCOMPARE(leading.keys(), QStringList{"total_energy"});
        QVERIFY(leading.reading("total_energy").value > 0);
        QCOMPARE(leading.reading("total_energy").text, user.reading("total_energy").text);
        // Four columns of timing, four of origin and three of the recording follow pinned values.
        const int first = table.horizontalHeader()->logicalIndex(EventsModel::OwnColumnCount - 11);
        QCOMPARE(table.events().heading(first), "total_energy");
    }

    void aWindowIsKeptOnTheScreen() {
        QWidget window;
        window.setGeometry(3000, 2000, 5000, 3000);
        keepOnScreen(window);
        QVERIFY(window.screen()->availableGeometry().contains(window.geometry()));
    }

    void selectedEventsAreLetteredPanelsInGrey() {
        Driver user;
        openBat(user);
        user.events().select({0, 1, 2}, 0);
        FigureOptions options{.colourMap = "magma",
                              .events = true,
                              .printStyle = true,
                              .colourBar = false,
                              .title = "Three calls"};
        const QString png = user.scratch.path("calls.png");
        FigurePlan(user.window(), options).save(png, {});
        const QImage picture(png);
        QVERIFY(picture.allGray());
        FigureStyle style;
        style.setPrint(options.paper);
        style.withColourBar = false;
        style.heading = options.title;
        const double scale = static_cast<double>(picture.width()) / style.size.width();
        for (int panel = 0; panel < 3; ++panel) { // each call passes through its panel's middle
            const QRectF plot = style.plotArea(panel, 3);
            QVERIFY(qGray(picture.pixel((plot.center() * scale).toPoint())) < 60);
            QVERIFY(qGray(picture.pixel(((plot.topRight() + QPointF(-5, 5)) * scale).toPoint())) >
                    200);
        }
        options.waveform = options.spectrum = true;
        const QString svg = user.scratch.path("calls.svg");
        FigurePlan(user.window(), options).save(svg, {});
        const QByteArray drawing = contentsOf(svg);
        QVERIFY(drawing.contains("Three calls") && drawing.contains("(c)"));
        QCOMPARE(drawing.count("<image"), 3);
        QCOMPARE(drawing.count("50 dB"), 3);
    }

    void everyControlHasANameAndTheKeysReachIt() {
        Driver user;
        user.drop({writeCalls(user.scratch)});
        QStringList faults;
        for (QWidget* control : user.window().findChildren<QWidget*>()) {
            const auto* button = qobject_cast<QAbstractButton*>(control);
            const QWidget* parent = control->parentWidget();
            // Qt's own parts of a control are worked through that control.
            const bool isPart =
                control->window() != &user.window() || control->objectName().startsWith("qt_") ||
                control->inherits("QHeaderView") || control->inherits("QScrollBar") ||
                parent->inherits("QComboBox") || parent->inherits("QAbstractSpinBox") ||
                parent->inherits("QLineEdit") || parent->inherits("QTabBar") ||
                parent->inherits("QTableView");
            const bool isControl =
                button != nullptr || control->inherits("QComboBox") ||
                control->inherits("QLineEdit") || control->inherits("QAbstractSlider") ||
                control->inherits("QAbstractSpinBox") || control->inherits("QAbstractItemView") ||
                qobject_cast<Canvas*>(control) != nullptr;
            if (isPart || !isControl) {
                continue;
            }
            const QString where =
                QString("%1 “%2” in %3")
                    .arg(control->metaObject()->className(), control->objectName(),
                         parent->metaObject()->className());
            // Qt names a combo box after its value, which is no name.
            const QString name =
                control->inherits("QComboBox")
                    ? control->accessibleName()
                    : QAccessible::queryAccessibleInterface(control)->text(QAccessible::Name);
            if (name.isEmpty()) {
                faults << "no name: " + where;
            }
            // A strip repeats what the keys do on a spectrogram, the search field works its
            // list, and a command is in a menu.
            const bool hasOtherWay = qobject_cast<Canvas*>(control) != nullptr ||
                                     control->objectName() == "searchResults" ||
                                     (button != nullptr && !button->actions().empty());
            if ((control->focusPolicy() & Qt::TabFocus) == 0 && !hasOtherWay) {
                faults << "no keys: " + where + name;
            }
        }
        QVERIFY2(faults.empty(), qPrintable(faults.join('\n')));
    }
};

QTEST_MAIN(TestInstruments)
#include "test_instruments.moc"
