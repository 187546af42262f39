#pragma once

#include "core/document/project.h"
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

    /// Tables are added to the project, or else handed on by broughtToCompare().
    enum class Purpose { Add, Compare };

    /// Asks for tables or for a folder of them, and whether to preview them.
    void chooseTables(Purpose purpose = Purpose::Add);
    /// Tables, projects, and folders of tables. Shows a preview first of those that are in doubt.
    /// `then` is called unless the import fails.
    void import(const QStringList& paths, const Then& then = {}, bool withPreview = false,
                Purpose purpose = Purpose::Add);
    /// Offers the tables beside these recordings and in these folders, for recordings that have no
    /// events yet. An import withdraws the offer.
    void offerTablesBeside(const QStringList& opened);
    /// Whether the table holds rows that the window does not, and so must not be overwritten.
    bool isPartlyImported(const QString& path) const;

signals:
    /// `theirs` lists the project's recordings, with someone else's events.
    void broughtToCompare(const chirpscope::Project& theirs, const QString& theirName);

private:
    using Running = std::shared_ptr<RunningImport>;

    void offerMarkers();
    /// Lets a worker take the tables as far as it can, and then goes on.
    void work(const Running& running);
    /// Asks the next question, if there is one.
    void goOn(const Running& running);
    void preview(const Running& running, IncomingTable& table);
    void askForRecording(const Running& running, IncomingTable& table);
    void askAboutScores(const Running& running, const IncomingTable& scored);
    /// Asks first if the tables hold a second opinion on the project's events.
    void offerToCompare(const Running& running);
    void handOverToCompare(const Running& running);
    void finish(const Running& running);

    MainWindow& window_;
    Workspace& workspace_;
    QSet<QString> partlyImported_;
    QString lastFolder_;
    Job job_;
    Job offerJob_;
};

} // namespace chirpscope::ui
