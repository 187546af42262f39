#include "app/gui/desktop.h"

#include <QCoreApplication>
#include <QFileOpenEvent>
#include <QTimer>

#include <cstdio>
#ifdef Q_OS_WIN
#include <windows.h>
#endif

namespace chirpscope::ui {
namespace {

class DesktopFiles final : public QObject {
public:
    explicit DesktopFiles(MainWindow& window) : QObject(&window), window_(window) {}

    /// Files that were chosen together come one by one, and are opened together.
    bool eventFilter(QObject* /*receiver*/, QEvent* event) override {
        if (event->type() != QEvent::FileOpen) {
            return false;
        }
        if (paths_.empty()) {
            QTimer::singleShot(0, this,
                               [this] { window_.files().openAll(std::exchange(paths_, {})); });
        }
        paths_ << static_cast<QFileOpenEvent*>(event)->file();
        return true;
    }

private:
    MainWindow& window_;
    QStringList paths_;
};

} // namespace

void joinCallersConsole() {
#ifdef Q_OS_WIN
    const bool isRedirected = GetFileType(GetStdHandle(STD_ERROR_HANDLE)) != FILE_TYPE_UNKNOWN ||
                              GetFileType(GetStdHandle(STD_OUTPUT_HANDLE)) != FILE_TYPE_UNKNOWN;
    if (!isRedirected && AttachConsole(ATTACH_PARENT_PROCESS) != 0) {
        std::freopen("CONOUT$", "w", stdout);
        std::freopen("CONOUT$", "w", stderr);
    }
#endif
}

void openFilesFromTheDesktop(MainWindow& window) {
    QCoreApplication::instance()->installEventFilter(new DesktopFiles(window));
}

} // namespace chirpscope::ui
