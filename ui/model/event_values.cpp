#include "ui/model/event_values.h"

#include "core/reports/measured_table.h"

namespace chirpscope::ui {

EventValues::EventValues(Workspace& workspace)
    : workspace_(workspace), job_(workspace.jobs, Lane::Background, tr("Measuring events")) {
    connect(&workspace.events, &EventList::changed, this, &EventValues::measureTheRest);
    connect(&workspace, &Workspace::recordingChanged, this, &EventValues::startOver);
    workspace.measurementSettings.watch(this, [this] { startOver(); });
}

EventValues::Key EventValues::keyOf(const Event& event) {
    return {event.channel, event.time.low, event.time.high, event.lowHz, event.highHz};
}

const MeasuredValues* EventValues::of(const Event& event) const {
    const auto found = values_.find(keyOf(event));
    return found == values_.end() ? nullptr : &found->second;
}

void EventValues::startOver() {
    values_.clear();
    emit arrived();
    measureTheRest();
}

void EventValues::measureTheRest() {
    std::vector<Event> rest;
    std::ranges::copy_if(workspace_.events.table().events, std::back_inserter(rest),
                         [this](const Event& event) { return of(event) == nullptr; });
    if (rest.empty()) {
        job_.drop();
        return;
    }
    const auto keep = [this](const Batch& batch) {
        values_.insert(batch.begin(), batch.end());
        emit arrived();
    };
    job_.start(
        [recording = *workspace_.recording(), rest = std::move(rest), keep,
         options = MeasureOptions::from(*workspace_.measurementSettings)](const Task& task,
                                                                          const Job::Post& post) {
            const auto total = static_cast<double>(rest.size());
            // Batches grow, so that the first rows fill at once and a long table costs few updates.
            for (std::size_t first = 0; first < rest.size();) {
                Batch batch(
                    std::min(std::clamp<std::size_t>(first, 32, 4096), rest.size() - first));
                const Task part = task.slice(static_cast<double>(first) / total,
                                             static_cast<double>(first + batch.size()) / total);
                parallelFor(batch.size(), part, [&](std::size_t i) {
                    const Event& event = rest[first + i];
                    batch[i].first = keyOf(event);
                    try {
                        batch[i].second =
                            measureRow(recording, event, options, task.inner()).values;
                    } catch (const Error&) {
                        // Its cells stay empty; the panel and the export give the cause.
                        batch[i].second.resize(measurementColumns(options).size());
                    }
                });
                first += batch.size();
                post([keep, batch = std::move(batch)] { keep(batch); });
            }
            return true;
        },
        [](bool) {});
}

} // namespace chirpscope::ui
