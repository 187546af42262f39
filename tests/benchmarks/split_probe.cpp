// Times Split in the real window for bench_window.py, and prints the figures as JSON.
//   split_probe FILE BEGIN END  splits a box from 1 to 10 kHz, and tries each step of the slider
#include "core/dsp/statistics.h"
#include "tests/benchmarks/window_timing.h"
#include "ui/features/workbench.h"

#include <QAction>
#include <QJsonDocument>
#include <QSlider>

#include <cstdio>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

int main(int count, char** words) { // NOLINT(bugprone-exception-escape): a failed run may abort
    const QApplication application(count, words);
    const QStringList arguments = QApplication::arguments();
    Workbench window;
    window.resize(screenSize);
    window.show();
    Workspace& workspace = window.workspace();
    const auto settle = [&] { runUntil([&] { return workspace.jobs.isIdle(); }); };
    window.files().open(arguments.value(1));
    settle();
    Event song;
    song.setBox({{arguments.value(2).toDouble(), arguments.value(3).toDouble()}, {1000, 10000}});
    workspace.events.add(song);
    settle();

    // Each result is announced in the status bar, whether or not it changes the elements.
    bool hasResult = false;
    QObject::connect(&workspace, &Workspace::succeeded, &window, [&] { hasResult = true; });
    const auto timeUntilPainted = [&](const std::function<void()>& action) {
        hasResult = false;
        return millisecondsOf([&] {
            action();
            runUntil([&] { return hasResult; });
            flushPainting();
        });
    };
    const double first =
        timeUntilPainted([&] { window.findChild<QAction*>("splitEvents")->trigger(); });
    const int elements = workspace.events.elementCount(0);
    settle();
    QSlider& slider = *window.findChild<QSlider*>("fineness");
    std::vector<double> moves;
    for (int value = slider.minimum(); value <= slider.maximum(); ++value) {
        moves.push_back(timeUntilPainted([&] { slider.setValue(value); }));
    }
    const QJsonObject figures{{"elements", elements},
                              {"first_ms", first},
                              {"slowest_ms", std::ranges::max(moves)},
                              {"median_ms", medianOf<double>(moves)}};
    std::fputs(QJsonDocument(figures).toJson().constData(), stdout);
}
