#pragma once

#include "core/analysis/detect/detect_settings.h"
#include "ui/model/workspace.h"

namespace chirpscope::ui {

/// Runs the detectors and the fitting of boxes on workers, and enters what they find.
class DetectRunner : public QObject {
    Q_OBJECT

public:
    DetectRunner(Workspace& workspace, QObject* parent);

    /// Values of DetectSettings::declarations(), kept in the project.
    Observed<Settings>& settings() const { return workspace_.settingsOf("detect"); }
    const DetectorInfo& chosen() const;
    void choose(Detector detector);
    /// Whether to search only the span of the main view.
    Observed<bool> viewOnly;

    /// Finds candidates, as one undo step. They take the place of the span's earlier candidates,
    /// and none repeats a confirmed event. The template detector's examples are the selection.
    void run();
    void cancel();
    bool isRunning() const { return running_; }
    /// Shrinks each selected box to its sound, as one undo step.
    void fitSelected();

signals:
    void runningChanged();

private:
    struct Searched {
        int channel;
        Interval span;
        QStringList exampleIds;
    };

    void setRunning(bool running);
    void enter(std::vector<Event> found, const DetectorInfo& detector, const Searched& searched);

    Workspace& workspace_;
    bool running_ = false;
    /// The detector whose scores the threshold was last set for.
    const DetectorInfo* lastRun_ = nullptr;
    Job job_;
    Job fitJob_;
};

} // namespace chirpscope::ui
