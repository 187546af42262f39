// Times the real window for bench_window.py, and prints the figures as JSON.
//   window_probe first FILE  from the command to open until the first picture is painted
//   window_probe roam FILE   that, the exact picture, and the peak memory after moving about
//   window_probe pan FILE    a pan frame while workers are busy, and a QCPColorMap's frame
//   window_probe events FILE a pan frame and the table's commands, with 100 and 100,000 events
//   window_probe step FILE TABLE  from N until three finished panes, with and without a pause
//   window_probe drag FILE TABLE  how much of the panes stays filled while the focus is dragged
//   window_probe survey PROJECT   opening it, listing its events, and what edits add to recovery
//   window_probe edit PROJECT     recovers or opens it, then edits and saves until it is killed
#include "core/dsp/statistics.h"
#include "tests/benchmarks/window_timing.h"
#include "ui/features/workbench.h"
#include "ui/frame/storage/project_store.h"
#include "ui/model/project_model.h"

#include <qcustomplot.h>

#include <cstdio>

namespace {

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

QJsonObject timeOpening(const QString& path, bool roam) {
    Workbench window;
    window.resize(screenSize);
    window.show();
    flushPainting();
    Workspace& workspace = window.workspace();
    MainSpectrogram& main = window.area().main();
    const auto idle = [&] { return workspace.jobs.isIdle(); };

    const double first = millisecondsOf([&] {
        window.files().open(path);
        runUntil([&] {
            const auto& picture = main.feed().picture();
            return picture && picture->raster.viewport().height == main.deviceViewport().height;
        });
        flushPainting();
    });
    if (!roam) {
        return {{"first_ms", first}};
    }
    const bool preview = main.showsPreview();
    const double exact = first + millisecondsOf([&] { runUntil(idle); });
    // Roam widely enough to fill every cache.
    const double duration = workspace.signal()->duration();
    for (int step = 0; step < 90; ++step) {
        const double centre = duration * (step + 0.5) / 90;
        workspace.view.set(
            {Interval::around(centre, step % 2 == 0 ? 60 : 4), workspace.view.region().freq});
        workspace.focus.set({Interval::around(centre, 1 + step % 3), {0, 8000}});
        runUntil(idle);
    }
    return {{"first_ms", first},
            {"preview", preview},
            {"exact_ms", exact},
            {"peak_mb", peakMegabytes()}};
}

double colourMapFrameMs(decltype(&millisecondsOf) timeOf = millisecondsOf) {
    QCustomPlot plot;
    plot.resize(screenSize);
    auto* map = new QCPColorMap(plot.xAxis, plot.yAxis);
    map->data()->setSize(screenSize.width(), screenSize.height());
    map->data()->setRange({0, 5}, {0, 5});
    map->setGradient(QCPColorGradient::gpThermal);
    map->setDataRange({0, 255});
    map->setInterpolate(false);
    plot.show();
    std::vector<double> times(21);
    int shift = 0;
    for (double& time : times) {
        time = timeOf([&] {
            for (int y = 0; y < screenSize.height(); ++y) {
                for (int x = 0; x < screenSize.width(); ++x) {
                    map->data()->setCell(x, y, (x + y + shift) % 256);
                }
            }
            plot.replot();
            flushPainting();
        });
        ++shift;
    }
    return medianOf<double>(times);
}

QJsonObject timePanning(const QString& path) {
    const double baseline = colourMapFrameMs(); // with the processor to itself
    Workspace workspace;
    MainSpectrogram main(workspace);
    main.resize(screenSize);
    main.show();
    ProjectModel project(workspace);
    project.present(project.add({path}), ProjectModel::open({path}, {}, {}, {}));
    EventTable table;
    const double duration = workspace.signal()->duration();
    for (int i = 0; i < 500; ++i) {
        table.events.push_back({.id = QString::number(i),
                                .time = Interval::around(duration * (i + 0.5) / 500, 20),
                                .lowHz = 2000,
                                .highHz = 8000});
    }
    workspace.events.import(table);
    workspace.view.set({{0, duration / 5}, workspace.view.region().freq});
    runUntil([&] { return main.feed().picture() != nullptr; });

    std::vector<double> times;
    int busy = 0;
    int covered = 0;
    while (workspace.view.region().time.high < duration) {
        times.push_back(millisecondsOf([&] {
            workspace.view.pan(0.02, 0, false);
            flushPainting();
        }));
        busy += workspace.jobs.activity() ? 1 : 0;
        const Viewport& have = main.feed().picture()->raster.viewport();
        covered +=
            have.region.time.widened(have.secondsPerPixel()).contains(workspace.view.region().time)
                ? 1
                : 0;
        QThread::msleep(static_cast<unsigned long>(std::max(0.0, 16 - times.back())));
    }
    const auto frames = static_cast<double>(times.size());
    return {{"colour_map_ms", baseline},
            {"median_ms", medianOf<double>(times)},
            {"p95_ms", quantileOf<double>(times, 0.95)},
            {"busy", busy / frames},
            {"covered", covered / frames}};
}

/// The whole window on one recording, with `count` events spread evenly over it.
class Crowd {
public:
    Crowd(const QString& path, int count) {
        window_.resize(screenSize);
        window_.show();
        window_.files().open(path);
        runUntil([this] { return workspace_.signal() && workspace_.jobs.isIdle(); });
        const double duration = workspace_.signal()->duration();
        EventTable table;
        for (int i = 0; i < count; ++i) {
            table.events.push_back(
                {.id = QString::number(i + 1),
                 .time = Interval::around(duration * (i + 0.5) / count, 0.02 + i % 7 * 0.01),
                 .lowHz = 2000 + i % 11 * 300,
                 .highHz = 8000,
                 .label = QString("kind %1").arg(i % 5)});
        }
        workspace_.events.import(table);
    }

