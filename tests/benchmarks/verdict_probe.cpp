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
#include <ctime>

namespace {

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

double megabytesUnder(const char* key) {
    QFile status("/proc/self/status");
    status.open(QIODevice::ReadOnly);
    return QString(status.readAll()).section(key, 1).section("kB", 0, 0).toDouble() / 1024;
}

/// The processor's time for this thread alone, which other programs do not lengthen.
double threadMilliseconds() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return 1e3 * static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e6;
}

/// From the command until the window is painted with the next tile selected, three times a second.
QJsonObject timeVerdicts(MainWindow& window) {
    constexpr int verdicts = 20;
    constexpr int pauseMs = 333;
    QJsonObject figures{{"rows", window.table().events().rowCount()}};
    std::map<QString, std::vector<double>> times;
    for (int n = 0; n < verdicts; ++n) {
        const QString command = n % 2 == 0 ? "accept" : "reject";
        const double start = threadMilliseconds();
        times[command + "_wall_ms"].push_back(millisecondsOf([&] {
            window.findChild<QAction*>(command)->trigger();
            flushPainting();
        }));
        times[command + "_ms"].push_back(threadMilliseconds() - start);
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
    figures["opened_mb"] = megabytesUnder("VmHWM:");
    workspace.events.setListsAll(true);
    workspace.place.set(Place::Review);
    finish();
    figures["candidates"] = workspace.events.census().candidates;
    figures["all"] = timeVerdicts(window);
    figures["sample_ms"] = millisecondsOf([&] {
        window.findChild<QAction*>("reviewSample")->trigger();
        finish();
    });
    figures["sample"] = timeVerdicts(window);
    finish();
    window.store().saveAs(arguments.value(1) + ".copy.chirpscope");
    finish();
    figures["peak_mb"] = megabytesUnder("VmHWM:");
    figures["resident_mb"] = megabytesUnder("VmRSS:");
    window.store().abandon();
    std::fputs(QJsonDocument(figures).toJson().constData(), stdout);
}
