#include "tests/ui/random_edits.h"

namespace chirpscope::test {
namespace {

class Dice {
public:
    Dice(std::mt19937& random, double duration) : random_(random), duration_(duration) {}

    int below(int count) { return std::uniform_int_distribution(0, count - 1)(random_); }
    double upTo(double most) { return std::uniform_real_distribution(0.0, most)(random_); }
    QString text() {
        return QStringList{"song", "", "=SUM(A1)", "<b>", "Größe \"2\"", "a\nb", " 7 "}[below(7)];
    }
    QString column() { return QStringList{"notes", "sex", "score", ""}[below(4)]; }

    Event event() {
        const double begin = upTo(duration_);
        Event made{.channel = 1 + below(2), .time = {begin, begin + upTo(0.3)}, .label = text()};
        if (below(4) > 0) {
            made.lowHz = upTo(1000);
            made.highHz = 1000 + upTo(3000);
        }
        return made;
    }
    std::vector<Event> events(const std::function<void(Event&)>& finish) {
        std::vector<Event> made(1 + below(4));
        for (Event& one : made) {
            finish(one = event());
        }
        return made;
    }
    Track track(int id) {
        const double begin = upTo(duration_);
        return {.id = id,
                .group = id,
                .points = {{begin, upTo(4000), upTo(9), upTo(1), upTo(40), 0.01},
                           {begin + 0.1, upTo(4000), 0, 0.5, 3, 0.02}}};
    }
    std::vector<int> rows(int count) {
        std::vector<int> some;
        for (int row = 0; row < count; ++row) {
            if (below(3) == 0) {
                some.push_back(row);
            }
        }
        return some;
    }

private:
    std::mt19937& random_;
    double duration_;
};

} // namespace

void editAtRandom(ui::Workspace& workspace, ui::ProjectModel& project, std::mt19937& random) {
    Dice dice(random, workspace.signal()->duration());
    ui::EventList& events = workspace.events;
    events.select(dice.rows(events.size()), 0);
    const std::vector<int> rows = events.selectedRows();
    const std::vector<std::function<void()>> edits{
        [&] { events.add(dice.event()); },
        [&] { events.add(dice.events([](Event&) {}), "paste"); },
        [&] {
            events.add(dice.events([&](Event& event) {
                event.score = dice.upTo(1);
                event.status = Status::Candidate;
            }),
                       "detect");
        },
        [&] {
            int id = 0;
            events.import({dice.events([&](Event& event) {
                               event.id = QString::number(++id);
                               event.file =
                                   project.paths()[dice.below(static_cast<int>(project.size()))];
                               event.extras["site"] = "north";
                           }),
                           {"site"},
                           "Species"});
        },
        [&] { events.edit(rows, "move", [&](Event& event) { event.time = dice.event().time; }); },
        [&] {
            events.edit(rows, "note",
                        [&](Event& event) { event.extras["notes"] = dice.text() + "!"; });
        },
        [&] { events.accept(events.selectedRows(), dice.text()); },
        [&] { events.accept(rows); },
        [&] { events.removeSelected(); },
        [&] { events.group(rows); },
        [&] { events.setParent(rows, {}); },
        [&] {
            const Interval time = rows.empty() ? dice.event().time : events.at(rows[0]).time;
            Track track = dice.track(workspace.tracks.freeId());
            track.points[0].timeS = time.low;
            track.points[1].timeS = time.high;
            workspace.tracks.edit("draw", {}, {track}, true);
        },
        [&] { workspace.tracks.release(dice.rows(workspace.tracks.freeId())); },
        [&] { events.reject(rows); },
        [&] { events.setListsAll(!events.listsAll()); },
        [&] {
            project.edit({static_cast<std::size_t>(dice.below(static_cast<int>(project.size())))},
                         "site", [&](ProjectRecording& recording) {
                             recording.site = dice.text();
                             recording.reviewed = dice.below(2) == 0;
                         });
        },
        [&] {
            std::vector<Track> moved;
            for (const int id : dice.rows(workspace.tracks.freeId())) {
                if (workspace.tracks.find(id) != nullptr) {
                    moved.push_back(dice.track(id));
                }
            }
            workspace.tracks.edit("redraw", {}, moved);
        },
        [&] {
            const QString from = dice.column();
            events.changeColumn(from, dice.column());
        },
        [&] { events.setThreshold(dice.upTo(1)); },
        [&] { workspace.tracks.edit("trace", {}, {dice.track(workspace.tracks.freeId())}); },
        [&] { workspace.tracks.edit("delete", dice.rows(workspace.tracks.freeId()), {}); },
        [&] { events.history().undo(); }};
    edits[dice.below(static_cast<int>(edits.size()))]();
}

} // namespace chirpscope::test
