#include "core/document/searches.h"

#include "core/base/qt/files.h"
#include "core/document/verdicts.h"

#include <QSet>

namespace chirpscope {

QStringList searchedLabels(QStringList labels) {
    labels.removeDuplicates();
    labels.sort();
    return labels.contains(QString()) ? QStringList() : labels;
}

void noteSearch(ProjectRecording& recording, const SearchRecord& search) {
    const auto alike = std::ranges::find_if(recording.searches, [&](const SearchRecord& other) {
        return other.by == search.by && other.time == search.time &&
               other.channel == search.channel;
    });
    if (alike == recording.searches.end()) {
        recording.searches.edit().push_back(search);
    } else if (!alike->labels.empty() && alike->labels != search.labels) {
        const auto place = alike - recording.searches.begin();
        QStringList& labels = recording.searches.edit()[place].labels;
        // Where it can, the list stays shared with the other recordings'.
        labels =
            search.labels.empty() || std::ranges::includes(search.labels, std::as_const(labels))
                ? search.labels
                : searchedLabels(labels + search.labels);
    }
}

void noteTables(Project& project, const std::vector<std::size_t>& recordings, const QString& source,
                const QStringList& proposedLabels) {
    const auto isOwn = [&](const SearchRecord& one) {
        return one.by == source && !one.labels.empty();
    };
    SearchRecord search{source, searchedLabels(proposedLabels)};
    std::vector<std::size_t> covered = recordings;
    QStringList earlier;
    for (std::size_t index = 0; index < project.recordings.size(); ++index) {
        const SharedList<SearchRecord>& searches = project.recordings[index].searches;
        if (const auto own = std::ranges::find_if(searches, isOwn); own != searches.end()) {
            earlier = own->labels;
            covered.push_back(index);
        }
    }
    if (!earlier.empty()) { // so that an empty table of the classifier's joins the others too
        search.labels = searchedLabels(proposedLabels + earlier);
    }
    for (const std::size_t index : covered) {
        noteSearch(project.recordings[index], search);
    }
}

QStringList proposedLabelsOf(std::span<const Event> events) {
    QSet<QString> labels;
    for (const Event& event : events) {
        if (isProposal(event)) {
            labels << event.proposedLabel();
        }
    }
    return labels.values();
}

std::vector<SearchRecord> searchesOf(const ProjectRecording& recording) {
    std::vector<SearchRecord> all = recording.searches.items();
    if (recording.reviewed ||
        (all.empty() && !(recording.events.empty() && recording.rejected.empty()))) {
        all.push_back({.by = "a person"});
    }
    return all;
}

std::vector<std::size_t> recordingsCovered(const QStringList& paths,
                                           const std::vector<std::size_t>& named) {
    if (named.size() < 2) {
        return named;
    }
    QStringList folders;
    for (const std::size_t index : named) {
        folders << paths[static_cast<qsizetype>(index)].section('/', 0, -2);
    }
    const QString common = commonFolder(folders);
    const QString start = common.isEmpty() || common.endsWith('/') ? common : common + '/';
    std::vector<std::size_t> covered;
    for (qsizetype index = 0; index < paths.size(); ++index) {
        if (paths[index].startsWith(start)) {
            covered.push_back(index);
        }
    }
    return covered;
}

} // namespace chirpscope
