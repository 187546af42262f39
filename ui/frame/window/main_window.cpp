#include "ui/frame/window/main_window.h"

#include "ui/frame/panels/settings_form.h"
#include "ui/frame/panels/settings_panel.h"
#include "ui/frame/plot/event_field.h"
#include "ui/frame/storage/project_store.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/header_bar.h"
#include "ui/frame/window/notice_bar.h"
#include "ui/frame/window/preset_box.h"
#include "ui/frame/window/side_sheet.h"
#include "ui/frame/window/status_bar.h"
#include "ui/frame/window/tool_bar.h"
#include "ui/frame/window/typing_guard.h"
#include "ui/frame/window/welcome_page.h"
#include "ui/model/project_model.h"

#include <QBoxLayout>
#include <QDropEvent>
#include <QFileInfo>
#include <QLineEdit>
#include <QMenu>
#include <QMimeData>

namespace chirpscope::ui {
namespace {

QStringList localFilesOf(const QDropEvent& event) {
    QStringList paths;
    for (const QUrl& url : event.mimeData()->urls()) {
        if (url.isLocalFile()) {
            paths << url.toLocalFile();
        }
    }
    return paths;
}

} // namespace

MainWindow::MainWindow(const std::function<void(MainWindow&, Commands&)>& addFeatures)
    : project_(std::make_unique<ProjectModel>(workspace_)),
      store_(std::make_unique<ProjectStore>(*this)), area_(new SpectrogramArea(workspace_)),
      table_(new EventsTable(workspace_)),
      settings_(new SettingsPanel(workspace_, area_->main().feed())),
      places_(new Places(workspace_, area_)), welcome_(new WelcomePage(files_)) {
    setWindowIcon(icon("chirpscope"));
    setAcceptDrops(true);
    setContextMenuPolicy(Qt::NoContextMenu);

    setCentralWidget(new QWidget);
    packed<QVBoxLayout>(centralWidget())->addWidget(welcome_);
    centralWidget()->layout()->addWidget(places_);
    sheet_ = new SideSheet(centralWidget());
    sheet_->add(settings_);
    auto* notices = new NoticeBar(centralWidget());
    auto* status = new StatusBar(workspace_);
    setStatusBar(status);
    pages().add(table_, {.key = "events",
                         .title = tr("Events"),
                         .places = {Place::Results, Place::Annotate, Place::Study},
                         .hint = tr("Double-click a cell to edit it, and click a heading to sort. "
                                    "Export writes the columns that are shown."),
                         .labelsOnEnter = true});

    auto* presets = new PresetBox(workspace_);
    auto* commands = new Commands(*this, *presets);
    setMenuWidget(header_ = new HeaderBar(*this, *commands));
    addFeatures(*this, *commands);
    commands->fillMenuBar(header_->menus());
    auto* toolBar = new ToolBar(workspace_, *commands, presets);
    addToolBar(toolBar_ = toolBar);
    new TypingGuard(*this);
    connectPlots(*commands);
    connect(
        toolBar, &ToolBar::choiceMade, this, [this] { places_->giveKeys(); }, Qt::QueuedConnection);
    connect(sheet_, &SideSheet::left, this, [this] { places_->giveKeys(); });
    workspace_.place.watch(sheet_, [this] { sheet_->hide(); });

    const auto updateHint = [this, status, commands] {
        const bool onPlots =
            *workspace_.place == Place::Annotate || *workspace_.place == Place::Study;
        status->setRestingHint(
            places_->isHidden() ? QString()
            : !workspace_.recording()
                ? tr("The sound is missing. File > Find Missing Recordings brings it back.")
            : onPlots ? commands->toolHint()
                      : pages().current().hint);
    };
    connect(places_, &Places::changed, status, updateHint);
    workspace_.tool.watch(status, updateHint);
    connect(&workspace_, &Workspace::noticed, notices, &NoticeBar::add);
    connect(&workspace_, &Workspace::noticed, status, [status](const Notice& notice) {
        if (notice.withdrawsGoodNews) {
            status->clearMessage();
        }
    });
    connect(&workspace_, &Workspace::rewritten, notices, &NoticeBar::withdrawAbout);
    connect(&workspace_, &Workspace::succeeded, status,
            [status](const QString& text) { status->showMessage(text, 5000); });
    connect(&workspace_.document, &Document::changed, notices,
            [notices](const DocumentChange& change) {
                if (change.isNew) {
                    notices->leaveProject();
                }
            });
    connect(&workspace_, &Workspace::recordingChanged, this, [=, this] {
        notices->leaveRecording();
        followProject();
        // Someone who goes through the table or the grid from file to file keeps the keys there.
        if (workspace_.events.currentRow() == EventList::noRow) {
            places_->giveKeys();
        }
    });
    connect(project_.get(), &ProjectModel::shownChanged, this, &MainWindow::followProject,
            Qt::QueuedConnection);
    connect(store_.get(), &ProjectStore::stateChanged, this, &MainWindow::updateTitle);
    presets->load();
    followProject();
}

/// Widgets refer to the workspace, which as a member would otherwise go before them.
MainWindow::~MainWindow() {
    sheet_->disconnect(this);
    pages().disconnect(places_);
    delete findChild<TypingGuard*>();
    for (auto* field : findChildren<EventField*>()) {
        field->finish(false);
    }
    store_.reset();
    delete toolBar_;
    delete header_;
    delete statusBar();
    delete centralWidget();
    delete findChild<Commands*>();
}

void MainWindow::connectPlots(const Commands& commands) {
    for (auto* canvas : area_->findChildren<SpectrogramCanvas*>()) {
        connect(canvas, &SpectrogramCanvas::labelTabbed, this, [this, canvas](int step) {
            table_->selectNeighbour(step);
            canvas->editLabel();
        });
    }
    for (const auto* canvas : area_->findChildren<InteractiveCanvas*>()) {
        connect(canvas, &InteractiveCanvas::menuRequested, &commands,
                [&commands](QPoint point, bool onEvent) {
                    commands.contextMenu(onEvent)->popup(point);
                });
    }
    for (const FocusPane* pane : area_->panes()) {
        connect(pane, &FocusPane::settingsRequested, this, &MainWindow::showSettings);
    }
}

void MainWindow::followProject() {
    const bool soundIsMissing =
        !workspace_.recording() && project_->size() > 0 && project_->wanted().empty();
    const bool open = workspace_.recording() || soundIsMissing;
    // The toolbar takes its room first, so that the plots are laid out and drawn only once.
    toolBar_->setVisible(open);
    welcome_->setHidden(open);
    places_->setVisible(open);
    if (!workspace_.recording()) {
        sheet_->hide();
    }
    if (!open) {
        welcome_->setFocus();
    }
    // Without their sound, the events can still be read, counted and exported.
    if (soundIsMissing && !workspace_.document.isChanging()) {
        workspace_.events.setListsAll(true);
        workspace_.place.set(Place::Results);
    }
    emit places_->changed();
    updateTitle();
}

bool MainWindow::labelsOnEnter(const QWidget* widget) const {
    const Page& page = places_->pages().current();
    return qobject_cast<const InteractiveCanvas*>(widget) != nullptr ||
           (page.widget == widget && page.labelsOnEnter);
}

void MainWindow::finishTyping() {
    for (auto* field : findChildren<EventField*>()) {
        field->finish(true);
    }
    if (qobject_cast<QLineEdit*>(focusWidget()) != nullptr) {
        places_->giveKeys();
    }
}

void MainWindow::reveal(QWidget& widget) {
    if (sheet_->isAncestorOf(&widget) && *workspace_.place == Place::Results) {
        workspace_.place.set(Place::Study);
    } else if (places_->isAncestorOf(&widget)) {
        sheet_->hide();
    }
    places_->bringUp(widget);
    sheet_->bringUp(widget);
    disclose(widget);
    widget.setFocus(Qt::ShortcutFocusReason); // a field then has its text selected
    scrollIntoSight(widget);
}

void MainWindow::showEvents(EventsModel::Pick pick) {
    workspace_.events.select(EventList::noRow);
    workspace_.events.setListsAll(true);
    places_->keepTheScope();
    table_->events().setPick(std::move(pick));
    reveal(*table_);
    table_->selectNeighbour(1);
}

void MainWindow::showSettings(const std::string& methodKey) {
    reveal(*findChild<SettingsForm*>(qs(methodKey)));
}

void MainWindow::updateTitle() {
    QStringList names;
    if (const auto& recording = workspace_.recording()) {
        const auto others = recording->parts().size() - 1;
        names << recording->info().fileName() +
                     (others > 0 ? tr(" and %1 more").arg(others) : QString());
    }
    if (!store_->path().isEmpty()) {
        names << QFileInfo(store_->path()).completeBaseName();
    }
    setWindowTitle(names.empty() ? "Chirpscope[*]"
                                 : names.join(" – ").replace("[*]", "[*][*]") + "[*] – Chirpscope");
    setWindowModified(store_->isModified());
}

void MainWindow::closeEvent(QCloseEvent* event) {
    if (!mayClose_ && tables_.confirmStoppingExport()) {
        // The answer may come only after a save. Then this close is refused, and another follows.
        const auto late = std::make_shared<bool>(false);
        store_->confirmLeaving([this, late] {
            mayClose_ = true;
            if (*late) {
                QMetaObject::invokeMethod(this, &QWidget::close, Qt::QueuedConnection);
            }
        });
        *late = true;
    }
    event->setAccepted(mayClose_);
    if (mayClose_) {
        store_->abandon();
    }
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (!localFilesOf(*event).empty()) {
        event->setDropAction(Qt::CopyAction); // a move would invite the sender to delete the file
        event->accept();
    }
}

void MainWindow::dropEvent(QDropEvent* event) {
    event->setDropAction(Qt::CopyAction);
    event->accept();
    // Someone who is only looking at one file wants another in its place.
    const bool looking = store_->path().isEmpty() && !store_->isModified() && project_->size() <= 1;
    files_.openAll(localFilesOf(*event), {},
                   looking ? FileCommands::Into::NewProject : FileCommands::Into::ThisProject);
}

} // namespace chirpscope::ui
