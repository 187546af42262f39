#include "core/operations/measure.h"

#include "core/reports/measured_table.h"
#include "core/reports/timing.h"

namespace chirpscope {

std::vector<ValueColumn> measuredColumns(const Recipe& recipe) {
    std::vector<ValueColumn> columns = measurementColumns(MeasureOptions::from(recipe.settings));
    if (recipe.settings.flag(timingSetting)) {
        std::ranges::move(timingColumns(), std::back_inserter(columns));
    }
    return columns;
}

void measure(const Project& project, const Recipe& recipe, const Run& run, const Task& task) {
    MeasureOptions options = MeasureOptions::from(recipe.settings);
    options.withVectors = recipe.has("--vectors");

    forEachRecording(
        project, run, task,
        [&](std::size_t index, const Recording& recording, batch::Part& part, const Task& own) {
            recording.channel(recipe.channel().value_or(1)); // fails a recording that lacks it
            const ProjectRecording& listed = project.recordings[index];
            std::vector<Event>& events = part.table.events;
            // The events of a folder of tables are read only now, and are not in the project.
            const SharedList<Event> all =
                listed.events.empty() ? SharedList(events) : listed.events;
            const Nesting nesting(all.items());
            std::optional<EventSpacing> spacing;
            if (recipe.settings.flag(timingSetting)) {
                spacing.emplace(all.items(), project.thresholds);
            }
            ProjectAudio audio(recording, listed.timeExpansion);
            std::vector<MeasuredEvent> rows(events.size());
            parallelFor(events.size(), own, [&](std::size_t row) {
                const Task inner = events.size() == 1 ? own : own.inner();
                Event& event = events[row];
                event.file = part.name;
                const bool runsOn = event.time.high > part.info.duration();
                rows[row] =
                    measureRow(runsOn ? audio.under(project, index, event.time, inner) : recording,
                               event, options, inner, timesOfElements(event, all.items(), nesting));
                if (spacing) {
                    std::ranges::copy(spacing->of(event), std::back_inserter(rows[row].values));
                }
            });
            events.clear();
            for (MeasuredEvent& row : rows) {
                if (row.isClipped) {
                    part.clippedIds << row.event.id;
                }
                events.push_back(std::move(row.event));
                part.values.push_back(std::move(row.values));
                part.lines << row.vectors;
                part.warnings << row.warnings;
            }
        });
}

} // namespace chirpscope
