#include "app/cli/input_project.h"

#include "app/cli/places.h"
#include "core/base/qt/files.h"
#include "core/batch/inputs.h"
#include "core/document/project_table.h"

#include <QFileInfo>

#include <numeric>

namespace chirpscope::cli {
namespace {

QString canonicalPathOf(const QString& path) {
    const QString canonical = QFileInfo(path).canonicalFilePath();
    return canonical.isEmpty() ? path : canonical;
}

} // namespace

InputProject::InputProject(const Arguments& arguments, Console& console)
    : arguments_(arguments), console_(console),
      inputs_(std::make_shared<RecordingIndex>(arguments.recordings)), indices_(inputs_->size()) {
    for (qsizetype input = 0; const QString& name : batch::namesInTable(inputs_->paths())) {
        ProjectRecording& recording = project.recordings.emplace_back();
        recording.path = inputs_->paths()[input++];
        recording.timeExpansion = arguments.timeExpansion;
        recording.nameInTable = name;
    }
    std::iota(indices_.begin(), indices_.end(), 0);
    inputAt_ = indices_;
    applyPlaces(arguments, project);
}

std::size_t InputProject::indexOf(const QString& path) {
    if (byPath_.empty()) {
        for (std::size_t index = 0; index < project.recordings.size(); ++index) {
            byPath_.insert(canonicalPathOf(project.recordings[index].path), index);
        }
        for (const std::size_t index : indices_) { // an input wins over another name for its file
            byPath_.insert(canonicalPathOf(project.recordings[index].path), index);
        }
    }
    const QString key = canonicalPathOf(path);
    if (!byPath_.contains(key)) {
        byPath_.insert(key, project.recordings.size());
        ProjectRecording& added = project.recordings.emplace_back();
        added.path = path;
        added.timeExpansion = arguments_.timeExpansion;
        added.nameInTable = key + '/';
    }
    return byPath_[key];
}

void InputProject::describeBy(const EventFile& file) {
    if (!file.project) {
        return;
    }
    const std::vector<ProjectRecording> given =
        std::exchange(project, file.project->project).recordings;
    std::vector<Event> standIns;
    for (const QString& name : recordingNames(project)) {
        standIns.push_back({.file = name});
    }
    const RowShares matches = shareRows(standIns, matchTable(standIns, file, *inputs_),
                                        inputs_->size(), Undecided::GoesToAll);
    applyPlaces(arguments_, project);
    project.rowOrder = {};
    for (ProjectRecording& recording : project.recordings) {
        recording.events = {};
        recording.rejected = {};
        recording.timeExpansion =
            arguments_.timeExpansion ? arguments_.timeExpansion : recording.timeExpansion;
        // No input has a name with a slash at its end, so the inputs keep the names they were
        // given.
        recording.nameInTable = recording.path + '/';
    }
    const std::vector<ProjectRecording> stored = project.recordings;
    std::vector<bool> isTaken(stored.size());
    QHash<QString, QString> movedTo;
    for (std::size_t input = 0; input < given.size(); ++input) {
        const QString path = absolutePathOf(given[input].path);
        const std::vector<std::size_t>& fitting = matches.of(input);
        const auto best = std::ranges::max_element(
            fitting, {}, [&](std::size_t index) { return fileMatch(stored[index].path, path); });
        ProjectRecording own = best == fitting.end() ? given[input] : stored[*best];
        movedTo.insert(own.path, path);
        own.path = given[input].path;
        own.nameInTable = given[input].nameInTable;
        if (best != fitting.end() && !isTaken[*best]) {
            isTaken[*best] = true;
            indices_[input] = *best;
            project.recordings[*best] = std::move(own);
        } else {
            indices_[input] = project.recordings.size();
            project.recordings.push_back(std::move(own));
        }
    }
    inputAt_.resize(project.recordings.size());
    for (std::size_t input = 0; input < given.size(); ++input) {
        inputAt_[indices_[input]] = input;
        QString& next = project.recordings[indices_[input]].runsInto;
        next = movedTo.value(next, next);
    }
}

void InputProject::takeEvents(const QString& path, std::optional<Interval> band) {
    eventsPath_ = path;
    band_ = band;
    if (QFileInfo(path).isDir()) {
        folder_.emplace(tableFolder(path, arguments_, inputs_, Undecided::GoesToAll, console_));
        account_ = folder_->account();
    } else if (!path.isEmpty()) {
        shared_ = chosenEvents(path, arguments_, console_, console_.task(), inputs_);
        shares_ = shared_.sharesAmong(*inputs_);
        expectOwnRows(path, shared_.table.events, shares_);
        console_.warn(path, shares_.warnings);
        account_ = shared_.account;
        account_.leaveOut(batch::strayReason, std::ssize(shares_.stray));

        describeBy(shared_.file);
        project.extraColumns = shared_.table.extraColumns;
        project.ravenLabelColumn = shared_.table.ravenLabelColumn;
        for (const auto& [input, rows] : shares_.rows) {
            std::vector<Event>& own = project.recordings[indices_[input]].events.edit();
            own.reserve(rows.size());
            for (const std::size_t row : rows) {
                own.push_back(shared_.table.events[row]);
            }
        }
    }
}

qint64 InputProject::eventCountOf(std::size_t input, bool alone) const {
    if (folder_) {
        return folder_->rowCountOf(input);
    }
    return std::ranges::count_if(shares_.of(input), [&](std::size_t row) {
        return !alone || !std::ranges::binary_search(shares_.undecided, row);
    });
}

Run InputProject::runOver(const std::vector<std::size_t>& inputs) const {
    Run run;
    for (const std::size_t input : inputs) {
        run.recordings.push_back(indices_[input]);
    }
    if (eventsPath_) {
        run.chooseEvents = [this](std::size_t index, batch::Part& part) {
            chooseEvents(inputAt_[index], part);
        };
    }
    return run;
}

void InputProject::chooseEvents(std::size_t input, batch::Part& part) const {
    const QString path = eventsPath_.value_or(QString());
    const Region bounds = extentOf(part.info, {}).bounds;
    const auto check = [&](const Event& event, const QString& table, const auto& placeOf) {
        if (const QString misfit = misfitOf(event, bounds, part.info.channels); !misfit.isEmpty()) {
            part.tableWarnings.emplace_back(table, placeOf() + ' ' + misfit);
        }
    };
    if (path.isEmpty()) {
        part.table.events.push_back({.id = "1", .channel = arguments_.channel.value_or(1)});
        part.table.events.back().setBox(
            {spanWithin(arguments_.span(), part.info), band_.value_or(bounds.freq)});
        part.rows << -1;
    } else if (!folder_) {
        for (std::size_t n = 0; const std::size_t row : shares_.of(input)) {
            const Event& event = part.table.events[n++];
            check(event, path, [&] { return shared_.placeOf(row); });
            part.rows << (event.file.isEmpty() ? -1 : static_cast<qint64>(row));
        }
    } else if (folder_->tablesOf(input).empty()) {
        part.warnings << "No table in " + path + " is named after it.";
    } else {
        batch::TableFolder::Share share = folder_->eventsOf(input, {});
        for (std::size_t row = 0; const auto& place : share.places) {
            check(share.table.events[row++], place.first, [&] { return place.second; });
        }
        part.account.leaveOut("that repeat another table's", share.repeats);
        part.warnings << share.warnings;
        part.rows.fill(-1, std::ssize(share.table.events));
        part.table = std::move(share.table);
    }
}

} // namespace chirpscope::cli
