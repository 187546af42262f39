#pragma once

#include "core/audio/clock_correction.h"
#include "core/base/task.h"
#include "core/document/sites.h"

// What a project knows of its recordings' clocks and lengths.
namespace chirpscope {

/// The correction of recording `index`. `sites` are the project's.
ClockCorrection clockCorrectionOf(const Project& project, const Sites& sites, std::size_t index);

/// The start by the recorder's own clock, from what is remembered of the recording or else from its
/// name. It reads no file. Empty if neither tells.
QString rememberedStartOf(const ProjectRecording& recording);

RecordingFacts factsOf(const RecordingInfo& info);

/// Reads the headers of the recordings of which nothing is remembered yet, where they are at hand.
void rememberRecordings(Project& project, const Task& task = {});

} // namespace chirpscope
