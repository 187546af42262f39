#pragma once

#include "core/reports/detected_events.h"
#include "core/reports/project_audio.h"
#include "core/reports/sought.h"

namespace chirpscope::ui {

/// Adds what the project says of the sought calls to the request's lesson. Runs on a worker.
void teach(DetectRequest& request, const Sought& sought, const Project& project,
           ProjectAudio& audio, const Task& task);

} // namespace chirpscope::ui
