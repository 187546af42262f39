#pragma once

#include "core/operations/event_sounds.h"
#include "ui/frame/panels/events_model.h"

namespace chirpscope::ui {

/// Splits the selected events into elements on a worker, and makes them coarser or finer. A split
/// and the adjustments that follow it are one undo step.
class Splitting : public QObject {
    Q_OBJECT

public:
    Splitting(Workspace& workspace, EventsModel& table, QObject* parent);

    /// From -1 to 1. It is the one that the current event was last split with.
    Observed<double> fineness;

    /// Splits the selected events. Elements that stay where they were keep their labels.
    void split(double wanted);

private:
    using Splitters = std::shared_ptr<const EventResults<Splitter>>;

    /// The selected events, but for those that lie in another of them.
    std::vector<PlacedEvent> selected() const;
    void start();
    void enter(const std::vector<std::vector<Region>>& elements);
    void followSelection();

    Workspace& workspace_;
    EventsModel& table_;
    std::vector<PlacedEvent> events_;
    EnergySettings settings_;
    /// Of those events, once their sound has been read.
    Splitters splitters_;
    /// The project before the present series of adjustments. Each starts from it, so that moving
    /// the control there and back loses no label.
    Document::Snapshot before_;
    int series_ = 0;
    bool isEditing_ = false;
    double wanted_ = 0;
    /// By the index of the recording and the id.
    std::map<std::pair<std::size_t, QString>, double> finenesses_;
    Job job_;
};

} // namespace chirpscope::ui