    /// Frames of a view that is `share` of the recording wide, added to `times`.
    void pan(double share, std::vector<double>& times) {
        const double duration = workspace_.signal()->duration();
        workspace_.view.set({{0, share * duration}, workspace_.view.region().freq});
        for (int frame = -10; frame < 30; ++frame) {
            const double time = millisecondsOf([this] {
                workspace_.view.pan(0.004, 0, false);
                flushPainting();
            });
            if (frame >= 0) {
                times.push_back(time);
            }
            QThread::msleep(static_cast<unsigned long>(std::max(0.0, 16 - time)));
        }
    }

    QJsonObject timeCommands() {
        EventsTable& table = window_.table();
        EventList& events = workspace_.events;
        QJsonObject figures;
        const auto time = [&](const char* name, const std::function<void()>& command,
                              const std::function<void()>& first = {}) {
            std::vector<double> times(first ? 15 : 1);
            for (double& one : times) {
                if (first) {
                    first();
                    flushPainting();
                }
                one = ownMillisecondsOf([&] {
                    command();
                    flushPainting();
                    QApplication::sendPostedEvents(nullptr, QEvent::UpdateRequest);
                });
            }
            figures[name] = medianOf<double>(times);
        };
        const auto next = [&] { table.selectNeighbour(1); };
        time("next event", next, next);
        time(
            "label",
            [&] { table.changeAndMoveOn([&] { events.accept(events.selectedRows(), "x"); }); },
            next);
        time(
            "reject", [&] { table.changeAndMoveOn([&] { events.reject(events.selectedRows()); }); },
            next);
        time("select all", [&] { table.selectAll(); }, [&] { events.select(5); });
        events.select(5);
        flushPainting();
        time("scroll", [&] { table.scrollToBottom(); });
        time("draw a box", [&] { events.add({.time = {1, 2}, .lowHz = 1000, .highHz = 2000}); });
        time("sort", [&] { table.sortByColumn(EventsModel::Duration, Qt::DescendingOrder); });
        time("filter",
             [&] { table.events().setFilter("low_hz>3000 kind", EventsModel::Kind::All); });
        return figures;
    }

