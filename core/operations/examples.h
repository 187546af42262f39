#pragma once

#include "core/analysis/learn/learn.h"
#include "core/operations/project_audio.h"

namespace chirpscope {

/// Whether an event began as a candidate, and was not drawn.
bool wasDetected(const Event& event);

/// The one rule for which of a project's events teach a detector.
struct Sought {
    /// Empty for every label.
    QStringList labels{};

    /// Whether somebody drew or accepted the event, and it has one of the labels.
    bool isWanted(const Event& event) const;
    /// A point has no sound to learn, so only the others among those are examples.
    bool isExample(const Event& event) const { return isWanted(event) && event.time.size() > 0; }
    /// A box of another label, which tells what is not wanted.
    bool isOther(const Event& event) const;
    /// A candidate that was rejected as another label may still be one of these.
    bool isAgainst(const Event& rejected) const;

    bool operator==(const Sought&) const = default;
};

/// What a project has to teach a detector.
struct Examples {
    learn::TrainingSet set{};
    /// Whether an example has no band of its own, and so takes that of the settings.
    bool usesBand = false;
    /// About odd examples, and about recordings that teach nothing because they cannot be opened.
    QStringList warnings{};
};

/// The examples, in the order of the project's rows. For the learned detector, the odd ones are
/// left out, and the unwanted sounds are added. With a `surveyChannel`, so is that channel of a
/// bounded number of the project's recordings, as its survey. They hold no file open, so there may
/// be any number. Throws Error if the recording of an example cannot be opened.
Examples examplesOf(const Project& project, const Sought& sought, const DetectSettings& settings,
                    const std::shared_ptr<ProjectAudio>& audio, const Task& task,
                    std::optional<int> surveyChannel = {});

} // namespace chirpscope
