#include "ui/frame/storage/table_searches.h"

#include "core/document/searches.h"
#include "core/document/verdicts.h"
#include "core/tables/table_verdicts.h"

#include <set>

namespace chirpscope::ui {

TableSearches::TableSearches(QStringList paths, std::vector<std::size_t> shown)
    : paths_(std::move(paths)), shown_(std::move(shown)) {
    for (std::size_t index = 0; const QString& path : std::as_const(paths_)) {
        indices_.insert(path, index++);
    }
}

std::vector<std::size_t> TableSearches::recordingsOf(const IncomingTable& table) {
    const std::vector<Event>& events = table.imported.table.events;
    if (events.empty() && table.silent.empty() && !table.isPartial) {
        if (!byName_) {
            byName_.emplace(paths_);
        }
        const RecordingIndex::Indices owners = byName_->recordingsOwning(table.path);
        return owners.size() == 1 ? owners : RecordingIndex::Indices();
    }
    QSet<QString> files;
    for (const Event& event : events) {
        files << event.file;
    }
    std::set<std::size_t> named(table.silent.begin(), table.silent.end());
    for (const QString& file : std::as_const(files)) {
        if (file.isEmpty()) {
            named.insert(shown_.begin(), shown_.end());
        } else if (indices_.contains(file)) {
            named.insert(indices_[file]);
        }
    }
    return {named.begin(), named.end()};
}

void TableSearches::add(const IncomingTable& table) {
    const std::vector<Event>& events = table.imported.table.events;
    OfSource& source = sources_[table.source];
    // A project, or a table with verdicts, may hold just a sample of what a classifier found.
    const bool isClassifiers =
        !isProjectName(table.path) && (std::ranges::all_of(events, &Event::isCandidate) ||
                                       !likelyScoreColumn(table.imported.table).isEmpty());
    for (const Event& event : events) {
        if (isClassifiers || isProposal(event)) {
            source.labels << (isProposal(event) ? event.proposedLabel() : event.label);
        }
    }
    const std::vector<std::size_t> named = recordingsOf(table);
    std::ranges::copy(isClassifiers ? recordingsCovered(paths_, named) : named,
                      std::back_inserter(source.recordings));
}

void TableSearches::noteIn(Project& project) const {
    for (const auto& [name, source] : sources_.asKeyValueRange()) {
        noteTables(project, source.recordings, name, source.labels.values());
    }
}

} // namespace chirpscope::ui
