#include "app/gui/desktop.h"
#include "app/printing.h"
#include "core/base/qt/output_file.h"
#include "core/render/bundled_font.h"
#include "core/render/figure_file.h"
#include "ui/features/workbench.h"
#include "ui/frame/storage/project_store.h"
#include "ui/frame/window/screen_fit.h"

#include <CLI/CLI.hpp>

#include <QApplication>
#include <QLoggingCategory>
#include <QRegularExpression>
#include <QSettings>
#include <QStatusBar>

#include <cstdio>

namespace chirpscope::ui {
namespace {

enum ExitStatus { Done = 0, InputFailed = 1, WrongUsage = 2 };

struct Options {
    std::vector<std::string> paths;
    bool demo = false;
    std::vector<std::string> events;
    std::optional<std::string> select;
    std::optional<double> start;
    std::optional<double> end;
    std::string place;
    std::string size;
    std::string screenshot;
};

QSize sizeFrom(const std::string& text) {
    const auto match = QRegularExpression("^([1-9]\\d{1,3})[xX]([1-9]\\d{1,3})$").match(qs(text));
    return match.hasMatch() ? QSize(match.captured(1).toInt(), match.captured(2).toInt()) : QSize();
}

/// Returns a status if the program is to end at once.
std::optional<int> parse(int count, char** words, Options& options) {
    CLI::App app("A spectrogram workbench for biologists.", "chirpscope");
    app.allow_windows_style_options(false); // a path may begin with a slash
    app.set_version_flag("--version", "chirpscope " CHIRPSCOPE_VERSION);
    auto* audio =
        app.add_option("AUDIO|FOLDER|PROJECT", options.paths,
                       "Recordings, folders of them, or a project to open, and tables to import")
            ->type_name("");
    app.add_flag("--demo", options.demo, "Open the synthetic demo")->excludes(audio);
    app.add_option("--events", options.events,
                   "Import a table of events, or a folder of them; may be repeated")
        ->type_name("TABLE")
        ->allow_extra_args(false);
    app.add_option("--select", options.select, "Select the event with this id")->type_name("ID");
    app.add_option("--start", options.start, "Show from this second")->type_name("S");
    app.add_option("--end", options.end, "Show up to this second")->type_name("S");
    std::vector<std::string> places;
    std::ranges::transform(allPlaces, std::back_inserter(places),
                           [](Place place) { return keyOf(place).toStdString(); });
    app.add_option("--place", options.place, "Open in this place")
        ->type_name("PLACE")
        ->check(CLI::IsMember(places));
    app.add_option("--size", options.size, "The size of the window")
        ->type_name("WxH")
        ->check([](const std::string& text) {
            return sizeFrom(text).isValid() ? "" : "give a size such as 1600x1000";
        });
    app.add_option("--screenshot", options.screenshot,
                   "Wait for every pane, save the window and exit")
        ->type_name("FILE.png")
        ->check([](const std::string& name) {
            return qs(name).endsWith(".png", Qt::CaseInsensitive) ? ""
                                                                  : "the name must end in .png";
        });
    try {
        app.parse(count, words);
        const double start = options.start.value_or(0);
        const bool inOrder = start >= 0 && (!options.end || *options.end > start);
        if (!inOrder) {
            throw CLI::ValidationError("--start must be at least 0, and --end must be after it");
        }
    } catch (const CLI::ParseError& error) {
        return printParseOutcome(app, error) ? WrongUsage : Done;
    }
    return std::nullopt;
}

void selectAndZoom(Workspace& workspace, const Options& options) {
    if (!workspace.recording()) {
        return;
    }
    if (options.select) {
        const std::vector<int> rows = workspace.events.shownRows();
        const auto found = std::ranges::find(rows, qs(*options.select),
                                             [&](int row) { return workspace.events.at(row).id; });
        if (found == rows.end()) {
            emit workspace.noticed(
                {.text =
                     QObject::tr("There is no event with the id %1.").arg(qs(*options.select))});
        } else {
            workspace.events.select(*found);
            workspace.revealCurrentEvent();
        }
    }
    if (options.start || options.end) {
        const Interval whole = workspace.view.bounds().time;
        const Interval span =
            Interval{options.start.value_or(0), options.end.value_or(whole.high)}.clippedTo(whole);
        if (span.size() <= 0) {
            emit workspace.noticed(
                {Notice::Kind::Warning, QObject::tr("--start is past the end of the recording.")});
            return;
        }
        workspace.view.set({span, workspace.view.region().freq});
        if (!options.select) {
            workspace.focusOnProminentSound();
        }
    }
}

void openFiles(MainWindow& window, const Options& options) {
    const auto arrange = [&] { selectAndZoom(window.workspace(), options); };
    const auto importEvents = [&, arrange] {
        QStringList tables;
        std::ranges::transform(options.events, std::back_inserter(tables), qs);
        window.tables().importer().import(tables, arrange);
    };
    QStringList paths;
    std::ranges::transform(options.paths, std::back_inserter(paths), qs);
    options.demo ? window.files().openDemo(importEvents)
                 : window.files().openAll(paths, importEvents);
}

/// Saves the window once nothing has been running for a few turns of the event loop.
int takeScreenshot(MainWindow& window, const Options& options) {
    window.tables().importer().asksWhenInDoubt = false;
    int status = Done;
    QObject context;
    QObject::connect(&window.workspace(), &Workspace::noticed, &context, [&](const Notice& notice) {
        const bool failure = notice.kind == Notice::Kind::Failure;
        printUtf8(stderr, (failure ? "error: " : "warning: ") + notice.text.toUtf8() + '\n');
        status = failure ? InputFailed : status;
    });
    openFiles(window, options);
    QEventLoop loop;
    QTimer poll;
    QObject::connect(&poll, &QTimer::timeout, &loop, [&, quietTurns = 0]() mutable {
        quietTurns = window.workspace().jobs.isIdle() ? quietTurns + 1 : 0;
        if (quietTurns > 5) {
            loop.quit();
        }
    });
    poll.start(50);
    loop.exec();
    window.store().abandon();
    window.statusBar()->clearMessage();
    try {
        savePng(qs(options.screenshot), window.grab().toImage());
    } catch (const Error& error) {
        printUtf8(stderr, "error: " + QByteArray(error.what()) + '\n');
        return InputFailed;
    }
    return status;
}

/// False where Qt would abort for want of a display.
bool hasDisplay() {
#if defined(Q_OS_UNIX) && !defined(Q_OS_MACOS)
    return !qEnvironmentVariableIsEmpty("DISPLAY") ||
           !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") ||
           !qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
#else
    return true;
#endif
}

int run(int count, char** words) {
    joinCallersConsole();
    Options options;
    if (const auto status = parse(count, words, options)) {
        return *status;
    }
    if (!hasDisplay()) {
        if (options.screenshot.empty()) {
            std::fputs("error: There is no display. Use --screenshot, or chirpscope-cli.\n",
                       stderr);
            return InputFailed;
        }
        qputenv("QT_QPA_PLATFORM", "offscreen");
        QLoggingCategory::setFilterRules("default.warning=false"); // about the missing desktop
    }
    QApplication::setOrganizationName("chirpscope");
    QApplication::setApplicationName("chirpscope");
    QApplication::setApplicationVersion(CHIRPSCOPE_VERSION);
    // Scaling everything keeps the axes' margins in step with their text.
    constexpr auto scaleVariable = "QT_SCALE_FACTOR";
    if (savedTextSize() != 100 && options.screenshot.empty()) {
        const double given = qgetenv(scaleVariable).toDouble();
        qputenv(scaleVariable, QByteArray::number((given > 0 ? given : 1) * savedTextSize() / 100));
    }
    int nameOnly = 1;
    const QApplication application(nameOnly, words);
    useBundledFont();
    applyTheme(savedTheme());

    Workbench window;
    window.setAttribute(Qt::WA_DontShowOnScreen,
                        !options.screenshot.empty()); // so any size will do
    const QSize usual(1600, 1000);
    if (!options.size.empty() || !options.screenshot.empty()) {
        window.resize(options.size.empty() ? usual : sizeFrom(options.size));
    } else {
        if (!window.restoreGeometry(QSettings().value("geometry").toByteArray())) {
            window.resize(usual);
        }
        keepOnScreen(window);
    }
    window.places().first = placeNamed(qs(options.place));
    window.show();
    if (!options.screenshot.empty()) {
        return takeScreenshot(window, options);
    }
    openFilesFromTheDesktop(window);
    window.store().offerRecovery([&] { openFiles(window, options); });
    const int status = QApplication::exec();
    QSettings().setValue("geometry", window.saveGeometry());
    return status;
}

} // namespace
} // namespace chirpscope::ui

int main(int count, char** words) { // NOLINT(bugprone-exception-escape): only a wrong declaration
    chirpscope::surviveFileSizeLimit();
    return chirpscope::ui::run(count, words);
}
