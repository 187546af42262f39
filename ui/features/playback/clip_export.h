#pragma once

#include "ui/features/playback/clips.h"
#include "ui/model/job.h"

namespace chirpscope::ui {

class MainWindow;

/// The command "Export Clips": its dialog, and the work in the background.
class ClipExport : public QObject {
    Q_OBJECT

public:
    ClipExport(MainWindow& window, QObject* parent);

    void choose();

private:
    /// Updates the options. Returns what to export; nothing if the user cancels.
    std::vector<Clip> ask();

    MainWindow& window_;
    ClipOptions options_;
    Job job_;
};

} // namespace chirpscope::ui
