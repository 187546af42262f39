#pragma once

#include "core/audio/recording_info.h"
#include "core/batch/row_account.h"
#include "core/tables/table_writer.h"

namespace chirpscope::batch {

/// All that a batch makes of one recording. Every output is put together from parts, whether they
/// come from one run, from one that was resumed, or from shards, so all of these give the same.
struct Part {
    /// Why the recording failed, with its name. The rest, but for `account`, is then empty.
    QString error{};
    /// What the rows call the recording.
    QString name{};
    RecordingInfo info{};
    EventTable table{};
    std::vector<std::vector<std::optional<double>>> values{};
    /// For each event that came from a table of several recordings, its row there; else -1.
    QList<qint64> rows{};
    /// Lines of a second output: JSON vectors for each event, or CSV rows of points for each track.
    QByteArrayList lines{};
    /// About the recording. They are stored, so that a resumed run and `merge` give them too.
    QStringList warnings{};
    /// About the tables that its events came from, each after the table's path.
    QList<std::pair<QString, QString>> tableWarnings{};
    /// Of a table of its own. If the recording failed: the rows that were lost with it.
    RowAccount account{};
    /// Of the events that were measured although they overloaded the recorder.
    QStringList clippedIds{};

    QByteArray bytes() const;
    /// Throws Error if they are not a part's.
    static Part from(const QByteArray& bytes);
};

} // namespace chirpscope::batch
