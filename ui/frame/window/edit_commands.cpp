// The commands of Commands on files and on the selected events, and those that give help.
#include "ui/frame/window/commands.h"

#include "ui/frame/storage/project_store.h"
#include "ui/frame/window/help_dialogs.h"
#include "ui/frame/window/main_window.h"

#include <QAction>

namespace chirpscope::ui {

void Commands::addFileCommands() {
    FileCommands& files = window_.files();
    ProjectStore& store = window_.store();
    add({"newProject", tr("&New Project"), {QKeySequence::New}, Needs::Nothing}, [&store] {
        store.confirmLeaving([&store] { store.startAfresh(ProjectStore::Keep::Nothing); });
    });
    add({"open", tr("&Open Recordings or a Project…"), {QKeySequence::Open}, Needs::Nothing},
        [&files] { files.chooseFiles(); });
    add({"openFolder", tr("Open a &Folder…"), {tr("Ctrl+Shift+O")}, Needs::Nothing},
        [&files] { files.chooseFolder(); });
    add({"demo", tr("Open the &Demo"), {}, Needs::Nothing}, [&files] { files.openDemo(); });
    add({"save", tr("&Save Project"), {QKeySequence::Save}, Needs::Nothing},
        [&store] { store.save(); });
    add({"saveAs", tr("Save Project &As…"), {tr("Ctrl+Shift+S")}, Needs::Nothing},
        [&store] { store.chooseSaveAs(); });
    add({"quit", tr("&Quit"), {tr("Ctrl+Q")}, Needs::Nothing}, [this] { window_.close(); });
}

void Commands::addEditCommands() {
    Workspace& workspace = window_.workspace();
    EventList& events = workspace.events;
    EventsTable& table = window_.table();
    const auto addHistory = [&](QAction* action, const QString& name,
                                const QList<QKeySequence>& keys) {
        action->setObjectName(name);
        action->setShortcuts(keys);
        window_.addAction(action);
    };
    addHistory(events.history().createUndoAction(this, tr("&Undo")), "undo", {QKeySequence::Undo});
    addHistory(events.history().createRedoAction(this, tr("&Redo")), "redo",
               {tr("Ctrl+Shift+Z"), tr("Ctrl+Y")});
    add({"delete", tr("&Delete"), {Qt::Key_Delete, Qt::Key_Backspace}, Needs::Selection},
        [&events] { events.removeSelected(); });
    add({"boxFocus", tr("Make an Event of the Focus"), {tr("Ctrl+B")}, Needs::Spectrogram},
        [&workspace] {
            Event event{.channel = workspace.channel(), .label = workspace.events.lastLabel()};
            event.setBox(workspace.focus.region());
            workspace.events.add(event);
        });
    add({"selectAll", tr("Select &All Events"), {QKeySequence::SelectAll}, Needs::Events},
        [&table] { table.selectAll(); });
    keepToSpectrograms(
        add({"selectNone", tr("Select No Event"), {Qt::Key_Escape}, Needs::Selection},
            [&events] { events.select(EventList::noRow); }));
    add({"next", tr("&Next Event"), {Qt::Key_N}, Needs::Events},
        [&table] { table.selectNeighbour(1); });
    add({"previous", tr("&Previous Event"), {Qt::Key_P}, Needs::Events},
        [&table] { table.selectNeighbour(-1); });
    // These two need no selection, so that they can say why there is nothing to judge.
    const auto inSight = [this] { return window_.places().shows(Page::Items::Events); };
    add({"accept",
         tr("&Accept"),
         {Qt::Key_A},
         Needs::Recording,
         tr("Makes the selected candidate a confirmed event, and goes to the next."),
         inSight},
        [&table] { table.judge(true); });
    add({"reject",
         tr("&Reject"),
         {Qt::Key_R},
         Needs::Recording,
         tr("Takes the selected candidate out, and goes to the next. Find learns from it."),
         inSight},
        [&table] { table.judge(false); });
    keepToSpectrograms(
        add({"label",
             tr("&Label…"),
             {Qt::Key_Return, Qt::Key_Enter, Qt::Key_F2},
             Needs::Selection,
             tr("Type a label for the selected events. This also accepts a candidate.")},
            [this] { window_.area().activeCanvas().editLabel(); }));

    addTool(Tool::Box,
            {"boxTool",
             tr("Box Tool"),
             {Qt::Key_B},
             Needs::Spectrogram,
             tr("Drag a box around a call to make an event, and press Enter to label it.")},
            tr("Box"), "box");
    addTool(Tool::Pan,
            {"panTool",
             tr("Pan Tool"),
             {Qt::Key_H},
             Needs::Spectrogram,
             tr("Drag a spectrogram to move it. A right drag does that with any tool.")},
            tr("Pan"), "pan");
}

void Commands::addHelp() {
    add({"controls", tr("&Mouse and Keys"), {Qt::Key_F1}, Needs::Nothing},
        [this] { showControls(window_, all()); });
    add({"about", tr("&About Chirpscope"), {}, Needs::Nothing}, [this] { showAbout(window_); });
}

} // namespace chirpscope::ui
