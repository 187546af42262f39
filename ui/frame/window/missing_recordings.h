#pragma once

#include "ui/model/workspace.h"

namespace chirpscope::ui {

class MainWindow;

/// The file names of recordings, as a file dialog's filter takes them.
QString soundPatterns();

/// Tells of recordings that are not where the project left them, and finds them again.
class MissingRecordings : public QObject {
    Q_OBJECT

public:
    explicit MissingRecordings(MainWindow& window);

    /// Says how many there are, if any.
    void report();
    /// Asks where a recording is now. Others that moved with it follow. A file that may be another
    /// recording is taken only if the user agrees.
    void locate(std::size_t index);
    /// What a notice's "Locate…" does.
    std::function<void()> locating(std::size_t index);
    /// Asks for a folder, and looks in it for all that are missing.
    void search();

private:
    void relink(const std::map<std::size_t, QString>& paths);

    MainWindow& window_;
    Workspace& workspace_;
    Job job_;
};

} // namespace chirpscope::ui
