#pragma once

#include "core/tables/event_rows.h"

#include <memory>
#include <optional>

namespace chirpscope {

class RecordingIndex;

/// The recordings that a table is used with.
struct RecordingsAtHand {
    QStringList paths{};
    /// The user's, for as many of `paths` as it has.
    QList<std::optional<double>> timeExpansions{};
    /// Real or Header, if the user has said which the table is in.
    std::optional<TableScale> scale{};
    /// Those of `paths` that rows may be of if neither they nor the table's name tell. Empty means
    /// all.
    QStringList defaultPaths{};
    /// Of `paths`. Whoever reads many tables makes it once.
    std::shared_ptr<const RecordingIndex> index{};
    /// The table's own path, since its name may tell its recording.
    QString table{};
    /// The user's for every recording, in place of `timeExpansions`.
    std::optional<double> commonExpansion{};
};

/// Settles what a table leaves open and its recordings tell: which column names them, which of
/// several namesakes is meant, where clock times, samples and times along joined files fall, and
/// whether time expansion is still to be undone. `imported` is what eventsFrom() made of `rows`.
/// Throws Error, with no file name, for times that no recording can place, and for a guess about
/// the times that the recordings rule out.
void fitToRecordings(TableImport& imported, const EventRows& rows,
                     const RecordingsAtHand& recordings, const Task& task);

/// `event` as it is in sound that plays `factor` times faster.
void speedUp(Event& event, double factor);

} // namespace chirpscope
