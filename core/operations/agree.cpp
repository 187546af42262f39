#include "core/operations/agree.h"

#include "core/base/error.h"
#include "core/document/project_table.h"
#include "core/tables/column_guesses.h"
#include "core/tables/recording_index.h"

#include <QSet>

namespace chirpscope {
namespace {

/// The recordings of one project that have no partner yet.
struct Unmatched {
    explicit Unmatched(const Project& project) {
        for (std::size_t index = 0; index < project.recordings.size(); ++index) {
            QStringList steps = project.recordings[index].path.split('/');
            if (namesASoundFile(steps.back())) {
                steps.back().truncate(steps.back().lastIndexOf('.'));
            }
            std::ranges::transform(steps, steps.begin(), foldedName);
            std::ranges::reverse(steps);
            folders << steps.value(1);
            deepest = std::max(deepest, steps.size());
            paths[index] = steps;
        }
    }

    /// By the name and the innermost folders, `depth` in all.
    std::map<QStringList, std::vector<std::size_t>> groups(qsizetype depth) const {
        std::map<QStringList, std::vector<std::size_t>> grouped;
        for (const auto& [index, steps] : paths) {
            if (steps.size() >= depth) {
                grouped[steps.first(depth)].push_back(index);
            }
        }
        return grouped;
    }

