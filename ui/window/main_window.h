#pragma once

#include "ui/panels/events_table.h"
#include "ui/panes/spectrogram_area.h"
#include "ui/window/file_commands.h"

#include <QMainWindow>

class QTabWidget;

namespace chirpscope::ui {

class SettingsPanel;

/// The workbench. It only wires the parts together.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();
    ~MainWindow() override;

    Workspace& workspace() { return workspace_; }
    FileCommands& files() { return files_; }
    TableCommands& tables() { return tables_; }
    SpectrogramArea& area() { return *area_; }
    EventsTable& table() { return *table_; }

    /// Each takes over `page`.
    void addSidePage(QWidget* page, const QString& title);
    void addBottomPage(QWidget* page, const QString& title);
    /// Brings a page of either kind into view.
    void showPage(QWidget* page);
    void showMeasurements();
    void showSettings(const std::string& methodKey);

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QWidget* makeWorkbench();
    void updateTitle();

    Workspace workspace_;
    TableCommands tables_{workspace_, *this};
    FileCommands files_{workspace_, tables_, *this};
    SpectrogramArea* area_;
    EventsTable* table_;
    SettingsPanel* settings_;
    QTabWidget* side_;
    QTabWidget* bottom_;
    bool mayClose_ = false;
};

} // namespace chirpscope::ui
