#include "core/tables/xlsx.h"
#include "tests/events/workbooks.h"
#include "tests/support/checks.h"

using namespace chirpscope;
using namespace chirpscope::test;

class TestWorkbooks : public QObject {
    Q_OBJECT

private slots:
    void daysAreReadAsTheTimeOrDateThatTheyMean_data() {
        QTest::addColumn<int>("format");
        QTest::addColumn<double>("days");
        QTest::addColumn<QString>("text");
        const double morning = 45415 + (5 * 3600 + 1) / 86400.0;
        QTest::newRow("an East Asian time") << 33 << 62 / 86400.0 << "0:01:02";
        QTest::newRow("a time in China") << 56 << 62 / 86400.0 << "0:01:02";
        QTest::newRow("the same format in Japan") << 56 << 45415.0 << "2024-05-03";
        QTest::newRow("an East Asian date") << 57 << 45415.0 << "2024-05-03";
        QTest::newRow("a Thai time") << 76 << 62 / 86400.0 << "0:01:02";
        QTest::newRow("a date shown as a time") << 21 << morning << "2024-05-03T05:00:01";
        QTest::newRow("a date shown in minutes") << 20 << morning << "2024-05-03T05:00:01";
        QTest::newRow("more than a day") << 46 << 1.5 << "36:00:00";
        QTest::newRow("money") << 37 << 45415.0 << "45415";
    }
    void daysAreReadAsTheTimeOrDateThatTheyMean() {
        QFETCH(const int, format);
        QFETCH(const double, days);
        QFETCH(const QString, text);
        const QByteArray row =
            "<row><c s='1'><v>" + QByteArray::number(days, 'g', 16) + "</v></c></row>";
        QCOMPARE(xlsxSheets(workbookOf({row}, {}, format), {}).at(0)[0][0].toString(), text);
    }

    void partsAreFoundByTheirLinksWhateverTheirNames() {
        const QByteArray book =
            workbookOf({"<row><c t='s'><v>0</v></c><c s='2'><v>45415</v></c></row>"},
                       "<si><t>owl</t></si>", 0, "2");
        QCOMPARE(xlsxSheets(book, {}).at(0)[0].cells(), QStringList({"owl", "2024-05-03"}));
    }
};

QTEST_GUILESS_MAIN(TestWorkbooks)
#include "test_workbooks.moc"
