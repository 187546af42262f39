#pragma once

#include "core/document/project.h"

#include <set>

namespace chirpscope {

/// Which of a project's events the learned detector is to find more of.
struct Sought {
    /// Empty for every event.
    QStringList labels{};
    /// Boxes without a label need not be of one kind. If there are any here, by recording and id,
    /// the other drawn ones are left out.
    std::set<std::pair<QString, QString>> unlabelled{};

    bool isExample(const ProjectRecording& recording, const Event& event) const;
    /// A box of another label, which tells what is not wanted.
    bool isOther(const Event& event) const;
    /// A candidate that was rejected as another label may still be one of these.
    bool isAgainst(const Event& rejected) const;

    bool operator==(const Sought&) const = default;
};

} // namespace chirpscope
