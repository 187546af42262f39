#pragma once

#include "core/base/task.h"
#include "core/render/figure_style.h"
#include "core/views/tf_image.h"

namespace chirpscope::cli {

/// The one function of the module that draws the command line's figures. Loading Qt's painting
/// libraries takes as long as most commands do, so they stay in a module that only figures load.
/// It takes Arguments::program and then the arguments of saveFigure(), and throws as that does.
extern "C" Q_DECL_EXPORT void chirpscopeDrawFigure(const std::string& program, const QString& path,
                                                   const TfImage& image, const Region& region,
                                                   const FigureStyle& style, const Task& task);

} // namespace chirpscope::cli
