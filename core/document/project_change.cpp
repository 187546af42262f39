#include "core/document/project_change.h"

#include "core/base/error.h"

#include <QSet>

namespace chirpscope {
namespace {

/// Pairs the items of two lists by `key`, keeping their order. Those with no partner go into `out`
/// or `in`, and so do the pairs that `stays` refuses.
template <typename Item, typename Key, typename Stays>
void compareLists(const std::vector<Item>& before, const std::vector<Item>& after, Key Item::* key,
                  const Stays& stays, std::vector<int>& out, std::vector<int>& in) {
    const auto oldSize = static_cast<int>(before.size());
    const auto newSize = static_cast<int>(after.size());
    int old = 0;
    int fresh = 0;
    const auto matches = [&](int a, int b) { return before[a].*key == after[b].*key; };
    const auto pair = [&] {
        if (!stays(old, fresh)) {
            out.push_back(old);
            in.push_back(fresh);
        }
        ++old;
        ++fresh;
    };
    while (old < oldSize && fresh < newSize && matches(old, fresh)) {
        pair();
    }
    int tail = 0;
    while (old + tail < oldSize && fresh + tail < newSize &&
           matches(oldSize - tail - 1, newSize - tail - 1)) {
        ++tail;
    }
    QSet<Key> wanted;
    for (int row = fresh; old + tail < oldSize && row + tail < newSize; ++row) {
        wanted.insert(after[row].*key);
    }
    while (old + tail < oldSize || fresh + tail < newSize) {
        const bool oldLeft = old + tail < oldSize;
        const bool freshLeft = fresh + tail < newSize;
        if (oldLeft && freshLeft && matches(old, fresh)) {
            pair();
        } else if (oldLeft && (!freshLeft || !wanted.contains(before[old].*key))) {
            out.push_back(old++);
        } else {
            in.push_back(fresh++);
        }
    }
    while (old < oldSize) { // NOLINT(bugprone-infinite-loop): pair() moves on
        pair();
    }
}

template <typename Item>
std::vector<Item> itemsAt(const std::vector<Item>& list, const std::vector<int>& rows) {
    std::vector<Item> items;
    items.reserve(rows.size());
    for (const int row : rows) {
        items.push_back(list[row]);
    }
    return items;
}

/// Cuts the two whole recordings down to the items in which they differ.
void reduceToDifference(RecordingPatch& out, RecordingPatch& in) {
    forEachList(
        [&]<typename Item>(const char* key, SharedList<Item>& before, SharedList<Item>& after) {
            std::vector<int> going;
            std::vector<int> coming;
            if (!before.shares(after)) {
                compareLists(
                    before.items(), after.items(), &Item::id,
                    [&](int a, int b) { return before[a] == after[b]; }, going, coming);
            }
            // A list that goes or comes whole is shared, so that a large import is not held twice.
            for (const auto& [list, rows] : {std::pair{&before, &going}, {&after, &coming}}) {
                if (rows->size() != list->size()) {
                    *list = itemsAt(list->items(), *rows);
                }
            }
            if (!going.empty() || !coming.empty()) {
                out.rows[key] = std::move(going);
                in.rows[key] = std::move(coming);
            }
        },
        out.items, in.items);
}

void expectToFit(bool fits) {
    if (!fits) {
        throw Error("a change does not fit the project.");
    }
}

bool areRowsOf(const std::vector<int>& rows, std::size_t size) {
    return std::ranges::adjacent_find(rows, std::greater_equal()) == rows.end() &&
           (rows.empty() || (rows.front() >= 0 && std::cmp_less(rows.back(), size)));
}

void expectToFit(std::size_t size, const std::vector<int>& out, const std::vector<int>& in,
                 std::size_t items) {
    expectToFit(areRowsOf(out, size) && areRowsOf(in, size - out.size() + in.size()) &&
                in.size() == items);
}

/// In place, so that a long run of small changes to a long list is quick.
template <typename Item>
void patchList(std::vector<Item>& list, const std::vector<int>& out, const std::vector<int>& in,
               const std::vector<Item>& items) {
    if (out != in) {
        auto kept = out.empty() ? list.end() : list.begin() + out.front();
        for (auto gap = out.begin(); gap != out.end();) {
            const auto first = list.begin() + *gap + 1;
            kept = std::move(first, ++gap == out.end() ? list.end() : list.begin() + *gap, kept);
        }
        list.resize(kept - list.begin() + in.size());
        auto end = list.end();
        for (auto gaps = std::ssize(in); gaps > 0; --gaps) {
            const auto place = list.begin() + in[gaps - 1];
            std::move_backward(place + 1 - gaps, end - gaps, end);
            end = place;
        }
    }
    for (std::size_t n = 0; n < in.size(); ++n) {
        list[in[n]] = items[n];
    }
}

void patchRecording(ProjectRecording& recording, const RecordingPatch& out,
                    const RecordingPatch& in) {
    ProjectRecording result = in.items;
    forEachList(
        [&](const char* key, auto& items, auto& list) {
            if (!out.rowsOf(key).empty() || !in.rowsOf(key).empty()) {
                patchList(list.edit(), out.rowsOf(key), in.rowsOf(key), items.items());
            }
            items = std::move(list);
        },
        result, recording);
    if (out.items.fileBytes == in.items.fileBytes) { // it may have been seen since the edit
        result.fileBytes = recording.fileBytes;
    }
    recording = std::move(result);
}

Project withoutRecordings(const Project& project) {
    return {{},
            project.extraColumns,
            project.ravenLabelColumn,
            project.labels,
            project.settings,
            project.layout,
            project.rowOrder,
            project.attributeValues,
            project.deployments,
            project.timeZone,
            project.allSearched,
            project.thresholds};
}

} // namespace

const std::vector<int>& RecordingPatch::rowsOf(const std::string& key) const {
    static const std::vector<int> none;
    const auto found = rows.find(key);
    return found == rows.end() ? none : found->second;
}

ProjectChange ProjectChange::between(const Project& before, const Project& after) {
    ProjectChange change;
    change.out.items = withoutRecordings(before);
    change.in.items = withoutRecordings(after);
    const auto stays = [&](std::size_t old, std::size_t fresh) {
        const ProjectRecording& was = before.recordings[old];
        const ProjectRecording& is = after.recordings[fresh];
        if (was.timeExpansion != is.timeExpansion || was.nameInTable != is.nameInTable) {
            return false;
        }
        if (was != is) {
            change.out.recordings.push_back({old, was});
            change.in.recordings.push_back({fresh, is});
            reduceToDifference(change.out.recordings.back(), change.in.recordings.back());
        }
        return true;
    };
    compareLists(before.recordings, after.recordings, &ProjectRecording::path, stays,
                 change.out.rows, change.in.rows);
    change.out.items.recordings = itemsAt(before.recordings, change.out.rows);
    change.in.items.recordings = itemsAt(after.recordings, change.in.rows);
    return change;
}

bool ProjectChange::isEmpty() const {
    return in.recordings.empty() && in.rows.empty() && out.rows.empty() && in.items == out.items;
}

void applyChange(Project& project, const ProjectPatch& out, const ProjectPatch& in) {
    expectToFit(project.recordings.size(), out.rows, in.rows, in.items.recordings.size());
    expectToFit(out.recordings.size() == in.recordings.size());
    for (std::size_t n = 0; n < in.recordings.size(); ++n) {
        const RecordingPatch& going = out.recordings[n];
        const RecordingPatch& coming = in.recordings[n];
        expectToFit(going.index < project.recordings.size() &&
                    (n == 0 || going.index > out.recordings[n - 1].index));
        forEachList(
            [&](const char* key, const auto& list, const auto& items) {
                expectToFit(list.size(), going.rowsOf(key), coming.rowsOf(key), items.size());
            },
            project.recordings[going.index], coming.items);
    }
    std::vector<ProjectRecording> recordings = std::move(project.recordings);
    for (std::size_t n = 0; n < in.recordings.size(); ++n) {
        patchRecording(recordings[out.recordings[n].index], out.recordings[n], in.recordings[n]);
    }
    patchList(recordings, out.rows, in.rows, in.items.recordings);
    project = withoutRecordings(in.items);
    project.recordings = std::move(recordings);
}

std::optional<int> rowAfter(int row, std::span<const int> out, std::span<const int> in) {
    const auto gone = std::ranges::lower_bound(out, row);
    if (gone != out.end() && *gone == row) {
        return std::nullopt;
    }
    const auto staying = row - (gone - out.begin());
    // A row that comes has as many staying ones before it as its place less its rank.
    const auto later = std::ranges::partition_point(
        in, [&](const int& place) { return place - (&place - in.data()) <= staying; });
    return static_cast<int>(staying + (later - in.begin()));
}

} // namespace chirpscope
