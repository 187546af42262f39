#pragma once

#include "core/base/task.h"
#include "core/render/figure_style.h"
#include "core/views/tf_image.h"

/// The one function of the module that draws the command line's figures. Loading Qt's painting
/// libraries takes as long as most commands do, so they stay in a module that only figures load.
/// Throws as saveFigure() does.
extern "C" Q_DECL_EXPORT void chirpscopeDrawFigure(const QString& path,
                                                   const chirpscope::TfImage& image,
                                                   const chirpscope::Region& region,
                                                   const chirpscope::FigureStyle& style,
                                                   const chirpscope::Task& task);
