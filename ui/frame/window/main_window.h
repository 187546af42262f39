#pragma once

#include "ui/frame/panels/events_table.h"
#include "ui/frame/panes/spectrogram_area.h"
#include "ui/frame/window/file_commands.h"
#include "ui/frame/window/places.h"

#include <QMainWindow>

namespace chirpscope::ui {

class Commands;
class HeaderBar;
class ProjectModel;
class ProjectStore;
class SettingsPanel;
class SideSheet;

/// The frame that features stand on. It only wires the parts together.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    explicit MainWindow(const std::function<void(MainWindow&, Commands&)>& addFeatures);
    ~MainWindow() override;

    Workspace& workspace() { return workspace_; }
    ProjectModel& project() { return *project_; }
    ProjectStore& store() { return *store_; }
    FileCommands& files() { return files_; }
    TableCommands& tables() { return tables_; }
    SpectrogramArea& area() { return *area_; }
    EventsTable& table() { return *table_; }
    Places& places() { return *places_; }
    PageStack& pages() { return places_->pages(); }
    SideSheet& sheet() { return *sheet_; }
    HeaderBar& header() { return *header_; }

    /// A choice of a feature's that the project remembers, under a key of its layout. `restore` is
    /// called for every project, with an undefined value if that has none.
    struct KeptChoice {
        std::function<QJsonValue()> save;
        std::function<void(const QJsonValue&)> restore;
    };
    std::map<QString, KeptChoice> keptChoices;
    /// What features add to the card of an event, under its buttons. The card takes them over.
    QList<QWidget*> eventCardRows;

    /// Whether Enter begins a label while `widget` has the keyboard.
    bool labelsOnEnter(const QWidget* widget) const;
    /// Brings any part of the window into sight, in whichever place it is, and gives it the keys.
    void reveal(QWidget& widget);
    /// Lists these events, from every recording, in the table, and goes to the first.
    void showEvents(EventsModel::Pick pick);
    void showSettings(const std::string& methodKey);
    /// Enters whatever is being typed into a label or a cell.
    void finishTyping();

signals:
    /// Any feature may ask for a scatter plot of the columns with these headings.
    void plotRequested(const QString& across, const QString& up);

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void connectPlots(const Commands& commands);
    /// Chooses between the welcome page and the places.
    void followProject();
    void updateTitle();

    Workspace workspace_;
    std::unique_ptr<ProjectModel> project_;
    std::unique_ptr<ProjectStore> store_;
    TableCommands tables_{*this};
    FileCommands files_{*this};
    SpectrogramArea* area_;
    EventsTable* table_;
    SettingsPanel* settings_;
    Places* places_;
    QWidget* welcome_;
    SideSheet* sheet_ = nullptr;
    HeaderBar* header_ = nullptr;
    QToolBar* toolBar_ = nullptr;
    bool mayClose_ = false;
};

} // namespace chirpscope::ui
