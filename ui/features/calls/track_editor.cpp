#include "ui/features/calls/track_editor.h"

#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/edits.h"
#include "core/analysis/tracks/finder.h"
#include "core/analysis/tracks/harmonics.h"
#include "core/analysis/tracks/separation.h"
#include "core/reports/track_tables.h"

namespace chirpscope::ui {

namespace {

/// Moves the tracks with these ids, which are in ascending order, out of `tracks`.
std::vector<Track> takeOut(std::vector<Track>& tracks, const std::vector<int>& ids) {
    const auto taken = std::ranges::stable_partition(
        tracks, [&](const Track& track) { return !std::ranges::binary_search(ids, track.id); });
    std::vector<Track> out(std::make_move_iterator(taken.begin()),
                           std::make_move_iterator(taken.end()));
    tracks.erase(taken.begin(), taken.end());
    return out;
}

struct Difference {
    std::vector<int> removed{};
    std::vector<Track> added{};
    std::vector<int> selected{};
};

/// Both are in ascending order of id.
Difference differenceOf(const std::vector<Track>& before, const std::vector<Track>& after) {
    Difference difference;
    for (const Track& track : before) {
        if (!std::ranges::binary_search(after, track.id, {}, &Track::id)) {
            difference.removed.push_back(track.id);
        }
    }
    std::ranges::copy_if(after, std::back_inserter(difference.added), [&](const Track& track) {
        const auto old = std::ranges::lower_bound(before, track.id, {}, &Track::id);
        return old == before.end() || *old != track;
    });
    return difference;
}

} // namespace

TrackEditor::TrackEditor(Workspace& workspace, QObject* parent)
    : QObject(parent), workspace_(workspace),
      searchJob_(workspace.jobs, Lane::Foreground, tr("Finding tracks")),
      traceJob_(workspace.jobs, Lane::Files, tr("Tracing the call")),
      changeJob_(workspace.jobs, Lane::Interactive),
      soloJob_(workspace.jobs, Lane::Files, tr("Separating")) {
    changeJob_.onFailure = [this](const QString& message) {
        changes_.clear();
        emit workspace_.noticed({Notice::Kind::Warning, message});
    };
    soloJob_.onCancelled = [this] { solo.set(Solo::Off); };
    solo.watch(this, [this] { updateSolo(); });
    connect(&workspace, &Workspace::signalChanged, this, [this] {
        for (Job* job : {&searchJob_, &traceJob_, &changeJob_}) {
            job->drop();
        }
        changes_.clear();
        workspace_.tracks.select({});
    });
    connect(&workspace.tracks, &TrackList::changed, this, [this] {
        updateSolo();
        startNextChange(); // one that was under way saw other tracks
    });
    // Events and tracks are never selected together, so that Delete has one meaning.
    connect(&workspace.tracks, &TrackList::selectionChanged, this, [this] {
        mark.set({});
        if (workspace_.tracks.selection().empty()) {
            solo.set(Solo::Off);
        } else {
            workspace_.events.select(EventList::noRow);
            updateSolo();
        }
    });
    connect(&workspace.events, &EventList::selectionChanged, this, [this] {
        if (!workspace_.events.selectedRows().empty()) {
            workspace_.tracks.select({});
        }
    });
}

std::vector<Track> TrackEditor::onChannel() const {
    std::vector<Track> tracks;
    std::ranges::copy_if(
        workspace_.tracks.all(), std::back_inserter(tracks),
        [this](const Track& track) { return track.channel == workspace_.channel(); });
    return tracks;
}

const Track* TrackEditor::only() const {
    const auto& ids = workspace_.tracks.selection();
    return ids.size() == 1 ? workspace_.tracks.find(ids.front()) : nullptr;
}

void TrackEditor::reveal(const Track& track) {
    const Region box = boxAround(track.points);
    const double sigma = track.points[track.points.size() / 2].sigmaS;
    const Region wanted{
        box.time.widened(std::max(0.15 * box.time.size(), 6 * sigma)),
        box.freq.widened(std::max({0.3 * box.freq.size(), 3 / sigma, 0.2 * box.freq.centre()}))};
    workspace_.focus.set(wanted.clippedTo(workspace_.view.bounds()));
    const Region shown = workspace_.view.region();
    if (!shown.time.overlaps(box.time)) {
        workspace_.view.set({Interval::around(box.time.centre(), shown.time.size()), shown.freq});
    }
}

void TrackEditor::commit(const QString& what, Change change) {
    changes_.emplace_back(what, std::move(change));
    if (changes_.size() == 1) {
        startNextChange();
    }
}

void TrackEditor::startNextChange() {
    if (changes_.empty()) {
        return;
    }
    changeJob_.start(
        [before = onChannel(), change = changes_.front().second,
         freeId = workspace_.tracks.freeId()](const Task& task) {
            std::vector<Track> after = before;
            int nextId = freeId;
            const std::vector<int> selected = change(after, nextId, task);
            std::ranges::sort(after, {}, &Track::id);
            groupHarmonics(after);
            Difference difference = differenceOf(before, after);
            difference.selected = selected;
            return difference;
        },
        [this](Difference difference) {
            const QString what = changes_.front().first;
            changes_.pop_front();
            workspace_.tracks.edit(what, difference.removed, std::move(difference.added));
            workspace_.tracks.select(difference.selected);
            startNextChange();
        });
}

void TrackEditor::find(const Region& region) {
    searchJob_.start(
        [signal = workspace_.signal(), region, chosen = TrackSettings::from(*settings())](
            const Task& task) { return findTracks(*signal, region, chosen, task); },
        [this](std::vector<Track> fresh) {
            if (fresh.empty()) {
                emit workspace_.noticed(
                    {Notice::Kind::Warning, tr("No tonal call stands out there. For fainter ones, "
                                               "lower “Start at” on the Track page.")});
                return;
            }
            emit workspace_.succeeded(fresh.size() == 1 ? tr("Found 1 track")
                                                        : tr("Found %1 tracks").arg(fresh.size()));
            for (Track& track : fresh) {
                track.channel = workspace_.channel();
            }
            commit(tr("Find Tracks"), [fresh = std::move(fresh)](std::vector<Track>& tracks,
                                                                 int& nextId, const Task&) {
                for (Track& track : withoutKnown(fresh, tracks)) {
                    track.id = nextId++;
                    tracks.push_back(std::move(track));
                }
                return std::vector<int>();
            });
            hidden.set(false);
            emit found();
        });
}

void TrackEditor::trace(const Region& spot, Interval band) {
    if (!traceJob_.isRunning()) {
        clicks_.clear(); // left by a failure or a cancel
    }
    clicks_.emplace_back(spot, band);
    if (clicks_.size() == 1) {
        startNextTrace();
    }
}

void TrackEditor::startNextTrace() {
    traceJob_.start(
        [signal = workspace_.signal(), spot = clicks_.front().first, band = clicks_.front().second,
         chosen = TrackSettings::from(*settings())](const Task& task) {
            return traceTrack(*signal, {signal->bounds().time, band}, spot, chosen, task);
        },
        [this](std::optional<Track> traced) {
            const Region spot = clicks_.front().first;
            const Region& focus = workspace_.focus.region();
            const bool isInFocus = focus.time.overlaps(spot.time) && focus.freq.overlaps(spot.freq);
            clicks_.pop_front();
            if (!clicks_.empty()) {
                startNextTrace();
            }
            if (!traced) {
                emit workspace_.succeeded(
                    tr("No tonal call passes through there. Click on its ridge."));
                return;
            }
            traced->channel = workspace_.channel();
            if (!isInFocus) { // the panes stay still for a click in them
                reveal(*traced);
            }
            commit(tr("Trace"),
                   [fresh = *traced](std::vector<Track>& tracks, int& nextId, const Task&) {
                       for (const Track& track : tracks) {
                           if (shareOn(fresh, track) > 0.9) {
                               return std::vector{track.id};
                           }
                       }
                       std::erase_if(
                           tracks, [&](const Track& track) { return shareOn(track, fresh) > 0.9; });
                       tracks.push_back(fresh);
                       tracks.back().id = nextId;
                       return std::vector{nextId};
                   });
            hidden.set(false);
            emit found();
        });
}

void TrackEditor::split() {
    if (only() == nullptr || !*mark) {
        emit workspace_.succeeded(
            tr("With the Trace tool, click the track where it is to be split."));
        return;
    }
    commit(tr("Split Track"), [ids = workspace_.tracks.selection(), time = **mark](
                                  std::vector<Track>& tracks, int& nextId, const Task&) {
        for (const Track& track : takeOut(tracks, ids)) {
            const auto head = trimmed(track, {-HUGE_VAL, time});
            const auto tail = trimmed(track, {time, HUGE_VAL});
            tracks.push_back(head && tail ? *head : track);
            if (head && tail) {
                tracks.push_back(*tail);
                tracks.back().id = nextId;
                return std::vector{nextId};
            }
        }
        return ids;
    });
}

void TrackEditor::join() {
    commit(tr("Join Tracks"), [ids = workspace_.tracks.selection()](std::vector<Track>& tracks,
                                                                    int&, const Task&) {
        std::vector<Track> pieces = takeOut(tracks, ids);
        return pieces.empty() ? ids
                              : std::vector{tracks.emplace_back(joined(std::move(pieces))).id};
    });
}

void TrackEditor::trim(Interval time) {
    commit(tr("Trim Track"), [ids = workspace_.tracks.selection(), time](std::vector<Track>& tracks,
                                                                         int&, const Task&) {
        for (const Track& track : takeOut(tracks, ids)) {
            tracks.push_back(trimmed(track, time).value_or(track));
        }
        return ids;
    });
}

void TrackEditor::redraw(const std::vector<TrackPoint>& stroke, double snapHz) {
    commit(tr("Redraw Track"),
           [ids = workspace_.tracks.selection(), signal = workspace_.signal(), stroke,
            snapHz](std::vector<Track>& tracks, int&, const Task& task) {
               for (const Track& track : takeOut(tracks, ids)) {
                   tracks.push_back(redrawn(*signal, track, stroke, snapHz, task));
               }
               return ids;
           });
}

void TrackEditor::remove() {
    commit(tr("Delete Tracks"),
           [ids = workspace_.tracks.selection()](std::vector<Track>& tracks, int&, const Task&) {
               takeOut(tracks, ids);
               return std::vector<int>();
           });
}

void TrackEditor::makeEvents() {
    std::vector<Event> events;
    for (const Track& track : workspace_.tracks.selected()) {
        // The box holds the width of the ridge too, as a measurement's window sees it.
        Event event = eventOf(track);
        const double sigma = track.points[track.points.size() / 2].sigmaS;
        const Region box = workspace_.boxOf(event);
        event.setBox({box.time, box.freq.widened(std::max(0.5 / sigma, 0.05 * box.freq.size()))
                                    .clippedTo(workspace_.view.bounds().freq)});
        event.id.clear();
        events.push_back(event);
    }
    workspace_.events.add(events, tr("Make Events from Tracks"));
}

void TrackEditor::updateSolo() {
    if (*solo == Solo::Off || workspace_.tracks.selection().empty()) {
        soloJob_.drop();
        if (workspace_.pictured() != workspace_.signal()) {
            workspace_.picture(nullptr);
        }
        return;
    }
    soloJob_.start(
        [signal = workspace_.signal(), tracks = onChannel(), ids = workspace_.tracks.selection(),
         part = *solo == Solo::Tracks ? Part::Tracks : Part::Rest](const Task& task) {
            return separated(signal, tracks, ids, part, task);
        },
        [this](std::shared_ptr<const Signal> part) { workspace_.picture(std::move(part)); });
}

} // namespace chirpscope::ui
