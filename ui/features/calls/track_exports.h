#pragma once

#include "ui/features/calls/track_editor.h"

namespace chirpscope::ui {

/// Exports the selected tracks, or all of the open channel's if none is selected.
class TrackExports : public QObject {
    Q_OBJECT

public:
    TrackExports(TrackEditor& editor, QWidget& window);

    void exportPoints();
    /// With the measurements of each track's separated sound.
    void exportSummary();
    void exportSounds();

private:
    /// Runs on a worker, and returns its warnings.
    using Writer = std::function<QStringList(const Recording&, const std::vector<Track>& all,
                                             const std::vector<int>& wanted, const Task&)>;

    QString suggestion(const QString& ending) const;
    void start(const QString& path, const Writer& write);

    TrackEditor& editor_;
    Workspace& workspace_;
    QWidget& window_;
    Job job_;
};

} // namespace chirpscope::ui
