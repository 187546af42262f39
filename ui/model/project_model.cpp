#include "ui/model/project_model.h"

#include "core/audio/recording_list.h"
#include "core/base/qt/files.h"
#include "core/document/event_edits.h"
#include "core/document/relink.h"

#include <QFileInfo>

namespace chirpscope::ui {
namespace {

/// When the first of a patch's events or tracks is.
std::optional<Interval> firstTimeIn(const ProjectRecording& items) {
    if (!items.events.empty()) {
        return items.events[0].time;
    }
    return items.tracks.empty() ? std::nullopt : std::optional(items.tracks[0].time());
}

} // namespace

ProjectModel::ProjectModel(Workspace& workspace)
    : workspace_(workspace), job_(workspace.jobs, Lane::Files),
      rescaleJob_(workspace.jobs, Lane::Files) {
    job_.onCancelled = [this] { emit shownChanged(); };
    job_.onFailure = [this](const QString& message) {
        emit shownChanged();
        emit failedToShow(wanted_.front(), message);
    };
    connect(&workspace.document, &Document::changed, this, [this](const DocumentChange& change) {
        if (change.changesList()) {
            followList(change);
        } else if (change.changesSitesOrClocks() && !job_.isRunning() && hasOutdatedClock()) {
            show(Indices(shown()));
        } else if (change.replayed) {
            followReplay(change);
        }
    });
    connect(&workspace.events, &EventList::selectionChanged, this, &ProjectModel::followSelection);
}

QStringList ProjectModel::paths() const {
    QStringList all;
    std::ranges::transform(workspace_.document.project().recordings, std::back_inserter(all),
                           &ProjectRecording::path);
    return all;
}

QDir ProjectModel::folder() const {
    QStringList folders;
    for (const QString& path : paths()) {
        folders << QFileInfo(path).path();
    }
    const QString common = commonFolder(folders);
    return {common.contains('/') ? common : folders.value(0)};
}

QStringList ProjectModel::shownPaths() const {
    QStringList all;
    for (const std::size_t index : shown()) {
        all << at(index).path;
    }
    return all;
}

QStringList ProjectModel::reset(Project project) {
    workspace_.close();
    workspace_.events.setListsAll(false);
    addLabels(project.labels, project.attributeValues, std::exchange(project.labels, {}),
              false); // each gets a colour
    workspace_.document.reset(std::move(project));
    return workspace_.loadSettings();
}

ProjectModel::Indices ProjectModel::add(const QStringList& paths) {
    Indices indices;
    const auto append = [&](Project& project) {
        if (project.recordings.empty()) { // a new project records what is searched
            project.allSearched = false;
        }
        QHash<QString, std::size_t> known;
        for (std::size_t index = 0; index < project.recordings.size(); ++index) {
            known[project.recordings[index].path] = index;
        }
        for (const QString& given : paths) {
            const QString path = QFileInfo(given).absoluteFilePath();
            if (!known.contains(path)) {
                known[path] = project.recordings.size();
                project.recordings.push_back({.path = path});
            }
            indices.push_back(known[path]);
        }
    };
    Document& document = workspace_.document;
    if (size() == 0 && document.history().count() == 0) {
        document.amend(append);
        emit edited();
    } else {
        document.edit(tr("add recordings"), append);
    }
    return indices;
}

void ProjectModel::remove(const Indices& indices) {
    workspace_.document.edit(tr("remove recordings"), [&](Project& project) {
        std::vector<bool> goes(project.recordings.size());
        for (const std::size_t index : indices) {
            goes[index] = true;
        }
        std::vector<ProjectRecording> all = std::exchange(project.recordings, {});
        for (std::size_t index = 0; index < all.size(); ++index) {
            if (!goes[index]) {
                project.recordings.push_back(std::move(all[index]));
            }
        }
    });
}

void ProjectModel::relink(const std::map<std::size_t, QString>& paths) {
    const Project seen = snapshot();
    workspace_.document.edit(tr("locate recordings"), [&](Project& project) {
        for (const auto& moved : paths) {
            project.recordings[moved.first].facts = seen.recordings[moved.first].facts;
        }
        applyRelinks(project, paths);
    });
}

void ProjectModel::setTimeExpansion(const Indices& indices, std::optional<double> factor) {
    rescaleJob_.start(
        [project = workspace_.document.snapshot(), indices, factor](const Task& task) {
            std::vector<double> ratios;
            for (const std::size_t index : indices) {
                task.checkpoint();
                const ProjectRecording& file = project->recordings[index];
                ratios.push_back(probeRecording(file.path, factor).timeExpansion /
                                 probeRecording(file.path, file.timeExpansion).timeExpansion);
            }
            return ratios;
        },
        [this, indices, factor](const std::vector<double>& ratios) {
            edit(indices, tr("set time expansion"),
                 [&, ratio = ratios.begin()](ProjectRecording& recording) mutable {
                     recording.timeExpansion = factor;
                     rescale(recording, *ratio++);
                 });
        });
}

void ProjectModel::edit(const Indices& indices, const QString& what,
                        const std::function<void(ProjectRecording&)>& change) {
    workspace_.document.edit(what, [&](Project& project) {
        for (const std::size_t index : indices) {
            change(project.recordings[index]);
        }
    });
}

void ProjectModel::followList(const DocumentChange& change) {
    const bool wasOpening = job_.isRunning();
    job_.drop();
    rescaleJob_.drop();
    // Recordings that were located or rescaled went out and came in again, in their places.
    const bool inPlace = !change.isNew && change.out.rows == change.in.rows;
    const Indices before = std::exchange(wanted_, {});
    for (const std::size_t index : before) {
        if (const auto after = inPlace ? index : change.indexAfter(index);
            after && *after < size()) {
            wanted_.push_back(*after);
        }
    }
    const bool restores =
        change.replayed && !change.in.rows.empty() &&
        (!inPlace || std::ranges::none_of(wanted_, [&](std::size_t index) {
            return std::ranges::binary_search(change.in.rows, static_cast<int>(index));
        }));
    if (restores) {
        wanted_ = {static_cast<std::size_t>(change.in.rows.front())};
    } else if (wanted_.empty() && !before.empty() && !change.isNew && size() > 0) {
        wanted_ = {std::min(before.front(), size() - 1)};
    }
    if (std::ranges::any_of(wanted_, [this](std::size_t index) {
            return at(index).timeExpansion != at(wanted_.front()).timeExpansion;
        })) {
        wanted_.resize(1); // they no longer form a sequence
    }
    emit listChanged();
    emit shownChanged();
    if (restores || wasOpening || shown().empty()) {
        show(Indices(wanted_));
    }
}

void ProjectModel::followReplay(const DocumentChange& change) {
    const std::vector<RecordingPatch>& patches = change.in.recordings;
    if (patches.empty()) {
        return;
    }
    EventList& events = workspace_.events;
    const bool selects = change.selects && std::ranges::any_of(patches, [](const auto& patch) {
                             return !patch.items.events.empty();
                         });
    if (selects && events.listsAll() && events.currentRow() != EventList::noRow) {
        visit(events.refAt(events.currentRow()).recording, [this] {
            workspace_.focusOnCurrentEvent();
            workspace_.revealCurrentEvent();
        });
        return;
    }
    const auto best = std::ranges::max_element(patches, {}, [&](const RecordingPatch& patch) {
        return std::pair(selects && !patch.items.events.empty(),
                         workspace_.sequence().partOf(patch.index).has_value());
    });
    const std::size_t index = best->index;
    std::optional<Interval> time = firstTimeIn(best->items);
    time = time ? time : firstTimeIn(change.out.recordings[best - patches.begin()].items);
    const bool wasShown = workspace_.sequence().partOf(index).has_value();
    visit(index, [=, this, &events, places = selects ? best->rowsOf("events") : std::vector<int>(),
                  list = at(index).events] {
        if (!places.empty() && !wasShown && list.shares(at(index).events)) {
            std::vector<int> rows = places;
            for (int& row : rows) {
                row = events.rowOf(index, row);
            }
            events.select(rows, rows.front());
        }
        const Sequence& sequence = workspace_.sequence();
        if (!places.empty() && events.currentEvent() != nullptr) {
            workspace_.focusOnCurrentEvent();
            workspace_.revealCurrentEvent();
        } else if (time) {
            const Interval place = time->shifted(sequence.offsets[*sequence.partOf(index)]);
            if (const Region view = workspace_.view.region(); !view.time.overlaps(place)) {
                workspace_.view.set(
                    {Interval::around(place.centre(), view.time.size()), view.freq});
            }
        }
    });
}

Recording ProjectModel::withCorrectedClocks(const Recording& recording,
                                            const Indices& indices) const {
    return recording.withClocks([this, index = indices.begin()](RecordingInfo& info) mutable {
        workspace_.document.correctClock(*index++, info);
    });
}

bool ProjectModel::hasOutdatedClock() const {
    const auto& recording = workspace_.recording();
    // A recording whose clocks stay as they are comes back with the same parts.
    return recording && recording->parts().size() == shown().size() &&
           &withCorrectedClocks(*recording, shown()).parts() != &recording->parts();
}

void ProjectModel::followSelection() {
    const EventList& events = workspace_.events;
    const int row = events.currentRow();
    if (row != EventList::noRow && !events.isShown(row)) {
        if (const Indices own{events.refAt(row).recording}; wanted() != own) {
            show(own);
            followsSelection_ = true;
        }
    } else if (row != EventList::noRow && followsSelection_ && job_.isRunning()) {
        visit(events.refAt(row).recording, [] {});
    }
}

void ProjectModel::visit(std::size_t index, const Then& then) {
    if (!workspace_.sequence().partOf(index)) {
        show({index}, then);
        return;
    }
    if (job_.isRunning()) {
        job_.drop();
        wanted_ = shown();
        emit shownChanged();
    }
    then();
}

void ProjectModel::showAt(std::size_t index, Interval time) {
    visit(index, [this, index, time] {
        // Long enough to see what a moment belongs to, and short enough to tell calls apart.
        constexpr double longestAroundS = 30;
        const Sequence& sequence = workspace_.sequence();
        const Region view = workspace_.view.region();
        const Interval span =
            time.size() > 0
                ? time
                : Interval::around(time.low, std::min(view.time.size(), longestAroundS));
        workspace_.view.set({span.shifted(sequence.offsets[*sequence.partOf(index)]), view.freq});
        workspace_.focusOnProminentSound();
    });
}

ProjectModel::Opened ProjectModel::open(const QStringList& paths,
                                        std::optional<double> timeExpansion, const Preset& preset,
                                        const Task& task) {
    const Recording recording = Recording::join(paths, task.slice(0, 0.9), timeExpansion);
    return {recording, displayFor(*recording.channel(recording.firstChannelWithSound()), preset,
                                  task.slice(0.9, 1))};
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
    followsSelection_ = false;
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
    // From one file of a night to the next, the zoom, the band and the channel stay as they were.
    const Region view = workspace_.view.region();
    const int channel = workspace_.channel();
    const bool alike = workspace_.recording() && workspace_.recording()->info().sampleRate ==
                                                     opened.recording.info().sampleRate;
    const bool zoomed = alike && view.time != workspace_.view.bounds().time;
    const bool ownBand = alike && view.freq != workspace_.automatic->band;

    AutoDisplay display = opened.display;
    if (alike) { // the band grows only if it would cut off the most prominent sound
        const Interval kept = workspace_.automatic->band;
        display.band = kept.contains(display.focus.freq)
                           ? kept
                           : Interval{std::min(kept.low, display.band.low),
                                      std::max(kept.high, display.band.high)};
    }
    job_.drop();
    wanted_ = indices;
    workspace_.document.amend([&](Project& project) {
        for (const std::size_t index : indices) {
            project.recordings[index].fileBytes = QFileInfo(at(index).path).size();
        }
    });
    workspace_.show(withCorrectedClocks(opened.recording, indices), display, indices);
    workspace_.view.set({zoomed ? Interval{0, view.time.size()} : workspace_.home().time,
                         ownBand ? view.freq : workspace_.home().freq});
    if (workspace_.events.currentEvent() != nullptr) {
        workspace_.revealCurrentEvent();
    } else {
        workspace_.setChannel(
            std::max(alike ? channel : 1, opened.recording.firstChannelWithSound()));
        if (zoomed) {
            workspace_.focusOnProminentSound();
        }
    }
    emit shownChanged();
}

} // namespace chirpscope::ui
