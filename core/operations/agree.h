#pragma once

#include "core/document/event_pairs.h"
#include "core/reports/agreement.h"

namespace chirpscope {

/// Gives two projects one list of recordings. Two are the same if their names are, whatever the
/// extension, and their folders do not say otherwise. Throws Error, with no file name, where that
/// cannot be told.
void alignRecordings(Project& a, Project& b);

/// Compares the events of two projects that list the same recordings. Each leaves out the
/// candidates under its own thresholds.
Agreement agree(Project a, Project b, double minOverlap, const Task& task = {});

} // namespace chirpscope
