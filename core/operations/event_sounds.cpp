#include "core/operations/event_sounds.h"

#include <QHash>

namespace chirpscope {
namespace {

template <typename Result, typename Analyse>
EventResults<Result> analyseBoxes(const Project& project, ProjectAudio& audio,
                                  std::span<const PlacedEvent> events, const Task& task,
                                  const Analyse& analyse) {
    EventResults<Result> results;
    results.each.resize(events.size());
    std::vector<QString> failures(events.size());
    parallelFor(events.size(), task, [&](std::size_t n) {
        const Task own = events.size() == 1 ? task : task.inner();
        const Event& event = events[n].event;
        try {
            const auto signal = audio.under(project, events[n].recording, event.time, own.inner())
                                    .channel(event.channel);
            results.each[n] = analyse(*signal, event.box(signal->sampleRate() / 2), own);
        } catch (const Error& error) {
            failures[n] = error.what();
        }
    });
    std::ranges::remove_copy(failures, std::back_inserter(results.failures), QString());
    results.failures.removeDuplicates();
    return results;
}

} // namespace

EventResults<Track> traceEvents(const Project& project, ProjectAudio& audio,
                                std::span<const PlacedEvent> events, const EnergySettings& settings,
                                const Task& task) {
    return analyseBoxes<Track>(project, audio, events, task,
                               [&](const Signal& signal, const Region& box, const Task& own) {
                                   return traceBox(signal, box, settings, own);
                               });
}

EventResults<Splitter> splittersOf(const Project& project, ProjectAudio& audio,
                                   std::span<const PlacedEvent> events,
                                   const EnergySettings& settings, const Task& task) {
    return analyseBoxes<Splitter>(project, audio, events, task,
                                  [&](const Signal& signal, const Region& box, const Task& own) {
                                      return splitterOfBox(signal, box, settings, own);
                                  });
}

std::vector<std::optional<int>> placesOf(std::span<const PlacedEvent> events,
                                         const Project& project) {
    std::map<std::size_t, QMultiHash<QString, std::size_t>> wanted;
    for (std::size_t n = 0; n < events.size(); ++n) {
        wanted[events[n].recording].insert(events[n].event.id, n);
    }
    std::vector<std::optional<int>> places(events.size());
    for (const auto& [recording, ids] : wanted) {
        for (int place = 0; const Event& event : project.recordings.at(recording).events) {
            for (auto [n, end] = ids.equal_range(event.id); n != end; ++n) {
                if (events[*n].event.time == event.time) {
                    places[*n] = place;
                }
            }
            ++place;
        }
    }
    return places;
}

} // namespace chirpscope
