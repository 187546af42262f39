#include "ui/model/project_model.h"

#include "core/audio/recording_list.h"
#include "ui/model/project_settings.h"

#include <QFileInfo>

namespace chirpscope::ui {
namespace {

/// For a recording that turns out to be `faster` times as fast as was thought.
void rescale(ProjectRecording& recording, double faster) {
    for (Event& event : recording.events) {
        event.time = {event.time.low / faster, event.time.high / faster};
        for (std::optional<double>* edge : {&event.lowHz, &event.highHz}) {
            if (*edge) {
                **edge *= faster;
            }
        }
    }
    for (Track& track : recording.tracks) {
        for (TrackPoint& point : track.points) {
            point.timeS /= faster;
            point.sigmaS /= faster;
            point.freqHz *= faster;
            point.rateHzPerS *= faster * faster;
        }
    }
}

/// A column that was removed while one recording was shown lives on in the others.
QStringList columnsInUse(const Project& project) {
    QStringList columns = project.extraColumns;
    for (const ProjectRecording& recording : project.recordings) {
        for (const Event& event : recording.events) {
            for (auto name = event.extras.keyBegin(); name != event.extras.keyEnd(); ++name) {
                if (!columns.contains(*name)) {
                    columns << *name;
                }
            }
        }
    }
    return columns;
}

} // namespace

/// Exchanges the events of recordings that are not shown. The history is emptied before any is.
class ProjectModel::HiddenEdit final : public QUndoCommand {
public:
    HiddenEdit(ProjectModel& model, std::map<std::size_t, std::vector<Event>> events)
        : model_(model), events_(std::move(events)) {}

