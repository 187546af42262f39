#include "tests/ui/driver.h"
#include "ui/features/summary/summary_page.h"

#include <QAction>
#include <QCheckBox>
#include <QComboBox>
#include <QDir>
#include <QTabBar>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

namespace {

const QStringList species{"Rufous-bellied Thrush",  "Rufous-browed Peppershrike",
                          "Golden-crowned Warbler", "Golden-crowned Spadebill",
                          "Tropical Screech-Owl",   "Common Pauraque",
                          "Glaucidium brasilianum", "Variable Antshrike"};

/// The page Counts, for two sites. Each label has one event at 05:00 in the marsh, and
/// the first has one more at 06:00 in the wood.
class Counter : public Driver {
public:
    explicit Counter(const QStringList& labels, bool withClocks = true) {
        const QString marsh = withClocks ? "marsh/20240601_050000.wav" : "marsh/a.wav";
        const QString wood = withClocks ? "wood/20240601_060000.wav" : "wood/b.wav";
        for (const QString& file : {marsh, wood}) {
            QDir().mkpath(scratch.path("survey/" + file.section('/', 0, 0)));
            scratch.writeSound("survey/" + file, {tone(2, 8000, 1000, 0.1)}, 8000);
        }
        QString table = "file,begin_s,end_s,label\n" + wood + ",0.5,1," + labels.front() + '\n';
        for (const QString& label : labels) {
            table += marsh + ",0.5,1," + label + '\n';
        }
        drop({scratch.path("survey"), scratch.write("events.csv", table.toUtf8())});
        trigger("summaryPage");
        page = window().findChild<SummaryPage*>();
    }

    template <typename Widget>
    Widget& named(const QString& name) {
        return *page->findChild<Widget*>(name);
    }

    void tick(const QString& name) {
        named<QCheckBox>(name).click();
        settle();
    }

    ChartView& showChart(ChartTabs::Kind kind) {
        named<QTabBar>("summary_charts").setCurrentIndex(kind);
        settle();
        return named<ChartView>(QStringList{"summary_labels", "summary_bars", "summary_map"}[kind]);
    }

    QString exported(const QString& action, const QString& name = "chart.svg") {
        QFile::remove(scratch.path(name));
        willChooseFile(scratch.path(name));
        trigger(action);
        return contentsOf(scratch.path(name));
    }

    SummaryPage* page = nullptr;
};

} // namespace

/// The charts of the Summary page.
class TestCountCharts : public QObject {
    Q_OBJECT

private slots:
    void everyLabelIsNamedInFullAndEveryAxisHasATitle() {
        Counter user(species);
        const QString byHour = user.exported("exportBars");
        const QString byLabel = user.exported("exportLabelBars");
        const QString map = user.exported("exportMap");
        for (const QString& name : species + QStringList{"Number of events"}) {
            CHECK_CONTAINS(byHour, '>' + name + '<');
            CHECK_CONTAINS(byLabel, '>' + name + '<');
        }
        QVERIFY(byHour.contains(">Time of day<") && !byHour.contains("rarer"));
        QVERIFY(map.contains(">Time of day<") && map.contains(">Date<"));
        CHECK_CONTAINS(map, ">Number of events<");

        user.tick("summary_rates");
        user.tick("summary_italic");
        const QString italic = user.exported("exportBars");
        CHECK_CONTAINS(italic, ">Events per hour recorded<");
        QCOMPARE(italic.count("italic"), 1);
    }

    void onlyTheRarestOfVeryManyLabelsShareAColour() {
        QStringList labels;
        for (int number = 10; number < 50; ++number) {
            labels << QString("species %1").arg(number);
        }
        Counter user(labels);
        CHECK_CONTAINS(user.exported("exportBars"), ">29 rarer labels<");
        QCOMPARE(user.exported("exportLabelBars").count(">species "), 40);
        const ChartPlot plot = user.showChart(ChartTabs::ByLabel).plot();
        QCOMPARE_GE(plot.height(), 40 * plot.line);
    }

    void sitesAreComparedInOneFigureAndEachLeadsToItsOwnEvents() {
        Counter user(species);
        user.tick("summary_by_site");
        for (const QString action : {"exportLabelBars", "exportBars", "exportMap"}) {
            const QString drawing = user.exported(action);
            QVERIFY(drawing.contains(">marsh<") && drawing.contains(">wood<"));
        }
        QVERIFY(user.exported("exportBars", "bars.csv").startsWith("hour,label,site,events"));

        QStringList chosen;
        connect(user.page, &SummaryPage::eventsChosen, this,
                [&](const std::vector<SurveyedEvent>& events, const QString& title) {
                    chosen << QString("%1: %2").arg(title).arg(events.size());
                });
        ChartView& view = user.showChart(ChartTabs::ByHour);
        const QRectF plot = view.plot();
        for (const QPointF share : {QPointF(5.5 / 24, 0.005), QPointF(6.5 / 24, 0.7)}) {
            const QPointF offset(share.x() * plot.width(), share.y() * plot.height());
            QTest::mouseClick(&view, Qt::LeftButton, {}, (plot.topLeft() + offset).toPoint());
        }
        QCOMPARE(chosen, QStringList({"05:00–06:00, marsh: 8", "06:00–07:00, wood: 1"}));
    }

    void aChartIsLargeOnALaptopAndIsNeverSqueezed() {
        Counter user(species);
        for (const auto kind : {ChartTabs::ByLabel, ChartTabs::ByHour, ChartTabs::ByDateAndHour}) {
            user.window().resize(1366, 768);
            const QRectF large = user.showChart(kind).plot();
            QVERIFY(large.width() > 500 && large.height() > 380);
            user.window().resize(700, 140);
            const QRectF small = user.showChart(kind).plot();
            QVERIFY(small.width() > 120 && small.height() > 120);
        }
    }

    void theBarsFollowTheTablesFirstKey() {
        Counter user(species);
        user.named<QComboBox>("summary_key_1").setCurrentText("file");
        user.settle();
        QCOMPARE(user.named<QTabBar>("summary_charts").tabText(ChartTabs::ByLabel), "By file");
        CHECK_CONTAINS(user.exported("exportLabelBars"), "20240601_060000.wav<");
    }

    void aChartWithNoClockTimesSaysWhatItNeeds() {
        Counter user(species, false);
        QVERIFY(user.showChart(ChartTabs::ByLabel).isVisible());
        QVERIFY(!user.showChart(ChartTabs::ByHour).isVisible());
        CHECK_CONTAINS(user.named<QLabel>("summary_hint").text(), "each recording began");
    }
};

QTEST_MAIN(TestCountCharts)
#include "test_count_charts.moc"
