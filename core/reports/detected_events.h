#pragma once

#include "core/analysis/detect/detect.h"
#include "core/audio/recording.h"
#include "core/tables/table_writer.h"

#include <limits>

namespace chirpscope {

/// What to look for. Nothing in it belongs to the recording searched, so one serves for many.
struct DetectRequest {
    DetectSettings settings{};
    int channel = 1;
    /// Cut to each recording.
    Interval span{0, std::numeric_limits<double>::infinity()};
    /// For the template detector; add them with addExample().
    std::vector<Example> examples{};
    QStringList exampleLabels{};

    /// Its matches take its label. Throws Error if `recording` lacks the event's channel.
    void addExample(const Recording& recording, const Event& event);
};

/// The sounds of one recording as candidates under `fileName`, in order, with ids from 1. The same
/// on any number of threads. Throws Error naming the file.
std::vector<Event> detectEvents(const Recording& recording, const QString& fileName,
                                const DetectRequest& request, const Task& task);

/// What to write for `candidates`: plain events, and the column "score".
TableExport detectedTable(std::vector<Event> candidates);

} // namespace chirpscope
