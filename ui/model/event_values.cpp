#include "ui/model/event_values.h"

#include "core/operations/project_audio.h"
#include "core/reports/measured_table.h"

#include <numeric>

namespace chirpscope::ui {

EventValues::EventValues(Workspace& workspace)
    : workspace_(workspace), job_(workspace.jobs, Lane::Background, tr("Measuring events")),
      urgentJob_(workspace.jobs, Lane::Foreground) {
    hurrySoon_.setSingleShot(true);
    connect(&hurrySoon_, &QTimer::timeout, this, [this] {
        if (!urgentJob_.isRunning()) {
            measure(urgentJob_, std::exchange(urgent_, {}), [this] { hurrySoon_.start(); });
        }
    });
    connect(&workspace.events, &EventList::boxesChanged, this, &EventValues::follow);
    connect(&workspace.events, &EventList::scopeChanged, this, [this] {
        everyRow_ = everyRow_ && workspace_.events.listsAll();
        measureTheRest();
    });
    connect(&workspace, &Workspace::recordingChanged, this, &EventValues::followShown);
    connect(&workspace.document, &Document::changed, this, [this](const DocumentChange& change) {
        const auto sequel = [](const RecordingPatch& patch) { return patch.items.runsInto; };
        if (change.changesList() ||
            !std::ranges::equal(change.out.recordings, change.in.recordings, {}, sequel, sequel)) {
            startOver();
        }
    });
    workspace.measurementSettings.watch(this, [this] { startOver(); });
}

EventValues::Key EventValues::keyOf(const EventRef& ref) const {
    Key key{ref.recording, ref.event.channel, ref.event.time, ref.event.lowHz, ref.event.highHz};
    if (withTracks_) {
        key.track = ref.event.track;
    }
    if (withElements_) {
        key.elements = workspace_.events.timesOfElements(ref);
    }
    return key;
}

const MeasuredValues* EventValues::of(const EventRef& ref) const {
    const auto found = values_.find(keyOf(ref));
    return found == values_.end() ? nullptr : &found->second;
}

void EventValues::hurry(const EventRef& ref) {
    constexpr std::size_t aScreenful = 40;
    if (std::ranges::find(urgent_, keyOf(ref)) == urgent_.end()) {
        if (urgent_.size() == aScreenful) {
            urgent_.erase(urgent_.begin());
        }
        urgent_.push_back(keyOf(ref));
        hurrySoon_.start();
    }
}

void EventValues::measureEveryRow() {
    if (workspace_.events.listsAll() && !std::exchange(everyRow_, true)) {
        measureTheRest();
    }
}

void EventValues::followShown() {
    // Values of recordings that were left save measuring on the way back, at a kilobyte each.
    constexpr std::size_t mostKept = 50'000;
    const std::vector<std::size_t>& shown = workspace_.sequence().recordings;
    const bool openedAgain = std::exchange(shown_, shown) == shown; // the file may have changed
    if (openedAgain || (!everyRow_ && values_.size() > mostKept)) {
        startOver();
    } else if (!everyRow_) {
        measureTheRest();
    }
}

void EventValues::startOver() {
    withTracks_ = workspace_.measurementSettings->flag(column_setting::contour);
    withElements_ = workspace_.measurementSettings->flag(column_setting::elements);
    values_.clear();
    urgent_.clear();
    urgentJob_.drop();
    emit arrived();
    measureTheRest();
}

void EventValues::follow(const std::optional<std::vector<int>>& rows) {
    // An edit to an element also changes the values of its parent.
    if (complete_ && rows && !withElements_) {
        measureRows(*rows);
    } else if (!job_.isRunning() || workspace_.events.size() < listSize_ / 2) {
        measureTheRest();
    } else {
        editedMeanwhile_ = true;
    }
}

void EventValues::measureTheRest() {
    if (!everyRow_) {
        measureRows(workspace_.events.shownRows());
        return;
    }
    std::vector<int> rows(workspace_.events.size());
    std::iota(rows.begin(), rows.end(), 0);
    measureRows(rows);
}

void EventValues::measureRows(const std::vector<int>& rows) {
    const EventList& events = workspace_.events;
    std::vector<Key> keys;
    for (const int row : rows) {
        if (!events.isHidden(events.at(row)) && (everyRow_ || events.isShown(row))) {
            keys.push_back(keyOf(events.refAt(row)));
        }
    }
    listSize_ = events.size();
    editedMeanwhile_ = false;
    complete_ = !measure(job_, std::move(keys), [this] {
        complete_ = true;
        if (editedMeanwhile_) {
            measureTheRest();
        }
    });
}

bool EventValues::measure(Job& job, std::vector<Key> rest, const std::function<void()>& then) {
    std::erase_if(rest, [this](const Key& key) { return values_.contains(key); });
    if (rest.empty()) {
        job.drop();
        return false;
    }
    const auto keep = [this](const Batch& batch) {
        values_.insert(batch.begin(), batch.end());
        emit arrived();
    };
    job.start(
        [project = workspace_.document.snapshot(), audio = workspace_.audio(),
         rest = std::move(rest), keep,
         options = MeasureOptions::from(*workspace_.measurementSettings)](const Task& task,
                                                                          const Job::Post& post) {
            const auto total = static_cast<double>(rest.size());
            const std::vector<ValueColumn> columns = measurementColumns(options);
            // Batches grow, so that the first rows fill at once and a long table costs few updates.
            for (std::size_t first = 0; first < rest.size();) {
                Batch batch(
                    std::min(std::clamp<std::size_t>(first, 32, 4096), rest.size() - first));
                const Task part = task.slice(static_cast<double>(first) / total,
                                             static_cast<double>(first + batch.size()) / total);
                parallelFor(batch.size(), part, [&](std::size_t i) {
                    const Key& key = batch[i].first = rest[first + i];
                    const Event event{.channel = key.channel,
                                      .time = key.time,
                                      .lowHz = key.lowHz,
                                      .highHz = key.highHz,
                                      .track = key.track};
                    try {
                        const Recording recording =
                            audio->under(*project, key.recording, key.time, task);
                        batch[i].second =
                            measureRow(recording, event, options, task.inner(), key.elements)
                                .values;
                    } catch (const Error&) {
                        // Its cells stay empty; the panel and the export give the cause.
                        batch[i].second.resize(columns.size());
                    }
                });
                first += batch.size();
                post([keep, batch = std::move(batch)] { keep(batch); });
            }
            return true;
        },
        [then](bool) { then(); });
    return true;
}

} // namespace chirpscope::ui
