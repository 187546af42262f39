#pragma once

#include "core/audio/recording_info.h"
#include "core/tables/recording_index.h"
#include "core/tables/table_fitting.h"

#include <QHash>

#include <map>

namespace chirpscope {

/// The recordings that one table is being fitted to: which of them its rows are of, and what their
/// headers say. A header is read when it is first asked for.
class TableRecordings {
public:
    using Indices = RecordingIndex::Indices;

    /// Both must outlive it.
    TableRecordings(const RecordingsAtHand& given, const Task& task);

    std::size_t size() const { return given_.paths.size(); }
    bool empty() const { return size() == 0; }
    const RecordingIndex& index() const { return *index_; }
    const QString& pathAt(std::size_t index) const {
        return given_.paths[static_cast<qsizetype>(index)];
    }
    /// The recordings that the table is named after.
    const Indices& namedAfter() const { return namedAfter_; }
    /// The user's time expansion, if there is one.
    std::optional<double> chosenExpansion(std::size_t index) const;
    /// Null for one that cannot be read, which is said when it is opened.
    const RecordingInfo* infoAt(std::size_t index);

    /// Matches the names that `events` give. Until it `isFinal`, when other cells have had their
    /// say, the folder of a table that is not named after one recording does not decide among
    /// namesakes.
    void findOwners(const std::vector<Event>& events, bool isFinal = false);
    /// What that found for the rows that name `file`, which is empty for those that name none.
    const Indices& ownersOf(const QString& file) const;

private:
    const RecordingsAtHand& given_;
    const Task& task_;
    std::shared_ptr<const RecordingIndex> index_;
    Indices namedAfter_;
    QHash<QString, Indices> owners_;
    std::map<std::size_t, std::optional<RecordingInfo>> infos_;
};

} // namespace chirpscope
