#pragma once

#include "ui/model/job.h"

#include <QSet>
#include <QStringList>

namespace chirpscope::ui {

class MainWindow;
class Workspace;
struct IncomingTable;
struct RunningImport;

/// Brings tables into the project: reads them on a worker, asks what only a person can tell, and
/// adds the events that are new as one undo step.
class TableImporter : public QObject {
    Q_OBJECT

public:
    using Then = std::function<void()>;

    /// Uses nothing of `window` but its workspace until it is asked to.
    explicit TableImporter(MainWindow& window);

    /// If not, a doubtful table is imported by the best guess, with warnings, and none is offered.
    bool asksWhenInDoubt = true;

    /// Asks for tables or for a folder of them, and whether to preview them.
    void chooseTables();
    /// Tables, projects, and folders of tables. Shows a preview first of those that are in doubt.
    /// `then` is called unless the import fails.
    void import(const QStringList& paths, const Then& then = {}, bool withPreview = false);
    /// Offers the tables beside these recordings and in these folders, for recordings that have no
    /// events yet. An import withdraws the offer.
    void offerTablesBeside(const QStringList& opened);
    /// Whether the table holds rows that the window does not, and so must not be overwritten.
    bool isPartlyImported(const QString& path) const;

private:
    using Running = std::shared_ptr<RunningImport>;

    void offerMarkers();
    /// Lets a worker take the tables as far as it can, and then goes on.
    void work(const Running& running);
    /// Asks the next question, if there is one.
    void goOn(const Running& running);
    void preview(const Running& running, IncomingTable& table);
    void askForRecording(const Running& running, IncomingTable& table);
    void finish(const Running& running);

    MainWindow& window_;
    Workspace& workspace_;
    QSet<QString> partlyImported_;
    QString lastFolder_;
    Job job_;
    Job offerJob_;
};

} // namespace chirpscope::ui
