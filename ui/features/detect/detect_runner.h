#pragma once

#include "core/analysis/detect/detect_settings.h"
#include "ui/features/detect/search.h"
#include "ui/model/workspace.h"
#include <set>

namespace chirpscope::ui {

/// What the learned detector is to look for.
struct Wanted {
    Sought sought{};
    /// If not empty, only these among the unlabelled boxes are examples: each by the path of its
    /// recording and its id.
    std::set<std::pair<QString, QString>> unlabelled{};
    /// A saved model, which takes the place of all examples.
    QString modelPath{};

    bool passesOver(const ProjectRecording& recording, const Event& event) const;
    bool isExample(const ProjectRecording& recording, const Event& event) const {
        return sought.isExample(event) && !passesOver(recording, event);
    }
    bool operator==(const Wanted&) const = default;
};

/// Runs the detectors and the fitting of boxes on workers, and enters what they find.
class DetectRunner : public QObject {
    Q_OBJECT

public:
    DetectRunner(Workspace& workspace, QObject* parent);

    /// Values of DetectSettings::declarations(), kept in the project.
    SettingsGroup& settings() const { return workspace_.settingsOf("detect"); }
    const DetectorInfo& chosen() const;
    void choose(Detector detector);
    enum class Where { Recording, View, Project };
    Observed<Where> where;
    Observed<Wanted> wanted;
    /// Of its last run, or null.
    std::shared_ptr<const learn::Model> learned() const { return learned_; }
    /// Runs it for the labels of the selected events.
    void findMoreLikeSelected();

    /// The rows of the selected events that can be examples: never a candidate.
    std::vector<int> exampleRows() const;
    /// For a chosen detector that takes any.
    bool hasExamples() const;
    /// Finds candidates, as one undo step. They take the place of the span's earlier candidates,
    /// and none repeats a confirmed event or a rejected one. The user can go on working, in any
    /// recording.
    void run();
    void cancel();
    bool isRunning() const { return job_.isRunning(); }
    /// Shrinks each selected box to its sound, as one undo step.
    void fitSelected();

signals:
    void runningChanged();
    /// A run has added this many candidates above the threshold, and others down to this score.
    void found(qsizetype count, double lowestScore);

private:
    /// The project, with only those events that the chosen detector may take as examples.
    Project examples() const;
    /// Listens in the band that the preset shows.
    void followPreset(const Preset& before);
    void followRenamedLabels();
    void enter(const Search& search, Findings findings, const DetectorInfo& detector);

    Workspace& workspace_;
    /// The detector whose scores the threshold was last set for.
    const DetectorInfo* lastRun_ = nullptr;
    std::shared_ptr<const learn::Model> learned_;
    /// The project's labels when they last changed.
    QStringList labelNames_;
    Job job_;
    Job fitJob_;
};

} // namespace chirpscope::ui
