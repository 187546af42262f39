#include "tests/manual/manual_text.h"
#include "tests/manual/reference.h"
#include "tests/ui/driver.h"

using namespace chirpscope::test;

/// With CHIRPSCOPE_REWRITE set, as the target `reference-pages` sets it, the pages are rewritten.
class TestReference : public QObject {
    Q_OBJECT

    static void check(const QString& page, const QString& declared) {
        if (qEnvironmentVariableIsSet("CHIRPSCOPE_REWRITE")) {
            writeManualText(page, declared);
        }
        const QStringList present = manualText(page).split('\n');
        const QStringList wanted = declared.split('\n');
        const auto [have, want] = std::ranges::mismatch(present, wanted);
        QVERIFY2(present == wanted,
                 qPrintable(QString("docs/%1 is stale, so build the target reference-pages.\n"
                                    "It has: %2\nIt needs: %3")
                                .arg(page, present.value(have - present.begin()),
                                     wanted.value(want - wanted.begin()))));
    }

    Driver driver_;

private slots:
    void theMeasurementsAreAsDeclared() { check("measurements.md", measurementsPage()); }
    void theSettingsAreAsDeclared() { check("settings.md", settingsPage(driver_.window())); }
    void theFlagsAreAsDeclared() { check("flags.md", flagsPage(driver_.window())); }
    void theCommandsAreAsDeclared() {
#ifdef Q_OS_MACOS
        QSKIP("the page gives the keys of Linux and Windows");
#endif
        check("commands.md", commandsPage(driver_.window()));
    }
};

QTEST_MAIN(TestReference)
#include "test_reference.moc"