    /// From an edit until it is in the recovery file, at worst, in a run of one edit after another.
    double timeRecovery() {
        const QDir folder(QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) +
                          "/recovery");
        const auto isKept = [&](const QString& label) {
            QFile file(
                folder.entryInfoList({"*.recovery"}, QDir::Files, QDir::Time).value(0).filePath());
            return file.open(QIODevice::ReadOnly) &&
                   file.seek(std::max<qint64>(file.size() - 100'000, 0)) &&
                   file.readAll().contains(label.toUtf8());
        };
        workspace_.events.select(0);
        std::vector<std::pair<QString, QElapsedTimer>> edits;
        QTimer edit;
        QObject::connect(&edit, &QTimer::timeout, &window_, [&] {
            auto& [label, age] =
                edits.emplace_back(QString("edit %1;").arg(edits.size()), QElapsedTimer());
            age.start();
            workspace_.events.accept(workspace_.events.selectedRows(), label);
        });
        edit.start(250);
        qint64 worst = 0;
        std::size_t kept = 0;
        runUntil([&] {
            for (std::size_t latest = kept; latest < edits.size(); ++latest) {
                if (isKept(edits[latest].first)) {
                    worst = std::max(worst, edits[kept].second.elapsed());
                    kept = latest + 1;
                }
            }
            return kept >= 20;
        });
        window_.store().abandon();
        return static_cast<double>(worst);
    }

private:
    Workbench window_;
    Workspace& workspace_ = window_.workspace();
};

/// The two windows take turns, so both share the processor with the measuring of the many events.
QJsonObject timeCrowds(const QString& path) {
    const double baseline = colourMapFrameMs(ownMillisecondsOf);
    Crowd few(path, 100);
    Crowd many(path, 100'000);
    QJsonArray views;
    for (const double share : {0.0003, 0.001, 0.002, 0.003, 0.05, 0.5}) {
        std::vector<double> fewTimes;
        std::vector<double> manyTimes;
        for (int turn = 0; turn < 3; ++turn) {
            few.pan(share, fewTimes);
            many.pan(share, manyTimes);
        }
        views << QJsonObject{{"in_view", share * 100'000},
                             {"few_ms", medianOf<double>(fewTimes)},
                             {"many_ms", medianOf<double>(manyTimes)}};
    }
    return {{"colour_map_ms", baseline},
            {"views", views},
            {"commands", many.timeCommands()},
            {"recovery_ms", many.timeRecovery()}};
}

/// The whole window on a recording and its table.
class Review {
public:
    explicit Review(const QStringList& paths) {
        window_.resize(screenSize);
        window_.show();
        window_.files().openAll(paths);
        runUntil([this] { return workspace_.events.size() > 0 && workspace_.jobs.isIdle(); });
    }
    ~Review() { window_.store().abandon(); }

    QJsonObject timeStepping() {
        QJsonObject figures;
        for (const bool pauses : {false, true}) {
            workspace_.events.select(0);
            std::vector<double> times(std::min(workspace_.events.size() - 1, 30));
            for (double& time : times) {
                runUntil([&] { return pauses ? workspace_.jobs.isIdle() : isFinished(); });
                time = untilFinished([this] { window_.table().selectNeighbour(1); });
            }
            figures[pauses ? "paused_ms" : "hurried_ms"] = medianOf<double>(times);
        }
        return figures;
    }

    /// By twice the focus's width in two seconds, wavering up and down as a hand does.
    QJsonObject timeDragging() {
        constexpr int steps = 120;
        constexpr int stepMs = 16;
        workspace_.events.select(0);
        runUntil([this] { return workspace_.jobs.isIdle(); });
        const Region start = workspace_.focus.region();
        const auto placeAt = [&](int step) {
            return Region{start.time.shifted(2 * start.time.size() * step / steps),
                          start.freq.shifted(0.02 * start.freq.size() * std::sin(step / 5.0))}
                .movedInto(workspace_.focus.bounds());
        };
        std::vector<double> frames;
        double filled = 0;
        for (int step = 1; step < steps; ++step) {
            QDeadlineTimer next(stepMs, Qt::PreciseTimer);
            frames.push_back(ownMillisecondsOf([&] {
                workspace_.focus.set(placeAt(step));
                flushPainting();
            }));
            filled += filledShare() / (steps - 1);
            while (!next.hasExpired()) {
                QApplication::processEvents();
                QThread::msleep(1);
            }
        }
        return {{"frame_ms", medianOf<double>(frames)},
                {"filled", filled},
                {"rest_ms", untilFinished([&] { workspace_.focus.set(placeAt(steps)); })}};
    }

private:
    bool isFinished() {
        return std::ranges::all_of(window_.area().panes(),
                                   [](FocusPane* pane) { return pane->canvas().isFinished(); });
    }

    double untilFinished(const std::function<void()>& action) {
        return millisecondsOf([&] {
            action();
            runUntil([this] { return isFinished(); });
            flushPainting();
        });
    }

    /// In the pane that has the least of its own method's picture.
    double filledShare() {
        const Region& focus = workspace_.focus.region();
        double least = 1;
        for (FocusPane* pane : window_.area().panes()) {
            const auto& picture = pane->model().picture();
            const Region shared = picture ? picture->region.clippedTo(focus) : Region();
            least = std::min(least, shared.time.size() * shared.freq.size() /
                                        (focus.time.size() * focus.freq.size()));
        }
        return least;
    }

    Workbench window_;
    Workspace& workspace_ = window_.workspace();
};

qint64 recoveryBytes() {
    const QDir folder(QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) +
                      "/recovery");
    return folder.entryInfoList({"*.recovery", "*.ready"}, QDir::Files, QDir::Time).value(0).size();
}

QJsonObject timeSurvey(const QString& path) {
    Workbench window;
    window.resize(screenSize);
    window.show();
    flushPainting();
    EventList& events = window.workspace().events;
    QJsonObject figures;
    figures["open_ms"] = millisecondsOf([&] {
        window.files().open(path);
        runUntil([&] { return window.area().main().feed().picture() != nullptr; });
        flushPainting();
    });
    figures["list_ms"] = millisecondsOf([&] {
        events.setListsAll(true);
        flushPainting();
    });
    figures["events"] = window.table().events().rowCount();
    runUntil([&] { return window.workspace().jobs.isIdle() && recoveryBytes() > 0; });
    std::vector<double> waits;
    std::vector<double> bytes;
    for (int edit = 0; edit < 9; ++edit) {
        events.select(edit);
        QElapsedTimer rest; // lets the last record be finished
        rest.start();
        runUntil([&] { return rest.elapsed() > 300 && window.workspace().jobs.isIdle(); });
        const qint64 before = recoveryBytes();
        waits.push_back(millisecondsOf([&] {
            events.accept(events.selectedRows(), "edited");
            runUntil([&] { return recoveryBytes() > before; });
        }));
        bytes.push_back(static_cast<double>(recoveryBytes() - before));
    }
    figures["recovery_ms"] = medianOf<double>(waits);
    figures["recovery_bytes"] = medianOf<double>(bytes);
    window.store().saveAs(path + ".copy.chirpscope");
    runUntil([&] { return window.workspace().jobs.isIdle(); });
    figures["peak_mb"] = peakMegabytes();
    window.store().abandon();
    return figures;
}

/// Each edit adds one event. Prints the count and the time after loading and after each edit.
int editUntilKilled(const QString& path) {
    Workbench window;
    window.show();
    EventList& events = window.workspace().events;
    QTimer step;
    QObject::connect(&step, &QTimer::timeout, &window, [&, started = false]() mutable {
        if (QApplication::activeModalWidget() != nullptr || !window.workspace().recording()) {
            return;
        }
        if (std::exchange(started, true)) {
            events.add({.time = Interval::around(1 + events.size() % 50, 0.1)});
        }
        std::printf("%d %lld\n", events.size(), QDateTime::currentMSecsSinceEpoch());
        std::fflush(stdout);
        if (events.size() % 200 < 60 && events.size() % 4 == 0) { // spells with saves, and without
            window.store().save();
        }
    });
    step.start(15);
    QTimer answer;
    QObject::connect(&answer, &QTimer::timeout, &window, [] {
        if (const auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget())) {
            QAbstractButton* recover = box->button(QMessageBox::Open);
            (recover != nullptr ? recover : box->button(QMessageBox::Discard))
                ->click(); // or Overwrite
        }
    });
    answer.start(10);
    window.store().offerRecovery([&] { window.files().open(path); });
    return QApplication::exec();
}

} // namespace

int main(int count, char** words) { // NOLINT(bugprone-exception-escape): a failed run may abort
    const QApplication application(count, words);
    const QStringList arguments = QApplication::arguments();
    applyTheme(Theme::Dark);
    const QString mode = arguments.value(1);
    const QString path = arguments.value(2);
    if (mode == "edit") {
        return editUntilKilled(path);
    }
    const QJsonObject figures = mode == "pan"      ? timePanning(path)
                                : mode == "events" ? timeCrowds(path)
                                : mode == "step"   ? Review(arguments.mid(2)).timeStepping()
                                : mode == "drag"   ? Review(arguments.mid(2)).timeDragging()
                                : mode == "survey" ? timeSurvey(path)
                                                   : timeOpening(path, mode == "roam");
    std::fputs(QJsonDocument(figures).toJson().constData(), stdout);
}
