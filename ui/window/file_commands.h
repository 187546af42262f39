#pragma once

#include "ui/window/table_commands.h"

#include <QTemporaryDir>

namespace chirpscope::ui {

/// Opening recordings. The open one is replaced only once the new one has been read, and the user
/// has had the chance to export its events.
class FileCommands : public QObject {
    Q_OBJECT

public:
    using Then = TableCommands::Then;

    FileCommands(Workspace& workspace, TableCommands& tables, QWidget& window);

    void chooseRecording();
    void open(const QString& path, const Then& then = {});
    void openDemo(const Then& then = {});
    /// Opens the recording among `paths`, then imports the tables among them.
    void openAll(const QStringList& paths, const Then& then = {});

    /// The newest first.
    static QStringList recentRecordings();

private:
    /// `prepare` runs first, on the worker.
    void load(const QString& path, const std::function<void()>& prepare, const Then& then);

    Workspace& workspace_;
    TableCommands& tables_;
    QWidget& window_;
    std::shared_ptr<QTemporaryDir> demoFolder_;
    Job job_;
};

} // namespace chirpscope::ui
