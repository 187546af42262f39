// Times verdicts in the real window for bench_verdicts.py, and prints the figures as JSON.
//   verdict_probe PROJECT         opens a project of candidates
//   verdict_probe FOLDER TABLES   opens recordings, and imports a classifier's tables
#include "core/dsp/statistics.h"
#include "tests/benchmarks/window_timing.h"
#include "ui/features/workbench.h"
#include "ui/frame/storage/project_store.h"
#include "ui/frame/style/theme.h"

#include <QAbstractButton>
#include <QAction>
#include <QJsonDocument>
#include <QMessageBox>

#include <cstdio>

namespace {

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

/// From the command until the window is painted with the next tile selected, three times a second.
QJsonObject timeVerdicts(MainWindow& window) {
    constexpr int verdicts = 20;
    constexpr int pauseMs = 333;
    QJsonObject figures{{"rows", window.table().events().rowCount()}};
    std::map<QString, std::vector<double>> times;
    for (int n = 0; n < verdicts; ++n) {
        const QString command = n % 2 == 0 ? "accept" : "reject";
        const auto judge = [&] {
            window.findChild<QAction*>(command)->trigger();
            flushPainting();
        };
        double wall = 0;
        times[command + "_ms"].push_back(ownMillisecondsOf([&] { wall = millisecondsOf(judge); }));
        times[command + "_wall_ms"].push_back(wall);
        QElapsedTimer pause;
        pause.start();
        runUntil([&] { return pause.hasExpired(pauseMs); });
    }
    for (auto& [name, own] : times) {
        figures[name] = medianOf<double>(own);
    }
    return figures;
}

} // namespace

int main(int count, char** words) { // NOLINT(bugprone-exception-escape): a failed run may abort
    const QApplication application(count, words);
    const QStringList arguments = QApplication::arguments();
    applyTheme(Theme::Dark);
    Workbench window;
    window.resize(screenSize);
    window.show();
    Workspace& workspace = window.workspace();
    const auto finish = [&] {
        flushPainting();
        runUntil([&] { return workspace.jobs.isIdle(); });
        flushPainting();
    };
    QJsonObject figures;
    figures["open_ms"] = millisecondsOf([&] {
        window.files().open(arguments.value(1));
        finish();
        if (arguments.size() > 2) {
            window.tables().import(arguments[2]);
            finish();
            window.findChild<QMessageBox*>("scoreQuestion")->button(QMessageBox::Yes)->click();
            finish();
        }
    });
    figures["opened_mb"] = peakMegabytes();
    workspace.events.setListsAll(true);
    workspace.place.set(Place::Review);
    finish();
    figures["candidates"] = workspace.events.census().candidates;
    figures["all"] = timeVerdicts(window);
    window.findChild<QAction*>("reviewSample")->trigger();
    finish();
    figures["sample"] = timeVerdicts(window);
    finish();
    window.store().saveAs(arguments.value(1) + ".copy.chirpscope");
    finish();
    figures["peak_mb"] = peakMegabytes();
    window.store().abandon();
    std::fputs(QJsonDocument(figures).toJson().constData(), stdout);
}
