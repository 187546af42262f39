#pragma once

#include "ui/frame/storage/table_export.h"
#include "ui/model/job.h"

#include <QSet>

namespace chirpscope {
struct EventFile;
}

namespace chirpscope::ui {

struct ImportTarget;
struct PlacedEvents;
class Workspace;

/// Importing and exporting tables. Files are read and written on workers; a failure becomes a
/// notice and changes nothing.
class TableCommands : public QObject {
    Q_OBJECT

public:
    enum class Content { Events, Measurements };
    /// Called after a command has succeeded.
    using Then = std::function<void()>;

    /// Uses nothing of `window` but its workspace until it is asked to.
    explicit TableCommands(MainWindow& window);

    /// If not, a doubtful table is imported by the best guess, with warnings.
    bool asksWhenInDoubt = true;

    void chooseImport(bool withPreview = false);
    /// Shows a preview first if the table is in doubt.
    void import(const QString& path, const Then& then = {}, bool withPreview = false);
    void chooseExport(Content content);
    void exportTo(const QString& path, Content content, const Then& then = {},
                  const ExportScope& scope = {});

    /// True if no export is running, or the user agrees to lose it.
    bool confirmStoppingExport();

private:
    void offerMarkers();
    ImportTarget importTarget();
    void preview(EventFile file, const Then& then);
    void adopt(const QString& path, PlacedEvents placed, const Then& then);
    void report(const QString& path, const QStringList& warnings);
    /// After an export, if the window of the measurements was wrong for most of the events.
    void offerSuitedSettings(const QString& path, const ExportScope& scope);
    /// Empty if nothing stands in the way.
    QString obstacleTo(const QString& path, const ExportScope& scope);

    MainWindow& window_;
    Workspace& workspace_;
    /// Imported tables that hold rows which the window does not, and so must not be overwritten.
    QSet<QString> partlyImported_;
    /// The table last exported to, offered again.
    QMap<Content, QString> lastExport_;
    Job importJob_;
    Job exportJob_;
};

} // namespace chirpscope::ui
