#pragma once

#include "ui/features/calls/track_editor.h"

namespace chirpscope::ui {

/// Exports the selected calls or tracks, or all that are shown if none is selected. Where both are
/// mixed, the tables and the names are those of tracks.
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

    std::vector<Track> chosen() const;
    /// For a dialog's title: "the Selection (3 tracks)".
    QString scope() const;
    /// "_calls" or "_tracks"
    QString ending() const;
    QString suggestion(const QString& tail) const;
    void start(const QString& path, const Writer& write);

    TrackEditor& editor_;
    Workspace& workspace_;
    QWidget& window_;
    Job job_;
};

} // namespace chirpscope::ui
