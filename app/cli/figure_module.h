#pragma once

#include "core/base/task.h"
#include "core/render/figure_style.h"
#include "core/views/tf_image.h"

#include <future>

namespace chirpscope::cli {

struct Figure {
    TfImage image;
    Region region;
    FigureStyle style;
};

/// The one function of the module that draws the command line's figures. Loading Qt's painting
/// libraries takes as long as most commands do, so they stay in a module that only figures load.
/// It gets ready while `figure` is still being computed, and throws as saveFigure() does.
extern "C" Q_DECL_EXPORT void chirpscopeDrawFigure(const QString& path, std::future<Figure>& figure,
                                                   const Task& task);

} // namespace chirpscope::cli
