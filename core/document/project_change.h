#pragma once

#include "core/document/project.h"

#include <span>

namespace chirpscope {

/// What an edit took out of one recording, or what it put in.
struct RecordingPatch {
    std::size_t index = 0;
    /// The recording's own values, and in each list only the items concerned.
    ProjectRecording items{};
    /// Where those items stand in the whole list, in rising order, by the key of forEachList().
    std::map<std::string, std::vector<int>> rows{};

    const std::vector<int>& rowsOf(const std::string& key) const;
};

/// What an edit took out of a project, or what it put in.
struct ProjectPatch {
    /// The project's own values, and the recordings that went or came whole.
    Project items{};
    /// Where those recordings stand.
    std::vector<int> rows{};
    /// The recordings that stayed but changed. Both sides list them in the same order.
    std::vector<RecordingPatch> recordings{};
};

/// The difference between two projects, as large as the edit and no larger. An item that changed
/// goes out and comes in. So does a whole recording whose path or time expansion changed.
struct ProjectChange {
    ProjectPatch out;
    ProjectPatch in;

    /// Looks only into the lists that the two do not share.
    static ProjectChange between(const Project& before, const Project& after);
    bool isEmpty() const;
};

/// Takes `out` from `project` and puts `in` there; swap them to undo. Of `out`, only the rows
/// matter. Throws Error, and changes nothing, if they do not fit.
void applyChange(Project& project, const ProjectPatch& out, const ProjectPatch& in);

/// Where `row` of a list stands once the rows `out` have gone and the rows `in` have come. Empty if
/// it is among those that went.
std::optional<int> rowAfter(int row, std::span<const int> out, std::span<const int> in);

} // namespace chirpscope
