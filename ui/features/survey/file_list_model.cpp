#include "ui/features/survey/file_list_model.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/document/event_tracks.h"
#include "core/document/recording_columns.h"
#include "ui/frame/style/theme.h"

namespace chirpscope::ui {

FileListModel::FileListModel(Workspace& workspace, ProjectModel& project)
    : workspace_(workspace), project_(project),
      job_(workspace.jobs, Lane::Background, tr("Listing recordings")) {
    recountSoon_.setSingleShot(true);
    connect(&recountSoon_, &QTimer::timeout, this, &FileListModel::recount);
    const auto soon = [this] { recountSoon_.start(); };
    connect(&workspace.document, &Document::changed, this, soon);
    connect(&workspace.events, &EventList::hidingChanged, this, soon);
    connect(&project, &ProjectModel::listChanged, this, &FileListModel::refresh);
    connect(&project, &ProjectModel::failedToShow, this, &FileListModel::refresh);
}

void FileListModel::refresh() {
    std::vector<Key> keys;
    keys.reserve(project_.size());
    for (std::size_t index = 0; index < project_.size(); ++index) {
        keys.emplace_back(project_.at(index).path, project_.at(index).timeExpansion);
    }
    if (keys != keys_) {
        beginResetModel();
        keys_ = keys;
        plantTree();
        recount();
        endResetModel();
    }
    const auto keep = [this](const std::map<Key, ListedRecording>& batch) {
        for (const auto& [key, listed] : batch) {
            listed_[key] = listed;
            if (listed.error.isEmpty()) {
                workspace_.document.noteHeader(listed.info, key.second);
            }
        }
        emit updated();
    };
    job_.start(
        [keys, keep](const Task& task, const Job::Post& post) {
            constexpr std::size_t batchSize = 50;
            for (std::size_t first = 0; first < keys.size(); first += batchSize) {
                std::map<Key, ListedRecording> batch;
                for (std::size_t i = first; i < std::min(keys.size(), first + batchSize); ++i) {
                    task.report(static_cast<double>(i) / static_cast<double>(keys.size()));
                    try {
                        batch[keys[i]].info = probeRecording(keys[i].first, keys[i].second);
                        batch[keys[i]].info.metadata.clear();
                    } catch (const Error& error) {
                        batch[keys[i]].error = error.what();
                    }
                }
                post([keep, batch] { keep(batch); });
            }
            return true;
        },
        [](bool) {});
}

void FileListModel::plantTree() {
    QStringList common;
    bool isFirst = true;
    for (const Key& key : keys_) {
        if (!key.first.isEmpty()) {
            QStringList folders = key.first.split('/');
            folders.removeLast();
            if (std::exchange(isFirst, false)) {
                common = folders;
            }
            common.resize(std::ranges::mismatch(common, folders).in1 - common.begin());
        }
    }
    nodes_.assign(1, {});
    leaves_.clear();
    const auto add = [this](std::size_t parent, const QString& name) {
        nodes_.push_back({name, parent, static_cast<int>(nodes_[parent].children.size())});
        nodes_[parent].children.push_back(nodes_.size() - 1);
        return nodes_.size() - 1;
    };
    std::map<std::pair<std::size_t, QString>, std::size_t> folders;
    for (const Key& key : keys_) {
        QStringList steps = key.first.split('/');
        const QString name = steps.takeLast();
        std::size_t parent = 0;
        for (const QString& step : steps.mid(common.size())) {
            std::size_t& folder = folders[{parent, step}];
            parent = folder = folder != 0 ? folder : add(parent, step);
        }
        const std::size_t leaf = add(parent, name.isEmpty() ? tr("(unknown recording)") : name);
        nodes_[leaf].recording = leaves_.size();
        leaves_.push_back(leaf);
    }
}

void FileListModel::recount() {
    const EventList& events = workspace_.events;
    const bool afresh = std::exchange(countedHiding_, events.hiding()) != events.hiding();
    for (Node& node : nodes_) {
        if (!node.recording) {
            node.tally = {};
            continue;
        }
        const ProjectRecording& recording = project_.at(*node.recording);
        if (afresh || !node.counted.shares(recording.events)) {
            node.counted = recording.events;
            node.tally = {};
            for (const Event& event : node.counted) {
                if (!events.isHidden(event) && event.parent.isEmpty()) {
                    ++(event.isCandidate() ? node.tally.candidates : node.tally.confirmed);
                }
            }
        }
        node.tally.recordings = 1;
        node.tally.reviewed = recording.reviewed ? 1 : 0;
    }
    for (std::size_t n = nodes_.size() - 1; n > 0; --n) {
        for (int Tally::* count :
             {&Tally::recordings, &Tally::reviewed, &Tally::confirmed, &Tally::candidates}) {
            nodes_[nodes_[n].parent].tally.*count += nodes_[n].tally.*count;
        }
    }
    emit updated();
}

QModelIndex FileListModel::index(int row, int column, const QModelIndex& parent) const {
    return column == 0 && row >= 0 && row < rowCount(parent)
               ? createIndex(row, 0, nodes_[parent.internalId()].children[row])
               : QModelIndex();
}

QModelIndex FileListModel::parent(const QModelIndex& child) const {
    const std::size_t folder = nodes_[child.internalId()].parent;
    return folder == 0 ? QModelIndex() : createIndex(nodes_[folder].row, 0, folder);
}

int FileListModel::rowCount(const QModelIndex& parent) const {
    return static_cast<int>(nodes_[parent.internalId()].children.size());
}

QModelIndex FileListModel::indexOf(std::size_t recording) const {
    return recording < leaves_.size()
               ? createIndex(nodes_[leaves_[recording]].row, 0, leaves_[recording])
               : QModelIndex();
}

ProjectModel::Indices FileListModel::recordingsAt(const QModelIndex& index) const {
    ProjectModel::Indices found;
    for (std::vector<std::size_t> waiting{index.internalId()}; !waiting.empty();) {
        const Node& node = nodes_[waiting.back()];
        waiting.pop_back();
        waiting.insert(waiting.end(), node.children.rbegin(), node.children.rend());
        if (node.recording) {
            found.push_back(*node.recording);
        }
    }
    return found;
}

const ListedRecording* FileListModel::listed(std::size_t index) const {
    const auto found = listed_.find(keys_[index]);
    return found == listed_.end() ? nullptr : &found->second;
}

ProjectModel::Indices FileListModel::runAround(std::size_t index) const {
    const auto follows = [this](std::size_t next) {
        const ListedRecording* a = listed(next - 1);
        const ListedRecording* b = listed(next);
        return a != nullptr && b != nullptr && a->error.isEmpty() && b->error.isEmpty() &&
               followsOn(a->info, b->info);
    };
    while (index > 0 && follows(index)) {
        --index;
    }
    ProjectModel::Indices run{index};
    for (++index; index < keys_.size() && follows(index); ++index) {
        run.push_back(index);
    }
    return run;
}

QString FileListModel::detailOf(std::size_t index) const {
    const ListedRecording* file = listed(index);
    if (file == nullptr) {
        return "…";
    }
    if (!file->error.isEmpty()) {
        return file->error.mid(keys_[index].first.size() + 2);
    }
    const double duration = file->info.duration();
    const QString length = qs(duration < 60 ? durationText(duration) : clockText(duration, 0));
    const QString start = workspace_.document.clockTimeOf(index, 0).left(19).replace('T', ' ');
    QStringList parts{length, trackCountOf(project_.at(index)) == 0 ? QString() : tr("traced"),
                      start};
    parts.removeAll(QString());
    return parts.join(" · ");
}

QString FileListModel::toolTipOf(const Node& node) const {
    QStringList lines{node.name};
    if (node.recording) {
        const ProjectRecording& recording = project_.at(*node.recording);
        lines = {recording.path, detailOf(*node.recording),
                 tr("Site: %1").arg(workspace_.document.sites().nameOf(*node.recording)),
                 recording.notes};
        lines.removeAll("");
    }
    lines << tr("Events: %1. Candidates: %2.").arg(node.tally.confirmed).arg(node.tally.candidates);
    return plainToolTip(lines.join('\n'));
}

QVariant FileListModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid()) {
        return {};
    }
    const Node& node = nodes_[index.internalId()];
    const auto [recordings, reviewed, confirmed, candidates] = node.tally;
    const ListedRecording* file = node.recording ? listed(*node.recording) : nullptr;
    switch (role) {
    case Qt::DisplayRole:
        return node.name;
    case DetailRole:
        return node.recording ? detailOf(*node.recording)
                              : tr("%1 of %2 reviewed").arg(reviewed).arg(recordings);
    case ReviewedRole:
        return reviewed == recordings;
    case CountRole:
        return (confirmed > 0 ? QString::number(confirmed) : QString()) +
               (candidates > 0 ? QString(confirmed > 0 ? " + %1?" : "%1?").arg(candidates)
                               : QString());
    case FailedRole:
        return file != nullptr && !file->error.isEmpty();
    case Qt::ToolTipRole:
        return toolTipOf(node);
    default:
        return {};
    }
}

} // namespace chirpscope::ui
