#include "app/cli/figure_module.h"

#include "core/render/bundled_font.h"
#include "core/render/figure.h"

#include <QGuiApplication>
#include <QLoggingCategory>

#include <array>

namespace chirpscope::cli {

void chirpscopeDrawFigure(const std::string& program, const QString& path, const TfImage& image,
                          const Region& region, const FigureStyle& style, const Task& task) {
    // Fonts need an application object, but never a display.
    std::string name = program;
    std::array<char*, 2> words{name.data(), nullptr};
    int count = 1;
#ifndef Q_OS_WIN // whose own platform needs no display, and knows its fonts
    qputenv("QT_QPA_PLATFORM", "offscreen");
#endif
    qunsetenv("QT_QPA_PLATFORMTHEME");
    QLoggingCategory::setFilterRules("default.warning=false"); // about a desktop that is not used
    const QGuiApplication application(count, words.data());
    useBundledFont();
    saveFigure(path, image, region, style, task);
}

} // namespace chirpscope::cli