    /// From the name outwards.
    std::map<std::size_t, QStringList> paths;
    /// The names of those that hold a recording.
    QSet<QString> folders;
    qsizetype deepest = 0;
};

/// For each recording of `b` that `a` has too, its index there.
std::map<std::size_t, std::size_t> sameRecordings(const Project& a, const Project& b) {
    const auto namesNone = [](const Project& project) {
        return project.recordings.size() == 1 && project.recordings.front().path.isEmpty();
    };
    if ((namesNone(a) || namesNone(b)) && !a.recordings.empty() && !b.recordings.empty()) {
        if (a.recordings.size() + b.recordings.size() > 2) {
            throw Error("one table names no recording, and the other has several. Give the first a "
                        "column \"file\".");
        }
        return {{0, 0}};
    }
    Unmatched ofA(a);
    Unmatched ofB(b);
    std::map<std::size_t, std::size_t> same;
    for (qsizetype depth = std::min(ofA.deepest, ofB.deepest); depth >= 1; --depth) {
        auto groupsOfA = ofA.groups(depth);
        for (auto [key, theirs] : ofB.groups(depth)) {
            std::vector<std::size_t>& ours = groupsOfA[key];
            if (depth == 1) { // a namesake in a folder that both know is another recording
                std::erase_if(ours, [&](std::size_t n) {
                    return ofB.folders.contains(ofA.paths[n].value(1));
                });
                std::erase_if(theirs, [&](std::size_t n) {
                    return ofA.folders.contains(ofB.paths[n].value(1));
                });
            }
            if (ours.empty() || theirs.empty()) {
                continue;
            }
            if (ours.size() + theirs.size() > 2) {
                const QString name = b.recordings[theirs.front()].path.section('/', -1);
                throw Error("several recordings are called " + name.toStdString() +
                            ", and the tables do not say which is meant. Give their folders in the "
                            "column \"file\".");
            }
            same[theirs.front()] = ours.front();
            ofA.paths.erase(ours.front());
            ofB.paths.erase(theirs.front());
        }
    }
    return same;
}

void dropHiddenCandidates(Project& project) {
    const auto isHidden = [&](const Event& event) { return project.thresholds.hides(event); };
    for (ProjectRecording& recording : project.recordings) {
        if (std::ranges::any_of(recording.events, isHidden)) {
            std::erase_if(recording.events.edit(), isHidden);
        }
    }
}

void addRowsOf(std::size_t index, double minOverlap, Agreement& agreement, const Task& task) {
    const std::vector<Event>& a = agreement.a.recordings[index].events.items();
    const std::vector<Event>& b = agreement.b.recordings[index].events.items();
    std::vector<Agreement::Row> rows;
    rows.reserve(a.size() + b.size());
    for (int place = 0; place < std::ssize(a); ++place) {
        rows.push_back({.recording = index, .a = place, .match = Concord::OnlyA});
    }
    std::vector<bool> isPaired(b.size());
    for (const EventPair& pair : pairEvents(a, b, minOverlap, task)) {
        rows[pair.a] = {index, pair.a, pair.b, pair.overlap,
                        a[pair.a].label == b[pair.b].label ? Concord::Same : Concord::Different};
        isPaired[pair.b] = true;
    }
    for (int place = 0; place < std::ssize(b); ++place) {
        if (!isPaired[place]) {
            rows.push_back({.recording = index, .b = place, .match = Concord::OnlyB});
        }
    }
    std::ranges::stable_sort(rows, {}, [&](const Agreement::Row& row) {
        return (row.a != Agreement::none ? a[row.a] : b[row.b]).time.low;
    });
    agreement.rows.insert(agreement.rows.end(), rows.begin(), rows.end());
}

void tallyRows(Agreement& agreement) {
    std::size_t respelled = 0;
    QString example;
    for (const Agreement::Row& row : agreement.rows) {
        const Event* a = agreement.eventOfA(row);
        const Event* b = agreement.eventOfB(row);
        const std::size_t paired = a != nullptr && b != nullptr ? 1 : 0;
        if (a != nullptr) {
            for (Agreement::Tally* tally : {&agreement.all, &agreement.byLabel[a->label]}) {
                ++tally->inA;
                tally->pairedA += paired;
                tally->same += row.match == Concord::Same ? 1 : 0;
            }
        }
        if (b != nullptr) {
            for (Agreement::Tally* tally : {&agreement.all, &agreement.byLabel[b->label]}) {
                ++tally->inB;
                tally->pairedB += paired;
            }
        }
        if (a != nullptr && b != nullptr && row.match == Concord::Different &&
            a->label.simplified().compare(b->label.simplified(), Qt::CaseInsensitive) == 0) {
            example =
                respelled++ == 0 ? QString(R"("%1" and "%2")").arg(a->label, b->label) : example;
        }
    }
    if (respelled > 0) {
        agreement.warnings << QString("Labels that differ only in letter case or spaces, such as "
                                      "%1, count as different (%2).")
                                  .arg(example, QString::number(respelled));
    }
}

/// A recording that only one side has events in may be one that the other never looked at.
void warnOfOneSidedRecordings(Agreement& agreement) {
    const QStringList names = recordingNames(agreement.a);
    QStringList oneSided;
    for (qsizetype index = 0; index < names.size(); ++index) {
        if (agreement.a.recordings[index].events.empty() !=
            agreement.b.recordings[index].events.empty()) {
            oneSided << names[index];
        }
    }
    if (!oneSided.empty() && names.size() > 1) {
        agreement.warnings << QString(
                                  "Only one side has events in some recordings, such as %1 (%2). "
                                  "They count against the other, even if it never searched them.")
                                  .arg(oneSided.front(), QString::number(oneSided.size()));
    }
}

} // namespace

void alignRecordings(Project& a, Project& b) {
    const std::map<std::size_t, std::size_t> same = sameRecordings(a, b);
    const QStringList namesOfB = recordingNames(b);
    std::vector<ProjectRecording> theirs = std::exchange(b.recordings, {});
    b.recordings.resize(a.recordings.size());
    for (std::size_t index = 0; index < theirs.size(); ++index) {
        const std::size_t place = same.contains(index) ? same.at(index) : a.recordings.size();
        a.recordings.resize(std::max(a.recordings.size(), place + 1));
        b.recordings.resize(a.recordings.size());
        if (ProjectRecording& ours = a.recordings[place]; ours.path.isEmpty()) {
            ours.path = theirs[index].path;
            ours.nameInTable = namesOfB[static_cast<qsizetype>(index)];
        }
        b.recordings[place] = std::move(theirs[index]);
    }
}

Agreement agree(Project a, Project b, double minOverlap, const Task& task) {
    Agreement agreement;
    agreement.a = std::move(a);
    agreement.b = std::move(b);
    dropHiddenCandidates(agreement.a);
    dropHiddenCandidates(agreement.b);
    const std::size_t count = agreement.a.recordings.size();
    for (std::size_t index = 0; index < count; ++index) {
        task.report(static_cast<double>(index) / static_cast<double>(count));
        addRowsOf(index, minOverlap, agreement, task);
    }
    tallyRows(agreement);
    warnOfOneSidedRecordings(agreement);
    return agreement;
}

} // namespace chirpscope