    void redo() override {
        for (auto& [index, events] : events_) {
            std::swap(model_.stored_.recordings[index].events, events);
        }
        emit model_.workspace_.events.changed();
    }
    void undo() override { redo(); }

private:
    ProjectModel& model_;
    std::map<std::size_t, std::vector<Event>> events_;
};

ProjectModel::ProjectModel(Workspace& workspace)
    : workspace_(workspace), job_(workspace.jobs, Lane::Files),
      rescaleJob_(workspace.jobs, Lane::Files) {
    job_.onCancelled = [this] { emit shownChanged(); };
    job_.onFailure = [this](const QString& message) {
        emit shownChanged();
        emit failedToShow(wanted_.front(), message);
    };
}

void ProjectModel::takeBack(Project& project) const {
    if (shown_.empty()) {
        return;
    }
    std::vector<ProjectRecording*> parts;
    for (const std::size_t index : shown_) {
        parts.push_back(&project.recordings[index]);
    }
    const EventTable& table = workspace_.events.table();
    sequence_.split(table.events, workspace_.tracks.all(), parts);
    project.extraColumns = table.extraColumns;
    project.ravenLabelColumn = table.ravenLabelColumn;
}

Project ProjectModel::snapshot() const {
    Project project = stored_;
    takeBack(project);
    project.extraColumns = columnsInUse(project);
    storeSettings(workspace_, project);
    return project;
}

QStringList ProjectModel::paths() const {
    QStringList all;
    std::ranges::transform(stored_.recordings, std::back_inserter(all), &ProjectRecording::path);
    return all;
}

QStringList ProjectModel::shownPaths() const {
    QStringList all;
    for (const std::size_t index : shown_) {
        all << at(index).path;
    }
    return all;
}

Event ProjectModel::inOwnFile(const Event& event) const {
    auto [part, own] = sequence_.inOwnFile(event);
    own.file = shown_.empty() ? QString() : at(shown_[part]).path;
    return own;
}

std::vector<ProjectModel::Count> ProjectModel::eventCounts() const {
    std::vector<Count> counts(size());
    const auto count = [&](std::size_t index, const Event& event) {
        if (!workspace_.events.isHidden(event)) {
            ++(event.candidateScore ? counts[index].candidates : counts[index].confirmed);
        }
    };
    for (std::size_t index = 0; index < size(); ++index) {
        for (const Event& event : at(index).events) {
            count(index, event);
        }
    }
    for (const std::size_t index : shown_) {
        counts[index] = {};
    }
    if (!shown_.empty()) {
        for (const Event& event : workspace_.events.table().events) {
            count(shown_[shown_.size() == 1 ? 0 : sequence_.inOwnFile(event).first], event);
        }
    }
    return counts;
}

bool ProjectModel::holdsUnexportedWork() const {
    for (std::size_t index = 0; index < size(); ++index) {
        if (!(at(index).events.empty() && at(index).tracks.empty()) &&
            std::ranges::find(shown_, index) == shown_.end()) {
            return true;
        }
    }
    return !workspace_.tracks.all().empty() || workspace_.events.hasUnexported();
}

QStringList ProjectModel::reset(Project project) {
    job_.drop();
    rescaleJob_.drop();
    shown_.clear();
    stored_ = std::move(project);
    workspace_.close();
    const QStringList warnings = restoreSettings(stored_, workspace_);
    emit listChanged();
    emit shownChanged();
    return warnings;
}

ProjectModel::Indices ProjectModel::add(const QStringList& paths) {
    const std::size_t before = size();
    QHash<QString, std::size_t> known;
    for (std::size_t index = 0; index < before; ++index) {
        known[at(index).path] = index;
    }
    Indices indices;
    for (const QString& given : paths) {
        const QString path = QFileInfo(given).absoluteFilePath();
        if (!known.contains(path)) {
            known[path] = size();
            stored_.recordings.push_back({.path = path});
        }
        indices.push_back(known[path]);
    }
    if (size() > before) {
        emit listChanged();
        emit edited();
    }
    return indices;
}

void ProjectModel::putAway() {
    job_.drop();
    emit aboutToForget();
    takeBack(stored_);
    shown_.clear();
    workspace_.close();
}

void ProjectModel::remove(const Indices& indices) {
    rescaleJob_.drop();
    Indices again = shown_;
    putAway();
    Indices going = indices;
    std::ranges::sort(going, std::greater());
    for (const std::size_t gone : going) {
        stored_.recordings.erase(stored_.recordings.begin() + static_cast<std::ptrdiff_t>(gone));
        std::erase(again, gone);
        for (std::size_t& index : again) {
            index -= index > gone ? 1 : 0;
        }
    }
    emit listChanged();
    emit edited();
    if (size() > 0) {
        show(again.empty() ? Indices{std::min(going.back(), size() - 1)} : again);
    }
}

void ProjectModel::relink(const std::map<std::size_t, QString>& paths) {
    for (const auto& [index, path] : paths) {
        stored_.recordings[index].path = QFileInfo(path).absoluteFilePath();
        stored_.recordings[index].nameInTable.clear();
    }
    emit listChanged();
    emit edited();
}

void ProjectModel::setTimeExpansion(const Indices& indices, std::optional<double> factor) {
    std::vector<ProjectRecording> files;
    for (const std::size_t index : indices) {
        files.push_back({at(index).path, at(index).timeExpansion});
    }
    rescaleJob_.start(
        [files, factor](const Task& task) {
            std::vector<double> ratios;
            for (const ProjectRecording& file : files) {
                task.checkpoint();
                ratios.push_back(probeRecording(file.path, factor).timeExpansion /
                                 probeRecording(file.path, file.timeExpansion).timeExpansion);
            }
            return ratios;
        },
        [this, indices, factor](const std::vector<double>& ratios) {
            const Indices again = shown_;
            putAway();
            for (std::size_t i = 0; i < indices.size(); ++i) {
                stored_.recordings[indices[i]].timeExpansion = factor;
                rescale(stored_.recordings[indices[i]], ratios[i]);
            }
            emit listChanged();
            emit edited();
            show(again);
        });
}

int ProjectModel::importEvents(const EventTable& table) {
    QHash<QString, std::vector<Event>> byPath;
    for (Event event : table.events) {
        const QString path = std::exchange(event.file, {});
        byPath[path].push_back(std::move(event));
    }
    EventTable here{{}, table.extraColumns, table.ravenLabelColumn};
    std::map<std::size_t, std::vector<Event>> elsewhere;
    int renumbered = 0;
    for (std::size_t index = 0; index < size(); ++index) {
        std::vector<Event> events = byPath.take(at(index).path);
        if (const auto part = std::ranges::find(shown_, index); part != shown_.end()) {
            for (Event& event : events) {
                here.events.push_back(sequence_.joined(std::move(event), part - shown_.begin()));
            }
        } else if (!events.empty()) {
            EventList merged;
            merged.reset({at(index).events});
            renumbered += merged.import({std::move(events)});
            elsewhere[index] = merged.table().events;
        }
    }
    if (elsewhere.empty()) {
        return workspace_.events.import(std::move(here));
    }
    QUndoStack& history = workspace_.events.history();
    history.beginMacro(EventList::tr("import events"));
    history.push(new HiddenEdit(*this, std::move(elsewhere)));
    renumbered += workspace_.events.import(std::move(here));
    history.endMacro();
    return renumbered;
}

ProjectModel::Opened ProjectModel::open(const QStringList& paths,
                                        std::optional<double> timeExpansion, const Preset& preset,
                                        const Task& task) {
    const Recording recording =
        paths.size() == 1 ? Recording::open(paths.front(), task.slice(0, 0.9), timeExpansion)
                          : Recording::join(paths, task.slice(0, 0.9), timeExpansion);
    return {recording, displayFor(*recording.channel(1), preset, task.slice(0.9, 1))};
}

void ProjectModel::show(const Indices& indices, const Then& then) {
    if (indices.empty()) {
        return;
    }
    const std::optional<double> factor = at(indices.front()).timeExpansion;
    QStringList paths;
    for (const std::size_t index : indices) {
        paths << at(index).path;
        if (at(index).timeExpansion != factor) {
            emit workspace_.noticed({.text = tr("These recordings cannot be joined, because they "
                                                "have been given different time expansions.")});
            return;
        }
    }
    wanted_ = indices;
    job_.title = tr("Opening %1").arg(QFileInfo(paths.front()).fileName());
    job_.start([paths, factor, preset = *workspace_.preset](
                   const Task& task) { return open(paths, factor, preset, task); },
               [this, indices, then](const Opened& opened) {
                   present(indices, opened);
                   if (then) {
                       then();
                   }
               });
}

void ProjectModel::present(const Indices& indices, const Opened& opened) {
    // From one file of a night to the next, the zoom and the channel stay as the user had them.
    const Region view = workspace_.view.region();
    const int channel = workspace_.channel();
    const bool alike = workspace_.recording() && workspace_.recording()->info().sampleRate ==
                                                     opened.recording.info().sampleRate;
    const bool zoomed = alike && view.time != workspace_.view.bounds().time;
    const bool ownBand = alike && view.freq != workspace_.automatic->band;

    job_.drop();
    emit aboutToForget();
    takeBack(stored_);
    shown_.clear();
    std::vector<const ProjectRecording*> parts;
    std::vector<double> offsets;
    for (const RecordingPart& part : opened.recording.parts()) {
        ProjectRecording& file = stored_.recordings[indices[parts.size()]];
        file.fileBytes = QFileInfo(file.path).size();
        parts.push_back(&file);
        offsets.push_back(part.offset());
    }
    sequence_ = SequenceMap(offsets);
    ProjectRecording whole = sequence_.join(parts);
    EventTable table{std::move(whole.events), columnsInUse(stored_), stored_.ravenLabelColumn};
    shown_ = indices;
    workspace_.show(opened.recording, opened.display);
    workspace_.events.reset(std::move(table));
    workspace_.tracks.reset(std::move(whole.tracks));
    workspace_.setChannel(alike ? channel : 1);
    workspace_.view.set({zoomed ? Interval{0, view.time.size()} : workspace_.home().time,
                         ownBand ? view.freq : workspace_.home().freq});
    if (zoomed) {
        workspace_.focusOnProminentSound();
    }
    emit shownChanged();
}

} // namespace chirpscope::ui
