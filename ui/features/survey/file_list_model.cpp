#include "ui/features/survey/file_list_model.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "ui/frame/style/theme.h"

#include <QFileInfo>

namespace chirpscope::ui {

FileListModel::FileListModel(Workspace& workspace, ProjectModel& project)
    : project_(project), job_(workspace.jobs, Lane::Background, tr("Listing recordings")) {
    recountSoon_.setSingleShot(true);
    connect(&recountSoon_, &QTimer::timeout, this, &FileListModel::recount);
    connect(&workspace.events, &EventList::changed, &recountSoon_, qOverload<>(&QTimer::start));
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
        counts_ = project_.eventCounts();
        endResetModel();
    }
    const auto keep = [this](const std::map<Key, ListedRecording>& batch) {
        for (const auto& [key, listed] : batch) {
            listed_[key] = listed;
        }
        emit dataChanged(index(0), index(rowCount() - 1));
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

void FileListModel::recount() {
    counts_ = project_.eventCounts();
    if (rowCount() > 0) {
        emit dataChanged(index(0), index(rowCount() - 1));
    }
}

int FileListModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(keys_.size());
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
    const QString start = file->info.startTime.left(19).replace('T', ' ');
    return start.isEmpty() ? length : length + " · " + start;
}

QVariant FileListModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid()) {
        return {};
    }
    const auto row = static_cast<std::size_t>(index.row());
    const QString& path = keys_[row].first;
    const auto [confirmed, candidates] = counts_[row];
    switch (role) {
    case Qt::DisplayRole:
        return path.isEmpty() ? tr("(unknown recording)") : QFileInfo(path).fileName();
    case DetailRole:
        return detailOf(row);
    case CountRole:
        return ((confirmed > 0 ? QString::number(confirmed) : QString()) +
                (candidates > 0 ? QString(confirmed > 0 ? " + %1?" : "%1?").arg(candidates)
                                : QString()))
            .trimmed();
    case FailedRole:
        return listed(row) != nullptr && !listed(row)->error.isEmpty();
    case Qt::ToolTipRole:
        return plainToolTip(
            tr("%1\n%2\nEvents: %3. Candidates: %4.")
                .arg(path, detailOf(row), QString::number(confirmed), QString::number(candidates)));
    default:
        return {};
    }
}

} // namespace chirpscope::ui
