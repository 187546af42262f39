#include "core/reports/detected_events.h"

#include "core/base/qt/files.h"

namespace chirpscope {

void DetectRequest::addExample(const Recording& recording, const Event& event) {
    const auto signal = recording.channel(event.channel);
    exampleLabels << event.label;
    examples.push_back({signal, event.box(recording.info().sampleRate / 2),
                        static_cast<int>(exampleLabels.indexOf(event.label))});
}

std::vector<Event> detectEvents(const Recording& recording, const QString& fileName,
                                const DetectRequest& request, const Task& task) {
    std::vector<Detection> found;
    try {
        found = detect(*recording.channel(request.channel), request.span, request.settings,
                       request.examples, task);
    } catch (const UnsuitedSearch& error) {
        throw fileError(recording.info().path, error.what());
    }
    const bool byExample = request.settings.detector == Detector::Template;
    std::vector<Event> events;
    events.reserve(found.size());
    for (const Detection& detection : found) {
        Event event{.id = QString::number(events.size() + 1),
                    .file = fileName,
                    .channel = request.channel,
                    .label = byExample ? request.exampleLabels.value(
                                             static_cast<qsizetype>(detection.example))
                                       : QString(),
                    .candidateScore = detection.score};
        event.setBox(detection.box);
        events.push_back(std::move(event));
    }
    return events;
}

TableExport detectedTable(std::vector<Event> candidates) {
    TableExport content;
    content.columns.push_back({"score", "score", {}});
    for (Event& event : candidates) {
        content.values.push_back({std::exchange(event.candidateScore, std::nullopt)});
    }
    content.table.events = std::move(candidates);
    return content;
}

} // namespace chirpscope
