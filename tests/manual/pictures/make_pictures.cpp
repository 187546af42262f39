// Makes the manual's pictures, the tables of its examples and its credits, by following each page
// in the window. Usage: make_pictures [--check] [PAGE...]. With --check, nothing is written.
#include "tests/manual/manual_text.h"
#include "tests/manual/pictures/sources.h"
#include "tests/manual/pictures/walkthrough.h"
#include "ui/frame/style/theme.h"

#include <QApplication>
#include <QDir>
#include <QLoggingCategory>

#include <iostream>

using namespace chirpscope;
using namespace chirpscope::test;

int main(int count, char** words) {
    qputenv("QT_QPA_PLATFORM", "offscreen");
    QLoggingCategory::setFilterRules("default.warning=false"); // about the missing desktop
    const QApplication application(count, words);
    ui::applyTheme(ui::Theme::Dark);

    QStringList pages = QApplication::arguments().mid(1);
    const bool writes = pages.removeAll("--check") == 0;
    if (pages.empty()) {
        pages = QDir(STEPS_DIR).entryList({"*.steps"}).replaceInStrings(".steps", "");
    }
    try {
        for (const QString& page : pages) {
            std::cout << page.toStdString() << '\n' << std::flush;
            Walkthrough(page, writes ? Walkthrough::Output::Write : Walkthrough::Output::Discard)
                .follow();
        }
        if (writes) {
            writeManualText("credits.md",
                            withTable(manualText("credits.md"), "Recordings", creditsTable()));
        }
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
    return 0;
}
