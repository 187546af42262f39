#include "core/tables/table_recordings.h"

#include "core/audio/recording_list.h"
#include "core/base/error.h"
#include "core/tables/table_matching.h"

#include <numeric>

namespace chirpscope {

TableRecordings::TableRecordings(const RecordingsAtHand& given, const Task& task)
    : given_(given), task_(task),
      index_(given.index ? given.index : std::make_shared<RecordingIndex>(given.paths)),
      namedAfter_(index_->recordingsOwning(given.table)) {}

std::optional<double> TableRecordings::chosenExpansion(std::size_t index) const {
    return given_.timeExpansions.value(static_cast<qsizetype>(index), given_.commonExpansion);
}

const RecordingInfo* TableRecordings::infoAt(std::size_t index) {
    if (!infos_.contains(index)) {
        task_.checkpoint();
        try {
            infos_[index] = probeHeader(pathAt(index), chosenExpansion(index));
            infos_[index]->metadata.clear();
        } catch (const Error&) {
            infos_[index].reset();
        }
    }
    return infos_[index] ? &*infos_[index] : nullptr;
}

void TableRecordings::findOwners(const std::vector<Event>& events, bool isFinal) {
    const bool heedsTable = isFinal || namedAfter_.size() == 1;
    owners_ = matchTable(events, heedsTable ? given_.table : QString(), *index_).byName;
    if (owners_.contains({}) || std::ranges::none_of(events, &QString::isEmpty, &Event::file)) {
        return;
    }
    Indices& defaults = owners_[QString()];
    for (const QString& path : given_.defaultPaths) {
        std::ranges::copy(index_->named(path).recordings, std::back_inserter(defaults));
    }
    if (given_.defaultPaths.empty()) {
        defaults.resize(index_->size());
        std::iota(defaults.begin(), defaults.end(), 0);
    }
}

const TableRecordings::Indices& TableRecordings::ownersOf(const QString& file) const {
    static const Indices none;
    const auto found = owners_.constFind(file);
    return found == owners_.cend() ? none : *found;
}

} // namespace chirpscope
