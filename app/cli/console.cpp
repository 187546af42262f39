#include "app/cli/console.h"

#include "app/printing.h"
#include "core/base/error.h"
#include "core/base/number_text.h"

#include <QDir>

#include <cerrno>
#include <cmath>
#include <cstdio>
#include <system_error>
#include <utility>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#else
#include <unistd.h>
#endif

namespace chirpscope::cli {

using namespace std::chrono_literals;

Console::Console()
    : terminal_(isatty(fileno(stderr)) != 0), started_(std::chrono::steady_clock::now()),
      nextDraw_(started_ + 500ms) {
#ifdef _WIN32
    // So that a table has the same bytes here as in a file.
    _setmode(fileno(stdout), _O_BINARY);
    _setmode(fileno(stderr), _O_BINARY);
#endif
}

Console::~Console() {
    clearBar();
}

Task Console::task() {
    Task task{.threads = threads};
    if (forcesBar || (terminal_ && !quiet)) {
        task.onProgress = [this](double fraction) { showProgress(fraction); };
    }
    return task;
}

void Console::print(const QByteArray& bytes) {
    clearBar();
    if (!printUtf8(stdout, bytes)) {
        throw Error("The standard output cannot be written (" +
                    std::generic_category().message(errno) + ").");
    }
}

void Console::send(const QString& path, const std::function<void(const TextSink&)>& emitLines) {
    if (path.isEmpty()) {
        emitLines([this](const QByteArray& lines) { print(lines); });
    } else {
        writePlainTable(path, emitLines);
    }
}

void Console::warn(const QString& path, const QStringList& warnings) {
    if (quiet) {
        return;
    }
    clearBar();
    for (const QString& warning : warnings) {
        printUtf8(stderr,
                  ("warning: " + QDir::toNativeSeparators(path) + ": " + warning + '\n').toUtf8());
    }
}

void Console::note(const QStringList& lines) {
    if (!quiet) {
        clearBar();
        printUtf8(stderr, lines.join('\n').toUtf8() + '\n');
    }
}

void Console::error(const QString& message) {
    clearBar();
    printUtf8(stderr, "error: " + message.toUtf8() + '\n');
}

void Console::showProgress(double fraction) {
    constexpr int width = 40;
    const std::scoped_lock lock(mutex_);
    const auto now = std::chrono::steady_clock::now();
    if (now >= nextDraw_) {
        nextDraw_ = now + 100ms;
        barShown_ = true;
        const std::string bar(static_cast<std::size_t>(std::clamp(fraction, 0.0, 1.0) * width),
                              '#');
        const double elapsed = std::chrono::duration<double>(now - started_).count();
        const std::string left = fraction > 0.002 && elapsed > 2
                                     ? clockText(std::ceil(elapsed * (1 - fraction) / fraction), 0)
                                     : "";
        const std::string unit = left.find(':') == std::string::npos ? " s left" : " left";
        std::fprintf(stderr, "\r[%-*s] %3d%% %-16s", width, bar.c_str(),
                     static_cast<int>(100 * fraction), left.empty() ? "" : (left + unit).c_str());
    }
}

void Console::clearBar() {
    const std::scoped_lock lock(mutex_);
    if (std::exchange(barShown_, false)) {
        std::fprintf(stderr, "\r%65s\r", "");
    }
}

} // namespace chirpscope::cli
