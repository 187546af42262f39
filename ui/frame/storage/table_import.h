#pragma once

#include "core/tables/event_files.h"

namespace chirpscope::ui {

/// What a worker needs to know of the project to place a table's rows.
struct ImportTarget {
    QStringList paths{};
    std::vector<std::optional<double>> timeExpansions{};
    /// Those of `paths` that are shown, which take the rows that name no recording.
    QStringList shownPaths{};
    RecordingInfo shown{};
    int channel = 1;
};

/// A table's events, each with the path of its recording as `file`, or none for what is shown.
struct PlacedEvents : TableImport {
    /// Whether the file holds anything that is not among the events.
    bool isPartial = false;
    /// If the table is all for one recording that the project lacks: its name. The events then
    /// name none.
    QString stranger{};
};

PlacedEvents placeEvents(TableImport imported, const ImportTarget& target, const Task& task);

/// Whether the columns of a table with unknown headings could hold times at all.
bool couldHoldEvents(const EventRows& rows);

} // namespace chirpscope::ui
