#pragma once

#include "core/events/table_reader.h"
#include "ui/model/workspace.h"

#include <QSet>

namespace chirpscope::ui {

/// Importing and exporting tables. Files are read and written on workers; a failure becomes a
/// notice and changes nothing.
class TableCommands : public QObject {
    Q_OBJECT

public:
    enum class Content { Events, Measurements };
    /// Called after a command has succeeded.
    using Then = std::function<void()>;

    /// Dialogs open over `window`.
    TableCommands(Workspace& workspace, QWidget& window);

    void chooseImport();
    void import(const QString& path, const Then& then = {});
    void chooseExport(Content content, const Then& then = {});
    void exportTo(const QString& path, Content content, const Then& then = {});

    /// Calls `then` at once if no events would be lost, else after the user has exported them or
    /// agreed to lose them.
    void confirmLeaving(const Then& then);
    /// True if no export is running, or the user agrees to lose it.
    bool confirmStoppingExport();

private:
    void adopt(const QString& path, const TableImport& imported);
    void report(const QString& path, const QStringList& warnings);

    Workspace& workspace_;
    QWidget& window_;
    /// Imported tables that hold rows which the window does not, and so must not be overwritten.
    QSet<QString> partlyImported_;
    /// The table last exported to, offered again.
    QMap<Content, QString> lastExport_;
    Job importJob_;
    Job exportJob_;
};

} // namespace chirpscope::ui
