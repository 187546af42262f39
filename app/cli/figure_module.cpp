#include "app/cli/figure_module.h"

#include "core/render/figure.h"

#include <QGuiApplication>
#include <QLoggingCategory>

#include <array>

using namespace chirpscope;

void chirpscopeDrawFigure(const QString& path, const TfImage& image, const Region& region,
                          const FigureStyle& style, const Task& task) {
    // Fonts need an application object, but never a display.
    std::string name = "chirpscope-cli";
    std::array<char*, 2> words{name.data(), nullptr};
    int count = 1;
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qunsetenv("QT_QPA_PLATFORMTHEME");
    QLoggingCategory::setFilterRules("default.warning=false"); // about a desktop that is not used
    const QGuiApplication application(count, words.data());
    saveFigure(path, image, region, style, task);
}
