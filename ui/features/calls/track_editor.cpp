#include "ui/features/calls/track_editor.h"

#include "core/analysis/calls/tracing.h"
#include "core/analysis/calls/untraced_calls.h"
#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/edits.h"
#include "core/analysis/tracks/separation.h"
#include "core/operations/trace.h"
#include "core/reports/measure_options.h"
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

/// Both are in ascending order of id. With `byHand`, a track with other points counts as edited.
Difference differenceOf(const std::vector<Track>& before, const std::vector<Track>& after,
                        bool byHand) {
    Difference difference;
    for (const Track& track : before) {
        if (!std::ranges::binary_search(after, track.id, {}, &Track::id)) {
            difference.removed.push_back(track.id);
        }
    }
    for (const Track& track : after) {
        const auto old = std::ranges::lower_bound(before, track.id, {}, &Track::id);
        if (old == before.end() || *old != track) {
            difference.added.emplace_back(track).edited =
                track.edited || (byHand && (old == before.end() || old->points != track.points));
        }
    }
    return difference;
}

} // namespace

QString countText(std::ptrdiff_t count) {
    return count == 1 ? TrackEditor::tr("1 track") : TrackEditor::tr("%1 tracks").arg(count);
}

TrackEditor::TrackEditor(Workspace& workspace, QObject* parent)
    : QObject(parent), workspace_(workspace),
      searchJob_(workspace.jobs, Lane::Foreground, tr("Tracing")),
      traceJob_(workspace.jobs, Lane::Files, tr("Tracing the call")),
      changeJob_(workspace.jobs, Lane::Interactive),
      soloJob_(workspace.jobs, Lane::Files, tr("Separating")) {
    changeJob_.onFailure = [this](const QString& message) {
        changes_.clear();
        emit workspace_.noticed({Notice::Kind::Warning, message});
    };
    soloJob_.onCancelled = [this] { solo.set(Solo::Off); };
    solo.watch(this, [this] { updateSolo(); });
    workspace.measurementSettings.watch(this, [this] { updateSolo(); }); // they say what is removed
    connect(&workspace, &Workspace::signalChanged, this, [this] {
        for (Job* job : {&searchJob_, &traceJob_, &changeJob_}) {
            job->drop();
        }
        changes_.clear();
        workspace_.tracks.select({});
        emit shownChanged();
    });
    callSettings().watch(this, [this] { followCallSettings(); });
    connect(&workspace.tracks, &TrackList::changed, this, [this] {
        emit shownChanged();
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

bool TrackEditor::shows(const Track& track) const {
    return track.channel == workspace_.channel() &&
           (workspace_.tracks.isOwned(track.id) || callSettings_.shows(track));
}

std::vector<Track> TrackEditor::shown() const {
    std::vector<Track> tracks;
    std::ranges::copy_if(workspace_.tracks.all(), std::back_inserter(tracks),
                         [this](const Track& track) { return shows(track); });
    return tracks;
}

void TrackEditor::followCallSettings() {
    callSettings_ = CallSettings::from(*callSettings());
    std::vector<int> ids = workspace_.tracks.selection();
    std::erase_if(ids, [this](int id) { return !shows(*workspace_.tracks.find(id)); });
    workspace_.tracks.select(ids);
    emit shownChanged();
}

TrackSearch TrackEditor::search() const {
    Recipe recipe =
        workspace_.recipeOf(*level == TrackLevel::Calls ? Analysis::Calls : Analysis::Tracks);
    recipe.set("--channel", workspace_.channel());
    return {workspace_.signal() ? soundToTrace(workspace_.signal(), recipe) : nullptr, recipe,
            callSettings_, workspace_.tracks.ownedIds()};
}

const Track* TrackEditor::only() const {
    const auto& ids = workspace_.tracks.selection();
    return ids.size() == 1 ? workspace_.tracks.find(ids.front()) : nullptr;
}

int TrackEditor::trackOfCurrentEvent() const {
    const EventList& events = workspace_.events;
    if (events.currentEvent() == nullptr ||
        events.currentEvent()->channel != workspace_.channel()) {
        return 0;
    }
    const EventRef ref = events.refAt(events.currentRow());
    return workspace_.tracks.idOf(ref.recording, ref.event);
}

void TrackEditor::reveal(const Track& track) {
    Region box = boxAround(track.points);
    // More harmonics would leave too little room to see the contour.
    box.freq.high *= track.voice ? std::min(track.voice->harmonics, 3) : 1;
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

void TrackEditor::commit(const QString& what, Change change, By by) {
    changes_.push_back({what, by, std::move(change)});
    if (changes_.size() == 1) {
        startNextChange();
    }
}

void TrackEditor::startNextChange() {
    if (changes_.empty()) {
        return;
    }
    changeJob_.start(
        [before = onChannel(), order = changes_.front(),
         freeId = workspace_.tracks.freeId()](const Task& task) {
            std::vector<Track> after = before;
            int nextId = freeId;
            const std::vector<int> selected = order.change(after, nextId, task);
            std::ranges::sort(after, {}, &Track::id);
            renameGroups(after);
            Difference difference =
                differenceOf(before, after, order.by == By::Drawing || order.by == By::Mending);
            difference.selected = selected;
            return difference;
        },
        [this](Difference difference) {
            const Order order = changes_.front();
            changes_.pop_front();
            TrackList& tracks = workspace_.tracks;

            tracks.edit(order.what, difference.removed, std::move(difference.added),
                        order.by == By::Click || order.by == By::Drawing);
            tracks.select(difference.selected);
            if (std::ranges::any_of(difference.selected,
                                    [&](int id) { return tracks.isOwned(id); })) {
                workspace_.showValues(column_setting::contour, {"f0_source"});
            } else if (order.by != By::Mending) {
                emit found();
            }
            startNextChange();
        });
}

void TrackEditor::find(const std::vector<Region>& regions) {
    const TrackSearch asked = search();
    searchJob_.start(
        [asked, regions](const Task& task) { return asked.find(regions, task); },
        [this, asked, regions](std::vector<Track> fresh) {
            const bool areCalls = asked.recipe.analysis == Analysis::Calls;
            const auto count =
                std::ranges::count_if(fresh, [this](const Track& track) { return shows(track); });
            if (count == 0) {
                emit workspace_.noticed(
                    {Notice::Kind::Warning,
                     areCalls ? tr("No call stands out there. For fainter ones, lower “Confidence” "
                                   "in the tracing settings.")
                              : tr("No tonal sound stands out there. For fainter ones, lower "
                                   "“Start at” in the tracing settings.")});
            } else if (const auto unseen = std::ssize(fresh) - count; unseen > 0) {
                // The status bar counts the hidden ones too, among the tracks that were added.
                emit workspace_.succeeded(tr("Traced %1, and %2 that the tracing settings hide")
                                              .arg(countText(count), QString::number(unseen)));
            } else {
                emit workspace_.succeeded(tr("Traced %1").arg(countText(count)));
            }
            if (fresh.empty()) {
                return;
            }
            commit(
                tr("Trace"),
                [asked, regions, fresh = std::move(fresh)](std::vector<Track>& tracks, int& nextId,
                                                           const Task&) {
                    asked.enterFound(fresh, regions, tracks, nextId);
                    return std::vector<int>();
                },
                By::Search);
            hidden.set(false);
        });
}

void TrackEditor::findInSelectedEvents() {
    const EventList& events = workspace_.events;
    std::vector<Region> regions;
    for (const int row : events.selectedRows()) {
        if (events.isShown(row) && events.at(row).channel == workspace_.channel()) {
            regions.push_back(workspace_.boxOf(events.at(row)));
        }
    }
    if (const std::size_t others = events.selectedRows().size() - regions.size(); others > 0) {
        emit workspace_.noticed(
            {Notice::Kind::Warning,
             tr("Selected events of other recordings or channels (%1) are not searched.")
                 .arg(others)});
    }
    if (!regions.empty()) {
        find(regions);
    }
}

void TrackEditor::draw(const std::vector<TrackPoint>& stroke, std::optional<double> snapHz) {
    commit(
        tr("Draw a Track"),
        [signal = search().signal, channel = workspace_.channel(), stroke,
         snapHz](std::vector<Track>& tracks, int& nextId, const Task& task) {
            std::optional<Track> call = drawnCall(*signal, stroke, snapHz, task);
            if (!call) {
                return std::vector<int>();
            }
            call->id = nextId;
            call->channel = channel;
            tracks.push_back(std::move(*call));
            return std::vector{nextId};
        },
        By::Drawing);
    hidden.set(false);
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
        [asked = search(), spot = clicks_.front().first,
         band = clicks_.front().second](const Task& task) { return asked.trace(spot, band, task); },
        [this](const std::optional<Track>& traced) {
            const Region spot = clicks_.front().first;
            const Region& focus = workspace_.focus.region();
            const bool isInFocus = focus.time.overlaps(spot.time) && focus.freq.overlaps(spot.freq);
            clicks_.pop_front();
            if (!clicks_.empty()) {
                startNextTrace();
            }
            if (!traced) {
                emit workspace_.succeeded(tr("No tonal call passes through there. Click on its "
                                             "ridge, or draw it with Shift held."));
                return;
            }
            if (!isInFocus) { // the panes stay still for a click in them
                reveal(*traced);
            }
            commit(
                tr("Trace"),
                [asked = search(), fresh = *traced](std::vector<Track>& tracks, int& nextId,
                                                    const Task&) {
                    return std::vector{asked.enterTraced(fresh, tracks, nextId)};
                },
                By::Click);
            hidden.set(false);
        });
}

void TrackEditor::split() {
    if (only() == nullptr || !*mark) {
        emit workspace_.succeeded(
            tr("With the Trace tool, click the track where it is to be cut."));
        return;
    }
    commit(tr("Split"), [ids = workspace_.tracks.selection(),
                         time = **mark](std::vector<Track>& tracks, int& nextId, const Task&) {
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
    std::vector<int> ids = workspace_.tracks.selection();
    std::vector<int> owned;
    std::ranges::set_intersection(ids, workspace_.tracks.ownedIds(), std::back_inserter(owned));
    if (owned.size() > 1) {
        emit workspace_.succeeded(
            tr("These tracks belong to different events, so they were not joined."));
        return;
    }
    commit(tr("Join"), [ids, owned](std::vector<Track>& tracks, int&, const Task&) {
        std::vector<Track> pieces = takeOut(tracks, ids);
        if (pieces.empty()) {
            return ids;
        }
        Track& whole = tracks.emplace_back(joined(std::move(pieces)));
        whole.id = owned.empty() ? whole.id : owned.front();
        return std::vector{whole.id};
    });
}

void TrackEditor::trim(Interval time) {
    commit(tr("Trim"), [ids = workspace_.tracks.selection(), time](std::vector<Track>& tracks, int&,
                                                                   const Task&) {
        for (const Track& track : takeOut(tracks, ids)) {
            tracks.push_back(trimmed(track, time).value_or(track));
        }
        return ids;
    });
}

void TrackEditor::redraw(const std::vector<TrackPoint>& stroke, double snapHz) {
    commit(tr("Redraw"), [ids = workspace_.tracks.selection(), signal = search().signal, stroke,
                          snapHz](std::vector<Track>& tracks, int&, const Task& task) {
        for (const Track& track : takeOut(tracks, ids)) {
            const Track drawn = redrawn(*signal, track, stroke, snapHz, task);
            tracks.push_back(track.voice ? remeasured(*signal, drawn, 1, task) : drawn);
        }
        return ids;
    });
}

void TrackEditor::transpose(double factor) {
    commit(tr("Choose the Harmonic"),
           [ids = workspace_.tracks.selection(), signal = search().signal,
            factor](std::vector<Track>& tracks, int&, const Task& task) {
               for (const Track& track : takeOut(tracks, ids)) {
                   tracks.push_back(track.voice ? remeasured(*signal, track, factor, task) : track);
               }
               return ids;
           });
}

void TrackEditor::label(const QString& name) {
    commit(tr("Label Tracks"), [ids = workspace_.tracks.selection(), text = name.toStdString()](
                                   std::vector<Track>& tracks, int&, const Task&) {
        for (Track& track : tracks) {
            if (track.voice && std::ranges::binary_search(ids, track.id)) {
                track.voice->label = text;
            }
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
    std::map<int, Event> events;
    for (const Track& track : workspace_.tracks.selected()) {
        if (workspace_.tracks.isOwned(track.id)) {
            continue;
        }
        // The box holds the width of the ridge too, as a measurement's window sees it.
        Event event = eventOf(track);
        const double sigma = track.points[track.points.size() / 2].sigmaS;
        const Region box = workspace_.boxOf(event);
        const double margin = std::max(0.5 / sigma, 0.05 * box.freq.size());
        event.setBox(
            {box.time, box.freq.widened(track.voice ? std::min(margin, box.freq.low / 2) : margin)
                           .clippedTo(workspace_.view.bounds().freq)});
        event.id.clear();
        events.emplace(track.id, event);
    }
    workspace_.tracks.makeEvents(events);
}

void TrackEditor::updateSolo() {
    if (*solo == Solo::Off || workspace_.tracks.selection().empty()) {
        soloJob_.drop();
        workspace_.picture(nullptr);
        return;
    }
    soloJob_.start(
        [signal = search().signal, tracks = onChannel(), ids = workspace_.tracks.selection(),
         part = *solo == Solo::Tracks ? Part::Tracks : Part::Rest](const Task& task) {
            return separated(signal, withUntracedCalls(*signal, tracks, ids, task), ids, part,
                             task);
        },
        [this](std::shared_ptr<const Signal> part) { workspace_.picture(std::move(part)); });
}

} // namespace chirpscope::ui
