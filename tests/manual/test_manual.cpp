#include "tests/ui/driver.h"
#include "ui/features/manual/manual_page.h"

#include <QAction>
#include <QDir>
#include <QLineEdit>
#include <QListWidget>
#include <QTextBlock>

#include <set>

using namespace chirpscope;

class TestManual : public QObject {
    Q_OBJECT

    struct Manual {
        Manual() {
            driver.window().findChild<QAction*>("manual")->trigger();
            auto* window = driver.window().findChild<QWidget*>("manualWindow");
            page = window->findChild<ui::ManualPage*>();
            contents = window->findChild<QListWidget*>();
            search = window->findChild<QLineEdit*>();
        }

        test::Driver driver;
        ui::ManualPage* page;
        QListWidget* contents;
        QLineEdit* search;
    };

    /// Adds the shown page with its headings to `places`, and its links and pictures to `wanted`.
    static void survey(const QTextBrowser& page, std::set<QString>& places,
                       std::set<QString>& wanted) {
        places.insert(page.source().toString());
        for (QTextBlock block = page.document()->begin(); block.isValid(); block = block.next()) {
            for (const QTextLayout::FormatRange& run : block.textFormats()) {
                for (const QString& name : run.format.anchorNames()) {
                    places.insert(page.source().toString() + "#" + name);
                }
                const QUrl link(run.format.isImageFormat() ? run.format.toImageFormat().name()
                                                           : run.format.anchorHref());
                if (!link.isEmpty() && !link.scheme().startsWith("http")) {
                    wanted.insert(page.source().resolved(link).toString(QUrl::RemoveQuery));
                }
            }
        }
    }

private slots:
    void everyPageIsListedAndEveryLinkLeadsSomewhere() {
        const Manual manual;
        QCOMPARE(manual.contents->count(), QDir(":/manual/docs").entryList({"*.md"}).size());
        std::set<QString> places;
        std::set<QString> wanted;
        for (const QString& name : QDir(":/manual/docs/images").entryList()) {
            places.insert("qrc:/manual/docs/images/" + name);
        }
        for (int row = 0; row < manual.contents->count(); ++row) {
            manual.contents->setCurrentRow(row);
            survey(*manual.page, places, wanted);
        }
        QVERIFY(wanted.size() > 30);
        QStringList broken;
        std::ranges::set_difference(wanted, places, std::back_inserter(broken));
        QVERIFY2(broken.empty(), qPrintable(broken.join(' ')));
    }

    void aLinkGoesToItsHeadingAndBackReturns() {
        const Manual manual;
        emit manual.page->anchorClicked(QUrl("measurements.md#fragility"));
        QCOMPARE(manual.contents->currentItem()->text(), "Measurements");
        QCOMPARE(manual.page->cursorForPosition({40, 8}).block().text(), "Fragility");
        manual.page->backward();
        QCOMPARE(manual.contents->currentItem()->text(), "Tutorial");
    }

    void searchingOpensAPageThatHasTheWords() {
        const Manual manual;
        manual.search->setText("HETERODYNE");
        QVERIFY(manual.contents->item(0)->isHidden());
        QCOMPARE(manual.page->textCursor().selectedText().toLower(), "heterodyne");
        manual.search->clear();
        QVERIFY(!manual.contents->item(0)->isHidden());
        QVERIFY(manual.page->extraSelections().empty());
    }
};

QTEST_MAIN(TestManual)
#include "test_manual.moc"
