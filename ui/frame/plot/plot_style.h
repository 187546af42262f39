#pragma once

#include "core/render/ticks.h"

#include <functional>

class QCPAxis;
class QCustomPlot;

/// What every QCustomPlot in the program shares.
namespace chirpscope::ui {

/// Takes the plot's colours and font from its palette. Call it again when that changes.
void stylePlot(QCustomPlot& plot);

/// Gives `axis` our own ticks, labelled with their unit. `ticksFor` takes the span and the length.
void setTicks(QCPAxis& axis, std::function<Ticks(Interval, double)> ticksFor);

} // namespace chirpscope::ui
