#include "ui/frame/storage/table_comparison.h"

#include "core/tables/table_verdicts.h"
#include "ui/frame/window/main_window.h"

#include <QFileInfo>

namespace chirpscope::ui {

std::optional<SecondOpinion> gatherToCompare(IncomingTables tables, MainWindow& window) {
    Workspace& workspace = window.workspace();
    SecondOpinion theirs;
    QHash<QString, std::size_t> indices;
    for (const ProjectRecording& recording : workspace.document.project().recordings) {
        indices.insert(recording.path, theirs.events.recordings.size());
        theirs.events.recordings.emplace_back().path = recording.path;
    }
    indices.remove({});
    QStringList warnings;
    std::map<QString, std::size_t> signatures;
    for (IncomingTable& table : tables) {
        const QString name = QFileInfo(table.path).fileName();
        for (const QString& warning : std::as_const(table.imported.warnings)) {
            warnings << (table.stage == IncomingTable::Stage::Failed ? warning
                                                                     : name + ": " + warning);
        }
        if (!table.stranger.isEmpty()) {
            warnings << QObject::tr("%1 is a table for %2, which is not in the project.")
                            .arg(name, table.stranger);
        } else if (table.stage == IncomingTable::Stage::Placed) {
            nameSource(table.imported.table, table.source);
            theirs.name = tables.size() == 1 ? name.section('.', 0, 0) : table.source;
            for (Event& event : table.imported.table.events) {
                const QString path = std::exchange(event.file, {});
                if (event.status != Status::Rejected &&
                    (path.isEmpty() || indices.contains(path))) {
                    ++signatures[event.origin->author];
                    const std::size_t index = path.isEmpty()
                                                  ? workspace.sequence().place(event, theirs.events)
                                                  : indices[path];
                    theirs.events.recordings[index].events.edit().push_back(std::move(event));
                }
            }
        }
    }
    if (signatures.empty()) {
        warnings.prepend(
            QObject::tr("There are no events of this project's recordings to compare with."));
    }
    if (!warnings.empty()) {
        emit workspace.noticed({Notice::Kind::Warning, warnings.front(), warnings.mid(1)});
    }
    if (signatures.empty()) {
        return std::nullopt;
    }
    const QString author =
        std::ranges::max_element(signatures, {}, [](const auto& one) { return one.second; })->first;
    theirs.name = author.isEmpty() || author == workspace.events.author ? theirs.name : author;
    return theirs;
}

} // namespace chirpscope::ui
