#include "ui/features/elements/splitting.h"

#include "core/document/event_edits.h"
#include "core/document/nesting_edits.h"
#include "core/reports/measure_options.h"
#include "ui/model/held_events.h"

#include <QScopedValueRollback>

namespace chirpscope::ui {
namespace {

bool haveTheSameBoxes(const std::vector<PlacedEvent>& some,
                      const std::vector<PlacedEvent>& others) {
    const auto boxOf = [](const PlacedEvent& placed) {
        const Event& event = placed.event;
        return std::tie(placed.recording, event.id, event.channel, event.time, event.lowHz,
                        event.highHz);
    };
    return std::ranges::equal(some, others, {}, boxOf, boxOf);
}

std::vector<Region> boxesOf(const std::optional<Splitter>& splitter, double fineness) {
    std::vector<Region> boxes;
    for (const Element& element :
         splitter ? splitter->elements(fineness) : std::vector<Element>()) {
        boxes.push_back({element.time, element.freq});
    }
    return boxes;
}

} // namespace

Splitting::Splitting(Workspace& workspace, EventsModel& table, QObject* parent)
    : QObject(parent), workspace_(workspace), table_(table),
      job_(workspace.jobs, Lane::Files, tr("Splitting")) {
    connect(&workspace.events, &EventList::selectionChanged, this, &Splitting::followSelection);
    connect(&workspace.document, &Document::changed, this, [this](const DocumentChange& change) {
        if (!isEditing_) {
            before_.reset();
        }
        if (change.changesList()) {
            job_.drop();
            events_.clear();
            splitters_.reset();
            finenesses_.clear();
        }
    });
}

void Splitting::followSelection() {
    const EventList& events = workspace_.events;
    if (events.currentRow() != EventList::noRow && !isEditing_) {
        const EventRef ref = events.refAt(events.currentRow());
        const auto known = finenesses_.find({ref.recording, ref.event.id});
        fineness.set(known == finenesses_.end() ? 0 : known->second);
    }
}

std::vector<PlacedEvent> Splitting::selected() const {
    const EventList& events = workspace_.events;
    std::vector<PlacedEvent> outermost;
    for (const int row : events.selectedRows()) {
        int above = events.parentRow(row);
        while (above != EventList::noRow && !events.isSelected(above)) {
            above = events.parentRow(above);
        }
        if (above == EventList::noRow) {
            outermost.push_back({events.refAt(row).recording, events.refAt(row).event});
        }
    }
    return outermost;
}

void Splitting::split(double wanted) {
    wanted_ = std::clamp(wanted, -1.0, 1.0);
    fineness.set(wanted_);
    std::vector<PlacedEvent> events = selected();
    const EnergySettings settings = EnergySettings::from(*workspace_.measurementSettings);
    if (!haveTheSameBoxes(events, events_) || settings != settings_) {
        job_.drop();
        events_ = std::move(events);
        settings_ = settings;
        splitters_.reset();
        before_.reset();
    }
    // A job that is running finishes first, or the elements would never catch up with a drag.
    if (!job_.isRunning() && !events_.empty()) {
        start();
    }
}

void Splitting::start() {
    job_.start(
        [project = workspace_.document.snapshot(), audio = workspace_.audio(), events = events_,
         settings = settings_, known = splitters_, wanted = wanted_](const Task& task) {
            const Splitters splitters =
                known ? known
                      : std::make_shared<const EventResults<Splitter>>(
                            splittersOf(*project, *audio, events, settings, task));
            std::vector<std::vector<Region>> elements(events.size());
            for (std::size_t n = 0; n < events.size(); ++n) {
                task.checkpoint();
                elements[n] = boxesOf(splitters->each[n], wanted);
            }
            return std::pair(splitters, std::move(elements));
        },
        [this, done = wanted_](const auto& result) {
            const QStringList failures = result.first->failures;
            if (!std::exchange(splitters_, result.first) && !failures.empty()) {
                emit workspace_.noticed(
                    {Notice::Kind::Warning,
                     tr("Not every event could be split. %1").arg(failures.front()),
                     failures.mid(1)});
            }
            for (const PlacedEvent& placed : events_) {
                finenesses_[{placed.recording, placed.event.id}] = done;
            }
            enter(result.second);
            if (wanted_ != done) {
                start();
            }
        });
}

void Splitting::enter(const std::vector<std::vector<Region>>& elements) {
    const QScopedValueRollback editing(isEditing_, true);
    EventList& list = workspace_.events;
    const bool isFirst = !before_;
    if (isFirst) {
        before_ = workspace_.document.snapshot();
        series_ = workspace_.document.newSeries();
    }
    std::map<std::size_t, std::vector<Division>> divisions;
    std::ptrdiff_t count = 0;
    bool isCut = false;
    for (std::size_t n = 0; const std::optional<int> place : placesOf(events_, *before_)) {
        if (place && splitters_->each[n]) {
            divisions[events_[n].recording].push_back({*place, elements[n]});
            count += std::ssize(elements[n]);
            const Interval box = events_[n].event.time;
            isCut = isCut || (elements[n].size() > 1 && (elements[n].front().time.low <= box.low ||
                                                         elements[n].back().time.high >= box.high));
        }
        ++n;
    }
    const auto divide = [&](Project& project) {
        for (const auto& [index, own] : divisions) {
            ProjectRecording& recording = project.recordings[index];
            recording.events = before_->recordings[index].events;
            for (const Division& division : own) {
                if (recording.events[division.place].isCandidate()) {
                    acceptEvent(recording.events.edit()[division.place]);
                }
            }
            divideEvents(recording, own);
        }
    };
    const HeldEvents selection(list, list.selectedRows());
    workspace_.document.edit(tr("split"), divide, Document::Select::Nothing, series_);
    list.select(selection.rows(), list.currentRow());
    if (isFirst && count > 0) {
        table_.level.set(0);
        if (events_.size() == 1) {
            table_.setUnfolded(list.selectedRows(), true);
        }
        workspace_.showValues(column_setting::elements,
                              {"element_count", "element_rate_hz", "element_duration_s"});
    }
    if (!divisions.empty()) {
        emit workspace_.succeeded(
            count == 0 ? tr("There is no sound to split.")
            : isCut    ? tr("Split into %1. The edge of the box may cut one short.")
                          .arg(elementsText(count))
                    : tr("Split into %1. The keys < and > make them coarser and finer.")
                          .arg(elementsText(count)));
    }
}

} // namespace chirpscope::ui
