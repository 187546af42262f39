#include "core/operations/split.h"

#include "core/document/event_edits.h"
#include "core/document/nesting.h"
#include "core/reports/event_sound.h"

namespace chirpscope {

const Setting finenessSetting{
    .key = "fineness",
    .title = "Fineness",
    .fallback = "0",
    .limits = {-1, 1},
    .help = "From -1, which gives the fewest and longest elements, to 1, which gives the most."};

namespace {

/// Replaces the part's events, whose `elements` these are. New ids follow `lastId`.
void listElements(const std::vector<std::vector<Element>>& elements, bool withParents,
                  qint64 lastId, batch::Part& part) {
    const std::vector<Event> events = std::exchange(part.table.events, {});
    const QList<qint64> rows = std::exchange(part.rows, {});
    for (std::size_t n = 0; n < events.size(); ++n) {
        const auto add = [&](Event event) {
            event.file = part.name;
            part.table.events.push_back(std::move(event));
            part.rows << rows.value(static_cast<qsizetype>(n), -1);
        };
        if (withParents) {
            add(events[n]);
        }
        for (const Element& element : elements[n]) {
            Event event{.id = QString::number(++lastId),
                        .channel = events[n].channel,
                        .parent = events[n].id};
            event.setBox({element.time, element.freq});
            add(std::move(event));
        }
    }
    part.table.hasParents = true;
    if (!withParents) {
        part.table.extraColumns.clear();
    }
    part.values.resize(part.table.events.size());
}

} // namespace

void split(const Project& project, const Recipe& recipe, const Run& run, const Task& task) {
    const EnergySettings settings = EnergySettings::from(recipe.settings);
    const double fineness = *recipe.settings.number(finenessSetting);
    forEachRecording(
        project, run, task,
        [&](std::size_t index, const Recording& recording, batch::Part& part, const Task& own) {
            const ProjectRecording& listed = project.recordings[index];
            const std::vector<Event>& events = part.table.events;
            const Nesting nesting(events);
            ProjectAudio audio(recording, listed.timeExpansion);
            std::vector<std::vector<Element>> elements(events.size());
            const auto hasElements = [&](std::size_t row) {
                return !nesting.elementsOf(static_cast<int>(row)).empty();
            };
            parallelFor(events.size(), own, [&](std::size_t row) {
                const Task inner = events.size() == 1 ? own : own.inner();
                const Event& event = events[row];
                if (!hasElements(row) && event.channel <= part.info.channels) {
                    const bool runsOn = event.time.high > part.info.duration();
                    const auto signal =
                        (runsOn ? audio.under(project, index, event.time, inner) : recording)
                            .channel(event.channel);
                    elements[row] =
                        splitterOfBox(*signal, event.box(signal->sampleRate() / 2), settings, inner)
                            .elements(fineness);
                }
            });
            int divided = 0;
            for (std::size_t row = 0; row < events.size(); ++row) {
                divided += hasElements(row) ? 1 : 0;
                if (elements[row].empty() && !hasElements(row)) {
                    part.warnings << "Event " + events[row].id + ": It holds no sound to split.";
                }
            }
            if (divided > 0) {
                part.warnings << QString("Events that have elements already (%1) keep them, and "
                                         "their elements are split in turn.")
                                     .arg(divided);
            }
            listElements(elements, recipe.has("--with-parents"),
                         std::max(highestId(events), highestId(listed.events.items())), part);
        });
}

} // namespace chirpscope
