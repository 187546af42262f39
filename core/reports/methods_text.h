#pragma once

#include "core/reports/measure_options.h"

#include <QString>

namespace chirpscope {

/// A paragraph for a paper's methods: how values were measured under `options`, with the
/// program's version and the sources to cite. With a sample rate it also gives the resolution.
QString methodsText(const MeasureOptions& options, std::optional<double> sampleRate = {});

/// A window's name as in a sentence, where only those named after people take capitals.
std::string windowTitle(Window window);

} // namespace chirpscope
